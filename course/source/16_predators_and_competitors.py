# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 16 · Predators and competitors: what keeps a cycle going, and who can live together?
#
# If you follow a lynx's tracks through fresh snow, you can count its kills. Biologists in Canada's Yukon did
# this through a whole cycle of the snowshoe hare. The number of hares changed by a factor of at least 26. But
# a lynx's kills changed only by a factor of 4, between 0.3 and 1.2 hares a day.
#
# In [chapter 04](04_lotka_volterra.ipynb), a lynx's kills rose in proportion to the hares, with no limit.
# That model also left a puzzle. When we gave the hares a ceiling, their cycle died away. The real cycle
# continues. Could a limit on the lynx's kills keep it going?
#
# By the end of the lesson you will be able to
#
# - calculate a predator's kills from the way it spends its time;
# - find when a predator and its prey begin to cycle, and explain why more food can endanger them;
# - decide whether two competitors can live together.
#
# You need both lessons of chapter 04: isoclines, and the Jacobian with its trace and determinant.

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from scipy.integrate import odeint  # used only by the folded pictures

import popedu as pe

pe.use_style()

# %% [markdown]
# ## How many hares can a lynx kill?
#
# We begin with an invented lynx, which does only two things.
#
# - It searches. With $x$ hares in each square kilometre, it catches $0.02x$ hares per day of searching. The
#   number 0.02 is its **attack rate**.
# - After each catch, it spends 1 day eating and digesting, and does not search. This is its **handling
#   time**.
#
# Suppose that $x$ = 10. The lynx catches 0.02 × 10 = 0.2 hares per day of searching, so one search takes 1 /
# 0.2 = 5 days. With the handling, each hare takes 6 days. So the lynx kills 1/6 of a hare per day.
#
# | Hares, $x$ | Days to find one | Days to find and handle one | Kills per day |
# |---|---|---|---|
# | 10 | 1 / 0.2 = 5 | 6 | 1 / 6 = 0.167 |
# | 50 | 1 / 1 = 1 | 2 | 1 / 2 = 0.5 |
# | 200 | 1 / 4 = 0.25 | 1.25 | 1 / 1.25 = 0.8 |
#
# However quickly the lynx finds hares, it cannot handle more than one a day.
#
# Now repeat the steps with letters. Write $b$ for the attack rate, $h$ for the handling time, and $f$ for the
# kills per day.
#
# | Step | Result |
# |---|---|
# | The time to find one hare is 1 divided by $bx$. | $1/(bx)$ |
# | Add the handling time, to get the time for each kill. | $1/(bx) + h$ |
# | The kills per day are 1 divided by that time. | $f = \dfrac{1}{1/(bx) + h}$ |
# | Multiply top and bottom by $bx$: $1/(bx)$ becomes 1, and $h$ becomes $bhx$. | $f = \dfrac{bx}{1 + bhx}$ |
#
# A formula for one predator's kills is called its **functional response**. C. S. Holling derived this one in
# 1959, and it is called **type II**. Chapter 04's lynx had no handling time. Its kills followed the straight
# line $f = bx$, which is called **type I**.
#
# Two numbers describe a type II response. The first is its limit, $1/h$ kills per day, when no time is needed
# for searching. The second is the number of hares at which the lynx reaches half of that limit. This is the
# **half-saturation constant**, $s$. Our lynx makes 0.5 kills a day with 50 hares, so $s$ = 50.
#
# With 50 hares, finding a hare takes as long as handling it. That doubles the time for each kill, and so
# halves the kills. In letters, $1/(bs) = h$. Multiply both sides by $s$ and divide by $h$, to get
# $s = 1/(bh)$.
#
# We can also write $f$ with the limit and $s$. Divide the top and bottom of $bx/(1 + bhx)$ by $bh$. The top
# becomes $(1/h) \times x$, and the bottom becomes $1/(bh) + x$. So
#
# $$f = \text{limit} \times \frac{x}{s + x}.$$
#
# **Your turn.** Find our lynx's kills per day when $x$ = 100. You should get 0.667. If the lynx hunts in one
# square kilometre, it kills that many of the $x$ hares there. So divide by $x$ to get the daily risk to *one*
# hare. Do the same for $x$ = 10. When is a hare safer?
#
# <details><summary>Worked answer</summary>
#
# The limit is 1 per day, so $f$ = 1 × 100 / (50 + 100) = 0.667. The risk is 0.667 / 100 = 0.0067.
#
# With 10 hares, the risk is 0.167 / 10 = 0.0167. So a hare is safer when there are many hares.
#
# </details>

# %% jupyter={"source_hidden": true} alt="Left: kills by one lynx against hares. Type one is a straight line, and type two levels off below one a day. Right: the risk to one hare is constant for type one, and falls for type two."
# Draws the two functional responses, and the risk to one hare.
density = np.linspace(0.1, 200, 300)
fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2))
for name, kills, style in [("type I", 0.02 * density, "C1--"), ("type II", density / (50 + density), "C0-")]:
    left.plot(density, kills, style, label=name)
    right.plot(density, kills / density, style)
left.set(xlabel="hares per km², x", ylabel="kills per lynx per day, f", ylim=(0, 1.2))
right.set(xlabel="hares per km², x", ylabel="risk to one hare, f / x", ylim=(0, 0.024))
left.legend(loc="lower right")
plt.show()

# %% [markdown]
# On the left, the type II kills level off. On the right, the risk to one hare falls as the hares increase,
# because the lynx is busy eating other hares.
#
# So when hares are many, a lynx kills a smaller share of them, and this helps them to increase. But many
# hares also compete for food, and this slows their increase. We now put both effects into one model.

# %% [markdown]
# ## A forest with both effects
#
# An invented forest has $x$ *thousand* hares. Lynx are much rarer, so we count them one by one, and call
# their number $y$. Time is now in years. There are three rules.
#
# - With no lynx, the hares grow logistically. Their growth rate is 0.7 per year, and their ceiling is $K$
#   thousand.
# - Each lynx has a type II response. Its limit is 0.4 thousand hares a year (about one a day), and $s$ is 50
#   thousand hares. So it kills $0.4x/(50 + x)$ thousand hares a year.
# - Every thousand hares eaten produce 10 new lynx. This number is the lynx's **efficiency**. The lynx's per
#   capita death rate is 1.5 per year.
#
# The hares' speed is their logistic growth, minus the kills of all $y$ lynx:
#
# $$\frac{dx}{dt} = 0.7x\left(1 - \frac{x}{K}\right) - \frac{0.4x}{50 + x}\,y.$$
#
# A lynx's birth rate is 10 times its kills, and 10 × 0.4 = 4. We subtract the death rate, and multiply by
# $y$:
#
# $$\frac{dy}{dt} = \left(\frac{4x}{50 + x} - 1.5\right)y.$$
#
# This is the **Rosenzweig–MacArthur model**. As in chapter 04, we first find the isoclines. The lynx are
# steady when their births equal their deaths.
#
# | Step | Result |
# |---|---|
# | Set the birth rate equal to the death rate. | $4x/(50 + x) = 1.5$ |
# | Multiply both sides by $50 + x$. | $4x = 75 + 1.5x$ |
# | Subtract $1.5x$. | $2.5x = 75$ |
# | Divide by 2.5. | $x = 30$ |
#
# So the lynx's isocline is a vertical line, at 30 thousand hares. The hares are steady when their growth
# equals the kills.
#
# | Step | Result |
# |---|---|
# | Set the kills equal to the growth. | $0.4xy/(50 + x) = 0.7x(1 - x/K)$ |
# | Divide both sides by $0.4x$. (0.7 / 0.4 = 1.75.) | $y/(50 + x) = 1.75(1 - x/K)$ |
# | Multiply by $50 + x$. | $y = 1.75(1 - x/K)(50 + x)$ |
#
# This gives the number of lynx that would hold $x$ thousand hares steady.
#
# **Your turn.** Take $K$ = 70. With a pencil, find the hares' isocline at $x$ = 0, 10 and 30. The first value
# should be 87.5. What shape do the three values suggest? Where is the equilibrium?
#
# <details><summary>Worked answer</summary>
#
# At $x$ = 0, $y$ = 1.75 × 1 × 50 = 87.5. At $x$ = 10, $y$ = 1.75 × (6/7) × 60 = 90. At $x$ = 30, $y$ = 1.75 ×
# (4/7) × 80 = 80.
#
# The isocline rises and then falls, like a hill. It crosses the lynx's isocline at 30 thousand hares and 80
# lynx. That is the equilibrium.
#
# </details>

# %% [markdown]
# ## Give the hares more food
#
# The next picture shows the forest with $K$ = 70. On the left is the phase plane. Two paths start at the
# dots, and wind inwards to your equilibrium. On the right are the hares over time.
#
# **Predict:** we fertilise the forest, so that the hares' ceiling $K$ rises from 70 to 150. What happens in
# the long run?
#
# - (a) Both species become steady, at higher numbers.
# - (b) Both species cycle, and the lynx sometimes almost vanish.
# - (c) Both species become steady, with more lynx but the same number of hares.
#
# Choose one, and then move the slider to 150. After that, try 100, 130 and 170.

# %% jupyter={"source_hidden": true} alt="Left: in the phase plane, two paths wind inwards to where the vertical lynx isocline crosses the curved hare isocline. Right: from both starts the hares settle at 30 thousand. A slider raises the hares' ceiling." try=[{"K": 150}, {"K": 100}, {"K": 130}, {"K": 170}]
# Explorer: two starts in the same forest, as the hares' ceiling changes.
years = np.linspace(0, 100, 801)


def per_capita(logs, time, K):
    """Following the logarithms is quick, and stays accurate when a species is very rare."""
    hares, lynx = np.exp(logs).tolist()
    return 0.7 * (1 - hares / K) - 0.4 * lynx / (50 + hares), 4 * hares / (50 + hares) - 1.5


def forest_scene(axes):
    axes[0].axvline(30, color="C1", linestyle="--", linewidth=1.3, label="lynx's isocline")
    axes[0].set(xlabel="hares (thousands)", ylabel="lynx", xlim=(0, 170), ylim=(0, 700))
    axes[1].set(xlabel="year", ylabel="hares (thousands)", xlim=(0, 100), ylim=(0, 170))


def draw_forest(axes, K=70):
    for start, colour in [(200, "C0"), (450, "C4")]:
        logs = odeint(per_capita, np.log([30, start]), years, args=(K,), rtol=1e-6, atol=1e-6)
        hares, lynx = np.exp(logs).T
        axes[0].plot(hares, lynx, "o-", markevery=[0], markersize=5, color=colour, linewidth=0.8)
        axes[1].plot(years, hares, color=colour, linewidth=1.2, label=f"from {start} lynx")
    along = np.linspace(0, K, 40)
    axes[0].plot(along, 1.75 * (1 - along / K) * (50 + along), color="black", label="hares' isocline")
    return {"fewest lynx after year 70": f"{lynx[years > 70].min():.1f}"}


richness = pe.Slider(50, 170, step=10, label="hares' ceiling K (thousands)")
pe.explore(draw_forest, background=forest_scene, panels=2, K=richness)

# %% [markdown]
# <details><summary>Answer</summary>
#
# **(b).** With $K$ = 150 the waves never fade, and the lynx fall to about 3 animals in every cycle. With $K$
# = 100 the waves still fade, but slowly.
#
# (a) is tempting because the food goes to the hares. But the lynx's isocline keeps the equilibrium at 30
# thousand hares.
#
# (c) is tempting because it describes the new equilibrium correctly: the hares' isocline now gives 112 lynx,
# instead of 80. But the populations no longer return to that equilibrium.
#
# </details>
#
# With $K$ = 130, one path winds outwards and the other inwards, and both end on the *same* loop. Such a loop
# is called a **limit cycle**. If hunters kill some of the lynx once, the populations return to this loop. In
# chapter 04's first model, they stayed on a new loop for ever.
#
# With $K$ = 170, the result under the picture shows that the lynx fall below one animal. The equations let a
# fraction of a lynx recover, but real lynx would be extinct. So more food for the prey can destroy the
# predator. Michael Rosenzweig called this the **paradox of enrichment**.

# %% [markdown]
# ## When do the cycles begin?
#
# Recall the test from chapter 04. An equilibrium is stable if its Jacobian has a negative trace and a
# positive determinant. First we give sympy the two speeds, and it finds their Jacobian.

# %%
x, y, K = sp.symbols("x y K")
hare_speed = 0.7 * x * (1 - x / K) - 0.4 * x * y / (50 + x)
lynx_speed = (4 * x / (50 + x) - 1.5) * y
J = sp.Matrix([hare_speed, lynx_speed]).jacobian([x, y])

# %% [markdown]
# Now try four ceilings. Each equilibrium has 30 thousand hares, and the hares' isocline gives its number of
# lynx. `.subs` puts these values into the Jacobian, and `float` turns a sympy number into an ordinary one.

# %%
for ceiling in [70, 100, 120, 150]:
    steady_lynx = 1.75 * (1 - 30 / ceiling) * (50 + 30)
    numbers = J.subs({x: 30, y: steady_lynx, K: ceiling})
    trace = float(numbers.trace())
    det = float(numbers.det())
    print(f"K = {ceiling}: trace {trace:.2f}, determinant {det:.1f}")

# %% [markdown]
# The determinant is positive each time. But the trace changes from negative to positive, somewhere between
# 100 and 120. There the equilibrium becomes unstable, and the limit cycle appears. This change is called a
# **Hopf bifurcation**.
#
# Why does more food cause cycles? Add a few hares at the equilibrium. Each hare is now safer, which helps
# the hares to increase further. But each also has less food, which slows them. A higher ceiling weakens this
# competition for food. When the ceiling is high enough, the safety matters more, and small waves grow
# instead of fading.
#
# A short rule gives the exact ceiling. Write $x^*$ ("x star") for the number of prey at the equilibrium. The
# cycles begin at
#
# $$K = s + 2x^*.$$
#
# Our forest has $s$ = 50 and $x^*$ = 30, so its cycles begin at $K$ = 50 + 2 × 30 = 110. That is between 100
# and 120, as the trace showed. The first Going deeper section derives this rule.
#
# **Your turn.** Trappers raise the lynx's death rate from 1.5 to 2 per year. Find the new $x^*$ with a
# pencil. You should get 50. Does a forest with $K$ = 130 still cycle?
#
# <details><summary>Worked answer</summary>
#
# Births equal deaths when $4x/(50 + x) = 2$. So $4x = 100 + 2x$, and $x^*$ = 50.
#
# The cycles now begin at $K$ = 50 + 2 × 50 = 150. Since 130 is below that, the cycles fade.
#
# </details>
#
# So handling time *can* keep a cycle going. But we have not shown that it causes the real cycle: a model with
# handling time fits chapter 04's pelts no better than one without. The paradox of enrichment has also seldom
# been seen in the wild. Real prey can hide, and real predators can change to other food.

# %% [markdown]
# ## Can two competitors live together?
#
# In the 1930s, Georgii Gause grew two species of *Paramecium*, a single-celled organism, on the same food.
# Each grew well alone. Together, *P. aurelia* increased and *P. caudatum* almost vanished. What decides
# whether competitors can live together?
#
# Take two invented species, with $N_1$ and $N_2$ animals. Alone, each grows logistically, with a growth rate
# of 1 per day. The ceiling is 100 for species 1, and 75 for species 2.
#
# Now put them together. Suppose that ten animals of species 2 slow the growth of species 1 as much as six
# extra animals of species 1 would. So one animal of species 2 counts as 0.6 animals of species 1. For
# species 1, we replace $N$ in the logistic's $1 - N/K$ by $N_1 + 0.6N_2$. In the growth of species 2, suppose
# that each animal of species 1 counts as 0.4. The per capita growth rates are then
#
# $$\text{species 1: } 1 - \frac{N_1 + 0.6N_2}{100}, \qquad \text{species 2: } 1 - \frac{N_2 + 0.4N_1}{75}.$$
#
# Imagine an experiment. Let species 2 live alone, until it reaches its ceiling of 75. Then add a few
# animals of species 1. They are so few that we can put $N_1$ = 0 in their per capita growth rate:
#
# $$1 - \frac{0 + 0.6 \times 75}{100} = 0.55.$$
#
# This is the **invasion growth rate** of species 1. It is positive, so species 1 increases when it is rare.
# We say that it can *invade*.
#
# **Your turn.** Do the opposite experiment. Species 1 is at its ceiling, and a few of species 2 arrive. Their
# invasion growth rate should be 0.467. Then replace the 0.4 by 1.2. Can they still invade?
#
# <details><summary>Worked answer</summary>
#
# Put $N_1$ = 100 and $N_2$ = 0. The rate is 1 − 0.4 × 100 / 75 = 0.467, so species 2 can invade.
#
# With 1.2, it is 1 − 1.2 × 100 / 75 = −0.6. The new animals die out.
#
# </details>
#
# If each species can recover when it is rare, neither is lost, and they **coexist** (live together). This
# test is called the **invasion criterion**. The two experiments have four possible results.
#
# | | Species 2 can invade | Species 2 cannot |
# |---|---|---|
# | **Species 1 can invade** | they coexist | species 1 wins |
# | **Species 1 cannot** | species 2 wins | the winner depends on the start |
#
# The last case is called a **priority effect**: a species that arrives well before the other keeps it out.
#
# In general the growth rates are $r_1$ and $r_2$, and the ceilings are $K_1$ and $K_2$. Our 0.6, the effect
# of species 2 on species 1, is called α (alpha). Our 0.4, the effect of 1 on 2, is called β (beta). The per
# capita growth rates are
#
# $$\text{species 1: } r_1\left(1 - \frac{N_1 + \alpha N_2}{K_1}\right), \qquad
# \text{species 2: } r_2\left(1 - \frac{N_2 + \beta N_1}{K_2}\right).$$
#
# **Predict:** we set β to 1.2. Then we make species 2 breed three times as fast, so that $r_2$ = 3. What
# happens in the long run?
#
# - (a) Species 2 wins.
# - (b) The two species coexist.
# - (c) Species 1 wins.
#
# Choose one, and then set both sliders. After that, keep β at 1.2, put $r_2$ back to 1, and set α to 1.8.

# %% jupyter={"source_hidden": true} alt="Two competitors over 60 days. On the left species 1 starts rare, and on the right species 2 does. Both pictures end with the same numbers of both species. Sliders change the competition and the growth rate of species 2." try=[{"beta": 1.2, "r2": 3}, {"alpha": 1.8, "beta": 1.2}]
# Explorer: the two invasion experiments.
days = np.linspace(0, 60, 241)


def rival_speeds(n, time, alpha, beta, r2):
    return n[0] * (1 - (n[0] + alpha * n[1]) / 100), r2 * n[1] * (1 - (n[1] + beta * n[0]) / 75)


def rival_scene(axes):
    for ax, newcomer in zip(axes, [1, 2], strict=True):
        ax.set(xlabel="day", ylabel="animals", xlim=(0, 60), ylim=(-3, 105))
        ax.set_title(f"species {newcomer} arrives")


def draw_rivals(axes, alpha=0.6, beta=0.4, r2=1):
    for ax, start in zip(axes, [[3, 75], [100, 3]], strict=True):
        first, second = odeint(rival_speeds, start, days, args=(alpha, beta, r2)).T
        ax.plot(days, first, color="C0", label="species 1" if ax is axes[0] else None)
        ax.plot(days, second, "--", color="C1", label="species 2" if ax is axes[0] else None)
    return {
        "invasion growth rate of 1": f"{1 - alpha * 75 / 100:+.2f}",
        "invasion growth rate of 2": f"{r2 * (1 - beta * 100 / 75):+.2f}",
    }


pe.explore(
    draw_rivals,
    background=rival_scene,
    panels=2,
    alpha=pe.Slider(0.2, 2.2, step=0.2, label="α, effect of 2 on 1"),
    beta=pe.Slider(0.2, 1.4, step=0.2, label="β, effect of 1 on 2"),
    r2=pe.Slider(1, 3, step=1, label="growth rate r₂ (per day)"),
)

# %% [markdown]
# The two pictures show our two experiments. Before you move a slider, both end in coexistence.
#
# <details><summary>Answer</summary>
#
# **(c).** Species 1 wins in both pictures. The invasion growth rate of species 2 is now 3 × (−0.6) = −1.8.
# Multiplying by $r_2$ cannot change its sign.
#
# (a) is tempting because fast breeders fill an empty place first. But once the place is full, what matters is
# which species can still increase.
#
# (b) is tempting because fast breeding seems to balance weak competition. But species 2 still cannot invade.
#
# With α = 1.8 and β = 1.2, neither species can invade. That is a priority effect.
#
# </details>
#
# Coexistence is easiest when α and β are small, as when the species eat different foods. The invasion
# criterion assumes that animals can still find mates when they are rare.

# %% [markdown]
# ## An otter, from a blank page
#
# **Your turn.** In an invented bay, sea otters eat urchins. Alone, the urchins grow logistically at 1 per
# year, to a ceiling of 100 thousand. An otter has a type II response. Its limit is 5 thousand urchins a year,
# and it reaches half of that when there are 20 thousand urchins. Every thousand urchins eaten produce 0.1 new
# otters. The otters' per capita death rate is 0.3 per year.
#
# 1. Write the two equations.
# 2. Find $x^*$. You should get 30 thousand urchins. Will the bay cycle?
# 3. Check with `pe.ODEModel` and `pe.solve`. Start from 30 thousand urchins and 5 otters, and run for 300
#    years. Print the smallest and largest numbers of urchins after year 200. (`.loc[200:]` keeps those rows,
#    and `.min()` finds the smallest.)

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# Write $x$ for the thousands of urchins, and $y$ for the otters. An otter kills $5x/(20 + x)$ thousand a
# year. Its birth rate is 0.1 times that. Births equal deaths when $0.5x/(20 + x) = 0.3$. So
# $0.5x = 6 + 0.3x$, and $x^*$ = 30.
#
# Cycles begin at $K$ = 20 + 2 × 30 = 80. The ceiling is 100, so the bay will cycle. The equations are in the
# code.
#
# ```python
# equations = {
#     "x": "x * (1 - x / 100) - 5 * x * y / (20 + x)",
#     "y": "(0.5 * x / (20 + x) - 0.3) * y",
# }
# bay = pe.solve(pe.ODEModel(equations), {"x": 30, "y": 5}, np.linspace(0, 300, 3001))
# late = bay["x"].loc[200:]
# print(round(late.min()), round(late.max()))  # 5 82
# ```
#
# The urchins are still rising and falling widely, as we predicted.
#
# </details>

# %% [markdown]
# ## Summary
#
# - Handling time makes a predator's kills level off: $f = bx/(1 + bhx)$. This is the type II response. It
#   reaches half of its limit at $s = 1/(bh)$ prey.
# - With this response, each prey animal is safer when there are many. That makes the equilibrium less stable.
# - In the Rosenzweig–MacArthur model, a limit cycle appears when the prey's ceiling passes $s + 2x^*$. A
#   still higher ceiling makes the low points lower. This is the paradox of enrichment.
# - Handling time can keep a cycle going, but the pelts do not show that it causes the real one.
# - In our model of competition, two species coexist if each can invade the other. Otherwise one always wins,
#   or the start decides.
#
# The lesson ends here. You can go straight to the
# [exercise sheet](../exercises/16_predators_and_competitors.ipynb).

# %% [markdown]
# ## Going deeper: the top of the hill, for any parameters
#
# This needs only the lesson, and takes about 30 minutes.
#
# Why do the cycles begin at $K = s + 2x^*$? Here are the isoclines of the lesson's forest, for three
# ceilings.

# %% jupyter={"source_hidden": true} alt="The hares' isocline is a hill, and the lynx's is a vertical line at 30. They cross to the right of the hill's top when K is 70, at the top when K is 110, and to its left when K is 150."
# Draws the two isoclines, and the top of the hill, for three ceilings.
fig, axes = plt.subplots(1, 3, figsize=(9, 3.1), sharey=True)
for ax, ceiling, result in zip(axes, [70, 110, 150], ["stable", "cycles begin", "unstable"], strict=True):
    along = np.arange(ceiling + 1)
    height = 1.75 * (1 - along / ceiling) * (50 + along)
    ax.plot(along, height, color="black", label="hares' isocline")
    ax.axvline(30, color="C1", linestyle="--", label="lynx's isocline")
    ax.plot(height.argmax(), height.max(), "^", color="C0", markersize=10, label="top of the hill")
    ax.set(title=f"K = {ceiling}: {result}", xlabel="hares (thousands)", xlim=(0, 100), ylim=(60, 125))
axes[0].set(ylabel="lynx")
axes[0].legend(loc="upper right")
plt.show()

# %% [markdown]
# The equilibrium is where the isoclines cross. As $K$ rises, the hill's top moves right and passes this
# crossing.
#
# Below the hares' isocline there are too few lynx to hold the hares steady, so the hares increase. Above it
# they decrease. Now start at the equilibrium and add a few hares, which moves the point to the right. With
# $K$ = 70, the isocline slopes down there. So the new point is above the isocline, and the hares fall back.
# With $K$ = 150, the isocline slopes up. So the new point is below it, and the hares increase further.
#
# **The equilibrium is stable if it lies to the right of the hill's top, and unstable if it lies to the
# left.** So we need to find the top.
#
# 1. The isocline $y = 1.75(1 - x/K)(50 + x)$ is a parabola, a symmetrical curve. So its top is halfway
#    between the two places where $y$ = 0.
# 2. The first bracket is zero at $x = K$. The second is zero at $x = -50$, if we continue the curve to the
#    left. Halfway between them is their average, $(K - 50)/2$.
# 3. The cycles begin when the top reaches the lynx's isocline: $(K - 50)/2 = 30$.
# 4. Multiply by 2, and add 50. This gives $K$ = 50 + 2 × 30 = 110.
#
# Here 50 is $s$ and 30 is $x^*$, so this is the lesson's rule.
#
# Now we prove the rule with letters. The prey's growth rate is $a$, and the kills are
# $f = bx/(1 + x/s)$. The predators' death rate is $m$, and $c$ is their efficiency times $b$. First sympy
# finds the isoclines.

# %%
x, y, a, b, c, m, s, K = sp.symbols("x y a b c m s K", positive=True)
dx = a * x * (1 - x / K) - b * x * y / (1 + x / s)
dy = c * x * y / (1 + x / s) - m * y

x_rest = sp.solve(dy / y, x)[0]
hill = sp.solve(dx / x, y)[0]
print("predators' isocline: x =", x_rest)
print("prey's isocline: y =", sp.factor(hill))
print("its top is at x =", sp.solve(hill.diff(x), x)[0])

# %% [markdown]
# We need $cs > m$, or even a full predator would die faster than it breeds.
#
# Write the prey's isocline as $y = G(x)$. Their speed is then $f(x)\,(G(x) - y)$. Differentiate by $x$ with
# the product rule. At the equilibrium the bracket is zero, which leaves $f$ times the slope of $G$. That is
# the Jacobian's top left entry. The bottom right entry is the predators' per capita growth rate, which is
# zero there. So the trace has the sign of the isocline's slope, for any functional response that depends on
# the prey alone. sympy checks this for type II.

# %%
J = sp.Matrix([dx, dy]).jacobian([x, y]).subs(y, hill).subs(x, x_rest).applyfunc(sp.factor)
kills_times_slope = (b * x / (1 + x / s) * hill.diff(x)).subs(x, x_rest)
print("trace − f × slope =", sp.factor(J.trace() - kills_times_slope))
print("det ÷ (1 − x*/K) =", sp.factor(J.det() / (1 - x_rest / K)))
K_hopf = sp.solve(sp.factor(J.trace()), K)[0]
print("the trace is zero at K = s + 2x*:", sp.factor(K_hopf - (s + 2 * x_rest)) == 0)

# %% [markdown]
# The determinant is positive whenever $K > x^*$, which is whenever the predators can live at all. So the
# trace decides.
#
# Some predators ignore a prey while it is rare. Their response is S-shaped,
# $f = \text{limit} \times x^2/(s^2 + x^2)$, and is called **type III**. Below $s$, the risk to one prey then
# *rises* with the number of prey. Exercise 6 asks what that does to the paradox.

# %% [markdown]
# ## Going deeper: the two forms of the type II response
#
# This needs only the lesson, and takes about 5 minutes.
#
# Why is $s = 1/(bh)$? At the limit, each kill takes only the handling time, $h$. At half of the limit, each
# kill takes twice as long, $2h$. The extra time, $h$, is spent searching. So when $x = s$, the search time
# $1/(bx)$ equals $h$. That is, $1/(bs) = h$. Multiply by $s$ and divide by $h$, to get $s = 1/(bh)$.
#
# Now take $f = bx/(1 + bhx)$, and divide its top and its bottom by $bh$. The top becomes $x/h$, which is the
# limit times $x$. The bottom becomes $1/(bh) + x$, which is $s + x$. So $f$ is the limit times $x/(s + x)$.

# %% [markdown]
# ## Going deeper: all the forests in one picture
#
# This needs only the lesson, and takes about 10 minutes.
#
# For each ceiling we run the lesson's forest until it has settled, and keep the highest and lowest numbers.

# %% jupyter={"source_hidden": true} alt="Hares and lynx against the ceiling K. Each has one steady value up to K = 110, where it opens into an ever wider range. On a log scale the lynx's lowest number falls below one animal."
# Draws the equilibrium, and the range of the cycle, against K.
rich = [112, 115, 120, 130, 140, 150, 175, 200]
settling = np.linspace(0, 400, 4001)
runs = np.exp([odeint(per_capita, np.log([30, 200]), settling, args=(each,))[3500:] for each in rich])
ceilings = np.linspace(30.2, 200, 400)
steady = ceilings <= 110
fig, axes = plt.subplots(1, 2, figsize=(9, 3.4))
for i, level in enumerate([np.full(400, 30.0), 140 * (1 - 30 / ceilings)]):
    low, high = ([level[steady][-1], *end[:, i]] for end in [runs.min(axis=1), runs.max(axis=1)])
    axes[i].fill_between([110, *rich], low, high, color="C0", alpha=0.25, label="limit cycle")
    axes[i].plot(ceilings[steady], level[steady], color="black", label="stable equilibrium")
    axes[i].plot(ceilings[~steady], level[~steady], "--", color="black", lw=1, label="unstable")
    axes[i].set(xlabel="hares' ceiling K (thousands)", xlim=(0, 200))
axes[0].plot([0, 30], [0, 30], color="black")
axes[0].set(ylabel="hares (thousands)", ylim=(0, 200))
axes[0].legend(loc="upper left")
axes[1].axhline(1, color="C1", linestyle=":")
axes[1].text(60, 1.2, "one lynx", color="C1")
axes[1].set(ylabel="lynx (log scale)", yscale="log")
plt.show()

# %% [markdown]
# From $K$ = 30 to 110, a richer forest holds more lynx, and no more hares. After that, the cycle widens until
# the lynx fall below one animal.
#
# Does this happen? In flasks of algae and the rotifers that eat them, Gregor Fussmann and his colleagues did
# move a living system from steady numbers to cycles, by changing its supply of nutrient. In the field there
# is little evidence. Real prey have refuges, some are inedible, and crowded predators hinder each other. Each
# of these can make the model stable.

# %% [markdown]
# ## Going deeper: is there a limit cycle in the pelts?
#
# This needs only the lesson, and takes about 10 minutes.
#
# We fit the fur records as in chapter 04, on the log scale, with both species in thousands of pelts. We try
# two values of $s$. We compare their sums of squares with that of Lotka and Volterra's model, which is the
# limit of very large $s$ and $K$.
#
# In all three fits the residuals come in runs of one sign, so every one of these models misses something.
# `pe.fit` would warn of that, and `quiet=True` stops it. The comparison can only be a rough one.

# %%
pelts = pe.dataset("pelts").rename(columns={"hare": "x", "lynx": "y"})
simple = pe.ODEModel(
    {"x": "x*(a - b*y)", "y": "y*(c*x - m)"}, params={"a": 0.5, "b": 0.025, "c": 0.025, "m": 0.8}
)
residuals = pe.fit(simple, pelts, scale="log", quiet=True).residuals
print(f"Lotka–Volterra: sum of squares {np.sum(residuals.to_numpy() ** 2):.2f}")

handling = pe.ODEModel(
    {"x": "a*x*(1 - x/K) - b*x*y/(1 + x/s)", "y": "c*x*y/(1 + x/s) - m*y"},
    params={"a": 0.7, "b": 0.04, "c": 0.08, "m": 1.5, "s": 50, "K": 130},
)
for half, guess in [(100, {"c": 0.05, "m": 1.1, "K": 150}), (50, {"K": 105})]:
    fit = pe.fit(handling.with_params(s=half, **guess), pelts, free=list("abcmK"), scale="log", quiet=True)
    found = fit.model.params
    tipping = half + 2 * found["m"] * half / (found["c"] * half - found["m"])
    print(f"s = {half:3}: sum of squares {np.sum(fit.residuals.to_numpy() ** 2):.2f},", end=" ")
    print(f"K = {found['K']:.0f}, bifurcation at {tipping:.0f}")

# %% [markdown]
# A smaller $s$ means that the kills level off sooner, and it makes the fit *worse*. Nor do the fits find a
# limit cycle. Both put $K$ just below the bifurcation, where the waves fade very slowly.
#
# So the pelts give no support to our mechanism. The evidence for a type II response is the tracks in the
# snow. Even there, the lynx killed fastest a year *after* the hares' peak, so the number of hares does not
# explain everything. A limit cycle is recognised by its return after a disturbance, and two undisturbed
# cycles cannot show that. There are other explanations too. Damped oscillations can be restarted by the
# weather every year, and the Yukon experiment of chapter 04 showed that the hares' food also matters.

# %% [markdown]
# ## Going deeper: wasps and their hosts
#
# This needs the lesson, and the eigenvalues and modulus of [chapter 07](07_perron_frobenius.ipynb). It takes
# about 25 minutes.
#
# A **parasitoid** is an insect, often a tiny wasp, whose larva grows in another insect (its host) and kills
# it. Where both breed once a year, this year's attacks become next year's wasps. That delay is a second cause
# of cycles.
#
# Let there be $H$ hosts and $P$ wasps, which search at random. With the attack rate $b$, each host meets $bP$
# wasps on average. It escapes them all with the chance $e^{-bP}$, just as an animal with the death rate $bP$
# survives a year. A host that escapes leaves λ hosts, and one that does not leaves one wasp. This is the
# **Nicholson–Bailey model**:
#
# $$H_{t+1} = \lambda H_t\,e^{-bP_t}, \qquad P_{t+1} = H_t\,(1 - e^{-bP_t}).$$
#
# In steps of a year, a small disturbance is *multiplied* by the Jacobian each time. So it fades only if every
# eigenvalue has a modulus (a size) below 1. The determinant is the product of the two eigenvalues, so it must
# be below 1 too.

# %%
b, H, P, lam = sp.symbols("b H P lambda", positive=True)
step = sp.Matrix([lam * H * sp.exp(-b * P), H * (1 - sp.exp(-b * P))])
rest = {P: sp.log(lam) / b, H: lam * sp.log(lam) / (b * (lam - 1))}  # one host in λ escapes
print("a step from there changes (H, P) by", list(sp.simplify((step - sp.Matrix([H, P])).subs(rest))))

product = sp.simplify(step.jacobian([H, P]).det().subs(rest))
print("det at λ = 1.1, 2, 5:", *[f"{float(product.subs(lam, each)):.2f}" for each in [1.1, 2, 5]])
pe.equation(r"\det \mathbf{J}", product)

# %% [markdown]
# Since $\ln\lambda > 1 - 1/\lambda$, this is above 1 for every host that can increase. The equilibrium is
# always unstable, and there is no ceiling to limit the swings.
#
# Yet wasps and their hosts persist, and growers rely on them to control pests. One reason is that some hosts
# are easy to find, and some are well hidden. Robert May allowed for this by replacing $e^{-bP}$ with
# $(1 + bP/k)^{-k}$. Here $1/k$ measures the **aggregation** of attacks. At zero, all hosts run the same risk.
# At 1, a host's risk typically differs from the average by as much as the average itself.


# %% jupyter={"source_hidden": true} alt="Hosts and wasps over 50 generations on a log scale. With random search their swings grow until the hosts fall below one animal, in generation 15." try=[{"aggregation": 0.5}, {"aggregation": 1}, {"aggregation": 2}, {"aggregation": 4}]
# Explorer: hosts with λ = 2 and wasps with b = 0.05, from 25 hosts and 10 wasps.
def scene(ax):
    ax.set(xlabel="generation", ylabel="insects (log scale)", yscale="log")
    ax.set(xlim=(0, 50), ylim=(0.5, 1000))


def draw(ax, aggregation=0.0):
    hosts, wasps = [25.0], [10.0]
    while len(hosts) <= 50 and min(hosts[-1], wasps[-1]) >= 1:
        met = 0.05 * wasps[-1]
        escape = (1 + met * aggregation) ** (-1 / aggregation) if aggregation else np.exp(-met)
        wasps.append(hosts[-1] * (1 - escape))
        hosts.append(2 * hosts[-1] * escape)
    ax.plot(hosts, "o-", linewidth=1, markersize=3, label="hosts")
    ax.plot(wasps, "s--", linewidth=1, markersize=3, label="wasps")
    lasted = min(hosts[-1], wasps[-1]) >= 1
    level = 2 * ((2**aggregation - 1) / aggregation if aggregation else np.log(2)) / 0.05
    return {
        "first below one insect": "neither" if lasted else f"generation {len(hosts) - 1}",
        "hosts at equilibrium": f"{level:.0f}",
    }


uneven = pe.Slider(0, 4, step=0.25, label="aggregation, 1/k")
pe.explore(draw, background=scene, aggregation=uneven)

# %% [markdown]
# With random search the swings grow until one species falls below a single insect, where we stop the run.
# Raise the aggregation to 0.5, 1, 2 and 4. Where do the swings stop growing? If the host is a pest, which
# wasp is best?
#
# <details><summary>What you should find</summary>
#
# At 0.5 the swings still grow, at 1 they keep their size, and at 2 they fade. The equilibrium is stable when
# $k < 1$, because hidden hosts survive each peak of wasps.
#
# At 4 there are 150 hosts, against 60 at an aggregation of 2, and 28 with random search. Aggregation makes
# the control steadier, but also weaker.
#
# </details>

# %% [markdown]
# ## Going deeper: why the invasion criterion works
#
# This needs only the lesson, and takes about 15 minutes.
#
# Call the two invasion growth rates $I_1$ and $I_2$. Species 1 can invade if $\alpha < K_1/K_2$, and species
# 2 if $\beta < K_2/K_1$. We find the point where both species are steady, and compare it and its Jacobian
# with $I_1$ and $I_2$.

# %%
N1, N2, r1, r2, K1, K2, alpha, beta = sp.symbols("N1 N2 r1 r2 K1 K2 alpha beta")
each1 = r1 * (1 - (N1 + alpha * N2) / K1)  # per capita growth rates
each2 = r2 * (1 - (N2 + beta * N1) / K2)
invade1, invade2 = each1.subs({N1: 0, N2: K2}), each2.subs({N1: K1, N2: 0})

both = sp.solve([each1, each2], [N1, N2])
J = sp.Matrix([N1 * each1, N2 * each2]).jacobian([N1, N2]).subs(both)
print("N1* ÷ I1 =", sp.factor(both[N1] / invade1))
print("N2* ÷ I2 =", sp.factor(both[N2] / invade2))
print("det ÷ (I1 × I2) =", sp.factor(J.det() / (invade1 * invade2)))

# %% [markdown]
# All three have the sign of $1 - \alpha\beta$. If both can invade, then $\alpha\beta < 1$, so the point has
# positive numbers and a positive determinant. Its trace is negative, since each species crowds itself, and so
# it is stable. If neither can invade, $\alpha\beta > 1$. The point exists, but its determinant is negative,
# so it is a saddle. If only one can, $N_1^*$ and $N_2^*$ have opposite signs, and no such point exists among
# real animals.
#
# So coexistence needs $\alpha\beta < 1$: taken together, the two species must hinder each other less than
# they hinder themselves. That usually means different food, places or enemies, a **niche difference**. It is
# not enough alone, since we need $\beta < K_2/K_1 < 1/\alpha$. If two species use one resource in the same
# way, then $\beta = 1/\alpha$, and one excludes the other unless they are exactly matched.
#
# In our model, a species has its highest per capita growth rate when it has the fewest neighbours. That is
# not so if rare animals cannot find mates. Then a small group of newcomers may die out where a large group
# would survive. Two such species may live together although neither can invade.
#
# α and β only describe a competition. They do not say what the species compete for, so values measured in one
# flask need not hold in another.

# %% [markdown]
# ## What next
#
# **Now do the [exercise sheet](../exercises/16_predators_and_competitors.ipynb).** Its warm-ups and core
# exercises need only the lesson.
#
# Previous: [15 · Your own species](15_your_own_species.ipynb).
# Next: [17 · Small populations](17_small_populations.ipynb).
#
# **References.** The kill rates are from O'Donoghue and others. O'Donoghue's thesis (University of British
# Columbia) puts the change in hares at 26- to 44-fold. The pelts are those of chapter 04.
#
# - Fussmann, G. F. and others (2000). Crossing the Hopf bifurcation in a live predator–prey system. *Science*
#   290, 1358–1360.
# - Gause, G. F. (1934). *The Struggle for Existence*. Williams and Wilkins.
# - Holling, C. S. (1959). Some characteristics of simple types of predation and parasitism. *Canadian
#   Entomologist* 91, 385–398.
# - May, R. M. (1978). Host–parasitoid systems in patchy environments: a phenomenological model. *Journal of
#   Animal Ecology* 47, 833–844.
# - Nicholson, A. J. and Bailey, V. A. (1935). The balance of animal populations. Part I. *Proceedings of the
#   Zoological Society of London* 105, 551–598.
# - O'Donoghue, M. and others (1998). Functional responses of coyotes and lynx to the snowshoe hare cycle.
#   *Ecology* 79, 1193–1208.
# - Rosenzweig, M. L. (1971). Paradox of enrichment: destabilization of exploitation ecosystems in ecological
#   time. *Science* 171, 385–387.
# - Rosenzweig, M. L. and MacArthur, R. H. (1963). Graphical representation and stability conditions of
#   predator–prey interactions. *American Naturalist* 97, 209–223.
