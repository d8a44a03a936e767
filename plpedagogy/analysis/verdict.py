"""From the evidence to a verdict, with the reasons in plain words.

Each rule yields what it found. One finding against a power law rejects it, one doubt makes the
analysis inconclusive, and only the absence of both is "consistent".
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias

from ..checking.compare import Comparison, compare
from ..fitting.mle import Fit
from ..fitting.results import p_equals, percent
from ..samples.window import positive_cells, window_label
from ..windows.range_search import ALPHA, NEAR
from ..windows.search_bootstrap import OFTEN_FAILS, SearchBootstrap
from .headline import CLEAR_LEAD, Headline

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
# A rival that is this far ahead of every power law, in units of χ², is no accident.
_FAR_AHEAD = 10


class Weight(IntEnum):
    AGAINST = 0
    DOUBT = 1
    FOR = 2
    NOTE = 3


Reasons: TypeAlias = Iterator[tuple[Weight, str]]


@dataclass(frozen=True)
class Evidence:
    headline: Headline
    decades: float
    share: float
    bootstrap: SearchBootstrap | None
    comparisons: dict[str, Comparison]
    curvature: tuple[float, float]
    misfit: float


def weigh(evidence: Evidence) -> tuple[str, tuple[str, ...]]:
    """The verdict, and its reasons with the decisive ones first."""
    rules = {
        "sharp": (_extent, _given_window_test, _searched_window_test, _rivals, _near_miss),
        "gradual": (_bent_curve, _rivals),
        "approximate": (_steady_stretch, _rivals, _near_miss),
    }[evidence.headline.shape]
    found = sorted(
        (reason for rule in (*rules, _close_call) for reason in rule(evidence)), key=lambda r: r[0]
    )
    verdict = {Weight.AGAINST: "rejected", Weight.DOUBT: "inconclusive"}.get(found[0][0])
    return verdict or "consistent", tuple(sentence for _, sentence in found)


def decades_text(decades: float) -> str:
    return f"{decades:.1f} decades" if decades >= 1 else f"{decades:#.2g} decades"


def _extent(evidence: Evidence) -> Reasons:
    if not evidence.headline.chi2.tested:
        return
    fit, source, decades = evidence.headline.fit, evidence.headline.source, evidence.decades
    bend, stderr = evidence.curvature
    subject = "The window" if source == "user" else "The longest straight stretch"
    extent = f"{subject} spans {decades_text(decades)}"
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
            Weight.AGAINST if is_settled and source == "search" else Weight.DOUBT,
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


def _untestable(fit: Fit) -> tuple[Weight, str]:
    return (
        Weight.DOUBT,
        f"With {fit.n:,} observations of so few kinds or so thinly spread, no test is possible: "
        "it needs three bins that each expect five. γ assumes a power law, and checks nothing.",
    )


def _given_window_test(evidence: Evidence) -> Reasons:
    chi2 = evidence.headline.chi2
    if evidence.headline.source != "user":
        return
    if not chi2.tested:
        yield _untestable(chi2.fit)
        return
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


def _rival_ahead(found: Headline) -> str:
    how = "better than" if found.lead < -CLEAR_LEAD else "about as well as"
    return f"A {found.rival}, whose slope never settles, explains the data {how} any power law."


def _bent_curve(evidence: Evidence) -> Reasons:
    found = evidence.headline
    yield (
        Weight.FOR,
        f"The bent curve fits the window (χ² test, {p_equals(found.chi2.pvalue)}), and its slope "
        f"is close to γ over {decades_text(found.seen)}.",
    )
    if min(found.seen, found.seen * found.fit.gamma) < 1:
        yield (
            Weight.DOUBT,
            "The straight part of the curve is too short or too flat: a power law should hold "
            "over at least a tenfold range of both k and p(k).",
        )
    if found.lead < CLEAR_LEAD:
        yield Weight.DOUBT, _rival_ahead(found)
    yield Weight.NOTE, "The interval allows for the bend having another form."


def _close_call(evidence: Evidence) -> Reasons:
    if (other := evidence.headline.other_gamma) is not None:
        yield (
            Weight.NOTE,
            f"The steadiest stretch, with γ = {other:z.2f}, is nearly as good an answer, so the "
            "interval holds it too.",
        )


def _steady_stretch(evidence: Evidence) -> Reasons:
    found = evidence.headline
    if not found.chi2.tested:
        yield _untestable(found.fit)
    elif found.chi2.pvalue < ALPHA:
        yield (
            Weight.AGAINST,
            "The χ² test rejects an exact power law even on the steadiest stretch "
            f"({p_equals(found.chi2.pvalue)}).",
        )
    else:
        yield (
            Weight.DOUBT,
            f"The χ² test does not reject a power law on the steadiest stretch "
            f"({p_equals(found.chi2.pvalue)}), but any smooth distribution has such a stretch.",
        )
    if found.lead < -CLEAR_LEAD:
        yield Weight.AGAINST if found.lead < -_FAR_AHEAD else Weight.DOUBT, _rival_ahead(found)
    if tail := found.passed_over:
        share = evidence.share * tail.fit.n / found.fit.n
        yield (
            Weight.NOTE,
            f"A {'bent ' * (tail.shape == 'gradual')}power law with γ = {tail.fit.gamma:z.2f} "
            f"passes the test on {window_label(tail.fit.k_min, tail.fit.k_max)}, with "
            f"{tail.fit.n:,} observations ({percent(share)}). Its straight part is too short, "
            "too flat or too sparse for a headline.",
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
    if evidence.headline.lead < -CLEAR_LEAD:
        yield Weight.DOUBT, _rival_ahead(evidence.headline)
    if failed := bootstrap.n_failed:
        yield (
            Weight.DOUBT if failed > OFTEN_FAILS * resamples else Weight.NOTE,
            f"In {failed} of {resamples} resamples the search found no window. The interval "
            "comes from the others.",
        )


def _rivals(evidence: Evidence) -> Reasons:
    comparisons = evidence.comparisons
    if not comparisons:
        return
    shape = evidence.headline.shape
    better = [result for name, result in comparisons.items() if result.preferred == name]
    exponential = comparisons["exponential"]
    if better:
        listed = ", ".join(f"{result.alternative} ({p_equals(result.pvalue)})" for result in better)
        yield Weight.AGAINST, f"By the likelihood ratio, these fit the window better: {listed}."
        if misfits := [result.alternative for result in better if result.fit_pvalue < ALPHA]:
            yield (
                Weight.NOTE,
                f"These win but do not fit either, by their own χ² tests: {', '.join(misfits)}.",
            )
    elif exponential.preferred is None and exponential.log_likelihood_ratio < _OVERWHELMING:
        yield (
            Weight.DOUBT,
            "The window cannot tell a power law from an exponential (likelihood ratio, "
            f"{p_equals(exponential.pvalue)}).",
        )
    elif shape == "sharp":
        yield (
            Weight.FOR,
            "The power law beats the exponential, and no lognormal, stretched exponential or "
            "cut-off does significantly better. That does not rule those three out.",
        )
    elif shape == "gradual" and evidence.headline.lead >= CLEAR_LEAD:
        yield (
            Weight.FOR,
            "It explains the data better than an exponential, a lognormal or a stretched "
            "exponential does.",
        )


def _near_miss(evidence: Evidence) -> Reasons:
    if evidence.headline.chi2.pvalue < ALPHA or any(
        result.preferred == name for name, result in evidence.comparisons.items()
    ):
        small = " With this much data, tests notice departures that may not matter to you."
        yield (
            Weight.NOTE,
            f"The size of the misfit: {percent(evidence.misfit)} of the observations in the window "
            "would have to move for a perfect fit." + small * (evidence.misfit < NEAR / 2),
        )
