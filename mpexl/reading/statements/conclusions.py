"""What a lab concludes outside its rows: verdicts, distances and sums."""

import re
from collections.abc import Iterator

from mpexl.model.calculation import Claim, Note, Printed
from mpexl.reading.language import units
from mpexl.reading.language.amounts import NUMBER, read_amounts
from mpexl.reading.language.labels import AUTHORITIES, read_label
from mpexl.reading.language.lexicon import concepts, says_it_passes
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.figure import as_printed
from mpexl.reading.regions.lines import Line
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.table import Table

_AT = re.compile(rf"(?<![\d.a-z§])({NUMBER}) ?(mm|cm|m|inch(?:es)?|厘米)(?![a-z/\d^])|\bat ({NUMBER}) distance")
_SUM = re.compile(rf"(?:\+.*|sum.*|total.*)[=:] ?({NUMBER}) ?(%?) ?(?:$|[<≤,(]|\.$)")
_COMPLIANCE_AS_VERDICT = re.compile(r"(result|conclusion|verdict|\bin\b|:).*compliance")
_ABOUT_EXPOSURE = {"exposure", "mpe", "sar", "density", "exemption"}
_LONGEST_CONCLUSION = 400


def claims_in(notes: list[Note], tables: list[Table]) -> Iterator[Claim]:
    """Conclusions, and not the sentences that quote what a rule demands, nor the verdicts of other tests."""
    with_tables = {table.block.sheet for table in tables}
    for note in notes:
        said = concepts(note.text)
        quotes = "quoting" in said and "result" not in said
        if quotes or said & {"conditional", "simultaneous", "uncertainty"} or len(note.text) > _LONGEST_CONCLUSION:
            continue
        passes = _verdict(note.text)
        distance_cm = _nearest_cm(note.text) if passes or "keep" in said else None
        relevant = note.source.sheet in with_tables or said & _ABOUT_EXPOSURE or distance_cm
        if relevant and (passes is not None or distance_cm):
            named = said.intersection(AUTHORITIES)
            yield Claim(note.source, passes, distance_cm, authority=min(named) if len(named) == 1 else None)


def _verdict(text: str) -> bool | None:
    said, plain = concepts(text), normalise(text)
    is_a_title = "compliance" in plain and not _COMPLIANCE_AS_VERDICT.search(plain)
    if not said & {"pass", "fail"} or said & {"must", "keep"} or is_a_title or read_label(text).unit:
        return None
    return says_it_passes(text)


def _nearest_cm(text: str) -> float | None:
    if concepts(text) & {"within", "field", "measuring"}:
        return None
    lengths = (f"{found[1]} {found[2]}" if found[1] else f"{found[3]} cm" for found in _AT.finditer(normalise(text)))
    amounts = (amount for length in lengths for amount in read_amounts(length))
    return min((amount.value * amount.unit.factor for amount in amounts if amount.unit and amount.value), default=None)


def printed_sums(page: Page, lines: list[Line], notes: list[Note], tables: list[Table]) -> Iterator[Printed]:
    for table in tables:
        columns = [(column.label, slot) for column in table.of_kind("sum") for slot in dict.fromkeys(column.slots)]
        for label, slot in (*table.sums, *columns):
            yield from as_printed("sum", label, slot)
    for line in lines:
        # On a sheet without a table, a bare "Sum" is of something else.
        if line.kind == "sum" and len(line.values) == 1 and (tables or line.label.concepts - {"sum", "total"}):
            yield from as_printed("sum", line.label, page.slot(line.row, line.values[0].column))
    yield from filter(None, map(_sum_in, notes))


def _sum_in(note: Note) -> Printed | None:
    """Such as "Sum = 0.12 + 0.34 = 0.46 < 1"."""
    said = concepts(note.text)
    if not said & {"sum", "simultaneous", "ratio", "total"} or said & {"power", "gain", "eirp", "sar"}:
        return None
    found = _SUM.search(normalise(note.text[:_LONGEST_CONCLUSION]))
    amounts = read_amounts(found[1]) if found else ()
    if not found or not amounts or amounts[0].value == 1:
        return None
    unit, authority = units.PERCENT if found[2] else units.BARE, read_label(note.text[:60]).authority
    return Printed("sum", amounts[0].value, unit, amounts[0].digit, note.source, authority)
