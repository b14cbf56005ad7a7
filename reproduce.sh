#!/bin/sh
# Build every notebook, figure and table. Arguments go to Snakemake: ./reproduce.sh hank
scripts="$(dirname "$0")/scripts"
exec sh "$scripts/python.sh" "$scripts/reproduce.py" "$@"
