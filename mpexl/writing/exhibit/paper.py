"""Writing paragraphs, tables, equations and pictures at one place in a document."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from docx.document import Document
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import parse_xml
from docx.shared import Twips
from docx.text.paragraph import Paragraph

from mpexl.writing.exhibit.equations import Math, omml
from mpexl.writing.exhibit.pictures import Pictures
from mpexl.writing.exhibit.styles import DocumentStyles, element
from mpexl.writing.exhibit.tables import CELL_SIZE, Column, fitted, may_wrap
from mpexl.writing.exhibit.text import Span, Text, clean, plain, spans, symbol
from mpexl.writing.provenance import run_time

_WIDEST_PICTURE, _BELOW_TABLE = 8600, 160  # in twips
_MOST_ROWS_ON_ONE_PAGE, _FEWEST_ROWS_ON_A_PAGE = 14, 3
_NAMESPACE = nsdecls("w")
_TEXT = '<w:t xml:space="preserve">'
_INNER_HYPHEN = re.compile(r"(?<=\w)-(?=\w)")
_FIELD_END_XML = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


class _Look(NamedTuple):
    """How the text of a cell departs from its style, so that no word is broken."""

    size: int = 0  # in half points, or 0 for that of the style
    binds_hyphens: bool = False  # a line may not end inside "U-NII-3"


_AS_STYLED = _Look()


class Paper:
    """The place in a document at which the exhibit is written."""

    def __init__(self, document: Document, place: Any, width: int) -> None:
        """Write in front of the element `place`, in lines that are `width` twips wide."""
        self._document, self.place, self._width = document, place, width
        self.styles, self._pictures = DocumentStyles(document), Pictures(document)
        self.chapters: list[tuple[str, str]] = []  # title and bookmark
        self.depth = 0  # added to the level of each heading
        self._captions: Counter[str] = Counter()
        self._bookmark = max(map(int, document.element.xpath("//w:bookmarkStart/@w:id")), default=0)

    def runs(self, text: Text) -> list[Any]:
        return list(_parsed("p", self._runs_xml(text)))

    def _runs_xml(self, text: Text, look: _Look = _AS_STYLED) -> str:
        """Give the runs as XML. Tables have so many that python-docx's calls for each would take most of the time."""
        runs = []
        for span in spans(text):
            if span.text:
                style = self._style_xml("rStyle", span.style, "character") if span.style else ""
                style += f'<w:sz w:val="{look.size}"/>' if look.size else ""
                words = escape(span.text)
                if look.binds_hyphens:
                    words = _INNER_HYPHEN.sub(f"</w:t><w:noBreakHyphen/>{_TEXT}", words)
                properties = f"<w:rPr>{style}</w:rPr>" if style else ""
                run = f"<w:r>{properties}{_TEXT}{words}</w:t></w:r>"
                runs.append(_field_start_xml(span.field) + run + _FIELD_END_XML if span.field else run)
        return "".join(runs)

    def _style_xml(self, tag: str, name: str, kind: str) -> str:
        return f"<w:{tag} w:val={quoteattr(self.styles.id(name, kind))}/>"

    def _paragraph_xml(self, text: Text, style: str, keep: bool, look: _Look = _AS_STYLED) -> str:
        """Give what goes inside a paragraph's element."""
        properties = self._style_xml("pStyle", style, "paragraph")
        if keep:
            properties += "<w:keepNext/>"
        return f"<w:pPr>{properties}</w:pPr>{self._runs_xml(text, look)}"

    def loose(self, text: Text, style: str, keep: bool = False) -> Any:
        """Give a paragraph that has no place yet. `keep` holds it on the page of the next."""
        return _parsed("p", self._paragraph_xml(text, style, keep))

    def say(self, text: Text, style: str = "Body Text", keep: bool = False) -> Any:
        """Write a paragraph, and give its element. `keep` holds it on the page of the next."""
        paragraph, before = self.loose(text, style, keep), self.place.getprevious()
        if before is not None and before.tag == qn("w:tbl") and style in ("Body Text", "List Bullet", "caption"):
            paragraph.pPr.spacing_before = Twips(_BELOW_TABLE)  # a lab's style may leave none
        self.place.addprevious(paragraph)
        return paragraph

    def note(self, text: Text) -> None:
        self.say(text, "Exhibit Note")

    def explain(self, **meanings: str) -> None:
        """Write a note that says what each symbol of a formula is. An underscore begins a symbol's index."""
        parts: list[Text] = [[symbol(*name.split("_")), f" is {meaning}"] for name, meaning in meanings.items()]
        self.note([[part, "." if part is parts[-1] else "; "] for part in parts])

    def comment(self, paragraph: Any, text: str) -> None:
        """Attach a Word comment to a paragraph. It is for whoever signs, and is no part of the report's text."""
        runs = Paragraph(paragraph, self._document).runs
        made = self._document.add_comment(runs, clean(text), author="mpexl", initials=None)
        made._comment_elm.date = run_time()

    def bullets(self, items: Iterable[Text]) -> None:
        for item in items:
            self.say(item, "List Bullet")

    def heading(self, title: str, level: int = 1) -> Any:
        paragraph = self.say(title, f"heading {level + self.depth}", keep=True)
        if level + self.depth == 1:
            self.chapters.append((title, self.mark(paragraph, f"_Toc9100{len(self.chapters):05}")))
        return paragraph

    def mark(self, paragraph: Any, name: str) -> str:
        """Put a bookmark around a paragraph, and give its name."""
        self._bookmark += 1
        paragraph.insert(1, element("bookmarkStart", id=self._bookmark, name=name))
        paragraph.append(element("bookmarkEnd", id=self._bookmark))
        return name

    def equation(self, math: Math, keep: bool = False) -> None:
        xml = f"<m:oMathPara {nsdecls('m', 'w')}><m:oMath>{omml(math)}</m:oMath></m:oMathPara>"
        self.say("", "Exhibit Display", keep).append(parse_xml(xml))

    def picture(self, png: bytes, caption: str) -> None:
        self._caption("Figure", caption)
        drawing = self._pictures.inline(png, Twips(min(self._width, _WIDEST_PICTURE)), plain(caption))
        self.say("", "Exhibit Display").append(element("r", element("drawing", drawing)))

    def _caption(self, kind: str, text: str) -> None:
        self._captions[kind] += 1
        number = Span(str(self._captions[kind]), field=f"SEQ {kind} \\* ARABIC")
        self.say([f"{kind} ", number, f". {text}"], "caption", keep=True)

    def table(self, columns: Sequence[Column], caption: str = "", note: Text = "") -> None:
        """Write a table, whose titles are repeated on each page. If no column has one, there is no header row."""
        if caption:
            self._caption("Table", caption)
        widths, size = fitted(columns, self._width)
        titled = any(column.title for column in columns)
        properties = element(
            "tblPr",
            element("tblStyle", val=self.styles.id("Exhibit Table", "table")),
            element("tblW", w=sum(widths), type="dxa"),
            element("tblLayout", type="fixed"),
            element("tblLook", val="0620" if titled else "0600", firstRow=int(titled), noHBand=1, noVBand=1),
        )
        table = element("tbl", properties, element("tblGrid", *(element("gridCol", w=width) for width in widths)))
        rows = list(zip(*(column.cells for column in columns), strict=True))
        if titled:
            rows.insert(0, tuple(column.title for column in columns))
        for place, texts in enumerate(rows):
            header, last = titled and place == 0, place == len(rows) - 1
            is_at_an_end = not _FEWEST_ROWS_ON_A_PAGE <= place < len(rows) - _FEWEST_ROWS_ON_A_PAGE
            keep = bool(note) if last else is_at_an_end or len(rows) <= _MOST_ROWS_ON_ONE_PAGE
            repeat = "<w:tblHeader/>" if header else ""
            row = f"<w:trPr><w:cantSplit/>{repeat}</w:trPr>"
            for text, column, width in zip(texts, columns, widths, strict=True):
                look = _Look(size if size < CELL_SIZE else 0, binds_hyphens=may_wrap(plain(text), width, size))
                frame = f'<w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
                paragraph = self._paragraph_xml(text, column.style if text else "Exhibit Cell", keep, look)
                row += f"<w:tc>{frame}<w:p>{paragraph}</w:p></w:tc>"
            table.append(_parsed("tr", row))
        self.place.addprevious(table)
        if note:
            self.note(note)


def _parsed(tag: str, inside: str) -> Any:
    return parse_xml(f"<w:{tag} {_NAMESPACE}>{inside}</w:{tag}>")


def _field_start_xml(code: str) -> str:
    instruction = f'<w:instrText xml:space="preserve"> {escape(code)} </w:instrText>'
    parts = ('<w:fldChar w:fldCharType="begin"/>', instruction, '<w:fldChar w:fldCharType="separate"/>')
    return "".join(f"<w:r>{part}</w:r>" for part in parts)


def field_start(code: str) -> list[Any]:
    return list(_parsed("p", _field_start_xml(code)))


def field_end() -> Any:
    return _parsed("p", _FIELD_END_XML)[0]
