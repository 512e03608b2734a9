"""A profile to start from, with the labels of one workbook."""

import json
from collections.abc import Iterator

from mpexl.model.calculation import Calculation
from mpexl.model.ledger import Status
from mpexl.reading.language.labels import NOT_UNDERSTOOD, read_label
from mpexl.reading.language.text import normalise, one_line
from mpexl.reading.profile import FORMAT, Details, Profile
from mpexl.reading.quantities import QUANTITIES
from mpexl.reading.regions.page import Page, text_of, unit_in
from mpexl.sheets import Book

_MOST_LABELS, _LONGEST_LABEL = 80, 80
_REACH = 3  # cells from a label to its first number
_ROWS_SEARCHED = 200  # for labels, where no table was found
_LONGEST_QUOTED = 300  # characters
_NAMES_IN_A_LINE = 6

_TEMPLATE = """\
# An mpexl profile. Use it for all of one lab's files:  mpexl run FOLDER --profile THIS-FILE
# A line that begins with # does nothing. Remove the # from a line, and correct it.
format = {format}

[labels]
# "The lab's label" = "Quantity (unit)", such as "Pmax" = "Power, tune-up (dBm)". The quantities are:
{quantities}

{labels}

[columns]
# For a column without a usable label. "MPE!F" is for the sheet MPE alone.
# F = "Gain (dBi)"

[defaults]
# For sheets that do not say.
# rules = ["fcc", "ised"]
# exposure = "general"
# distance = "20 cm"
# simultaneous = "none"

[harmless]
# Texts that mpexl cannot place, and tries at their worst. List only those that do not bear on the exposure.
texts = [
{unexplained}
]

[details]
# For the exhibit, where the workbook does not say.
{details}
"""


def draft_profile(book: Book, calculation: Calculation) -> str:
    """The text of a profile for a workbook. Every line is a comment, so it changes nothing until someone edits it."""
    meanings = labels_of(book, calculation)
    unknown = [f'# {_quoted(label)} = ""' for label, meaning in meanings.items() if meaning == NOT_UNDERSTOOD]
    known = [
        f"# {_quoted(label)} = {_quoted(known_as)}"
        for label, known_as in meanings.items()
        if known_as != NOT_UNDERSTOOD
    ]
    names = [quantity.title for quantity in QUANTITIES.values()]
    lines_of_names = [names[start : start + _NAMES_IN_A_LINE] for start in range(0, len(names), _NAMES_IN_A_LINE)]
    parts = {"# Not understood:": unknown, "# Understood like this:": known}
    unexplained = dict.fromkeys(entry.text for entry in calculation.ledger.of_status(Status.UNEXPLAINED))
    return _TEMPLATE.format(
        format=FORMAT,
        quantities="\n".join(f"#   {', '.join(line)}" for line in lines_of_names),
        labels="\n\n".join("\n".join([title, *lines]) for title, lines in parts.items() if lines),
        unexplained="\n".join(f"# {_quoted(text, None)}," for text in list(unexplained)[:_MOST_LABELS]),
        details="\n".join(f'# {name} = ""' for name in Details.model_fields),
    )


def labels_of(book: Book, calculation: Calculation) -> dict[str, str]:
    """Each label with its meaning. Where no table was found, the texts that stand over or before a number."""
    pairs = [(understood.label, understood.meaning) for understood in calculation.understood if understood.label]
    if not calculation.modes:
        texts = (text for sheet in book.sheets for text in _beside_numbers(Page(sheet, Profile())))
        pairs = [(text, read_label(text).meaning) for text in texts]
    distinct = {normalise(label): (" ".join(label.split()), meaning) for label, meaning in pairs}
    return dict(list(distinct.values())[:_MOST_LABELS])


def _beside_numbers(page: Page) -> Iterator[str]:
    """The texts that may be labels of numbers. A row of headings gives all its texts, since some name the modes."""
    for row, cells in list(page.rows.items())[:_ROWS_SEARCHED]:
        texts = {column: text for column, cell in cells.items() if (text := text_of(cell)) and not unit_in(cell)}
        reach = range(1, _REACH + 1)
        if len(texts) == len(cells):
            is_labels = any(page.slot(row + down, column).amounts for column in texts for down in reach)
        else:  # the line of a form has one number, or one for each unit
            is_labels = len(cells) - len(texts) <= 2 and len(texts) == 1
        yield from (text for text in texts.values() if is_labels and len(text) <= _LONGEST_LABEL)


def _quoted(text: str, most: int | None = _LONGEST_QUOTED) -> str:
    """A text as a TOML string that is also safe in a comment, cut to `most` characters."""
    printable = "".join(filter(str.isprintable, one_line(text, most or len(text))))
    return json.dumps(printable, ensure_ascii=False)
