"""Every exercise of every sheet. That the worked solutions pass is checked when nbval runs them."""

import contextlib
import io
import re

import numpy as np
import pandas as pd
import pytest
from saved_notebooks import CHAPTERS, read

from popedu.questions.catalogue import chapters, load_questions
from popedu.teaching.answers import MORE_DIGITS, Array, Choice, Function, Written, warn_if_tiny
from popedu.teaching.question import judge
from popedu.teaching.sheet_format import stamp, student_copy

SEEDS = [10, pytest.param(200, marks=pytest.mark.sweep)]
QUESTIONS = {
    f"{chapter}-{key}": each for chapter in chapters() for key, each in load_questions(chapter).items()
}
CHECKED = [name for name, each in QUESTIONS.items() if not isinstance(each.answer(), Written)]
PERSONAL = [name for name in CHECKED if QUESTIONS[name].personal]
TABLES = [name for name in CHECKED if getattr(QUESTIONS[name].answer(), "labels", ())]
NUMERIC = [name for name in CHECKED if isinstance(QUESTIONS[name].answer(), Array)]
FUNCTIONS = [name for name in CHECKED if isinstance(QUESTIONS[name].answer(), Function)]
LEVEL = re.compile(r"\*\*(Warm-up|Core|Stretch)(, pencil)?\.\*\*")


def exercises_of(chapter):
    """The number of each exercise, and the text under its heading."""
    prose = "\n\n".join(
        cell.source for cell in read("exercises", chapter).cells if cell.cell_type == "markdown"
    )
    return re.findall(r"^## (\w+)\. .*\(\d+ points?\).*\s+(.*)", prose, re.M)


def test_every_chapter_has_questions():
    assert chapters() == CHAPTERS


@pytest.mark.parametrize("name", CHECKED)
def test_right_passes_blank_does_not_and_each_mistake_is_named(name):
    expected = QUESTIONS[name].answer()
    assert judge(expected, expected.value).correct
    assert judge(expected, ...).status == "blank"
    assert expected.mistakes
    for message, mistake in expected.mistakes.items():
        verdict = judge(expected, mistake)
        assert (verdict.status, verdict.message) == ("wrong", message)


@pytest.mark.parametrize("seeds", [5, pytest.param(100, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("name", NUMERIC)
def test_three_figures_pass_unless_a_mistake_would_pass_too(name, seeds):
    three_figures = np.vectorize(lambda value: float(f"{value:.3g}"))
    for seed in range(seeds if name in PERSONAL else 1):
        expected = QUESTIONS[name].answer(seed)
        rounded = three_figures(expected.read(expected.value))
        mistakes = [expected.read(each) for each in expected.mistakes.values()]
        alike = any(
            np.array_equal(three_figures(each), rounded) or expected.same(rounded, each) for each in mistakes
        )
        verdict = judge(expected, rounded)
        assert verdict.correct or (alike and verdict.message == MORE_DIGITS), seed
        if not expected.same(rounded, expected.read(expected.value)):
            assert verdict.correct != alike, seed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_function_is_shown_an_input(name):
    expected = QUESTIONS[name].answer()
    shown = repr(judge(expected, lambda *given: -12345))
    assert re.search(r"It fails for .+, where it returns -12345\.$", shown) and " at 0x" not in shown


@pytest.mark.parametrize("name", TABLES)
def test_a_labelled_table_passes_in_another_order(name):
    expected = QUESTIONS[name].answer()
    value, names = expected.read(expected.value), list(expected.labels)
    table = pd.Series(value, names) if value.ndim == 1 else pd.DataFrame(value, names, names)
    assert judge(expected, table.iloc[::-1]).correct


@pytest.mark.filterwarnings("error:The answer to")
@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("name", PERSONAL)
def test_every_seed_gives_a_well_posed_problem_of_its_own(name, seeds):
    previous, shared = None, 0
    for seed in range(seeds):
        expected = QUESTIONS[name].answer(seed)
        assert expected.given and judge(expected, expected.value).correct, seed
        if isinstance(expected, Array):
            assert np.isfinite(expected.read(expected.value)).all(), seed
            warn_if_tiny(name, expected)
        for message, mistake in expected.mistakes.items():
            assert judge(expected, mistake).status == "wrong", (seed, message)
        shared += judge(expected, previous).correct
        previous = expected.value
    assert not isinstance(expected, Choice) and shared <= max(2, seeds // 20)


@pytest.mark.parametrize("chapter", chapters())
def test_sheet_has_hints_personal_numbers_and_a_written_answer(chapter):
    questions = load_questions(chapter).values()
    assert all(2 <= len(each.hints) <= 3 for each in questions)
    assert sum(each.personal for each in questions) >= 3
    assert any(isinstance(each.answer(), Written) for each in questions)
    cells = read("exercises", chapter).cells
    for before, cell in zip(cells, cells[1:], strict=False):
        if cell.cell_type == "markdown" and "nbgrader" in cell.metadata:
            assert "rubric" in before.metadata.get("tags", [])


@pytest.mark.parametrize("chapter", chapters())
def test_headings_state_the_points_that_are_given(chapter):
    stated, given = [], []
    for cell in read("exercises", chapter).cells:
        if cell.cell_type == "markdown" and (
            match := re.search(r"^## .*\((\d+) points?\)", cell.source, re.M)
        ):
            stated.append(int(match[1]))
            given.append(0)
        if points := cell.metadata.get("nbgrader", {}).get("points"):
            given[-1] += points
    assert stated == given != []


@pytest.mark.parametrize("chapter", chapters())
def test_exercises_are_lettered_and_then_numbered(chapter):
    numbers = [number for number, _ in exercises_of(chapter)]
    letters = sum(number.isalpha() for number in numbers)
    assert numbers[:letters] == list("ABCDEFGH"[:letters])
    assert sorted(map(int, numbers[letters:])) == list(range(1, len(numbers) - letters + 1))
    assert len(numbers) == len(load_questions(chapter))


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_each_exercise_has_a_level_and_the_sheet_a_warm_up_and_a_pencil_exercise(chapter):
    levels = {number: LEVEL.match(text) for number, text in exercises_of(chapter)}
    assert [number for number, level in levels.items() if not level] == []
    assert any(level[1] == "Warm-up" for level in levels.values())
    assert any(level[2] for level in levels.values())
    assert all(level[1] == "Warm-up" for number, level in levels.items() if number.isalpha())


@pytest.mark.filterwarnings("error:The answer to")
@pytest.mark.parametrize("chapter", chapters())
def test_exercises_are_not_stale(chapter):
    solution = read("solutions", chapter)
    advice = f"Run: popedu refresh {chapter[:2]}"
    assert stamp(solution, load_questions(chapter)) == solution, advice
    assert student_copy(solution) == read("exercises", chapter), advice


@pytest.mark.parametrize("chapter", chapters())
def test_untouched_sheet_runs_and_says_not_answered(chapter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace, printed = {}, io.StringIO()
    with contextlib.redirect_stdout(printed):
        for cell in read("exercises", chapter).cells:
            if cell.cell_type == "code":
                exec(cell.source, namespace)
    assert printed.getvalue().count("Not answered yet") == sum(name.startswith(chapter) for name in CHECKED)
    assert sorted(namespace["sheet"].progress().index[:-1]) == sorted(load_questions(chapter))
