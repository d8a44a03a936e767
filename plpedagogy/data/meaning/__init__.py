"""What a file means: each cell, each line and each column. Where two readings fit, it asks."""
