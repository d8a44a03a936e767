"""The power law with an exponential cutoff, and the null distribution of the test for one."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import factorial, roots_sh_legendre

from ...laws.power_sums import log_ratio
from ...samples.arrays import Floats
from .shape import TINY, Ranges, Shape

_NODES, _WEIGHTS = roots_sh_legendre(10)
_ANGLES, _ANGLE_WEIGHTS = roots_sh_legendre(200)
_SERIES_ORDERS = np.arange(2, 10)
_SERIES = 1 / factorial(_SERIES_ORDERS)
_LADDER = 2.0 ** np.arange(-70, 10)
# Terms this far below the largest, in logarithms, do not change a sum.
_NEGLIGIBLE = 45
# So many terms are added one by one at each end of a sum. The rest vary slowly.
_DIRECT = 256
# Euler-Maclaurin for the midpoint rule, δ/24 − 17δ³/5760 + 367δ⁵/967680, on six terms at an edge.
_EDGE = np.array([-367, 4691, -52558, 52558, -4691, 367]) / 967680


def above_tangent(t: Floats) -> Floats:
    """exp(t) − 1 − t, without cancellation near 0."""
    result = np.expm1(t) - t
    small = np.abs(t) < 0.05
    result[small] = np.vander(t[small], _SERIES_ORDERS[-1] + 1, increasing=True)[:, 2:] @ _SERIES
    return result


@dataclass(frozen=True)
class Cutoff(Shape):
    """p(k) ∝ k**-γ exp(−rate · k), held as its log-log slope and curvature at the anchor."""

    slope: float
    bend: float

    def log_mass(self, ranges: Ranges) -> Floats:
        result = self._log_term(ranges.t)
        for i in np.flatnonzero(ranges.width > 1):
            result[i] = self._log_sum(ranges, int(i))
        return result

    def parameters(self, anchor: int) -> dict[str, float]:
        return {"gamma": self.slope - self.bend, "rate": self.bend / anchor}

    def _log_term(self, t: Floats) -> Floats:
        return -self.slope * t - max(self.bend, TINY) * above_tangent(t)

    def _log_sum(self, ranges: Ranges, i: int) -> float:
        anchor = ranges.anchor
        first, last, t_peak = self._terms_that_matter(ranges, i)
        if last - first < 4 * _DIRECT:
            t = _positions(anchor, first, np.arange(last - first + 1.0))
            log_terms, weights = self._log_term(t), np.ones(t.size)
        else:
            steps = np.arange(_DIRECT + 3.0)
            ends = np.append(_positions(anchor, first, steps), _positions(anchor, last, -steps))
            end_weights = (steps < _DIRECT) + np.pad(_EDGE, (_DIRECT - 3, 0))
            t, panel_weights = _quadrature(
                _positions(anchor, first, np.array([_DIRECT - 0.5]))[0],
                t_peak,
                _positions(anchor, last, np.array([0.5 - _DIRECT]))[0],
            )
            log_terms = np.append(self._log_term(ends), self._log_term(t) + t + math.log(anchor))
            weights = np.concatenate([end_weights, end_weights, panel_weights])
        largest = log_terms.max()
        return float(largest + np.log(np.sum(weights * np.exp(log_terms - largest))))

    def _terms_that_matter(self, ranges: Ranges, i: int) -> tuple[int, int, float]:
        """The first and last k worth adding, and the t at which the weight k · p(k) peaks."""
        anchor, t_first, last_offset = ranges.anchor, ranges.t[i], ranges.last_offset[i]
        t_last = log_ratio(ranges.first[i] + ranges.width[i] - 1, float(anchor), last_offset)
        rise = (1 - self.slope) / max(self.bend, TINY)
        peak = float(np.clip(math.log1p(rise) if rise > -1 else -np.inf, t_first, t_last))
        t = peak + np.concatenate([-_LADDER[::-1], [0], _LADDER])
        level = self._log_term(t) + t
        kept = np.flatnonzero(level >= level[_LADDER.size] - _NEGLIGIBLE)
        low, high = t[max(kept[0] - 1, 0)], min(t[min(kept[-1] + 1, t.size - 1)], 600)

        def integer(k: float, offset: float) -> int:
            return int(k) if k < abs(offset) else anchor + int(offset)

        first = integer(ranges.first[i], ranges.first_offset[i])
        if low > t_first:
            first = max(first, integer(anchor * math.exp(low), anchor * math.expm1(low)) - 1)
        last = anchor + int(min(last_offset, anchor * math.expm1(high) + 2))
        return first, max(first, last), peak


def _positions(anchor: int, k: int, steps: Floats) -> Floats:
    """The t of k + steps."""
    return log_ratio(float(k) + steps, float(anchor), float(k - anchor) + steps)


def _quadrature(low: float, peak: float, high: float) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights, in short panels on both sides of the peak."""
    peak = min(max(peak, low), high)
    panels = 24 + int(1.5 * (high - low))
    edges = np.interp(np.arange(2 * panels + 1), [0, panels, 2 * panels], [low, peak, high])
    lengths = np.diff(edges)[:, None]
    return (edges[:-1, None] + lengths * _NODES).ravel(), (lengths * _WEIGHTS).ravel()


def chance_of_gain(gain: float, tail_index: float) -> float:
    """The chance that a cutoff adds at least `gain` to the log-likelihood of a true power law.

    The gain depends on the sum of the observations, which tends to a stable law of index
    min(γ − 1, 2). This is Zolotarev's integral for that law. At index 2, the normal law, it is the
    familiar half of a χ²(1) tail; heavier tails gain more by chance.
    """
    if gain <= 0:
        return 1.0
    index = 1 + 1e-6 if abs(tail_index - 1) < 1e-6 else min(tail_index, 2)
    share = min(1, 1 / index)
    angle = np.pi * share * _ANGLES
    first, second, whole = (np.log(np.sinc(part * angle / np.pi)) for part in (index, 1 - index, 1))
    with np.errstate(over="ignore", under="ignore"):
        stretch = np.exp(second + (index * first - whole) / (1 - index))
        return float(share * _ANGLE_WEIGHTS @ np.exp(-gain * stretch))
