"""One homework from exercises of several sheets."""

import builtins
import re
import shutil
import symtable

import nbformat
import pytest
from marking_helpers import (
    cell,
    needs_nbgrader,
    popedu,
    save,
    table,
    write_example_sheet,
    write_pond_sheet,
    write_roster,
)
from nbformat.v4 import new_code_cell, new_markdown_cell
from own_sheets import QUESTIONS, write_sheet

from popedu.cli import main
from popedu.errors import ModelError
from popedu.marking.assign.joining import join
from popedu.marking.week.master import Master, keep_master, master_files
from popedu.questions.catalogue import chapters, load_questions
from popedu.questions.items import parse_item

pytestmark = needs_nbgrader


def joined(folder, *sheets):
    items = [parse_item(f"{name}:{keys.replace(' ', ',')}") for name, keys in sheets]
    return nbformat.read(join(items, folder, "hw"), 4)


def headings(notebook):
    return re.findall(r"^## (.*?)(?: \(\d+ points?\))?$", "\n".join(c.source for c in notebook.cells), re.M)


def test_stretch_exercises_are_optional_in_their_own_sheet_and_in_a_joined_one(tmp_path):
    def optional(sheet):
        keep_master(tmp_path, sheet.stem, master_files(sheet))
        return [
            each.title.partition(".")[0] for each in Master(tmp_path, sheet.stem).exercises if each.optional
        ]

    assert optional(parse_item("05").notebook) == ["4", "5", "9"]
    assert optional(join([parse_item("05:matrix,hind,lifetime")], tmp_path, "hw")) == ["2"]


def test_a_week_of_exercises_from_four_sheets(tmp_path):
    week, files = tmp_path / "week5", tmp_path / "files"
    items = ["02:ibex", "05:matrix,lifetime", "09:matrix", write_example_sheet(tmp_path)]
    roster = write_roster(tmp_path, {"a": "Ann", "b": "Bo"})
    popedu("assign", week, *items, "--roster", roster)
    assert [path.name for path in (week / "handouts" / "a").iterdir()] == ["week5.ipynb"]
    handout = nbformat.read(week / "handouts" / "b" / "week5.ipynb", 4)
    assert [each.partition(".")[0] for each in headings(handout)] == [*"123456", "How far have you got?"]
    assert "SOLUTION" not in "".join(each.source for each in handout.cells)

    # Two exercises were both called matrix. Bo answers the later one alone.
    key = nbformat.read(week / "keys" / "b" / "week5.ipynb", 4)
    cell(handout, "matrix_2-answer").source = cell(key, "matrix_2-answer").source
    save(handout, files / "b" / "my work.ipynb")
    shutil.copytree(week / "keys" / "a", files / "a")
    popedu("grade", week, files)
    worth = [load_questions(name)[key].points for name, key in [(2, "ibex"), (5, "matrix"), (5, "lifetime")]]
    salmon = load_questions(9)["matrix"].points
    marks = table(week / "marks.csv")
    assert (marks["a"]["points"], marks["b"]["points"]) == (str(sum(worth) + salmon + 2), str(salmon))
    popedu("totals", week, "--out", tmp_path / "term.csv")
    assert re.fullmatch(r"week5 \(of \d+\)", list(table(tmp_path / "term.csv")["a"])[2])

    before = (week / "handouts" / "a" / "week5.ipynb").read_bytes()
    popedu("assign", week, *items, "--roster", write_roster(tmp_path, {"a": "Ann", "b": "Bo", "c": "Cy"}))
    assert (week / "handouts" / "a" / "week5.ipynb").read_bytes() == before
    assert (week / "handouts" / "c" / "week5.ipynb").exists()


def test_a_whole_chapter_stays_a_sheet_of_its_own(tmp_path):
    popedu("assign", tmp_path / "7", "00", "01:otters")
    names = {path.stem for path in (tmp_path / "7" / "upload").iterdir()}
    assert names == {"00_start_here", "homework"}


def test_written_answers_keep_their_keys_in_a_new_order(tmp_path):
    joined(tmp_path, (write_pond_sheet(tmp_path), "advice eggs reason"), ("05", "bank"))
    popedu("assign", tmp_path / "week", tmp_path / "hw.ipynb")
    master = nbformat.read(tmp_path / "week" / "master" / "hw.ipynb", 4)
    starts = {"advice": "Dig a second", "reason": "Eggs.", "bank": "The 42%"}
    assert all(start in cell(master, key).source for key, start in starts.items())


def test_an_exercise_that_speaks_of_another(tmp_path):
    text = "".join(each.source for each in joined(tmp_path, ("00", "cranes assumptions")).cells)
    assert "cranes in exercise 1" in text
    with pytest.raises(ModelError, match="speaks of exercise 2. Add .?cranes"):
        joined(tmp_path, ("00", "assumptions"))


def test_two_sheets_that_share_a_key_and_an_imported_name(tmp_path, monkeypatch):
    sheets = []
    for name, base in [("voles", "log"), ("mice", "log10")]:
        (folder := tmp_path / name).mkdir()
        path = write_sheet(
            folder,
            text="How long?\n\n```\n# a comment\n```",
            setup=f"from math import {base} as log",
            solution='months = log(2) / sheet.given(key="doubling").r',
            questions=QUESTIONS.replace("np.log(2)", f"np.{base}(2)").replace("np.log10(2) / r}", "r}"),
        )
        sheets.append((path.rename(folder / f"{name}.ipynb"), "doubling"))
    cells = joined(tmp_path, *sheets).cells
    assert sum("\n# a comment\n" in each.source for each in cells) == 2
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(each.source for each in cells if each.cell_type == "code"), names)  # with its hidden tests
    assert names["months"] == pytest.approx(0.30103 / names["sheet"].given("doubling_2").r)


def test_code_that_asks_for_the_numbers_of_an_exercise_that_is_left_out(tmp_path):
    second = [
        new_markdown_cell("## 2. Again (2 points)"),
        new_code_cell("### BEGIN SOLUTION\nmonths = 1\n### END SOLUTION"),
        new_code_cell('sheet.check("again", months)'),
    ]
    questions = f"{QUESTIONS}\n@question(points=2)\ndef again():\n    return Number(1)\n"
    path = write_sheet(tmp_path, setup='sheet.given("doubling")', more=second, questions=questions)
    with pytest.raises(ModelError, match="'again' brings speaks of .?doubling"):
        joined(tmp_path, (path, "again"))


@pytest.mark.parametrize("chapter", chapters())
def test_no_hint_names_an_exercise_by_a_number_that_a_homework_changes(chapter):
    hints = [hint for each in load_questions(chapter).values() for hint in each.hints]
    assert [hint for hint in hints if re.search(r"\b[Ee]xercises? \d", hint)] == []


@pytest.mark.parametrize(
    ("items", "complaint"),
    [
        (["05:lifetme"], "'lifetime'"),
        (["05:matrix", "5:lifetime,matrix"], "named twice"),
        (["55:matrix"], "chapter"),
    ],
)
def test_bad_items(items, complaint, tmp_path, capsys):
    assert main(["assign", str(tmp_path / "week"), *items]) == 1
    assert complaint in capsys.readouterr().err
    assert not list(tmp_path.rglob("*.ipynb"))


def global_names(scope):
    symbols = [each for each in scope.get_symbols() if each.is_global() or scope.get_type() == "module"]
    yield from ((each.get_name(), each.is_assigned() or each.is_imported()) for each in symbols)
    for child in scope.get_children():
        yield from global_names(child)


@pytest.mark.sweep
@pytest.mark.parametrize("chapter", chapters())
def test_each_exercise_brings_all_the_names_that_it_uses(chapter, tmp_path):
    for key in load_questions(chapter):
        try:
            notebook = joined(tmp_path, (chapter, key))
        except ModelError as error:
            assert "speaks of" in str(error)
            continue
        code = "\n".join(each.source for each in notebook.cells if each.cell_type == "code")
        names = list(global_names(symtable.symtable(code, key, "exec")))
        known = {name for name, bound in names if bound} | {*dir(builtins), "display"}
        assert {name for name, _ in names} <= known, key
