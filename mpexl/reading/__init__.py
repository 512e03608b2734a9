"""Cell grids to products: labels, quantities, layouts and notes."""

from mpexl.reading.draft import draft_profile, labels_of
from mpexl.reading.profile import Profile, length_cm
from mpexl.reading.simultaneous.products import declare
from mpexl.reading.workbook import read_book

__all__ = ["Profile", "declare", "draft_profile", "labels_of", "length_cm", "read_book"]
