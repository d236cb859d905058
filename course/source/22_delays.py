# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 22 · Delays: why do blowflies cycle with no predator?
#
# In the 1950s, A. J. Nicholson kept Australian sheep blowflies (*Lucilia cuprina*) in cages. In one cage he
# gave the adults the same small ration of food every day. There was no predator, and there were no seasons.
# The logistic model says that such a population should rise to its carrying capacity, and stay there.
#
# It did not. The number of adults rose to almost 9,000, fell below 100, and rose again. By the end of the
# lesson you will be able to
#
# - follow a population from one generation to the next, and say whether it will settle;
# - fit such a model to counts;
# - put a delay into a model, and say when the delay causes cycles.
#
# You need the logistic model, its loop and `pe.fit`, from [chapter 02](02_verhulst.ipynb).

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import popedu as pe

pe.use_style()
flies = pe.dataset("blowflies")["adults"]

# %% jupyter={"source_hidden": true} alt="Adult blowflies over 360 days. There are nine peaks of about 4,000 to 9,000 flies, and between them the number falls to a few hundred or less."
# Draws the first 360 days of Nicholson's cage.
fig, ax = plt.subplots(figsize=(7.5, 3))
ax.plot(flies.loc[:360], ".-", linewidth=1, markersize=3)
ax.set(xlabel="day", ylabel="adult flies", xlim=(0, 360), ylim=(0, 9500))
plt.show()

# %% [markdown]
# This is the first year, when the cycles were most regular. The first peak is on day 26, and the ninth is on
# day 334. That is eight cycles in 308 days. So the **period**, the time from one peak to the next, is about
# 38 days.
#
# In a crowded cage the adults go hungry, and lay few eggs. An egg needs over two weeks to become an adult. So
# today's crowding changes the number of adults only after a **delay**.

# %% [markdown]
# ## One generation a year
#
# Imagine moths that lay their eggs in summer, and then die. Crowding this year cannot change the number of
# moths until next year, so the delay is one year. A rule that turns this year's number, $N_t$, into next
# year's, $N_{t+1}$, is called a **map**.
#
# Suppose that each moth leaves $R$ = 4 moths if there is no crowding. Then 50 moths would leave 200. To allow
# for crowding, we divide by a number that grows with the population, $1 + aN_t$. With $a$ = 0.03, that number
# is 1 + 0.03 × 50 = 2.5. So the 50 moths leave only 200/2.5 = 80. This is the **Beverton–Holt map**:
#
# $$N_{t+1} = \frac{R\,N_t}{1 + aN_t}.$$

# %% [markdown]
# ## A second map
#
# Another rule starts from the logistic's per capita growth rate, $r(1 - N_t/K)$. With $r$ = 1.5 and $K$ =
# 100, 50 moths have the rate 1.5 × (1 − 0.5) = 0.75. We keep this rate for the whole year. As in chapter 01,
# that multiplies the population by $e^{0.75}$ = 2.12. So the 50 moths leave 106. This is the **Ricker map**:
#
# $$N_{t+1} = N_t\,e^{\,r(1 - N_t/K)}.$$
#
# | Moths this year | 10 | 50 | 100 | 200 |
# |---|---|---|---|---|
# | Next year, by Beverton–Holt | 31 | 80 | 100 | 114 |
# | Next year, by Ricker | 39 | 106 | 100 | 45 |
#
# In both maps, 100 moths leave 100 moths, so 100 is an equilibrium. Going past an equilibrium, in either
# direction, is called **overshooting** it. The Ricker moths overshoot when they go from 50 to 106.
#
# Beverton–Holt suits caterpillars that compete for shelters. The winners survive even in a crowd, so 200
# moths still leave 114. Ricker suits caterpillars that share the leaves equally. In a crowd most of them
# starve, so 200 moths leave only 45.
#
# **Your turn.** There are 400 moths this year. Use a calculator to find next year's number under each map.
# Beverton–Holt should give 123. Which population falls below the equilibrium?
#
# <details><summary>Worked answer</summary>
#
# Beverton–Holt gives 1600/(1 + 12) = 123. For Ricker, the rate is 1.5 × (1 − 4) = −4.5, and
# 400 × $e^{-4.5}$ = 4.4. Only the Ricker population overshoots, and falls below 100.
#
# </details>

# %% [markdown]
# ## Follow the Ricker map
#
# To follow a map, use each year's result as the next year's start.

# %%
N = 50
for year in range(1, 5):
    N = N * np.exp(1.5 * (1 - N / 100))
    print(f"year {year}: {N:.1f}")

# %% [markdown]
# The moths overshoot every year, but by less each time.
#
# **Predict:** we raise $r$ from 1.5 to 2.3, so that uncrowded moths multiply faster. What happens in the
# long run?
#
# - (a) They settle at 100, as before, but sooner.
# - (b) They settle at a number above 100.
# - (c) They never settle.
#
# Choose one, and then move the slider to 2.3.


# %% jupyter={"source_hidden": true} alt="Moths rise from 20, overshoot the equilibrium of 100, and settle there within a few years." try=[{"r": 2.3}, {"r": 0.5}, {"r": 3.0}]
# Explorer: the Ricker map over 30 years.
def moth_scene(ax):
    ax.axhline(100, color="grey", linestyle="--", linewidth=1, label="K")
    ax.set(xlim=(0, 30), ylim=(0, 260), xlabel="year", ylabel="moths")


def draw_moths(ax, r=1.5):
    moths = [20]
    for _ in range(30):
        moths.append(moths[-1] * np.exp(r * (1 - moths[-1] / 100)))
    ax.plot(moths, "o-", linewidth=1, markersize=4, label="moths")


pe.explore(draw_moths, background=moth_scene, r=pe.Slider(0.2, 3.0, step=0.1, label="r, per year"))

# %% [markdown]
# Each dot is one year, starting from 20 moths. See whether the last dots lie on the dashed line, $K$.
#
# <details><summary>Answer</summary>
#
# **(c).** High and low years alternate for ever. (a) is tempting because a larger $r$ does make the logistic
# model settle sooner. (b) is tempting because more young are born. But the equilibrium is still $K$: it has
# only become unstable.
#
# </details>
#
# Then try $r$ = 0.5, where there is no overshoot.

# %% [markdown]
# ## Will it settle? The multiplier
#
# To test an equilibrium, start just beside it. With $r$ = 1.5, 101 moths leave 99.5, and these leave 100.25.
# Call the difference from the equilibrium the **gap**. The gaps are +1, −0.5 and +0.25. Each is −0.5 times
# the one before. This factor is called the **multiplier**.
#
# We can find it for any $r$. Write this year's number as $K + x$, where $x$ is a small gap. We need one
# fact: if $z$ is small, $e^z$ is very nearly $1 + z$. For example, $e^{0.01}$ = 1.01005.
#
# | Step | Result |
# |---|---|
# | Put $N_t = K + x$ into $1 - N_t/K$. | $1 - (K + x)/K = -x/K$ |
# | Put that into the Ricker map. | $N_{t+1} = (K + x)\,e^{-rx/K}$ |
# | Use $e^z \approx 1 + z$, with $z = -rx/K$. | $N_{t+1} \approx (K + x)(1 - rx/K)$ |
# | Multiply out the brackets. | $N_{t+1} \approx K + x - rx - rx^2/K$ |
# | Drop the last term, since a small $x$ has a tiny $x^2$. | $N_{t+1} \approx K + (1 - r)\,x$ |
#
# The gap was $x$, and it is now $(1 - r)\,x$. So the multiplier is $1 - r$. For $r$ = 1.5 that is our −0.5.
#
# | Multiplier | What a small gap does | Ricker's $r$ |
# |---|---|---|
# | between 0 and 1 | shrinks, and keeps its sign | 0 to 1 |
# | between −1 and 0 | shrinks, and changes sign | 1 to 2 |
# | below −1 | grows, and changes sign | above 2 |
#
# A multiplier above 1 would also make a gap grow. So **a map's equilibrium is stable if its multiplier is
# between −1 and 1.** At $r$ = 2.3 it is −1.3.
#
# **Your turn.** A Ricker population is 2 moths above $K$. Use the multiplier to find its gap three years
# later, if $r$ = 0.4. You should get about 0.43. Then do the same for $r$ = 2.5.
#
# <details><summary>Worked answer</summary>
#
# For $r$ = 0.4 the multiplier is 0.6, and the gap becomes 2 × 0.6³ = 0.432. For $r$ = 2.5 it is −1.5, and
# the gaps are −3, +4.5 and −6.75. That equilibrium is unstable.
#
# </details>

# %% [markdown]
# ## The multiplier of any map
#
# We can draw a map as a curve, with this year's number along the bottom and next year's up the side.

# %% jupyter={"source_hidden": true} alt="On the left, next year's moths against this year's. The Beverton–Holt curve rises ever more slowly. The Ricker curve rises to a hump and then falls. Both cross the straight line of no change at 100. On the right, a close view of the Ricker curve there: a step of 1 to the right goes with a fall of 0.5."
# Draws the moths' two maps, and a close view of the Ricker map at its equilibrium.
now = np.linspace(0, 200, 401)
fig, (whole, close) = plt.subplots(1, 2, figsize=(8.5, 3.4))
whole.plot(now, 4 * now / (1 + 0.03 * now), "-.", color="C0", label="Beverton–Holt")
for ax in (whole, close):
    ax.plot(now, now * np.exp(1.5 * (1 - now / 100)), color="C1", label="Ricker")
    ax.plot(100, 100, "o", color="black")
    ax.set(xlabel="moths this year", ylabel="moths next year")
whole.plot(now, now, "--", color="grey", linewidth=1, label="no change")
whole.set(xlim=(0, 200), ylim=(0, 150), title="The two maps")
whole.legend(loc="lower center")
close.plot([100, 101, 101], [100, 100, 99.5], color="black", linewidth=1)
close.text(100.5, 100.04, "this year's gap: +1", ha="center")
close.text(101.05, 99.75, "next year's\ngap: −0.5", va="center")
close.set(xlim=(99.6, 101.9), ylim=(99.2, 100.4), xticks=[100, 101], yticks=[99.5, 100])
close.set_title("Ricker, close to the dot")
plt.show()

# %% [markdown]
# On the straight grey line, next year's number equals this year's. Both curves cross it at the black dot,
# their equilibrium.
#
# The right panel enlarges the Ricker curve there. When we go 1 to the right, the curve goes down by 0.5. So
# its *slope* is −0.5/1. That is next year's gap divided by this year's gap, which is the multiplier.
#
# **The multiplier of any map is its slope at the equilibrium.** A slope is a derivative, so `sp.diff` finds
# it. Then `.subs(N, K)` puts $K$ in the place of $N$.

# %%
N, r, K = sp.symbols("N r K")
next_year = N * sp.exp(r * (1 - N / K))
sp.diff(next_year, N).subs(N, K)

# %% [markdown]
# That is our pencil result. For Beverton–Holt, we first need the equilibria. `sp.solve` finds where next
# year's number minus this year's is zero.

# %%
R, a = sp.symbols("R a")
next_year = R * N / (1 + a * N)
print(sp.solve(next_year - N, N))

# %% [markdown]
# One equilibrium is zero. The other is $(R - 1)/a$, which for our moths is 3/0.03 = 100. We take the slope
# there, and `sp.simplify` tidies the result.

# %%
slope = sp.diff(next_year, N)
sp.simplify(slope.subs(N, (R - 1) / a))

# %% [markdown]
# A population that can grow has $R$ above 1, so this multiplier, $1/R$, is between 0 and 1. Beverton–Holt
# moths therefore settle, however fast they breed.

# %% [markdown]
# ## Fit a map to real counts
#
# The Bay checkerspot (*Euphydryas editha bayensis*) is a Californian butterfly with one generation a year.
# Between 1960 and 1986, the estimated number of females in one population ranged from 40 to 7,227 (in 1976).
# Are these the swings of a Ricker map with $r$ above 2?
#
# `pe.MapModel` stores a map. Write it like a `pe.ODEModel`, but give the *next value* in place of the rate of
# change. The values in `params` are our first guess.

# %%
ricker = pe.MapModel({"N": "N*exp(r*(1 - N/K))"}, params={"r": 1.5, "K": 100})

# %% [markdown]
# `pe.fit` puts the count of 1960 into the map, to predict 1961. It puts in the real count of 1961 to predict
# 1962, and so on. It chooses $r$ and $K$ to make the sum of squared residuals smallest.
#
# Suppose that we predict 50 and count 100, or predict 1,000 and count 2,000. The ordinary residuals are 50
# and 1,000, yet each count is just twice its prediction. With `scale="log"`, the residual is
# ln(count/prediction), which is ln 2 in both cases. So the large counts do not decide the fit alone.

# %%
butterflies = pe.dataset("checkerspots")["females"]
fit = pe.fit(ricker, butterflies, free=["r", "K"], scale="log")
print(f"r = {fit.params['r']:.2f}, K = {fit.params['K']:.0f}")

# %% jupyter={"source_hidden": true} alt="Each year's number of butterflies against the year before, on log axes. The points scatter widely round the fitted curve, which crosses the diagonal at a gentle upward slope. One point, far to the right, lies where the curve has turned down."
# Draws each count against the count before it, with the fitted map.
now = np.geomspace(30, 9000, 200)
fig, ax = plt.subplots(figsize=(6, 3.4))
ax.plot(butterflies.iloc[:-1], butterflies.iloc[1:], "o", color="C0", label="a pair of years")
ax.plot(now, fit.model.step({"N": now})[0], color="C1", label="fitted map")
ax.plot(now, now, "--", color="grey", linewidth=1, label="no change")
ax.set(xscale="log", yscale="log", xlabel="females this year", ylabel="females next year")
for axis in (ax.xaxis, ax.yaxis):
    axis.set_major_formatter("{x:,.0f}")
ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
plt.show()

# %% [markdown]
# Each dot shows one year's count and the next, on log axes. The curve crosses the dashed line at $K$ = 846.
# The multiplier there is 1 − 0.35 = 0.65, so the fitted map settles, and does not cycle.
#
# Why, then, did the numbers swing? Many dots lie far from the curve. Those years were much better or worse
# than predicted, perhaps because of the weather. If the counts are inaccurate, our $r$ may be wrong.
#
# **Your turn.** Does the result depend on the huge count of 1976? Fit only `butterflies.loc[:1975]`. You
# should get $r$ = 0.74. Is the equilibrium still stable?

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# ```python
# early = pe.fit(ricker, butterflies.loc[:1975], free=["r", "K"], scale="log")
# print(f"{early.params['r']:.2f}")  # 0.74
# ```
#
# Yes. The multiplier is 1 − 0.74 = 0.26, which is between −1 and 1.
#
# </details>

# %% [markdown]
# ## A delay in continuous time
#
# Blowflies breed every day, so they need a differential equation. In 1948, G. E. Hutchinson put a delay into
# the logistic equation. We write the delay as τ (tau). $N(t)$ means the number at time $t$, so $N(t - \tau)$
# is the number one delay earlier:
#
# $$\frac{dN}{dt} = r\,N(t)\left(1 - \frac{N(t - \tau)}{K}\right).$$
#
# Today's animals multiply at a per capita rate that was set by the crowding of the past.
#
# Take invented water fleas with $r$ = 0.5 per week, $K$ = 1,000 and τ = 2 weeks. We need a past too:
# suppose that there were 800 until week 0. We take steps of one week. Each week's increase is the per
# capita rate times $N$ now.
#
# | Week | $N$ now | $N$ two weeks ago | Per capita rate | Increase |
# |---|---|---|---|---|
# | 0 | 800 | 800 | 0.5 × (1 − 0.8) = 0.1 | 80 |
# | 1 | 880 | 800 | 0.1 | 88 |
# | 2 | 968 | 800 | 0.1 | 96.8 |
# | 3 | 1,064.8 | 880 | 0.5 × (1 − 0.88) = 0.06 | 63.9 |
#
# In week 3 the fleas are above $K$. Yet they still increase, because two weeks earlier they were below it.
#
# **Your turn.** Add the rows for weeks 4 and 5. Week 4 starts with 1,128.7 fleas. In which week does the
# increase first become negative?
#
# <details><summary>Worked answer</summary>
#
# Week 4 looks back to 968. Its rate is 0.5 × (1 − 0.968) = 0.016, and the increase is about 18. Week 5 starts
# with about 1,147 and looks back to 1,064.8. Its rate is −0.0324, so the increase is about −37. The fall
# begins in week 5.
#
# </details>

# %% [markdown]
# ## Look back in a list
#
# In Python, we keep every week's number in a list, `sizes`. Negative positions count from its end. In week 3,
# our list ends with 880, 968 and 1,064.8.
#
# | Python | Meaning | In week 3 |
# |---|---|---|
# | `sizes[-1]` | the last entry: now | 1,064.8 |
# | `sizes[-2]` | one week ago | 968 |
# | `sizes[-3]` | two weeks ago | 880 |
#
# The delay, counted in steps, is called `lag`. With `lag` = 2, `sizes[-1 - lag]` is `sizes[-3]`.

# %%
lag = 2
sizes = [800, 800, 800]  # two weeks of the past, and week 0
for week in range(4):
    now = sizes[-1]
    before = sizes[-1 - lag]
    increase = 0.5 * (1 - before / 1000) * now
    sizes.append(now + increase)
    print(f"week {week}: {now:.1f} fleas, increase {increase:.1f}")

# %% [markdown]
# These are our table's numbers. The explorer below runs the same loop with much shorter steps, which are more
# accurate.
#
# **Predict:** with $r$ = 0.5 and τ = 2, the fleas overshoot, and then their waves die away. If we keep this
# delay, what could make the waves last for ever?
#
# - (a) A larger $r$.
# - (b) A start that is further from $K$.
# - (c) Nothing. Only a longer delay could.
#
# Choose one. Then try a start of 200, and then $r$ = 0.9.


# %% jupyter={"source_hidden": true} alt="Water fleas rise from 800, overshoot the carrying capacity of 1,000, and settle there after a few shrinking waves." try=[{"start": 200}, {"r": 0.9}, {"r": 0.9, "start": 200}, {"r": 0.9, "tau": 1.5}]
# Explorer: Hutchinson's equation over 60 weeks.
def hutchinson(r, tau, start):
    dt = 0.01
    lag = round(tau / dt)
    sizes = [start] * (lag + 1)
    for _ in range(6000):  # 60 weeks
        speed = r * (1 - sizes[-1 - lag] / 1000) * sizes[-1]
        sizes.append(sizes[-1] + speed * dt)
    return sizes[lag:]


def flea_scene(ax):
    ax.axhline(1000, color="grey", linestyle="--", linewidth=1, label="K")
    ax.set(xlim=(0, 60), ylim=(0, 3600), xlabel="week", ylabel="water fleas")


def draw_fleas(ax, r=0.5, tau=2.0, start=800):
    ax.plot(np.linspace(0, 60, 601), hutchinson(r, tau, start)[::10], label="fleas")
    return {"r × τ": round(r * tau, 2)}


pe.explore(
    draw_fleas,
    background=flea_scene,
    r=pe.Slider(0.1, 0.9, step=0.1, label="r, per week"),
    tau=pe.Slider(0.0, 2.25, step=0.25, label="delay τ, weeks"),
    start=pe.Slider(200, 800, step=200, label="fleas at the start"),
)

# %% [markdown]
# Compare the last waves with the first. Then keep $r$ = 0.9, and see whether a delay of 1.5 weeks changes
# them.
#
# <details><summary>Answer</summary>
#
# **(a).** With $r$ = 0.9 the waves last. (b) is tempting because a distant start makes the first wave larger,
# but the waves still die away. (c) is tempting because the delay causes the waves.
#
# During one delay, uncrowded fleas multiply by $e^{r\tau}$. So what matters is the product $r\tau$. A shorter
# delay lowers it, and the waves die away again.
#
# </details>

# %% [markdown]
# ## How long must the delay be?
#
# The fleas settled when $r\tau$ was 0.5 × 2 = 1, and cycled when it was 0.9 × 2 = 1.8. The boundary between
# settling and cycling is at
#
# $$r\tau = \frac{\pi}{2} \approx 1.57.$$
#
# Below this value, waves die away. Above it, they last. A Going deeper section derives the value. Here we try
# the boundary itself, with τ = 2 and $r$ = 1.57/2 = 0.785.

# %% jupyter={"source_hidden": true} alt="Small waves round 1,000 fleas keep the same height for 30 weeks. The peaks are 8 weeks apart. Four bands, each one delay of 2 weeks wide, fill the time between two peaks."
# Draws small waves at the boundary, with four delays marked between two peaks.
weeks = np.linspace(0, 60, 6001)
fleas = np.array(hutchinson(0.785, 2, 980))
peak = weeks[800 + fleas[800:1600].argmax()]
fig, ax = plt.subplots(figsize=(7, 2.8))
ax.axhline(1000, color="grey", linestyle="--", linewidth=1)
ax.plot(weeks, fleas)
for band in range(4):
    ax.axvspan(peak + 2 * band, peak + 2 * band + 2, color="C1", alpha=0.3 if band % 2 else 0.12, lw=0)
    ax.text(peak + 2 * band + 1, 1032, "τ", ha="center")
ax.set(xlim=(0, 30), ylim=(965, 1042), xticks=range(0, 31, 2), xlabel="week", ylabel="water fleas")
ax.grid(False)
plt.show()

# %% [markdown]
# These small waves neither shrink nor grow. Their peaks are 8 weeks apart, and each shaded band is one delay
# of 2 weeks. So **at the boundary, the period is four times the delay**. This holds for any delay. With a
# larger $r\tau$, the period is more than four times the delay.
#
# For example, fleas with $r$ = 0.5 begin to cycle at a delay of 1.57/0.5 = 3.14 weeks. Their period is then 4
# × 3.14 = 12.6 weeks.

# %% [markdown]
# ## A model for the blowflies
#
# The flies' delay, from egg to adult, is 15.6 days. So Hutchinson's equation predicts a period of at least
# 4 × 15.6 = 62.4 days. The real period was 38 days, so this model fails.
#
# William Gurney and his colleagues treated deaths and new adults separately. We use their values. Suppose
# that the cage holds 1,000 adults today, and held 1,200 one delay ago.
#
# **Deaths** have no delay. The per capita death rate is $d$ = 0.27 a day, so 0.27 × 1,000 = 270 adults die
# today.
#
# **New adults** come from eggs that were laid one delay ago, by the 1,200 parents.
#
# 1. Each day, a well-fed parent lays enough eggs to give $P$ = 7.77 adults. So 1,200 well-fed parents would
#    give 7.77 × 1,200 = 9,324.
# 2. Crowded parents are hungry, and lay only a share of those eggs. The model takes this share to be
#    $e^{-\text{parents}/600}$, which falls as the cage fills. Here it is $e^{-1200/600} = e^{-2}$ = 0.1353.
# 3. So 9,324 × 0.1353 = 1,262 new adults appear today.
#
# The population is growing by 1,262 − 270 = 992 flies a day. In general there are $N(t - \tau)$ parents, so
#
# $$\frac{dN}{dt} = \underbrace{P\,N(t - \tau)\,e^{-N(t - \tau)/600}}_{\text{new adults}} -
# \underbrace{d \times N(t)}_{\text{deaths}}.$$
#
# **Your turn.** On another day there are 5,000 adults, and there were 3,000 one delay ago. Find the new adults
# (about 157) and the deaths. Is the population rising or falling?
#
# <details><summary>Worked answer</summary>
#
# There are 7.77 × 3,000 × $e^{-5}$ = 157 new adults, and 0.27 × 5,000 = 1,350 deaths. The population is
# falling by 1,193 flies a day.
#
# </details>

# %% [markdown]
# ## Does the model match the flies?
#
# The explorer runs our loop with this equation, starting from the cage's 948 adults.


# %% jupyter={"source_hidden": true} alt="The model's cycles are drawn over the first 360 days of counts. They have about the same period and depth, but they drift out of step with the counts. The model's peaks are near 5,000, while the real peaks vary." try=[{"tau": 2.0}, {"tau": 4.0}]
# Explorer: the blowfly model beside the counts.
def cage_scene(ax):
    ax.plot(flies.loc[:360], ".-", color="C0", linewidth=0.6, markersize=3, label="Nicholson's flies")
    ax.set(xlim=(0, 360), ylim=(0, 9500), xlabel="day", ylabel="adult flies")


def draw_cage(ax, tau=15.6):
    dt = 0.05
    lag = round(tau / dt)
    sizes = [0] * lag + [948]  # no adults before day 0
    for _ in range(7200):  # 360 days
        now = sizes[-1]
        before = sizes[-1 - lag]
        speed = 7.77 * before * np.exp(-before / 600) - 0.27 * now
        sizes.append(now + speed * dt)
    ax.plot(np.linspace(0, 360, 721), sizes[lag::10], color="C1", linewidth=1.5, label="model")
    late = sizes[-2000:]
    return {"fewest, after day 260": round(min(late), -1), "most, after day 260": round(max(late), -1)}


pe.explore(
    draw_cage,
    background=cage_scene,
    size=(7.5, 3.3),
    tau=pe.Slider(2.0, 18.0, step=0.4, label="days from egg to adult"),
)

# %% [markdown]
# Most of the model's waves have two tops. Counting each pair as one peak, the period is 37 days, close to the
# real 38. Now shorten the delay to 2 days, and the cycles disappear. So crowding that acts after a delay can
# make cycles, with no predator.
#
# This agreement is not an independent test, since the model was built to explain these flies. It also drifts
# out of step with them, and misses their tallest peaks.

# %% [markdown]
# ## A map from a blank page
#
# **Your turn.** An invented weevil has one generation a year. Each of the $N$ adults lays 64 eggs, and dies.
# A share $1/(1 + 0.01N)$ of the eggs hatch. The same share of the larvae survive, and then the same share of
# the pupae.
#
# 1. Write the map in sympy. Use `.subs` to check that 300 is an equilibrium.
# 2. Find its multiplier. Will the weevils settle at 300?

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# There are $64N$ eggs, and we multiply by the share three times.
#
# ```python
# N = sp.symbols("N")
# weevils = 64 * N / (1 + 0.01 * N) ** 3
# print(round(weevils.subs(N, 300)))  # 300
# print(round(sp.diff(weevils, N).subs(N, 300), 2))  # -1.25
# ```
#
# The multiplier is below −1, so they will not settle.
#
# </details>

# %% [markdown]
# ## Summary
#
# - When crowding acts after a delay, a population can overshoot its equilibrium. If the overshoots do not
#   die away, it cycles with no predator and no seasons.
# - A map gives the next generation from this one. Its multiplier is its slope at an equilibrium, which is
#   stable if the multiplier is between −1 and 1.
# - The Ricker map has the multiplier $1 - r$, and does not settle if $r$ is above 2. The Beverton–Holt map
#   has $1/R$, and never overshoots.
# - A map is fitted by predicting each count from the one before. Large swings alone do not show that the
#   equilibrium is unstable.
# - Hutchinson's equation cycles if $r\tau$ is above π/2, with a period of at least $4\tau$. The blowflies
#   cycle faster than that. A model that delays only the new adults matches their period.

# %% [markdown]
# ## Going deeper: the cobweb diagram
#
# This section needs only the lesson. It takes about 10 minutes.
#
# We can follow a map on its curve, with no arithmetic. The drawing is called a **cobweb diagram**. The right
# panel below shows one for the Ricker map. The left panel shows the same moths, year by year.

# %% jupyter={"source_hidden": true} alt="On the left, moths overshoot 100 and settle there within a few years. On the right, a cobweb of steps between a humped curve and the diagonal closes in on the point where they cross." try=[{"r": 2.3}, {"r": 0.5}]
# Explorer: the Ricker map over time, and its cobweb diagram.
pe.explore(
    ricker,
    r=pe.Slider(0.2, 3.0, step=0.1, label="r, per year"),
    initial={"N": 20},
    units={"t": "years", "N": "moths"},
)

# %% [markdown]
# In the right panel, start at the dot, 20 moths. Go *up to the curve*: with $r$ = 1.5 its height is 66, which
# is next year's number. Go *across to the dashed line*. Both axes now read 66, so next year's number has
# become the new start. Repeat these two moves for each year: up or down to the curve, and then across.
#
# The path spirals in to the equilibrium, because each overshoot is smaller than the last. With $r$ = 0.5 it
# climbs like a staircase, and never overshoots. With $r$ = 2.3 it ends up going round a square. Its two
# corners on the dashed line are the high year and the low year.

# %% [markdown]
# ## Going deeper: the blowflies' equilibrium
#
# This section needs only the lesson. It takes about 5 minutes.
#
# At an equilibrium the number never changes, so $N(t - \tau)$ and $N(t)$ are the same number, $N$. We look
# for one above zero. We write $C$ for the 600 in the lesson's equation.
#
# | Step | Result |
# |---|---|
# | Set the new adults equal to the deaths. | $P\,N\,e^{-N/C} = d \times N$ |
# | Divide by $N$, which is not zero. | $P\,e^{-N/C} = d$ |
# | Multiply by $e^{N/C}$, and divide by $d$. | $P/d = e^{N/C}$ |
# | Take natural logarithms, and multiply by $C$. | $N = C\ln(P/d)$ |
#
# With the lesson's values, $P/d$ = 7.77/0.27 = 28.78, and so $N$ = 600 × ln(28.78) = 2,016 flies. The
# logarithm is positive only if $P$ is above $d$. Otherwise even uncrowded flies cannot replace themselves.
#
# There is no τ in the formula, so changing the delay alone does not move the equilibrium. (In a real cage, a
# longer delay could also let more of the young die. That would lower $P$, and the equilibrium with it.) The
# delay does decide whether the flies settle there. In the lesson's last explorer, they settle with a delay of
# 2 days, and cycle with a delay of 4.

# %% [markdown]
# ## Going deeper: the cage's second year
#
# This section needs only the lesson. It takes about 5 minutes.
#
# The lesson used only the first 360 days of Nicholson's counts. Here is the whole record.

# %% jupyter={"source_hidden": true} alt="Adult blowflies over about two years, with the second year shaded. In the first year the peaks are evenly spaced, with deep troughs between them. In the second year the swings become irregular, and the troughs are less deep."
# Draws all the counts, with the second year shaded.
fig, ax = plt.subplots(figsize=(8.5, 3))
ax.axvspan(360, flies.index[-1], color="C1", alpha=0.12, lw=0)
ax.plot(flies, linewidth=1)
ax.set(xlabel="day", ylabel="adult flies", xlim=(0, flies.index[-1]), ylim=(0, None))
plt.show()

# %% [markdown]
# During the second year, which is shaded, the cycles become much less regular. The lesson's model does not
# explain this, since it goes on repeating the same wave. Its parameters never change, whereas the real flies
# may have changed over so many generations in a cage. These counts alone cannot tell us the cause.

# %% [markdown]
# ## Going deeper: how far can we trust the butterflies' fit?
#
# This section needs only the lesson. It takes about 10 minutes.
#
# The dots scattered widely round the fitted map, so other values of $r$ would fit almost as well. A 95%
# **confidence interval** is the range of values that the data do not rule out. If the model is right, such
# intervals aim to contain the true value 95 times in 100.

# %%
low, high = fit.intervals().loc["r"]  # the two ends, from the table's row for r
print(f"r is between {low:.2f} and {high:.2f}")

# %% [markdown]
# The whole interval is far below 2. It even reaches below zero, so these counts do not prove that the
# butterflies increase when they are rare.
#
# The interval, like the fit, supposes that each residual comes from a real good or bad year. Such variation
# is called **process error**. But the butterflies' numbers are estimates, and so they have errors of counting
# too. The interval does not allow for those.
#
# Suppose that a population stays at 100, but one year we count 200. The next count is 100 again, so crowding
# seems to have halved the population. That makes the fitted $r$ too high. Errors can also make it too low.
# Suppose that a population really cycles, and we greatly overcount a low year. It now looks like a crowded
# year, yet no crash follows it. So crowding seems weaker than it is, and the fit can miss the cycle.
#
# So we make a second check, which needs no fit. With $r$ above 2, low and high years would tend to alternate,
# even if they were roughly counted. Call a year *low* if its count is below the median, the middle one of all
# the counts. What follows a low year?

# %%
is_low = (butterflies < butterflies.median()).to_numpy()
print("low, then low:", (is_low[:-1] & is_low[1:]).sum())
print("low, then not low:", (is_low[:-1] & ~is_low[1:]).sum())

# %% [markdown]
# A low year is usually followed by another low one, so these counts do not alternate. Neither check rules out
# slower cycles, such as a predator or a longer delay could cause.

# %% [markdown]
# ## Going deeper: where π/2 comes from
#
# This section needs the lesson, and the derivative of a sine. It takes about 15 minutes.
#
# Between waves that shrink and waves that grow lies a wave that keeps its height. We look for a small wave of
# that kind in Hutchinson's equation. As for the Ricker map, we follow the gap, $x = N - K$.
#
# | Part of the equation | Becomes | Reason |
# |---|---|---|
# | $dN/dt$ | $dx/dt$ | $K$ is constant, so $x$ changes as fast as $N$. |
# | $1 - N(t - \tau)/K$ | $-x(t - \tau)/K$ | Put $K + x$ in the place of $N$. |
# | $r\,N(t)$ | nearly $rK$ | The gap is small. |
#
# The two $K$'s cancel, which leaves
#
# $$\frac{dx}{dt} \approx -r\,x(t - \tau).$$
#
# In words, the gap falls at $r$ times the size that it had one delay ago. We try a sine wave with height $h$
# and period $T$, which is $x = h\sin(2\pi t/T)$.

# %% jupyter={"source_hidden": true} alt="One period of a sine wave. A dot marks its peak, at a quarter of the period. A second dot, a quarter of a period later, marks where it falls through zero most steeply."
# Draws one period of a sine wave.
share = np.linspace(0, 1, 101)
fig, ax = plt.subplots(figsize=(6, 2.8))
ax.axhline(0, color="grey", linestyle="--", linewidth=1)
ax.plot(share, np.sin(2 * np.pi * share))
ax.plot([0.25, 0.5], [1, 0], "o", color="C1")
ax.text(0.25, 1.12, "peak", ha="center")
ax.text(0.52, 0.1, "fastest fall")
ax.set_xticks([0, 0.25, 0.5, 0.75, 1], ["0", "T/4", "T/2", "3T/4", "T"])
ax.set_yticks([-1, 0, 1], ["−h", "0", "h"])
ax.set(xlabel="time, t", ylabel="gap, x (animals)", ylim=(-1.2, 1.45))
plt.show()

# %% [markdown]
# *When is the fall fastest?* In the picture, it is a quarter of a period after the peak. By the equation, it
# is one delay after the peak, because $x(t - \tau)$ is then largest. These agree if $T = 4\tau$.
#
# *How fast is it then?* The wave's derivative is $(2\pi h/T)\cos(2\pi t/T)$. A cosine is never below −1, so
# the fastest fall is $2\pi h/T$. By the equation, it is $r$ times the peak's height, or $rh$. These agree if
# $r = 2\pi/T$.
#
# Put $T = 4\tau$ into $r = 2\pi/T$, and multiply both sides by τ. That gives $r\tau = \pi/2$.
#
# We have matched only one moment of the wave. sympy can test all the others. The equation needs $r$ to equal
# $-dx/dt$ divided by $x(t - \tau)$, so we work out that ratio for a wave of period $4\tau$.

# %%
t, tau, h = sp.symbols("t tau h", positive=True)
wave = h * sp.sin(2 * sp.pi * t / (4 * tau))
sp.simplify(-sp.diff(wave, t) / wave.subs(t, t - tau))

# %% [markdown]
# There is no $t$ in the result, so the same $r$ works at every moment. We have found a wave that keeps its
# height. We have not proved that waves shrink on one side of this boundary and grow on the other, but the
# lesson's explorer agrees.

# %% [markdown]
# ## Going deeper: chaos in flour beetles
#
# This section needs only the lesson. It takes about 25 minutes.
#
# Go back to the lesson's first explorer, and set $r$ to 3. The moths' numbers look random, although the rule
# has no chance in it. A tiny change in the start would soon change them completely. That is called **chaos**.
# Can it happen in real animals?
#
# Flour beetles (*Tribolium castaneum*) eat their own eggs and pupae. Robert Costantino and his colleagues
# counted the larvae $L$, pupae $P$ and adults $A$ in bottles of flour, every two weeks. Their map has three
# variables. A prime, as in $L'$, marks the number at the next count:
#
# $$L' = bA\,e^{-c_{el}L - c_{ea}A}, \qquad P' = (1 - \mu_l)L, \qquad A' = P\,e^{-c_{pa}A} + (1 - \mu_a)A.$$
#
# Each adult would produce $b$ larvae, if no eggs were eaten. Each exponential is the chance of not being
# eaten. The $c$'s measure the eating of eggs by larvae, eggs by adults, and pupae by adults. The $\mu$'s (mu)
# are the shares of larvae and adults that die. Here are the estimates for undisturbed bottles. `pe.project`
# follows a map from a given start, as the lesson's loop did, and `.tail(2)` keeps the last two rows.

# %%
beetles = pe.MapModel(
    {"L": "b*A*exp(-c_el*L - c_ea*A)", "P": "(1 - mu_l)*L", "A": "P*exp(-c_pa*A) + (1 - mu_a)*A"},
    params={"b": 6.598, "c_el": 0.01209, "c_ea": 0.01155, "mu_l": 0.2055, "mu_a": 0.007629, "c_pa": 0.0047},
)
pe.project(beetles, {"L": 250, "P": 5, "A": 100}, steps=1000).tail(2).round(1)

# %% [markdown]
# The last two rows are equal: this model settles, with 385 adults. In other bottles the experimenters added
# or removed adults at each count. In this way they set $\mu_a$ to 0.96, and gave $c_{pa}$ values from 0 to 1.
#
# A **bifurcation diagram** shows the long run for every value of a parameter. For each $c_{pa}$ we run the
# map, discard the early steps, and draw the later totals as dots above that value. One dot is an
# equilibrium, and three dots are a cycle of three steps.
#
# A band of dots need not be chaos, so we add a test. Start a second population a tiny distance from the
# first. After each step, note the factor by which the distance has grown, and shrink it back to its old
# length. The mean logarithm of these factors is the **Lyapunov exponent**. If it is positive, small
# differences grow, and that is the mark of chaos. At an equilibrium of one variable, it is simply the
# logarithm of the multiplier's size: for a multiplier of −0.5, it is ln 0.5.
#
# The code follows 201 values of $c_{pa}$ at once, one in each column. Its 0.04 is $1 - \mu_a$, the share of
# adults that survive. `np.linalg.norm` gives a distance.

# %%
eating = np.linspace(0, 1, 201)


def long_run(b, c_el, c_ea, mu_l):
    def step(state):
        L, P, A = state
        return np.array(
            [b * A * np.exp(-c_el * L - c_ea * A), (1 - mu_l) * L, P * np.exp(-eating * A) + 0.04 * A]
        )

    state = np.outer([250, 5, 100], np.ones(201))
    gap, totals, logs = np.full((3, 201), 1e-6), [], []
    for _ in range(4000):
        state, twin = step(state), step(state + gap)
        factor = np.linalg.norm(twin - state, axis=0) / np.linalg.norm(gap, axis=0)
        gap = (twin - state) / factor
        totals.append(state.sum(axis=0))
        logs.append(np.log(factor))
    return np.array(totals[-120:]), np.mean(logs[1000:], axis=0)


runs = {1997: long_run(6.598, 0.01209, 0.01155, 0.2055), 2001: long_run(10.67, 0.01647, 0.01313, 0.1955)}
for column in [0, 70, 200]:
    print(f"c_pa = {eating[column]:.2f}: exponent {runs[1997][1][column]:.1f} per step")

# %% jupyter={"source_hidden": true} alt="Two bifurcation diagrams, each above its Lyapunov exponent. With the estimates of 1997, an equilibrium gives way to bands of dots with a positive exponent, and then to a cycle of three. With those of 2001, bands and cycles lie at different values."
# Draws the bifurcation diagram and the exponent, for each set of estimates.
fig, axes = plt.subplots(2, 2, figsize=(9, 5), sharex=True, sharey="row", height_ratios=[2, 1])
for (top, bottom), (year, (totals, exponents)) in zip(axes.T, runs.items(), strict=True):
    top.plot(np.tile(eating, len(totals)), totals.ravel(), ".", markersize=1, rasterized=True)
    top.set_title(f"estimates of {year}")
    bottom.axhline(0, color="grey", linewidth=1)
    bottom.plot(eating, exponents, color="C1", linewidth=1.2)
    bottom.set_xlabel("$c_{pa}$, per adult")
axes[0, 0].set_ylabel("larvae + pupae + adults")
axes[1, 0].set_ylabel("exponent, per step")
plt.show()

# %% [markdown]
# On the left are the estimates published in 1997. At $c_{pa}$ = 0 there is an equilibrium, the single dot at
# the top left. At 1 there is a cycle of three steps. Both have negative exponents. At 0.35 the exponent is
# 0.1, so a small error doubles in about ln 2/0.1 = 7 steps, or 14 weeks. At 0.1 there is a band whose
# exponent is zero. There the numbers go round a loop without ever quite repeating, but errors do not grow.
#
# On the right are estimates that the same team published in 2001. The experiment used seven values of
# $c_{pa}$, and at six of them the long run changes. Of the seven, only 0.35 is chaotic with both sets.
#
# The start can matter too. Take the estimates of 1997 and $c_{pa}$ = 0.5. Our diagrams start from 250 larvae,
# 5 pupae and 100 adults, which leads to chaos there. A start of 100 larvae, 5 pupae and 5 adults leads to a
# cycle of three steps.
#
# So do not conclude that flour beetles are naturally chaotic. The exponent belongs to a fitted model, of
# bottles in which people controlled the adults. The model of the undisturbed bottles settles.

# %% [markdown]
# ## Going deeper: a predator with one generation a year
#
# This section needs the lesson, the Jacobian of [chapter 04](04_lotka_volterra.ipynb), and the eigenvalues
# and modulus of [chapter 07](07_perron_frobenius.ipynb). It takes about 20 minutes.
#
# Some wasps lay an egg in a caterpillar, their **host**, and the young wasp kills it. This year's attacks
# become next year's wasps, which is another delay. Let there be $H$ hosts and $W$ wasps. If the wasps search
# at random, a host escapes them all with the chance $e^{-bW}$, where $b$ is the attack rate. Hosts that
# escape multiply as in the Ricker map. Each of the others becomes one wasp:
#
# $$H_{t+1} = H_t\,e^{\,r(1 - H_t/K)}\,e^{-bW_t}, \qquad W_{t+1} = H_t\,(1 - e^{-bW_t}).$$
#
# With two variables, the gap is a vector, and each year multiplies it by the Jacobian matrix. The multipliers
# are that matrix's eigenvalues. They can be complex, so the rule becomes: an equilibrium is stable if
# *every* multiplier has a modulus below 1. We take invented values, and try three carrying capacities.
#
# `.with_params` makes a copy of a model with a new value. `pe.equilibria` finds a model's equilibria, and
# lists the multipliers of each in `.eigenvalues`, with the largest modulus first.

# %%
wasps = pe.MapModel(
    {"H": "H*exp(r*(1 - H/K) - b*W)", "W": "H*(1 - exp(-b*W))"}, params={"r": 0.5, "K": 50, "b": 0.05}
)
for capacity in [40, 50, 80]:
    for each in pe.equilibria(wasps.with_params(K=capacity)):
        if each.point["W"] > 0:  # both species are present
            print(f"K = {capacity}: largest modulus {abs(each.eigenvalues[0]):.2f}, {each.kind}")


# %% jupyter={"source_hidden": true} alt="Hosts and wasps go through shrinking waves and settle. On the right, the same years form a spiral that winds inwards." try=[{"K": 50}, {"K": 80}]
# Explorer: hosts and wasps over time, and against each other.
def wasp_scene(axes):
    axes[0].set(xlim=(0, 100), ylim=(0, 70), xlabel="year", ylabel="insects")
    axes[1].set(xlim=(0, 70), ylim=(0, 35), xlabel="hosts", ylabel="wasps")


def draw_wasps(axes, K=40):
    hosts, attackers = pe.project(wasps.with_params(K=K), {"H": 30, "W": 10}, steps=100).to_numpy().T
    axes[0].plot(hosts, label="hosts")
    axes[0].plot(attackers, "--", label="wasps")
    axes[1].plot(hosts, attackers, ".-", color="black", linewidth=0.4, markersize=3)


pe.explore(draw_wasps, background=wasp_scene, panels=2, K=pe.Slider(30, 90, step=5, label="hosts' K"))

# %% [markdown]
# At $K$ = 40 the waves shrink, and the path on the right spirals inwards. At $K$ = 80 the modulus is above 1,
# and the path settles on a loop. Alone, these hosts would be stable at any $K$, with the multiplier 0.5. So
# these cycles need the wasp.
#
# Here crowding among the hosts *steadies* the pair. A larger $K$ weakens that crowding. With no crowding at
# all we have the model of Nicholson and Bailey, whose equilibrium is always unstable, as a Going deeper
# section of [chapter 16](16_predators_and_competitors.ipynb) shows.
#
# The periods differ too. Just past $r$ = 2, the Ricker map repeats every two generations. The wasps' cycle
# at $K$ = 80 takes 14 or 15. The period of a real cycle is therefore a clue to its cause, though not a
# proof.

# %% [markdown]
# ## What next
#
# **Now do the [exercise sheet](../exercises/22_delays.ipynb)**, where you find multipliers, fit a map and
# write a delay of your own.
#
# Previous: [21 · Fishing by age](21_fishing_by_age.ipynb).
# Next: [23 · Viability](23_viability.ipynb).
#
# **References.**
#
# - The flies: Nicholson, A. J. (1957). The self-adjustment of populations to change. *Cold Spring Harbor
#   Symposia on Quantitative Biology* 22, 153–173. The numbers were tabulated by Brillinger, Guckenheimer,
#   Guttorp and Oster (1980). They were calculated from counts of dead flies.
# - Their model: Gurney, W. S. C., Blythe, S. P. and Nisbet, R. M. (1980). Nicholson's blowflies revisited.
#   *Nature* 287, 17–21. We write $C$ and $d$ for its $N_0$ and δ. The values are those of Gurney, Nisbet and
#   Lawton (1983), *Journal of Animal Ecology* 52, 479–495, as the R package stagePop gives them. Our $P$ is
#   8.5 eggs a day, times their survival to adulthood.
# - Hutchinson, G. E. (1948). Circular causal systems in ecology. *Annals of the New York Academy of Sciences*
#   50, 221–246.
# - The butterflies: Harrison, Quinn, Baughman, Murphy and Ehrlich (1991), Estimating the effects of
#   scientific study on two butterfly populations, *American Naturalist*; through Morris, W. F. and Doak, D.
#   F. (2002), *Quantitative Conservation Biology*, chapter 4.
# - The beetles: Costantino, R. F., Desharnais, R. A., Cushing, J. M. and Dennis, B. (1997). Chaotic dynamics
#   in an insect population. *Science* 275, 389–391. The later estimates: Dennis and others (2001),
#   *Ecological Monographs* 71, 277–303.
# - The wasps: Beddington, J. R., Free, C. A. and Lawton, J. H. (1975). Dynamic complexity in predator–prey
#   models framed in difference equations. *Nature* 255, 58–60.
