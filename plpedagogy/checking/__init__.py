"""Whether a fitted law describes the data, and whether a rival does better."""
