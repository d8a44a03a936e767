# conda env create -f environment.yml
name: plpedagogy
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - .[formats]
