"""Error rates of the tests and the search: ``rates.py [tests search]``."""

import sys
from dataclasses import astuple
from multiprocessing import Pool

import numpy as np
from timing import print_table, use_one_thread

import plpedagogy as plp

SEEDS = range(200)
FIRST, SECOND = (plp.OneCrossover(), 10_000), (plp.TwoCrossovers(), 100_000)
GRID = [
    (plp.PowerLaw(1.8), 10_000),
    (plp.PowerLaw(0.7, 1, 200), 10_000),
    (plp.OneCrossover(2.0, 10), 100_000),
    (plp.OneCrossover(3.0, 8, head_gamma=-1), 100_000),
    (plp.OneCrossover(2.5, 20, head_gamma=1), 100_000),
    (plp.TwoCrossovers(1.5, 3, 1000, 0.005), 100_000),
    (plp.TwoCrossovers(1.8, 10, 300, 0.02), 100_000),
    (plp.TwoCrossovers(2.0, 5, 200, 0.1, head_gamma=0.8), 100_000),
    (plp.TwoCrossovers(2.75, 4, 60, 0.15, head_gamma=-1), 1_000_000),
    (plp.TwoCrossovers(), 10_000),
]


def share(flags, places=0):
    return f"{100 * np.mean(flags):.{places}f} %"


def name(law, n):
    values = astuple(law)[:-1] if isinstance(law, plp.PowerLaw) else astuple(law)  # less its step
    shown = ", ".join(f"{value:g}" for value in values if value is not None)
    return f"`{type(law).__name__}({shown})`, N = {n:,}"


def rejections(law, n, window, alpha, runs):
    rng = np.random.default_rng(0)
    samples = [law.sample_counts(n, rng) for _ in range(runs)]
    return [
        share([plp.chi2_test(data, *window, method=method).pvalue < alpha for data in samples], 1)
        for method in ("paper", "calibrated")
    ]


def tests(pool):
    windows = [(k_min, k_max) for k_min in (1, 5, 20) for k_max in (None, 20 * k_min)]
    cases = [(plp.PowerLaw(2.5, *window), 5000, window, 0.05, 4000) for window in windows]
    cases += [(*SECOND, window, 0.001, 400) for window in ((20, 100), (30, 150), (100, 500))]
    rates = pool.starmap(rejections, cases)
    rows = (
        [name(law, n), f"[{low}, {high or '∞'})", alpha, *rate]
        for (law, n, (low, high), alpha, _), rate in zip(cases, rates, strict=True)
    )
    print_table(["data", "window", "α", "rejected, paper", "rejected, calibrated"], rows)


def searched(law, n):
    k_max = getattr(law, "k_max", None)
    samples = [law.sample_counts(n, seed) for seed in SEEDS]
    fits = [plp.find_range(data) for data in samples]
    peers = [plp.find_range(data, "ks") for data in samples]
    lower = np.array([fit.k_min == law.k_min for fit in fits])
    ends = np.array([fit.k_max or np.inf for fit in fits])
    upper = np.isinf(ends) if k_max is None else (ends >= 0.9 * k_max) & (ends <= 1.35 * k_max)
    errors = [np.array([fit.gamma - law.gamma for fit in found]) for found in (fits, peers)]
    return [
        name(law, n),
        share(lower),
        share(lower & upper),
        *(f"{error.mean():+z.3f} ± {error.std():.3f}" for error in errors),
    ]


def search(pool):
    header = ["data", "k_min right", "both ends right", "error of γ", "error of γ, KS search"]
    print_table(header, pool.starmap(searched, [FIRST, SECOND, *GRID], chunksize=1))


if __name__ == "__main__":
    use_one_thread()
    parts = {part.__name__: part for part in (tests, search)}
    with Pool() as workers:
        for wanted in sys.argv[1:] or parts:
            parts[wanted](workers)
