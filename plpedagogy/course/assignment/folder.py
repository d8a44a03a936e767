"""The files of the nbgrader course."""

import secrets
from collections.abc import Iterable
from pathlib import Path

from ...data.decoding import Decoder
from .marks import KEY, write_key
from .pool import ARCHIVE, SPARE, own_label, pack
from .problems import draw

SECRET = "secret.txt"
N_SPARE = 300
_SOURCE = "source/capstone"
_CONFIG = '''"""Settings for nbgrader. Run its commands in this folder."""

c = get_config()
c.CourseDirectory.course_id = "power-laws"
c.Execute.timeout = 300  # seconds for one cell: a bootstrap on a busy machine
c.OverwriteCells.add_missing_cells = True  # a test that a student deletes still runs
'''


def course_files(folder: Path, students: Iterable[str] = ()) -> dict[str, bytes]:
    """Contents by path. A secret that is already in `folder` is used, and left as it is."""
    files = {}
    if (folder / SECRET).is_file():
        secret = (folder / SECRET).read_text(encoding="utf-8-sig").strip()
        if len(secret) < 16:
            raise ValueError(
                f"The secret in {folder / SECRET} is short enough to guess. Give it 16 characters "
                "or more, or delete the file to get a random one."
            )
    else:
        secret = secrets.token_hex(16)
        files[SECRET] = f"{secret}\n".encode()
    labels = [*(f"{SPARE}{i:03}" for i in range(N_SPARE)), *sorted(set(map(own_label, students)))]
    drawn = {label: draw(secret, label) for label in labels}
    here = Path(__file__).parent
    return files | {
        "nbgrader_config.py": _CONFIG.encode(),
        "rubric.md": (here / "rubric.md").read_bytes(),
        KEY: write_key({label: truth for label, (_, truth) in drawn.items()}),
        f"{_SOURCE}/capstone.ipynb": (here / "capstone.ipynb").read_bytes(),
        f"{_SOURCE}/{ARCHIVE}": pack({label: samples for label, (samples, _) in drawn.items()}),
    }


def read_class_list(path: Path) -> list[str]:
    """The ids in a file that has one on each line."""
    with path.open("rb") as file:
        lines = [line.strip(' \t\xa0\ufeff"') for line in "".join(Decoder(file, None)).split("\n")]
    for number, line in enumerate(lines, start=1):
        if any(sign in line for sign in ",;\t/"):
            raise ValueError(f"Line {number} of {path} is {line!r}. Give just one id on each line.")
    if not any(lines):
        raise ValueError(f"{path} is empty. Give one student's id on each line.")
    return [line for line in lines if line]
