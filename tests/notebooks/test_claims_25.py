"""Chapter 25's numbers by other methods, and the values of MARK, PRESENCE and Distance behind them."""

import re

import numpy as np
import pandas as pd
import pytest
from prose_numbers import printed, stated
from reference import FOLDER
from saved_notebooks import read
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq, minimize, minimize_scalar
from scipy.special import betaln, expit, gammaln, xlogy

import popedu as pe
from popedu.questions.catalogue import load_questions

RABBITS = pe.dataset("cottontail_captures")["rabbits"].to_numpy()
NIGHTS = pe.dataset("cottontail_nights")
SITES = pe.dataset("salamanders")["sites"].to_numpy()
TAXIS = np.array([142, 81, 49, 7, 3, 1])


def reference(name):
    if not (FOLDER / name).exists():
        pytest.skip(f"../shared/reference/{name} is absent")
    return pd.read_csv(FOLDER / name, comment="#", dtype={"history": str})


def highest(log_likelihood, guess):
    found = minimize(
        lambda x: -log_likelihood(x), guess, method="Nelder-Mead", tol=1e-8, options={"maxiter": 5000}
    )
    return found.x, -found.fun


def matched(found, captures, tries):
    """The p at which an animal that is found has the observed mean of captures, and the N that follows."""
    p = brentq(lambda p: tries * p / (1 - (1 - p) ** tries) - captures / found, 1e-6, 1)
    return p, captures / (tries * p)


def orderings(size, found):
    return gammaln(size + 1) - gammaln(size - found + 1)


def by_occasion(size, found, caught):
    return (
        orderings(size, found)
        + (xlogy(caught, caught / size) + xlogy(size - caught, 1 - caught / size)).sum()
    )


def best_size(log_likelihood, found):
    best = minimize_scalar(lambda size: -log_likelihood(size), bounds=(found, 1000))
    return best.x, -best.fun


def mixture(size, x, counts, tries):
    """Two classes if x has three entries, and a beta distribution if it has two."""
    k = np.arange(len(counts) + 1)
    if len(x) == 3:
        low, high, share = expit(x)
        chances = share * low**k * (1 - low) ** (tries - k) + (1 - share) * high**k * (1 - high) ** (
            tries - k
        )
    else:
        a, b = np.exp(x)
        chances = np.exp(betaln(a + k, b + tries - k) - betaln(a, b))
    return orderings(size, counts.sum()) + np.append(size - counts.sum(), counts) @ np.log(chances)


def test_the_small_cases():
    stated("25", {"44": 20 + 30 - 6, "106": (30 * 20 + 25 * 44) / 16})
    stated("25", {"59": 20 + 24 + 15, "103": np.dot([30, 25, 20], [20, 44, 59]) / 28}, answer=1)
    stated("25", {"125": 61 / stats.binom.sf(0, 3, 0.2)}, answer=2)
    stated("25", {"1.11": stats.binom(2, 0.2).expect(lb=1, conditional=True)})
    stated("25", {"1.33": stats.binom(2, 0.5).expect(lb=1, conditional=True)}, answer=3)
    # 24 of the 96 mice were caught twice, so an average night caught 60, with 24 recaptures on the second.
    stated("25", {"0.4": 24 / 60, "150": 60 * 60 / 24})

    def likelihood(p):
        return np.prod(np.array([p * p, p * (1 - p), (1 - p) * p]) / (1 - (1 - p) ** 2))

    stated("25", {"0.022": likelihood(0.2), "0.037": likelihood(0.5)})
    assert minimize_scalar(lambda p: -likelihood(p), bounds=(0, 1)).x == pytest.approx(0.5, abs=1e-4)
    stated("25", {"0.61": stats.norm.pdf(1) / stats.norm.pdf(0)})
    stated("25", {"4,000": 2 * 4 * 500, "0.04": 40 / (2 * 1 * 500)}, answer=5)
    stated("25", {"90": 54 / np.mean([1, 18 / 30, 6 / 30]), "120": 90 / (30 / 40)}, answer=6)
    stated("25", {"0.48": matched(24, 39, 3)[1] / 60}, answer=7)


def test_the_rabbits_of_the_lesson():
    schnabel = NIGHTS["caught"] @ NIGHTS["marked_before"] / NIGHTS["recaptured"].sum()
    assert schnabel == pytest.approx(86.1061, abs=5e-5)
    p, size = matched(76, 142, 18)
    stated("25", {"86": schnabel, "97": size, "0.081": p, "34": size * stats.binom.pmf(1, 18, p)})
    assert size * stats.binom.sf(5, 18, p) < 0.3
    stated("25", {"5%": 1 - stats.binom.cdf(5, 18, 142 / (135 * 18)) ** 135})
    assert RABBITS[5:].sum() == 3


@pytest.mark.parametrize("folder", ["course", "solutions"])
def test_best_p_finds_the_root_and_refuses_an_impossible_average(folder):
    code = "\n".join(cell.source for cell in read(folder, "25_counting").cells if cell.cell_type == "code")
    names = {}
    exec("\n".join(re.findall(r"^def (?:average_captures|best_p)\(.*\n(?: .*\n?)+", code, re.M)), names)
    best_p = names["best_p"]
    assert best_p(142 / 76, 18) == pytest.approx(matched(76, 142, 18)[0], abs=1e-5)
    assert best_p(3, 3) == 1
    for average, tries in [(142, 18), (1, 18), (30 / 39, 5), (1, 1), (np.nan, 5)]:
        with pytest.raises(AssertionError, match="above 1, and at most T"):
            best_p(average, tries)


@pytest.mark.parametrize(("found", "captures", "tries"), [(3, 4, 2), (76, 142, 18), (18, 30, 5), (24, 39, 3)])
def test_matching_the_average_gives_the_highest_likelihood(found, captures, tries):
    def minus_log_likelihood(p):
        misses = found * tries - captures
        return found * stats.binom.logsf(0, tries, p) - captures * np.log(p) - misses * np.log(1 - p)

    best = minimize_scalar(minus_log_likelihood, bounds=(0.001, 0.999)).x
    assert matched(found, captures, tries)[0] == pytest.approx(best, abs=1e-4)


def test_recaptures_came_early():
    caught, again, marked = (NIGHTS[name] for name in ("caught", "recaptured", "marked_before"))
    tops = caught * marked
    halves = [tops.loc[part].sum() / again.loc[part].sum() for part in (slice(1, 9), slice(10, 18))]
    assert halves == pytest.approx([63, 110], abs=0.5)
    printed("25", *(f"{half:.0f}" for half in halves))
    assert again.loc[:9].sum() > again.loc[10:].sum()
    expected = tops.loc[:9].sum() / matched(76, 142, 18)[1]
    assert stats.poisson.sf(again.loc[:9].sum() - 1, expected) < 0.05


def test_schnabels_estimate_depends_on_the_order_of_the_nights():
    table = reference("cottontails.csv")
    seen = np.array([list(map(int, row)) for row in table["history"].repeat(table["rabbits"])])

    def schnabel(seen):
        caught, new = seen.sum(axis=0), np.bincount(seen.argmax(axis=1), minlength=18)
        return caught @ (new.cumsum() - new) / (caught - new).sum()

    stated("25", {"86": schnabel(seen), "103": schnabel(seen[:, ::-1])})
    rng = np.random.default_rng(25)
    shuffled = [schnabel(rng.permutation(seen, axis=1)) for _ in range(1000)]
    assert np.mean(shuffled) == pytest.approx(93, abs=0.5)


def test_bold_and_shy_rabbits_always_lower_the_estimate():
    def estimate(gap, tries):
        return matched(200 - 100 * ((0.9 - gap) ** tries + (0.9 + gap) ** tries), 20 * tries, tries)[1]

    stated("25", {"200": estimate(0, 18), "150": estimate(0.07, 18), "168": estimate(0.07, 36)})
    assert all(estimate(gap, tries) < 200 for gap in (0.01, 0.05, 0.09) for tries in (2, 6, 36))


@pytest.mark.parametrize(
    ("counts", "tries", "m0", "interval", "classes", "beta", "chao"),
    [
        (RABBITS, 18, 96.2588, (85.17, 112.73), 135.477, 252.685, 133.781),
        (TAXIS, 10, 368.128, (342.37, 399.95), 463.335, 391.251, 407.469),
    ],
    ids=["rabbits", "taxis"],
)
def test_the_closed_population_models(counts, tries, m0, interval, classes, beta, chao):
    found, captures = counts.sum(), counts @ np.arange(1, len(counts) + 1)

    def constant(size):
        return by_occasion(size, found, np.full(tries, captures / tries))

    size, top = best_size(constant, found)
    ends = [brentq(lambda n: constant(n) - top + 1.92073, size, end) for end in (found, 1000)]
    assert size == pytest.approx(m0, rel=2e-6) and ends == pytest.approx(interval, abs=0.005)
    assert found + counts[0] ** 2 / (2 * counts[1]) == pytest.approx(chao, abs=5e-4)
    tops = []
    for expected, guess in [(classes, [-3.5, -1.7, 0]), (beta, [1, 3])]:
        x, best = highest(lambda x: mixture(found + np.exp(x[0]), x[1:], counts, tries), [4.5, *guess])
        assert found + np.exp(x[0]) == pytest.approx(expected, rel=1e-5)
        tops.append(best)
    if counts is RABBITS:
        aic = -2 * np.array([top, *tops]) + [4, 8, 6]
        assert aic == pytest.approx([379.594, 369.616, 368.122], abs=5e-4)
        printed("25", f"{m0:.0f} {top:.1f}", f"{classes:.0f} {tops[0]:.1f}", f"{beta:.0f} {tops[1]:.1f}")
        stated("25", {"85": ends[0], "113": ends[1], "134": chao})
        for best, guess in zip(tops, [[-7, -2, 5], [-4, 3]], strict=True):
            assert highest(lambda x: mixture(10_000, x, counts, tries), guess)[1] > best - 1.92


def test_one_chance_for_each_night_fits_best_and_is_wrong():
    size, top = best_size(lambda size: by_occasion(size, 76, NIGHTS["caught"].to_numpy()), 76)
    assert (size, -2 * top + 2 * 19) == pytest.approx((95.0781, 354.033), abs=5e-4)
    stated("25", {"95": size})


def test_nights_and_classes_together_fit_better_again():
    caught, k = NIGHTS["caught"].to_numpy(), np.arange(8)

    def minus_log_likelihood(x):
        size, share, gaps, nights = 76 + np.exp(x[0]), expit(x[1]), np.array([0, x[2]]), x[3:]
        never = np.prod(expit(-gaps[:, None] - nights), axis=1)
        chances = (never * [1 - share, share]) @ np.exp(np.outer(gaps, k))
        return -orderings(size, 76) - caught @ nights - np.append(size - 76, RABBITS) @ np.log(chances)

    best = minimize(minus_log_likelihood, [4, -2, 2, *np.full(18, -3)])
    assert 2 * best.fun + 2 * 21 < 354.033 - 2
    stated("25", {"132": 76 + np.exp(best.x[0])})


@pytest.mark.parametrize(("marked_chance", "direction"), [(0.2, -1), (0.05, 1)], ids=["attracted", "wary"])
def test_learning_about_traps_moves_the_estimate(marked_chance, direction):
    marked = 200 * (1 - 0.9 ** np.arange(19))  # before each night, and at the end
    captures = marked[-1] + marked_chance * marked[:-1].sum()
    assert np.sign(matched(marked[-1], captures, 18)[1] - 200) == direction


def test_the_taxis_by_occasion():
    table = reference("taxis.csv")
    seen = np.array([list(map(int, row)) for row in table["history"].repeat(table["taxis"])])
    caught, new = seen.sum(axis=0), np.bincount(seen.argmax(axis=1), minlength=10)
    assert np.bincount(seen.sum(axis=1))[1:].tolist() == TAXIS.tolist()
    assert caught @ (new.cumsum() - new) / (caught - new).sum() == pytest.approx(370.567, abs=5e-4)
    assert best_size(lambda size: by_occasion(size, 283, caught), 283)[0] == pytest.approx(367.772, abs=5e-4)


def test_the_full_occupancy_model_agrees_with_the_lessons_two_steps():
    y = np.arange(6)

    def occupancy(psi, p):
        return SITES @ np.log(psi * p**y * (1 - p) ** (5 - y) + (1 - psi) * (y == 0))

    x, top = highest(lambda x: occupancy(*expit(x)), [0, -1])
    psi, p = expit(x)
    blank = psi * (1 - p) ** 5 / (psi * (1 - p) ** 5 + 1 - psi)
    assert (psi, p, blank, 4 - 2 * top) == pytest.approx((0.594623, 0.258729, 0.247156, 165.7586), rel=3e-6)
    assert matched(18, 30, 5) == pytest.approx((p, 39 * psi))

    def drop(psi):
        return top + minimize_scalar(lambda p: -occupancy(psi, p), bounds=(0.01, 0.9)).fun - 1.92073

    low, high = (brentq(drop, psi, end) for end in (0.1, 0.999))
    assert (low, high, SITES[1:].sum() / 39) == pytest.approx((0.385, 0.902, 0.461538), abs=5e-4)
    stated("25", {"0.59": psi, "0.39": low, "0.90": high, "0.46": 18 / 39})
    stated("25", {"5.2": 39 * psi - 18, "0.25": blank}, answer=4)


@pytest.mark.parametrize(
    "sites", [[21, 17, 1, 0, 0, 0], [0, 4, 12, 13, 8, 2]], ids=["few repeats", "all found"]
)
def test_two_steps_pass_1_when_the_full_model_has_every_site_occupied(sites):
    sites, y = np.array(sites), np.arange(6)
    assert matched(sites[1:].sum(), sites @ y, 5)[1] > sites.sum()

    def minus_log_likelihood(x):
        return -sites @ np.log(x[0] * stats.binom.pmf(y, 5, x[1]) + (1 - x[0]) * (y == 0))

    best = minimize(minus_log_likelihood, [0.5, 0.3], bounds=[(0.01, 1), (0.01, 0.99)])
    assert best.x[0] == pytest.approx(1)


def test_sites_with_a_poisson_number_of_salamanders():
    y, animals = np.arange(6), np.arange(40)

    def royle_nichols(x):
        p = 1 - expit(x[1]) ** animals[:, None]
        return SITES @ np.log(stats.poisson.pmf(animals, np.exp(x[0])) @ (p**y * (1 - p) ** (5 - y)))

    x, top = highest(royle_nichols, [0, 1])
    psi = 1 - np.exp(-np.exp(x[0]))
    assert (psi, 4 - 2 * top) == pytest.approx((0.680981, 164.0016), rel=2e-6)
    assert psi > matched(18, 30, 5)[1] / 39


def detection(seen, total, width, power=2):
    """σ, μ and the estimate, for g = exp(−(x/σ)^power / power). `total` is the sum of x^power."""

    def area(sigma):
        return quad(lambda x: np.exp(-((x / sigma) ** power) / power), 0, width)[0]

    def minus_log_likelihood(sigma):
        return total / (power * sigma**power) + seen * np.log(area(sigma))

    sigma = minimize_scalar(minus_log_likelihood, bounds=(0.5, 100), options={"xatol": 1e-8}).x
    return sigma, area(sigma), seen * width / area(sigma)


def test_the_tees_and_the_first_observer_of_the_stakes():
    sigma, area, size = detection(124, 371.5367, 4)
    assert (sigma, area, size, area / 4) == pytest.approx((1.941078, 2.337098, 212.229, 0.5842744), rel=3e-6)
    printed("25", f"{sigma:.2f}")
    assert stats.truncnorm(0, 4 / sigma, scale=sigma).moment(2) == pytest.approx(371.5367 / 124)
    printed("25", f"{area / 4:.3f}")
    stated("25", {"212": size})
    assert detection(72, 5709.0925, 20) == pytest.approx((10.23943, 12.18140, 118.213), rel=5e-6)


def test_all_eleven_observers_of_the_stakes():
    stakes = reference("stakes.csv").set_index("distance_m")
    seen = [stakes.index[stakes[observer] == 1].to_numpy() for observer in stakes]
    normal, exponential = (
        np.array([detection(len(x), (x**power).sum(), 20, power)[2] for x in seen]) for power in (2, 1)
    )
    found = (normal.min(), normal.max(), normal.mean(), exponential.mean())
    assert found == pytest.approx((81.9, 120.2, 103.7, 143.4), abs=0.05)
    near = stakes[stakes.index <= 1].to_numpy()
    assert (near.sum(), near.size) == (73, 77)
    stated("25", {"82": normal.min(), "120": normal.max(), "104": normal.mean(), "143": exponential.mean()})


def test_the_bass():
    catch = pe.dataset("bass")["catch"].to_numpy()
    line = stats.linregress(catch.cumsum() - catch, catch / 7)
    assert (-line.intercept / line.slope, -line.slope) == pytest.approx((1060.30, 0.0148440), rel=5e-6)
    stated("25", {"1,060": -line.intercept / line.slope})
    (slope, intercept), cov = np.polyfit(catch.cumsum() - catch / 2, catch / 7, 1, cov=True)
    spread = stats.t.ppf(0.975, 8) ** 2 * cov
    fieller = np.roots(
        [slope**2 - spread[0, 0], 2 * (slope * intercept - spread[0, 1]), intercept**2 - spread[1, 1]]
    )
    assert (-intercept / slope, *sorted(fieller)) == pytest.approx((1077.57, 813.6, 2057.2), abs=0.05)
    wary = 110 * 0.9 ** np.arange(10)
    assert stats.linregress(wary.cumsum() - wary, wary).rvalue == pytest.approx(-1)


def test_the_middle_plans_have_the_smallest_variance():
    def variance(visits, p):
        """MacKenzie and Royle's large-sample formula, for ψ = 0.6 and 240 visits in all."""
        found = 1 - (1 - p) ** visits
        return 0.6 * visits / 240 * (0.4 + (1 - found) / (found - visits * p * (1 - p) ** (visits - 1)))

    plans = np.array([2, 4, 8, 12, 24])
    assert plans[variance(plans, 0.26).argmin()] == 8 > plans[variance(plans, 0.6).argmin()]


def test_female_and_male_dippers_survive_alike():
    table = pe.dataset("dipper_histories")
    histories, birds = table.iloc[:, :7].to_numpy(), table[["females", "males"]].to_numpy()
    first, last = histories.argmax(axis=1), 6 - histories[:, ::-1].argmax(axis=1)
    again = histories.sum(axis=1) - 1

    def log_likelihood(female, male, p):
        total = 0
        for survival, count in zip((female, male), birds.T, strict=True):
            unseen = [1]
            for _ in range(6):
                unseen.append(1 - survival + survival * (1 - p) * unseen[-1])
            known = survival ** (last - first) * p**again * (1 - p) ** (last - first - again)
            total += count @ np.log(known * np.array(unseen)[6 - last])
        return total

    x, top = highest(lambda x: log_likelihood(*expit(x)), [0, 0, 2])
    shared = highest(lambda x: log_likelihood(*expit(x[[0, 0, 1]])), [0, 2])[1]
    assert birds.sum(axis=0).tolist() == [153, 141]
    expected = (0.550735, 0.570264, 0.902691, 666.6762, 666.8377)
    assert (*expit(x), -2 * top, -2 * shared) == pytest.approx(expected, rel=2e-6)


def test_the_sheet():
    for seed in range(20):
        answer = load_questions("25")["occupancy"].answer(seed)
        woods = np.array(list(answer.given.values()))
        assert matched(woods[1:].sum(), woods @ range(4), 3)[1] / woods.sum() == pytest.approx(answer.value)
        assert answer.value < 1
    needed = {"4": np.ceil(np.log(0.1) / np.log(0.5)), "22": np.ceil(np.log(0.1) / np.log(0.9))}
    stated("25", needed | {"12.5%": 0.5**3, "73%": 0.9**3, "57": 400 / 7}, folder="solutions")
