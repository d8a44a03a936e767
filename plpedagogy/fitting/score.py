"""The score equation, solved for many windows or samples at once.

The estimate is the γ at which the model's mean of ln k equals the sample's. Both means are
measured from the ends of the window, so they keep their digits when the data crowd at one end.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..laws.power_sums import power_sums
from ..samples.arrays import Floats

_MOST_STEPS = 100
# Newton's method squares its error, so a step from a miss this small lands within 1e-14.
_LAST_STEP = 1e-7


class LogMoments(NamedTuple):
    """Moments of ln k under a power law."""

    above: Floats  # the mean of ln(k / first value of the window)
    below: Floats  # the mean of ln(last value of the window / k); inf if there is none
    variance: Floats  # also the Fisher information of one observation


def log_moments(gamma: ArrayLike, start: ArrayLike, width: ArrayLike) -> LogMoments:
    _, s0, s1, s2 = power_sums(gamma, start, width)
    mean = s1 / s0
    span = np.log1p((np.asarray(width) - 1) / start)
    rising = np.asarray(gamma) < 0
    return LogMoments(
        np.where(rising, span + mean, mean),
        np.where(rising, -mean, span - mean),
        s2 / s0 - mean * mean,
    )


def solve_score(
    above: ArrayLike, start: ArrayLike, width: ArrayLike, below: ArrayLike | None = None
) -> Floats:
    """The γ whose `log_moments` are `above` and `below`; NaN where the likelihood has no peak.

    `below` follows from `above`, and is worth passing only for its precision.
    """
    start, width = np.asarray(start, dtype=float), np.asarray(width, dtype=float)
    if below is None:
        below = np.log1p((width - 1) / start) - above
    above, below, start, width = np.broadcast_arrays(above, below, start, width)
    solvable = (above > 0) & (below > 0)
    gamma = np.full(above.shape, np.nan)
    gamma[solvable] = _newton(above[solvable], below[solvable], start[solvable], width[solvable])
    return gamma


def _log_odds(above: Floats, below: Floats) -> Floats:
    """A measure of where the mean lies in the window that is nearly linear in γ."""
    return np.log(above / np.where(np.isinf(below), 1, below))


def _first_guess(above: Floats, start: Floats, width: Floats) -> Floats:
    """The continuous estimate on the window widened by a half at each end."""
    mean = above - np.log1p(-0.5 / start)
    span = np.log1p(width / (start - 0.5))
    off_centre = np.clip(1 - 2 * mean / span, -1 + 1e-12, 1)
    # Cohen's approximation to the inverse Langevin function, which tends to 1/mean.
    return 1 + off_centre * (3 - off_centre**2) / ((1 + off_centre) * mean)


def _newton(above: Floats, below: Floats, start: Floats, width: Floats) -> Floats:
    """Newton's method, halving the bracket whenever a step would leave it."""
    target = _log_odds(above, below)
    gamma = _first_guess(above, start, width)
    low = np.where(np.isinf(width), 1.0, -np.inf)
    high = np.full(gamma.shape, np.inf)
    active = np.arange(gamma.size)
    for _ in range(_MOST_STEPS):
        if not active.size:
            return gamma
        guess = gamma[active]
        model = log_moments(guess, start[active], width[active])
        with np.errstate(divide="ignore", invalid="ignore"):
            miss = _log_odds(model.above, model.below) - target[active]
            step = miss / (model.variance * (1 / model.above + 1 / model.below))
            floor = low[active] = np.where(miss > 0, guess, low[active])
            ceiling = high[active] = np.where(miss < 0, guess, high[active])
            # A guess so wild that a mean underflows gives no step; head back towards zero.
            retreat = np.where(np.isfinite(floor + ceiling), (floor + ceiling) / 2, guess / 16)
        done = np.abs(miss) < _LAST_STEP
        safe = done | ((guess + step > floor) & (guess + step < ceiling))
        gamma[active] = np.where(safe, guess + step, retreat)
        active = active[~done]
    raise ArithmeticError("The score equation did not converge. Please report the data used.")
