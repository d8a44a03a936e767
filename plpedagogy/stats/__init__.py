"""The mathematics, one file per idea. NumPy and SciPy only: no files, no drawing."""
