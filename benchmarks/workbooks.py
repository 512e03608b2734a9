"""Workbooks for the benchmarks: a logo, a title, a table of modes with the lab's own formulas, and a note."""

import math
import random
from collections.abc import Sequence
from io import BytesIO
from itertools import combinations, cycle, islice
from pathlib import Path

import xlsxwriter
from PIL import Image

HEADER_ROW = 5  # from 0
HEADER = [
    *("Mode", "Radio", "Frequency (MHz)", "Tune-up power (dBm)", "Antenna gain (dBi)", "Distance (cm)"),
    *("Power density (mW/cm2)", "Limit (mW/cm2)"),
]
RADIOS = {"WWAN": (699, 824, 1710, 1850), "WLAN": (2412, 5180, 5745), "BT": (2402, 2480), "LoRa": (902, 915)}
TOGETHER = "Note: WWAN, WLAN, BT and LoRa can transmit simultaneously."


def logo() -> bytes:
    file = BytesIO()
    Image.effect_mandelbrot((360, 120), (-2.2, -0.5, 0.8, 0.5), 100).convert("RGB").save(file, "PNG")
    return file.getvalue()


def remarks_of(count: int) -> list[str]:
    """Give so many notes. They all differ, so that none is read from a cache."""
    remarks = (
        f"Note {number}: sample {number} was measured at 20 cm, on bench {number}." for number in range(1, count)
    )
    return [TOGETHER, *remarks]


def denials_of(count: int) -> list[str]:
    """Give so many different lines that each deny that two of the radios transmit together."""
    pairs = islice(cycle(combinations(RADIOS, 2)), count)
    return [
        f"Note {number}: {one} and {other} cannot transmit together." for number, (one, other) in enumerate(pairs, 1)
    ]


def make_archive(folder: Path, workbooks: int, modes: int = 20, notes: Sequence[str] = (TOGETHER,)) -> Path:
    """Fill a new folder with workbooks. Each has other figures, and every call gives the same ones."""
    folder.mkdir(parents=True)
    picture = logo()
    for number in range(workbooks):
        _make_workbook(folder / f"product-{number:05}.xlsx", modes, notes, picture, random.Random(number))
    return folder


def _make_workbook(path: Path, modes: int, notes: Sequence[str], picture: bytes, chance: random.Random) -> None:
    with xlsxwriter.Workbook(path, {"in_memory": True}) as workbook:
        head = workbook.add_format({"bold": True, "border": 1, "text_wrap": True, "bg_color": "#DDDDDD"})
        given = workbook.add_format({"border": 1})
        computed = workbook.add_format({"border": 1, "num_format": "0.0000"})
        sheet = workbook.add_worksheet("MPE")
        sheet.set_column(0, len(HEADER) - 1, 16)
        sheet.insert_image("G1", "logo.png", {"image_data": BytesIO(picture), "x_scale": 0.5, "y_scale": 0.5})
        sheet.write("A1", "RF exposure evaluation", workbook.add_format({"bold": True, "font_size": 14}))
        sheet.write_row(HEADER_ROW, 0, HEADER, head)
        for number in range(modes):
            row, radio = HEADER_ROW + 1 + number, list(RADIOS)[number * len(RADIOS) // modes]
            mhz, dbm, dbi = chance.choice(RADIOS[radio]), chance.randint(16, 48) / 2, chance.randint(0, 50) / 10
            sheet.write_row(row, 0, [f"{radio} mode {number + 1}", radio, mhz, dbm, dbi, 20], given)
            density = 10 ** ((dbm + dbi) / 10) / (4 * math.pi * 20**2)
            sheet.write_formula(row, 6, f"=10^((D{row + 1}+E{row + 1})/10)/(4*PI()*F{row + 1}^2)", computed, density)
            sheet.write_formula(row, 7, f"=MIN(C{row + 1}/1500,1)", computed, min(mhz / 1500, 1))
        sheet.write_column(HEADER_ROW + modes + 2, 0, notes)
