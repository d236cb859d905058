"""What chapter 00 and its sheet conclude, found again by other methods and held against their words."""

import re

import numpy as np
import pytest
from prose_numbers import stated
from saved_notebooks import read

import popedu as pe
from popedu.publishing.site.lite.building import with_link
from popedu.teaching.question import judge

BEARS = pe.dataset("grizzlies")["females"]
EARLY = BEARS.loc[:1973].to_numpy()
A = np.array([[0.6, 0.3], [0.15, 0.95]])


def test_the_counts_as_the_lesson_reads_them():
    stated("00", {"44": BEARS[1959], "33": BEARS[1973], "47": BEARS[1987], "57": BEARS[1986]})
    assert BEARS.loc[:1965].between(44, 47).all() and BEARS.loc[1966:1972].between(39, 42).all()
    assert BEARS.idxmin() == 1973


def test_the_pencil_answers():
    b, d, lam = 30 / 200, 10 / 200, (200 + 30 - 10) / 200
    stated("00", {"0.15": b, "0.05": d, "1.1": lam, "220": 200 * lam, "242": 200 * lam**2}, answer=2)
    young, adults = A @ [20, 100]
    stated("00", {"42": young, "98": adults}, answer=5)


def test_the_forecast_and_how_it_depends_on_lambda():
    stated("00", {"0.98": (33 / 44) ** (1 / 14), "25": 44 * 0.98**28, "33": 44 * 0.99**28})
    assert 1.32 < (0.99 / 0.98) ** 28 < 1.34  # "by about a third"
    gaps = EARLY - 44 * 0.98 ** np.arange(15)
    assert (gaps[1:-1] > 0).all() and np.abs(gaps[[0, -1]]).max() < 0.5


def test_the_sliders_best_fit():
    distance = {k / 1000: np.abs(EARLY - 44 * (k / 1000) ** np.arange(15)).mean() for k in range(950, 1021)}
    stated("00", {"2.23": min(distance.values())})
    low, high = [lam for lam, each in distance.items() if each < 2.235]
    stated("00", {"0.992": low, "0.993": high, "35": 44 * low**28, "36": 44 * high**28}, answer=4)


def test_arrivals_by_the_closed_form():
    balance = 2 / (1 - 0.98)
    stated("00", {"54.2": balance + (44 - balance) * 0.98**10})


def test_the_two_kinds_fall_for_three_years_and_then_rise():
    path = np.array([np.linalg.matrix_power(A, year) @ [80, 20] for year in range(30)])
    change = np.diff(path.sum(axis=1))
    assert (change[:3] < 0).all() and (change[3:] > 0).all()
    stated("00", {"54": path[1, 0], "31": path[1, 1], "0.675": path[1, 0] / 80, "1.55": path[1, 1] / 20})


def test_the_mix_that_does_not_change():
    values, vectors = np.linalg.eig(A)
    young, adults = 100 * vectors[:, values.argmax()] / vectors[:, values.argmax()].sum()
    stated("00", {"1.05": values.max(), "40": young, "60": adults})


def test_the_owls_and_their_transposed_matrix():
    owls = np.array([[0, 0.6], [0.5, 0.8]])
    total = (np.linalg.matrix_power(owls, 10) @ [20, 50]).sum()
    stated("00", {"156": total, "25": (owls.T @ [20, 50])[0]}, answer=7)


def test_the_range_misses_until_the_short_record_is_allowed_for():
    steps = np.diff(np.log(EARLY))
    rng = np.random.default_rng(0)
    plain = rng.multinomial(14, np.full(14, 1 / 14), 100_000)  # how often each year is drawn
    resampled = rng.multinomial(14, plain / 14)
    ranges = [np.percentile(33 * np.exp(draws @ steps), [2.5, 97.5]) for draws in (plain, resampled)]
    assert ranges[0][1] < BEARS[1987] < ranges[1][1]
    a_year_sooner = 33 * np.exp(rng.multinomial(13, plain / 14) @ steps)
    assert np.percentile(a_year_sooner, 97.5) < BEARS[1986]
    cells = read("course", "00_start_here").cells
    text = "".join(output.get("text", "") for cell in cells for output in cell.get("outputs", []))
    printed = np.array(re.findall(r"end between (\d+) and (\d+)", text), dtype=float)
    assert printed == pytest.approx(np.array(ranges), abs=1.5)


def test_the_sheets_recovery_was_not_steady():
    model = 36 * 1.02 ** np.arange(14)
    gaps = BEARS.loc[1974:] - model
    assert (gaps.loc[1977:1983] < 0).all() and (gaps.loc[1984:1986] > 0).all()
    stated("00", {"36": BEARS[1974], "47": model[-1]}, folder="solutions")


def test_the_forecast_has_a_size_for_each_count():
    stated("00", {"29": len(BEARS)})
    assert list(BEARS.index[[0, 14, 28]]) == [1959, 1973, 1987]


def test_a_seal_matrix_in_the_order_of_the_text_is_named():
    answer = pe.Sheet("00").questions["seals"].answer(0)
    colony = pe.Sheet("00", seed=0).given("seals")
    wrong = np.array([[colony.stay, colony.mature], [colony.survive, colony.pups]])
    assert "order of the text" in judge(answer, wrong @ wrong @ [colony.young, colony.adults]).message


def test_the_way_to_run_it_is_named_as_the_site_names_it():
    link = re.search(r">([^<>]+)</a>", with_link("# Title", "course", "00_start_here"))[1]
    assert any(f"**{link}**" in cell.source for cell in read("course", "00_start_here").cells)
