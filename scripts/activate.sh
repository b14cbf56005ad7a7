# shellcheck shell=bash
# Sourced from the project's root: makes .venv from the lock if needed, then activates it.
# Set PYTHON to choose the interpreter.

find_python() {
    local candidate
    for candidate in ${PYTHON:+"$PYTHON"} python3 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "hetmacro needs Python 3.11 or later: install it, or set PYTHON to its path." >&2
    return 1
}

# An environment holds absolute paths, so one that was moved or copied is made again.
if [ "$(cat .venv/location 2>/dev/null)" != "$(pwd -P)" ] || ! .venv/bin/python -c '' 2>/dev/null; then
    interpreter="$(find_python)"
    "$interpreter" -m venv --clear .venv
    pwd -P >.venv/location
fi

lock="$(cat requirements.txt pyproject.toml | cksum)"
if [ "$(cat .venv/lock 2>/dev/null)" != "$lock" ]; then
    echo "Installing the locked packages into .venv (a minute or two) ..." >&2
    .venv/bin/python -m pip install --quiet --no-deps --requirement requirements.txt
    .venv/bin/python -m pip install --quiet --no-deps --no-build-isolation --editable .
    echo "$lock" >.venv/lock
fi

export VIRTUAL_ENV="$PWD/.venv"
export PATH="$VIRTUAL_ENV/bin:$PATH"
