"""The rule that says which columns may lower the exposure. `modes/relief.py` deals with those that may not."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from mpexl.reading.language import units
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.lexicon import Concept, words
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.arithmetic import TEST_RANGES_CM, sample_rows
from mpexl.reading.plans.figure import RowEntry, figures_of
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.plans.row import PlannedRow
from mpexl.reading.quantities import Kind
from mpexl.reading.witness import Witness, possible_eirps_mw

# The quantities that can lower the exposure or relax a limit, each with the words that name it.
RELIEVING: Mapping[Kind, tuple[Concept, ...]] = {
    "loss": ("loss", "cable"),
    "duty": ("duty",),
    "slots": ("slots",),
    "distance": ("distance", "evaluated", "mpe", "exposure"),
    "measuring_distance": ("distance", "measuring", "measured", "test", "at"),  # a shorter one lowers the EIRP
    "condition": ("condition", "exposure", "limb"),
}
# Words that make a figure the mild end of a range, or that of something else. A maximum distance is a radio's reach.
_AGAINST: Mapping[Kind | None, tuple[Concept, ...]] = {
    "loss": ("maximum", "evaluated"),
    "duty": ("minimum", "limit", "allowed"),
    "distance": ("maximum", "module", "others"),
}
# Labels that are as often an attenuator's, the number of a slot or a supply's.
_TWO_MEANINGS = re.compile(r"atten\w*|slot(?: no| number| #)?|dc|antenna (?:spacing|separation)")
_USUAL = re.compile(r"\b(?:typ|typical|usual|expected)\b")  # and so not the worst


def unproven(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """A column gives no relief unless its label is exactly known, or the lab's results follow only with it."""
    for column in table.of_kind(*RELIEVING):
        if not (is_exactly_named(column) or _is_witnessed(column, table, setting)):
            yield ColumnProposal(column, replace(column, gives_relief=False))


def is_exactly_named(column: ColumnPlan) -> bool:
    """Whether every word of the label is known, and they name the quantity as the product's own.

    A unit alone names nothing: "Operating range (m)" is no distance to people. A test cable is not in the product.
    """
    label = column.label
    naming = RELIEVING.get(label.kind or "unused")
    if not naming or label.fixed:
        return True
    if _is_in_question(column):
        return False
    if _is_a_symbol(label):
        return True
    label = _without_aside(label)
    if label.exact or label.unknown_words:
        return label.exact and label.says(*naming)
    # In "Seperation distance" nothing rests on the slip.
    return any(not word.mended and word.concepts.intersection(naming) for word in words(normalise(label.text)))


def _is_in_question(column: ColumnPlan) -> bool:
    """Whether a label that is known word for word still may not be about the worst case of this product."""
    label = column.label
    if label.says("test", "measuring", "measured") and _is_of_the_test(column):
        return True
    if label.kind == "loss" and any(amount.bound == "<" for amount in column.amounts):
        return True
    if label.kind in ("duty", "distance") and _USUAL.search(normalise(label.text)):
        return True
    in_per_cent = label.unit == units.PERCENT or any(amount.unit == units.PERCENT for amount in column.amounts)
    has_two_meanings = _TWO_MEANINGS.fullmatch(normalise(label.text.partition("(")[0]).strip(" .:="))
    return label.says(*_AGAINST.get(label.kind, ())) or bool(has_two_meanings and not in_per_cent)


def _is_a_symbol(label: Label) -> bool:
    """Whether a label is only the symbol of its quantity, such as "R (cm)" or "DC (%)"."""
    return not label.concepts and read_label(label.text.partition("(")[0]).kind == label.kind and not label.mended


def _without_aside(label: Label) -> Label:
    """The label without its brackets, if they only describe the thing, as in "Cable loss (10 m of RG-58)"."""
    before = read_label(label.text.partition("(")[0], label.unit)
    return before if before.kind == label.kind and before.has_noun else label


def _is_of_the_test(column: ColumnPlan) -> bool:
    """Whether a column that is labelled as a test's is about the set-up, and not about the product."""
    if column.kind != "distance":
        return column.kind in ("loss", "duty", "slots")
    return any(figure.value in TEST_RANGES_CM for figure in figures_of(RowEntry(column, column.slots[0]), "distance"))


def _is_witnessed(column: ColumnPlan, table: TablePlan, setting: Setting) -> bool:
    """Whether the lab's results follow with a column and not without it.

    One row that needs the column speaks for all of it, so that a slip in another row is found to be a slip.
    """
    without = table.with_columns({column: column.taken_as("unused").planned})
    pairs = zip(sample_rows(table, setting), sample_rows(without, setting), strict=True)
    return any(_results_follow(row) and not _results_follow(other) for row, other in pairs)


def _results_follow(row: PlannedRow) -> bool:
    witness = Witness(row)
    return any(witness.hears(eirp_mw).exposure for eirp_mw in possible_eirps_mw(row))
