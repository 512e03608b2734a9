"""Products from a few figures, by way of a workbook."""

import math

from tests.workbooks import modes_of, result_of

SPHERE_CM2 = 4 * math.pi * 20**2  # so many mW of EIRP give 1 mW/cm² at 20 cm
HEADERS = {
    "name": "Mode",
    "radio": "Radio",
    "mhz": "Frequency (MHz)",
    "mw": "Tune-up power (mW)",
    "dbi": "Antenna gain (dBi)",
    "cm": "Distance (cm)",
    "duty": "Duty cycle (%)",
    "condition": "Exposure condition",
    "reflection": "Reflection factor",
    "size_cm": "Antenna size (cm)",
    "cap_dbm": "Service cap EIRP (dBm)",
    "sar": "Measured SAR (W/kg)",
    "sar_1g": "Measured 1-g SAR (W/kg)",
    "sar_10g": "Measured 10-g SAR (W/kg)",
    "sar_limb": "Measured extremity SAR (W/kg)",
    "density": "Measured power density (mW/cm²)",
    "e": "Measured E field (V/m)",
    "h": "Measured H field (A/m)",
    "limit": "Measured limit",
    "report": "Test report",
}


def mode(mw, mhz=2450, cm=20, dbi=0, **more):
    return {"mw": mw, "mhz": mhz, "cm": cm, "dbi": dbi} | more


def evaluated(*modes, notes=(), **options):
    """The modes are called M1, M2 and so on. Unless the options say otherwise, all transmit together under fcc."""
    named = [{"name": f"M{number}"} | each for number, each in enumerate(modes, 1)]
    keys = [key for key in HEADERS if any(key in each for each in named)]
    rows = [[HEADERS[key] for key in keys], *([each.get(key) for key in keys] for each in named)]
    return result_of([*rows, [], *([note] for note in notes)], **{"rules": "fcc", "simultaneous": "all"} | options)


def alone(one, **options):
    return modes_of(evaluated(one, **options))[0].results[0]


def total_of(result):
    return result.products[0].totals[0]


def said(result, code):
    """The messages that have a code, as one text."""
    return " ".join(finding.message for finding in result.findings if finding.code == code)
