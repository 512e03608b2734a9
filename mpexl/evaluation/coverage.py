"""What a verdict does not cover: rules that mpexl lacks, and rows for a market or a tier that was not evaluated."""

from collections.abc import Iterator

from mpexl.evaluation.settings import Settings
from mpexl.figures import listed, one_line
from mpexl.model.calculation import Calculation, Mode, Product
from mpexl.model.findings import Finding

_LONGEST_QUOTE, _MOST_NAMED = 60, 4


def gaps_in_coverage(calculation: Calculation, product: Product, settings: Settings) -> list[Finding]:
    """Give a finding for each rule or group of rows that is left out. An error among them withholds a pass."""
    return [*_rules_lacking(calculation, settings), *_rows_not_judged(calculation.modes, product, settings)]


def _rules_lacking(calculation: Calculation, settings: Settings) -> Iterator[Finding]:
    origin, stated = settings.origins["rules"], calculation.stated
    for note in stated.lacking:
        is_alone = origin != "sheet" or note.text in stated.lacking_with_rows
        has_a_stand_in = is_alone and origin != "option" and not settings.has_own_rules
        message = f'mpexl does not have the rule named in "{one_line(note.text, _LONGEST_QUOTE)}"'
        if has_a_stand_in:
            message += ", and another rule's limits show nothing about it. "
            message += "Give its limits with --rules-file, or choose a rule with --rules."
        else:
            message += ", so the verdict says nothing about it. Its limits can be given with --rules-file."
        yield Finding(
            code="rule_lacking",
            severity="error" if has_a_stand_in else "warning",
            cell=str(note.source),
            message=message,
        )


def _rows_not_judged(modes: list[Mode], product: Product, settings: Settings) -> Iterator[Finding]:
    if not product.scoped:
        return
    judged = {index for rule, tier in settings.scopes for index in product.under(rule.authority, tier).modes}
    left_out: dict[tuple[str, str], list[Mode]] = {}
    for mode in (modes[index] for index in product.modes if index not in judged):
        if mode.scope.tier and mode.scope.tier not in settings.tiers:
            key = "exposure", f"{mode.scope.tier} exposure"
        else:
            key = "rules", listed(sorted(mode.scope.authorities)) or "another market"
        left_out.setdefault(key, []).append(mode)
    for (setting, scope), group in left_out.items():
        names = listed([mode.name for mode in group], _MOST_NAMED)
        remedy = "Give --exposure both" if setting == "exposure" else "Name their rule too with --rules"
        yield Finding(
            code="not_judged",
            severity="warning" if settings.origins[setting] == "option" else "error",
            cell=str(group[0].source),
            message=f"The rows for {scope} ({names}) are not evaluated, so the verdict leaves them out. {remedy}.",
        )
