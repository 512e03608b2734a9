"""Statements to combinations, under the reported, the mildest and the worst reading."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from mpexl.model.calculation import Combination, Readings
from mpexl.model.groups import Node, all_of, named, one_of, some_of
from mpexl.reading.simultaneous.labels import Labels
from mpexl.reading.simultaneous.radios import Radios
from mpexl.reading.simultaneous.sentences import Modes, Statement

Slots = list[list[Modes]]  # on together; within a slot, alternatives
ALONE = "Each on its own"
_MOST_CELLULAR_BANDS = 2
_MOST_TERMS_NAMED = 8  # in the label of the sum of everything
_MOST_COMBINATIONS = 256  # denials that would make more are left unapplied, which can only overstate


class Planner:
    def __init__(self, radios: Radios, indices: list[int]) -> None:
        self._radios, self._all = radios, frozenset(indices)
        self._labels = Labels(radios, indices)
        # Denials split one combination into many that have the same slots.
        self._trees: dict[tuple[tuple[Modes, ...], int, bool], Node] = {}
        self._carriers: list[Slots] = []  # the cellular bands that are listed as being on at once

    def forget_reasons(self) -> None:
        """For when the worst reading is the declared one."""
        self._radios.reasons.clear()

    def alone(self, modes: Iterable[int], worst: bool = False) -> list[Combination]:
        trees = [self._tree_of(radio, worst) for radio in self._radios.split(list(modes))]
        return [Combination(ALONE, one_of(trees))] if trees else []

    def everything(
        self, worst: bool, cellular_at_once: int | None = None, modes: Modes | None = None
    ) -> list[Combination]:
        radios = self._radios.split(self._all if modes is None else modes)
        cellular = [radio for radio in radios if cellular_at_once and self._radios.is_cellular(radio)]
        others = [radio for radio in radios if not (cellular and radio in cellular)]
        trees = [self._named_tree(radio, worst) for radio in others]
        terms = others
        if cellular and cellular_at_once:
            pool = [index for radio in cellular for index in radio]
            bands = some_of((self._named_tree(radio, worst) for radio in cellular), cellular_at_once)
            trees.append(named(bands, self._labels.of(pool)))
            terms = others + (cellular if len(cellular) <= cellular_at_once else [pool] * cellular_at_once)
        label = "All radios" if len(radios) > 1 else ALONE
        if 1 < len(terms) <= _MOST_TERMS_NAMED:
            label = " + ".join(self._labels.of(term, in_a_sum=True) for term in terms)
        return [Combination(label, all_of(trees))] if trees else []

    def _named_tree(self, radio: list[int], worst: bool) -> Node:
        tree = self._radios.tree(radio, worst)
        return named(tree, self._labels.of(radio)) if len(radio) > 1 else tree

    def declared(self, statements: list[Statement], by_radio: bool) -> tuple[Readings[list[Combination]], Modes]:
        """Also the modes that no statement mentions. With `by_radio`, what is not denied is on together."""
        denials = [statement for statement in statements if statement.negative and not statement.general]
        positive = [statement for statement in statements if not statement.negative and statement.slots]
        self._carriers = [statement.slots for statement in positive if statement.of_carriers]
        if any(len(statement.slots) > 1 for statement in positive):  # then half-understood wording undoes no sum
            denials = [denial for denial in denials if denial.contradicted or not denial.doubtful]
        mentioned = frozenset().union(*(statement.modes for statement in statements))
        each, second_band = self._each_radio(by_radio)
        if self._carriers:  # the list is of the cellular radio's own sums, and says nothing of other radios
            positive, second_band = [self._as_one_radio(each) for each in positive if not each.of_carriers], []
            mentioned |= {index for index in self._all if self._radios.is_cellular([index])}
            if not positive and not by_radio and mentioned != self._all:
                positive = [Statement(each[:1])]
        sweeping = any(s.general and not s.negative and not (s.introduces and positive) for s in statements)
        if sweeping or (by_radio and not positive):
            positive, mentioned = [Statement(each)], self._all
        elif any(s.general and s.negative for s in statements):
            mentioned = self._all
        left_out = self._all - mentioned
        reported = self._combinations([statement.slots for statement in positive], denials, worst=False)

        widened = [self._with_the_rest(_unslashed(statement), left_out) for statement in positive]
        if left_out:
            unpaired = mentioned.difference(*(statement.modes for statement in positive))
            alone = [[frozenset(radio) for radio in self._radios.split(unpaired)]] if unpaired else []
            widened.append(self._with_the_rest(alone, left_out))
        sure = [statement for statement in denials if not statement.doubtful]
        if sweeping and second_band:
            self._radios.reasons.setdefault("cellular", min(second_band[0][0]))
        if sweeping or any(statement.doubtful or statement.unmatched for statement in statements):
            widened.append(each + second_band)
        elif not positive and not any(statement.general for statement in statements):
            widened.append([[modes] for modes in self._radios.independent(self._all)])  # what no denial rules out
        worst = self._combinations(widened, sure, worst=True)
        # A sum of radios that are named stays declared, whatever else its sentence says.
        firm = [statement.slots for statement in positive if not statement.doubtful or len(statement.slots) > 1]
        mildest = self._combinations(firm, denials, worst=False) if len(firm) < len(positive) else reported
        return Readings(reported, mildest, worst), left_out

    def _as_one_radio(self, statement: Statement) -> Statement:
        """In "LTE + NR + WLAN", the list of pairs says which LTE band goes with which NR band."""
        broad = [
            slot
            for slot in statement.slots
            if self._is_listed(modes := frozenset().union(*slot))
            and len({self._radios.places[index].band for index in modes}) > 1
        ]
        if len(broad) < 2:
            return statement
        others = [slot for slot in statement.slots if slot not in broad]
        return replace(statement, slots=[[modes for slot in broad for modes in slot], *others], slashed=set())

    def _with_the_rest(self, slots: Slots, left_out: Modes) -> Slots:
        """A combination with every radio that the declaration leaves out.

        Of cellular bands at most two are on at once, as when nothing is declared. Labs often name only the worst band.
        """
        radios = self._radios.split(left_out)
        cellular = [frozenset(radio) for radio in radios if self._radios.is_cellular(radio)]
        others = [[frozenset(radio)] for radio in radios if frozenset(radio) not in cellular]
        mentioned = [slot for slot in slots if self._radios.is_cellular([i for modes in slot for i in modes])]
        if not cellular or len(mentioned) + len(cellular) <= _MOST_CELLULAR_BANDS:
            return [*slots, *others, *([modes] for modes in cellular)]
        pool = [modes for slot in mentioned for modes in slot] + cellular
        return [
            *(slot for slot in slots if slot not in mentioned),
            *others,
            *[pool] * max(_MOST_CELLULAR_BANDS, len(mentioned)),
        ]

    def _each_radio(self, by_radio: bool) -> tuple[Slots, Slots]:
        """Without a Radio column, the cellular bands are one radio. Also a slot for a second one of them, if any."""
        radios = self._radios.split(self._all)
        cellular = [frozenset(radio) for radio in radios if not by_radio and self._radios.is_cellular(radio)]
        if len(cellular) < 2:
            return [[frozenset(radio)] for radio in radios], []
        return [cellular, *([frozenset(radio)] for radio in radios if frozenset(radio) not in cellular)], [cellular]

    def names_of(self, modes: Modes) -> list[str]:
        """What some modes are called, with one name for all those of a radio."""
        return self._labels.names(modes)

    def describe(self, statement: Statement) -> str:
        if statement.general:
            return "Nothing transmits together." if statement.negative else "Everything transmits together."
        names = [self._label(slot, len(statement.slots) > 1) for slot in statement.slots]
        if not names:
            return "No row matches."
        if statement.negative:
            return f"Never together: {', '.join(names)}."
        return f"Together: {' + '.join(names)}." if len(names) > 1 else f"Alone: {names[0]}."

    def _combinations(self, planned: list[Slots], denials: list[Statement], worst: bool) -> list[Combination]:
        planned = _without_all(_with_carriers(planned, self._carriers), denials)
        distinct = {tuple(map(tuple, slots)): slots for slots in map(_disjoint, planned) if slots}
        covered = {index for slots in distinct.values() for slot in slots for modes in slot for index in modes}
        combinations = [
            Combination(" + ".join(self._label(slot, len(slots) > 1) for slot in slots), self._tree(slots, worst))
            for slots in distinct.values()
        ]
        return combinations + self.alone(self._all - covered, worst)

    def _tree(self, slots: Slots, worst: bool) -> Node:
        # A slot that is there twice is a sum of two of its modes: "LTE + LTE".
        keys = [(slot, count, worst) for slot, count in Counter(map(tuple, slots)).items()]
        self._trees |= {key: self._slot_tree(*key) for key in keys if key not in self._trees}
        return all_of(self._trees[key] for key in keys)

    def _slot_tree(self, slot: tuple[Modes, ...], at_once: int, worst: bool) -> Node:
        modes = frozenset().union(*slot)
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

    def _label(self, slot: Iterable[Modes], in_a_sum: bool) -> str:
        return self._labels.of(frozenset().union(*slot), in_a_sum)


def contradicts(denial: Statement, other: Statement) -> bool:
    """Whether nothing is left of a declared sum. A denial that only narrows one does not contradict it."""
    if other.negative or len(other.slots) < 2 or not (denial.negative and denial.slots):
        return False
    return all(len(slots) < 2 for slots in _without(other.slots, denial))


def _with_carriers(planned: list[Slots], carriers: list[Slots]) -> list[Slots]:
    """Each listed pair of cellular bands, in place of the cellular radio wherever that is part of a combination."""
    found = list(planned)
    for pair in (slots for slots in carriers if len(slots) > 1):
        bands = [frozenset().union(*slot) for slot in pair]
        found += [
            [*slots[:place], *pair, *slots[place + 1 :]]
            for slots in planned
            for place, slot in enumerate(slots)
            if _overlaps(slot, bands) and not any(_overlaps(other, bands) for other in slots if other is not slot)
        ] or [pair]
    return found


def _overlaps(slot: list[Modes], bands: list[Modes]) -> bool:
    return any(not band.isdisjoint(modes) for band in bands for modes in slot)


def _unslashed(statement: Statement) -> Slots:
    return [
        part
        for place, slot in enumerate(statement.slots)
        for part in ([[modes] for modes in slot] if place in statement.slashed else [slot])
    ]


def _disjoint(slots: Slots) -> Slots:
    """A mode counts once: in "2.4 GHz + BLE" it belongs to the narrower name."""
    unions = [frozenset().union(*slot) for slot in slots]
    if sum(map(len, unions)) == len(frozenset().union(*unions)):
        return [slot for slot in slots if slot]
    kept = []
    for place, slot in enumerate(slots):
        narrower = [
            u for other, u in enumerate(unions) if u != unions[place] and (len(u), other) < (len(unions[place]), place)
        ]
        left = [modes for modes in (modes.difference(*narrower) for modes in slot) if modes]
        if left and not (len(unions[place]) == 1 and unions[place] in unions[:place]):
            kept.append(left)
    return kept


def _without_all(planned: list[Slots], denials: list[Statement]) -> list[Slots]:
    """The combinations that the denials leave, up to the first denial that would make too many of them."""
    kept = [(_modes_in(slots), slots) for slots in planned]
    for denial in denials:
        sides = _sides(denial)
        split: dict[object, tuple[Modes, Slots]] = {}
        for modes, slots in kept:
            is_hit = sum(not side.isdisjoint(modes) for side in sides) >= min(2, len(sides))
            parts = [(_modes_in(part), part) for part in _without(slots, denial)] if is_hit else [(modes, slots)]
            split |= {tuple(map(tuple, part)) if is_hit else id(part): (own, part) for own, part in parts}
        if len(split) > max(_MOST_COMBINATIONS, len(kept)):
            break
        kept = list(split.values())
    return [slots for _, slots in kept]


def _modes_in(slots: Slots) -> Modes:
    return frozenset().union(*(modes for slot in slots for modes in slot))


def _sides(denial: Statement) -> list[Modes]:
    return [frozenset().union(*slot) for slot in denial.slots] if len(denial.slots) > 1 else list(denial.slots[0])


def _without(slots: Slots, denial: Statement) -> list[Slots]:
    """The largest combinations that keep only one side of the denial."""
    sides = _sides(denial)
    unions = [frozenset().union(*slot) for slot in slots]
    if len(sides) == 1:  # "NFC cannot transmit simultaneously": not with anything
        sides.append(frozenset().union(*unions) - sides[0])
    present = [side for side in sides if any(side & union for union in unions)]
    touched = [union for union in unions if any(side & union for side in present)]
    if len(present) < 2 or len(touched) < 2:
        return [slots]
    options = []
    for side in present:
        banned = frozenset().union(*present) - side
        options.append([kept for slot in slots if (kept := [modes - banned for modes in slot if modes - banned])])
    return options
