"""What a new user meets in JupyterLab, in a real Chromium."""

import sys

import nbformat
import pytest
from browser import PATIENCE, chromium, in_view, opened, run_all
from lab import started
from playwright.sync_api import expect

pytestmark = pytest.mark.sweep
HER_MATRIX = r"""
import popedu as pe
explorer = pe.explore(pe.read_matrix(b"stage,young,adult\nyoung,0,0.35\nadult,0.552,0.806"))
explorer
"""
OFF_STEP = """
import popedu as pe
starts = {"third": 1 / 3, "stepped": 0.37, "whole": 12, "log": 7000, "decades": 250}
explorer = pe.explore(
    lambda ax, **values: {"moved": " ".join(name for name in starts if values[name] != starts[name]) or "no"},
    third=pe.Slider(0, 1, start=1 / 3),
    stepped=pe.Slider(0, 1, start=0.37, step=0.25),
    whole=pe.Slider(0, 100, start=12, step=5),
    log=pe.Slider(100, 10_000, start=7000, log=True),
    decades=pe.Slider(1, 10_000, start=250, step=1, log=True),
)
explorer
"""
LONG_NAMES = """
import popedu as pe
stages = ["Small pelagic juveniles", "Large benthic juveniles", "Adults"]
pe.explore(pe.MatrixModel([[0.7, 0, 60], [0.05, 0.66, 0], [0, 0.02, 0.8]], stages=stages))
"""
# The kernel answers in order, so by then it has seen all that the browser sent before.
ASK = """async code => (await window.notebookUnderTest.sessionContext.session.kernel.requestExecute(
    {code: "", silent: true, user_expressions: {it: code}}).done)
    .content.user_expressions.it.data["text/plain"]
"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    with chromium() as browser, started([sys.executable, "-m", "popedu"], folder) as link:
        for name, code in {"hers": HER_MATRIX, "off_step": OFF_STEP, "long": LONG_NAMES}.items():
            notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, folder / "my-course" / f"{name}.ipynb")
        yield browser, link


def shown(page):
    run_all(page)
    return in_view(page, 0, ".noUi-base")


def test_her_model_is_as_she_gave_it(lab):
    exact = (0.806 + (0.806**2 + 4 * 0.35 * 0.552) ** 0.5) / 2
    with opened(*lab, "hers.ipynb") as page:
        cell = shown(page)
        assert float(page.evaluate(ASK, "float(explorer.headline['λ'])")) == pytest.approx(exact, rel=1e-12)
        expect(cell.locator(".widget-html b").first).to_have_text("0.9993")
        assert list(map(float, cell.locator(".widget-readout").all_inner_texts())) == [0.552, 0.35, 0.806]


def test_a_start_between_steps_is_kept_until_it_is_moved_and_after_reset(lab):
    with opened(*lab, "off_step.ipynb") as page:
        cell = shown(page)
        assert page.evaluate(ASK, "explorer.values == starts") == "True"
        expect(cell.get_by_text("whole (starts at 12)")).to_be_visible()
        assert "7,000" in cell.locator(".widget-readout").all_inner_texts()
        for track in cell.locator(".noUi-base").all():
            track.click(position={"x": 2, "y": 1})
        moved = cell.locator(".widget-html b")
        expect(moved).to_have_text("third stepped whole log decades", timeout=PATIENCE)
        cell.get_by_role("button", name="Reset").click()
        expect(moved).to_have_text("no", timeout=PATIENCE)
        page.wait_for_timeout(500)
        assert page.evaluate(ASK, "explorer.values == starts") == "True"


def test_long_stage_names_leave_room_for_the_tracks(lab):
    with opened(*lab, "long.ipynb") as page:
        cell = shown(page)
        for width in (1400, 900):
            page.set_viewport_size({"width": width, "height": 1000})
            page.wait_for_timeout(500)
            tracks = [track.bounding_box()["width"] for track in cell.locator(".noUi-base").all()]
            assert len(tracks) == 6 and min(tracks) >= 120
            labels = cell.locator(".widget-slider .widget-label")
            assert labels.evaluate_all("all => all.every(each => each.scrollWidth <= each.clientWidth)")


def test_none_of_nbgraders_or_jupytexts_controls_show(lab):
    pytest.importorskip("nbgrader")
    with opened(*lab, "exercises/01_malthus.ipynb") as page:
        page.evaluate("window.jupyterapp.restored.then(() => null)")
        plugins = page.evaluate("window.jupyterapp.listPlugins()")
        assert not [name for name in plugins if "nbgrader" in name or "jupytext" in name]
        for words in ("Validate", "Nbgrader"):
            expect(page.get_by_text(words, exact=True)).to_have_count(0)
