"""A small archive whose verdicts follow from S = EIRP / 4πR².

At 20 cm, 4πR² is 5026.5 cm². The limit at 2450 MHz is 1 mW/cm² for the FCC and RSS-102 Issue 4, and
0.002619 × 2450^0.6834 = 0.5424 mW/cm² for Issue 6.
"""

from pathlib import Path

import openpyxl

from tests.workbooks import HEADER, save

QUIET = [HEADER, ["BLE", 2450, 0, 10, 20]]  # 0.0020 mW/cm²
FLIPS = [HEADER, ["WLAN", 2450, 6, 30, 20]]  # 0.7920 mW/cm²
LOUD = [HEADER, ["Link", 2450, 10, 30, 20]]  # 1.9894 mW/cm²
PAIR = [HEADER, ["Alpha", 2450, 5, 30, 20], ["Beta", 2450, 5, 30, 20]]  # 0.6291 mW/cm² each
NO_DISTANCE = [HEADER, ["WLAN", 2450, 0, 20, None], ["BLE", 2450, 0, 10, 20]]


def fill(folder="in", **workbooks):
    for name, rows in workbooks.items():
        save(Path(folder, f"{name}.xlsx"), rows)


def visible(folder="out"):
    """The files that a user sees in a folder."""
    paths = (path.relative_to(folder) for path in Path(folder).rglob("*") if path.is_file())
    return sorted(path.as_posix() for path in paths if path.parts[0] != ".mpexl")


def verdicts(results):
    return {Path(row.file).stem: row.verdict for row in results.products.itertuples()}


def listing(name, path="out/summary.xlsx"):
    """A sheet of the summary, as a dictionary for each row."""
    header, *rows = openpyxl.load_workbook(path)[name].iter_rows(min_row=4, values_only=True)
    return [{title.replace("\n", " "): value for title, value in zip(header, row, strict=True)} for row in rows]
