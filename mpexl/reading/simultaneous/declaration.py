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
from mpexl.reading.simultaneous.combining import ALONE, MOST_CELLULAR_BANDS, Combiner, contradicts
from mpexl.reading.simultaneous.lists import ONLY_FIGURES
from mpexl.reading.simultaneous.names import Names
from mpexl.reading.simultaneous.sentences import Modes, Statement, read_combination, read_note

SETTLE = 'Say what transmits together in a list headed "Simultaneous", or with --simultaneous.'
_NONE = "Nothing transmits together."
_LONGEST_SWEEPING_ENTRY = 6  # words
_LONGEST_DENIAL = 15  # characters of a cell such as "Not supported"
SOME = Shift()  # marks the side on which a doubt about sums lies


@dataclass
class Sums:
    """The sums of one product under each reading, with what they rest on."""

    combinations: Readings[list[Combination]]
    basis: Basis
    understood: str
    doubts: list[Doubt] = field(default_factory=list)
    read_as: dict[Source, str] = field(default_factory=dict)
    scoped: "dict[tuple[str | None, Tier], tuple[list[int], Sums]]" = field(default_factory=dict)  # modes and sums


def side_by_side(all_sums: dict[str, Sums]) -> Sums:
    """Join several sets of sums, which never add to each other. Each key goes before the labels of its sums."""
    first, *others = all_sums.values()
    combinations: Readings[list[Combination]] = Readings._make(
        [
            total._replace(label=prefix + total.label)
            for prefix, sums in all_sums.items()
            for total in sums.combinations[reading]
        ]
        for reading in range(len(Readings._fields))
    )
    doubts = list(first.doubts)
    for other in others:
        doubts += [doubt for doubt in other.doubts if doubt not in doubts]
    return replace(first, combinations=combinations, doubts=doubts)


@dataclass
class Declaration:
    """Turns what is declared into sums, for the modes of one product in one exposure condition."""

    modes: list[Mode]  # of the whole workbook
    indices: list[int]
    names: Names
    combiner: Combiner

    @property
    def _by_radio(self) -> bool:
        return all("radio" in self.modes[index].labels for index in self.indices)

    def from_option(self, option: str) -> Sums:
        """The sums of a text as for --simultaneous."""
        if option.strip().lower() == "none":
            alone = self.combiner.alone(self.indices)
            return Sums(Readings(alone, alone, alone), "option", _NONE)
        if option.strip().lower() == "all":
            together = self.combiner.everything(worst=True)
            self.combiner.forget_reasons()
            return Sums(Readings(together, together, together), "option", "Everything transmits together.")
        parts = [(None, _combination(part, self.names)) for part in option.split(";") if part.strip()]
        return self._from_statements(parts, "option")

    def from_notes(self, notes: list[Note]) -> Sums | None:
        """The sums that the workbook's lists and sentences declare, or None if they declare nothing."""
        rows = [(note, _entry(note, self.names)) for note in notes if note.listed]
        entries = _of_single_names([(note, each) for note, each in rows if each.terms or _is_an_entry(note, each)])
        titles = {self.modes[index].labels.get("title") for index in self.indices}
        # A title such as "Collocated transmitters (host)" would match its own rows, and name nothing else.
        in_words = [note for note in notes if not note.listed and (note.text not in titles or _declares(note.text))]
        sentences = [(note, each) for note in in_words for each in read_note(note.text, self.names)]
        if not entries and not sentences:
            return None
        return self._from_statements(entries + sentences, "list" if entries else "note")

    def undeclared(self) -> Sums:
        """The sums where nothing is declared: of all radios, and in doubt unless a Radio column names them."""
        combiner = self.combiner
        if self._by_radio:
            together = combiner.everything(worst=False)
            combinations = Readings(together, together, combiner.everything(worst=True))
            return Sums(combinations, "radios", "All radios transmit together, each one mode at a time.")
        combinations = Readings(
            reported=combiner.everything(worst=False, cellular_at_once=MOST_CELLULAR_BANDS),
            mildest=combiner.alone(self.indices),
            worst=combiner.everything(worst=True, cellular_at_once=MOST_CELLULAR_BANDS),
        )
        if combinations.reported[0].label == ALONE:
            return Sums(combinations, "assumed", "There is one radio, which sends one mode at a time.")
        assumed = "The sheet does not say what transmits together, so everything is summed"
        assumed += " (of cellular bands, the worst two)."
        doubt = Doubt("simultaneous_assumed", self.modes[self.indices[0]].source, assumed, SETTLE, milder=SOME)
        return Sums(combinations, "assumed", "Nothing is declared, so all is taken to transmit together.", [doubt])

    def _from_statements(self, noted: Sequence[tuple[Note | None, Statement]], basis: Basis) -> Sums:
        declared = [statement for _, statement in noted if not statement.negative]
        for denial in (statement for _, statement in noted if statement.negative):
            denial.contradicted = not denial.doubtful and any(contradicts(denial, other) for other in declared)
            denial.doubtful |= denial.contradicted
        restricted = [_within(statement, frozenset(self.indices)) for _, statement in noted]
        applying = [
            statement for statement in restricted if statement.terms or statement.general or not statement.negative
        ]
        combinations, left_out = self.combiner.declared(applying, by_radio=basis != "option" and self._by_radio)
        labels = [
            combination.label
            for combination in combinations.reported
            if combination.label != ALONE and is_sum(combination.root)
        ]
        sums = Sums(combinations, basis, f"These transmit together: {'; '.join(labels)}." if labels else _NONE)
        for note, statement in noted:
            if note:
                earlier = sums.read_as.get(note.source, "")
                sums.read_as[note.source] = f"{earlier} {self.combiner.describe(statement)}".strip()
            sums.doubts += _doubts_about(statement, note.source if note else None)
        if left_out:
            names = listed(self.combiner.names_of(left_out))
            sums.understood += f" Not mentioned: {names}."
            assumed = f"The declaration leaves out {names}, which is taken to transmit alone."
            remedy = "Add it to the combinations that it is part of, or list it on its own."
            source = self.modes[min(left_out)].source
            is_the_worst_case = any(note and "maximum" in concepts(str(note.source.content)) for note, _ in noted)
            severity: Severity = "info" if is_the_worst_case else "warning"
            sums.doubts.append(Doubt("left_out", source, assumed, remedy, worse=SOME, severity=severity))
        elif not labels and not sums.doubts and any(is_sum(each.root) for each in combinations.worst):
            assumed = "The declaration only says what does not transmit together. The rest is taken to transmit alone."
            first = next((note.source for note, _ in noted if note), None)
            if not any(statement.general for statement in applying):
                sums.doubts.append(Doubt("only_denials", first, assumed, SETTLE, worse=SOME))
        if basis != "option" and not any(is_sum(each.root) for each in combinations.worst):
            sums.doubts = []  # there is nothing to add up, however the notes are read
        return sums


def _doubts_about(statement: Statement, source: Source | None) -> list[Doubt]:
    """The doubts about a statement's unknown names, unclear wording or slashes."""
    doubts = []
    if statement.unmatched and (statement.terms or not statement.general):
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
    """Whether a table's title says what transmits together, and does not only head its own rows."""
    return bool(technologies(title) or concepts(title) & {"all", "can", "not", "exclusive"})


def _is_an_entry(note: Note, statement: Statement) -> bool:
    """Whether a line of a list that names no mode is an entry, and not a formula, a legend or a column's head."""
    is_other = not set(note.text).isdisjoint("=<≤＜") or read_label(note.text).kind in RESULTS
    is_a_sum = "+" in note.text or statement.of_carriers or technologies(note.text) or find_band(note.text, "band")
    is_a_word = len(note.text.split()) <= _LONGEST_SWEEPING_ENTRY  # "None", "All radios"
    return bool((statement.unmatched and is_a_sum) or (statement.general and is_a_word)) and not is_other


def _combination(text: str, names: Names) -> Statement:
    statement = read_combination(text, names)
    statement.of_carriers = is_only_a_code(text)
    return statement


def _entry(note: Note, names: Names) -> Statement:
    """Read an entry of a list. Further cells of its row hold more names, a "No", or something that we cannot read."""
    statement = _combination(note.text, names)
    if note.beside in ("", ONLY_FIGURES):
        return statement
    for text in note.beside.split(" | "):
        more = read_combination(text, names)
        if more.terms and not more.unmatched and "+" not in note.text:
            statement.terms += more.terms
        elif "not" in concepts(text) and len(text) < _LONGEST_DENIAL and len(statement.terms) > 1:
            statement.negative = True
        elif len(statement.terms) < 2 and not statement.of_carriers:
            statement.doubtful = True
    return statement


def _of_single_names(entries: list[tuple[Note, Statement]]) -> list[tuple[Note, Statement]]:
    """Make one sum of a list with one name a row, if figures stand beside them. Without any, it is in doubt."""
    if not entries or any(len(each.terms) != 1 or each.negative or each.of_carriers for _, each in entries):
        return entries
    first_note, first_statement = entries[0]
    if all(note.beside == ONLY_FIGURES for note, _ in entries):
        return [(first_note, Statement([statement.terms[0] for _, statement in entries]))]
    first_statement.doubtful = True
    return entries


def _within(statement: Statement, kept: Modes) -> Statement:
    """A statement with only some of the modes. A denial that loses one of its sides denies nothing."""
    terms = [[modes & kept for modes in term if modes & kept] for term in statement.terms]
    slashed = {sum(map(bool, terms[:place])) for place in statement.slashed if terms[place]}
    if statement.negative and not all(terms):
        return Statement(negative=True)
    return replace(statement, terms=[term for term in terms if term], slashed=slashed)
