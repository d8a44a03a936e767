"""What the alternatives share: ranges of integers, and a distribution before it is normalised.

Positions are measured from an `anchor`, a value in the thick of the data, as k − anchor or as
t = ln(k / anchor). That keeps 10**12 and 10**12 + 1 apart.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...laws.distribution import distance
from ...laws.power_sums import log_ratio
from ...samples.arrays import Floats, Ints

# Stands in for zero in formulas that read 0/0 there, and gives their limit to every digit.
TINY = 1e-100


@dataclass(frozen=True, eq=False)
class Ranges:
    """Runs of `width` integers from `first` on, whose ends lie at these offsets from the anchor."""

    anchor: int
    first: Floats
    width: Floats
    first_offset: Floats
    last_offset: Floats

    @classmethod
    def singles(cls, anchor: int, k: Ints | Floats) -> Ranges:
        offset = -distance(k, anchor)
        return cls(anchor, k.astype(float), np.ones(k.shape), offset, offset)

    @classmethod
    def up_to(cls, anchor: int, k: Ints | Floats, stop: int | None) -> Ranges:
        last_offset = np.full(k.shape, np.inf if stop is None else float(stop - 1 - anchor))
        return replace(cls.singles(anchor, k), width=distance(k, stop), last_offset=last_offset)

    @cached_property
    def t(self) -> Floats:
        return log_ratio(self.first, float(self.anchor), self.first_offset)

    @cached_property
    def rounding_interval(self) -> tuple[Floats, Floats, Floats]:
        """Start, end and length, in t, of the real numbers that round into each range."""
        low, anchor = self.first - 0.5, float(self.anchor)
        return (
            log_ratio(low, anchor, self.first_offset - 0.5),
            log_ratio(low + self.width, anchor, self.last_offset + 0.5),
            np.log1p(self.width / low),
        )


class Shape(ABC):
    """A distribution on the integers, up to a constant factor."""

    @abstractmethod
    def log_mass(self, ranges: Ranges) -> Floats:
        """The logarithm of the weight of each range."""

    @abstractmethod
    def parameters(self, anchor: int) -> dict[str, float]:
        """The parameters as textbooks give them."""
