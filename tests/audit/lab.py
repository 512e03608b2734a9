"""A model of a lab at its desk: its habits, and a sheet that it fills in figure by figure.

It shares no arithmetic with mpexl.
"""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from typing import NamedTuple

from mpexl.sheets import Book, Cell, Sheet


class Habits(NamedTuple):
    """The defaults are those of a lab that never rounds."""

    sphere: float = 4 * math.pi
    field_db: float = 95.229  # from dBµV/m at 3 m to dBm
    dipole: float = 1.64
    rounding: str = ROUND_HALF_UP
    digits: int = 9
    significant: bool = True  # whether `digits` counts those, or decimal places
    reuses: bool = False  # goes on from what it printed
    shortens: bool = False  # prints an input with fewer digits than it calculates with
    limit_digits: int = 9
    whole_mw: bool = False  # as KDB 447498 asks
    cells: str = "typed"

    @classmethod
    def drawn(cls, random):
        digits = random.choice([2, 3, 3, 4, 4, 5])
        return cls(
            sphere=random.choice([4 * math.pi, 4 * 3.14, 4 * 3.1416, 377 / 30]),
            field_db=random.choice([95.2, 95.23, 104.7 - 20 * math.log10(3), 104.8 - 20 * math.log10(3)]),
            dipole=random.choice([1.64, 10**0.215, 10**0.217]),
            rounding=random.choice([ROUND_HALF_UP, ROUND_HALF_UP, ROUND_UP, ROUND_DOWN]),
            digits=digits,
            significant=random.random() < 0.4,
            reuses=random.random() < 0.5,
            shortens=random.random() < 0.3,
            limit_digits=random.choice([1, 2, digits, digits]),
            whole_mw=random.random() < 0.5,
            cells=random.choice(["typed", "padded", "text", "calculated"]),
        )


class Figure(NamedTuple):
    """A result as a reader sees it."""

    value: float
    digit: float  # one unit in the last digit
    in_db: bool

    def is_far_from(self, other):
        """Tell whether two figures differ by over 2 %, and by over three units of the last digit."""
        gap = abs(self.value - other.value)
        two_per_cent = 10 * math.log10(1.02) if self.in_db else 0.02 * other.value
        return gap > max(two_per_cent, 3.000001 * self.digit)


class Slip(NamedTuple):
    place: tuple[int, str]  # the line, and the header
    factor: float
    spreads: bool  # to the figures that are worked out from it


class Desk:
    """One table, with a line for each mode, and then the sums."""

    def __init__(self, habits, slip=None, transposed=False):
        self.habits, self.slip, self.transposed = habits, slip, transposed
        self.notes, self.lines, self.sums = [], [], {}
        self.results = {}  # by place

    def new_line(self, name):
        self.lines.append({"Mode": Cell(name)})

    def enter(self, header, value):
        self.lines[-1][header] = Cell(value if isinstance(value, str) else float(value))
        return value

    def measure(self, header, value, places):
        """Enter an input that has more digits than are shown, and give what the lab goes on with."""
        shown = round(value, places)
        self.lines[-1][header] = self._cell(value if self.habits.shortens else shown, shown, places)
        return value if self.habits.shortens else shown

    def work_out(self, header, value, places=None, in_db=False):
        """Print a result, and give what the lab goes on with."""
        self.lines[-1][header], carried = self._result((len(self.lines) - 1, header), value, places, in_db)
        return carried

    def work_out_db(self, header, value):
        return self.work_out(header, value, min(self.habits.digits - 1, 3), in_db=True)

    def look_up(self, header, limit):
        """Print a limit and give it. It is cut short, where that changes it by less than a tenth."""
        places = self.habits.limit_digits
        while abs(self._round(limit, places) / limit - 1) > 0.09:
            places += 1
        return self.work_out(header, self._round(limit, places), places)

    def add_up(self, label, terms):
        self.sums[label], _ = self._result((None, label), sum(terms), None, False)

    def _result(self, place, value, places, in_db):
        wrong = value
        if self.slip and self.slip.place == place:
            wrong = value + 10 * math.log10(self.slip.factor) if in_db else value * self.slip.factor
        places = self._places(value) if places is None else places
        shown = self._round(wrong, places)
        cell = self._cell(wrong, shown, places)
        visible = -Decimal(repr(shown)).normalize().as_tuple().exponent if self.habits.cells == "typed" else places
        self.results[place] = Figure(shown, 10.0 ** -max(visible, 0), in_db)
        carried = wrong if self.slip and self.slip.spreads else value
        return cell, (self._round(carried, places) or carried) if self.habits.reuses else carried

    def _places(self, value):
        """Give the decimal places of a result. A small one gets enough of them to show two digits."""
        zeros = -math.floor(math.log10(value)) - 1
        return max(0, zeros + self.habits.digits) if self.habits.significant else max(self.habits.digits, zeros + 2)

    def _round(self, value, places):
        return float(Decimal(f"{value:.12g}").quantize(Decimal(10) ** -places, self.habits.rounding))

    def _cell(self, value, shown, places):
        look = f"{0:.{places}f}"
        if self.habits.cells == "calculated":
            return Cell(shown if self.habits.reuses else value, look)
        if self.habits.cells == "text":
            return Cell(f"{shown:.{places}f}")
        return Cell(shown, look) if self.habits.cells == "padded" else Cell(shown)

    def position(self, place):
        """Give the row and the column of a place on the sheet."""
        line, header = place
        top, headers = len(self.notes) + 2, list(self.lines[0])
        if line is None:
            return top + len(headers if self.transposed else self.lines) + 2 + list(self.sums).index(header), 2
        down, across = (headers.index(header), line + 1) if self.transposed else (line + 1, headers.index(header))
        return top + down, 1 + across

    def book(self):
        cells = {(row, 1): Cell(note) for row, note in enumerate(self.notes, 1)}
        cells |= {self.position((-1, header)): Cell(header) for header in self.lines[0]}
        for number, line in enumerate(self.lines):
            cells |= {self.position((number, header)): cell for header, cell in line.items()}
        for label, cell in self.sums.items():
            row, column = self.position((None, label))
            cells |= {(row, 1): Cell(label), (row, column): cell}
        return Book("lab.xlsx", [Sheet("MPE", dict(sorted(cells.items())))])
