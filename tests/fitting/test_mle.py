import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import plpedagogy as plp

K = np.arange(1, 101)
# Values, counts, window, then γ and its standard error from mpmath at 40 digits.
KNOWN_FITS = {
    "below one": (K, np.round(1000 * K**-0.7), (1, 101), 0.6996976934, 0.006958987),
    "exactly one": (K[:6], [60, 30, 20, 15, 12, 10], (1, 7), 1, 0.1275586),
    "flat": (K[:4], [10] * 4, (1, 5), 0, 0.3036993),
    "rising": (K[:4], K[:4], (1, 5), -1, 0.743455),
    "steep": ([1, 2, 3, 4, 5, 9], [880, 79, 19, 7, 3, 1], (1, None), 3.57700175, 0.1076849),
    "zeta underflows": (
        [1000, 1001, 1003, 1007, 1012, 1020],
        [3, 3, 2, 2, 1, 1],
        (1000, None),
        199.4308964,
        57.37618,
    ),
    "too many to expand": (K[:3], [10**12, 10**11, 10**10], (1, None), 3.856241861, 3.726817e-6),
    "far out": ([2e6, 3e6, 5e6, 2e7, 1e12], [5, 3, 2, 1, 1], (2e6, None), 1.649564068, 0.187513),
    "zeros": ([0, 1, 2, 5], [2, 2, 1, 1], (1, None), 1.993617395, 0.5279118),
    "one value": ([3], [20], (1, None), 1.635166516, 0.1460933),
}


@pytest.mark.parametrize("case", KNOWN_FITS)
def test_known_fits(case):
    values, counts, window, gamma, stderr = KNOWN_FITS[case]
    fit = plp.fit_mle(plp.Counts(values, counts), *window)
    assert fit.gamma == pytest.approx(gamma, rel=1e-9, abs=1e-10)
    assert fit.stderr == pytest.approx(stderr, rel=2e-6)


def test_zeros_are_excluded_and_said_so():
    fit = plp.fit_mle([0, 0, 1, 1, 2, 5])
    assert (fit.n, fit.n_excluded) == (4, 2)
    assert "2 zeros excluded" in repr(fit)


@pytest.mark.parametrize(
    ("data", "window", "message"),
    [
        ([3] * 20, (3, None), "equals k_min = 3, so the likelihood has no maximum"),
        ([4] * 20, (1, 5), "equals k_max - 1 = 4"),
        ([1, 2, 7], (10, None), "3 observations, from 1 to 7"),
        ([0, 0], (1, None), "values of 1 or more"),
        ([], (1, None), "0 observations"),
    ],
)
def test_data_with_no_answer(data, window, message):
    with pytest.raises(plp.DataError, match=message):
        plp.fit_mle(data, *window)


@given(
    st.dictionaries(st.integers(0, 200), st.integers(1, 10**9), min_size=2, max_size=8),
    st.sampled_from([1, 7, 10**6, 10**15]),
    st.sampled_from([None, 201, 10**9]),
)
def test_the_estimate_maximises_the_likelihood(table, k_min, width):
    data = plp.Counts([k_min + offset for offset in table], list(table.values()))
    k_max = width and k_min + width
    fit = plp.fit_mle(data, k_min, k_max)
    step = 0.05 * fit.stderr * math.sqrt(fit.n)
    for gamma in (fit.gamma - step, fit.gamma + step):
        if k_max or gamma > 1:
            rival = data.counts @ plp.PowerLaw(gamma, k_min, k_max).logpmf(data.values)
            assert rival < fit.log_likelihood


def test_log_likelihood_and_interval_agree_with_scipy():
    draws = np.random.default_rng(0).zipf(2.2, 500)
    fit = plp.fit_mle(draws)
    assert fit.log_likelihood == pytest.approx(stats.zipf(fit.gamma).logpmf(draws).sum())
    assert fit.confidence_interval(0.9) == pytest.approx(
        stats.norm.interval(0.9, fit.gamma, fit.stderr)
    )
    with pytest.raises(ValueError, match="between 0 and 1"):
        fit.confidence_interval(95)


@pytest.mark.parametrize(
    ("gamma", "k_min", "scaled_std"),
    [(2.0, 1, 1.0632993), (2.5, 1, 1.6892169), (2.5, 5, 1.5066670), (3.0, 10, 2.0036514)],
)
def test_known_asymptotic_deviations(gamma, k_min, scaled_std):
    assert plp.asymptotic_std(gamma, 100, k_min) * 10 == pytest.approx(scaled_std, rel=1e-7)


@pytest.mark.parametrize("law", [plp.PowerLaw(2.5), plp.PowerLaw(0.5, 5, 60)], ids=repr)
def test_asymptotic_deviation_matches_the_simulated_spread(law):
    experiment = plp.repeat_experiment(law, 2000, 4000, methods=["mle"], rng=0)
    predicted = plp.asymptotic_std(law.gamma, 2000, law.k_min, law.k_max)
    assert experiment.std["mle"] == pytest.approx(predicted, rel=4 / math.sqrt(2 * 4000))


def test_hill_estimate_agrees_with_scipy():
    x = 3 * (1 + np.random.default_rng(0).pareto(1.5, 400))
    shape, *_ = stats.pareto.fit(x[x >= 4], floc=0, fscale=4)
    fit = plp.hill_estimate(x, 4)
    assert (fit.gamma, fit.n) == (pytest.approx(shape + 1), (x >= 4).sum())
    assert fit.stderr == pytest.approx(shape / math.sqrt(fit.n))


def test_hill_estimate_says_what_it_leaves_out():
    with pytest.warns(plp.DataWarning, match="left out: 1"):
        assert plp.hill_estimate([2.0, None, 3.0], 1).n == 2


@pytest.mark.parametrize(
    ("x", "x_min", "message"),
    [
        ([1.5, 2.5], 9, "Lower x_min"),
        ([2.0, 2.0], 2, "no maximum"),
        ([1.0, math.inf], 1, "position 1"),
        ([1.0, 2.0], 0, "positive"),
    ],
)
def test_hill_estimate_with_no_answer(x, x_min, message):
    with pytest.raises(ValueError, match=message):
        plp.hill_estimate(x, x_min)
