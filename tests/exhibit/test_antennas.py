"""The tables of chains and antennas."""

import math

import pytest

from tests.exhibit.exhibits import Exhibit
from tests.workbooks import grid

pytestmark = pytest.mark.usefixtures("blank_plots")

TWO_CHAINS = """
Mode | Frequency (MHz) | Ant 1 Power (dBm) | Ant 2 Power (dBm) | Ant 1 Gain (dBi) | Ant 2 Gain (dBi) | Distance (cm)
802.11n | 2437 | 20 | 17 | 3 | 5 | 20
"""
LISTED = {
    "Antennas": grid("""
        Band | Ant 1 (dBi) | Ant 2 (dBi) | Directional gain (dBi)
        2.4 GHz | 3 | 5 | 7.07
        5 GHz | 4 | 5 | 7.5
    """),
    "MPE": grid("""
        Radio | Mode | Frequency (MHz) | Total power (dBm) | Number of antennas | Directional gain (dBi) | Distance (cm)
        WLAN 2.4 | CDD | 2437 | 20 | 2 | 5 | 20
        WLAN 2.4 | TxBF | 2437 | 20 | 2 | 7.07 | 20
        WLAN 5 | Low | 5180 | 20 | 2 | 7.5 | 20
        WLAN 5 | High | 5745 | 20 | 2 | 7.5 | 20
        BT | BLE | 2402 | 8 | 1 | 5 | 20
    """),
}


def db(linear):
    return 10 * math.log10(linear)


def test_each_chain_has_its_own_power():
    exhibit = Exhibit.of(grid(TWO_CHAINS))
    (row,) = exhibit.rows_with("Chain 1 (dBm)")
    assert (row["Chain 1 (dBm)"], row["Chain 2 (dBm)"]) == ("20.00", "17.00")
    assert float(row["Total power (dBm)"]) == pytest.approx(db(100 + 10**1.7), abs=1e-3)
    assert "equal share" not in exhibit.text
    assert not exhibit.rows_with("Power per chain (dBm)")


def test_a_total_above_its_chains_is_explained():
    powers = ["Chain 0 (dBm)", "Chain 1 (dBm)", "Total tune-up power (dBm)"]
    header = ["Mode", "Frequency (MHz)", *powers, "Gain (dBi)", "Distance (cm)"]
    exhibit = Exhibit.of([header, ["802.11n", 2437, 20, 19, 24, 3, 20]])
    assert list(exhibit.rows_with("Chain 0 (dBm)")[0].values())[2:] == ["20.00", "19.00", "24.00"]
    assert "The total is the declared maximum, which is above the sum of the chains." in exhibit.text


@pytest.mark.parametrize(
    ("note", "formula", "gain"),
    [
        ("The chains are correlated.", "correlated", (10**0.15 + 10**0.25) ** 2 / 2),
        ("The chains are uncorrelated.", "powers added", (10**2.3 + 10**2.2) / (10**2 + 10**1.7)),
    ],
)
def test_the_directional_gain_is_worked_out_from_the_antennas_of_the_row(note, formula, gain):
    exhibit = Exhibit.of([*grid(TWO_CHAINS), [], [note]])
    (row,) = exhibit.rows_with("Formula")
    assert (row["Antenna 1 gain (dBi)"], row["Antenna 2 gain (dBi)"], row["Formula"]) == ("3.00", "5.00", formula)
    assert float(row["Directional gain (dBi)"]) == pytest.approx(db(gain), abs=1e-3)
    assert f"{formula.capitalize()} is 10 log" in exhibit.text


def test_a_list_of_antennas_serves_the_modes_that_use_its_gains():
    assert [list(row.values()) for row in Exhibit.of(LISTED).rows_with("Formula")] == [
        ["1", "WLAN 2.4", "3.00", "5.00", "highest", "5.00"],
        ["2", "WLAN 2.4", "3.00", "5.00", "correlated", "7.07"],
        ["3, 4", "WLAN 5", "4.00", "5.00", "correlated, rounded", "7.50"],
    ]


def test_a_gain_that_no_formula_gives_is_only_declared():
    header, row = grid(TWO_CHAINS)
    (shown,) = Exhibit.of([[*header, "Directional gain (dBi)"], [*row, 9]]).rows_with("Formula")
    assert (shown["Formula"], shown["Directional gain (dBi)"]) == ("declared", "9.00")
