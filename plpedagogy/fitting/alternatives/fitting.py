"""Maximum likelihood for each alternative.

Each search runs in coordinates scaled to the spread of the data. A parameter that cannot be
negative is the square of its coordinate, so the power-law limit is a point like any other.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from ...laws.distribution import distance
from ...samples.arrays import Floats
from ...samples.counts import Counts
from ..mle import Fit
from .cutoff import Cutoff, above_tangent
from .rounded import Exponential, Lognormal, StretchedExponential
from .shape import Ranges, Shape

_GROUPS = 600
_MOST_RESTARTS = 8


@dataclass(frozen=True)
class Likelihood:
    """The likelihood of any shape on the window of `fit`, and the search for its maximum."""

    fit: Fit

    @cached_property
    def inside(self) -> Counts:
        return self.fit.data.window(self.fit.k_min, self.fit.k_max)

    @cached_property
    def anchor(self) -> int:
        """The median."""
        middle = np.searchsorted(np.cumsum(self.inside.counts), self.fit.n - self.fit.n // 2)
        return int(self.inside.values[middle])

    @cached_property
    def rounding_error(self) -> float:
        """Differences in the log-likelihood below this mean nothing."""
        return 1e-9 + 2e-15 * (self.fit.n - self.fit.log_likelihood)

    @cached_property
    def _window(self) -> Ranges:
        return Ranges.up_to(self.anchor, np.array([self.fit.k_min]), self.fit.k_max)

    @cached_property
    def _points(self) -> tuple[Ranges, Floats]:
        """The values and their shares of the data, condensed if there are many."""
        points = Ranges.singles(self.anchor, self.inside.values)
        shares = self.inside.counts / self.fit.n
        return _condense(points, shares) if shares.size > 4 * _GROUPS else (points, shares)

    @cached_property
    def _spread(self) -> float:
        """The root mean square of t, but no less than the spacing of the integers allows."""
        points, shares = self._points
        return math.sqrt(shares @ points.t**2 + 1 / (12 * self.anchor**2))

    def log_probability(self, shape: Shape, ranges: Ranges) -> Floats:
        with np.errstate(all="ignore"):
            return shape.log_mass(ranges) - shape.log_mass(self._window)

    def of(self, shape: Shape) -> float:
        """The log-likelihood; −inf for a shape that cannot be normalised."""
        points, shares = self._points
        mean = float(shares @ self.log_probability(shape, points))
        return self.fit.n * mean if math.isfinite(mean) else -math.inf

    def _maximise(self, shape_at: Callable[..., Shape], *starts: Sequence[float]) -> Shape:
        """Nelder and Mead's search from the best start, begun afresh until it gains nothing."""

        def loss(x: Floats) -> float:
            return min(-self.of(shape_at(*x.tolist())), 1e300)

        best = min(np.array(starts, dtype=float), key=loss)
        lowest, size = loss(best), 0.2
        for _ in range(_MOST_RESTARTS):
            simplex = np.vstack([best, best + np.diag(size * (np.abs(best) + 0.1))])
            noise = self.rounding_error / 4
            options = {"initial_simplex": simplex, "xatol": np.inf, "fatol": noise, "maxfev": 1000}
            found = minimize(loss, best, method="Nelder-Mead", options=options)
            settled = size < 0.2 and lowest - found.fun < self.rounding_error
            best, lowest, size = found.x, found.fun, 0.01
            if settled:
                break
        return shape_at(*best.tolist())

    def best_exponential(self) -> Shape:
        values, shares = self.inside.values, self.inside.counts / self.fit.n
        above = -float(shares @ distance(values, self.fit.k_min))
        if self.fit.k_max is None:
            return Exponential(math.log1p(1 / above))
        below = float(shares @ distance(values, self.fit.k_max - 1))
        unit = math.log1p(1 / min(above, below))
        return self._maximise(lambda x: Exponential(x * unit), [-1], [0], [1])

    @cached_property
    def rounded_power_law(self) -> Shape:
        """The best of the limits that the lognormal and the stretched exponential share."""
        unit = 1 / self._spread
        return self._maximise(lambda x: Lognormal(x * unit, 0), [(self.fit.gamma - 1) / unit])

    def best_lognormal(self) -> Shape:
        unit = 1 / self._spread
        starts = [0, 0.7], [(self.fit.gamma - 1) / unit, 0.01]
        return self._maximise(lambda x, y: Lognormal(x * unit, (y * unit) ** 2), *starts)

    def best_stretched_exponential(self) -> Shape:
        unit = 1 / self._spread
        root = math.sqrt(abs(self.fit.gamma - 1) / unit)
        starts = [1, 1], [root, 0.01] if self.fit.gamma > 1 else [0.01, root]
        return self._maximise(
            lambda x, y: StretchedExponential(x * x * unit, y * y * unit), *starts
        )

    def best_cutoff(self) -> Shape:
        points, shares = self._points
        unit = 1 / self._spread
        bend_unit = 1 / (float(shares @ above_tangent(points.t)) + 1 / (24 * self.anchor**2))
        starts = [0, 0.7], [self.fit.gamma / unit, 1e-3 / math.sqrt(self.fit.n)]
        return self._maximise(lambda x, y: Cutoff(x * unit, y * y * bend_unit), *starts)


def _condense(points: Ranges, shares: Floats) -> tuple[Ranges, Floats]:
    """Replace each group of close values by two that have its mean and variance.

    ln p(k) is all but a parabola across a group, so the maximum hardly moves. Only the search sees
    these points: the test itself uses every value.
    """
    even_in_t = np.searchsorted(points.t, np.linspace(points.t[0], points.t[-1], _GROUPS))
    firsts = np.union1d(even_in_t, np.linspace(0, shares.size - 1, _GROUPS).astype(int))
    sizes = np.diff(firsts, append=shares.size)
    step = points.first_offset - np.repeat(points.first_offset[firsts], sizes)
    total = np.add.reduceat(shares, firsts)
    mean = np.add.reduceat(shares * step, firsts) / total
    variance = np.add.reduceat(shares * (step - np.repeat(mean, sizes)) ** 2, firsts) / total
    moves = mean + np.outer([-1, 1], np.sqrt(variance))
    k, offset = ((x[firsts] + moves).ravel() for x in (points.first, points.first_offset))
    return Ranges(points.anchor, k, np.ones(k.size), offset, offset), np.tile(total / 2, 2)
