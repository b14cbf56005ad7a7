# Conda supplies Python only; the packages come from the same lock as in ./reproduce.sh.
name: hetmacro
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
