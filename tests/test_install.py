"""The package as a user gets it: installed outside the checkout, with no network."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from plpedagogy.course import saving
from plpedagogy.course.lessons import lesson_paths

ROOT = Path(__file__).parents[1]
PIP = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def built_wheel(folder):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*-py3-none-any.whl"))


def git_url(folder):
    """A repository of the working tree, so that uncommitted changes are tested too."""
    for name in ("plpedagogy", "notebooks"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("pyproject.toml", "README.md", "LICENSE.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        run(*git, *step)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("source", [built_wheel, git_url])
def test_an_installed_copy_gives_lessons_that_run_and_exports(source, tmp_path):
    site, home = tmp_path / "site", tmp_path / "home"
    home.mkdir()
    run(*PIP, "--target", site, source(tmp_path / "source"))

    def python(*arguments):
        return run(sys.executable, *arguments, cwd=home, env=os.environ | {"PYTHONPATH": str(site)})

    assert str(site) in python("-c", "import plpedagogy; print(plpedagogy.__file__)")
    assert (site / "plpedagogy" / "course" / "classroom.ipynb").is_file()
    settings = site / "etc/jupyter/jupyter_server_config.d/plpedagogy.json"
    assert json.loads(settings.read_text())["ServerApp"]["jpserver_extensions"][saving.__name__]
    python("-m", "plpedagogy", "lab", "lessons", "--no-launch")
    assert len(list(home.glob("lessons/*.ipynb"))) == len(lesson_paths())
    notebook = "lessons/00_start_here.ipynb"
    if source is built_wheel:
        for kind, last in (("slides", "."), ("site", "."), ("worksheets", "answer-key")):
            python("-m", "plpedagogy", "export", kind, kind, "--stills")
            assert list(home.glob(f"{kind}/{last}/08_*"))
        notebook = "worksheets/students/00_start_here.ipynb"
    python("-m", "plpedagogy.course.store", notebook)
    assert "Your turn" in (home / notebook).read_text(encoding="utf-8")
