"""One product as a workbook, a Word file and a PDF."""

import math

from reportlab.platypus import PageBreak

from tests.sheets.reports import RULED, add_table, flowed, paragraph, table, word_file
from tests.workbooks import grid, xlsx

RULE = "RF exposure is evaluated under FCC 47 CFR §1.1310."
TOGETHER = "All radios can transmit simultaneously."
HEADER = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)", "Density (mW/cm2)"]
ROWS = [HEADER, ["Wi-Fi", "2412", "20.0", "3.0", "20", "0.0397"], ["LoRa", "915", "14.0", "2.0", "20", "0.0079"]]


def density(power_dbm, gain_dbi, distance_cm):
    return 10 ** ((power_dbm + gain_dbi) / 10) / (4 * math.pi * distance_cm**2)


def changed(row, column, text, rows=ROWS):
    rows = [list(each) for each in rows]
    rows[row][column] = text
    return rows


def as_workbook(rows=ROWS, notes=(TOGETHER,)):
    return xlsx([[RULE], [], *grid("\n".join(map("|".join, rows))), [], *([note] for note in notes)])


def as_word(rows=ROWS, notes=(TOGETHER,)):
    def fill(document):
        document.add_paragraph(RULE)
        add_table(document, rows)
        for note in notes:
            document.add_paragraph(note)

    return word_file(fill)


def as_pdf(rows=ROWS, notes=(TOGETHER,), style=RULED, **options):
    """The table and the notes are on page 2."""
    return flowed(paragraph(RULE), PageBreak(), table(rows, style), *map(paragraph, notes), **options)


def saved(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return path
