"""Print the table in docs/limits.md of how often `Fit.intervals` holds the truth. It takes some minutes."""

import numpy as np
import pandas as pd

import popedu as pe
from popedu.errors import already_warned

RICKER = pe.MapModel({"N": "N*exp(r*(1 - N/K))"}, {"r": 1.9, "K": 100})
SLOW = RICKER.with_params(r=0.1)
LOGISTIC = pe.verhulst(0.5, 100)
COMPETITORS = pe.MapModel(
    {"x": "x*exp(r*(1 - (x + 0.5*y)/K))", "y": "y*exp(r*(1 - (y + 0.5*x)/K))"}, {"r": 1.5, "K": 100}
)


def ricker(random, years=30, r=1.9, first=50, process=0.15, counting=0):
    sizes = [first]
    for _ in range(years - 1):
        sizes.append(sizes[-1] * np.exp(r * (1 - sizes[-1] / 100) + random.normal(0, process)))
    return pd.Series(sizes * np.exp(random.normal(0, counting, years)))


def with_gaps(random):
    return ricker(random, 40).mask(random.random(40) < 0.2)


def logistic(times, first=5):
    return 100 / (1 + (100 / first - 1) * np.exp(-0.5 * times))


def twenty_counts(random):
    return pd.Series(logistic(np.arange(20)) + random.normal(0, 3, 20))


def eight_counts(random):
    times = np.arange(0, 16, 2)
    return pd.Series(logistic(times) * np.exp(random.normal(0, 0.1, 8)), times)


def competitors(random):
    sizes = [np.array([20, 50])]
    for _ in range(29):
        crowd = sizes[-1] + 0.5 * sizes[-1][::-1]
        sizes.append(sizes[-1] * np.exp(1.5 * (1 - crowd / 100) + random.normal(0, 0.15)))
    return pd.DataFrame(sizes, columns=["x", "y"])


def jolted_logistic(random):
    sizes = [5]
    for _ in range(29):
        sizes.append(logistic(1, sizes[-1]) * np.exp(random.normal(0, 0.1)))
    return pd.Series(sizes)


ROWS = {
    "Ricker, 30 years": (RICKER, ricker, "log", 100),
    "10 years": (RICKER, lambda random: ricker(random, 10), "log", 100),
    "40 years, with gaps": (RICKER, with_gaps, "log", 100),
    "logistic ODE, 20 counts": (LOGISTIC, twenty_counts, "linear", 60),
    "logistic ODE, 8 counts": (LOGISTIC, eight_counts, "log", 60),
    "Ricker, near K": (SLOW, lambda random: ricker(random, r=0.1, first=100), "log", 100),
    "Ricker, counting error": (RICKER, lambda random: ricker(random, process=0.1, counting=0.2), "log", 100),
    "two competitors": (COMPETITORS, competitors, "log", 100),
    "process error, as an ODE": (LOGISTIC, jolted_logistic, "log", 30),
}

if __name__ == "__main__":
    for name, (model, counts, scale, series) in ROWS.items():
        random, outcomes = np.random.default_rng(1), []
        for _ in range(series):
            with already_warned():  # the doubts are counted below
                fit = pe.fit(model, counts(random), scale=scale)
                ends = fit.intervals()
            held = [ends["low"][each] <= model.params[each] <= ends["high"][each] for each in ("r", "K")]
            outcomes.append([*held, bool(fit.doubts)])
        r, K, warned = np.mean(outcomes, axis=0)
        print(f"| {name} | {series} | {r:.0%}, {K:.0%} | {warned:.0%} |", flush=True)
