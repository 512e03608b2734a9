"""Modes as rows of numbers, under each reading."""

import math
from collections import defaultdict
from typing import Literal, NamedTuple

from mpexl import physics
from mpexl.evaluation.apertures import Antenna, antenna_of
from mpexl.evaluation.settings import Settings
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM, Band, Calculation, Measured, Mode, Readings, Shift, Tier
from mpexl.rules import Rule

NAN = math.nan
FIELDS = ("electric", "magnetic")  # the measured quantities that are field strengths
_NEAR_FIELD_FALL = 3  # a field falls at most with this power of the distance


class ModeInputs(NamedTuple):
    """The inputs of one mode under one reading. Powers are time-averaged; NaN is unknown."""

    low_mhz: float
    high_mhz: float
    power_mw: float
    eirp_mw: float
    distance_cm: float
    reflection: float
    limb: bool
    far_field_cm: float
    unreadable: bool
    measured_farther: bool  # than the distance that is evaluated
    measurements: tuple[Measured, ...]
    duty: float = 1.0  # the mode's own
    timing_s: tuple[float, float] | None = None  # the on-time and the period
    window_factor: float = 1.0  # by which a rule's averaging time has raised the duty cycle, and with it the powers
    implant: bool = False
    charger: bool = False
    antenna: Antenna | None = None  # for the aperture method. Without a distance, its worst region then decides
    # The one of the measurements that is being rated.
    measurement: Measured | None = None
    measured_quantity: str = ""
    measured_on: str = ""
    measured: float = NAN
    measured_limit: float = NAN

    @property
    def by_worst_region(self) -> bool:
        return self.antenna is not None and math.isnan(self.distance_cm)

    def averaged_by(self, rule: Rule, tier: Tier) -> "ModeInputs":
        """Give the row with its powers averaged over the rule's worst window, in place of any earlier window."""
        if not self.timing_s or min(self.timing_s) <= 0:
            return self
        on_s, period_s = self.timing_s
        on_s = min(on_s, period_s)
        in_window = float(physics.window_duty(on_s, period_s, rule.window_s(tier, self.low_mhz, self.high_mhz)))
        factor = max(1.0, min(in_window * period_s / on_s, 1 / (self.duty or 1.0)))
        rise = factor / self.window_factor
        return self._replace(power_mw=self.power_mw * rise, eirp_mw=self.eirp_mw * rise, window_factor=factor)

    def variants(self) -> list["ModeInputs"]:
        """Give a copy of the row for each of its measurements, or the row itself if it has none."""
        return [
            self._replace(
                measurement=measurement,
                measured_quantity=measurement.quantity,
                measured_on=measurement.taken_on,
                measured=measurement.value.value,
                measured_limit=measurement.limit or NAN,
            )
            for measurement in self.measurements
        ] or [self]


def rows_of(calculation: Calculation, settings: Settings) -> list[Readings[ModeInputs]]:
    """Give each mode's row under the three readings. A reading that changes nothing shares the reported row."""
    milder: dict[int, list[Shift]] = defaultdict(list)
    worse: dict[int, list[Shift]] = defaultdict(list)
    for doubt in calculation.doubts:
        for shifts, shift in ((milder, doubt.milder), (worse, doubt.worse)):
            if shift and not overridden(shift, settings):
                for index in doubt.modes:
                    shifts[index].append(shift)
    rows = []
    for index, mode in enumerate(calculation.modes):
        row = _reported(mode, settings)
        worst = shifted(row, worse.get(index), worse=True)
        is_vouched = mode.aperture and mode.aperture.vouched
        if row.antenna and not math.isnan(row.antenna.efficiency) and not is_vouched:
            worst = worst._replace(antenna=row.antenna._replace(trusts_efficiency=False))
        rows.append(Readings(row, shifted(row, milder.get(index), worse=False), worst))
    return rows


def overridden(shift: Shift, settings: Settings) -> bool:
    """Whether an option settles a doubt: --distance one about the distance, --simultaneous one about a sum."""
    if shift.beside_unknown:
        return settings.sums_by_option
    return shift.distance_cm is not None and settings.distance_cm is not None


def _reported(mode: Mode, settings: Settings) -> ModeInputs:
    power_mw = mode.power_mw.value * mode.duty.value if mode.power_mw else NAN
    low_mhz, high_mhz = mode.band or (NAN, NAN)
    antenna = antenna_of(mode, settings.aperture)
    sheet_cm = mode.distance_cm.value if mode.distance_cm else NAN
    if antenna and not mode.distance_stated and sheet_cm >= MOBILE_CM:
        sheet_cm = NAN  # nothing shows that people keep the distance that was assumed
    return ModeInputs(
        low_mhz=low_mhz,
        high_mhz=high_mhz,
        power_mw=power_mw,
        eirp_mw=mode.peak_eirp_mw * mode.duty.value,
        distance_cm=settings.distance_cm or sheet_cm,
        reflection=settings.reflection or mode.reflection,
        limb=mode.limb,
        far_field_cm=mode.far_field_cm or NAN,
        unreadable=any(quantity != "distance" or not settings.distance_cm for quantity in mode.unreadable),
        measured_farther=bool(mode.measured) and mode.distance_stated and (settings.distance_cm or sheet_cm) < sheet_cm,
        measurements=mode.measurements,
        duty=mode.duty.value,
        timing_s=(mode.timing.on_s.value, mode.timing.period_s.value) if mode.timing else None,
        implant=mode.implant,
        charger=mode.charger,
        antenna=antenna,
    )


def shifted(row: ModeInputs, shifts: list[Shift] | None, *, worse: bool) -> ModeInputs:
    """Apply all of the shifts to a row at once. They are those of the worst reading, or else of the mildest."""
    if not shifts:
        return row
    power_factor = math.inf if any(shift.beside_unknown for shift in shifts) else _combined(shifts, "power")
    # A rule takes the strictest frequency of a range, so the range that spans all doubted bands tries each of them.
    bands = [shift.band for shift in shifts if shift.band] or [Band(row.low_mhz, row.high_mhz)]

    distance_cm = row.distance_cm
    distances_cm = [shift.distance_cm for shift in shifts if shift.distance_cm is not None]
    if distances_cm and not row.by_worst_region:
        distance_cm = min(distances_cm) if worse else max(distances_cm)

    measured_factor = field_factor = _combined(shifts, "measured")
    if worse and row.distance_cm > 0:
        times_nearer = row.distance_cm / max(distance_cm, min(CONTACT_CM, row.distance_cm))
        field_factor *= max(times_nearer, 1.0) ** _NEAR_FIELD_FALL
    return row._replace(
        measurements=tuple(
            each._replace(value=each.value * (field_factor if each.quantity in FIELDS else measured_factor))
            for each in row.measurements
        ),
        low_mhz=min(band.low_mhz for band in bands),
        high_mhz=max(band.high_mhz for band in bands),
        power_mw=row.power_mw * power_factor,
        eirp_mw=row.eirp_mw * power_factor * _combined(shifts, "gain"),
        distance_cm=distance_cm,
    )


def _combined(shifts: list[Shift], factor: Literal["power", "gain", "measured"]) -> float:
    """The product of one factor of the shifts, in which rivals count with the largest of them."""
    rivals: dict[object, float] = {}
    for place, shift in enumerate(shifts):
        key = shift.rivalry or place
        rivals[key] = max(rivals.get(key, 0.0), getattr(shift, factor))
    return math.prod(rivals.values())
