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
      # The lock leaves these out, but conda lets pip add dependencies, so they are pinned here.
      - connection-pool==0.0.3
      - rfc3987-syntax==1.1.0
