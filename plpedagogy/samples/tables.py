"""Many frequency tables laid end to end, so that one NumPy call treats them all."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .arrays import LARGEST_INT, Floats, Ints
from .counts import Counts


@dataclass(frozen=True, eq=False)
class Tables:
    """Entry i says that table `run[i]` holds `values[i]` `counts[i]` times.

    Entries are sorted by run and then by value, and no count is zero.
    """

    runs: int
    run: Ints
    values: Ints
    counts: Ints

    @classmethod
    def of(cls, table: Counts) -> Tables:
        return cls(1, np.zeros_like(table.values), table.values, table.counts)

    @classmethod
    def collect(cls, runs: int, run: Ints, values: Ints, counts: Ints) -> Tables:
        """Sort loose entries, adding up those that repeat."""
        span = int(values.max(initial=0)) + 1
        # One key sorts several times faster than two, where it fits.
        fits = runs * span <= LARGEST_INT
        order = np.argsort(run * span + values) if fits else np.lexsort((values, run))
        run, values = run[order], values[order]
        is_new = np.ones(run.size, dtype=bool)
        is_new[1:] = (run[1:] != run[:-1]) | (values[1:] != values[:-1])
        firsts = np.flatnonzero(is_new)
        return cls(runs, run[firsts], values[firsts], np.add.reduceat(counts[order], firsts))

    @cached_property
    def bounds(self) -> Ints:
        """Table r is made of the entries from `bounds[r]` up to `bounds[r + 1]`."""
        return np.searchsorted(self.run, np.arange(self.runs + 1))

    def __getitem__(self, run: int) -> Counts:
        entries = slice(self.bounds[run], self.bounds[run + 1])
        return Counts._of_sorted(self.values[entries], self.counts[entries])

    def window(self, k_min: int, k_max: int | None) -> Tables:
        keep = self.values >= k_min
        if k_max is not None:
            keep &= self.values < k_max
        return Tables(self.runs, self.run[keep], self.values[keep], self.counts[keep])

    def total(self, per_observation: ArrayLike = 1.0) -> Floats:
        """For each table, the sum over its observations of a quantity given for each entry."""
        weights = self.counts * np.asarray(per_observation, dtype=float)
        return np.bincount(self.run, weights, self.runs).astype(float)


def ragged_range(lengths: Ints) -> tuple[Ints, Ints]:
    """All pairs (i, j) with 0 <= j < lengths[i], in order, as two arrays."""
    owner = np.repeat(np.arange(lengths.size), lengths)
    return owner, np.arange(owner.size) - (np.cumsum(lengths) - lengths)[owner]
