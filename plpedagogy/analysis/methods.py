"""An analysis described as a methods section would describe it."""

from ..fitting.results import p_equals
from ..samples.binned import Binned
from ..samples.door import exclusion_note, step_of
from ..windows.range_search import ALPHA
from .findings import Findings
from .summary import estimate_text, window_text

_WINDOWS = {
    "search": "The window was found from the data: the widest one accepted by a χ² test with "
    f"logarithmic bins (α = {ALPHA}), with each end then moved in to the nearest significant bend.",
    "user": "The window was specified by the analyst.",
    "fallback": "No window was accepted by a χ² test with logarithmic bins, so the estimate only "
    "describes the data in this one.",
}
_CONCLUSIONS = {
    "consistent": "The data are consistent with a power law on this window.",
    "rejected": "The power-law hypothesis is rejected.",
    "inconclusive": "The evidence on the power-law hypothesis is inconclusive.",
}


def methods_paragraph(findings: Findings, version: str) -> str:
    fit, note = findings.fit, exclusion_note(findings.data)
    kind = "discrete" if step_of(fit.data) else "continuous"
    in_classes = "The likelihood was that of the classes (Virkar and Clauset, arXiv:1208.3524)."
    sentences = [
        f"A {kind} power law, p(k) ∝ k^(−γ), was fitted by maximum likelihood (Bauke, 2007) to "
        f"the {fit.n:,} of {fit.data.n - fit.data.n_zero:,} positive observations with "
        f"{window_text(fit)}" + (f" ({note})." if note else "."),
        findings.rounding,
        in_classes * isinstance(fit.data, Binned),
        _WINDOWS[findings.window_source],
        f"The estimate is {estimate_text(findings)}.",
    ]
    if findings.n_resamples:
        sentences.append(
            f"The interval and the goodness of fit ({p_equals(findings.pvalue)}) come from "
            f"{findings.n_resamples} semi-parametric bootstrap resamples (after Clauset, Shalizi "
            "and Newman, 2009), in each of which the search was repeated; the interval is never "
            "narrower than the asymptotic normal one."
        )
    else:
        sentences.append("The interval is asymptotically normal and takes the window as given.")
        if findings.chi2.tested:
            sentences.append(
                f"A χ² test that allows for the fitted exponent gave {p_equals(findings.pvalue)}."
            )
    if findings.comparisons:
        better = [name for name, test in findings.comparisons.items() if test.preferred == name]
        sentences.append(
            f"Likelihood ratio tests (α = {ALPHA}) against other distributions "
            f"({', '.join(findings.comparisons)}) preferred "
            + (f"the following: {', '.join(better)}." if better else "none of them.")
        )
    sentences += [
        _CONCLUSIONS[findings.verdict],
        "Observations were assumed to be independent.",
        f"The analysis used plpedagogy {version} with seed {findings.seed}.",
    ]
    return " ".join(filter(None, sentences))
