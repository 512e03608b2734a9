"""The asides of a sheet that came from another format, as comments on its copy."""

from collections import defaultdict

from mpexl.sheets import markup
from mpexl.sheets.addresses import address
from mpexl.sheets.archive import Archive
from mpexl.sheets.asides import as_comment
from mpexl.sheets.grafting.cells import fitted_text
from mpexl.sheets.grid import Aside, Position
from mpexl.sheets.package import CONTENT_TYPES, links_part
from mpexl.sheets.text import escape

_TYPES = {
    "comments": "application/vnd.openxmlformats-officedocument.spreadsheetml.comments+xml",
    "vmlDrawing": "application/vnd.openxmlformats-officedocument.vmlDrawing",
}
_SHAPES_A_BLOCK = 1024  # VML numbers the shapes of a workbook in blocks
_BLOCKS_A_SHEET = 64
_WIDTH, _HEIGHT = 3, 6  # of a comment's box, in cells


def add_comments(archive: Archive, part: str, number: int, asides: list[Aside]) -> None:
    """Add comments to the `number`th worksheet, which is in `part` and links to nothing yet."""
    by_cell: dict[Position, list[Aside]] = defaultdict(list)
    for aside in asides:
        by_cell[aside.position].append(aside)
    parts = {
        "comments": (f"xl/comments{number}.xml", _comments(by_cell)),
        "vmlDrawing": (f"xl/drawings/vmlDrawing{number}.vml", _boxes(list(by_cell), number * _BLOCKS_A_SHEET)),
    }
    types = markup.parse(archive.read(CONTENT_TYPES))
    links = markup.parse(b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>')
    for kind, (name, content) in parts.items():
        archive.write(name, content.encode())
        markup.append(types, "Override", {"PartName": f"/{name}", "ContentType": _TYPES[kind]})
        target = name.replace("xl/", "../")
        markup.append(links, "Relationship", {"Id": kind, "Type": f"{markup.RELATIONSHIPS}/{kind}", "Target": target})
    archive.write(CONTENT_TYPES, markup.serialise(types))
    archive.write(links_part(part), markup.serialise(links))
    ending = f'<legacyDrawing xmlns:r="{markup.RELATIONSHIPS}" r:id="vmlDrawing"/></worksheet>'
    archive.write(part, archive.read(part).replace(b"</worksheet>", ending.encode()))


def _comments(by_cell: dict[Position, list[Aside]]) -> str:
    comments = "".join(
        f'<comment ref="{address(*position)}" authorId="0">'
        f'<text><t xml:space="preserve">{escape(fitted_text(as_comment(asides)))}</t></text></comment>'
        for position, asides in by_cell.items()
    )
    authors = "<authors><author>mpexl</author></authors>"
    return f'<comments xmlns="{markup.MAIN}">{authors}<commentList>{comments}</commentList></comments>'


def _boxes(positions: list[Position], block: int) -> str:
    """Give the VML of a hidden box for each comment, with the shapes numbered from `block` on."""
    blocks = ",".join(str(block + offset) for offset in range(len(positions) // _SHAPES_A_BLOCK + 1))
    shapes = "".join(
        f'<v:shape id="_x0000_s{block * _SHAPES_A_BLOCK + index}" type="#_x0000_t202" fillcolor="#ffffe1"'
        ' style="position:absolute;width:240pt;height:90pt;visibility:hidden"><v:textbox/>'
        '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>'
        f"<x:Anchor>{column}, 15, {row - 1}, 2, {column + _WIDTH}, 15, {row + _HEIGHT}, 2</x:Anchor>"
        f"<x:AutoFill>False</x:AutoFill><x:Row>{row - 1}</x:Row><x:Column>{column - 1}</x:Column>"
        "</x:ClientData></v:shape>"
        for index, (row, column) in enumerate(positions, 1)
    )
    return (
        '<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"'
        ' xmlns:x="urn:schemas-microsoft-com:office:excel">'
        f'<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{blocks}"/></o:shapelayout>'
        '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
        f'<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>{shapes}</xml>'
    )
