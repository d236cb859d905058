"""A student with nothing but a link: the site is served from a subfolder, and worked in Chromium."""

import json
import re
import shutil
import subprocess
import sys
from types import SimpleNamespace

import nbformat
import openpyxl
import pytest
from browser import chromium
from lite_site import (
    PANEL,
    PATIENCE,
    add_cell,
    cells,
    download,
    index_of,
    open_own,
    printed,
    pyodide_folder,
    ready,
    run,
    saved,
    select,
    served,
    type_in,
)
from marking_helpers import needs_nbgrader, popedu, table, write_pond_sheet, write_roster
from playwright.sync_api import expect
from saved_notebooks import read

from popedu import Sheet
from popedu.publishing.site.lite import python
from popedu.publishing.site.lite.building import add_to_site, address

pytestmark = pytest.mark.sweep
NAME = "02_verhulst"
SHEET, CHAPTER = f"exercises/{NAME}.ipynb", f"course/{NAME}.ipynb"
SOON = {"timeout": PATIENCE}


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """One server and one browser profile, so that only the first test pays for a first visit."""
    root, options = tmp_path_factory.mktemp("host"), ["--pyodide", pyodide_folder()]
    options += ["--chapters", NAME, "--frames", "8", "--cache", tmp_path_factory.mktemp("cache")]
    command = [sys.executable, "-m", "popedu.publishing.site", root / "ecology", *options]
    built = subprocess.run(command, capture_output=True, text=True, cwd=root)
    assert built.returncode == 0 and "left out" not in built.stdout, built.stdout + built.stderr
    with served(root) as server, chromium() as browser:
        profile, asked = browser.new_context(viewport={"width": 1200, "height": 900}), []
        profile.set_default_timeout(PATIENCE)
        profile.on("request", lambda request: asked.append(request.url))
        yield SimpleNamespace(root=root, server=server, profile=profile, asked=asked)


@pytest.fixture
def visit(host):
    """Opens a page of the host in a new tab. Afterwards, no other host may have been asked for anything."""

    def new_tab(path):
        page = host.profile.new_page()
        page.goto(f"{host.server.address}/{path}")
        return page

    yield new_tab
    for page in host.profile.pages:
        page.close()
    assert host.asked
    assert not [url for url in host.asked if not url.removeprefix("blob:").startswith(host.server.address)]


def follow_link(visit, path):
    page = visit(f"ecology/{path.replace('.ipynb', '.html')}")
    page.get_by_role("link", name="Run in your browser").first.click()
    return ready(page, path)


def run_to(page, index):
    select(page, index)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-above')")
    return run(page, index)


@needs_nbgrader
def test_a_sheet_is_answered_reloaded_downloaded_and_marked(visit, tmp_path):
    page = follow_link(visit, SHEET)
    expect(page.locator("#popedu-bar")).to_contain_text("saved in this browser only")
    worked = {cell.id: cell.source for cell in read("solutions", NAME).cells}
    index = index_of(page, "ibex = ...")
    type_in(page, index, worked[cells(page)[index]["id"]].replace("###", "# my working:"))
    assert "Correct" in run_to(page, index + 1)
    saved(page, "Correct.")  # she never chose Save

    page.reload()
    assert "my working" in cells(ready(page, SHEET))[index]["source"]
    handed_in = download(page, tmp_path / "in" / "ada")
    nbformat.validate(nbformat.read(handed_in, 4))
    popedu("assign", tmp_path / "week", "02")
    popedu("grade", tmp_path / "week", tmp_path / "in")
    (marks,) = table(tmp_path / "week" / "marks.csv").values()
    assert float(marks["points"]) == Sheet(NAME).questions["ibex"].points > 0


def test_a_later_start_links_the_libraries_that_the_browser_kept(visit, host):
    listed = json.loads((host.root / "ecology/lite/python/python.json").read_text("utf-8"))
    numpy = next(each for each in listed["packages"] if each["name"] == "numpy")
    first = follow_link(visit, SHEET)
    assert run(first, 1) == ""
    kept = first.evaluate(
        f"""async key => {{
            for (let n = 0; n < {PATIENCE // 200}; n++) {{
                const found = await caches.match(new URL(`../python/kept/${{key}}`, location));
                if (found) return new TextDecoder("latin1").decode(await found.arrayBuffer());
                await new Promise(resolve => setTimeout(resolve, 200));
            }}
        }}""",
        f"{numpy['sha256']}-libraries",
    )
    assert re.search(r"numpy/linalg/_umath_linalg[\w.-]*\.so\0asm", kept)  # inflated
    assert "_multiarray_tests" not in kept  # never used

    later = follow_link(visit, CHAPTER)
    code = """import numpy as np, pandas as pd, sys
day = pd.Timestamp("2020-07-01", tz="dateutil/UTC")
print(np.linalg.solve([[2]], [6]), day.isoformat(), "dateutil.zoneinfo" in sys.modules)"""
    assert run(later, add_cell(later, code)) == "[3.] 2020-07-01T00:00:00+00:00 False\n"


def test_a_chapter_has_a_live_slider_beside_its_sheet(visit, host):
    sheet = follow_link(visit, SHEET)
    assert run(sheet, 1) == ""
    host.server.sent.clear()
    chapter = follow_link(visit, CHAPTER)
    assert run(chapter, index_of(chapter, "pe.use_style()")) == ""
    assert not [path for path, _ in host.server.sent if "/packages/numpy" in path]  # the browser kept it

    explorer = (
        'pe.explore(pe.ODEModel({"N": "r*N*(1-N/9)"}, {"r": 0.5}), r=(0, 1, 0.1), initial={"N": 1}, until=9)'
    )
    index = add_cell(chapter, explorer)
    assert "<explorer" in run(chapter, index)
    shown = chapter.locator(".jp-Cell", has_text=explorer)
    picture = shown.locator("img.widget-image")
    expect(picture).to_have_attribute("src", re.compile("blob:"), **SOON)
    before = picture.screenshot()
    address_before = picture.get_attribute("src")
    shown.locator(".noUi-handle").first.press("PageUp")
    expect(picture).not_to_have_attribute("src", address_before, **SOON)
    assert picture.screenshot() != before
    assert run(sheet, add_cell(sheet, "print(sheet.chapter)")) == f"{NAME}\n"  # each has its own Python


@needs_nbgrader
def test_a_handout_and_the_class_notebook_give_her_own_numbers(visit, tmp_path):
    week, roster = tmp_path / "week", write_roster(tmp_path, {"s1": "Ada Lovelace", "s2": "Bo Li"})
    popedu("assign", week, write_pond_sheet(tmp_path), "--roster", roster, "--colab", "https://example.org/a")
    page = visit("ecology/lite/tree/index.html")
    for student, source, path in [
        ("s1", week / "handouts/s1/ponds.ipynb", "my-work/ponds.ipynb"),
        ("s2", week / "upload/ponds.ipynb", "my-work/ponds-2.ipynb"),  # the first is not replaced
    ]:
        open_own(page, source)
        ready(page, path)
        if student == "s2":
            index = index_of(page, "student_id")
            type_in(
                page, index, cells(page)[index]["source"].replace('\nstudent_id = ""', '\nstudent_id = "s2"')
            )
        # She copies her number off the screen, so she is right only if the marker draws the same.
        run_to(page, index_of(page, 'given("eggs")'))
        count = run(page, add_cell(page, "print(frogs.count)"))
        type_in(page, index := index_of(page, "eggs = ..."), f"eggs = 30 * {count}")
        assert "Correct" in run(page, index) + run(page, index + 1)
        download(page, tmp_path / "in" / student)
    popedu("grade", week, tmp_path / "in")
    marks = table(week / "marks.csv")
    assert {student: float(row["points"]) for student, row in marks.items()} == {"s1": 2, "s2": 2}


def test_her_own_table_is_read_and_drawn_and_an_endless_loop_is_stopped(visit, tmp_path):
    page = ready(
        visit(f"ecology/{address('exercises', '15_your_own_species')}"), "exercises/15_your_own_species.ipynb"
    )
    rows = [["", "young", "adult"], ["young", 0, 8], ["adult", 0.5, 0]]  # λ² = 8 × 0.5
    (tmp_path / "voles.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "voles.xlsx")
    assert run(page, 1) == ""
    for name in ("voles.csv", "voles.xlsx"):
        open_own(page, tmp_path / name)
        expect(page.locator("#popedu-bar .news")).to_contain_text(f'"{name}"', **SOON)
        code = f'voles = pe.read_matrix("{name}"); print(round(pe.growth_rate(voles), 9))'
        assert run(page, add_cell(page, code)) == "2.0\n"
    assert run(page, add_cell(page, "pe.plot_life_cycle(voles);")) == "<life-cycle diagram>"

    select(page, index := add_cell(page, 'print("started")\nwhile True:\n    pass'))
    page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
    page.wait_for_function(f"{PANEL}.context.model.cells.get({index}).outputs.length")
    page.locator("[data-command='notebook:interrupt-kernel']").first.click()
    page.wait_for_function(f"{PANEL}.context.model.cells.get({index}).outputs.length > 1")
    assert "KeyboardInterrupt" in printed(page, index)
    assert run(page, add_cell(page, "print(len(voles.stages))")) == "2\n"  # and her variables are still there


def test_a_new_edition_is_offered_and_two_courses_share_nothing(visit, host, tmp_path):
    path, notebook = "exercises/01_malthus.ipynb", read("exercises", "01_malthus")
    link = address("exercises", "01_malthus")
    shutil.copytree(host.root / "ecology" / "lite", host.root / "botany" / "lite")
    page = ready(visit(f"botany/{link}"), path)
    index = index_of(page, "rabbits = ...")
    type_in(page, index, "rabbits = 'my own answer'")
    saved(page, "my own answer")
    other = ready(visit(f"ecology/{link}"), path)
    assert "my own answer" not in json.dumps(cells(other))
    other.close()
    expect(page.locator("#popedu-bar .edition")).to_be_hidden()

    notebook.cells[0].source += "\n\nA sentence of the second edition."
    (tmp_path / "exercises").mkdir()
    nbformat.write(notebook, tmp_path / path)
    assert add_to_site(host.root / "botany", tmp_path, pyodide=pyodide_folder())
    page.reload()
    assert "my own answer" in cells(ready(page, path))[index]["source"]
    with page.expect_navigation():
        page.get_by_role("button", name="Take the new edition").click()
    text = json.dumps(cells(ready(page, path)))
    assert "second edition" in text and "my own answer" not in text
    with host.profile.expect_page() as opened:
        page.locator("#popedu-bar .news a").click()
    expect(page.locator("#popedu-bar .edition")).to_be_hidden()
    assert (
        "my own answer" in cells(ready(opened.value, "exercises/01_malthus-my-copy.ipynb"))[index]["source"]
    )


def test_the_default_build_takes_pyodides_wheels_from_another_host(host, tmp_path, monkeypatch, capsys):
    (tmp_path / "course").mkdir()
    # A reducible life cycle, since that needs scipy.
    code = "import popedu as pe\npe.use_style()\nprint(round(pe.growth_rate([[2, 0], [1, 0.5]]), 9))"
    nbformat.write(
        nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_code_cell(code)], metadata=read("course", NAME).metadata
        ),
        tmp_path / CHAPTER,
    )
    with served(pyodide_folder()) as release, host.profile.browser.new_page() as page:
        monkeypatch.setattr(python, "RELEASE", f"{release.address}/")  # a stand-in for the release's own host
        assert add_to_site(host.root / "linked", tmp_path)
        assert "no bytecode" not in capsys.readouterr().out
        page.set_default_timeout(PATIENCE)
        page.goto(f"{host.server.address}/linked/{address('course', NAME)}")
        assert run(ready(page, CHAPTER), 0) == "2.0\n"
    assert {"/numpy", "/scipy", "/matplotlib"} <= {path.partition("-")[0] for path, _ in release.sent}
