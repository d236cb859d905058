"""Reducible, periodic and badly scaled life cycles, against closed forms and 120-digit arithmetic."""

import itertools
import math

import mpmath
import numpy as np
import pytest

import popedu as pe


def entries(rng, shape):
    return 10 ** rng.uniform(-9, 7, shape)


def ring(arrows):
    return np.roll(np.diag(arrows), 1, axis=0)


def shuffled(rng, matrix):
    order = rng.permutation(len(matrix))
    return matrix[np.ix_(order, order)]


def badly_scaled(rng):
    return ring(entries(rng, 6)) + entries(rng, (6, 6)) * (rng.random((6, 6)) < 0.2)


def periodic(rng):
    return np.kron(ring([1, 1, 1]), np.ones((2, 2))) * entries(rng, (6, 6))


def reducible(rng):
    return np.kron(np.tril(rng.random((3, 3)) < 0.6) | np.eye(3, dtype=bool), np.ones((2, 2))) * entries(
        rng, (6, 6)
    )


def precise(matrix):
    """λ, w and v, with sum(w) = 1 and v·w = 1."""
    with mpmath.workdps(120):
        values, left, right = mpmath.eig(mpmath.matrix(matrix.tolist()), left=True)
        first = max(range(len(values)), key=lambda i: values[i].real)
        w = right[:, first] / sum(right[:, first])
        v = left[first, :] / (left[first, :] * w)[0]
        return float(values[first].real), *(np.array([float(x.real) for x in each]) for each in (w, v))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("family", [badly_scaled, periodic, reducible])
def test_every_stage_keeps_its_digits(family, seed):
    rng = np.random.default_rng(seed)
    matrix = shuffled(rng, family(rng))
    rate, right, left = precise(matrix)
    assert pe.growth_rate(matrix) == pytest.approx(rate, rel=1e-11, abs=0)
    assert pe.growth_rate([matrix])[0] == pytest.approx(rate, rel=2e-11, abs=0)
    assert pe.eigenvalues(matrix)[0] == pytest.approx(rate, rel=1e-9, abs=0)
    np.testing.assert_allclose(pe.stable_distribution(matrix), right, rtol=1e-8, atol=1e-90)
    np.testing.assert_allclose(pe.sensitivity(matrix), np.outer(left, right), rtol=1e-8, atol=1e-80)
    worth = pe.reproductive_value(matrix).to_numpy()
    np.testing.assert_allclose(worth / (worth @ right), left, rtol=1e-8, atol=1e-90)
    assert worth.min() >= 0 and worth[worth > 0][0] == 1
    assert pe.elasticity(matrix).to_numpy().sum() == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize("size", [2, 7, 20, 53])
def test_a_single_loop_grows_at_the_geometric_mean_of_its_arrows(size):
    arrows = entries(np.random.default_rng(size), (5, size))
    stack = np.array([ring(each) for each in arrows])
    np.testing.assert_allclose(pe.growth_rate(stack), np.exp(np.log(arrows).mean(axis=1)), rtol=2e-11)
    np.testing.assert_allclose(pe.elasticity(stack[0]), (stack[0] > 0) / size, rtol=1e-9)
    assert pe.period(stack[0]) == size
    assert pe.damping_ratio(stack[0]) == pytest.approx(1)


@pytest.mark.parametrize("size", [5, 7, 8, 12, 30])
@pytest.mark.parametrize("least", [-9, -2])
def test_a_stack_of_slow_developers(size, least):
    """Where every stage has the same chance of staying, numpy's eigenvalues are at their worst."""
    rng = np.random.default_rng(size)
    arrows = 10 ** rng.uniform(least, 0, (30, size))
    stack = np.array([shuffled(rng, ring(each) + 0.9 * np.eye(size)) for each in arrows])
    np.testing.assert_allclose(pe.growth_rate(stack), 0.9 + np.exp(np.log(arrows).mean(axis=1)), rtol=2e-11)


@pytest.mark.parametrize("patches", [2, 4, 15])
def test_a_stack_with_a_repeated_root(patches):
    rng = np.random.default_rng(patches)
    chain = np.kron(np.eye(patches), [[1, 4], [0.5, 0]]) + 0.1 * np.eye(2 * patches, k=-2)
    rates = pe.growth_rate(np.array([shuffled(rng, chain) for _ in range(12)]).reshape(3, 4, *chain.shape))
    np.testing.assert_allclose(rates, np.full((3, 4), 2), rtol=2e-11)


def test_a_stack_may_be_a_list_of_models_or_empty_or_hold_a_dead_end():
    assert pe.growth_rate([pe.leslie([0, 8], [0.5]), pe.leslie([0, 0], [0.5])]).tolist() == pytest.approx(
        [2, 0]
    )
    assert pe.growth_rate(np.empty((0, 3, 3))).shape == (0,)


def test_growth_is_found_even_where_the_stable_distribution_underflows():
    model = pe.leslie([1] * 53, [1e-9] * 52)
    assert pe.growth_rate(model) == pytest.approx(1 + 1e-9, rel=1e-12)
    for analysis in pe.stable_distribution, pe.eigenvalues:
        with pytest.raises(pe.ModelError, match="Merge stages"):
            analysis(model)


@pytest.mark.parametrize("seed", range(8))
def test_lifetimes_keep_their_digits(seed):
    rng = np.random.default_rng(seed)
    fertility, stay, grow = entries(rng, 6), rng.uniform(0, 0.9, 6), 10 ** rng.uniform(-9, -1, 5)
    model = pe.lefkovitch(fertility, stay, grow)
    visits = np.cumprod([1, *grow]) / np.cumprod(1 - stay)
    np.testing.assert_allclose(pe.fundamental_matrix(model)[0], visits, rtol=1e-7)
    assert pe.life_expectancy(model)[0] == pytest.approx(visits.sum())
    assert pe.net_reproductive_rate(model) == pytest.approx(fertility @ visits, rel=1e-7, abs=0)
    assert (pe.net_reproductive_rate(model) > 1) == (pe.growth_rate(model) > 1)


@pytest.mark.parametrize("size", [2, 29, 30, 31, 200])
def test_a_ring_is_irreducible_until_one_arrow_is_cut(size):
    ring = np.roll(np.eye(size), 1, axis=0)  # its longest route takes size − 1 steps
    assert pe.is_irreducible(ring)
    assert not pe.is_irreducible(np.tril(ring))
    assert not pe.is_irreducible(np.tril(np.ones((size, size))))


def test_structure_agrees_with_the_powers_of_the_pattern():
    rng = np.random.default_rng(1)
    seen = set()
    for size in rng.integers(1, 6, 250):
        arrows = rng.random((size, size)) < 0.35
        powers = list(itertools.accumulate([arrows] * 20, np.matmul))
        matrix = arrows * entries(rng, arrows.shape)
        irreducible, full = np.any(powers, axis=0).all(), [k for k, p in enumerate(powers, 1) if p.all()]
        assert pe.is_irreducible(matrix) == irreducible
        assert pe.is_primitive(matrix) == bool(full)
        if full:
            assert pe.primitivity_index(matrix) == full[0]
        if loops := [k for k, power in enumerate(powers, 1) if power.trace()]:
            assert pe.period(matrix) == math.gcd(*loops)
        seen.add((bool(irreducible), bool(full)))
    assert len(seen) == 3


@pytest.mark.parametrize("size", [2, 3, 4, 7, 20, 60])
def test_wielandts_matrix_reaches_his_bound(size):
    matrix = ring([1e-9] * size)
    matrix[1, -1] += 1e-9
    assert pe.primitivity_index(matrix) == (size - 1) ** 2 + 1
