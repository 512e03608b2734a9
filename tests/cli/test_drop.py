import os
import shutil
import sys
from pathlib import Path

import openpyxl
import pytest

from mpexl.batch import drops
from mpexl.cli import drop as command
from mpexl.errors import OutputError
from tests.batch.archive import LOUD, QUIET, fill, listing, visible
from tests.exhibit.exhibits import Exhibit
from tests.workbooks import HEADER

REPORT = Path(__file__).parents[2] / "sample_workbooks" / "reports" / "garden_hub.pdf"
AWKWARD = "R&D 100% %PATH% ^a! [1] (无线)"
# 0.354 mW/cm² each: under the 0.5424 of RSS-102 alone, and over it together.
PAIR = [HEADER, ["Alpha", 2450, 2.5, 30, 20], ["Beta", 2450, 2.5, 30, 20]]
SUMMARY = Path("job", "mpexl-out", "summary.xlsx")


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """The files that were handed to a spreadsheet program."""
    paths = []
    monkeypatch.setattr(command, "_start", lambda path: paths.append(path.relative_to(tmp_path).as_posix()))
    return paths


@pytest.fixture
def drop(mpexl, opened, monkeypatch):
    """Gives the exit status and all that the window shows. A desktop passes absolute names."""
    monkeypatch.setattr("mpexl.batch.pool.cores", lambda: 1)  # starts no worker ahead of the work

    def call(*names):
        status, out, errors = mpexl("drop", *(Path(name).absolute() for name in names))
        return status, out + errors

    return call


@pytest.fixture
def at_the_keyboard(monkeypatch):
    """A list of things that a person does, each before pressing Enter once."""
    actions = []
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda: actions.pop(0)())
    return actions


def answer(summary=SUMMARY, save_as=None):
    """Say of the first open question that nothing transmits together."""
    workbook = openpyxl.load_workbook(summary)
    workbook["Answers"]["E5"] = "none"
    workbook.save(save_as or summary)


def verdicts(summary=SUMMARY):
    return {row["File"]: row["Verdict"].lower() for row in listing("Products", summary)}


def test_a_double_click_says_what_to_do_and_waits(drop, at_the_keyboard):
    at_the_keyboard.append(lambda: None)
    status, shown = drop()

    assert status == 0
    assert "Drag workbooks, reports or a folder onto the mpexl icon" in shown
    assert not at_the_keyboard
    assert visible(".") == []


def test_one_workbook_gets_its_copy_beside_it_and_that_is_opened(drop, opened):
    fill(AWKWARD, **{AWKWARD: QUIET, "other": LOUD})

    assert drop(f"{AWKWARD}/{AWKWARD}.xlsx")[0] == 0
    assert visible(f"{AWKWARD}/mpexl-out") == [f"{AWKWARD}.docx", f"{AWKWARD}.mpe.xlsx", "summary.xlsx"]
    assert opened == [f"{AWKWARD}/mpexl-out/{AWKWARD}.mpe.xlsx"]


@pytest.mark.parametrize("names", [["job"], ["job/a.xlsx", "job/b.xlsx"], ["job", "job/a.xlsx"]])
def test_several_workbooks_open_the_summary(drop, opened, names):
    fill("job", a=QUIET, b=LOUD)

    assert drop(*names)[0] == 1
    assert verdicts() == {"a.xlsx": "pass", "b.xlsx": "fail"}
    assert opened == [SUMMARY.as_posix()]


def test_an_incomplete_workbook_is_told_where_to_answer(drop, opened):
    fill("job", a=PAIR)
    shown = drop("job/a.xlsx")[1]

    assert "1 product in 1 file: 1 incomplete." in shown
    assert f"sheet Answers of {SUMMARY.absolute()}" in shown
    assert opened == ["job/mpexl-out/summary.xlsx"]


@pytest.mark.parametrize("again", ["job/a.xlsx", SUMMARY, SUMMARY.parent])
def test_the_answers_count_whether_the_workbook_or_its_results_are_dropped(drop, again):
    fill("job", a=PAIR, never_dropped=LOUD)
    drop("job/a.xlsx")
    answer()

    for _ in range(2):
        status, shown = drop(again)
        assert (status, verdicts()) == (0, {"a.xlsx": "pass"})
        assert "sheet Answers" not in shown


def test_an_answer_outlasts_drops_of_other_files_and_a_move_of_the_folder(drop):
    fill("job", a=PAIR, b=QUIET)
    drop("job")
    answer()
    drop("job/b.xlsx")
    drop("job")
    Path("job").rename("moved")

    assert drop("moved/mpexl-out/summary.xlsx")[0] == 0
    assert verdicts("moved/mpexl-out/summary.xlsx") == {"a.xlsx": "pass", "b.xlsx": "pass"}


def test_a_summary_that_was_saved_under_another_name_gives_the_answers(drop):
    fill("job", a=PAIR)
    drop("job")
    answer(save_as="job/mpexl-out/answered.xlsx")

    assert drop("job/mpexl-out/answered.xlsx")[0] == 0


def test_a_summary_away_from_its_folder_is_not_taken_for_a_workbook(drop):
    fill("job", a=PAIR)
    drop("job")
    shutil.copy(SUMMARY, "returned.xlsx")

    status, shown = drop("returned.xlsx")

    assert status == 2
    assert "Put the summary into the folder mpexl-out" in shown
    assert not Path("mpexl-out").exists()


def test_a_labs_own_workbook_may_be_called_summary(drop, opened):
    fill("job", summary=QUIET)

    assert drop("job/summary.xlsx")[0] == 0
    assert opened == ["job/mpexl-out/summary.mpe.xlsx"]


def test_each_folder_gets_its_own_results_and_the_gravest_are_opened(drop, opened):
    fill("good", a=QUIET)
    fill("bad", a=LOUD)
    Path("empty").mkdir()

    status, shown = drop("good/a.xlsx", "empty", "bad")

    assert status == 2
    assert f"was found in {Path('empty').absolute()}" in shown
    assert not list(Path("empty").iterdir())
    assert str(Path("good/mpexl-out/a.mpe.xlsx").absolute()) in shown
    assert opened == ["bad/mpexl-out/a.mpe.xlsx"]


def test_a_folder_gives_its_reports_only_if_it_has_no_workbook(drop, opened):
    Path("job").mkdir()
    shutil.copy(REPORT, "job")
    for _ in range(2):  # the first drop's results are no workbooks of the folder
        assert "error: page 2 " in drop("job")[1]

    fill("job", a=QUIET)
    assert "Left out 1 PDF or Word file," in drop("job")[1]
    assert opened == ["job/mpexl-out/garden_hub.pdf.mpe.xlsx"] * 2 + ["job/mpexl-out/a.mpe.xlsx"]

    assert "Left out" not in drop("job/a.xlsx", "job/garden_hub.pdf")[1]
    assert set(verdicts()) == {"a.xlsx", "garden_hub.pdf"}


def test_a_read_only_folder_has_its_results_and_answers_among_the_documents(drop, opened, monkeypatch, tmp_path):
    def write_outside_the_job(path, data, write=drops.write_atomically):
        if "job" in path.relative_to(tmp_path).parts:  # permissions would not bind an administrator
            raise OutputError(f"{path} cannot be written.")
        write(path, data)

    monkeypatch.setattr(drops, "write_atomically", write_outside_the_job)
    monkeypatch.setattr(drops, "user_documents_dir", lambda: tmp_path / "Documents")
    fill("2024/job", a=PAIR)
    fill("2025/job", a=PAIR)

    shown = drop("2024/job")[1]
    (summary,) = Path("Documents").glob("mpexl-results/job */summary.xlsx")
    assert f"cannot be written to, so the results are in {summary.parent.absolute()}" in shown
    answer(summary)

    assert [drop(name)[0] for name in (summary, "2024/job/a.xlsx", "2025/job")] == [0, 0, 1]
    assert opened[0] == summary.as_posix()
    assert os.listdir("2024/job") == ["a.xlsx"]  # noqa: PTH208


@pytest.mark.parametrize("lock", ["~$summary.xlsx", ".~lock.summary.xlsx#"])
def test_a_summary_that_is_still_open_can_be_saved_before_it_is_read(drop, request, lock):
    fill("job", a=PAIR)
    drop("job")
    SUMMARY.with_name(lock).touch()
    request.getfixturevalue("at_the_keyboard").extend([answer, lambda: None])

    status, shown = drop("job")

    assert "seems to be open. Save it and close it, then press Enter." in shown
    assert status == 0


@pytest.mark.skipif(sys.platform != "win32", reason="Only Windows keeps an open file from being replaced")
def test_a_summary_that_stays_open_is_named_and_not_shown_as_new(drop, opened):
    fill("job", a=QUIET, b=QUIET)
    drop("job")
    fill("job", b=LOUD)

    with SUMMARY.open("rb"):
        status, shown = drop("job")

    assert status == 2
    assert "summary.xlsx is out of date and cannot be replaced: it is open in Excel" in shown
    assert len(opened) == 1


@pytest.mark.parametrize(("name", "message"), [("job/a.xlsx", "ERROR a.xlsx"), ("gone/a.xlsx", "does not exist")])
def test_an_error_stays_on_show_and_nothing_is_opened(drop, opened, at_the_keyboard, name, message):
    fill("job", a=[["Invoice", 12]])
    at_the_keyboard.append(lambda: None)

    status, shown = drop(name)

    assert (status, opened, at_the_keyboard) == (2, [], [])
    assert message in shown


def test_a_fault_of_ours_stays_on_show_too(drop, at_the_keyboard, monkeypatch):
    monkeypatch.setattr(drops, "by_folder", lambda names: 1 / 0)
    at_the_keyboard.append(lambda: None)

    status, shown = drop("job")

    assert (status, at_the_keyboard) == (2, [])
    assert "ZeroDivisionError" in shown


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not look for an opener on the path")
def test_the_results_stand_if_nothing_can_open_them(mpexl, monkeypatch):
    fill("job", a=QUIET)
    monkeypatch.setenv("PATH", "")

    status, _, errors = mpexl("drop", "job")

    assert status == 0
    assert "Open it in Excel or LibreOffice." in errors


def test_a_workbook_that_passes_gets_an_exhibit_which_does_not_outlive_the_pass(drop):
    fill("job", a=QUIET, b=LOUD, c=QUIET)
    _, shown = drop("job/a.xlsx", "job/b.xlsx")
    assert f"Exhibit: {Path('job/mpexl-out/a.docx').absolute()}" in shown
    assert "PASS" in Exhibit(Path("job/mpexl-out/a.docx").read_bytes()).text

    fill("job", a=LOUD)
    drop("job")
    assert [name for name in visible("job/mpexl-out") if name.endswith(".docx")] == ["a.docx"]
    assert "does not comply" in Exhibit(Path("job/mpexl-out/a.docx").read_bytes()).text
