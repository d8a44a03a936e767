"""A whole sample in logarithmic bins, on which laws with different windows can be compared."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..samples.arrays import Floats, Ints, Values
from ..samples.bins import Merger, bin_edges, log_offsets
from ..samples.cells import Cells

_RISE = math.log(10) / 10
_FEWEST_BINS, _MOST_BINS = 16, 100


class LogTable(NamedTuple):
    """Bin j holds `counts[j]` observations, from `offsets[j]` up to `offsets[j + 1]`.

    Offsets count from the first cell. The last is infinite, so the last bin is what lies beyond
    the data, unless that is an open class.
    """

    cells: Cells
    offsets: Floats
    counts: Ints

    @classmethod
    def of(cls, cells: Cells) -> "LogTable":
        first = cells.low[:1]
        reach = float(cells.top - first[0])
        end = reach + (cells.width[-1] or 1e-9 * cells.top)
        span = math.log1p(reach / first[0]) or _RISE
        rise = min(max(_RISE, span / _MOST_BINS), span / _FEWEST_BINS)
        inner = log_offsets(first, np.arange(1, span / rise + 0.5)[None] * rise, cells.step)
        return cls.on(cells, bin_edges(cells, first, np.array([end]), inner)[0])

    @classmethod
    def on(cls, cells: Cells, offsets: Floats) -> "LogTable":
        offsets = np.union1d(offsets, [np.inf])
        return cls(cells, offsets, cells.count_between(cells.low[0], offsets))

    def merged(self, keep: Sequence[float] = ()) -> "LogTable":
        """Without sparse bins, but for the empty one beyond the data, and with edges at `keep`."""
        filled = self.counts.size - (self.counts[-1] == 0)
        stays = Merger(self.counts[None, :filled].astype(float)).stays[0]
        kept = np.concatenate([[0], self.offsets[1 : filled + 1][stays], keep])
        return self.on(self.cells, kept)

    def values(self, edges: Ints) -> Values:
        """Where the bins with these numbers begin."""
        return self.cells.low[0] + self.offsets[edges].astype(self.cells.low.dtype)

    def held(self, first: Ints, stop: Ints) -> Ints:
        """The number of observations in the bins from `first` up to `stop`."""
        running = np.append(0, np.cumsum(self.counts))
        return running[stop] - running[first]
