"""3GPP's codes for cellular bands that are on at once, such as DC_2A_n5A and CA_2A-12A."""

import re

from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise

_CARRIER = r"(?:\(n\)|n)?\d{1,3}(?:[a-m]{1,2}|\(\d[a-m]\))"
_CODE = re.compile(rf"(?<![a-z])(dc|ca) ({_CARRIER}(?:[- ]{_CARRIER})*)(?![a-z\d])")
_BAND = re.compile(r"(?:^|[- ])(\(n\)|n)?(\d+)")
_DOWNLINK, _UPLINK = re.compile(r"\b(?:dl|down ?link|rx)\b"), re.compile(r"\b(?:ul|up ?link|tx)\b")
_A_SUPPLY = re.compile(r"dc \d+[a-m]{1,2}")  # "DC 2A" is a current


def codes_in(text: str) -> list[str]:
    """The codes that a text holds, in lower case."""
    return [code[0] for code in _CODE.finditer(normalise(text)) if not _A_SUPPLY.fullmatch(code[0])]


def is_only_a_code(text: str) -> bool:
    return codes_in(text) == [normalise(text).strip()]


def is_a_list_of_codes(text: str) -> bool:
    """Whether a text offers codes, and neither denies them nor joins them to another radio."""
    if not codes_in(text):
        return False
    rest = _CODE.sub(" ", normalise(text))
    return "+" not in rest and not concepts(rest) & {"not", "with"} and not is_of_the_downlink(rest)


def is_of_the_downlink(text: str) -> bool:
    """Whether a text is about carriers that are only received."""
    plain = normalise(text)
    return _DOWNLINK.search(plain) is not None and _UPLINK.search(plain) is None


def spelt_out(plain: str) -> str:
    """A normalised text with each code as a sum of names: "lte b2 + nr n5"."""
    return _CODE.sub(lambda code: code[0] if _A_SUPPLY.fullmatch(code[0]) else _sum(code[1], code[2]), plain)


def _sum(kind: str, carriers: str) -> str:
    """The bands of a code as a sum. Carriers in one band share its power, and EN-DC sends one LTE and one NR band."""
    bands = _BAND.findall(carriers)
    lte = dict.fromkeys(f"lte b{number}" for prefix, number in bands if prefix != "n")
    nr = dict.fromkeys(f"nr n{number}" for prefix, number in bands if prefix)
    if kind == "dc" and lte and nr:
        return f"{' or '.join(lte)} + {' or '.join(nr)}"
    return " + ".join([*lte, *nr])
