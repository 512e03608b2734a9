"""What a workbook says in words: its rules and tier, its conclusions, and the product's details."""

import re
from collections.abc import Iterator

from mpexl.model.calculation import Claim, Note, Printed, Stated, Understanding
from mpexl.reading.language import units
from mpexl.reading.language.amounts import NUMBER, read_amounts
from mpexl.reading.language.labels import AUTHORITIES, read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.layouts.lines import Line
from mpexl.reading.layouts.page import Page
from mpexl.reading.layouts.table import Table
from mpexl.reading.modes.printed import as_printed

DETAILS = ("product", "description", "applicant", "laboratory", "fcc_id", "ic_id", "report_number", "report")
_RULES = {"FCC": "fcc", "ISED": "ised", "EU": "eu", "ICNIRP": "icnirp-2020", "MIC": "japan"}
_ISSUE = re.compile(r"rss.?102\W{0,4}(?:\w+\W+){0,2}?(?:issue|i|edition)\W{0,2}([456])\b")
_V06 = re.compile(r"447498\W+d0?1|\bv0[56]\b")
_AT = re.compile(rf"(?<![\d.a-z§])({NUMBER}) ?(mm|cm|m|inch(?:es)?|厘米)(?![a-z/\d^])|\bat ({NUMBER}) distance")
_SUM = re.compile(rf"(?:\+.*|sum.*|total.*)[=:] ?({NUMBER}) ?(%?) ?(?:$|[<≤,(]|\.$)")
_SAR_LIMITS = (3.0, 7.5)


def stated_settings(notes: list[Note], tables: list[Table]) -> tuple[Stated, list[Understanding]]:
    understood = []
    named: dict[str, str] = {}
    tiers = set()
    for note in notes:
        text, said = normalise(note.text), concepts(note.text)
        # "FCC ID" is a concept of its own. "IC: 1234-AB" is a certification number too.
        found = [
            name
            for name in AUTHORITIES
            if name in said and not re.search(rf"\b{name.lower()} ?: ?(\d|$)", text.replace("ic", "ised"))
        ]
        for authority in found:
            issue = _ISSUE.search(text) if authority == "ISED" else None
            named[authority] = f"ised-{issue[1]}" if issue else named.get(authority, _RULES[authority])
        tier = read_label(note.text).tier if not said & {"limit", "quoting", "not", "conditional"} else None
        tiers.add(tier)
        if meanings := [named[authority] for authority in found] + ([f"{tier} exposure"] if tier else []):
            understood.append(Understanding(note.source, f"Names {', '.join(meanings)}"))
    labels = [column.label for table in tables for column in table.columns]
    in_headers = [name for name in AUTHORITIES if any(name in label.concepts for label in labels)]
    if not named and not set(in_headers) <= {"FCC", "ISED"}:
        named = {"FCC": "fcc", "ISED": "ised"}
    if named:
        for authority in in_headers:
            issue = next(filter(None, (_ISSUE.search(normalise(label.text)) for label in labels)), None)
            named.setdefault(authority, f"ised-{issue[1]}" if issue and authority == "ISED" else _RULES[authority])
    tiers |= {
        read_label(slot.text).tier for table in tables for c in table.of_kind("condition") for slot in c.slots[:200]
    }
    exclusion = any(map(is_sar_exclusion, tables))
    stated = Stated([named[authority] for authority in AUTHORITIES if authority in named])
    stated.exposure = "general" if "general" in tiers else "occupational" if "occupational" in tiers else None
    stated.claims_exemption = exclusion or any(table.of_kind("threshold") for table in tables)
    stated.cites_v06 = any(_V06.search(normalise(note.text)) for note in notes)
    if exclusion:
        stated.rules = ["fcc-v06", *(rule for rule in stated.rules if rule != "fcc")]
    return stated, understood


def is_sar_exclusion(table: Table) -> bool:
    """A table that compares a test value with 3.0 or 7.5."""
    limits = [column for column in table.of_kind("limit", "threshold", "measured_limit") if not column.label.unit]
    values = {amount.value for column in limits for amount in column.amounts}
    return "power" in table.kinds and "density" not in table.kinds and bool(values) and values <= set(_SAR_LIMITS)


def says_correlated(notes: list[Note], tables: list[Table]) -> bool | None:
    texts = [note.text for note in notes] + [
        c.label.text for table in tables for c in table.of_kind("power", "antennas")
    ]
    found = set()
    for said in map(concepts, texts):
        if said & {"correlated", "uncorrelated"} and not said & {"quoting", "conditional"}:
            found.add("correlated" in said and "not" not in said)
    return max(found, default=None)


def says_mobile(notes: list[Note], tables: list[Table], sheet_names: list[str]) -> bool:
    texts = [*(note.text for note in notes), *(c.label.text for table in tables for c in table.columns), *sheet_names]
    return any(concepts(text) & {"mpe", "mobile"} for text in texts) and not any(
        "portable" in said and not said & {"mobile", "quoting", "not"} for said in map(concepts, texts)
    )


def claims_in(notes: list[Note]) -> Iterator[Claim]:
    """Conclusions, and not the sentences that quote what a rule demands."""
    for note in notes:
        said, text = concepts(note.text), normalise(note.text)
        if (
            said & {"quoting", "conditional", "simultaneous"} - ({"quoting"} if "result" in said else set())
            or len(text) > 400
        ):
            continue
        passes = None
        if (
            said & {"pass", "fail"}
            and not said & {"must", "keep"}
            and not read_label(note.text).unit
            and not _is_a_title(text)
        ):
            passes = ("fail" in said) == ("not" in said)
        found = [] if said & {"within", "field", "measuring"} else list(_AT.finditer(text))
        distances = [_cm(match) for match in found] if passes or "keep" in said else []
        if passes is not None or distances:
            named = [authority for authority in AUTHORITIES if authority in said]
            distance_cm = min(filter(None, distances), default=None)
            yield Claim(note.source, passes, distance_cm, authority=named[0] if len(named) == 1 else None)


def _is_a_title(text: str) -> bool:
    """ "Compliance" alone heads a report. It is a verdict after "Result"."""
    return "compliance" in text and not re.search(r"(result|conclusion|verdict|\bin\b|:).*compliance", text)


def _cm(found: re.Match[str]) -> float | None:
    amounts = read_amounts(f"{found[1]} {found[2]}" if found[1] else f"{found[3]} cm")
    return amounts[0].value * amounts[0].unit.factor if amounts and amounts[0].unit else None


def printed_sums(page: Page, lines: list[Line], notes: list[Note], tables: list[Table]) -> Iterator[Printed]:
    for table in tables:
        columns = [(column.label, slot) for column in table.of_kind("sum") for slot in dict.fromkeys(column.slots)]
        for label, slot in table.sums + columns:
            yield from as_printed("sum", label, slot)
    for line in lines:
        if line.kind == "sum" and len(line.values) == 1:
            yield from as_printed("sum", line.label, page.slot(line.row, line.values[0].column))
    for note in notes:
        said = concepts(note.text)
        if said & {"sum", "simultaneous", "ratio", "total"} and not said & {"power", "gain", "eirp", "sar"}:
            if (
                (found := _SUM.search(normalise(note.text)))
                and (amounts := read_amounts(found[1]))
                and amounts[0].value != 1
            ):
                unit = units.PERCENT if found[2] else units.BARE
                yield Printed(
                    "sum", amounts[0].value, unit, amounts[0].digit, note.source, read_label(note.text[:60]).authority
                )


def details_in(page: Page, lines: list[Line]) -> Iterator[tuple[str, Note]]:
    """Labelled cells, such as `FCC ID | 2ABCD-X1` or `Model: X1`."""
    for line in lines:
        name, _, rest = line.texts[0].replace("：", ":").partition(":")
        label = read_label(name) if rest.strip() else line.label
        kind = "ic_id" if normalise(name).strip(" :") == "ic" else label.kind
        if kind in DETAILS and not label.unknown_words and (line.row, line.column) not in page.taken:
            places = sorted([*line.words, *(value.column for value in line.values)])
            note = (
                Note(line.headers[0], rest.strip())
                if rest.strip()
                else page.note(line.row, places[0])
                if places
                else None
            )
            if note and note.text:
                yield kind, note
