"""The Record sheet: what was run on what, and how the workbook was understood."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from mpexl.evaluation.outcome import Case
from mpexl.figures import figure, listed
from mpexl.model.calculation import Source
from mpexl.model.ledger import Status
from mpexl.model.options import Options
from mpexl.model.results import UsedAnswer
from mpexl.rules import catalogue
from mpexl.sheets import quoted_sheet
from mpexl.writing.canvas import TITLE_POINTS, Canvas, Words, reference
from mpexl.writing.guards import Guards
from mpexl.writing.provenance import FORMAT, Provenance
from mpexl.writing.style import Styles, height_for

Setting = tuple[str, str, str]  # its name, its value and a key of _ORIGINS

_WIDTHS = [18.0, 50.0, 38.0, 11.0]
_TALLEST_ROW = 409
_ORIGINS = {
    "option": "An option",
    "answer": "The answers file",
    "rules file": "A rules file",
    "sheet": "The workbook",
    "list": "A list in the workbook",
    "note": "A note in the workbook",
    "radios": "The workbook's Radio column",
    "profile": "The profile",
    "default": "The default",
    "assumed": "Assumed",
}
DECISION_RULE = (
    "At 20 cm or more, a mode or a sum passes if its ratio is at most 1. Closer than that, only an exemption or a "
    "measured value passes; under FCC rules, above 6 GHz, so does a density beyond a stated far-field distance. "
    "Values are compared unrounded, with no allowance for uncertainty. "
    "Where the workbook can be read in more than one way, every reading must give the same verdict."
)
_KEPT = (
    "Hidden rows at the end of this sheet keep a packed copy of every cell in the workbook, and of any profile and "
    "rules file, for mpexl verify. If you delete something confidential, run mpexl again before you pass the file on."
)


def write_record(
    sheet: Any, styles: Styles, case: Case, answers: list[UsedAnswer], provenance: Provenance, guards: Guards
) -> list[str]:
    """Write the sheet, and give the conditions under which no header or note has changed."""
    page = Canvas(sheet, styles, _WIDTHS)
    sheet.set_portrait()
    sheet.set_row(0, TITLE_POINTS)
    page.line("Record", "title")
    for fact in _facts(provenance):
        _write_row(page, *fact)
    page.heading("Settings")
    page.header(["Setting", "Value", "Came from", ""], left=(0, 1, 2))
    for name, value, origin in _settings(case, provenance.options):
        _write_row(page, name, value, _ORIGINS[origin])
    if answers:
        _write_answers(page, answers, provenance.options)
    page.heading("Decision rule")
    page.paragraph(DECISION_RULE)
    page.heading("How the workbook was read")
    intact = _write_readings(page, case, guards)
    page.next_row()
    page.paragraph(_KEPT)
    sheet.print_area(0, 0, page.row - 1, len(_WIDTHS) - 1)
    return intact


def _write_answers(page: Canvas, answers: list[UsedAnswer], options: Options) -> None:
    page.heading("Answers")
    page.header(["Cell", "What it comes to", "Answer", "Relief"], left=range(4))
    given = {answer.key: answer for answer in options.answers}
    for used in answers:
        answer = given[used.key]
        reply = f"{answer.reply} (for all files)" if answer.for_all else answer.reply
        _write_row(page, used.cell or "", used.as_a_sentence, reply, status="relief" if used.relief else "none")


def write_hidden_rows(sheet: Any, texts: list[str]) -> None:
    """Write each text in a hidden row, below all that the sheet shows."""
    for row, text in enumerate(texts, sheet.dim_rowmax + 2):
        sheet.set_row(row, None, None, {"hidden": True})
        sheet.write_string(row, 0, text)


def _write_row(page: Canvas, *texts: str, status: Words | str | None = None) -> None:
    """Write a row of wrapped texts. Without a status, the last text takes the rest of the row."""
    last = len(texts) - 1
    widths = [*_WIDTHS[:last], sum(_WIDTHS[last:]) if status is None else _WIDTHS[last]]
    for column, text in enumerate(texts[:last]):
        page.put(column, text, "wrapped")
    if status is None:
        page.span(last, len(_WIDTHS) - 1, texts[last], "wrapped")
    else:
        page.put(last, texts[last], "wrapped")
        page.put(last + 1, status, "wrapped")
    page.sheet.set_row(page.row, max(map(_height, texts, widths)))
    page.next_row()


def _height(text: str, width: float) -> float:
    return min(_TALLEST_ROW, sum(height_for(line, width) for line in text.split("\n")))


def _write_readings(page: Canvas, case: Case, guards: Guards) -> list[str]:
    """Write how each cell was understood, and give the condition that those which are watched are unchanged."""
    page.header(["Cell", "Text", "Understood as", "Unchanged"], left=range(4))
    first, watched = page.row + 1, 0
    for source, meanings in _understood(case).items():
        status: Words | str = ""
        if isinstance(source.content, str) and guards.is_plain(source):
            status = Words("yes", f'IF(EXACT({reference(source)},{page.address(1)}),"yes","NO")')
            watched += 1
        text = "" if source.content is None else str(source.content)
        _write_row(page, str(source), text, "; ".join(dict.fromkeys(meanings)), status=status)
    return [f'COUNTIF({quoted_sheet(page.sheet.name)}!$D${first}:$D${page.row},"yes")={watched}'] if watched else []


def _facts(provenance: Provenance) -> Iterator[tuple[str, str]]:
    yield "Input", provenance.file
    yield "SHA-256", provenance.sha256
    yield "Run", provenance.time
    yield "Program", f"mpexl {provenance.version}, record format {FORMAT}"
    yield "Options", " ".join(provenance.options.flags().values()) or "none"
    yield "Profile", provenance.options.profile.name if provenance.options.profile else "none"


def _settings(case: Case, options: Options) -> Iterator[Setting]:
    settings, from_files = case.settings, {rule.id for rule in catalogue(options.rule_files).users_rules}
    for rule in settings.rules:
        clauses = dict.fromkeys(f"Limits: {rule.table(tier).clause}" for tier in settings.tiers)
        origin = "rules file" if rule.id in from_files else _origin("rules", case, options)
        yield f"Rule {rule.id}", "\n".join([rule.title, *clauses]), origin
    yield "Exposure", " and ".join(settings.tiers), _origin("exposure", case, options)
    yield from _distances(case, options)
    if options.reflection:
        yield "Reflection factor", figure(options.reflection), "option"
    elif factors := sorted({mode.reflection for mode in case.calculation.modes} - {1}):
        yield "Reflection factor", listed(list(map(figure, factors))), "sheet"
    yield from _combinations(case, options)


def _distances(case: Case, options: Options) -> Iterator[Setting]:
    if options.distance_cm:
        yield "Distance", f"{options.distance_cm:g} cm", _given("distance", options)
        return
    default = case.settings.default_distance_cm
    by_origin: dict[str, set[float]] = defaultdict(set)
    for mode in case.calculation.modes:
        if mode.distance_cm:
            cm = mode.distance_cm.value
            if mode.distance_stated:
                by_origin["sheet"].add(cm)
            else:
                by_origin["profile" if cm == default else "assumed"].add(cm)
    for origin, distances in by_origin.items():
        yield "Distance", f"{listed([f'{cm:g}' for cm in sorted(distances)])} cm", origin


def _combinations(case: Case, options: Options) -> Iterator[Setting]:
    for product in case.products:
        origin: str = product.basis
        if origin == "option":
            origin = _given("simultaneous", options) if options.simultaneous else "profile"
        name = f"{product.name}: " if len(case.products) > 1 else ""
        yield "Simultaneous", name + product.understood, origin


def _origin(name: str, case: Case, options: Options) -> str:
    origin = case.settings.origins[name]
    return _given(name, options) if origin == "option" else origin


def _given(name: str, options: Options) -> str:
    """Give the origin of a setting that the run was given: the answers file, or an option."""
    return "answer" if name in options.answered else "option"


def _understood(case: Case) -> dict[Source, list[str]]:
    """Give what each cell was understood as."""
    meanings: dict[Source, list[str]] = defaultdict(list)
    for understanding in case.calculation.understood:
        meanings[understanding.source].append(understanding.meaning)
    for note in case.calculation.notes:
        readings = (product.read_as[note.source] for product in case.products if note.source in product.read_as)
        meanings[note.source].append(next(readings, "About simultaneous transmission; not used"))
    for entry in case.calculation.ledger.entries:
        if entry.status is Status.UNEXPLAINED:
            meanings[entry.source].append(f"Unexplained {entry.aside or 'text'}, {entry.why}")
        elif entry.text and not entry.aside and entry.source not in meanings:
            meanings[entry.source].append(f"{entry.status.value.capitalize()}: {entry.why}")
    return meanings
