"""A DataFrame as a book of one sheet, so that it is read like any lab's table."""

import math
from datetime import date, time
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from mpexl.sheets.book import Book
from mpexl.sheets.grid import Cell, Origin, Sheet

NAME = "DataFrame"


def book_of(frame: pd.DataFrame) -> Book:
    """Give a book with the headers in row 1. An index that is more than row numbers becomes the first column."""
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif frame.index.inferred_type == "string":
        frame = frame.reset_index(names="Mode", allow_duplicates=True)
    header = [" ".join(map(str, label)) if isinstance(label, tuple) else label for label in frame.columns]
    cells = {
        (row, column): cell
        for row, values in enumerate([header, *frame.itertuples(index=False, name=None)], 1)
        for column, cell in enumerate(map(_cell, values), 1)
        if cell
    }
    return Book(NAME, [Sheet(NAME, cells)])


def _cell(value: Any) -> Cell | None:
    if pd.api.types.is_list_like(value):  # as text, [10, 12] would be a range, though it may be two chains
        return Cell("#VALUE!", origin=Origin.ERROR)
    if pd.isna(value):
        return None
    if isinstance(value, bool | np.bool_):
        return Cell(bool(value))
    if isinstance(value, Real | Decimal):
        return Cell(float(value)) if math.isfinite(value) else Cell("#NUM!", origin=Origin.ERROR)
    if isinstance(value, date | time):
        return Cell(value.isoformat(), origin=Origin.DATE)
    return Cell(str(value)) if str(value).strip() else None
