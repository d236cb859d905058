"""``popedu totals``: the weeks of a term, added up for each student."""

import csv
import io
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from popedu.errors import ModelError, listing
from popedu.marking.review.marks import Marks, Standing, shown
from popedu.marking.review.spreadsheet import as_cell
from popedu.marking.week.platforms import is_participant, sender
from popedu.marking.week.record import Student, Week, write_unless_edited
from popedu.marking.week.roster import letters, same_name


@dataclass(eq=False)
class _Person:
    student: Student
    ids: set[str] = field(default_factory=set)
    sheets: dict[str, Standing] = field(default_factory=dict)  # by column


def totals(folders: list[Path], out: Path) -> list[str]:
    """Write a row for each student, and a column for each sheet. Returns what to tell the instructor."""
    if len({folder.resolve() for folder in folders}) < len(folders):
        raise ModelError("A week is named twice, and would count twice. Name each once.")
    names = [folder.resolve().name for folder in folders]
    names = names if len(set(names)) == len(names) else [folder.as_posix() for folder in folders]
    people, possible, notes = list[_Person](), dict[str, int](), []
    for folder, name in zip(folders, names, strict=True):
        marks = Marks(Week.open(folder))
        notes += [f"{name}: {note}" for note in marks.notes]
        owners = _join(people, marks)
        # A joined sheet bears its week's name.
        titles = {each: name if each == folder.resolve().name else f"{name} {each}" for each in marks.masters}
        columns = {each: f"{titles[each]} (of {master.points})" for each, master in marks.masters.items()}
        possible |= {columns[each]: master.points for each, master in marks.masters.items()}
        for each in marks.standings:
            owners[each.result.student].sheets[columns[each.result.chapter]] = each
    header = ["student", "name", *possible, "total", "out of", "percent", "not counted"]
    rows = [_row(person, possible) for person in people]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerows([map(as_cell, header, row) for row in (header, *rows)])
    write_unless_edited(out, text.getvalue().encode("utf-8-sig", "replace"), folders)
    if short := [row[0] for row in rows if row[-1]]:
        notes.append(f"A sheet has no mark, and adds nothing, for: {listing(short)}. See the last column.")
    return [*notes, f"Wrote {out}: {len(rows)} students, out of {sum(possible.values())} points."]


def _row(person: _Person, possible: dict[str, int]) -> list[str]:
    sheets = [person.sheets.get(column) for column in possible]
    points = [each.total if each else None for each in sheets]
    lacks = [
        f"{column.rpartition(' (of ')[0]}: {each.shortfall if each else 'not in that week'}"
        for column, each, mark in zip(possible, sheets, points, strict=True)
        if mark is None
    ]
    total, most = sum(filter(None, points)), sum(possible.values())
    sums = [shown(total), shown(most), f"{100 * total / (most or 1):.1f}"]
    return [person.student.id, person.student.name, *map(shown, points), *sums, "; ".join(lacks)]


def _join(people: list[_Person], marks: Marks) -> dict[str, _Person]:
    """Find each student among those of the earlier weeks, or add them.

    Moodle numbers a student afresh in each assignment, so where that is their only id, the name decides.
    """
    earlier, owners = list(people), dict[str, _Person]()
    namesakes = Counter(letters(each.name) for each in marks.students)
    from_moodle = {
        each.result.student for each in marks.standings if sender(each.result.file).platform == "Moodle"
    }
    for student in marks.students:
        ids = {each.casefold().lstrip("0") for each in student.ids if not is_participant(each)}
        ids = set() if not marks.week.personal and student.id in from_moodle else ids
        found = [each for each in earlier if each.ids & ids and same_name(each.student.name, student.name)]
        if not found and student.name and namesakes[letters(student.name)] == 1:
            unnumbered = [each for each in earlier if not (each.ids and ids)]
            found = [each for each in unnumbered if letters(each.student.name) == letters(student.name)]
        if len(found) > 1:
            found = [each for each in found if each.student.id == student.id]
        if len(found) == 1:
            earlier.remove(found[0])
        else:
            people += (found := [_Person(student)])
        found[0].ids |= ids
        owners[student.id] = found[0]
    return owners
