"""Running the notebooks: their parameters and outputs, publishing, and the command line."""
