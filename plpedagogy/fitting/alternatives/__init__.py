"""The distributions that a power law is compared with, and their maximum likelihood fits."""
