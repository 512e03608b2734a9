"""The numbers in a cell: `18±1 dBm`, `2402~2480`, `1.995(3dBi)`, `<5`, `1,25E-06`."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from mpexl.model.calculation import Unit
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.lexicon import Concepts, concepts, words
from mpexl.reading.language.text import REMEMBERED_TEXTS, normalise
from mpexl.reading.language.units import FRACTION, UNIT, only_unit, unit_of
from mpexl.sheets import Cell, Origin

NUMBER = r"(?:\d{1,3}(?:[ ']\d{3})+(?![\d])|\d+)(?:[.,]\d+)*(?:e[-+]?\d{1,3}(?!\d))?|\.\d+"
# A text is cut into tokens, and each gets a letter for its kind: N a number, U a unit, T a tolerance's ±, R a range's
# "to", L and G less and greater, S a separator, and W a word. A sign or a bracket stands for itself. "18±1 dBm" is so
# "NTNU", and the grammar of amounts is a regular expression over those letters.
_TOKEN = re.compile(
    rf"(?P<N>{NUMBER})|(?P<T>±|\+ ?/? ?-)|(?P<R>~|\.{{2,}}|(?:to|bis|a|至|到)(?![a-z]))|(?P<L><=?|≤)|(?P<G>>=?|≥)"
    r"|(?P<S>[/,;=&]|(?<=\d):(?=\d))|(?P<sign>[-+()])|(?P<skip>[ *≈:.])|(?P<W>[a-z]+|.)"
)
_FOOTNOTE = re.compile(r"\(?(?:see )?(?:note|注) ?\d?\)?$|(?<=\S) ?\(\d\)$|\*+\d?$")
_INCH_MARK = re.compile(r'(?<=\d)(?:["”]|′′)$')
_INTERVAL = re.compile(r"^\((-?[\d.]+), (-?[\d.]+)\)")
_NO_VALUE = re.compile(r"= ?[a-z]+ ?[-+]|:$")  # "EIRP = ERP + 2.15", or a title: "For 2.4 GHz:"
_DASH = re.compile(r"(?<=^[a-z]{3})([a-z ]*) - (?=\d)")  # "Dipole - 6 dBi" has no minus
_DIGIT = re.compile(r"\d")
_FIRST_WORD = re.compile(r"([A-Za-z][-A-Za-z]+)|(802\.11[a-z])")
_HYPHEN = re.compile(r"(?<=[a-z]{2})-(?=[a-z]{2})")  # nor has "tune-up"
_COMPARED = re.compile(r"(\d ?(?:dbm|m?w|m?w/c?m2)?) ?[<≤]=? ?[\d.]+ ?(?:dbm|m?w|m?w/c?m2)?$")  # "0.6 < 3.0"
_NAMED_FACTOR = re.compile(r"(?:(?:numeric(?:al)?|linear)(?: gain)? ?[:=]?|(?<=\()g ?=) ?(\d[\d.,]*)")
_TAKEN_AT = re.compile(r"(?P<figure>.*?\d.*?)\(?(?:@|\bat) ?(?P<place>\d[^@()]*)\)?")
_SIGNED = "[-+]?N"
# One amount, as a pattern over token kinds: a bound, a number, a unit, then a tolerance or the end of a range.
_AMOUNT = re.compile(
    rf"(?P<bound>[LGR])?(?P<first>{_SIGNED})(?P<unit>U)?"
    rf"(?:\(?(?:T(?P<both>N)|(?:-NU?S?)?\+(?P<plus>N)(?:U?S?-N)?)(?P<step>U)?\)?(?P<late>U)?"
    rf"|[-R](?P<last>{_SIGNED})(?P<end>U)?)?"
)
_TOLERANCE = re.compile(r"\(?(?:T(?P<both>N)|(?:-NU?S?)\+(?P<late>N)|\+(?P<plus>N)U?S?-N)(?P<step>U)?\)?")
_WITH_TOLERANCE = re.compile(r"N.*[T+]")
_HARMLESS_WORDS: Concepts = frozenset(
    {"maximum", "minimum", "peak", "average", "filler", "eirp", "erp", "per_chain", "total", "output"}
)
_OF_ANTENNAS: Concepts = frozenset({"antenna", "antenna_type"})
_OF_TOLERANCES: Concepts = frozenset({"tolerance", "tune_up"})
_KEPT_IN_BRACKETS: Concepts = frozenset({"eirp", "erp", "per_chain", "total"})
_OF_CHANNELS: Concepts = frozenset({"channel", "low", "high", "mode", "band", "filler"})
_BRACKETS = re.compile(r"(?<=[\da-z%]) ?\(([^()]*)\)")
_SQUARE = re.compile(r"m\^?2")
_WIFI_STANDARD = re.compile(r"802\.11 ?[a-z/]*|(?:v?ht|he) ?\d+")
_DECLARED = re.compile(r"(?<=[\da-z%]),? (?:as )?declared?(?: by [a-z ]+)?\.?$")
_AT_LEAST = re.compile(
    r"^(?:at least|no less than|not less than|more than|greater than) (.*)|(.*) or (?:more|greater)$"
)
_OR_IN_OTHER_UNITS = re.compile(r"(?<=[a-z]) (?:or|equals) (?=-?[\d.]+ ?[a-z])")
_LONGEST_AMOUNT = 120  # characters
_NEAREST_PLACE = 0.01  # in any unit: nothing is measured "at" less
_LEAST_PADDING = 50  # a format pads a rounded number if it shows two digits or more beyond the number's own
_LARGEST_EXPONENT = 300  # short of what a float holds
_BLANKS = re.compile(r"[-/\\.*~ ]*|n ?[/.]? ?a\.?|none|nil|not applicable|无|不适用|なし|없음|entfallt")
_FORMAT_TEXT = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(general|[0#?][0#?,.]*(?:e[-+]0+)?)|(.)', re.IGNORECASE)
_ADDS_A_FIGURE = re.compile(r"[±<>≤≥]|\+/?-|(?<![m^])\d")
_FORMAT_DECORATION = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')


class Amount(NamedTuple):
    """One number of a cell, with what is written about it."""

    value: float
    digit: float  # one unit in the last digit shown
    unit: Unit | None = None
    last: float | None = None  # the other end of a range
    plus: float | None = None  # the upper tolerance
    plus_unit: Unit | None = None
    bound: str = ""  # "<" or ">"; "±" for a tolerance that stands alone
    otherwise: float | None = None  # 1,250 is 1250, or else 1.25
    concepts: Concepts = frozenset()  # of the words beside it
    at_cm: float | None = None  # 92 dBµV/m at 3 m


def is_blank(cell: Cell | None) -> bool:
    """Whether a cell is empty, or marked as not applicable."""
    return cell is None or (isinstance(cell.value, str) and _says_nothing(cell.value))


@lru_cache(maxsize=REMEMBERED_TEXTS)
def _says_nothing(text: str) -> bool:
    return not _DIGIT.search(text) and _BLANKS.fullmatch(normalise(text)) is not None


def read_cell(cell: Cell | None) -> tuple[Amount, ...]:
    """Give the amounts in a cell. There are none if it is blank or makes no sense as numbers."""
    if cell is None or isinstance(cell.value, bool) or cell.origin in (Origin.ERROR, Origin.DATE):
        return ()
    if isinstance(cell.value, str):
        return read_amounts(cell.value)
    if not math.isfinite(cell.value):
        return ()
    stored = _stored_number(cell.value, cell.number_format)
    return _as_shown(stored, added) if (added := _figures_added_by(cell.number_format)) else (stored,)


@lru_cache(maxsize=1024)
def _figures_added_by(number_format: str) -> tuple[str, str] | None:
    """The texts that a format shows before and after a number, if they hold a figure or a sign: `0" ±3"`."""
    before, after, is_past_the_number = "", "", False
    for part in _FORMAT_TEXT.finditer(number_format.split(";")[0]):
        quoted, escaped, placeholder, bare = part.groups()
        text = quoted or escaped or bare or ""
        if placeholder:
            is_past_the_number = True
        elif is_past_the_number:
            after += text
        else:
            before += text
    return (before, after) if _ADDS_A_FIGURE.search(before + after) and "%" not in after else None


def _as_shown(stored: Amount, added: tuple[str, str]) -> tuple[Amount, ...]:
    """Read a stored number with what its format adds. There is no amount if the two make no sense together."""
    before, after = added
    shown = read_amounts(f"{before}{stored.value!r}{after}")
    if not shown or shown[0].value != stored.value:
        return ()
    return shown[0]._replace(digit=stored.digit), *shown[1:]


@lru_cache(maxsize=REMEMBERED_TEXTS)
def _stored_number(value: float, number_format: str) -> Amount:
    places, exponential, unit = _read_format(number_format)
    own_digit = _digit(f"{value:.10g}")
    if places is None:
        return Amount(value, own_digit, unit)
    digit = 10.0 ** (math.floor(math.log10(abs(value))) - places) if exponential and value else 10.0**-places
    # 0.048 shown as 0.04800 was rounded before the format padded it.
    padded = own_digit > digit * _LEAST_PADDING and abs(value) >= own_digit * 10 and own_digit < 1
    return Amount(value, own_digit / 2 if padded else digit, unit)


@lru_cache(maxsize=1024)
def _read_format(number_format: str) -> tuple[int | None, bool, Unit | None]:
    """The decimal places shown, whether with an exponent, and the unit that the format adds."""
    first = number_format.split(";")[0]
    bare = _FORMAT_DECORATION.sub("", first)
    unit = only_unit(normalise(re.sub(r'general|[0#?.,"\\]|e[-+]|\[[^\]]*\]', "", first, flags=re.IGNORECASE)))
    digits = re.search(r"[0#?](?:\.([0#?]*))?(?![0#?,.])", bare)
    places = len(digits[1] or "") if digits else None
    if "%" in bare:
        return (places or 0) + 2, False, FRACTION
    return places, "e+" in bare.lower() or "e-" in bare.lower(), unit


def _digit(number: str) -> float:
    """Give one unit in the last digit of a number as it is written."""
    mantissa, _, exponent = number.partition("e")
    _, _, decimals = mantissa.partition(".")
    return 10.0 ** max(-_LARGEST_EXPONENT, min(_LARGEST_EXPONENT, int(exponent or 0) - len(decimals)))


@lru_cache(maxsize=REMEMBERED_TEXTS)
def read_amounts(text: str) -> tuple[Amount, ...]:
    """Give the amounts in a text, or none unless all of it makes sense: a number half understood is a wrong one."""
    if len(text) > _LONGEST_AMOUNT or _is_a_name(text) or _NO_VALUE.search(normalise(text)):
        return ()
    text = _COMPARED.sub(r"\1", _FOOTNOTE.sub("", normalise(text))).strip()
    text = _INCH_MARK.sub(" in", _INTERVAL.sub(r"\1~\2", _NAMED_FACTOR.sub(r"\1 numeric", text)))
    text = _OR_IN_OTHER_UNITS.sub(" = ", _AT_LEAST.sub(r"≥\1\2", _DECLARED.sub("", text)))
    taken_at = _TAKEN_AT.fullmatch(text)
    return _parse_taken_at(taken_at["figure"], taken_at["place"]) if taken_at else _parse(text)


def _parse_taken_at(figure: str, where: str) -> tuple[Amount, ...]:
    """Parse the two parts of "92 dBµV/m at 3 m" or "2 dBi @ 2450 MHz"."""
    places = _parse(where)
    if len(places) != 1:
        return ()
    (place,) = places
    if not place.unit or place.unit.dimension not in ("length", "frequency") or place.value < _NEAREST_PLACE:
        return ()
    at_cm = place.value * place.unit.factor if place.unit.dimension == "length" else None
    return tuple(amount._replace(at_cm=at_cm) for amount in _parse(figure))


def _is_a_name(text: str) -> bool:
    """Whether a text surely holds no amount. It tells that of most modes' names at a glance, which saves parsing."""
    if not text.isascii():
        return False
    first = _FIRST_WORD.match(text)
    return not _DIGIT.search(text) or bool(first and (first[2] or technologies(first[1])))


def _parse(text: str) -> tuple[Amount, ...]:
    kinds, tokens, said = _tokenise(text)
    try:
        if alone := _TOLERANCE.fullmatch(kinds):
            size = _number(tokens, alone, "both", "plus", "late")
            return (size._replace(unit=_unit(tokens, alone, "step"), bound="±"),)
        amounts, place = [], 0
        while match := _AMOUNT.match(kinds, place):
            amounts.append(_amount(tokens, match)._replace(concepts=said))
            if place and kinds[place - 1] not in "S()" and not (amounts[-1].unit and amounts[-2].unit):
                return ()  # two numbers with nothing between them
            place = len(kinds) - len(kinds[match.end() :].lstrip("S()"))
    except ValueError:
        return ()
    return tuple(amounts) if place == len(kinds) else ()


def _tokenise(text: str) -> tuple[str, list[str], Concepts]:
    """Give a letter for each token's kind, the tokens, and the concepts of any words.

    The letters are a lone W, which no amount matches, if the text has a word that could change what its numbers mean.
    """
    kinds, tokens, word_text, place = "", [], "", 0
    text = _BRACKETS.sub(_without_remark, text)
    text = _DASH.sub(r"\1, ", _HYPHEN.sub(" ", text))
    while place < len(text):
        match = UNIT.match(text, place) if kinds[-1:] in ("N", ")") else None
        kind = "U"
        if not match and (match := _TOKEN.match(text, place)):
            kind = match[0] if match.lastgroup == "sign" else match.lastgroup or ""
        assert match  # the last alternative of _TOKEN takes any character
        place = match.end()
        if kind == "W" and text[match.start() - 1 : match.start()].isdigit():
            return "W", [], frozenset()  # a name, such as 802.11be
        if kind == "W":
            word_text += f" {match[0]}"
        elif kind != "skip":
            kinds += kind
            tokens.append(match[0])
    meant = concepts(word_text)
    harmless = _HARMLESS_WORDS
    if {"dbi", "dbd"} & {*tokens}:
        harmless |= _OF_ANTENNAS
    if _WITH_TOLERANCE.search(kinds):  # "12 dBm (tolerance: ±3 dB)"
        meant -= _OF_TOLERANCES
        word_text = " ".join(word.text for word in words(word_text) if not word.concepts & _OF_TOLERANCES)
    if word_text and not (
        meant and meant <= harmless and all(concepts(word) or word == "chain" for word in word_text.split())
    ):
        return "W", [], meant
    if word_text and kinds.startswith("S"):  # "PCB antenna, 2 dBi"
        return kinds[1:], tokens[1:], meant
    return kinds, tokens, meant


def _without_remark(match: re.Match[str]) -> str:
    """Drop words in brackets, as in `3 dBi (PCB)`, unless they hold a figure or a unit, or change the meaning."""
    if match[1] == "each":
        return " per chain "
    if any(character.isdigit() for character in _SQUARE.sub("", match[1])):
        return " " if _names_a_channel(match[1]) else match[0]
    return f" {match[1]} " if only_unit(match[1]) or concepts(match[1]) & _KEPT_IN_BRACKETS else " "


def _names_a_channel(text: str) -> bool:
    """Whether a remark only says where a figure was found: "802.11b, channel 6". "2 chains" says more."""
    named = [word for word in words(_WIFI_STANDARD.sub(" mode ", text)) if word.text[0].isalpha()]
    counts = re.search(r"\d ?channel", text) and not re.fullmatch(r"\d\d+ channels", text)
    return bool(named) and not counts and all(w.concepts & _OF_CHANNELS or technologies(w.text) for w in named)


def _amount(tokens: list[str], match: re.Match[str]) -> Amount:
    """Make an amount of the tokens that `_AMOUNT` matched."""
    amount = _number(tokens, match, "first")
    unit, step = _unit(tokens, match, "unit", "end", "late"), _unit(tokens, match, "step")
    if match["both"] or match["plus"]:
        if step and step.dimension == "power" and (step.decibels or not unit):
            # In "18±1 dBm" the unit is that of the power.
            unit, step = unit or step, None
        amount = amount._replace(plus=_decimal(_number(tokens, match, "both", "plus")), plus_unit=step)
    if match["last"]:
        last, end = _number(tokens, match, "last"), _unit(tokens, match, "end")
        if unit and end and end != unit:
            if end.dimension != unit.dimension or end.decibels or unit.decibels:
                raise ValueError("the ends of a range are in units that do not go together")
            last = last._replace(value=last.value * end.factor / unit.factor)
        amount = amount._replace(last=last.value)
    return amount._replace(unit=unit, bound={"L": "<", "G": ">"}.get(match["bound"] or "", ""))


def _decimal(amount: Amount) -> float:
    """Give a number with its comma taken as a decimal one, since no tolerance is in the thousands."""
    return amount.value if amount.otherwise is None else amount.otherwise


def _unit(tokens: list[str], match: re.Match[str], *groups: str) -> Unit | None:
    """Give the unit in the first of these groups that matched."""
    token = next((tokens[match.start(group)] for group in groups if match[group]), "")
    spelling = UNIT.fullmatch(f"1{token}", 1)  # some spellings are units only after a number
    return unit_of(spelling) if spelling else None


def _number(tokens: list[str], match: re.Match[str], *groups: str) -> Amount:
    """Give the number in the first of these groups that matched."""
    group = next(group for group in groups if match[group])
    return read_number("".join(tokens[match.start(group) : match.end(group)]))


def read_number(text: str) -> Amount:
    """Read a number with a decimal point or comma, and any usual mark between thousands."""
    text = text.replace(" ", "").replace("'", "")
    otherwise = None
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text):
        otherwise = float(text.replace(",", ".")) if text.count(",") == 1 and "." not in text else None
        text = text.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}(\.\d{3})+,\d+", text):
        text = text.replace(".", "")
    text = text.replace(",", ".")
    if not math.isfinite(float(text)):
        raise ValueError(f"{text} is too large")
    return Amount(float(text), _digit(text), otherwise=otherwise)
