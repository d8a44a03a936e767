import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import plpedagogy as plp

RUNS = 50
# A method that is right nine times in ten falls below this once in a hundred sets of runs.
FEWEST_HITS = 40


@pytest.mark.parametrize(
    ("law", "n"),
    [
        (plp.OneCrossover(), 10_000),
        (plp.TwoCrossovers(), 100_000),
        (plp.PowerLaw(1.8), 10_000),
        (plp.OneCrossover(3.0, 8, head_gamma=-1), 100_000),
        (plp.TwoCrossovers(1.8, 10, 300, 0.02), 100_000),
        (plp.PowerLaw(0.7, 1, 200), 10_000),
    ],
    ids=repr,
)
def test_finds_both_crossovers(law, n):
    rng = np.random.default_rng(0)
    fits = [plp.find_range(law.sample_counts(n, rng)) for _ in range(RUNS)]
    k_max = getattr(law, "k_max", None)

    def is_hit(fit):
        if k_max is None or fit.k_max is None:
            return (fit.k_min, fit.k_max) == (law.k_min, k_max)
        return fit.k_min == law.k_min and 0.9 <= fit.k_max / k_max <= 1.35

    assert sum(map(is_hit, fits)) >= FEWEST_HITS
    assert np.mean([fit.gamma for fit in fits]) == pytest.approx(law.gamma, abs=0.01)


def test_the_ks_search_misses_the_upper_crossover():
    fit = plp.find_range(plp.TwoCrossovers().sample_counts(100_000, rng=0), method="ks")
    assert fit.k_max is None
    assert fit.gamma == pytest.approx(2.332, abs=0.025)


@given(st.dictionaries(st.integers(0, 30) | st.integers(1, 2**63 - 1), st.integers(1, 10**12)))
def test_any_table_gives_a_fit_or_a_data_error(table):
    data = plp.Counts(list(table), list(table.values()))
    try:
        fit = plp.find_range(data)
    except plp.DataError as error:
        assert "observations" in str(error)
    else:
        assert fit.gamma == plp.fit_mle(data, fit.k_min, fit.k_max).gamma


def test_too_few_data_point_to_other_calls():
    with pytest.raises(plp.DataError, match=r"accepts no window.*fit_mle"):
        plp.find_range([1, 1, 2, 3])


def test_an_unknown_method_lists_the_choices():
    with pytest.raises(ValueError, match="'chi2' or 'ks'"):
        plp.find_range([1, 2], method="hill")
