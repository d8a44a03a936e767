import base64
import datetime
import re

import ipywidgets as widgets
import pytest

import plpedagogy as plp
from tests.explore.driver import Driver

DRAWS = plp.PowerLaw(2.3).rvs(3000, rng=1)


def upload(user, name, text):
    content = memoryview(text.encode())
    file = {"name": name, "type": "", "size": len(content), "content": content}
    user.all(widgets.FileUpload)[0].value = [file | {"last_modified": datetime.datetime.now()}]
    return user


def report_of(user):
    return base64.b64decode(re.search('base64,([^"]+)', user.html)[1]).decode()


@pytest.fixture
def user():
    return Driver(plp.explore.workbench())


def test_an_unclear_file_asks_and_the_controls_answer(user):
    upload(
        user,
        "<b>$a$.txt",
        "".join(f"{a} {b}\n" for a, b in zip(DRAWS[::-1] + 9, DRAWS, strict=True)),
    )
    assert "more than one way" in user.text and "estimate" not in user.text
    assert "Load some data first" in user.press("Analyse this window").text
    user.set("column", "2").set("k_min", 1)
    assert user.number("estimate") == round(plp.fit_mle(DRAWS).gamma, 3)
    assert "<b>$a$.txt" in user.text and "<b>$a$" not in user.html
    assert "17,102" in user.set("data", "moby-dick").text


def test_the_report_is_for_the_window_shown():
    user = Driver(plp.explore.workbench(DRAWS))
    assert "found by search" in report_of(user.press("Analyse this window"))
    assert "Download" not in user.set("k_min", 3).text
    assert "k ≥ 3 (as given)" in report_of(user.press("Analyse this window"))


@pytest.mark.parametrize(
    ("text", "message"),
    [("0\n0\n", "values of 1 or more"), ("1\n1\n1\n", "no maximum"), ("", "Could not use")],
)
def test_data_with_no_answer_get_a_sentence(user, text, message):
    assert message in upload(user, "few.txt", text).text
    assert "Verdict" not in user.press("Analyse this window").text
