"""The settings that a workbook states in words: its rules and its tier."""

import re
from collections.abc import Iterable

from mpexl.model.calculation import Note, Source, Stated, Tier, Understanding
from mpexl.model.findings import Finding
from mpexl.reading.language.cues import cues
from mpexl.reading.language.labels import AUTHORITIES, read_label
from mpexl.reading.language.lexicon import Concepts, concepts, sure_concepts, words
from mpexl.reading.language.markets import RULES, lacking_in
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.modules import asks_for_gains
from mpexl.reading.plans.plan import TablePlan
from mpexl.reading.quantities import NAMES, RESULTS, SAR_TEST_LIMITS

_ISSUE = re.compile(r"(?:rss.?102\W{0,4}(?:\w+\W+){0,2}?(?:issue|i|edition)\W{0,2}|ised-)([456])\b")
_V06 = re.compile(r"447498\W+d0?1|\bv0[56]\b")
_CERTIFICATION_NUMBER = re.compile(r"\b(?:ic|ised|fcc) ?: ?(?=\d|$)")
_NAMES_THE_TIER = re.compile(
    r"occupational|uncontrolled|population|public|bystander|controlled (?:exposure|environment|use)|[^\x00-\x7f]"
)
_WORKERS_LIMITS = (
    r"(?:the )?(?:fcc |ised )?(?:(?:occupational|controlled)\W+){1,2}(?:exposure |environment )?(?:mpe )?limits?"
)
_USES_WORKERS_LIMITS = re.compile(
    r"(?:note\W+)?(?:th(?:is|e) (?:evaluation|assessment|calculation|analysis|report|device|product|eut) "
    rf"(?:uses|applies|is based on|(?:is|was) (?:evaluated|assessed|made) (?:against|to|with)) {_WORKERS_LIMITS}"
    rf"|{_WORKERS_LIMITS} (?:is|are|was|were) (?:used|applied)(?: here)?)\.?"
)
_ABOUT_RULES: Concepts = frozenset({"rules", "limit", "mpe", "exposure", "exemption"})
_OF_AN_ADDRESS: Concepts = frozenset({"laboratory", "applicant"})
_BEHIND_OTHER_RULES = "IEEE C95.1"  # reports cite it as the source of the FCC's limits
_ROWS_TRIED = 200  # for the tiers that a column names
_LONGEST_NAMING = 15  # words of a text that names a rule or its limits; more make a sentence about them

_Labels = dict[Source, Concepts]  # for each note, the concepts of the text to its left


def stated_settings(
    notes: list[Note], tables: list[TablePlan], quoted: set[Source]
) -> tuple[Stated, list[Understanding]]:
    """The rules and the tier that a workbook states, and the notes that say so. `quoted` are limit tables' titles."""
    labels = _labels_of(notes)
    about_the_lab = {(note.source.sheet, note.source.row) for note in notes if _is_about_the_laboratory(note.text)}
    others = [note for note in notes if (note.source.sheet, note.source.row) not in about_the_lab]
    others += _in_market_columns(tables)
    labels |= {note.source: _ABOUT_RULES for note in others if note.source not in labels}
    rules = {note.source: named for note in others if (named := _rules_in(note.text, labels[note.source]))}
    tiers = {
        source: tier for source, tier in _tiers(notes, labels).items() if tier == "general" or source not in quoted
    }
    meanings = {source: [*named.values()] for source, named in rules.items()}
    for source, tier in tiers.items():
        meanings.setdefault(source, []).append(f"{tier} exposure")

    exclusion = any(map(_is_sar_exclusion, tables))
    with_rows = _lacking_with_rows(tables)
    stated = Stated(
        rules=_all_rules(list(rules.values()), tables),
        exposure=_strictest_tier(tiers.values(), tables),
        lacking=list((with_rows | _lacking(others, labels, tables, cites_ours=bool(rules))).values()),
        lacking_with_rows=frozenset(with_rows),
        asks_for_gains=any(map(asks_for_gains, tables)),
        claims_exemption=exclusion or any("threshold" in table.kinds for table in tables),
        cites_v06=any(_V06.search(normalise(note.text)) for note in notes),
    )
    if exclusion:
        stated.rules = with_v06(stated.rules)
    return stated, [Understanding(source, f"Names {', '.join(named)}") for source, named in meanings.items()]


def _strictest_tier(in_notes: Iterable[Tier], tables: list[TablePlan]) -> Tier | None:
    """The tier that the notes and the tables' exposure conditions name. If they name both, it is the public's."""
    columns = (column for table in tables for column in table.of_kind("condition"))
    named = {*in_notes, *(read_label(slot.text).tier for column in columns for slot in column.slots[:_ROWS_TRIED])}
    if "general" in named:
        return "general"
    if "occupational" in named:
        return "general" if any(map(_has_rows_for_the_public, tables)) else "occupational"
    return None


def _in_market_columns(tables: list[TablePlan]) -> list[Note]:
    """The first cell with each text in the columns that name markets."""
    slots = [slot for table in tables for column in table.of_kind("market") for slot in column.slots if slot.text]
    return [Note(source, text) for text, source in {slot.text: slot.source for slot in reversed(slots)}.items()][::-1]


def _lacking(notes: list[Note], labels: _Labels, tables: list[TablePlan], cites_ours: bool) -> dict[str, Note]:
    """The rules that the workbook names and mpexl does not have, each at its first mention."""
    headers = (
        Note(column.headers[-1], column.label.text)
        for table in tables
        for column in table.of_kind(*RESULTS)
        if column.headers
    )
    lacking: dict[str, Note] = {}
    for note in (*notes, *headers):
        about_rules = (sure_concepts(note.text) | labels.get(note.source, frozenset())) & _ABOUT_RULES
        is_a_statement = len(note.text.split()) <= _LONGEST_NAMING and not concepts(note.text) & _OF_AN_ADDRESS
        for rule in lacking_in(note.text, bool(about_rules) and is_a_statement):
            lacking.setdefault(rule, Note(note.source, rule))
    if cites_ours:
        lacking.pop(_BEHIND_OTHER_RULES, None)
    return lacking


def _lacking_with_rows(tables: list[TablePlan]) -> dict[str, Note]:
    """The rules that mpexl does not have, and that a row's market or the name of a table's sheet stands for."""
    sheets = [Note(table.columns[0].slots[0].source, table.block.sheet) for table in tables if len(table)]
    named = ((rule, note) for note in (*_in_market_columns(tables), *sheets) for rule in lacking_in(note.text, True))
    return {rule: Note(note.source, rule) for rule, note in named if rule != _BEHIND_OTHER_RULES}


def with_markets(rules: list[str], authorities: set[str]) -> list[str]:
    """The rules, with that of each of these authorities that has none among them."""
    named = [rule for authority, rule in RULES.items() if authority in authorities]
    return rules + [rule for rule in named if not any(each.startswith(rule) for each in rules)]


def with_v06(rules: list[str]) -> list[str]:
    """The rules with KDB 447498 D01 v06 in place of the FCC's current rule."""
    return ["fcc-v06", *(rule for rule in rules if rule not in ("fcc", "fcc-v06"))]


def _labels_of(notes: list[Note]) -> _Labels:
    """For each note, the concepts of the first text in its row, unless it is that text itself."""
    first_in_row: dict[tuple[str, int], Note] = {}
    for note in notes:
        first_in_row.setdefault((note.source.sheet, note.source.row), note)
    firsts = ((note, first_in_row[note.source.sheet, note.source.row]) for note in notes)
    return {note.source: frozenset() if first is note else concepts(first.text) for note, first in firsts}


def _is_about_the_laboratory(text: str) -> bool:
    """Whether a text tells of the lab's accreditations or sites. The regulators in its row are then no rules."""
    return "accreditation" in cues(text) and not sure_concepts(text) & {"exposure", "mpe", "limit"}


def _rules_in(text: str, label: Concepts) -> dict[str, str]:
    """The rule of each authority that a text names. A country in an address names none."""
    plain = _CERTIFICATION_NUMBER.sub(" ", normalise(text))
    about_rules = (concepts(text) | label) & _ABOUT_RULES
    naming = [word.concepts for word in words(plain) if word.concepts.intersection(AUTHORITIES)]
    if concepts(text) & _OF_AN_ADDRESS or len(text.split()) > _LONGEST_NAMING or not about_rules:
        naming = [meaning for meaning in naming if not ("place" in meaning and meaning & {"UK", "China", "ICNIRP"})]
    if not about_rules and all("place" in meaning for meaning in naming):
        return {}
    named = {authority: rule for authority, rule in RULES.items() if any(authority in meaning for meaning in naming)}
    if "ISED" in named and (issue := _ISSUE.search(plain)):
        named["ISED"] = f"ised-{issue[1]}"
    return named


def _all_rules(in_notes: list[dict[str, str]], tables: list[TablePlan]) -> list[str]:
    """The rules of the notes and the headers. Headers alone add to our defaults, unless they name every limit."""
    headers = (column.label.text for table in tables for column in table.columns)
    in_headers = [named for text in headers if (named := _rules_in(text, _ABOUT_RULES))]
    if not in_notes:
        if all(named.keys() <= {"FCC", "ISED"} for named in in_headers):
            return []
        if not all(map(_names_every_limit, tables)):
            in_notes = [{"FCC": "fcc", "ISED": "ised"}]
    rules: list[str] = []
    for authority, bare in RULES.items():
        ids = list(dict.fromkeys(each[authority] for each in [*in_notes, *in_headers] if authority in each))
        rules += [rule for rule in ids if rule != bare] or ids  # named editions beat the bare name of their rule
    return rules


def _names_every_limit(table: TablePlan) -> bool:
    """Whether a table has limits, and the header of each says whose it is."""
    limits = table.of_kind("limit", "field_limit", "threshold") or table.of_kind("ratio")
    return bool(limits) and all(_rules_in(column.label.text, _ABOUT_RULES) for column in limits)


def _tiers(notes: list[Note], labels: _Labels) -> dict[Source, Tier]:
    """The tier that each note states. The occupational limits are five times milder, so they take plain words."""
    quotes_both = any("general" in concepts(note.text) for note in notes)
    tiers: dict[Source, Tier] = {}
    for note in notes:
        said = concepts(note.text)
        if any(map(_is_for_workers, normalise(note.text).split(". "))) and "general" not in said:
            tiers[note.source] = "occupational"
        if not said & {"general", "occupational"} or said & {"limit", "quoting", "not", "conditional", "unused"}:
            continue
        label = read_label(note.text)
        labelled = "condition" in said or labels[note.source] & {"condition", "exposure"}
        in_passing = label.has_noun or (label.unknown_words and not label.says("exposure", "mpe"))
        may_mean_otherwise = label.unknown_words or label.says("remark", "name", "product")
        if may_mean_otherwise and not _NAMES_THE_TIER.search(normalise(note.text)):
            continue  # "Voice controlled speaker", "General remarks"
        if label.tier and (label.tier == "general" or labelled or not (in_passing or quotes_both)):
            tiers[note.source] = label.tier
    return tiers


def _has_rows_for_the_public(table: TablePlan) -> bool:
    texts = (slot.text for column in table.of_kind(None, "remark", *NAMES) for slot in column.slots[:_ROWS_TRIED])
    return any(
        read_label(text).tier == "general" and _NAMES_THE_TIER.search(normalise(text))
        for text in (table.block.sheet, *texts)
    )


def _is_for_workers(sentence: str) -> bool:
    """Whether a sentence says that the workers' limits are used, or that the product is for workers."""
    if _USES_WORKERS_LIMITS.fullmatch(sentence):
        return True
    said = concepts(sentence.replace("only", ""))
    return (
        "for_workers" in said
        and ("only" in sentence or "limit" not in said)
        and not said & {"quoting", "not", "conditional", "or"}
    )


def occupational_hint(notes: list[Note], tables: list[TablePlan]) -> list[Finding]:
    """A warning for a sheet that states no tier, but has the limits of only the occupational one."""
    headers = [
        Note(column.headers[-1], column.label.text) for table in tables for column in table.columns if column.headers
    ]
    texts = [(note.source, concepts(note.text)) for note in headers + notes if _may_head_limits(note.text)]
    quoted = [source for source, said in texts if said >= {"occupational", "limit"}]
    if not quoted or any("general" in concepts(note.text) for note in headers + notes):
        return []
    message = (
        "The sheet has only the occupational limits, but does not say that they are the ones to apply. If the product"
        ' is only for trained workers, write "Exposure: occupational" in the sheet, or give --exposure occupational.'
    )
    return [Finding(code="tier_not_stated", severity="warning", cell=str(quoted[0]), message=message)]


def _may_head_limits(text: str) -> bool:
    """Whether a text is a title or a label. A sentence that explains a tier gives no limits."""
    return len(text.split()) <= _LONGEST_NAMING and "not" not in concepts(text)


def _is_sar_exclusion(table: TablePlan) -> bool:
    """Whether a table compares a test value with 3.0 or 7.5."""
    limits = [column for column in table.of_kind("limit", "threshold", "measured_limit") if not column.label.unit]
    values = {amount.value for column in limits for amount in column.amounts}
    return "power" in table.kinds and "density" not in table.kinds and bool(values) and values <= SAR_TEST_LIMITS
