import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest

import plpedagogy as plp
from plpedagogy import plots

DATA = plp.TwoCrossovers().sample_counts(100_000, rng=1)


@pytest.mark.parametrize(
    ("draw", "result"),
    [
        (plots.pmf, DATA),
        (plots.ccdf, plp.TwoCrossovers()),
        (plots.fit, plp.fit_mle(DATA, 5)),
        (plots.fit, plp.fit_graphical(DATA, "ccdf")),
        (plots.chi2, plp.chi2_test(DATA, 5)),
        (plots.chi2, plp.chi2_test(DATA, 150)),
        (plots.scan, plp.scan(DATA, width=5)),
        (plots.experiment, plp.repeat_experiment(plp.PowerLaw(4), 5, 50, rng=1)),
        (plots.analysis, plp.analyze(DATA, k_min=5, k_max=100)),
    ],
)
def test_a_plot_draws_on_the_given_axes_and_changes_no_style(draw, result):
    figure, ax = plt.subplots()
    settings = dict(mpl.rcParams)
    assert draw(result, ax) is ax
    figure.canvas.draw()
    assert ax.has_data() and ax.get_xlabel()
    assert dict(mpl.rcParams) == settings and plt.get_fignums() == [figure.number]


@pytest.mark.parametrize("kind", ["pmf", "ccdf"])
def test_the_fitted_line_lies_on_the_data(kind):
    dots, line = plots.fit(plp.fit_mle(DATA + plp.Counts([0], [50_000]), 5, 100), kind=kind).lines
    k = np.arange(5, 15)
    heights = [np.interp(k, *artist.get_data()) for artist in (dots, line)]
    np.testing.assert_allclose(*heights, rtol=0.1)


def test_labels_stay_text_and_zeros_are_mentioned():
    ax = plots.ccdf([0, 0, 1, 2, 5], label=r"_cost $\nonsense$")
    ax.figure.canvas.draw()
    assert ax.get_legend().get_texts()[0].get_text() == r"_cost $\nonsense$"
    assert "2 zeros excluded" in ax.get_xlabel()


def test_a_huge_table_is_thinned_but_keeps_its_ends():
    data = plp.PowerLaw(2, 10**9).sample_counts(100_000, rng=1)
    k = plots.ccdf(data).lines[0].get_xdata()
    assert k.size < 3000 and (k[0], k[-1]) == (data.values[0], data.values[-1])
