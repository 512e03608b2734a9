"""The lines that no ruled table holds, to paragraphs and to tables without rules. Distances are in ems."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from mpexl.sheets.documents.blocks import Table, Text, is_figure
from mpexl.sheets.documents.pdf.drawn import Page
from mpexl.sheets.documents.pdf.lines import SPACE, Line, Word, are_apart, glue
from mpexl.sheets.documents.pdf.unruled import Band, unruled_table
from mpexl.sheets.documents.tabs import CONTENTS_LINE, LEADER, LIST_MARK

_COLUMN_GAP = 1.25  # where a space was printed, as Word does for a tab
_BARE_COLUMN_GAP = 0.75  # where none was, in a line that has spaces elsewhere or figures on both sides
_WIDEST_SPACE = 0.42
_WIDEST_JUSTIFIED_GAP = 2.5
_SAME_BAND = 0.85  # between baselines; the lines of a wrapped cell are further apart
_WIDEST_ROW_PITCH = 3.6
_WIDEST_LINE_PITCH = 2.4
_DEEP_INDENT = 3  # after a full stop, it begins a paragraph

_FEWEST_JUSTIFIED_GAPS = 3
_EVEN_GAPS = 1.4  # the widest gap of a justified line, against its median one
_WIDEST_LIST = 3  # cells; a band with more is not in one table with a label and its value
_SAME_SIZE = 1.1  # points by which the fonts of a paragraph's lines may differ
_LONG_LINE = 1 / 3  # of the page's width

_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?%?")
_NO_UNIT = re.compile(rf"[A-Z][A-Za-z]{{3,}}|Yes|No|OK|N/A|{_NUMBER.pattern}")
_OPEN_END = re.compile(r"(?:[,=+]|\b(?:an?|and|are|at|by|for|from|in|is|of|on|or|than|the|to|with))$")
_NEW_THOUGHT = re.compile(r"[^\s=]{1,12} ?=|Notes?\b|NOTE|Remark|\d{1,2}[.)、][A-Z]")
_LABEL = re.compile(r"[A-Z\d][^:：,]{1,60}[:：] ?\S")


def segments_of(line: Line) -> list[Line]:
    """Cut a line where its columns part: at wide gaps, and at the dots that lead from a label to its value."""
    if CONTENTS_LINE.search(line.characters):
        return [line]
    parts: list[list[Word]] = [[]]
    is_justified = _is_justified(line)
    has_spaces = any(word.ends_in_space for word in line.words)
    for word in _without_leaders(line.words):
        if word is None:
            parts.append([])
        elif parts[-1] and not is_justified and _is_column_gap(parts[-1][-1], word, line.size, has_spaces):
            parts.append([word])
        else:
            parts[-1].append(word)
    parts = [part for part in parts if part]
    if len(parts) > 2:
        parts = [cell for part in parts for cell in _close_cells(part)]
    return _mended(parts) or [line]


def _close_cells(words: list[Word]) -> Iterator[list[Word]]:
    """Cut words into the cells of a printed worksheet, where a number nearly touches the next cell's text."""
    start = 0
    for index, (before, word) in enumerate(pairwise(words), 1):
        if word.glyphs[0].piece != before.glyphs[-1].piece and not (before.ends_in_space or word.is_raised):
            is_next_cell = index == start + 1 and _NUMBER.fullmatch(before.text) and _NO_UNIT.fullmatch(word.text)
            gap = (word.left - before.right) / word.size
            if gap > _WIDEST_SPACE or (is_next_cell and gap > 0):
                yield words[start:index]
                start = index
    yield words[start:]


def _is_column_gap(before: Word, word: Word, size: float, has_spaces: bool) -> bool:
    gap = (word.left - before.right) / size
    is_bare = not before.ends_in_space and (has_spaces or is_figure(before.text) or is_figure(word.text))
    return gap > (_BARE_COLUMN_GAP if is_bare or (is_figure(before.text) and is_figure(word.text)) else _COLUMN_GAP)


def _is_justified(line: Line) -> bool:
    """Tell whether the gaps of a line are wide only because it was stretched to the margin."""
    gaps = [word.left - before.right for before, word in pairwise(line.words) if are_apart(before, word)]
    lower_case_words = sum(word.text[0].islower() for word in line.words)
    if len(gaps) < _FEWEST_JUSTIFIED_GAPS or lower_case_words <= len(gaps) / 2:
        return False
    return max(gaps) < min(_EVEN_GAPS * median(gaps), _WIDEST_JUSTIFIED_GAP * line.size)


def _without_leaders(words: list[Word]) -> Iterator[Word | None]:
    """Give the words, with None in place of each row of dots."""
    for word in words:
        letters = "".join(glyph.text[0] for glyph in word.glyphs)
        start = 0
        for leader in LEADER.finditer(letters):
            if leader.start() > start:
                yield Word(word.glyphs[start : leader.start()], is_raised=word.is_raised)
            yield None
            start = leader.end()
        if start < len(letters):
            yield Word(word.glyphs[start:], word.ends_in_space) if start else word


def _mended(parts: list[list[Word]]) -> list[Line]:
    """Put a colon with its label, a box or a bullet with its words, and a number with its heading."""
    mended: list[list[Word]] = []
    for part in parts:
        before = Line(mended[-1]).characters if mended else ""
        is_numbered = (
            len(mended) == 1
            and len(parts) == 2
            and LIST_MARK.fullmatch(before)
            and not is_figure(Line(part).characters)
        )
        is_at_equals_sign = before.endswith("=") or (mended and part[0].text.startswith("="))
        if is_numbered or is_at_equals_sign or before in ("☐", "☒", "☑", "•"):
            mended[-1] += part
        elif mended and part[0].text[0] in ":：":
            (colon, *rest), last = part[0].glyphs, mended[-1][-1]
            mended[-1].append(Word([colon._replace(left=last.right, right=last.right, baseline=last.baseline)]))
            value = [Word(rest, part[0].ends_in_space), *part[1:]] if rest else part[1:]
            if value:
                mended.append(value)
        else:
            mended.append(part)
    return [Line(words) for words in mended]


def read_flow(lines: list[Line], margin: float, page: Page) -> Iterator[Text | Table]:
    """Give the blocks of some lines that follow each other. `margin` is where the page's lines are wrapped."""
    bands = _bands(lines)
    start = 0
    while start < len(bands):
        if len(bands[start].cells) > 1:
            end = _table_end(bands, start)
            yield unruled_table(bands[start:end], margin, page)
        else:
            end = next((index for index in range(start, len(bands)) if len(bands[index].cells) > 1), len(bands))
            yield from _paragraphs([line for band in bands[start:end] for line in band.cells[0]], margin, page)
        start = end


def _bands(lines: list[Line]) -> list[Band]:
    """Group the lines that stand side by side, such as a value of two lines and the label centred beside it."""
    groups: list[list[Line]] = []
    for before, line in zip([None, *lines], lines, strict=False):
        if before is None or line.baseline - before.baseline > _SAME_BAND * min(before.size, line.size):
            groups.append([])
        groups[-1] += segments_of(line)
    return [Band.of(segments) for segments in groups]


def _table_end(bands: list[Band], start: int) -> int:
    """Give the end of the table that begins with a band of several cells."""
    last = bands[start]  # that has several cells
    for index in range(start + 1, len(bands)):
        band, before = bands[index], bands[index - 1]
        if band.first.baseline - before.last.baseline > _WIDEST_ROW_PITCH * band.first.size:
            return index
        if len(band.cells) > 1:
            if (band.is_labelled or last.is_labelled) and max(len(band.cells), len(last.cells)) > _WIDEST_LIST:
                return index
            last = band
            continue
        is_within_first_column = band.cells[0][0].right < last.cells[1][0].left
        is_followed = index + 1 < len(bands) and len(bands[index + 1].cells) > 1
        is_indented = band.cells[0][0].left > last.cells[0][0].right
        is_close = band.first.baseline - before.last.baseline < _WIDEST_LINE_PITCH * band.first.size
        is_heading = bool(LIST_MARK.match(band.first.characters.split()[0]))
        if not ((is_indented and is_close) or (is_within_first_column and is_followed and not is_heading)):
            return index
    return len(bands)


def _paragraphs(lines: list[Line], margin: float, page: Page) -> Iterator[Text]:
    text = lines[0].text(page)
    for before, line in pairwise(lines):
        if _goes_on(before, line, margin, page):
            text = text.joined(line.text(page), glue(before, line))
        else:
            yield text
            text = line.text(page)
    yield text


def _goes_on(before: Line, line: Line, margin: float, page: Page) -> bool:
    """Tell whether a line continues the paragraph of the line before it."""
    first_word = line.characters.split()[0]
    if line.baseline - before.baseline > _WIDEST_LINE_PITCH * line.size or abs(line.size - before.size) > _SAME_SIZE:
        return False
    is_in_contents = CONTENTS_LINE.search(before.characters) or CONTENTS_LINE.search(line.characters)
    if is_in_contents or _NEW_THOUGHT.match(line.characters):
        return False
    is_finished = before.characters.endswith((".", ":", ";", "。", "："))
    is_marked = first_word != line.characters and LIST_MARK.fullmatch(first_word)
    if is_marked and (is_finished or not first_word[-1].isdigit()):
        return False
    if _LABEL.match(line.characters) and (is_finished or _LABEL.match(before.characters)):
        return False
    is_long = before.right - before.left > _LONG_LINE * page.extent.width
    if margin - before.right < line.first_word_width + 2 * SPACE * line.size:
        return is_long and not (is_finished and line.left > before.left + _DEEP_INDENT * line.size)
    return is_long and not is_finished and (first_word[0].islower() or bool(_OPEN_END.search(before.characters)))
