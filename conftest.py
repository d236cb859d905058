"""Set-up shared by the tests and the doctests."""

import gc
import os
from importlib.util import find_spec
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from hypothesis import settings

import popedu as pe

collect_ignore = [
    "course/source",  # nbval runs the notebooks that are made from these
    "popedu/publishing/site/lite/static",  # runs only in a browser
]
if not find_spec("sphinx"):  # its extensions need the extra `docs`
    extensions = Path(__file__).parent.glob("popedu/publishing/site/*.py")
    collect_ignore += [str(path) for path in extensions if "\nfrom sphinx" in path.read_text("utf-8")]
matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _doctest_names(doctest_namespace):
    doctest_namespace.update(pe=pe, np=np)


def pytest_addoption(parser):
    parser.addoption("--sweeps", action="store_true", help="also sweep every chapter, and hundreds of seeds")


def pytest_collection_modifyitems(config, items):
    if not (config.getoption("--sweeps") or os.environ.get("CI")):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("sweep")])
        items[:] = [item for item in items if not item.get_closest_marker("sweep")]


def pytest_runtest_teardown(item, nextitem):
    # Sockets that earlier tests left open warn when collected, which would fail a test that forbids warnings.
    strict_now, strict_next = (
        each and each.get_closest_marker("filterwarnings") for each in (item, nextitem)
    )
    if strict_next and not strict_now:
        gc.collect()
