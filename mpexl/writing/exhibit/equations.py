"""Equations in Word's own notation (OMML), so that they can be edited there."""

import re
from typing import NamedTuple, TypeAlias
from xml.sax.saxutils import escape


class Markup(NamedTuple):
    xml: str


# In a string, a single letter is a variable. Numbers and words are upright.
Math: TypeAlias = "str | Markup | list[Math]"

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_TOKEN = re.compile(r"(?P<word>[A-Za-z]{2,}|\d[\d.]*e-\d+|\?)|[A-Za-zπλη]|[\d.]+|\S")


def omml(math: Math) -> str:
    """Give the XML of an equation, or of a part of one."""
    if isinstance(math, Markup):
        return math.xml
    if isinstance(math, list):
        return "".join(map(omml, math))
    return "".join(_run(token[0], upright=bool(token["word"])) for token in _TOKEN.finditer(math))


def _run(text: str, upright: bool) -> str:
    properties = "<m:rPr><m:nor/></m:rPr>" if upright else ""
    return f'<m:r>{properties}{_FONT}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'


def _structure(tag: str, properties: str = "", **parts: Math) -> Markup:
    inside = "".join(f"<m:{name}>{omml(part)}</m:{name}>" for name, part in parts.items())
    return Markup(f"<m:{tag}><m:{tag}Pr>{properties}</m:{tag}Pr>{inside}</m:{tag}>")


def words(text: str) -> Markup:
    """Give text that stays upright, with its spaces."""
    return Markup(_run(text, upright=True))


GAP = words(" " * 10)  # between the formulas of one line


def over(numerator: Math, denominator: Math) -> Markup:
    return _structure("f", num=numerator, den=denominator)


def power(base: Math, exponent: Math) -> Markup:
    return _structure("sSup", e=base, sup=exponent)


def indexed(base: Math, index: Math) -> Markup:
    return _structure("sSub", e=base, sub=index)


def root(radicand: Math) -> Markup:
    return _structure("rad", '<m:degHide m:val="1"/>', deg="", e=radicand)


def bracketed(inside: Math) -> Markup:
    return _structure("d", e=inside)


def summed(term: Math) -> Markup:
    """Give the sum of a term over the index i."""
    properties = '<m:chr m:val="∑"/><m:limLoc m:val="undOvr"/><m:supHide m:val="1"/>'
    return _structure("nary", properties, sub="i", sup="", e=term)
