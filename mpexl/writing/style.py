"""The look of every sheet that we write."""

from typing import Any

from mpexl.model.findings import Verdict

INK, RULE, SHADE, MUTED = "#1F3864", "#BFC7D5", "#EEF2F8", "#595959"
RUN_AGAIN = "RUN AGAIN"
OUT_OF_SCOPE = "not in scope"  # for the verdict of a mode that none of the chosen rules and tiers is for
VERDICT_COLOURS = {  # text, then fill
    Verdict.PASS.label: ("#0B5D1E", "#D5EFD9"),
    Verdict.FAIL.label: ("#9C0006", "#FFC7CE"),
    Verdict.ERROR.label: ("#9C0006", "#FFC7CE"),
    Verdict.INCOMPLETE.label: ("#7A4B00", "#FFEB9C"),
    Verdict.NEEDS_EVALUATION.label: ("#7A4B00", "#FCE4D6"),
    RUN_AGAIN: ("#262626", "#D9D9D9"),
}
SEVERITY_COLOURS = {"error": ("#9C0006", "#FFC7CE"), "warning": ("#7A4B00", "#FFEB9C"), "info": (INK, SHADE)}

# Four significant digits or more, however small the value becomes.
SMALL = "[<0.001]0.000E+00;[<0.1]0.000000;0.0000"
LARGE = "[<0.01]0.000E+00;[<10]0.0000;0.00"
A4 = 9  # as XlsxWriter numbers paper sizes
TITLE_HEIGHT, LINE_HEIGHT = 26, 13.5  # in points

_TALLEST_ROW, _ROW_PADDING = 409, 2  # in points
_LETTERS_PER_WIDTH = 1.02  # a column's width is counted in digits, which are a little wider than the average letter
_LAST_NARROW = "\u2e7f"  # Chinese, Japanese and Korean characters follow it, and are twice as wide

_TEXT = {"font_name": "Calibri", "font_size": 10, "valign": "vcenter"}
_CELL = _TEXT | {"bottom": 1, "bottom_color": RULE}
_NUMBER = _CELL | {"align": "right"}
_HEAD = _TEXT | {"bold": True, "font_color": "#FFFFFF", "bg_color": INK}
_UNROUNDED = {"num_format": "General", "shrink": True}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": _TEXT | {"font_size": 16, "bold": True, "font_color": INK},
    "heading": _TEXT | {"font_size": 12, "bold": True, "font_color": INK},
    "plain": _TEXT,
    "bold": _TEXT | {"bold": True},
    "muted": _TEXT | {"font_color": MUTED, "italic": True},
    "paragraph": _TEXT | {"text_wrap": True, "valign": "top"},
    "head": _HEAD | {"text_wrap": True, "align": "right"},
    "head left": _HEAD | {"text_wrap": True},
    "head centre": _HEAD | {"text_wrap": True, "align": "center"},
    "bar": _HEAD,  # a header that does not wrap, and so leaves the height of a lab's row alone
    "bar right": _HEAD | {"align": "right"},
    "bar centre": _HEAD | {"align": "center"},
    "text": _CELL,
    "name": _CELL | {"shrink": True},
    "right": _NUMBER,
    "shrunk": _NUMBER | {"shrink": True},
    "wrapped": _CELL | {"text_wrap": True, "valign": "top"},
    "link": _CELL | {"font_color": "#0563C1", "underline": 1, "valign": "top"},
    "small": _NUMBER | {"num_format": SMALL},
    "large": _NUMBER | {"num_format": LARGE},
    "fixed": _NUMBER | {"num_format": "0.00"},
    "bold fixed": _NUMBER | {"num_format": "0.00", "bold": True},
    "per cent": _NUMBER | {"num_format": "[<0.01]0.000%;0.0%"},
    "just over": {"num_format": '">"0.0000'},
    "band": _TEXT | {"bold": True, "bg_color": SHADE},
    "term": _TEXT | {"indent": 1},
    "term value": _TEXT | {"num_format": SMALL, "align": "right"},
    "total": _TEXT | {"bold": True, "num_format": SMALL, "align": "right", "top": 1},
    "total label": _TEXT | {"bold": True, "top": 1},
    "total verdict": _TEXT | {"bold": True, "align": "center", "top": 1},
    "verdict": _CELL | {"bold": True, "align": "center"},
    "status": _CELL | {"align": "center", "font_color": MUTED},
    "banner": _TEXT | {"bold": True, "font_size": 16, "align": "center", "border": 1, "border_color": RULE},
}


class Styles(dict[str, Any]):
    """Formats by name, made when they are first asked for."""

    def __init__(self, workbook: Any, rounds_to_formats: bool = False) -> None:
        """Make formats for a workbook. If it `rounds_to_formats`, ours show all digits, so that they lose none."""
        super().__init__()
        self.workbook = workbook
        self.rounds_to_formats = rounds_to_formats

    def __missing__(self, name: str) -> Any:
        look = look_named(name)
        is_figure = "num_format" in look and name != "just over"  # a conditional format rounds nothing
        if is_figure and self.rounds_to_formats:
            look = look | _UNROUNDED
        self[name] = self.workbook.add_format(look)
        return self[name]

    def colour_verdicts(self, sheet: Any, ranges: list[str]) -> None:
        """Colour the verdicts in some ranges by conditional formats, so that the colour follows a live verdict."""
        for label in VERDICT_COLOURS:
            if label != Verdict.ERROR.label:
                self._rule(sheet, ranges, f'{{0}}="{label}"', f"fill: {label}")

    def flag_ratios(self, sheet: Any, ranges: list[str]) -> None:
        """Show a ratio that fails by less than its last digit as >1.0000."""
        self._rule(sheet, ranges, "AND(ISNUMBER({0}),{0}>1,{0}<1.0001)", "just over")

    def mark(self, sheet: Any, cells: list[str]) -> None:
        """Colour some of the lab's cells by a condition that always holds, so that the cells stay as they are."""
        rule = {"type": "formula", "criteria": "=TRUE", "format": self["fill: error"], "multi_range": " ".join(cells)}
        sheet.conditional_format(cells[0], rule)

    def _rule(self, sheet: Any, ranges: list[str], formula: str, style: str) -> None:
        """Add a conditional format to each range apart: over several, programs differ on what a reference means."""
        for cells in ranges:
            criteria = "=" + formula.format(cells.partition(":")[0])
            sheet.conditional_format(cells, {"type": "formula", "criteria": criteria, "format": self[style]})


def look_named(name: str) -> dict[str, Any]:
    """Give the properties of a look in the table, or of one like "fill: PASS", "severity: info" or "indented: text"."""
    kind, _, key = name.partition(": ")
    if kind == "indented":
        return _LOOKS[key] | {"align": "left", "indent": 1}
    if kind not in ("fill", "severity"):
        return _LOOKS[name]
    text, fill = (VERDICT_COLOURS | SEVERITY_COLOURS)[key]
    colours: dict[str, Any] = {"font_color": text, "bg_color": fill}
    return colours if kind == "fill" else _CELL | colours | {"bold": True, "align": "center", "valign": "top"}


def set_up_page(sheet: Any, widths: list[float]) -> None:
    """Set the columns' widths, and make the sheet print one page wide, in landscape, with page numbers."""
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(0.5, 0.5, 0.6, 0.7)
    sheet.set_footer("&L&8&A&R&8Page &P of &N")
    sheet.set_tab_color(INK)


def height_for(text: str, width: float) -> float:
    """Estimate the height of a row with wrapped text, which programs do not fit to merged cells or formulas."""
    wide = 0 if text.isascii() else sum(character > _LAST_NARROW for character in text)
    lines = 1 + int((len(text) + wide) / (width * _LETTERS_PER_WIDTH))
    return min(_TALLEST_ROW, LINE_HEIGHT * lines + _ROW_PADDING)
