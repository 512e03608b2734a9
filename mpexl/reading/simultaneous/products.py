"""A calculation's products, each with what it transmits together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mpexl.figures import listed
from mpexl.model.calculation import Basis, Calculation, Combination, Doubt, Mode, Note, Product, Readings, Shift, Source
from mpexl.model.groups import Node, all_of
from mpexl.reading.language.labels import AUTHORITIES
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import one_line
from mpexl.reading.simultaneous.names import Names
from mpexl.reading.simultaneous.plans import ALONE, Planner
from mpexl.reading.simultaneous.radios import Radios
from mpexl.reading.simultaneous.sentences import Statement, read_combination, read_note

_SETTLE = 'Say what transmits together in a list headed "Simultaneous", or with --simultaneous.'
_REASONS = {
    "bands": ("Rows of one name in different bands are taken as alternatives.", "Add a Radio column."),
    "ports": (
        "Rows of one mode on different antennas, or given twice, are taken as alternatives.",
        'Call them "Chain 1" and "Chain 2" if they add, or give --simultaneous none.',
    ),
    "two_at_once": (
        "A radio is taken to send one mode at a time, although EN-DC, CA, MLO or DBS may let it send two.",
        'List the pairs under "Simultaneous", or give --simultaneous.',
    ),
}
_SOME = Shift()  # marks the side on which a doubt about sums lies


@dataclass
class _Plan:
    combinations: Readings[list[Combination]]
    basis: Basis
    understood: str
    doubts: list[Doubt] = field(default_factory=list)
    read_as: dict[Source, str] = field(default_factory=dict)


def declare(calculation: Calculation, option: str | None = None, default: str | None = None) -> list[Product]:
    """`option` beats the sheet's own declaration, and that beats `default`."""
    modes = calculation.modes
    two_at_once = any(concepts(note.text) & {"two_at_once", "not"} == {"two_at_once"} for note in calculation.notes)
    radios = Radios(modes, two_at_once and not option)
    hosts: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, mode in enumerate(modes):
        if mode.repeats is None:
            hosts[mode.labels.get("product", "")][mode.labels.get("module") or mode.labels.get("fcc_id", "")].append(
                index
            )
    shared = [index for indices in hosts.pop("", {}).values() for index in indices] if len(hosts) > 1 else []
    products = []
    for name, modules in hosts.items():
        indices = sorted([*shared, *(index for indices in modules.values() for index in indices)])
        plan = _plan(calculation, radios, indices, option, default)
        name = name or calculation.details.get("product") or calculation.name
        if len(modules) > 1 and "" not in modules and plan.basis in ("assumed", "radios"):
            products += [_module(calculation, radios, module, own, plan, default) for module, own in modules.items()]
        else:
            products.append(
                Product(name, indices, plan.combinations, plan.basis, plan.understood, plan.doubts, plan.read_as)
            )
    return products


def _module(
    calculation: Calculation, radios: Radios, name: str, indices: list[int], host: _Plan, default: str | None
) -> Product:
    plan = _plan(calculation, radios, indices, None, default)
    assumed = "The modules are taken as separate products, and not as parts of one host."
    doubt = Doubt("modules_apart", calculation.modes[indices[0]].source, assumed, _SETTLE, worse=_SOME)
    combinations = plan.combinations._replace(worst=host.combinations.worst)
    return Product(name, indices, combinations, plan.basis, plan.understood, [*plan.doubts, doubt], plan.read_as)


def _plan(
    calculation: Calculation, radios: Radios, indices: list[int], option: str | None, default: str | None
) -> _Plan:
    """One set of sums for each exposure condition."""
    modes = calculation.modes
    conditions = list(dict.fromkeys(filter(None, (modes[index].labels.get("condition") for index in indices))))
    radios.reasons = {}
    plans = []
    for condition in conditions if len(conditions) > 1 else [None]:
        own = [
            index
            for index in indices
            if condition is None or modes[index].labels.get("condition", condition) == condition
        ]
        plan = _plan_one(calculation, Planner(radios, own), Names(modes, indices), own, option, default)
        if condition:
            plan.combinations = Readings._make(
                [c._replace(label=f"{condition}: {c.label}") for c in each] for each in plan.combinations
            )
        plans.append(plan)
    plan = plans[0]
    plan.combinations = Readings._make(
        [c for each in plans for c in each.combinations[reading]] for reading in range(3)
    )
    plan.doubts += [doubt for other in plans[1:] for doubt in other.doubts if doubt not in plan.doubts]
    plan.doubts += [
        Doubt(f"alternatives_{reason}", modes[index].source, *_REASONS[reason], worse=_SOME)
        for reason, index in radios.reasons.items()
    ]
    if not option:
        _count_repeats(calculation, plan, set(indices))
    return plan


def _plan_one(
    calculation: Calculation,
    planner: Planner,
    names: Names,
    indices: list[int],
    option: str | None,
    default: str | None,
) -> _Plan:
    modes = calculation.modes
    by_radio = all("radio" in modes[index].labels for index in indices)
    if option:
        return _from_option(calculation, planner, names, indices, option)
    entries = [(note, _entry(note, names)) for note in calculation.notes if note.listed]
    notes = [
        (note, statement) for note in calculation.notes if not note.listed for statement in read_note(note.text, names)
    ]
    if entries and all(len(statement.slots) == 1 and not statement.negative for _, statement in entries):
        entries = _of_single_names(entries)
    if entries or notes:
        return _from_statements(calculation, planner, indices, entries + notes, "list" if entries else "note", by_radio)
    if default:
        return _from_option(calculation, planner, names, indices, default)
    if by_radio:
        together = planner.everything(worst=False)
        return _Plan(
            Readings(together, together, planner.everything(worst=True)),
            "radios",
            "All radios transmit together, each one mode at a time.",
        )
    combinations = Readings(planner.everything(False, 2), planner.alone(indices), planner.everything(True, 2))
    if combinations.reported[0].label == ALONE:
        return _Plan(combinations, "assumed", "There is one radio, which sends one mode at a time.")
    assumed = (
        "The sheet does not say what transmits together, so everything is summed (of cellular bands, the worst two)."
    )
    doubt = Doubt("simultaneous_assumed", modes[indices[0]].source, assumed, _SETTLE, milder=_SOME)
    return _Plan(combinations, "assumed", "Not declared: everything is assumed to transmit together.", [doubt])


def _entry(note: Note, names: Names) -> Statement:
    """Further cells of its row hold more names, a "No", or something that we cannot read."""
    statement = read_combination(note.text, names)
    for text in note.beside.split(" | ") if note.beside not in ("", "#") else ():
        more, said = read_combination(text, names), concepts(text)
        if more.slots and not more.unmatched and "+" not in note.text:
            statement.slots += more.slots
        elif "not" in said and len(text) < 15 and len(statement.slots) > 1:
            statement.negative = True
        elif len(statement.slots) < 2:
            statement.doubtful = True
    return statement


def _of_single_names(entries: list[tuple[Note, Statement]]) -> list[tuple[Note, Statement]]:
    """Beside figures they are the terms of one sum. Otherwise they may be that, or each on its own."""
    if all(note.beside == "#" for note, _ in entries):
        return [(entries[0][0], Statement([statement.slots[0] for _, statement in entries]))]
    entries[0][1].doubtful = True
    return entries


def _from_option(calculation: Calculation, planner: Planner, names: Names, indices: list[int], option: str) -> _Plan:
    if option.strip().lower() == "none":
        alone = planner.alone(indices)
        return _Plan(Readings(alone, alone, alone), "option", "Nothing transmits together.")
    if option.strip().lower() == "all":
        together = planner.everything(worst=True)
        planner.forget_reasons()
        return _Plan(Readings(together, together, together), "option", "Everything transmits together.")
    statements = [(None, read_combination(part, names)) for part in option.split(";") if part.strip()]
    return _from_statements(calculation, planner, indices, statements, "option", by_radio=False)


def _from_statements(
    calculation: Calculation,
    planner: Planner,
    indices: list[int],
    found: Sequence[tuple[Note | None, Statement]],
    basis: Basis,
    by_radio: bool,
) -> _Plan:
    own = frozenset(indices)
    statements = [_within(statement, own) for _, statement in found]
    combinations, left_out = planner.declared(
        [s for s in statements if s.slots or not s.negative or s.general], by_radio
    )
    sums = [combination.label for combination in combinations.reported if combination.label != ALONE]
    plan = _Plan(combinations, basis, f"Together: {'; '.join(sums)}." if sums else "Nothing transmits together.")

    def doubt(code: str, source: Source | None, assumed: str, remedy: str, milder: Shift | None = None) -> None:
        plan.doubts.append(Doubt(code, source, assumed, remedy, milder=milder, worse=_SOME, severity="warning"))

    for note, statement in found:
        source = note.source if note else None
        if source:
            plan.read_as[source] = f"{plan.read_as.get(source, '')} {planner.describe(statement)}".strip()
        if statement.unmatched and (statement.slots or not statement.general):
            strangers = listed([f'"{one_line(name, 30)}"' for name in statement.unmatched])
            doubt(
                "unmatched_name",
                source,
                f"No row matches {strangers} in the declaration.",
                "Use the names of the table.",
            )
        elif statement.doubtful:
            doubt("partly_understood", source, "The declaration is only partly understood.", _SETTLE, _SOME)
        if statement.slashed and not statement.negative:
            assumed, remedy = 'Names joined by "/" are taken as alternatives.', 'Write "or" or "+" instead.'
            plan.doubts.append(Doubt("slash_as_or", source, assumed, remedy, worse=_SOME))
    if left_out:
        names = listed(list(dict.fromkeys(calculation.modes[index].name for index in sorted(left_out))))
        plan.understood += f" Not mentioned: {names}."
        remedy = "Add it to the combinations that it is part of, or list it on its own."
        doubt(
            "left_out",
            calculation.modes[min(left_out)].source,
            f"The declaration leaves out {names}, which is taken to transmit alone.",
            remedy,
        )
    return plan


def _within(statement: Statement, own: frozenset[int]) -> Statement:
    slots = [[modes & own for modes in slot if modes & own] for slot in statement.slots]
    slashed = {sum(map(bool, slots[:place])) for place in statement.slashed if slots[place]}
    if statement.negative and not all(slots):
        return Statement(negative=True)
    return replace(statement, slots=[slot for slot in slots if slot], slashed=slashed)


def _count_repeats(calculation: Calculation, plan: _Plan, own: set[int]) -> None:
    """A row that another table repeats may be a second transmitter of the same kind."""
    modes = calculation.modes
    twice = [i for i, mode in enumerate(modes) if mode.repeats in own and not _for_another_purpose(calculation, i)]
    if twice:
        copies = {modes[index].repeats: index for index in twice}
        doubled = [c._replace(root=_doubled(c.root, copies)) for c in plan.combinations.worst]
        plan.combinations = plan.combinations._replace(worst=doubled)
        assumed = "A mode that another table repeats exactly is counted once."
        remedy = "If it is a second transmitter, give it a name of its own; if not, give --simultaneous."
        plan.doubts.append(Doubt("repeated_mode", modes[twice[0]].source, assumed, remedy, worse=_SOME))


def _doubled(node: Node, copies: dict[int | None, int]) -> Node:
    if isinstance(node, int):
        return all_of([node, copies[node]]) if node in copies else node
    return replace(node, members=tuple(_doubled(member, copies) for member in node.members))


def _for_another_purpose(calculation: Calculation, index: int) -> bool:
    """Its table is for another rule or tier, or for the sum."""
    copy = calculation.modes[index]
    original = calculation.modes[copy.repeats or 0]

    def purpose(mode: Mode) -> frozenset[object]:
        said = concepts(f"{mode.labels.get('title', '')} {mode.source.sheet} {mode.labels.get('condition', '')}")
        scopes = {*AUTHORITIES, "general", "occupational", "simultaneous", "exemption"}
        limits = {
            (p.authority, p.tier, p.kind, f"{p.shown * p.unit.factor:.2g}")
            for p in mode.printed
            if p.kind in ("limit", "threshold")
        }
        return frozenset(said & scopes) | limits

    return purpose(copy) != purpose(original)
