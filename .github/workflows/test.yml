# The README's two commands, on each system.
name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  readme:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        id: python
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - name: Build
        env:
          PYTHON: ${{ steps.python.outputs.python-path }}
        run: ${{ runner.os == 'Windows' && 'py scripts\reproduce.py' || './reproduce.sh' }}
      - name: The build has changed no file
        run: git add --all && git diff --cached --stat --exit-code
      - name: Test
        if: ${{ !cancelled() }}
        env:
          PYTHON: ${{ steps.python.outputs.python-path }}
        run: ${{ runner.os == 'Windows' && 'py scripts\test.py' || './test.sh' }}
