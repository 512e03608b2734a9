"""Reading "A or B can transmit simultaneously with C" and "A + B"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from mpexl.reading.language.lexicon import concepts, words
from mpexl.reading.language.text import normalise
from mpexl.reading.simultaneous.names import Names

Modes = frozenset[int]

_CLAUSE_END = re.compile(r";|\.(?= |$)|\b(?:but|however|whereas|because|so|therefore|aber|jedoch|mais)\b|但是?|하지만")
# "Note 1:" or "2." before a sentence, but not the "2." of "2.4G".
_NUMBERING = re.compile(
    r"^\W*(?:(?:note|remark|注|[备備][注註]|hinweis)s?(?: ?\d(?= (?!g)))?\W*)?(?:\d{1,2}[.):](?:(?!\d)|(?=\d\.\d))\s*)?"
)
_ARITHMETIC = re.compile(r"[=:][\W\d]{0,200}$")  # "WLAN + BT = 0.12 + 0.03 < 1"
_PIECE = re.compile(r"\x00\d+\x00|[a-z\d]+(?:[.\-'][a-z\d]+)*|[^\W\d]|[+&/,]")
_GRAMMAR = ("simultaneous", "exclusive", "not", "conditional", "or", "and", "with", "all", "can", "must")
_OF_A_RULE = {"quoting", "conditional", "must", "sum", "ratio", "limit", "sar"}
_A_RADIO = re.compile(r"\d|\b(wlan|wi-?fi|bt|ble|lte|wwan|nfc)\b")
_LONGEST_PHRASE = 5  # words
_LONGEST_CLAUSE = 1000  # characters


@dataclass(slots=True)
class Statement:
    """Slots that are on together, or never are. Each slot is a choice of alternatives."""

    slots: list[list[Modes]] = field(default_factory=list)
    slashed: set[int] = field(default_factory=set)  # the slots whose alternatives were joined by "/"
    negative: bool = False
    general: bool = False  # it names nothing, and so is about everything
    unmatched: list[str] = field(default_factory=list)
    doubtful: bool = False


def read_combination(text: str, names: Names) -> Statement:
    """An entry of a list, or a part of the option."""
    statement = _statement(list(_parts(normalise(text), names)), names)
    statement.general = not statement.slots and not statement.unmatched and bool(concepts(text) & {"not", "all"})
    return statement


def read_note(text: str, names: Names) -> Iterator[Statement]:
    """One statement for each clause that is about transmitting together. A quoted rule is about none of our modes."""
    for clause in _CLAUSE_END.split(normalise(text)):
        said = concepts(clause)
        if not said & {"simultaneous", "exclusive"}:
            continue
        if len(clause) > _LONGEST_CLAUSE:
            yield Statement(doubtful=True)
            continue
        parts = list(_parts(clause, names))
        statement = _statement(parts, names)
        if statement.slots:
            statement.doubtful |= "conditional" in said and "exclusive" not in said
            statement.doubtful |= statement.negative and bool(statement.unmatched)  # "A and B do not exceed …"
            if sum(map(len, statement.slots)) > 1 or statement.negative or "all" in said or statement.unmatched:
                yield statement
        elif said & {"can", "not", "exclusive", "all"} and not said & _OF_A_RULE:
            yield Statement(negative=statement.negative, general=True, doubtful=_has_strangers(statement, parts))


def _has_strangers(statement: Statement, parts: list[tuple[str, str]]) -> bool:
    """Unknown words may only be the subject. "This router cannot …" is about everything; "No ban on …" is not."""
    subject = [text for _, text in parts[:1] if not _A_RADIO.search(text)]
    strangers = [text for text in statement.unmatched if text not in subject]
    return (
        bool(strangers) if statement.negative else len(statement.unmatched) > 1 or any(map(_A_RADIO.search, strangers))
    )


def _parts(clause: str, names: Names) -> Iterator[tuple[str, str]]:
    """Each run of words as ("name", text), and each word of grammar as (its concept, text)."""
    clause = _ARITHMETIC.sub("", _NUMBERING.sub("", clause))
    kept = sorted((spelling for spelling in names.spellings if spelling in clause), key=len, reverse=True)
    for place, spelling in enumerate(kept):
        clause = clause.replace(spelling, f" \x00{place}\x00 ")
    pieces = list(_PIECE.finditer(clause))
    run: list[str] = []
    start = 0
    while start < len(pieces):
        role, length = _role(clause, pieces[start : start + _LONGEST_PHRASE])
        text = pieces[start][0]
        if role and run:
            yield "name", _joined(run)
            run = []
        if role:
            yield role, text
        else:
            run.append(kept[int(text.strip("\x00"))] if text[0] == "\x00" else text)
        start += length
    if run:
        yield "name", _joined(run)


def _joined(run: list[str]) -> str:
    return re.sub(r"(?<=[^\x00-\x7f]) (?=[^\x00-\x7f])", "", " ".join(run))


def _role(clause: str, pieces: list[re.Match[str]]) -> tuple[str | None, int]:
    if pieces[0][0] in "/,":
        return pieces[0][0], 1
    for length in range(len(pieces), 0, -1):
        phrase = clause[pieces[0].start() : pieces[length - 1].end()]
        found = words(phrase)
        is_one = len(found) == 1 or (length == 1 and any("simultaneous" in word.concepts for word in found))
        roles = [role for role in _GRAMMAR if is_one and any(role in word.concepts for word in found)]
        if roles:
            return "not" if "not" in roles else roles[0], length
    return None, 1


def _statement(parts: list[tuple[str, str]], names: Names) -> Statement:
    statement = Statement(negative=any(role in ("not", "exclusive") for role, _ in parts))
    joints: list[str] = []  # the word before each matched name
    matched: list[Modes] = []
    joint = previous = ""
    for role, text in parts:
        if role != "name":
            if role == "with" or (role in ("and", "or", "/", ",") and joint in ("", ",")):
                joint = role
            joint = joint or " "
            continue
        modes, understood = names.match(text)
        if not modes and joint == "/" and matched:
            modes, understood = names.match(f"{previous.rpartition(' ')[0]} {text}")  # "LTE B2/B4"
        if modes:
            joints.append(joint)
            matched.append(modes)
            statement.doubtful |= not understood
            joint, previous = "", text
        elif not understood:
            statement.unmatched.append(text)
    _fill_slots(statement, matched, _without_commas(joints))
    return statement


def _without_commas(joints: list[str]) -> list[str]:
    """A comma means what the word that ends its list means."""
    endings = (next((later for later in joints[place:] if later != ","), "") for place in range(len(joints)))
    return [
        joint if joint != "," else "or" if ending == "or" else "and"
        for joint, ending in zip(joints, endings, strict=True)
    ]


def _fill_slots(statement: Statement, matched: list[Modes], joints: list[str]) -> None:
    for modes, joint in zip(matched, joints, strict=True):
        if statement.slots and joint in ("or", "/"):
            statement.slots[-1].append(modes)
            statement.slashed |= {len(statement.slots) - 1} if joint == "/" else set()
        else:
            statement.slots.append([modes])
    if statement.negative and "with" in joints[1:]:
        # "A and B cannot transmit with C" says nothing about A beside B.
        cut = joints.index("with", 1)
        statement.slots = [[frozenset().union(*side)] for side in (matched[:cut], matched[cut:])]
