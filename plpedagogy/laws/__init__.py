"""What might have produced it: distributions, their sums, and drawing from them."""
