"""The summary workbook."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from mpexl.figures import round_down, round_up
from mpexl.model.findings import gravest, place_of
from mpexl.model.results import WorkbookResult
from mpexl.version import __version__
from mpexl.writing.provenance import run_time
from mpexl.writing.style import INK, OUT_OF_SCOPE, VERDICT_COLOURS, Styles
from mpexl.writing.summary.answer_columns import AnswerRow
from mpexl.writing.summary.listing import HEADER_ROW, Column, Content, Link, Listing, Styled, list_styles
from mpexl.writing.summary.overview import Overview, ProductLine, RuleAndTier, VerdictAndRatio
from mpexl.writing.summary.questions import Questions

_MOST_BARS = 30
_VERDICT_WIDTH, _RATIO_WIDTH = 18, 11
_FILE = Column("File", 38, "wrapped")
_FINDINGS = [
    *(_FILE, Column("Severity", 10, "verdict"), Column("Cell", 24, "wrapped"), Column("Finding", 80, "wrapped")),
    *(Column("Printed", 18, "wrapped"), Column("Recomputed", 18, "wrapped"), Column("Code", 22, "wrapped")),
]
_ERRORS = [_FILE, Column("Why, and what to do", 110, "wrapped")]
_MODES = [
    *(Column("Product", 28), Column("Mode", 26), Column("Verdict", _VERDICT_WIDTH, "verdict")),
    *(Column("From\nMHz", 10, "right"), Column("To\nMHz", 10, "right"), Column("EIRP\nmW", 11, "large")),
    *(Column("Distance\ncm", 10, "right"), Column("Density\nmW/cm²", 11, "small")),
]


class Summary:
    """The summary while it is written. It takes one result at a time, keeps none, and may raise OSError."""

    def __init__(self, path: Path, scopes: dict[RuleAndTier, str], answers: list[AnswerRow]) -> None:
        """Begin the summary. `scopes` are the rules and tiers of the whole run, with their titles."""
        self.scopes = scopes
        self._workbook = workbook = Workbook(path, {"constant_memory": True, "tmpdir": path.parent, "use_zip64": True})
        comments = f"mpexl {__version__}"
        workbook.set_properties({"title": "RF exposure summary", "comments": comments, "created": run_time()})
        self._styles = styles = list_styles(workbook)
        for name in ("Products", "Margins"):
            workbook.add_worksheet(name)
        ratios = [Column(f"{title}\nratio", max(_RATIO_WIDTH, len(title)), "small") for title in scopes.values()]
        columns = [*_MODES, *ratios, Column("Cell", 24, "status"), Column("File", 44), Column("Evidence", 14)]
        self._modes = Listing(
            workbook, styles, "Modes", columns, "Each mode alone. The sums are on the sheet Products."
        )
        note = "In the order of the files, the gravest first in each."
        self._findings = Listing(workbook, styles, "Findings", _FINDINGS, note)
        self._questions = Questions(workbook, styles, answers)

    def add(self, result: WorkbookResult) -> None:
        _add_modes(self._modes, result, list(self.scopes))
        for finding in result.findings:
            severity = Styled(finding.severity, f"severity: {finding.severity}")
            printed, recomputed = finding.printed or "", finding.recomputed or ""
            self._findings.add(result.file, severity, finding.place, finding.message, printed, recomputed, finding.code)
        self._questions.add(result)

    def close(self, overview: Overview, out: Path) -> None:
        """Write the sheets that are sorted by urgency, and the file."""
        workbook, styles = self._workbook, self._styles
        self._modes.close()
        self._findings.close()
        _write_products(workbook, styles, overview, out)
        _write_margins(workbook, styles, overview)
        errors = Listing(workbook, styles, "Errors", _ERRORS, "The files that could not be read or annotated.")
        for line in overview.lines:
            if line.problem:
                errors.add(line.file, line.problem)
        errors.close()
        self._questions.close()
        try:
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps

    def discard(self) -> None:
        """Let go of the files that hold the rows so far, which Windows could otherwise not delete."""
        for sheet in self._workbook.worksheets():
            with suppress(OSError):
                sheet.row_data_fh.close()


def _write_products(workbook: Any, styles: Styles, overview: Overview, out: Path) -> None:
    any_marked = any(line.marked for line in overview.lines)
    note = f"{overview.tally()} Made by mpexl {__version__} at {run_time():%Y-%m-%d %H:%M} UTC."
    listing = Listing(workbook, styles, "Products", list(_product_columns(overview, any_marked)), note)
    for line in overview.lines:
        listing.add(*_product_cells(line, overview, any_marked, out))
    listing.close()


def _product_columns(overview: Overview, any_marked: bool) -> Iterator[Column]:
    yield from (Column("Product", 30), Column("Verdict", _VERDICT_WIDTH, "verdict"))
    if overview.baseline_scopes:
        yield Column("Changed\nfrom", _VERDICT_WIDTH, "verdict")
    titles = [f"Baseline {overview.title(scope)}" for scope in overview.baseline_scopes]
    titles += map(overview.title, overview.scopes)
    for title in titles:
        yield Column(f"{title}\nverdict", max(_VERDICT_WIDTH, len(title)), "verdict")
        yield Column(f"{title}\nratio", max(_RATIO_WIDTH, len(title)), "small")
    yield from (Column("Margin\ndB", 9, "fixed"), Column("Ratio is 1\nat cm", 10, "fixed"), Column("Dominant mode", 24))
    yield from (Column("Findings:\nerrors", 9, "right"), Column("Findings:\nwarnings", 10, "right"))
    yield Column("Annotated\ncopy", 12, "link")
    if any_marked:
        yield Column("Marked\nPDF", 10, "link")
    yield from (Column("File", 44), Column("Unexplained", 13, "right"))


def _product_cells(line: ProductLine, overview: Overview, any_marked: bool, out: Path) -> Iterator[Content]:
    """Give a product's row, in the order of `_product_columns`."""
    yield _name(line)
    yield Styled(line.verdict.label, "severity: error") if line.problem else line.verdict.label
    if overview.baseline_scopes:
        yield line.before.label if line.before and line.flips else ""
    yield from _under(overview.baseline_scopes, line.baseline)
    yield from _under(overview.scopes, line.totals)
    yield None if line.margin_db is None else round_down(line.margin_db)
    yield None if line.min_distance_cm is None else round_up(line.min_distance_cm)
    yield line.dominant_mode
    yield from (None, None) if line.problem else (line.errors, line.warnings)
    yield _link(line.output, out) if line.output else Styled("See Errors", "text")
    if any_marked:
        yield _link(line.marked, out) if line.marked else ""
    yield line.file
    yield None if line.problem else line.unexplained


def _link(path: str, out: Path) -> Link:
    return Link(Path(path).relative_to(out).as_posix(), "Open")


def _name(line: ProductLine) -> str:
    return line.name or Path(line.file).name


def _under(scopes: list[RuleAndTier], totals: dict[RuleAndTier, VerdictAndRatio]) -> Iterator[Content]:
    """Give a verdict and a ratio for each rule and tier. Both are blank under one that was not applied."""
    for scope in scopes:
        rated = totals.get(scope)
        yield from (rated.verdict.label, rated.ratio) if rated else ("", "")


def _write_margins(workbook: Any, styles: Styles, overview: Overview) -> None:
    margins = [(round_down(line.margin_db), line) for line in overview.lines if line.margin_db is not None]
    shown = sorted(margins, key=lambda pair: pair[0])[:_MOST_BARS]
    note = "A margin alone is no pass: see the verdict."
    if len(shown) < len(margins):
        note = f"The smallest {len(shown)} of {len(margins)}. {note}"
    columns = [Column("Product", 30), Column("Verdict", _VERDICT_WIDTH, "verdict"), Column("Margin\ndB", 9, "fixed")]
    listing = Listing(workbook, styles, "Margins", columns, note)
    for margin_db, line in shown:
        listing.add(_name(line), line.verdict.label, margin_db)
    listing.close()
    if shown:
        listing.sheet.insert_chart(HEADER_ROW + 1, len(columns) + 1, _chart(workbook, shown))


def _chart(workbook: Any, shown: list[tuple[float, ProductLine]]) -> Any:
    first, last = HEADER_ROW + 1, HEADER_ROW + len(shown)
    font = {"size": 9}
    text_colours = {label: text for label, (text, _) in VERDICT_COLOURS.items()}
    chart = workbook.add_chart({"type": "bar"})
    chart.add_series(
        {
            "categories": ["Margins", first, 0, last, 0],
            "values": ["Margins", first, 2, last, 2],
            # Rows are forgotten as they are written, so the chart cannot take its stored values from them.
            "categories_data": [_name(line) for _, line in shown],
            "values_data": [margin_db for margin_db, _ in shown],
            "points": [{"fill": {"color": text_colours[line.verdict.label]}} for _, line in shown],
            "data_labels": {"value": True, "num_format": "0.00", "font": font},
            "gap": 50,
        }
    )
    chart.set_title({"name": "Margin to the limit, dB", "name_font": {"size": 12, "color": INK}})
    chart.set_legend({"none": True})
    chart.set_y_axis({"reverse": True, "label_position": "low", "num_font": font})
    chart.set_x_axis({"num_format": "0", "num_font": font, "major_gridlines": {"visible": False}, "visible": False})
    chart.set_size({"width": 720, "height": 110 + 18 * len(shown)})
    return chart


def _add_modes(listing: Listing, result: WorkbookResult, scopes: list[RuleAndTier]) -> None:
    for product in result.products:
        for mode in product.modes:
            ratios: dict[RuleAndTier, float | None] = {(each.rule, each.exposure): each.ratio for each in mode.results}
            verdict = gravest(each.verdict for each in mode.results).label if mode.results else OUT_OF_SCOPE
            listing.add(
                *(product.name, mode.name, verdict),
                *(mode.f_low_mhz, mode.f_high_mhz, mode.eirp_mw, mode.distance_cm, mode.density_mw_cm2),
                *(ratios.get(scope, "") for scope in scopes),
                *(place_of(mode.cell, mode.page), result.file, mode.evidence),
            )
