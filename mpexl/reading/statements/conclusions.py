"""What a lab concludes outside its rows: verdicts, distances and sums."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from mpexl.model.calculation import MOBILE_CM, Claim, Note, Printed
from mpexl.reading.language import units
from mpexl.reading.language.amounts import NUMBER, read_amounts
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.cues import cues
from mpexl.reading.language.labels import AUTHORITIES, Label, read_label
from mpexl.reading.language.lexicon import Concepts, concepts, says_it_passes, sure_concepts
from mpexl.reading.language.people import tier_of
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.arithmetic import is_round_cm
from mpexl.reading.plans.figure import as_printed
from mpexl.reading.regions import Regions
from mpexl.reading.regions.lines import Line
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.table import Slot, Table

_AT = re.compile(rf"(?<![\d.a-z§])({NUMBER}) ?(mm|cm|m|inch(?:es)?|厘米)(?![a-z/\d^])|\bat ({NUMBER}) distance")
_SUM = re.compile(rf"(?:\+.*|sum.*|total.*)[=:] ?({NUMBER}) ?(%?) ?(?:$|[<≤,(]|\.$)")
_COMPLIANCE_AS_VERDICT = re.compile(r"(result|conclusion|verdict|\bin\b|:).*compliance")
_NO_VERDICT = re.compile(r"\b(?:may|might|can|could|would) (?:\w+ )?exceed|\d\w* ng$")
_LEAVES_IT_OPEN = re.compile(r"\bwould (?:pass|comply|meet)\b|\bnot (?:shown|demonstrated|established)\b")
_SAFE_DISTANCE = re.compile(r"\b(?:safe|safety|complian(?:ce|t)) (?:\w+ )?(?:distance|boundary)")
_NUMBERED_HEADING = re.compile(r"\d\d?(?:\.\d\d?)*\.? [A-Z].{0,80}(?<!\.)")
_ABOUT_EXPOSURE: Concepts = frozenset({"exposure", "mpe", "sar", "density", "exemption"})
_OF_A_SUM: Concepts = frozenset({"ratio", "mpe", "exposure", "simultaneous"})
_FARTHEST_DECLARED_CM = 100  # beyond it, a calculated distance often looks round
_LONGEST_CONCLUSION, _LONGEST_LABEL = 400, 60  # characters
_LONGEST_REMOTE_CONCLUSION = 30  # words


def claims_in(notes: list[Note], tables: list[Table]) -> Iterator[Claim]:
    """The conclusions among the notes. What a rule demands, a legend and the verdicts of other tests are none."""
    with_tables = {table.block.sheet for table in tables}
    rows: dict[tuple[str, int], str] = defaultdict(str)
    for note in notes:
        rows[note.source.sheet, note.source.row] += f" | {note.text[:_LONGEST_CONCLUSION]}"
    verdicts = {
        note: passes for note in notes if _may_conclude(note.text) and (passes := _verdict(note.text)) is not None
    }
    by_row = {(note.source.sheet, note.source.row): passes for note, passes in verdicts.items()}
    sections: dict[str, Concepts] = {}  # what the latest numbered heading of each sheet says
    for note in notes:
        if _NUMBERED_HEADING.fullmatch(note.text):
            sections[note.source.sheet] = concepts(note.text)
        if not _may_conclude(note.text):
            continue
        said, passes, place = concepts(note.text), verdicts.get(note), (note.source.sheet, note.source.row)
        if passes is not None and _is_a_legend(place, rows, by_row):
            continue
        distance_cm = _nearest_cm(note.text) if passes or "keep" in said else None
        distance_cm = distance_cm or _safe_distance_cm(note.text, rows[place])
        relevant = note.source.sheet in with_tables or distance_cm or _is_about_exposure(rows[place])
        if relevant and (passes is not None or distance_cm):
            named = concepts(rows[place]).intersection(AUTHORITIES)
            named = named or sections.get(note.source.sheet, frozenset()).intersection(AUTHORITIES)
            yield Claim(note.source, passes, distance_cm, authority=min(named) if len(named) == 1 else None)
    yield from _shared_safe_distance(tables)


def _shared_safe_distance(tables: list[Table]) -> Iterator[Claim]:
    """The claim of a round "safe distance" that every mode has. It is the product's, and must hold for its sums."""
    by_table = [[each for each in table.of_kind("safe_distance") if _is_safe_for_all(each.label)] for table in tables]
    columns = [column for columns in by_table for column in columns]
    declared = {_declared_cm(slot, column.label) for column in columns for slot in column.slots}
    if not all(by_table) or len(declared) != 1 or not (cm := declared.pop()):
        return
    evaluated = ((slot, each.label) for table in tables for each in table.of_kind("distance") for slot in each.slots)
    if not any(0 < _length_cm(*each) < cm for each in evaluated):  # or it is the lab's remedy for a nearer one
        authorities = {column.label.authority for column in columns}
        yield Claim(
            columns[0].slots[0].source, None, cm, authority=authorities.pop() if len(authorities) == 1 else None
        )


def safe_distances_apart(sheets: Sequence[Regions]) -> list[Note]:
    """The number of each lone line such as "Safe distance (cm) | 20", as the note that "20 cm" would be there.

    There are none if the lines differ, since each is then about a part of the product.
    """
    declared = [
        (slot, _declared_cm(slot.in_unit(value.unit, value.unit_cell), line.label))
        for regions in sheets
        for line in regions.lines
        if line.kind == "safe_distance" and _is_safe_for_all(line.label)
        if (line.row, line.column) not in regions.page.taken
        for value in line.values
        if (slot := regions.page.slot(line.row, value.column)).cell and not slot.cell.struck
    ]
    if len({cm for _, cm in declared}) != 1:
        return []
    return [Note(slot.source, f"{cm:g} cm") for slot, cm in declared if cm and not isinstance(slot.source.content, str)]


def _is_safe_for_all(label: Label) -> bool:
    return label.tier != "occupational" and _SAFE_DISTANCE.search(normalise(label.text)) is not None


def _declared_cm(slot: Slot, label: Label) -> float | None:
    """The distance in a cell, if it was chosen for people to keep. A calculated one is audited with its rounding."""
    cm = _length_cm(slot, label)
    if not (MOBILE_CM <= cm <= _FARTHEST_DECLARED_CM and is_round_cm(cm)):
        return None
    [amount] = slot.amounts
    is_to_a_cm = round(cm * amount.digit / amount.value, 6) <= 1  # "0.3 m" may be 34 cm, rounded
    return cm if is_to_a_cm or cm == MOBILE_CM else None


def _length_cm(slot: Slot, label: Label) -> float:
    """The one length in a cell, or 0."""
    unit = slot.amounts[0].unit or label.unit if len(slot.amounts) == 1 else None
    return round(slot.amounts[0].value * unit.factor, 6) if unit and unit.dimension == "length" else 0.0


def _may_conclude(text: str) -> bool:
    """Whether a text may be a conclusion about the whole product, and is no rule, condition or single sum."""
    said = concepts(text) if len(text) <= _LONGEST_CONCLUSION else frozenset()
    quotes = "quoting" in said and "result" not in said
    if "pass" in said and _LEAVES_IT_OPEN.search(normalise(text)):
        return False
    if "simultaneous" in said and not ("pass" in said and _nearest_cm(text)):
        return False  # it is about one sum, unless it says at what distance the product complies
    return bool(said) and not quotes and not said & {"conditional", "uncertainty"}


def _safe_distance_cm(text: str, row: str) -> float | None:
    """The distance that a note calls safe for the whole product. One under 20 cm is only where a ratio reaches 1."""
    if not _SAFE_DISTANCE.search(normalise(text)) or technologies(row) or tier_of(row) == "occupational":
        return None
    distance_cm = _nearest_cm(row) if len(_AT.findall(normalise(row))) == 1 else None
    return distance_cm if distance_cm and distance_cm >= MOBILE_CM else None


def _is_a_legend(
    place: tuple[str, int], rows: dict[tuple[str, int], str], verdicts: dict[tuple[str, int], bool]
) -> bool:
    """Whether a row explains what a verdict would mean: it has both verdicts, or the other is in the next row."""
    text, (sheet, row) = rows[place], place
    if "legend" in cues(text) or (sure_concepts(text) >= {"pass", "fail"} and "not" not in concepts(text)):
        return True
    has_the_other = any(verdicts.get((sheet, row + step)) is (not verdicts[place]) for step in (-1, 1))
    is_of_something = technologies(text) or concepts(text) & {*AUTHORITIES, *_ABOUT_EXPOSURE, "result"}
    return has_the_other and not is_of_something and not any(map(str.isdigit, text))


def _is_about_exposure(row: str) -> bool:
    """Whether a verdict on a sheet with no calculation, such as a cover, is that of the exposure."""
    said = sure_concepts(row)
    label = read_label(row.split("|")[1].partition(":")[0])
    allowed_unknown = 1 if "overall" in normalise(row) else 0
    is_the_whole_verdict = label.says("result", "evaluated") and label.unknown_words <= allowed_unknown
    is_short = len(row.split()) <= _LONGEST_REMOTE_CONCLUSION
    return is_short and (is_the_whole_verdict or bool(said & _ABOUT_EXPOSURE))


def _verdict(text: str) -> bool | None:
    """Whether a text says that the product passes, or None if it gives no verdict."""
    said, plain = sure_concepts(text), normalise(text)
    is_a_title = "compliance" in plain and not _COMPLIANCE_AS_VERDICT.search(plain)
    if not said & {"pass", "fail"} or said & {"must", "keep"} or is_a_title or read_label(text).unit:
        return None
    passes = says_it_passes(text)
    return None if passes is False and _is_no_verdict(plain) else passes


def _is_no_verdict(plain: str) -> bool:
    """Whether "exceed" or "NG" is said of what may happen, of products in general, or in a part's name."""
    is_general = cues(plain) & {"generic", "definition", "terms"} and "result" not in concepts(plain)
    return bool(is_general or _NO_VERDICT.search(plain))


def _nearest_cm(text: str) -> float | None:
    """The shortest distance to people that a text names."""
    if concepts(text) & {"within", "field", "measuring"}:
        return None
    lengths = (f"{found[1]} {found[2]}" if found[1] else f"{found[3]} cm" for found in _AT.finditer(normalise(text)))
    amounts = (amount for length in lengths for amount in read_amounts(length))
    return min((amount.value * amount.unit.factor for amount in amounts if amount.unit and amount.value), default=None)


def printed_sums(page: Page, lines: list[Line], notes: list[Note], tables: list[Table]) -> Iterator[Printed]:
    """The sums of ratios that a sheet prints: in its tables, in lone lines and in sentences."""
    for table in tables:
        columns = [(column.label, slot) for column in table.of_kind("sum") for slot in dict.fromkeys(column.slots)]
        for label, slot in (*table.sums, *columns):
            yield from as_printed("sum", label, slot)
    for line in lines:
        # On a sheet without a table, a bare "Sum" is of something else.
        if line.kind == "sum" and len(line.values) == 1 and (tables or line.label.concepts & _OF_A_SUM):
            yield from as_printed("sum", line.label, page.slot(line.row, line.values[0].column))
    yield from filter(None, map(_sum_in, notes))


def _sum_in(note: Note) -> Printed | None:
    """The sum in a note such as "Sum = 0.12 + 0.34 = 0.46 < 1"."""
    said = concepts(note.text)
    if not said & {"sum", "simultaneous", "ratio", "total"} or said & {"power", "gain", "eirp", "sar"}:
        return None
    total = _SUM.search(normalise(note.text[:_LONGEST_CONCLUSION]))
    amounts = read_amounts(total[1]) if total else ()
    if not total or not amounts or amounts[0].value == 1:
        return None
    unit, authority = units.PERCENT if total[2] else units.BARE, read_label(note.text[:_LONGEST_LABEL]).authority
    return Printed("sum", amounts[0].value, unit, amounts[0].digit, note.source, authority)
