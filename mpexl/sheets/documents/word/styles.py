"""What the styles and the lists of a Word document make of its text."""

import re
from collections import defaultdict
from collections.abc import Iterator

from mpexl.sheets import markup
from mpexl.sheets.markup import Element, attribute

_DEEPEST = 20  # styles that are based on others
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def value_of(parent: Element, *path: str) -> str:
    """Give the `val` of the first element at a path, or an empty string."""
    return next((attribute(element, "val") for element in markup.children(parent, *path)), "")


def is_on(switch: Element | None) -> bool:
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")


class Styles:
    def __init__(self, styles: Element | None, numbering: Element | None) -> None:
        self._styles = _by(styles, "style", "styleId")
        self._lists = _by(numbering, "num", "numId")
        self._patterns = _by(numbering, "abstractNum", "abstractNumId")
        self._counts: dict[str, dict[int, int]] = defaultdict(dict)  # of each list, by level

    def font(self, run: Element, paragraph: Element) -> dict[str, Element]:
        """Give the settings of a run's font by name: its own, or else those of its style or its paragraph's."""
        owners = [run, *self._chain(value_of(run, "rPr", "rStyle")), *self._chain(value_of(paragraph, "pPr", "pStyle"))]
        return {
            markup.local_name(each): each for owner in reversed(owners) for each in markup.children(owner, "rPr", "*")
        }

    def paragraph_settings(self, paragraph: Element, *path: str) -> list[Element]:
        """Give the elements at a path in a paragraph's properties, and then in those of its styles."""
        owners = (paragraph, *self._chain(value_of(paragraph, "pPr", "pStyle")))
        return [element for owner in owners for element in markup.children(owner, "pPr", *path)]

    def next_mark(self, paragraph: Element) -> str:
        """Give the number or the bullet that Word shows before a paragraph, and count the paragraph."""
        name, depth = (
            next((attribute(each, "val") for each in self.paragraph_settings(paragraph, "numPr", key)), "0")
            for key in ("numId", "ilvl")
        )
        pattern = self._patterns.get(value_of(self._lists[name], "abstractNumId")) if name in self._lists else None
        levels = {int(key): level for key, level in _by(pattern, "lvl", "ilvl").items()}
        if (level := levels.get(int(depth))) is None:
            return ""
        if value_of(level, "numFmt") == "bullet":
            return "•"
        starts = {key: int(value_of(each, "start") or 1) for key, each in levels.items()}
        counts = self._counts[name] = {key: count for key, count in self._counts[name].items() if key <= int(depth)}
        counts[int(depth)] = counts.get(int(depth), starts[int(depth)] - 1) + 1

        def number(match: re.Match[str]) -> str:
            key = int(match[1]) - 1
            return _spelt(counts.get(key, starts[key]), value_of(levels[key], "numFmt")) if key in levels else ""

        return re.sub(r"%(\d)", number, value_of(level, "lvlText"))

    def _chain(self, name: str) -> Iterator[Element]:
        for _ in range(_DEEPEST):
            if name not in self._styles:
                return
            yield self._styles[name]
            name = value_of(self._styles[name], "basedOn")


def _by(root: Element | None, name: str, key: str) -> dict[str, Element]:
    return {} if root is None else {attribute(element, key): element for element in markup.children(root, name)}


def _spelt(count: int, style: str) -> str:
    if style.endswith("Letter"):
        text = chr(ord("a") + (count - 1) % 26)
    elif style.endswith("Roman") and count < 40:
        text = "x" * (count // 10) + _ROMAN_UNITS[count % 10]
    else:
        text = "" if style == "none" else str(count)
    return text.upper() if style.startswith("upper") else text
