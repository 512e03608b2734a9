"""Reports that give their modes in one table and their results in another, once for each market or tier."""

from pathlib import Path

import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book
from mpexl.writing.exhibit.template import Template
from tests.exhibit.exhibits import SHA256
from tests.reading.sheets import read
from tests.workbooks import grid, modes_of, result_of

ACCESS_POINT = Path(__file__).parents[2] / "sample_workbooks/made_up/access_point.xlsx"
INPUTS = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi)"
RESULTS = "Mode | Frequency (MHz) | Distance (cm) | Power density (mW/cm²)"


def chapter(title, distance_cm, results_title=None):
    """Modes of 1 W and 1 mW EIRP, whose distance only the table of results gives."""
    density = 1000 / (4 * 3.14159 * distance_cm**2)
    return [
        *(f"Modes for {title}", INPUTS, "WLAN | 2412 | 27 | 3", "BLE | 2402 | 0 | 0", "", ""),
        *(results_title or f"Results for {title}", RESULTS, f"WLAN | 2412 | {distance_cm} | {density:.4f}"),
        *(f"BLE | 2402 | {distance_cm} | {density / 1000:.7f}", "", ""),
    ]


def with_other_antennas(line):
    """The same EIRP from another power and gain, so that the row is no repeat."""
    return line.replace("2412 | 27 | 3", "2412 | 26 | 4").replace("2402 | 0 | 0", "2402 | 1 | -1")


def shortest_tried(calculation):
    distances = [mode.distance_cm.value for mode in calculation.modes]
    for doubt in calculation.doubts:
        if doubt.worse and doubt.worse.distance_cm:
            for index in doubt.modes:
                distances[index] = min(distances[index], doubt.worse.distance_cm)
    return distances


@pytest.mark.parametrize(("first", "second"), [("FCC", "EU"), ("general population exposure", "occupational exposure")])
def test_a_mode_takes_the_distance_of_its_own_chapter(first, second):
    lines = [*chapter(first, 40), *(with_other_antennas(line) for line in chapter(second, 25))]
    calculation = read(*lines)
    assert [mode.distance_cm.value for mode in calculation.modes] == [40, 40, 25, 25]
    assert shortest_tried(calculation) == [40, 40, 25, 25]


@pytest.mark.parametrize("title", ["Results", "Results for FCC and EU", "Results for ISED"])
def test_a_shorter_distance_is_tried_unless_it_is_given_to_a_market_with_modes_of_its_own(title):
    lines = [*chapter("FCC", 40), *(with_other_antennas(line) for line in chapter("EU", 25, title))]
    assert shortest_tried(read(*lines)) == [25] * 4


def test_the_exhibit_of_a_product_with_two_markets_reads_back():
    original = study(open_book(ACCESS_POINT.read_bytes(), ACCESS_POINT.name), choose_options())
    again = study(open_book(original.exhibit(SHA256, Template()), "exhibit.docx"), choose_options()).result
    assert again.verdict == original.result.verdict == "pass"
    assert [mode.distance_cm for mode in modes_of(again)] == [mode.distance_cm for mode in modes_of(original.result)]
    ratios = [[total.ratio for total in result.products[0].totals] for result in (again, original.result)]
    assert ratios[0] == pytest.approx(ratios[1], rel=5e-4)


@pytest.mark.parametrize(("tier", "tried_cm"), [("occupational", [190, 90]), ("general population", [90, 90])])
def test_a_summary_gives_its_distance_to_the_tier_in_its_row(tier, tried_cm):
    head = f"{INPUTS} | Distance (cm) | Exposure condition"
    modes = [head, "VHF | 150 | 44 | 2 | 190 | General population", "VHF | 150 | 44 | 2 | 90 | Occupational"]
    summary = ["Rule | Exposure | Assessed by | Separation", f"FCC 47 CFR 1.1310 | {tier} | power density | 90 cm"]
    assert shortest_tried(read(*summary, "", "", *modes)) == tried_cm


@pytest.mark.parametrize(("field", "count"), [(0.31, 1), (0.62, 2)])
def test_a_table_that_rates_the_very_same_measured_fields_adds_no_mode(field, count):
    calculation = read(
        "Mode | Frequency (MHz) | Distance (cm) | Measured electric field (V/m) | Measured magnetic field (A/m)",
        "Top | 0.1277 | 20 | 2.1 | 0.31",
        "",
        "",
        "Mode | E (V/m) | FCC E limit (V/m) | H (A/m) | FCC H limit (A/m) | H ratio",
        f"Top | 2.1 | 614 | {field} | 1.63 | {(field / 1.63) ** 2:.4f}",
    )
    assert len(calculation.modes) == count


def test_the_fields_and_the_pulse_of_a_radar_are_results_of_its_one_mode():
    rows = grid("""
        Mode | Frequency (MHz) | Power (W) | Gain (dBi) | Duty (%) | Distance (cm)
        Radar | 9410 | 750 | 25 | 0.036 % | 150

        Mode | E (V/m) | H (A/m) | H limit (A/m)
        Radar | 33.74 | 0.0895 | 0.16

        Mode | Density during a pulse (W/m²) | Cap (W/m²) | Pulse ratio
        Radar | 8388 | 10000 | 0.8388
    """)
    result = result_of(rows, rules="eu")
    assert [mode.name for mode in modes_of(result)] == ["Radar"]
    assert result.verdict == "pass"
    assert "value_mismatch" not in {finding.code for finding in result.findings}
