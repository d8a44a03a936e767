"""The discrete power law on a window."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..samples.arrays import Floats, Ints
from ..samples.window import check_window, window_width
from .distribution import HALVINGS, Distribution, distance
from .power_sums import log_ratio, power_sums
from .zeta import check_exponent


@dataclass(frozen=True)
class PowerLaw(Distribution):
    """p(k) = k**-gamma / ζ(gamma, k_min, k_max) for the integers k_min <= k < k_max.

    Parameters
    ----------
    gamma : float
        Any real number if `k_max` is given, otherwise greater than 1.
    k_min, k_max : int
        The window, without `k_max` itself. None means no upper bound.

    Examples
    --------
    >>> law = PowerLaw(2.5)
    >>> law.pmf([1, 2, 3]).round(4)
    array([0.7454, 0.1318, 0.0478])
    >>> law.sample_counts(10**9, rng=1).n
    1000000000
    """

    gamma: float
    k_min: int = 1
    k_max: int | None = None

    def __post_init__(self) -> None:
        k_min, k_max = check_window(self.k_min, self.k_max)
        object.__setattr__(self, "k_min", k_min)
        object.__setattr__(self, "k_max", k_max)
        object.__setattr__(self, "gamma", float(check_exponent(self.gamma, k_max)))

    @property
    def _support(self) -> tuple[int, int | None]:
        return self.k_min, self.k_max

    @property
    def _mode(self) -> int:
        return self.k_max - 1 if self.k_max and self.gamma < 0 else self.k_min

    @cached_property
    def _log_mode_probability(self) -> float:
        sums = power_sums(self.gamma, self.k_min, window_width(self.k_min, self.k_max))
        return -math.log(sums.s0)

    def _log_probability(self, k: Ints | Floats) -> Floats:
        from_mode = log_ratio(k, float(self._mode), -distance(k, self._mode))
        return self._log_mode_probability - self.gamma * from_mode

    def _mass(self, start: Ints | Floats, width: Floats) -> Floats:
        sums = power_sums(self.gamma, start, width)
        return sums.s0 * np.exp(self._log_probability(sums.anchor))

    def _block_starts(self) -> Floats:
        step = math.log(2) / max(abs(self.gamma), 1)
        span = math.log1p(window_width(self.k_min, self.k_max) / self.k_min)
        steps = step * np.arange(min(min(span, 64) / step + 1, HALVINGS))
        return float(self._mode) * np.exp(-steps if self.gamma < 0 else steps)
