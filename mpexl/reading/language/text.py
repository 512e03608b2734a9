"""One spelling for text that people type in many."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from importlib.resources import files
from typing import Any

from mpexl.figures import one_line as one_line

REMEMBERED_TEXTS = 32_768  # each step of the reader asks about every note and its clauses again

# A raised 2 after a metre is a square, and one after ×10 an exponent. Any other raised text is a footnote mark.
_SQUARE = re.compile(r"(/\s*(?:c?m|㎝))\s*²|(?<=m)⁻²", re.IGNORECASE)
_CHECKSUM = re.compile(r"\b(?=(?:\d*[a-f]){2})[\da-f]{16,}\b")  # with two letters, unlike a number such as 1…7e+03
_EXPONENT = re.compile(r"\s*[x×*·]\s*10\s*\^?([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|(?<=\^)[-−+]?\d+)")
_FOOTNOTE = re.compile(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ†‡※①-⑳]+")
_UNTICKED = re.compile(r"[☐□][^☐□☒☑■]*")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})")
_RUN_TOGETHER = re.compile(r"(?<=\dg)(?=wi-?fi|wlan)|(?<=\dghz)(?=wi-?fi|wlan)|(?<=lte)(?=b\d|band)")
_REFERENCE_ERP = re.compile(r"erp20 ?cm")  # a step towards a threshold of 47 CFR 1.1307, and no ERP at 20 cm
_SAME = str.maketrans(
    dict.fromkeys("−–—‐‑‒―﹣", "-")
    | dict.fromkeys("〜∼˜", "~")
    | dict.fromkeys("[{【〔", "(")
    | dict.fromkeys("]}】〕", ")")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad", "")
    | dict(zip("àâäçéèêëîïôöùûüμ’、。≦≧⁄∕_", "aaaceeeeiioouuuu',;≤≥// ", strict=True))
)


@lru_cache(maxsize=REMEMBERED_TEXTS)
def normalise(text: str) -> str:
    """Respell a text in lower case, with plain punctuation and single spaces.

    Footnote marks, checksums and options that are not ticked are left out.
    """
    text = _CHECKSUM.sub("", _boxed(" ".join(text.split())))
    if "10" in text:
        text = _EXPONENT.sub(r"e\1", text)
    if not text.isascii():
        text = ticked(text)
        text = re.sub(r"(?<=\de)[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: unicodedata.normalize("NFKC", found[0]), text)
        text = _FOOTNOTE.sub(" ", _SQUARE.sub(lambda found: f"{found[1] or '-'}2", text))
        text = unicodedata.normalize("NFKC", text)
    text = _CAMEL_HUMP.sub(" ", text).casefold().translate(_SAME)
    return " ".join(_REFERENCE_ERP.sub("erpref", _RUN_TOGETHER.sub(" ", text)).split())


def _boxed(text: str) -> str:
    """The text with tick boxes for those that are typed as brackets."""
    return re.sub(r"\[[xX✓✔]\]", "☒", re.sub(r"\[ \]", "☐", text)) if "[" in text else text


def ticked(text: str) -> str:
    """Give a text without the options that are not ticked. A box amid a text with no tick is a missing glyph."""
    text = _boxed(text)
    if text.startswith(("☐", "□")) or not set("☒☑■").isdisjoint(text):
        return " ".join(re.sub("[☒☑■]", " ", _UNTICKED.sub(" ", text)).split())
    return text


def data_file(*path: str) -> dict[str, Any]:
    return tomllib.loads(files("mpexl.reading.language").joinpath(*path).read_text(encoding="utf-8"))
