"""A graded capstone. Its notebook imports these two names, so they stay as they are."""

from .marks import mark
from .pool import my_tables

__all__ = ["mark", "my_tables"]
