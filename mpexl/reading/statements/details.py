"""A product's details, from labelled cells such as `FCC ID | 2ABCD-X1` or `Model: X1`."""

from collections.abc import Iterator

from mpexl.model.calculation import Note
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.profile import Details
from mpexl.reading.regions.lines import Line
from mpexl.reading.regions.page import Page


def details_in(page: Page, lines: list[Line]) -> Iterator[tuple[str, Note]]:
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
