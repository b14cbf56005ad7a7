#!/usr/bin/env bash
# Lint, check types, test the library, rerun the notebooks and compare what they write.
set -euo pipefail
cd "$(dirname "$0")"
source scripts/activate.sh

ruff check .
ruff format --check .
mypy
pytest --quiet --numprocesses 2 --dist loadfile

rm -rf build/nbval
pytest --quiet --numprocesses 2 --dist loadscope --nbval --nbval-current-env notebooks
pytest --quiet -m regenerated
