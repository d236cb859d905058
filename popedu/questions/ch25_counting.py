"""Chapter 25: invented surveys that miss some of their animals."""

import numpy as np

from popedu.teaching.answers import Array, Choice, Expression, Function, Number, Written
from popedu.teaching.draw import Draw
from popedu.teaching.question import question


@question(
    points=1,
    hints=[
        "What share of the marked snails did the second search find? It found the same share of all snails.",
        "Mark 50, and later find 40, of which 10 are marked. The search found 10/50 = 0.2 of the marked "
        "snails. So there are 40/0.2 = 200 snails.",
    ],
)
def two_days(draw: Draw) -> Number:
    marked, caught, again = draw.integer(60, 95), draw.integer(41, 58), draw.integer(11, 19)
    return Number(
        marked * caught / again,
        given={"marked": marked, "caught": caught, "recaptured": again},
        mistakes={
            "That is the number of different snails found. Some were never found.": marked + caught - again,
            "That is the chance of being found. Divide the second count by it.": again / marked,
            "Divide by the chance of being found, and do not multiply.": caught * again / marked,
            "The second count already includes the marked snails.": marked * (caught + again) / again,
            "That is the unmarked snails only. Give the whole population.": marked * (caught - again) / again,
        },
    )


@question(
    points=2,
    hints=[
        "For each night, work out how many were marked before it. Only the new animals add to that number.",
        "With catches of 10, 12 and 8, and recaptures of 0, 3 and 4, the numbers marked before are 0, 10 "
        "and 19. The estimate is (12 × 10 + 8 × 19)/(3 + 4) = 38.9.",
    ],
)
def schnabel(draw: Draw) -> Number:
    caught = np.array([draw.integer(20, 29), draw.integer(24, 34), draw.integer(20, 28)])
    again = np.array([0, draw.integer(3, 4), draw.integer(11, 14)])
    before = np.cumsum(caught - again) - (caught - again)
    tops = caught * before
    return Number(
        tops.sum() / again.sum(),
        given={"caught": caught, "recaptured": again},
        mistakes={
            "A recaptured vole is already marked. Only the new ones add to the number marked.": (
                caught @ (np.cumsum(caught) - caught) / again.sum()
            ),
            "Use the number marked before each night, and not after it.": (
                caught @ np.cumsum(caught - again) / again.sum()
            ),
            "Add up the tops and the bottoms first, and then divide once.": np.mean(tops[1:] / again[1:]),
            "That uses the last night only. Add up both nights that had recaptures.": tops[2] / again[2],
            "That uses the first two nights only. Include the third.": tops[1] / again[1],
            "The voles marked before a night include the new ones of all the earlier nights.": (
                caught[1:] @ caught[:-1] / again.sum()
            ),
            "The voles marked on the first night still have their marks on the third.": (
                caught[1:] @ (caught - again)[:-1] / again.sum()
            ),
            "The new voles of the second night were marked too.": caught[1:].sum() * caught[0] / again.sum(),
            "That is the number of different voles caught. Some were never caught.": (caught - again).sum(),
        },
    )


@question(
    points=2,
    hints=[
        "Find the chance of being missed on every night. The chance of being found is 1 minus that.",
        "With p = 0.5 and 3 nights, three misses have the chance 0.5³ = 0.125. So 0.875 are found. If that "
        "is 35 animals, there are 35/0.875 = 40 in all, and 40 − 35 = 5 were never caught.",
    ],
)
def never_caught(draw: Draw) -> Number:
    found, p, nights = draw.integer(40, 90), draw.number(0.11, 0.16), draw.integer(4, 5)
    missed = (1 - p) ** nights
    return Number(
        found / (1 - missed) - found,
        given={"found": found, "p": p, "nights": nights},
        mistakes={
            "That is the whole population. How many of them were never caught?": found / (1 - missed),
            "That is the chance of never being caught. Give a number of lizards.": missed,
            "That share is of the whole population, and not of the lizards found.": found * missed,
            "That uses one night's chance. A lizard has several nights in which to be found.": (
                found / p - found
            ),
            "The nights' chances do not add, because a lizard can be caught twice.": (
                found / (p * nights) - found
            ),
            "Divide by the chance of being found, and not of being missed.": found / missed - found,
            "A miss has the chance 1 − p, and not p.": found / (1 - p**nights) - found,
            "That uses the chance of being caught on every night. One capture is enough to be found.": (
                found / p**nights - found
            ),
            "That allows for two nights only. Use the number of nights in this study.": (
                found / (1 - (1 - p) ** 2) - found
            ),
        },
    )


@question(
    points=2,
    hints=[
        "List the histories with exactly one 1, and add their chances. Then divide by the chance of being "
        "found.",
        "With two nights, the histories are 10 and 01. Each has the chance p(1 − p). So the answer for two "
        "nights is 2*p*(1 - p) / (1 - (1 - p)**2). With p = 0.2 it is 8/9.",
    ],
)
def just_once() -> Expression:
    return Expression(
        "3*p*(1 - p)**2/(1 - (1 - p)**3)",
        mistakes={
            "That is the share of all animals. Divide by the chance of being found.": "3*p*(1 - p)**2",
            "That is one history. The capture could be on any night.": "p*(1 - p)**2/(1 - (1 - p)**3)",
            "That is one history, among all animals. Count every such history, among those found.": (
                "p*(1 - p)**2"
            ),
            "That is for two captures and one miss.": "3*p**2*(1 - p)/(1 - (1 - p)**3)",
            "An animal is found unless it is missed every time. A miss has the chance 1 − p.": (
                "3*p*(1 - p)**2/(1 - p**3)"
            ),
            "Your chance of being found is for two nights. Here an animal must be missed three times.": (
                "3*p*(1 - p)**2/(1 - (1 - p)**2)"
            ),
            "Each history has three nights, so one capture goes with two misses.": (
                "3*p*(1 - p)/(1 - (1 - p)**3)"
            ),
            "Divide by the chance of being found, and not of being missed.": "3*p*(1 - p)**2/(1 - p)**3",
            "The nights' chances do not add, because an animal can be caught twice.": "(1 - p)**2",
            "That is for two nights. Here there are three.": "2*p*(1 - p)/(1 - (1 - p)**2)",
        },
    )


@question(
    points=2,
    hints=[
        "Divide all the detections by the number of woods with at least one. A wood with two detections "
        "adds two to the top. Give this average to best_p, from the lesson.",
        "Suppose that 10 woods have no detection, 6 have one and 4 have two, in 2 visits. The average is "
        "14/10, and best_p gives 0.571. The chance of being found is 0.816. So ψ = 10/0.816/20 = 0.613.",
    ],
)
def occupancy(draw: Draw) -> Number:
    woods = np.array([draw.integer(30, 55), draw.integer(16, 24), draw.integer(6, 10), draw.integer(1, 3)])
    found, detections, total = woods[1:].sum(), woods @ np.arange(4), woods.sum()
    # detections/found = 3p/(1 − (1 − p)³), which is a quadratic in p.
    p = (3 - np.sqrt(12 * found / detections - 3)) / 2
    occupied = found / (1 - (1 - p) ** 3)

    def fitted(visits: int, visits_in_last_step: int, d: int = found) -> float:
        grid = np.arange(1, 100001) / 100000
        best = grid[np.argmax(grid * visits / (1 - (1 - grid) ** visits) >= detections / d)]
        return found / (1 - (1 - best) ** visits_in_last_step) / total

    return Number(
        occupied / total,
        given=dict(zip(["never", "once", "twice", "three_times"], woods.tolist(), strict=True)),
        mistakes={
            "That is the share of woods where owls were found. They were missed in others.": found / total,
            "That is the number of occupied woods. Give their share of all the woods.": occupied,
            "That is p, the chance on one visit. Go on to the occupancy.": p,
            "That is the chance of being found. Go on to the occupancy.": found / occupied,
            "Divide by the chance of being found in three visits, and not in one.": found / p / total,
            "The chance of being found still has the salamanders' 5 visits. These woods had 3.": (
                fitted(3, 5)
            ),
            "T is the number of visits to each wood, which is 3 here.": fitted(5, 5),
            "Take the average over only the woods where owls were heard.": (fitted(3, 3, d=total)),
            "That is the share of visits that heard an owl. Estimate the share of woods that have owls.": (
                detections / (3 * total)
            ),
            "Divide by the number of all the woods, and not only the silent ones.": occupied / woods[0],
            "That is the chance that a silent wood is occupied. Give the share of all the woods.": (
                (occupied - found) / woods[0]
            ),
            "The average divided by 3 is too high for p, as it leaves out the woods that were missed.": (
                found / (1 - (1 - detections / (3 * found)) ** 3) / total
            ),
        },
    )


@question(
    points=2,
    hints=[
        "Two kinds of site give no detection: empty sites, and occupied sites that were missed every time. "
        "What share of the two together is the second kind?",
        "Take 100 sites, with ψ = 0.8, p = 0.5 and 2 visits. Of the 80 occupied sites, 80 × 0.5² = 20 are "
        "missed. Another 20 sites are empty. So the chance is 20/(20 + 20) = 0.5.",
    ],
)
def still_there() -> Function:
    def missed(psi: float, p: float, visits: int) -> float:
        return psi * (1 - p) ** visits

    def right(psi: float, p: float, visits: int) -> float:
        return missed(psi, p, visits) / (missed(psi, p, visits) + 1 - psi)

    return Function(
        right,
        trials=[(0.5, 0.2, 1), (0.6, 0.26, 5), (0.9, 0.4, 3)],
        mistakes={
            "That is a share of all sites. Divide by the share of sites with no detection.": missed,
            "That is the chance of no detection at an occupied site. The question is the other way round.": (
                lambda psi, p, visits: (1 - p) ** visits
            ),
            "That is the chance that the site is empty.": lambda *given: 1 - right(*given),
            "The sites with no detection include the missed sites, as well as the empty ones.": (
                lambda psi, p, visits: missed(psi, p, visits) / (1 - psi)
            ),
            "A miss has the chance 1 − p, and not p.": lambda psi, p, visits: right(psi, 1 - p, visits),
            "That allows for one visit only.": lambda psi, p, visits: right(psi, p, 1),
        },
    )


@question(
    points=2,
    hints=[
        "Each band holds about as many as the nearest band. The strip lies on both sides of the line.",
        "With 30 and 10 seen in two bands of 5 m, the strip holds 2 × 30 = 60. It is 20 m wide. If the line "
        "is 1,000 m long, the area is 20,000 m², or 2 hectares. That gives 30 per hectare.",
    ],
)
def density(draw: Draw) -> Number:
    # The nearest band outnumbers the other two together, which keeps the mistakes below apart.
    seen = np.array([draw.integer(54, 70), draw.integer(28, 36), draw.integer(8, 14)])
    length = draw.integer(2000, 4000, 100)
    hectares = 60 * length / 10_000
    right = 3 * seen[0] / hectares
    return Number(
        right,
        given={"seen": seen, "length": length},
        mistakes={
            "That counts only the mounds that were seen.": seen.sum() / hectares,
            "The strip lies on both sides of the line.": 2 * right,
            "That is the number in the strip. Divide by its area in hectares.": 3 * seen[0],
            "That is per square metre. A hectare is 10,000 m².": right / 10_000,
            "That puts one band's mounds in the area of all three bands.": right / 3,
            "Allow for the mounds that were missed, and for both sides of the line.": (
                2 * seen.sum() / hectares
            ),
            "That counts four bands. This survey has three.": 4 * seen[0] / hectares,
            "The strip reaches 30 m to each side, and not 20 m.": 1.5 * right,
            "That puts all three bands' mounds in the area of one band.": 3 * right,
            "That is the chance of being found. Go on to the density.": seen.sum() / (3 * seen[0]),
        },
    )


@question(
    points=1,
    hints=[
        "For each, ask whether animals will seem easier to find than they are. If so, N will be too low.",
        "Try numbers. Mark 20 of 100 mice, and catch 30: you expect 6 recaptures. If marked mice avoid the "
        "traps, you might catch 24 new mice and 3 marked ones. The estimate is then 27 × 20/3 = 180.",
    ],
)
def too_low() -> Choice:
    return Choice(
        "ace",
        options="abcde",
        mistakes={
            "Lost marks mean fewer recaptures. What does a smaller bottom do to the fraction?": "b",
            "Seeing fewer animals far from the line is what distance sampling allows for.": "d",
            "One is missing. What do extra recaptures do to the estimate?": "ce",
            "One is missing. What do shy animals do to the estimate?": "ae",
            "One is missing. What does distance sampling assume about animals on the line?": "ac",
        },
    )


@question(
    points=3,
    hints=[
        "np.arange(1, 31) holds the numbers from 1 to 30. Use it for T in the chance of being found, and "
        "call plt.plot once for each species.",
        "With p = 0.7, one visit finds 0.7 of the occupied sites, two find 1 − 0.3² = 0.91, and three find "
        "0.973. So two visits are the fewest that reach 0.9.",
    ],
)
def visits() -> Written:
    return Written()


@question(
    points=3,
    hints=[
        "Estimate each year's population from its recaptures. What changed between the years?",
        "For counts of 50 and 25 you might write: 'The chance of being found fell from 0.5 to 0.25, so both "
        "years give 100 animals. The counts halved, but that is no evidence of a decline.'",
    ],
)
def decline() -> Written:
    return Written()


@question(
    points=2,
    hints=[
        "Estimate the number never caught from those caught once and twice. Then add all that were caught.",
        "If 20 were caught once, 10 twice and 5 more often, D = 35. The estimate is 35 + 20²/(2 × 10) = 55.",
    ],
)
def chao(draw: Draw) -> Number:
    once, twice, more = draw.integer(40, 65), draw.integer(11, 18), draw.integer(8, 16)
    found, missed = once + twice + more, once**2 / (2 * twice)
    return Number(
        found + missed,
        given={"once": once, "twice": twice, "more": more},
        mistakes={
            "That is the number never caught. Add those that were caught.": missed,
            "D also includes the animals caught more than twice.": found - more + missed,
            "The bottom of the fraction has a factor of 2.": found + 2 * missed,
            "Square the number caught once.": found + missed / once,
            "The numbers caught once and twice have changed places.": found + twice**2 / (2 * once),
        },
    )


@question(
    points=2,
    hints=[
        "Fit a line to each night's catch against the total of the earlier catches. The first total is 0.",
        "Catches of 60, 30 and 15 have earlier totals of 0, 60 and 90. The line has intercept 60 and slope "
        "−0.5. So p = 0.5 and N = 60/0.5 = 120.",
    ],
)
def removal(draw: Draw) -> Array:
    catch = np.array([draw.integer(low, low + 14) for low in (110, 78, 54, 36)])

    def estimates(totals: np.ndarray) -> list[float]:
        slope, intercept = np.polyfit(totals, catch, 1)
        return [intercept / -slope, -slope]

    size, p = estimates(np.cumsum(catch) - catch)
    return Array(
        [size, p],
        given={"catch": catch},
        mistakes={
            "The earlier catches must not include that night's own.": estimates(np.cumsum(catch)),
            "Fit the line against the earlier catches, and not the night's number.": estimates(np.arange(4)),
            "The slope is −p, so change its sign.": [size, -p],
            "The intercept is p × N. Divide it by p.": [size * p, p],
            "That is the number left at the end. Give the number at the start.": [size - catch.sum(), p],
            "The order is N first, and then p.": [p, size],
        },
    )
