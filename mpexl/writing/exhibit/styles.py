"""Giving a document the styles that it lacks."""

from importlib.resources import files
from itertools import count
from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import OxmlElement, parse_xml
from docx.parts.numbering import NumberingPart

_VALUE, _ID = qn("w:val"), qn("w:styleId")


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """Give a WordprocessingML element, for what python-docx has no call for."""
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


class DocumentStyles:
    """The styles of a document, to which ours are added where it lacks them.

    They go by name, since their ids differ with the language of the Word that saved the template.
    """

    def __init__(self, document: Document) -> None:
        self._document, sheet = document, document.styles.element
        self._ours: Any = parse_xml((files("mpexl.writing.exhibit") / "styles.xml").read_bytes())
        self._ids = {_key(style): style.get(_ID) for style in sheet.findall(qn("w:style"))}
        if default := document.styles.default(WD_STYLE_TYPE.PARAGRAPH):
            self._ids["paragraph", "normal"] = default.style_id
        self._lists: dict[str, int] = {}
        # Headings of which only some had numbers would look broken.
        self.numbers_headings = not any(("paragraph", f"heading {level}") in self._ids for level in (1, 2, 3))
        missing = [style for style in self._ours.findall(qn("w:style")) if _key(style) not in self._ids]
        for style in missing:
            stem = _key(style)[1].title().replace(" ", "")
            free = (name for number in count() if (name := stem + "x" * number) not in self._ids.values())
            style.set(_ID, self._ids.setdefault(_key(style), next(free)))
        for style in missing:
            self._link(style)
            sheet.append(style)

    def id(self, name: str, kind: str = "paragraph") -> str:
        return str(self._ids[kind, name.casefold()])

    def _link(self, style: Any) -> None:
        """Turn the names by which one of our styles refers to others and to lists into the document's ids."""
        for reference in style.iter(qn("w:basedOn"), qn("w:next")):
            reference.set(_VALUE, self.id(reference.get(_VALUE)))
        for reference in list(style.iter(qn("w:numId"))):
            name, numbering = reference.get(_VALUE), reference.getparent()
            if name == "headings" and not self.numbers_headings:
                numbering.getparent().remove(numbering)
            else:
                reference.set(_VALUE, str(self._list(name, int(numbering[0].get(_VALUE)), style.get(_ID))))

    def _list(self, name: str, level: int, style_id: str) -> int:
        """Give the id of one of our lists, with a level of it tied to a style."""
        numbering, key = _numbering(self._document), qn("w:abstractNumId")
        if name not in self._lists:
            definition = next(each for each in self._ours if each.get(key) == name)
            number = 1 + max((int(each.get(key)) for each in numbering.findall(qn("w:abstractNum"))), default=0)
            definition.set(key, str(number))
            numbering.insert_element_before(definition, "w:num", "w:numIdMacAtCleanup")
            self._lists[name] = numbering.add_num(number).numId
        number = numbering.num_having_numId(self._lists[name]).abstractNumId.val
        (form,) = numbering.xpath(f"w:abstractNum[@w:abstractNumId={number}]/w:lvl[@w:ilvl={level}]/w:numFmt")
        form.addnext(element("pStyle", val=style_id))
        return self._lists[name]


def _key(style: Any) -> tuple[str, str]:
    """Give a style's type and its name."""
    return style.get(qn("w:type"), "paragraph"), (style.name_val or "").casefold()


def _numbering(document: Document) -> Any:
    try:
        return document.part.numbering_part.element
    except NotImplementedError:  # python-docx cannot add the part to a document that has no list
        empty = parse_xml(f"<w:numbering {nsdecls('w')}/>")
        part = NumberingPart(PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, empty, document.part.package)
        document.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
        return empty
