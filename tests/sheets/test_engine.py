"""Wherever the formula engine gives a result, it is the one that LibreOffice gives."""

import re
from itertools import product

import pytest

from mpexl.sheets import Origin
from mpexl.sheets.functions import TRUSTED
from tests.libreoffice import convert, needs_libreoffice
from tests.sheets.workbooks import SHEET, edited, lab_file, loaded, read

# Column A rises, B has an empty cell and a word, and C is text.
ROWS = [[1, 4.5, "a"], [2, -3, "B"], [4, None, "ab"], [8, "n/a", "b"], [16, 7, " c  d "]]
NUMBERS = ["-2.5", "-1", "0", "0.3", "1.005", "2.5", "4.35", "7", "2412", "(0.1+0.2)", "(1.1*3)", "B3"]
STEPS = ["-2", "-1", "0", "0.1", "0.5", "1", "2"]
VALUES = ["A2", "B3", "B4", "C5", '""', '"2.5"', "1/0", "NA()", "0"]
TEXTS = ['"Wi-Fi 2.4"', "C5", "B1", "B3"]
RANGES = ["A1:A5", "B1:B5", "A1:B5", "B:B", "B3:B4", "A1,B3,B4", "B3", "A1,2.5"]
CRITERIA = ['">2"', '"b"', '"a*"', '"<>b"', "4", '""']
KEYS = ["0", "4", "5", "99", '"b"', '"4"']
# Each group of functions is called with every combination of these arguments.
CALLS = [
    ("PI TRUE FALSE NA ROW COLUMN", []),
    ("ROW COLUMN", [["B3"]]),
    ("ABS ACOS ASIN ATAN COS DEGREES EXP INT LN LOG LOG10 RADIANS SIGN SIN SQRT TAN TRUNC", [NUMBERS]),
    ("CEILING.MATH FLOOR.MATH", [NUMBERS]),
    ("ATAN2 CEILING CEILING.MATH FLOOR FLOOR.MATH LOG MOD MROUND POWER", [NUMBERS, STEPS]),
    ("ROUND ROUNDDOWN ROUNDUP TRUNC", [NUMBERS, ["-1", "0", "1", "2", "1.7"]]),
    ("ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNUMBER ISTEXT N VALUE", [VALUES]),
    ("IFERROR IFNA", [VALUES, ["9"]]),
    ("NOT", [["0", "2", "B3", "A1>0"]]),
    ("AND OR", [["0", "A1>0", "A1:A5"], ["A1>1", "1"]]),
    ("IF", [["0", "2", "B3", 'B3=""', "B4>1", 'C2="b"', "0.1+0.2=0.3", "1.1*3>3.3"], ["1"], ["2"]]),
    ("IFS", [["A1>0", "A1>1"], ["1"], ["A2>1", "A2>2"], ["2"]]),
    ("CHOOSE SWITCH", [["0", "1", "2", "2.7"], ["2"], ["5"], ["6"]]),
    ("LEN LOWER TRIM UPPER", [TEXTS]),
    ("LEFT RIGHT", [TEXTS, ["0", "2", "20"]]),
    ("MID", [TEXTS, ["1", "3", "20"], ["2"]]),
    ("CONCAT CONCATENATE EXACT FIND SEARCH", [['"f"', '"."', "1/4"], TEXTS]),
    ("SUBSTITUTE", [TEXTS, ['"i"', '"."'], ['""']]),
    ("TEXT", [NUMBERS, ['"0"', '"0.00"', '"0.0%"', '"0.00E+00"']]),
    ("TEXTJOIN", [['"+"'], ["TRUE", "FALSE"], ["B1:B5"]]),
    ("AVERAGE COUNT COUNTA MAX MEDIAN MIN PRODUCT STDEV STDEV.P STDEV.S SUM SUMSQ", [RANGES]),
    ("COLUMNS COUNTBLANK ROWS", [["A1:B5", "B3"]]),
    ("LARGE SMALL", [["A1:A5", "B1:B5"], ["1", "2", "9"]]),
    ("RANK", [["4", "7"], ["A1:A5", "B1:B5"], ["0", "1"]]),
    ("SUMPRODUCT", [["A1:A5", "10^(A1:A5/10)", "(A1:A5>2)*1"], ["A1:A5", "B1:B5"]]),
    ("SLOPE INTERCEPT", [["A1:A2", "A4:A5"], ["B1:B2"]]),
    ("FORECAST", [["3"], ["A1:A2"], ["B1:B2"]]),
    ("COUNTIF COUNTIFS", [["B1:B5", "C1:C5"], CRITERIA]),
    ("AVERAGEIF SUMIF", [["B1:B5", "C1:C5"], CRITERIA, ["A1:A5", "A1"]]),
    ("AVERAGEIFS MAXIFS MINIFS SUMIFS", [["A1:A5"], ["B1:B5", "C1:C5"], CRITERIA]),
    ("INDEX", [["A1:B5"], ["1", "2.7", "9"], ["1", "2"]]),
    ("MATCH", [KEYS, ["A1:A5"], ["0", "1"]]),
    ("MATCH", [['"b"', '"a*"', '"z"'], ["C1:C5"], ["0"]]),
    ("VLOOKUP", [KEYS, ["A1:C5"], ["1", "3"], ["TRUE", "FALSE"]]),
    ("HLOOKUP", [KEYS, ["A1:B5"], ["2"], ["TRUE", "FALSE"]]),
    ("LOOKUP", [KEYS, ["A1:A5"], ["C1:C5"]]),
]
OPERATIONS = ["-2^2", "2^3^2", "2^-1", "-A2^2", "50%*2", "B3+1", '"2"+1', "B4+1", "1&2", "(-8)^0.5", "1-2-3", "8/2/2"]
OPERATIONS += ["INT(4.35*100)", "IF(MAX(A1,A2)<=(A3-1)*2,1,2)", "(A1<>A2)+(A2>=A3)", "IF(1<0.1*3/0.3,1,2)"]
# LibreOffice has these only since 24.8, so their results are worked out by hand.
NEWER = {"XLOOKUP(4,A1:A5,C1:C5)": "ab", "XLOOKUP(5,A1:A5,A1:A5,0,1)": 8, "XMATCH(8,A1:A5)": 4, "XMATCH(5,A1:A5,-1)": 3}
FORMULAS = OPERATIONS + [
    f"{function}({','.join(arguments)})"
    for functions, choices in CALLS
    for function in functions.split()
    for arguments in product(*choices)
]


def without_results(formulas):
    def extend(workbook, sheet):
        sheet.use_future_functions = True
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 4, f"={formula}")

    return edited(lab_file(extend, rows=ROWS), SHEET, "</f><v>0</v>", "</f>")


def computed(data):
    cells = [cell for cell in read(data).sheets[0].cells.values() if cell.formula]
    return [cell.value if cell.origin is Origin.COMPUTED else None for cell in cells]


@needs_libreoffice
def test_each_trusted_function_agrees_with_libreoffice(tmp_path):
    data = without_results(FORMULAS)
    (tmp_path / "calls.xlsx").write_bytes(data)
    # The way through ods makes LibreOffice work out every formula.
    saved = convert(convert(tmp_path / "calls.xlsx", "ods", tmp_path), "xlsx", tmp_path / "saved")
    expected = [cell.value for cell in loaded(saved.read_bytes(), data_only=True).active["E"]]
    results = zip(FORMULAS, computed(data), expected, strict=True)
    answered = [(formula, result, wanted) for formula, result, wanted in results if result is not None]
    wrong = [
        (formula, result, wanted)
        for formula, result, wanted in answered
        if result != pytest.approx("" if wanted is None else wanted)
    ]
    assert wrong == []
    tried = [formula for formula, _, _ in answered]
    called = {function for formula in [*tried, *NEWER] for function in calls_in(formula)}
    assert called == TRUSTED


def calls_in(formula):
    return re.findall(r"([A-Z][A-Z0-9.]*)\(", formula)


def test_the_newer_lookups_find_what_a_person_finds():
    assert computed(without_results(NEWER)) == list(NEWER.values())


def test_ordinary_uses_of_a_function_with_conditions_are_computed():
    results = {
        "FLOOR(7.3,0.5)": 7,
        "CEILING(A3,2)": 4,
        "MOD(A5,3)": 1,
        "INT(B1)": 4,
        'TEXT(B1,"0.00")': "4.50",
        'SUMIF(A1:A5,">4")': 24,
        'MATCH("ab",C1:C5,0)': 3,
        "IF(MAX(A1,A2)<=(A3-1)*2,1,2)": 1,
        'IF(B3="",5,6)': 5,
        "IF(B3>0,5,6)": 6,
        "IF(C1=C2,5,6)": 6,
        "SUMPRODUCT((A1:A5>2)*A1:A5)": 28,
    }
    assert computed(without_results(results)) == list(results.values())
