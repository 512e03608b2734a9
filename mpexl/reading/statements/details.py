"""A product's details, from labelled cells such as `FCC ID | 2ABCD-X1` or `Model: X1`."""

from collections.abc import Iterator

from mpexl.model.calculation import Note
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.profile import Details
from mpexl.reading.regions.lines import Line
from mpexl.reading.regions.page import Page
from mpexl.reading.statements.cover import cover_details


def details_in(page: Page, lines: list[Line]) -> Iterator[tuple[str, Note]]:
    """Give each detail on a sheet with its kind, which is its name in a profile."""
    on_the_cover = list(cover_details(page, dict.fromkeys(line.row for line in lines)))
    of_the_product = list(_product_details(page, lines))
    # An HVIN stands in for the model where no other label gives one, or where it tells products apart.
    hvins = {note.source: note.text for kind, note in on_the_cover if kind == "hvin"}
    has_a_model = any(kind == "product" and note.source not in hvins for kind, note in of_the_product)
    for kind, note in of_the_product:
        if not (has_a_model and len(set(hvins.values())) == 1 and note.source in hvins):
            yield kind, note
    yield from on_the_cover


def _product_details(page: Page, lines: list[Line]) -> Iterator[tuple[str, Note]]:
    """The details whose label is that of a quantity, such as the model or the FCC ID."""
    for line in lines:
        name, _, typed = (part.strip() for part in line.texts[0].replace("：", ":").partition(":"))
        label = read_label(name) if typed else line.label
        kind = "ic_id" if normalise(name) == "ic" else label.kind
        if kind is None or kind not in Details.model_fields or label.unknown_words:
            continue
        if (line.row, line.column) in page.taken:
            continue
        if typed:
            yield kind, Note(line.headers[0], typed)
        elif line.filled and (note := page.note(line.row, line.filled[0])).text:
            yield kind, note
