"""Build every notebook, figure and table. Arguments go to Snakemake: `reproduce.py hank`."""

import sys

from environment import become, prepare

if __name__ == "__main__":
    become(prepare(), "snakemake", *sys.argv[1:])
