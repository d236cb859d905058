"""Chapter 22: maps and their multipliers, a fit, and delays in continuous time."""

import math

import numpy as np
import pandas as pd
from scipy.optimize import curve_fit

from popedu.teaching.answers import Array, Choice, Expression, Function, Number, Written
from popedu.teaching.draw import Draw
from popedu.teaching.question import question


@question(
    points=1,
    hints=[
        "Work out the per capita rate r(1 − N/K). Raise e to that power, and multiply by N.",
        "An example with r = 2, K = 50 and N = 75. The rate is 2 × (1 − 1.5) = −1. So next year there are "
        "75 × exp(−1) = 27.6.",
    ],
)
def next_year(draw: Draw) -> Number:
    r, K = draw.number(1.2, 1.9, decimals=1), draw.integer(200, 900, step=100)
    size = K * draw.integer(13, 15) // 10
    rate = r * (1 - size / K)
    return Number(
        size * math.exp(rate),
        given={"r": r, "K": K, "N": size},
        mistakes={
            "That is the factor by which they change. Multiply it by N.": math.exp(rate),
            "That adds the logistic's growth to N. The Ricker map multiplies N by an exponential.": (
                size * (1 + rate)
            ),
            "That is the change in their number. Give the number itself.": size * math.expm1(rate),
            "Above K the rate is negative. Look at its sign.": size * math.exp(-rate),
            "r belongs inside the exponent, with the bracket.": size * r * math.exp(1 - size / K),
            "The bracket belongs inside the exponent, with r.": size * math.exp(r) * (1 - size / K),
            "r multiplies the whole bracket, 1 − N/K.": size * math.exp(r - size / K),
            "That multiplies e by the rate. Raise e to the power of the rate.": size * math.e * rate,
            "That multiplies N by the rate. Multiply it by e to the power of the rate.": size * rate,
            "That raises 10 to the power. The map uses e.": size * 10**rate,
            "That is the per capita rate. Now use it for a year's growth.": rate,
            "That leaves out the crowding, 1 − N/K.": size * math.exp(r),
        },
    )


@question(
    points=1,
    hints=[
        "Find the multiplier and this year's gap. Each year multiplies the gap by the multiplier.",
        "An example with r = 1.2, K = 500 and N = 510. The multiplier is −0.2. The gaps are 10, −2, 0.4 and "
        "−0.08, so the answer for three years later is −0.08.",
    ],
)
def gap(draw: Draw) -> Number:
    r, K, above = draw.number(1.6, 1.9, decimals=2), draw.integer(2000, 6000, step=500), draw.integer(12, 30)
    return Number(
        above * (1 - r) ** 3,
        given={"r": r, "K": K, "N": K + above},
        mistakes={
            "The size is right. On which side of K is the population then?": above * (r - 1) ** 3,
            "That is the gap after one year.": above * (1 - r),
            "That is the gap after two years.": above * (1 - r) ** 2,
            "That takes r for the multiplier.": above * r**3,
            "That is the population. Give its gap from K.": K + above * (1 - r) ** 3,
            "That multiplies by 3. Use the multiplier three times, as a power.": above * (1 - r) * 3,
            "The multiplier acts on the gap, N − K, and not on N.": (K + above) * (1 - r) ** 3,
            "That cubes only r. Cube the whole multiplier.": above * (1 - r**3),
            "That is the gap after four years.": above * (1 - r) ** 4,
            "That is the factor for three years. Multiply it by this year's gap.": (1 - r) ** 3,
        },
    )


@question(
    points=2,
    hints=[
        "At the equilibrium, R N/(1 + aN) equals N. Divide both sides by N, and solve. Then put R and a "
        "into the lesson's formula for the multiplier.",
        "An example with R = 5 and a = 0.1. We need 1 + 0.1 N = 5, so N = 40. The multiplier is 1/5 = 0.2. "
        "The answer is [40, 0.2].",
    ],
)
def shelters(draw: Draw) -> Array:
    R, a = draw.number(2.5, 8.5, decimals=1), draw.number(0.002, 0.009, decimals=3)
    rest = (R - 1) / a
    return Array(
        [rest, 1 / R],
        labels=("equilibrium", "multiplier"),
        given={"R": R, "a": a},
        mistakes={
            "R/a is the most that any year can produce. The equilibrium is lower.": [R / a, 1 / R],
            "R is the slope at zero. Take the slope at the other equilibrium.": [rest, R],
            "That uses the Ricker map's formula for the multiplier.": [rest, 1 - R],
            "That divides only the 1 by a. Put brackets round R − 1.": [R - 1 / a, 1 / R],
            "That is the slope of the change in N. Take the slope of the map itself.": [rest, 1 / R - 1],
            "Give the equilibrium first.": [1 / R, rest],
        },
    )


@question(
    points=2,
    hints=[
        "Solve next year's number = N. Then differentiate next year's number, put the equilibrium in the "
        "place of N, and simplify.",
        "An example with the map R N/(1 + N). It equals N at N = R − 1. Its slope is R/(1 + N)². At the "
        "equilibrium that is R/R² = 1/R.",
    ],
)
def survivors() -> Expression:
    return Expression(
        "s + (1 - s)**2/b",
        mistakes={
            "That is the equilibrium. Now find the slope there.": "b/(1 - s) - 1",
            "That is the slope at any N. Put the equilibrium in the place of N.": "s + b/(1 + N)**2",
            "That is the slope at N = 0. Use the other equilibrium.": "s + b",
            "That is the slope of the change in N. Differentiate next year's number itself.": (
                "s - 1 + (1 - s)**2/b"
            ),
            "That is the multiplier if no adult survives.": "1/b",
            "That takes the slope at b − 1. Surviving adults change the equilibrium too.": "s + 1/b",
            "Look at the power. The slope of bN/(1 + N) is b/(1 + N)².": "s + (1 - s)/b",
            "That leaves out the slope of the surviving adults, sN.": "(1 - s)**2/b",
        },
    )


@question(
    points=2,
    hints=[
        "Make a pe.MapModel of the Ricker map. Fit it with scale='log', and read r from .params.",
        "An example with the lesson's butterflies: fit = pe.fit(ricker, butterflies, free=['r', 'K'], "
        "scale='log'). Then fit.params['r'] is 0.346, so the multiplier is 1 − 0.346 = 0.654.",
    ],
)
def midges(draw: Draw) -> Number:
    r, K = draw.number(1.6, 1.85), draw.integer(700, 1200, step=10)
    counts = [K // 5]
    for _ in range(19):
        counts.append(round(counts[-1] * math.exp(r * (1 - counts[-1] / K) + draw.number(-0.25, 0.25))))
    estimate = float(np.polyfit(counts[:-1], np.diff(np.log(counts)), 1)[1])
    room = 1 - np.array(counts[:-1]) / 500
    held = float(room @ np.diff(np.log(counts)) / (room @ room))
    unlogged = curve_fit(lambda N, r, K: N * np.exp(r * (1 - N / K)), counts[:-1], counts[1:], (r, K))[0][0]
    # For a few series the two scales give nearly the same r, and then the mistake cannot be recognised.
    wrong_scale = {"That fits the counts themselves. Fit them on the log scale.": 1 - float(unlogged)}
    return Number(
        1 - estimate,
        given={"counts": pd.Series(counts, index=pd.RangeIndex(1, 21, name="year"), name="midges")},
        mistakes={
            "That is r. Now find the multiplier.": estimate,
            "The size is right. Look at the sign.": estimate - 1,
            "That is the yearly factor of an uncrowded population. Find the slope at K.": math.exp(estimate),
            "That uses the Beverton–Holt map's formula for the multiplier.": 1 / estimate,
            "That is the slope of the change in N. Take the slope of the map itself.": -estimate,
            "That keeps K at its first guess. Let pe.fit change both r and K.": 1 - held,
            **(wrong_scale if abs(unlogged - estimate) > 0.005 else {}),
        },
    )


@question(
    points=2,
    hints=[
        "Lasting cycles begin where r × τ = π/2. At that point the period is four times the delay.",
        "An example with r = 2 per year. The delay is 1.571/2 = 0.785 years, or 9.42 months. The period is "
        "4 × 9.42 = 37.7 months. The answer is [9.42, 37.7].",
    ],
)
def lemmings(draw: Draw) -> Array:
    r = draw.number(2.2, 3.8)
    months = 12 * math.pi / 2 / r
    return Array(
        [months, 4 * months],
        labels=("delay", "period"),
        given={"r": r},
        mistakes={
            "Those are in years. Give months.": [months / 12, months / 3],
            "That uses 2, the limit for the Ricker map. Hutchinson's equation has another.": [24 / r, 96 / r],
            "Two delays take the wave only from its peak to its lowest point.": [months, 2 * months],
            "The period is 4 × τ, and not 4 × r × τ.": [months, 2 * math.pi],
            "The period is 4 × τ. That has 4 × r × τ, turned into months.": [months, 24 * math.pi],
            "The period is still in years. Give both in months.": [months, months / 3],
            "The delay is still in years. Give both in months.": [months / 12, 4 * months],
            "That divides by 12. To turn years into months, multiply.": [months / 144, months / 36],
            "Give the delay first.": [4 * months, months],
            "That uses π. The boundary is at half of π.": [2 * months, 8 * months],
            "That multiplies by r. To get τ from r × τ, divide by r.": [months * r**2, 4 * months * r**2],
        },
    )


def _adults(start: float, P: float, d: float, lag: int, days: int, *, fault: str = "") -> float:
    sizes = [start if fault == "past" else 0.0] * (lag + 1) + [start]
    for _ in range(1 if fault == "once" else days - (fault == "early") + (fault == "late")):
        now, before = sizes[-1], sizes[-1 - lag + (fault == "short") - (fault == "long")]
        crowd, dying = now if fault == "crowd" else before, before if fault == "deaths" else now
        parents = now if fault == "parents" else before
        change = P * parents * math.exp(-crowd / 600) - d * dying
        kept = 0 if fault == "change" else now
        sizes.append(kept + change * (0.01 if fault == "step" else 1))
    return sizes[days + 1] if fault == "index" else sizes[-1]  # this list has one extra day of past


@question(
    points=3,
    hints=[
        "Start with the list [0] * lag + [start]. Each day, read now = sizes[-1] and before = "
        "sizes[-1 - lag]. Append now + new adults − deaths.",
        "An example with start = 600, P = 1, d = 0.5 and lag = 1. The list starts as [0, 600]. The first "
        "step looks back to 0, and gives 600 + 0 − 300 = 300. The second looks back to 600, and gives "
        "300 + 600 × exp(−1) − 150 = 370.7.",
    ],
)
def cage() -> Function:
    def adults(start: float, P: float, d: float, lag: int, days: int) -> float:
        return _adults(start, P, d, lag, days)

    faults = {
        "Your delay is one day too short. Today is sizes[-1], so yesterday is sizes[-2].": "short",
        "Your delay is one day too long.": "long",
        "That uses today's crowding. The eggs were laid in the crowding of one delay ago.": "crowd",
        "That delays the deaths too. It is today's adults that die.": "deaths",
        "That fills the past with adults, as for the lesson's fleas. Here there were none.": "past",
        "That multiplies the change by a short step, 0.01. Here a step is one whole day.": "step",
        "That uses today's adults as the parents. The parents lived one delay ago.": "parents",
        "That stops one day early. Take as many steps as there are days.": "early",
        "That goes one day too far. Take as many steps as there are days.": "late",
        "That stops after one day. Is your return inside the loop?": "once",
        "That returns sizes[days], but the list starts with the past. Return its last entry.": "index",
        "That keeps only the day's change. Add it to the number now.": "change",
    }
    return Function(
        adults,
        trials=[(100, 2, 0.5, 2, 3), (948, 7.77, 0.27, 15, 40), (300, 3, 0.1, 5, 25)],
        mistakes={
            message: lambda *values, fault=fault: _adults(*values, fault=fault)
            for message, fault in faults.items()
        },
    )


@question(
    points=2,
    hints=[
        "For each statement about a model, write down the multiplier or the condition for cycles. See which "
        "parameters are in it.",
        "An example: 'Doubling K makes a Ricker population less stable.' The multiplier is 1 − r, which has "
        "no K in it. So that statement is false.",
    ],
)
def claims() -> Choice:
    return Choice(
        "be",
        options="abcde",
        mistakes={
            "A negative multiplier means overshooting. Can overshoots shrink?": "abe",
            "The Beverton–Holt multiplier is 1/R. What does a large R do to it?": "bce",
            "Good and bad years can cause large swings round a stable equilibrium.": "bde",
            "One more is true. What happens to r × τ?": "b",
            "One more is true. Which multipliers make a gap grow?": "e",
        },
    )


@question(
    points=3,
    hints=[
        "What period would each explanation give? What could you change in a tank?",
        "An example with other animals: beetles cycle every 60 days, and take 25 days to mature. That is 2.4 "
        "delays, too few for Hutchinson's equation. Warmth speeds their development, so a warm room should "
        "shorten the period if that delay is the cause.",
    ],
)
def tank() -> Written:
    return Written()


@question(
    points=2,
    hints=[
        "After n steps an error has been multiplied by exp(exponent × n). Solve for n, and turn steps into "
        "weeks.",
        "An example: an error of 1% may grow to 20%, and the exponent is 0.2 per step. It needs "
        "ln(20)/0.2 = 15.0 steps. At two weeks a step, that is 30.0 weeks.",
    ],
)
def horizon(draw: Draw) -> Number:
    exponent, error = draw.number(0.06, 0.14, decimals=3), draw.choice([0.5, 2, 4])
    weeks = 2 * math.log(50 / error) / exponent
    return Number(
        weeks,
        given={"exponent": exponent, "error": error},
        mistakes={
            "That is the number of steps. Each step is two weeks.": weeks / 2,
            "That uses log₁₀. Use the natural logarithm.": weeks / math.log(10),
            "That is the time for the error to double.": 2 * math.log(2) / exponent,
        },
    )


@question(
    points=3,
    hints=[
        "Make a pe.MapModel with two variables. The next value of 'before' is simply N. Then use "
        "pe.equilibria, and abs of the eigenvalues at the point where N = K.",
        "An example with r = 0.36. The Jacobian at K has the rows [1, −0.36] and [1, 0]. Its eigenvalues are "
        "0.5 ± 0.332i, and their modulus is the square root of 0.25 + 0.11, which is 0.6.",
    ],
)
def two_years(draw: Draw) -> Number:
    r = draw.number(0.55, 0.9)
    return Number(
        math.sqrt(r),
        given={"r": r},
        mistakes={
            "That is the multiplier with no extra delay.": 1 - r,
            "That is only the real part. The modulus uses both parts.": 0.5,
            "That is the product of the two multipliers.": r,
            "That belongs to the equilibrium at zero.": math.exp(r),
        },
    )
