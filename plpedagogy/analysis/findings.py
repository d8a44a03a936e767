"""Everything that is measured about one data set, and the verdict that follows from it."""

import math
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from ..checking.chi2 import Chi2Result, chi2_test
from ..checking.compare import Comparison, alternatives_for, compare_with
from ..checking.histograms import misfit_of
from ..fitting.mle import Fit, fit_mle, fitted_window
from ..samples.arrays import Seed
from ..samples.cells import Cells
from ..samples.door import Sample
from ..samples.errors import DataError
from ..samples.rounding import undo_rounding
from ..samples.window import number_label, positive_cells, whole_number
from ..windows.bends import curvature
from ..windows.find_range import fit_on, search
from ..windows.range_search import ALPHA, BINS, is_nearly_straight, widest_window
from ..windows.search_bootstrap import repeat_search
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
    data: Sample
    seed: int
    window_source: str
    chi2: Chi2Result
    pvalue: float
    n_resamples: int
    comparisons: dict[str, Comparison]
    misfit: float
    rounding: str


def investigate(given: Sample, rng: Seed, k_min: float | None, k_max: float | None) -> Findings:
    seed = _recordable_seed(rng)
    data, k_min, k_max, rounding = undo_rounding(given, k_min, k_max)
    cells = positive_cells(data)
    fit, source = _choose_window(data, cells, k_min, k_max)
    inside, window = fitted_window(data, fit.k_min, fit.k_max)
    chi2 = chi2_test(data, fit.k_min, fit.k_max, BINS, "calibrated")

    low, high = fit.confidence_interval(LEVEL)
    bootstrap = repeat_search(fit, np.random.default_rng(seed)) if source == "search" else None
    if bootstrap is not None:
        half = max(bootstrap.half_width(fit.gamma, LEVEL), (high - low) / 2)
        low, high = fit.gamma - half, fit.gamma + half

    evidence = Evidence(
        fit=fit,
        source=source,
        decades=math.log10(inside.top / inside.low[0]),
        share=fit.n / cells.n,
        chi2=chi2,
        bootstrap=bootstrap,
        comparisons=_comparisons(fit) if chi2.tested else {},
        curvature=curvature(cells, window),
        misfit=misfit_of(cells, window).moved,
        wider=_wider_near_miss(data, cells, fit) if source == "search" else None,
    )
    verdict, reasons = weigh(evidence)
    return Findings(
        fit=fit,
        interval=(low, high),
        verdict=verdict,
        reasons=reasons,
        decades=evidence.decades,
        share=evidence.share,
        data=given,
        seed=seed,
        window_source=source,
        chi2=chi2,
        pvalue=chi2.pvalue if bootstrap is None else bootstrap.pvalue,
        n_resamples=0 if bootstrap is None else bootstrap.gammas.size,
        comparisons=evidence.comparisons,
        misfit=evidence.misfit,
        rounding=rounding,
    )


def _recordable_seed(rng: Seed) -> int:
    """A report has to quote its seed, so a generator is asked for one."""
    if isinstance(rng, Integral):
        return whole_number(rng, "The seed", 0)
    return int(np.random.default_rng(rng).integers(_SEEDS))


def _choose_window(
    data: Sample, cells: Cells, k_min: float | None, k_max: float | None
) -> tuple[Fit, str]:
    smallest = cells.low[0].item()
    if k_min is not None or k_max is not None:
        start = k_min if k_min is not None else smallest if smallest < (k_max or 0) else None
        return fit_mle(data, start, k_max), "user"
    if cells.low.size == 1:
        where = "equal" if cells.edges is None else "are in the class from"
        raise DataError(
            f"All {cells.n:,} positive observations {where} {number_label(smallest)}, and a slope "
            "needs at least two different values. Check that these are the right data."
        )
    if (window := search(cells)) is not None:
        return fit_on(data, window), "search"
    near = widest_window(cells, is_nearly_straight)
    return fit_mle(data, smallest) if near is None else fit_on(data, near), "fallback"


def _comparisons(fit: Fit) -> dict[str, Comparison]:
    return {name: compare_with(fit, name, ALPHA) for name in alternatives_for(fit)}


def _wider_near_miss(data: Sample, cells: Cells, fit: Fit) -> tuple[Fit, float] | None:
    """A window with far more data that fails the test by a small margin, and its misfit."""
    near = widest_window(cells, is_nearly_straight)
    if near is None or near.n[0] < 3 * fit.n:
        return None
    return fit_on(data, near), misfit_of(cells, near).moved
