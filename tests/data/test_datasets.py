from importlib.resources import files

import pytest

import plpedagogy as plp
from plpedagogy.data.datasets import DATASETS, moby_dick_words


@pytest.mark.parametrize("name", DATASETS)
def test_a_bundled_file_carries_its_credit_and_reads_like_any_other(name):
    path = files("plpedagogy.data") / "bundled" / f"{name}.csv"
    text = path.read_text(encoding="utf-8")
    assert DATASETS[name].source in text and DATASETS[name].licence in text
    assert plp.read_counts(str(path)) == plp.load_dataset(name)


def test_our_moby_dick_agrees_with_newmans_count(reference_data):
    ours, theirs = plp.load_dataset("moby-dick"), plp.read_counts(reference_data / "words.txt")
    assert ours.values[-1] == moby_dick_words(1)["the"] == pytest.approx(theirs.values[-1], 0.01)
    assert plp.fit_mle(ours, 7).gamma == pytest.approx(plp.fit_mle(theirs, 7).gamma, abs=0.02)


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match="flight-routes"):
        plp.load_dataset("whales")
