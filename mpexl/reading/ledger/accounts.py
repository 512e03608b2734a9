"""Drawing up the ledger: one entry for each filled cell, comment, text box and page header."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from mpexl.checker import tried_as
from mpexl.model.calculation import Calculation
from mpexl.model.ledger import Entry, Ledger, Status, Threat
from mpexl.model.source import Source
from mpexl.reading.language.labels import Label
from mpexl.reading.ledger.columns import judge_column
from mpexl.reading.ledger.numbers import could_be_a_transmitter, sample_of
from mpexl.reading.ledger.passages import Passage, Run, passages_of, runs_of
from mpexl.reading.ledger.pictures import heading_of_a_hidden_calculation
from mpexl.reading.ledger.product import KnownModes
from mpexl.reading.ledger.rows import Rows, judge_across_columns
from mpexl.reading.ledger.sentences import NOT_ABOUT_RADIO, Judgement, judge
from mpexl.reading.modes import ReadTable
from mpexl.reading.profile import Profile
from mpexl.reading.quantities import INPUTS
from mpexl.reading.regions import Regions
from mpexl.reading.regions.logs import SHORTEST_LOG
from mpexl.reading.regions.page import Cells, Page, rows_without, text_of
from mpexl.reading.regions.table import Table
from mpexl.sheets import Aside, AsideKind, Position, Sheet, address
from mpexl.sheets.precedents import Place, precedents

_CLEARED = "cleared by the profile"
_SAYS_NOTHING = "a label, a blank, or a number of no radio quantity"
_MOST_QUOTED = 12  # cells of a block of numbers


def draw_up(
    sheets: Sequence[Regions],
    tables: Sequence[ReadTable],
    calculation: Calculation,
    read: Mapping[Source, str],
    profile: Profile,
) -> Ledger:
    """Draw up the ledger of a workbook. `read` says what each cell outside the tables was used as.

    It goes by the cells of the sheets, and not by what the other steps say that they took, so that none can drop one.
    """
    for_workers = calculation.stated.exposure == "occupational"
    known = KnownModes(calculation.modes, has_tolerance=any(map(_has_tolerance, tables)), for_workers=for_workers)
    accounts = _Accounts({each.page.sheet.name: each.page.sheet for each in sheets}, known, read, profile)
    for table in tables:
        accounts.enter_table(table)
    accounts.enter_precedents(tables)
    for regions in sheets:
        accounts.enter_sheet(regions)
    return accounts.closed()


def _has_tolerance(table: ReadTable) -> bool:
    tuned_up = any(column.label.says("tune_up", "tolerance") for column in table.plan.columns)
    return tuned_up or any(record.mode.nominal_mw for record in table.records)


class _Accounts:
    """The ledger while it is drawn up. The first entry that a cell gets is the one that stays."""

    def __init__(
        self, sheets: dict[str, Sheet], known: KnownModes, read: Mapping[Source, str], profile: Profile
    ) -> None:
        self._sheets, self._known, self._read, self._profile = sheets, known, read, profile
        self._index = {id(mode): index for index, mode in enumerate(known.modes)}
        self._entered: dict[str, set[Position]] = defaultdict(set)
        self._alike: dict[tuple[str, Status, str], list[Position]] = defaultdict(list)  # by sheet, status and why
        self._single: list[Entry] = []  # those with words of their own
        self._has_asides = any(sheet.asides for sheet in sheets.values())
        # What a comment on a table's cell would be about: the label of its column, and the modes of its row.
        self._commented: dict[Place, tuple[Label, tuple[int, ...]]] = {}

    def closed(self) -> Ledger:
        groups = [
            Entry(status, why, _source(self._sheets[sheet], positions[0]), positions)
            for (sheet, status, why), positions in self._alike.items()
            if positions
        ]
        order = list(self._sheets)
        entries = sorted(groups + self._single, key=lambda entry: (order.index(entry.source.sheet), *entry.cells[0]))
        return Ledger(tuple(entries))

    def enter_table(self, read: ReadTable) -> None:
        plan, sheet = read.plan, read.plan.block.sheet
        modes = tuple(self._index[id(record.mode)] for record in read.records)
        rows: Rows = [(index,) for index in modes]
        if len(modes) != len(plan):  # some rows only back another table, so a cell is taken to be about any mode
            rows = [self._known.everything] * len(plan)
        for slot, judgement in judge_across_columns(plan, rows, self._known):
            self._enter_judged(slot.source, judgement)
        for column in plan.columns:
            for slot, judgement in judge_column(column, rows, self._known):
                self._enter_judged(slot.source, judgement)
            if self._has_asides:
                for header in column.headers:
                    self._commented[_place(header)] = column.label, modes
                for slot, of_row in zip(column.slots, rows, strict=True):
                    self._commented[_place(slot.source)] = column.label, of_row
            status = Status.HARMLESS if column.kind in (None, "remark", "unused") else Status.USED
            why = "no worse than its row" if column.kind in (None, "remark") else column.label.meaning
            self._enter(Status.USED, "a label", column.headers)
            self._enter(status, why, (slot.source for slot in column.slots))
            self._enter(Status.USED, "a unit", (slot.unit_cell for slot in column.slots if slot.unit_cell))
        sums = (slot.source for _, slot in read.table.sums if slot.source.sheet == sheet)
        self._enter(Status.USED, "Sum of ratios", sums)

    def enter_precedents(self, tables: Sequence[ReadTable]) -> None:
        """Enter as used the cells that the formulas of inputs draw on."""
        inputs = (
            column for each in tables for column in each.plan.columns if column.kind in INPUTS | {"mode", "radio"}
        )
        formulas = [_place(slot.source) for column in inputs for slot in column.slots if slot.is_formula]
        for sheet, position in sorted(precedents(formulas, self._sheets)):
            self._enter_at(sheet, Status.USED, "a precedent of an input", [position])

    def enter_sheet(self, regions: Regions) -> None:
        page, sheet = regions.page, regions.page.sheet
        for position, why in regions.set_aside.items():
            self._enter_at(sheet.name, Status.HARMLESS, why, [position])
        entered = self._entered[sheet.name]
        for run in runs_of(page, rows_without(page.rows, entered)):
            self._enter_run(page, run, regions.tables)
        for source, why in self._read.items():
            if source.sheet == sheet.name and not isinstance(source.content, str):
                self._enter(Status.USED, why, [source])
        # What is left may be millions of numbers. They are listed by the sheet's own keys, which takes no new memory.
        rest = [position for position in sheet.cells if position not in entered]
        self._alike[sheet.name, Status.HARMLESS, _SAYS_NOTHING] += rest
        for aside in sheet.asides:
            self._enter_aside(page, aside)

    def _enter_run(self, page: Page, run: Run, tables: Sequence[Table]) -> None:
        is_a_log = len(run.rows) >= SHORTEST_LOG
        if is_a_log and any(_stands_under(run, table) for table in tables):
            # Numbers under a table's labels may be more of its modes, unless labels of their own say otherwise.
            sample = sample_of(run)
            if not run.headers or could_be_a_transmitter(sample):
                self._enter_transmitter(page, sample)
        elif could_be_a_transmitter(run) and self._enter_transmitter(page, run):
            return
        for passage in passages_of(page, _texts_only(page, run) if is_a_log else run):
            self._enter_judged(passage.source, judge(passage, self._known, placed=passage.source in self._read))

    def _enter_transmitter(self, page: Page, run: Run) -> bool:
        """Enter a run as a transmitter that was not read, and say whether it is one: none of its figures was used."""
        positions = [(row, column) for row, cells in run.rows.items() for column in cells]
        slots = [page.slot(*position) for position in positions]
        if any(slot.source in self._read for slot in slots if not text_of(slot.cell)):
            return False
        text = " | ".join(slot.text for slot in slots[:_MOST_QUOTED])
        threat = Threat("transmitter", self._known.everything)
        self._enter_judged(slots[0].source, Judgement("", (threat,), text), positions)
        return True

    def _enter_aside(self, page: Page, aside: Aside) -> None:
        source = _source(page.sheet, aside.position)
        if aside.kind is AsideKind.PICTURE:
            heading = heading_of_a_hidden_calculation(page, aside)
            threats = (Threat("transmitter", self._known.everything),) if heading else ()
            judgement = Judgement("an illustration", threats, f"under {heading}")
        else:
            judgement = judge(self._comment(source, aside), self._known)
        entry = self._entry(source, judgement, [aside.position], aside.text)
        self._single.append(entry._replace(aside=aside.kind.value))

    def _comment(self, source: Source, aside: Aside) -> Passage:
        """Make a passage of a comment or a text box, with what it is about.

        A comment on a cell of a table is about that cell's mode and, if it holds an input, about that input. One on a
        declaration or a conclusion is about every mode.
        """
        label, modes = None, None
        if aside.kind in (AsideKind.COMMENT, AsideKind.STRUCK_OUT):
            if about := self._commented.get(_place(source)):
                label, modes = about
            elif source in self._read:
                modes = self._known.everything
        on = label if label and label.kind in INPUTS - {"frequency"} else None
        return Passage(
            source,
            aside.text,
            on.text if on else "",
            modes=modes,
            half_struck=aside.kind is AsideKind.STRUCK_OUT,
            on=on,
        )

    def _enter_judged(self, source: Source, judgement: Judgement, positions: list[Position] | None = None) -> None:
        entered = self._entered[source.sheet]
        positions = [each for each in positions or [(source.row, source.column)] if each not in entered]
        if not positions:
            return
        is_about_radio = isinstance(source.content, str) and judgement.reason not in ("", NOT_ABOUT_RADIO)
        if not (judgement.threats or is_about_radio or source in self._read):
            self._enter_at(source.sheet, Status.HARMLESS, NOT_ABOUT_RADIO, positions)
            return
        entered.update(positions)
        entry = self._entry(source, judgement, positions, str(source.content))
        is_used = source in self._read and not judgement.threats
        self._single.append(entry._replace(status=Status.USED, why=self._read[source]) if is_used else entry)

    def _entry(self, source: Source, judgement: Judgement, positions: list[Position], whole: str) -> Entry:
        if not judgement.threats:
            return Entry(Status.HARMLESS, judgement.reason, source, positions, whole)
        if self._profile.clears(judgement.text) or self._profile.clears(whole):
            return Entry(Status.HARMLESS, _CLEARED, source, positions, judgement.text)
        why = tried_as(judgement.threats)
        return Entry(Status.UNEXPLAINED, why, source, positions, judgement.text, threats=judgement.threats)

    def _enter(self, status: Status, why: str, sources: Iterable[Source]) -> None:
        filled = (source for source in sources if source.content is not None)
        for sheet, alike in groupby(filled, key=lambda source: source.sheet):
            self._enter_at(sheet, status, why, dict.fromkeys((source.row, source.column) for source in alike))

    def _enter_at(self, sheet: str, status: Status, why: str, positions: Iterable[Position]) -> None:
        """Enter those of the cells that are filled and have no entry yet."""
        entered, cells = self._entered[sheet], self._sheets[sheet].cells
        new = [position for position in positions if position not in entered and position in cells]
        entered.update(new)
        self._alike[sheet, status, why] += new


def _stands_under(run: Run, table: Table) -> bool:
    number, cells = next(iter(run.rows.items()))
    is_below = table.block.layout == "table" and number > table.first_row
    return is_below and min(cells) <= table.block.right and table.left <= max(cells)


def _texts_only(page: Page, run: Run) -> Run:
    """Keep only the words and the first row of a long list, which is a log or a trace."""
    first = next(iter(run.rows))
    rows: dict[int, Cells] = {
        number: {column: cell for column, cell in cells.items() if isinstance(cell.value, str) or number == first}
        for number, cells in run.rows.items()
        if number in page.worded or number == first
    }
    return run._replace(rows={number: cells for number, cells in rows.items() if cells})


def _place(source: Source) -> Place:
    return source.sheet, (source.row, source.column)


def _source(sheet: Sheet, position: Position) -> Source:
    cell = sheet.cells.get(position)
    return Source(sheet.name, *position, address(*position), cell and (cell.plain or cell.value))
