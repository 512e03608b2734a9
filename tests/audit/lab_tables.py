"""The tables that the model lab writes. A seed fixes the product and the columns, whatever the lab's habits."""

import math
from random import Random
from typing import NamedTuple

from tests.audit.lab import Desk

RADIOS = {
    "Remote": (433, 435),
    "LTE B12": (699, 716),
    "LTE B5": (824, 849),
    "LoRa": (902, 928),
    "LTE B2": (1850, 1910),
    "BLE": (2402, 2480),
    "WLAN 2.4G": (2412, 2462),
    "WLAN 5G": (5180, 5240),
}
LIMITS_MW_CM2 = {"FCC": lambda mhz: min(mhz / 1500, 1), "ISED": lambda mhz: 0.002619 * mhz**0.6834}
TITLES = {"FCC": "FCC 47 CFR 1.1310", "ISED": "ISED RSS-102 Issue 6"}


class Plan(NamedTuple):
    """What is the same for every line of a table."""

    power: str
    tolerance: bool
    columns: set[str]
    regulators: list[str]
    density_unit: str
    frequency: str


def write(seed, habits, slip=None):
    random = Random(seed)
    desk = Desk(habits, slip, transposed=random.random() < 0.2)
    table = random.choice([density] * 5 + [erp_exemption, eirp_exemption, sar_exemption, sar_exclusion, sar_exclusion])
    optional = ["mW", "numeric", "duty", "EIRP dBm", "EIRP mW", "field", "ratio", "margin", "distance", "sum"]
    plan = Plan(
        power=random.choice(["dBm"] * 4 + ["mW", "field"]),
        tolerance=random.random() < 0.3,
        columns={name for name in optional if random.random() < (0.8 if name == "ratio" else 0.45)},
        regulators=random.choice([["FCC"], ["FCC"], ["ISED"], ["FCC", "ISED"]]),
        density_unit=random.choice(["mW/cm²", "mW/cm²", "W/m²"]),
        frequency=random.choice(["channel", "channel", "lowest of range", "middle of range"]),
    )
    ratios = {}
    for name in random.sample(list(RADIOS), random.randint(1, 4)):
        desk.new_line(name)
        mhz = frequency(desk, plan, random, *RADIOS[name])
        title, of_the_line = table(desk, plan, random, mhz)
        for label, ratio in of_the_line.items():
            ratios.setdefault(label, []).append(ratio)
    desk.notes.append(title)
    if "sum" in plan.columns and len(desk.lines) > 1:
        desk.notes.append("All radios can transmit simultaneously.")
        for label, terms in ratios.items():
            desk.add_up(f"Sum of {label}s", terms)
    return desk


def frequency(desk, plan, random, low, high):
    """Enter a frequency or a range, and give where the lab takes its limits."""
    if plan.frequency == "channel":
        return desk.enter("Frequency (MHz)", random.randint(low, high))
    desk.enter("Frequency (MHz)", f"{low}-{high}")
    return low if plan.frequency == "lowest of range" else (low + high) / 2


def conducted_mw(desk, plan, random, most_dbm):
    dbm = random.uniform(most_dbm - 25, most_dbm)
    if plan.power == "mW":
        places = next(count for above_dbm, count in ((10, 1), (0, 2), (-math.inf, 3)) if dbm > above_dbm)
        return desk.measure("Output power (mW)", 10 ** (dbm / 10), places)
    if plan.tolerance:
        target = desk.enter("Target power (dBm)", round(dbm * 2) / 2)
        dbm = target + desk.enter("Tolerance (dB)", random.choice([0.5, 1, 1.5, 2]))
        dbm = desk.enter("Max tune-up power (dBm)", dbm)
    else:
        dbm = desk.measure("Max tune-up power (dBm)", dbm, 2)
    mw = 10 ** (dbm / 10)
    return desk.work_out("Max tune-up power (mW)", mw) if "mW" in plan.columns else mw


def radiated_mw(desk, plan, random, most_dbm):
    """Enter and work out a mode's powers, and give the conducted one and the EIRP, both averaged over time."""
    if plan.power == "field":
        level = desk.measure("Field strength at 3 m (dBµV/m)", random.uniform(80, 95 + most_dbm), 2)
        dbm = desk.work_out_db("EIRP (dBm)", level - desk.habits.field_db)
        mw = desk.work_out("EIRP (mW)", 10 ** (dbm / 10)) if "EIRP mW" in plan.columns else 10 ** (dbm / 10)
        return mw, mw
    power = conducted_mw(desk, plan, random, most_dbm)
    gain = 10 ** (desk.measure("Antenna gain (dBi)", random.uniform(-3, 8), 2) / 10)
    if "numeric" in plan.columns:
        gain = desk.work_out("Antenna gain (numeric)", gain)
    if "duty" in plan.columns:
        power *= desk.enter("Duty cycle (%)", random.choice([100, 100, 77.5, 50, 25, 12.5])) / 100
    eirp = power * gain
    if "EIRP dBm" in plan.columns:
        eirp = 10 ** (desk.work_out_db("EIRP (dBm)", 10 * math.log10(eirp)) / 10)
    return power, desk.work_out("EIRP (mW)", eirp) if "EIRP mW" in plan.columns else eirp


def density(desk, plan, random, mhz):
    _, eirp = radiated_mw(desk, plan, random, 33)
    cm = desk.enter("Distance (cm)", random.choice([20, 20, 20, 25, 30, 50]))
    unit, scale = plan.density_unit, 10 if plan.density_unit == "W/m²" else 1
    shown = desk.work_out(f"Power density ({unit})", eirp / (desk.habits.sphere * cm**2) * scale)
    if "field" in plan.columns and plan.power != "field":
        desk.work_out("Calculated electric field (V/m)", math.sqrt(30 * eirp / 1000) / (cm / 100))
    ratios = {}
    for regulator in plan.regulators:
        whose = f"{regulator} " if len(plan.regulators) > 1 else ""
        limit = desk.look_up(f"{whose}Limit ({unit})", LIMITS_MW_CM2[regulator](mhz) * scale)
        if "ratio" in plan.columns:
            ratios[f"{whose}MPE ratio"] = desk.work_out(f"{whose}MPE ratio", shown / limit)
        if "margin" in plan.columns:
            desk.work_out_db(f"{whose}Margin (dB)", 10 * math.log10(limit / shown))
        if "distance" in plan.columns:
            needed = math.sqrt(eirp / (desk.habits.sphere * limit / scale))
            desk.work_out(f"{whose}Safe distance (cm)", max(needed, 20) if "duty" in plan.columns else needed)
    return f"RF exposure under {' and '.join(TITLES[each] for each in plan.regulators)}", ratios


def erp_mw(desk, plan, eirp):
    erp = eirp / desk.habits.dipole
    if "EIRP dBm" in plan.columns:
        erp = 10 ** (desk.work_out_db("ERP (dBm)", 10 * math.log10(erp)) / 10)
    return desk.work_out("ERP (mW)", erp)


def share(desk, plan, mw, threshold_mw):
    threshold = desk.work_out("Exemption threshold (mW)", threshold_mw)
    return {"ratio": desk.work_out("Ratio", mw / threshold)} if "ratio" in plan.columns else {}


def erp_exemption(desk, plan, random, mhz):
    erp = erp_mw(desk, plan, radiated_mw(desk, plan, random, 24)[1])
    metres = desk.enter("Distance (cm)", random.choice([20, 20, 30, 50])) / 100
    threshold = 1000 * metres**2 * (0.0128 * mhz if mhz < 1500 else 19.2)
    return "MPE-based exemption, FCC 47 CFR 1.1307(b)(3)(i)(C)", share(desk, plan, erp, threshold)


def eirp_exemption(desk, plan, random, mhz):
    _, eirp = radiated_mw(desk, plan._replace(columns=plan.columns | {"EIRP mW"}), random, 26)
    desk.enter("Distance (cm)", random.choice([20, 25, 30]))
    return "Exemption under ISED RSS-102 Issue 5, 2.5.2", share(desk, plan, eirp, 13.1 * mhz**0.6834)


def sar_exemption(desk, plan, random, mhz):
    power, eirp = radiated_mw(desk, plan, random, 12)
    erp = erp_mw(desk, plan, eirp)
    cm = desk.enter("Distance (cm)", random.choice([0.5, 0.5, 1, 2.5, 10, 20]))
    at_20_cm = min(2.04 * mhz, 3060)
    threshold = at_20_cm * (cm / 20) ** -math.log10(60 / (at_20_cm * math.sqrt(mhz / 1000)))
    return "SAR-based exemption, FCC 47 CFR 1.1307(b)(3)(i)(B)", share(desk, plan, max(power, erp), threshold)


def sar_exclusion(desk, plan, random, mhz):
    power = conducted_mw(desk, plan, random, 20)
    mm = desk.enter("Distance (mm)", random.choice([5, 5, 10, 15, 25]))
    if desk.habits.whole_mw:
        value = max(1, math.floor(power + 0.5)) / mm * math.sqrt(mhz / 1000)
        desk.work_out("Calculated value", value, places=1)
    else:
        desk.work_out("Calculated value", power / mm * math.sqrt(mhz / 1000))
    desk.work_out("Limit", 3.0, places=1)
    return "SAR test exclusion, FCC KDB 447498 D01 v06", {}
