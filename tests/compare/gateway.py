"""A small lab workbook, and revisions of it."""

import math

import openpyxl

from mpexl.choices import choose_options
from mpexl.pipeline import Job, process
from tests.workbooks import HEADER, save

LTE = ["LTE B13", 780, 2, 24, 20]
WIFI = ["Wi-Fi", 2437, 3, 20, 20]
BLE = ["BLE", 2440, 1, 5, 20]
NOTE = "LTE B13 and Wi-Fi can transmit simultaneously with BLE."
HOUSE_RULE = """format = 1
id = "house"
title = "House limits"
authority = "House"
[limits.general]
clause = "Table 1"
source = "The handbook"
checked = "primary"
unit = "mW/cm2"
rows = [{ mhz = [1, 10000], s = 0.1 }]
"""


def density(dbm, cm=20):
    """Give the density of an EIRP, in mW/cm²."""
    return 10 ** (dbm / 10) / (4 * math.pi * cm**2)


def rows(*modes, note=NOTE):
    """Give the gateway's sheet. The modes start in row 4, and each has the lab's own formula in column F."""
    modes = modes or (LTE, WIFI, BLE)
    table = [[*mode, f"=10^((C{row}+D{row})/10)/(4*PI()*E{row}^2)"] for row, mode in enumerate(modes, 4)]
    return [["Gateway"], [], [*HEADER, "Power density (mW/cm2)"], *table, [], [note], ["Checked in May"]]


def gateway(path, *modes, **more):
    return save(path, rows(*modes, **more))


def annotate(source, output=None, **options):
    output = output or source.with_suffix(".mpe.xlsx")
    (result,) = process([Job(source, choose_options(**options), output)])
    assert result.output, result.findings
    return output


def edited(path, cells, sheet="MPE"):
    """Edit a copy of a workbook as a script would: openpyxl keeps the formulas, and drops their stored results."""
    workbook = openpyxl.load_workbook(path)
    for address, content in cells.items():
        workbook[sheet][address] = content
    target = path.with_name(f"edited {path.name}")
    workbook.save(target)
    return target


def edits_of(found):
    """Give the changed cells as tuples, without the results that only followed."""
    cells = (cell for cell in found.cells if cell.kind != "followed")
    return [(cell.part, cell.kind, cell.new_cell or cell.old_cell, cell.old, cell.new) for cell in cells]


def figure_of(changes, name, label):
    (figure,) = (
        candidate
        for change in changes
        if change.name == name
        for candidate in change.figures
        if candidate.label == label
    )
    return figure
