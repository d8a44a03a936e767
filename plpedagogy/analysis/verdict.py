"""From the evidence to a verdict, with the reasons in plain words.

Each rule yields what it found. One finding against a power law rejects it, one doubt makes the
analysis inconclusive, and only the absence of both is "consistent".
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias

from ..checking.chi2 import Chi2Result
from ..checking.compare import Comparison, compare
from ..fitting.mle import Fit
from ..fitting.results import p_equals, percent
from ..samples.window import positive_cells, window_label
from ..windows.range_search import ALPHA, NEAR
from ..windows.search_bootstrap import SearchBootstrap

# A window that holds this share of the data was not picked out of them, however short it is.
_NEARLY_ALL = 0.99
_MOST = 0.9
# From this many observations on, finding no long straight stretch means that there is none.
_AMPLE = 1000
# The data must rule out that the local exponent changes by this much in a decade. For a
# lognormal it changes by 2.3 / σ².
_STEADY = 1.0
# One huge observation can inflate the variance in Vuong's test until it decides nothing. A lead
# of this much in log-likelihood decides anyway.
_OVERWHELMING = 50


class Weight(IntEnum):
    AGAINST = 0
    DOUBT = 1
    FOR = 2
    NOTE = 3


Reasons: TypeAlias = Iterator[tuple[Weight, str]]


@dataclass(frozen=True)
class Evidence:
    fit: Fit
    source: str
    decades: float
    share: float
    chi2: Chi2Result
    bootstrap: SearchBootstrap | None
    comparisons: dict[str, Comparison]
    curvature: tuple[float, float]
    misfit: float
    wider: tuple[Fit, float] | None


def weigh(evidence: Evidence) -> tuple[str, tuple[str, ...]]:
    """The verdict, and its reasons with the decisive ones first."""
    rules = (_extent, _fixed_window_test, _searched_window_test, _rivals, _near_miss)
    found = sorted((reason for rule in rules for reason in rule(evidence)), key=lambda r: r[0])
    verdict = {Weight.AGAINST: "rejected", Weight.DOUBT: "inconclusive"}.get(found[0][0])
    return verdict or "consistent", tuple(sentence for _, sentence in found)


def _extent(evidence: Evidence) -> Reasons:
    if evidence.source == "fallback" or not evidence.chi2.tested:
        return
    fit, decades = evidence.fit, evidence.decades
    bend, stderr = evidence.curvature
    subject = "The window" if evidence.source == "user" else "The longest straight stretch"
    extent = f"{subject} spans {decades:.2g} decades"
    is_short = min(decades, decades * abs(fit.gamma)) < 1 and evidence.share < _NEARLY_ALL
    may_curve = abs(bend) + 2 * stderr > _STEADY and evidence.share < _MOST
    if not (is_short or may_curve):
        yield Weight.FOR, f"{extent} and holds {percent(evidence.share)} of the observations."
        return

    rival = _rival_for_all(fit) if evidence.share < _MOST else ""
    if is_short:
        flaw = "" if decades < 1 else ", but is so flat that p(k) changes less than tenfold"
        # An open window may be short only because the sample ends there.
        is_settled = bool(fit.k_max or rival) and fit.n / evidence.share >= _AMPLE
        yield (
            Weight.AGAINST if is_settled and evidence.source == "search" else Weight.DOUBT,
            f"{extent}{flaw}. Any smooth distribution has such a stretch; a power law should "
            "hold over at least a tenfold range of both k and p(k).",
        )
    else:
        yield (
            Weight.DOUBT,
            f"{extent}, but its {fit.n:,} observations cannot tell a straight line from the "
            "gentle curve of a lognormal.",
        )
    if rival:
        yield Weight.DOUBT, rival


def _rival_for_all(fit: Fit) -> str:
    positive = positive_cells(fit.data)
    for name in ("exponential", "lognormal"):
        pvalue = compare(fit.data, name, positive.low[0].item()).fit_pvalue
        if pvalue >= ALPHA:
            return (
                f"The {name} distribution fits all {positive.n:,} observations (χ² test, "
                f"{p_equals(pvalue)}), and the power law only {fit.n:,} of them."
            )
    return ""


def _fixed_window_test(evidence: Evidence) -> Reasons:
    if evidence.source == "search":
        return
    chi2, n = evidence.chi2, evidence.fit.n
    if not chi2.tested:
        yield (
            Weight.DOUBT,
            f"With {n:,} observations of so few kinds or so thinly spread, no test is possible: "
            "it needs three bins that each expect five. γ assumes a power law, and checks nothing.",
        )
    elif evidence.source == "fallback":
        yield (
            Weight.AGAINST,
            "The χ² test rejects every window that it can test. γ describes the window shown, "
            "but its interval assumes a power law and is too narrow.",
        )
    else:
        rejected = chi2.pvalue < ALPHA
        yield (
            Weight.AGAINST if rejected else Weight.FOR,
            f"The χ² test {'rejects' if rejected else 'does not reject'} a power law on your "
            f"window ({p_equals(chi2.pvalue)}).",
        )
        yield (
            Weight.NOTE,
            "The p-value and the interval hold if the window was chosen before seeing these data.",
        )


def _searched_window_test(evidence: Evidence) -> Reasons:
    if (bootstrap := evidence.bootstrap) is None:
        return
    resamples = bootstrap.gammas.size
    rejected = bootstrap.pvalue <= ALPHA
    yield (
        Weight.AGAINST if rejected else Weight.FOR,
        f"The data fit the window {'worse than' if rejected else 'about as well as'} simulated "
        f"power laws fit theirs after the same search (bootstrap {p_equals(bootstrap.pvalue)}).",
    )
    if failed := bootstrap.n_failed:
        yield (
            Weight.DOUBT if failed > resamples / 20 else Weight.NOTE,
            f"In {failed} of {resamples} resamples the search found no window. The interval "
            "comes from the others.",
        )


def _rivals(evidence: Evidence) -> Reasons:
    comparisons = evidence.comparisons
    if not comparisons:
        return
    better = [result for name, result in comparisons.items() if result.preferred == name]
    exponential = comparisons["exponential"]
    if better:
        listed = ", ".join(f"{result.alternative} ({p_equals(result.pvalue)})" for result in better)
        yield Weight.AGAINST, f"By the likelihood ratio, these fit the window better: {listed}."
        if misfits := [result.alternative for result in better if result.fit_pvalue < ALPHA]:
            yield (
                Weight.NOTE,
                f"Better is not good: these fail a χ² test of their own: {', '.join(misfits)}.",
            )
    elif exponential.preferred is None and exponential.log_likelihood_ratio < _OVERWHELMING:
        yield (
            Weight.DOUBT,
            "The window cannot tell a power law from an exponential (likelihood ratio, "
            f"{p_equals(exponential.pvalue)}).",
        )
    else:
        yield (
            Weight.FOR,
            "The power law beats the exponential, and no lognormal, stretched exponential or "
            "cut-off does significantly better. That does not rule those three out.",
        )


def _near_miss(evidence: Evidence) -> Reasons:
    if evidence.chi2.pvalue < ALPHA or any(
        result.preferred == name for name, result in evidence.comparisons.items()
    ):
        small = " With this much data, tests notice departures that may not matter to you."
        yield (
            Weight.NOTE,
            f"The size of the misfit: {percent(evidence.misfit)} of the observations in the window "
            "would have to move for a perfect fit." + small * (evidence.misfit < NEAR / 2),
        )
    if evidence.wider:
        fit, misfit = evidence.wider
        yield (
            Weight.NOTE,
            f"With this much data, tests notice tiny departures. On "
            f"{window_label(fit.k_min, fit.k_max)}, with {fit.n:,} observations, a power law with "
            f"γ = {fit.gamma:.3f} is not exact but close: the misfit is {percent(misfit)}, the "
            "share of them that would have to move for a perfect fit.",
        )
