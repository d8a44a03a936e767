"""Likelihood ratio tests of a power law against other distributions on the same window."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ..fitting.alternatives.cutoff import Cutoff, chance_of_gain
from ..fitting.alternatives.fitting import Likelihood
from ..fitting.alternatives.shape import Ranges, Shape
from ..fitting.mle import Fit, fit_mle
from ..fitting.results import p_equals
from ..samples.arrays import Floats
from ..samples.counts import Data
from ..samples.window import probability, window_label

_FITTERS = {
    "exponential": Likelihood.best_exponential,
    "lognormal": Likelihood.best_lognormal,
    "stretched-exponential": Likelihood.best_stretched_exponential,
    "cutoff": Likelihood.best_cutoff,
}
ALTERNATIVES = tuple(_FITTERS)
# With fewer observations than this expected near its upper bound, a window might as well have none.
_CROWDED_END = 10


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """The power law `fit` against an `alternative` fitted to the same observations.

    A positive `statistic` or `log_likelihood_ratio` favours the power law. `preferred` is
    "power-law", the alternative's name, or None if the data cannot tell. `at_limit` is True where
    the best alternative is itself a power law, and `note` explains any such special case. With a
    single distinct value there is no test, and `statistic` and `pvalue` are NaN.
    """

    alternative: str
    statistic: float
    pvalue: float
    preferred: str | None
    log_likelihood_ratio: float
    parameters: dict[str, float]
    at_limit: bool
    note: str
    fit: Fit
    _shape: Shape = field(repr=False)
    _likelihood: Likelihood = field(repr=False)

    def pmf(self, k: ArrayLike) -> Floats:
        """P(K = k) under the fitted alternative, normalised on the window."""
        log_pmf = np.array(self.fit.distribution.logpmf(k))
        possible = np.isfinite(log_pmf)
        points = Ranges.singles(self._likelihood.anchor, _numbers(k)[possible])
        log_pmf[possible] = self._likelihood.log_probability(self._shape, points)
        return np.exp(log_pmf)[()]

    def ccdf(self, k: ArrayLike) -> Floats:
        """P(K >= k) under the fitted alternative, normalised on the window."""
        k = _numbers(k)
        result = np.where(np.isnan(k), np.nan, (k <= self.fit.k_min) * 1.0)
        inside = (k > self.fit.k_min) & (k < (self.fit.k_max or math.inf))
        tails = Ranges.up_to(self._likelihood.anchor, k[inside], self.fit.k_max)
        result[inside] = np.exp(self._likelihood.log_probability(self._shape, tails))
        return np.minimum(result, 1)[()]

    def __repr__(self) -> str:
        window = window_label(self.fit.k_min, self.fit.k_max)
        title = f"Power law against {self.alternative} on {window}"
        if math.isnan(self.statistic):
            return f"{title}: not tested. {self.note}"
        outcome = f"{self.preferred} preferred" if self.preferred else "inconclusive"
        figures = f"statistic {self.statistic:z,.2f}, {p_equals(self.pvalue)}"
        return f"{title}: {outcome} ({figures})" + (f". {self.note}" if self.note else "")


def _numbers(k: ArrayLike) -> Floats:
    """`k` rounded up to whole numbers, which stay integers if they are."""
    numbers = np.asarray(k)
    if np.can_cast(numbers.dtype, np.int64):
        return numbers.astype(np.int64)
    return np.asarray(np.ceil(numbers.astype(float)))


def compare(
    data: Data, alternative: str, k_min: int = 1, k_max: int | None = None, *, alpha: float = 0.05
) -> Comparison:
    """Ask whether a power law or an alternative describes the data in a window better.

    The winner need not fit well: both may be wrong.

    Parameters
    ----------
    data : Counts or array-like
        A frequency table, or one count for each observation.
    alternative : {"exponential", "lognormal", "stretched-exponential", "cutoff"}
        The first three get Vuong's test. "cutoff" is a power law times an exponential. It contains
        the power law, so its test can prefer the cutoff but never the power law.
    k_min, k_max : int
        The window, without `k_max` itself.
    alpha : float
        Neither is preferred unless the p-value is below this level.

    Examples
    --------
    >>> from plpedagogy import Counts
    >>> halving = Counts([1, 2, 3, 4, 5, 6, 7], [64, 32, 16, 8, 4, 2, 1])
    >>> compare(halving, "exponential").preferred
    'exponential'
    """
    if alternative not in ALTERNATIVES:
        choices = ", ".join(map(repr, ALTERNATIVES))
        raise ValueError(f"alternative must be one of {choices}; got {alternative!r}.")
    alpha = probability(alpha, "alpha")
    fit = fit_mle(data, k_min, k_max)
    likelihood = Likelihood(fit)
    inside = likelihood.inside

    shape = _FITTERS[alternative](likelihood)
    limit = _power_law_limit(alternative, likelihood)
    bend_gain = math.inf if limit is None else likelihood.of(shape) - likelihood.of(limit)
    at_limit = bend_gain <= 2 * likelihood.rounding_error
    if limit is not None and at_limit:
        shape = limit

    points = Ranges.singles(likelihood.anchor, inside.values)
    ratios = fit.distribution.logpmf(inside.values) - likelihood.log_probability(shape, points)
    ratio = float(inside.counts @ ratios)
    if abs(ratio) <= 2 * likelihood.rounding_error or (alternative == "cutoff" and at_limit):
        ratio, statistic, pvalue = 0.0, 0.0, 1.0
    elif inside.values.size == 1:
        statistic = pvalue = math.nan
    elif alternative == "cutoff":
        ratio = min(ratio, 0)
        statistic, pvalue = -math.sqrt(-2 * ratio), chance_of_gain(-ratio, _tail_index(fit))
    else:
        variance = float(inside.counts @ (ratios - ratio / fit.n) ** 2) / (fit.n - 1)
        statistic = ratio / max(math.sqrt(fit.n * variance), likelihood.rounding_error)
        pvalue = float(2 * ndtr(-abs(statistic)))

    preferred = ("power-law" if ratio > 0 else alternative) if pvalue < alpha else None
    note = _special_case(alternative, likelihood, at_limit)
    if preferred == alternative != "cutoff" and min(bend_gain, -ratio) < ndtri(alpha / 2) ** 2 / 2:
        preferred = None
        note = note or "The alternative gains too little over a power law to be preferred."
    parameters = shape.parameters(likelihood.anchor)
    return Comparison(
        alternative, statistic, pvalue, preferred, ratio, parameters, at_limit, note, fit,
        shape, likelihood,
    )  # fmt: skip


def _power_law_limit(alternative: str, likelihood: Likelihood) -> Shape | None:
    if alternative == "cutoff":
        return Cutoff(likelihood.fit.gamma, 0.0)
    return None if alternative == "exponential" else likelihood.rounded_power_law


def _tail_index(fit: Fit) -> float:
    """The index of the stable law that the sum of the observations follows, under `fit`."""
    if fit.k_max is not None:
        last = fit.k_max - 1
        if fit.gamma <= 1 or fit.n * last * float(fit.distribution.pmf(last)) > _CROWDED_END:
            return 2
    return fit.gamma - 1


def _special_case(alternative: str, likelihood: Likelihood, at_limit: bool) -> str:
    values = likelihood.inside.values
    if values.size == 1:
        return f"Every observation equals {values[0]}, and a test needs two different values."
    if at_limit and alternative == "cutoff":
        return "The best cutoff is none at all."
    if at_limit:
        return f"The best {alternative} is its limit, which is itself a power law."
    if alternative != "exponential" and values[-1] - values[0] == 1:
        return "Two neighbouring values do not determine the alternative's parameters."
    return ""
