"""Parsing and editing XML parts, whichever namespace and prefix they use."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from lxml import etree

from mpexl.sheets.limits import DAMAGED, TOO_INTRICATE, RefusalError

Element: TypeAlias = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRICT_MAIN = "http://purl.oclc.org/ooxml/spreadsheetml/main"
STRICT_RELATIONSHIPS = "http://purl.oclc.org/ooxml/officeDocument/relationships"

# A tree costs some hundreds of bytes an element, so these bound the memory that a small archive can claim.
_MAX_TAGS_IN_A_TREE = 1_500_000
_MAX_TAGS_IN_A_STREAM = 20_000_000
_CHUNK_BYTES = 1 << 18
_ENTITY_DECLARATIONS = ("<!ENTITY".encode("ascii"), "<!ENTITY".encode("utf-16-le")[:-1])


def parse(data: bytes, *, any_size: bool = False) -> Element:
    _refuse_entities(data)
    if not any_size and data.count(b"<") > _MAX_TAGS_IN_A_TREE:
        raise RefusalError(TOO_INTRICATE)
    return etree.fromstring(data, etree.XMLParser(resolve_entities=False))


class Stream:
    """The elements of one name in a part too large to hold as a tree. Afterwards `root` has all the rest."""

    root: Element

    def __init__(self, data: bytes, name: str) -> None:
        self._data = data
        self._tag = f"{{*}}{name}"

    def __iter__(self) -> Iterator[Element]:
        if len(self._data) <= _CHUNK_BYTES:
            self.root = parse(self._data)
            return self.root.iter(self._tag)
        return self._in_chunks()

    def _in_chunks(self) -> Iterator[Element]:
        _refuse_entities(self._data)
        if self._data.count(b"<") > _MAX_TAGS_IN_A_STREAM:
            raise RefusalError(TOO_INTRICATE)
        parser = etree.XMLPullParser(tag=self._tag, resolve_entities=False)
        tags_held = 0
        for start in range(0, len(self._data), _CHUNK_BYTES):
            chunk = self._data[start : start + _CHUNK_BYTES]
            tags_held += chunk.count(b"<")
            if tags_held > _MAX_TAGS_IN_A_TREE:
                raise RefusalError(TOO_INTRICATE)
            parser.feed(chunk)
            for _, element in parser.read_events():
                assert isinstance(element, Element)
                yield element
                tags_held = 0
                element.clear()
                if (previous := element.getprevious()) is not None:
                    remove(previous)
        self.root = parser.close()


def _refuse_entities(data: bytes) -> None:
    if any(declaration in data for declaration in _ENTITY_DECLARATIONS):
        raise RefusalError(DAMAGED)


def serialise(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def namespace(element: Element) -> str:
    return element.tag[1:].partition("}")[0]


def local_name(element: Element) -> str:
    """Give the tag without its namespace, or an empty string for a comment."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def child(parent: Element, name: str) -> Element | None:
    return next(parent.iterchildren(f"{{*}}{name}"), None)


def children(parent: Element, *path: str) -> list[Element]:
    """Give all the elements at the end of a path of names, in which `*` is any name."""
    elements = [parent]
    for name in path:
        elements = [inner for outer in elements for inner in outer.iterchildren(f"{{*}}{name}")]
    return elements


def is_set(element: Element, name: str) -> bool:
    return element.get(name) in ("1", "true")


def attribute(element: Element, name: str) -> str:
    """Give the value of an attribute in whichever namespace, or an empty string."""
    return next((str(value) for key, value in element.items() if str(key).rpartition("}")[2] == name), "")


def choose_alternatives(root: Element) -> None:
    """Office writes some content twice, for newer and for older programs. Keep the first form of each."""
    for alternatives in list(root.iter("{*}AlternateContent")):
        for later in list(alternatives.iterchildren("*"))[1:]:
            alternatives.remove(later)


def append(parent: Element, name: str, attributes: dict[str, str] | None = None) -> Element:
    return etree.SubElement(parent, f"{{{namespace(parent)}}}{name}", attributes)


def remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def insert_in_order(parent: Element, element: Element, order: Sequence[str]) -> None:
    """Insert after the last child that the schema's `order` does not put later."""
    not_later = order[: order.index(local_name(element)) + 1]
    places = (index + 1 for index, sibling in enumerate(parent) if local_name(sibling) in not_later)
    parent.insert(max(places, default=0), element)


def section(parent: Element, name: str, order: Sequence[str]) -> Element:
    """Give the child of that name. If there is none, it is made where the schema wants it."""
    element = child(parent, name)
    if element is None:
        element = append(parent, name)
        parent.remove(element)
        insert_in_order(parent, element, order)
    return element
