"""The Hill estimate: maximum likelihood for continuous measurements with a Pareto tail."""

import math
import warnings
from dataclasses import dataclass

import numpy as np

from ..samples.arrays import Floats
from ..samples.counts import Counts, Data
from ..samples.errors import DataError, DataWarning
from .results import Estimate, plus_minus


@dataclass(frozen=True, repr=False)
class HillFit(Estimate):
    """A Pareto density fitted to the `n` measurements of at least `x_min`."""

    gamma: float
    stderr: float
    n: int
    x_min: float

    def __repr__(self) -> str:
        return (
            f"γ = {plus_minus(self.gamma, self.stderr)} (continuous), "
            f"from {self.n:,} measurements of {self.x_min:g} or more"
        )


def hill_estimate(x: Data, x_min: float) -> HillFit:
    """Fit the density p(x) ∝ x**-γ to the measurements with x >= x_min.

    The estimate is 1 + 1 / mean(ln(x / x_min)). On counts it is biased: use `fit_mle` for those.

    Parameters
    ----------
    x : array-like or Counts
        The measurements. Missing ones (NaN or None) are left out with a warning.
    x_min : float
        Where the tail begins.

    Examples
    --------
    >>> hill_estimate([0.4, 1.2, 1.5, 2.9, 11.3], x_min=1.0)
    γ = 1.98 ± 0.49 (continuous), from 4 measurements of 1 or more
    """
    if not 0 < x_min < math.inf:
        raise ValueError(f"x_min must be a positive number; got {x_min!r}.")
    if isinstance(x, Counts):
        values, weights = x.values.astype(float), x.counts
    else:
        values = _measurements(x)
        weights = np.ones(values.size, dtype=np.int64)
    in_tail = values >= x_min
    n = int(weights[in_tail].sum())
    if n == 0:
        extent = f", from {values.min():g} to {values.max():g}. Lower x_min" if values.size else ""
        raise DataError(f"Nothing reaches {x_min:g}: there are {weights.sum():,} values{extent}.")
    log_sum = float(weights[in_tail] @ np.log(values[in_tail] / x_min))
    if log_sum == 0:
        raise DataError(
            "Every measurement in the tail equals x_min, so the likelihood has no maximum. "
            "Lower x_min."
        )
    return HillFit(1 + n / log_sum, math.sqrt(n) / log_sum, n, float(x_min))


def _measurements(x: Data) -> Floats:
    try:
        values: Floats = np.ma.asarray(x, dtype=float).filled(np.nan)
    except (TypeError, ValueError) as error:
        raise DataError(f"x must be a list or array of numbers ({error}).") from None
    if values.ndim != 1:
        raise DataError(f"x must be one-dimensional, but has shape {values.shape}. Pick a column.")
    if np.isinf(values).any():
        position = np.isinf(values).argmax()
        raise DataError(f"x holds {values[position]} at position {position}. Remove or correct it.")
    missing = np.isnan(values)
    if missing.any():
        warnings.warn(f"Missing values left out: {missing.sum():,}.", DataWarning, stacklevel=3)
    return values[~missing]
