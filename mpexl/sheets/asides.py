"""The comments, text boxes and page headers of a worksheet in an xlsx or xlsb package."""

import html
import re
from collections.abc import Iterable, Iterator, Sequence

from mpexl.sheets import markup
from mpexl.sheets.addresses import parse_area
from mpexl.sheets.archive import Archive
from mpexl.sheets.documents.word.equations import equation_text
from mpexl.sheets.grid import Aside, AsideKind, Position
from mpexl.sheets.markup import Element
from mpexl.sheets.obstacles import ANCHORS, top_left
from mpexl.sheets.package import Link
from mpexl.sheets.runs import Run, wording
from mpexl.sheets.text import read_runs, unescape

A1 = (1, 1)

# The copy of a file in another format has all its asides as comments, each under a line that gives its kind.
_CARRIED = "From the original ({}):"
_CARRIED_LINE = re.compile(rf"From the original \(({'|'.join(kind.value for kind in AsideKind)})\):")
# What Excel writes around a threaded comment for programs that know none, in the language of its user.
_THREAD_NOTICE = re.compile(r"\A\[[^\]\n]+\]\s.*?linkid=870924\s*", re.DOTALL)
_THREAD_LEAD_IN = re.compile(r"^\S{1,20} ?[:：]\n(?= {4})", re.MULTILINE)
_MARGIN_CODE = re.compile(r'(&"[^"]*"|&K[0-9A-Fa-f+-]{6}|&\d+|&P[+-]\d+|&.)', re.DOTALL)
# VML is often not well-formed XML, so it is searched rather than parsed.
_VML_SHAPE = re.compile(r"<\w+:shape\s")
_VML_TEXT = re.compile(r"<\w+:textbox\b[^>]*>(.*)</\w+:textbox>", re.DOTALL)
_VML_ANCHOR = re.compile(r":Anchor>\s*(\d+)\s*,\s*\d+\s*,\s*(\d+)")


def asides_of(kind: AsideKind, position: Position, runs: Sequence[Run]) -> list[Aside]:
    """Give what is left standing of some text as an aside, and the whole as another if any of it is struck out."""
    words = wording(runs)
    if words.struck:
        texts = [(AsideKind.STRUCK_OUT, words.standing)]
    else:
        texts = [(kind, words.standing), (AsideKind.STRUCK_OUT, words.whole or "")]
    return [Aside(kind, position, re.sub(r"\r\n?", "\n", text.strip())) for kind, text in texts if text.strip()]


def as_comment(asides: Iterable[Aside]) -> str:
    """Give the text of one comment that `comment_asides` reads back as these asides."""
    return "\n\n".join(f"{_CARRIED.format(aside.kind.value)}\n{aside.text}" for aside in asides)


def comment_asides(position: Position, runs: Sequence[Run], author: str) -> Iterator[Aside]:
    """Give what a comment says, without what the program wrote before it."""
    for aside in asides_of(AsideKind.COMMENT, position, runs):
        text = re.sub(rf"\A(?:{re.escape(author.strip() or 'Author')}|Author) ?[:：]", "", aside.text, flags=re.I)
        if notice := _THREAD_NOTICE.match(text):
            text = re.sub(r"(?m)^ {4}", "", _THREAD_LEAD_IN.sub("", text[notice.end() :]))
        typed, *carried = _CARRIED_LINE.split(text)
        if typed.strip():
            yield aside._replace(text=typed.strip())
        for kind, content in zip(carried[::2], carried[1::2], strict=True):
            yield Aside(AsideKind(kind), position, content.strip())


def margin_asides(texts: Iterable[str]) -> list[Aside]:
    """Give each left, centre and right part of some page headers and footers once, without its codes."""
    asides = []
    for text in texts:
        sections: list[list[Run]] = [[]]
        is_raised = is_struck = False
        for piece in _MARGIN_CODE.split(text):
            if piece in ("&L", "&C", "&R"):
                sections.append([])
                is_raised = is_struck = False
            elif piece == "&&" or not piece.startswith("&"):
                sections[-1].append(Run(piece.removeprefix("&"), is_raised, is_struck))
            is_raised ^= piece == "&X"
            is_struck ^= piece == "&S"
        asides += [aside for runs in sections for aside in asides_of(AsideKind.MARGIN, A1, runs)]
    return list(dict.fromkeys(asides))


def read_margins(root: Element) -> list[Aside]:
    """Give the page headers and footers that a worksheet prints."""
    texts = []
    for margins in markup.children(root, "headerFooter"):
        switches = {"even": "differentOddEven", "first": "differentFirst"}
        unused = tuple(page for page, switch in switches.items() if not markup.is_set(margins, switch))
        texts += [unescape(part.text or "") for part in margins if not markup.local_name(part).startswith(unused)]
    return margin_asides(texts)


def read_linked_asides(archive: Archive, links: list[Link]) -> list[Aside]:
    """Give the asides in the XML parts that a worksheet links to."""
    drawn: list[Aside] = []
    threads: list[Aside] = []
    comments: list[Aside] = []
    for link in links:
        if link.part not in archive or link.part.endswith(".bin"):
            continue
        if link.kind == "drawing":
            drawn += _text_boxes(markup.parse(archive.read(link.part)))
        elif link.kind == "vmlDrawing":
            drawn += _controls(archive.read(link.part).decode(errors="replace"))
        elif link.kind == "threadedComment":
            threads += _threads(markup.parse(archive.read(link.part)))
        elif link.kind == "comments":
            comments += _comments(markup.parse(archive.read(link.part)))
    threaded = {aside.position for aside in threads}
    return [*threads, *(aside for aside in comments if aside.position not in threaded), *drawn]


def _position(comment: Element) -> Position:
    area = parse_area(comment.get("ref", ""))
    return (area.top, area.left) if area else A1


def _comments(root: Element) -> Iterator[Aside]:
    names = [author.text or "" for author in markup.children(root, "authors", "author")]
    authors = {str(index): name for index, name in enumerate(names)}
    for comment in markup.children(root, "commentList", "comment"):
        runs = [run for text in markup.children(comment, "text") for run in read_runs(text)]
        yield from comment_asides(_position(comment), runs, authors.get(comment.get("authorId", ""), ""))


def _threads(root: Element) -> Iterator[Aside]:
    for comment in markup.children(root, "threadedComment"):
        runs = [Run(text.text or "") for text in markup.children(comment, "text")]
        yield from asides_of(AsideKind.COMMENT, _position(comment), runs)


def _text_boxes(root: Element) -> Iterator[Aside]:
    markup.choose_alternatives(root)
    for anchor in root.iter(*ANCHORS):
        for shape in anchor.iter("{*}sp"):
            if not any(markup.is_set(properties, "hidden") for properties in markup.children(shape, "nvSpPr", "cNvPr")):
                yield from asides_of(AsideKind.TEXT_BOX, top_left(anchor), list(_drawn_runs(shape)))


def _drawn_runs(shape: Element) -> Iterator[Run]:
    for element in shape.iter("{*}p", "{*}br", "{*}t", "{*}oMath"):
        if markup.local_name(element) == "oMath":
            yield Run(equation_text(element))
        elif markup.local_name(element) != "t":
            yield Run("\n")
        elif "drawingml" in element.tag:  # and so no part of an equation
            style = next(element.itersiblings("{*}rPr", preceding=True), element)
            is_raised = bool(re.match("[1-9]", style.get("baseline", "")))
            yield Run(element.text or "", is_raised, style.get("strike", "noStrike") != "noStrike")


def _controls(vml: str) -> Iterator[Aside]:
    """Give the captions of check boxes, option buttons and labels, with the state that they show."""
    for shape in _VML_SHAPE.split(vml)[1:]:
        kind = re.search(r'ObjectType="(\w+)"', shape)
        if not kind or kind[1] in ("Note", "Button") or not (text := _VML_TEXT.search(shape)):
            continue
        without_tags = re.sub(r"<[^<>]*>", "", text[1].replace("<br", " <br"))
        caption = " ".join(html.unescape(without_tags).split())
        if kind[1] in ("Checkbox", "Radio"):
            box = "☒" if re.search(r":Checked>[1-9]", shape) else "☐"
            caption = f"{box} {caption}"
        anchor = _VML_ANCHOR.search(shape)
        position = (int(anchor[2]) + 1, int(anchor[1]) + 1) if anchor else A1
        yield from asides_of(AsideKind.TEXT_BOX, position, [Run(caption)])
