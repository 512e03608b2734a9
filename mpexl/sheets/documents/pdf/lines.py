"""Glyphs to words and lines, and lines to running text. Distances are in ems, which is to say font sizes."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from mpexl.sheets.documents.blocks import Text
from mpexl.sheets.documents.pdf.drawn import Glyph, Page, Rectangle, around
from mpexl.sheets.runs import Run, exponent

SPACE = 0.17  # the narrowest gap that parts two words
_SAME_BASELINE = 0.12
_SAME_LINE = 0.42  # between the baselines of words of one size
_SCRIPT_REACH = 0.62  # from the baseline of a line to that of its superscript
_SCRIPT_SIZE = 0.88  # of its line's size, at most
_RAISED = 0.18
_OVERPRINT = 0.1  # between the copies of a glyph that is printed twice to look bold
_BETWEEN_PIECES = 0.06  # the narrowest gap between two cells of a printed worksheet
_PADDING_DOUBT = 1.5  # points by which a cell may be narrower inside than is supposed
_UNSPACED_SCRIPT = re.compile(r"[\u2e80-\u9fff\uff00-\uffef]")


@dataclass
class Word:
    """Glyphs that follow each other on one baseline."""

    glyphs: list[Glyph]
    ends_in_space: bool = False
    is_raised: bool = False

    @cached_property
    def text(self) -> str:
        return "".join(glyph.text for glyph in self.glyphs)

    @property
    def left(self) -> float:
        return self.glyphs[0].left

    @property
    def right(self) -> float:
        return self.glyphs[-1].right

    @property
    def size(self) -> float:
        return self.glyphs[0].size

    @property
    def baseline(self) -> float:
        return self.glyphs[0].baseline

    def runs(self) -> list[Run]:
        if any(glyph.struck for glyph in self.glyphs):
            return [Run(glyph.text, self.is_raised, glyph.struck) for glyph in self.glyphs]
        return [Run(self.text, self.is_raised)]


@dataclass
class Line:
    """Some words from left to right: a whole line, or a part of one."""

    words: list[Word]

    @cached_property
    def _main(self) -> Word:
        """The word that sets the line's size and baseline. Its size counts for far more than its length."""
        return max(self.words, key=lambda word: (not word.is_raised, len(word.glyphs) * word.size**4))

    @property
    def size(self) -> float:
        return self._main.size

    @property
    def baseline(self) -> float:
        return self._main.baseline

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return max(word.right for word in self.words)

    @cached_property
    def extent(self) -> Rectangle:
        return around(word.glyphs[end].extent for word in self.words for end in (0, -1))

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        pieces = self.words[0].runs()
        for before, word in pairwise(self.words):
            if are_apart(before, word):
                is_struck = before.glyphs[-1].struck and word.glyphs[0].struck
                pieces.append(Run(" ", before.is_raised and word.is_raised, is_struck))
            pieces += word.runs()
        runs = []
        for (is_raised, is_struck), group in groupby(pieces, key=lambda piece: (piece.raised, piece.struck)):
            text = "".join(piece.text for piece in group)
            runs.append(Run(exponent(text) if is_raised else text, struck=is_struck))
        return tuple(runs)

    @cached_property
    def characters(self) -> str:
        return "".join(run.text for run in self.runs)

    @property
    def first_word_width(self) -> float:
        """The width of what could not have been parted at the end of the line before."""
        if _UNSPACED_SCRIPT.match(self.characters):
            return self.size
        ends = (before.right for before, word in pairwise(self.words) if are_apart(before, word))
        return next(ends, self.right) - self.left

    def text(self, page: Page) -> Text:
        return Text(self.runs, page.number, (page.box(self.extent),))


def are_apart(before: Word, word: Word) -> bool:
    gap = (word.left - before.right) / max(before.size, word.size)
    return gap > SPACE or (before.ends_in_space and gap > 0)


def lines_of(glyphs: Iterable[Glyph]) -> list[Line]:
    """Give the lines from top to bottom. Those that are turned follow those that are upright."""
    by_turns: dict[int, list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        by_turns[glyph.turns].append(glyph)
    return [line for turns in sorted(by_turns) for line in _lines(_words(by_turns[turns]))]


def _words(glyphs: list[Glyph]) -> list[Word]:
    words: list[Word] = []
    for strand in _strands(glyphs):
        word: Word | None = None
        for glyph, following in zip(strand, [*strand[1:], None], strict=True):
            last = word.glyphs[-1] if word else None
            if glyph.text.isspace():
                # Word prints spaces that other glyphs then cover, where it changes fonts.
                is_covered = following and following.left < glyph.left + _OVERPRINT * glyph.size
                if word and not is_covered and glyph.left - word.right < SPACE * glyph.size:
                    word.ends_in_space = True
            elif last and _is_copy(last, glyph):
                continue
            elif word and last and not word.ends_in_space and _continues(last, glyph):
                word.glyphs.append(glyph)
            else:
                words.append(word := Word([glyph]))
    return words


def _is_copy(last: Glyph, glyph: Glyph) -> bool:
    """Tell whether a glyph is printed over its like. The two letters of a ligature are not, but are equal."""
    return last.text == glyph.text and glyph.left - last.left < _OVERPRINT * glyph.size and glyph != last


def _strands(glyphs: list[Glyph]) -> list[list[Glyph]]:
    """Give the glyphs of each baseline from left to right."""
    strands: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.baseline):
        if not strands or glyph.baseline - strands[-1][0].baseline > _SAME_BASELINE * glyph.size:
            strands.append([])
        strands[-1].append(glyph)
    return [sorted(strand, key=lambda glyph: glyph.left) for strand in strands]


def _continues(last: Glyph, glyph: Glyph) -> bool:
    is_alike = min(last.size, glyph.size) > _SCRIPT_SIZE * max(last.size, glyph.size)
    widest_gap = SPACE if glyph.piece == last.piece else _BETWEEN_PIECES
    return is_alike and glyph.left - last.right <= widest_gap * glyph.size


def _lines(words: list[Word]) -> list[Line]:
    """Give the lines of some words. The largest words start them, and each other joins the nearest within reach."""
    groups: list[list[Word]] = []  # from top to bottom
    baselines: list[float] = []
    for word in sorted(words, key=lambda word: (-round(word.size), -len(word.glyphs))):
        place = bisect_left(baselines, word.baseline)
        near = [group for group in groups[max(place - 2, 0) : place + 2] if _belongs(word, group)]
        if near:
            min(near, key=lambda group: abs(group[0].baseline - word.baseline)).append(word)
        else:
            groups.insert(place, [word])
            baselines.insert(place, word.baseline)
    return [Line(_with_superscripts(sorted(group, key=lambda word: word.left))) for group in groups]


def _belongs(word: Word, group: list[Word]) -> bool:
    first = group[0]
    distance = abs(first.baseline - word.baseline)
    if distance <= _SAME_LINE * word.size:
        return True
    is_script = word.size <= _SCRIPT_SIZE * first.size and distance <= _SCRIPT_REACH * first.size
    return is_script and any(max(word.left - other.right, other.left - word.right) < first.size for other in group)


def _with_superscripts(words: list[Word]) -> list[Word]:
    """Mark the words that stand higher than the word which they lean on."""
    base = None
    for index, word in enumerate(words):
        is_close = index > 0 and word.left - words[index - 1].right < word.size
        if base and is_close:
            is_smaller = word.size <= _SCRIPT_SIZE * base.size
            is_higher = base.baseline - word.baseline > _RAISED * base.size
            is_mark = (
                word.size <= base.size
                and word.text.isdecimal()
                and base.text[-1].isalnum()
                and not are_apart(base, word)
            )
            word.is_raised = is_higher and (is_smaller or is_mark) and word.text not in ("☐", "☒")
            if word.is_raised or (is_smaller and word.baseline - base.baseline > _SAME_BASELINE * base.size):
                continue
        elif index + 1 < len(words):
            following = words[index + 1]
            is_higher = following.baseline - word.baseline > _RAISED * following.size
            is_before = following.left - word.right < word.size and word.size <= _SCRIPT_SIZE * following.size
            word.is_raised = is_higher and is_before and word.text not in ("☐", "☒")
        base = None if word.is_raised else word
    return words


def glue(before: Line, line: Line) -> str:
    """Give what stood between two lines before the text was wrapped: a space, or nothing."""
    if before.words[-1].ends_in_space and not before.characters.endswith("-"):
        return " "
    is_cut = re.search(r"\S[-/]$", before.characters) or _UNSPACED_SCRIPT.match(before.characters[-1])
    return "" if is_cut else " "


def running_text(lines: Sequence[Line], width: float, page: Page) -> Text:
    """Join the lines of a cell that is `width` points wide inside. A line that was ended on purpose stays one."""
    text = lines[0].text(page) if lines else Text(page=page.number)
    for before, line in pairwise(lines):
        room = width - (before.right - before.left)
        is_full = room < line.first_word_width + 2 * SPACE * line.size
        if is_broken_word(before, line, width):
            between = ""
        elif is_full or (room < width / 2 and _is_mid_sentence(before, line)):
            between = glue(before, line)
        else:
            between = "\n"
        text = text.joined(line.text(page), between)
    return text


def _is_mid_sentence(before: Line, line: Line) -> bool:
    return bool(re.search(r"[a-z,]$", before.characters) and re.match(r"[a-z]+\b(?![.:=])", line.characters))


def is_broken_word(before: Line, line: Line, width: float) -> bool:
    """Tell whether a word or a number was too long for its cell, and goes on in the next line."""
    first = line.words[0].glyphs[0]
    if " " in before.characters or before.words[-1].ends_in_space:
        return False
    if width - (before.right - before.left) > first.right - first.left + _PADDING_DOUBT:
        return False
    end, start = before.characters[-1], line.characters.split()[0]
    if end.isdigit() or end == ".":
        return bool(re.fullmatch(r"[\d.]{1,3}\)?", start)) and len(start) < len(before.characters)
    return start[0].islower() or start[0] in ")²" or before.characters.count("(") > before.characters.count(")")
