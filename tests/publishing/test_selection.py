"""Our chapters, sheets and glossary, as a lecturer selects them."""

import re
import subprocess
import sys
from dataclasses import replace

import nbformat
import pytest
from published import broken_notebook_links
from saved_notebooks import read

import popedu as pe
from popedu.publishing.course_file import Course, whole_course
from popedu.publishing.edition import GLOSSARY, edition_of
from popedu.publishing.selection import exercise_keys
from popedu.publishing.site import contents

ORDER = ("00_start_here", "05_leslie", "01_malthus", "03_schaefer", "07_perron_frobenius")


@pytest.fixture(scope="module")
def hers():
    return edition_of(Course(ORDER, frozenset({"07_perron_frobenius"})))


@pytest.fixture(scope="module")
def lessons_only():
    return edition_of(replace(whole_course(), going_deeper=frozenset()))


def words(edition, place):
    return " ".join(edition.prose(place).split())


def test_the_map_and_the_neighbours_follow_her_order(hers):
    assert re.findall(r"^\| \[(\d\d)", hers.prose("course/00_start_here.ipynb"), re.M) == [
        n[:2] for n in ORDER
    ]
    found = [
        re.findall(r"^(?:Previous|Next): \[(\d\d)", hers.prose(f"course/{n}.ipynb"), re.M) for n in ORDER
    ]
    assert found == [["05"], ["00", "01"], ["05", "03"], ["01", "07"], ["03"]]


def test_no_link_or_sentence_leads_to_a_chapter_that_is_not_there(hers, tmp_path):
    hers.write(tmp_path)
    assert list(broken_notebook_links(tmp_path)) == []
    assert "Chapter 06 of the full edition builds a matrix" in words(hers, "course/05_leslie.ipynb")
    assert not any("next chapter" in words(hers, f"course/{name}.ipynb") for name in ORDER[1:])


def test_she_is_told_what_a_chapter_lacks(hers):
    assert hers.warnings == [
        "05 · Leslie needs 01 · Malthus, which you put later.",
        "03 · Schaefer needs 02 · Verhulst, which you left out.",
        "07 · Perron–Frobenius needs 06 · Lefkovitch, which you left out.",
    ]


def test_going_deeper_stays_only_where_she_says(hers):
    for name in ORDER:
        assert ("## Going deeper" in hers.prose(f"course/{name}.ipynb")) == name.startswith("07")
        assert ("**Stretch" in hers.prose(f"exercises/{name}.ipynb")) == name.startswith("07")


def test_her_manual_has_each_page_that_it_points_students_to(hers, tmp_path):
    for folder in ("docs", "exercises", "pages"):
        (tmp_path / folder).mkdir()
    contents.write_for_students(tmp_path, hers, None, runs_in_browser=True)
    pages = {path.stem for path in tmp_path.glob("docs/*.md")}
    originals = "".join((contents.DOCS / f"{name}.md").read_text(encoding="utf-8") for name in pages)
    lacking = set(re.findall(r"\]\(([\w-]+)\.md", originals)) - pages
    assert lacking <= {*contents.FOR_INSTRUCTORS, "installing"}  # her download has its own steps
    assert "docs/limits" in (tmp_path / "index.md").read_text(encoding="utf-8")


def test_the_glossary_keeps_only_her_terms(hers):
    rows = dict(re.findall(r"^\| (.*?) \| .* \| (.*) \|$", hers.pages[GLOSSARY], re.M))
    assert {"array", "transient dynamics", "R₀"} <= set(rows)
    assert not {"attack rate", "survivorship curve, types I to III"} & set(rows)
    assert rows["vital rate"] == "[05](../course/05_leslie.ipynb)"


def test_a_cut_sheet_says_so_and_counts_only_its_own_exercises(hers):
    sheet = hers.notebooks["exercises/05_leslie.ipynb"]
    assert "Exercises 4, 5 and 9 are left out" in sheet.cells[0].source
    gone = {"needed", "yearly_factor", "hind"}
    assert set(exercise_keys(sheet)) == set(pe.Sheet("05").questions) - gone
    exec(sheet.cells[1].source, names := {})
    assert list(names["sheet"].progress().index) == [*exercise_keys(sheet), "total checked"]


def test_nothing_promises_a_section_that_is_gone(lessons_only):
    texts = [cell.source for notebook in lessons_only.notebooks.values() for cell in notebook.cells]
    promise = re.compile(r".*(?:[Gg]oing\s+deeper|\*\*[Ss]tretch|stretch\s+exercise|--with-solutions).*")
    assert promise.findall("\n".join([*texts, lessons_only.pages[GLOSSARY]])) == []
    assert "This works for a small change, as the full edition" in words(
        lessons_only, "course/08_sensitivity.ipynb"
    )


def test_every_warm_up_and_core_exercise_stays(lessons_only):
    for place in (each for each in lessons_only.notebooks if each.startswith("exercises/")):
        saved = "\n".join(cell.source for cell in read("exercises", place[10:-6]).cells)
        kinds = re.compile(r"^\*\*(?:Warm-up|Core)\b", re.M)
        assert kinds.findall(lessons_only.prose(place)) == kinds.findall(saved)


def test_what_is_left_of_a_solution_uses_no_name_from_an_exercise_that_is_gone(lessons_only, tmp_path):
    pytest.importorskip("ruff")
    for name in lessons_only.selection.names:
        nbformat.write(
            lessons_only.selection.sheet(name, read("solutions", name)), tmp_path / f"{name}.ipynb"
        )
    command = [
        sys.executable,
        "-m",
        "ruff",
        "check",
        "--isolated",
        "--no-cache",
        "--select",
        "F821",
        tmp_path,
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
