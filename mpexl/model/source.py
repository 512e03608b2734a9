"""Where in a workbook something was read."""

from typing import NamedTuple


class Source(NamedTuple):
    """A cell of the lab's."""

    sheet: str
    row: int
    column: int
    address: str
    content: float | str | bool | None  # as a formula would see it; None if blank

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"
