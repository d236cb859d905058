"""Speed for a random environment: all runs move together, and leap several years at a time.

Time runs down the rows here, so that one year of all runs lies together in memory.
"""

from collections.abc import Hashable

import numpy as np

from popedu.errors import ModelError, unknown
from popedu.quantities import whole_number
from popedu.stochastic.environment import Environment

MAX_STEPS = 1_000_000

_NUMBERS_AT_ONCE = 300_000  # a batch of runs this large stays in the processor's cache
_MOST_LEAPS = 32
_MOST_YEARS_A_LEAP = 5


def read_steps(steps: int, least: int = 0) -> int:
    """The length of a run, which is one turn of a loop for each step and so has a limit."""
    if (steps := whole_number(steps, "steps", least)) > MAX_STEPS:
        raise ModelError(f"A run of {steps:,} steps is too long; the limit is {MAX_STEPS:,}. Use more runs.")
    return steps


def draw_states(
    env: Environment, steps: int, runs: int, random: np.random.Generator, start: Hashable
) -> np.ndarray:
    """Cut the interval from 0 to 1 into a piece for each state, and see where a uniform number lands."""
    if start is not None and start not in env.states:
        raise ModelError(unknown("state", start, env.states))
    long_run = _cuts(env.probabilities.to_numpy())
    after = None if env.is_independent else _cuts(env.transition.to_numpy().T)
    states = np.empty((steps, runs), dtype=np.min_scalar_type(-len(env.states)))
    batch = max(1, _NUMBERS_AT_ONCE // len(env.states))
    for first in range(0, runs, batch):
        years = states[:, first : first + batch]
        for time in range(steps):
            chance = random.random(years.shape[1])
            if time == 0 and start is not None:
                years[time] = env.states.index(start)
            elif time == 0 or after is None:
                years[time] = long_run.searchsorted(chance, side="right")
            else:
                (chance >= after.take(years[time - 1], axis=1)).sum(axis=0, out=years[time])
    return states


def _cuts(chances: np.ndarray) -> np.ndarray:
    totals = chances.cumsum(axis=0)
    return totals[:-1] / totals[-1]  # so that rounding leaves no room for a state of chance 0


def log_totals(matrices: np.ndarray, counts: np.ndarray, states: np.ndarray) -> np.ndarray:
    """ln N at each time, for runs that start from `counts` and meet the years in the columns of `states`."""
    steps, runs = states.shape
    log_total = np.empty((steps + 1, runs))
    leaps = _leaps(matrices)
    # With a great many small tables, few runs share one, so a batch needs room for a table for each run.
    batch = max(1, _NUMBERS_AT_ONCE // (leaps[0].size if len(leaps) > leaps[0].size else leaps.shape[-1]))
    for first in range(0, runs, batch):
        some = slice(first, first + batch)
        _follow(counts, leaps, len(matrices), states[:, some], out=log_total[:, some])
    return log_total


def _leaps(matrices: np.ndarray) -> np.ndarray:
    """A table for each possible sequence of a few years, made once and used by every run.

    A row of shares times the table gives the stages after the last of those years, and then the total
    after each of them. For the years A then B, its columns are those of (BA)ᵀ, Aᵀ1 and (BA)ᵀ1.
    """
    kinds, size, _ = matrices.shape
    digits = np.abs(np.log10(matrices[matrices > 0])).max(initial=0)
    products, totals = matrices, matrices.sum(axis=1, keepdims=True)
    for years in range(2, _MOST_YEARS_A_LEAP + 1):
        if kinds**years > _MOST_LEAPS or kinds**years * size**2 > _NUMBERS_AT_ONCE or years * digits > 100:
            break
        products = (matrices @ products[:, None]).reshape(-1, size, size)
        totals = np.hstack([totals.repeat(kinds, axis=0), products.sum(axis=1, keepdims=True)])
    return np.hstack([products, totals]).transpose(0, 2, 1).copy()


def _follow(counts: np.ndarray, leaps: np.ndarray, kinds: int, states: np.ndarray, out: np.ndarray) -> None:
    """Fill `out` with the log totals of runs that start from `counts` and meet the years in `states`."""
    (steps, runs), size = states.shape, len(counts)
    years = leaps.shape[-1] - size
    place_values = kinds ** np.arange(years)[::-1]  # a sequence of years is a number in base `kinds`
    shares = np.tile(counts / (counts.sum() or 1), (runs, 1))
    with np.errstate(divide="ignore"):  # log 0 = −inf is the right answer for a population that is gone
        out[0] = np.log(counts.sum())
        for time in range(0, steps, years):
            ahead = states[time : time + years]  # the last leap may be a short one
            result = each_times_its_own(shares, leaps, place_values[: len(ahead)] @ ahead)
            out[time + 1 : time + 1 + years] = out[time] + np.log(result[:, size : size + len(ahead)].T)
            total = result[:, -1:]
            np.divide(result[:, :size], np.where(total > 0, total, 1), out=shares)


def each_times_its_own(rows: np.ndarray, tables: np.ndarray, choice: np.ndarray) -> np.ndarray:
    """rows[i] @ tables[choice[i]], for every i."""
    if len(rows) * tables[0].size <= _NUMBERS_AT_ONCE:
        return (rows[:, None] @ tables[choice])[:, 0]
    # Copying a table for each row would be slow here, so the rows that share one are multiplied together.
    order = choice.argsort(kind="stable")
    grouped, products = rows.take(order, axis=0), np.empty((len(rows), tables.shape[-1]))
    counts = np.bincount(choice)
    ends = counts.cumsum()
    for number in np.flatnonzero(counts).tolist():
        group = slice(ends[number] - counts[number], ends[number])
        np.dot(grouped[group], tables[number], out=products[group])
    result = np.empty_like(products)
    result[order] = products
    return result
