"""Which lines belong to one form, where a sheet has several above or beside each other."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from mpexl.reading.language.bands import technologies
from mpexl.reading.language.units import bounded_internal
from mpexl.reading.quantities import INPUTS, NAMES, SOURCES, Kind, Kinds
from mpexl.reading.regions.lines import Line
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.table import FIGURES, RADIATED_POWERS

DEFINING: Kinds = SOURCES | {"frequency", "gain"}  # a second one of these is another mode's
_IDENTIFYING: Kinds = frozenset({"mode", "frequency", "gain"})
_MOST_WORDS_WITHOUT_A_VALUE = 10  # a longer text is a sentence, and no label whose value is missing
_SAME_FIGURE = 0.01  # the share by which one figure may differ from itself in another unit


def group_lines(page: Page, lines: Sequence[Line]) -> list[list[Line]]:
    """Give the lines of each form or transposed table."""
    return [group for panel in _panels(page, lines) for group in _rejoined(page, _groups(_runs(panel)))]


def _panels(page: Page, lines: Sequence[Line]) -> list[list[Line]]:
    """Part the lines of forms that stand side by side. Each has its powers in a column of its own."""
    columns = sorted({line.column for line in lines if line.kind in SOURCES and line.values})
    apart = (column for before, column in pairwise(columns) if column - before > 1)
    starts = [column for column in apart if not _continues_a_form(page, lines, column)]
    panels: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        column = line.column + 1 if line.kind in FIGURES else line.column  # a figure's label may stand a column early
        panels[bisect_right(starts, column)].append(line)
    return list(panels.values())


def _continues_a_form(page: Page, lines: Sequence[Line], start: int) -> bool:
    """Whether the lines from this column on are the second half of the form to their left, and no form of their own."""
    right = [line for line in lines if line.column >= start and line.values]
    left = [line for line in lines if line.column < start and line.values]
    here, before = _kinds(right), _kinds(left)
    if "power" in before and here & DEFINING <= RADIATED_POWERS:
        return True  # its results
    if here & before & {"frequency", "density", "mode"}:
        return False
    first, again = _first_power(left), _first_power(right)
    if first and again:  # its inputs again, in other units
        return first.row == again.row and first.label.unit != again.label.unit and _same_figure(page, first, again)
    radiated = [line.row for line in left if line.kind in SOURCES]
    return again is not None and "gain" not in before and min(radiated, default=0) > again.row


def _runs(panel: list[Line]) -> Iterator[list[Line]]:
    """Give the unbroken stretches of lines, cut again where the labels start over."""
    run: list[Line] = []
    seen: dict[object, Line] = {}  # the run's lines by their labels
    has_source = False
    title: Line | None = None
    for line in panel:
        if not _is_entry(line):
            title = line
            continue
        earlier = seen.get(_wording(line))
        starts_over = earlier and (has_source or line.kind in SOURCES) and _is_again(earlier, line, run[-1])
        if run and (line.row > run[-1].row + 1 or starts_over):
            yield run
            run, seen, has_source = [], {}, False
        run.append(_under_title(line, title))
        seen.setdefault(_wording(line), run[-1])
        has_source = has_source or line.kind in SOURCES
    if run:
        yield run


def _wording(line: Line) -> object:
    """What a label has in common with itself in the next form, which may have its radio's name before it."""
    is_after_a_name = len(line.texts) > 1 and line.kind == "frequency"
    return line.texts[-1] if is_after_a_name else line.label.text, line.kind, line.label.unit


def _is_entry(line: Line) -> bool:
    """Whether a line is no title. A label whose value is missing still counts, so that the gap is reported."""
    if line.values or line.unit:
        return True
    if line.words:
        return line.kind is not None and line.kind != "simultaneous"
    if len(line.texts[0].split()) > _MOST_WORDS_WITHOUT_A_VALUE:
        return False
    is_a_legend = "=" in line.texts[0]  # "f = frequency in MHz"
    waits = (line.label.unit and not is_a_legend) or line.texts[0].rstrip().endswith((":", "：", "="))
    return line.kind in INPUTS and bool(waits) and not any(character.isdigit() for character in line.texts[0])


def _is_again(earlier: Line, line: Line, last: Line) -> bool:
    """Whether a label that comes again begins another mode, and does not give the line before in another unit."""
    converts = line.headers == last.headers or (earlier is last and earlier.typed_unit != line.typed_unit)
    return line.kind in INPUTS | NAMES and not converts


def _under_title(line: Line, title: Line | None) -> Line:
    """The results under a title such as "Controlled environment" are for that tier."""
    tier = title.label.tier if title else None
    if tier is None or line.label.tier or line.kind in INPUTS:
        return line
    return replace(line, label=line.label._replace(concepts=line.label.concepts | {tier}))


@dataclass
class _Group:
    """The lines of one form so far."""

    lines: list[Line] = field(default_factory=list)
    kinds: set[Kind | None] = field(default_factory=set)
    defining: set[object] = field(default_factory=set)

    def add(self, run: list[Line]) -> "_Group":
        self.lines += run
        self.kinds |= _kinds(run)
        self.defining |= _defining(run)
        return self


def _groups(runs: Iterable[list[Line]]) -> list[_Group]:
    """Join the runs that make up each form, although empty rows or subtitles may lie between them."""
    groups: list[_Group] = []
    waiting: list[Line] = []  # the name, frequency or gain of the next form
    for run, after in pairwise([*runs, []]):
        kinds, following, held = _kinds(run), _kinds(after), groups[-1].kinds if groups else set()
        identity = kinds & _IDENTIFYING
        if kinds & SOURCES:
            if groups and not waiting and not _defining(run) & groups[-1].defining:
                groups[-1].add(run)
            else:
                groups.append(_Group().add(waiting + run))
            waiting = []
        elif following & SOURCES and identity - following and (not groups or identity & held):
            waiting = run
        elif (identity - {"mode"}) & held and len(kinds & INPUTS) > 1:
            groups.append(_Group().add(run))  # a mode whose power line is missing
        elif groups and kinds & (FIGURES - {"sum"}):
            groups[-1].add(run)
    return groups


def _defining(lines: list[Line]) -> set[object]:
    """What a form can have only once: a frequency, a gain, and each source in each unit, for each band or radio."""
    return {
        (line.kind, line.kind in SOURCES and line.label.unit, line.label.band, technologies(line.label.text))
        if line.kind != "frequency"
        else line.kind
        for line in lines
        if line.kind in DEFINING
    }


def _rejoined(page: Page, groups: list[_Group]) -> list[list[Line]]:
    """Join the two parts of a long form that lists its inputs, and repeats them where it works out its result."""
    joined = groups[:1]
    for group in groups[1:]:
        before = joined[-1]
        is_open = "frequency" in before.kinds and "density" not in before.kinds
        concludes = group.kinds & {"density", "frequency", "mode"} == {"density"}
        if is_open and concludes and _same_figure(page, _first_power(before.lines), _first_power(group.lines)):
            before.add(group.lines)
        else:
            joined.append(group)
    return [group.lines for group in joined]


def _kinds(lines: list[Line]) -> set[Kind | None]:
    """The kinds that some lines have."""
    return {line.kind for line in lines}


def _first_power(lines: list[Line]) -> Line | None:
    return next((line for line in lines if line.kind == "power"), None)


def _same_figure(page: Page, one: Line | None, other: Line | None) -> bool:
    return math.isclose(_figure(page, one), _figure(page, other), rel_tol=_SAME_FIGURE)


def _figure(page: Page, line: Line | None) -> float:
    """A line's first value in internal units, or NaN."""
    amounts = page.slot(line.row, line.values[0].column).amounts if line and line.values else ()
    unit = amounts[0].unit or line.label.unit if line and amounts else None
    return bounded_internal(amounts[0].value, unit) if unit else math.nan
