"""What goes wrong on the way in and out: odd files, later files, anonymous classes, and odd gradebooks."""

import shutil
import zipfile

import nbformat
import pytest
from marking_helpers import (
    answered,
    cell,
    edit_table,
    fails,
    needs_nbgrader,
    popedu,
    read_zip,
    run_cells,
    save,
    table,
    write_example_sheet,
    write_roster,
    write_zip,
)

from popedu.teaching.colab import install_cell
from popedu.teaching.sheet_format import student_copy

pytestmark = [needs_nbgrader, pytest.mark.sweep]

NAMES = {"alee": "Ann Lee", "bek": "Bo Ek"}
CANVAS = 'Student,ID,Section,W (9)\n    Points Possible,,,10\n"Lee, Ann",11,A,{}\n"Ek, Bo",12,A,{}\n'
GERMAN = """\
ID,Status,Bewertung,Bestwertung,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung)
Teilnehmer/in7,Abgegeben,{},"16,00",-,-
Teilnehmer/in8,Abgegeben,{},"16,00",-,-
"""


@pytest.fixture(scope="module")
def assigned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("voles")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("secrets.token_hex", lambda _: "the same numbers in every run")
        popedu(
            "assign", folder / "week", write_example_sheet(folder), "--roster", write_roster(folder, NAMES)
        )
    return folder / "week"


@pytest.fixture
def week(assigned, tmp_path):
    return shutil.copytree(assigned, tmp_path / "week")


def handout(week, student):
    return nbformat.read(week / "handouts" / student / "voles.ipynb", 4)


def grade(week, capsys, files):
    """Mark the files. One given as a student's id is their right answers."""
    files = {
        name: answered(handout(week, each)) if each in list(NAMES) else each for name, each in files.items()
    }
    capsys.readouterr()
    popedu("grade", week, write_zip(week.parent / "in.zip", files))
    return capsys.readouterr().out


def export(week, capsys, text, encoding="utf-8"):
    edit_table(week / "written.csv", dict.fromkeys(NAMES, {"mark": "2"}))
    (week.parent / "book.csv").write_bytes(text.encode(encoding))
    popedu("export", week, week.parent / "book.csv")
    return (week / "upload" / "grades.csv").read_bytes().decode(), capsys.readouterr().out


def column(week, name):
    return [row[name] for row in table(week / "marks.csv").values()]


def test_the_courses_own_copy_is_marked_by_its_numbers_and_both_people_are_told(week, capsys):
    copy = student_copy(nbformat.read(week / "master" / "voles.ipynb", 4))
    cell(copy, "setup").source = cell(handout(week, "alee"), "setup").source.replace(
        handout(week, "alee").metadata.popedu.seed, "0"
    )
    assert run_cells(copy)["voles"].r != run_cells(handout(week, "alee"))["voles"].r
    for _ in range(2):  # the second time, from the stored result
        printed = grade(week, capsys, {"alee/voles.ipynb": answered(copy), "bek/voles.ipynb": "bek"})
        assert column(week, "points") == ["2", "2"] and printed.count("was not issued") == 1
        assert "issued to you" in (week / "feedback" / "alee" / "voles.html").read_text(encoding="utf-8")


def test_a_classmates_id_is_a_classmates_handout(week, capsys):
    posted = answered(nbformat.read(week / "upload" / "voles.ipynb", 4), "alee")
    assert "handout of alee" in grade(week, capsys, {"bek/voles.ipynb": posted})
    assert column(week, "points") == ["", "0"]


@pytest.mark.parametrize(
    "names, by_seed",
    [
        (["anon_Xk3Qz_881_voles.ipynb", "LATE_anon_12345_882_voles.ipynb"], True),
        ([f"Teilnehmer_in_{n}_assignsubmission_file/voles.ipynb" for n in (7, 8)], True),
        ([f"Week_5_2026_{id_}_attempt_2026-05-04-09-00-00_voles.ipynb" for id_ in NAMES], False),
        ([f"Week 5_u{n}_attempt_2026-05-04-09-00-00_voles.ipynb" for n in (7, 8)], True),
        ([f"1{len(name)}-55 - {name} - May 18, 2025 1224 PM/voles.ipynb" for name in NAMES.values()], False),
        (
            [
                f"1{n}-55 - s00{n} {name} - May 18, 2025 1224 PM - v.ipynb"
                for n, name in enumerate(NAMES.values())
            ],
            True,
        ),
    ],
)
def test_whole_classes_are_matched(names, by_seed, week, capsys):
    posted = answered(nbformat.read(week / "upload" / "voles.ipynb", 4), "bek")
    receipt = {"Week 5_alee_attempt_2026-05-04-09-00-00.txt": "Name: Ann Lee (alee)"}
    printed = grade(week, capsys, {names[0]: "alee", names[1]: posted} | receipt)
    assert column(week, "points") == ["2", "2"] and ".txt" not in printed and "Held back" not in printed
    assert ("Matched by the numbers in them" in printed) == by_seed


def test_a_later_file_says_what_it_changed_and_a_blank_one_changes_nothing(week, capsys):
    grade(week, capsys, {"alee/voles.ipynb": "alee", "bek/voles.ipynb": "bek"})
    cell(worse := answered(handout(week, "alee")), "doubling-answer").source = "months = -1"
    for _ in range(2):
        printed = grade(week, capsys, {"alee/voles.ipynb": worse, "bek/voles.ipynb": handout(week, "bek")})
        assert column(week, "points") == ["0", "2"] and "earlier marks of bek" in printed
        assert "were 2, and are now 0" in printed and "were 2, and are now 0" in column(week, "note")[0]


def test_a_zipped_notebook_is_marked_and_answered_and_a_pdf_is_named_once(week, capsys):
    inner = {"work/voles.ipynb": answered(handout(week, "alee")), "__MACOSX/._voles.ipynb": "", "a.txt": ""}
    files = {"leeann_11_1_work.zip": write_zip(week.parent / "work.zip", inner).read_bytes()}
    printed = grade(week, capsys, files | {"ekbo_12_2_voles.ipynb": "bek", "ekbo_12_3_voles.pdf": "%PDF"})
    assert column(week, "points") == ["2", "2"] and column(week, "note") == ["", ""]
    export(week, capsys, CANVAS.format("", ""))
    assert printed.count(".pdf") == (week / "class.html").read_text(encoding="utf-8").count(".pdf") == 1
    with zipfile.ZipFile(week / "upload" / "feedback.zip") as archive:
        assert list(read_zip(archive.open("leeann_11_1_work.zip"))) == ["voles_feedback.ipynb"]


def test_saving_a_stale_marks_file_loses_nothing(week, capsys):
    grade(week, capsys, {"alee/voles.ipynb": "alee", "bek/voles.ipynb": "bek"})
    windows = {path: path.read_bytes() for path in week.glob("*.csv")}
    edit_table(week / "written.csv", dict.fromkeys(NAMES, {"mark": "3"}))
    popedu("grade", week)
    for path, contents in windows.items():
        path.write_bytes(contents)
    edit_table(week / "marks.csv", {"bek": {"doubling": "1"}})
    popedu("grade", week)
    assert column(week, "total") == ["5", "4"]


def test_anonymous_classes_are_exported(week, capsys):
    names = ["anon_Xk3Qz_881_voles.ipynb", "LATE_anon_12345_882_voles.ipynb"]
    grade(week, capsys, dict(zip(names, NAMES, strict=True)))
    assert export(week, capsys, CANVAS.format("", ""))[0] == CANVAS.format("8.00", "8.00")
    assert (
        list(read_zip(week / "upload" / "feedback.zip")) == names and column(week, "handed in")[1] == "late"
    )
    grade(
        week,
        capsys,
        {f"Teilnehmer in_{n}_assignsubmission_file/v.ipynb": id_ for n, id_ in enumerate(NAMES, 7)},
    )
    assert export(week, capsys, GERMAN.format("", ""))[0] == GERMAN.format('"12,80"', '"12,80"')
    (week.parent / "book.csv").write_text(GERMAN.format("", "").replace("/in", "/in9"), encoding="utf-8")
    assert "another assignment's worksheet" in fails(capsys, "export", week, week.parent / "book.csv")


def test_what_the_gradebook_holds_is_respected(week, capsys):
    grade(week, capsys, {"leeann_11_1_v.ipynb": "alee", "ekbo_12_2_v.ipynb": handout(week, "bek")})
    grades, printed = export(week, capsys, CANVAS.format("EX", "7") + '"Lee, Ann",13,A,\n')
    assert grades == CANVAS.format("EX", "4.00") + '"Lee, Ann",13,A,\n'
    for words in ("'EX' stays", "handed in blank", "replaces the gradebook's '7'", "(13): no work"):
        assert words in printed
    grades, printed = export(
        week, capsys, CANVAS.format("", "").replace('"Ek, Bo",12', '"Ek, Bo",14'), "utf-16"
    )
    assert '"Lee, Ann",11,A,8.00\r\n"Ek, Bo",14,A,\r\n' in grades and "not exported: Bo Ek (bek)" in printed
    (week / "upload" / "grades.csv").write_text("my own")
    assert "left alone" in fails(capsys, "export", week, week.parent / "book.csv")
    assert (week / "upload" / "grades.csv").read_text() == "my own"


@pytest.mark.parametrize("heading", ["Optional: ten years on", r"Ten years on\n\n**Stretch.**"])
def test_optional_exercises_can_be_made_a_bonus(week, capsys, heading):
    master = week / "master" / "voles.ipynb"
    master.write_text(master.read_text().replace("Ten years on", heading))
    grade(week, capsys, {"alee.ipynb": "alee"})
    assert "give --out-of 2." in export(week, capsys, CANVAS.format("", "").replace("s P", "s\xa0P"))[1]
    popedu("export", week, week.parent / "book.csv", "--out-of", 2)
    assert b"11,A,10.00\n" in (week / "upload" / "grades.csv").read_bytes()


def test_bad_gradebooks_get_one_clear_line(week, capsys):
    book, good = week.parent / "book.csv", CANVAS.format("", "")
    assert "Run popedu grade first" in fails(capsys, "export", week, book)
    grade(week, capsys, {"alee.ipynb": "alee"})
    for text, options, words in [
        ("id,name\nalee,Ann Lee\n", [], "neither a Canvas gradebook"),
        (
            good.replace("W (9)", "W (9),X (10)"),
            [],
            'with --column which assignment of book.csv to fill: "W (9)"',
        ),
        (good, ["--column", "Q"], "no assignment 'Q'"),
        (good, ["--chapter", "05"], "no chapter '05'"),
        (good.replace(",10\n", ",0.00\n"), [], "cannot be scaled"),
        ("Identifier,Full name,Grade,Scale\nParticipant 1,Ann Lee,,Good\n", [], "by points"),
    ]:
        book.write_text(text)
        assert words in fails(capsys, "export", week, book, *options)
    assert not (week / "upload" / "grades.csv").exists()


def test_totals_follow_students_whom_moodle_numbers_afresh(week, tmp_path, capsys):
    grade(week, capsys, {"alee.ipynb": "alee", "bek.ipynb": "bek"})
    edit_table(week / "written.csv", {"alee": {"mark": "1,5"}})
    (tmp_path / "sheet.csv").write_text("Identifier,Full name\nParticipant 5,Ann Lee\nParticipant 6,=Cy\n")
    popedu("assign", tmp_path / "next", write_example_sheet(tmp_path), "--roster", tmp_path / "sheet.csv")
    popedu("grade", tmp_path / "next", tmp_path / "next" / "keys")
    edit_table(
        tmp_path / "next" / "written.csv", dict.fromkeys(["Participant 5", "Participant 6"], {"mark": "3"})
    )
    for _ in range(2):
        popedu("totals", week, tmp_path / "next", "--out", tmp_path / "term.csv")
    assert [list(row.values()) for row in table(tmp_path / "term.csv").values()] == [
        ["alee", "Ann Lee", "3.5", "5", "8.5", "10", "85.0", ""],
        [
            "bek",
            "Bo Ek",
            "",
            "",
            "0",
            "10",
            "0.0",
            "week voles: not fully marked; next voles: not in that week",
        ],
        ["Participant 6", "'=Cy", "", "5", "5", "10", "50.0", "week voles: not in that week"],
    ]
    assert "left alone" in fails(capsys, "totals", week, "--out", tmp_path / "sheet.csv")
    assert "twice" in fails(capsys, "totals", week, week, "--out", tmp_path / "term.csv")


def test_colab_cell_comes_first_and_is_never_run_in_marking(tmp_path, capsys):
    week, sheet, site = tmp_path / "week", write_example_sheet(tmp_path), "https://course.test/"
    assert "not the address" in fails(capsys, "assign", week, sheet, "--colab", "course")
    popedu("assign", week, sheet, "--roster", write_roster(tmp_path, {"alee": "Ann"}), "--colab", site)
    popedu("assign", week, sheet, "--roster", write_roster(tmp_path, NAMES))  # the week remembers it
    posted, untouched = nbformat.read(week / "upload" / "voles.ipynb", 4), handout(week, "bek")
    assert posted.cells[0].source == untouched.cells[0].source == install_cell(site)
    answered(posted, "alee").cells[0].source = f"open({str(tmp_path / 'ran')!r}, 'w')\n{install_cell(site)}"
    for number, each in enumerate(posted.cells):  # as some editors do
        each.id, each.metadata = f"new{number}", {}
    grade(week, capsys, {"alee.ipynb": posted, "bek.ipynb": untouched})
    assert column(week, "points") == ["2", "0"] and not (tmp_path / "ran").exists()
    assert table(week / "written.csv")["alee"]["answer"] == "Food runs out."


def test_own_sheet_brings_its_data(tmp_path, monkeypatch, capsys):
    week, sheet = tmp_path / "week", write_example_sheet(tmp_path)
    (tmp_path / "fold.csv").write_text("2\n")
    questions = (tmp_path / "voles.py").read_text().replace("np.log(2)", "np.log(np.loadtxt('fold.csv'))")
    sheet.write_text(sheet.read_text().replace("np.log(2)", "np.log(np.loadtxt('fold.csv'))"))
    (tmp_path / "big.csv").write_bytes(bytes(200_001))
    for files, words in {
        "": "DATA_FILES = [",
        "'../a'": "no folder",
        "'b.csv'": "not beside",
        "'big.csv'": "200,000",
    }.items():
        (tmp_path / "voles.py").write_text(f"{questions}\nDATA_FILES = [{files}]")
        assert words in fails(capsys, "assign", week, sheet)
    (tmp_path / "voles.py").write_text(f"{questions}\nDATA_FILES = ['fold.csv']")
    popedu("assign", week, sheet)
    (tmp_path / "fold.csv").unlink()
    (tmp_path / "home").mkdir()
    monkeypatch.chdir(tmp_path / "home")
    work = nbformat.read(week / "upload" / "voles.ipynb", 4)
    cell(work, "doubling-answer").source = "months = np.log(np.loadtxt('fold.csv')) / voles.r"
    names = run_cells(work)
    assert names["sheet"].mark("doubling", 0.693147 / names["voles"].r) and names["months"] > 0
    (tmp_path / "home" / "fold.csv").write_text("3\n")
    with pytest.warns(UserWarning, match="Your fold.csv is not the one"):
        run_cells(work)
    assert (tmp_path / "home" / "fold.csv").read_text() == "3\n"
    save(work, tmp_path / "in" / "ann.ipynb")
    popedu("grade", week, tmp_path / "in")
    assert column(week, "points") == ["2"]


def test_marks_typed_in_the_browser_outlast_a_reload_and_reach_the_week_once(week, capsys):
    from browser import chromium

    grade(week, capsys, {"alee.ipynb": "alee", "bek.ipynb": "bek"})
    with chromium() as browser, browser.new_page() as page:
        page.goto((week / "written.html").as_uri())
        assert "fifty billion voles" in page.inner_text(".rubric")
        mark, comment = page.get_by_label("mark for Ann"), page.get_by_label("comment for Ann")
        mark.fill("2,5"), comment.fill("=Good,\n</textarea> é"), page.get_by_label("mark for Bo").fill("4")
        page.reload()
        assert mark.input_value() == "2,5" and "1 of 2 marked" in page.inner_text("header")
        with page.expect_download() as download:
            page.get_by_role("button", name="Save marks").click()
        download.value.save_as(week / download.value.suggested_filename)
        (week / "written-marks-old.json").write_text('{"week": "another", "entries": {}}')
        (week / "written-marks-cut.json").write_text('{"week": ')
        popedu("grade", week)
        printed = capsys.readouterr().out
        assert column(week, "total") == ["4.5", ""] and "not a mark from 0 to 3" in printed
        assert "another week's marks" in printed and "is damaged" in printed
        edit_table(week / "written.csv", {"alee": {"mark": "1"}})
        popedu("grade", week)
        page.reload()
        assert column(week, "total")[0] == "3" and mark.input_value() == "1"
        assert comment.input_value() == "=Good,\n</textarea> é"
