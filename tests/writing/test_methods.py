"""Scope, timing, dishes, chargers and gain tables in an annotated copy, recalculated and edited in LibreOffice."""

import math

import openpyxl
import pytest
from pytest import approx

from mpexl.compare.verification import verify_file
from tests.editing import edit_all, type_in
from tests.libreoffice import convert_all, needs_libreoffice
from tests.workbooks import HEADER, grid, save
from tests.writing.test_live import annotate, formula_results, without_stored_results

MARKETS = [
    [*HEADER, "Market"],
    ["Wi-Fi US", 2437, 6, 30, 40, "FCC"],
    ["Wi-Fi Europe", 2442, 6, 14, 20, "EU"],
    ["BLE", 2440, 0, 8, 40],
]
TIMED = [[*HEADER, "On time (s)", "Period (s)"], ["Beacon", 2440, 3, 33, 25, 600, 1200]]
PULSED = [[*HEADER, "Duty cycle"], ["Radar", 9400, 20, 60, 200, (0.002, "0.000%")]]
DISH = grid("""
    Aperture antenna method
    Mode   | Frequency (MHz) | Antenna gain (dBi) | Tune-up power (dBm) | Dish diameter (m)
    Uplink | 14000-14500     | 41                 | 30                  | 1
""")
DISH_AFAR = [DISH[0], [*DISH[1], "Distance (m)"], ["Uplink", 14250, 41, 40, 1, 60]]
CHARGER = grid("""
    Mode   | Frequency (kHz) | Distance (cm) | Measured E field (V/m) | Measured H field (A/m) | Test report
    Pad    | 140             | 20            | 30                     | 0.5                    | R-1
    Cradle | 326             | 20            | 20                     | 0.4                    | R-1

    Pad and Cradle can transmit simultaneously.
""")
IMPLANT = [["Implanted medical device"], [*HEADER[:4], "Distance (mm)"], ["Telemetry", 403, 0, -3, 5]]
MODULE = [
    ["Maximum antenna gain"],
    [*HEADER, "EIRP limit (dBm)"],
    ["LTE B2", 1850, None, 24, 20, 33],
    ["LTE B13", 777, None, 24, 20, 36.92],
    [],
    ["LTE B2 and LTE B13 cannot transmit simultaneously."],
]


def with_radios(rows):
    """Give the same sheet with a Radio column, which moves every table of the results to the right."""
    radios = iter(["Radio", "Main unit", "Accessory"])
    return [[next(radios), *row] if len(row) > 1 else row for row in rows]


MADE = {
    "markets": (MARKETS, {"rules": "fcc,eu", "simultaneous": "all"}),
    "timed": (TIMED, {"rules": "fcc,ised,eu"}),
    "pulsed": (PULSED, {"rules": "eu"}),
    "dish": (DISH, {"rules": "fcc,eu", "exposure": "both"}),
    "dish afar": (DISH_AFAR, {"rules": "fcc"}),
    "charger": (CHARGER, {"rules": "fcc,ised,eu"}),
    "timed radio": (with_radios(TIMED), {"rules": "fcc,eu"}),
    "dish radio": (with_radios(DISH), {"rules": "fcc"}),
    "charger radios": (with_radios(CHARGER), {"rules": "fcc,ised"}),
    "implant": (IMPLANT, {"rules": "fcc,ised"}),
    "module": (MODULE, {"rules": "fcc", "gain_table": True}),
    "many rules": (MODULE, {"rules": "fcc,ised-6,ised-5,eu,uk,japan,china", "gain_table": True}),
}


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("methods")
    for name, (rows, options) in MADE.items():
        annotate(save(folder / "in" / f"{name}.xlsx", rows), folder / f"{name}.mpe.xlsx", **options)
    return {name: folder / f"{name}.mpe.xlsx" for name in MADE}


def rows_named(path, first, sheet="MPE Results"):
    """Give the filled cells after the first, of each row that begins with `first`."""
    rows = openpyxl.load_workbook(path, data_only=True)[sheet].iter_rows(max_col=13, values_only=True)
    return [[value for value in row[1:] if value is not None] for row in rows if row[0] == first]


def banner(path):
    return openpyxl.load_workbook(path, data_only=True)["MPE Results"]["A4"].value


def test_a_mode_has_cells_only_under_the_rules_that_it_is_for(copies):
    header, us, europe, ble = list(openpyxl.load_workbook(copies["markets"], data_only=True)["MPE"].values)[:4]
    ratios = [[row[header.index(f"{rule} ratio")] for rule in ("FCC", "EU")] for row in (us, europe, ble)]
    at_40_cm = 4 * math.pi * 40**2
    assert ratios == [
        [approx(10**3.6 / at_40_cm), None],
        [None, approx(4 * 100 / at_40_cm)],
        [approx(10**0.8 / at_40_cm)] * 2,
    ]
    assert [row[-2] for row in rows_named(copies["markets"], "markets")] == [40, 20]


def test_a_sheet_for_a_market_that_was_not_chosen_shows_no_pass(tmp_path):
    sheets = {"FCC": [HEADER, ["Wi-Fi", 2437, 3, 25, 20]], "EU": [["EN 62311"], HEADER, ["Wi-Fi", 2442, 3, 17, 20]]}
    annotate(save(tmp_path / "a.xlsx", sheets), tmp_path / "a.mpe.xlsx", rules="fcc")
    rows = list(openpyxl.load_workbook(tmp_path / "a.mpe.xlsx", data_only=True)["EU"].values)
    assert [row[rows[1].index("Verdict")] for row in rows[2:]] == ["not in scope"] * 2


def test_each_rule_averages_over_its_own_window(copies):
    windows = [row[2:4] for row in rows_named(copies["timed"], "Beacon") if row[:2] == [600, 1200]]
    assert windows == [[1800, approx(2 / 3)], [360, 1], [360, 1]]


def test_a_dish_has_a_row_for_each_region(copies):
    (surface,), (near,) = (rows_named(copies["dish afar"], name) for name in ("Surface", "Near field"))
    wavelength_cm = 29979.2458 / 14250
    efficiency = 10**4.1 * wavelength_cm**2 / (math.pi * 100) ** 2
    surface_mw_cm2 = 16 * 10_000 / (math.pi * 100**2)
    assert surface == [approx(surface_mw_cm2), 1, approx(surface_mw_cm2), "FAIL"]
    assert near[:3] == [0, approx(100**2 / 4 / wavelength_cm), approx(efficiency * surface_mw_cm2)]
    assert banner(copies["dish afar"]) == "PASS"


def test_fields_add_plainly_against_stimulation(copies):
    assert rows_named(copies["charger"], "Worst sum") == [[approx(50 / 83), "PASS"], [approx(50 / 87), "PASS"]]


def test_a_gain_table_names_what_binds_and_is_no_pass_without_gains(copies):
    assert rows_named(copies["module"], "LTE B2")[0][-2:] == [9, "the cap"]
    assert rows_named(copies["module"], "LTE B13")[0][-2:] == [10.15, "FCC"]
    assert banner(copies["module"]) == "INCOMPLETE"


def test_a_plain_product_shows_none_of_these_methods(tmp_path):
    source = save(tmp_path / "a.xlsx", [[*HEADER, "Duty (%)"], ["BLE", 2440, 0, 8, 20, 50]])
    annotate(source, tmp_path / "a.mpe.xlsx", rules="fcc,ised,eu")
    text = str(list(openpyxl.load_workbook(tmp_path / "a.mpe.xlsx", data_only=True)["MPE Results"].values))
    words = ("Rows for", "Evaluated", "window", "pulse", "perture", "stimulation", "Permitted")
    assert [word for word in words if word in text] == []


@pytest.mark.parametrize("name", MADE)
def test_each_copy_verifies(copies, name):
    assert verify_file(copies[name]).status == "same"


@needs_libreoffice
def test_libreoffice_computes_the_results_that_we_stored(copies, tmp_path):
    stripped = [without_stored_results(copy, tmp_path / f"{name}.xlsx") for name, copy in copies.items()]
    for copy, converted in zip(copies.values(), convert_all(stripped, "xlsx", tmp_path / "out"), strict=True):
        ours = formula_results(copy, values_from=copy)
        assert formula_results(copy, values_from=converted) == {
            cell: approx(value, rel=1e-9) if isinstance(value, float) else value for cell, value in ours.items()
        }, copy.name


# The copy, the cells that are typed in, and the verdict that the formulas then give.
EDITS = {
    "more power in Europe": ("markets", {"D3": 32}, "FAIL"),
    "another market": ("markets", {"F2": "EU"}, "RUN AGAIN"),
    "the same duty in shorter bursts": ("timed", {"F2": 6, "G2": 12}, "PASS"),
    "a rarer burst that still fills the window": ("timed", {"D2": 36, "G2": 12000}, "FAIL"),
    "a pulse over the cap": ("pulsed", {"D2": 68, "F2": 0.0001}, "FAIL"),
    "a larger dish": ("dish", {"E3": 1.2}, "RUN AGAIN"),
    "more power into the dish": ("dish", {"D3": 34}, "FAIL"),
    "too little gain for a dish": ("dish", {"C3": 20}, "RUN AGAIN"),
    "into the transition region": ("dish afar", {"F3": 20}, "FAIL"),
    "fields that fail only together": ("charger", {"D2": 70}, "FAIL"),
    "radios that fail only together": ("charger radios", {"E2": 70}, "FAIL"),
    "more power in a radio": ("timed radio", {"E2": 45}, "FAIL"),
    "an implant over 1 mW": ("implant", {"D3": 1}, "NEEDS EVALUATION"),
    "more power in a band": ("module", {"D4": 25}, "RUN AGAIN"),
}


@pytest.fixture(scope="module")
def edited(copies, tmp_path_factory):
    """One run of LibreOffice serves all the copies, so each edit opens its own in place of the first."""
    edits = {
        edit: [
            f'book.close(True) : book = StarDesktop.loadComponentFromURL("{copies[name].as_uri()}", "_blank", 0, '
            'Array(Setting("Hidden", True))) : sheet = book.Sheets.getByIndex(0)',
            *(type_in(cell, content) for cell, content in cells.items()),
        ]
        for edit, (name, cells, _) in EDITS.items()
    }
    return edit_all(copies["implant"], edits, tmp_path_factory.mktemp("edited"))


@needs_libreoffice
@pytest.mark.parametrize("edit", EDITS)
def test_a_live_verdict_is_that_of_a_new_run_or_asks_for_one(edited, edit, tmp_path):
    name, _, verdict = EDITS[edit]
    again = annotate(edited[edit], tmp_path / "again.xlsx", **MADE[name][1])
    assert banner(edited[edit]) == verdict
    assert verdict in ("RUN AGAIN", again.verdict.label)
    if verdict != "RUN AGAIN":
        live = [row[2] for row in rows_named(edited[edit], name)]
        assert live == approx([total.highest_ratio for total in again.products[0].totals])


@needs_libreoffice
def test_a_permitted_gain_follows_the_power(edited):
    assert rows_named(edited["more power in a band"], "LTE B13")[0][-2:] == [9.15, "FCC"]
