"""Questions that stand alone: the course's own are complete, and an instructor's are never guessed at."""

import re
from functools import cache

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbformat.v4 import new_markdown_cell
from own_sheets import QUESTIONS, write_sheet

import popedu as pe
from popedu.marking.week.master import master_files
from popedu.publishing.standalone.exercises import Exercises
from popedu.publishing.standalone.question import Standalone, Unusable
from popedu.publishing.standalone.rendering import to_html, to_inline_html
from popedu.publishing.standalone.votes import standalone_votes, votes_in
from popedu.publishing.standalone.wording import Wording, fill, read_wordings
from popedu.questions.catalogue import chapters
from popedu.questions.items import parse_item
from popedu.teaching.answers import Array, Choice

SEEDS = [0, "private/1", "private/2"]
NOTEBOOK = (
    r"`|\bsheet\b|\b(?:lesson|chapter|thesis|explorer|slider|picture)|\b(?:next|code) cell|\bexercise \w"
)
VARIABLE = r"\b[a-z]+_[a-zA-Z]\w*|\b(?!np\.|pe\.|norm\.|values\.|rng\.|fit\.|sp\.)[a-z]{3,}\.[a-zA-Z]\w*"
PYTHON = r"\b(?:np|pe|sp)\.|\bPython|\bnumpy|\bbrentq|\bloop:| @ |\w\*\*\w|\bIn (?:your )?code"
LIBRARY = r"\b(?:pe|np)\.[\w.]+|\w*\.?with_params|least_squares|differential_evolution|your_function|z_next"


@cache
def sheet(chapter):
    return Exercises(parse_item(chapter))


def wordings(chapter):
    return read_wordings(parse_item(chapter))


def asked(chapter, seed=0):
    """The questions whose wording has been written."""
    both = sheet(chapter).all(seed) + standalone_votes(parse_item(chapter))
    return [each for each in both if isinstance(each, Standalone) and each.authored]


def prose(text):
    return re.sub(r"(?s)```.*?```|\$\$.*?\$\$|\$.*?\$", " ", text)


def numbers_in(text):
    return [float(each) for each in re.findall(r"-?\d+\.?\d*", text)]


@pytest.mark.parametrize("chapter", chapters())
def test_every_exercise_and_vote_has_its_standalone_wording(chapter):
    """To mend this, write popedu/questions/wording/CHAPTER.toml, as docs/writing-questions.md explains."""
    questions = sheet(chapter).questions
    needed = {key for key, each in questions.items() if isinstance(each.answer(), Array | Choice)}
    assert needed - set(wordings(chapter)) == set()
    refused = {each.refused for each in wordings(chapter).values()}
    everything = [sheet(chapter).ask(key) for key in needed] + standalone_votes(parse_item(chapter))
    assert [each for each in everything if isinstance(each, Unusable) and each.reason not in refused] == []


@pytest.mark.sweep
@pytest.mark.parametrize("chapter", chapters())
def test_the_wording_holds_every_given_number_with_all_its_digits(chapter):
    for seed in SEEDS:
        for question in asked(chapter, seed):
            shown = numbers_in(question.wording)
            assert "{{" not in question.wording
            for name, value in question.answer.given.items():
                if name in wordings(chapter)[question.key].unused:
                    continue
                if isinstance(value, str):
                    assert value in question.wording
                    continue
                values = np.ravel(list(value.values()) if isinstance(value, dict) else value)
                for number in values[[not isinstance(each, str) for each in values]]:
                    assert np.isclose(shown, number, rtol=1e-11, atol=0).any(), (question.key, name)


@pytest.mark.sweep
@pytest.mark.parametrize("chapter", chapters())
def test_nothing_speaks_of_a_notebook_or_a_variable(chapter):
    faults = []
    for question in asked(chapter):
        seen = [question.title, question.wording, question.explanation, *question.options.values()]
        for text in map(prose, seen):
            faults += [(question.key, each) for each in re.findall(f"{NOTEBOOK}|{VARIABLE}|{PYTHON}", text)]
        # Help with a question that needs a computer may name Python's functions.
        banned = f"{NOTEBOOK}|{VARIABLE}" + ("" if question.computer else f"|{PYTHON}")
        # Some mistakes are named only for some numbers.
        seeds = range(12 * question.personal)
        versions = [question, *(sheet(chapter).ask(question.key, seed) for seed in seeds)]
        for text in {*question.hints, *(said for each in versions for said in each.answer.mistakes)}:
            text = re.sub(LIBRARY, "", text) if question.computer else text
            faults += [(question.key, each) for each in re.findall(banned, text)]
    assert faults == []


@pytest.mark.sweep
@pytest.mark.parametrize("chapter", chapters())
def test_every_replacement_still_finds_its_phrase(chapter):
    item, exercises = parse_item(chapter), sheet(chapter)
    path = item.notebook.parent.parent / "course" / f"{chapter}.ipynb"
    votes = votes_in(nbformat.read(path, 4).cells) if path.exists() else []
    for key, wording in wordings(chapter).items():
        if wording.begins:
            (vote,) = [each for each in votes if each.question.startswith(wording.begins)]
            texts = [vote.question[0].upper() + vote.question[1:], vote.explanation, *vote.options.values()]
        else:
            question = exercises.questions[key]
            texts = [exercises.sections[key].text, *question.hints]
            for seed in range(8 if wording.replace else 0):
                texts += question.answer(seed).mistakes
        whole = " ".join(" ".join(texts).split())
        assert [phrase for phrase in wording.replace if phrase not in whole] == [], key


@pytest.mark.sweep
@pytest.mark.parametrize("chapter", chapters())
def test_a_question_marks_as_its_sheet_does(chapter):
    kernel = pe.Sheet(chapter, seed=SEEDS[1])
    for question in sheet(chapter).all(SEEDS[1]):
        if isinstance(question, Standalone):
            typed = "".join if question.kind == "choice" else np.ndarray.tolist
            assert kernel.mark(question.key, typed(question.value)).correct
            assert len(question.answer.mistakes) == len(kernel._answer(question.key).mistakes)
            for message, wrong in question.mistakes.items():
                assert kernel.mark(question.key, typed(wrong)).status == "wrong"
                assert message in question.mark(wrong).message or message not in question.answer.mistakes


def test_no_pencil_exercise_is_said_to_need_a_computer():
    for chapter in chapters():
        for key, wording in wordings(chapter).items():
            if wording.computer and not wording.begins:
                assert ", pencil.**" not in sheet(chapter).sections[key].text, key


def test_the_models_that_are_written_out_are_the_library_s():
    def matrix(chapter, key, **rates):
        body = re.search(r"(?s)pmatrix}(.*?)\\end", sheet(chapter).ask(key).wording)[1]
        rows = [[each.strip() for each in row.split("&")] for row in body.split(r"\\")]
        return np.array([[float(rates.get(each, each)) for each in row] for row in rows])

    for key in ["culprit", "low_end", "harvest", "pooled"]:
        names, _, values = re.findall(r"(?m)^\|(.*)\|$", sheet("09").ask(key).wording)
        rates = dict(zip(re.findall(r"\$(\w+)\$", names), values.split("|"), strict=True))
        assert matrix("09", key, **rates) == pytest.approx(pe.cases.atlantic_salmon().matrix)
    assert matrix("10", "matrix") == pytest.approx(pe.cases.surrogate_fish("cutthroat trout").matrix)
    assert matrix("10", "concentration") == pytest.approx(pe.cases.surrogate_fish("salmon").matrix)


def test_the_cod_and_the_bloom_can_be_solved_from_their_wording_alone():
    from scipy.integrate import solve_ivp
    from scipy.linalg import solve_discrete_lyapunov
    from scipy.optimize import brentq

    question = sheet("12").ask("variation", "x")
    given, eggs = question.answer.given, np.array(numbers_in(question.wording.split("\n\n")[1]))
    alive = np.exp(-0.427 - given["fishing"]) ** np.arange(10)
    recruits = 1000 * (1 - 1 / (given["alpha"] * (alive @ eggs)))
    jacobian = np.diag([alive[1]] * 9, -1)
    jacobian[0] = eggs / (given["alpha"] * (alive @ eggs) ** 2)
    spread = solve_discrete_lyapunov(jacobian, np.diag([(given["sigma"] * recruits) ** 2] + [0] * 9))
    assert question.mark(np.sqrt(spread[3:, 3:].sum()) / (recruits * alive[3:].sum())).correct

    question = sheet("12").ask("mesh_limit", "x")
    given, eggs = question.answer.given, np.array(numbers_in(question.wording.split("\n\n")[1]))
    fished = np.arange(1, 10) >= given["first_age"]
    lep = lambda fishing: np.cumprod([1, *np.exp(-0.427 - fishing * fished)]) @ eggs  # noqa: E731
    assert question.mark(brentq(lambda fishing: given["alpha"] * lep(fishing) - 1, 0, 5)).correct

    question = sheet("11").ask("release", "x")
    given = question.answer.given

    def speeds(t, shares, mu):
        z = 0.1 + given["K"] * np.exp(-((t - mu) ** 2))
        return [-(12 / (1 + 1.4 * z**2) + 0.6) * shares[0], 0.6 * shares[0] - 0.1 * shares[1]]

    peaks = given["lead"] + given["spread"] * np.array([-1, 0, 1])
    returns = [solve_ivp(speeds, (0, 15), [1, 0], args=(mu,), rtol=1e-8).y[1, -1] for mu in peaks]
    assert question.mark(100 * np.mean(returns)).correct


def test_lists_fill_a_table_and_a_matrix_is_a_formula():
    text = "| Age | 1 | 2 |\n| Alive | {{n}} |\n\n{{n}}; {{d[a]}}, {{d[b]}}; $${{A}}$$ {{t}} on {{t[index]}}"
    given = {"n": [10, 0.1 + 0.2], "d": {"a": 4e-5, "b": -2}, "A": np.eye(2), "t": pd.Series([7], index=[3])}
    assert fill(Wording(text), given) == (
        "| Age | 1 | 2 |\n|---|---|---|\n| Alive | 10 | 0.3 |\n\n10, 0.3; 0.00004, -2; "
        r"$$\begin{pmatrix} 1 & 0 \\ 0 & 1 \end{pmatrix}$$ 7 on 3"
    )


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("{{n}}", "not show all of r"), ("{{r}} {{n[0]}}", "not show all of n"), ("{{rr}}", "Did you mean 'r'")]
    + [("{{r}} {{n[2]}}", "names a part")],
)
def test_a_wording_that_lacks_a_number_is_an_error(text, complaint):
    with pytest.raises(pe.ModelError, match=complaint):
        fill(Wording(text), {"r": 0.5, "n": [1, 2]})


def test_an_own_sheet_keeps_its_words_and_gains_its_numbers(tmp_path):
    question = Exercises(parse_item(str(write_sheet(tmp_path)))).ask("doubling", 3)
    r = pe.Sheet(tmp_path / "voles.py", seed=3).given("doubling").r
    assert (
        question.wording
        == f"Voles multiply as exp(r t). How many months do they take to double?\n\n`r` = {r}"
    )
    assert (question.title, question.points, question.authored, question.computer) == (
        "Doubling",
        2,
        False,
        "",
    )
    assert question.value == pytest.approx(np.log(2) / r)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"text": "The next cell shows r. When do they double?"}, "speaks of next cell"),
        ({"text": "Use `voles.r`. When do they double?"}, "speaks of `voles.r`"),
        ({"text": "When do the voles of exercise 1 double?"}, "speaks of exercise 1"),
        ({"text": "When?\n\n```\nlog(2) / r\n```"}, "holds a block of code"),
        ({"setup": "factor = 2", "solution": "months = np.log(factor) / voles.r"}, "needs factor"),
        ({"solution": "months = np.loadtxt('counts.csv')[0]"}, "reads data"),
    ],
)
def test_an_own_exercise_that_leans_on_its_notebook_is_refused(tmp_path, change, reason):
    refusal = Exercises(parse_item(str(write_sheet(tmp_path, **change)))).ask("doubling")
    assert reason in refusal.reason and "voles.wording.toml" in refusal.reason


@pytest.mark.parametrize(
    ("toml", "complaint"),
    [
        ("[doubling\n", "line 1"),
        ("[dubling]\n", "Did you mean 'doubling'"),
        ("[doubling]\ntxt = 'a'", "Did you mean 'text'"),
        ("[doubling]\ncomputer = true", "computer must be text"),
        ("[doubling]\nhints = 'a'", "a list of texts"),
        ("text = 'a'", "must stand under"),
        ("[doubling]\ntext = 'When?'", r"\[doubling\]: The text does not show all of r"),
    ],
)
def test_a_faulty_wording_file_is_named(tmp_path, toml, complaint):
    (tmp_path / "voles.wording.toml").write_text(toml)
    with pytest.raises(pe.ModelError, match=f"voles.wording.toml.*{complaint}"):
        Exercises(parse_item(str(write_sheet(tmp_path)))).all()


def test_an_answer_that_a_key_would_show_as_zero_is_refused(tmp_path):
    questions = QUESTIONS.replace("np.log(2) / r,", "1e-13 * r, atol=0,")
    refusal = Exercises(parse_item(str(write_sheet(tmp_path, questions=questions)))).ask("doubling")
    assert "Change its units" in refusal.reason


def test_a_tiny_answer_with_the_usual_atol_is_warned_of_in_a_quiz_and_in_a_week(tmp_path):
    sheet = write_sheet(tmp_path, questions=QUESTIONS.replace("np.log(2) / r,", "1e-13 * r,"))
    with pytest.warns(UserWarning, match="'doubling' holds a number below"):
        Exercises(parse_item(str(sheet))).ask("doubling")
    with pytest.warns(UserWarning, match="'doubling' holds a number below"):
        master_files(sheet)


def test_a_vote_is_offered_only_with_its_context(tmp_path):
    vote = "**Predict:** what do they do?\n\n- (a) Rise.\n- (b) Fall,\n  slowly.\n\nMove the slider."
    answer = "<details><summary>Answer</summary>\n\n**(b).** They fall.\n\n</details>"
    unanswered = new_markdown_cell("**Predict:** and this?\n\n- (a) Yes.\n- (b) No.")
    cells = [unanswered, new_markdown_cell(vote), new_markdown_cell(answer)]
    item = parse_item(str(write_sheet(tmp_path, more=cells)))
    (refusal,) = standalone_votes(item)
    assert "gives no context" in refusal.reason
    (tmp_path / "voles.wording.toml").write_text("[vote1]\nbegins = 'what do'\ncontext = 'Voles starve.'")
    (question,) = standalone_votes(item)
    assert question.wording == "Voles starve.\n\nWhat do they do?"
    assert (question.options, question.value) == ({"a": "Rise.", "b": "Fall, slowly."}, {"b"})


@pytest.mark.parametrize("product", ["2*3*4", "r*N*(1 - N/K)", "2**3 + 4**2"])
def test_stars_that_multiply_are_kept(product):
    assert to_html(f"*Now* find {product}, **exactly**.") == (
        f"<p><em>Now</em> find {product}, <strong>exactly</strong>.</p>"
    )


def test_html_in_a_question_stays_text():
    shown = to_html(r"<script>x</script> costs $5 or $6, `<i>` [a](javascript:b) $a<b$ \\(")
    assert "<script>" not in shown and "<i>" not in shown and "javascript:" not in shown
    assert shown.count(r"\(") == 1 and r"\(a&lt;b\)" in shown
    assert to_inline_html("1. *a* & $x_1$") == r"1. <em>a</em> &amp; \(x_1\)"
