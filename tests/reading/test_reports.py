"""Whole reports: calculations in sentences, descriptions long before a table, and worst cases after their channels."""

import math

import pytest

from mpexl.choices import choose_options
from mpexl.errors import InputError
from mpexl.pipeline import study
from mpexl.reading.language.bands import find_band, technologies
from mpexl.sheets import open_book
from tests.workbooks import modes_of, result_of

TITLE = ["RF exposure evaluation"]
HEADER = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)"]


def paragraphs(*texts):
    return [TITLE, *([text] for text in texts)]


def codes(result):
    return {finding.code for finding in result.findings if finding.severity != "info"}


@pytest.mark.parametrize(
    ("texts", "modes"),
    [
        (
            ["The conducted power at 2440 MHz is 11 dBm and the gain is 2 dBi, so S = 0.004 mW/cm² at 20 cm."],
            [(13, 2440, 20)],
        ),
        (
            [
                "It transmits at 915 MHz. The tune-up power is 20 dBm (100 mW). The antenna gain is 3 dBi.",
                "The separation distance is 20 cm.",
                "S = 100 × 2.0 / (4π × 20²) = 0.0397 mW/cm² < 0.61 mW/cm²",
            ],
            [(23, 915, 20)],
        ),
        (
            ["The EIRP at 2412 MHz = 15 dBm + 4 dBi = 19 dBm, and the density at 20 cm is 0.0158 mW/cm²."],
            [(19, 2412, 20)],
        ),
        (
            ["When the power is 20 dBm at 2437 MHz and the gain is 2 dBi, the density at 20 cm is 0.0315 mW/cm²."],
            [(22, 2437, 20)],
        ),
        (["Its output power at 868 MHz is 100 mW (20 dBm) e.r.p. The distance is 20 cm."], [(22.15, 868, 20)]),
        (
            ["The separation distance is 20 cm.", "The EIRP is 6 dBm for Bluetooth and 9 dBm for ZigBee."],
            [(6, 2402, 20), (9, 2405, 20)],
        ),
        (
            [
                "2.4 GHz WLAN:",
                "The power is 18 dBm and the gain is 2 dBi, so the power density at 20 cm is 0.0199 mW/cm².",
                "5 GHz WLAN:",
                "The power is 18 dBm and the gain is 5 dBi, so the power density at 20 cm is 0.0397 mW/cm².",
            ],
            [(20, 2400, 20), (23, 5150, 20)],
        ),
    ],
)
def test_a_calculation_in_sentences_is_read(reads, texts, modes):
    reads(paragraphs(*texts), modes)


def test_a_wrong_density_in_a_sentence_is_found():
    text = "At 915 MHz the output power is 2 W into a gain of 7 dBi. At 20 cm the power density is 0.2 mW/cm²."
    result = result_of(paragraphs(text), rules="fcc")
    assert (result.verdict, "value_mismatch" in codes(result)) == ("fail", True)


def test_a_test_value_in_a_sentence_is_audited():
    def mismatched(value):
        text = f"At 2450 MHz: 6 dBm (4 mW) output power, gain 0 dBi, distance 5 mm. (4/5) × √2.45 = {value} < 3.0"
        return "value_mismatch" in codes(result_of(paragraphs(text)))

    assert (mismatched(round(4 / 5 * math.sqrt(2.45), 2)), mismatched(0.3)) == (False, True)


@pytest.mark.parametrize("more", ["It also has an LTE modem.", "A 30 dBi dish can be fitted."])
def test_the_rest_of_a_paragraph_is_still_tried(more):
    text = "The Bluetooth power is 11 dBm and the gain is 2 dBi, so S = 0.004 mW/cm² at 20 cm."
    assert result_of(paragraphs(f"{text} {more}"), rules="fcc").verdict != "pass"


def test_a_worst_case_takes_the_band_of_its_channels(reads):
    channels = [["Channel", "Frequency (MHz)", "Power (dBm)"], ["Low", 903, 17.2], ["High", 927, 17.6]]
    worst = [["Mode", "Tune-up power (dBm)", "Gain (dBi)", "Distance (cm)"], ["Worst case", 18, 2, 20]]
    reads([*channels, [], *worst], [(20, 903, 20)])


def test_a_radio_takes_the_band_under_its_own_heading(reads):
    described = [["Bluetooth"], ["Operating band:", "2402-2480 MHz"], ["LoRa"], ["Operating band:", "863-870 MHz"]]
    table = [["Mode", "EIRP (dBm)", "Distance (cm)"], ["LoRa", 14, 20], ["BLE", 5, 20]]
    rule = ["For frequencies exceeding 10 GHz the density is averaged over a shorter time."]
    reads([*described, [], rule, [], *table], [(14, 863, 20), (5, 2402, 20)])


def test_a_bare_limit_beside_a_field_is_a_field(reads):
    header = ["Mode", "Frequency (MHz)", "EIRP (dBm)", "Distance (m)", "E-field (V/m)", "Limit"]
    reads([header, ["WLAN", 2412, 20, 0.2, 8.66, 61]], [(20, 2412, 20)], rules="eu")


@pytest.mark.parametrize("name", ["QPSK 20 MHz", "FM 12.5 kHz", "Wide, 25 kHz", "802.11n 40 MHz"])
def test_the_width_of_a_channel_is_not_its_band(name):
    result = result_of([HEADER, [name, 2437, 30, 5, 20]], rules="fcc")
    assert (result.verdict, codes(result)) == ("pass", set())


def test_a_model_number_names_no_band():
    assert (technologies("XT-N77"), technologies("N856"), find_band("NR n77").low_mhz) == (set(), set(), 3300)


@pytest.mark.parametrize(
    ("line", "modes"),
    [
        (["Screen", "3.5 inch"], 1),
        (["Indoor", None, "Outdoor", "X"], 1),
        (["Radar", 24150], 2),
        (["XB-2", "TBD", "TBD"], 2),
    ],
)
def test_after_an_empty_row_only_a_transmitter_is_a_mode(line, modes):
    assert len(modes_of(result_of([HEADER, ["WLAN", 2412, 20, 2, 20], [], line]))) == modes


@pytest.mark.parametrize(("name", "modes"), [("FSK", 1), ("Second link", 2)])
def test_a_list_of_inputs_repeats_the_table_unless_it_has_a_new_name(name, modes):
    table = [["Radio", *HEADER, "S (mW/cm²)"], ["Link", "FSK", 915, 28, 4, 20, 0.3153]]
    assert len(modes_of(result_of([*table, [], HEADER, [name, 915, 28, 4, 20]]))) == modes


def test_a_form_for_another_module_is_no_summary():
    table = [[*HEADER, "S (mW/cm²)"], ["WLAN", 2412, 30, 5, 20, 0.6291]]
    form = [["Module", "XB-2"], ["Power (dBm)", 30], ["Gain (dBi)", 5]]
    assert result_of([*table, [], *form], rules="fcc").verdict != "pass"


def test_forms_share_a_table_of_results(reads):
    def form(name, mhz, dbm):
        return [["Mode", name], ["Frequency (MHz)", mhz], ["Power (dBm)", dbm], ["Gain (dBi)", 2], []]

    results = [["Mode", "Distance (cm)", "S (mW/cm²)"], ["WLAN", 20, 0.0315], ["LoRa", 20, 0.0629]]
    reads([*form("WLAN", 2412, 20), *form("LoRa", 915, 23), *results], [(22, 2412, 20), (25, 915, 20)])


@pytest.mark.parametrize(
    ("label", "value", "verdict"),
    [
        ("Distance to human body (cm)", 50, "pass"),
        ("Installation distance (cm)", 50, "pass"),
        ("Distance between radiator and nearby persons (cm)", 50, "pass"),
        ("Cable and connector loss (dB)", 6, "pass"),
        ("Inherent duty cycle (%)", 25, "pass"),
        ("Antenna separation (cm)", 50, "incomplete"),
        ("Typical duty cycle (%)", 25, "incomplete"),
        ("Duty cycle limit (%)", 25, "incomplete"),
    ],
)
def test_everyday_words_give_relief_but_typical_figures_do_not(label, value, verdict):
    near = [] if "cm" in label else [("Distance (cm)", 20)]
    columns = [*zip(HEADER[:4], ["Link", 2412, 30, 10], strict=True), *near, (label, value)]
    assert result_of([list(row) for row in zip(*columns, strict=True)], rules="fcc").verdict == verdict


def test_a_sentence_calculates_with_the_data_of_the_product(tmp_path):
    report = tmp_path / "report.md"
    report.write_text(
        "RF exposure\n\n| Frequency range | 902-928 MHz |\n|---|---|\n| Output power | 19.4 dBm |\n"
        "| Antenna gain | 3 dBi |\n\nThe tune-up power is 20 dBm, so the power density at 20 cm is 0.0397 mW/cm².\n",
        encoding="utf-8",
    )
    [mode] = modes_of(study(open_book(report.read_bytes(), report.name), choose_options(rules="fcc")).result)
    assert (mode.eirp_mw, mode.f_low_mhz, mode.evidence) == (pytest.approx(10**2.3), 902, "confirmed")


@pytest.mark.parametrize(
    "rule",
    [
        "A device whose EIRP is 20 mW or less is exempt.",
        "Equipment with an average power of up to 20 mW is exempt.",
        "The output power is no more than 20 mW for an exemption.",
    ],
)
def test_a_rule_in_words_is_no_transmitter(rule):
    with pytest.raises(InputError, match="no calculation"):
        result_of(paragraphs("Frequency: 2440 MHz", rule))
