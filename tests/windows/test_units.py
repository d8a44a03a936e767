"""A change of unit moves every window with it, and changes nothing else."""

import numpy as np
import pytest

import plpedagogy as plp
from plpedagogy.checking.compare import alternatives_for

EDGES = np.append(0.1 * 1.7 ** np.arange(14), np.inf)


def answers(kind, unit):
    x = np.random.default_rng(0).pareto(1.3, 1500)
    if kind == "classes":
        data = plp.Binned(EDGES * unit, np.histogram(x, EDGES)[0], whole=False)
    else:
        data = plp.Measurements(x * unit)
    window = EDGES[3] * unit, EDGES[11] * unit
    fits = [plp.fit_mle(data, *window), plp.find_range(data), plp.find_range(data, "ks")]
    rivals = [plp.compare(data, name, window[0]) for name in alternatives_for(fits[0])]
    scanned, resampled = plp.scan(data, width=10), plp.goodness_of_fit(data, 9, rng=0)
    return {
        "fits": [(f.gamma, f.stderr, f.n, f.k_min / unit, (f.k_max or 0) / unit) for f in fits],
        "χ²": plp.chi2_test(data, *window).pvalue,
        "scan": [scanned.k_min / unit, scanned.gamma, scanned.pvalue],
        "bootstrap": resampled.distances,
        "rivals": [(rival.statistic, rival.fit_pvalue) for rival in rivals],
    }


@pytest.mark.parametrize("unit", [1e-30, 0.3048, 1e30])
@pytest.mark.parametrize("kind", ["measurements", "classes"])
def test_no_result_depends_on_the_unit(kind, unit):
    plain = answers(kind, 1)
    for name, answer in answers(kind, unit).items():
        np.testing.assert_allclose(answer, plain[name], rtol=1e-4, atol=1e-9, err_msg=name)
