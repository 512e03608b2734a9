"""What one product transmits together, from the option, a list, a note, a Radio column or nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mpexl.figures import listed
from mpexl.model.calculation import Basis, Combination, Doubt, Mode, Note, Readings, Shift, Source, Tier
from mpexl.model.findings import Severity
from mpexl.model.groups import is_sum
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import one_line
from mpexl.reading.quantities import RESULTS
from mpexl.reading.simultaneous.carriers import is_only_a_code
from mpexl.reading.simultaneous.names import Names
from mpexl.reading.simultaneous.plans import ALONE, Planner, contradicts
from mpexl.reading.simultaneous.sentences import Modes, Statement, read_combination, read_note

SETTLE = 'Say what transmits together in a list headed "Simultaneous", or with --simultaneous.'
_NONE = "Nothing transmits together."
_LONGEST_SWEEPING_ENTRY = 6  # words
SOME = Shift()  # marks the side on which a doubt about sums lies


@dataclass
class Plan:
    combinations: Readings[list[Combination]]
    basis: Basis
    understood: str
    doubts: list[Doubt] = field(default_factory=list)
    read_as: dict[Source, str] = field(default_factory=dict)
    scoped: "dict[tuple[str | None, Tier], tuple[list[int], Plan]]" = field(default_factory=dict)  # modes and sums


def side_by_side(plans: dict[str, Plan]) -> Plan:
    """The sums of several plans, which never add to each other. Each key goes before the labels of its sums."""
    first, *others = plans.values()
    combinations: Readings[list[Combination]] = Readings._make(
        [c._replace(label=prefix + c.label) for prefix, each in plans.items() for c in each.combinations[reading]]
        for reading in range(len(Readings._fields))
    )
    doubts = list(first.doubts)
    for other in others:
        doubts += [doubt for doubt in other.doubts if doubt not in doubts]
    return replace(first, combinations=combinations, doubts=doubts)


@dataclass
class Declaration:
    """For the modes of one product in one exposure condition."""

    modes: list[Mode]  # of the whole workbook
    indices: list[int]
    names: Names
    planner: Planner

    @property
    def _by_radio(self) -> bool:
        return all("radio" in self.modes[index].labels for index in self.indices)

    def from_option(self, option: str) -> Plan:
        if option.strip().lower() == "none":
            alone = self.planner.alone(self.indices)
            return Plan(Readings(alone, alone, alone), "option", _NONE)
        if option.strip().lower() == "all":
            together = self.planner.everything(worst=True)
            self.planner.forget_reasons()
            return Plan(Readings(together, together, together), "option", "Everything transmits together.")
        parts = [(None, _combination(part, self.names)) for part in option.split(";") if part.strip()]
        return self._from_statements(parts, "option")

    def from_notes(self, notes: list[Note]) -> Plan | None:
        rows = [(note, _entry(note, self.names)) for note in notes if note.listed]
        entries = _of_single_names([(note, each) for note, each in rows if each.slots or _is_an_entry(note, each)])
        titles = {self.modes[index].labels.get("title") for index in self.indices}
        # A title such as "Collocated transmitters (host)" would match its own rows, and name nothing else.
        said = [note for note in notes if not note.listed and (note.text not in titles or _declares(note.text))]
        sentences = [(note, each) for note in said for each in read_note(note.text, self.names)]
        if not entries and not sentences:
            return None
        return self._from_statements(entries + sentences, "list" if entries else "note")

    def undeclared(self) -> Plan:
        planner = self.planner
        if self._by_radio:
            together = planner.everything(worst=False)
            combinations = Readings(together, together, planner.everything(worst=True))
            return Plan(combinations, "radios", "All radios transmit together, each one mode at a time.")
        combinations = Readings(planner.everything(False, 2), planner.alone(self.indices), planner.everything(True, 2))
        if combinations.reported[0].label == ALONE:
            return Plan(combinations, "assumed", "There is one radio, which sends one mode at a time.")
        assumed = "The sheet does not say what transmits together, so everything is summed"
        assumed += " (of cellular bands, the worst two)."
        doubt = Doubt("simultaneous_assumed", self.modes[self.indices[0]].source, assumed, SETTLE, milder=SOME)
        return Plan(combinations, "assumed", "Nothing is declared, so all is taken to transmit together.", [doubt])

    def _from_statements(self, found: Sequence[tuple[Note | None, Statement]], basis: Basis) -> Plan:
        declared = [statement for _, statement in found if not statement.negative]
        for denial in (statement for _, statement in found if statement.negative):
            denial.contradicted = not denial.doubtful and any(contradicts(denial, other) for other in declared)
            denial.doubtful |= denial.contradicted
        own = [_within(statement, frozenset(self.indices)) for _, statement in found]
        applying = [statement for statement in own if statement.slots or statement.general or not statement.negative]
        combinations, left_out = self.planner.declared(applying, by_radio=basis != "option" and self._by_radio)
        sums = [
            combination.label
            for combination in combinations.reported
            if combination.label != ALONE and is_sum(combination.root)
        ]
        plan = Plan(combinations, basis, f"These transmit together: {'; '.join(sums)}." if sums else _NONE)
        for note, statement in found:
            if note:
                earlier = plan.read_as.get(note.source, "")
                plan.read_as[note.source] = f"{earlier} {self.planner.describe(statement)}".strip()
            plan.doubts += _doubts_about(statement, note.source if note else None)
        if left_out:
            names = listed(self.planner.names_of(left_out))
            plan.understood += f" Not mentioned: {names}."
            assumed = f"The declaration leaves out {names}, which is taken to transmit alone."
            remedy = "Add it to the combinations that it is part of, or list it on its own."
            source = self.modes[min(left_out)].source
            is_the_worst_case = any(note and "maximum" in concepts(str(note.source.content)) for note, _ in found)
            severity: Severity = "info" if is_the_worst_case else "warning"
            plan.doubts.append(Doubt("left_out", source, assumed, remedy, worse=SOME, severity=severity))
        elif not sums and not plan.doubts and any(is_sum(each.root) for each in combinations.worst):
            assumed = "The declaration only says what does not transmit together. The rest is taken to transmit alone."
            first = next((note.source for note, _ in found if note), None)
            if not any(statement.general for statement in applying):
                plan.doubts.append(Doubt("only_denials", first, assumed, SETTLE, worse=SOME))
        if basis != "option" and not any(is_sum(each.root) for each in combinations.worst):
            plan.doubts = []  # there is nothing to add up, however the notes are read
        return plan


def _doubts_about(statement: Statement, source: Source | None) -> list[Doubt]:
    doubts = []
    if statement.unmatched and (statement.slots or not statement.general):
        strangers = listed([f'"{one_line(name, 30)}"' for name in statement.unmatched])
        assumed, remedy = f"No row matches {strangers} in the declaration.", "Use the names of the table."
        milder = SOME if statement.doubtful else None
        doubts.append(Doubt("unmatched_name", source, assumed, remedy, (), milder, SOME, "warning"))
    elif statement.doubtful:
        assumed = "The declaration is only partly understood."
        doubts.append(Doubt("partly_understood", source, assumed, SETTLE, milder=SOME, worse=SOME, severity="warning"))
    if statement.slashed and not statement.negative:
        assumed, remedy = 'Names joined by "/" are taken as alternatives.', 'Write "or" or "+" instead.'
        doubts.append(Doubt("slash_as_or", source, assumed, remedy, worse=SOME))
    return doubts


def _declares(title: str) -> bool:
    return bool(technologies(title) or concepts(title) & {"all", "can", "not", "exclusive"})


def _is_an_entry(note: Note, statement: Statement) -> bool:
    """Of a line under the heading that names no mode. It may be a formula, a legend or the head of a column."""
    is_other = not set(note.text).isdisjoint("=<≤＜") or read_label(note.text).kind in RESULTS
    is_a_sum = "+" in note.text or statement.of_carriers or technologies(note.text) or find_band(note.text, "band")
    is_a_word = len(note.text.split()) <= _LONGEST_SWEEPING_ENTRY  # "None", "All radios"
    return bool((statement.unmatched and is_a_sum) or (statement.general and is_a_word)) and not is_other


def _combination(text: str, names: Names) -> Statement:
    statement = read_combination(text, names)
    statement.of_carriers = is_only_a_code(text)
    return statement


def _entry(note: Note, names: Names) -> Statement:
    """Further cells of its row hold more names, a "No", or something that we cannot read."""
    statement = _combination(note.text, names)
    for text in note.beside.split(" | ") if note.beside not in ("", "#") else ():
        more = read_combination(text, names)
        if more.slots and not more.unmatched and "+" not in note.text:
            statement.slots += more.slots
        elif "not" in concepts(text) and len(text) < 15 and len(statement.slots) > 1:
            statement.negative = True
        elif len(statement.slots) < 2 and not statement.of_carriers:
            statement.doubtful = True
    return statement


def _of_single_names(entries: list[tuple[Note, Statement]]) -> list[tuple[Note, Statement]]:
    """One name a row: beside figures they are the terms of one sum. Otherwise they may be that, or each on its own."""
    if not entries or any(len(each.slots) != 1 or each.negative or each.of_carriers for _, each in entries):
        return entries
    if all(note.beside == "#" for note, _ in entries):
        return [(entries[0][0], Statement([statement.slots[0] for _, statement in entries]))]
    entries[0][1].doubtful = True
    return entries


def _within(statement: Statement, own: Modes) -> Statement:
    slots = [[modes & own for modes in slot if modes & own] for slot in statement.slots]
    slashed = {sum(map(bool, slots[:place])) for place in statement.slashed if slots[place]}
    if statement.negative and not all(slots):
        return Statement(negative=True)
    return replace(statement, slots=[slot for slot in slots if slot], slashed=slashed)
