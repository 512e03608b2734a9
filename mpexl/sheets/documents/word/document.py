"""The paragraphs and tables of a docx file, with its comments, footnotes, text boxes and page headers."""

import re
from collections.abc import Iterator
from itertools import accumulate, groupby

from mpexl.sheets import limits, markup
from mpexl.sheets.archive import Archive
from mpexl.sheets.documents.blocks import Block, Note, Table, TableCell, Text, all_joined, sheet_of
from mpexl.sheets.documents.symbols import PRIVATE_PAGE, shown_in
from mpexl.sheets.documents.tabs import DOTS
from mpexl.sheets.documents.word.drawings import is_telling, shows_photograph
from mpexl.sheets.documents.word.equations import equation_text
from mpexl.sheets.documents.word.styles import Styles, is_on, value_of
from mpexl.sheets.documents.word.tabbed import with_tabbed_tables
from mpexl.sheets.grid import PHOTOGRAPH, AsideKind, Sheet
from mpexl.sheets.limits import RefusalError
from mpexl.sheets.markup import Element, attribute
from mpexl.sheets.package import links_of, main_part
from mpexl.sheets.runs import Run, exponent, raised

_WRAPPERS = ("sdt", "sdtContent", "customXml", "ins", "moveTo", "del", "moveFrom")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_TWIPS_A_POINT = 20
_USUAL_COLUMN = 1440  # twips, where a table does not say
_RAISED_BY_HAND = 4  # half points
_MOST_COLUMNS = 1000


def read_word(data: bytes) -> Sheet:
    archive = Archive.from_bytes(data)
    sheet = sheet_of(_Reader(archive, main_part(archive) or "").document())
    if not sheet.cells and not any(aside.kind is AsideKind.TEXT_BOX for aside in sheet.asides):
        has_pictures = any(aside.kind is AsideKind.PICTURE for aside in sheet.asides)
        raise RefusalError(limits.SCANNED if has_pictures else limits.EMPTY)
    return sheet


class _Reader:
    """Reads one document from its start, counting its pages, its list items and its footnotes on the way."""

    def __init__(self, archive: Archive, part: str) -> None:
        self._archive = archive
        self._links = {link.id: link for link in links_of(archive, part) if link.part in archive}
        self._root = self._parse(part)
        self._styles = Styles(self._linked("styles"), self._linked("numbering"))
        self._referred = {
            (f"{markup.local_name(element)}Reference", attribute(element, "id")): element
            for kind in ("comments", "footnotes", "endnotes")
            if (root := self._linked(kind)) is not None
            for element in root.iterchildren("*")
        }
        # Word records where its pages ended when it last laid them out. Other programs do not.
        has_pages = next(self._root.iter("{*}lastRenderedPageBreak"), None) is not None
        self._page = 1 if has_pages else None
        self._footnotes = 0
        self._following: list[Block] = []  # what the paragraph or table that is being read has brought with it

    def document(self) -> Iterator[Block]:
        references = self._root.iter("{*}headerReference", "{*}footerReference")
        for link in dict.fromkeys(self._links.get(attribute(reference, "id")) for reference in references):
            if link:
                yield from self._margins(self._parse(link.part))
        for body in markup.children(self._root, "body"):
            yield from with_tabbed_tables(self._with_following(body))

    def _parse(self, part: str) -> Element:
        root = markup.parse(self._archive.read(part))
        markup.choose_alternatives(root)
        return root

    def _linked(self, kind: str) -> Element | None:
        return next((self._parse(link.part) for link in self._links.values() if link.kind == kind), None)

    def _margins(self, root: Element) -> Iterator[Note]:
        texts = [self._paragraph(paragraph) for paragraph in root.iter("{*}p")]
        texts += [Text((Run(watermark.get("string", "")),)) for watermark in root.iter("{*}textpath")]
        self._following.clear()
        return (Note(AsideKind.MARGIN, Text(text.runs)) for text in texts)

    def _with_following(self, body: Element) -> Iterator[Block]:
        """Give the blocks of the body, each followed by the footnotes and inner tables that it brought with it."""
        for block in self._blocks(body):
            yield block
            yield from self._following
            self._following.clear()
            if (self._page or 0) > limits.MAX_PAGES:
                raise RefusalError(limits.TOO_MANY_PAGES)

    def _blocks(self, parent: Element) -> Iterator[Block]:
        for element in _contents(parent, "p", "tbl", "altChunk"):
            match markup.local_name(element):
                case "p":
                    yield self._paragraph(element)
                case "tbl":
                    yield from self._table(element)
                case _:  # another file, which Word would show here
                    yield Note(AsideKind.PICTURE, Text(page=self._page))

    def _text(self, parent: Element) -> Text:
        """Give the paragraphs of a cell, a box or a note as one text. A table among them follows on its own."""
        paragraphs = []
        for block in self._blocks(parent):
            if isinstance(block, Text):
                paragraphs.append(block)
            else:
                self._following.append(block)
        return all_joined(paragraphs, "\n")

    def _table(self, table: Element) -> Iterator[Block]:
        rows = [(row, list(_contents(row, "tc"))) for row in _contents(table, "tr")]
        edges = _column_edges(table)
        is_one_column = all(len(elements) <= 1 for _, elements in rows)
        cells: list[TableCell] = []
        above: dict[float, int] = {}  # the place in `cells` of the last cell that began at each left edge
        for number, (row, elements) in enumerate(rows):
            if len(elements) == 1 and (is_one_column or markup.child(elements[0], "tbl") is not None):
                yield Table(tuple(cells))  # what follows is only a frame
                yield from self._blocks(elements[0])
                cells, above = [], {}
                continue
            column = int(value_of(row, "trPr", "gridBefore") or 0)
            first_page = last_page = self._page
            for element in elements:
                self._page = first_page  # a page break is recorded in each cell that it cuts
                span = int(value_of(element, "tcPr", "gridSpan") or 1)
                cell = TableCell(self._text(element), number, edges[column], edges[column + span])
                _add_cell(cell, element, cells, above)
                column += span
                if last_page and self._page:
                    last_page = max(last_page, self._page)
            self._page = last_page
        yield Table(tuple(cells))

    def _paragraph(self, paragraph: Element) -> Text:
        runs: list[Run] = []
        notes: list[Note] = []
        page = None
        for element in _runs_and_equations(paragraph):
            is_deleted = _is_deleted(element)
            if markup.local_name(element) != "r":
                runs.append(Run(equation_text(element), struck=is_deleted))
            else:
                runs += self._run(element, paragraph, notes, is_deleted=is_deleted)
            if page is None and any(run.text.strip() for run in runs):
                page = self._page
        runs = _with_exponents(runs)
        mark = self._styles.next_mark(paragraph)
        if mark and any(run.text.strip() for run in runs):
            runs.insert(0, Run(f"{mark} ", struck=all(run.struck for run in runs if run.text.strip())))
        if self._is_contents_line(paragraph, runs):
            last_tab = max(index for index, run in enumerate(runs) if run.text == "\t")
            runs[last_tab] = Run(DOTS)
        return Text(tuple(runs), page or self._page, notes=tuple(notes))

    def _is_contents_line(self, paragraph: Element, runs: list[Run]) -> bool:
        """Tell whether a paragraph ends in a tab and a page, with leading dots or as a reference to that page."""
        has_tab = any(run.text == "\t" for run in runs)
        if not (has_tab and re.search(r"[^:\s] *\t\d{1,3}$", "".join(run.text for run in runs))):
            return False
        tabs = self._styles.paragraph_settings(paragraph, "tabs", "tab")
        has_dots = any(attribute(tab, "leader") == "dot" for tab in tabs)
        return has_dots or any("PAGEREF" in (code.text or "") for code in paragraph.iter("{*}instrText"))

    def _run(self, run: Element, paragraph: Element, notes: list[Note], *, is_deleted: bool) -> Iterator[Run]:
        """Give the text of a run, and add its comments, text boxes and pictures to `notes`."""
        font = self._styles.font(run, paragraph)
        if is_on(font.get("vanish")):
            return
        is_struck = is_deleted or is_on(font.get("strike")) or is_on(font.get("dstrike"))
        name = attribute(font["rFonts"], "ascii") if "rFonts" in font else ""
        for element in run.iterchildren("*"):
            kind = markup.local_name(element)
            if kind in ("t", "delText"):
                text = "".join(shown_in(name, letter) for letter in element.text or "")
                yield Run(text, _is_raised(font, text), is_struck)
            elif kind in _CHARACTERS:
                yield Run(_CHARACTERS[kind], struck=is_struck)
            elif kind == "sym":
                yield Run(_symbol(element), struck=is_struck)
            elif kind == "fldChar":
                yield Run(_form_field(element), struck=is_struck)
            elif kind == "lastRenderedPageBreak" and self._page:
                self._page += 1
            elif kind in ("drawing", "pict", "object", "AlternateContent"):
                notes += self._drawing(element, is_deleted=is_deleted)
            elif (referred := self._referred.pop((kind, attribute(element, "id")), None)) is not None:
                if kind == "commentReference":
                    notes.append(Note(AsideKind.COMMENT, self._text(referred)))
                else:
                    yield self._footnote(referred, is_struck=is_struck)

    def _footnote(self, footnote: Element, *, is_struck: bool) -> Run:
        """Give the mark of a footnote. Its text follows the paragraph or the table that has the mark."""
        self._footnotes += 1
        mark, text = Run(raised(str(self._footnotes)), struck=is_struck), self._text(footnote)
        runs = (mark, Run(" "), *(run._replace(struck=run.struck or is_struck) for run in text.runs))
        self._following.append(text._replace(runs=runs))
        return mark

    def _drawing(self, element: Element, *, is_deleted: bool) -> Iterator[Note]:
        drawings = markup.children(element, "*", "*") if markup.local_name(element) == "AlternateContent" else [element]
        for drawing in drawings:
            boxes = list(drawing.iter("{*}txbxContent"))
            for box in boxes:
                if not any(outer in boxes for outer in box.iterancestors("{*}txbxContent")):
                    text = self._text(box)
                    yield Note(AsideKind.TEXT_BOX, text)
                    yield from text.notes
            if is_telling(drawing) and not is_deleted:
                links = [self._links.get(attribute(picture, "embed")) for picture in drawing.iter("{*}blip")]
                are_photographs = [link and shows_photograph(self._archive.read(link.part)) for link in links]
                yield Note(AsideKind.PICTURE, Text((Run(PHOTOGRAPH if links and all(are_photographs) else ""),)))


def _column_edges(table: Element) -> list[float]:
    """Give the edges of a table's columns in points, and of further ones in case a row has more than are declared."""
    columns = markup.children(table, "tblGrid", "gridCol")
    widths = [float(re.sub(r"[^\d.]", "", attribute(column, "w")) or 0) for column in columns]
    widths += [0] * (_MOST_COLUMNS - len(widths))
    return [0, *accumulate((width or _USUAL_COLUMN) / _TWIPS_A_POINT for width in widths)]


def _symbol(element: Element) -> str:
    code = PRIVATE_PAGE | int(attribute(element, "char"), 16) & 0xFF
    return shown_in(attribute(element, "font"), chr(code))


def _contents(parent: Element, *names: str) -> Iterator[Element]:
    """Give the children with these names, also where they are wrapped in a content control or a tracked change."""
    for element in parent.iterchildren("*"):
        if markup.local_name(element) in names:
            yield element
        elif markup.local_name(element) in _WRAPPERS:
            yield from _contents(element, *names)


def _runs_and_equations(parent: Element) -> Iterator[Element]:
    for element in parent.iterchildren("*"):
        if markup.local_name(element) in ("r", "oMath", "oMathPara"):
            yield element
        elif not markup.local_name(element).endswith("Pr"):
            yield from _runs_and_equations(element)


def _is_deleted(element: Element) -> bool:
    """Tell whether an element is tracked as deleted or moved away, or is in a table's row that is."""
    changes = element.iterancestors("{*}del", "{*}moveFrom", "{*}tr")
    return any(markup.local_name(change) != "tr" or markup.children(change, "trPr", "del") for change in changes)


def _is_raised(font: dict[str, Element], text: str) -> bool:
    if "vertAlign" in font:
        return attribute(font["vertAlign"], "val") == "superscript"
    # A document that was converted from a PDF has a digit raised by hand.
    height = attribute(font["position"], "val") if "position" in font else ""
    return height.isdecimal() and int(height) >= _RAISED_BY_HAND and bool(re.fullmatch(r"\d", text))


def _with_exponents(runs: list[Run]) -> list[Run]:
    """Give the runs with each superscript as one exponent, though Word may have cut it into several runs."""
    joined: list[Run] = []
    for (is_raised, is_struck), group in groupby(runs, key=lambda run: (run.raised, run.struck)):
        if is_raised:
            joined.append(Run(exponent("".join(run.text for run in group)), struck=is_struck))
        else:
            joined += group
    return joined


def _form_field(field: Element) -> str:
    """Give what a check box or a drop-down list of an old form shows."""
    for box in markup.children(field, "ffData", "checkBox"):
        states = [*markup.children(box, "checked"), *markup.children(box, "default")]
        return "☒" if states and is_on(states[0]) else "☐"
    for choices in markup.children(field, "ffData", "ddList"):
        chosen = int(value_of(choices, "result") or value_of(choices, "default") or 0)
        return "".join(attribute(entry, "val") for entry in markup.children(choices, "listEntry")[chosen : chosen + 1])
    return ""


def _add_cell(cell: TableCell, element: Element, cells: list[TableCell], above: dict[float, int]) -> None:
    """Add a cell, or enlarge the one that it is merged with. Word does not show what a merged-in cell holds."""

    def continues(merge: str) -> bool:
        return any(attribute(setting, "val") != "restart" for setting in markup.children(element, "tcPr", merge))

    upper = cells[above[cell.left]] if cell.left in above else None
    if continues("vMerge") and upper and upper.row + upper.height == cell.row:
        cells[above[cell.left]] = upper._replace(height=upper.height + 1)
    elif continues("hMerge") and cells and cells[-1].row == cell.row:
        cells[-1] = cells[-1]._replace(right=cell.right)
    else:
        above[cell.left] = len(cells)
        cells.append(cell)
