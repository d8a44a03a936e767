"""The four least-squares estimators of the paper, taken literally. They are here to be beaten."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..laws.log_sums import log_sums
from ..samples.arrays import LARGEST_INT, Floats, Ints
from ..samples.counts import Counts, Data, as_counts
from ..samples.errors import DataError
from ..samples.tables import Tables
from ..samples.window import exclusion_note, positive_part

GRAPHICAL_METHODS = {
    "pmf": "line through the pmf",
    "ccdf": "line through the ccdf",
    "binned-pmf": "log-binned pmf",
    "binned-ccdf": "log-binned ccdf",
}
_MOST_BINS = 10_000_000


@dataclass(frozen=True, repr=False, eq=False)
class GraphicalFit:
    """The line ln y = intercept + slope · ln k, and the points (`k`, `y`) it was fitted to.

    For "ccdf" the points are the right-hand ends of the steps; the fit used every integer.
    """

    gamma: float
    method: str
    slope: float
    intercept: float
    k: Floats
    y: Floats
    data: Counts

    def __repr__(self) -> str:
        note = exclusion_note(self.data)
        return (
            f"γ = {self.gamma:z.3f} by least squares ({GRAPHICAL_METHODS[self.method]}, "
            f"slope {self.slope:z.3f})" + (f"; {note}" if note else "")
        )


class _Points(NamedTuple):
    """Points of all runs. Each stands for `weight` points of equal height."""

    run: Ints
    k: Floats
    y: Floats
    weight: Floats
    sum_x: Floats
    sum_xx: Floats

    @classmethod
    def plain(cls, run: Ints, k: Floats, y: Floats) -> "_Points":
        return cls(run, k, y, np.ones(k.size), np.log(k), np.log(k) ** 2)


def fit_graphical(data: Data, method: str, base: float = 2) -> GraphicalFit:
    """Estimate γ from a least-squares line on log-log axes. Use `fit_mle` for real work.

    Parameters
    ----------
    data : Counts or array-like
        A frequency table, or one count for each observation.
    method : {"pmf", "ccdf", "binned-pmf", "binned-ccdf"}
        What the line goes through. "ccdf" uses every integer up to the largest observation.
    base : float
        The bin ratio c: bins begin at round(c**i). Empty bins are left out, and the last bin
        keeps its full width.

    Examples
    --------
    >>> fit_graphical(Counts([1, 2, 4], [16, 4, 1]), "pmf")
    γ = 2.000 by least squares (line through the pmf, slope -2.000)
    """
    table = as_counts(data)
    points = _points(Tables.of(positive_part(table)), method, base)
    slope, intercept = (float(value[0]) for value in _lines(points, 1))
    if math.isnan(slope):
        raise DataError(
            f"A line needs two points, and the {method} of these data has only one. Pass data "
            "with more distinct values" + (", or a smaller base." if "binned" in method else ".")
        )
    gamma = method.endswith("ccdf") - slope
    return GraphicalFit(gamma, method, slope, intercept, points.k, points.y, table)


def graphical_exponents(tables: Tables, method: str, base: float) -> Floats:
    """The estimate for each table, NaN where there are fewer than two points."""
    slope, _ = _lines(_points(tables, method, base), tables.runs)
    return method.endswith("ccdf") - slope


def log_bin_edges(largest: int, base: float) -> Floats:
    """The distinct values of round(base**i), up to the first one above `largest`."""
    if not 1 < base < math.inf:
        raise ValueError(f"base must be greater than 1; got {base!r}.")
    count = math.log(largest + 1) / math.log(base) + 2
    if count > _MOST_BINS:
        raise ValueError(f"base = {base!r} needs {count:.2g} bin edges. Choose a larger base.")
    edges = np.unique(np.floor(float(base) ** np.arange(count) + 0.5))
    return edges[: np.searchsorted(edges, largest, side="right") + 1]


def _points(tables: Tables, method: str, base: float) -> _Points:
    if method not in GRAPHICAL_METHODS:
        choices = ", ".join(map(repr, GRAPHICAL_METHODS))
        raise ValueError(f"method must be one of {choices}; got {method!r}.")
    share = tables.counts / tables.total()[tables.run]
    if method == "pmf":
        return _Points.plain(tables.run, tables.values.astype(float), share)
    if method == "ccdf":
        return _ccdf_steps(tables)
    return _binned(tables, share, base, cumulative=method == "binned-ccdf")


def _ccdf_steps(tables: Tables) -> _Points:
    """The ccdf is flat between observed values, so each step is summed in closed form."""
    previous = np.where(np.diff(tables.run, prepend=-1) > 0, 0, np.roll(tables.values, 1))
    seen = np.cumsum(tables.counts)
    at_least = seen[tables.bounds[tables.run + 1] - 1] - seen + tables.counts
    return _Points(
        tables.run,
        tables.values.astype(float),
        at_least / tables.total()[tables.run],
        (tables.values - previous).astype(float),
        *log_sums(previous, tables.values),
    )


def _binned(tables: Tables, share: Floats, base: float, *, cumulative: bool) -> _Points:
    edges = log_bin_edges(int(tables.values.max(initial=1)), base)
    starts = edges[:-1][edges[:-1] < float(LARGEST_INT)].astype(np.int64)
    slot = np.searchsorted(starts, tables.values, side="right") - 1
    widths = np.diff(edges)

    def per_bin(weights: Floats) -> Floats:
        cells = np.bincount(tables.run * widths.size + slot, weights, tables.runs * widths.size)
        return cells.astype(float).reshape(tables.runs, widths.size)

    height = per_bin(share) / widths
    if cumulative:
        # An observation counts in full for earlier bins, and in its own bin up to its value.
        later = np.cumsum(per_bin(share)[:, :0:-1], axis=1)[:, ::-1]
        height = per_bin(share * (tables.values - starts[slot] + 1)) / widths
        height[:, :-1] += later
    run, filled = np.nonzero(height)
    return _Points.plain(run, (edges[filled] + edges[filled + 1] - 1) / 2, height[run, filled])


def _lines(points: _Points, runs: int) -> tuple[Floats, Floats]:
    """Slope and intercept of ln y against ln k for each run."""

    def total(terms: Floats) -> Floats:
        return np.bincount(points.run, terms, runs).astype(float)

    size, log_y = total(points.weight), np.log(points.y)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean_x, mean_y = total(points.sum_x) / size, total(points.weight * log_y) / size
        centre = mean_x[points.run]
        offset = points.sum_x - points.weight * centre
        within_steps = points.sum_xx - points.sum_x**2 / points.weight
        spread = total(offset**2 / points.weight + within_steps)
        slope = np.where(size > 1, total(offset * (log_y - mean_y[points.run])) / spread, np.nan)
    return slope, mean_y - slope * mean_x
