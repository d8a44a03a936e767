"""Exercise checks, and copying, storing and exporting the lessons."""
