"""Statements to combinations, under the reported, the mildest and the worst reading."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from mpexl.model.calculation import Combination, Readings
from mpexl.model.groups import Node, all_of, named, one_of, some_of
from mpexl.reading.simultaneous.labels import Labels
from mpexl.reading.simultaneous.radios import Radios
from mpexl.reading.simultaneous.sentences import Modes, Statement

Terms = list[list[Modes]]  # on together; within a term, alternatives
ALONE = "Each on its own"
MOST_CELLULAR_BANDS = 2
_MOST_TERMS_NAMED = 8  # in the label of the sum of everything
_MOST_COMBINATIONS = 256  # denials that would make more are left unapplied, which can only overstate


class Combiner:
    """Builds the combinations of some modes, from what is declared about them or from nothing."""

    def __init__(self, radios: Radios, indices: list[int]) -> None:
        self._radios, self._all = radios, frozenset(indices)
        self._labels = Labels(radios, indices)
        # Denials split one combination into many that have the same terms.
        self._trees: dict[tuple[tuple[Modes, ...], int, bool], Node] = {}
        self._carriers: list[Terms] = []  # the cellular bands that are listed as being on at once

    def forget_reasons(self) -> None:
        """Forget why the worst reading differs, which is no doubt where that reading is the declared one."""
        self._radios.reasons.clear()

    def alone(self, modes: Iterable[int], worst: bool = False) -> list[Combination]:
        """One combination in which only one radio is on at a time, or none if there are no modes."""
        trees = [self._tree_of(radio, worst) for radio in self._radios.split(list(modes))]
        return [Combination(ALONE, one_of(trees))] if trees else []

    def everything(self, worst: bool, cellular_at_once: int | None = None) -> list[Combination]:
        """One combination of all radios. With `cellular_at_once`, only so many of the cellular ones are on together."""
        radios = self._radios.split(self._all)
        cellular = [radio for radio in radios if cellular_at_once and self._radios.is_cellular(radio)]
        others = [radio for radio in radios if not (cellular and radio in cellular)]
        trees = [self._named_tree(radio, worst) for radio in others]
        addends = others
        if cellular and cellular_at_once:
            pool = [index for radio in cellular for index in radio]
            bands = some_of((self._named_tree(radio, worst) for radio in cellular), cellular_at_once)
            trees.append(named(bands, self._labels.of(pool)))
            addends = others + (cellular if len(cellular) <= cellular_at_once else [pool] * cellular_at_once)
        label = "All radios" if len(radios) > 1 else ALONE
        if 1 < len(addends) <= _MOST_TERMS_NAMED:
            label = " + ".join(self._labels.of(term, in_a_sum=True) for term in addends)
        return [Combination(label, all_of(trees))] if trees else []

    def _named_tree(self, radio: list[int], worst: bool) -> Node:
        tree = self._radios.tree(radio, worst)
        return named(tree, self._labels.of(radio)) if len(radio) > 1 else tree

    def declared(self, statements: list[Statement], by_radio: bool) -> tuple[Readings[list[Combination]], Modes]:
        """The combinations under each reading, and the modes that no statement mentions.

        With `by_radio`, what is not denied is on together.
        """
        denials = [statement for statement in statements if statement.negative and not statement.general]
        positive = [statement for statement in statements if not statement.negative and statement.terms]
        self._carriers = [statement.terms for statement in positive if statement.of_carriers]
        if any(len(statement.terms) > 1 for statement in positive):  # then half-understood wording undoes no sum
            denials = [denial for denial in denials if denial.contradicted or not denial.doubtful]
        mentioned = frozenset().union(*(statement.modes for statement in statements))
        every_radio, second_band = self._each_radio(by_radio)
        if self._carriers:  # the list is of the cellular radio's own sums, and says nothing of other radios
            positive, second_band = (
                [self._as_one_radio(every_radio) for every_radio in positive if not every_radio.of_carriers],
                [],
            )
            mentioned |= {index for index in self._all if self._radios.is_cellular([index])}
            if not positive and not by_radio and mentioned != self._all:
                positive = [Statement(every_radio[:1])]
        sweeping = any(each.general and not each.negative and not (each.introduces and positive) for each in statements)
        denies_all = any(each.general and each.negative and not each.internal for each in statements)
        if sweeping or (by_radio and not positive and (self._carriers or not denies_all)):
            positive, mentioned = [Statement(every_radio)], self._all
        elif any(each.general and each.negative for each in statements):
            mentioned = self._all
        left_out = self._all - mentioned
        reported = self._combinations([statement.terms for statement in positive], denials, worst=False)

        widened = [self._with_the_rest(_unslashed(statement), left_out) for statement in positive]
        if left_out:
            unpaired = mentioned.difference(*(statement.modes for statement in positive))
            alone = [[frozenset(radio) for radio in self._radios.split(unpaired)]] if unpaired else []
            widened.append(self._with_the_rest(alone, left_out))
        sure = [statement for statement in denials if not statement.doubtful]
        if sweeping and second_band:
            self._radios.reasons.setdefault("cellular", min(second_band[0][0]))
        if sweeping or any(statement.doubtful or statement.unmatched for statement in statements):
            widened.append(every_radio + second_band)
        elif not positive and not any(statement.general for statement in statements):
            widened.append([[modes] for modes in self._radios.independent(self._all)])  # what no denial rules out
        worst = self._combinations(widened, sure, worst=True)
        # A sum of radios that are named stays declared, whatever else its sentence says.
        firm = [statement.terms for statement in positive if not statement.doubtful or len(statement.terms) > 1]
        mildest = self._combinations(firm, denials, worst=False) if len(firm) < len(positive) else reported
        return Readings(reported, mildest, worst), left_out

    def _as_one_radio(self, statement: Statement) -> Statement:
        """A statement such as "LTE + NR + WLAN" with its cellular names as one, since a list pairs their bands."""
        broad = [
            term
            for term in statement.terms
            if self._is_listed(modes := frozenset().union(*term))
            and len({self._radios.places[index].band for index in modes}) > 1
        ]
        if len(broad) < 2:
            return statement
        others = [term for term in statement.terms if term not in broad]
        return replace(statement, terms=[[modes for term in broad for modes in term], *others], slashed=set())

    def _with_the_rest(self, terms: Terms, left_out: Modes) -> Terms:
        """A combination with every radio that the declaration leaves out.

        Of cellular bands at most two are on at once, as when nothing is declared. Labs often name only the worst band.
        """
        radios = self._radios.split(left_out)
        cellular = [frozenset(radio) for radio in radios if self._radios.is_cellular(radio)]
        others = [[frozenset(radio)] for radio in radios if frozenset(radio) not in cellular]
        mentioned = [term for term in terms if self._radios.is_cellular([i for modes in term for i in modes])]
        if not cellular or len(mentioned) + len(cellular) <= MOST_CELLULAR_BANDS:
            return [*terms, *others, *([modes] for modes in cellular)]
        pool = [modes for term in mentioned for modes in term] + cellular
        return [
            *(term for term in terms if term not in mentioned),
            *others,
            *[pool] * max(MOST_CELLULAR_BANDS, len(mentioned)),
        ]

    def _each_radio(self, by_radio: bool) -> tuple[Terms, Terms]:
        """A term for each radio, and one for a second cellular band. Without a Radio column, those are one radio."""
        radios = self._radios.split(self._all)
        cellular = [frozenset(radio) for radio in radios if not by_radio and self._radios.is_cellular(radio)]
        if len(cellular) < 2:
            return [[frozenset(radio)] for radio in radios], []
        return [cellular, *([frozenset(radio)] for radio in radios if frozenset(radio) not in cellular)], [cellular]

    def names_of(self, modes: Modes) -> list[str]:
        """What some modes are called, with one name for all those of a radio."""
        return self._labels.names(modes)

    def describe(self, statement: Statement) -> str:
        """A statement in our words."""
        if statement.internal:
            return (
                f"One mode at a time: {self._label(statement.terms[0], False)}."
                if statement.terms
                else "One mode at a time."
            )
        if statement.general:
            return "Nothing transmits together." if statement.negative else "Everything transmits together."
        names = [self._label(term, len(statement.terms) > 1) for term in statement.terms]
        if not names:
            return "No row matches."
        if statement.negative:
            return f"Never together: {', '.join(names)}."
        return f"Together: {' + '.join(names)}." if len(names) > 1 else f"Alone: {names[0]}."

    def _combinations(self, planned: list[Terms], denials: list[Statement], worst: bool) -> list[Combination]:
        planned = _without_all(_with_carriers(planned, self._carriers), denials)
        distinct = {tuple(map(tuple, terms)): terms for terms in map(_disjoint, planned) if terms}
        covered = {index for terms in distinct.values() for term in terms for modes in term for index in modes}
        combinations = [
            Combination(" + ".join(self._label(term, len(terms) > 1) for term in terms), self._tree(terms, worst))
            for terms in distinct.values()
        ]
        return combinations + self.alone(self._all - covered, worst)

    def _tree(self, terms: Terms, worst: bool) -> Node:
        # A term that is there twice is a sum of two of its modes: "LTE + LTE".
        keys = [(term, count, worst) for term, count in Counter(map(tuple, terms)).items()]
        self._trees |= {key: self._term_tree(*key) for key in keys if key not in self._trees}
        return all_of(self._trees[key] for key in keys)

    def _term_tree(self, term: tuple[Modes, ...], at_once: int, worst: bool) -> Node:
        modes = frozenset().union(*term)
        options = [self._tree_of(radio, worst) for radio in self._radios.split(modes)]
        if at_once > 1 and len(options) == 1:
            options = list(modes)
        elif worst and len(options) > 1 and self._radios.may_send_two(modes) and not self._is_listed(modes):
            self._radios.reasons.setdefault("two_at_once", min(modes))
            at_once = max(at_once, 2)
        return named(some_of(options, at_once), self._labels.of(modes))

    def _is_listed(self, modes: Collection[int]) -> bool:
        """Whether the modes are cellular, and a list says which cellular bands are on at once."""
        return bool(self._carriers) and self._radios.is_cellular(list(modes))

    def _tree_of(self, radio: list[int], worst: bool) -> Node:
        return self._radios.tree(radio, worst, one_band=self._is_listed(radio))

    def _label(self, term: Iterable[Modes], in_a_sum: bool) -> str:
        return self._labels.of(frozenset().union(*term), in_a_sum)


def contradicts(denial: Statement, other: Statement) -> bool:
    """Whether nothing is left of a declared sum. A denial that only narrows one does not contradict it."""
    if other.negative or len(other.terms) < 2 or not (denial.negative and denial.terms):
        return False
    return all(len(terms) < 2 for terms in _without(other.terms, denial))


def _with_carriers(planned: list[Terms], carriers: list[Terms]) -> list[Terms]:
    """Each listed pair of cellular bands, in place of the cellular radio wherever that is part of a combination."""
    combined = list(planned)
    for pair in (terms for terms in carriers if len(terms) > 1):
        bands = [frozenset().union(*term) for term in pair]
        combined += [
            [*terms[:place], *pair, *terms[place + 1 :]]
            for terms in planned
            for place, term in enumerate(terms)
            if _overlaps(term, bands) and not any(_overlaps(other, bands) for other in terms if other is not term)
        ] or [pair]
    return combined


def _overlaps(term: list[Modes], bands: list[Modes]) -> bool:
    return any(not band.isdisjoint(modes) for band in bands for modes in term)


def _unslashed(statement: Statement) -> Terms:
    """The terms of a statement, with the names that "/" joins taken as on together."""
    return [
        part
        for place, term in enumerate(statement.terms)
        for part in ([[modes] for modes in term] if place in statement.slashed else [term])
    ]


def _disjoint(terms: Terms) -> Terms:
    """The terms with each mode counted once. In "2.4 GHz + BLE" it belongs to the narrower name."""
    unions = [frozenset().union(*term) for term in terms]
    if sum(map(len, unions)) == len(frozenset().union(*unions)):
        return [term for term in terms if term]
    kept = []
    for place, term in enumerate(terms):
        narrower = [
            union
            for other, union in enumerate(unions)
            if union != unions[place] and (len(union), other) < (len(unions[place]), place)
        ]
        left = [modes for modes in (modes.difference(*narrower) for modes in term) if modes]
        if left and not (len(unions[place]) == 1 and unions[place] in unions[:place]):
            kept.append(left)
    return kept


def _without_all(planned: list[Terms], denials: list[Statement]) -> list[Terms]:
    """The combinations that the denials leave, up to the first denial that would make too many of them."""
    kept = [(_modes_in(terms), terms) for terms in planned]
    for denial in denials:
        sides = _sides(denial)
        split: dict[object, tuple[Modes, Terms]] = {}
        for modes, terms in kept:
            is_hit = sum(not side.isdisjoint(modes) for side in sides) >= min(2, len(sides))
            parts = [(_modes_in(part), part) for part in _without(terms, denial)] if is_hit else [(modes, terms)]
            split |= {tuple(map(tuple, part)) if is_hit else id(part): (of_part, part) for of_part, part in parts}
        if len(split) > max(_MOST_COMBINATIONS, len(kept)):
            break
        kept = list(split.values())
    return [terms for _, terms in kept]


def _modes_in(terms: Terms) -> Modes:
    return frozenset().union(*(modes for term in terms for modes in term))


def _sides(denial: Statement) -> list[Modes]:
    """The groups of modes that a denial keeps apart."""
    return [frozenset().union(*term) for term in denial.terms] if len(denial.terms) > 1 else list(denial.terms[0])


def _without(terms: Terms, denial: Statement) -> list[Terms]:
    """The largest combinations that keep only one side of the denial."""
    sides = _sides(denial)
    unions = [frozenset().union(*term) for term in terms]
    if len(sides) == 1 and not denial.internal:  # "NFC cannot transmit simultaneously": not with anything
        sides.append(frozenset().union(*unions) - sides[0])
    present = [side for side in sides if any(side & union for union in unions)]
    touched = [union for union in unions if any(side & union for side in present)]
    if len(present) < 2 or len(touched) < 2:
        return [terms]
    options = []
    for side in present:
        banned = frozenset().union(*present) - side
        options.append([kept for term in terms if (kept := [modes - banned for modes in term if modes - banned])])
    return options
