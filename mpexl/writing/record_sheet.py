"""The Record sheet: what was run on what, and how the workbook was understood."""

from collections.abc import Iterator
from typing import Any

from mpexl.evaluation.outcome import Outcome
from mpexl.model.calculation import Source
from mpexl.model.options import Options
from mpexl.sheets import quoted_sheet
from mpexl.writing.canvas import Canvas, Words
from mpexl.writing.guards import Guards, reference
from mpexl.writing.provenance import FORMAT, Provenance
from mpexl.writing.style import Styles, height_for

_WIDTHS = [22.0, 62.0, 52.0, 12.0]
_ORIGINS = {
    "option": "given as an option",
    "sheet": "named in the workbook",
    "profile": "from the profile",
    "default": "the default",
}
DECISION_RULE = (
    "At 20 cm or more, a ratio of at most 1 passes. Closer than that, only an exemption or a measured value passes. "
    "Values are compared unrounded, with no allowance for uncertainty. "
    "Where the workbook can be read in more than one way, every reading must give the same verdict."
)


def write_record(sheet: Any, styles: Styles, outcome: Outcome, provenance: Provenance, guards: Guards) -> list[str]:
    """Returns the condition that no header or note has changed."""
    page = Canvas(sheet, styles, _WIDTHS)
    sheet.set_row(0, 26)
    page.line("Record", "title")
    page.next_row()
    for name, text in _facts(outcome, provenance):
        page.put(0, name, "wrapped")
        page.span(1, 3, text, "wrapped")
        sheet.set_row(page.row, height_for(text, sum(_WIDTHS[1:])))
        page.next_row()

    page.heading("How the workbook was read")
    page.header(["Cell", "Text", "Understood as", "Unchanged"], left=(0, 1, 2), centre=(3,))
    first, watched = page.row + 1, 0
    for source, meanings in _understood(outcome).items():
        text, meaning = "" if source.content is None else str(source.content), "; ".join(meanings)
        page.put(0, str(source), "wrapped")
        page.put(1, text, "wrapped")
        page.put(2, meaning, "wrapped")
        if isinstance(source.content, str) and guards.is_plain(source):
            page.put(3, Words("yes", f'IF(EXACT({reference(source)},{page.address(1)}),"yes","NO")'), "status")
            watched += 1
        sheet.set_row(
            page.row, max(height_for(text, _WIDTHS[1]) + 13.5 * text.count("\n"), height_for(meaning, _WIDTHS[2]))
        )
        page.next_row()
    last = page.row
    sheet.print_area(0, 0, last - 1, 3)
    return [f'COUNTIF({quoted_sheet(sheet.name)}!$D${first}:$D${last},"yes")={watched}'] if watched else []


def write_hidden_rows(sheet: Any, texts: list[str]) -> None:
    """Below all that the sheet shows."""
    for row, text in enumerate(texts, sheet.dim_rowmax + 2):
        sheet.set_row(row, None, None, {"hidden": True})
        sheet.write_string(row, 0, text)


def _facts(outcome: Outcome, provenance: Provenance) -> Iterator[tuple[str, str]]:
    settings, options = outcome.case.settings, provenance.options
    yield "Input", provenance.file
    yield "SHA-256", provenance.sha256
    yield "Run", provenance.time
    yield "Program", f"mpexl {provenance.version}, record format {FORMAT}"
    yield "Options", " ".join(_flags(options)) or "none"
    if options.answered:
        yield "From the answers file", ", ".join(options.answered)
    if options.profile:
        yield "Profile", options.profile.name
    titles = "; ".join(f"{rule.title} [{rule.id}]" for rule in settings.rules)
    yield "Rules", f"{titles} ({_ORIGINS[settings.origins['rules']]})"
    yield "Exposure", f"{' and '.join(settings.tiers)} ({_ORIGINS[settings.origins['exposure']]})"
    yield "Decision rule", DECISION_RULE
    for product in outcome.case.products[:50]:
        yield "Simultaneous", f"{product.name}: {product.understood} (basis: {product.basis})"[:2000]


def _flags(options: Options) -> Iterator[str]:
    given = {
        "rules": ",".join(options.rules or ()),
        "exposure": options.exposure,
        "distance": options.distance_cm and f"{options.distance_cm:g}cm",
        "simultaneous": options.simultaneous and f'"{options.simultaneous}"',
        "reflection": options.reflection,
        "reserve": options.reserve,
        "baseline": ",".join(options.baseline),
        "profile": options.profile and options.profile.name,
    }
    yield from (f"--{name} {value}" for name, value in given.items() if value)
    yield from (f"--rules-file {document.name}" for document in options.rule_files)


def _understood(outcome: Outcome) -> dict[Source, dict[str, None]]:
    calculation = outcome.case.calculation
    found: dict[Source, dict[str, None]] = {}
    for understanding in calculation.understood:
        found.setdefault(understanding.source, {})[understanding.meaning] = None
    for note in calculation.notes:
        readings = [product.read_as[note.source] for product in outcome.case.products if note.source in product.read_as]
        found.setdefault(note.source, {})[readings[0] if readings else "About simultaneous transmission; not used"] = (
            None
        )
    return found
