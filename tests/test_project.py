"""The layers, the public names and the lists of versions."""

import ast
import subprocess
import sys
import tomllib
from importlib.util import resolve_name
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import plpedagogy as plp

ROOT = Path(__file__).parents[1]
LAYERS = [
    "_version",
    "writing",
    "samples",
    "laws",
    "fitting",
    "checking",
    "windows",
    "analysis",
    "results",
    "data",
    "plots",
    "report",
    "explore",
    "course",
    "cli",
]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_a_layer_imports_only_those_above_it(layer):
    package = ROOT / "plpedagogy"
    paths = [*package.glob(f"{layer}/**/*.py"), *package.glob(f"{layer}.py")]
    assert paths
    for path in paths:
        home = ".".join(path.relative_to(ROOT).parent.parts)
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ImportFrom) and node.level:
                module = resolve_name("." * node.level + (node.module or ""), home)
                used = f"{module}.{node.names[0].name}".split(".")[1]
                assert LAYERS.index(used) <= LAYERS.index(layer), path


def test_an_analysis_loads_neither_matplotlib_nor_ipywidgets():
    code = (
        "import sys, plpedagogy as plp; plp.analyze(plp.load_dataset('moby-dick'), k_min=8);"
        "sys.exit(bool({'matplotlib', 'ipywidgets'} & sys.modules.keys()))"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_every_public_name_is_in_the_reference():
    reference = read("docs/reference.md")
    for module in (plp, plp.plots, plp.explore):
        for name in module.__all__:
            assert getattr(module, name) and f"{name}" in reference, name


def test_the_pins_are_exactly_the_requirements_and_satisfy_them():
    project = tomllib.loads(read("pyproject.toml"))["project"]
    lists = [project["dependencies"], *project["optional-dependencies"].values()]
    wanted = {r.name: r.specifier for lines in lists for r in map(Requirement, lines)}
    pins = dict(line.split("==") for line in read("constraints.txt").splitlines() if "==" in line)
    assert pins.keys() == wanted.keys()
    for name, version in pins.items():
        assert version in wanted[name] and ">=" in str(wanted[name]), name


def test_make_conda_and_binder_share_the_pins_and_the_python():
    for name in ("Makefile", "environment.yml", "binder/postBuild"):
        assert "-c constraints.txt" in read(name)
    for name in ("environment.yml", "binder/environment.yml"):
        assert "python=3.11" in yaml.safe_load(read(name))["dependencies"]
    first = min(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
    assert f"/notebooks/{first}" in read("binder/jupyter_server_config.py")
