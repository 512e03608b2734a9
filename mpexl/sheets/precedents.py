"""The cells that a table's formulas draw on."""

import re
from collections.abc import Iterator, Mapping

from mpexl.sheets.addresses import column_number
from mpexl.sheets.grid import Position, Sheet

_REFERENCE = re.compile(r"(?:'((?:[^']|'')+)'!|([^\W\d][\w.]*)!)?\$?\b([A-Z]{1,3})\$?(\d{1,7})\b(?![(!])")
_STRING = re.compile(r'"[^"]*"')

Place = tuple[str, Position]


def precedents(formulas: list[Place], sheets: Mapping[str, Sheet]) -> set[Place]:
    """Give every filled cell that some formulas refer to by its address, directly or through other formulas."""
    reached: set[Place] = set()
    waiting = list(formulas)
    while waiting:
        name, position = waiting.pop()
        for sheet, target in _references(name, sheets[name].cells[position].formula or ""):
            if (sheet, target) not in reached and sheet in sheets and target in sheets[sheet].cells:
                reached.add((sheet, target))
                waiting.append((sheet, target))
    return reached


def _references(sheet: str, formula: str) -> Iterator[Place]:
    for quoted, plain, letters, row in _REFERENCE.findall(_STRING.sub("", formula)):
        yield quoted.replace("''", "'") or plain or sheet, (int(row), column_number(letters))
