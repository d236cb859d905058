"""A check keeps the sheets' promise of 0.1%, takes three figures, reads labels, and says where a miss is."""

import numpy as np
import pandas as pd
import pytest

import popedu as pe
from popedu.questions.catalogue import load_questions
from popedu.teaching.answers import FEW_DIGITS, MORE_DIGITS, ROUNDED, Array, Function, Number, warn_if_tiny
from popedu.teaching.question import judge

STAGES = ["seed", "small plant", "adult"]
MATRIX = np.array([[0.1, 0, 40], [0.02, 0.5, 0.1], [0, 0.3, 0.8]])


@pytest.mark.parametrize(("chapter", "key"), [("09", "sea_loss"), ("12", "years_until")])
def test_a_function_is_held_to_the_promised_tenth_of_a_per_cent(chapter, key):
    expected = load_questions(chapter)[key].answer()
    assert judge(expected, lambda *given: expected.value(*given) * 1.0009).correct
    assert judge(expected, lambda *given: expected.value(*given) * 1.002).message == ROUNDED


def test_rounding_is_named():
    assert judge(Number(np.log(2) / 0.02955), np.log(2) / 0.03).message == ROUNDED
    assert judge(Number(0.0234), 0.023).message == FEW_DIGITS
    assert (
        judge(Function(lambda x: x / 7, trials=[(1,), (2,)]), lambda x: round(x / 7, 2)).message == FEW_DIGITS
    )
    assert not judge(Number(1.2345), 1).known_mistake


@pytest.mark.parametrize("names", [STAGES, ["Seeds", "small_plants", "Adults"], [0, 1, 2], [1, 2, 3]])
def test_a_labelled_table_passes_in_any_order_but_not_with_its_labels_swapped(names):
    expected, table = Array(MATRIX, labels=STAGES), pd.DataFrame(MATRIX, index=names, columns=names)
    assert judge(expected, table.iloc[[2, 0, 1], [1, 2, 0]]).correct
    assert judge(expected, pe.MatrixModel(table.iloc[::-1, ::-1])).correct
    assert not judge(expected, pd.DataFrame(MATRIX, index=names[::-1], columns=names[::-1])).correct
    assert not judge(expected, MATRIX[::-1, ::-1]).correct
    assert judge(Array(MATRIX[1], labels=STAGES), table.iloc[1].sort_values()).correct


def test_labels_of_the_students_own_leave_the_order_as_it_is():
    assert judge(Array([1, 2], labels=["prey", "predator"]), pd.Series([1, 2], index=["y", "x"])).correct
    assert judge(Array(pd.Series([1, 2], index=["y", "x"])), pd.Series({"x": 2, "y": 1})).correct


def test_a_dict_passes_by_its_keys():
    expected = Array([1, 2], labels=["prey", "predator"])
    assert judge(expected, {"predator": 2, "prey": 1}).correct
    assert not judge(expected, {"predator": 1, "prey": 2}).correct


def test_two_slips_that_give_one_answer_are_both_named():
    expected = Number(1, mistakes={"You added.": 2 + 2, "You multiplied.": 2 * 2, "You divided.": 0.5})
    assert judge(expected, 4).message.endswith("Either: You added. Or: You multiplied.")


@pytest.mark.parametrize(
    ("value", "passing", "failing"),
    [
        (1.5**0.2, [1.08, 1.084], [1.081, 1.0811, 1.09, 1.1]),
        (-0.0010449, [-0.00104], [-0.00105, 0.00104, -0.001042, 0]),
        (1.125, [1.12, 1.13], [1.11, 1.128]),
        (10_460, [10_500], [10_400, 10_480, 10_000]),
        (0, [0], [0.001]),
    ],
)
def test_three_significant_figures_pass_and_the_tolerance_is_no_wider(value, passing, failing):
    assert [each for each in passing + failing if judge(Number(value), each)] == passing


def test_each_entry_may_be_rounded_or_not():
    expected = Array([[1.0449, 0], [0.12345, 1 / 7]])
    assert judge(expected, [[1.04, 0], [0.12345, 0.143]])
    assert "One entry is wrong, in row 2, column 1" in repr(judge(expected, [[1.04, 0], [0.2, 0.143]]))
    assert judge(Array([[1.0449, 2], [2, 1]]), [[1.04, 2], [2, 1]])  # its own transpose


def test_more_digits_are_asked_for_where_a_mistake_rounds_alike():
    expected = Number(1.5**0.2, mistakes={"That is 1 + r.": 1 + np.log(1.5) / 5, "Other.": 1.2449})
    messages = [judge(expected, each).message for each in (1.08, 1.081, 1.24)]
    assert messages == [MORE_DIGITS, "That is 1 + r.", "Other."]
    assert not judge(expected, 1.08) and judge(expected, 1.084)


def test_an_author_can_ask_for_more_than_three_figures():
    assert not judge(Number(1234, rtol=0, atol=0.5), 1230)


def test_a_named_mistake_or_a_near_miss_is_told_its_entry_too():
    expected = Array([[0, 4], [0.5, 0.1]], mistakes={"No adult survives.": [[0, 4], [0.5, 0]]})
    for entry in (0, 0.101, 7):
        verdict = judge(expected, [[0, 4], [0.5, entry]])
        for shown in (repr(verdict), verdict._repr_html_()):
            assert "One entry is wrong, in row 2, column 2" in shown and "0.1" not in shown


@pytest.mark.parametrize(
    ("function", "shown"),
    [
        (lambda n, b: n + b, "It fails for n = 3, b = 7, where it returns 10."),
        (lambda n, b: n**b, "A power. It fails for n = 3, b = 7, where it returns 2187."),
        (lambda n, b: [n, b], "It fails for n = 2, b = 2, where it returns [2, 2]."),
        (lambda n, b: "four", "It fails for n = 2, b = 2, where it returns 'four'."),
        (lambda n, b: 4 / (3 - n), "The input was n = 3, b = 7."),
        (lambda n, b: 4 if n == 2 else None, "returns nothing for n = 3, b = 7."),
        (lambda n: n, "The input was (2, 2)."),
    ],
)
def test_a_wrong_function_is_shown_an_input_and_what_it_returned(function, shown):
    expected = Function(lambda x, y: x * y, trials=[(2, 2), (3, 7)], mistakes={"A power.": pow})
    verdict = judge(expected, function)
    assert not verdict and shown in repr(verdict) and "21" not in repr(verdict).replace("2187", "")


def test_a_large_model_that_fails_a_function_is_shown_in_brief():
    answer = Function(lambda model: 1.0, trials=[(pe.cases.arctic_charr(),)])
    message = judge(answer, lambda model: 2.0).message
    assert "that begins" in message and len(message) < 400


@pytest.mark.parametrize("expected", [Number(0.56, atol=0.025), Number(0.56, rtol=0.05)])
def test_a_wide_tolerance_does_not_make_a_far_answer_close(expected):
    verdict = judge(expected, 0.43)
    assert not verdict.correct and not verdict.known_mistake


@pytest.mark.filterwarnings("error")
def test_the_author_is_warned_of_an_answer_that_the_usual_atol_would_swamp():
    for tiny in (Number(-3e-15), Number(5e-10), Array([1, 1e-13]), Function(np.exp, trials=[(0,), (-40,)])):
        with pytest.warns(UserWarning, match="'rate' holds a number below 1e-9"):
            warn_if_tiny("rate", tiny)
    for sound in (Number(0), Number(2e-9), Array(MATRIX), Number(3e-15, atol=0)):
        warn_if_tiny("rate", sound)
    assert judge(Number(0), 0.1 + 0.2 - 0.3)
    assert judge(Number(3e-15, atol=0), 3.001e-15) and not judge(Number(3e-15, atol=0), 0)
