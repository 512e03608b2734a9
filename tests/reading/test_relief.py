"""Relief needs evidence. 40 dBm at 20 cm is 1.989 mW/cm², twice the limit: each sheet needs its relief to pass."""

from io import BytesIO

import pytest
import xlsxwriter

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book
from tests.reading.sheets import read
from tests.workbooks import cells_with, grid, modes_of, result_of

HEAD, ROW = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi)", "Link | 2412 | 30 | 10"
AT_20 = (f"{HEAD} | Distance (cm)", f"{ROW} | 20")


def result(*lines, **sheets):
    return result_of({"MPE": grid("\n".join(lines))} | {name: grid(text) for name, text in sheets.items()}, rules="fcc")


def with_struck(lines, *cells, rules="fcc"):
    """`cells` are (row, column), from 0."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet, struck = workbook.add_worksheet("MPE"), workbook.add_format({"font_strikeout": True})
        for row, values in enumerate(grid("\n".join(lines))):
            for column, value in enumerate(values):
                sheet.write(row, column, value, struck if (row, column) in cells else None)
    return study(open_book(file.getvalue(), "lab.xlsx"), choose_options(rules=rules)).result


def open_at(found):
    """The cells whose unproven relief leaves the verdict open."""
    assert found.verdict == "incomplete"
    errors = [each for each in found.findings if each.severity == "error" and each.code == "relief_unproven"]
    return [each.cell for each in errors]


@pytest.mark.parametrize(
    ("label", "value"),
    [
        ("Cable loss (dB)", 6),
        ("Cable loss (12 m of RG-58) (dB)", 6),
        ("Duty cycle (%)", 25),
        ("DC (%)", 25),
        ("Slots", 2),
    ],
)
def test_an_exactly_known_label_gives_relief(label, value):
    assert result(f"{AT_20[0]} | {label}", f"{AT_20[1]} | {value}").verdict == "pass"


UNPROVEN = [("Jumper loss (dB)", 6.02), ("Test cable loss (dB)", 6.02), ("Standby duty cycle (%)", 25)]


IN_QUESTION = [
    ("Max. loss (dB)", 6),
    ("Cable loss (dB)", "< 6"),
    ("Body loss (dB)", 6),
    ("Attenuation (dB)", 6),
    ("Min. duty cycle (%)", 10),
    ("DC", 0.2),
    ("Slot no.", 2),
]


@pytest.mark.parametrize(("label", "value"), UNPROVEN + IN_QUESTION)
def test_any_other_label_gives_it_to_the_mildest_reading_alone(label, value):
    found = result(f"{AT_20[0]} | {label}", f"{AT_20[1]} | {value}")
    assert (open_at(found), modes_of(found)[0].eirp_mw) == (["MPE!F2"], pytest.approx(10_000))


@pytest.mark.parametrize(("label", "value"), UNPROVEN)
@pytest.mark.parametrize(
    ("printed", "figures"),
    [("S (mW/cm²)", "0.497"), ("Limit (mW/cm²) | Ratio", "1 | 0.497"), ("Safe distance (cm)", "14.1")],
)
def test_the_labs_results_are_evidence(label, value, printed, figures):
    found = result(f"{AT_20[0]} | {label} | {printed}", f"{AT_20[1]} | {value} | {figures}")
    assert (found.verdict, modes_of(found)[0].eirp_mw) == ("pass", pytest.approx(2500, rel=1e-3))


def test_results_that_follow_without_it_are_no_evidence():
    found = result(f"{AT_20[0]} | Standby duty cycle (%) | S (mW/cm²)", f"{AT_20[1]} | 25 | 1.989")
    assert (found.verdict != "pass", modes_of(found)[0].duty) == (True, 1)


def test_a_slip_in_one_row_does_not_take_the_evidence_from_it():
    found = result(f"{HEAD} | Standoff (cm) | S (mW/cm²)", f"{ROW} | 40 | 0.497", "Link | 2462 | 30 | 10 | 40 | 0.947")
    assert ([mode.distance_cm for mode in modes_of(found)], cells_with(found, "value_mismatch")) == ([40, 40], ["F3"])


@pytest.mark.parametrize(
    "label", ["Standoff (m)", "Hop distance (m)", "Test distance (m)", "Max. distance (m)", "Antenna spacing (m)"]
)
def test_a_longer_distance_needs_a_label_that_means_people(label):
    found = result(f"{HEAD} | {label}", f"{ROW} | 3")
    assert "MPE!E2" in open_at(found)


@pytest.mark.parametrize("label", ["Distance (m)", "R (m)", "Seperation distance (m)"])
def test_a_label_that_means_people(label):
    assert result(f"{HEAD} | {label}", f"{ROW} | 3").verdict == "pass"


def test_a_shorter_distance_needs_no_evidence():
    assert modes_of(result(f"{HEAD} | Standoff (cm)", f"{ROW} | 5"))[0].distance_cm == 5
    assert modes_of(result(HEAD, ROW, Cover="Distance | 5 cm"))[0].distance_cm == 5


@pytest.mark.parametrize("line", ["Cable loss (dB) | 6", "Duty cycle | 25 %"])
def test_a_caption_gives_relief_only_in_the_tables_own_block(line):
    assert result(line, "", *AT_20).verdict == "pass"
    assert open_at(result(*AT_20, Bench=line)) == ["Bench!B1"]
    assert open_at(result(*AT_20, "", "Conducted test set-up", line)) == ["MPE!B5"]


@pytest.mark.parametrize(("blank_rows", "verdict"), [(19, "pass"), (20, "incomplete")])
def test_a_block_of_inputs_ends_twenty_rows_from_its_table(blank_rows, verdict):
    assert result("Cable loss (dB) | 6", *[""] * blank_rows, *AT_20).verdict == verdict


@pytest.mark.parametrize(
    ("sentence", "verdict"),
    [
        ("The duty cycle is 25 %.", "pass"),
        ("The duty cycle is 25 % during standby.", "incomplete"),
        ("The duty cycle can be 25 %.", "incomplete"),
        ("The cable loss is up to 6 dB.", "incomplete"),
        ("If the duty cycle is 25 %, the limit is met.", "incomplete"),
    ],
)
def test_a_sentence_gives_relief_only_if_it_is_understood_in_full(sentence, verdict):
    assert result(*AT_20, sentence).verdict == verdict


def test_another_sheets_loss_counts_where_the_results_need_it():
    found = result(f"{AT_20[0]} | S (mW/cm²)", f"{AT_20[1]} | 0.4997", Feeder="Cable loss (dB) | 6")
    assert (found.verdict, cells_with(found, "relief_unproven")) == ("pass", [])


@pytest.mark.parametrize(
    ("lines", "cell", "address"),
    [
        ((f"{AT_20[0]} | Loss (dB)", f"{AT_20[1]} | 6"), (1, 5), "F2"),
        ((AT_20[0], f"{ROW} | 50"), (1, 4), "E2"),
        ((*AT_20, "Duty cycle: 25 %"), (2, 0), "A3"),
    ],
)
def test_a_struck_out_cell_gives_no_relief(lines, cell, address):
    assert with_struck(lines).verdict == "pass"
    assert f"MPE!{address}" in open_at(with_struck(lines, cell))


def test_a_struck_out_limb_is_a_body():
    lines = ("Frequency (MHz) | Power (dBm) | Distance (mm) | Condition", "2412 | 12 | 5 | Extremity")
    assert open_at(with_struck(lines, (1, 3), rules="fcc-v06")) == ["MPE!D2"]


def test_a_struck_out_measurement_settles_nothing():
    lines = (f"{HEAD} | Distance (mm) | Measured SAR (W/kg)", "LTE | 1850 | 24 | 0 | 5 | 1.1")
    assert (with_struck(lines).verdict, with_struck(lines, (1, 5)).verdict) == ("pass", "needs_evaluation")


def test_a_struck_out_row_still_counts():
    found = with_struck((*AT_20, "BLE | 2402 | 0 | 0 | 20"), *((1, column) for column in range(5)))
    assert (open_at(found), len(modes_of(found))) == (["MPE!C2"], 2)


@pytest.mark.parametrize(
    ("row", "modes", "verdict"),
    [
        ("WLAN | 2462 | 30", 1, "pass"),
        ("WLAN | 2462 | 39", 1, "incomplete"),
        ("Camera link | 2450 | 39", 2, "incomplete"),
        ("Camera link | 2450 | 34.5", 2, "incomplete"),  # weaker, but 0.63 + 0.56 is over
    ],
)
def test_a_second_table_is_support_only_for_the_same_transmitter(row, modes, verdict):
    found = result(AT_20[0], "WLAN | 2412 | 30 | 5 | 20", "", "Mode | Frequency (MHz) | EIRP (dBm)", row)
    assert (len(modes_of(found)), found.verdict) == (modes, verdict)


@pytest.mark.parametrize(("eirp_dbm", "modes"), [(23, 1), (26, 2)])
def test_a_summary_that_repeats_a_mode_is_no_second_one(eirp_dbm, modes):
    summary = (
        f"Conducted power | {eirp_dbm - 3} dBm",
        "Antenna gain | 3 dBi",
        f"EIRP | {eirp_dbm} dBm",
        "Distance | 20 cm",
    )
    found = result(*summary, "", "", f"{AT_20[0]} | S (mW/cm²)", "Link | 2412 | 20 | 3 | 20 | 0.0397")
    assert len(modes_of(found)) == modes


def test_a_loss_between_two_powers_is_taken_once():
    form = ("Frequency | 2412 | MHz", "Power at the connector | 30 | dBm", "Cable loss | 2 | dB")
    form += ("Power into the antenna | 28 | dBm", "Gain | 3 | dBi | 2", "Distance | 20 | cm")
    found = result(*form)
    assert (found.verdict, modes_of(found)[0].eirp_mw) == ("pass", pytest.approx(10**3.1))


@pytest.mark.parametrize(("answer", "factor"), [("Yes", 2.56), ("No", 1), (True, 2.56), (1.6, 2.56), (4, 4)])
def test_ground_reflection_as_an_answer_or_a_factor(answer, factor):
    head, row = grid("\n".join(AT_20))
    [mode] = modes_of(result_of([[*head, "Ground reflection"], [*row, answer]], rules="fcc"))
    assert mode.density_mw_cm2 == pytest.approx(1.9894 * factor, rel=1e-4)


def test_uhf_is_not_below_a_megahertz():
    found = result(AT_20[0], "UHF | 0.45 | 30 | 6 | 20")
    assert (modes_of(found)[0].f_low_mhz, found.verdict) == (450, "fail")


def test_a_shorter_measuring_distance_on_another_sheet_does_not_lower_the_eirp():
    # 135 dBµV/m is 5.623 V/m, and (5.623 × 3)² / 30 is 9.487 W.
    found = result(
        "Frequency (MHz) | Field strength (dBµV/m) | Distance (cm)", "2412 | 135 | 20", Site="Test distance | 1 m"
    )
    assert (open_at(found), modes_of(found)[0].eirp_mw) == (["Site!B1"], pytest.approx(9487, rel=1e-3))


def test_a_calculated_field_shows_the_distance():
    # √(30 × 10 W) / 0.35 m is 49.49 V/m.
    found = result(f"{HEAD} | E field (V/m)", f"{ROW} | 49.49")
    assert (found.verdict, modes_of(found)[0].distance_cm) == ("pass", 35)


def test_a_field_at_a_test_range_does_not_put_people_there():
    assert modes_of(result(f"{HEAD} | Calculated electric field at 3 m (V/m)", f"{ROW} | 5.77"))[0].distance_cm == 20


def test_two_in_one_is_no_length():
    assert modes_of(result("Dongle, 2 in 1", HEAD, ROW))[0].distance_cm == 20


def test_a_document_gives_its_band_and_gain_long_before_its_table():
    lines = ["Product\tSensor", "Operating frequency\t902-928 MHz", "Antenna gain\t4 dBi", "Duty cycle\t10 %", ""]
    lines += ["This paragraph tells of the laboratory and its accreditation.", ""] * 15
    lines += ["Mode\tPower (dBm)\tDistance (cm)", "FSK\t20\t20"]
    [mode] = modes_of(study(open_book("\n".join(lines).encode(), "lab.txt"), choose_options(rules="fcc")).result)
    assert (mode.f_low_mhz, mode.gain_dbi, mode.duty) == (902, pytest.approx(4), 1)


@pytest.mark.parametrize(
    ("title", "cm", "verdict"),
    [("Distance: 20 cm", 20, "fail"), ("A sticker warns of a 20 cm distance.", 35, "incomplete")],
)
def test_only_a_caption_that_is_understood_overrules_the_labs_arithmetic(title, cm, verdict):
    found = result(title, f"{HEAD} | S (mW/cm²)", f"{ROW} | 0.6496")
    assert (modes_of(found)[0].distance_cm, found.verdict) == (cm, verdict)


@pytest.mark.parametrize(("between", "verdict"), [(7, "incomplete"), (8, "pass")])
def test_a_tests_heading_reaches_eight_rows(between, verdict):
    lines = ["Test set-up", *["Humidity | 40 %"] * between, "Cable loss (dB) | 6", ""]
    assert result(*lines, *AT_20).verdict == verdict


@pytest.mark.parametrize(("mhz", "gain_dbi"), [(2549, 2), (2551, None)])
def test_a_gain_for_a_band_serves_the_modes_at_its_edge(mhz, gain_dbi):
    found = result(
        "Gain, 2400-2500 MHz | 2 dBi", "", "Frequency (MHz) | Power (dBm) | Distance (cm)", f"{mhz} | 20 | 20"
    )
    assert modes_of(found)[0].gain_dbi == (gain_dbi and pytest.approx(gain_dbi))


@pytest.mark.parametrize(("length", "low_mhz"), [(119, 902), (120, None)])
def test_only_a_short_note_names_a_tables_band(length, low_mhz):
    found = result(
        "For 902-928 MHz ".ljust(length, "z"), "", "Other words", "", "Mode | EIRP (dBm) | Distance (cm)", "A | 20 | 20"
    )
    assert modes_of(found)[0].f_low_mhz == low_mhz


def test_an_array_gain_is_never_a_loss():
    assert result(f"{AT_20[0]} | Array gain (dB)", f"{AT_20[1]} | -6").verdict == "fail"


SMALL_RADIO = ["Mode | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (mm)", "Tag | 2440 | 4 | 0 | 5"]


@pytest.mark.parametrize(
    ("lines", "limb"),
    [
        (["Exposure condition: | Extremity", "", *SMALL_RADIO], True),
        (["Wrist-worn device", "", *SMALL_RADIO], True),
        (["FCC RF exposure evaluation report for a wrist-worn device", "", *SMALL_RADIO], True),
        (["This product is worn on the ankle only.", "", *SMALL_RADIO], True),
        (["This product is also worn on the ankle.", "", *SMALL_RADIO], False),
        (["This product can be worn on the ankle.", "", *SMALL_RADIO], False),
        (["This product is not worn on the ankle.", "", *SMALL_RADIO], False),
        (["RF exposure evaluation of a dock for a wrist-worn device", "", *SMALL_RADIO], False),
        (["Worn on the wrist or a lanyard", "", *SMALL_RADIO], False),
        (["Exposure condition: | Extremity", "It may be held to the face.", "", *SMALL_RADIO], False),
        (["Exposure condition: | Extremity", "", *SMALL_RADIO, "", *SMALL_RADIO], False),
    ],
)
def test_a_line_over_a_sheets_one_table_may_put_it_on_a_limb(lines, limb):
    assert {mode.limb for mode in read(*lines).modes} == {limb}


@pytest.mark.parametrize(("dbi", "verdict"), [(6.4, "incomplete"), (6, "pass")])
def test_a_directional_gain_that_no_formula_gives_cannot_carry_a_pass(dbi, verdict):
    head = "Mode | Frequency (MHz) | Total power (dBm) | Ant 1 gain (dBi) | Ant 2 gain (dBi) | Directional gain (dBi)"
    rows = grid(f"{head} | Distance (cm)\nLink | 5500 | 29 | 6 | 6 | {dbi} | 20")  # in phase 9 dBi, and 1.26 mW/cm²
    assert result_of(rows, rules="fcc").verdict == verdict
