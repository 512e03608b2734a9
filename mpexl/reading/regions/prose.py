"""The layout of last resort: a report without a table, in which one sentence compares a power with a threshold."""

import re
from collections.abc import Iterator

from mpexl.model.calculation import Block
from mpexl.reading.language.amounts import NUMBER
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concepts, concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.table import RADIATED_POWERS, Column, Proposal, Slot, Table

_POWER = rf"-?(?:{NUMBER}) ?(?:dbm|mw|w)(?![a-z/])"
_STATED_POWER = re.compile(
    rf"(?P<label>[^\d,;]{{1,80}}?) ?(?:\bis|\bwas|[:=]) ?(?P<power>{_POWER}(?: ?[(=] ?{_POWER}\)?)?)"
    rf"(?:,? (?:which|and) is)? ?(?:[<≤]=?|less than|below|lower than)(?: the [a-z -]+ of)? ?(?P<threshold>{_POWER})"
)
_OF_A_RULE: Concepts = frozenset({"conditional", "must", "quoting", "not"})


def propose_sentences(page: Page) -> Iterator[Proposal]:
    """Propose a form for each sentence such as "The EIRP is 9 dBm < 13 dBm".

    It holds no cell, since the rest of the sentence may give a gain or a frequency, or say something else.
    """
    for note in page.loose_notes():
        source = note.source
        for found in _STATED_POWER.finditer(normalise(note.text)):
            power = Slot.part(source, found["power"])
            words = found["label"].rpartition(". ")[2]
            label = read_label(words, power.amounts[0].unit if power.amounts else None)._replace(unit=None)
            is_a_power = label.has_noun and (label.kind == "power" or label.kind in RADIATED_POWERS)
            if is_a_power and not concepts(words) & _OF_A_RULE:
                threshold = Column(read_label("Threshold"), (source,), (Slot.part(source, found["threshold"]),))
                block = Block(page.sheet.name, "form", source.row, source.row, source.column)
                columns = (Column(label, (source,), (power,)), threshold)
                yield Proposal((Table(block, source.row, source.column, columns, (None,)),), frozenset())
