"""A known product, written in a random layout, units and spellings, gives its own figures or none."""

import math
import random

import pytest

from tests.workbooks import modes_of, result_of

RADIOS = {"LoRa": 915, "LTE B2": 1850, "BLE": 2402, "WLAN": 5180}
LABELS = {
    "mode": ["Mode", "Technology", "模式", "Betriebsart", "모드"],
    "mhz": ["Frequency", "Freq.", "Frequncy", "频率", "周波数", "Fréquence"],
    "dbm": ["Tune-up power", "Max. output power", "Conducted Pwr", "最大输出功率", "Sendeleistung", "송신 출력"],
    "dbi": ["Antenna gain", "Ant. Gain", "天线增益", "アンテナ利得", "Antennengewinn"],
    "duty": ["Duty cycle", "占空比", "Rapport cyclique"],
    "cm": ["Distance", "Separation", "Seperation distance", "距离", "Abstand"],
}
UNITS = {
    "mhz": {"MHz": lambda mhz: mhz, "GHz": lambda mhz: mhz / 1e3, "kHz": lambda mhz: mhz * 1e3},
    "dbm": {
        "dBm": lambda dbm: dbm,
        "dBW": lambda dbm: dbm - 30,
        "mW": lambda dbm: 10 ** (dbm / 10),
        "W": lambda dbm: 10 ** (dbm / 10) / 1e3,
    },
    "dbi": {"dBi": lambda dbi: dbi, "dBd": lambda dbi: dbi - 2.15, "numeric": lambda dbi: 10 ** (dbi / 10)},
    "duty": {"%": lambda share: share * 100},
    "cm": {"cm": lambda cm: cm, "mm": lambda cm: cm * 10, "m": lambda cm: cm / 100, "in": lambda cm: cm / 2.54},
}
UNIT_IN_LABEL = ["{} ({})", "{} [{}]", "{}\n({})", "{}（{}）", "{} / {}"]


def product(chance):
    return [
        {
            "mode": name,
            "mhz": RADIOS[name],
            "dbm": round(chance.uniform(-5, 22), 1),
            "dbi": round(chance.uniform(-3, 6), 2),
            "duty": chance.choice([1, 0.5, 0.125]),
            "cm": chance.choice([20, 25, 100]),
        }
        for name in chance.sample(sorted(RADIOS), chance.randint(1, 4))
    ]


def line(chance, key, modes, unit_cell):
    """One quantity: its label, a cell for its unit if the layout has one, and a value for each mode."""
    label = chance.choice([str, str.upper, str.lower])(chance.choice(LABELS[key]))
    if key == "mode":
        return [label, *[None] * unit_cell, *(mode[key] for mode in modes)]
    unit, convert = chance.choice(list(UNITS[key].items()))
    values = [round(convert(mode[key]), 8) for mode in modes]
    as_text = [f"{value:.8f}".replace(".", mark) for mark in chance.choice(".,") for value in values]
    if unit_cell:
        return [label, unit, *chance.choice([values, as_text])]
    if chance.random() < 0.25:
        return [label, *(f"{text} {unit}" for text in as_text)]
    return [chance.choice(UNIT_IN_LABEL).format(label, unit), *chance.choice([values, as_text])]


def written(chance, modes):
    keys, unit_cell = ["mode", *chance.sample(sorted(UNITS), len(UNITS))], chance.random() < 0.3
    lines = [line(chance, key, modes, unit_cell) for key in keys]
    first = 1 + unit_cell
    layouts = {
        "table": [list(row) for row in zip(*lines, strict=True)],
        "transposed": lines,
        "forms": [
            row
            for place in range(first, first + len(modes))
            for row in [*([each[0], each[place], *each[1:first]] for each in lines), []]
        ],
    }
    above = chance.choice([[], [["RF exposure evaluation"]], [[], ["Report no.", "24-0193"], []]])
    margin = [None] * chance.randint(0, 2)
    return [margin + row for row in above + layouts[chance.choice(sorted(layouts))]]


def reads_back(seed):
    """False if the sheet is refused."""
    chance = random.Random(seed)
    modes = product(chance)
    result = result_of(written(chance, modes), rules="fcc")
    if result.verdict == "incomplete":
        return False
    expected = [(m["mhz"], math.pow(10, (m["dbm"] + m["dbi"]) / 10) * m["duty"], m["cm"]) for m in modes]
    found = [(mode.f_low_mhz, mode.eirp_mw, mode.distance_cm) for mode in modes_of(result)]
    assert found == [pytest.approx(mode, rel=1e-3) for mode in expected], f"seed {seed}"
    return True


def test_a_product_reads_back_or_is_refused_and_seldom_that():
    assert sum(map(reads_back, range(300))) >= 285
