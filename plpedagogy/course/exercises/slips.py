"""Mistakes that turn up in several lessons, and get the same sentence in each."""

INCLUSIVE_K_MAX = "You included k_max. The window is half-open, so it stops one short of that."
N_FOR_N_PRIME = "You used N, the whole sample. Only the N′ observations in the window count."
VARIANCE_FOR_SD = "That is the variance. The standard deviation is its square root."
