# With a binder/ folder, repo2docker ignores the environment.yml at the root.
# This file only chooses Python: postBuild installs the course.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
