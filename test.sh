#!/bin/sh
# Lint, check types, test the library and rerun the notebooks. --quick leaves the notebooks out.
scripts="$(dirname "$0")/scripts"
exec sh "$scripts/python.sh" "$scripts/test.py" "$@"
