"""Edits that a person might make to an annotated copy, as LibreOffice Basic statements."""

from mpexl.sheets import address
from tests.editing import type_in

NOTES = [
    "A 15 dBi panel can be ordered.",
    "The device is worn on the body.",
    "It also has a 60 GHz radar.",
    "Portable",
    "Checked",
]
ODD_VALUES = ["TBD", -400, -5, 0, 0.5, 150, 1e12]
NEW_TABLE = [
    ["Mode", "Frequency (MHz)", "Antenna gain (dBi)", "Tune-up power (dBm)", "Distance (cm)"],
    ["Link", 5800, 15, 33, 20],
]


def on(sheet, *statements):
    return [f'sheet = book.Sheets.getByName("{sheet}")', *statements]


def clear(cell):
    return f'sheet.getCellRangeByName("{cell}").clearContents(23)'


def type_true(cell):
    return f'sheet.getCellRangeByName("{cell}").setPropertyValue("FormulaLocal", "TRUE")'


def type_table(top=1):
    rows = enumerate(NEW_TABLE, top)
    return [type_in(address(row, column), value) for row, values in rows for column, value in enumerate(values, 1)]


def random_edit(random, book):
    """Give the statements of one edit, or of several to numbers. `book` is the lab's workbook."""
    sheet = random.choice([sheet for sheet in book.sheets if sheet.cells])
    row, column = random.choice(list(sheet.cells))
    filled, below = address(row, column), max(sheet.cells)[0] + 2
    empty = address(below + random.randrange(40), random.randint(1, 30))
    numbers = [
        (each.name, address(*position), cell.value)
        for each in book.sheets
        for position, cell in each.cells.items()
        if isinstance(cell.value, float)
    ]

    def to_a_number(change):
        name, cell, value = random.choice(numbers)
        return on(name, change(cell, value))

    def nudged(cell, value):
        return type_in(cell, round(random.choice([value + random.uniform(-9, 9), value * 4 ** random.gauss(0, 1)]), 2))

    if numbers and random.random() < 0.5:
        return [line for _ in range(random.randint(1, 3)) for line in to_a_number(nudged)]
    edits = [
        on(sheet.name, type_in(filled, random.choice(NOTES))),
        on(sheet.name, type_in(empty, random.choice(NOTES))),
        on(sheet.name, clear(filled)),
        on(sheet.name, clear(filled), type_in(empty, random.choice(NOTES))),
        on(sheet.name, f"sheet.Rows.insertByIndex({row}, 1)"),
        on(sheet.name, f"sheet.Rows.removeByIndex({row - 1}, 1)"),
        on(sheet.name, f"sheet.Columns.removeByIndex({column - 1}, 1)"),
        on(random.choice(book.sheets).name, *type_table(below)),
        ['book.Sheets.insertNewByName("Added", 0)', *on("Added", *type_table())],
        [f'book.Sheets.copyByName("{sheet.name}", "Duplicate", 0)'],
    ]
    if numbers:
        edits += [to_a_number(lambda cell, _: type_in(cell, random.choice(ODD_VALUES))) for _ in range(3)]
        edits.append(to_a_number(lambda cell, _: type_true(cell)))
    return random.choice(edits)
