"""A known product, written in a random layout, units and spellings, gives its own figures."""

import math
import random

import pytest
from xlsxwriter.utility import xl_rowcol_to_cell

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
BETWEEN = [[], ["Note: measured at the port."], ["Tested by", "XY"], ["Simultaneous"], ["Temperature", "23 °C"],
           ["Test equipment"], ["Maximum"]]  # fmt: skip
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
        gap = [None] if unit_cell else []
        return [label, *gap, *(mode[key] for mode in modes)]
    unit, convert = chance.choice(list(UNITS[key].items()))
    values = [round(convert(mode[key]), 8) for mode in modes]
    as_text = [f"{value:.8f}".replace(".", mark) for mark in chance.choice(".,") for value in values]
    if unit_cell:
        return [label, unit, *chance.choice([values, as_text])]
    if chance.random() < 0.25:
        return [label, *(f"{text} {unit}" for text in as_text)]
    return [chance.choice(UNIT_IN_LABEL).format(label, unit), *chance.choice([values, as_text])]


def written(chance, modes, layout=None):
    keys, unit_cell = ["mode", *chance.sample(sorted(UNITS), len(UNITS))], chance.random() < 0.3
    lines = [line(chance, key, modes, unit_cell) for key in keys]
    first = 1 + unit_cell
    forms = [[[each[0], each[place], *each[1:first]] for each in lines] for place in range(first, first + len(modes))]
    layouts = {
        "table": [list(row) for row in zip(*lines, strict=True)],
        "transposed": lines,
        "forms": [row for form in forms for row in [*form, []]],
        "typed": [
            [f"{label}: {' '.join(str(cell) for cell in rest if cell is not None)}"]
            for form in forms
            for label, *rest in form
        ],
    }
    above = chance.choice([[], [["RF exposure evaluation"]], [[], ["Report no.", "24-0193"], []]])
    margin = [None] * chance.randint(0, 2)
    return [margin + row for row in above + layouts[layout or chance.choice(sorted(layouts))]]


def misread(seed):
    chance = random.Random(seed)
    modes = product(chance)
    result = result_of(written(chance, modes), rules="fcc", simultaneous="none")
    expected = [(m["mhz"], math.pow(10, (m["dbm"] + m["dbi"]) / 10) * m["duty"], m["cm"]) for m in modes]
    found = [(mode.f_low_mhz, mode.eirp_mw, mode.distance_cm) for mode in modes_of(result)]
    return result.verdict != "pass" or found != [pytest.approx(mode, rel=1e-3) for mode in expected]


def test_a_product_reads_back_in_any_layout():
    assert [seed for seed in range(300) if misread(seed)] == []


def failing(chance):
    """10 W or more at 20 cm, which is at least twice any limit here."""
    name = chance.choice(["Video link", "Booster", "High power", "Total", "Radio 2", "LTE B4", "Spare"])
    return {
        "mode": name,
        "mhz": chance.choice([915, 2450]),
        "dbm": 34,
        "dbi": chance.choice([6, 9]),
        "duty": 1,
        "cm": 20,
    }


def with_a_failing_row(seed):
    """The row is in the table's units. It stands anywhere under the header, among notes, typed or as links."""
    chance = random.Random(seed)
    *rows, added = written(chance, [*product(chance), failing(chance)], "table")
    first = max(place for place, row in enumerate(rows) if not RADIOS.keys() & set(row)) + 1
    margin = [None] * next(place for place, cell in enumerate(added) if cell is not None)
    rows += [margin + row for row in chance.sample(BETWEEN, chance.randint(0, 3))]
    links = [None if cell is None else f"=Data!{xl_rowcol_to_cell(0, place)}" for place, cell in enumerate(added)]
    is_linked = chance.random() < 0.5
    rows.insert(chance.randint(first, len(rows)), links if is_linked else added)
    return {"MPE": rows, "Data": [added]} if is_linked else rows


def test_a_failing_row_added_anywhere_typed_or_linked_never_passes():
    assert [seed for seed in range(150) if result_of(with_a_failing_row(seed), rules="fcc").verdict == "pass"] == []


def with_a_failing_block(seed):
    chance = random.Random(seed)
    blocks = [written(chance, product(chance)), written(chance, [failing(chance)])]
    first, second = chance.sample(blocks, 2)
    return chance.choice([[*first, [], *second], [*first, *second], {"One": first, "Two": second}])


def test_a_failing_mode_added_in_any_other_layout_never_passes():
    assert [seed for seed in range(150) if result_of(with_a_failing_block(seed), rules="fcc").verdict == "pass"] == []
