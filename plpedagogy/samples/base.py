"""What the three kinds of sample have in common."""

from functools import cached_property

from .arrays import Ints, Values
from .labels import printable


class BaseSample:
    """A table with the `counts` of each value or class."""

    counts: Ints
    n_missing: int

    @cached_property
    def n(self) -> int:
        """The number of observations, zeros included."""
        return int(self.counts.sum())

    @property
    def origin(self) -> str:
        """What was read to make this table, if it came from a file."""
        return ""

    @printable
    def _described(self, text: str) -> str:
        text += f" ({self.n_missing:,} more missing)" * bool(self.n_missing)
        return f"{text}\nRead {self.origin}" if self.origin else text


def values_text(values: Values, counts: Ints) -> str:
    text, form = f"{counts.sum():,} observations", ",g" if values.dtype.kind == "f" else ","
    if not values.size:
        return text
    distinct = f"{values.size:,} distinct value{'s' * (values.size > 1)}"
    return f"{text} of {distinct}, from {values[0]:{form}} to {values[-1]:{form}}"
