"""A plan applied to the rows of its table gives the modes."""

from mpexl.reading.modes.build import Context, ReadTable, read_modes

__all__ = ["Context", "ReadTable", "read_modes"]
