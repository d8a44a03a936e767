"""The frequency table that all data become at the door."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Ints


@dataclass(frozen=True, eq=False, init=False)
class Counts:
    """Distinct values in rising order, and how often each was observed."""

    values: Ints
    counts: Ints
    n_missing: int

    def __init__(self, values: ArrayLike, counts: ArrayLike, *, n_missing: int = 0) -> None:
        distinct, slot = np.unique(np.asarray(values, dtype=np.int64), return_inverse=True)
        totals = np.zeros(distinct.size, dtype=np.int64)
        np.add.at(totals, slot, np.asarray(counts, dtype=np.int64))
        object.__setattr__(self, "values", distinct[totals > 0])
        object.__setattr__(self, "counts", totals[totals > 0])
        object.__setattr__(self, "n_missing", n_missing)

    @classmethod
    def from_samples(cls, x: ArrayLike) -> Counts:
        return Counts(*np.unique(np.asarray(x), return_counts=True))

    @property
    def n(self) -> int:
        return int(self.counts.sum())

    @property
    def n_zero(self) -> int:
        return int(self.counts[0]) if self.values.size and self.values[0] == 0 else 0

    def window(self, k_min: int = 1, k_max: int | None = None) -> Counts:
        inside = self.values >= k_min
        if k_max is not None:
            inside &= self.values < k_max
        return Counts(self.values[inside], self.counts[inside])


Data: TypeAlias = "Counts | ArrayLike"


def as_counts(data: Data) -> Counts:
    return data if isinstance(data, Counts) else Counts.from_samples(data)
