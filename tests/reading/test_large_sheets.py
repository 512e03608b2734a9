"""Very wide tables, and long blocks of bare numbers under a table."""

import pytest

from mpexl.reading.regions import logs
from tests.workbooks import HEADER, modes_of, result_of

TABLE = [HEADER, ["WLAN", 2412, 2, 20, 20], ["BLE", 2402, 2, 4, 20]]


def block(row, count=logs.SHORTEST_LOG):
    return [list(row) for _ in range(count)]


def test_a_table_with_500_further_columns_is_read():
    further = [[f"Sample {number}" for number in range(500)], [0] * 500, [0] * 500]
    result = result_of([[*row, *more] for row, more in zip(TABLE, further, strict=True)])
    assert [mode.eirp_mw for mode in modes_of(result)] == pytest.approx([10**2.2, 10**0.6])


@pytest.mark.parametrize("heading", [[], [["Chamber log"]]])
def test_a_log_under_a_table_is_no_modes_but_withholds_the_pass(heading):
    result = result_of([*TABLE, [], *heading, *block([7, 150, 9, 50, 20, 3])])
    assert [mode.name for mode in modes_of(result)] == ["WLAN", "BLE"]
    assert result.verdict == "incomplete"
    assert [each.cell for each in result.unexplained] == [
        f"{result.unexplained[0].cell.split('!')[0]}!A{5 + len(heading)}"
    ]


def test_a_log_beside_a_table_is_harmless():
    result = result_of([*TABLE, [], *block([*[None] * 7, 7, 150, 9])])
    assert (result.verdict, result.unexplained) == ("pass", [])


@pytest.mark.parametrize(
    ("gap", "row", "count", "modes"),
    [
        ([[]], [7, 2412, 2, 10, 20, 3], 5, 2),
        ([[]], [7, 2412, 2, 10, 20, 3], 4, 6),
        ([], [7, 2412, 2, 10, 20, 3], 5, 7),
        ([[]], [None, 2412, 2, 10, 20, 3], 8, 10),
        ([[]], [7, 2412, 2, 10, 20], 7, 9),
        ([[]], [7, 2412, 2, 10, 20], 8, 2),
    ],
)
def test_only_a_long_block_that_stands_apart_with_numbers_for_names_is_a_log(monkeypatch, gap, row, count, modes):
    monkeypatch.setattr(logs, "SHORTEST_LOG", 5)
    monkeypatch.setattr(logs, "_LONGEST_SWEEP", 8)
    assert len(modes_of(result_of([*TABLE, *gap, *block(row, count)]))) == modes
