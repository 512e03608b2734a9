"""What the styles of an ods file say about fonts, number formats, hidden sheets and page headers."""

from collections.abc import Iterator

from mpexl.sheets import markup
from mpexl.sheets.markup import Element, attribute
from mpexl.sheets.number_formats import GENERAL
from mpexl.sheets.other_formats.values import Font, Style

_DEEPEST = 20  # styles that are based on others
_MOST_DECIMALS = 30


class Styles:
    """The styles in some parts, by name. Those of a later part replace those of an earlier one."""

    def __init__(self, *roots: Element) -> None:
        groups = ("styles", "automatic-styles")
        elements = [style for root in roots for group in groups for style in markup.children(root, group, "*")]
        self._by_name = {attribute(style, "name"): style for style in elements if attribute(style, "name")}
        pages = [page for root in roots for page in markup.children(root, "master-styles", "master-page")]
        self._pages = {attribute(page, "name"): page for page in pages}
        self._for_cells: dict[str, Style] = {}

    def of_cell(self, name: str) -> Style:
        if name not in self._for_cells:
            number_format = self._number_format(self._setting(name, "data-style-name"))
            self._for_cells[name] = Style(number_format, self.font(name, Font())._replace(raised=False))
        return self._for_cells[name]

    def font(self, name: str, around: Font) -> Font:
        """Give the font of a style. What it does not set is as in the text around it."""
        height = self._setting(name, "text-position")
        line = self._setting(name, "text-line-through-style") or self._setting(name, "text-line-through-type")
        is_raised = not height.startswith(("sub", "-", "0")) if height else around.raised
        return Font(is_raised, line != "none" if line else around.struck)

    def hides_sheet(self, name: str) -> bool:
        return self._setting(name, "display") == "false"

    def margins(self, name: str) -> Iterator[Element]:
        """Give each part of the page headers and footers that a sheet of this style prints."""
        page = self._pages.get(self._setting(name, "master-page-name"))
        if page is None:
            return
        for margin in page.iterchildren("*"):
            if attribute(margin, "display") != "false":
                regions = list(margin.iterchildren("{*}region-left", "{*}region-center", "{*}region-right"))
                yield from regions or [margin]

    def _setting(self, name: str, key: str) -> str:
        """Give the value of an attribute in a style, or else in the styles that it is based on."""
        for _ in range(_DEEPEST):
            if (style := self._by_name.get(name)) is None:
                break
            for element in (style, *style.iterchildren("*")):
                if value := attribute(element, key):
                    return value
            name = attribute(style, "parent-style-name")
        return ""

    def _number_format(self, name: str) -> str:
        """Give Excel's code for a data style. If that has several sections, it is the one for positive numbers."""
        style = self._by_name.get(self._setting(name, "apply-style-name") or name)
        if style is None or markup.local_name(style) not in ("number-style", "percentage-style", "currency-style"):
            return GENERAL
        is_percentage = markup.local_name(style) == "percentage-style"
        return "".join(_code(part, is_percentage=is_percentage) for part in style.iterchildren("*")) or GENERAL


def _code(part: Element, *, is_percentage: bool) -> str:
    places = attribute(part, "decimal-places")
    digits = ("0." + "0" * min(int(places or 0), _MOST_DECIMALS)).removesuffix(".")
    match markup.local_name(part):
        case "number":
            if not places:
                return GENERAL
            return f"#,##{digits}" if attribute(part, "grouping") == "true" else digits
        case "scientific-number":
            return f"{digits}E+00"
        case "fraction":
            return "# ?/?"
        case "text" | "currency-symbol":
            text = (part.text or "").replace('"', "")
            pieces = text.split("%") if is_percentage else [text]  # a percentage's sign must stay outside the quotes
            return "%".join(f'"{piece}"' if piece else "" for piece in pieces)
    return ""
