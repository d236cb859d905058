"""Imports run one way, from the command line down to the mathematics."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import popedu

PACKAGE = Path(popedu.__file__).parent
BASE = {"errors", "formulas", "markup", "moved", "quantities", "saving", "typesetting"}
MATHEMATICS = {"matrix", "stochastic", "continuous", "cases", "data"}
MAY_IMPORT = {
    **dict.fromkeys(BASE, BASE),
    "data": BASE,
    "matrix": BASE,
    "continuous": BASE,
    "stochastic": BASE | {"matrix"},
    "cases": BASE | MATHEMATICS,
    "files": BASE | MATHEMATICS,
    "views": BASE | MATHEMATICS,
    "explorers": BASE | MATHEMATICS | {"views", "files"},
    "teaching": BASE | MATHEMATICS,
    "questions": BASE | MATHEMATICS | {"teaching"},
    "marking": BASE | MATHEMATICS | {"teaching", "questions", "files"},
    "publishing": BASE | {"teaching", "questions", "explorers", "views"},
    "commands": BASE | MATHEMATICS | {"teaching", "questions", "files", "marking", "publishing", "views"},
    "cli": BASE | {"commands"},
}


def imports(part):
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_every_part_of_the_package_has_its_place():
    parts = {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")}
    assert parts - {"__init__", "__main__"} <= set(MAY_IMPORT)


@pytest.mark.parametrize("part", sorted(MAY_IMPORT))
def test_a_part_imports_only_from_those_below_it(part):
    ours = {name[1] for name in imports(part) if name[0] == "popedu" and len(name) > 1}
    assert ours - {part} <= MAY_IMPORT[part]


@pytest.mark.parametrize("part", sorted(BASE | MATHEMATICS))
def test_the_mathematics_draws_nothing(part):
    assert not {name[0] for name in imports(part)} & {"matplotlib", "ipywidgets", "pygraphviz"}


def test_the_library_starts_without_what_few_notebooks_need():
    """In a browser each of these costs seconds, so functions import them when they are called."""
    code = "import sys, popedu; popedu.Sheet('05'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "popedu.questions.ch05_leslie" in loaded
    assert not set(loaded.split()) & {"scipy", "matplotlib", "ipywidgets", "pygraphviz", "openpyxl"}


def test_sliders_and_plots_start_without_scipy():
    code = "import sys, popedu as pe; pe.explore, pe.plot_life_cycle, pe.summary; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "popedu.views.diagram" in loaded
    assert "scipy" not in loaded.split()
