"""The explorers of lessons 9 to 11, against what theory says they must show."""

import numpy as np
import pytest
from scipy.optimize import brentq

from plpedagogy import explore
from tests.explore.driver import Driver

pytestmark = pytest.mark.filterwarnings(
    "error", "default::DeprecationWarning", "default::ResourceWarning"
)


@pytest.mark.parametrize("ratio", [0.5, 0.8, 0.95])
def test_avalanches_have_the_mean_and_the_cut_off_of_borels_law(ratio):
    user = Driver(explore.avalanches()).set("avalanches", 50_000).set("offspring R", ratio)
    stderr = np.sqrt(ratio / (1 - ratio) ** 3 / 50_000)
    assert user.number("mean size") == pytest.approx(1 / (1 - ratio), abs=4 * stderr + 0.05)
    # Far out, each further event makes a size rarer by the factor R exp(1 - R).
    assert user.number("cut-off") == round(-1 / np.log(ratio * np.exp(1 - ratio)))


@pytest.mark.parametrize("ratio", [1.05, 1.2])
def test_beyond_the_critical_point_the_known_share_never_ends(ratio):
    user = Driver(explore.avalanches()).set("offspring R", ratio)
    share = brentq(lambda s: 1 - np.exp(-ratio * s) - s, 0.01, 1)
    stderr = np.sqrt(share * (1 - share) / 10_000)
    endless = user.number("still growing at 100,000")
    assert endless / 10_000 == pytest.approx(share, abs=4 * stderr)
    assert "mean size" not in user.text and "cut-off" not in user.text
