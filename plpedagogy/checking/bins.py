"""Observed and expected counts in bins, for many fitted windows of one table at once.

Bin edges are offsets from the start of their window, one row for each window. An edge that
repeats makes an unused bin, which lets windows with different numbers of bins share an array.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..laws.power_sums import log_ratio, power_sums
from ..samples.arrays import LARGEST_INT, Bools, Floats, Ints
from ..samples.counts import Counts

# The usual floor under which Pearson's statistic no longer follows its χ² distribution.
FEWEST_EXPECTED = 5
# Outer bins aim higher, because they are placed by a continuous approximation.
_OUTER_EXPECTED = 10
_LARGEST_OFFSET = np.nextafter(float(LARGEST_INT), 0)


class Windows(NamedTuple):
    """Windows of `width` integers from `start`, and the fit to the `n` observations in each."""

    start: Ints
    width: Floats
    n: Floats
    gamma: Floats

    def select(self, which: Bools | Ints) -> "Windows":
        return Windows(self.start[which], self.width[which], self.n[which], self.gamma[which])


class Tally:
    """Counts the observations in any range of a table in logarithmic time."""

    def __init__(self, table: Counts) -> None:
        self.values = table.values
        self.running = np.append(0, np.cumsum(table.counts))

    def rank(self, start: Ints, offset: Floats) -> Ints:
        """How many distinct values lie below start + offset."""
        steps = np.minimum(offset, _LARGEST_OFFSET).astype(np.int64)
        last = start - 1 + np.minimum(steps, LARGEST_INT - (start - 1))
        return np.searchsorted(self.values, np.where(offset > steps, LARGEST_INT, last), "right")


@dataclass(frozen=True, eq=False)
class Binned:
    """For each window and bin: its edges, its counts, and the model's mean of ln(k / start)."""

    edges: Floats
    observed: Ints
    expected: Floats
    mean_log: Floats
    log_variance: Floats  # of the whole window

    @property
    def used(self) -> Bools:
        return self.edges[:, 1:] > self.edges[:, :-1]


def count_bins(tally: Tally, windows: Windows, edges: Floats) -> Binned:
    start = windows.start[:, None]
    used = edges[:, 1:] > edges[:, :-1]
    row, column = np.nonzero(used)
    first, gamma = windows.start[row], windows.gamma[row]
    offset = edges[row, column]
    width = edges[row, column + 1] - offset
    sums = power_sums(gamma, first + offset, width)
    to_anchor = offset + np.where(gamma < 0, width - 1, 0)
    shift = log_ratio(sums.anchor, first, to_anchor)

    log_share = np.full(used.shape, -np.inf)
    mean, variance = np.zeros((2, *used.shape))
    log_share[used] = np.log(sums.s0) - gamma * shift
    mean[used] = shift + sums.s1 / sums.s0
    variance[used] = sums.s2 / sums.s0 - (sums.s1 / sums.s0) ** 2
    share = np.exp(log_share - log_share.max(axis=1, keepdims=True))
    share /= share.sum(axis=1, keepdims=True)
    centre = (share * mean).sum(axis=1, keepdims=True)
    return Binned(
        edges,
        np.diff(tally.running[tally.rank(start, edges)], axis=1),
        windows.n[:, None] * share,
        mean,
        (share * (variance + (mean - centre) ** 2)).sum(axis=1),
    )


def paper_bins(tally: Tally, windows: Windows, bins: int) -> Binned:
    """Single values from the start of the window, then one bin for all the rest."""
    width = windows.width[:, None]
    return count_bins(tally, windows, np.minimum(np.append(np.arange(bins), np.inf), width))


def log_bins(tally: Tally, windows: Windows, bins: int) -> Binned:
    """Bins of equal width in ln k over the part of the window where data are expected."""
    return _merge_sparse(count_bins(tally, windows, _log_edges(windows, bins)))


def _log_edges(windows: Windows, bins: int) -> Floats:
    start, width, n, gamma = np.array(windows, dtype=float)[:, :, None]
    span = np.log1p(width / (start - 0.5))
    outer = np.minimum(_OUTER_EXPECTED / n, 1 / bins)
    last = np.minimum(_log_quantile(1 - outer, gamma, span), span * (bins - 1) / bins)
    first = np.maximum(_log_quantile(outer, gamma, span), last / (bins - 1))
    steps = np.arange(bins - 1)
    position = first + (last - first) * steps / max(bins - 2, 1)
    inner = np.round((start - 0.5) * np.expm1(np.minimum(position, 600)))
    # Near the start, rounding would repeat edges: give each bin at least one integer.
    inner = np.maximum.accumulate(np.maximum(inner - steps, 1), axis=1) + steps
    return np.hstack([np.zeros_like(width), np.minimum(inner, width), width])


def _log_quantile(share: Floats, gamma: Floats, span: Floats) -> Floats:
    """How far into the window, in ln k, a continuous power law has gathered `share`."""
    rate = np.maximum(np.abs(gamma - 1), 1e-30)
    from_heavy_end = np.where(gamma > 1, share, 1 - share)
    depth = -np.log1p(np.minimum(from_heavy_end, 1 - 1e-16) * np.expm1(-rate * span)) / rate
    return np.where(gamma > 1, depth, span - depth)


def _merge_sparse(binned: Binned) -> Binned:
    """Move each bin that is too sparse, or leaves too little after it, into the next one."""
    rows, bins = binned.expected.shape
    gathered = binned.expected.T.copy()
    too_late = np.cumsum(gathered[:0:-1], axis=0)[::-1] < FEWEST_EXPECTED
    moves = np.zeros((bins, rows), dtype=bool)
    for j in np.flatnonzero(((gathered[:-1] < FEWEST_EXPECTED) | too_late).any(axis=1)):
        moves[j] = (gathered[j] < FEWEST_EXPECTED) | too_late[j]
        gathered[j + 1] += gathered[j] * moves[j]
    stays = ~moves.T
    # Each row's last bin stays, so the rows can be laid end to end and summed in stretches.
    firsts = np.flatnonzero(np.roll(stays.ravel(), 1))

    def merged(column: NDArray[Any]) -> NDArray[Any]:
        result = np.zeros_like(column)
        result[stays] = np.add.reduceat(column.ravel(), firsts)
        return result

    edges = binned.edges.copy()
    edges[:, 1:] = np.maximum.accumulate(np.where(stays, edges[:, 1:], 0), axis=1)
    expected, log_total = merged(binned.expected), merged(binned.mean_log * binned.expected)
    mean_log = np.divide(log_total, expected, out=np.zeros_like(expected), where=expected > 0)
    return Binned(edges, merged(binned.observed), expected, mean_log, binned.log_variance)
