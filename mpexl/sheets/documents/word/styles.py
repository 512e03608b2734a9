"""What the styles and the lists of a Word document make of its text."""

import re
from collections import defaultdict
from collections.abc import Iterator

from mpexl.sheets import markup
from mpexl.sheets.markup import Element, attribute

_DEEPEST = 20  # styles that are based on others
_LARGEST_ROMAN = 39  # that x, v and i can spell
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def value_of(parent: Element, *path: str) -> str:
    """Give the `val` of the first element at a path, or an empty string."""
    return next((attribute(element, "val") for element in markup.children(parent, *path)), "")


def is_on(switch: Element | None) -> bool:
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")


class Styles:
    def __init__(self, styles: Element | None, numbering: Element | None) -> None:
        self._styles = _children_by(styles, "style", "styleId")
        self._lists = _children_by(numbering, "num", "numId")
        self._patterns = _children_by(numbering, "abstractNum", "abstractNumId")
        self._counts: dict[str, dict[int, int]] = defaultdict(dict)  # of each list, by level

    def font(self, run: Element, paragraph: Element) -> dict[str, Element]:
        """Give the settings of a run's font by name: its own, or else those of its style or its paragraph's."""
        owners = [run, *self._chain(value_of(run, "rPr", "rStyle")), *self._chain(value_of(paragraph, "pPr", "pStyle"))]
        settings = [setting for owner in reversed(owners) for setting in markup.children(owner, "rPr", "*")]
        return {markup.local_name(setting): setting for setting in settings}

    def paragraph_settings(self, paragraph: Element, *path: str) -> list[Element]:
        """Give the elements at a path in a paragraph's properties, and then in those of its styles."""
        owners = (paragraph, *self._chain(value_of(paragraph, "pPr", "pStyle")))
        return [element for owner in owners for element in markup.children(owner, "pPr", *path)]

    def next_mark(self, paragraph: Element) -> str:
        """Give the number or the bullet that Word shows before a paragraph, and count the paragraph."""
        name, depth = self._list_setting(paragraph, "numId"), int(self._list_setting(paragraph, "ilvl"))
        pattern = self._patterns.get(value_of(self._lists[name], "abstractNumId")) if name in self._lists else None
        levels = {int(key): level for key, level in _children_by(pattern, "lvl", "ilvl").items()}
        if (level := levels.get(depth)) is None:
            return ""
        if value_of(level, "numFmt") == "bullet":
            return "•"
        starts = {key: int(value_of(definition, "start") or 1) for key, definition in levels.items()}
        # An item makes the levels below its own start again.
        counts = self._counts[name] = {key: count for key, count in self._counts[name].items() if key <= depth}
        counts[depth] = counts[depth] + 1 if depth in counts else starts[depth]

        def number(match: re.Match[str]) -> str:
            key = int(match[1]) - 1
            return _spelt(counts.get(key, starts[key]), value_of(levels[key], "numFmt")) if key in levels else ""

        return re.sub(r"%(\d)", number, value_of(level, "lvlText"))

    def _list_setting(self, paragraph: Element, key: str) -> str:
        settings = self.paragraph_settings(paragraph, "numPr", key)
        return attribute(settings[0], "val") if settings else "0"

    def _chain(self, name: str) -> Iterator[Element]:
        """Give a style, and then those that it is based on."""
        for _ in range(_DEEPEST):
            if name not in self._styles:
                return
            yield self._styles[name]
            name = value_of(self._styles[name], "basedOn")


def _children_by(root: Element | None, name: str, key: str) -> dict[str, Element]:
    return {} if root is None else {attribute(element, key): element for element in markup.children(root, name)}


def _spelt(count: int, style: str) -> str:
    if style.endswith("Letter"):
        text = chr(ord("a") + (count - 1) % 26)
    elif style.endswith("Roman") and count <= _LARGEST_ROMAN:
        text = "x" * (count // 10) + _ROMAN_UNITS[count % 10]
    else:
        text = "" if style == "none" else str(count)
    return text.upper() if style.startswith("upper") else text
