"""Reports as plain text."""

import pytest

from mpexl.sheets import Area, Aside, AsideKind, Cell, open_book
from tests.sheets.workbooks import values


def sheet_of(text, name="report.txt"):
    return open_book(text.encode(), name).sheets[0]


def test_paragraphs_stay_whole_and_tables_become_cells():
    sheet = sheet_of("Scope\n\nThe lamp, a fixed one, has a radio.\n\nMode\tPower (dBm)\nBLE\t7.50\n\nEnd\n")
    assert sheet.is_prose
    assert values(sheet) == {
        (1, 1): "Scope",
        (3, 1): "The lamp, a fixed one, has a radio.",
        (5, 1): "Mode",
        (5, 2): "Power (dBm)",
        (6, 1): "BLE",
        (6, 2): 7.5,
        (8, 1): "End",
    }
    assert sheet.cells[6, 2].number_format == "0.00"


@pytest.mark.parametrize("table", ["| Mode | Gain |\n|:--|--:|\n| BLE | -2 |", "Mode | Gain\n--- | ---\nBLE | -2"])
def test_a_markdown_table_has_no_row_for_its_rule(table):
    assert values(sheet_of(table)) == {(1, 1): "Mode", (1, 2): "Gain", (2, 1): "BLE", (2, 2): -2}


@pytest.mark.parametrize("separator", ["\t", ",", ";", "|"])
def test_a_table_saved_as_text_is_no_prose(separator):
    text = "Lamp\n" + "\n".join(separator.join(row) for row in [("Mode", "Power"), ('"*A*"', "7"), ("B", "8")])
    assert sheet_of(text) == sheet_of(text, "lab.csv")
    assert not sheet_of(text).is_prose


@pytest.mark.parametrize(
    ("marked", "seen"),
    [
        ("<u>12</u> cm", "12 cm"),
        ("## **Result**: <i>pass</i>", "Result: pass"),
        ("W/m <sup>2</sup> and mW/cm ²", "W/m² and mW/cm²"),
        ("2 f ^{0.5} or P<sub>max</sub>", "2 f^0.5 or Pmax"),
        (r"$S = \frac{P G}{4\pi R^2}$", "S = P G/(4πR²)"),
        (r"$\frac{a + b}{c} \leq 5 \times 10^{-3}\,\text{W}$", "(a + b)/c ≤ 5 × 10⁻³ W"),
        ("$$\\begin{aligned}\n &= 0.2/1 + 0.1/1 \\\\\n &< 1\n\\end{aligned}$$", "= 0.2/1 + 0.1/1 < 1"),
        ('<ul style="x"><li>BLE</li><li>NFC</li></ul>', "• BLE • NFC"),
        ("See [the manual](https://example.org/a) &amp; label", "See the manual & label"),
        ("- 2 radios", "• 2 radios"),
        ('<input checked="" type="checkbox"/> Mobile <input type="checkbox"/> Fixed', "☒ Mobile ☐ Fixed"),
        *((same, same) for same in ("4*Pi*R*R", "*(100) and 6**", "d <5 cm, f >6 GHz", "$5 or $6", "# of chains")),
    ],
)
def test_marks_become_what_a_person_would_see(marked, seen):
    assert values(sheet_of(f"Title\n\n{marked}\n\nEnd"))[3, 1] == seen


def test_bold_text_may_span_lines():
    assert list(values(sheet_of("**One\nTwo**")).values()) == ["One", "Two"]


def test_struck_out_text_is_told_from_what_stands():
    sheet = sheet_of("Notes\n\n~~Worn on the wrist~~\n\n<del>30</del> 20")
    assert (sheet.cells[3, 1], sheet.cells[5, 1]) == (Cell("Worn on the wrist", struck=True), Cell(20, "0"))
    assert sheet.asides == [Aside(AsideKind.STRUCK_OUT, (5, 1), "30 20")]


def test_captions_and_headings_over_subheadings_are_merged():
    rows = ["Indoor\t\t\t", "Mode\tGain\t\tLimit", "\tdBi\tlinear\t", "A\t3\t\t1", "\t3\t2\t1"]
    sheet = sheet_of("Title\n\nScope\n\nResults\n\n" + "\n".join(rows))
    assert sheet.merges == [Area(7, 1, 7, 4), Area(8, 1, 9, 1), Area(8, 2, 8, 3), Area(8, 4, 9, 4)]
