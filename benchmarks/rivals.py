"""How often a true rival's errors cover its parameters, and its own test rejects it."""

from multiprocessing import Pool

import numpy as np
from rates import share
from timing import print_table, use_one_thread

import plpedagogy as plp

N, RUNS, K_MIN = 5000, 1000, 2
# The true parameters, in the order in which `compare` gives them, and how to draw a sample.
RIVALS = {
    "poisson": ([7], lambda rng: rng.poisson(7, N)),
    "exponential": ([0.1], lambda rng: rng.exponential(10, N)),
    "lognormal": ([2, 1.5], lambda rng: rng.lognormal(2, 1.5, N).round()),
    "stretched-exponential": ([0.6, 2], lambda rng: np.exp(2) * rng.weibull(0.6, N)),
    "cutoff": ([0.5, 0.02], lambda rng: rng.gamma(0.5, 50, N)),
}


def row(name):
    (truth, draw), rng = RIVALS[name], np.random.default_rng(0)
    results = [plp.compare(draw(rng), name, K_MIN) for _ in range(RUNS)]
    misses = np.abs([list(result.parameters.values()) for result in results] - np.array(truth))
    covered = misses <= 1.96 * np.array([list(result.stderrs.values()) for result in results])
    return [
        name,
        ", ".join(map("{} = {}".format, results[0].parameters, truth)),
        ", ".join(share(column, 1) for column in covered.T),
        share([result.fit_pvalue < 0.05 for result in results], 1),
    ]


if __name__ == "__main__":
    use_one_thread()
    with Pool() as workers:
        print_table(["rival", "truth", "covered", "rejected at 5 %"], workers.imap(row, RIVALS))
