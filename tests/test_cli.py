"""`plpedagogy fit` and its report."""

import json

import pytest
from bs4 import BeautifulSoup

import plpedagogy as plp
from plpedagogy.cli import main

DRAWS = plp.OneCrossover().rvs(5000, rng=1)
KEYS = "n n_excluded k_min k_max n_window gamma stderr interval verdict reasons"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "_a&b $^^x$.csv"
    path.write_text("<script>n_k\n0\nNA\n" + "\n".join(map(str, DRAWS)))
    return str(path)


def test_json_is_all_that_is_printed(file, capsys):
    assert main(["fit", file, "--json", "--k-min", "5", "--k-max", "50"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert set(KEYS.split()) <= result.keys()
    assert (result["n"], result["n_excluded"], result["k_max"]) == (5000, 2, 50)
    assert result["n_window"] == ((DRAWS >= 5) & (DRAWS < 50)).sum()
    assert result["gamma"] == plp.fit_mle(DRAWS, 5, 50).gamma


def test_the_report_stands_alone_and_keeps_names_as_text(file, tmp_path, capsys):
    report = tmp_path / "report.html"
    assert main(["fit", file, "--seed", "1234", "--report", str(report)]) == 0
    assert f"{plp.analyze(DRAWS, 1234).fit.n:,} of 5,000" in capsys.readouterr().out
    page = BeautifulSoup(report.read_text(encoding="utf-8"), "html.parser")
    assert not page.script and "<script>n_k" in page.text and "_a&b $^^x$.csv" in page.h1.text
    assert [image["src"][:14] for image in page("img")] == ["data:image/png"] * 6
    assert (
        "1234" in page.find(id="methods").text and plp.__version__ in page.find(id="methods").text
    )

    before = report.read_bytes()
    assert main(["fit", file, "--report", str(report)]) == 1
    assert "--overwrite" in capsys.readouterr().err and report.read_bytes() == before
    assert main(["fit", file, "--report", file, "--overwrite"]) == 1


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (None, [], "bad.txt"),
        ("1\n2\n-3\n", [], "ine 3"),
        ("1\n" * 20 + "1.25\n", [], '--kind "measurements"'),
        ("1 50\n2 12\n3 4\n", [], '--kind "table"'),
        ("1\n2\n3\n", ["--k-min", "9"], "from 1 to 3"),
        ("1\n2\n3\n", ["--seed", "-1"], "seed"),
    ],
)
def test_bad_input_gets_one_message(text, options, message, tmp_path, capsys):
    path = tmp_path / "bad.txt"
    if text:
        path.write_text(text)
    assert main(["fit", str(path), "--json", *options]) == 1
    out, err = capsys.readouterr()
    assert not out and message in err and err.count("\n") == 1
