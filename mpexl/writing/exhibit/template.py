"""The document that an exhibit is written into: a lab's letterhead, or a blank one."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple, Self
from zipfile import ZipFile

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm, Twips

from mpexl.errors import SettingsError
from mpexl.sheets import limits, read_file
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import DETAILS, SIGNERS
from mpexl.writing.exhibit.text import MISSING, Span, clean

RESULT_MARK = "_mpexl_result"  # a hidden bookmark
_CONTENT = "exhibit"
_FILLED = (*DETAILS, *SIGNERS)
_PLACEHOLDER = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}")
_A4, _MARGIN = (Mm(210), Mm(297)), Mm(22)
_NARROWEST = Mm(100)
_WORD_2013 = "15"  # the latest compatibility mode


class Previous(NamedTuple):
    """The issue of a report that an exhibit replaces."""

    details: dict[str, str]  # from its cover
    changes: str  # since then, in a sentence


@dataclass(frozen=True)
class Template:
    """What an exhibit takes from outside its workbook: a lab's Word file that is known to work, and the issue before.

    Without a file, it is a blank document.
    """

    path: Path | None = None
    sha256: str = ""  # of the file and the previous issue, so that a second run notices a change in either
    data: bytes = field(default=b"", repr=False)
    previous: Previous | None = None

    @classmethod
    def read(cls, path: Path) -> Self:
        """Read a lab's Word file, and raise a SettingsError that says what to mend if it would not work."""
        data = read_file(path)
        try:
            document = _open(data)
            problem = _problem(document)
            lay_out(document, {})
        except Exception as error:  # zipfile, lxml and python-docx each fail in ways of their own
            raise SettingsError(
                f"{path} cannot be read as a Word template. Open it in Word and save it as a .docx or .dotx, "
                "without a password or macros."
            ) from error
        if problem:
            raise SettingsError(f"{path} {problem}")
        return cls(path, hashlib.sha256(data).hexdigest(), data)

    def after(self, previous: Previous) -> Self:
        """Give the same template, for an exhibit that replaces an earlier issue."""
        sha256 = hashlib.sha256(ascii((self.sha256, previous)).encode()).hexdigest()
        return replace(self, sha256=sha256, previous=previous)

    def open(self) -> Document:
        return _open(self.data) if self.data else _blank()


def _open(data: bytes) -> Document:
    """Open a .docx or a .dotx, which differs only in the type that it declares."""
    copy = BytesIO()
    with ZipFile(BytesIO(data)) as source, ZipFile(copy, "w") as target:
        if sum(entry.file_size for entry in source.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise ValueError("too large when unpacked")
        for name in source.namelist():
            part = source.read(name)
            if name == "[Content_Types].xml":
                part = part.replace(b"wordprocessingml.template.main", b"wordprocessingml.document.main")
            target.writestr(name, part)
    return docx.Document(copy)


def _problem(document: Document) -> str:
    """Say what keeps a document from being a template, in words that follow its file's name, or give ""."""
    placeholders = [(p, name) for p in _paragraphs(document) for name in _PLACEHOLDER.findall(_text(p))]
    if unknown := [name for _, name in placeholders if name not in (*_FILLED, _CONTENT)]:
        known = ", ".join(f"{{{{{name}}}}}" for name in (_CONTENT, *_FILLED))
        return f"has the placeholder {{{{{unknown[0]}}}}}, which nothing would fill. Remove it, or use one of {known}."
    if [paragraph for paragraph, name in placeholders if name == _CONTENT] != _marked(document)[:1]:
        return "must have {{exhibit}} at most once, on a line of its own and outside tables, headers and text boxes."
    if document.element.xpath(f'//w:bookmarkStart[@w:name="{RESULT_MARK}"]'):
        return "is an exhibit, whose old result would be copied. Delete its text, and save it under another name."
    if _text_width(document, _place(document)) < _NARROWEST.twips:
        return f"leaves less than {_NARROWEST.mm:.0f} mm for a line, too little for the tables. Widen its text."
    return ""


def _blank() -> Document:
    """Give an empty A4 document, with none of the styles that python-docx brings along."""
    document = docx.Document()
    for style in document.styles.element.findall(qn("w:style")):
        # Word needs its defaults for characters, tables and lists.
        if not style.default or style.type == WD_STYLE_TYPE.PARAGRAPH:
            style.delete()
    for relationships in (document.part.rels, document.part.package.rels):
        for key, relationship in list(relationships.items()):
            if relationship.reltype.endswith(("/numbering", "/stylesWithEffects", "/thumbnail")):
                del relationships[key]
    for mode in document.settings.element.xpath('//w:compatSetting[@w:name="compatibilityMode"]'):
        mode.set(qn("w:val"), _WORD_2013)
    section = document.sections[0]
    section.page_width, section.page_height = _A4
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = _MARGIN
    return document


def lay_out(document: Document, details: Mapping[str, str]) -> Paper:
    """Fill in the placeholders, and make ready to write at {{exhibit}} or else after the document's own text."""
    place = _place(document)
    for paragraph in _paragraphs(document):
        _fill(paragraph, {_CONTENT: ""} | {name: clean(details.get(name, MISSING.text)) for name in _FILLED})
    return Paper(document, place, _text_width(document, place))


def _place(document: Document) -> Any:
    """Give the element in front of which the exhibit goes."""
    if marked := _marked(document):
        return marked[0]
    body = document.element.body
    end = body.get_or_add_sectPr()
    # The empty lines of a letterhead would only push the title down.
    while (last := end.getprevious()) is not None and last.tag == qn("w:p") and not _holds_something(last):
        end = last
    return end


def _holds_something(paragraph: Any) -> bool:
    return bool(paragraph.xpath(".//w:r/*[not(self::w:rPr)] | .//w:sectPr"))


def _marked(document: Document) -> list[Any]:
    """Give the paragraphs of the body that hold {{exhibit}} and nothing else."""
    lines = document.element.body.findall(qn("w:p"))
    return [p for p in lines if (match := _PLACEHOLDER.fullmatch(_text(p).strip())) and match[1] == _CONTENT]


def _section(document: Document, place: Any) -> Any:
    return document.sections[len(place.xpath("preceding::w:sectPr[parent::w:pPr]"))]


def _text_width(document: Document, place: Any) -> int:
    """Give the width of a line at a place, in twips."""
    section = _section(document, place)
    margins = (_MARGIN if margin is None else margin for margin in (section.left_margin, section.right_margin))
    width = (section.page_width or _A4[0]) - sum(margins) - (section.gutter or 0)
    columns = place.xpath("(descendant-or-self::w:sectPr | following::w:sectPr)[1]/w:cols/@w:num")
    return int(width / Twips(1) / int(columns[0] if columns else 1))


def _headers_and_footers(document: Document) -> list[Any]:
    """Give the root element of every header and footer."""
    kinds = (CONTENT_TYPE.WML_HEADER, CONTENT_TYPE.WML_FOOTER)
    parts: Iterator[Any] = document.part.package.iter_parts()
    return [part.element for part in parts if part.content_type in kinds]


def _paragraphs(document: Document) -> list[Any]:
    return [
        paragraph for root in (document.element, *_headers_and_footers(document)) for paragraph in root.iter(qn("w:p"))
    ]


def _pieces(paragraph: Any) -> list[Any]:
    """Give a paragraph's text elements, without those of a text box inside it, which has paragraphs of its own."""
    return [piece for piece in paragraph.iter(qn("w:t")) if next(piece.iterancestors(qn("w:p"))) is paragraph]


def _text(paragraph: Any) -> str:
    return "".join(piece.text or "" for piece in _pieces(paragraph))


def _fill(paragraph: Any, values: Mapping[str, str]) -> None:
    """Replace a paragraph's placeholders.

    Word splits text into pieces wherever it likes. A value takes the look of its placeholder's first piece.
    """
    for match in reversed(list(_PLACEHOLDER.finditer(_text(paragraph)))):
        offset, value = 0, values.get(match[1], match[0])
        for piece in _pieces(paragraph):
            text = piece.text or ""
            start, end = match.start() - offset, match.end() - offset
            offset += len(text)
            if start < len(text) and end > 0:
                piece.text, value = text[: max(start, 0)] + value + text[end:], ""
                piece.set(qn("xml:space"), "preserve")


def add_running_lines(document: Document, paper: Paper, title: list[str | Span]) -> None:
    """Add our header and our page numbers, each only where the template has none."""
    section, margins = _section(document, paper.place), _headers_and_footers(document)
    codes = [code for root in margins for code in root.xpath(".//w:instrText/text() | .//w:fldSimple/@w:instr")]
    if not any(root.tag == qn("w:hdr") and _holds_something(root) for root in margins):
        _add_line([section.header], paper, title, "header")
    if not any(re.search(r"\bPAGE\b", code, re.IGNORECASE) for code in codes):
        footers = [section.footer]
        if section.different_first_page_header_footer:
            footers.append(section.first_page_footer)
        if document.settings.odd_and_even_pages_header_footer:
            footers.append(section.even_page_footer)
        _add_line(footers, paper, ["Page ", Span("1", field="PAGE"), " of ", Span("1", field="NUMPAGES")], "footer")


def _add_line(margins: list[Any], paper: Paper, text: list[str | Span], style: str) -> None:
    for margin in margins:
        root = margin.part.element
        if not _holds_something(root) and root.find(qn("w:tbl")) is None:
            root[:] = []
        root.append(paper.loose(text, style))
