"""The exercises of the course. Module `lessonNN` holds `EXERCISES`, a dict from id to exercise."""

import pkgutil
from importlib import import_module

from ..kinds import Exercise


def _modules() -> dict[str, str]:
    """Map each lesson's number, as ids spell it, to its module."""
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    return {str(int(name[6:])): name for name in names if name.startswith("lesson")}


def _load(module: str) -> dict[str, Exercise]:
    return import_module(f".{module}", __name__).EXERCISES


def all_exercises() -> dict[str, Exercise]:
    """Every exercise by its id, in the order of the course."""
    return {id: item for module in _modules().values() for id, item in _load(module).items()}


def find_exercise(id: str) -> Exercise:
    """The exercise with this id. Only its own lesson's module is imported."""
    module = _modules().get(id.partition(".")[0])
    nearby = _load(module) if module else all_exercises()
    if id not in nearby:
        known = ", ".join(f'"{other}"' for other in nearby)
        raise ValueError(
            f"There is no exercise {id[:40]!r}. The first argument of check is the number in the "
            f"exercise's heading, such as one of {known}."
        )
    return nearby[id]
