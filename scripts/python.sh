#!/bin/sh
# Run a script with any Python 3 at hand. scripts/environment.py then chooses the one to install for.
for python in python3 python python3.13 python3.12 python3.11 ${PYTHON:+"$PYTHON"}; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 7))' 2>/dev/null; then
        exec "$python" "$@"
    fi
done
echo "hetmacro: found no Python 3. Install Python 3.11, 3.12 or 3.13, or set PYTHON to its path." >&2
exit 1
