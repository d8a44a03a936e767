"""A learner's folder of lessons: fill it, and tell their edits from our revisions."""

import hashlib
import json
from contextlib import suppress
from itertools import count
from pathlib import Path

from ..writing import write_atomically
from .lessons import cell_sources

_RECORD = ".lesson-versions.json"  # the version that each copy started as, by its name


class LessonFolder:
    def __init__(self, path: Path) -> None:
        if path.exists() and not path.is_dir():
            raise NotADirectoryError(f"{path} is a file. Name a folder for the lessons.")
        path.mkdir(parents=True, exist_ok=True)
        self.path = path
        self._started_as: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):  # without it, the cells alone decide
            self._started_as.update(json.loads((path / _RECORD).read_bytes()))

    def add(self, lesson: Path, name: str) -> bool:
        """Copy a lesson here, unless the name is taken."""
        target = self.path / name
        if target.exists() or target.is_symlink():
            return False
        write_atomically(target, lesson.read_bytes(), overwrite=False)
        self._started_as[name] = _version(lesson)
        record = json.dumps(self._started_as, indent=1).encode()
        write_atomically(self.path / _RECORD, record, overwrite=True)
        return True

    def add_beside(self, lesson: Path) -> str:
        """Copy a lesson here under the first free name, and return that."""
        names = (f"{lesson.stem}_new{n if n > 1 else ''}.ipynb" for n in count(1))
        return next(name for name in names if self.add(lesson, name))

    def has_latest(self, lesson: Path) -> bool:
        """Whether a copy here, under any name, is of today's version, however it was edited."""
        version, cells = _version(lesson), cell_sources(lesson)
        for copy in self.path.glob(f"{lesson.stem}*.ipynb"):
            theirs = cell_sources(copy)
            # An edit changes a cell's text but not its id, and cut and paste does the opposite.
            texts = set(theirs.values())
            complete = all(key in theirs or text in texts for key, text in cells.items())
            if complete or self._started_as.get(copy.name) == version:
                return True
        return False


def _version(lesson: Path) -> str:
    """Changes with the prose and the code, but not with the outputs."""
    return hashlib.sha256(json.dumps([*cell_sources(lesson).values()]).encode()).hexdigest()[:12]
