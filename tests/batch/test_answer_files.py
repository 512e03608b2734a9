"""The answers file itself: its formats, how it names workbooks, and what is refused."""

import math
from pathlib import Path

import openpyxl
import pytest

import mpexl
from tests.batch.archive import NO_DISTANCE, PAIR, fill, listing, verdicts

SUMMARY = "out/summary.xlsx"


def as_csv(*lines):
    Path("answers.csv").write_text("\n".join(lines), encoding="utf-8")
    return "answers.csv"


def test_a_summary_of_format_1_still_answers_and_its_answers_are_carried_over(run):
    fill(a=PAIR, b=PAIR, c=NO_DISTANCE)
    titles = ["File", "Open question", "Simultaneous", "Distance (cm)", "Its radios", "Format"]
    rows = [["in/a.xlsx", "?", "none", None, "", 1], ["in/b.xlsx", "?", "Alpha + Beta", None, "", 1]]
    workbook = openpyxl.Workbook()
    for row in [["Answers"], ["A note"], [], titles, *rows, ["in/c.xlsx", "?", None, 30, "", 1]]:
        workbook.active.append(row)
    workbook.active.title = "Answers"
    workbook.save("old.xlsx")

    for answers in ("old.xlsx", SUMMARY, SUMMARY):
        results = run(answers=answers)
        assert verdicts(results) == {"a": "pass", "b": "fail", "c": "pass"}
    assert results.totals.ratio[2] == pytest.approx(110 / (4 * math.pi * 30**2))
    assert {row["Format"] for row in listing("Answers")} == {2}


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
        (["File,Simultaneous,Format", "x/a.xlsx,none,3"], "C2: format 3 needs a newer mpexl"),
        (["File,Answer", "x/a.xlsx,yes"], "B2: this row is none that mpexl wrote"),
        (["File,Answer,Key", "x/a.xlsx,perhaps,doubt-1-2"], 'B2: "perhaps" is no answer'),
        (["File,Answer,Key", "x/a.xlsx,high,input-1-2"], "B2: .*Write a number"),
        (["File,Answer,Key", "x/a.xlsx,-3 dB,text-1-2"], "B2: .*a figure in dB"),
        (["File,Answer,Key", 'x/a.xlsx,"LTE, 777 MHz, 24 dBm",text-1-2'], "B2: .*a transmitter"),
        (["File,Answer,Key", "x/a.xlsx,Colour,column-1-2"], "B2: .*name a quantity"),
        (["File,Answer,Key", "x/a.xlsx,extra power,column-1-2"], "B2: .*name a quantity"),
        (["File,Answer,Key", "x/a.xlsx,mars,rules-1-2"], 'B2: There is no rule "mars"'),
        (["File,Answer,Key,Applies to", "x/a.xlsx,yes,doubt-1-2,some"], 'D2: write "this file"'),
        (["File,Answer,Key,Applies to", "x/a.xlsx,yes,result-1-2,all files"], "D2: .*for one file only"),
        (["Name,Remark", "x/a.xlsx,none"], "has no columns"),
    ],
)
def test_a_wrong_answer_is_refused_by_its_cell(run, lines, message):
    fill("in/x", a=PAIR)
    fill("in/y", a=PAIR)
    with pytest.raises(mpexl.SettingsError, match=rf"^answers\.csv.*{message}"):
        run(answers=as_csv(*lines))
