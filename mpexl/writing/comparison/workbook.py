"""The workbook that sets old and new side by side."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from mpexl.errors import InputError
from mpexl.model.changes import PRINTED, QUANTITIES, Comparison, ModeFigures, ModePair, ResultChange, scope_label
from mpexl.model.findings import gravest
from mpexl.sheets import open_book, read_file
from mpexl.version import __version__
from mpexl.writing.comparison import wording
from mpexl.writing.provenance import run_time
from mpexl.writing.style import LARGE, RULE, SEVERITY_COLOURS, SMALL, Styles
from mpexl.writing.summary.listing import Column, Content, Listing, Styled

_SHEETS = ["Comparison", "Modes", "Sums", "Cells"]
_VERDICTS = [Column("Old\nverdict", 18, "verdict"), Column("New\nverdict", 18, "verdict")]
_FORMATS = dict.fromkeys(QUANTITIES.values(), "General") | {QUANTITIES[name]: LARGE for name in ("power_mw", "eirp_mw")}
_FORMATS |= {QUANTITIES["gain_dbi"]: "0.00", QUANTITIES["duty"]: "0.0##%"}


def comparison_workbook(comparisons: Sequence[Comparison]) -> bytes:
    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": "Comparison", "comments": f"mpexl {__version__}", "created": run_time()})
        sheets = _Sheets(workbook, comparisons)
        for write in (sheets.files, sheets.modes, sheets.sums, sheets.cells):
            write().close()
    return file.getvalue()


def is_comparison(path: Path) -> bool:
    """Whether a file is a workbook that `comparison_workbook` wrote."""
    try:
        return open_book(read_file(path), str(path)).sheet_names == _SHEETS
    except InputError:
        return False


class _Sheets:
    def __init__(self, workbook: Any, comparisons: Sequence[Comparison]) -> None:
        self._workbook, self._styles, self._all = workbook, Styles(workbook), comparisons
        self._different = [comparison for comparison in comparisons if comparison.status == "different"]
        self._several = len(comparisons) > 1

    def files(self) -> Listing:
        columns = [Column("Old file", 32, "wrapped"), Column("New file", 32, "wrapped")]
        columns += [Column("Status", 12, "verdict"), *_VERDICTS, Column("What changed", 60, "wrapped")]
        note = f"{wording.tally(self._all)} Compared by mpexl {__version__} at {run_time():%Y-%m-%d %H:%M} UTC."
        listing = Listing(self._workbook, self._styles, "Comparison", columns, note)
        for comparison in self._all:
            verdicts = map(wording.label, (comparison.old_verdict, comparison.new_verdict))
            text = " ".join([wording.headline(comparison), *comparison.layout])
            listing.add(comparison.old_file, comparison.new_file, wording.STATUSES[comparison.status], *verdicts, text)
        return listing

    def modes(self) -> Listing:
        modes = [mode for comparison in self._different for pair in comparison.pairs for mode in pair if mode]
        titles = list(dict.fromkeys([*QUANTITIES.values(), *(title for mode in modes for title in _figures(mode))]))
        columns = [Column("Mode", 24, "wrapped"), Column("Change", 10)]
        for side, verdict in zip(("Old", "New"), _VERDICTS, strict=True):
            for title in titles:
                heading = "\n".join([side, *title.split(" ", 1)])
                columns.append(Column(heading, 10, "right" if title in _FORMATS else "small"))
            columns.append(verdict)
        listing = self._listing("Modes", columns, "Old on the left, new on the right. What differs is bold and shaded.")
        for comparison in self._different:
            changes = {(change.old_cell, change.new_cell, change.name): change for change in comparison.modes}
            for pair in comparison.pairs:
                old, new = pair
                mode = next(filter(None, (new, old)))
                change = changes.get((old and old.cell, new and new.cell, mode.name))
                name = f"{mode.product}: {mode.name}" if mode.product else mode.name
                self._add(listing, comparison, name, change.kind if change else "", *self._sides(pair, change, titles))
        return listing

    def _sides(self, pair: ModePair, change: ResultChange | None, titles: list[str]) -> Iterator[Content]:
        changed = {figure.label for figure in change.figures} if change else set()
        for mode in pair:
            figures = _figures(mode) if mode else {}
            for title in titles:
                look = self._look(_FORMATS.get(title, SMALL), changed=title in changed and title in figures)
                yield Styled(figures.get(title), look)
            yield wording.label(mode and gravest(rated.verdict for rated in mode.rated))

    def _look(self, number_format: str, changed: bool) -> str:
        """Give the name of a style with this number format, which is made when it is first needed."""
        name = f"{number_format} {changed}"
        if name not in self._styles:
            look = {"font_size": 10, "valign": "vcenter", "align": "right", "bottom": 1, "bottom_color": RULE}
            mark = {"bold": True, "bg_color": SEVERITY_COLOURS["warning"][1]} if changed else {}
            self._styles[name] = self._workbook.add_format(look | mark | {"num_format": number_format})
        return name

    def sums(self) -> Listing:
        columns = [Column("Sum", 44, "wrapped"), Column("Figure", 26), Column("Old", 12, "small")]
        columns += [Column("New", 12, "small"), *_VERDICTS]
        listing = self._listing("Sums", columns, "The sums that changed.")
        for comparison in self._different:
            for change in comparison.sums:
                for figure in change.figures:
                    verdicts = map(wording.label, (figure.old_verdict, figure.new_verdict))
                    self._add(listing, comparison, change.label, figure.label, figure.old, figure.new, *verdicts)
        return listing

    def cells(self) -> Listing:
        widths = {"Part": 10, "Change": 18, "Mode": 22, "Old cell": 16, "Old": 38, "New cell": 16, "New": 38}
        columns = [Column(title, width, "wrapped") for title, width in widths.items()]
        listing = self._listing("Cells", columns, "Inputs come first, and results that only followed a change last.")
        for comparison in self._different:
            for cell in sorted(comparison.cells, key=lambda cell: (cell.kind == "followed", cell.part != "input")):
                what = wording.PARTS[cell.part], wording.KINDS[cell.kind], ", ".join(cell.modes)
                old, new = wording.contents(cell)
                self._add(listing, comparison, *what, cell.old_cell, old, cell.new_cell, new)
            for change in comparison.modes:
                for figure in change.figures:
                    if figure.quantity.startswith(PRINTED):
                        what = "result", figure.label, change.label
                        old, new = wording.old_and_new(figure)
                        self._add(listing, comparison, *what, change.old_cell, old, change.new_cell, new)
        return listing

    def _listing(self, name: str, columns: list[Column], note: str) -> Listing:
        file = [Column("File", 30, "wrapped")] if self._several else []
        return Listing(self._workbook, self._styles, name, [*file, *columns], note)

    def _add(self, listing: Listing, comparison: Comparison, *contents: Content) -> None:
        if self._several:
            contents = (comparison.new_file, *contents)
        listing.add(*contents)


def _figures(mode: ModeFigures) -> dict[str, float | None]:
    """Give a mode's inputs and ratios by the titles of their columns."""
    inputs = {QUANTITIES[quantity]: value for quantity, value in mode.inputs.items()}
    return inputs | {scope_label(rated.rule, rated.exposure): rated.ratio for rated in mode.rated}
