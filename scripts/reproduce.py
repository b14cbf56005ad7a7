"""Build every notebook, figure and table. Arguments go to Snakemake: `reproduce.py hank`."""

import os
import sys

from environment import ROOT, become
from packages import prepare

if __name__ == "__main__":
    arguments = sys.argv[1:]
    wants_book = any(word.rstrip("/").endswith("book") for word in arguments)
    venv = prepare("book") if wants_book else prepare()
    os.chdir(ROOT)
    become(venv, "-m", "hetmacro.workflow.build", *arguments)
