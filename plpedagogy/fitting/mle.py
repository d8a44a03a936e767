"""The maximum likelihood estimate of γ on a given window, and its asymptotic precision."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..laws.distribution import distance
from ..laws.power_law import PowerLaw
from ..laws.zeta import check_exponent
from ..samples.arrays import Floats
from ..samples.counts import Counts, Data, as_counts
from ..samples.errors import DataError
from ..samples.tables import Tables
from ..samples.window import (
    check_window,
    exclusion_note,
    observations_in,
    window_label,
    window_width,
)
from .results import Estimate, plus_minus
from .score import log_moments, solve_score


@dataclass(frozen=True, repr=False)
class Fit(Estimate):
    """A power law fitted to the `n` observations of `data` with k_min <= k < k_max."""

    gamma: float
    stderr: float
    n: int
    k_min: int
    k_max: int | None
    log_likelihood: float
    data: Counts

    @property
    def distribution(self) -> PowerLaw:
        """The fitted power law, normalised on the window."""
        return PowerLaw(self.gamma, self.k_min, self.k_max)

    @property
    def n_excluded(self) -> int:
        """Zeros and missing values, which no window can hold."""
        return self.data.n_zero + self.data.n_missing

    def __repr__(self) -> str:
        used = f"{self.n:,}" if self.n == self.data.n else f"{self.n:,} of {self.data.n:,}"
        note = exclusion_note(self.data)
        return (
            f"γ = {plus_minus(self.gamma, self.stderr)} on {window_label(self.k_min, self.k_max)}, "
            f"from {used} observations" + (f" ({note})" if note else "")
        )


def fit_mle(data: Data, k_min: int = 1, k_max: int | None = None) -> Fit:
    """Fit p(k) ∝ k**-γ by maximum likelihood to the observations with k_min <= k < k_max.

    Parameters
    ----------
    data : Counts or array-like
        A frequency table, or one count for each observation.
    k_min, k_max : int
        The window, without `k_max` itself. With an upper bound γ may be any real number.

    Raises
    ------
    DataError
        If the window is empty, or all its observations sit at one end of it.

    Examples
    --------
    >>> fit_mle(Counts([1, 2, 3, 4, 5, 9], [880, 79, 19, 7, 3, 1]))
    γ = 3.58 ± 0.11 on [1, ∞), from 989 observations
    """
    table = as_counts(data)
    k_min, k_max = check_window(k_min, k_max)
    inside = observations_in(table, k_min, k_max)
    gamma = float(mle_exponents(Tables.of(inside), k_min, k_max)[0])
    if math.isnan(gamma):
        raise DataError(_why_no_maximum(inside, k_min, k_max))
    stderr = float(asymptotic_std(gamma, inside.n, k_min, k_max))
    log_likelihood = inside.counts @ PowerLaw(gamma, k_min, k_max).logpmf(inside.values)
    return Fit(gamma, stderr, inside.n, k_min, k_max, float(log_likelihood), table)


def mle_exponents(tables: Tables, k_min: int, k_max: int | None) -> Floats:
    """The estimate for each table, NaN where there is none."""
    inside = tables.window(k_min, k_max)
    k = inside.values
    last = None if k_max is None else k_max - 1
    with np.errstate(invalid="ignore"):
        above = inside.total(np.log1p(-distance(k, k_min) / k_min)) / inside.total()
        below = inside.total(np.log1p(distance(k, last) / k)) / inside.total()
    return solve_score(above, k_min, window_width(k_min, k_max), below)


def _why_no_maximum(inside: Counts, k_min: int, k_max: int | None) -> str:
    if inside.values[0] > k_min:
        end, fix = "k_max - 1", "Raise or remove k_max"
    else:
        end, fix = "k_min", "Lower k_min" if k_min > 1 else "Check that these are the right data"
    return (
        f"Every observation in {window_label(k_min, k_max)} equals {end} = {inside.values[0]}, so "
        f"the likelihood has no maximum. {fix}: an estimate needs an observation at another value."
    )


def asymptotic_std(
    gamma: ArrayLike, n: ArrayLike, k_min: int = 1, k_max: int | None = None
) -> float | Floats:
    """The large-sample standard deviation of the maximum likelihood estimate, 1/√(n Var ln k).

    Parameters
    ----------
    gamma : float or array
        The true exponent.
    n : float or array
        The number of observations inside the window.
    k_min, k_max : int
        The window, without `k_max` itself.

    Examples
    --------
    >>> round(asymptotic_std(2.5, 10_000), 5)
    0.01689
    """
    k_min, k_max = check_window(k_min, k_max)
    size = np.asarray(n, dtype=float)
    if not (size > 0).all():
        raise ValueError(f"n must be positive; got {n!r}.")
    if k_max == k_min + 1:
        raise DataError("A window of one value says nothing about gamma. Raise k_max.")
    moments = log_moments(check_exponent(gamma, k_max), k_min, window_width(k_min, k_max))
    std = 1 / np.sqrt(size * moments.variance)
    return float(std) if std.ndim == 0 else std
