"""Adding sheets and columns to a lab's xlsx package, and copying all the rest as it is."""

from mpexl.sheets.grafting.additions import Additions
from mpexl.sheets.grafting.placement import free_columns

__all__ = ["Additions", "free_columns"]
