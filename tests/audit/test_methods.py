"""The printed figures of dishes and of timed transmitters."""

import pytest

from tests.audit.tables import DENSITY, LORA, table
from tests.workbooks import result_of

# A 1.8 m dish at 6 GHz, with 20 W and 39 dBi. λ is 5 cm, A is 25447 cm², and the gain implies an efficiency of 0.621.
INPUTS = {"Frequency (MHz)": 6000, "Antenna diameter (m)": 1.8, "Power (W)": 20, "Antenna gain (dBi)": 39}
SURFACE, NEAR, FAR = (f"{region} power density (mW/cm²)" for region in ("Surface", "Near-field", "Far-field"))
NEAR_END, FAR_START = "Near-field extent (m)", "Far-field distance (m)"
RESULTS = {
    NEAR_END: 16.2,
    FAR_START: 38.88,
    SURFACE: 3.144,
    NEAR: 1.952,
    "Transition region power density (mW/cm²)": 1.952,
    FAR: 0.8363,
    "Off-axis power density (mW/cm²)": 0.01952,
}


def study(lines):
    """Give the rows of a form whose first line is in row 3."""
    return [["Radiation hazard study of a parabolic dish, by OET Bulletin 65"], [], *map(list, lines.items())]


def test_a_right_study_is_checked_in_full(mismatches):
    assert mismatches(study(INPUTS | RESULTS)) == {}
    assert result_of(study(INPUTS | RESULTS)).figures_checked == len(RESULTS)


@pytest.mark.parametrize("label", RESULTS)
def test_each_region_is_held_to_its_own_figure(mismatches, label):
    lines = INPUTS | RESULTS | {label: RESULTS[label] * (20 if "Off-axis" in label else 1.25)}
    assert list(mismatches(study(lines))) == [f"B{3 + list(lines).index(label)}"]


@pytest.mark.parametrize("metres", [5e300, 1e-300, 0, -3])
def test_an_absurd_edge_is_a_finding_like_any_other(mismatches, metres):
    assert list(mismatches(study(INPUTS | {FAR_START: metres, FAR: 0.8363}))) == ["B7"]


# By the transition region's formula, and by the far field's, which over-predicts there.
@pytest.mark.parametrize(("metres", "wrong"), [(31.6, []), (35.56, []), (21.6, ["B8"])])
def test_a_dishs_safe_distance_may_follow_from_either_formula(mismatches, metres, wrong):
    assert list(mismatches(study(INPUTS | {"Limit (mW/cm²)": 1, "Safe distance (m)": metres}))) == wrong


def test_an_assumed_efficiency_is_honest(mismatches):
    assert mismatches(study(INPUTS | {SURFACE: 3.144, NEAR: 2.043})) == {}  # 0.65


def test_the_template_with_half_the_surface_density_is_named_and_not_blamed():
    findings = result_of(study(INPUTS | RESULTS | {SURFACE: 1.572})).findings
    [finding] = [each for each in findings if each.cell == "MPE!B9"]
    assert (finding.code, finding.severity) == ("half_surface_density", "warning")
    assert "2P/A" in finding.message
    assert "3.144 mW/cm²" in finding.message


@pytest.mark.parametrize(
    ("inputs", "label", "filed", "recomputed", "cause"),
    [
        ((14200, 2.4, 2.17, 49.2), NEAR_END, 21.7, "68.21 m", "a factor of π"),
        ((14250, 1.5, 2, 45), FAR_START, 6.417, "64.169 m", "a factor of ten"),
        ((5800, 0.6096, 0.05, 30.1), "Far-field power density (W/m²)", 0.1602, "0.2188 W/m²", None),
    ],
)
def test_slips_that_were_filed_are_found(mismatches, inputs, label, filed, recomputed, cause):
    found = mismatches(study(dict(zip(INPUTS, inputs, strict=True)) | {label: filed}))
    assert {cell: (each.recomputed, each.cause) for cell, each in found.items()} == {"B7": (recomputed, cause)}


@pytest.mark.parametrize(("density", "wrong"), [(0.09947, []), (0.1326, []), (0.1989, []), (0.05, ["H3"])])
def test_a_duty_cycle_may_be_that_of_the_period_or_of_a_window(mismatches, density, wrong):
    # Ten minutes in twenty are half of the time, two thirds of the worst 30 minutes, and all of the worst six.
    assert list(mismatches(table(LORA | {"On time (s)": 600, "Period (s)": 1200, DENSITY: density}))) == wrong


@pytest.mark.parametrize(("ratio", "distance_cm", "wrong"), [(1.678, 194.3, 0), (0.604, 116.6, 0), (1.2, 160, 2)])
def test_a_pulsed_sources_ratio_and_distance_may_be_those_of_the_mean_or_of_the_cap(ratio, distance_cm, wrong):
    """1500 W and 25 dBi give 1678 mW/cm² at 1.5 m during a pulse, against 1000 × 1. The mean is 0.036 % of that."""
    header = ["Mode", "Frequency (MHz)", "Gain (dBi)", "Peak power (W)", "Duty cycle (%)", "Distance (m)"]
    rows = [[*header, "Ratio", "Safe distance (cm)"], ["Radar", 9410, 25, 1500, "0.036%", 1.5, ratio, distance_cm]]
    assert sum(each.code == "value_mismatch" for each in result_of(rows, rules="eu").findings) == wrong
