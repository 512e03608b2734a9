"""Accounting for every cell: it is used, or harmless for a reason, or unexplained and to be tried at its worst."""

from mpexl.reading.ledger.accounts import draw_up

__all__ = ["draw_up"]
