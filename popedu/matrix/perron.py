"""The numerical heart: the dominant eigenvalue of a non-negative matrix, and its two eigenvectors.

``numpy.linalg.eig`` alone is not enough. In a periodic life cycle several eigenvalues share the largest
modulus; in a reducible one it leaves rounding noise where there should be zeros; and beside entries of
10⁷ it loses the small parts of a vector. So we split the life cycle into irreducible blocks, where the
Perron–Frobenius theorem holds, and check the answer in every stage.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from popedu.errors import ModelError, listing
from popedu.matrix.model import MatrixModel
from popedu.matrix.structure import communicating_classes, steps_from

SETTLED = 1e-12  # all stages grow by the same factor, to this relative precision
TIED = 1e-10  # two blocks this close in growth rate count as a repeated root
MAX_ITERATIONS = 5_000
_SMALLEST = 1e-300
_TOO_UNEVEN = (
    "The stages of this model differ in abundance by more than a computer's numbers can hold (10³⁰⁰). "
    "Merge stages, or leave out those that almost nobody reaches."
)
_CONFIRMED = 1e-11  # the relative precision to which each λ of a stack is checked


def perron_pair(block: np.ndarray) -> tuple[float, np.ndarray]:
    """λ and the positive eigenvector of an irreducible block.

    For any positive w, λ lies between the least and the greatest of the ratios (Aw)ᵢ / wᵢ (Collatz and
    Wielandt). numpy's vector usually closes that bracket at once. If not, Noda's iteration does: inverse
    iteration with the upper bound as the shift, measuring each stage in units of its present wᵢ.
    """
    if len(block) == 1:
        return float(block[0, 0]), np.ones(1)
    values, vectors = np.linalg.eig(block)
    vector = np.abs(vectors[:, values.real.argmax()])
    if not vector.min() > _SMALLEST**0.5:
        vector = np.ones(len(block))
    # Only the logarithm of w is kept, so that λ is found even where w itself would underflow.
    rescaled, logs = block * vector / vector[:, None], np.log(vector)
    for _ in range(MAX_ITERATIONS):
        ratios = rescaled.sum(axis=1)
        upper, lower = ratios.max(), ratios.min()
        if upper - lower <= SETTLED * upper:
            return float(upper + lower) / 2, np.exp(logs - logs.max())
        shifted = (1 + SETTLED / 10) * np.eye(len(block)) - rescaled / upper
        step = np.abs(np.linalg.solve(shifted, np.ones(len(block))))
        step /= step.max()
        rescaled, logs = rescaled * step / step[:, None], logs + np.log(step)
    raise ModelError(_TOO_UNEVEN)


def representable(vector: np.ndarray) -> np.ndarray:
    """Refuse the eigenvector of an irreducible block if its smallest parts have underflowed."""
    if not vector.min() > _SMALLEST:
        raise ModelError(_TOO_UNEVEN)
    return vector


@dataclass(frozen=True, eq=False)
class Blocks:
    """A matrix split into its communicating classes, each with its own growth rate and eigenvector."""

    matrix: np.ndarray
    classes: list[np.ndarray]
    rates: list[float]
    vectors: list[np.ndarray]

    @cached_property
    def rate(self) -> float:
        return max(self.rates)

    @cached_property
    def leaders(self) -> list[int]:
        """The classes that grow at the dominant rate."""
        return [number for number, rate in enumerate(self.rates) if rate >= self.rate * (1 - TIED)]

    @cached_property
    def eigenvectors(self) -> tuple[np.ndarray, np.ndarray]:
        """w and v, scaled so that sum(w) = 1 and v·w = 1. There must be a single leader."""
        leader = self.leaders[0]
        core = self.classes[leader]
        left_core = perron_pair(_within(self.matrix, core).T)[1]
        right = _spread(self.matrix, self.rate, core, representable(self.vectors[leader]))
        left = _spread(self.matrix.T, self.rate, core, representable(left_core))
        right /= right.sum()
        left /= left @ right
        right.flags.writeable = left.flags.writeable = False
        return right, left


def blocks_of(matrix: np.ndarray) -> Blocks:
    """Split a matrix. The last few are remembered, since λ, w and v are usually asked for together."""
    return _blocks(np.asarray(matrix, dtype=float).tobytes(), len(matrix))


@lru_cache(maxsize=8)
def _blocks(data: bytes, size: int) -> Blocks:
    matrix = np.frombuffer(data).reshape(size, size)
    classes = communicating_classes(matrix > 0)
    pairs = [perron_pair(_within(matrix, group)) for group in classes]
    return Blocks(matrix, classes, [rate for rate, _ in pairs], [vector for _, vector in pairs])


def _within(matrix: np.ndarray, group: np.ndarray) -> np.ndarray:
    return matrix if len(group) == len(matrix) else matrix[np.ix_(group, group)]


def dominant(model: MatrixModel) -> tuple[float, np.ndarray, np.ndarray]:
    """λ, w and v, with sum(w) = 1 and v·w = 1; or the reason why there is no single w and v."""
    blocks = blocks_of(model.matrix)
    if blocks.rate == 0:
        raise ModelError(
            "λ = 0: no stage ever leads back to itself, so the population is gone within "
            f"{len(model.stages)} steps and has no long-run structure. Is an arrow missing, or a rate 0?"
        )
    if len(blocks.leaders) > 1:
        groups = [listing(model.stages[i] for i in blocks.classes[leader]) for leader in blocks.leaders]
        raise ModelError(
            f"λ = {blocks.rate:.6g} is a repeated root: the groups of stages ({groups[0]}) and ({groups[1]}) "
            "each grow at that rate on their own, so there is no single stable distribution, reproductive "
            "value or derivative. Analyse the groups apart, or add the arrows that join them."
        )
    return blocks.rate, *blocks.eigenvectors


def _spread(matrix: np.ndarray, rate: float, core: np.ndarray, core_vector: np.ndarray) -> np.ndarray:
    """Extend the leading class's eigenvector to the stages that it feeds. All others get exactly 0."""
    vector = np.zeros(len(matrix))
    vector[core] = core_vector
    if len(core) < len(matrix):
        fed = np.setdiff1d(np.flatnonzero(np.isfinite(steps_from(matrix > 0, core[0]))), core)
        inflow = matrix[np.ix_(fed, core)] @ core_vector
        vector[fed] = accumulate(matrix[np.ix_(fed, fed)] / rate, inflow / rate)
    return vector


def accumulate(matrix: np.ndarray, inflow: np.ndarray) -> np.ndarray:
    """(I + M + M² + ...) inflow, which is (I − M)⁻¹ inflow, for a non-negative M whose powers die away.

    Each pass doubles the number of terms. Nothing is subtracted, so tiny entries keep all their digits
    and zeros stay zero, which elimination does not promise.
    """
    total, power = inflow, matrix
    for _ in range(64):
        total, power = total + power @ total, power @ power
        if not power.any():
            break
    return total


# All the eigenvalues of a matrix, accurate even where its entries differ enormously in size.


def dominant_first(values: np.ndarray, rate: float) -> np.ndarray:
    """The order that puts λ first, then the other eigenvalues by falling modulus."""
    relative = values.astype(complex) / (rate or 1)  # rounded below, so that noise does not decide a tie
    return np.lexsort((-relative.imag, -relative.real.round(9), -np.abs(relative).round(9)))


def all_eigenvalues(matrix: np.ndarray) -> np.ndarray:
    """The eigenvalues, in no order."""
    if (matrix < 0).any():
        return np.linalg.eigvals(matrix).astype(complex)
    blocks = blocks_of(matrix)
    # In units of its own eigenvector every block is well scaled, and has the same eigenvalues.
    return np.concatenate([
        np.linalg.eigvals(matrix[np.ix_(group, group)] * vector / vector[:, None])
        for group, vector in zip(blocks.classes, map(representable, blocks.vectors), strict=True)
    ]).astype(complex)  # fmt: skip


# λ for each of many matrices at once.


def stacked_growth_rates(stack: np.ndarray) -> np.ndarray:
    """numpy's answers, checked: it loses digits at a repeated root and in a badly scaled life cycle."""
    if stack.shape[:-2] == (1,):  # as at each step of a search: the check pays only for many matrices
        return np.array([blocks_of(stack[0]).rate])
    rates = np.abs(np.linalg.eigvals(stack)).max(axis=-1)
    above, below = rates * (1 + _CONFIRMED), rates * (1 - _CONFIRMED)
    confirmed = _grows_slower_than(stack, above) & ~_grows_slower_than(stack, below)
    for place in np.argwhere(~confirmed):
        rates[tuple(place)] = blocks_of(stack[tuple(place)]).rate
    return rates


def _grows_slower_than(stack: np.ndarray, rates: np.ndarray) -> np.ndarray:
    """λ < μ exactly when Gaussian elimination on μI − A meets only positive pivots (Hawkins and Simon)."""
    slower = np.ones(rates.size, dtype=bool)
    # entries[i, j] holds that entry of every matrix, so each operation below is done on all of them at once.
    entries = stack.reshape(-1, *stack.shape[-2:]).transpose(1, 2, 0).astype(float, order="C")
    with np.errstate(all="ignore"):
        while len(entries):
            pivots = rates.ravel() - entries[0, 0]
            slower &= pivots > 0
            # Take the first stage out, and join the arrows into it to the few arrows out of it.
            arrows_in, arrows_out, entries = entries[0, 1:], entries[1:, 0], entries[1:, 1:]
            reached = arrows_out.any(axis=1)
            entries[reached] += arrows_out[reached, None] * (arrows_in / pivots)
    return slower.reshape(rates.shape)
