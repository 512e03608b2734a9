"""An equation of Word as one line of ordinary text."""

import re
import unicodedata

from mpexl.sheets import markup
from mpexl.sheets.documents.latex import fraction, power
from mpexl.sheets.markup import Element, attribute

_ITALIC = re.compile("[\U0001d400-\U0001d7ff]")  # the letters of equations have codes of their own


def equation_text(element: Element) -> str:
    """Give the text of an equation or of a part of one, without what is tracked as deleted."""

    def part(name: str) -> str:
        return "".join(map(equation_text, markup.children(element, name)))

    def sign(name: str, otherwise: str) -> str:
        return next((attribute(setting, "val") for setting in markup.children(element, "*", name)), otherwise)

    match markup.local_name(element):
        case "t":
            return _ITALIC.sub(lambda match: unicodedata.normalize("NFKC", match[0]), element.text or "")
        case "del":
            return ""
        case "f":
            return fraction(part("num"), part("den"))
        case "sSup" | "sSubSup":
            return part("e") + part("sub") + power(part("sup"))
        case "rad":
            return f"{power(part('deg'))}√({part('e')})"
        case "d":
            terms = sign("sepChr", "|").join(map(equation_text, markup.children(element, "e")))
            return sign("begChr", "(") + terms + sign("endChr", ")")
        case "nary":
            return f"{sign('chr', '∫')}{part('sub')}{power(part('sup'))} {part('e')}"
        case "func":
            return f"{part('fName')} {part('e')}"
        case "eqArr" | "m" | "mr" | "oMathPara":
            return " ".join(filter(None, map(equation_text, element.iterchildren("*"))))
    return "".join(map(equation_text, element.iterchildren("*")))
