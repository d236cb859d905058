"""A sheet's exercises as questions that stand alone.

A sheet's sentences are never rewritten by rule. Either its author has worded the question afresh, or the
sheet's own words are used whole, where they speak of nothing else.
"""

import ast
import re
from collections.abc import Mapping
from contextlib import chdir
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from nbformat import NotebookNode

from popedu.errors import ModelError, listing, unknown
from popedu.publishing.standalone.question import Standalone, Unusable, split_options
from popedu.publishing.standalone.wording import Wording, fill, read_wordings, wording_file, written
from popedu.questions.catalogue import load_questions
from popedu.questions.items import Item
from popedu.teaching.answers import Array, Choice, Expression, Function, Written, warn_if_tiny
from popedu.teaching.sheet_format import CHECK

# Words that point outside the question.
ELSEWHERE = re.compile(
    r"`[^`]*`|\bsheet\b|\b(?:code|next|this|that|first) cell\b|\bcell (?:below|above)\b|\bin (?:your )?code\b"
    r"|\b(?:lesson|chapter|notebook|explorer|slider)s?\b|\b(?:exercise|question|part) \(?(?:\d+|[A-Z])\b"
    r"|\b(?:previous|last|earlier|same) (?:exercise|question|answer)\b|\b(?:as|shown|given|from) above\b"
    r"|!\[|<img",
    re.I,
)
_LEVEL = re.compile(r"\A\*\*((?:Warm-up|Core|Stretch)(?:, pencil)?|Pencil)\.\*\*\s*(?:This needs .*\n\n)?")
_HOW_TO_TYPE = re.compile(r"\s*Give\s+\*\*([^*]*letters?[^*]*)\*\*(?:`[^`]*`|[^.`])*\.")
_READS_DATA = re.compile(r"\b(?:read_\w+|load\w*|genfromtxt|open|dataset|cases)\b")
_NOT_SAID = "nothing says that a calculator will do (if one will, start its text with **Pencil.**)"
_OTHER_KINDS = {
    Written: "its answer is in words, which a person must mark",
    Function: "its answer is a Python function",
    Expression: "its answer is a formula",
}


@dataclass(frozen=True)
class Section:
    """An exercise in its notebook: all that stands between its heading, or the last check, and its check."""

    title: str
    text: str
    code: tuple[str, ...]
    shares_heading: bool


class Exercises:
    """The exercises of one sheet, read once and asked for any seed.

    Examples
    --------
    >>> from popedu.questions.items import parse_item
    >>> question = Exercises(parse_item("01")).ask("otters", seed=0)
    >>> print(question.wording)
    Otters have returned to a coast. One survey found 53 otters. Another survey, 13 years later, found 454.
    ...
    >>> question.mark(0.165)
    ✓ Correct.
    """

    def __init__(self, item: Item) -> None:
        self.item, self.source, self.cells = item, item.source(), item.read().cells
        with chdir(item.notebook.parent):  # a questions file opens its data by name
            self.questions = load_questions(self.source)
        self.sections = _sections(self.cells)
        self.wordings = {
            key: wording for key, wording in read_wordings(item).items() if not re.fullmatch(r"vote\d+", key)
        }
        for key in self.wordings.keys() - self.questions.keys():
            raise ModelError(f"{wording_file(item)}: {unknown('exercise', key, self.questions)}")

    def all(self, seed: int | str = 0) -> list[Standalone | Unusable]:
        return [self.ask(key, seed) for key in self.questions]

    def ask(self, key: str, seed: int | str = 0) -> Standalone | Unusable:
        """The exercise with the numbers of ``Sheet(..., seed)``, or the reason why it cannot stand alone."""
        question, section = self.questions[key], self.sections.get(key)
        with chdir(self.item.notebook.parent):
            answer = question.answer(seed)
        title = section.title if section else key.replace("_", " ").capitalize()
        if not isinstance(answer, Array | Choice):
            return Unusable(key, title, _OTHER_KINDS.get(type(answer), "its answer is no number or choice"))
        if section is None:
            return Unusable(key, title, "the notebook has no check for it")
        if isinstance(answer, Array) and not _is_finite_table(answer.read(answer.value)):
            return Unusable(key, title, "its answer is not a finite number, list or matrix")
        if isinstance(answer, Array) and _is_too_small(answer):
            return Unusable(
                key, title, "its answer is below 1e-12, and would be shown as 0. Change its units"
            )
        warn_if_tiny(key, answer)
        wording = self.wordings.get(key, Wording())
        if wording.refused:
            return Unusable(key, title, wording.refused)
        level = _LEVEL.match(section.text)
        own = section.text[level.end() if level else 0 :]
        how = _HOW_TO_TYPE.search(own) if isinstance(answer, Choice) else None
        if wording.text:
            try:
                text = fill(wording, answer.given)
            except ModelError as error:
                raise ModelError(f"{wording_file(self.item)}, [{key}]: {error}") from None
        else:
            text = wording.reword(own.replace(how[0], "") if how else own)
            if fault := self._fault(key, text, answer.given):
                return Unusable(key, title, f"{fault}. Word it in {wording_file(self.item).name}")
            text = "\n\n".join([text, *(_stated(name, value) for name, value in answer.given.items())])
        options: dict[str, str] = {}
        several = False
        if isinstance(answer, Choice):
            before, options, after = split_options(text)
            text = f"{before}\n\n{after}".strip()
            options = options or {x: wording.reword(y) for x, y in split_options(own)[1].items()}
            right = answer.read(answer.value)
            if len(options) < 2 or not right <= set(options) <= set(answer.options):
                return Unusable(key, title, "its options are not a list of lines such as '- **(a)** ...'")
            several = len(right) > 1 or bool(how and "one letter" not in " ".join(how[1].split()))
        by_hand = key in self.wordings or isinstance(answer, Choice) or (level and "encil" in level[1])
        return Standalone(
            key,
            wording.title or title,
            text,
            replace(answer, mistakes={wording.reword(said): each for said, each in answer.mistakes.items()}),
            points=question.points,
            options=options,
            several=several,
            labels=self._labels(key, wording, answer),
            hints=tuple(wording.hints or map(wording.reword, question.hints)),
            computer=wording.computer if by_hand else _NOT_SAID,
            personal=question.personal,
            authored=key in self.wordings,
        )

    def explanation(self, key: str) -> str:
        """The Markdown that the solution notebook adds after an exercise's check, for seed 0."""
        found: list[str] = []
        checked = False
        for cell in self.cells:
            if "explanation" in cell.metadata.get("tags", []):
                found += [cell.source] * (checked and cell.cell_type == "markdown")
            else:
                checked = cell.cell_type == "code" and key in dict(CHECK.findall(cell.source))
        return "\n\n".join(found)

    def _labels(self, key: str, wording: Wording, answer: Array | Choice) -> tuple[str, ...]:
        if isinstance(answer, Choice):
            return ()
        labels, shape = tuple(map(str, wording.labels or answer.labels)), answer.read(answer.value).shape
        if set(shape) == {len(labels)}:
            return labels
        if wording.labels:
            raise ModelError(f"{wording_file(self.item)}, [{key}]: the labels do not fit the answer's size.")
        return ()

    def _fault(self, key: str, text: str, given: Mapping[str, Any]) -> str:
        """Why the sheet's own words do not stand alone, if they do not."""
        section = self.sections[key]
        if section.shares_heading or not text.strip():
            return "it has no heading and text of its own"
        if "```" in text:
            return "its text holds a block of code"
        if found := [each for each in ELSEWHERE.findall(text) if each.strip("`") not in given]:
            return f"its text speaks of {listing(dict.fromkeys(' '.join(each.split()) for each in found), 3)}"
        try:
            for name, value in given.items():
                _stated(name, value)
        except ModelError:
            return f"its given value {name!r} is not a plain number, list or matrix"
        everything = [cell.source for cell in self.cells if cell.cell_type == "code"]
        holders = re.findall(
            rf"""(\w+)\s*=\s*sheet\.given\(\s*(?:key\s*=\s*)?["']{key}["']""", "\n".join(everything)
        )
        solution = section.code[-1] if section.code else ""
        made = set().union(*(_names(code, ast.Store) for code in everything))
        borrowed = (_names(solution, ast.Load) & made) - _names(solution, ast.Store) - {*holders, "sheet"}
        if borrowed:
            return f"its solution needs {listing(sorted(borrowed))}, from another cell"
        return "its solution reads data that the text may not hold" if _READS_DATA.search(solution) else ""


def _sections(cells: list[NotebookNode]) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    title, earlier = "", 0
    text: list[str] = []
    code: list[str] = []
    for cell in cells:
        if "explanation" in cell.metadata.get("tags", []):
            continue
        if cell.cell_type == "markdown":
            *before, after = re.split(r"^## +(.*)\n?", cell.source, flags=re.M)
            if before:
                title = re.sub(r"^\w{1,2}\. +| *\(\d+ points?\) *$", "", before[-1])
                text, code, earlier = [], [], 0
            text.append(after.strip())
        elif cell.cell_type == "code" and (check := CHECK.search(cell.source)):
            words = "\n\n".join(text).strip()
            sections[check[1]] = Section(title or check[1], words, tuple(code), bool(earlier or not title))
            text, code, earlier = [], [], earlier + 1
        elif cell.cell_type == "code":
            code.append(cell.source)
    return sections


def _is_finite_table(value: np.ndarray) -> bool:
    return value.ndim <= 2 and value.size > 0 and bool(np.isfinite(value).all())


def _is_too_small(answer: Array) -> bool:
    """Keys and quizzes take what is below 1e-12 for the noise of arithmetic. Does the sheet disagree?"""
    size = np.abs(answer.read(answer.value))
    return bool(((answer.atol < size) & (size <= 1e-12)).any())


def _stated(name: str, value: Any) -> str:
    if isinstance(value, pd.Series | pd.DataFrame) or isinstance(value, str) and "\n" in value:
        raise ModelError("Its labels or its lines would be lost.")
    return f"`{name}` = ${written(value)}$" if np.ndim(value) == 2 else f"`{name}` = {written(value)}"


def _names(code: str, use: type[ast.expr_context]) -> set[str]:
    """The variables that a cell reads or sets. Imports and IPython's own lines are passed over."""
    try:
        nodes = list(ast.walk(ast.parse(re.sub(r"(?m)^[%!].*", "", code))))
    except SyntaxError:
        return set()
    names = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, use)}
    return names | {node.name for node in nodes if isinstance(node, ast.FunctionDef) and use is ast.Store}
