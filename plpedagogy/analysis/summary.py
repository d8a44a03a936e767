"""The headline of an analysis in words, shared by the shell, the notebook and the report."""

import textwrap

from ..fitting.mle import Fit
from ..fitting.results import decimals_for, percent
from ..samples.door import exclusion_note, step_of
from ..samples.window import number_label
from .findings import Findings

VERDICTS = {
    "consistent": "consistent with a power law",
    "rejected": "a power law is rejected",
    "inconclusive": "inconclusive",
}
_SOURCES = {"search": "found by search", "user": "as given", "fallback": "none was accepted"}
_LABEL_WIDTH, _LINE_WIDTH = 10, 88


def window_text(fit: Fit) -> str:
    k_min = number_label(fit.k_min)
    return f"k ≥ {k_min}" if fit.k_max is None else f"{k_min} ≤ k < {number_label(fit.k_max)}"


def estimate_text(findings: Findings) -> str:
    low, high = findings.interval
    form = f"z.{decimals_for((high - low) / 4)}f"
    return f"γ = {findings.fit.gamma:{form}}, 95 % interval {low:{form}} to {high:{form}}"


def summary_rows(findings: Findings) -> dict[str, str]:
    fit, note = findings.fit, exclusion_note(findings.data)
    noun = "observations" if step_of(findings.data) else "measurements"
    source = _SOURCES[findings.window_source]
    origin = {"Read": findings.data.origin} if findings.data.origin else {}
    return (
        origin
        | {
            "Verdict": VERDICTS[findings.verdict],
            "Exponent": estimate_text(findings),
            "Window": f"{window_text(fit)} ({source}), {findings.decades:.2g} decades",
            "Covers": f"{fit.n:,} of {findings.data.n - findings.data.n_zero:,} {noun} "
            f"({percent(findings.share)})" + (f"; {note}" if note else ""),
        }
        | ({"Rounding": findings.rounding} if findings.rounding else {})
    )


def summary_text(findings: Findings) -> str:
    lines = [labelled(label, text) for label, text in summary_rows(findings).items()]
    for i, reason in enumerate(findings.reasons):
        lines.append(labelled("" if i else "Why", f"- {reason}", hang=2))
    return "\n".join(lines)


def labelled(label: str, text: str, hang: int = 0) -> str:
    """`text` wrapped beside a label in the margin."""
    return textwrap.fill(
        text,
        _LINE_WIDTH,
        initial_indent=label.ljust(_LABEL_WIDTH),
        subsequent_indent=" " * (_LABEL_WIDTH + hang),
        break_long_words=False,
        break_on_hyphens=False,
    )
