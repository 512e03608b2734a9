"""The lab's styles, with ours appended. An entry that is there already is used again."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count

from lxml import etree

from mpexl.sheets import markup
from mpexl.sheets.grafting.cell_formats import Look, Node
from mpexl.sheets.markup import Element
from mpexl.sheets.number_formats import BUILT_IN_FORMATS, GENERAL

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_DXF_ORDER = ("font", "numFmt", "fill", "border")
_FIRST_CUSTOM_FORMAT = 164
_MAX_CELL_STYLES = 65_490
_LARGEST_REMEMBERED = 250_000  # bytes of a part, of which a batch may keep some dozens of versions
_STRICT_NAMES = {"left": "start", "right": "end"}
_APPLY_ALL = dict.fromkeys(("applyAlignment", "applyBorder", "applyFill", "applyFont", "applyNumberFormat"), "1")


def _node(name: str, /, *children: Node, **attributes: object) -> Node:
    return Node(name, tuple(sorted((key, str(value)) for key, value in attributes.items())), children)


# Excel gives the first entries of each list a fixed meaning, so ours must never be among them.
_PLAIN = {"numFmtId": 0, "fontId": 0, "fillId": 0, "borderId": 0}
_FIRST_ENTRIES = {
    "fonts": [_node("font", _node("sz", val=11), _node("name", val="Calibri"), _node("family", val=2))],
    "fills": [_node("fill", _node("patternFill", patternType=pattern)) for pattern in ("none", "gray125")],
    "borders": [_node("border")],
    "cellStyleXfs": [_node("xf", **_PLAIN)],
    "cellXfs": [_node("xf", **_PLAIN, xfId=0)],
    "cellStyles": [_node("cellStyle", name="Normal", xfId=0, builtinId=0)],
}


class _Entries:
    """One list of a stylesheet, such as its fonts."""

    def __init__(self, element: Element) -> None:
        self._element = element
        self._names = _STRICT_NAMES if markup.namespace(element) == markup.STRICT_MAIN else {}
        entries = [Node.of(entry) for entry in element.iterchildren("*")]
        self._indices = {entry: index for index, entry in reversed(list(enumerate(entries)))}
        self.size = len(entries)

    def index(self, entry: Node) -> int:
        """Give the number of an entry, which is appended if the list has no equal one."""
        if self._names:
            entry = self._renamed(entry)
        if entry not in self._indices:
            self._indices[entry] = self.size
            self.size += 1
            self._element.set("count", str(self.size))
            _build(self._element, entry)
        return self._indices[entry]

    def _renamed(self, node: Node) -> Node:
        return Node(self._names.get(node.name, node.name), node.attributes, tuple(map(self._renamed, node.children)))


def _build(parent: Element, node: Node) -> None:
    parent.append(copy(_element(node, markup.namespace(parent))))


@lru_cache(maxsize=1024)  # every workbook of a batch gets the same few
def _element(node: Node, namespace: str) -> Element:
    element = etree.Element(f"{{{namespace}}}{node.name}", dict(node.attributes))
    for child in node.children:
        _build(element, child)
    return element


class Stylesheet:
    def __init__(self, root: Element) -> None:
        self.root = root
        self._lists: dict[str, _Entries] = {}
        for name, entries in _FIRST_ENTRIES.items():
            element = markup.section(root, name, _ORDER)
            for entry in entries[len(element) :]:
                _build(element, entry)
                element.set("count", str(len(element)))
        self._format_ids = {
            custom.get("formatCode", ""): int(custom.get("numFmtId", 0))
            for custom in markup.children(root, "numFmts", "numFmt")
        }
        # Conditional formats declare number formats of their own, and draw on the same ids.
        used = {int(custom.get("numFmtId", 0)) for custom in root.iter("{*}numFmt")}
        self._free_format_ids = (number for number in count(_FIRST_CUSTOM_FORMAT) if number not in used)

    def cell_style(self, look: Look) -> int:
        """Give the number for a cell's `s`, or the default in a workbook that has no room for another style."""
        styles = self._list("cellXfs")
        if styles.size >= _MAX_CELL_STYLES:
            return 0
        ids = {
            "numFmtId": self._format_id(look.number_format),
            "fontId": self._list("fonts").index(look.font),
            "fillId": self._list("fills").index(look.fill),
            "borderId": self._list("borders").index(look.border),
        }
        return styles.index(_node("xf", *look.layout, **ids, xfId=0, **_APPLY_ALL))

    def conditional_style(self, look: Look) -> int:
        """Give the number for a rule's `dxfId`."""
        parts = list(look.differences)
        if wanted := look.number_format:
            code = wanted if isinstance(wanted, str) else BUILT_IN_FORMATS.get(wanted, GENERAL)
            parts.append(_node("numFmt", numFmtId=self._format_id(wanted), formatCode=code))
        parts.sort(key=lambda part: _DXF_ORDER.index(part.name))
        return self._list("dxfs").index(_node("dxf", *parts))

    def _format_id(self, number_format: str | int) -> int:
        if isinstance(number_format, int):
            return number_format
        if number_format not in self._format_ids:
            number = self._format_ids[number_format] = next(self._free_format_ids)
            self._list("numFmts").index(_node("numFmt", numFmtId=number, formatCode=number_format))
        return self._format_ids[number_format]

    def _list(self, name: str) -> _Entries:
        if name not in self._lists:
            self._lists[name] = _Entries(markup.section(self.root, name, _ORDER))
        return self._lists[name]


_Request = tuple[Callable[[Stylesheet, Look], int], Look]


@dataclass
class _State:
    """A stylesheet after some requests: the answer to the last, and where each further one has led."""

    number: int = 0
    part: bytes = b""  # if a workbook has ended here
    after: dict[_Request, "_State"] = field(default_factory=dict)


@lru_cache(maxsize=8)
def _untouched(part: bytes) -> _State:
    return _State()


class Styling:
    """A `Stylesheet` that remembers earlier workbooks.

    Those from one template have the same styles and ask for the same looks in the same order. So the part is parsed
    only when a workbook asks for something that none before it has asked at that point.
    """

    def __init__(self, part: bytes) -> None:
        self._part = part
        self._state = _untouched(part) if len(part) <= _LARGEST_REMEMBERED else _State()
        self._stylesheet: Stylesheet | None = None
        self._owed: list[_Request] = []  # answered from memory, and not yet put to the stylesheet
        if not self._state.after:
            self._caught_up()  # a damaged part is refused here

    def cell_style(self, look: Look) -> int:
        return self._answer((Stylesheet.cell_style, look))

    def conditional_style(self, look: Look) -> int:
        return self._answer((Stylesheet.conditional_style, look))

    def to_bytes(self) -> bytes:
        if not self._state.part:
            self._state.part = markup.serialise(self._caught_up().root)
        return self._state.part

    def _answer(self, request: _Request) -> int:
        if known := self._state.after.get(request):
            self._owed.append(request)
        else:
            ask, look = request
            known = self._state.after[request] = _State(ask(self._caught_up(), look))
        self._state = known
        return known.number

    def _caught_up(self) -> Stylesheet:
        """Give the parsed stylesheet, with all the requests that were answered from memory applied to it."""
        self._stylesheet = self._stylesheet or Stylesheet(markup.parse(self._part))
        for ask, look in self._owed:
            ask(self._stylesheet, look)
        self._owed.clear()
        return self._stylesheet
