"""``popedu export``: the marks and the feedback, as Canvas or Moodle takes them."""

from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

from popedu.errors import ModelError, TableError, listing
from popedu.marking import require_nbgrader
from popedu.marking.export.gradebook import Gradebook, Line
from popedu.marking.review.class_page import publish
from popedu.marking.review.feedback import feedback_notebook, feedback_path
from popedu.marking.review.marks import Marks, Standing
from popedu.marking.review.spreadsheet import number
from popedu.marking.review.web_page import is_edited, who
from popedu.marking.week.platforms import moodle_path, participant, sender
from popedu.marking.week.record import Student, Week, write_unless_edited, zipped
from popedu.marking.week.roster import Directory, same_name
from popedu.questions.catalogue import find_among

_WHERE = {
    "Canvas": ("Grades > Import", "the assignment's page > Re-Upload Submissions"),
    "Moodle": (
        "the assignment > Submissions > Upload grading worksheet",
        "the assignment > Submissions > Upload multiple feedback files in a zip",
    ),
}
_MOODLE_BOX = (
    'If Moodle is not in English, tick "Allow updating records that have been modified more recently in '
    'Moodle than in the spreadsheet". It cannot read its own dates, and would skip all who had a handout.'
)


def export(
    folder: Path,
    gradebook: Path,
    column: str | None = None,
    chapter: str | None = None,
    out_of: int | None = None,
) -> list[str]:
    """Write upload/grades.csv and upload/feedback.zip. Returns what to tell the instructor."""
    require_nbgrader()
    week = Week.open(folder)
    if not (folder / "results").is_dir():
        raise ModelError(f"Nothing has been marked in {folder}. Run popedu grade first.")
    chapters = [find_among(chapter, week.chapters)] if chapter else week.chapters
    book, marks = Gradebook.read(gradebook, column), Marks(week)
    sheets: dict[str, list[Standing]] = defaultdict(list)
    for standing in (each for name in chapters for each in marks.of(name)):
        sheets[standing.result.student].append(standing)
    owners = _owners(book, marks, sheets)
    notes, grades, returned = book.roster.notes + publish(marks), dict[int, str](), []
    exercises = [each for name in chapters for each in marks.masters[name].exercises]
    possible = out_of or sum(each.points for each in exercises)
    optional = sum(each.points for each in exercises if each.optional)
    if 0 < optional < possible and not out_of:
        notes.append(
            "The optional (stretch) exercises count. "
            f"To make them a bonus, give --out-of {possible - optional}."
        )
    lines = [each for each in book.lines() if not each.student.is_test or each.row in owners]
    for line in lines:
        theirs = sheets.pop(owners.get(line.row, ""), [])
        if strays := [each.result.file for each in theirs if _is_anothers(each, line, book, marks)]:
            notes.append(
                f"{line.student.name} ({line.key}): held back, as someone else handed in {strays[0]}. If "
                "it is this student's, put it in a folder named by their id, and run popedu grade."
            )
            continue
        grade, note = _grade(book, line, theirs, possible, capped=bool(out_of))
        notes += [f"{line.student.name or line.student.id} ({line.key}): {note}"] * bool(note)
        grades |= {line.row: grade} if grade else {}
        returned += [
            (line, each) for each in theirs if each.result.file and not (each.half_marked or each.doubt)
        ]
    if left := [who(each[0].result) for each in sheets.values()]:
        notes.append(f"Not found in {gradebook.name}, so not exported: {listing(left, most=len(left))}.")
    files = (_for_moodle if book.platform == "Moodle" else _for_canvas)(marks, returned, notes)
    paths = folder / "upload" / "grades.csv", folder / "upload" / "feedback.zip"
    write_unless_edited(paths[0], book.filled(grades), [folder])
    write_unless_edited(paths[1], zipped(files), [folder])
    return [
        *notes,
        f"Filled in {book.title!r} for {len(grades)} of {len(lines)} students, with {possible} points "
        f"scaled to {book.maximum}. Feedback files: {len(files)}.",
        *(
            f"Upload {path} in {book.platform}, at {where}."
            for path, where in zip(paths, _WHERE[book.platform], strict=True)
            if files or path == paths[0]
        ),
        *[_MOODLE_BOX] * (book.platform == "Moodle"),
    ]


def _is_anothers(standing: Standing, line: Line, book: Gradebook, marks: Marks) -> bool:
    """Whether the gradebook shows that someone else handed a file in, which the roster may not have."""
    origin = sender(standing.result.file)
    if origin.platform != book.platform or origin.key == line.key:
        return False
    return not (standing.doubt or standing.confirmed or marks.owners.is_filed(standing.result.file))


def _grade(
    book: Gradebook, line: Line, sheets: list[Standing], possible: int, *, capped: bool
) -> tuple[str, str]:
    """The text for a student's cell, or none; and whatever the instructor should know of it."""
    kept = f"The gradebook's {line.grade!r:.30} stays." if line.grade else "Left empty."
    if not sheets:
        return "", f"no work in this week could be matched to them. {kept}"
    if line.grade.upper() in ("EX", "N/A"):
        return "", kept
    if lacks := [f"{each.result.chapter} is {each.shortfall}" for each in sheets if each.total is None]:
        return "", f"{listing(lacks)}. {kept}"
    total = sum(each.total or 0 for each in sheets)
    total = min(total, possible) if capped else total
    if book.platform == "Moodle" and not 0 <= total <= possible:
        return "", f"Moodle would skip {total:g} of {possible}. {kept}"
    grade = book.scaled(total / possible)
    notes = [
        f"{each.result.chapter} was handed in blank." for each in sheets if each.result.status == "blank"
    ]
    if line.grade and number(line.grade) != number(grade):
        notes.append(f"{grade} replaces the gradebook's {line.grade!r:.30}.")
    return grade, " ".join(notes)


def _owners(book: Gradebook, marks: Marks, sheets: dict[str, list[Standing]]) -> dict[int, str]:
    """The week's id for each row: by id, else by the platform's number on a student's file, else by name."""
    lines, directory = book.lines(), Directory(marks.students)
    senders: dict[str, list[Student]] = defaultdict(list)
    names = {line.key: line.student.name for line in lines}
    known = {participant(each.ids) for each in marks.students} - {""}
    for student in marks.students:
        for file in (each.result.file for each in sheets[student.id] if not each.doubt):
            platform, key = sender(file)[:2]
            known |= {key} if platform == book.platform else set()
            moved = marks.owners.is_filed(file) and not same_name(student.name, names.get(key, ""))
            if platform == book.platform and not moved:
                senders[key].append(student)
    if book.platform == "Moodle" and known and known.isdisjoint(line.key for line in lines):
        raise TableError(
            f"{book.path.name} seems to be another assignment's worksheet: none of its participants' numbers "
            "is in this week. Download it from the assignment that the work was handed in to."
        )
    numbered = {each.id for group in senders.values() for each in group}

    def by_id(line: Line) -> list[Student]:
        found = [each for id_ in line.student.ids for each in directory.with_id(id_)]
        certain = marks.week.platform == book.platform  # a name may change; a roster's own id may be a fluke
        return [
            each
            for each in found
            if same_name(each.name, line.student.name) or certain and each.id == line.key
        ]

    ways: list[Callable[[Line], list[Student]]] = [
        by_id,
        lambda line: senders.get(line.key, []),
        lambda line: [each for each in directory.with_name(line.student.name) if each.id not in numbered],
    ]
    owners: dict[int, str] = {}
    for way in ways:
        taken = set(owners.values())
        found = {
            line.row: {each.id for each in way(line)} - taken for line in lines if line.row not in owners
        }
        claims = Counter(id_ for ids in found.values() for id_ in ids)
        owners |= {row: id_ for row, ids in found.items() for id_ in ids if len(ids) == claims[id_] == 1}
    return owners


def _for_moodle(marks: Marks, returned: list[tuple[Line, Standing]], _: list[str]) -> dict[str, bytes]:
    return {
        moodle_path(line.student.name, line.key, f"{each.result.chapter}_feedback.html"): feedback_path(
            marks.week.folder, each.result
        ).read_bytes()
        for line, each in returned
    }


def _for_canvas(marks: Marks, returned: list[tuple[Line, Standing]], notes: list[str]) -> dict[str, bytes]:
    """Canvas knows a file by the name that it was downloaded under, and shows it under the student's own."""
    files: dict[str, dict[str, bytes]] = defaultdict(dict)
    for line, standing in returned:
        result, origin = standing.result, sender(standing.result.file)
        page = feedback_path(marks.week.folder, result)
        theirs = origin.platform == "anonymous Canvas" or origin[:2] == ("Canvas", line.key)
        if not theirs or not origin.download.lower().endswith((".ipynb", ".zip")):
            notes.append(
                f"{who(result)}: Canvas has no notebook of theirs to reply to. Send {page} yourself."
            )
        elif is_edited(page):
            notes.append(
                f"{who(result)}: Canvas cannot return the page that you edited. Send {page} yourself."
            )
        else:
            notebook = feedback_notebook(marks.masters[result.chapter], standing)
            files[origin.download][f"{result.chapter}_feedback.ipynb"] = notebook
    return {
        name: zipped(inner) if name.lower().endswith(".zip") else next(iter(inner.values()))
        for name, inner in files.items()
    }
