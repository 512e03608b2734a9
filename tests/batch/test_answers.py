"""Settling workbooks through the Answers sheet alone.

All modes are at 2450 MHz, where the FCC's limit is 1 mW/cm², so a ratio is the EIRP in mW over 4πR².
"""

import json
import math
import random
import shutil
from pathlib import Path

import openpyxl
import pytest

from mpexl.sheets import open_book
from mpexl.writing.provenance import read_record
from tests.batch.archive import PAIR, QUIET, fill, listing, verdicts
from tests.exhibit.exhibits import Exhibit
from tests.libreoffice import convert, needs_libreoffice
from tests.workbooks import HEADER

SUMMARY = "out/summary.xlsx"
PANEL = "A 12 dBi panel can be ordered."
CHAINS = ["Mode", "Frequency (MHz)", "Ant 1 power (dBm)", "Ant 2 power (dBm)", "Antenna gain (dBi)", "Distance (cm)"]


def density(eirp_dbm, cm=20):
    return 10 ** (eirp_dbm / 10) / (4 * math.pi * cm**2)


def one_mode(gain=3, power=30, *notes):
    return [HEADER, ["WLAN", 2450, gain, power, 20], *([] if not notes else [[]]), *([note] for note in notes)]


def with_column(decibels):
    return [[*HEADER, "FEM adj. (dB)"], ["WLAN", 2450, 5, 30, 20, decibels]]


def answer(file, words, reply, scope=None):
    """Answer the one open question of a file that has those words, as a user would."""
    summary = openpyxl.load_workbook(SUMMARY)
    (row,) = (
        row
        for row in summary["Answers"].iter_rows(min_row=5)
        if Path(row[0].value).stem == file and not row[4].value and words in f"{row[2].value} {row[3].value}"
    )
    row[4].value, row[5].value = reply, scope or row[5].value
    summary.save(SUMMARY)


def workbooks(results):
    return {Path(each["file"]).stem: each for each in json.loads(results.to_json())["workbooks"]}


def statuses():
    return [(Path(row["File"]).stem, row["Status"]) for row in listing("Answers")]


# Each is a workbook, words of its question, the answer, and the ratio that follows.
ARCHIVE = {
    "blank_gain": (one_mode(None), "the gain is blank", "3", density(33)),
    "gain_in_dbd": (one_mode("TBD"), '"TBD" is not a number', "3 dBd", density(35.15)),
    "blank_milliwatts": (
        [[*HEADER[:3], "Power (mW)", HEADER[4]], ["WLAN", 2450, 0, None, 20]], "in mW?", 100, density(20),
    ),
    "no_gain_column": (
        [["Mode", "Frequency (MHz)", "Conducted power (dBm)", "Distance (cm)"], ["WLAN", 2450, 30, 20]],
        "no gain was found", "9", density(39),
    ),
    "no_frequency": ([HEADER, ["Link", None, 0, 20, 20]], "the frequency is blank", "2.45 GHz", density(20)),
    "not_fitted": ([*one_mode(), ["LoRa", 2450, 2, None, 20]], "the power is blank", "no transmitter", density(33)),
    "no_distance": ([HEADER[:4], ["WLAN", 2450, 3, 38]], "At what distance", "40", density(41, 40)),
    "uncorrelated": ([CHAINS, ["WLAN", 2450, 30, 30, 3, 20]], "correlated?", "uncorrelated", 2 * density(33)),
    "correlated": ([CHAINS, ["WLAN", 2450, 30, 30, 3, 20]], "correlated?", "Correlated", 4 * density(33)),
    "unit": ([[*HEADER[:3], "Power", HEADER[4]], ["WLAN", 2450, 0, 40, 20]], "their unit", "mW", 40 * density(0)),
    "unknown_column": (
        [["Mode", "Frequency (MHz)", "Vahvistus", "Power (dBm)", "Distance (cm)"], ["WLAN", 2450, 5, 30, 20]],
        "Vahvistus", "Gain (dBi)", density(35),
    ),
    "adding_column": (with_column(4), "FEM adj.", "adds to the power (dB)", density(39)),
    "idle_column": (with_column(4), "FEM adj.", "Ignore", density(35)),
    "four_chains": (
        [[*HEADER[:3], "Power per chain (dBm)", HEADER[4]], ["WLAN", 2450, 6, 30, 20]],
        "one chain", "6 dB", density(42),
    ),
    "harmless": (one_mode(3, 30, PANEL), PANEL, "harmless", density(33)),
    "applies": (one_mode(3, 30, PANEL), PANEL, "it applies", density(42)),
    "adds": (one_mode(3, 30, "The host has two of these modules."), "two of these", "3 dB", density(36)),
    "transmitter": (
        one_mode(3, 30, "LTE Band 41 - to be measured"), "LTE Band 41", "LTE, 2500-2690 MHz, 23 dBm, 4 dBi",
        density(33) + density(27),
    ),
    "apart": (PAIR, "What transmits together?", "none", density(35)),
    "together": (PAIR, "What transmits together?", "as read", 2 * density(35)),
    "wrong_fail": ([[*HEADER, "Result"], ["WLAN", 2450, 3, 20, 20, "Fail"]], "a verdict of fail", "yes", density(23)),
}  # fmt: skip


def test_an_archive_of_incomplete_files_is_settled_through_the_answers_sheet_alone(run):
    fill(**{name: case[0] for name, case in ARCHIVE.items()})
    before = {path: path.read_bytes() for path in Path("in").iterdir()}
    assert verdicts(run()) == dict.fromkeys(ARCHIVE, "incomplete")
    for name, (_, words, reply, _) in ARCHIVE.items():
        answer(name, words, reply)

    for _ in range(2):  # the second time from the summary that the first wrote
        results = run(answers=SUMMARY)
        ratios = {Path(row.file).stem: row.ratio for row in results.totals.itertuples()}
        assert ratios == pytest.approx({name: case[3] for name, case in ARCHIVE.items()})
        assert verdicts(results) == {name: "pass" if case[3] <= 1 else "fail" for name, case in ARCHIVE.items()}
        assert not results.notices
    assert {path: path.read_bytes() for path in Path("in").iterdir()} == before


def test_answers_that_were_stored_in_format_2_still_fit_their_questions(run):
    fill(**{name: case[0] for name, case in ARCHIVE.items()})

    results = run(answers=Path(__file__).with_name("answers-format-2.csv"))
    ratios = {Path(row.file).stem: row.ratio for row in results.totals.itertuples()}
    assert ratios == pytest.approx({name: case[3] for name, case in ARCHIVE.items()})
    assert "incomplete" not in verdicts(results).values()


def test_every_copy_that_rests_on_answers_verifies(run, mpexl):
    fill(**{name: case[0] for name, case in ARCHIVE.items()})
    run()
    for name, (_, words, reply, _) in ARCHIVE.items():
        answer(name, words, reply)
    run(answers=SUMMARY)

    assert mpexl("verify", "out")[0] == 0


def test_a_sheet_that_names_a_rule_which_we_lack_is_asked_for_another(run):
    fill(a=[["RF exposure evaluation for Italy"], *one_mode()])
    assert run(rules=None).verdict == "incomplete"
    answer("a", "Under which rules", "EU, fcc")

    results = run(rules=None, answers=SUMMARY)
    assert (results.verdict, list(results.totals.rule)) == ("pass", ["eu", "fcc"])


def test_a_table_in_an_unknown_language_is_read_once_its_labels_are_answered(run):
    fill(a=[["Tila", "Taajuus", "Teho", "Vahvistus", "Etäisyys"], ["LoRa", 2450, 20, 9, 20]])
    assert run().verdict == "error"
    meanings = ("Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)")
    for label, meaning in zip(("Tila", "Taajuus", "Teho", "Vahvistus", "Etäisyys"), meanings, strict=True):
        answer("a", label, meaning)

    assert run(answers=SUMMARY).totals.ratio[0] == pytest.approx(density(29))


@pytest.mark.parametrize("meaning", ["Gain (dBi)", "Power (dBm)", "EIRP (dBm)"])
def test_a_column_that_is_called_a_second_gain_or_power_is_still_tried_as_an_addition(run, meaning):
    fill(a=with_column(4))
    run()
    answer("a", "FEM adj.", meaning)
    assert run(answers=SUMMARY).verdict == "incomplete"
    answer("a", "is not added", "no")

    assert run(answers=SUMMARY).totals.ratio[0] == pytest.approx(density(39))


def test_a_column_that_is_called_an_array_gain_does_not_undo_correlated_chains(run):
    fill(a=[[*CHAINS, "FEM adj. (dB)"], ["WLAN", 2450, 30, 30, 3, 20, 0.5]])
    run()
    answer("a", "correlated?", "correlated")
    answer("a", "FEM adj.", "Array gain (dB)")

    assert run(answers=SUMMARY).totals.ratio[0] == pytest.approx(4 * density(33))


def test_one_question_serves_a_column_until_the_user_asks_for_one_in_each_row(run):
    rows = [["Wi-Fi", name, 2450, 30, 30, 3, 20] for name in ("CDD", "SDM")]
    fill(a=[["Radio", *CHAINS], *rows])
    run()
    answer("a", "correlated?", "ask for each row")
    assert run(answers=SUMMARY).verdict == "incomplete"
    answer("a", "CDD:", "correlated")
    answer("a", "SDM:", "uncorrelated")

    assert list(run(answers=SUMMARY).modes.ratio) == pytest.approx([4 * density(33), 2 * density(33)])


def test_a_blank_power_and_a_blank_gain_are_asked_for_in_one_round(run):
    fill(a=one_mode(None, None))
    run()
    answer("a", "the power is blank", "20")
    answer("a", "the gain is blank", "-2")

    assert run(answers=SUMMARY).totals.ratio[0] == pytest.approx(density(18))


def test_a_relief_that_an_answer_vouches_for_is_applied_as_what_it_is(run):
    fill(a=[[*HEADER, "Duty cycle (%)"], ["WLAN", 2450, 10, 30, 20, 25]])
    workbook = openpyxl.load_workbook("in/a.xlsx")
    workbook.active["F2"].font = openpyxl.styles.Font(strike=True)
    workbook.save("in/a.xlsx")
    assert run().verdict == "incomplete"
    answer("a", "struck out", "no")

    (mode,) = workbooks(run(answers=SUMMARY))["a"]["products"][0]["modes"]
    assert (mode["duty"], mode["density_mw_cm2"]) == pytest.approx((0.25, density(40) / 4))


def test_the_questions_that_decide_come_first_with_a_drop_down_or_a_yellow_cell(run):
    fill(a=one_mode(0, 0, PANEL), b=one_mode(3, 30, PANEL), c=one_mode(None), d=QUIET)
    run()

    waits, optional = "Open: the verdict waits for it", "Open, but no verdict waits for it"
    assert statuses() == [("b", waits), ("c", waits), ("a", optional)]
    sheet = openpyxl.load_workbook(SUMMARY)["Answers"]
    lists = {str(each.sqref): each.formula1 for each in sheet.data_validations.dataValidation}
    assert lists == {"E5": '"harmless,it applies"', "E7": '"harmless,it applies"', "F5:F7": '"this file,all files"'}
    assert sheet["E6"].fill.fgColor.rgb == "FFFFF9DB"


def test_an_answer_for_all_files_serves_those_with_the_same_text_and_no_others(run):
    other = PANEL.replace("12", "14")
    fill(a=one_mode(3, 30, PANEL), b=one_mode(4, 29, "Rev. B", PANEL.upper()), c=one_mode(3, 30, other))
    run()
    answer("a", PANEL, "harmless", "all files")

    assert verdicts(run(answers=SUMMARY)) == {"a": "pass", "b": "pass", "c": "incomplete"}
    assert statuses() == [("c", "Open: the verdict waits for it"), ("a", "Answered, for 2 files")]


def test_an_answer_for_one_file_beats_one_for_all(run):
    fill(a=one_mode(3, 30, PANEL), b=one_mode(3, 30, PANEL))
    run()
    answer("a", PANEL, "harmless", "all files")
    answer("b", PANEL, "it applies")

    assert verdicts(run(answers=SUMMARY)) == {"a": "pass", "b": "fail"}


def test_an_answer_for_one_file_does_not_serve_its_twin(run):
    fill(a=one_mode(3, 30, PANEL), b=one_mode(3, 30, PANEL))
    run()
    answer("a", PANEL, "harmless")

    assert verdicts(run(answers=SUMMARY)) == {"a": "pass", "b": "incomplete"}


@pytest.mark.parametrize(
    ("name", "revised"),
    [
        ("harmless", one_mode(3, 30, PANEL.replace("12", "15"))),
        ("gain_in_dbd", one_mode("ask the vendor")),
        ("blank_gain", [HEADER, ["Link", 2450, None, 30, 20]]),
        ("blank_gain", [HEADER, ["WLAN", 5500, None, 30, 20]]),
        ("uncorrelated", [CHAINS, ["WLAN", 2450, 30, 30, 3.5, 20]]),
        ("apart", [*PAIR, ["Gamma", 2450, 5, 30, 20]]),
        ("no_distance", [HEADER[:4], ["WLAN", 2450, 3, 38], [], ["It can be worn on a belt."]]),
        ("wrong_fail", [[*HEADER, "Result"], ["WLAN", 2450, 3, 25, 20, "Fail"]]),
    ],
)
def test_an_answer_lapses_when_what_it_is_about_changes(run, name, revised):
    rows, words, reply, _ = ARCHIVE[name]
    fill(a=rows)
    run()
    answer("a", words, reply)
    assert run(answers=SUMMARY).verdict == "pass"

    fill(a=revised)
    results = run(answers=SUMMARY)
    assert results.verdict in ("incomplete", "fail")
    assert list(results.findings.query("code == 'answer_lapsed'").severity) == ["warning"]
    assert ("a", "Not used: the cell has changed, or the question is gone") in statuses()


def test_an_answer_holds_when_another_cell_changes_and_gives_way_to_the_workbook(run):
    fill(a=one_mode(None))
    run()
    answer("a", "the gain is blank", "3")

    fill(a=one_mode(None, 25))
    assert run(answers=SUMMARY).totals.ratio[0] == pytest.approx(density(28))
    fill(a=one_mode(8, 25))
    results = run(answers=SUMMARY)
    assert results.totals.ratio[0] == pytest.approx(density(33))
    assert list(results.findings.query("code == 'answer_lapsed'").severity) == ["info"]


def test_a_lapsed_answer_goes_once_its_question_is_answered_again(run):
    fill(a=one_mode("TBD"))
    run()
    answer("a", "TBD", "3")
    fill(a=one_mode("open"))
    run(answers=SUMMARY)
    answer("a", "open", "4")

    assert run(answers=SUMMARY).findings.empty
    assert statuses() == [("a", "Answered")]


def test_an_answer_that_makes_no_sense_as_the_input_leaves_it_open(run):
    fill(a=one_mode(None))
    run()
    answer("a", "the gain is blank", "20 cm")

    results = run(answers=SUMMARY)
    assert results.verdict == "incomplete"
    assert statuses() == [("a", "Not used: this answer does not settle it")]


def test_each_answer_is_in_the_record_and_one_that_gives_relief_is_in_the_conclusion(run):
    more = "The module may be run at 31 dBm."
    fill(a=one_mode(3, 30, PANEL, more), b=one_mode(3, 30, "Another customer has a 13 dBi antenna."))
    run()
    answer("a", PANEL, "harmless")
    answer("a", more, "it applies")
    answer("b", "Another customer", "harmless", "all files")

    conclusion = workbooks(run(answers=SUMMARY))["a"]["products"][0]["conclusion"]
    assert f'not in the workbook: "{PANEL}" does not bear on the exposure.' in conclusion
    assert more not in conclusion
    copy = openpyxl.load_workbook("out/a.mpe.xlsx")
    shown = [row[:4] for row in copy["MPE Record"].iter_rows(values_only=True)]
    assert ("MPE!A4", f'"{PANEL}" does not bear on the exposure.', "harmless", "relief") in shown
    assert ("MPE!A5", f'"{more}" applies, so the power is 1 dB higher for WLAN.', "it applies", "none") in shown
    assert any(
        "does not bear on" in str(cell) for row in copy["MPE Results"].iter_rows(values_only=True) for cell in row
    )


def test_a_copy_keeps_no_answer_that_it_did_not_use(run):
    fill(a=QUIET, b=one_mode(3, 30, PANEL))
    run()
    answer("b", PANEL, "harmless", "all files")
    run(answers=SUMMARY)

    options = {
        name: read_record(open_book(Path(f"out/{name}.mpe.xlsx").read_bytes(), name))[0].options for name in "ab"
    }
    assert ["answers" in options[name] for name in "ab"] == [False, True]


def test_a_run_without_the_answers_warns_and_keeps_them(run):
    fill(a=one_mode(None))
    run()
    answer("a", "the gain is blank", "3")
    run(answers=SUMMARY)

    for _ in range(2):
        results = run()
        assert results.verdict == "incomplete"
        assert "holds 1 answer that this run did not use" in results.notices[0]
        assert statuses() == [("a", "Not used: the run had no --answers with it")]
    assert run(answers=SUMMARY).verdict == "pass"


def test_a_copy_that_is_run_again_without_its_answers_warns(run):
    fill(a=one_mode(3, 30, PANEL))
    run()
    answer("a", PANEL, "harmless")
    run(answers=SUMMARY)
    shutil.move("out/a.mpe.xlsx", "in/a.xlsx")

    findings = run().findings
    assert "--answers" in findings.query("code == 'option_left_out'").message.item()


def test_diff_gives_a_revision_the_answers_of_the_original(run, mpexl):
    fill(a=one_mode(None))
    run()
    answer("a", "the gain is blank", "3")
    fill(".", b=one_mode(None, 36))

    _, printed, _ = mpexl("diff", "in/a.xlsx", "b.xlsx", "--rules=fcc", "--answers", SUMMARY, "--json")
    (found,) = json.loads(printed)["workbooks"]
    assert (found["old_verdict"], found["new_verdict"]) == ("pass", "fail")

    fill(".", b=one_mode("TBD"))
    assert "old file only: WLAN: the gain is 3 dBi." in " ".join(
        mpexl("diff", "in/a.xlsx", "b.xlsx", "--answers", SUMMARY)[1].split()
    )


def test_a_revision_under_a_new_name_is_asked_again_and_told_what_was_answered(run):
    fill(a=one_mode(None))
    run()
    answer("a", "the gain is blank", "3")
    fill(b=one_mode(None, 29))

    assert verdicts(run(answers=SUMMARY)) == {"a": "pass", "b": "incomplete"}
    assert listing("Answers")[0]["Question"].endswith('For a.xlsx the answer was "3".')


def test_an_exhibit_takes_the_answers_of_its_previous_issue(run, mpexl):
    fill(a=one_mode(None))
    run()
    answer("a", "the gain is blank", "3")
    fill(".", b=one_mode(None, 29))

    status, _, notices = mpexl("report", "b.xlsx", "--previous", "in/a.xlsx", "--rules=fcc", "--answers", SUMMARY)
    assert (status, notices) == (0, "")


def test_while_an_input_is_missing_the_other_questions_are_not_called_idle(run):
    fill(a=one_mode(None, 30, "The host has two of these modules."))
    run()

    assert statuses() == [
        ("a", "Open: the verdict waits for it"),
        ("a", "Open: it may matter once the others are answered"),
    ]


def test_a_run_that_leaves_something_incomplete_points_to_the_answers_sheet(mpexl):
    fill(a=one_mode(None), b=QUIET)
    assert "fill in its Answers sheet" in mpexl("run", "in", "--jobs", "1")[1]


@needs_libreoffice
def test_a_copy_asks_for_a_new_run_when_a_cell_that_an_answer_is_about_is_edited(run, tmp_path):
    fill(a=ARCHIVE["uncorrelated"][0])
    run()
    answer("a", "correlated?", "uncorrelated")
    run(answers=SUMMARY)

    shown = []
    for gain in (3, 3.5):
        copy = openpyxl.load_workbook("out/a.mpe.xlsx")
        copy["MPE"]["E2"] = gain
        copy.save("edited.xlsx")
        results = openpyxl.load_workbook(convert("edited.xlsx", "xlsx", tmp_path / "new"), data_only=True)[
            "MPE Results"
        ]
        shown.append({cell for row in results.iter_rows(values_only=True) for cell in row} & {"PASS", "RUN AGAIN"})
    assert shown == [{"PASS"}, {"RUN AGAIN"}]


def _damaged(rng):
    """A table near the limit, with some of the things that leave a lab's workbook open."""
    header = rng.choice([HEADER, HEADER[:4], [*HEADER[:3], "Power", HEADER[4]], [*HEADER, "Antennas"], CHAINS])
    rows = []
    for name in rng.sample(["WLAN", "BLE", "Zigbee", "LoRa"], rng.randint(1, 3)):
        row = [name, 2450, 28, 28, 3, 20] if header is CHAINS else [name, 2450, 3, rng.randint(26, 31), 20, 2]
        row = row[: len(header)]
        if rng.random() < 0.5:
            row[rng.randrange(2, len(row))] = rng.choice([None, "TBD", "#REF!"])
        rows.append(row)
    notes = [PANEL, "It can be worn on a belt.", "LTE Band 13 - to be measured", "WLAN and GPS transmit together."]
    return [header, *rows, [], *([note] for note in rng.sample(notes, rng.randint(0, 2)))]


def test_whatever_is_answered_no_workbook_stays_incomplete(run):
    rng = random.Random(14)
    fill(**{f"w{number}": _damaged(rng) for number in range(30)})
    results = run()
    assert list(results.products.verdict).count("incomplete") >= 20

    for _ in range(4):
        asked = {
            (each["file"], own["key"]): own for each in workbooks(results).values() for own in each["open_questions"]
        }
        summary = openpyxl.load_workbook(SUMMARY)
        for row in summary["Answers"].iter_rows(min_row=5):
            if row[6].value == "Open: the verdict waits for it":
                question = asked[row[0].value, row[7].value]
                row[4].value = rng.choice(question["choices"] or ["25" if "cm" in question["question"] else "2"])
        summary.save(SUMMARY)
        results = run(answers=SUMMARY)
    assert set(results.products.verdict) <= {"pass", "fail", "needs_evaluation"}


@pytest.mark.parametrize(("reply", "verdict"), [("yes", "pass"), ("no", "fail")])
def test_a_dishs_stated_efficiency_counts_alone_once_it_is_confirmed(run, reply, verdict):
    """In the near field of 1 m, 4 W give 16ηP/πD² = 0.81 mW/cm² at η = 0.4. The gain implies η = 0.65."""
    gain_dbi = 10 * math.log10(0.65 * (math.pi * 100 / (29979.2458 / 14250)) ** 2)
    header = ["Mode", "Frequency (MHz)", "Power (W)", "Gain (dBi)", "Dish diameter (m)", "Aperture efficiency"]
    fill(a=[[*header, "Distance (m)"], ["Uplink", 14250, 4, gain_dbi, 1, 0.4, 3]])
    assert run().verdict == "incomplete"
    answer("a", "aperture efficiency", reply)

    assert run(answers=SUMMARY).verdict == verdict


def test_the_exhibit_names_the_answers_that_its_conclusion_rests_on(run, mpexl):
    fill(a=one_mode(None, 30, PANEL))
    run()
    answer("a", "the gain is blank", "3")
    run(answers=SUMMARY)
    answer("a", PANEL, "harmless")

    _, _, forgotten = mpexl("report", "in", "-o", "out", "--rules", "fcc")
    assert "holds 2 answers that this run did not use" in forgotten
    assert mpexl("report", "in", "-o", "out", "--rules", "fcc", "--answers", SUMMARY)[0] == 0
    conclusion = Exhibit(Path("out/a.docx").read_bytes()).between("Conclusion", "Statement for")
    assert f'WLAN: the gain is 3 dBi.\n"{PANEL}" does not bear on the exposure.' in conclusion


def test_a_chapter_names_the_answers_about_its_own_table_and_those_about_texts(run, mpexl):
    fill(a={"FCC": one_mode(None, 30, "The host has two of these modules."), "EU": one_mode(0, 20)})
    run(rules=None)
    answer("a", "the gain is blank", "1")
    answer("a", "two of these", "harmless")

    assert mpexl("report", "in", "-o", "out", "--answers", SUMMARY)[0] == 0
    text = Exhibit(Path("out/a.docx").read_bytes()).text
    assert (text.count("the gain is 1 dBi"), text.count("does not bear on the exposure")) == (1, 2)


def test_a_cell_with_no_figure_in_a_column_that_adds_is_not_taken_as_nothing(run):
    fill(a=[[*HEADER, "FEM adj. (dB)"], ["WLAN", 2450, 0, 10, 20, 4], ["LoRa", 2450, 5, 30, 20, "n.n."]])
    run()
    answer("a", "What does it stand for?", "Adds to the power (dB)")

    results = run(answers=SUMMARY)
    assert results.verdict == "incomplete"
    assert any("is no figure in dB" in message for message in results.findings.message)
