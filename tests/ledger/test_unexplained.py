"""What the ledger cannot place is tried at its worst, and what it can place changes nothing."""

import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.reading import Profile, draft_profile
from mpexl.sheets import Aside, AsideKind, open_book
from mpexl.toml_files import Document
from tests.workbooks import HEADER, cells_with, result_of, studied, xlsx

# 35 dBm of EIRP at 20 cm is 0.629 mW/cm², which is 2 dB under the limit. 15 dBm is 22 dB under it.
NEAR = [HEADER, ["WLAN", 2437, 5, 30, 20]]
FAR = [HEADER, ["WLAN", 2437, 5, 10, 20]]


def beside(table, *rows, **options):
    return result_of([*table, [], *([row] if isinstance(row, str) else row for row in rows)], rules="fcc", **options)


@pytest.mark.parametrize(
    "note",
    [
        "A 9 dBi panel can be ordered for the roof.",
        "Installers may fit any antenna of up to 8 dBi.",
        "The limit is also met with the 11 dBi sector.",
        "Region code 3 lets the radio send 1.8 W.",
        "Production spread adds 2.5 dB.",
        "The uncertainty of 2.4 dB is added for the decision.",
        "The driver sits about 12 cm from the dashboard unit.",
        "People may come within 20 cm of it.",
        "It hangs from a lanyard.",
        "Gains are quoted relative to a dipole.",
        "The gain is a placeholder.",
        "Power is shown for one of four ports.",
        "An amplifier comes in the box.",
        "The cabinet holds two identical radios.",
        "The neighbouring radio contributes a ratio of 0.6.",
        "The board also carries a Zigbee radio.",
        "The radio transmits at 5745 MHz too.",
        "Die Antenne mit 10 dBi gehört zum Lieferumfang.",
        "L'appareil se porte à la ceinture.",
        "本产品另配高增益天线。",
        "作業者がヘルメットに装着します。",
        "Laitteessa on kaksi lähetintä jotka toimivat yhtä aikaa.",
        "В комплект входит усилитель.",
        "Lorem text. " * 200 + "The mast version has a gain of 14 dBi.",
        "SAR testing is required for the host.",
        "The gain is net of 4 dB of feeder.",
        "On mains the transmitter gives 35 dBm.",
        "Farms receive a 9 dBi mast antenna.",
        "The clerk stands half a foot from the reader.",
        "Leave 4 inches free around it.",
        "The mat is placed underneath a resting infant.",
        "Our meter showed values above the reference level.",
        "The reviewer would not take the calculation, so provide SAR results.",
        "Later builds have three times the output.",
        "The figure is taken after 20 m of feeder (4 dB).",
        "A cable loss of 4 dB was subtracted beforehand.",
        ["Use", "Hand-held"],
        ["Gain of the spare antenna (dBi)", 10],
    ],
)
def test_a_remark_that_could_use_up_the_margin_keeps_a_product_from_passing(note):
    found = beside(NEAR, note)
    assert found.verdict == "incomplete"
    assert {finding.cell for finding in found.findings if finding.severity == "error"} & {"MPE!A4", "MPE!B4"}


@pytest.mark.parametrize(
    "note",
    [
        "Antenna gain: 5 dBi",
        "The highest power that was measured is 29.4 dBm.",
        "The applicant declared the gain of the antenna.",
        "Only the worst case of each band is listed.",
        "The tune-up power includes a tolerance of 1.5 dB.",
        "Section 15.247 limits the EIRP to 4 W.",
        "A portable device is defined as one that is used within 20 cm of the body.",
        "The product is not a wearable.",
        "Users must stay at least 25 cm away.",
        "The calculated compliance distance is 15.9 cm.",
        "G = gain of the antenna (numeric)",
        "The adapter supplies 12 V and 36 W.",
        "The LTE modem is not fitted.",
        "The GNSS receiver has a 28 dB LNA.",
        "天线增益由申请人提供。",
        "Die Messunsicherheit beträgt 3 dB.",
        "This document may be copied only as a whole.",
        "The antenna is modelled as a point source that spreads its energy over a sphere.",
        "The radio is assumed to send without pause, though its traffic is sporadic.",
        "The product has a single transmitter and one antenna socket.",
        "Portable apparatus is judged by its SAR instead.",
        "A portable host needs a separate approval.",
        "FEM: Front end module",
        ["Enclosure", "120 x 80 x 30 mm"],
    ],
)
def test_a_harmless_remark_changes_nothing_even_near_the_limit(note):
    found = beside(NEAR, note)
    assert (found.verdict, found.unexplained) == ("pass", [])
    assert [finding.code for finding in found.findings if finding.severity != "info"] == []


@pytest.mark.parametrize("line", [["Display", "2.4 inch"], ["Portable", None, "Mobile", "X"], ["Siren", "85 dB"]])
def test_a_harmless_line_on_the_cover_changes_nothing(line):
    found = result_of({"Cover": [line], "MPE": NEAR}, rules="fcc")
    assert (found.verdict, found.unexplained) == ("pass", [])


def test_a_product_with_room_passes_beside_a_remark_that_is_still_listed():
    found = beside(FAR, "The gain is a placeholder.")
    assert (found.verdict, found.findings) == ("pass", [])
    assert [(each.cell, each.text) for each in found.unexplained] == [("MPE!A4", "The gain is a placeholder.")]
    assert found.reading.startswith("Used 10 of 11 cells.")
    assert 'MPE!A4 "The gain is a placeholder."' in found.reading


@pytest.mark.parametrize(("power_dbm", "verdict"), [(25.9, "pass"), (26.1, "incomplete")])
def test_words_are_tried_as_six_decibels_however_many_remarks_there_are(power_dbm, verdict):
    """The limit is reached at 37.01 dBm of EIRP."""
    table = [HEADER, ["WLAN", 2437, 5, power_dbm, 20]]
    assert beside(table, "The gain is a placeholder.", "An amplifier comes in the box.").verdict == verdict


@pytest.mark.parametrize(("gain_dbi", "verdict"), [(6.9, "pass"), (7.1, "incomplete")])
def test_a_figure_is_tried_at_its_own_size_and_of_several_gains_only_the_highest(gain_dbi, verdict):
    assert beside(NEAR, "A 6.5 dBi whip is sold too.", f"So is a {gain_dbi} dBi panel.").verdict == verdict


def test_a_radio_with_no_row_is_open_whatever_the_margin():
    assert cells_with(beside(FAR, "The board also carries a LoRa radio."), "missing_transmitter") == ["A4"]


@pytest.mark.parametrize(
    "note",
    [
        "The neighbouring radio's ratio of 0.995 is not included.",
        "The ratio of 0.995 for the modem was left out.",
        "The other radio has a ratio of 0.995 at this distance.",
        "Not counted against the FCC limit: the modem's ratio is 0.995.",
        "The additional modem has a ratio of 0.995 under the FCC limit.",
        "The other radio, with a ratio of 99.9%, is not included.",
    ],
)
def test_a_ratio_that_is_left_out_is_open_whatever_the_margin(note):
    """The table's own ratio is 0.0063, so the sum is over 1."""
    found = beside(FAR, note)
    assert (found.verdict, cells_with(found, "missing_transmitter")) == ("incomplete", ["A4"])


@pytest.mark.parametrize(
    "note", ["The ratio is 0.0063 for this transmitter.", "The other radio does not reach a ratio of 0.5."]
)
def test_a_ratio_that_is_the_tables_own_or_is_denied_is_no_missing_term(note):
    assert beside(FAR, note).verdict == "pass"


def test_a_figure_that_names_a_band_is_tried_on_that_band_alone():
    table = [*NEAR, ["WLAN 5 GHz", 5500, 3, 15, 20]]
    assert beside(table, "The 5 GHz radio may use a 9 dBi antenna.", simultaneous="none").verdict == "pass"
    assert beside(table, "The 2.4 GHz radio may use a 9 dBi antenna.", simultaneous="none").verdict == "incomplete"


def test_only_the_remark_that_decides_is_an_error():
    found = beside(NEAR, "A 6 dBi whip is sold too.", "Region code 3 lets the radio send 4 W.")
    assert [finding.cell for finding in found.findings if finding.severity == "error"] == ["MPE!A5"]


def test_a_fail_stays_a_fail_beside_a_remark_about_wearing():
    assert beside([HEADER, ["WLAN", 2437, 9, 30, 20]], "It hangs from a lanyard.").verdict == "fail"


@pytest.mark.parametrize(
    ("column", "value", "note"),
    [
        ("Duty cycle (%)", 25, "In survey mode it sends without pause."),
        ("Duty cycle (%)", 25, "The share can be set to 80 %."),
        ("Cable loss (dB)", 6, "The shortest cable has a loss of 1 dB."),
        ("Cable loss (dB)", 6, "On poles there is no feeder."),
        ("Cable loss (dB)", 6, "The unit makes good the cable loss by itself."),
    ],
)
def test_a_remark_can_put_a_relief_in_question(column, value, note):
    table = [[*HEADER, column], ["WLAN", 2437, 11, 30, 20, value]]
    assert (beside(table).verdict, beside(table, note).verdict) == ("pass", "incomplete")


@pytest.mark.parametrize(
    ("label", "value"),
    [
        ("Radios in the cabinet", 2),
        ("Carriers, each at this power", 3),
        ("Amplifier gain (dB)", 5),
        ("Note", "Not done"),
        ("Concurrent channels", 3),
    ],
)
def test_a_further_column_is_tried(label, value):
    assert result_of([[*HEADER, label], [*NEAR[1], value]], rules="fcc").verdict == "incomplete"


def test_rows_of_one_name_on_different_boards_may_add():
    def verdict(*texts):
        rows = [["WLAN", mhz, 5, 30, 20, text] for mhz, text in zip((2412, 2462), texts, strict=True)]
        return result_of([[*HEADER, "Assembly"], *rows], rules="fcc").verdict

    assert (verdict("Board A", "Board B"), verdict("Board A", "Board A")) == ("incomplete", "pass")


@pytest.mark.parametrize(
    ("comment", "verdict"),
    [
        ("From the data sheet.", "pass"),
        ("The new data sheet says 9.", "incomplete"),
        ("Ask the vendor again.", "incomplete"),
        ("As the manufacturer specifies it.", "pass"),
        ("The average of the measured pattern.", "incomplete"),
        ("Measured on one polarisation.", "incomplete"),
    ],
)
def test_a_comment_on_an_input_is_about_that_input(comment, verdict):
    book = open_book(xlsx(NEAR), "lab.xlsx")
    book.sheets[0].asides.append(Aside(AsideKind.COMMENT, (2, 3), comment))
    assert study(book, choose_options(rules="fcc")).result.verdict == verdict


def verdict_with_comment(rows, position, comment):
    book = open_book(xlsx(rows), "lab.xlsx")
    book.sheets[0].asides.append(Aside(AsideKind.COMMENT, position, comment))
    return study(book, choose_options(rules="fcc")).result.verdict


@pytest.mark.parametrize(("share", "verdict"), [(70, "pass"), (50, "incomplete")])
def test_a_power_that_a_comment_calls_an_average_is_tried_without_the_averaging(share, verdict):
    assert verdict_with_comment(NEAR, (2, 4), f"Averaged over {share} % of the slots.") == verdict


@pytest.mark.parametrize(("comment", "verdict"), [("Checked.", "pass"), ("The switch is planned.", "incomplete")])
def test_a_comment_can_put_a_declaration_in_question(comment, verdict):
    rows = [*NEAR, ["LTE", 1880, 5, 30, 20], [], ["WLAN and LTE cannot transmit simultaneously."]]
    assert verdict_with_comment(rows, (5, 1), comment) == verdict


@pytest.mark.parametrize(("power", "verdict"), [("Power (dBm)", "pass"), ("Power per path (dBm)", "incomplete")])
def test_a_count_of_paths_multiplies_only_a_power_that_is_given_for_each(power, verdict):
    rows = [[*HEADER[:3], power, HEADER[4], "Set-up"], [*NEAR[1], "2T2R"]]
    assert result_of(rows, rules="fcc").verdict == verdict


@pytest.mark.parametrize(("second", "verdict"), [("Alpha", "pass"), ("Omega", "incomplete")])
def test_rows_of_one_name_on_different_chipsets_may_add(second, verdict):
    rows = [[*HEADER, "Chipset"], [*NEAR[1], "Alpha"], ["WLAN", 2462, 5, 30, 20, second]]
    assert result_of(rows, rules="fcc").verdict == verdict


@pytest.mark.parametrize(("is_struck", "verdict"), [(False, "pass"), (True, "incomplete")])
def test_another_length_in_the_row_is_tried_when_the_distance_is_struck_out(is_struck, verdict):
    book = open_book(xlsx([[*HEADER, "Safe distance (cm)"], [*NEAR[1], 12]]), "lab.xlsx")
    cells = book.sheets[0].cells
    cells[2, 5] = cells[2, 5]._replace(struck=is_struck)
    assert study(book, choose_options(rules="fcc")).result.verdict == verdict


def test_a_row_that_names_no_technology_is_no_cellular_one_outside_the_cellular_bands():
    def verdict(mhz):
        return beside([HEADER, ["Mode 1", mhz, 2, 8, 20]], "The product has an LTE modem.").verdict

    assert (verdict(2440), verdict(1880)) == ("incomplete", "pass")


def test_a_table_of_limits_may_call_its_ranges_bands():
    limits = [["Band (MHz)", "S (mW/cm²)"], ["30-300", 0.2], ["300-1500", "f/1500"], ["1500-100000", 1]]
    assert result_of({"MPE": NEAR, "Rule": limits}, rules="fcc").verdict == "pass"


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        ("The strongest reading was 1.0 A/m.", "pass"),
        ("Half of it is 0.815 A/m.", "pass"),
        ("At the rim the field is 1.5 A/m.", "pass"),
        ("At the rim the field is 1.7 A/m.", "incomplete"),
        ("The lid hides another coil.", "incomplete"),
        ("The second coil was not measured.", "incomplete"),
        ("The stand has a Zigbee radio.", "incomplete"),
    ],
)
def test_a_remark_is_tried_on_a_measured_field_too(note, verdict):
    """The limit is 1.63 A/m, and 6 dB doubles a field."""
    rows = [["Position", "Frequency (kHz)", "Measured H-field (A/m)", "H limit (A/m)"], ["Top", 140, 1.0, 1.63]]
    assert beside(rows, note).verdict == verdict


def test_a_note_under_a_column_of_row_numbers_is_tried():
    table = [["No.", *HEADER], [1, *NEAR[1]]]
    assert beside(table, "A 15 dBi panel can be ordered.").verdict == "incomplete"


def test_a_note_on_one_numbered_row_is_no_input_of_the_next_table():
    inputs = [["No.", *HEADER], [1, *NEAR[1]], [], ["The power of no. 1 is, on average, 27 dBm."], []]
    results = [["No.", "Mode", "Power density (mW/cm²)", "Limit (mW/cm²)"], [1, "WLAN", 0.629, 1]]
    assert result_of([*inputs, *results], rules="fcc").verdict == "pass"


def test_a_log_of_bare_numbers_is_one_entry_but_a_number_with_a_unit_beside_it_is_tried():
    log = [[row + column / 8 for column in range(5)] for row in range(300)]
    found = studied({"MPE": NEAR, "Log": [*log, [7.5, 12, "dBi"]]}, rules="fcc")
    entries = [each for each in found.outcome.case.calculation.ledger.entries if each.source.sheet == "Log"]
    assert [(each.status.value, len(each.cells)) for each in entries] == [("harmless", 1502), ("unexplained", 1)]


def test_a_product_for_households_is_tried_under_the_limits_for_the_public():
    table = [["Exposure: occupational"], HEADER, ["WLAN", 2437, 11, 30, 20]]
    assert (beside(table).verdict, beside(table, "It is sold to households.").verdict) == ("pass", "incomplete")
    assert beside(table, "It hangs in a school corridor.").verdict == "incomplete"


def test_the_gain_of_a_test_antenna_is_not_the_products():
    equipment = [["Instrument", "Range", "Calibrated"], ["Horn", "gain 15 dBi", "2026-01-05"]]
    found = result_of({"MPE": NEAR, "List": equipment}, rules="fcc")
    assert (found.verdict, found.unexplained) == ("pass", [])


def test_a_list_of_numbers_counts_only_if_it_could_be_a_transmitter():
    radio = [["Rivi", "Taajuus", "Teho", "Matka"], ["Linkki", 868, 27, 20]]
    prices = [["Tuote", "Hinta", "Kpl", "Ale"], ["Ruuvi", 120, 27, 20]]
    verdicts = [result_of({"MPE": FAR, "Muu": rows}, rules="fcc").verdict for rows in (radio, prices)]
    assert verdicts == ["incomplete", "pass"]


def test_a_profile_clears_a_text_and_no_other(tmp_path):
    profile = tmp_path / "lab.toml"
    profile.write_text('format = 1\n[harmless]\ntexts = ["the gain is a  placeholder."]\n', encoding="utf-8")
    assert beside(NEAR, "The gain is a placeholder.", profile=profile).verdict == "pass"
    assert beside(NEAR, "The power is a placeholder.", profile=profile).verdict == "incomplete"


def test_the_drafted_profile_offers_what_is_unexplained():
    found = studied([*NEAR, [], ['The "gain" is a placeholder.']])
    draft = draft_profile(found.book, found.outcome.case.calculation).replace('# "The \\"gain', '"The \\"gain')
    assert Profile.load(Document(name="lab.toml", text=draft)).clears('The "gain" is a placeholder.')


def test_a_checksum_names_no_band():
    digest = "25fc0e7096fc653718202dc30b0c580b8ab87eac11a700cba03a7c021bc35b0c"
    assert not beside(NEAR, f"Calculated from lab.xlsx, whose SHA-256 is {digest}.").unexplained


@pytest.mark.parametrize(
    ("label", "verdict"),
    [("Gain allowed by service limit (dBi)", "pass"), ("Gain allowed on the grant (dBi)", "incomplete")],
)
def test_one_bound_of_a_gain_table_is_no_antenna_but_the_gain_that_is_granted_may_be(label, verdict):
    assert studied({"MPE": NEAR, "Gains": [["Band", label], ["WLAN", 12]]}, rules="fcc").result.verdict == verdict


def test_many_doubts_of_one_kind_that_decide_are_one_error_and_one_question():
    header = ["Mode", "Frequency (MHz)", "Ant 1 power (dBm)", "Ant 2 power (dBm)", "Gain (dBi)", "Distance (cm)"]
    rows = [header, *([f"Rate {number}", 2450, 30, 30, 3, 20] for number in range(8))]
    found = studied(rows, rules="fcc", simultaneous="none").result

    (error,) = found.findings
    assert "The same goes for 7 more places." in error.message
    assert [question.decides for question in found.open_questions] == [True]


def test_a_long_number_with_an_exponent_is_no_checksum():
    """9.999… W at 5 dBi and 20 cm is 6.29 mW/cm²."""
    rows = [HEADER, ["WLAN", 2437, 5, "9.999999999999999e+03 mW", 20]]
    (mode,) = result_of(rows, rules="fcc").products[0].modes
    assert mode.density_mw_cm2 == pytest.approx(6.291, rel=1e-3)
