"""A calculation's products, each with what it transmits together."""

from collections import defaultdict
from dataclasses import replace
from math import isclose

from mpexl.model.calculation import Calculation, Combination, Doubt, Mode, Note, Product
from mpexl.model.groups import Node, all_of, is_sum, modes_of, worst
from mpexl.reading.language.labels import AUTHORITIES
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.people import tier_of
from mpexl.reading.simultaneous.combining import Combiner
from mpexl.reading.simultaneous.declaration import SETTLE, SOME, Declaration, Sums, side_by_side
from mpexl.reading.simultaneous.names import Names
from mpexl.reading.simultaneous.own_sheets import Audience, OwnSheets, also_try_without
from mpexl.reading.simultaneous.radios import Radios, SendingTwo
from mpexl.reading.simultaneous.scopes import by_scope

_SAME_TOTAL = 0.01  # the share by which rounded ratios may miss their sum
_REASONS = {
    "bands": ("Rows of one name in different bands are taken as alternatives.", "Add a Radio column."),
    "ports": (
        "Rows of one mode on different antennas, or given twice, are taken as alternatives.",
        'Call them "Chain 1" and "Chain 2" if they add, or give --simultaneous none.',
    ),
    "cellular": ("The cellular bands are taken as one radio, with one band at a time.", "Add a Radio column."),
    "two_at_once": (
        "A radio is taken to send one mode at a time, although the sheet suggests that it can send two.",
        'List the pairs under "Simultaneous", or give --simultaneous.',
    ),
}


def declare(calculation: Calculation, option: str | None = None, default: str | None = None) -> list[Product]:
    """A calculation's products with their sums. `option` beats the sheet's declaration, and that beats `default`."""
    sending_two = {_radios_that_send_two(note.text) for note in calculation.notes if not option}
    radios = Radios(calculation.modes, sending_two)
    hosts = _by_host_and_module(calculation.modes)
    shared = [index for indices in hosts.pop("", {}).values() for index in indices] if len(hosts) > 1 else []
    products = []
    for name, modules in hosts.items():
        indices = sorted([*shared, *(index for indices in modules.values() for index in indices)])
        host = _sums_of(calculation, radios, indices, option, default)
        if len(modules) < 2 or "" in modules or host.basis not in ("assumed", "radios"):
            products.append(_product(name or calculation.details.get("product") or calculation.name, indices, host))
            continue
        for module, of_module in modules.items():
            products.append(_product(module, of_module, _sums_of(calculation, radios, of_module, None, default)))
            _also_try(products[-1], host.combinations.worst, _modules_apart(calculation.modes[of_module[0]]))
    if len(hosts) > 1 and not option and all(len(radios.split(product.modes)) == 1 for product in products):
        _doubt_models(calculation, radios, products)
    if not option:
        _doubt_printed_total(calculation, products)
    return products


def _radios_that_send_two(text: str) -> SendingTwo:
    """Which radios a note lets send two modes at once: the cellular one for "EN-DC", and any for "MLO"."""
    said = concepts(text)
    of_bands = said >= {"simultaneous", "band"} and bool(said & {"all", "dual"}) and "following" not in said
    if "not" in said or not ("two_at_once" in said or of_bands):
        return "none"
    return "any" if of_bands or "multi_link" in said else "cellular"


def _doubt_printed_total(calculation: Calculation, products: list[Product]) -> None:
    """Try all rows together if the lab adds them all up and finds them over the limit. It may know best."""
    ratios = {
        index: max((each.shown * each.unit.factor for each in mode.printed if each.kind == "ratio"), default=0.0)
        for index, mode in enumerate(calculation.modes)
    }
    total = sum(ratios.values())
    printed = (
        each for each in calculation.printed_sums if isclose(each.shown * each.unit.factor, total, rel_tol=_SAME_TOTAL)
    )
    if total <= 1 or not (of_all_rows := next(printed, None)):
        return
    rows = Combination("All rows", all_of(index for index, ratio in ratios.items() if ratio))
    for product in products:
        if all(worst(each.root, ratios)[0] < total * (1 - _SAME_TOTAL) for each in product.combinations.worst):
            assumed = "This total adds rows that are not taken to transmit together."
            remedy = "If they do, give --simultaneous. If not, remove it."
            _also_try(product, [rows], Doubt("total_of_all_rows", of_all_rows.source, assumed, remedy, worse=SOME))


def _doubt_models(calculation: Calculation, radios: Radios, products: list[Product]) -> None:
    """Try models of one radio each as the parts of one host, since a declaration of sums can mean nothing else."""
    host = _sums_of(calculation, radios, sorted({index for each in products for index in each.modes}), None, None)
    if host.basis in ("list", "note") and any(is_sum(each.root) for each in host.combinations.reported):
        for product in products:
            _also_try(product, host.combinations.worst, _modules_apart(calculation.modes[product.modes[0]]))


def _modules_apart(first: Mode) -> Doubt:
    assumed = "The modules are taken as separate products, and not as parts of one host."
    remedy = (
        SETTLE if "module" in first.labels or "fcc_id" in first.labels else 'If they are, head the column "Module".'
    )
    return Doubt("modules_apart", first.source, assumed, remedy, worse=SOME)


def _by_host_and_module(modes: list[Mode]) -> dict[str, dict[str, list[int]]]:
    """The modes by their product and then by their module, without those that only repeat another."""
    hosts: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, mode in enumerate(modes):
        if mode.repeats is None:
            module = mode.labels.get("module") or mode.labels.get("fcc_id", "")
            hosts[mode.labels.get("product", "")][module].append(index)
    return hosts


def _product(name: str, indices: list[int], sums: Sums) -> Product:
    scoped = {key: _product(name, members, part) for key, (members, part) in sums.scoped.items()}
    return Product(name, indices, sums.combinations, sums.basis, sums.understood, sums.doubts, sums.read_as, scoped)


def _also_try(product: Product, combinations: list[Combination], doubt: Doubt) -> None:
    """Add sums to the worst reading, for every market and tier."""
    for each in (product, *product.scoped.values()):
        each.combinations = each.combinations._replace(worst=[*each.combinations.worst, *combinations])
        each.doubts = [*each.doubts, doubt]


def _sums_of(
    calculation: Calculation, radios: Radios, indices: list[int], option: str | None, default: str | None
) -> Sums:
    """One set of sums for each market and tier that has rows of its own."""
    everywhere, sheets = Names(calculation.modes, indices), OwnSheets(calculation)

    def sums_for(members: list[int], audiences: list[Audience]) -> Sums:
        names = everywhere if members == indices else Names(calculation.modes, members, everywhere)

        def according_to(notes: list[Note]) -> Sums:
            return _sums_by_condition(replace(calculation, notes=notes), radios, members, names, option, default)

        sums = according_to(calculation.notes)
        for own_notes in dict.fromkeys(tuple(sheets.notes_for(audience)) for audience in audiences):
            own = set(own_notes)
            if borrowed := [note for note in calculation.notes if note.source in sums.read_as and note not in own]:
                also_try_without(sums, borrowed[0], according_to(list(own_notes)))
        return sums

    return by_scope(radios, indices, sheets, sums_for)


def _sums_by_condition(
    calculation: Calculation, radios: Radios, indices: list[int], names: Names, option: str | None, default: str | None
) -> Sums:
    """One set of sums for each exposure condition."""
    modes = calculation.modes
    radios.reasons.clear()

    def declared(members: list[int]) -> Sums:
        declaration = Declaration(modes, members, names, Combiner(radios, members))
        sums = declaration.from_option(option) if option else declaration.from_notes(calculation.notes)
        return sums or (declaration.from_option(default) if default else declaration.undeclared())

    conditions = _by_condition(modes, indices)
    all_sums = {prefix: declared(members) for prefix, members in conditions.items()}
    sums = side_by_side(all_sums)
    sums.doubts += [
        Doubt(f"alternatives_{reason}", modes[index].source, *_REASONS[reason], worse=SOME)
        for reason, index in radios.reasons.items()
    ]
    if len(all_sums) > 1:
        whole = declared(indices)
        sums.understood = f"{whole.understood} Each exposure condition has its own sums."
        if whole.basis != "assumed":
            _doubt_across_conditions(sums, whole, list(conditions.values()), radios)
    if not option:
        _count_repeats(calculation, sums, set(indices))
    return sums


def _by_condition(modes: list[Mode], indices: list[int]) -> dict[str, list[int]]:
    """The modes of each exposure condition, by the prefix of its sums. One that names none is in each.

    A tier is no condition.
    """
    by_tier = any(modes[index].scope.tier for index in indices)
    named = {index: modes[index].labels.get("condition", "") for index in indices}
    named = {index: name for index, name in named.items() if name and not (by_tier and tier_of(name))}
    conditions = dict.fromkeys(named.values())
    if len(conditions) < 2:
        return {"": indices}
    return {f"{name}: ": [index for index in indices if named.get(index, name) == name] for name in conditions}


def _doubt_across_conditions(sums: Sums, whole: Sums, conditions: list[list[int]], radios: Radios) -> None:
    """Try each declared sum that would vanish because no one condition has all of its radios."""
    present = [{radios.keys[index] for index in members} for members in conditions]
    lost = [
        combination
        for combination in whole.combinations.reported
        if is_sum(combination.root)
        and not any({radios.keys[index] for index in modes_of(combination.root)} <= keys for keys in present)
    ]
    if lost:
        sums.combinations = sums.combinations._replace(worst=sums.combinations.worst + lost)
        assumed = "Radios that transmit together are not summed, since their exposure conditions differ."
        remedy = "Give each radio a row for each condition, or declare the sums of each condition."
        source = radios.modes[min(modes_of(lost[0].root))].source
        sums.doubts.append(Doubt("conditions_apart", source, assumed, remedy, worse=SOME))


def _count_repeats(calculation: Calculation, sums: Sums, members: set[int]) -> None:
    """Try each mode that another table repeats twice over, since it may be a second transmitter of the same kind."""
    modes = calculation.modes
    twice = [
        place
        for place, mode in enumerate(modes)
        if mode.repeats in members and not _for_another_purpose(calculation, place)
    ]
    if twice:
        copies = {modes[index].repeats: index for index in twice}
        doubled = [total._replace(root=_doubled(total.root, copies)) for total in sums.combinations.worst]
        sums.combinations = sums.combinations._replace(worst=doubled)
        assumed = "A mode that another table repeats exactly is counted once."
        remedy = "If it is a second transmitter, give it a name of its own; if not, give --simultaneous."
        sums.doubts.append(Doubt("repeated_mode", modes[twice[0]].source, assumed, remedy, worse=SOME))


def _doubled(node: Node, copies: dict[int | None, int]) -> Node:
    """A tree in which each mode that has a copy is on together with it."""
    if isinstance(node, int):
        return all_of([node, copies[node]]) if node in copies else node
    return replace(node, members=tuple(_doubled(member, copies) for member in node.members))


def _for_another_purpose(calculation: Calculation, index: int) -> bool:
    """Whether a repeated mode's table is for another rule or tier than the original's, or for the sum."""
    copy = calculation.modes[index]
    original = calculation.modes[copy.repeats or 0]

    def purpose(mode: Mode) -> frozenset[object]:
        said = concepts(f"{mode.labels.get('title', '')} {mode.source.sheet} {mode.labels.get('condition', '')}")
        scopes = {*AUTHORITIES, "general", "occupational", "simultaneous", "exemption"}
        limits = {
            (printed.authority, printed.tier, printed.kind, f"{printed.shown * printed.unit.factor:.2g}")
            for printed in mode.printed
            if printed.kind in ("limit", "threshold")
        }
        return frozenset(said & scopes) | limits

    return purpose(copy) != purpose(original)
