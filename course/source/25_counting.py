# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 25 · Counting: how many did we miss?
#
# In a study published in 1967, two biologists set live traps in a large pen of cottontail rabbits. They
# marked each rabbit that they caught, and let it go. In 18 nights they caught 76 different rabbits. Others
# may have stayed out of the traps.
#
# Can the rabbits that we caught tell us how many we did not? We can check, because the true number was known.
#
# By the end of the lesson you will be able to
#
# - estimate the size of a population from marked animals;
# - estimate how many sites hold a species, when a search can miss it;
# - estimate a population from the distances at which you see its animals;
# - say what each method assumes, and when its answer will be too low.
#
# You need the Python of [chapter 00](00_start_here.ipynb), and the sympy of [chapter 01](01_malthus.ipynb).

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import popedu as pe

pe.use_style()

# %% [markdown]
# ## Mark some, and catch again
#
# Suppose that we find 30 mice, with a method that finds a share 0.3 of all mice. Then 0.3 × $N$ = 30, so the
# population is $N$ = 30/0.3 = 100. Every method in this lesson uses this division:
#
# $$N = \frac{\text{number found}}{\text{chance of being found}}.$$
#
# The hard part is to measure that chance. One way is **mark–recapture**. In an invented meadow, we mark 20
# mice on the first night, and release them. On the second night we catch 30 mice, and 6 of them have marks.
# These 6 are **recaptures**.
#
# We know that 20 marked mice were there, and we found 6. So the chance of being found that night was about
# 6/20 = 0.3. If unmarked mice are just as easy to catch, $N$ = 30/0.3 = 100. Dividing by 6/20 is the same as
# multiplying by 20/6, so
#
# $$N = \frac{\text{caught} \times \text{marked before}}{\text{recaptured}} = \frac{30 \times 20}{6} = 100.$$
#
# We assume that no mark is lost. (Lost marks would mean too few recaptures, and so too large an $N$.) We also
# assume that the population is **closed**: no mouse is born, dies, arrives or leaves during the study.
#
# Now we trap for a third night. The second night had 30 − 6 = 24 new mice, and we marked those too. So 20 +
# 24 = 44 mice have marks. We catch 25, and 10 of them are recaptures.
#
# | Night | Caught × marked before | Recaptured | Estimate of $N$ |
# |---|---|---|---|
# | 2 | 30 × 20 = 600 | 6 | 600/6 = 100 |
# | 3 | 25 × 44 = 1,100 | 10 | 1,100/10 = 110 |
# | Total | 1,700 | 16 | 1,700/16 = 106 |
#
# Each night's estimate is rough, because it rests on few recaptures. In the last row we add up each column,
# and then divide the totals. That uses all 16 recaptures. This is **Schnabel's estimate**.
#
# **Your turn.** We marked the new mice of the third night too. On a fourth night we catch 20 mice, and 12 of
# them have marks. With a pencil, add this night to the table, and find Schnabel's estimate again. You should
# get about 103.
#
# <details><summary>Worked answer</summary>
#
# The third night had 25 − 10 = 15 new mice, so 44 + 15 = 59 were marked before the fourth. The new row has 20
# × 59 = 1,180, and 12 recaptures. The totals become 2,880 and 28. So $N$ = 2,880/28, or about 103.
#
# </details>
#
# Here are the rabbits' first four nights.

# %%
nights = pe.dataset("cottontail_nights")
nights.loc[1:4]

# %% [markdown]
# Night 2 caught 8 rabbits, and 2 were among the 9 marked before. Multiplying two columns gives caught ×
# marked before for all 18 nights at once.

# %%
products = nights["caught"] * nights["marked_before"]
schnabel = products.sum() / nights["recaptured"].sum()
print(f"Schnabel's estimate: {schnabel:.0f} rabbits")
print("captures in all:", nights["caught"].sum())

# %% [markdown]
# ## The chance of being missed every time
#
# Our second method is **model M0**. It supposes that every animal has the same chance, $p$, of being caught
# on every night. (The 0 means that nothing varies.) Ecologists call $p$ the **detection probability**.
#
# From now on, an animal is *found* if it is caught on at least one night. This is more likely than being
# caught on one particular night.
#
# We need two rules of chance. Take $p$ = 0.2, and imagine 100 mice.
#
# 1. **The chance that something does not happen is 1 minus the chance that it does.** On the first night, 20
#    mice are caught and 80 are missed. The chance of a miss is $1 - p$ = 0.8.
# 2. **The chances of independent events multiply.** Independent means that the first night has no effect on
#    the second. Of the 80 mice that were missed, 0.8 × 80 = 64 are missed again. So two misses have the
#    chance 0.8 × 0.8 = 0.64.
#
# A mouse's record is its **capture history**. We write 1 for caught and 0 for missed, so "10" means caught on
# the first night only.
#
# | History | Chance | Out of 100 mice |
# |---|---|---|
# | 11 | $p \times p$ = 0.04 | 4 |
# | 10 | $p \times (1-p)$ = 0.16 | 16 |
# | 01 | $(1-p) \times p$ = 0.16 | 16 |
# | 00 | $(1-p) \times (1-p)$ = 0.64 | 64 |
#
# We find a mouse unless it is missed both times. So the chance of being found, which we call $F$, is 1 − 0.64
# = 0.36. Adding the chances of the first three rows gives the same answer.
#
# With $T$ nights, a mouse must be missed $T$ times to stay unknown. That has the chance $(1-p)^T$, so
#
# $$F = 1 - (1 - p)^T.$$
#
# **Your turn.** Another study has $p$ = 0.2, lasts three nights, and finds 61 different mice. With a pencil,
# find $F$, and estimate the population. You should get 125.
#
# <details><summary>Worked answer</summary>
#
# Three misses have the chance 0.8 × 0.8 × 0.8 = 0.512. So $F$ = 1 − 0.512 = 0.488, and $N$ = 61/0.488 = 125.
#
# </details>

# %% [markdown]
# ## How often was each animal caught?
#
# Our records hold a clue to $p$. If animals are easy to catch, we catch the same ones again and again.
#
# Look again at the table's 100 mice, with $p$ = 0.2. We find 36 of them. Of these, 32 are caught once and 4
# are caught twice, which makes 32 + 4 × 2 = 40 captures. So a mouse that we find is caught 40/36 = 1.11
# times, on average. We will call this the **average captures**:
#
# $$\text{average captures} = \frac{\text{captures in all}}{\text{different animals found}}.$$
#
# We can work this out without knowing how many animals we missed.
#
# **Your turn.** With a pencil, remake the table of 100 mice for $p$ = 0.5. Find the average captures. You
# should get 1.33.
#
# <details><summary>Worked answer</summary>
#
# Each of the four histories has the chance 0.5 × 0.5 = 0.25, so each has 25 mice. We find 75 mice. Of these,
# 50 are caught once and 25 twice, which makes 100 captures. The average is 100/75 = 1.33.
#
# </details>
#
# So a larger $p$ gives a larger average. To get a formula, we repeat the calculation with letters, for $N$
# mice and $T$ nights.
#
# | Step | 100 mice, 2 nights, $p$ = 0.2 | With letters |
# |---|---|---|
# | Each night catches a share $p$ of the mice. | 100 × 0.2 = 20 | $N \times p$ |
# | Multiply by the nights, to get all the captures. | 20 × 2 = 40 | $N \times p \times T$ |
# | The mice found are a share $F$ of the mice. | 100 × 0.36 = 36 | $N \times F$ |
# | Divide the captures by the mice found. | 40/36 = 1.11 | $(N \times p \times T)/(N \times F)$ |
#
# In the last line, $N$ is on both the top and the bottom, so it cancels. We are left with
#
# $$\text{average captures} = \frac{p \times T}{F}.$$
#
# In Python, this formula gives our two pencil answers.


# %%
def average_captures(p, T):
    F = 1 - (1 - p) ** T
    return p * T / F


print(round(average_captures(p=0.2, T=2), 2))
print(round(average_captures(p=0.5, T=2), 2))

# %% [markdown]
# Now we can work backwards. In another meadow, two nights find 96 mice, with 120 captures in all. The average
# is 120/96 = 1.25. This lies between 1.11 and 1.33, so $p$ should lie between 0.2 and 0.5.
#
# `sp.solve` finds where an expression is zero, so we give it our formula minus 1.25.

# %%
p = sp.symbols("p")
sp.solve(average_captures(p, T=2) - 1.25, p)

# %% [markdown]
# So we estimate $p$ = 0.4. Then $F$ = 1 − 0.6 × 0.6 = 0.64, and the population is 96/0.64 = 150 mice.

# %% [markdown]
# ## Model M0 for the rabbits
#
# The 76 rabbits were caught 142 times in all, so their average captures are 142/76 = 1.87. With 18 nights,
# the equation is too hard to solve by algebra. But we can draw the formula, and read $p$ from the graph.

# %% jupyter={"source_hidden": true} alt="The average captures in 18 nights, against p from 0 to 0.2. The curve rises from 1 to about 3.7. An arrow runs across from the rabbits' 1.87 to the curve, and another runs down from there to p = 0.08."
# Draws the average captures in 18 nights, for each value of p.
chances = np.linspace(0.001, 0.2, 200)
fig, ax = plt.subplots(figsize=(6.5, 3))
ax.plot(chances, average_captures(chances, 18))
for start, end in [((0, 1.87), (0.081, 1.87)), ((0.081, 1.87), (0.081, 0))]:
    ax.annotate("", end, start, arrowprops={"arrowstyle": "->", "color": "black", "linewidth": 1.5})
ax.text(0.004, 1.97, "the rabbits: 1.87")
ax.set(xlabel="chance of being caught on one night, p", ylabel="average captures in 18 nights")
ax.set(xlim=(0, 0.2), ylim=(0, 4), xticks=np.linspace(0, 0.2, 11))
plt.show()

# %% [markdown]
# Start at 1.87 on the left, go across to the curve, and then go down. You arrive at about $p$ = 0.08.
#
# A loop is more exact. `while` repeats the line under it for as long as its test is true. So $p$ grows in
# tiny steps, until the curve reaches our average.
#
# An average of 1 means no recaptures, so the method fails. No animal is caught more than $T$ times. The
# `assert` line stops with a message unless the average is above 1 and at most $T$.


# %%
def best_p(average, T):
    assert 1 < average <= T, "Captures divided by the number found must be above 1, and at most T."
    p = 0.00001
    while average_captures(p, T) < average:
        p = p + 0.00001
    return min(p, 1)  # the smaller of the two, as a chance is at most 1


# %% [markdown]
# Model M0 now takes three steps. Get $p$ from the average captures. Get $F$ from $p$. Then divide the number
# found by $F$.

# %%
p = best_p(average=142 / 76, T=18)
F = 1 - (1 - p) ** 18
print(f"chance on one night, p: {p:.3f}")
print(f"chance of being found, F: {F:.3f}")
print(f"estimate: {76 / F:.0f} rabbits")

# %% [markdown]
# ## How many were really in the pen?
#
# Model M0 estimates 97 rabbits, and Schnabel's method 86. They use the records in different ways, so they
# need not agree.
#
# Both methods assume that all rabbits are equally easy to catch.
#
# **Predict:** in an invented pen of 200 rabbits, half are bold and often enter traps. The other half are shy.
# What will model M0 estimate?
#
# - (a) About 200, because the bold and the shy rabbits cancel out.
# - (b) Fewer than 200.
# - (c) More than 200.
#
# Choose one. In the explorer, both halves start with a nightly chance of 0.1. Move the first slider to 0.07.
# The bold rabbits' chance rises to 0.17, and the shy ones' falls to 0.03.


# %% jupyter={"source_hidden": true} alt="Three bars for an invented pen in which all rabbits are equally easy to catch: 200 are present, 170 are found, and model M0 estimates 200. Sliders make half of the rabbits bolder and half shyer, and change the number of nights." try=[{"difference": 0.07}, {"difference": 0.07, "T": 36}]
# Explorer: model M0 on the average records of 100 bold and 100 shy rabbits.
def scene(ax):
    ax.set(xlim=(-0.6, 2.6), ylim=(0, 220), ylabel="rabbits")
    ax.set_xticks([0, 1, 2], ["present", "found", "estimated by M0"])
    ax.grid(False, axis="x")


def draw(ax, difference=0.0, T=18):
    bold, shy = 100 * (1 - (1 - np.array([0.1 + difference, 0.1 - difference])) ** T)
    chances = np.linspace(0.001, 0.999, 999)
    p = np.interp(200 * 0.1 * T / (bold + shy), average_captures(chances, T), chances)
    estimate = (bold + shy) / (1 - (1 - p) ** T)
    ax.bar([0, 1], [100, bold], color="C0", label="bold half")
    ax.bar([0, 1], [100, shy], bottom=[100, bold], color="C3", label="shy half")
    ax.bar([2], [estimate], color="C6")
    return {
        "nightly chances, bold and shy": f"{0.1 + difference:.2f} and {0.1 - difference:.2f}",
        "found": round(bold + shy),
        "estimate": round(estimate),
    }


pe.explore(
    draw,
    background=scene,
    difference=pe.Slider(0, 0.09, step=0.01, label="difference from the average chance"),
    T=pe.Slider(6, 36, step=6, label="nights"),
)

# %% [markdown]
# The middle bar shows how many rabbits we expect to find. With no difference between the halves, the estimate
# is right. The second slider changes the number of nights.
#
# <details><summary>Answer</summary>
#
# **(b).** The estimate falls to 150. Most of the rabbits that we find are bold, and they are recaptured
# often. So the model concludes that rabbits are easy to catch, and that few were missed. Even 36 nights give
# only 168.
#
# (a) is tempting because the average chance has not changed. But we estimate $p$ from the rabbits that we
# *find*, and they are not average. (c) is tempting because we miss more rabbits. But the model cannot know
# that.
#
# </details>
#
# When some animals are easier to catch than others, we call it **unequal catchability**.
#
# The real pen held **135 rabbits**, so both of our estimates were far too low. Unequal catchability is a
# likely reason. If all 135 were alike, only about 5% of studies would catch any rabbit six times or more.
# This one had three such rabbits.
#
# Learning matters too. If marked animals learn that traps hold food, we get too many recaptures, and the
# estimate is too low. If they learn to avoid traps, it is too high.

# %% [markdown]
# ## Sites in place of animals
#
# Often we only ask *where* a species lives. The share of sites that hold it is its **occupancy**, written ψ
# (psi). In the Great Smoky Mountains, 39 sites were each searched 5 times for the salamander *Eurycea
# wilderae*. A visit that finds the species is a **detection**. The table shows how many sites had no
# detection, how many had one, and so on.

# %%
pe.dataset("salamanders")

# %% [markdown]
# The species was found at 18 of the 39 sites, a share of 0.46. But at 12 of those it was found only once in
# five visits. So a visit can easily miss it, and some of the other 21 sites probably hold salamanders too.
#
# This is the rabbits' problem again, with new names.
#
# | | Rabbits | Salamanders |
# |---|---|---|
# | We want to count | rabbits | occupied sites |
# | We try $T$ times | 18 nights | 5 visits |
# | $p$ is the chance that | one night catches a rabbit | one visit to an occupied site finds the species |
# | We found | 76 rabbits | 18 occupied sites |
# | We found them | 142 times | 30 times |
#
# The detections add up to 12 × 1 + 1 × 2 + 4 × 3 + 1 × 4 = 30. We take the same three steps.

# %%
p = best_p(average=30 / 18, T=5)
F = 1 - (1 - p) ** 5
occupied = 18 / F
print(f"chance on one visit, p: {p:.3f}")
print(f"chance of being found, F: {F:.3f}")
print(f"occupied sites: {occupied:.1f}")
print(f"occupancy: {occupied / 39:.2f}")

# %% [markdown]
# We estimate that 23.2 of the 39 sites are occupied, so ψ = 0.59. With so few sites, this is rough.
#
# We assumed that no site gains or loses the species between visits, and that no other species is mistaken for
# it. We also assumed that every occupied site has the same $p$. If sites differ, the estimate tends to be too
# low.
#
# **Your turn.** A builder wants to clear one of the 21 sites where nothing was found. With a pencil, estimate
# how many of them hold salamanders. What is the chance that this one does? You should get about 0.25.
#
# <details><summary>Worked answer</summary>
#
# Of the 23.2 occupied sites, 18 were found. The other 5.2 are among the 21. So the chance is 5.2/21 = 0.25.
#
# </details>

# %% [markdown]
# ## One walk, and no marks
#
# In **distance sampling**, we travel once along a straight line, placed at random, and search a strip of
# ground on both sides. For each animal that we see, we record its shortest distance from the line.
#
# Here is an invented survey of nests, seen from above.

# %% jupyter={"source_hidden": true} alt="A strip of ground from above, with the line along its middle and 4 m on each side. Nests are spread evenly over it. Within 1 m of the line all are seen. Further out, more and more are missed."
# Draws an invented strip from above, with the nests that were seen and missed.
rng = np.random.default_rng(25)
along = rng.uniform(5, 495, (4, 40))
across = (np.arange(4)[:, None] + rng.uniform(0.1, 0.9, (4, 40))) * np.tile([1, -1], 20)
seen = np.arange(40) < np.array([[40], [30], [20], [10]])
fig, ax = plt.subplots(figsize=(6.5, 3.4))
ax.axhline(0, color="black", label="the line")
ax.plot(along[seen], across[seen], "o", color="C0", markersize=4, label="nest seen")
ax.plot(along[~seen], across[~seen], "x", color="C1", markersize=5, label="nest missed")
ax.set(xlabel="distance along the line (m)", ylabel="distance from the line (m)", xlim=(0, 500), ylim=(-4, 4))
ax.set_yticks(range(-4, 5), [4, 3, 2, 1, 0, 1, 2, 3, 4])
ax.grid(False, axis="x")
fig.legend(loc="outside lower center", ncols=3)
plt.show()

# %% [markdown]
# Nests are just as common far from the line, but we miss more of them there. A real survey knows only the
# dots, and not the crosses. We count the dots in four **bands** of distance, adding both sides of the line
# together.
#
# | Band | 0 to 1 m | 1 to 2 m | 2 to 3 m | 3 to 4 m |
# |---|---|---|---|---|
# | Nests seen | 40 | 30 | 20 | 10 |
#
# The bands are equally wide, and the line was placed at random. So each band should hold about the same
# number of nests. (Real surveys take the average of many lines.) Assume that we saw every nest in the
# nearest band. Then each band holds about 40, and the whole strip holds 4 × 40 = 160. We saw 100 of these, so
# the chance of being found was 100/160 = 0.625.
#
# **Your turn.** The line was 500 m long. With a pencil, find the area of the strip, and the number of nests
# per square metre. You should get 0.04.
#
# <details><summary>Worked answer</summary>
#
# The strip reaches 4 m to each side, so it is 8 m wide. Its area is 8 × 500 = 4,000 m². That gives 160/4,000
# = 0.04 nests per m².
#
# </details>
#
# **Predict:** a survey of another field also saw 100 nests, but more of them were in the nearest band. What
# would it estimate?
#
# - (a) More than 160 nests.
# - (b) 160 again, because it saw the same number.
# - (c) Fewer than 160, because there seem to be few far from the line.
#
# Choose one. Then move the slider, so that 70 of the 100 sightings are in the nearest band.


# %% jupyter={"source_hidden": true} alt="Four bars of equal height, 40 nests, one for each band. The parts that were seen are 40, 30, 20 and 10, and the rest of each bar was missed. A slider moves more of the 100 sightings into the nearest band." try=[{"nearest": 70}]
# Explorer: 100 nests seen in four bands, and the estimate that follows.
def scene(ax):
    ax.set(xlim=(0, 4), ylim=(0, 75), xticks=range(5), xlabel="distance from the line (m)", ylabel="nests")
    ax.grid(False, axis="x")


def draw(ax, nearest=40):
    seen = np.array([40, 30, 20, 10]) + (nearest - 40) / 5 * np.array([5, -2, -2, -1])
    middles = [0.5, 1.5, 2.5, 3.5]
    ax.bar(middles, seen, width=0.95, color="C0", label="seen")
    ax.bar(middles, nearest - seen, bottom=seen, width=0.95, color="C3", label="estimated to be missed")
    return {"nests seen": round(seen.sum()), "estimate": round(4 * nearest)}


pe.explore(draw, background=scene, nearest=pe.Slider(40, 70, step=5, label="nests seen in the nearest band"))

# %% [markdown]
# Each bar is as tall as the first, because we assume that every band holds the same number. Adding the four
# bars gives the estimate.
#
# <details><summary>Answer</summary>
#
# **(a).** With 70 nests in the nearest band, the estimate is 4 × 70 = 280.
#
# (b) is tempting because the counts are equal. But equal counts mean equal populations only if the chances of
# being found are equal. (c) is tempting because few are seen far from the line. But just as many lie there,
# and this survey missed more of them.
#
# </details>
#
# **Your turn.** An invented survey sees 30, 18 and 6 tortoises in three equal bands. Estimate the number in
# the strip. You should get 90. In fact, 10 more were hidden in burrows in the nearest band. What is a better
# estimate?
#
# <details><summary>Worked answer</summary>
#
# The first estimate is 3 × 30 = 90. But the nearest band really held 40, which gives 3 × 40 = 120. Whenever
# animals near the line are missed, expect the estimate to be too low.
#
# </details>

# %% [markdown]
# ## A model from a blank page
#
# **Your turn.** In an invented survey, 60 ponds were each searched for newts on 3 nights of one week. Newts
# were found on one night at 12 ponds, on two nights at 9 ponds, on all three at 3 ponds, and never at the
# rest.
#
# Estimate the share of ponds that have newts. You should get about 0.48. Newts are much harder to see in
# weedy ponds than in clear ones. Is your estimate likely to be too high or too low?

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# Newts were found at 12 + 9 + 3 = 24 ponds. There were 12 + 18 + 9 = 39 detections, in 3 visits.
#
# ```python
# p = best_p(average=39 / 24, T=3)
# F = 1 - (1 - p) ** 3
# print(round(p, 2))            # 0.45
# print(round(24 / F / 60, 2))  # 0.48
# ```
#
# Our 0.48 is probably too low. Weedy ponds are like shy rabbits: most of what we know about $p$ comes from
# the clear ponds.
#
# </details>

# %% [markdown]
# ## Summary
#
# - A count is not a population. Divide the number found by the chance of being found.
# - Recaptures measure that chance. Schnabel's estimate is the total of caught × marked before, divided by the
#   total of recaptures.
# - If each of $T$ tries has the chance $p$, the chance of being found is $F = 1 - (1-p)^T$.
# - Model M0 chooses the $p$ at which $p \times T/F$ equals the average captures of the animals found.
# - Repeated visits to sites give the occupancy, by the same calculation.
# - Distance sampling gets the chance from how sightings fall with distance. It assumes that all animals in
#   the nearest band are seen.
# - Unequal catchability tends to make estimates too low. The pen held 135 rabbits, and M0 estimated 97.

# %% [markdown]
# ## Going deeper: maximum likelihood
#
# This section needs the lesson, the logarithms and `sp.diff` of chapter 01, and the chain rule of calculus.
# It takes about 25 minutes.
#
# The lesson chose $p$ by matching an average. Research papers use a more general method. We will see that,
# for model M0, it gives the same answer.
#
# Our records never show the history 00. Of the lesson's 100 mice, with $p$ = 0.2, we record only 36, and 4 of
# these have the history 11. So a *recorded* mouse has that history with the chance 4/36 = 1/9. This is the
# history's chance divided by $F$: 0.04/0.36. In the same way, 10 and 01 each have the chance 0.16/0.36 = 4/9.
#
# Suppose that we find just three mice, with the histories 11, 10 and 01. The mice are independent, so we
# multiply their chances: 1/9 × 4/9 × 4/9 = 0.022. This is the **likelihood** of $p$ = 0.2: the chance of
# getting our records, if $p$ had that value. With $p$ = 0.5, each recorded history has the chance 1/3, and
# the likelihood is 1/27 = 0.037. Both numbers are small, but only the comparison matters. The method of
# **maximum likelihood** keeps the $p$ with the highest likelihood. For any $p$, the likelihood is
#
# $$L = \frac{p \times p}{F} \times \frac{p\,(1-p)}{F} \times \frac{(1-p)\,p}{F} = \frac{p^4\,(1-p)^2}{F^3}.$$


# %% jupyter={"source_hidden": true} alt="The likelihood of the three mice's records, against p from 0 to 1. The curve rises from 0 to its top at p = 0.5, and then falls and flattens to 0 at p = 1. Dots mark 0.022 at p = 0.2, and 0.037 at p = 0.5."
# Draws the likelihood of the three histories for every value of p.
def likelihood(p):
    return p**4 * (1 - p) ** 2 / (1 - (1 - p) ** 2) ** 3


chances, tried = np.linspace(0.001, 1, 200), np.array([0.2, 0.5])
fig, ax = plt.subplots(figsize=(6.5, 2.8))
ax.plot(chances, likelihood(chances))
ax.plot(tried, likelihood(tried), "o", color="black")
ax.set(xlabel="chance of being caught on one night, p", ylabel="likelihood, L", ylim=(0, 0.042))
plt.show()

# %% [markdown]
# The dots are our two values, and the top is at $p$ = 0.5. The three mice have average captures of 4/3 =
# 1.33, so the lesson's method also gives 0.5. Is that always so?
#
# In $L$, each 1 in a history gave a factor $p$, each 0 gave a factor $1-p$, and each mouse gave one $F$.
# Suppose that we find $D$ different animals, with $C$ captures in all, in $T$ nights. Their histories hold
# $DT$ digits. Of these, $C$ are 1s, and the other $DT - C$ are 0s. So
#
# $$L = \frac{p^C\,(1-p)^{DT-C}}{F^D}.$$
#
# The **log-likelihood**, $\ln L$, is highest where $L$ is highest, and its slope is easier to find. The slope
# of $\ln u$ is the slope of $u$, divided by $u$. The slope of $F$ is $T(1-p)^{T-1}$, which equals
# $T(1-F)/(1-p)$.
#
# | Step | Result |
# |---|---|
# | Take logs. Products become sums, and powers move to the front. | $\ln L = C \ln p + (DT - C) \ln(1 - p) - D \ln F$ |
# | Find each term's slope. At the top, they add up to zero. | $\frac{C}{p} - \frac{DT-C}{1-p} - \frac{DT(1-F)}{(1-p)F} = 0$ |
# | Multiply by $p\,(1-p)$. | $C(1-p) - (DT-C)\,p - DTp/F + DTp = 0$ |
# | Multiply out. The terms $Cp$ cancel, and so do the terms $DTp$. | $C - DTp/F = 0$ |
# | Move the second term across, and divide by $D$. | $C/D = pT/F$ |
#
# The last line is the lesson's equation for the average captures. So `best_p` finds the maximum likelihood
# estimate. For two nights, sympy can give it as a formula. `sp.log` is ln.

# %%
p, C, D = sp.symbols("p C D", positive=True)
F = 1 - (1 - p) ** 2
log_L = C * sp.log(p) + (2 * D - C) * sp.log(1 - p) - D * sp.log(F)
sp.solve(sp.diff(log_L, p), p)[0]

# %% [markdown]
# Our three mice had $C$ = 4 and $D$ = 3, which gives $p$ = 2 − 2 × 3/4 = 0.5 again.
#
# Not every study has such a top. With no recaptures, $C = D$, and this formula gives $p$ = 0. Then $F$ is 0
# too, and we cannot divide by it to estimate $N$. That is why `best_p` refuses an average of 1.
#
# An occupancy survey has a second limit. Suppose that 17 of the 39 sites had one detection in five visits,
# and one site had two. Then $F$ is so small that $D/F$ is more than 39 sites. An occupancy above 1 is
# impossible, so we would report 1, and say that the survey needs more visits.

# %% [markdown]
# ## Going deeper: why the two estimates differ
#
# This section needs only the lesson, and takes about 5 minutes.
#
# Schnabel's estimate was 86, and M0's was 97. To see where the 86 comes from, we work it out for each half of
# the study.

# %%
for first, last in [(1, 9), (10, 18)]:
    half = nights.loc[first:last]
    top = (half["caught"] * half["marked_before"]).sum()
    bottom = half["recaptured"].sum()
    print(f"nights {first} to {last}: {top}/{bottom} = {top / bottom:.0f} rabbits")

# %% [markdown]
# The first half had slightly more recaptures than the second, although far fewer rabbits had marks. Many
# recaptures from few marks suggest a small population, so the early nights pull the estimate down. The
# records do not say why recaptures came early.
#
# Now imagine every rabbit's capture history written backwards, so that night 18 comes first. Each rabbit is
# then marked on what was really its last capture, and we must count the recaptures and the marked rabbits
# again. Schnabel's estimate becomes 103. But the average captures have not changed, so M0 still gives 97.
# Schnabel's estimate depends on the order of the nights, and M0's does not.

# %% [markdown]
# ## Going deeper: unequal catchability
#
# This section takes about 40 minutes. As far as Chao's estimate, it needs only the lesson. The rest also
# needs likelihood, from the lesson of [chapter 18](18_from_field_records.ipynb).
#
# Could the rabbits' records have warned us? If every rabbit had the nightly chance 0.081, a history with one
# capture would have the chance 0.081 × 0.919¹⁷. There are 18 such histories, one for each night. So about 34
# of M0's 97 rabbits would be caught just once. The dots below repeat this for each number of captures.

# %% jupyter={"source_hidden": true} alt="Bars show how many rabbits were caught once, twice and so on: 43, 16, 8, 6, 0, 2 and 1. Dots show what model M0 expects: about 34, 25, 12, 4, 1 and then almost none. The real rabbits have more at both ends."
# Draws how often the rabbits were caught, beside what model M0 expects.
from scipy.stats import binom

captures = pe.dataset("cottontail_captures")["rabbits"]
nightly = best_p(142 / 76, 18)
expected = 76 * binom.pmf(captures.index, 18, nightly) / (1 - (1 - nightly) ** 18)
fig, ax = plt.subplots(figsize=(6.5, 3))
ax.bar(captures.index, captures, color="C5", label="real rabbits")
ax.plot(captures.index, expected, "o", color="black", label="expected by model M0")
ax.set(xlabel="times caught in 18 nights", ylabel="rabbits")
ax.legend()
plt.show()

# %% [markdown]
# In fact 43 were caught just once, as we would expect if many rabbits seldom enter a trap. M0 expects almost
# none to be caught six or seven times, but 3 were. Too many at both ends is a sign of unequal catchability.
#
# Can we do better for the rabbits? The animals most like those that we missed are those that we almost
# missed. Let $f_0$, $f_1$ and $f_2$ be the numbers caught never, once and twice. When $p$ is small and the
# same for all, we expect $f_0 \approx f_1^2/(2f_2)$. Anne Chao showed that differences between animals can
# only raise the expected $f_0$ above this. So **Chao's estimate** aims at a lower bound. With $D$
# different animals found, it is
#
# $$N = D + \frac{f_1^2}{2 f_2}.$$
#
# The rabbits give $76 + 43^2/(2 \times 16)$, or 134. That is very near the truth. But a lower bound need not
# be so near, as we shall see.
#
# Another way is to put the differences in the model. We will compare three models:
#
# - **M0:** one $p$ for all.
# - **Two classes:** a share of the rabbits have one $p$, and the rest have another.
# - **Beta:** $p$ varies smoothly between rabbits, following a flexible curve called the beta distribution.
#
# The likelihood, $L$, is the chance of getting our records, and we choose the parameters that make it
# highest. Here $N$ is one of the parameters. We multiply the chances of all $N$ histories, including the $N -
# D$ that are all zeros. We also multiply by $N!/(N - D)!$, which counts the ways of choosing which of the $N$
# rabbits had each record. `gammaln(N + 1)` is $\ln N!$.
#
# Each model below gives the chance of one particular history with $k$ captures, for $k$ from 0 to 7. `expit`
# turns any number into a chance between 0 and 1. For each $N$, `minimize` finds the best values of the other
# parameters, by making $-\ln L$ smallest.

# %%
from scipy.optimize import minimize, minimize_scalar
from scipy.special import betaln, expit, gammaln

f = pe.dataset("cottontail_captures")["rabbits"].to_numpy()
k = np.arange(8)


def one_class(x):
    return expit(x[0]) ** k * (1 - expit(x[0])) ** (18 - k)


def two_classes(x):
    return expit(x[2]) * one_class([x[0]]) + (1 - expit(x[2])) * one_class([x[1]])


def beta(x):
    a, b = np.exp(x)
    return np.exp(betaln(a + k, b + 18 - k) - betaln(a, b))


def best_log_L(N, model, guess):
    rabbits = np.append(N - 76, f)  # caught 0, 1, ..., 7 times
    best = minimize(lambda x: -rabbits @ np.log(model(x)), guess, method="Nelder-Mead", tol=1e-7)
    return gammaln(N + 1) - gammaln(N - 76 + 1) - best.fun


models = {"M0": (one_class, [-2]), "two classes": (two_classes, [-3.5, -1.7, 2]), "beta": (beta, [0, 3])}
tops = {}
for name, (model, guess) in models.items():
    best = minimize_scalar(lambda N, *rest: -best_log_L(N, *rest), bounds=(80, 500), args=(model, guess))
    tops[name] = -best.fun
    print(f"{name}: N = {best.x:.0f}, ln L = {tops[name]:.1f}")

# %% [markdown]
# M0 gives 96 by this method, close to the lesson's 97. The two classes give 135, exactly the truth. But the
# beta model fits just as well, and gives 253.
#
# To see how sure each model is, we plot its best log-likelihood for each $N$. The values of $N$ within 1.92
# of the top form a 95% **confidence interval**. If the model is right, intervals made this way hold the truth
# in about 95% of studies.

# %% jupyter={"source_hidden": true} alt="Log-likelihood against the number of rabbits, on a log axis from 80 to 10,000. M0 has a narrow peak at 96, which excludes the true 135. The curves of the two-class and beta models rise to their tops and then stay above the 95% cut-off all the way to 10,000."
# Draws each model's best log-likelihood for each N, measured from its own top.
near = np.geomspace(80, 150, 14)
far = np.append(near, np.geomspace(175, 10000, 12))
fig, ax = plt.subplots(figsize=(7, 3.4))
for name, sizes, line in [("M0", near, "-"), ("two classes", far, "--"), ("beta", far, "-.")]:
    model, guess = models[name]
    ax.semilogx(sizes, [best_log_L(N, model, guess) - tops[name] for N in sizes], line, label=name)
ax.axhline(-1.92, color="C6", linewidth=1, label="95% cut-off")
ax.axvline(135, color="black", linestyle=":", linewidth=1, label="true number")
ax.set_xticks([100, 300, 1000, 3000, 10000], ["100", "300", "1,000", "3,000", "10,000"])
ax.set(xlabel="rabbits, N (log axis)", ylabel="ln L, minus its highest value", ylim=(-5, 0.3))
ax.legend(loc="lower right", ncols=2)
plt.show()

# %% [markdown]
# M0's interval runs from 85 to 113. It is narrow, and it misses the truth, because an interval does not allow
# for a wrong model. The other two intervals reach beyond 10,000. The records cannot rule out a great many
# rabbits that almost never enter a trap. So hitting 135 was good fortune.
#
# Nor does the best fit among a few models settle the matter. The nightly catches ran from 0 to 18. Give each
# *night* its own $p$, with all rabbits alike, and the fit is better than any of these, even after allowing
# for the extra parameters. That model estimates 95. Let both the nights and two classes of rabbit differ, and
# the fit is better again, with an estimate of 132. So the answer depends on which models we thought of
# trying.
#
# The better remedy is in the field: move the traps about, and use more than one way of catching, so that no
# animal is very hard to find.

# %% [markdown]
# ## Going deeper: fitting the detection function
#
# This section needs the lesson, and likelihood from the lesson of [chapter 18](18_from_field_records.ipynb).
# It takes about 20 minutes.
#
# The lesson's estimate rests on the nearest band alone. Real surveys use all the distances, by fitting a
# curve. Divide the nests' four counts by 40, to get the chance of seeing a nest in each band: 1, 0.75, 0.5
# and 0.25. Their average, 0.625, is the chance of being found.

# %% jupyter={"source_hidden": true} alt="Four bars show the chance of seeing a nest in each 1 m band: 1, 0.75, 0.5 and 0.25. A smooth curve starts at 1 on the line and falls past the tops of the bars, to about 0.16 at 4 m."
# Draws the nests' four chances, with a smooth curve through them.
x = np.linspace(0, 4, 200)
fig, ax = plt.subplots(figsize=(6.5, 2.8))
ax.bar([0.5, 1.5, 2.5, 3.5], [1, 0.75, 0.5, 0.25], width=0.98, color="C5", label="the four bands")
ax.plot(x, np.exp(-(x**2) / (2 * 2.1**2)), color="black", label="a smooth curve")
ax.set(xlabel="distance from the line (m)", ylabel="chance of being seen", xlim=(0, 4))
ax.legend()
plt.show()

# %% [markdown]
# The curve is a **detection function**, $g(x)$: the chance of seeing an animal at the distance $x$. As with
# the bands, its average height is the chance of being found, $F$. This one has the formula
#
# $$g(x) = e^{-x^2/(2\sigma^2)}.$$
#
# It starts at 1 on the line. The number σ (sigma) sets its width: at the distance σ, it has fallen to
# $e^{-1/2}$ = 0.61.
#
# Researchers in Scotland put 250 groups of golf tees (small pegs) in grass. One team searched 4 m to each
# side of its lines, and saw 124 groups. We choose the σ with the highest likelihood, $L$, which is the chance
# of getting their records. Only groups that were found have a record, so we divide each record's chance by
# $F$. A group at the distance $x$ therefore gives $L$ a factor $g(x)/F$. (It also has a factor for lying at
# that distance, but this is the same for every σ.) The log of $g(x)$ is $-x^2/(2\sigma^2)$. So, for $n$
# groups,
#
# $$\ln L = -\frac{\text{total of the squared distances}}{2\sigma^2} - n \ln F.$$
#
# The squared distances of the 124 groups add up to 371.5 m². We try many values of σ, which `np.linspace`
# spaces evenly. `.mean()` takes the average of the curve's heights, and `np.argmax` gives the position of the
# highest $\ln L$.

# %%
x = np.linspace(0, 4, 1001)
sigmas = np.linspace(1, 4, 301)
log_L = []
for sigma in sigmas:
    found = np.exp(-(x**2) / (2 * sigma**2)).mean()
    log_L.append(-371.5 / (2 * sigma**2) - 124 * np.log(found))
sigma = sigmas[np.argmax(log_L)]
found = np.exp(-(x**2) / (2 * sigma**2)).mean()
print(f"best σ: {sigma:.2f} m")
print(f"chance of being found: {found:.3f}")
print(f"estimate: {124 / found:.0f} groups")

# %% [markdown]
# The estimate, 212, is nearer to the true 250 than the count of 124 was. Expect a low estimate if animals on
# the line are missed, or move away before we see them. A small sample can err either way. Our σ is the best
# for this shape of curve, but the shape itself may be wrong.
#
# In another test, eleven observers each searched for 150 wooden stakes, set within 20 m of a line. This shape
# gives them estimates from 82 to 120, so all are too low. They missed very few stakes within 1 m of the line,
# so that hardly explains the shortfall. An exponential curve, which falls steeply from the start, raises
# their average estimate from 104 to 143. But we chose that curve knowing the truth, which a real survey
# cannot do.

# %% [markdown]
# ## Going deeper: counting by removal
#
# This section needs the lesson and `np.polyfit` from chapter 01. It takes about 15 minutes.
#
# If we keep what we catch, the falling catch can tell us how many there were. Suppose that the same traps
# take 100 fish on the first day, and 80 on the second. Removing 100 fish lowered the catch by a fifth. So 100
# was a fifth of the population, which was 500.
#
# In general, each day's catch is a share $p$ of the fish that are left:
#
# $$\text{catch} = p \times (N - \text{earlier catches}) = pN - p \times \text{earlier catches}.$$
#
# This is a straight line, with slope $-p$ and intercept $pN$. It reaches zero when the earlier catches equal
# $N$. Omand removed smallmouth bass with seven traps, for ten days. `.cumsum()` gives the running total of
# the catches.

# %%
catch = pe.dataset("bass")["catch"]
earlier = catch.cumsum() - catch
slope, intercept = np.polyfit(earlier, catch, 1)
print(f"removed: {catch.sum()}, p = {-slope:.3f}, N = {intercept / -slope:.0f}")

# %% jupyter={"source_hidden": true} alt="Daily catches of bass fall, with much scatter, from 131 to about 50 as the earlier catches rise from 0 to 663. The fitted line, continued as dashes, reaches zero at 1,060."
# Draws each day's catch against the total of the earlier catches.
fig, ax = plt.subplots(figsize=(6.5, 3))
ax.plot(earlier, catch, "o", label="daily catches")
for ends, line, label in [([0, earlier.max()], "-", "fitted line"), ([earlier.max(), 1200], "--", None)]:
    ax.plot(ends, intercept + slope * np.array(ends), line, color="C1", label=label)
ax.set(xlabel="bass removed on earlier days", ylabel="bass caught that day", xlim=(-20, 1200), ylim=(0, 140))
ax.legend()
plt.show()

# %% [markdown]
# The line reaches zero at 1,060 fish. That is well beyond the last dot, and the dots are scattered, so the
# estimate is rough.
#
# The method also assumes that $p$ never changes. Imagine a huge population that our traps hardly reduce, but
# whose fish grow more wary, so that the catch falls by a tenth each day. Its dots would lie on just such a
# line. A falling catch alone cannot tell us whether the fish are gone or have become harder to catch.

# %% [markdown]
# ## Going deeper: planning a survey by simulation
#
# This section needs only the lesson, and takes about 20 minutes.
#
# The lesson's salamander survey was small. For the whole region that its 39 sites represent, any ψ from 0.39
# to 0.90 fits the records reasonably well. (That is a 95% confidence interval.) It reaches below the 0.46
# that we saw, because these sites may by chance be better than most.
#
# Suppose that you can afford 240 visits for a new survey. Should you visit 120 sites twice, or 10 sites 24
# times? We can try each plan on simulated sites, where we know the truth. We take ψ = 0.6 and $p$ = 0.26,
# close to the lesson's estimates.
#
# `rng` makes random numbers, and its seed, 25, makes them the same on every run. `rng.binomial(n, chance)`
# counts the successes in `n` independent tries. We use it once to decide how many sites are occupied. Then we
# use it for each occupied site, to count its detections. When few sites have a second detection, the estimate
# can pass 1. The records then fit best with every site occupied, so `min` cuts it to 1. `np.interp`
# reads $p$ from the curve of average captures, as `best_p` does, but faster.

# %%
rng = np.random.default_rng(25)


def one_survey(sites, T):
    occupied = rng.binomial(sites, 0.6)
    detections = rng.binomial(T, 0.26, size=occupied)
    D = (detections > 0).sum()
    chances = np.linspace(0.001, 0.999, 999)
    p = np.interp(detections.sum() / D, average_captures(chances, T), chances)
    return min(D / (1 - (1 - p) ** T) / sites, 1)


for sites, T in [(120, 2), (60, 4), (30, 8), (20, 12), (10, 24)]:
    estimates = np.array([one_survey(sites, T) for _ in range(400)])
    error = np.abs(estimates - 0.6).mean()
    print(f"{sites} sites, {T} visits each: average error {error:.2f}")

# %% [markdown]
# Each line is the average distance from the true 0.6, in 400 simulated surveys. The middle plans do best.
# With two visits, few sites have a second detection, so we learn little about $p$. With 24 visits we miss
# almost no occupied site, but ten sites are a poor sample of the region.
#
# The best plan depends on $p$: a species that is easier to find needs fewer visits. We also supposed that a
# new site costs no more than a return visit. And the simulation obeys all our assumptions, so a real survey
# is likely to do worse. Before you go into the field, repeat it with a lower $p$, and with sites that differ.

# %% [markdown]
# ## What next
#
# **Now do the [exercise sheet](../exercises/25_counting.ipynb)**, where you decide whether a falling count
# means a falling population.
#
# This chapter's populations were closed. [Chapter 18](18_from_field_records.ipynb) follows marked birds over
# several years, when a bird that is not found may be dead or only missed.
#
# Previous: [24 · Epidemics](24_epidemics.ipynb).
#
# **References.**
#
# - The rabbits: Edwards, W. R. and Eberhardt, L. (1967). Estimating cottontail abundance from livetrapping
#   data. *Journal of Wildlife Management* 31, 87–96.
# - Chao, A. (1987). Estimating the population size for capture-recapture data with unequal catchability.
#   *Biometrics* 43, 783–791.
# - The occupancy model: MacKenzie, D. I., Nichols, J. D., Lachman, G. B., Droege, S., Royle, J. A. and
#   Langtimm, C. A. (2002). Estimating site occupancy rates when detection probabilities are less than one.
#   *Ecology* 83, 2248–2255.
# - The salamanders: MacKenzie, D. I. and others (2006). *Occupancy Estimation and Modeling*. Elsevier, page
#   99.
# - The golf tees: Borchers, D. L., Buckland, S. T. and Zucchini, W. (2002). *Estimating Animal Abundance*.
#   Springer.
# - The stakes: Laake, J. (1978). *Line transect estimators robust to animal movement*. MS thesis, Utah State
#   University. The estimates for the tees and the stakes are ours, from the records in the R package mrds.
# - The removal method: Leslie, P. H. and Davis, D. H. S. (1939). An attempt to determine the absolute number
#   of rats on a given area. *Journal of Animal Ecology* 8, 94–113.
# - The bass: Omand, D. N. (1951). A study of populations of fish based on catch-effort statistics. *Journal
#   of Wildlife Management* 15, 88–98.
