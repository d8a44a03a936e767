import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import plpedagogy as plp

METHODS = ["pmf", "ccdf", "binned-pmf", "binned-ccdf"]


def plain_estimate(draws, method, base):
    """The paper's formulas, with one array entry for each integer."""
    edges = np.unique(np.floor(base ** np.arange(60.0) + 0.5))
    edges = edges[: (edges <= max(draws)).sum() + 1].astype(int)
    y = np.bincount(draws, minlength=edges[-1])[1:] / len(draws)
    k = np.arange(1.0, y.size + 1)
    if "ccdf" in method:
        y = np.cumsum(y[::-1])[::-1]
    if "binned" in method:
        k, y = (np.add.reduceat(column, edges[:-1] - 1) / np.diff(edges) for column in (k, y))
    if (y > 0).sum() < 2:
        return None
    return ("ccdf" in method) - np.polyfit(np.log(k[y > 0]), np.log(y[y > 0]), 1)[0]


@pytest.mark.parametrize("method", METHODS)
@given(
    st.lists(st.integers(1, 9) | st.integers(1, 5000), min_size=1, max_size=30),
    st.sampled_from([1.2, 1.5, 2, 3.7]),
)
def test_agrees_with_the_plain_formulas(method, draws, base):
    expected = plain_estimate(draws, method, base)
    data = plp.Counts(*np.unique(draws, return_counts=True))
    if expected is None:
        with pytest.raises(plp.DataError, match="two points"):
            plp.fit_graphical(data, method, base)
    else:
        got = plp.fit_graphical(data, method, base).gamma
        assert got == pytest.approx(expected, rel=1e-6, abs=1e-7)


def test_the_ccdf_fit_reaches_huge_values():
    # A step from 1 to 1/2 at k = a in a range of length b: the slope tends to a closed form.
    a, b = 10**14, 10**15
    slope = -math.log(2) * (a / b) * math.log(b / a)
    assert plp.fit_graphical([a, b], "ccdf").gamma == pytest.approx(1 - slope, rel=1e-9)


def test_table_1_matches_an_independent_simulation():
    independent = {  # mean and standard deviation of 3,000 runs
        "pmf": (1.606, 0.18),
        "ccdf": (2.386, 0.37),
        "binned-pmf": (2.407, 0.11),
        "binned-ccdf": (2.613, 0.18),
        "mle": (2.500, 0.017),
    }
    experiment = plp.repeat_experiment(plp.PowerLaw(2.5), 10_000, 3000, rng=0)
    for method, (mean, std) in independent.items():
        assert experiment.mean[method] == pytest.approx(mean, abs=4 * std * math.sqrt(2 / 3000))
        assert experiment.std[method] == pytest.approx(std, rel=0.1)


def test_runs_without_an_answer_are_counted():
    law = plp.PowerLaw(4.0)
    experiment = plp.repeat_experiment(law, 5, 2000, methods=["mle"], rng=0)
    assert experiment.n_failed["mle"] / 2000 == pytest.approx(law.pmf(1) ** 5, abs=0.04)
    assert "no answer in" in repr(experiment)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plp.fit_graphical([1, 2], "cdf"), "'binned-ccdf'"),
        (lambda: plp.fit_graphical([1, 2], "binned-pmf", base=1), "greater than 1"),
        (lambda: plp.repeat_experiment(plp.PowerLaw(2), 9, methods=["hill"]), "'mle'"),
    ],
)
def test_bad_arguments_list_the_choices(call, message):
    with pytest.raises(ValueError, match=message):
        call()
