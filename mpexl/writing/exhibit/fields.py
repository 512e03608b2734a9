"""The fields of a source below 10 MHz, such as a wireless charger, against nerve stimulation and heating."""

from mpexl.figures import ratio
from mpexl.model.groups import worst
from mpexl.model.results import FieldRatio
from mpexl.rules.fields import FieldBasis
from mpexl.writing.exhibit.columns import figures, ratios, write_table
from mpexl.writing.exhibit.equations import GAP, Math, bracketed, indexed, over, power, summed
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine, ScopeResults
from mpexl.writing.exhibit.tables import Column
from mpexl.writing.exhibit.text import strong

BASES: dict[FieldBasis, str] = {"stimulation": "nerve stimulation", "heating": "heating"}
_FIELDS = {"electric": ("E", "V/m"), "magnetic": ("H", "A/m")}


def bases_of(scope: ScopeResults) -> list[FieldBasis]:
    """Give the effects against which the fields of a scope were judged."""
    used = {each.basis for line in scope.lines.values() for each in line.result.field_ratios}
    return [basis for basis in BASES if basis in used]


def write_field_method(paper: Paper, scopes: list[ScopeResults]) -> None:
    for basis, effect in BASES.items():
        if not any(basis in bases_of(scope) for scope in scopes):
            continue
        how = "as they are" if basis == "stimulation" else "squared"
        paper.say(f"Below 10 MHz each field has a limit against {effect}, for which the ratios count {how}:", keep=True)
        terms: list[Math] = [over(indexed(field, "i"), indexed(field, "limit")) for field in "EH"]
        if basis == "heating":
            terms = [power(bracketed(term), "2") for term in terms]
        paper.equation([summed(terms[0]), "≤ 1", GAP, summed(terms[1]), "≤ 1"])


def write_fields(paper: Paper, scope: ScopeResults) -> None:
    """Write a table for each effect, with both fields of each mode, and then how they stand to the inquiry mark."""
    for basis in bases_of(scope):
        lines = [line for line in scope.lines.values() if any(each.basis == basis for each in line.result.field_ratios)]
        columns = [column for quantity in _FIELDS for column in _columns(scope, lines, basis, quantity)]
        squared = ", squared" if basis == "heating" else ""
        note = f"The ratio is the field over its limit{squared}."
        write_table(paper, lines, columns, f"Fields against the limits for {BASES[basis]}", note)
    _write_inquiry_mark(paper, scope)


def _columns(scope: ScopeResults, lines: list[ModeLine], basis: FieldBasis, quantity: str) -> list[Column]:
    """Give the columns of one field, E or H, against one effect, or none if no mode has that field."""

    def highest(line: ModeLine) -> FieldRatio | None:
        candidates = (each for each in line.result.field_ratios if (each.basis, each.quantity) == (basis, quantity))
        return max(candidates, key=lambda each: each.ratio, default=None)

    fields, (letter, unit) = [highest(line) for line in lines], _FIELDS[quantity]
    if not any(fields):
        return []
    return [
        figures(f"{letter} ({unit})", [each.value if each else None for each in fields]),
        figures(f"{scope.whose} {letter} limit ({unit})", [each.limit if each else None for each in fields]),
        ratios(f"{letter} ratio", [each.ratio if each else None for each in fields]),
    ]


def _write_inquiry_mark(paper: Paper, scope: ScopeResults) -> None:
    if sentence := inquiry_sentence(scope):
        paper.say([strong("Wireless power. "), sentence])


def inquiry_sentence(scope: ScopeResults) -> str:
    """Say how the fields stand to the share of the limit from which the regulator wants an inquiry, if it has one."""
    mark = scope.assessment.rule.inquiry
    share = _share_of_the_limit(scope, mark.below_mhz) if mark else None
    if mark is None or share is None:
        return ""
    opening = f"The highest field is {ratio(100 * share)}\u00a0% of its limit, which is"
    named = f"the {100 * mark.share:g}\u00a0% mark of {mark.clause}"
    if share < mark.share:
        return f"{opening} below {named}."
    authority = scope.assessment.rule.authority
    return f"{opening} not below {named}. That is no failure, but it calls for an inquiry to the {authority}."


def _share_of_the_limit(scope: ScopeResults, below_mhz: float) -> float | None:
    """Give the highest plain ratio of a field to its limit, of the coils that can be on together."""
    lines = {index: line for index, line in scope.lines.items() if line.rating.row.low_mhz < below_mhz}
    if not any(line.result.field_ratios for line in lines.values()):
        return None
    sums = []
    for quantity in _FIELDS:
        shares = dict.fromkeys(scope.lines, 0.0)
        for index, line in lines.items():
            plain_ratios = (each.value / each.limit for each in line.result.field_ratios if each.quantity == quantity)
            shares[index] = max(plain_ratios, default=0.0)
        sums += [worst(each.root, shares)[0] for each in scope.assessment.product.combinations.reported]
    return max(sums)
