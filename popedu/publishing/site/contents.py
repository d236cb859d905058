"""The first page, the manual and the sidebar: of the project's own site, and of a lecturer's."""

import posixpath
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from popedu.publishing import catalogue, download
from popedu.publishing.edition import GLOSSARY, Edition
from popedu.publishing.links import Link, as_text, relink
from popedu.publishing.site import own_pages
from popedu.publishing.site.colab import Colab
from popedu.publishing.site.lite import building as lite
from popedu.teaching.notebooks import notebook_root

DOCS = notebook_root() / "docs"
FOR_INSTRUCTORS = [
    "teaching", "publishing", "chapter-notes", "slides", "quizzes", "marking", "exam", "writing-questions",
    "hosting",
]  # fmt: skip
MANUAL_FIRST = ["installing", "browser", "troubleshooting", "glossary", "file-formats", "translations", "api"]
# A lecturer's site has only these, so that a new page stays off it until it is named here.
FOR_STUDENTS = ["browser", "glossary", "troubleshooting", "file-formats", "translations", "api", "limits"]
WITHHELD = "exam-answers.md"
_WITHHELD_LINK = re.compile(rf"\[([^\]]*)\]\([^)]*(?:{WITHHELD}|solutions/)[^)]*\)")
_NEEDS_THE_ORIGINALS = re.compile(r"^\|.*(?:an upgrade|for a clean copy).*\n", re.M)
_SHEETS = """# Exercise sheets

Each page checks your numbers, lists and choices at once. For formulas, code and written answers, it leads you
to the sheet's notebook.
"""
_DOWNLOAD = f"""# Download the course

<p><a href="{download.ZIP}" download><b>Download the notebooks</b></a>: every chapter and sheet, with the
library that they use. Unpack the zip, and you have one folder.</p>

"""
_SELECTED = """
This course is made from popedu, a course in population dynamics. Its chapters keep the numbers that they
have in the full edition of popedu. Where the text mentions "the full edition", that part is
not in this course.
"""


def write_for_everyone(source: Path, edition: Edition, colab: Colab | None, runs_in_browser: bool) -> None:
    """The project's own site, with the whole manual."""
    for path in DOCS.iterdir():
        if path.suffix == ".md" and path.name not in (WITHHELD, "index.md"):
            _write(source / "docs" / path.name, _WITHHELD_LINK.sub(r"\1", path.read_text(encoding="utf-8")))
        elif path.suffix in (".png", ".gif", ".svg"):
            shutil.copy(path, source / "docs")
    first_page = (DOCS / "index.md").read_text(encoding="utf-8")
    first_page = first_page.replace("<!-- Colab -->\n", _ways_to_run(edition, colab, runs_in_browser))
    _write_front(source, edition, first_page, has_map=False)


def write_for_students(source: Path, edition: Edition, colab: Colab | None, runs_in_browser: bool) -> None:
    """A lecturer's site, with her pages, and none that is for instructors."""
    names = [name for name in FOR_STUDENTS if runs_in_browser or name != "browser"]
    manual = [f"docs/{name}.md" for name in names]

    def if_there(link: Link) -> Link | None:
        place = posixpath.normpath(f"docs/{link.path}")
        return link if not link.path or place in manual or place in edition.notebooks else None

    for place in manual:
        text = (
            edition.pages[place] if place == GLOSSARY else (DOCS.parent / place).read_text(encoding="utf-8")
        )
        _write(source / place, relink(_NEEDS_THE_ORIGINALS.sub("", text), if_there))
    for place in edition.pages.keys() & edition.own.keys():
        _write(source / place, own_pages.text_for_site(edition, place, edition.pages[place]))
    first_page = _her_first_page(edition, _ways_to_run(edition, colab, runs_in_browser))
    _write_front(source, edition, first_page, has_map=True)


def _her_first_page(edition: Edition, ways_to_run: str) -> str:
    course, chapters = edition.course, edition.selection.chapters
    first, course_map = (
        relink(text, lambda link: Link(f"course/{link.path}"))
        for text in (chapters[0].link, catalogue.course_map(chapters))
    )
    ways = (
        "| Where | How | What you can do |\n|---|---|---|\n"
        f"| on these pages | start at {first} | read, and move every slider |\n{ways_to_run}"
    )
    title = f"# {as_text(course.title)}\n\n" + f"Taught by {as_text(course.author)}\n\n" * bool(course.author)
    is_whole = {chapter.name for chapter in catalogue.chapters_in(DOCS.parent)} <= course.going_deeper
    legend = "**The course, in order.** The last column lists the chapters to read first."
    return f"{title}{ways}\n{legend}\n\n{course_map}\n{'' if is_whole else _SELECTED}"


def _ways_to_run(edition: Edition, colab: Colab | None, runs_in_browser: bool) -> str:
    """Rows for the table on the first page."""
    first = edition.selection.names[0]
    in_browser = (
        f'| in your browser | <a href="{lite.address("course", first)}">run the first chapter</a>; '
        "every page has such a link, and there is nothing to install "
        "| run and change the code, and check your answers |\n"
    )
    at_home = (
        "| on your own computer | [download the course](download.md) | everything, and keep your work |\n"
    )
    return in_browser * runs_in_browser + (colab.way_in(first) if colab else "") + at_home


def _write_front(source: Path, edition: Edition, first_page: str, *, has_map: bool) -> None:
    """The first page with the sidebar, the list of sheets, and the page of the download."""
    chapters = edition.selection.chapters
    sheets = [
        f"{each.label} <{each.name}>"
        for each in chapters
        if f"exercises/{each.name}.ipynb" in edition.notebooks
    ]
    if sheets:
        _write(source / "exercises" / "index.md", _SHEETS + _toctree("", sheets))
    _write(source / "download.md", _DOWNLOAD + download.steps(edition))

    parts = {
        "About the course": [place.removesuffix(".md") for place in edition.pages if place in edition.own]
    }
    for chapter in chapters:
        entry = f"{chapter.label} <course/{chapter.name}>" if chapter.numbered else f"course/{chapter.name}"
        parts.setdefault(chapter.part, []).append(entry)
    manual = sorted(path.stem for path in source.glob("docs/*.md"))
    rest = [name for name in dict.fromkeys(MANUAL_FIRST + manual) if name not in FOR_INSTRUCTORS]
    parts["Practice"] = ["exercises/index"] * bool(sheets) + ["download"]
    parts["For instructors"] = [f"docs/{name}" for name in FOR_INSTRUCTORS if name in manual]
    parts["Manual"] = [f"docs/{name}" for name in rest if name in manual]
    sidebar = "".join(_toctree(caption, entries, has_map) for caption, entries in parts.items() if entries)
    _write(source / "index.md", first_page + sidebar)


def _toctree(caption: str, entries: Iterable[str], hidden: bool = False) -> str:
    options = [f":caption: {caption}"] * bool(caption) + [":hidden:"] * hidden + [":maxdepth: 1", ""]
    return "\n".join(["", "```{toctree}", *options, *entries, "```", ""])


def _write(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8")
