import contextlib
import io
import re

import nbformat
import numpy as np
import pytest
from scipy import stats

import plpedagogy as plp
from plpedagogy.course.exercises import all_exercises
from plpedagogy.course.lessons import lesson_paths

EXERCISES = all_exercises()
CELLS = {
    (cell.metadata.exercise, cell.metadata.tags[0]): cell.source
    for path in lesson_paths()
    for cell in nbformat.read(path, 4).cells
    if "exercise" in cell.metadata
}
# Learners' copies of the lessons hold these, so none may be dropped or reused.
RELEASED = {0: 2, 1: 4, 2: 4, 3: 4, 4: 4, 5: 3, 6: 4, 7: 3, 8: 3}


def run(code):
    """The feedback that a cell ends in, given only what its lesson imports."""
    *body, last = code.strip().splitlines()
    names = {"np": np, "plp": plp, "stats": stats}
    exec("\n".join(body), names)
    return eval(last, names)


def test_released_ids_remain_and_all_are_in_the_lessons():
    released = {f"{lesson}.{i + 1}" for lesson, count in RELEASED.items() for i in range(count)}
    assert released <= EXERCISES.keys()
    parts = ("exercise", "answer", "hint", "solution")
    assert list(CELLS) == [(id, part) for id in EXERCISES for part in parts]


@pytest.mark.parametrize("id", EXERCISES)
def test_the_stub_prompts_and_the_worked_solution_passes(id):
    solution = re.search(r"```python\n(.*?)```", CELLS[id, "solution"], re.DOTALL)[1]
    assert f'check("{id}"' in solution and f'check("{id}"' in CELLS[id, "answer"]
    assert run(CELLS[id, "answer"]).status == "unsolved"
    assert run(solution).status == "correct"


@pytest.mark.parametrize("id", EXERCISES)
def test_each_mistake_gets_its_own_message(id):
    mistakes = EXERCISES[id].mistakes
    assert len(mistakes) >= 2
    for mistake, message in mistakes.items():
        feedback = plp.check(id, mistake)
        assert not feedback and feedback.message == message


@pytest.mark.parametrize("id", EXERCISES)
def test_nonsense_is_never_correct_and_never_raises(id):
    for answer in (
        "z",
        [],
        {},
        float("nan"),
        10**400,
        object(),
        lambda *_: 1 / 0,
        lambda: 1,
        print,
    ):
        with contextlib.redirect_stdout(io.StringIO()):
            assert not plp.check(id, answer)


def test_feedback_names_the_call_but_not_the_answer():
    def ccdf(sample, k):
        return 0.123

    message = plp.check("0.2", ccdf).message
    assert "ccdf([1, 1, 1," in message and "0.123" in message
    assert "<script" not in plp.check("0.1", "<script>")._repr_html_()


def test_an_unknown_id_lists_its_neighbours():
    with pytest.raises(ValueError, match=r'"2\.1"'):
        plp.check("2.9", 1)


def test_two_correct_digits_are_enough_for_an_answer_and_for_a_slip():
    assert plp.check("5.1", 0.017) and plp.check("1.2", 220)
    assert not plp.check("5.1", 0.016) and not plp.check("5.1", 0.02)
    assert "N′" in plp.check("5.1", 0.0067).message
