"""What XlsxWriter writes for a format, freed from any one workbook's numbering, theme and namespace."""

from copy import copy
from functools import lru_cache
from io import StringIO
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.styles import Styles

from mpexl.sheets import markup
from mpexl.sheets.markup import Element

# The lab's theme could make anything of the two theme colours that XlsxWriter uses unasked: text and links.
_THEME_COLOURS = {"1": "FF000000", "10": "FF0563C1"}


class Node(NamedTuple):
    """An element of a stylesheet as a value, so that equal ones can be found."""

    name: str
    attributes: tuple[tuple[str, str], ...] = ()
    children: tuple["Node", ...] = ()

    @classmethod
    def of(cls, element: Element) -> "Node":
        attributes = sorted((str(name), str(value)) for name, value in element.items())
        return cls(markup.local_name(element), tuple(attributes), tuple(map(cls.of, element.iterchildren("*"))))


class Look(NamedTuple):
    """What a format puts into a stylesheet."""

    number_format: str | int  # a code, or the id of a built-in one
    font: Node
    fill: Node
    border: Node
    layout: tuple[Node, ...]  # alignment and protection
    differences: tuple[Node, ...]  # the font, fill and border of a conditional format, where it sets them


@lru_cache(maxsize=1024)  # every workbook of a batch has the same few formats
def prepared(properties: tuple[tuple[str, Any], ...]) -> tuple[dict[str, Any], Look]:
    """Give the attributes of XlsxWriter's format with these properties, and its look."""
    cell_format = Format(dict(properties))
    return vars(cell_format), _read_look(_stylesheet_with(cell_format))


def _stylesheet_with(cell_format: Format) -> Element:
    """Give the stylesheet of a workbook that has only this format, both for a cell and for a condition."""
    book = Workbook()
    only = copy(cell_format)  # preparing a format alters it
    only.xf_index, only.dxf_index = 1, 0
    book.formats = [book.formats[0], only]
    book._prepare_format_properties()

    styles, text = Styles(), StringIO()
    counts = [book.font_count, book.num_formats, book.border_count, book.fill_count]
    styles._set_style_properties([book.xf_formats, book.palette, *counts, [], book.dxf_formats, False])
    styles._set_xml_writer(text)
    styles._assemble_xml_file()
    return markup.parse(text.getvalue().encode())


def _read_look(root: Element) -> Look:
    for scheme in markup.children(root, "fonts", "font", "scheme"):
        markup.remove(scheme)
    for colour in root.iter("{*}color"):
        if rgb := _THEME_COLOURS.get(colour.get("theme", "")):
            colour.attrib.clear()
            colour.set("rgb", rgb)

    style = markup.children(root, "cellXfs", "xf")[-1]
    font, fill, border = (
        Node.of(markup.children(root, f"{name}s", name)[int(style.get(f"{name}Id", 0))])
        for name in ("font", "fill", "border")
    )
    codes = [custom.get("formatCode", "") for custom in markup.children(root, "numFmts", "numFmt")]
    number_format = codes[0] if codes else int(style.get("numFmtId", 0))
    differences = [Node.of(part) for part in markup.children(root, "dxfs", "dxf", "*")]
    without_number = tuple(part for part in differences if part.name != "numFmt")
    return Look(number_format, font, fill, border, Node.of(style).children, without_number)
