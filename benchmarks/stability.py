"""Whether a random tenth of real data gets the answer of the whole: ``stability.py FILE...``.

Each file is a table of values and their frequencies. Those under 10,000 observations are skipped.
"""

import sys
from collections import Counter

import numpy as np
from rates import share
from timing import print_table, use_one_thread

import plpedagogy as plp

TENTHS = range(1, 4)


def by_analyze(data):
    result = plp.analyze(data, 0)
    return result.fit, result.interval, result.shape


def by_ks_search(data):
    fit = plp.find_range(data, "ks")
    return fit, fit.confidence_interval(), ""


def compare(method, tables):
    shifts, held, halves, shares, shapes = [], [], [], [], Counter()
    for data in tables:
        whole, interval, shape = method(data)
        halves.append(np.ptp(interval) / 2)
        shares.append(whole.n / (data.n - data.n_zero))
        shapes[shape] += 1
        for seed in TENTHS:
            kept = np.random.default_rng(seed).binomial(data.counts, 0.1)
            tenth, (low, high), _ = method(plp.Counts(data.values, kept))
            shifts.append(abs(tenth.gamma - whole.gamma))
            held.append(low <= whole.gamma <= high)
    found = ", ".join(f"{count} {shape}" for shape, count in shapes.most_common() if shape)
    medians = f"{np.median(halves):.2f}", share(np.median(shares), 1)
    return f"{np.median(shifts):.2f}", share(held), *medians, found


if __name__ == "__main__":
    use_one_thread()
    every = [plp.read_counts(path, kind="table") for path in sys.argv[1:]]
    large = [data for data in every if data.n >= 10_000]
    methods = {"`analyze`": by_analyze, "KS search": by_ks_search}
    print_table(
        [f"{len(large)} tables", "shift of γ", "interval holds", "half-width", "share", "shapes"],
        ([title, *compare(method, large)] for title, method in methods.items()),
    )
