"""How often `analyze` is right: ``verdicts.py [textbook impostors sharp further band]``."""

import logging
import sys
from multiprocessing import Pool

import numpy as np
from laws import FURTHER, IMPOSTORS, TEXTBOOK
from rates import FIRST, GRID, SECOND, name, share
from scipy.stats import gmean
from timing import print_table, use_one_thread

import plpedagogy as plp

SEEDS = range(100)
LAWS = TEXTBOOK | FURTHER | IMPOSTORS
VERDICTS = ("consistent", "inconclusive", "rejected")


def hill_by_tailestim(data, rng):
    """With the uniform noise that its authors add to whole numbers. It gives no interval."""
    from tailestim import HillEstimator

    logging.disable(logging.WARNING)
    values = np.repeat(data.values, data.counts)[data.n_zero :]
    estimator = HillEstimator(base_seed=rng)
    try:
        estimator.fit(values + rng.uniform(-0.5, 0.5, values.size))
    except RuntimeError:  # its double bootstrap did not converge
        return np.nan
    return estimator.get_result().gamma_


def one_run(law, n, seed, with_peers=False):
    rng = np.random.default_rng(seed)
    data = LAWS[law].draw(n, rng) if isinstance(law, str) else law.sample_counts(n, rng)
    gamma = LAWS[law].gamma if isinstance(law, str) else law.gamma
    result = plp.analyze(data, rng)
    low, high = result.interval
    run = {
        "verdict": result.verdict,
        "shape": result.shape,
        "covers": low <= gamma <= high,
        "half": (high - low) / 2,
        "error": result.fit.gamma - gamma,
    }
    if with_peers:
        ks = plp.find_range(data, "ks")
        run["ks covers"], run["ks"] = abs(ks.gamma - gamma) <= 1.96 * ks.stderr, ks.gamma - gamma
        run["window"] = plp.find_range(data).gamma - gamma
        # Its time grows with N, to a minute for each sample of a million.
        is_run = n == 10**4 and law in TEXTBOOK
        run["hill"] = hill_by_tailestim(data, rng) - gamma if is_run else np.nan
    return run


def runs(pool, law, n, with_peers=False):
    found = pool.starmap(one_run, [(law, n, seed, with_peers) for seed in SEEDS])
    return {key: np.array([run[key] for run in found]) for key in found[0]}


def rmse(errors):
    return np.sqrt(np.nanmean(errors**2)) if np.isfinite(errors).any() else np.nan


def bent_laws(pool, laws, sizes):
    def row(title, cases, first):
        """`first` holds the cases of the smallest N."""
        pooled = {key: np.array([case[key] for case in cases]) for key in cases[0]}
        by_size = pooled["covers"].reshape(-1, len(sizes), len(SEEDS)).mean(axis=(0, 2))
        errors = (gmean([rmse(case[key]) for case in first]) for key in ("error", "ks", "hill"))
        return [
            title,
            ", ".join(f"{100 * rate:.0f}" for rate in by_size) + " %",
            share(pooled["ks covers"]),
            share(pooled["verdict"] == "consistent"),
            f"{gmean([rmse(case['error']) / rmse(case['window']) for case in cases]):.2f}",
            f"{gmean([np.median(case['half']) for case in first]):.2f}",
            ", ".join(f"{error:.3f}" for error in errors if np.isfinite(error)),
        ]

    def rows():
        every = []
        for law in laws:
            cases = [runs(pool, law, n, with_peers=True) for n in sizes]
            every += cases
            yield row(law, cases, cases[:1])
        yield row("all", every, every[:: len(sizes)])

    header = ["law", "covers γ, by N", "KS search covers", "consistent", "RMSE over `find_range`'s"]
    print_table([*header, "half-width", "RMSE beside peers"], rows())


def textbook(pool):
    bent_laws(pool, TEXTBOOK, (10**4, 10**5, 10**6))


def further(pool):
    bent_laws(pool, FURTHER, (10**4, 10**5))


def impostors(pool):
    def row(law):
        found = [runs(pool, law, n)["verdict"] for n in (10**4, 10**5)]
        rates = (", ".join(f"{100 * np.mean(v == each):.0f}" for v in found) for each in VERDICTS)
        return [law, *(f"{rate} %" for rate in rates)]

    print_table(["law", *VERDICTS], map(row, IMPOSTORS))


def sharp(pool):
    def row(case):
        found = runs(pool, *case)
        rates = found["shape"] == "sharp", found["verdict"] == "consistent", found["covers"]
        return [name(*case), *map(share, rates), f"{np.median(found['half']):.3f}"]

    header = ["data", "sharp", "consistent", "covers γ", "half-width"]
    print_table(header, map(row, [FIRST, SECOND, *GRID]))


def band_holds(law, n, seed):
    log_weight = LAWS[law].log_weight
    band = plp.local_exponent(LAWS[law].draw(n, np.random.default_rng(seed)))
    slope = (log_weight(band.k / 1.0001) - log_weight(band.k * 1.0001)) / (2 * np.log(1.0001))
    return (band.low <= slope) & (slope <= band.high)


def band(pool):
    def row(law):
        held = (pool.starmap(band_holds, [(law, 10**e, s) for s in SEEDS]) for e in (4, 5, 6))
        return [law, *(share(np.concatenate(points)) for points in held)]

    with_formula = [law for law in LAWS if LAWS[law].log_weight]
    print_table(["law", "N = 10⁴", "10⁵", "10⁶"], map(row, with_formula))


if __name__ == "__main__":
    use_one_thread()
    parts = {part.__name__: part for part in (textbook, impostors, sharp, further, band)}
    with Pool() as workers:
        for wanted in sys.argv[1:] or parts:
            parts[wanted](workers)
