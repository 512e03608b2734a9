"""What a workbook's notes say about all of its modes: how their chains add, and how the device is used."""

from mpexl.model.calculation import Note, Understanding
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concepts, concepts
from mpexl.reading.language.topics import mentions
from mpexl.reading.modes.build import Context
from mpexl.reading.modes.distance import Use
from mpexl.reading.regions.table import Table

_NOT_PORTABLE: Concepts = frozenset({"mobile", "quoting", "not"})
_LONGEST_STATEMENT, _LONGEST_CLASS = 200, 60  # characters


def context_of(notes: list[Note], tables: list[Table], default_cm: float | None) -> tuple[Context, list[Understanding]]:
    """What the workbook says of all its modes, and the notes that say it, which the annotated copy must watch."""
    headers = [column.label.text for table in tables for column in table.of_kind("power", "antennas")]
    on_chains = {note.source: said for note in notes if (said := _correlation(note.text)) is not None}
    in_headers = [said for said in map(_correlation, headers) if said is not None]
    per_chain = [note.source for note in notes if _is_per_chain(note.text)]
    understood = [
        Understanding(cell, "Correlated chains" if is_correlated else "Uncorrelated chains")
        for cell, is_correlated in on_chains.items()
    ]
    understood += [Understanding(cell, "The power is per chain") for cell in per_chain]
    included = {kind: note.source for note in notes for kind in ("duty", "loss") if _is_included(kind, note.text)}
    understood += [Understanding(cell, f"The {kind} is included") for kind, cell in included.items()]
    correlated = max([*on_chains.values(), *in_headers], default=None)  # if it says both, they are
    use, apertures = _use(notes, tables), _with_apertures(notes, tables)
    return Context(correlated, bool(per_chain), included, use, default_cm, apertures), understood


def _with_apertures(notes: list[Note], tables: list[Table]) -> frozenset[str]:
    """The sheets whose name or notes speak of an aperture antenna. A sheet with no table speaks for all."""
    sheets = frozenset(table.block.sheet for table in tables)
    speaking = {sheet for sheet in sheets if mentions(sheet, "aperture")}
    speaking |= {note.source.sheet for note in notes if mentions(note.text, "aperture") and _is_affirmed(note.text)}
    return sheets if speaking - sheets else frozenset(speaking)


def _is_affirmed(text: str) -> bool:
    return not concepts(text) & {"not", "conditional"}


def _correlation(text: str) -> bool | None:
    """Whether a text calls the chains correlated, or None if it says neither that nor the opposite."""
    said = concepts(text)
    if not said & {"correlated", "uncorrelated"} or said & {"quoting", "conditional"}:
        return None
    return "correlated" in said and "not" not in said


def _is_per_chain(text: str) -> bool:
    said = concepts(text) if len(text) < _LONGEST_STATEMENT else frozenset()
    return said >= {"per_chain", "power"} and not said & {"total", "sum", "not", "quoting"}


def _is_included(kind: str, text: str) -> bool:
    """Whether a note says that the duty cycle or the loss is in another figure already.

    A formula, or a sentence about the EIRP, only says how the lab applied it.
    """
    said = concepts(text) if len(text) < _LONGEST_STATEMENT and "=" not in text else frozenset()
    return said >= {kind, "already"} and bool(said & {"power", "gain"}) and not said & {"not", "quoting", "eirp"}


def _calls_it_portable(text: str) -> bool:
    said = concepts(text)
    if "portable" not in said or said & _NOT_PORTABLE or len(text) >= _LONGEST_CLASS:
        return False
    return not read_label(text).unknown_words or ("worn" in said and not said & {"conditional", "must", "limit"})


def _use(notes: list[Note], tables: list[Table]) -> Use | None:
    """Whether the workbook calls the device mobile or portable, if it does either.

    A mention of portable devices only withholds "mobile". It takes a plain statement to make this one portable.
    """
    texts = [note.text for note in notes]
    texts += [
        text for table in tables for text in (table.block.sheet, *(column.label.text for column in table.columns))
    ]
    portable = [text for text in texts if "portable" in concepts(text) and not concepts(text) & _NOT_PORTABLE]
    mentions_mobile = any("mobile" in concepts(text) for text in texts)
    if not mentions_mobile and any(map(_calls_it_portable, portable)):
        return "portable"
    return "mobile" if not portable and (mentions_mobile or any("mpe" in concepts(text) for text in texts)) else None
