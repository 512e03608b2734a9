"""The results of one workbook. These records are the JSON: add to them freely, but rename and remove nothing."""

import math
from typing import Literal

from pydantic import BaseModel

from mpexl.model.calculation import Basis, Tier
from mpexl.model.findings import Finding, Verdict

SCHEMA = 1

Method = Literal["density", "exemption", "measured", "aperture", "none"]
Evidence = Literal["confirmed", "unconfirmed", "contradicted"]
RegionName = Literal["surface", "near field", "transition", "far field", "off axis"]
SettlingOption = Literal["simultaneous", "distance"]


class Exemption(BaseModel):
    route: str
    value: float
    threshold: float
    unit: str
    exempt: bool
    clause: str


class Fields(BaseModel):
    """The plane-wave fields, for rules that tabulate them."""

    e_v_m: float
    h_a_m: float
    e_limit_v_m: float | None
    h_limit_a_m: float | None


class Region(BaseModel):
    """One region before an aperture antenna."""

    name: RegionName
    from_cm: float | None
    to_cm: float | None
    density_mw_cm2: float
    ratio: float
    verdict: Verdict


class FieldRatio(BaseModel):
    """One measured or calculated field against one of a rule's limits."""

    quantity: Literal["electric", "magnetic"]
    basis: Literal["stimulation", "heating"]
    value: float  # V/m or A/m
    limit: float
    ratio: float  # plain for stimulation, squared for heating


class Result(BaseModel):
    """One mode under one rule and tier."""

    rule: str
    exposure: Tier
    frequency_mhz: float | None
    limit_mw_cm2: float | None
    ratio: float | None
    margin_db: float | None
    min_distance_cm: float | None
    max_gain_dbi: float | None
    verdict: Verdict
    exemptions: list[Exemption]
    method: Method
    share: float | None  # its term in a sum
    max_gain_together_dbi: float | None
    max_power_together_dbm: float | None
    fields: Fields | None
    duty: float | None = None  # over this rule's averaging time, for a mode with an on-time and a period
    pulse_ratio: float | None = None  # the density during a pulse over the rule's cap on it, where that is the higher
    regions: list[Region] = []  # by the aperture method
    field_ratios: list[FieldRatio] = []  # below 10 MHz


class ModeResult(BaseModel):
    name: str
    radio: str
    cell: str
    f_low_mhz: float | None
    f_high_mhz: float | None
    power_mw: float | None
    eirp_mw: float | None
    distance_cm: float | None
    density_mw_cm2: float | None
    gain_dbi: float | None
    duty: float
    results: list[Result]
    evidence: Evidence = "unconfirmed"  # whether the lab's own printed results bear out our reading
    page: int | None = None  # of a document

    def result_under(self, total: "Total") -> Result | None:
        """The result under a total's rule and tier. None if the mode is for another market or tier."""
        return next((each for each in self.results if (each.rule, each.exposure) == (total.rule, total.exposure)), None)


class Sum(BaseModel):
    """One combination, with the modes and terms of its worst case."""

    label: str
    ratio: float | None
    modes: list[str]
    terms: list[float | None]
    verdict: Verdict
    basis: Literal["heating", "stimulation"] = "heating"


class Total(BaseModel):
    """One product under one rule and tier. The verdict covers its modes as well as its sums."""

    rule: str
    exposure: Tier
    ratio: float | None
    modes: list[str]
    basis: Basis
    min_distance_cm: float | None
    verdict: Verdict
    margin_db: float | None
    dominant_mode: str | None
    sums: list[Sum]
    highest_ratio: float | None  # of any sum or mode: an exempt mode's term in a sum can be less than its own ratio

    @property
    def least_margin_db(self) -> float | None:
        return -10 * math.log10(self.highest_ratio) if self.highest_ratio else None


class PermittedGain(BaseModel):
    """One line of a module's gain table. The gains of all lines hold at once."""

    band: str
    modes: list[str]
    f_low_mhz: float | None
    f_high_mhz: float | None
    power_dbm: float | None  # the highest tune-up power in the band
    by_exposure_dbi: dict[str, float | None]  # for the band alone, by rule
    by_cap_dbi: float | None
    by_sums_dbi: float | None  # with the other bands and the host's radios
    gain_dbi: float | None  # the lowest of these; None if no gain would pass
    binds: str  # a rule's id, "cap" or "sums"


class ProductResult(BaseModel):
    name: str
    verdict: Verdict
    modes: list[ModeResult]
    totals: list[Total]
    simultaneous: str
    conclusion: str
    questions: list[SettlingOption] = []  # the options that would settle an incomplete verdict
    baseline: list[Total] = []
    gain_table: list[PermittedGain] = []

    @property
    def by_density(self) -> bool:
        """Only then is a total's minimum distance one at which its ratio is 1."""
        return all(result.method in ("density", "aperture") for mode in self.modes for result in mode.results)


class Unexplained(BaseModel):
    """Something in the workbook that is neither used nor known to be harmless, and so was tried at its worst."""

    cell: str
    text: str
    page: int | None = None  # of a document


class OpenQuestion(BaseModel):
    """Something that an answer could settle: a row of the summary's Answers sheet."""

    key: str
    cell: str | None
    about: str  # the label or the text
    question: str
    choices: list[str]
    open_ended: bool  # whether there are other answers than the choices
    decides: bool  # whether a verdict waits for it
    page: int | None = None  # of a document


class UsedAnswer(BaseModel):
    """An answer that the results rest on."""

    key: str
    cell: str | None
    statement: str
    relief: bool  # it rules out a worse reading

    @property
    def as_a_sentence(self) -> str:
        return f"{self.statement[:1].upper()}{self.statement[1:]}."


class WorkbookResult(BaseModel):
    file: str
    verdict: Verdict
    products: list[ProductResult] = []
    findings: list[Finding] = []
    figures_checked: int = 0
    output: str | None = None
    marked: str | None = None  # the marked copy of a PDF
    unexplained: list[Unexplained] = []
    reading: str = ""  # how much was read, confirmed and left, in one line
    open_questions: list[OpenQuestion] = []
    answers: list[UsedAnswer] = []
