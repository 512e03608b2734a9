"""Putting our cells into the rows of a lab's sheet, and taking them out again."""

from bisect import bisect

from mpexl.sheets import markup
from mpexl.sheets.addresses import address
from mpexl.sheets.markers import Traces
from mpexl.sheets.markup import Element
from mpexl.sheets.worksheet import numbered_cells, numbered_rows


def add_cells(sheet_data: Element, our_data: Element) -> None:
    """Move the cells of one `<sheetData>` into another. Where both have a cell, the lab's is an empty one."""
    rows = _rows(sheet_data)
    numbers = sorted(rows)
    previous_number, previous_row = 0, None
    for number, our_row in _rows(our_data).items():
        if not len(our_row):
            continue
        row = rows.get(number)
        if row is None:
            place = bisect(numbers, number)
            above = numbers[place - 1] if place else 0
            row = markup.append(sheet_data, "row", {"r": str(number)})
            _place(row, sheet_data, after=previous_row if previous_number > above else rows.get(above))
        _merge_row(row, our_row)
        previous_number, previous_row = number, row


def _merge_row(row: Element, our_row: Element) -> None:
    row.attrib.pop("spans", "")  # a hint of which columns the row has
    cells = dict(numbered_cells(row))
    columns = sorted(cells)
    if not columns or columns[-1] < next(numbered_cells(our_row))[0]:  # as usual, all of ours come after the lab's
        place = row.index(cells[columns[-1]]) + 1 if columns else 0
        row[place:place] = list(our_row)
        return
    for column, cell in list(numbered_cells(our_row)):
        place = bisect(columns, column)
        _place(cell, row, after=cells[columns[place - 1]] if place else None)
        if column in cells:
            row.remove(cells[column])
        else:
            columns.insert(place, column)
        cells[column] = cell


def _place(element: Element, parent: Element, after: Element | None) -> None:
    if after is None:
        parent.insert(0, element)
    else:
        after.addnext(element)


def remove_cells(sheet_data: Element, traces: Traces) -> None:
    """Remove the cells of an earlier run, the empty ones beside them, and rows that existed only for them."""
    rows = _rows(sheet_data) if traces.cells else {}
    for number in sorted({number for number, _ in traces.cells}):
        row = rows[number]
        our_cells = [
            (column, cell)
            for column, cell in numbered_cells(row)
            if (number, column) in traces.cells or (column in traces.columns and not len(cell))
        ]
        for column, cell in our_cells:
            _remove(cell, address_of_next=address(number, column + 1))
        row.attrib.pop("spans", "")
        if not len(row) and row.keys() == ["r"]:
            _remove(row, address_of_next=str(number + 1))


def _remove(element: Element, address_of_next: str) -> None:
    """Remove a row or a cell. The next one gets an address if it has none, or it would move up into the gap."""
    following = element.getnext()
    if following is not None and following.tag == element.tag and "r" not in following.attrib:
        following.set("r", address_of_next)
    markup.remove(element)


def _rows(sheet_data: Element) -> dict[int, Element]:
    return dict(numbered_rows(sheet_data.iterchildren("{*}row")))
