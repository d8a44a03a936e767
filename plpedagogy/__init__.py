"""Fit discrete power laws by maximum likelihood, after Bauke (2007)."""

from importlib import import_module
from typing import Any

from ._version import __version__ as __version__

# Each name is imported on first use, so a script pays only for what it touches.
_HOMES = {
    "Counts": "stats.counts",
    "DataError": "stats.errors",
    "DataWarning": "stats.errors",
    "zeta": "stats.zeta",
    "PowerLaw": "stats.power_law",
    "OneCrossover": "stats.crossovers",
    "TwoCrossovers": "stats.crossovers",
    "fit_graphical": "stats.graphical",
    "fit_mle": "stats.mle",
    "asymptotic_std": "stats.mle",
    "hill_estimate": "stats.hill",
    "repeat_experiment": "stats.experiment",
    "chi2_test": "stats.chi2",
    "scan": "stats.scan",
    "find_range": "stats.find_range",
    "goodness_of_fit": "stats.bootstrap",
    "compare": "stats.compare",
    "analyze": "analysis",
    "read_counts": "data.reading",
    "load_dataset": "data.datasets",
    "check": "course.checks",
}
_SUBPACKAGES = ("plots", "explore")

__all__ = [*_HOMES, *_SUBPACKAGES]


def __getattr__(name: str) -> Any:
    if name in _SUBPACKAGES:
        return import_module(f".{name}", __name__)
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
