"""Everything that is measured about one data set, and the verdict that follows from it."""

import math
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from ..checking.bends import curvature
from ..checking.chi2 import Chi2Result, chi2_test, fitted_window
from ..checking.compare import ALTERNATIVES, Comparison, compare
from ..fitting.mle import Fit, fit_mle
from ..samples.arrays import Seed
from ..samples.counts import Counts
from ..samples.errors import DataError
from ..samples.window import positive_part, whole_number
from ..windows.find_range import fit_on, search
from ..windows.range_search import ALPHA, BINS, Ranges
from ..windows.search_bootstrap import repeat_search
from .misfit import misfit_of, nearly_straight
from .verdict import Evidence, weigh

LEVEL = 0.95
_SEEDS = 2**32


@dataclass(frozen=True, repr=False, eq=False)
class Findings:
    """The fields of an analysis. `plpedagogy.analyze` describes them."""

    fit: Fit
    interval: tuple[float, float]
    verdict: str
    reasons: tuple[str, ...]
    decades: float
    share: float
    data: Counts
    seed: int
    window_source: str
    chi2: Chi2Result
    pvalue: float
    n_resamples: int
    comparisons: dict[str, Comparison]
    misfit: float


def investigate(data: Counts, rng: Seed, k_min: int | None, k_max: int | None) -> Findings:
    seed = _recordable_seed(rng)
    positive = positive_part(data)
    ranges = Ranges(positive)
    fit, source = _choose_window(data, ranges, k_min, k_max)
    window = fitted_window(fit)
    chi2 = chi2_test(data, fit.k_min, fit.k_max, BINS, "calibrated")

    low, high = fit.confidence_interval(LEVEL)
    bootstrap = repeat_search(fit, np.random.default_rng(seed)) if source == "search" else None
    if bootstrap is not None:
        half = max(bootstrap.half_width(fit.gamma, LEVEL), (high - low) / 2)
        low, high = fit.gamma - half, fit.gamma + half

    inside = positive.window(fit.k_min, fit.k_max).values
    evidence = Evidence(
        fit=fit,
        source=source,
        decades=math.log10(inside[-1] / inside[0]),
        share=fit.n / positive.n,
        chi2=chi2,
        bootstrap=bootstrap,
        comparisons=_comparisons(fit) if chi2.tested else {},
        curvature=curvature(ranges, window),
        misfit=misfit_of(ranges, window).moved,
        wider=_wider_near_miss(data, ranges, fit) if source == "search" else None,
    )
    verdict, reasons = weigh(evidence)
    return Findings(
        fit=fit,
        interval=(low, high),
        verdict=verdict,
        reasons=reasons,
        decades=evidence.decades,
        share=evidence.share,
        data=data,
        seed=seed,
        window_source=source,
        chi2=chi2,
        pvalue=chi2.pvalue if bootstrap is None else bootstrap.pvalue,
        n_resamples=0 if bootstrap is None else bootstrap.gammas.size,
        comparisons=evidence.comparisons,
        misfit=evidence.misfit,
    )


def _recordable_seed(rng: Seed) -> int:
    """A report has to quote its seed, so a generator is asked for one."""
    if isinstance(rng, Integral):
        return whole_number(rng, "The seed", 0)
    return int(np.random.default_rng(rng).integers(_SEEDS))


def _choose_window(
    data: Counts, ranges: Ranges, k_min: int | None, k_max: int | None
) -> tuple[Fit, str]:
    smallest = int(ranges.values[0])
    if k_min is not None or k_max is not None:
        start = k_min if k_min is not None else smallest if smallest < (k_max or 0) else 1
        return fit_mle(data, start, k_max), "user"
    if ranges.values.size == 1:
        raise DataError(
            f"All {ranges.running[-1]:,} positive observations equal {smallest}, and a slope needs "
            "at least two different values. Check that these are the right data."
        )
    if (window := search(ranges)) is not None:
        return fit_on(data, window), "search"
    near = nearly_straight(ranges)
    return fit_mle(data, smallest) if near is None else fit_on(data, near), "fallback"


def _comparisons(fit: Fit) -> dict[str, Comparison]:
    return {
        name: compare(fit.data, name, fit.k_min, fit.k_max, alpha=ALPHA) for name in ALTERNATIVES
    }


def _wider_near_miss(data: Counts, ranges: Ranges, fit: Fit) -> tuple[Fit, float] | None:
    """A window with far more data that fails the test by a small margin, and its misfit."""
    near = nearly_straight(ranges)
    if near is None or near.n[0] < 3 * fit.n:
        return None
    return fit_on(data, near), misfit_of(ranges, near).moved
