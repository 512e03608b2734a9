import math
from pathlib import Path

import openpyxl
import pytest

import mpexl
from tests.batch.archive import NO_DISTANCE, PAIR, QUIET, fill, listing, verdicts
from tests.workbooks import HEADER

SUMMARY = "out/summary.xlsx"


def answer(**cells):
    summary = openpyxl.load_workbook(SUMMARY)
    for address, value in cells.items():
        summary["Answers"][address] = value
    summary.save(SUMMARY)


def as_csv(*lines):
    Path("answers.csv").write_text("\n".join(lines), encoding="utf-8")
    return "answers.csv"


def test_each_incomplete_workbook_is_listed_with_its_question(run):
    fill(a=PAIR, b=NO_DISTANCE, c=[HEADER, ["BLE", 2450, 0, "TBD", 20], *QUIET[1:]], d=QUIET)
    run()

    together, distance, other = listing("Answers")
    assert together["Open question"].startswith("What transmits together?")
    assert together["Its radios"] == "Alpha and Beta"
    assert distance["Open question"] == "At what distance is it used?"
    assert "only be settled in the workbook" in other["Open question"]


def test_answers_in_the_summary_settle_the_verdicts_and_are_carried_over(run):
    fill(a=PAIR, b=PAIR, c=NO_DISTANCE)
    before = Path("in/a.xlsx").read_bytes()
    assert set(run().products.verdict) == {"incomplete"}
    answer(C5="none", C6="Alpha + Beta", D7=30)

    for _ in range(2):  # the second time from the summary that the first wrote
        results = run(answers=SUMMARY)
        assert verdicts(results) == {"a": "pass", "b": "fail", "c": "pass"}
    assert results.totals.ratio[2] == pytest.approx(110 / (4 * math.pi * 30**2))
    assert Path("in/a.xlsx").read_bytes() == before


def test_the_copy_records_that_a_setting_was_an_answer(run):
    fill(a=PAIR)
    run(answers=as_csv("File,Simultaneous", "a.xlsx,none"))

    record = openpyxl.load_workbook("out/a.mpe.xlsx")["MPE Record"]
    shown = [row for row in record.iter_rows() if not record.row_dimensions[row[0].row].hidden]
    assert any("answer" in str(cell.value).lower() for row in shown for cell in row)


def test_an_answer_beats_an_option_for_its_own_file_only(run):
    fill(a=PAIR, b=PAIR)
    results = run(simultaneous="none", answers=as_csv("File,Simultaneous", r"in\b.xlsx,all"))
    assert verdicts(results) == {"a": "pass", "b": "fail"}


def test_an_answer_that_fits_no_file_is_reported(run):
    fill(a=PAIR)
    results = run(answers=as_csv("File,Simultaneous", "gone.xlsx,none"))
    assert results.verdict == "incomplete"
    assert results.notices == ["1 answer fitted no file of this run: gone.xlsx."]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["File,Simultaneous", "a.xlsx,none"], r'A2: "a.xlsx" fits 2 files'),
        (["File,Simultaneous", "x/a.xlsx,none", "x/a.xlsx,all"], "A3: .* has another answer above"),
        (["File,Distance (cm)", "x/a.xlsx,far"], "B2: .*far"),
        (["File,Distance (cm)", "x/a.xlsx,-5"], "B2: "),
        (["File,Simultaneous", ",none"], "A2 is blank"),
        (["File,Simultaneous,Format", "x/a.xlsx,none,2"], "C2: format 2 needs a newer mpexl"),
        (["Name,Remark", "x/a.xlsx,none"], "has no columns"),
    ],
)
def test_a_wrong_answer_is_refused_by_its_cell(run, lines, message):
    fill("in/x", a=PAIR)
    fill("in/y", a=PAIR)
    with pytest.raises(mpexl.SettingsError, match=rf"^answers\.csv.*{message}"):
        run(answers=as_csv(*lines))
