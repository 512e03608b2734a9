"""Duty cycles from timing, those that rest on habit, and implants."""

import pytest

from tests.reading.sheets import read

HEAD, ROW = "Mode | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm)", "Link | 915 | 500 | 0 | 20"
FORM = ["Frequency | 915 | MHz", "Power | 500 | mW", "Gain | 0 | dBi", "Distance | 20 | cm"]


@pytest.mark.parametrize(
    ("lines", "on_s", "period_s"),
    [
        ([f"{HEAD} | On time (ms) | Period (ms)", f"{ROW} | 50 | 2000"], 0.05, 2),
        ([f"{HEAD} | Ton (ms) | Toff (s)", f"{ROW} | 50 | 1.95"], 0.05, 2),
        ([f"{HEAD} | Tx on (min) | Tx off (min)", f"{ROW} | 10 | 10"], 600, 1200),
        ([f"{HEAD} | Max. burst length | Min. interval", f"{ROW} | 50 ms | 2 s"], 0.05, 2),
        ([f"{HEAD} | Pulse width (µs) | PRF (kHz)", f"{ROW} | 0.8 | 2"], 8e-7, 5e-4),
        ([f"{HEAD} | Pulse width (ns) | PRI (µs)", f"{ROW} | 800 | 500"], 8e-7, 5e-4),
        ([f"{HEAD} | On time (ms) | Period (ms) | Duty cycle (%)", f"{ROW} | 5 | 1000 | 0.5"], 0.005, 1),
        ([*FORM, "On time | 50 | ms", "Period | 2 | s"], 0.05, 2),
        ([*FORM, "Pulse length | 0.8 | µs", "Pulse repetition frequency | 2000 | Hz"], 8e-7, 5e-4),
        (["On time: 50 ms, period: 2 s", HEAD, ROW], 0.05, 2),
        (["Pulse width 0.8 µs; PRF 2 kHz", HEAD, ROW], 8e-7, 5e-4),
        ([HEAD, ROW, "", "The radio transmits for 50 ms every 2 s."], 0.05, 2),
    ],
)
def test_timing_gives_the_duty_cycle(lines, on_s, period_s):
    [mode] = read(*lines).modes
    assert [term.value for term in (*mode.timing, mode.duty)] == pytest.approx([on_s, period_s, on_s / period_s])
    assert mode.band.low_mhz == 915


def test_the_duty_cycle_follows_the_cells_of_its_timing():
    [mode] = read(f"{HEAD} | On time (s) | Period (s)", f"{ROW} | 1 | 4").modes
    assert mode.duty.formula.replace("'", "") == "MPE!$F$2/MPE!$G$2"


@pytest.mark.parametrize(("stated", "used"), [(10, 0.25), (50, 0.5)])
def test_of_a_stated_duty_cycle_and_its_timing_the_higher_is_used(stated, used):
    calculation = read(f"{HEAD} | On time (s) | Period (s) | Duty cycle (%)", f"{ROW} | 1 | 4 | {stated}")
    assert calculation.modes[0].duty.value == used
    assert "figures_disagree" in {doubt.code for doubt in calculation.doubts}


@pytest.mark.parametrize(
    "lines",
    [
        [f"{HEAD} | Typical on time (ms) | Period (ms)", f"{ROW} | 50 | 2000"],
        [f"{HEAD} | On time (ms) | Max. period (ms)", f"{ROW} | 50 | 2000"],
        [f"{HEAD} | On time (ms) | Averaging period (ms)", f"{ROW} | 50 | 2000"],
        [f"{HEAD} | On time (ms)", f"{ROW} | 50"],
        [f"{HEAD} | On time (ms) | Period (ms) | Power density (mW/cm²)", f"{ROW} | 50 | 2000 | 0.0995"],
        [HEAD, ROW, "", "It typically transmits for 50 ms every 2 s."],
    ],
)
def test_timing_that_may_not_be_the_worst_gives_no_relief(lines):
    assert read(*lines).modes[0].duty.value == 1


def test_an_on_time_longer_than_its_period_is_an_error():
    assert "duty" in read(f"{HEAD} | On time (s) | Period (ms)", f"{ROW} | 50 | 2000").modes[0].gaps


@pytest.mark.parametrize(("title", "by_habit"), [("Push-to-talk radio", True), ("TDMA radio", False)])
def test_a_duty_cycle_may_rest_on_habit(title, by_habit):
    assert read(title, f"{HEAD} | Duty cycle (%)", f"{ROW} | 50").modes[0].duty_by_habit is by_habit


@pytest.mark.parametrize(
    ("line", "implant"),
    [
        ("Product name: | Implantable loop recorder", True),
        ("Device category: medical implant", True),
        ("Implantable drug pump with Bluetooth", True),
        ("SAR exemption for an implanted sensor", True),
        ("Product name: | Dual-chamber pacemaker", True),
        ("Product name: | Pacemaker programmer", False),
        ("Exemption for implanted devices", False),
        ("Take care near a person with an implant.", False),
        ("Medical implant | No", False),
        ("Persons with implants should keep away from the antenna.", False),
    ],
)
def test_an_implant_is_known_by_what_the_sheet_calls_it(line, implant):
    assert read(line, "", HEAD, ROW).modes[0].implant is implant
