"""The week's own copy of a sheet and of its questions, from which handouts, keys and marks all come."""

import ast
import contextlib
import copy
import hashlib
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

import popedu.questions
from popedu.errors import ModelError
from popedu.marking.week.record import is_safe_name
from popedu.questions.catalogue import find_chapter, load_questions, pack_questions
from popedu.questions.items import SHEET_CALL
from popedu.saving import write_whole
from popedu.teaching.sheet_format import CHECK, stamp, student_copy

MAX_DATA_BYTES = 200_000
DATA_ADVICE = ' To send a file with the sheet, name it in the questions file: DATA_FILES = ["counts.csv"].'

LOCAL_LINK = re.compile(r"\[([^\]\n]{0,300})\]\((?!\w+:)[^)\s]{0,300}\.ipynb[^)\s]{0,300}\)")
HIDDEN_TESTS = re.compile(r"\n*^### BEGIN HIDDEN TESTS\n(.*?)\n### END HIDDEN TESTS *$", re.M | re.S)
# The level under a heading; or, in the sheets of popedu 0.2.0, the heading's first word.
_OPTIONAL = re.compile(r"^\*\*Stretch(, pencil)?\.\*\*|^## +([\d. ]*|[A-Z]\. *)Optional\b", re.M)


@dataclass(frozen=True)
class Exercise:
    key: str
    title: str
    points: int
    variable: str | None  # the name that holds the answer; None for a written one
    answer_at: int  # the positions in the handout of its answer cell and of its check
    check_at: int
    optional: bool = False

    @property
    def written(self) -> bool:
        return self.variable is None


class Master:
    """One chapter of a week: WEEK_DIR/master/<name>.ipynb, <name>.py, and any data files in <name>.data/."""

    def __init__(self, week: Path, name: str) -> None:
        path = week / "master" / f"{name}.ipynb"
        self.name, self.solution, code = name, _read(path), path.with_suffix(".py").read_bytes()
        data = {each.name: each.read_bytes() for each in sorted(path.with_suffix(".data").glob("[!.]*"))}
        self.questions = pack_questions(code, data)
        self.fingerprint = hashlib.sha256(b"".join([path.read_bytes(), code, *data.values()])).hexdigest()
        self.cells = student_copy(self.solution).cells
        self.exercises = _exercises(self.cells)
        self.points = sum(each.points for each in self.exercises)
        self.automatic_points = sum(each.points for each in self.exercises if not each.written)
        self.setup_at = next(at for at, cell in enumerate(self.cells) if label(cell) == "setup")

    def opening(self, exercise: Exercise) -> int:
        """The position of an exercise's first cell: its heading, or else the cell after the last exercise."""
        ends = [each.check_at + 1 for each in self.exercises if each.check_at < exercise.answer_at]
        headings = [
            at
            for at, cell in enumerate(self.cells[: exercise.answer_at])
            if cell.cell_type == "markdown" and re.search("^## ", cell.source, re.M)
        ]
        return max(ends + headings, default=0)

    def with_seed(self, seed: str | None) -> NotebookNode:
        """The solution with one student's numbers, or with those of ``my_seed``. It needs no other file."""
        notebook = copy.deepcopy(self.solution)
        notebook.metadata.setdefault("popedu", {}).update({"seed": seed} if seed else {})
        chosen = f'seed="{seed}"' if seed else "seed=my_seed"

        def call(match: re.Match[str]) -> str:
            if match[2].endswith(".py"):
                return f'{match[1]}{chosen}, chapter="{self.questions}")'
            keys = " ".join(each.key for each in self.exercises)
            return f'{match[1]}"{match[2]}", {chosen}, exercises="{keys}")'

        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.source = SHEET_CALL.sub(call, cell.source)
        return notebook


def label(cell: NotebookNode) -> str:
    """The name that nbgrader knows a cell by, if any."""
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def master_files(source: Path) -> dict[str, bytes]:
    """What a week keeps of a sheet, by the end of its path: the stamped notebook, its questions and data."""
    notebook = _read(source)
    calls = [
        call
        for cell in notebook.cells
        if cell.cell_type == "code"
        for call in SHEET_CALL.findall(cell.source)
    ]
    if len(calls) != 1:
        raise ModelError(f'{source} needs one line such as: sheet = pe.Sheet("my_questions.py", seed=0)')
    questions = source.parent / calls[0][1]
    if questions.suffix != ".py":
        questions = Path(popedu.questions.__path__[0], f"ch{find_chapter(calls[0][1])}.py")
    if not questions.is_file():
        raise ModelError(f"The questions file {questions} is missing. Put it beside the notebook.")
    try:
        code = questions.read_text(encoding="utf-8-sig").encode()
        data = _data_files(code, source.parent)
        # As a student will have it: with no file but those that it brings.
        with tempfile.TemporaryDirectory() as empty, contextlib.chdir(empty):
            stamped = stamp(notebook, load_questions(pack_questions(code, data)))
    except Exception as error:  # the questions file is the instructor's own code
        kind = "" if isinstance(error, ModelError) else f"{questions.name} raised {type(error).__name__}: "
        raise ModelError(
            f"{source}: {kind}{error}{DATA_ADVICE * isinstance(error, FileNotFoundError)}"
        ) from None
    stamped.metadata.pop("widgets", None)
    stamped.metadata.kernelspec = {"display_name": "Python 3", "language": "python", "name": "python3"}
    for cell in stamped.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
            if label(cell) == "setup" and not SHEET_CALL.search(cell.source):
                del cell.metadata["nbgrader"]
        else:  # a handout travels alone, so links to other notebooks would lead nowhere
            cell.source = LOCAL_LINK.sub(r"\1", cell.source)
    kept = {".ipynb": f"{nbformat.writes(stamped)}\n".encode(), ".py": code}
    return kept | {f".data/{name}": contents for name, contents in data.items()}


def keep_master(week: Path, name: str, files: dict[str, bytes]) -> None:
    for end, contents in files.items():
        write_whole(week / "master" / f"{name}{end}", contents)


def _data_files(code: bytes, folder: Path) -> dict[str, bytes]:
    """The files that the questions name in DATA_FILES. It is not run, since that may need them."""
    lines = [each for each in ast.parse(code).body if isinstance(each, ast.Assign)]
    listed = [each.value for each in lines if ast.unparse(each.targets[0]) == "DATA_FILES"]
    names = [getattr(each, "value", None) for value in listed for each in getattr(value, "elts", [None])]
    if not all(isinstance(name, str) and is_safe_name(name) for name in names):
        raise ModelError(
            'DATA_FILES must list plain names, with no folder, as in DATA_FILES = ["counts.csv"].'
        )
    paths = [folder / str(name) for name in names]
    if absent := [path.name for path in paths if not path.is_file()]:
        raise ModelError(f"DATA_FILES names {absent[0]}, which is not beside the notebook.")
    if sum(path.stat().st_size for path in paths) > MAX_DATA_BYTES:
        raise ModelError(
            f"The data files travel in each handout, so they may hold {MAX_DATA_BYTES:,} bytes in all."
        )
    return {path.name: path.read_bytes() for path in paths}


def _read(path: Path) -> NotebookNode:
    contents = path.read_bytes()
    try:
        return nbformat.reads(contents.decode("utf-8-sig"), 4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ModelError(f"{path} cannot be read as a notebook.") from None


def _exercises(cells: list[NotebookNode]) -> list[Exercise]:
    places = {label(cell): at for at, cell in enumerate(cells)}
    exercises: list[Exercise] = []
    title, optional = "", False
    for at, cell in enumerate(cells):
        key, points = label(cell), cell.metadata.get("nbgrader", {}).get("points")
        if points is not None:
            check = CHECK.search(cell.source) if cell.cell_type == "code" else None
            answer_at = places.get(f"{key}-answer", at)
            shared = sum(each.title.startswith(title) for each in exercises) if title else 0
            name = f"{title} ({key})" if shared else title or key
            exercises.append(
                Exercise(key, name, points, check[2] if check else None, answer_at, at, optional)
            )
        elif cell.cell_type == "markdown":
            text = re.split(r"^(?=## )", cell.source, flags=re.M)[-1]
            if heading := re.match(r"## +(.*)", text):
                title, optional = re.sub(r"\s*\(\d+ points?\)\s*$", "", heading[1]), False
            optional |= bool(_OPTIONAL.search(text))
    return exercises
