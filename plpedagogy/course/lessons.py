"""Find the lessons, in a checkout, in an installed wheel or in somebody's own copy."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def lesson_paths(folder: str | os.PathLike[str] | None = None) -> list[Path]:
    """The notebooks named ``NN_*.ipynb`` in `folder`, in order; by default the course's own."""
    source = _own_folder() if folder is None else Path(folder).expanduser()
    if not source.is_dir():
        raise FileNotFoundError(
            f"There is no folder {source}. Name the folder that holds the lessons, or make one "
            "with `plpedagogy lab DIR --no-launch`."
        )
    paths = sorted(path for path in source.glob("[0-9][0-9]_*.ipynb") if path.is_file())
    if not paths:
        raise FileNotFoundError(
            f"There are no lessons in {source}. A lesson is a notebook whose name starts with two "
            "digits and an underscore, such as 00_start_here.ipynb."
        )
    return paths


def explorer_title(name: str) -> str:
    """What the classroom's menu calls an explorer, and so what a slide must call it."""
    return name.replace("_", " ").capitalize()


def _own_folder() -> Path:
    # The wheel carries notebooks/ inside the package; a checkout has it beside the package.
    bundled = _PACKAGE / "notebooks"
    return bundled if bundled.is_dir() else _PACKAGE.parent / "notebooks"
