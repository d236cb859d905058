"""The kinds of answer that an exercise can ask for, and how each is judged."""

import copy
import inspect
import random
import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import sympy as sp
from sympy.core.function import AppliedUndef

from popedu.errors import ModelError, listing, warn
from popedu.formulas import names_in, parse
from popedu.matrix.model import MatrixModel

TRANSPOSED = "Your matrix is the transpose of the right one. Check what a row stands for, and what a column."
ROUNDED = "You are close, but not close enough. Did you round too early? Keep all the digits to the end."
FEW_DIGITS = "This is the right answer, rounded too far. Keep all the digits, and round only what you print."
MORE_DIGITS = (
    "Give more digits. To three significant figures, the right answer and a usual mistake look the same."
)
PER_CENT = "This is 100 times too large. Give a proportion, not a per cent."
_USUAL_RTOL = 1e-3
_USUAL_ATOL = 1e-12  # lets the noise of arithmetic pass for 0
_OTHER_LAMBDAS = ("λ", "lam", "lamda", "lambda_")


class Blank(Exception):
    """There is no answer yet."""


class WrongForm(Exception):
    """The answer is not the kind of thing that was asked for. The message is for the student."""


@dataclass(frozen=True, eq=False)
class Answer(ABC):
    """The right answer to an exercise.

    Parameters
    ----------
    value
    given : dict
        The numbers that the exercise hands to the student, by name.
    mistakes : dict
        {what to tell the student: the wrong answer that this mistake gives}.
    """

    value: Any
    _: KW_ONLY
    given: Mapping[str, Any] = field(default_factory=dict)
    mistakes: Mapping[str, Any] = field(default_factory=dict)

    @abstractmethod
    def read(self, answer: Any) -> Any:
        """Put an answer in a standard form, or raise Blank or WrongForm."""

    @abstractmethod
    def same(self, found: Any, expected: Any) -> bool:
        """Whether two answers in standard form agree."""

    @abstractmethod
    def describe_miss(self, found: Any, expected: Any) -> str:
        """What to say of a wrong answer that is none of the known mistakes."""

    def same_when_rounded(self, found: Any, expected: Any) -> bool:
        """Whether they agree, if a number may also be the expected one to three significant figures."""
        return self.same(found, expected)

    def locate_miss(self, answer: Any, found: Any, expected: Any) -> str:
        """Where a wrong answer is wrong, if it has parts. This never tells the right value."""
        return ""

    def arranged(self, answer: Any) -> Any:
        """A labelled answer, with its rows and columns in the order of the right one."""
        return answer

    def rounding(self, found: Any, expected: Any) -> str:
        """What to say if a wrong answer looks like the work of rounding; otherwise nothing."""
        return ""

    def usual_mistakes(self) -> dict[str, Any]:
        """The exercise's own mistakes, then those that any answer of this kind invites."""
        return dict(self.mistakes)


@dataclass(frozen=True, eq=False, kw_only=True)
class Array(Answer):
    """A vector or a matrix: a list, an array, a Series, a DataFrame, a sympy Matrix or a model.

    An entry is right if it is within ``rtol`` of its size plus ``atol``, or is correctly rounded to three
    significant figures. An ``rtol`` below the usual one asks for more figures than that.

    ``labels`` names the entries, or the rows and columns, as the sheet does: an answer that carries these
    labels may be in any order.
    """

    labels: Sequence[Hashable] = ()
    rtol: float = _USUAL_RTOL
    atol: float = _USUAL_ATOL

    def read(self, answer: Any) -> np.ndarray:
        return _numbers(answer)

    def same(self, found: np.ndarray, expected: np.ndarray) -> bool:
        return _close(found, expected, self.rtol, self.atol)

    def same_when_rounded(self, found: np.ndarray, expected: np.ndarray) -> bool:
        return _close_or_rounded(found, expected, self.rtol, self.atol)

    def arranged(self, answer: Any) -> Any:
        return in_order_of(answer, self.labels or getattr(self.value, "axes", [[]])[0])

    def rounding(self, found: np.ndarray, expected: np.ndarray) -> str:
        return _rounding([found], [expected], self.rtol, self.atol)

    def usual_mistakes(self) -> dict[str, Any]:
        value = self.read(self.value)
        general = {TRANSPOSED: value.T} if value.ndim == 2 and len(value) == len(value.T) else {}
        if (np.abs(value) <= 1).all():
            general[PER_CENT] = 100 * value
        return {**self.mistakes, **general}

    def describe_miss(self, found: np.ndarray, expected: np.ndarray) -> str:
        if found.shape != expected.shape:
            return f"This asks for {_shape(expected)}, and you gave {_shape(found)}."
        if not np.isfinite(found).all():
            return "Your answer holds nan or inf. Look for a division by 0, or the log of 0."
        if expected.ndim == 0:
            return "That is not the value. Go through your steps again, or ask for a hint."
        return ""

    def locate_miss(self, answer: Any, found: np.ndarray, expected: np.ndarray) -> str:
        if found.shape != expected.shape or expected.ndim == 0:
            return ""
        wrong = np.argwhere(~_right_entries(found, expected, self.rtol, self.atol)) + 1
        if not len(wrong):
            return ""
        place = "row {}, column {}" if expected.ndim == 2 else "position {}"
        count = "One entry is wrong," if len(wrong) == 1 else f"{len(wrong)} entries are wrong, the first"
        return f"{count} in {place.format(*wrong[0])} (counting from 1)."


class Number(Array):
    """One number, judged as an entry of an `Array` is."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Function(Answer):
    """A function that returns a number or an array. `value` and the mistakes are functions too.

    ``trials`` holds a tuple of arguments for each call. A wrong function is shown one on which it fails.
    """

    trials: Sequence[tuple[Any, ...]]
    rtol: float = _USUAL_RTOL
    atol: float = _USUAL_ATOL

    def read(self, answer: Any) -> list[np.ndarray]:
        if not callable(answer):
            raise WrongForm("This asks for the function itself. Pass its name, with no brackets after it.")
        results = []
        for arguments in self.trials:
            try:
                with np.errstate(all="ignore"):
                    result = answer(*copy.deepcopy(arguments))
            except (Exception, SystemExit) as error:
                raise WrongForm(
                    f"Your function raised {type(error).__name__}: {error!s:.200}. "
                    f"The input was {_input(answer, arguments)}."
                ) from None
            if result is None:
                raise WrongForm(
                    f"Your function returns nothing for {_input(answer, arguments)}. Check each return."
                )
            try:
                results.append(_numbers(in_order_of(result)))
            except WrongForm as reason:
                raise WrongForm(f"{reason} {_call(answer, arguments, result)}") from None
        return results

    def same(self, found: list[np.ndarray], expected: list[np.ndarray]) -> bool:
        return all(_close(*pair, self.rtol, self.atol) for pair in zip(found, expected, strict=True))

    def same_when_rounded(self, found: list[np.ndarray], expected: list[np.ndarray]) -> bool:
        return all(self._agreement(found, expected))

    def rounding(self, found: list[np.ndarray], expected: list[np.ndarray]) -> str:
        return _rounding(found, expected, self.rtol, self.atol)

    def describe_miss(self, found: list[np.ndarray], expected: list[np.ndarray]) -> str:
        for result, wanted in zip(found, expected, strict=True):
            if result.shape != wanted.shape:
                return (
                    f"Your function should return {_shape(wanted)} for one input, and gave {_shape(result)}."
                )
        return (
            f"Your function is right for {sum(self._agreement(found, expected))} of {len(expected)} inputs. "
            "Try it on a case that you can work by hand, and see that it uses its arguments."
        )

    def locate_miss(self, answer: Any, found: list[np.ndarray], expected: list[np.ndarray]) -> str:
        trials = zip(self.trials, found, self._agreement(found, expected), strict=True)
        failures = [_call(answer, arguments, result) for arguments, result, right in trials if not right]
        return min(failures, key=len, default="")  # the shortest is the easiest to work by hand

    def _agreement(self, found: list[np.ndarray], expected: list[np.ndarray]) -> list[bool]:
        return [_close_or_rounded(*pair, self.rtol, self.atol) for pair in zip(found, expected, strict=True)]


@dataclass(frozen=True, eq=False, kw_only=True)
class Expression(Answer):
    """A formula, as a sympy expression or a string, in any equivalent form.

    Two formulas agree if they do so to ten digits at six random points, with every symbol between 0.1 and
    0.9. With ``up_to_factor``, a constant multiple passes too, as it should for a side of "... = 0".
    """

    up_to_factor: bool = False

    def read(self, answer: Any) -> sp.Expr:
        if isinstance(answer, list | tuple) and len(answer) == 1:  # as sympy's solve returns it
            answer = answer[0]
        if isinstance(answer, sp.Equality):
            answer = answer.lhs - answer.rhs if self.up_to_factor else answer.rhs
        if isinstance(answer, sp.Poly):
            answer = answer.as_expr()
        if isinstance(answer, sp.MatrixBase) and answer.shape == (1, 1):
            answer = answer[0]
        if isinstance(answer, list | tuple | dict | sp.MatrixBase | np.ndarray):
            raise WrongForm("This asks for one formula, and you gave several. Pick one out, as in roots[0].")
        if isinstance(answer, sp.Expr) and answer.atoms(AppliedUndef):
            unsolved = listing(sorted(map(str, answer.atoms(AppliedUndef))))
            raise WrongForm(f"Your formula still holds the unknown function {unsolved}. Solve for it first.")
        try:
            formula = parse(answer.doit() if isinstance(answer, sp.Expr) else answer, "Your answer")
        except ModelError as error:
            raise WrongForm(str(error)) from None
        return formula.xreplace({sp.Symbol(name): sp.Symbol("lambda") for name in _OTHER_LAMBDAS})

    def same(self, found: sp.Expr, expected: sp.Expr) -> bool:
        uniform, names = random.Random(0).uniform, names_in([found, expected])
        points = [{sp.Symbol(name): sp.Float(uniform(0.1, 0.9), 30) for name in names} for _ in range(6)]
        ours, theirs = (np.array([_at(formula, point) for point in points]) for formula in (expected, found))
        if self.up_to_factor and theirs[0] != 0 and np.isfinite(theirs[0]):
            theirs = theirs * ours[0] / theirs[0]
        return bool(np.allclose(theirs, ours, rtol=1e-10, atol=1e-25))

    def describe_miss(self, found: sp.Expr, expected: sp.Expr) -> str:
        wanted, used = names_in([expected]), names_in([found])
        if not used:
            return "This asks for a formula in symbols, and you gave a number."
        if extra := [name for name in used if name not in wanted]:
            return f"Your formula holds {listing(extra)}, and the answer does not. Check the symbols' names."
        if self.same(-found, expected):
            return "Your formula has the wrong sign."
        return "Your formula is not equivalent to the answer. Test it on a simple case, such as a rate of 0."


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice(Answer):
    """One or more of the lettered `options`, such as "b" or "ad"."""

    options: str = "abcd"

    def read(self, answer: Any) -> frozenset[str]:
        text = "".join(map(str, answer)) if isinstance(answer, list | tuple | set) else str(answer)
        letters = frozenset(re.sub(r"\band\b|[\s,;().]", "", text.lower()))
        if not letters or not letters <= set(self.options):
            raise WrongForm(f'Answer with letters from {listing(self.options)}, in quotes: "a", say.')
        return letters

    def same(self, found: frozenset[str], expected: frozenset[str]) -> bool:
        return found == expected

    def describe_miss(self, found: frozenset[str], expected: frozenset[str]) -> str:
        for message, mistake in self.mistakes.items():
            if self.read(mistake) <= found and not self.read(mistake) & expected:
                return message
        if found < expected:
            return "What you chose is true, but it is not all."
        return "That is not it. Look for a reason to rule out each option."


@dataclass(frozen=True, eq=False)
class Written:
    """An answer in words, which a person marks by the rubric in the sheet."""

    given: Mapping[str, Any] = field(default_factory=dict)


def warn_if_tiny(key: str, answer: Answer | Written) -> None:
    """Only its author knows whether 1e-15 is a small answer, or 0 with the noise of arithmetic."""
    if not isinstance(answer, Array | Function) or answer.atol != _USUAL_ATOL:
        return
    try:
        right = answer.read(answer.value)
    except WrongForm:  # it may fail for this seed alone, and then a week draws another
        return
    parts = right if isinstance(right, list) else [right]
    if any(((each != 0) & (np.abs(each) < _USUAL_ATOL / _USUAL_RTOL)).any() for each in parts):
        warn(
            f"The answer to {key!r} holds a number below 1e-9. The check allows an error of 1e-12, so it may "
            "pass a wrong answer, even 0. Change the units, or give atol=0. If it stands for 0, round it."
        )


def is_blank(answer: Any) -> bool:
    """Whether an answer is still the sheet's ``...``, or nothing."""
    return answer is ... or answer is None or (isinstance(answer, str) and not answer.strip())


def in_order_of(answer: Any, names: Sequence[Hashable] = ()) -> Any:
    """Put a dict, Series, DataFrame or model in the order of `names`, or of its own numbering from 0 or 1.

    Labels that are neither of these say nothing that can be trusted, and the order stays as it is.
    """
    if isinstance(answer, MatrixModel) and answer.has_values:
        answer = answer.by_stage(answer.matrix)
    if isinstance(answer, Mapping) and len(names):
        answer = pd.Series(answer)
    if not isinstance(answer, pd.Series | pd.DataFrame):
        return answer
    return answer.to_numpy()[np.ix_(*(_order(list(labels), names) for labels in answer.axes))]


def _order(labels: list[Hashable], names: Sequence[Hashable]) -> list[int]:
    found, count = [_plain(label) for label in labels], len(labels)
    for wanted in (names, range(count), range(1, count + 1)):
        if sorted(plain := [_plain(name) for name in wanted]) == sorted(found) and len(set(found)) == count:
            return [found.index(name) for name in plain]
    return list(range(count))


def _plain(label: Hashable) -> str:
    """The same for "Small adults" and "small_adult"."""
    return re.sub(r"(?<=[a-z]{2})s\b|[\s-]", "", str(label).lower().replace("_", " "))


def _numbers(answer: Any) -> np.ndarray:
    if answer is ...:
        raise Blank
    if isinstance(answer, str):
        raise WrongForm("This asks for numbers, and you gave text. Leave out the quotes and any unit.")
    try:
        values = np.array(answer, dtype=complex)
    except ModelError as error:
        raise WrongForm(str(error)) from None
    except (TypeError, ValueError):
        raise WrongForm(
            "This asks for numbers, and your answer cannot be read as numbers. Look for "
            "a symbol with no value, a ... left over, or rows of different lengths."
        ) from None
    if (np.abs(values.imag) > 1e-9 * np.abs(values)).any():
        raise WrongForm("This asks for real numbers, and yours are complex. Is it the dominant eigenvalue?")
    return values.real.squeeze()


def _close(found: np.ndarray, expected: np.ndarray, rtol: float, atol: float) -> bool:
    return found.shape == expected.shape and np.allclose(found, expected, rtol, atol, equal_nan=True)


def _close_or_rounded(found: np.ndarray, expected: np.ndarray, rtol: float, atol: float) -> bool:
    return found.shape == expected.shape and bool(_right_entries(found, expected, rtol, atol).all())


def _right_entries(found: np.ndarray, expected: np.ndarray, rtol: float, atol: float) -> np.ndarray:
    """Which entries are close, or correctly rounded. For 1.084, that takes in 1.08 but not 1.081."""
    close = np.isclose(found, expected, rtol, atol, equal_nan=True)
    if rtol < _USUAL_RTOL:
        return close
    with np.errstate(all="ignore"):  # 0, nan and inf have no third figure, and come out False
        third_figure = 10 ** (np.floor(np.log10(np.abs(expected))) - 2)
        ours, theirs = expected / third_figure, found / third_figure
        # A value halfway, such as 1.125, may be rounded either way.
        return close | ((np.abs(theirs - theirs.round()) < 1e-9) & (np.abs(theirs - ours) < 0.5 + 1e-9))


def _call(function: Any, arguments: tuple[Any, ...], result: Any) -> str:
    return f"It fails for {_input(function, arguments)}, where it returns {_typed(result)}."


def _input(function: Any, arguments: tuple[Any, ...]) -> str:
    """The arguments of one call, under the names that the student gave them."""
    try:
        named = inspect.signature(function).bind(*arguments).arguments
    except (TypeError, ValueError):
        return f"({', '.join(map(_typed, arguments))})"
    return ", ".join(f"{name} = {_typed(value)}" for name, value in named.items()) or "a call with no input"


def _typed(value: Any, most: int = 40) -> str:
    """A value on one line, much as it would be typed. A list is cut after `most` entries."""
    if isinstance(value, float | np.floating):
        return f"{value:.7g}"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{name!r}: {_typed(each)}" for name, each in value.items()) + "}"
    if hasattr(value, "columns"):
        return f"a table with the columns {_typed({name: value[name] for name in value.columns})}"
    if hasattr(value, "__array__") and (array := np.asarray(value)).ndim > 1 and array.size > 100:
        return f"{_shape(array)} that begins {_typed(array[:4, :4])}"
    if isinstance(value, list | tuple) or hasattr(value, "__array__"):
        entries = value if isinstance(value, list | tuple) else np.asarray(value).tolist()
        if not isinstance(entries, list | tuple):
            return _typed(entries)
        rest = [f"and {len(entries) - most} more"] if len(entries) > most else []
        return f"[{', '.join([*(_typed(each, 12) for each in entries[:most]), *rest])}]"
    return f"the function {value.__name__}" if inspect.isfunction(value) else f"{value!r:.200}"


def _rounding(found: list[np.ndarray], expected: list[np.ndarray], rtol: float, atol: float) -> str:
    if [each.shape for each in found] != [each.shape for each in expected]:
        return ""
    theirs, ours = (np.concatenate([each.ravel() for each in side]) for side in (found, expected))
    # A guess of one digit, such as 1 for a growth rate, says nothing about the method.
    if any(float(f"{value:.0e}") != value for value in theirs) and any(
        np.allclose(theirs, ours.round(decimals), 1e-12, 0) for decimals in range(8)
    ):
        return FEW_DIGITS
    # Where a simulation makes the tolerance wide, twenty times it is no longer close.
    close = _close(theirs, ours, 20 * rtol, 10 * atol) and _close(theirs, ours, 0.05, atol)
    return ROUNDED if close else ""


def _shape(values: np.ndarray) -> str:
    if values.ndim < 2:
        return f"a list of {values.size} numbers" if values.ndim else "one number"
    return f"a {' × '.join(map(str, values.shape))} matrix"


def _at(formula: sp.Expr, point: Mapping[sp.Symbol, sp.Float]) -> complex:
    try:
        return complex(formula.xreplace(point))
    except (TypeError, OverflowError):
        return complex("nan")
