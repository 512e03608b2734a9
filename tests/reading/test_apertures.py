"""Dishes and panels. 2 W into 0.9 m at 14.25 GHz gives 4P/A = 1.258 mW/cm² at the surface."""

import pytest

from tests.reading.sheets import read

INPUTS = ["Frequency | 14.25 | GHz", "Power at feed | 2 | W", "Antenna gain | 40.4 | dBi"]
HEAD, ROW = "Frequency (MHz) | Power (W) | Gain (dBi)", "14250 | 2 | 40.4"


@pytest.mark.parametrize(
    "lines",
    [
        ["Earth station radiation hazard", *INPUTS, "Antenna diameter | 0.9 | m", "Wavelength | 0.021 | m"],
        [*INPUTS, "Dish diameter | 90 | cm", "Feed flange diameter | 4 | cm", "Antenna radius | 0.45 | m"],
        [f"Antenna | {HEAD} | Diameter (m)", f"Parabolic | {ROW} | 0.9"],
        [f"Mode | {HEAD} | Reflector (m)", f"Uplink | {ROW} | 0.9"],
        ["Antenna: 0.9 m parabolic dish", "", f"Mode | {HEAD}", f"Uplink | {ROW}"],
    ],
)
def test_a_dish_has_its_diameter_and_no_doubt_about_its_distance(lines):
    calculation = read(*lines)
    [mode] = calculation.modes
    assert mode.aperture.diameter_cm.value == mode.size_cm.value == pytest.approx(90)
    assert not mode.distance_stated
    assert not calculation.doubts


def test_a_panel_has_its_diagonal_and_its_true_area():
    lines = ["Flat panel, as an aperture antenna", "Frequency | 5800 | MHz", "Power | 1 | W", "Gain | 26 | dBi"]
    aperture = read(*lines, "Antenna width | 40 | cm", "Antenna height | 30 | cm").modes[0].aperture
    assert (aperture.diameter_cm.value, aperture.area_cm2.value) == (50, 1200)


@pytest.mark.parametrize(
    "lines",
    [
        [*INPUTS, "Largest antenna dimension | 0.9 | m"],
        ["Dish and omni options", f"Antenna | {HEAD} | Diameter (m)", f"Omni | {ROW} | 0.9"],
        ["Dish", f"Mode | {HEAD} | Diameter (m)", "Bluetooth | 2402 | 0.01 | 2 | 0.9"],
    ],
)
def test_a_size_alone_makes_no_aperture(lines):
    [mode] = read(*lines).modes
    assert (mode.aperture, mode.size_cm.value) == (None, 90)


PRINTED = {
    "near_field_end": 9.63, "far_field_start": 23.1, "surface_density": 1.258, "near_field_density": 0.763,
    "far_field_density": 0.327,
}  # fmt: skip


@pytest.mark.parametrize(
    "results",
    [
        ["Extent of near field | 9.63 | m", "Distance to far field | 23.1 | m", "At the surface | 1.258 | mW/cm²",
         "Near-field power density | 0.763 | mW/cm²", "On-axis density, far field | 0.327 | mW/cm²"],
        ["Rnf | 9.63 | m", "Rff | 23.1 | m", "", "S surface | 1.258 | mW/cm²", "Snf | 0.763 | mW/cm²",
         "Sff | 0.327 | mW/cm²"],
        ["", "Region | Distance (m) | Power density (mW/cm²) | Limit (mW/cm²)", "Reflector surface | - | 1.258 | 5",
         "Near field | 9.63 | 0.763 | 5", "Far field | 23.1 | 0.327 | 5"],
    ],
)  # fmt: skip
def test_the_figures_of_the_regions_are_results_and_no_distance_to_people(results):
    calculation = read("VSAT terminal", *INPUTS, "Diameter | 0.9 | m", "Aperture efficiency | 61 | %", *results)
    [mode] = calculation.modes
    assert {each.kind: each.shown for each in mode.aperture.printed} == PRINTED
    assert mode.aperture.efficiency.value == pytest.approx(0.61)
    assert not mode.distance_stated
    assert not calculation.doubts


def test_a_dish_keeps_a_stated_distance():
    [mode] = read(*INPUTS, "Dish diameter | 0.9 | m", "Near field distance | 9.63 | m", "Distance | 4 | m").modes
    assert (mode.distance_cm.value, mode.distance_stated) == (400, True)
