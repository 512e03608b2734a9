"""A module's table: its caps, and the gains that it works out."""

import pytest

from tests.reading.sheets import read
from tests.workbooks import grid, result_of

HEAD, ROW = "Band | Frequency (MHz) | Power (dBm) | Distance (cm)", "LTE B5 | 824 | 24 | 20"


@pytest.mark.parametrize(
    ("labels", "cells"),
    [
        ("Antenna gain (dBi) | EIRP limit (W)", " | 7"),
        ("Max permitted gain (dBi)", "9.4"),
        ("Max allowed antenna gain (dBi) | EIRP (dBm)", "9.4 | 33.4"),
        ("Max gain by MPE (dBi) | Max gain by ERP/EIRP (dBi)", "10.4 | 16.6"),
        ("Gain (dBi) | EIRP (dBm) | Allowable gain (dBi)", " | 24 | 10.4"),
    ],
)
def test_a_permitted_or_blank_gain_is_the_unknown(labels, cells):
    calculation = read(f"{HEAD} | {labels}", f"{ROW} | {cells}")
    [mode] = calculation.modes
    assert (mode.gain, round(mode.power_mw.value)) == (None, 251)
    assert calculation.stated.asks_for_gains


def test_the_real_gain_is_used_beside_higher_permitted_ones():
    labels = "Antenna gain (dBi) | Max gain, ERP (dBi) | Max gain, MPE (dBi) | Max allowed gain (dBi)"
    assert read(f"{HEAD} | {labels}", f"{ROW} | 0 | 16.6 | 10.4 | 10.4").modes[0].gain.value == 1


@pytest.mark.parametrize(
    ("labels", "cells", "eirp_w"),
    [
        ("ERP limit (W)", "7", 11.48),
        ("EIRP limit (dBm)", "33", 1.995),
        ("ERP/EIRP limit (W)", "7", 7),
        ("ERP/EIRP limit", "7 W ERP", 11.48),
        ("ERP/EIRP limit (W) | Type", "7 | ERP", 11.48),
        ("ERP/EIRP limit (W) | ERP or EIRP", "2 | EIRP", 2),
        ("ERP/EIRP limit (dBm) | Max gain by ERP/EIRP (dBi)", "38.45 | 16.6", 11.48),
    ],
)
def test_a_limit_of_radiated_power_is_the_cap(labels, cells, eirp_w):
    [mode] = read(f"{HEAD} | Gain (dBi) | {labels} | Max allowed gain (dBi)", f"{ROW} | 2 | {cells} | 9").modes
    assert mode.eirp_cap_mw == pytest.approx(eirp_w * 1000, rel=1e-3)


def test_an_exemptions_limit_is_no_cap():
    calculation = read(f"{HEAD} | Gain (dBi) | EIRP limit (W)", f"{ROW} | 2 | 1.29")
    assert (calculation.modes[0].eirp_cap_mw, calculation.stated.asks_for_gains) == (None, False)


def test_a_limit_on_erp_or_eirp_is_a_cap_without_a_column_of_permitted_gains():
    [mode] = read(f"{HEAD} | Gain (dBi) | ERP/EIRP limit (dBm)", f"{ROW} | 2 | 30").modes
    assert mode.eirp_cap_mw == pytest.approx(1000)


@pytest.mark.parametrize(
    ("row", "limit", "cap_mw"),
    [("LTE B66 | 1710", 1, 1000), ("WLAN | 2412", 4, 4000), ("NFC | 13.56", 1, None), ("LTE B2 | 1850", 2.24, None)],
)
def test_a_services_round_figure_is_a_cap_without_a_table_of_gains(row, limit, cap_mw):
    head = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | EIRP limit (W)"
    assert read(head, f"{row} | 23 | 2 | 20 | {limit}").modes[0].eirp_cap_mw == cap_mw


def test_the_module_in_a_declaration_is_the_cellular_radio():
    lines = ["Mode | Frequency (MHz) | EIRP (mW) | Distance (cm)", "LTE B2 | 1850 | 900 | 20", "BT | 2402 | 100 | 20"]
    rows = grid("\n".join([*lines, "", "This module can transmit simultaneously with BT."]))
    assert result_of(rows, rules="fcc").products[0].totals[0].ratio == pytest.approx(1000 / 5026.5, rel=1e-4)


@pytest.mark.parametrize(
    ("label", "rows", "caps_w"),
    [
        ("EIRP limit (W)", ["LTE B2 | 1850 | 20 | 2", "LTE B5 | 824 | 20 | 11.48"], [2, 11.48]),  # 7 W ERP
        ("EIRP limit (dBm)", ["LTE B12 | 699 | 20 | 36.92"], [4.92]),  # 3 W ERP
        ("ERP limit (W)", ["LTE B12 | 699 | 20 | 3"], [4.92]),
        ("ERP limit (W)", ["LTE B2 | 1850 | 20 | 1.22"], [2]),
        ("EIRP limit (dBm)", ["WLAN | 2412 | 20 | 20", "WLAN | 5180 | 20 | 23"], [0.1, 0.1995]),
        ("EIRP limit (W)", ["LTE B2 | 1850 | 20 | 2", "LTE B14 | 788 | 20 | 6.3"], [2, 6.3]),
        ("EIRP limit (W)", ["WLAN | 2412 | 20 | 2.68", "WLAN | 5825 | 20 | 4.9"], []),  # RSS-102
        ("ERP limit (W)", ["LTE B2 | 1850 | 20 | 3"], []),  # the FCC's 3.06 W, rounded
        ("EIRP limit (mW)", ["WLAN | 2412 | 4 | 200"], []),
    ],
)
def test_the_figures_tell_a_cap_from_a_threshold(label, rows, caps_w):
    head = f"Mode | Frequency (MHz) | Distance (cm) | {label} | Power (dBm) | Gain (dBi)"
    modes = read(head, *(f"{row} | 10 | 2" for row in rows)).modes
    assert [mode.eirp_cap_mw / 1000 for mode in modes if mode.eirp_cap_mw] == pytest.approx(caps_w, rel=2e-3)


@pytest.mark.parametrize(("more", "cells", "cap_mw"), [("", "", 6300), (" | EIRP (W)", " | 0.398", None)])
def test_a_table_of_densities_with_no_power_to_exempt_has_caps(more, cells, cap_mw):
    labels = f"Gain (dBi) | EIRP limit (W) | Power density (mW/cm²) | Limit (mW/cm²){more}"
    assert read(f"{HEAD} | {labels}", f"{ROW} | 2 | 6.3 | 0.0792 | 0.549{cells}").modes[0].eirp_cap_mw == cap_mw
