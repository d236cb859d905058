# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 14 · Charr in a changing climate: what do good and bad years add up to?
#
# The Arctic charr, *Salvelinus alpinus*, needs cold water. Its eggs can spoil if the water is above 5 °C in
# the weeks before spawning. So a warm year can be a bad year for charr, and the Arctic is warming.
#
# The thesis that we met in [chapter 13](13_arctic_charr.ipynb) sorts 39 years of temperatures at Cambridge
# Bay into three kinds of year. It gives each kind a growth factor, λ. These three factors were **assumed, not
# measured**. So our results are not a forecast for the real fish.
#
# | Kind of year | Share of years | Assumed growth factor |
# |---|---|---|
# | bad | 0.08 | 0.53 |
# | intermediate | 0.55 | 0.93 |
# | good | 0.37 | 1.4 |
#
# The population shrinks in most years. To find the average factor, multiply each factor by its share of the
# years, and add: 0.08 × 0.53 + 0.55 × 0.93 + 0.37 × 1.4 = 1.07. Will the population grow by 7% a year? By the
# end of the lesson you will be able to
#
# - find the long-run growth of a population whose years vary;
# - turn a weather record into chances, and use them to simulate the future;
# - estimate the risk that a population falls dangerously low.
#
# You need logarithms from [chapter 01](01_malthus.ipynb), and the charr matrix of chapter 13. You need
# nothing about random numbers.

# %%
import matplotlib.pyplot as plt
import numpy as np

import popedu as pe

pe.use_style()

# %% [markdown]
# ## Two kinds of average
#
# Begin with an invented pond of 100 fish. A good year multiplies their number by 1.5, and a bad year by 0.6.
# A tossed coin decides each year. Changes in the weather that affect all the animals at once are called
# **environmental stochasticity**. ("Stochastic" means "random".)
#
# The ordinary average of the two factors is (1.5 + 0.6) / 2 = 1.05. This is their **arithmetic mean**. It
# suggests growth of 5% a year. But look at the four equally likely futures.
#
# | Year 1, year 2 | Fish after two years |
# |---|---|
# | good, good | 100 × 1.5 × 1.5 = 225 |
# | good, bad | 100 × 1.5 × 0.6 = 90 |
# | bad, good | 100 × 0.6 × 1.5 = 90 |
# | bad, bad | 100 × 0.6 × 0.6 = 36 |
#
# The mean of the four results is 110.25, which is indeed 100 × 1.05 × 1.05. Yet three of the four ponds have
# lost fish. One very large result lifts the mean.
#
# Over many years, a pond will have about as many good years as bad ones. Each pair of one good and one bad
# year multiplies it by 1.5 × 0.6 = 0.9. What constant yearly factor would do the same? Multiplied by itself,
# it must give 0.9. So it is $\sqrt{0.9} = 0.949$. This is the **geometric mean** of the two factors.
#
# So in the long run, a pond *loses* about 5% a year. Yearly factors are multiplied together, not added. That
# is why the geometric mean gives the long-run growth of a population.
#
# **Your turn.** In another pond, good years multiply the fish by 2, and bad years by 0.32. They are equally
# common. With a pencil, find both means. The arithmetic mean should be 1.16. Does this pond grow in the long
# run?
#
# <details><summary>Worked answer</summary>
#
# The arithmetic mean is (2 + 0.32) / 2 = 1.16. One good and one bad year give 2 × 0.32 = 0.64, so the
# geometric mean is $\sqrt{0.64} = 0.8$. The pond loses 20% a year in the long run.
#
# </details>

# %% [markdown]
# ## When some years are more common than others
#
# The charr's three kinds of year are not equally common, so we cannot simply pair them. In 100 years we
# expect 8 bad, 55 intermediate and 37 good ones. We want the constant factor that gives the same growth. Call
# it $\lambda_s$, where the s stands for stochastic.
#
# We need two rules of logarithms. The first is $\ln(a \times b) = \ln a + \ln b$. The second is
# $\ln(a^n) = n \ln a$.
#
# | Step | Equation | Reason |
# |---|---|---|
# | 1 | $\lambda_s^{100} = 0.53^{8} \times 0.93^{55} \times 1.4^{37}$ | Each side is the growth in 100 years. |
# | 2 | $\ln(\lambda_s^{100}) = \ln(0.53^{8}) + \ln(0.93^{55}) + \ln(1.4^{37})$ | Take logarithms, and use the first rule. |
# | 3 | $100 \ln\lambda_s = 8 \ln 0.53 + 55 \ln 0.93 + 37 \ln 1.4$ | Use the second rule. |
# | 4 | $\ln\lambda_s = 0.08 \ln 0.53 + 0.55 \ln 0.93 + 0.37 \ln 1.4$ | Divide by 100. |
#
# In words: take the logarithm of each factor, multiply it by its share of the years, and add up. The result,
# $\ln\lambda_s$, is called the **stochastic growth rate**. It is a logarithm, like $r = \ln\lambda$ in
# chapter 01, so we compare it with 0 and not with 1. If it is above 0, the population grows in the long run.
# If it is below 0, the population shrinks. `np.exp` turns it back into the factor $\lambda_s$, which is the
# geometric mean.

# %%
factors = np.array([0.53, 0.93, 1.4])  # bad, intermediate, good
shares = np.array([0.08, 0.55, 0.37])
rate = (shares * np.log(factors)).sum()
print(f"stochastic growth rate: {rate:.3f}")
print(f"geometric mean: {np.exp(rate):.3f}")
print(f"arithmetic mean: {(shares * factors).sum():.3f}")

# %% [markdown]
# The geometric mean is 1.034, so these charr grow by about 3.4% a year. That is only half of the 7% that the
# arithmetic mean suggests.
#
# **Your turn.** Suppose that warming changes the shares to 0.15 bad, 0.55 intermediate and 0.30 good. Find
# the stochastic growth rate, and the arithmetic mean of the factors. The mean should be 1.011. Does the
# population grow?

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# ```python
# warmer = np.array([0.15, 0.55, 0.30])
# print(f"{(warmer * np.log(factors)).sum():.3f}")  # -0.034
# print(f"{(warmer * factors).sum():.3f}")          # 1.011
# ```
#
# No. The stochastic growth rate is below 0, although the arithmetic mean is above 1.
#
# </details>
#
# In that task, raising the share of bad years by 0.07 turned growth into decline. In a record of 39 years,
# that is only 0.07 × 39, or about three years. By chance, the real record could easily hold three bad years
# too few. So even if the factors were right, this short record could not show that the population grows.

# %% [markdown]
# ## Which year follows which?
#
# A coin has no memory, but weather may have one. A bad year might make another bad year more likely. To find
# out, count the pairs of neighbouring years. Here is an invented record of eleven good (G) and bad (B) years:
#
# G G G G B B G G G G B
#
# It holds ten pairs: years 1 and 2, years 2 and 3, and so on. Two pairs start with B, and eight start with G.
# Sort each group by what comes next, and divide by the size of the group.
#
# | | Next year is bad | Next year is good |
# |---|---|---|
# | **This year is bad** | 1 / 2 = 0.5 | 1 / 2 = 0.5 |
# | **This year is good** | 2 / 8 = 0.25 | 6 / 8 = 0.75 |
#
# A model in which next year's chances depend only on this year is a **Markov chain**. The table of chances is
# its **transition matrix**, **P**. Each row adds up to 1. Take care: in **P**, a *row* is this year. In a
# population matrix, a *column* is this year.
#
# **Your turn.** With a pencil, find the transition matrix of this record: B G B G G B G G B G G. You should
# find six pairs that start with G.
#
# <details><summary>Worked answer</summary>
#
# All 4 pairs that start with B go on to G. So the row for a bad year is 0 and 1. Of the 6 pairs that start
# with G, 3 go on to B and 3 to G. So the row for a good year is 0.5 and 0.5.
#
# </details>
#
# The thesis counted its 39 years in this way. Here is its matrix, with the columns in the same order as the
# rows.

# %%
P = np.array([
    [0,    0.33, 0.67],  # after a bad year
    [0.05, 0.57, 0.38],  # after an intermediate year
    [0.14, 0.57, 0.29],  # after a good year
])

# %% [markdown]
# Suppose that this year is bad. The top row gives next year's chances: 0 for bad, 0.33 for intermediate and
# 0.67 for good. What is the chance that the year after that is bad? Next year cannot be bad, so there are two
# routes. Multiply the chances along each:
#
# - through an intermediate year, with chance 0.33 × 0.05 = 0.0165;
# - through a good year, with chance 0.67 × 0.14 = 0.0938.
#
# Adding the routes gives 0.11.
#
# In code, we keep one year's three chances in a vector, `chances`. Our sum multiplied the chances 0, 0.33 and
# 0.67 by the first column of **P**, and added the results. `chances @ P` does this for each of the three
# columns. So it gives the following year's chances of bad, intermediate and good. Notice that the vector goes
# on the *left* of `@`.

# %%
chances = np.array([1, 0, 0])  # this year is certainly bad
for year in range(1, 7):
    chances = chances @ P
    print("year", year, chances.round(2))

# %% [markdown]
# The first number for year 2 is our 0.11. The chances soon stop changing. They settle at 0.08, 0.55 and 0.37.
# If each distant year has a chance of 0.08 of being bad, then about 8 years in 100 will be bad. So these are
# the shares in our opening table. These long-run shares are called the **stationary distribution** of the
# chain. Starting from a good year would give the same shares.

# %% [markdown]
# ## A thousand futures
#
# A population that grows in the long run can still fall very low on the way. To see how often, we simulate
# many futures.
#
# `np.random.default_rng(1)` makes a generator of random numbers. The 1 is its **seed**: the same seed always
# gives the same numbers. We number the kinds of year 0 (bad), 1 (intermediate) and 2 (good). Then `P[1]` is
# the row for an intermediate year, and `rng.choice(3, p=P[1])` draws 0, 1 or 2 with the chances in that row.
#
# The next function makes one future, called a **run**. It starts with 500 spawners (breeding fish). Each year
# it draws the kind of year, and multiplies the spawners by that kind's factor. We write `for _ in` when we do
# not need the loop's counter.

# %%
rng = np.random.default_rng(1)


def future():
    kind = 1  # the year before we start is intermediate
    N = 500
    sizes = [N]
    for _ in range(100):
        kind = rng.choice(3, p=P[kind])
        N = N * factors[kind]
        sizes.append(N)
    return sizes

# %% [markdown]
# One run tells us little, so we make 1,000. For each, we keep its size in year 100, and its lowest size,
# which `min` finds. The **median** is the middle result: half of the runs end above it, and half below.

# %%
runs, last, lowest = [], [], []  # three empty lists
for _ in range(1000):
    sizes = future()
    runs.append(sizes)
    last.append(sizes[100])
    lowest.append(min(sizes))
print(f"median in year 100: {np.median(last):.0f}")
print(f"mean in year 100: {np.mean(last):.0f}")

# %% jupyter={"source_hidden": true} alt="Forty simulated futures spread out from 500 spawners on a log axis. The median rises steadily, and the mean rises faster. A few runs fall below a level line at 100."
# Draws forty of the runs, with the mean and median of all 1,000.
fig, ax = plt.subplots()
ax.semilogy(np.transpose(runs[:40]), color="C5", linewidth=0.6)
ax.semilogy(np.mean(runs, axis=0), "--", color="C1", label="mean")
ax.semilogy(np.median(runs, axis=0), color="black", label="median")
ax.axhline(100, color="C6", linestyle=":", label="100 spawners")
ax.set(xlabel="year", ylabel="spawners (log scale)")
ax.legend()
plt.show()

# %% [markdown]
# The thin lines are forty of the runs. The median ends near what the geometric mean predicts:
# $500 \times 1.034^{100}$, or about 14,000. The mean ends far higher, because a few huge runs lift it, as in
# our pond.
#
# Some runs fall below the dotted line. Our model never reaches exactly zero fish, so we choose a
# **threshold**: a size below which we would call the population lost. Falling below it at least once is
# called **quasi-extinction** ("quasi" means "almost"). We choose 100 spawners.
#
# `np.array(lowest) < 100` gives `True` or `False` for each run. Python counts `True` as 1, so `.sum()` counts
# the lost runs.

# %%
lost = np.array(lowest) < 100
print(lost.sum(), "of 1,000 runs fell below 100 spawners")

# %% [markdown]
# So this growing population has a risk of roughly 8% of falling below 100 spawners within 100 years. Another
# seed would give a slightly different count.
#
# **Your turn.** A manager would close the fishery below 250 spawners. Use `lowest` to count the runs in which
# that happens. You should find 314. Why is the count higher than before?

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# ```python
# closed = np.array(lowest) < 250
# print(closed.sum())  # 314
# ```
#
# A smaller fall is enough: one bad year and one intermediate year give 500 × 0.53 × 0.93 = 246. So when you
# report a risk, give its threshold and its number of years.
#
# </details>
#
# In the thesis's chain, a bad year never follows a bad year. But its record holds only about three bad years,
# so this may be chance. What if the weather tends to repeat itself?
#
# The explorer uses a different chain. Its **persistence** is the chance that a year simply copies the year
# before. Otherwise the year is drawn with the chances 0.08, 0.55 and 0.37. So at any persistence, 8% of years
# are bad in the long run.
#
# **Predict:** what happens when we raise the persistence from 0 to 0.8?
#
# - (a) The stochastic growth rate stays the same, but the risk rises.
# - (b) Nothing changes, because the shares of the years are the same.
# - (c) The stochastic growth rate falls below 0, and so the risk rises.
#
# Choose one, and then move the slider.

# %% jupyter={"source_hidden": true} alt="Twenty futures of the spawners on a log axis, when each year is drawn separately. Most rise, and a few dip below the threshold of 100." try=[{"persistence": 0.8}]
# Explorer: twenty of 2,000 futures, in a climate whose years tend to repeat.
def scene(ax):
    ax.axhline(100, color="C1", linestyle=":", label="threshold")
    ax.set(xlim=(0, 100), xlabel="year")
    ax.set(yscale="log", ylim=(0.01, 1e10), ylabel="spawners (log scale)")


def draw(ax, persistence=0.0):
    generator = np.random.default_rng(2)
    years = generator.choice(3, size=(100, 2000), p=shares)
    copies = generator.random((100, 2000)) < persistence
    for year in range(1, 100):
        years[year] = np.where(copies[year], years[year - 1], years[year])
    sizes = 500 * np.vstack([np.ones(2000), factors[years].cumprod(axis=0)])
    ax.plot(sizes[:, :20], color="C0", linewidth=0.7)
    return {
        "stochastic growth rate": f"{np.log(factors)[years].mean():.2f}",
        "runs lost": f"{(sizes.min(axis=0) < 100).mean():.0%}",
    }


pe.explore(draw, background=scene, persistence=pe.Slider(0, 0.8, step=0.1, label="persistence"))

# %% [markdown]
# The lines are twenty runs, and the two results come from 2,000. At persistence 0, about 18% of runs are
# lost. Why is that more than the earlier 8%? In the thesis's chain, a bad year was followed by a good one
# with chance 0.67, and never by a bad one. Now those chances are 0.37 and 0.08, so a fall more often
# continues.
#
# <details><summary>Answer</summary>
#
# **(a).** The rate stays near 0.03, but the risk rises from about a fifth to more than a half.
#
# (b) is tempting because the long-run shares do not change. But bad years now come together, and three
# together take 500 spawners down to 74. Some runs also get far more than 8 bad years in their century, and
# others get none, so the lines spread out. (c) is tempting because bad years come in long series. But so do
# good years.
#
# </details>

# %% [markdown]
# ## Which fish does a bad year harm?
#
# So far we have multiplied a single number. The real model has 53 classes, and each kind of year has its own
# matrix. The factors 0.53, 0.93 and 1.4 are the λs of those three matrices. Can we still average their
# logarithms?
#
# Not in general. A matrix's λ describes a population that meets the *same* kind of year again and again.
# Imagine a bad year that kills every egg, but harms no older fish. Repeated for ever, it would end the
# population, so its λ is 0. A geometric mean that includes a 0 is 0. Yet one such year would do little
# lasting harm, because other fish will spawn next year.
#
# So with matrices we must simulate. Each year, we draw the kind of year and multiply the population by its
# matrix. We divide the new total by the old total, to get that year's factor. The mean of the logarithms of
# these factors estimates $\ln\lambda_s$. Below, `pe.stochastic_growth_rate` does this for 400 runs of 2,000
# years each. Its answer is in `.log_rate`.
#
# The thesis does not print its matrices, so we tried three ways of making them. Each way gives a bad, an
# intermediate and a good matrix, whose λs are 0.53, 0.93 and 1.4. `pe.cases.charr_climate` supplies each
# version, with the thesis's chain.
#
# - `"all"`: the weather multiplies every entry of the matrix by the same factor.
# - `"s_J"`: it changes only juvenile survival.
# - `"f"`: it changes only the number of eggs.

# %%
results = {}  # a dictionary, to keep the result of each version
for version in ["all", "s_J", "f"]:
    climate = pe.cases.charr_climate(version)
    results[version] = pe.stochastic_growth_rate(climate, steps=2000, runs=400, seed=1)
    print(f"{version}: {results[version].log_rate:.3f}")

# %% [markdown]
# The first version gives our 0.034, because all its classes rise and fall together. The others give 0.055 and
# 0.22. Losing eggs does the least harm, because the older fish survive to spawn in a better year. So three λs
# are not enough: we must also know which fish a bad year harms. (The thesis keeps the number of eggs fixed,
# so of these versions only `"s_J"` agrees with its description.)
#
# The thesis reports a stochastic growth rate of 7.24, and concludes that the population will last. We can
# test that without its matrices, by turning it into a yearly factor: $e^{7.24}$ is 1,394. The population
# would have to multiply by 1,394 *every year*. Over ten years that is $1394^{10}$, a number with 32 digits.
# But an egg needs at least ten years to give new eggs, and then it gives only 3,500 at a time. So 7.24
# cannot be right. (A Going deeper section shows that the factor is below 2.6 even if no fish dies.)

# %% [markdown]
# ## A model of your own
#
# **Your turn.** An invented butterfly lives for one year. A wet year multiplies its numbers by 1.6, and a dry
# year by 0.5. After a wet year, the next is dry with chance 0.3. After a dry year, the next is wet with
# chance 0.4.
#
# Write the transition matrix, and find the long-run shares of wet and dry years. About 0.57 should be wet.
# Then find the stochastic growth rate. Will the butterfly last?

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# We use the order wet, dry. Each row must add up to 1, which gives the two missing chances.
#
# ```python
# weather = np.array([
#     [0.7, 0.3],  # after a wet year
#     [0.4, 0.6],  # after a dry year
# ])
# long_run = np.array([1, 0])
# for year in range(50):
#     long_run = long_run @ weather
# growth = np.array([1.6, 0.5])
# print(long_run.round(2))                           # [0.57 0.43]
# print(f"{(long_run * np.log(growth)).sum():.3f}")  # -0.028
# ```
#
# The rate is below 0, so the butterfly will die out, although most years are good for it.
#
# </details>

# %% [markdown]
# ## Summary
#
# - In the long run, one population follows the **geometric mean** of its yearly factors. The **arithmetic
#   mean** is higher.
# - Without classes, the **stochastic growth rate** $\ln\lambda_s$ is the sum of (share of years) ×
#   ln(factor). The population grows if it is above 0.
# - In a **Markov chain**, a row of **P** gives next year's chances. For chains like ours, repeating
#   `chances @ P` gives the long-run shares.
# - A growing population can still fall below a threshold. This risk of **quasi-extinction** is higher when
#   bad years come together.
# - With matrices, $\ln\lambda_s$ must usually be simulated. The thesis's three assumed λs gave 0.034, 0.055
#   or 0.22, depending on which fish are harmed. Its printed 7.24 is impossible.

# %% [markdown]
# ## Going deeper: from a thermometer to a chain, and a warmer August
#
# This section needs the lesson, and some ease with pandas. It takes about 30 minutes.
#
# The thesis had 39 years of monthly air temperatures, which it used in place of water temperatures. It does
# not list them, so ours are **simulated**, scattered about invented monthly means. Each month is graded by
# what the fish are doing then.
#
# | Months | The fish are | Good | Bad |
# |---|---|---|---|
# | October to April | eggs in the gravel | below 4 °C | above 7 °C |
# | June and July | feeding at sea | 0.5 to 4 °C | above 20 °C |
# | August | ripening their eggs | below 5 °C | above 10 °C |
# | September | spawning | below 5 °C | above 7 °C |
#
# We call anything else intermediate. That fills some gaps: the thesis says that summer growth can slow above
# 15 °C, but calls a month bad only above 20 to 23 °C. And it gives no rule for May, which we treat like June.

# %%
import pandas as pd
from scipy import stats
from scipy.optimize import brentq

kinds = ["bad", "intermediate", "good"]

# %%
months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
usual = [-32, -33, -30, -21, -9, 2, 8, 6, 0, -11, -23, -29]
rng = np.random.default_rng(12)
weather = pd.DataFrame(rng.normal(usual, 2.5, (39, 12)), index=range(1, 40), columns=months)


def grade(temperature, month):
    if month in ["May", "Jun", "Jul"]:
        good, bad = 0.5 <= temperature <= 4, temperature > 20
    elif month == "Aug":
        good, bad = temperature < 5, temperature > 10
    elif month == "Sep":
        good, bad = temperature < 5, temperature > 7
    else:
        good, bad = temperature < 4, temperature > 7
    return "good" if good else "bad" if bad else "intermediate"


grades = pd.DataFrame({month: weather[month].apply(grade, month=month) for month in months})
print("Years whose commonest grade is good:", (grades.mode(axis=1)[0] == "good").sum(), "of 39")

# %% jupyter={"source_hidden": true} alt="The grade of each month in 39 simulated years. October to April are good in every year. Only June and August vary much, and three Augusts are bad."
# Draws the grade of every month.
fig, ax = plt.subplots(figsize=(8, 3.2))
for kind, colour, marker in zip(kinds, ["C1", "C3", "C0"], "Xos", strict=True):
    month, year = np.nonzero((grades == kind).to_numpy().T)
    ax.plot(year + 1, month, marker, color=colour, markersize=7, label=kind)
ax.set_yticks(range(12), months)
ax.set(xlabel="simulated year", ylabel="month", ylim=(11.6, -0.6))
ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
plt.show()

# %% [markdown]
# Each column is a year, and only the summer rows vary. The thesis says that a year takes the grade of most of
# its months. By that rule every year is good, and this is no accident of our simulation. October to April are
# seven months of twelve, and in the Arctic they stay below 4 °C. So the rule as stated cannot have given the
# thesis's three kinds of year. Something is missing from the description.
#
# We need a rule that looks where the variation is. Our own choice is to let August decide.

# %% [markdown]
# `pd.crosstab` counts the pairs of neighbouring years, as we did by hand.

# %%
record = grades["Aug"].to_numpy()
pairs = pd.crosstab(record[:-1], record[1:], rownames=["this year"], colnames=["next year"])
pairs = pairs.loc[kinds, kinds]
pairs

# %%
by_hand = pairs.div(pairs.sum(axis=1), axis=0)
print("The library agrees:", np.allclose(by_hand, pe.estimate_transition(record, states=kinds)))
by_hand.round(2)

# %% [markdown]
# The rows differ, although we drew every year independently. With only 38 pairs, noise looks like memory.
#
# The thesis does not print its own counts of pairs, but we can work back to them. Multiply the long-run
# shares by the record's 38 pairs, then by **P**, and round. The stationary distribution is usually written
# **π** (no relation of 3.14), and the six steps of the lesson left it in `chances`.

# %%
counted = np.round(38 * chances[:, None] * P).astype(int)  # each row of P, times its number of years
print("They give the printed P:", np.allclose((counted.T / counted.sum(axis=1)).T.round(2), P))
pd.DataFrame(counted, index=kinds, columns=kinds)

# %% [markdown]
# So the 0 in the corner, which says that a bad year never follows another, rests on three bad years.
#
# One chain for all 39 years also assumes a climate with no trend, although the thesis's own plot of the
# yearly means shows warming. What would warming do? Our simulated Augusts follow a bell-shaped normal
# distribution, with mean 6 °C and standard deviation 2.5 °C. We picked those to give about the thesis's
# shares. In scipy that bell is `stats.norm(6, 2.5)`. Its `cdf(x)` is the chance of a value below `x`, and
# `sf(x)` the chance of one above.

# %%
def august_shares(warming):
    august = stats.norm(6 + warming, 2.5)
    good, bad = august.cdf(5), august.sf(10)
    return np.array([bad, 1 - bad - good, good])


print("now:", august_shares(0).round(2), " 2 °C warmer:", august_shares(2).round(2))
tipping = brentq(lambda warming: august_shares(warming) @ np.log(factors), 0, 5)
print(f"if the weather affects every entry, growth stops at a warming of {tipping:.2f} °C")

# %% [markdown]
# The other two versions must be simulated. `pe.Environment` holds the matrices together with the chances of
# drawing them.

# %% jupyter={"source_hidden": true} alt="The stochastic growth rate falls with warming in all three versions. It crosses zero before 1 degree if every entry or juvenile survival is affected, and between 2.5 and 3 degrees if only the eggs are."
# Draws the stochastic growth rate against warming, for the three versions.
degrees = np.arange(0, 3.6, 0.5)
fig, ax = plt.subplots(figsize=(7, 3.2))
for version, style in [("all", "o-"), ("s_J", "s--"), ("f", "^:")]:
    models = pe.cases.charr_climate(version).models
    warmed = [pe.Environment(models, probabilities=august_shares(each)) for each in degrees]
    found = [pe.stochastic_growth_rate(each, steps=1000, runs=30, seed=1).log_rate for each in warmed]
    ax.plot(degrees, found, style, label=version)
ax.axhline(0, color="C6", linewidth=1)
ax.set(xlabel="warming of August (°C)", ylabel="stochastic growth rate (per year)")
ax.legend(title="version")
plt.show()

# %% [markdown]
# Growth stops before 1 °C in two versions, but only between 2.5 and 3 °C if the eggs alone are harmed. These
# degrees are no forecast: the temperatures are invented, the three λs were assumed, and nothing here limits a
# growing population. They do show that it matters which fish a bad year harms.

# %% [markdown]
# ## Going deeper: other growth rates, and why 7.24 is impossible
#
# This section needs the lesson, and takes about 35 minutes. Three other numbers are often reported in place
# of $\ln\lambda_s$. We compute them for the lesson's three versions. `pi` is the stationary distribution,
# usually written **π**.

# %%
import pandas as pd

pi = np.linalg.matrix_power(P, 50)[0]
charr = pe.cases.arctic_charr()

# %%
varied = {"every fish": "all", "juveniles": "s_J", "eggs": "f"}
climates = {struck: pe.cases.charr_climate(name) for struck, name in varied.items()}
for struck in ["juveniles", "eggs"]:
    name, years = varied[struck], climates[struck].models
    values = [f"{kind} {model.params[name]:.4g}" for kind, model in years.items()]
    print(f"{struck}, {name}:", ", ".join(values))


# %% [markdown]
# Those are the values that give the three λs. Next come the four growth rates of each version.

# %%
rows = {}
for struck, env in climates.items():
    rows[struck] = {
        "stochastic growth rate": results[varied[struck]].log_rate,  # from the lesson
        "mean of the three ln λ": pi @ np.log(pe.growth_rate(env.matrices)),
        "growth of the mean": pe.log_growth_of_mean(env),
        "ln λ of the mean matrix": np.log(pe.growth_rate(env.mean)),
    }
pd.DataFrame(rows).round(3)

# %% [markdown]
# Along the top row, the same chain and the same three λs give 0.034, 0.055 or 0.22. None of the other three
# rows agrees with it in every column.
#
# - The **mean of the three ln λ**, weighted by **π**, is the log of their geometric mean. It is exact in the
#   first column, and far too low in the last. Each λ describes a long run of one kind of year, which never
#   happens.
# - The **growth of the mean** is the long-run slope of the logarithm of the mean of all possible runs, like
#   the dashed line in the lesson. It is never below $\ln\lambda_s$.
# - **λ of the mean matrix** is what you get by pooling all years into one model. For independent years it
#   gives the growth of the mean. Here it is too hopeful in every column.
#
# Why does losing eggs cost so little? The fish born in one year, called a year class, may get several tries
# at spawning, in two ways: they can spawn again, and they can first spawn at different ages. Take away
# each, and then both. With `s_R` = 0 every fish dies after its first spawning, and is **semelparous**. With
# `alpha` = `beta` = 1 they all start at 9.

# %%
def log_rate(env, runs):
    return pe.stochastic_growth_rate(env, steps=2000, runs=runs, seed=1).log_rate


lives = {
    "once, at different ages": {"s_R": 0},
    "repeatedly, all starting at 9": {"alpha": 1, "beta": 1},
    "once, all at 9": {"s_R": 0, "alpha": 1, "beta": 1},
}
for label, change in lives.items():
    fish = charr.with_params(**change)
    years = [fish.with_params(f=pe.threshold(fish, "f", target=factor)) for factor in factors]
    print(f"spawning {label}: {log_rate(pe.Environment(years, transition=P), runs=100):.2f}")


# %% [markdown]
# Either way alone keeps most of the 0.22, and different ages at first spawning keep nearly all of it. Only
# with both gone is the advantage lost (in endless runs the rate would be 0.034 again). Had we tried only the
# first change, we might have concluded that spawning again is worthless. What matters is that a year class
# tries several years, so that one good year among them makes up for the rest. Spreading a risk in this way is
# called **bet-hedging**.

# %% [markdown]
# ### Matrices chosen at random
#
# The thesis says that it chose its three matrices at random, among those with the right pattern of zeros and
# the right λs. It does not say how, so here is one way. Keep `f` at 3,500, draw seven rates between 0.2 and
# 0.9, and solve for the `s_J` that gives the λ wanted. We make twelve such climates.

# %%
def random_year(target, rng):
    names = ["s_I", "s_M", "s_R", "s_P", "alpha", "beta", "gamma"]
    while True:
        model = charr.with_params(**{name: rng.uniform(0.2, 0.9) for name in names})
        s_J = pe.threshold(model, "s_J", target=target, bounds=(0, 1))
        if not np.isnan(s_J):  # nan means that no chance of survival gives this λ, so we draw again
            return model.with_params(s_J=s_J)


rng, drawn = np.random.default_rng(14), []
for _ in range(12):
    years = [random_year(factor, rng) for factor in factors]
    drawn.append(log_rate(pe.Environment(years, transition=P), runs=30))
print("stochastic growth rates:", ", ".join(f"{rate:.2f}" for rate in sorted(drawn)))

# %% [markdown]
# Even with fertility fixed, the random choice moves the answer by a factor of more than two. Other draws, or
# other ways of drawing, can fall outside this range. Three λs and a chain do not fix a stochastic growth
# rate.

# %% [markdown]
# ### The highest possible rate
#
# The thesis reports $\log\lambda_s$ = 7.24, with an interval from −6.84 to 21.33. We cannot recompute it
# without its matrices, but we can ask what is possible.
#
# A column sum is what one fish of a class becomes in a year. In a year of kind $i$ the total cannot grow
# faster than the greatest of them, $C_i$, or slower than the least, $c_i$. That gives **Cohen's bounds**:
#
# $$\sum_i \pi_i \ln c_i \;\le\; \ln\lambda_s \;\le\; \sum_i \pi_i \ln C_i.$$
#
# For a stricter upper limit, let no fish die. Set every survival arrow to 1, so that a fish with two arrows
# even takes both, and keep the thesis's 3,500 eggs. No kind of year can beat that matrix.

# %%
print("Cohen's bounds: {:.2f} to {:.2f}".format(*pe.cohen_bounds(climates["juveniles"])))
deathless = np.where(charr.matrix > 1, 3500, charr.matrix > 0)
print(f"ln λ with every arrow at 1: {np.log(pe.growth_rate(deathless)):.3f}")
print(f"7.24 would mean a yearly factor of {np.exp(7.24):,.0f}")


# %% [markdown]
# Cohen's bounds are true but very wide, since they allow every fish to be a spawner every year. They let 7.24
# pass. The second test does not: even deathless charr stay below 0.95, a yearly factor of 2.6, because an egg
# needs ten years to make another. We have not found where 7.24 came from. The thesis turns its interval back
# into λ with powers of 10, which would make the factor larger still. And that interval includes 0, so it
# could not have shown growth in any case.

# %% [markdown]
# ## Going deeper: the lognormal law, and a formula for the risk
#
# This section needs the lesson, and the idea of a variance: the mean squared distance from the mean. Its
# square root is the standard deviation. It takes about 50 minutes.
#
# We now simulate all 53 classes, in the version where the weather affects every entry. First, whom shall we
# count?

# %%
from scipy.stats import norm

charr, climate = pe.cases.arctic_charr(), pe.cases.charr_climate("all")
w = pe.stable_distribution(charr)
pi = np.linalg.matrix_power(P, 50)[0]

# %%
is_spawner = np.array([name[0] == "R" for name in charr.stages])
spawner_share = w[is_spawner].sum()
print(f"of 10,000 charr, {10_000 * w['J0']:,.0f} are eggs and {10_000 * spawner_share:.1f} spawn")
start = 500 * w.to_numpy() / spawner_share
print(f"500 spawners go with a total of {start.sum() / 1e6:.1f} million")

# %% [markdown]
# A total that is mostly eggs tells a manager little. So we count spawners, and call their number $N$. Scaling
# a whole matrix never changes the shares of the classes, so in this version the spawners are a fixed share of
# the total. `pe.simulate` makes many runs at once.

# %%
log_total = pe.simulate(climate, start, steps=100, runs=2000, seed=1).log_total
spawners = np.exp(log_total) * spawner_share  # a row for each run

# %%
exact = pi @ np.log(factors)
growth = results["all"]  # from the lesson
low, high = growth.interval
print(f"exact:     {exact:.5f}")
print(f"simulated: {growth.log_rate:.5f}, with a 95% interval from {low:.4f} to {high:.4f}")
print(f"σ² = {growth.variance:.3f}")

# %% [markdown]
# The simulation agrees with the exact rate. The shares of the years matter as much as their factors. The
# thesis also draws the three kinds at random without its chain, and sees the population die out. With equal
# chances ours would too: the mean of the three logs is then −0.12.
#
# The last number, σ², says how fast the runs spread out. $\ln N(t)$ is a sum of many random steps, and such
# sums tend to the bell-shaped **normal distribution**. Write μ for $\ln\lambda_s$. After $t$ years, the
# change in $\ln N$ has mean $\mu t$ and variance $\sigma^2 t$. This is the **lognormal law**. In scipy the
# bell is `norm(mean, standard_deviation)`. Its `pdf(x)` is its height at `x`, and `cdf(x)` is the chance of a
# value below `x`.

# %%
change = log_total[:, -1] - log_total[:, 0]
law = norm(100 * growth.log_rate, np.sqrt(100 * growth.variance))
print(f"runs that end below their start: {(change < 0).mean():.1%}; by the law: {law.cdf(0):.1%}")

# %% jupyter={"source_hidden": true} alt="A histogram of the change in ln N over a century in 2,000 runs. It is bell-shaped, centred near 3.4, and closely follows the curve of the lognormal law."
# Draws the runs' changes in ln N against the lognormal law.
fig, ax = plt.subplots(figsize=(7, 2.8))
_, edges, _ = ax.hist(change, bins=30, density=True, color="C5", label="2,000 runs")
ax.plot(edges, law.pdf(edges), color="black", label="lognormal law")
ax.set(xlabel="change in ln N over 100 years", ylabel="density")
ax.legend()
plt.show()

# %% [markdown]
# The bell fits the histogram. Even after a century of this favourable climate, about one population in
# seventeen is smaller than it began.
#
# The interval above was narrow because we simulated many years. It says nothing of how well we know the
# climate. That was seen for only 39 years. The sum of 39 log growths has variance $39\sigma^2$, so their mean
# has a standard deviation, called its standard error, of $\sqrt{39\sigma^2}/39 = \sqrt{0.046/39}$ = 0.034.
# That is as large as the growth rate itself, so the record cannot even say that the population grows.

# %% [markdown]
# ### The mean, the median and the mode
#
# The bell of $\ln N$ is symmetrical, but the distribution of $N$ itself has a long tail to the right. So its
# mean, its median and its **mode** (the peak of its histogram, with bars of equal width in $N$) all differ.
# By the lognormal law, their logarithms change each year by $\mu + \sigma^2/2$, by $\mu$, and by
# $\mu - \sigma^2$. The last is the **modal growth rate**, which the thesis lists but does not compute.

# %%
mu, variance = growth.log_rate, growth.variance
print(f"mean: {mu + variance / 2:.3f}; median: {mu:.3f}; mode: {mu - variance:.3f}")

# %% [markdown]
# The mode falls, although almost every run grows in the end. There is no contradiction. The large runs are
# spread over an ever wider range of sizes, so the tallest bar stays among the small ones, and holds ever
# fewer runs. That makes the median the better guide to a typical population.

# %% [markdown]
# ### The risk of quasi-extinction
#
# There is a formula for the risk that we simulated in the lesson. Treat $\ln N$ as a random walk: a point
# that drifts upwards, and takes small random steps up and down at every moment. It starts a distance
# $d = \ln(500 / 100)$ above the threshold. In this **diffusion approximation**, if μ > 0, the chance of ever
# crossing is
#
# $$e^{-2\mu d/\sigma^2}.$$
#
# Why this form? To fall by $2d$ the walk must fall by $d$, and then by $d$ again, so the chance is squared.
# Only an exponential in $d$ does that. The drift lowers the chance, and the random steps raise it. If μ ≤ 0
# the chance is 1. The library has the version for crossing by a given year.

# %%
def by_formula(mu, variance):
    return pe.diffusion_extinction_risk(mu, variance, 500, steps=100, below=100)


lowest_so_far = np.minimum.accumulate(spawners, axis=1)
risk = (lowest_so_far < 100).mean(axis=0)
formula = by_formula(growth.log_rate, growth.variance)
print(f"by year 100: simulated {risk[100]:.3f}, formula {formula[100]:.3f}")
print(f"ever, by the formula: {np.exp(-2 * growth.log_rate * np.log(5) / growth.variance):.3f}")
for mu in [exact - 0.034, exact + 0.034]:
    print(f"by year 100, if μ were {mu:.3f}: {by_formula(mu, growth.variance)[100]:.3f}")

# %% jupyter={"source_hidden": true} alt="The share of runs that have fallen below 100 spawners rises quickly after the first few years and levels off near 0.085. The diffusion formula follows it closely."
# Draws the risk through time, simulated and by the formula.
fig, ax = plt.subplots(figsize=(7, 2.8))
ax.plot(risk, label="simulated")
ax.plot(formula, "--", label="diffusion formula")
ax.set(xlabel="year", ylabel="share of runs lost")
ax.legend()
plt.show()


# %% [markdown]
# Both curves rise early and then level off: a population that gets through its first decades has usually
# grown out of danger. By year 100 about one run in twelve is lost. But the last two lines move μ by just one
# standard error, and the risk runs from under 1% to 45%.
#
# The formula does well here, where the structure never changes. When a bad year strikes only some classes,
# the spawners are no longer a fixed share. `pe.simulate` follows only the total, so we write our own loop,
# with a row for each run. To draw a run's next year, cut the interval from 0 to 1 into three pieces, as long
# as the chances in its row of **P**, and see where a random number lands.

# %%
def futures(env, runs, seed):
    """The log of the total, and the spawners, for 100 years. A row is a run."""
    rng, cuts = np.random.default_rng(seed), env.transition.to_numpy().cumsum(axis=1)
    w = pe.stable_distribution(env.mean).to_numpy()
    n = np.tile(500 * w / w[is_spawner].sum(), (runs, 1))  # the same start in every row
    this_year = rng.choice(3, size=runs, p=env.probabilities)
    totals, counts = [n.sum(axis=1)], [n @ is_spawner]
    for _ in range(100):
        for kind, matrix in enumerate(env.matrices):
            n[this_year == kind] = n[this_year == kind] @ matrix.T  # the runs in this kind of year
        totals.append(n.sum(axis=1))
        counts.append(n @ is_spawner)
        drawn = rng.random(runs)
        this_year = (drawn[:, None] > cuts[this_year, :2]).sum(axis=1)  # cuts passed: 0, 1 or 2
    return np.log(totals).T, np.array(counts).T


young = results["s_J"]
log_all, counts = futures(pe.cases.charr_climate("s_J"), runs=2000, seed=1)
total_fell = log_all.min(axis=1) < log_all[:, 0] - np.log(5)
print("When bad years strike the juveniles, the chance of falling to a fifth by year 100 is")
print(f"  {by_formula(young.log_rate, young.variance)[100]:.0%} by the formula,")
print(f"  {total_fell.mean():.0%} for the total, and")
print(f"  {(counts.min(axis=1) < 100).mean():.0%} for the spawners.")

# %% [markdown]
# This version grows faster than the first, and the formula makes it safer. For its spawners it is riskier.
# Most of them come from just two year classes, so one or two weak ones make a dip that the long-run σ² does
# not describe. A risk means little until you say who is counted.

# %% [markdown]
# ### When bad years come together
#
# The risk depends on σ², and σ² depends on the order of the years. Go back to the first version. Call a
# year's log growth minus the long-run mean its *deviation*. Two years with deviations $x$ and $y$ move
# $\ln N$ off its trend by $x + y$, whose square is $x^2 + y^2 + 2xy$.
#
# The mean of $x^2$, or of $y^2$, is the variance of one year, $g_0$. The mean of $xy$ is the **covariance**
# of neighbouring years, $g_1$. It is positive if they tend to deviate the same way, negative if one tends to
# undo the other, and 0 if they are independent. In a long run, each year also has partners $k$ years before
# and after it, with covariance $g_k$. So the variance gained in a year is
#
# $$\sigma^2 = g_0 + 2(g_1 + g_2 + \dots).$$
#
# The chain gives each $g_k$ exactly. A year is of kind $i$ with its long-run chance $\pi_i$, and row $i$ of
# $\mathbf{P}^k$ holds the chances for $k$ years later.

# %%
deviation = np.log(factors) - exact
g = []
for k in range(30):
    later = np.linalg.matrix_power(P, k) @ deviation  # the mean deviation, k years after each kind
    g.append((pi * deviation * later).sum())
print(f"one year's variance: {g[0]:.4f}; correlation with the next year: {g[1] / g[0]:.2f}")
print(f"σ² = {g[0] + 2 * sum(g[1:]):.4f}")

# %% [markdown]
# Our simulation estimated 0.046, which is close. The ratio $g_1/g_0$ is the correlation of the series with
# its own past, its **autocorrelation**. Here it is negative: in this chain a bad year is usually followed by
# a good one, which undoes some of the harm. So σ² is well under one year's variance, and an interval built on
# the latter, as the thesis's is, has the wrong width.
#
# Is that memory real? Take a record with 3 bad, 22 intermediate and 14 good years, much as the thesis's was,
# and shuffle it, so that it has no memory at all.

# %%
record = np.repeat(deviation, [3, 22, 14])
record = record - record.mean()
rng, by_chance = np.random.default_rng(1), []
for _ in range(2000):
    shuffled = rng.permutation(record)
    by_chance.append((shuffled[:-1] * shuffled[1:]).mean() / record.var())
as_strong = np.abs(by_chance) > abs(g[1] / g[0])
print(f"an autocorrelation as far from 0 as the chain's: {as_strong.mean():.0%} of shuffles")

# %% [markdown]
# About one shuffle in eight shows as much memory as the chain, so the record is no good evidence of any. Yet
# the risk depends on it. In the lesson's explorer the autocorrelation equals the persistence, κ. Then
# $g_k = \kappa^k g_0$, and $\sigma^2 = g_0 (1 + \kappa)/(1 - \kappa)$. At κ = 0.8 that is 9 times one year's
# variance.
#
# With classes, the order of the years can change the growth rate too. Here is the version in which only the
# eggs are harmed.

# %%
for kappa in [0, 0.8]:
    repeating = kappa * np.eye(3) + (1 - kappa) * pi
    env = pe.Environment(pe.cases.charr_climate("f").models, transition=repeating)
    print(f"κ = {kappa}: {pe.stochastic_growth_rate(env, steps=2000, runs=100, seed=1).log_rate:.2f}")

# %% [markdown]
# Growth falls as the years become more persistent. Fish that spawn over three or four years can make up for
# one year without eggs, but not for a long series of them.

# %% [markdown]
# ## Going deeper: the theorems of weak ergodicity
#
# This section needs the lesson, and primitivity from [chapter 07](07_perron_frobenius.ipynb). It takes about
# 40 minutes.
#
# With one primitive matrix, every population settles to the same shares, **w**. That is **strong
# ergodicity**. When the matrix keeps changing, the shares never settle. Is the start still forgotten? The
# thesis tests this with four starts that meet the same years (its Figure 4.9). We choose four of our own, and
# let juvenile survival vary.

# %%
env = pe.cases.charr_climate("s_J")
w = pe.stable_distribution(pe.cases.arctic_charr())
years = pe.simulate(env, w, steps=300, seed=3).states[0]  # one sequence of kinds of year
starts = {"stable": w.to_numpy(), "all equal": np.ones(53)}
starts |= {"eggs only": np.eye(53)[0], "I5 only": np.eye(53)[5]}
paths = {}
for label, n in starts.items():
    paths[label] = [n]
    for kind in years:
        paths[label].append(env.matrices[kind] @ paths[label][-1])

# %% jupyter={"source_hidden": true} alt="The share of eggs in four populations. At first the four lines are very different. In years 250 to 300 they lie on top of one another, and still rise and fall."
# Draws the share of eggs from the four starts, early and late.
fig, axes = plt.subplots(1, 2, figsize=(10, 3.2), sharey=True)
for (label, path), style in zip(paths.items(), ["-", "--", "-.", ":"], strict=True):
    egg_share = np.array(path)[:, 0] / np.sum(path, axis=1)
    axes[0].plot(range(51), egg_share[:51], style, linewidth=1.2, label=label)
    axes[1].plot(range(250, 301), egg_share[250:], style, linewidth=1.2)
axes[0].set(xlabel="year", ylabel="share that is eggs")
axes[1].set(xlabel="year")
fig.legend(loc="outside upper center", ncols=4)
plt.show()

# %% [markdown]
# On the left, the four populations begin very differently. On the right, their lines lie on top of one
# another, but still rise and fall. Populations that live through *the same years* become like *each other*.
# This is **weak ergodicity**.
#
# **Lopez's theorem (1961).** Take a sequence of Leslie matrices that all have the same primitive pattern of
# zeros. Let their positive entries stay between two fixed positive numbers. Then any two populations that
# meet this sequence approach the same age shares as each other. The sequence need not be random. If its
# matrices are all equal, we get strong ergodicity again.
#
# To see why, we need a distance that ignores size. Divide one population by the other, class by class.
# **Hilbert's distance** is the logarithm of the largest ratio divided by the smallest. For (1, 2) and (3, 12)
# the ratios are 1/3 and 1/6, so it is ln 2. It is 0 when one population is a multiple of the other.
#
# Now multiply both by the matrix with rows (2, 1) and (1, 1). They become (4, 3) and (18, 15), and the ratios
# are 0.222 and 0.2. Each new ratio is a weighted average of the old ones, so it lies between them. That is
# why the distance cannot grow. If every entry is positive, every average includes both extremes, and the
# distance must shrink.

# %%
first, second = paths["stable"], paths["all equal"]
apart, from_w = pe.hilbert_distance(first, second), pe.hilbert_distance(first[1:], w)
product = [np.eye(53)]  # all the matrices so far, multiplied together
for kind in years:
    product.append(env.matrices[kind] @ product[-1])

# %% jupyter={"source_hidden": true} alt="Hilbert's distance over 300 years on a log axis. Between the two populations it falls in steps from 20 to below 0.001. Between the first population and w it stays near 6."
# Draws the two distances through time.
fig, ax = plt.subplots(figsize=(7, 3))
ax.semilogy(range(1, 301), from_w, color="C1", linewidth=1, label="between the first and w")
ax.semilogy(apart, label="between the two populations")
ax.set(xlabel="year", ylabel="Hilbert distance (log scale)")
ax.legend()
plt.show()

# %% [markdown]
# The first population, which started stable, leaves **w** at once, and stays away. But the distance between
# the two populations falls, and never rises.
#
# Birkhoff measured the shrinking. A non-negative matrix multiplies Hilbert's distance by at most a number τ ≤
# 1, **Birkhoff's coefficient**, and τ < 1 if all its entries are positive. Our three matrices have their
# zeros in the same places, with primitivity index 33, so any 33 years multiply to a positive matrix. Every
# such stretch shrinks the distance.

# %%
for t in [1, 33, 100, 200]:
    tau, shrunk = pe.birkhoff_coefficient(product[t]), apart[t] / apart[0]
    print(f"by year {t:3}: τ = {tau:.4f}, and the distance was multiplied by {shrunk:.4f}")

# %% [markdown]
# The distance always shrinks at least as much as τ promises. This argument does not need Leslie matrices, and
# it gives a more general result.
#
# **Hajnal's theorem (1976).** Take a set of non-negative matrices with no row or column of zeros. Suppose
# that for some number $g$, *every* product of $g$ of them is positive. Suppose also that in each matrix, the
# smallest positive entry divided by the largest is above one fixed positive number. Such a set is an
# **ergodic set**, and every sequence from it is weakly ergodic. The charr's three matrices are one, with $g$
# = 33.
#
# It is not enough that each matrix is primitive. Here are two primitive matrices with different patterns of
# zeros, used in turn.

# %%
odd, even = np.array([[1, 1], [1, 0]]), np.array([[0, 2], [1, 1]])
print("each is primitive:", pe.is_primitive(odd), pe.is_primitive(even))
for start in [[1, 0], [0, 1]]:
    n = np.array(start)
    for _ in range(20):
        n = even @ odd @ n
    print("from", start, "the shares after 40 years are", (n / n.sum()).round(2))

# %% [markdown]
# The start is never forgotten. The first matrix turns (0, 1) into (1, 0), and the second turns it back, so no
# product of this sequence is positive.
#
# What about populations that meet *different* years from the same climate? Their shares do not become equal.
# But something else does.
#
# **Cohen's theorem (1976).** Let a Markov chain draw the matrices from an ergodic set, and let the chain
# itself settle to one stationary distribution from any start. Then the *probability distribution* of the
# shares settles too, and does not depend on the starting population.
#
# To test it, we make 1,000 runs from each of two starts, each run with its own weather. The quartiles are the
# three values that cut the runs into four equal groups.

# %%
rng, cuts = np.random.default_rng(4), P.cumsum(axis=1)
for label in ["eggs only", "I5 only"]:
    n, kind = np.tile(starts[label], (1000, 1)), np.ones(1000, dtype=int)  # a row for each run
    for year in range(1, 201):
        kind = (rng.random((1000, 1)) > cuts[kind, :2]).sum(axis=1)  # each run draws its next year
        for each, matrix in enumerate(env.matrices):
            n[kind == each] = n[kind == each] @ matrix.T
        if year in (10, 200):
            quartiles = np.percentile(n[:, 0] / n.sum(axis=1), [25, 50, 75])
            print(f"{label}, year {year}: quartiles of the share of eggs", quartiles.round(2))

# %% [markdown]
# In year 10 the two starts give very different quartiles. In year 200 they give nearly the same ones,
# although single runs still differ widely.
#
# These theorems explain why $\ln\lambda_s$ does not depend on the starting population. But only the *shares*
# forget the start. A population that starts twice as large stays twice as large, and so has a lower risk.

# %% [markdown]
# ## What next
#
# Do the [exercise sheet](../exercises/14_charr_climate.ipynb), where two kinds of losing year together give
# growth. In the next chapter you will build a model of a species of your own.
#
# Previous: [13 · Arctic charr](13_arctic_charr.ipynb).
# Next: [15 · Your own species](15_your_own_species.ipynb).
#
# **References.** The temperatures are simulated. The ponds, the short records and the butterfly are invented.
# We follow the thesis's account of the theorems.
#
# - N. Pasban Roozbahani (2017). *A Model for Arctic Charr Populations in Cambridge Bay Considering
#   Fluctuating Environment*. MSc thesis, University of Manitoba. Chapters 2, 4 and 5.
# - A. Lopez (1961). *Problems in Stable Population Theory*. Office of Population Research, Princeton
#   University.
# - J. Hajnal (1976). On products of non-negative matrices. *Mathematical Proceedings of the Cambridge
#   Philosophical Society* 79, 521–530.
# - J. E. Cohen (1976). Ergodicity of age structure in populations with Markovian vital rates, I: Countable
#   states. *Journal of the American Statistical Association* 71, 335–339.
# - J. E. Cohen (1977). Ergodicity of age structure in populations with Markovian vital rates, II: General
#   states. *Advances in Applied Probability* 9, 18–37.
# - S. Tuljapurkar and S. H. Orzack (1980). Population dynamics in variable environments, I: Long-run growth
#   rates and extinction. *Theoretical Population Biology* 18, 314–342.
