"""Primitivity, argued so that a student can follow, for all positive values of the parameters."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import sympy as sp

from popedu.errors import ModelError, listing
from popedu.matrix import structure
from popedu.matrix.model import MAX_STAGES_SHOWN, MatrixModel, as_model
from popedu.matrix.structure import graph_of, steps_from
from popedu.typesetting import as_text
from popedu.views.report import Report

MAX_PROOF_STAGES = 200
_MOST_ROUTES_WRITTEN = 6
_MOST_STAGES_WRITTEN = 4
_MOST_STOPS = 24


@dataclass(frozen=True, repr=False, eq=False)
class Proof(Report):
    """The verdict of `prove_primitivity`, which displays as its argument.

    Attributes
    ----------
    holds : bool
    index : int or None
        The first k for which Aᵏ has no zero; None if there is none.
    period : int or None
        The gcd of the lengths of the loops; None if there is no loop.
    """

    model: MatrixModel
    arrows: np.ndarray
    holds: bool
    index: int | None
    period: int | None

    def parts(self) -> list[tuple[str, Any]]:
        scope = " for all positive values of its parameters" if self.model.entries.names else ""
        claim = ("Claim.", f"The matrix is {'' if self.holds else 'not '}primitive{scope}.")
        if not self.holds and scope:
            claim = ("Claim.", "The matrix is not primitive, whatever positive values its parameters take.")
        if self.period is None or len(structure.communicating_classes(self.arrows)) > 1:
            return [claim, *self._conditions(), *self._dead_end()]
        ending = self._full_power(self.index) if self.index else self._rotation(self.period)
        return [claim, *self._conditions(), self._tour(), self._loops(), *ending]

    def _conditions(self) -> list[tuple[str, Any]]:
        formulas = self.model.entries.formulas
        doubtful = [f for cell, f in formulas.items() if self.arrows[cell] and not _surely_positive(f)]
        notes = []
        if doubtful:
            written = listing(dict.fromkeys(map(_written, doubtful)))
            notes.append(("Assumed.", f"The parameters also keep these entries positive: {written}."))
        if self.model.has_values and (lost := np.argwhere(self.arrows & (self.model.matrix == 0)).tolist()):
            warning = "so the argument may not apply to it; pe.is_primitive judges the present numbers"
            notes.append(("Note.", f"At present the entry {self.model.arrow(*lost[0])} is 0, {warning}."))
        return notes

    def _tour(self) -> tuple[str, str]:
        return (
            "1. Every stage leads to every stage.",
            f"This round trip passes through them all: {self._route(grand_tour(self.arrows))}. "
            "Join it at any stage and leave it at any other. The graph is strongly connected, so the "
            "matrix is irreducible.",
        )

    def _loops(self) -> tuple[str, pd.DataFrame]:
        loops = telling_loops(self.arrows)
        lengths = [len(loop) - 1 for loop in loops]
        divisor = f"gcd({listing(lengths, most=20)}) = {math.gcd(*lengths)}"
        verdict = "have no common divisor" if self.holds else f"are all multiples of {self.period}"
        table = pd.DataFrame({"loop": map(self._route, loops)}, index=[f"length {n}" for n in lengths])
        return f"2. The lengths of the loops {verdict}: {divisor}.", table

    def _full_power(self, index: int) -> list[tuple[str, Any]]:
        power = f"A{_superscript(index)}"
        parts: list[tuple[str, Any]] = [(
            f"3. {power} is the first power with no zero.",
            "Row i, column j of Aᵏ is a sum with one term for each route of k steps from stage j to stage i. "
            "Each term is a product of positive entries, so nothing cancels: the sum is 0 only if there is "
            "no such route.",
        )]  # fmt: skip
        if index > 1:
            before = self._pattern(index - 1)
            row, column = np.argwhere(~before)[0].tolist()
            zeros = "one zero," if (~before).sum() == 1 else f"{(~before).sum()} zeros, the first"
            last = f"A{_superscript(index - 1)} still has {zeros} in row {row + 1}, column {column + 1}."
            parts += [(last, self._table(before, index - 1)), *self._last_entry(row, column, index)]
        parts.append((f"{power} has no zero.", self._table(self._pattern(index), index)))
        return [*parts, ("Conclusion.", f"The matrix is primitive, with index {index}. ∎")]

    def _last_entry(self, row: int, column: int, index: int) -> list[tuple[str, Any]]:
        if (
            len(self.arrows) > MAX_STAGES_SHOWN
            or self._route_counts(index)[row, column] > _MOST_ROUTES_WRITTEN
        ):
            return []
        sums = self._times(sp.eye(len(self.arrows))[:, column], index)
        entry = _written(sp.expand_mul(sums[row]) if _surely_positive(sums[row]) else sums[row])
        return [("One step later that entry fills:", f"it is {entry}, which is positive.")]

    def _rotation(self, period: int) -> list[tuple[str, Any]]:
        groups = [f"({self._names(group)})" for group in cyclic_groups(self.arrows, period)]
        return [
            (
                f"3. So the stages fall into {period} groups that take turns.",
                f"Every arrow leads from one group to the next, and from the last to the first: "
                f"{' → '.join(groups)}. A route can return to its start only after a multiple of {period} "
                f"steps, and can reach the next group only at other times. So every power has a zero.",
            ),
            ("Conclusion.", f"The matrix is irreducible but has period {period}: it is not primitive. ∎"),
        ]

    def _dead_end(self) -> list[tuple[str, Any]]:
        reach = [np.isfinite(structure.steps_from(self.arrows, start)) for start in range(len(self.arrows))]
        start = min(range(len(reach)), key=lambda stage: reach[stage].sum())
        if reach[start].all():
            return [("Conclusion.", "The only entry is 0, and so is every power. ∎")]
        target = int(np.argmin(reach[start]))
        return [
            (
                "Some stages are a dead end.",
                f"No arrow leads out of the group ({self._names(np.flatnonzero(reach[start]))}). So no route "
                f"of any length runs from {self._names([start])} to {self._names([target])}, and row "
                f"{target + 1}, column {start + 1} is 0 in every power of the matrix.",
            ),
            (
                "Conclusion.",
                "The graph is not strongly connected: the matrix is reducible, so not primitive. ∎",
            ),
        ]

    def _table(self, pattern: np.ndarray, power: int) -> Any:
        """A power written out, or where that is too long, its pattern."""
        size = len(pattern)
        if size > MAX_STAGES_SHOWN:
            return f"({pattern.sum():,} of its {size**2:,} entries are positive.)"
        cells: Any = np.where(pattern, "+", "0")
        if size <= _MOST_STAGES_WRITTEN and self._route_counts(power).max() <= _MOST_ROUTES_WRITTEN / 2:
            cells = [list(map(_written, row)) for row in self._times(sp.eye(size), power).tolist()]
        return pd.DataFrame(cells, index=list(self.model.stages), columns=list(self.model.stages))

    def _times(self, start: sp.Matrix, power: int) -> sp.Matrix:
        """Multiply a step at a time: sympy's own power would open every bracket, and hide the signs."""
        matrix = self.model.symbolic
        for _ in range(power):
            start = matrix * start
        return start

    def _pattern(self, power: int) -> np.ndarray:
        pattern, square = np.eye(len(self.arrows), dtype=bool), self.arrows
        for digit in reversed(f"{power:b}"):
            pattern = structure.then(pattern, square) if digit == "1" else pattern
            square = structure.then(square, square)
        return pattern

    def _route_counts(self, power: int) -> np.ndarray:
        return np.linalg.matrix_power(self.arrows.astype(float), power)

    def _names(self, positions: Iterable[int]) -> str:
        return listing(self.model.stages[position] for position in positions)

    def _route(self, positions: list[int]) -> str:
        stops = [str(self.model.stages[position]) for position in positions]
        if len(stops) > _MOST_STOPS:
            stops[12:-6] = [f"({len(stops) - 18} more)"]
        return " → ".join(stops)


def prove_primitivity(model: Any) -> Proof:
    """Prove that the matrix is primitive for all positive values of its parameters, or show why it is not.

    The argument uses only which entries are zero, so the model needs no values. It may have 200 stages.

    Examples
    --------
    >>> proof = pe.prove_primitivity(pe.leslie([0, "f2", "f3"], ["s1", "s2"]))
    >>> proof.holds, proof.index, proof.period
    (True, 5, 1)
    >>> pe.prove_primitivity(pe.leslie([0, 0, "f3"], ["s1", "s2"])).period
    3
    """
    model = as_model(model)
    if len(model.stages) > MAX_PROOF_STAGES:
        raise ModelError(f"A written proof is limited to {MAX_PROOF_STAGES} stages. Use pe.is_primitive.")
    arrows = structure.possible_arrows(model)
    for cell, formula in model.entries.formulas.items():
        if not formula.has(sp.Sum):  # sympy is slow on these, which only our builders write
            arrows[cell] &= _surely_positive(formula) or not _always_zero(formula)
    period = structure.loop_divisor(arrows) or None
    holds = period == 1 and len(structure.communicating_classes(arrows)) == 1
    return Proof(model, arrows, holds, structure.first_full_power(arrows) if holds else None, period)


def _surely_positive(formula: sp.Expr) -> bool:
    if formula.has(sp.Sum):
        return False
    positive = {symbol: sp.Dummy(positive=True) for symbol in formula.free_symbols}
    return bool(formula.xreplace(positive).is_positive)


def _always_zero(formula: sp.Expr) -> bool:
    """One value that is not 0 settles it. Multiplying out, which can take hours, is the last resort."""
    exact = {number: sp.Rational(str(number)) for number in formula.atoms(sp.Float)}
    point = {
        symbol: 1 / sp.Integer(sp.prime(n + 1)) for n, symbol in enumerate(sp.ordered(formula.free_symbols))
    }
    return formula.xreplace(exact | point).is_zero is not False and sp.cancel(formula) == 0


def _written(formula: sp.Expr) -> str:
    text = as_text(formula.xreplace({number: sp.Float(number, 4) for number in formula.atoms(sp.Float)}))
    return re.sub(r"\^(\d+)(?![\d.])", lambda power: _superscript(int(power[1])), text)


def _superscript(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


# Particular routes through a life cycle: the evidence in a proof of primitivity.
#
# `arrows` is True in row i, column j where stage j feeds stage i. A route is a list of stage positions.


def grand_tour(arrows: np.ndarray) -> list[int]:
    """A round trip from the first stage through every other, in an irreducible life cycle."""
    distance, previous = _shortest_routes(arrows)
    tour = [0]
    while unvisited := sorted(set(range(len(arrows))) - set(tour)):
        nearest = unvisited[distance[tour[-1], unvisited].argmin()]
        tour += _shortest(previous, tour[-1], nearest)[1:]
    return tour + _shortest(previous, tour[-1], 0)[1:] if len(tour) > 1 else [0, 0]


def telling_loops(arrows: np.ndarray, wanted: int = 3) -> list[list[int]]:
    """A few loops of different lengths whose gcd is the period of an irreducible life cycle.

    Go out from the first stage, along one arrow, and home again. Over all arrows, these trips have the
    period as the gcd of their lengths, and so have the simple loops that they are made of.
    """
    _, previous = _shortest_routes(arrows)
    by_length: dict[int, list[int]] = {}
    for source, target in np.argwhere(arrows.T).tolist():
        for loop in _simple_loops(_shortest(previous, 0, source) + _shortest(previous, target, 0)):
            by_length.setdefault(len(loop) - 1, loop)
    lengths: list[int] = []
    for length in sorted(by_length):
        if len(lengths) < wanted or math.gcd(*lengths, length) < math.gcd(*lengths):
            lengths.append(length)
    return [by_length[length] for length in lengths]


def cyclic_groups(arrows: np.ndarray, period: int) -> list[np.ndarray]:
    """Split an irreducible life cycle into the groups that it visits in strict rotation."""
    phase = steps_from(arrows, 0).astype(int) % period
    return [np.flatnonzero(phase == number) for number in range(period)]


def _shortest_routes(arrows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From each stage to each other: the length of the shortest route, and its last stage but one."""
    from scipy.sparse import csgraph

    return csgraph.shortest_path(graph_of(arrows), unweighted=True, return_predecessors=True)


def _shortest(previous: np.ndarray, start: int, end: int) -> list[int]:
    route = [end]
    while route[-1] != start:
        route.append(int(previous[start, route[-1]]))
    return route[::-1]


def _simple_loops(trip: list[int]) -> Iterator[list[int]]:
    path: list[int] = []
    for stage in trip:
        if stage in path:
            start = path.index(stage)
            yield [*path[start:], stage]
            del path[start:]
        path.append(stage)
