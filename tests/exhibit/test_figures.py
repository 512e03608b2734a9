"""Each figure of an exhibit against the Results sheet of the annotated workbook, both read back from their files."""

import math
import re
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from docx.oxml.ns import qn

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.rules import catalogue
from mpexl.sheets import open_book
from mpexl.writing.exhibit.template import Template
from tests.exhibit.exhibits import LOUD, MEASURED, PORTABLE_PAIR, RADIOS, SHA256, TWO_PRODUCTS, Exhibit, text_of
from tests.workbooks import xlsx

pytestmark = pytest.mark.usefixtures("blank_plots")

SAMPLES = sorted((Path(__file__).parents[2] / "sample_workbooks").glob("*/*.xlsx"))
EVERYTHING = {"rules": [name for name, rule in catalogue().rules.items() if len(rule.limits) == 2], "exposure": "both"}
LOSSY = [
    [*RADIOS, "Cable loss (dB)", "Duty cycle (%)"],
    *([f"R{n}", f"Mode {n}", 500 * n, n, 20 + n, 20 + 5 * n, n / 4, 15 * n] for n in range(1, 7)),
]
CASES = {
    **{f"{path.parent.name}/{path.stem}": (path.read_bytes(), {}) for path in SAMPLES},
    "failing, under every rule": (xlsx(LOUD), EVERYTHING),
    "portable, under every rule": (xlsx(PORTABLE_PAIR), EVERYTHING),
    "measured": (xlsx(MEASURED), {}),
    "two products": (xlsx(TWO_PRODUCTS), {}),
    "loss, duty and reflection": (xlsx(LOSSY), {"reflection": 2.56}),
}


def in_db(title):
    return lambda row: 10 * math.log10(row[title])


# For each kind of table: a title that only it has, a title of the workbook's table, and where each column is there.
TABLES = [
    (
        "Duty (%)",
        "Duty cycle",
        {
            **{title: title for title in ("Frequency (MHz)", "Gain (numeric)", "Distance (cm)")},
            "Power (mW)": "Tune-up power (mW)",
            "Power (dBm)": in_db("Tune-up power (mW)"),
            "Gain (dBi)": in_db("Gain (numeric)"),
            "Loss (dB)": in_db("Loss (numeric)"),
            "Duty (%)": lambda row: 100 * row["Duty cycle"],
            "EIRP (mW)": "Average EIRP (mW)",
        },
    ),
    (
        "Distance to limit (cm)",
        "Decided by",
        {
            **{f"{kind} ({unit})": f"{kind} ({unit})" for kind in ("Density", "Limit") for unit in ("mW/cm²", "W/m²")},
            **{title: title for title in ("Ratio", "Margin (dB)")},
            "Limit at (MHz)": "Strictest frequency (MHz)",
            "Distance to limit (cm)": "Minimum distance (cm)",
            "Result": "Verdict",
        },
    ),
    ("E (V/m)", "E (V/m)", {title: title for title in ("E (V/m)", "E limit (V/m)", "H (A/m)", "H limit (A/m)")}),
    (
        "Exemption",
        "Route",
        {
            **{title: title for title in ("Unit", "Met")},
            "Exemption value": "Value",
            "Share": "Term in a sum",
            "Exemption": "Route",
            "Threshold": "Threshold or limit",
            "Ratio": "Fraction",
        },
    ),
    ("Limit (W/kg)", "Route", {"Limit (W/kg)": "Threshold or limit", "Ratio": "Fraction"}),
    (
        "Total ratio",
        "Worst ratio",
        {
            "Total ratio": "Worst ratio",
            "Total margin (dB)": "Margin (dB)",
            "Calculated distance to limit (cm)": "Minimum distance (cm)",
        },
    ),
]
WORDS = ("No.", "Mode", "Rule", "Product", "Radio", "Condition", "Test report")


def number(cell):
    return math.inf if cell == "–" else float(cell)


class Results:
    def __init__(self, data):
        book = openpyxl.load_workbook(BytesIO(data), data_only=True)
        sheets = (sheet for sheet in book if sheet.title.startswith("MPE Results"))
        self.lines = [line for sheet in sheets for line in sheet.iter_rows(values_only=True, max_col=13)]
        self.ratio_column = next(line.index("Worst ratio") for line in self.lines if "Worst ratio" in line)

    def rows_with(self, title):
        rows, titles = [], []
        for line in self.lines:
            if line[0] in ("Radio", "Mode", "Product") or not any(line):
                titles = [" ".join(str(cell).split()) for cell in line]
            elif title in titles and any(cell is not None for cell in line[1:]):  # and not just a subtitle
                rows.append(dict(zip(titles, line, strict=True)))
        return rows

    def sums(self):
        """Give each sum as its terms, and then its total."""
        found, figures = [], None
        for line in self.lines:
            if str(line[0]).startswith("Together:"):
                found.append(figures := [])
            elif figures is not None:
                figures.append(number(line[self.ratio_column]))
                figures = None if line[0] == "Sum" else figures
        return found


@pytest.fixture(params=CASES)
def pair(request):
    data, options = CASES[request.param]
    found = study(open_book(data, "lab.xlsx"), choose_options(**options))
    return Exhibit(found.exhibit(SHA256, Template())), Results(found.annotated(SHA256)), found.result


def shows(text, value, fixed_decimals):
    """Tell whether a text shows a value to the decimals of its column, with at least two digits.

    Levels, margins and distances have `fixed_decimals`, which are two or three.
    """
    if not isinstance(value, int | float):
        return text.removesuffix(", claimed") == (str(value or "").strip() or "–")
    if text == "–":
        return False
    if fixed_decimals:
        return text in (f"{value:z.2f}", f"{value:z.3f}")
    places = len(text.partition(".")[2])
    return near(text, value) or (text == f"{value:.{places}f}" and float(text) == pytest.approx(value, rel=0.05))


def near(text, value):
    return number(text) == pytest.approx(value, rel=5.001e-4)


def plain_title(title):
    """Give a column's title without the word for whose limit it is, or for what chains add up to."""
    rest = re.sub(r"^(FCC|ISED|EU|UK|ICNIRP|MIC|Directional|Total(?= power))( occupational)? ", "", title)
    return rest[:1].upper() + rest[1:]


def agrees(shown, row, columns):
    if shown.get("Mode", row.get("Mode")) != row.get("Mode"):
        return False
    shown = {plain_title(title): text for title, text in shown.items()}
    elsewhere = {"Distance (cm)", "Reported SAR (W/kg)", "Reflection factor"} - set(columns)  # see test_read_back.py
    elsewhere |= {"Number of chains", "Power per chain (dBm)"}
    wanted = {title: columns[title] for title in shown if title not in {*WORDS, *elsewhere}}
    if shown.get("Share") == "–":  # only the exemption that counts has one
        del wanted["Share"]
    return all(
        shows(shown[title], at(row) if callable(at) else row.get(at), "(dB" in title or "to limit" in title)
        for title, at in wanted.items()
    )


def written_sums(exhibit):
    """Give each sum of an exhibit as its terms, and then its total. A fraction is worked out."""
    found = []
    for line in exhibit.body.iter(qn("m:oMath")):
        if re.match(r"iri=|\+ ", text_of(line)):
            if line[0].tag == qn("m:nary"):
                found.append([])
            for part in line[1:]:
                if part.tag == qn("m:f"):
                    found[-1].append(float(text_of(part[1])) / float(text_of(part[2])))
                elif text_of(part)[0].isdigit():
                    found[-1].append(float(text_of(part)))
                elif text_of(part) == "?":
                    found[-1].append(math.inf)
    # A sum with an unknown term has no total. Any other ends with the 1 that its total is compared with.
    return [[*figures, math.inf] if math.inf in figures else figures[:-1] for figures in found]


def test_each_figure_of_the_exhibit_is_the_workbooks(pair):
    exhibit, results, result = pair
    compared = 0
    for title, counterpart, columns in TABLES:
        rows = iter(results.rows_with(counterpart))  # used up as we go, so that the order has to agree too
        for shown in exhibit.rows_with(title):
            assert any(agrees(shown, row, columns) for row in rows), shown
            compared += 1
    of_arrays = exhibit.rows_with("Antenna gain (dBi)") + exhibit.rows_with("Chain 1 (dBm)")  # see test_antennas.py
    with_modes = len(exhibit.rows_with("Mode")) - len(of_arrays)
    assert compared == with_modes + len(exhibit.rows_with("Total ratio"))
    assert len(exhibit.rows_with("Duty (%)")) == len(results.rows_with("Duty cycle")) > 0
    by_density = [row for row in results.rows_with("Decided by") if row["Decided by"].strip() == "density"]
    assert len(exhibit.rows_with("Distance to limit (cm)")) == len(by_density)

    # The exhibit leaves out a sum that is a part of another, and of many it writes out only the worst.
    written, expected = written_sums(exhibit), results.sums()
    assert bool(written) == bool(expected)
    rest = iter(expected)
    for *terms, total in written:
        assert any(sorted(terms) == pytest.approx(sorted(own), rel=1e-3) and near(total, whole) for *own, whole in rest)

    summary, totals = exhibit.rows_with("Highest ratio or sum"), results.rows_with("Worst ratio")
    singly = iter(results.rows_with("Decided by"))
    counts = [sum(bool(m.result_under(t)) for m in each.modes) for each in result.products for t in each.totals]
    for shown, total, count in zip(summary, totals, counts, strict=True):
        own = [next(singly)["Ratio"] for _ in range(count)]
        assert near(shown["Highest ratio or sum"], max(map(number, [total["Worst ratio"], *own])))
        assert (shown["Rule"], shown["Result"]) == (total["Rule"], total["Verdict"])
    in_sentences = re.findall(r"The highest ratio is ([\d.]*\d)", exhibit.text)
    ratios = [shown["Highest ratio or sum"] for shown in summary]
    assert set(in_sentences) == set(ratios) - {"–"}


def test_a_wrong_figure_would_be_noticed():
    row = {"Mode": "BLE", "Ratio": 0.012345, "Margin (dB)": 19.08}
    columns = {"Ratio": "Ratio", "Margin (dB)": "Margin (dB)"}
    assert agrees({"Mode": "BLE", "Ratio": "0.01235", "Margin (dB)": "19.08"}, row, columns)
    assert not agrees({"Mode": "BLE", "Ratio": "0.01236", "Margin (dB)": "19.08"}, row, columns)
    assert not agrees({"Mode": "BLE", "Ratio": "0.01235", "Margin (dB)": "19.09"}, row, columns)
