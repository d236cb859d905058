# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 00 · Start here: what is a model, and how do I use this course?
#
# In 1959, the count of adult female grizzly bears (*Ursus arctos*) in Yellowstone was 44. The count for 1973
# was only 33. In 1975, the United States protected the grizzly by law, as a threatened species.
#
# Suppose that you have only the counts up to 1973. How many bears do you expect in 1987? To answer, you need
# a rule that turns one year's number into the next year's. Such a rule is a **model**.
#
# By the end of the lesson you will be able to
#
# - turn births and deaths into a model;
# - run the model in Python, and draw the result;
# - follow young and adult animals separately, with a matrix;
# - check your own answers on an exercise sheet.
#
# Have a pencil, paper and a calculator ready.

# %% [markdown]
# ## How a lesson works
#
# This page is a **notebook**. It is made of **cells**, which hold either text or Python code. To run a code
# cell, click on it and press **Shift+Enter**.
#
# - **On the course's website,** you can read and move the sliders, but you cannot type code. Look under the
#   chapter's title for a link called **Run in your browser**. It opens the chapter as a notebook, with nothing
#   to install. Your work is then saved only in that browser, so press **Download** to keep a copy. If your
#   site has no such link, use JupyterLab or Colab.
# - **If you have followed that link, or are in JupyterLab,** start with the cell below.
# - **On Google Colab,** first run the cell at the very top, which installs the course. To keep your work,
#   choose *File ▸ Save a copy in Drive*.
#
# The first cell loads three libraries of tools, and gives each a short name. It prints nothing. Python
# ignores anything after a `#`, so we put comments there.

# %%
import matplotlib.pyplot as plt  # draws graphs
import numpy as np  # calculates with many numbers at once

import popedu as pe  # this course's own tools

pe.use_style()  # sets the colours of our graphs

# %% [markdown]
# Run every code cell, in order, even if it already shows a result. That result was saved earlier, and Python
# knows only the cells that *you* have run. If you get an error message, see "When something goes wrong", near
# the end of this page.
#
# Try each task marked "Your turn" before you click on its worked answer. The lesson ends at the summary. The
# sections after it, called "Going deeper", are optional.

# %% [markdown]
# ## Look at the counts
#
# `pe.dataset` loads one of the course's tables. The `=` sign stores it under a name, here `table`. Then
# `.loc[1959:1962]` picks the rows from 1959 to 1962, including both. A cell shows the value of its last line.

# %%
table = pe.dataset("grizzlies")
table.loc[1959:1962]

# %% [markdown]
# Each row is labelled by its year, and there is one column, `females`. Observers count only the mothers with
# new cubs. A female has cubs about once in three years. So each number adds up three years of sightings, to
# count each female about once.
#
# A column's name in square brackets picks that column. `.loc` with one year picks that year's count. `print`
# shows whatever is inside its round brackets. Text goes in quotes, and commas separate the things to show.

# %%
bears = table["females"]
print("The count for 1973:", bears.loc[1973])

# %% [markdown]
# Now we draw the counts up to 1973. `plt.plot` takes the x values, the y values and a style. Our x values are
# the row labels, which are kept in `.index`. The style `"o"` draws dots. We then label the axes, and
# `plt.show()` displays the graph.

# %% alt="The counts of adult female grizzlies from 1959 to 1973: about 45 at first, about 40 from 1966, and 33 in the last year."
early = bears.loc[1959:1973]

plt.plot(early.index, early, "o")
plt.xlabel("year")
plt.ylabel("adult females")
plt.ylim(0, 60)  # the y axis runs from 0 to 60
plt.show()

# %% [markdown]
# The count stays near 45 until 1965. Then it stays near 40, and in 1973 it drops to 33.
#
# **Your turn.** Use `bears.loc` to print the count for 1965. You should get 46. Then print the count for 1965
# minus the count for 1966. Type in the empty cell below, and run it.

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# ```python
# print(bears.loc[1965])                    # 46
# print(bears.loc[1965] - bears.loc[1966])  # 6
# ```
#
# The count fell by 6 in one year.
#
# </details>

# %% [markdown]
# ## From one year to the next
#
# A population can change in only four ways. An animal is born, dies, arrives or leaves. Write $N_t$ for the
# number of animals in year $t$, and $N_{t+1}$ for the number one year later. Then
#
# $$N_{t+1} = N_t + \text{births} - \text{deaths} + \text{arrivals} - \text{departures}.$$
#
# This is the **balance equation**. It is always true. But it cannot forecast yet, because we do not know next
# year's births and deaths. We must make some assumptions.
#
# We will follow only the females and their daughters, because only females give birth. First, assume that no
# bear arrives or leaves. Such a population is called **closed**. Second, assume that all females are alike,
# whatever their age.
#
# Now take an invented example. Among 100 females, 8 daughters are born in a year, and 10 females die. Next
# year there are 100 + 8 − 10 = 98.
#
# Divide the births and deaths by the 100 females. The birth rate is $b$ = 0.08, and the death rate is $d$ =
# 0.10. These are **per capita** rates, which means "for each individual". Our third assumption is that they
# never change. So 50 females would have 0.08 × 50 = 4 daughters, and $N_t$ females have $b \times N_t$,
# written $b N_t$.
#
# | Step | Reason |
# |---|---|
# | $N_{t+1} = N_t + \text{births} - \text{deaths}$ | the population is closed |
# | $N_{t+1} = N_t + b N_t - d N_t$ | births are $b N_t$, and deaths are $d N_t$ |
# | $N_{t+1} = (1 + b - d)\,N_t$ | take $N_t$ outside a bracket; the first $N_t$ is $1 \times N_t$, so it leaves a 1 |
#
# The bracket is just one number. We call it λ, the Greek letter "lambda". So our model is
#
# $$N_{t+1} = \lambda N_t.$$
#
# λ is the **yearly factor**: each year, the population is multiplied by it. (Many books call it the *finite
# rate of increase*.) If λ is above 1, the population grows. If λ is below 1, it shrinks. In our example, λ =
# 1 + 0.08 − 0.10 = 0.98. Each year's number is 98% of the one before, which is a loss of 2%.
#
# **Your turn.** Use a pencil. Another closed population has 200 females. In one year, 30 daughters are born
# and 10 females die. Find $b$, $d$ and λ. You should get λ = 1.1. How many females are there after two years?
#
# <details><summary>Worked answer</summary>
#
# $b$ = 30 ÷ 200 = 0.15, and $d$ = 10 ÷ 200 = 0.05. So λ = 1 + 0.15 − 0.05 = 1.1.
#
# After one year there are 1.1 × 200 = 220 females. After two years there are 1.1 × 220 = 242.
#
# </details>
#
# Now let Python apply λ = 0.98 to the 44 bears of 1959. A name that holds a value is a **variable**. We call
# ours `lam`, because Python keeps the word `lambda` for another use. The sign `*` multiplies.

# %%
lam = 0.98
N = 44
N = lam * N  # work out the right side, then store the result as the new N
print(N)

# %% [markdown]
# The model gives 43.12 bears. Real bears come in whole numbers, so read this as "about 43".
#
# There are two ways to show fewer decimal places. `round(N, 1)` rounds to one place. Or use an **f-string**,
# which is text with an `f` before the quotes. Inside it, `{N:.1f}` is replaced by the value of `N`, with one
# decimal place. `{N:.2f}` would give two.

# %%
print(round(N, 1))
print(f"After one year there are {N:.1f} females.")

# %% [markdown]
# ## Many years
#
# To go further, we multiply by λ again and again. A **loop** does this for us. `range(1960, 1963)` gives the
# numbers 1960, 1961 and 1962: it stops *before* its second number. `year` takes each of these values in turn,
# and Python runs the lines after the colon each time. These lines are **indented**: they start with four
# spaces.

# %%
N = 44  # the count for 1959
for year in range(1960, 1963):
    N = lam * N
    print(year, round(N, 1))

# %% [markdown]
# The model loses a little less than one bear a year.
#
# Each new `N` replaces the old one. To keep them all, we need a **list**, which is written in square
# brackets. `.append` adds an item at its end. Positions in a list start at 0, so `sizes[0]` is the first item
# and `sizes[1]` is the second. `sizes[-1]` is the last.

# %%
sizes = [44, 43.1]
sizes.append(42.3)
print(sizes)
print("first:", sizes[0], "last:", sizes[-1])


# %% [markdown]
# We will run the model many times, so we make it a **function**: a piece of code with a name. `def` gives the
# name and the inputs, and `return` gives back the result.
#
# With only one number, `range(3)` gives 0, 1 and 2, so the loop runs three times. When we do not use these
# numbers, we write `_` in place of a name such as `year`.

# %%
def grow(start, lam, years):
    N = start
    sizes = [N]
    for _ in range(years):
        N = lam * N
        sizes.append(N)
    return sizes


# %% [markdown]
# Nothing is calculated until we use the function. Below, `start=100` gives the value 100 to the input
# `start`. We begin with a case that is easy to check.

# %%
grow(start=100, lam=0.5, years=3)

# %% [markdown]
# The list holds the starting 100, and then three years of halving. So the function works.
#
# **Your turn.** Suppose that managers add 2 females at the end of every year. Copy the function, name the
# copy `grow_with_arrivals`, and change one line inside the loop. Run it from 44 bears, with λ = 0.98, for 10
# years. Print the last size with one decimal place. You should get 54.2.

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# ```python
# def grow_with_arrivals(start, lam, years):
#     N = start
#     sizes = [N]
#     for _ in range(years):
#         N = lam * N + 2
#         sizes.append(N)
#     return sizes
#
#
# helped = grow_with_arrivals(start=44, lam=0.98, years=10)
# print(f"{helped[-1]:.1f}")  # 54.2
# ```
#
# The `+ 2` is the arrivals of the balance equation.
#
# </details>

# %% [markdown]
# ## Make a forecast, and test it
#
# We start the model in 1959, so that year is at position 0 in the list. Position 14 is 14 years later, in
# 1973, and position 28 is 1987. `.0f` rounds to a whole number.

# %%
forecast = grow(start=44, lam=0.98, years=28)
print(f"1973: {forecast[14]:.0f} females")
print(f"1987: {forecast[28]:.0f} females")


# %% [markdown]
# The model gives 33 for 1973, the same as the real count. That is no test of the model, because we chose λ =
# 0.98 to give this result. The forecast for 1987 is 25.
#
# How much does the forecast depend on λ? Try this **explorer**, a graph with sliders. Its code is folded
# away. Run the cell as usual, but you need not read it.
#
# **Predict:** with λ = 0.98, the 44 bears fall to 25 in 28 years. We raise λ by about 1%, to 0.99. What
# happens to the forecast?
#
# - (a) It rises by about 1%, so it is still about 25.
# - (b) It rises above the starting 44.
# - (c) It rises by about a third.
#
# Choose one, and then move the slider to 0.99.

# %% jupyter={"source_hidden": true} alt="The counts up to 1973 as dots, and the model with \u03bb = 0.98 as a curve that falls from 44 bears in 1959 to 25 in 1987. A slider changes \u03bb." try=[{"lam": 0.99}, {"lam": 0.992}, {"lam": 0.993}]
# Explorer: the counts up to 1973, and the model for any λ.
def scene(ax):
    ax.plot(early.index, early, "o", color="C0", label="counts")
    ax.set(xlim=(1958, 1988), ylim=(0, 80), xlabel="year", ylabel="adult females")


def draw(ax, lam=0.98):
    sizes = grow(44, lam, years=28)
    ax.plot(bears.index, sizes, color="C1", label="model")
    return {
        "forecast for 1987, bears": f"{sizes[-1]:.0f}",
        "average distance, bears": f"{np.mean(np.abs(early - sizes[:15])):.2f}",
    }


pe.explore(draw, background=scene, lam=pe.Slider(0.95, 1.02, step=0.001, label="yearly factor λ"))

# %% [markdown]
# The dots are the counts, and the curve is the model. With λ = 0.98, it passes through the first and last
# dots, but below all the others.
#
# <details><summary>Answer</summary>
#
# **(c).** The forecast rises from 25 to 33.
#
# (a) would be right for one year. But we multiply by λ 28 times, and each time the difference grows by
# another 1%.
#
# (b) is tempting because a larger λ sounds like growth. But 0.99 is still below 1, so the population shrinks.
#
# </details>
#
# **Your turn.** The explorer also shows the average vertical distance between the dots and the curve. Move
# the slider until this is as small as possible. (The arrow keys make small steps.) You should reach 2.23
# bears. What are λ and the forecast now?
#
# <details><summary>Worked answer</summary>
#
# λ is 0.992 or 0.993, and the forecast is 35 or 36. Choosing a model's numbers to match the data is called
# **fitting** the model.
#
# </details>
#
# Now we test our first forecast against the later counts. `plt.plot` needs one y value for each x value. Here
# there are 29 years, and `forecast` has 29 sizes. With no style, `plt.plot` draws a line. `plt.legend()` adds
# a key that shows each `label`.

# %% alt="All the counts from 1959 to 1987, and the model with \u03bb = 0.98. After 1973 the model keeps falling, to 25. The counts stay between 34 and 41 until 1983, and then rise to about 50."
plt.plot(bears.index, bears, "o", label="counts")
plt.plot(bears.index, forecast, label="model, λ = 0.98")
plt.xlabel("year")
plt.ylabel("adult females")
plt.ylim(0, 60)
plt.legend(loc="lower left")  # where to put the key
plt.show()

# %% [markdown]
# The counts rose again. The count for 1987 was 47, far above our 25, and above the slider's 35 or 36 too.
#
# No other λ would solve the problem. With a constant λ, the curve can never fall and then rise, as the counts
# did. Our arithmetic was right, so we must question the assumptions and the data. Perhaps protection lowered
# the death rate, or perhaps more of the bears were seen. These counts alone cannot tell us.
#
# Every chapter follows these steps: assume, calculate, test, and improve the assumptions.

# %% [markdown]
# ## Two kinds of bear
#
# We treated all females as alike, but a cub cannot have cubs. So let us keep two numbers: say 80 young
# females and 20 adults. A list of numbers like this is called a **vector**.
#
# In Python we store a vector as an **array**, which `np.array` makes from a list. Arithmetic on an array is
# done to every item. `.sum()` adds the items up, and `/` divides.

# %%
n = np.array([80, 20])
print("young:", n[0], "adults:", n[1])
print("doubled:", 2 * n)
print("total:", n.sum())
print("shares:", n / n.sum())

# %% [markdown]
# The last line says that 0.8 of the bears are young, and 0.2 are adults.
#
# Here are some invented rules for one year:
#
# - Of the young, 60% stay young and 15% become adults. The rest die.
# - Of the adults, 95% survive.
# - Each adult adds 0.3 young females to next year's count (3 for every 10 adults).
#
# Next year's young are those that stay young, plus the new ones. Next year's adults are the young that grow
# up, plus the adults that survive.
#
# | Next year | From the 80 young | From the 20 adults | Total |
# |---|---|---|---|
# | young | **0.6** × 80 = 48 | **0.3** × 20 = 6 | 54 |
# | adults | **0.15** × 80 = 12 | **0.95** × 20 = 19 | 31 |
#
# The four bold rates, in these positions, form a **matrix**. The same calculation is written as the matrix
# times the vector:
#
# $$\begin{pmatrix} 0.6 & 0.3 \\ 0.15 & 0.95 \end{pmatrix} \begin{pmatrix} 80 \\ 20 \end{pmatrix}
# = \begin{pmatrix} 0.6 \times 80 + 0.3 \times 20 \\ 0.15 \times 80 + 0.95 \times 20 \end{pmatrix}
# = \begin{pmatrix} 54 \\ 31 \end{pmatrix}.$$
#
# Take one row at a time. Multiply its first number by the vector's first, and its second number by the
# vector's second. Then add.
#
# Remember the layout: **a column is the kind of bear now, and a row is the kind next year.** The share 0.15
# goes from young to adult. So it is in the column of the young, and in the row of the adults.
#
# **Your turn.** Use a pencil. Multiply the same matrix by a vector of 20 young and 100 adults. You should get
# 42 young. How many adults are there?
#
# <details><summary>Worked answer</summary>
#
# The top row gives the young: 0.6 × 20 + 0.3 × 100 = 12 + 30 = 42.
#
# The bottom row gives the adults: 0.15 × 20 + 0.95 × 100 = 3 + 95 = 98.
#
# </details>
#
# In Python, we type a matrix as a list of its rows. `A[row, column]` picks one entry. Rows and columns are
# numbered from 0, so `A[1, 0]` is in the second row and the first column.

# %%
A = np.array([
    [0.6,  0.3],   # next year's young
    [0.15, 0.95],  # next year's adults
])
print(A[1, 0])

# %% [markdown]
# That is the share of the young that become adults.
#
# `A @ n` multiplies the matrix by the vector. Take care to type `@`. With `*`, Python does a different
# calculation, and gives no warning.

# %%
n = np.array([80, 20])
print(A @ n)

# %% [markdown]
# That is 54 young and 31 adults, as we found by hand. (Python writes 54.0 as `54.` in an array.) For more
# years we use the same loop as before, with `A @` in place of `lam *`.

# %%
n = np.array([80, 20])
for year in range(1, 7):
    n = A @ n
    print(f"year {year}: {n.sum():.0f} females, of which {n[1]:.0f} are adults")

# %% [markdown]
# The total starts at 100, and falls for three years. Then it rises, because more of the bears are now adults,
# which breed and survive well.
#
# So a population can fall and then rise, although no rate changes. Our rates are invented, so this does not
# explain Yellowstone. But it shows that the mix of ages matters, which is the subject of
# [chapter 05](05_leslie.ipynb).

# %% [markdown]
# ## Check an answer
#
# Every chapter has an exercise sheet, which checks your answers. Let us practise. `pe.Sheet` opens the sheet.
# Its `seed` can be any word or number. A different seed gives different numbers in the exercises.
# `sheet.given` fetches the numbers for one exercise, here the one named `"deaths"`.

# %%
sheet = pe.Sheet("00_start_here", seed="practice")
herd = sheet.given("deaths")
herd

# %% [markdown]
# A herd of deer was counted at the `start` and the `end` of a year. We also know how many were `born`, how
# many `arrived` and how many `left`. How many died?
#
# You can use these numbers by name: `herd.start` is 677. `sheet.check` takes the exercise's name and your
# answer. The answer below is wrong on purpose.

# %%
deaths = herd.start + herd.born - herd.end
sheet.check("deaths", deaths)

# %% [markdown]
# The check names the mistake. If you need more help, ask for a hint. Run the cell again for the next hint.

# %%
sheet.hint("deaths")

# %% [markdown]
# **Your turn.** Correct the line that starts `deaths =`, and run its cell again. Try until the check says
# "Correct".
#
# <details><summary>Worked answer</summary>
#
# If none had died, the herd would be start + born + arrived − left. Subtract the real count at the end, and
# you have the deaths.
#
# ```python
# deaths = herd.start + herd.born + herd.arrived - herd.left - herd.end
# print(deaths)  # 84
# ```
#
# </details>

# %% [markdown]
# ## A model of your own
#
# **Your turn.** A valley has 20 young and 50 adult female barn owls. (The numbers are invented.) Each year,
# half of the young become adults, and the other half die. Of the adults, 80% survive. Each adult adds 0.6
# young females to next year's count. No owl arrives or leaves.
#
# Write the matrix, first on paper and then in Python. After one year you should have 30 young. How many
# females are there in total after 10 years?

# %%
# Write your code here.

# %% [markdown]
# <details><summary>Worked answer</summary>
#
# No owl stays young, so the top left entry is 0.
#
# ```python
# owl_matrix = np.array([
#     [0,   0.6],  # next year's young
#     [0.5, 0.8],  # next year's adults
# ])
# owls = np.array([20, 50])
# print(owl_matrix @ owls)  # [30. 50.]
#
# for _ in range(10):
#     owls = owl_matrix @ owls
# print(f"{owls.sum():.0f}")  # 156
# ```
#
# There are about 156 females, if the rates stay the same. If you had 25 young after one year, you swapped the
# rows and the columns.
#
# </details>

# %% [markdown]
# ## Summary
#
# - A model is the balance equation together with some assumptions.
# - In a closed population with constant per capita rates, $N_{t+1} = \lambda N_t$, with
#   $\lambda = 1 + b - d$.
# - Test a forecast on data that were not used to make it. Ours was 25 bears, and the count was 47.
# - With several kinds of animal, a vector replaces $N$ and a matrix replaces λ. A column is the kind now, and
#   a row is the kind next year.
#
# | To do this | Write |
# |---|---|
# | pick a column, and then a row | `table["females"].loc[1973]` |
# | print with two decimal places | `print(f"{N:.2f}")` |
# | repeat 10 times | `for _ in range(10):` |
# | add to a list, and get its last item | `sizes.append(N)`, `sizes[-1]` |
# | make a function | `def name(inputs):`, ending with `return` |
# | draw dots | `plt.plot(x, y, "o")` |
# | multiply a matrix by a vector | `A @ n` |
#
# The lesson ends here. You can go straight to the [exercise sheet](../exercises/00_start_here.ipynb).

# %% [markdown]
# ## Going deeper: kinds of model
#
# This section needs only the lesson, and takes about 5 minutes.
#
# In our first model, $N$ changes as the model runs, and $b$, $d$ and λ stay fixed. Such fixed numbers are
# called **parameters**. Rates of birth and death are also called **vital rates**.
#
# Four questions will help you to describe any population model that you meet.
#
# | Question | Our first model is | The other kind is | More in chapter |
# |---|---|---|---|
# | Does time move in steps? | **discrete**: it moves a year at a time | **continuous**: an equation gives the rate of change at every moment | 01 |
# | Does the same start always give the same future? | **deterministic**: yes | **stochastic**: chance has a part | 17 |
# | Do twice as many animals now give twice as many later? | **linear**: yes, although its graph against time is curved | **nonlinear**: for example, crowding changes the rates | 02 |
# | Are all the animals treated as alike? | **unstructured**: one number describes them | **structured**: each age or stage has its own number | 05 |
#
# The model of young and adult bears is also discrete, deterministic and linear, but it is structured.
#
# No kind is always the best. Each added detail needs more data, so use the simplest model that can answer
# your question.

# %% [markdown]
# ## Going deeper: a formula in place of the loop
#
# This section needs the lesson and the rules for powers. It takes about 10 minutes.
#
# After one year, a population of $N_0$ has become $N_0\lambda$. After two it is $N_0\lambda^2$, so we expect
# $N_0\lambda^t$ after $t$ years. The library **sympy** does algebra, and can confirm this. We declare some
# symbols, and ask `sp.rsolve` to solve $N_{t+1} - \lambda N_t = 0$. In the code, `size(t)` is the unknown
# $N_t$, and `{size(0): N0}` says where it starts.

# %%
import sympy as sp

t, factor, N0 = sp.symbols("t lambda N0", positive=True)
size = sp.Function("N")
formula = sp.rsolve(size(t + 1) - factor * size(t), size(t), {size(0): N0})
pe.equation("N_t", formula)

# %% [markdown]
# That is the formula we expected. It can also be used backwards, to find λ. To pass through the counts for
# 1959 and 1973, the model needs $44\,\lambda^{14} = 33$. Divide by 44, and take the 14th root:
# $\lambda = (33/44)^{1/14}$. In Python a power is written `**`, and never `^`.

# %%
fitted = (33 / 44) ** (1 / 14)
print(f"λ = {fitted:.4f}")
print(f"forecast for 1987: {44 * fitted**28:.2f}")

# %% [markdown]
# This is where the lesson's 0.98 came from. The method uses only two of the fifteen counts, and one of them
# is the lowest of all. That is why its forecast is lower than the one from the slider.

# %% [markdown]
# ## Going deeper: a forecast with a range
#
# This section needs only the lesson, and takes about 15 minutes.
#
# We assumed that λ never changes. The early counts could have tested that. Divide each count by the one
# before it, to get that year's own factor. `.to_numpy()` turns the column into an array. Then `counts[1:]` is
# all of it except the first item, and `counts[:-1]` is all except the last.

# %%
counts = early.to_numpy()
factors = counts[1:] / counts[:-1]
print("the first five:", factors[:5].round(2))
print(f"smallest {factors.min():.2f}, largest {factors.max():.2f}")

# %% [markdown]
# The factor varied from 0.82 to 1.08. So let us change the assumption. Start from the 33 bears of 1973, and
# pick each year's factor at random from these 14. `rng` makes the random choices. Its **seed**, here 1, fixes
# them, so that your results match ours.
#
# We simulate 5,000 futures. `np.percentile` then finds the range that holds the middle 95% of the results.

# %%
rng = np.random.default_rng(1)


def one_future(factors):
    sizes = [33]
    for factor in rng.choice(factors, 14):  # 14 random picks, one for each year
        sizes.append(factor * sizes[-1])
    return sizes


ends = []
for _ in range(5000):
    ends.append(one_future(factors)[-1])
low, high = np.percentile(ends, [2.5, 97.5])
print(f"95% of the futures end between {low:.0f} and {high:.0f}")

# %% jupyter={"source_hidden": true} alt="Forty simulated futures spread out from 33 bears in 1973, most of them downwards. The real counts rise along the top of the spread, and from 1984 lie above nearly all of them."
# Draws forty simulated futures, with the lesson's forecast and all the counts.
fig, ax = plt.subplots(figsize=(7, 3.4))
for _ in range(40):
    (line,) = ax.plot(range(1973, 1988), one_future(factors), color="C6", linewidth=0.7, alpha=0.4)
line.set_label("simulated futures")
ax.plot(bears.index, forecast, color="C1", label="constant λ")
ax.plot(early, "o", color="C0", label="counts up to 1973")
ax.plot(bears.loc[1974:], "s", color="C2", label="later counts")
ax.set(xlabel="year", ylabel="adult females", ylim=(0, None))
ax.legend(loc="lower left")
plt.show()

# %% [markdown]
# The thin lines are forty such futures. Only the highest comes near the last counts. A range is a better
# answer than one number, but this range, 14 to 41, still does not include the real 47.
#
# One reason is that our 14 factors are only a small sample of possible years. To allow for that, we first
# give each future its own record of 14 factors, picked at random from the real record. This is a
# **bootstrap**, which [chapter 15](15_your_own_species.ipynb) teaches.

# %%
ends = []
for _ in range(5000):
    other_record = rng.choice(factors, 14)
    ends.append(one_future(other_record)[-1])
low, high = np.percentile(ends, [2.5, 97.5])
print(f"95% of the futures end between {low:.0f} and {high:.0f}")

# %% [markdown]
# Now 47 is just inside the range, although the 57 of the year before would not be. The early counts could
# support only this much: "probably fewer bears, but anything from about ten to about fifty".
#
# Even this range is rough. It treats every change in the count as a real change in the bears, and each year
# as independent of the others. But the counts have errors, and neighbouring counts share two years of
# sightings. [Chapter 17](17_small_populations.ipynb) returns to forecasts like this one.

# %% [markdown]
# ## Going deeper: a mix that does not change
#
# This section needs only the lesson, and takes about 10 minutes.
#
# In one year, our matrix took 80 young and 20 adults to 54 and 31. The young were multiplied by 0.675, and
# the adults by 1.55. So no single factor describes that year. Is there a mix of 100 bears in which both kinds
# are multiplied by the *same* factor?

# %% jupyter={"source_hidden": true} alt="Adults against young. The start, 80 young and 20 adults, lies on a dashed line through the origin. Next year's point, 54 and 31, lies off it." try=[{"young": 40}, {"years": 10}, {"years": 10, "young": 10}, {"years": 10, "young": 40}]
# Explorer: where the matrix takes any mix of 100 bears.
A = np.array([[0.6, 0.3], [0.15, 0.95]])


def mix_scene(ax):
    ax.set(xlim=(0, 150), ylim=(0, 150), xlabel="young females", ylabel="adult females")


def draw_mix(ax, young=80, years=1):
    path = [np.array([young, 100 - young])]
    for _ in range(years):
        path.append(A @ path[-1])
    ax.plot([0, 3 * young], [0, 3 * (100 - young)], "--", color="C6", lw=1, label="the first mix")
    ax.plot(*np.transpose(path), "o-", color="C1", label="later years")
    ax.plot(*path[0], "s", color="C0", markersize=8, label="start")
    last = path[-1] / path[-2]
    return {
        "latest factor of the young": f"{last[0]:.3f}",
        "latest factor of the adults": f"{last[1]:.3f}",
    }


pe.explore(
    draw_mix,
    background=mix_scene,
    size=(5.5, 4),
    young=pe.Slider(5, 95, step=1, label="young, of 100 bears"),
    years=(1, 10, 1),
)

# %% [markdown]
# Each point is a population. Every point on the dashed line has the same mix as the starting square. Next
# year's dot is off the line, so the mix has changed.
#
# 1. Change the number of young until the dot is on the line. What are the two factors?
# 2. Set `years` to 10, and try several starts. What happens to the two factors?
#
# <details><summary>What you should find</summary>
#
# 1. With 40 young and 60 adults, both factors are 1.05. The population moves straight out along the line.
# 2. From every start, the mix approaches 40 young to 60 adults, and both factors come close to 1.05.
#    [Chapter 07](07_perron_frobenius.ipynb) says when this must happen.
#
# </details>

# %%
w = np.array([40, 60])
print("A @ w:   ", A @ w)
print("1.05 * w:", 1.05 * w)

# %% [markdown]
# For this mix, multiplying by the matrix is the same as multiplying by the single number 1.05. Such a vector
# is called an **eigenvector** of the matrix, and the number is its **eigenvalue**. In symbols,
# $\mathbf{A}\mathbf{w} = \lambda\mathbf{w}$. We have our first model again, with λ = 1.05.
# [Chapter 05](05_leslie.ipynb) shows how to calculate both.

# %% [markdown]
# ## Going deeper: reading the folded code
#
# This section needs only the lesson, and takes about 10 minutes. It explains some short forms of Python that
# you will meet if you open the folded cells.
#
# A **dictionary**, in curly brackets, stores values under names. A **list comprehension** is a loop on one
# line, which collects its results in a list. `zip` goes through two lists side by side.

# %%
rates = {"b": 0.08, "d": 0.10}
print("from the dictionary:", rates["d"])

print("a comprehension:", [2 * count for count in [44, 33]])

for year, count in zip([1959, 1973], [44, 33], strict=True):  # strict: the lengths must match
    print(year, count)

# %% [markdown]
# A star before a list **unpacks** it, as if you had typed its items one by one. Two stars do the same for a
# dictionary, as `name=value`. So these three lines print the same list.

# %%
in_order = [100, 0.5, 3]
by_name = {"start": 100, "lam": 0.5, "years": 3}
print(grow(100, 0.5, 3))
print(grow(*in_order))
print(grow(**by_name))

# %% [markdown]
# `lambda x: 2 * x` is a small function with no name, which doubles its input. It has nothing to do with our
# λ. Finally, `fig, ax = plt.subplots()` makes a figure with a pair of axes, `ax`. Then `ax.plot` draws on
# those axes, just as `plt.plot` does.

# %% [markdown]
# ## What next
#
# **Now do the [exercise sheet](../exercises/00_start_here.ipynb).** Its warm-up and core exercises need only
# the lesson. Written answers cannot be checked by the computer, so each has a **rubric**, a list of what
# earns the points. If an instructor gave you the sheet, do not change its seed.
#
# On your own computer, `uv run popedu start --with-solutions` adds a folder of worked solutions, and leaves
# your work as it is. Save your work and stop Jupyter, with Ctrl+C in its terminal, before you type it there.
#
# Next: [01 · Malthus](01_malthus.ipynb).

# %% [markdown]
# ### When something goes wrong
#
# A cell that fails shows a long red message. **Read its last line first.** Then look for the arrow that
# points at your own code. The menus below are JupyterLab's. Colab keeps these commands under *Runtime*.
#
# | You see | The likely cause | What to do |
# |---|---|---|
# | `NameError` | a cell above has not been run, or a name is misspelt | *Run ▸ Run All Above Selected Cell* |
# | `SyntaxError`, `IndentationError` | a missing bracket, quote or colon; uneven indents | look at the marked line, and the one before |
# | `IndexError`, `KeyError` | the list has no such position, or the table no such label | remember that positions start at 0; check the label |
# | `ModelError` | the course's library cannot use what you gave it | the message says what to change |
# | `No module named 'popedu'` | this Python does not have the course | start Jupyter with `uv run popedu start`; on Colab, run the top cell |
# | `[*]` that does not go away | the cell is still running | *Kernel ▸ Interrupt Kernel* |
# | numbers that differ from the text | cells were changed, or run out of order | *Kernel ▸ Restart Kernel and Run All Cells…* |
# | no sliders, sliders that do nothing, or "model not found" | a notebook's sliders need a running Python | reload the page, then restart and run all |
#
# The **kernel** is the Python that runs behind the page. Restarting it clears its memory, but keeps all that
# you typed. To read about any function, run its name with a question mark: `pe.dataset?`.

# %% [markdown]
# ### The map
#
# A lesson takes about 90 minutes, and so do the warm-up and core exercises of most sheets. A few chapters
# have two lessons, and say where the first ends. The last column lists the chapters to read first.
#
# The symbols λ, $R_0$, **A**, **U**, **F**, **w** and **v** each keep one meaning through the course. Other
# letters are reused, and each chapter says what it means by them.
#
# | Chapter | The question | Needs |
# |---|---|---|
# | [00 · Start here](00_start_here.ipynb) | What is a model, and how do I use this course? |  |
# | **The classics** | | |
# | [01 · Malthus](01_malthus.ipynb) | Why did the US census double every 23 years, and then stop doing so? | 00 |
# | [02 · Verhulst](02_verhulst.ipynb) | What sets the ceiling? | 01 |
# | [03 · Schaefer](03_schaefer.ipynb) | How much can we catch for ever? | 02 |
# | [04 · Lotka and Volterra](04_lotka_volterra.ipynb) | Why do lynx and hares cycle? | 02 |
# | **Matrix theory** | | |
# | [05 · Leslie](05_leslie.ipynb) | Why does age matter? | 01 |
# | [06 · Lefkovitch](06_lefkovitch.ipynb) | And if we cannot tell age? | 05 |
# | [07 · Perron–Frobenius](07_perron_frobenius.ipynb) | When does a population forget where it started? | 06 |
# | [08 · Sensitivity](08_sensitivity.ipynb) | Protect the nests, or the young at sea? | 07 |
# | **The studies** | | |
# | [09 · Atlantic salmon](09_atlantic_salmon.ipynb) | How close is this river to its red lines? | 07 |
# | [10 · Surrogate fish](10_surrogate_fish.ipynb) | Can a goby stand in for a salmon in a toxicity test? | 09 |
# | [11 · Pink salmon](11_pink_salmon.ipynb) | Can plankton forecast next year's run? | 02 |
# | [12 · North Sea cod](12_north_sea_cod.ipynb) | What holds a stock steady, and why does it echo? | 02, 07 |
# | [13 · Arctic charr](13_arctic_charr.ipynb) | Is this population growing or dying out? | 08 |
# | [14 · Charr in a changing climate](14_charr_climate.ipynb) | What do good and bad years add up to? | 13 |
# | [15 · Your own species](15_your_own_species.ipynb) | What does my own table say? | 08, 09 |
# | **Going further** | | |
# | [16 · Predators and competitors](16_predators_and_competitors.ipynb) | What keeps a cycle going, and who can live together? | 04 |
# | [17 · Small populations](17_small_populations.ipynb) | Will the wild dogs still be there in fifty years? | 01 |
# | [18 · From field records](18_from_field_records.ipynb) | Where do vital rates come from? | 01 |
# | [19 · Metapopulations](19_metapopulations.ipynb) | How can a species last when its populations keep dying out? | 02, 05 |
# | [20 · Integral projection](20_integral_projection.ipynb) | And if size has no classes? | 06 |
# | [21 · Fishing by age](21_fishing_by_age.ipynb) | How hard, and from what age? | 03, 05 |
# | [22 · Delays](22_delays.ipynb) | Why do blowflies cycle with no predator? | 02 |
# | [23 · Viability](23_viability.ipynb) | How many animals are enough? | 02, 06 |
# | [24 · Epidemics](24_epidemics.ipynb) | Why does an outbreak stop before everyone is ill? | 04 |
# | [25 · Counting](25_counting.ipynb) | How many did we miss? | 01 |

# %% [markdown]
# ### References
#
# - Dennis, B., Munholland, P. L. and Scott, J. M. (1991). Estimation of growth and extinction parameters for
#   endangered species. *Ecological Monographs* 61, 115–143. Our counts are read from one of its figures.
# - Morris, W. F. and Doak, D. F. (2002). *Quantitative Conservation Biology: Theory and Practice of
#   Population Viability Analysis*. Sinauer. Our count for 1970 is from its table 3.1. That table has 48 for
#   1987, where we have 47.
