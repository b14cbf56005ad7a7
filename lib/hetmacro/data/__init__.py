"""Reading data files: the US series, a user's own, and the draws that the build has stored."""
