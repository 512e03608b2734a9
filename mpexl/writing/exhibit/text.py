"""Text in pieces, each with its character style. No text is ever read as markup."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from mpexl.model.findings import Verdict

# What XML cannot hold, and the marks that reorder the text around them.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Span(NamedTuple):
    text: str
    style: str = ""
    field: str = ""  # a Word field, such as PAGE, whose last result is the text


Text: TypeAlias = str | Span | Sequence["Text"]

MISSING = Span("[not given]", "Exhibit Missing")


def clean(text: str) -> str:
    return _CONTROL.sub(" ", text)


def spans(text: Text) -> list[Span]:
    """Give a text as a flat list of spans, without the characters that a document cannot hold."""
    if isinstance(text, Span):
        return [text._replace(text=clean(text.text))]
    return [Span(clean(text))] if isinstance(text, str) else [span for part in text for span in spans(part)]


def plain(text: Text) -> str:
    return "".join(span.text for span in spans(text))


def strong(text: str) -> Span:
    return Span(text, "Strong")


def symbol(letter: str, index: str = "") -> Text:
    variable = Span(letter, "Emphasis")
    return [variable, Span(index, "Exhibit Index")] if index else [variable]


def verdict_text(verdict: Verdict) -> Span:
    return Span(verdict.label, "Strong" if verdict is Verdict.PASS else "Exhibit Alert")


def law_text(law: str) -> Text:
    """Give an entry of a rule file, such as 6.67e-5*f^0.5, as it is printed."""
    pieces = re.split(r"\^(-?[\d.]+)", re.sub(r"e(-?\d+)", r"×10^\1", law).replace("*", "\u00a0"))
    printed: list[Text] = []
    for place, piece in enumerate(pieces):
        if place % 2:  # every second piece is an exponent
            printed.append(Span(piece.replace("-", "−"), "Exhibit Exponent"))
        else:
            printed.append([symbol(part) if part == "f" else part for part in re.split(r"\b(f)\b", piece)])
    return printed
