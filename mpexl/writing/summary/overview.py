"""The products of a run in order of urgency, for the summary and the terminal."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, Self

from mpexl.figures import counted
from mpexl.model.findings import Verdict
from mpexl.model.results import ProductResult, Total, WorkbookResult
from mpexl.tables import baseline_verdict, min_distance_cm, tightest

RuleAndTier = tuple[str, str]  # rule and tier


class VerdictAndRatio(NamedTuple):
    verdict: Verdict
    ratio: float | None


class ProductLine(NamedTuple):
    """A product, or a file that gave none. It is small, so that all of a run can be sorted in memory."""

    file: str
    name: str
    verdict: Verdict
    output: str | None = None
    before: Verdict | None = None
    totals: dict[RuleAndTier, VerdictAndRatio] = {}  # noqa: RUF012 - never changed
    baseline: dict[RuleAndTier, VerdictAndRatio] = {}  # noqa: RUF012
    scope: RuleAndTier | None = None  # the one with the highest ratio
    ratio: float | None = None
    ratio_before: float | None = None
    margin_db: float | None = None
    min_distance_cm: float | None = None
    dominant_mode: str | None = None
    errors: int = 0
    warnings: int = 0
    unexplained: int = 0
    marked: str | None = None
    problem: str = ""  # why the file gave no product

    @classmethod
    def of(cls, result: WorkbookResult, product: ProductResult) -> Self:
        worst = tightest(product.totals)
        severities = Counter(finding.severity for finding in result.findings)
        return cls(
            file=result.file,
            name=product.name,
            verdict=product.verdict,
            output=result.output,
            before=baseline_verdict(product),
            totals=_rated(product.totals),
            baseline=_rated(product.baseline),
            scope=(worst.rule, worst.exposure),
            ratio=worst.highest_ratio,
            ratio_before=tightest(product.baseline).highest_ratio if product.baseline else None,
            margin_db=worst.least_margin_db,
            min_distance_cm=min_distance_cm(product.totals) if product.by_density else None,
            dominant_mode=worst.dominant_mode,
            errors=severities["error"],
            warnings=severities["warning"],
            unexplained=len(result.unexplained),
            marked=result.marked,
        )

    @property
    def flips(self) -> bool:
        """Whether the verdict differs from that under the baseline."""
        return self.before not in (None, self.verdict)

    @property
    def urgency(self) -> tuple[bool, int, float]:
        """A key that sorts changed verdicts first, then the gravest verdicts, then the highest ratios."""
        ratios = [rated.ratio for rated in self.totals.values() if rated.ratio is not None]
        return not self.flips, self.verdict.rank, -max(ratios, default=math.inf)


def _rated(totals: list[Total]) -> dict[RuleAndTier, VerdictAndRatio]:
    return {(total.rule, total.exposure): VerdictAndRatio(total.verdict, total.highest_ratio) for total in totals}


def _lines(result: WorkbookResult) -> list[ProductLine]:
    lines = [ProductLine.of(result, product) for product in result.products]
    return lines or [ProductLine(result.file, "", result.verdict, problem=result.findings[0].message)]


class Overview:
    """A line for each product of a run, and the rules and tiers that any of them was evaluated under."""

    def __init__(self, results: Iterable[WorkbookResult] = ()) -> None:
        self._lines: list[ProductLine] = []
        self.scopes: list[RuleAndTier] = []
        self.baseline_scopes: list[RuleAndTier] = []
        for result in results:
            self.add(result)

    def add(self, result: WorkbookResult) -> None:
        for line in _lines(result):
            self._lines.append(line)
            self.scopes += [scope for scope in line.totals if scope not in self.scopes]
            self.baseline_scopes += [scope for scope in line.baseline if scope not in self.baseline_scopes]

    @property
    def lines(self) -> list[ProductLine]:
        return sorted(self._lines, key=lambda line: line.urgency)

    def title(self, scope: RuleAndTier) -> str:
        """Name a rule, and its tier too unless all tiers of the run are the general one."""
        general = all(tier == "general" for _, tier in self.scopes + self.baseline_scopes)
        rule, tier = scope
        return rule if general else f"{rule} {tier}"

    @property
    def titles(self) -> dict[RuleAndTier, str]:
        return {scope: self.title(scope) for scope in self.scopes}

    def tally(self) -> str:
        """Count the verdicts, as in "12 products in 11 files: 2 fail, 10 pass. 1 file gave an error"."""
        products = [line for line in self._lines if line.verdict is not Verdict.ERROR]
        verdicts = Counter(line.verdict for line in products)
        counts = ", ".join(f"{verdicts[verdict]} {verdict.label.lower()}" for verdict in Verdict if verdicts[verdict])
        files = counted(len({line.file for line in products}), "file")
        sentences = [f"{counted(len(products), 'product')} in {files}: {counts}."] if products else []
        if errors := len(self._lines) - len(products):
            sentences.append(f"{counted(errors, 'file')} gave an error.")
        if self.baseline_scopes:
            baseline = ", ".join(dict.fromkeys(rule for rule, _ in self.baseline_scopes))
            sentences.append(f"{counted(sum(line.flips for line in products), 'verdict')} changed from {baseline}.")
        return " ".join(sentences)
