"""Reading "A or B can transmit simultaneously with C" and "A + B"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from mpexl.reading.language.bands import CELLULAR, technologies
from mpexl.reading.language.lexicon import Concepts, concepts, words
from mpexl.reading.language.text import normalise
from mpexl.reading.simultaneous.carriers import spelt_out
from mpexl.reading.simultaneous.clauses import ABOUT_SUMS, LONGEST_CLAUSE, bare, clauses_of
from mpexl.reading.simultaneous.names import Names

Modes = frozenset[int]

_PIECE = re.compile(r"\x00\d+\x00|[a-z\d]+(?:[.\-'][a-z\d]+)*|[^\W\d]|[+&/,]")
_GRAMMAR = ("simultaneous", "exclusive", "not", "conditional", "or", "and", "with", "all", "can", "must")
_OF_A_RULE: Concepts = frozenset({"quoting", "conditional", "must", "sum", "ratio", "limit", "sar"})
_NUMBER = re.compile(r"1|0\.\d+")  # of a sum's arithmetic
_PLAIN_SPEECH: Concepts = frozenset(
    {"pass", "result", "calculated", "density", "limit", "ratio", "sum", "mpe", "filler", "exposure"}
)
_PARTS_OF_A_RADIO: Concepts = frozenset({"antenna", "chain", "channel", "receive"})
_WITHIN_A_RADIO: Concepts = frozenset({"mode", "band", "antenna", "chain", "channel"})
_A_RADIO = re.compile(r"\d|\b(wlan|wi-?fi|bt|ble|lte|wwan|nfc)\b")
_LONGEST_PHRASE = 5  # words


@dataclass(slots=True)
class Statement:
    """Terms that are on together, or never are. Each term is a choice of alternatives."""

    terms: list[list[Modes]] = field(default_factory=list)
    slashed: set[int] = field(default_factory=set)  # the terms whose alternatives were joined by "/"
    negative: bool = False
    general: bool = False  # it names nothing, and so is about everything
    introduces: bool = False  # it only says that there are sums, which other statements may spell out
    unmatched: list[str] = field(default_factory=list)
    doubtful: bool = False
    internal: bool = False  # a denial about a radio's own modes or bands, which says nothing of other radios
    of_carriers: bool = False  # bands that the cellular radio sends at once, as in DC_2A_n5A
    contradicted: bool = False  # a denial that is understood in full, of a sum that another statement declares

    @property
    def modes(self) -> Modes:
        return frozenset().union(*(modes for term in self.terms for modes in term))


def read_combination(text: str, names: Names) -> Statement:
    """Read an entry of a list, or a part of the option."""
    statement = _statement(list(_parts(spelt_out(normalise(text)), names)), names)
    statement.general = not statement.terms and not statement.unmatched and bool(concepts(text) & {"not", "all"})
    return statement


def read_note(text: str, names: Names) -> Iterator[Statement]:
    """One statement for each clause that is about transmitting together. A quoted rule is about none of our modes."""
    named: Modes | None = None  # by the clauses so far; None before the first that is about sums
    for clause in clauses_of(spelt_out(normalise(text))):
        is_about_sums = bool(concepts(clause) & ABOUT_SUMS)
        if "must" in concepts(clause) and "not" not in concepts(clause) and not technologies(clause):
            continue  # it says what any product must do
        if is_about_sums and len(clause) > LONGEST_CLAUSE:
            yield Statement(doubtful=True)
        elif is_about_sums or (named is not None and _is_elliptical(clause)):
            statement = _read_clause(clause, names, named or frozenset())
            named = (named or frozenset()) | (statement.modes if statement else frozenset())
            if statement and (is_about_sums or statement.terms):
                yield statement


def _is_elliptical(clause: str) -> bool:
    """Whether a clause leans on the "simultaneously" before it, as "but A and C can" or "except A + B" does."""
    meanings = [word.concepts for word in words(clause) if "filler" not in word.concepts]
    if not meanings or len(clause) > LONGEST_CLAUSE:
        return False
    return bool(meanings[-1] & {"can", "not"}) or concepts(clause) >= {"with", "can"} or "except" in meanings[0]


def _read_clause(clause: str, names: Names, earlier: Modes) -> Statement | None:
    """The statement of one clause, or None if it says nothing of our modes. `earlier` are those named before it."""
    said, parts = concepts(clause), list(_parts(clause, names))
    statement, roles = _statement(parts, names), [role for role, _ in parts]
    not_all = ("not", "all") in pairwise(roles)
    is_internal = statement.negative and "with" not in roles and bool(said & _WITHIN_A_RADIO) and "radio" not in said
    if not statement.terms:
        if not said & {"can", "not", "exclusive", "all", "yes"} or said & _OF_A_RULE:
            return None
        # "Not together with other devices" and "one antenna at a time" leave open what this product's radios do.
        of_something_else = "with" in roles or bool(said & _PARTS_OF_A_RADIO and not said & {"radio", "mode"})
        doubtful = _has_strangers(statement, parts) or (statement.negative and (not_all or of_something_else))
        return Statement(
            negative=statement.negative,
            general=True,
            introduces="all" not in said,
            doubtful=doubtful,
            internal=is_internal,
        )
    if statement.unmatched and said >= {"sum", "ratio", "density"}:
        return None  # it explains the formula
    statement.doubtful |= not_all or ("conditional" in said and "exclusive" not in said)
    if statement.negative:
        statement.doubtful |= bool(statement.unmatched)  # "A and B do not exceed …"
        if sum(map(len, statement.terms)) == 1 and "with" not in roles:
            # "Wi-Fi cannot transmit simultaneously" may be about its two bands, and not about the modem beside it.
            has_bands = not technologies(clause).isdisjoint(CELLULAR | {"wlan"})
            statement.internal = is_internal
            statement.doubtful |= has_bands and not is_internal
    elif said & {"others", "them", "all"} and _ends_on_with(parts, names):
        _add_the_others(statement, names, earlier if "others" not in said else None)
    elif _is_of_the_module(parts, names) and (cellular := names.match("wwan")[0] - statement.modes):
        statement.terms.append([cellular])
    elif said >= {"all", "band"} and len(statement.terms) == 1:
        statement.terms = [[modes] for modes in names.wifi_bands(statement.modes)] or statement.terms
    says_something = sum(map(len, statement.terms)) > 1 or statement.negative or "all" in said or statement.unmatched
    return statement if says_something else None


def _ends_on_with(parts: list[tuple[str, str]], names: Names) -> bool:
    """Whether no mode is named after a "with"."""
    for role, text in reversed(parts):
        if role == "with" or (role == "name" and names.match(text)[0]):
            return role == "with"
    return False


def _is_of_the_module(parts: list[tuple[str, str]], names: Names) -> bool:
    """Whether "the module" is all that a clause names before its "with"."""
    roles = [role for role, _ in parts]
    subject = [text for role, text in parts[: roles.index("with")] if role == "name"] if "with" in roles else []
    return any("module" in concepts(text) for text in subject) and not any(names.match(text)[0] for text in subject)


def _add_the_others(statement: Statement, names: Names, meant: Modes | None) -> None:
    """Add the radios of "with the other radios" or "with either of them". `meant` are those a pronoun may mean."""
    if others := [modes - statement.modes for modes in names.radios if modes - statement.modes]:
        statement.slashed.add(len(statement.terms))
        statement.terms.append(others)
        statement.doubtful |= meant is not None and not all(modes <= meant for modes in others)


def _has_strangers(statement: Statement, parts: list[tuple[str, str]]) -> bool:
    """Whether a clause has unknown words besides its subject. "No ban on …" has, and "This router cannot" has not."""
    subject = [text for _, text in parts[:1] if not _A_RADIO.search(text)]
    strangers = [text for text in statement.unmatched if text not in subject]
    if statement.negative:
        return bool(strangers)
    return len(statement.unmatched) > 1 or any(map(_A_RADIO.search, strangers))


def _parts(clause: str, names: Names) -> Iterator[tuple[str, str]]:
    """Each run of words as ("name", text), and each word of grammar as (its concept, text)."""
    clause = bare(clause)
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
    """The word of grammar that some pieces begin with, if any, and how many pieces it takes up."""
    if pieces[0][0] in "/,":
        return pieces[0][0], 1
    for length in range(len(pieces), 0, -1):
        phrase = clause[pieces[0].start() : pieces[length - 1].end()]
        its_words = words(phrase)
        is_one = len(its_words) == 1 or (length == 1 and any("simultaneous" in word.concepts for word in its_words))
        roles = [role for role in _GRAMMAR if is_one and any(role in word.concepts for word in its_words)]
        if roles:
            return "not" if "not" in roles else roles[0], length
    return None, 1


def _statement(parts: list[tuple[str, str]], names: Names) -> Statement:
    """Match the names among the parts of a clause, and join them as the words between them say."""
    statement = Statement(negative=any(role in ("not", "exclusive") for role, _ in parts))
    joints: list[str] = []  # the word before each matched name
    matched: list[Modes] = []
    verbs: list[set[str]] = [set()]  # the grammar before each matched name, and after the last
    joint = previous = ""
    for role, text in parts:
        if role != "name":
            verbs[-1].add(role)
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
            verbs.append(set())
            statement.doubtful |= not understood
            joint, previous = "", text
        elif not understood and not _is_plain_speech(text):
            statement.unmatched.append(text)
    _fill_terms(statement, matched, _without_commas(joints))
    statement.doubtful |= statement.negative and _also_affirms(verbs)
    return statement


def _is_plain_speech(text: str) -> bool:
    """Whether words that match no row are those of a conclusion or a formula, and so name no radio."""
    if "two_at_once" in concepts(text) and not _A_RADIO.search(text):
        return True  # such as "MLO allows"
    return all(word.concepts & _PLAIN_SPEECH or _NUMBER.fullmatch(word.text) for word in words(text))


def _also_affirms(verbs: list[set[str]]) -> bool:
    """Whether a clause with a denial in it has a second statement that could not be cut off."""
    affirms = any("can" in grammar and not grammar & {"not", "exclusive"} for grammar in verbs[1:])
    return affirms or any(sum(role in grammar for grammar in verbs) > 1 for role in ("with", "simultaneous"))


def _without_commas(joints: list[str]) -> list[str]:
    """The joints with each comma replaced by the word that ends its list."""
    replaced = []
    for place, joint in enumerate(joints):
        if joint == ",":
            ending = next((later for later in joints[place:] if later != ","), "")
            joint = "or" if ending == "or" else "and"
        replaced.append(joint)
    return replaced


def _fill_terms(statement: Statement, matched: list[Modes], joints: list[str]) -> None:
    """Give a statement its terms. Names that "or" or "/" joins share one, and any other begins the next."""
    for modes, joint in zip(matched, joints, strict=True):
        if statement.terms and joint in ("or", "/"):
            statement.terms[-1].append(modes)
            if joint == "/":
                statement.slashed.add(len(statement.terms) - 1)
        else:
            statement.terms.append([modes])
    if statement.negative and "with" in joints[1:]:
        # "A and B cannot transmit with C" says nothing about A beside B.
        cut = joints.index("with", 1)
        statement.terms = [[frozenset().union(*side)] for side in (matched[:cut], matched[cut:])]
