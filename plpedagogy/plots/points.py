"""The points that stand for a table, a law or a fit: never more than can be seen."""

import numpy as np

from ..fitting.mle import Fit
from ..samples.arrays import LARGEST_INT, Floats, Ints
from ..samples.counts import Counts

_MOST_POINTS = 3000
_CELLS_ACROSS = 500


def check_kind(kind: str) -> None:
    if kind not in ("pmf", "ccdf"):
        raise ValueError(f"kind must be 'pmf' or 'ccdf'; got {kind!r}.")


def thinned(values: Ints | Floats, y: Floats, cells: int = _CELLS_ACROSS) -> tuple[Floats, Floats]:
    """One point for each occupied cell of a log-log grid finer than a marker, and the last one."""
    k = values.astype(float)
    if k.size <= _MOST_POINTS * cells // _CELLS_ACROSS:
        return k, y
    column, row = (
        ((logs - logs.min()) * (cells / (np.ptp(logs) or 1))).astype(np.int64)
        for logs in (np.log(k), np.log(y))
    )
    _, firsts = np.unique(column * (cells + 1) + row, return_index=True)
    kept = np.union1d(firsts, [k.size - 1])
    return k[kept], y[kept]


def shares(table: Counts, kind: str) -> Floats:
    """The share of the observations at each value ("pmf"), or at and above it ("ccdf")."""
    counts = table.counts if kind == "pmf" else np.cumsum(table.counts[::-1])[::-1]
    return counts / table.n


def integers_between(first: int, last: int, most: int = 200) -> Ints:
    """Integers that are evenly spread on a logarithmic axis, with both ends among them."""
    offsets = np.round(first * np.expm1(np.linspace(0, np.log1p((last - first) / first), most)))
    inner = offsets[offsets < min(float(last - first), LARGEST_INT / 2)].astype(np.int64)
    return np.unique(np.append(first + inner, last))


def fitted_curve(fit: Fit, kind: str) -> tuple[Ints, Floats]:
    """The fitted law across its window, scaled to lie on the shares of the positive data."""
    positive = fit.data.window(1)
    largest = int(positive.values[-1])
    k = integers_between(fit.k_min, min(largest, (fit.k_max or largest + 1) - 1))
    if kind == "pmf":
        return k, fit.distribution.pmf(k) * (fit.n / positive.n)
    beyond = 0 if fit.k_max is None else int(positive.counts[positive.values >= fit.k_max].sum())
    return k, (fit.distribution.ccdf(k) * fit.n + beyond) / positive.n


def histogram_outline(values: Floats, bins: int = 30) -> tuple[Floats, Floats]:
    """The corners of a histogram of densities, from the baseline and back to it."""
    # Bins follow the bulk, so that one wild estimate cannot flatten the picture.
    low, high = np.quantile(values, [0.25, 0.75])
    width = max((high - low) * 5 / bins, np.ptp(values) / 2000) or 0.01
    slot, counts = np.unique(np.round((values - low) / width), return_counts=True)
    x = low + (slot[:, None] + [-0.5, -0.5, 0.5, 0.5]) * width
    y = counts[:, None] / (values.size * width) * [0, 1, 1, 0]
    joined = np.diff(slot) == 1
    corners = np.ones(x.shape, dtype=bool)
    corners[:-1, 3] = corners[1:, 0] = ~joined
    return x[corners], y[corners]
