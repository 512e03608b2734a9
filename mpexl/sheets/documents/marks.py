"""A line of text without the HTML, Markdown and LaTeX marks that a converter left in it."""

import html
import re

from mpexl.sheets.documents.latex import from_latex
from mpexl.sheets.runs import Run, exponent

_LONGEST = 2000  # characters between two marks; it keeps a search for the closing one short
_INNER = rf"(.{{1,{_LONGEST}}}?)"
# As in Pandoc, a dollar sign before a digit closes no formula, so two prices are not taken for one.
_FORMULA = re.compile(rf"\$\${_INNER}\$\$|\\\({_INNER}\\\)|(?<!\\)\$(?!\s)([^$]+)(?<![\s\\])\$(?!\d)", re.DOTALL)
_MATH_TAG = re.compile(rf"<math\b[^<>]*>{_INNER}</math>", re.IGNORECASE)
_RAISED = re.compile(rf" ?(?:<sup>{_INNER}</sup>|\^\{{([^{{}}]*)\}})", re.IGNORECASE)
_LOWERED = re.compile(rf" ?(?:<sub>{_INNER}</sub>|_\{{([^{{}}]*)\}})", re.IGNORECASE)
_GAP_BEFORE_SUPERSCRIPT = re.compile(r"(?<=[^\W_]) (?=[⁰¹²³⁴-⁹⁻]+(?![^\W_]))")
_STRUCK = re.compile(rf"~~{_INNER}~~|<(?:s|del|strike)>{_INNER}</(?:s|del|strike)>", re.IGNORECASE)
_ATTRIBUTES = r"(?:\s+[\w-]+(?:=(?:\"[^\"]*\"|'[^']*'|[^\s<>]+))|\s+(?:checked|disabled))*\s*/?>"
_CHECK_BOX = re.compile(rf"<input{_ATTRIBUTES}", re.IGNORECASE)
_ITEM = re.compile(rf"<li{_ATTRIBUTES}\s*•?", re.IGNORECASE)
_BREAK = re.compile(rf"</?(?:br|p|div|ul|ol|li|hr|h[1-6]){_ATTRIBUTES}", re.IGNORECASE)
_TAG = re.compile(rf"</?(?:a|b|i|u|em|strong|span|font|small|big|center|code|ins|mark|img){_ATTRIBUTES}", re.IGNORECASE)
_COMMENT = re.compile(rf"<!--{_INNER}-->")
_LINK = re.compile(r"!?\[([^\[\]]*)\]\((?:#|\w+://|mailto:|[^\s()]+\.(?:png|jpe?g|gif|svg|html?|md|pdf))[^\s()]*\)")
_BARE_LINK = re.compile(r"<(\w+://[^\s<>]+)>")
# Stars are also footnote marks and signs of multiplication, so a pair must stand clear of other words.
_EMPHASIS = re.compile(rf"(?<![\w*)\\])(\*{{1,3}}|__|`)(?![\s*(]){_INNER}(?<![\s*\\])\1(?![\w*(])", re.DOTALL)
_HEADING = re.compile(r"^(?:#{1,6}|>)\s+(?!of\b)(?=[^\W\d]|\d+(?:\.\d+)*\.?\s+[A-Z][A-Za-z]{3})")
_BULLET = re.compile(r"^[-+]\s+(?!\d+(?:[.,]\d+)?\s*(?:dB|$))(?=\S)")
_ESCAPED = re.compile(r"\\([*_#|$<>\[\]~.-])")


def without_emphasis(paragraph: str) -> str:
    """Remove the stars of bold and italic text, which may begin on one line and end on another."""
    return _EMPHASIS.sub(lambda match: match[0] if "\t" in match[2] or "|" in match[2] else match[2], paragraph)


def without_line_marks(line: str) -> str:
    """Remove the mark of a heading, and show a list's dash as a bullet so that it is no minus sign."""
    line = line.strip()
    line = re.sub(r"^#{2,6}\s+", "", line)
    return _BULLET.sub("• ", _HEADING.sub("", line))


def runs_of(text: str) -> list[Run]:
    """Give what a person would see of a line or of a table's cell."""
    runs, start = [], 0
    for match in _STRUCK.finditer(text):
        runs += [Run(_shown(text[start : match.start()])), Run(_shown(_inner(match)), struck=True)]
        start = match.end()
    return [*runs, Run(_shown(text[start:]))]


def _shown(text: str) -> str:
    for formula in (_FORMULA, _MATH_TAG):
        text = formula.sub(lambda match: from_latex(_inner(match)), text)
    text = text.replace("}^2", "}²")
    text = _RAISED.sub(lambda match: exponent(_TAG.sub("", _inner(match))), text)
    text = _LOWERED.sub(_inner, text)
    text = _CHECK_BOX.sub(lambda match: "☒" if "checked" in match[0] else "☐", text)
    text = _BREAK.sub(" ", _ITEM.sub(" • ", _COMMENT.sub("", text)))
    text = _BARE_LINK.sub(r"\1", _LINK.sub(r"\1", _TAG.sub("", text)))
    text = _ESCAPED.sub(r"\1", without_emphasis(text))
    text = re.sub(r"&#?\w+;", lambda match: html.unescape(match[0]), text)
    return _GAP_BEFORE_SUPERSCRIPT.sub("", re.sub(r"\s+", " ", text))


def _inner(match: re.Match[str]) -> str:
    return next((group for group in match.groups() if group is not None), "")
