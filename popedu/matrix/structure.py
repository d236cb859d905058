"""What follows from the arrows alone, whatever their sizes. These answers are exact."""

from typing import Any

import numpy as np

from popedu.errors import ModelError
from popedu.matrix.model import as_model

_FEW_STAGES = 30  # up to here, a power of the matrix is quicker than a search of its graph


def is_irreducible(model: Any) -> bool:
    """Whether every stage can contribute, in time, to every stage.

    Examples
    --------
    The last stage of the second model no longer breeds:

    >>> pe.is_irreducible([[0, 2], [0.5, 0]]), pe.is_irreducible([[1, 0], [0.5, 0.9]])
    (True, False)
    """
    arrows = arrows_of(model)
    return len(communicating_classes(arrows)) == 1 and bool(arrows.any())


def period(model: Any) -> int:
    """The greatest common divisor of the lengths of all the loops in the life cycle.

    An irreducible model of period d > 1 splits into d lines of descent that never meet.

    Examples
    --------
    >>> pe.period([[0, 0, 6], [0.5, 0, 0], [0, 0.4, 0]])
    3
    """
    divisor = loop_divisor(arrows_of(model))
    if divisor == 0:
        raise ModelError("No stage ever leads back to itself, so there is no period. Are the births missing?")
    return divisor


def is_primitive(model: Any) -> bool:
    """Whether some power of the matrix has no zero: the model is irreducible, with period 1.

    Examples
    --------
    >>> pe.is_primitive([[0, 2], [0.5, 0]]), pe.is_primitive([[0, 2], [0.5, 0.1]])
    (False, True)
    """
    model = as_model(model)
    return is_irreducible(model) and period(model) == 1


def primitivity_index(model: Any) -> int:
    """The first k for which Aᵏ has no zero entry. Wielandt showed that k ≤ (n − 1)² + 1.

    Examples
    --------
    >>> pe.primitivity_index(pe.cases.atlantic_salmon())
    8
    """
    model = as_model(model)
    if not is_primitive(model):
        reason = f"has period {period(model)}" if is_irreducible(model) else "is reducible"
        raise ModelError(
            f"The matrix {reason}, so every power of it has a zero. pe.prove_primitivity shows why."
        )
    return first_full_power(arrows_of(model))


def arrows_of(model: Any) -> np.ndarray:
    """True in row i, column j where stage j feeds stage i."""
    model = as_model(model)
    return model.matrix > 0 if model.has_values else possible_arrows(model)


def possible_arrows(model: Any) -> np.ndarray:
    """The arrows that exist when every formula is positive, whatever the parameters are now."""
    entries = as_model(model).entries
    arrows = entries.numbers > 0
    for cell, formula in entries.formulas.items():
        arrows[cell] = not formula.is_zero
    return arrows


def communicating_classes(arrows: np.ndarray) -> list[np.ndarray]:
    """Group the stages that can all reach each other: the strongly connected components."""
    size = len(arrows)
    # Most life cycles are a single class, which holds exactly when (I + A)ⁿ⁻¹ has no zero.
    if size <= _FEW_STAGES and np.linalg.matrix_power(np.eye(size) + arrows, size - 1).all():
        return [np.arange(size)]

    from scipy.sparse import csgraph

    _, labels = csgraph.connected_components(graph_of(arrows), connection="strong")
    groups: dict[int, list[int]] = {}
    for stage, label in enumerate(labels.tolist()):
        groups.setdefault(label, []).append(stage)
    return [np.array(group) for group in groups.values()]


def steps_from(arrows: np.ndarray, start: int) -> np.ndarray:
    """The fewest steps from one stage to each stage; inf where there is no way."""
    from scipy.sparse import csgraph

    return csgraph.shortest_path(graph_of(arrows), unweighted=True, indices=start)


def graph_of(arrows: np.ndarray) -> Any:
    """The life cycle as scipy wants it, where an edge runs from row to column."""
    from scipy.sparse import csr_array

    sources, targets = np.nonzero(arrows.T)
    starts = np.searchsorted(sources, np.arange(len(arrows) + 1))
    edges = np.ones(len(targets)), targets.astype(np.int32), starts.astype(np.int32)
    return csr_array(edges, shape=arrows.shape)


def loop_divisor(arrows: np.ndarray) -> int:
    """The gcd of all loop lengths, or 0 without loops (Jarvis and Shier's breadth-first method).

    Number the stages of a class by their distance from one of them. Along any loop the amounts by which
    the arrows fall short of adding 1 sum to the loop's length, so both have the same gcd.
    """
    divisor = 0
    for group in communicating_classes(arrows):
        inside = arrows[np.ix_(group, group)]
        level = steps_from(inside, 0).astype(int)
        targets, sources = np.nonzero(inside)
        divisor = np.gcd.reduce(level[sources] + 1 - level[targets], initial=divisor)
    return int(divisor)


def then(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The pattern of a product. Counting routes of 0s and 1s cannot round, overflow or underflow."""
    return second.astype(float) @ first.astype(float) > 0


def first_full_power(arrows: np.ndarray) -> int:
    """The index of a primitive pattern, by doubling and then bisection: a full power stays full."""
    doublings = [arrows]
    while not doublings[-1].all():
        doublings.append(then(doublings[-1], doublings[-1]))
    last_with_zero, pattern = 0, np.eye(len(arrows), dtype=bool)
    for exponent in reversed(range(len(doublings) - 1)):
        longer = then(pattern, doublings[exponent])
        if not longer.all():
            last_with_zero, pattern = last_with_zero + 2**exponent, longer
    return last_with_zero + 1
