#!/usr/bin/env bash
# Build every notebook, figure and table. Arguments go to Snakemake: ./reproduce.sh hank
set -euo pipefail
cd "$(dirname "$0")"
source scripts/activate.sh
exec python -m snakemake "$@"
