"""Chapter 22's conclusions, recomputed without the chapter's code or the library's models."""

from functools import cache

import numpy as np
import pytest
from prose_numbers import stated
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fsolve, newton
from scipy.signal import find_peaks
from scipy.special import lambertw

import popedu as pe

FLIES = pe.dataset("blowflies")["adults"]
GURNEY, IONIDES = (7.769, 0.27, 600, 15.6), (3.2838, 0.16073, 679.94, 14)
ESTIMATES = {1997: (6.598, 0.01209, 0.01155, 0.2055), 2001: (10.67, 0.01647, 0.01313, 0.1955)}
TREATMENTS = np.array([0, 0.05, 0.1, 0.25, 0.35, 0.5, 1])


def ricker(N, r=1.5):
    return N * np.exp(r * (1 - N / 100))


def delayed(rate, tau, start, until, past=None):
    """The method of steps: within one delay the past is known, and the equation is an ordinary one."""
    earlier, now, times, sizes = (lambda t: [start if past is None else past]), start, [], []
    for first in np.arange(0, until, tau):
        piece = solve_ivp(
            lambda t, N, earlier=earlier: rate(N, earlier(t - tau)[0]), (first, first + tau), [now],
            "DOP853", dense_output=True, rtol=1e-8, atol=1e-10,
        )  # fmt: skip
        earlier, now = piece.sol, piece.y[0, -1]
        times.append(np.linspace(first, first + tau, 2000, endpoint=False))
        sizes.append(earlier(times[-1])[0])
    return np.concatenate(times), np.concatenate(sizes)


def late_cycle(times, sizes, level, share=0.5):
    """The mean period, the lowest and the highest, in the last part of a run."""
    times, sizes = (each[int(share * len(each)) :] for each in (times, sizes))
    rising = np.flatnonzero((sizes[:-1] < level) & (sizes[1:] >= level))
    return np.diff(times[rising]).mean() if len(rising) > 1 else None, sizes.min(), sizes.max()


def hutchinson(product, until, start=0.8):
    return delayed(lambda N, before: product * N * (1 - before), 1, start, until)


def cage(P, d, C, tau, until, past=None):
    return delayed(lambda N, before: P * before * np.exp(-before / C) - d * N, tau, 948, until, past)


def critical_delay(P, d):
    feedback = d * (1 - np.log(P / d))
    return np.arccos(d / feedback) / np.sqrt(feedback**2 - d**2)


def test_the_flies_cycle_for_a_year():
    first = FLIES.loc[:358]
    peaks = first.index[find_peaks(first, distance=13, prominence=1500)[0]]
    assert len(peaks) == 9 and 8800 < first.max() < 9000 and first.loc[26:].min() < 100
    stated("22", {"26": peaks[0], "334": peaks[-1], "308": peaks[-1] - peaks[0], "948": first[0]})

    def best_wave(counts):
        periods = np.arange(20, 80, 0.1)
        angles = 2 * np.pi * counts.index.to_numpy() / periods[:, None]
        power = np.abs(np.exp(1j * angles) @ (counts - counts.mean()).to_numpy()) ** 2
        return periods[power.argmax()], 2 * power.max() / len(counts) ** 2 / counts.var(ddof=0)

    assert best_wave(first) == pytest.approx((38.1, 0.68), rel=0.02)
    assert best_wave(FLIES.loc[360:])[1] == pytest.approx(0.17, abs=0.01)
    assert 360 / (np.abs(np.fft.rfft(first))[1:].argmax() + 1) == 40
    stated("22", {"38": best_wave(first)[0]})


def test_the_moths():
    holt = {str(size): 4 * now / (1 + 0.03 * now) for now, size in [(10, 31), (50, 80), (200, 114)]}
    stated("22", holt | {"39": ricker(10), "106": ricker(50), "45": ricker(200), "66": ricker(20)})
    stated("22", {"2.12": ricker(50) / 50, "80": 4 * 50 / (1 + 0.03 * 50)})
    stated("22", {"123": 1600 / 13, "4.4": ricker(400)}, answer=1)
    stated("22", {"99.5": ricker(101), "100.25": ricker(ricker(101)), "1.01005": np.exp(0.01)})
    slope = {r: (ricker(100 + 1e-6, r) - 100) / 1e-6 for r in (0.4, 2.5)}
    stated(
        "22",
        {"0.432": 2 * slope[0.4] ** 3, "4.5": 2 * slope[2.5] ** 2, "-6.75": 2 * slope[2.5] ** 3},
        answer=2,
    )
    path = [20]
    for _ in range(200):
        path.append(ricker(path[-1], 2.3))
    assert path[-1] == pytest.approx(path[-3]) and abs(path[-1] - path[-2]) > 100


def test_the_cobweb_is_a_staircase_or_a_spiral():
    def gaps(r):
        path = [20]
        for _ in range(15):
            path.append(ricker(path[-1], r))
        return np.array(path) - 100

    staircase, spiral = gaps(0.5), gaps(1.5)[2:]
    assert (staircase < 0).all() and (np.diff(staircase) > 0).all()
    assert (np.abs(spiral[1:] / spiral[:-1] + 0.5) < 0.1).all()


def hassell(N, R, b=5):
    return R * N / (1 + N) ** b


def cycle_multiplier(step, value, length):
    """Find a cycle by running the map, and take its slope by a tiny imaginary step."""

    def around(N, steps=length):
        for _ in range(steps):
            N = step(N, value)
        return N

    point = newton(lambda N: around(N) - N, around(0.5, 2000), tol=1e-11)
    return around(point + 1e-20j).imag / 1e-20


@pytest.mark.parametrize(
    ("step", "length", "between", "doubling"),
    [
        (ricker, 1, (1.9, 2.001), 2),
        (ricker, 2, (2.4, 2.53), 2.526468),
        (ricker, 4, (2.6, 2.657), 2.656353),
        (ricker, 8, (2.67, 2.6847), 2.684623),
        (hassell, 1, (10, 13), 12.86008),
        (hassell, 2, (30, 37.2), 37.09261),
        (hassell, 4, (45, 52.1), 51.97918),
    ],
)
def test_where_the_maps_double_their_periods(step, length, between, doubling):
    found = brentq(lambda value: cycle_multiplier(step, value, length) + 1, *between)
    assert found == pytest.approx(doubling, rel=3e-7)


def test_hassells_map_is_unstable_only_if_it_falls_steeply():
    def slope(R, b):
        return hassell(R ** (1 / b) - 1 + 1e-20j, R, b).imag / 1e-20

    for R in (1.5, 4, 1e6):
        assert slope(R, 1) == pytest.approx(1 / R)  # Beverton–Holt
        assert slope(R, 2) > -1
        assert slope(R, 3.5) == pytest.approx(1 - 3.5 * (1 - R ** (-1 / 3.5)))
    for b in (2.5, 3, 5):
        assert slope((b / (b - 2)) ** b, b) == pytest.approx(-1)


def test_the_butterflies_are_far_from_cycling():
    counts = pe.dataset("checkerspots")["females"]
    stated("22", {"40": counts.min(), "7,227": counts[1976]})
    for last, said in [(1986, "0.35"), (1975, "0.74")]:
        some = counts.loc[:last].to_numpy()
        line = stats.linregress(some[:-1], np.diff(np.log(some)))
        margin = stats.t.ppf(0.975, len(some) - 3) * line.intercept_stderr
        assert line.intercept - margin < 0 and line.intercept + margin < 1.5
        stated("22", {said: line.intercept})
    stated("22", {"0.26": 1 - line.intercept}, answer=3)


def test_the_sheet_names_a_fit_on_the_wrong_scale(capsys):
    ricker_map = pe.MapModel({"N": "N*exp(r*(1 - N/K))"}, params={"r": 1, "K": 500})
    sheet = pe.Sheet("22", seed="cold")
    fit = pe.fit(ricker_map, sheet.given("midges").counts, free=["r", "K"])
    sheet.check("midges", 1 - fit.params["r"])
    assert "log scale" in capsys.readouterr().out


def test_counting_error_can_hide_cycles_but_the_butterflies_do_not_alternate():
    def after_low(counts):
        low = counts < np.median(counts)
        return low[1:][low[:-1]].mean()

    rng, path = np.random.default_rng(22), [50]
    for _ in range(2000):
        path.append(ricker(path[-1], 2.3))
    noise = np.exp(rng.normal(0, 0.6, len(path)))
    cycling, steady = path * noise, 100 * noise
    fitted = [stats.linregress(each[:-1], np.diff(np.log(each))).intercept for each in (cycling, steady)]
    assert fitted[0] < 1.7 and fitted[1] > 0.6  # too low for a true 2.3, and high with no dynamics at all
    assert after_low(cycling) < 0.3 and after_low(pe.dataset("checkerspots")["females"].to_numpy()) > 0.6


def test_the_fleas_by_hand():
    N = [800, 800, 800]
    for _ in range(6):
        N.append(N[-1] * (1 + 0.5 * (1 - N[-3] / 1000)))
    week = N[2:]
    stated("22", {"1,064.8": week[3], "63.9": week[4] - week[3], "1,128.7": week[4]})
    stated("22", {"18": week[5] - week[4], "1,147": week[5], "-37": week[6] - week[5]}, answer=4)


def test_small_waves_begin_to_grow_at_half_pi_with_a_period_of_four_delays():
    # With τ = 1, the gap exp(zt) needs z = −r exp(−z), which Lambert's function solves.
    boundary = brentq(lambda product: lambertw(-product).real, 1, 2)
    stated("22", {"1.57": boundary})
    assert [boundary, 2 * np.pi / lambertw(-boundary).imag] == pytest.approx([np.pi / 2, 4])


def test_waves_last_only_past_half_pi_wherever_they_start():
    for product, start, lasts in [(1, 0.2, False), (1.35, 0.2, False), (1.8, 0.8, True)]:
        _, low, high = late_cycle(*hutchinson(product, 70, start), 1, 0.9)
        assert (high - low > 1) if lasts else (high - low < 0.01)
    assert hutchinson(0.36, 30)[1].max() < 1 + 1e-7 < hutchinson(0.42, 30)[1].max()  # either side of 1/e
    stated("22", {"3.14": np.pi / 2 / 0.5, "12.6": 2 * np.pi / 0.5})


def test_the_pictured_waves_keep_their_height_and_are_eight_weeks_apart():
    times, sizes = delayed(lambda N, before: 0.785 * N * (1 - before / 1000), 2, 980, 30)
    peaks = find_peaks(sizes)[0]
    assert np.diff(times[peaks]) == pytest.approx([8, 8, 8], abs=0.05)
    assert sizes[peaks] - 1000 == pytest.approx(sizes[peaks[0]] - 1000, rel=0.03)
    stated("22", {"0.785": np.pi / 4})


@pytest.mark.sweep
def test_hutchinsons_cycles_last_more_than_four_delays():
    for product, cycle in [(1.7, (4.09638, 0.334238, 1.94312)), (2.1, (4.54162, 0.038087, 3.20261))]:
        assert late_cycle(*hutchinson(product, 200), 1, 0.75) == pytest.approx(cycle, rel=2e-4)


def test_the_blowfly_model():
    few, many = (7.77 * parents * np.exp(-parents / 600) for parents in (1200, 3000))
    stated("22", {"9,324": 7.77 * 1200, "0.1353": few / (7.77 * 1200)})
    stated("22", {"1,262": few, "270": 0.27 * 1000, "992": few - 0.27 * 1000})
    stated("22", {"157": many, "1,350": 0.27 * 5000, "1,193": 0.27 * 5000 - many}, answer=5)
    stated("22", {"2,016": brentq(lambda N: 7.77 * np.exp(-N / 600) - 0.27, 1, 1e4), "28.78": 7.77 / 0.27})
    stated("22", {"37": late_cycle(*cage(7.77, 0.27, 600, 15.6, 400, past=0), 2016, 0.3)[0]})
    stated("22", {"62.4": 4 * GURNEY[3]})
    assert 2 < critical_delay(7.77, 0.27) < 4
    for tau, cycles in [(2, False), (4, True)]:
        _, low, high = late_cycle(*cage(7.77, 0.27, 600, tau, 160, past=0), 2016, 0.8)
        assert (high - low > 500) if cycles else ([low, high] == pytest.approx([2016, 2016], abs=1))


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("values", "rest", "critical", "period", "day_100"),
    [(GURNEY, 2015.68, 3.48079, 36.93, 462.099), (IONIDES, 2051.40, 7.42154, 37.6477, 1381.14)],
)
def test_the_published_blowfly_parameters(values, rest, critical, period, day_100):
    P, d, C, _ = values
    times, sizes = cage(*values, 1500)
    assert [C * np.log(P / d), critical_delay(P, d)] == pytest.approx([rest, critical], rel=1e-5)
    assert np.interp(100, times, sizes) == pytest.approx(day_100, rel=1e-4)
    assert late_cycle(times, sizes, rest)[0] == pytest.approx(period, rel=1e-3)


def test_the_weevils():
    after = 64 * (300 + 1e-6) / (1 + 0.01 * (300 + 1e-6)) ** 3
    assert (after - 300) / 1e-6 == pytest.approx(-1.25, rel=1e-5)


@cache
def beetles(year, steps, copies=1):
    """Each treatment's Lyapunov exponent, from the Jacobian, and the length of its cycle, or 0."""
    b, el, ea, mu = ESTIMATES[year]
    c = np.repeat(TREATMENTS, copies)
    L, P, A = np.outer([250, 5, 100], np.ones(len(c)))
    L = L + 1e-9 * np.tile(np.arange(copies), len(TREATMENTS))
    gap, logs, larvae = np.ones((3, len(c))), 0, []
    for step in range(-4000, steps):
        eggs, pupae = b * np.exp(-el * L - ea * A), np.exp(-c * A)
        gap = np.array([
            eggs * (gap[2] * (1 - ea * A) - el * A * gap[0]), (1 - mu) * gap[0],
            pupae * (gap[1] - c * P * gap[2]) + 0.04 * gap[2],
        ])  # fmt: skip
        L, P, A = eggs * A, (1 - mu) * L, P * pupae + 0.04 * A
        length = np.sqrt((gap**2).sum(axis=0))
        gap, logs = gap / length, logs + (step >= 0) * np.log(length)
        larvae = [*larvae[-40:], L[::copies]]
    repeats = np.isclose(larvae[-2::-1], larvae[-1], rtol=1e-7, atol=0)
    return (logs / steps).reshape(-1, copies).mean(axis=1), (
        (repeats.argmax(axis=0) + 1) * repeats.any(axis=0)
    ).tolist()


def test_only_one_treatment_is_chaotic_with_both_estimates():
    (first, cycles), (second, later_cycles) = beetles(1997, 4000), beetles(2001, 4000)
    assert cycles == [1, 8, 0, 0, 0, 0, 3] and later_cycles == [0, 5, 26, 8, 0, 3, 6]
    assert TREATMENTS[(first > 0.01) & (second > 0.01)].tolist() == [0.35]
    assert abs(first[2]) < 0.002 and abs(second[0]) < 0.002
    stated("22", {"7": np.log(2) / first[4]})


def bottle_step(state, c_pa, mu_a=0.96, year=1997):
    (b, el, ea, mu), (L, P, A) = ESTIMATES[year], state
    return np.array([b * A * np.exp(-el * L - ea * A), (1 - mu) * L, P * np.exp(-c_pa * A) + (1 - mu_a) * A])


def bottle(start, *settings):
    """The last of 4,000 states, and the length of its cycle (0 if none is found) with its exponent."""
    path = [np.array(start, dtype=float)]
    for _ in range(4000):
        path.append(bottle_step(path[-1], *settings))
    nudged = path[-1][:, None] + 1e-20j * np.eye(3)
    for length in range(1, 41):
        nudged = bottle_step(nudged, *settings)
        if np.allclose(nudged.real[:, 0], path[-1], rtol=1e-7, atol=0):
            return path[-1], length, np.log(np.abs(np.linalg.eigvals(nudged.imag / 1e-20)).max()) / length
    return path[-1], 0, None


@pytest.mark.parametrize(
    ("settings", "rest", "exponent"),
    [
        ((0.0047, 0.007629), [22.6081, 17.9621, 385.181], -0.04481),
        ((0,), [78.4128, 62.2990, 64.8948], -0.29886),
    ],
)
def test_the_beetles_equilibria(settings, rest, exponent):
    state, length, found = bottle([250, 5, 100], *settings)
    assert length == 1 and state == pytest.approx(rest, rel=3e-6)
    assert found == pytest.approx(exponent, abs=1e-5)


def test_undisturbed_beetles_settle_with_the_later_estimates_too():
    assert bottle([250, 5, 100], 0.0047, 0.007629, 2001)[1] == 1


def test_a_stable_cycle_of_three_coexists_with_the_beetles_chaos():
    _, length, exponent = bottle([100, 5, 5], 0.5)
    assert length == 3 and exponent < 0
    assert bottle([250, 5, 100], 0.5)[1] == 0 and beetles(1997, 4000)[0][5] > 0.01


@pytest.mark.sweep
def test_the_beetles_exponents():
    exponents = beetles(1997, 30_000, 30)[0]
    expected = np.array([-0.29886, -0.02571, 0, 0.0246, 0.1030, 0.0667, -0.18708])
    assert (np.abs(exponents - expected) < [1e-4, 1e-4, 1e-4, 0.002, 0.002, 0.01, 1e-4]).all()


def test_the_wasps_cycle_when_the_hosts_have_room():
    def step(state, K):
        H, W = state
        return np.array([H * np.exp(0.5 * (1 - H / K) - 0.05 * W), H * (1 - np.exp(-0.05 * W))])

    for K, settles in [(40, True), (50, True), (80, False)]:
        path = [np.array([30, 10])]
        for _ in range(2000):
            path.append(step(path[-1], K))
        rest, hosts = fsolve(lambda x, K=K: step(x, K) - x, [24, 6]), np.array(path)[1000:, 0]
        assert np.allclose(path[-1], rest) == settles
    assert np.diff(find_peaks(hosts)[0]).mean() == pytest.approx(14.5, abs=0.3)
