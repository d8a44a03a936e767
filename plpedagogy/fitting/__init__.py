"""Estimating the parameters of a law on a given window."""
