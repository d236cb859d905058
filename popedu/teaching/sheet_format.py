"""A sheet's one source, in nbgrader's format, and the student's copy that is made from it.

An author writes four kinds of cell, and `stamp` adds nbgrader's metadata and hidden tests to them:

- an answer: code between ``### BEGIN SOLUTION`` and ``### END SOLUTION``
- its check, in a later cell: ``sheet.check("key", name)``
- a written answer: Markdown between ``<!-- BEGIN SOLUTION -->`` and ``<!-- END SOLUTION -->``, after a
  cell tagged "rubric"
- an explanation, which students do not get: Markdown or code tagged "explanation"
"""

import copy
import re
from collections.abc import Mapping
from typing import Any

from nbformat import NotebookNode

from popedu.errors import ModelError, listing, unknown
from popedu.teaching.answers import Written, warn_if_tiny
from popedu.teaching.question import Question

FORMAT = 1
WRITE_HERE = "*Double-click this cell, and write your answer in place of this line.*"

CHECK = re.compile(r"""^sheet\.check\(\s*["'](\w+)["'],\s*(\w+)\s*\)""", re.M)
_CODE_SOLUTION = re.compile(r"^( *)### BEGIN SOLUTION\n.*?^ *### END SOLUTION *$", re.M | re.S)
_WRITTEN_SOLUTION = re.compile(r"<!-- BEGIN SOLUTION -->.*?<!-- END SOLUTION -->", re.S)
_HIDDEN_TESTS = re.compile(r"\n*^### BEGIN HIDDEN TESTS\n.*?^### END HIDDEN TESTS *$", re.M | re.S)


def stamp(solution: NotebookNode, questions: Mapping[str, Question]) -> NotebookNode:
    """A copy of a solution notebook in which every answer and check has its nbgrader metadata."""
    stamped = copy.deepcopy(solution)
    stamped.metadata["popedu"] = {"sheet_format": FORMAT}
    answers = {key: each.answer() for key, each in questions.items()}
    for name, answer in answers.items():
        warn_if_tiny(name, answer)
    written = iter([key for key, each in answers.items() if isinstance(each, Written)])
    waiting, seen = [], []  # answer cells that have not met their check yet; keys that have
    for cell in stamped.cells:
        cell.metadata.pop("nbgrader", None)
        if cell.cell_type == "markdown" and _WRITTEN_SOLUTION.search(cell.source):
            if (key := next(written, None)) is None:
                raise ModelError("The sheet has more written answers than there are Written questions.")
            _label(cell, key, solution=True, points=questions[key].points)
            seen.append(key)
        elif cell.cell_type == "code" and _CODE_SOLUTION.search(cell.source):
            waiting.append(cell)
        elif cell.cell_type == "code" and (check := CHECK.search(cell.source)):
            key, name = check.groups()
            if key not in questions:
                raise ModelError(unknown("exercise", key, questions))
            if len(waiting) != 1:
                raise ModelError(f"The check of {key!r} must follow one answer cell, not {len(waiting)}.")
            _label(waiting.pop(), f"{key}-answer", solution=True)
            _label(cell, key, locked=True, points=questions[key].points)
            hidden = (
                f'### BEGIN HIDDEN TESTS\nassert sheet.mark("{key}", {name}).correct\n### END HIDDEN TESTS'
            )
            cell.source = f"{_HIDDEN_TESTS.sub('', cell.source)}\n{hidden}"
            seen.append(key)
        elif cell.cell_type == "code" and "Sheet(" in cell.source:
            _label(cell, "setup", locked=True)
    if waiting or sorted(seen) != sorted(questions):
        raise ModelError(
            f"Each question needs one answer and one check. The questions are {listing(questions, 30)}; the "
            f"sheet has {listing(seen, 30)}" + (", and an answer with no check." if waiting else ".")
        )
    return stamped


def student_copy(stamped: NotebookNode) -> NotebookNode:
    """The sheet as it is handed out: no solutions, hidden tests, explanations or outputs."""
    sheet = copy.deepcopy(stamped)
    sheet.cells = [cell for cell in sheet.cells if "explanation" not in cell.metadata.get("tags", [])]
    names = dict(
        pair for cell in sheet.cells if cell.cell_type == "code" for pair in CHECK.findall(cell.source)
    )
    for cell in sheet.cells:
        if cell.cell_type == "markdown":
            cell.source = _WRITTEN_SOLUTION.sub(WRITE_HERE, cell.source)
        elif cell.cell_type == "code":
            key = cell.metadata.get("nbgrader", {}).get("grade_id", "").removesuffix("-answer")
            cell.source = _blank_out(_HIDDEN_TESTS.sub("", cell.source), names.get(key, "answer"))
            cell.outputs, cell.execution_count = [], None
    return sheet


def _blank_out(source: str, name: str) -> str:
    def placeholder(match: re.Match[str]) -> str:
        indent = match[1]
        return f"{indent}return ...  # your code here" if indent else f"{name} = ...  # your answer here"

    return _CODE_SOLUTION.sub(placeholder, source)


def _label(
    cell: NotebookNode, name: str, *, solution: bool = False, locked: bool = False, points: int | None = None
) -> None:
    label: dict[str, Any] = {"grade": points is not None, "grade_id": name, "locked": locked}
    label |= {"schema_version": 3, "solution": solution, "task": False}
    cell.metadata["nbgrader"] = label if points is None else label | {"points": points}
    cell.metadata["deletable"] = False
