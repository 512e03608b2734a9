"""An answer must not undo another, nor reach a cell that it was not asked about."""

from mpexl.model.answers import APPLIES, NO, Answer, Topic
from mpexl.model.interview import Interview
from mpexl.reading import Profile, read_book
from mpexl.sheets import open_book
from tests.workbooks import grid, xlsx

HEAD = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm)"
MODEM, FIGURES = "An LTE modem is also fitted.", "LTE B13, 777 MHz, 24 dBm, 3 dBi"
NEARER = "In the kiosk, people stand 25 cm from the antenna."


def answered(lines, replies):
    """The calculation and the interview once each question that has one of the phrases is given its reply."""
    book = open_book(xlsx(grid("\n".join(lines))), "lab.xlsx")
    read_book(book, Profile(), "lab", first := Interview())
    answers = []
    for phrase, reply in replies.items():
        [question] = (each for each in first.open.values() if phrase in f"{each.about} {each.text}")
        answers.append(Answer(key=question.key, reply=reply, about=question.about))
    interview = Interview(answers)
    return read_book(book, Profile(), "lab", interview), interview


def test_a_distance_that_applies_holds_for_an_added_transmitter_too():
    lines = [HEAD, "WLAN | 2412 | 20 | 3 | 50", "", MODEM, NEARER]
    calculation, _ = answered(lines, {MODEM: FIGURES, NEARER: APPLIES})
    assert [mode.distance_cm.value for mode in calculation.modes] == [25, 25]


def test_a_distance_that_is_still_open_is_tried_on_an_added_transmitter_too():
    calculation, _ = answered([HEAD, "WLAN | 2412 | 20 | 3 | 50", "", MODEM, NEARER], {MODEM: FIGURES})
    tried = {index for doubt in calculation.doubts if doubt.worse.distance_cm == 25 for index in doubt.modes}
    assert tried == {0, 1}


def test_an_added_transmitter_has_the_reflection_of_the_site():
    lines = [f"{HEAD} | Reflection factor", "WLAN | 2412 | 20 | 3 | 50 | 2.56", "", MODEM]
    calculation, _ = answered(lines, {MODEM: FIGURES})
    assert [mode.reflection for mode in calculation.modes] == [2.56, 2.56]


def test_an_added_transmitter_of_an_implant_is_an_implant():
    lines = ["Implantable pump", "", HEAD, "BLE | 2402 | -10 | 0 | 0.5", "", MODEM]
    calculation, _ = answered(lines, {MODEM: FIGURES})
    assert [mode.implant for mode in calculation.modes] == [True, True]


def test_of_two_distances_that_answers_choose_the_shorter_holds():
    modes = [HEAD, "WLAN | 2412 | 20 | 3 | 50", "BLE | 2402 | 0 | 3 | 60"]
    conclusions = ["", "The device complies at 25 cm.", "", "", "The device complies at 40 cm."]
    calculation, _ = answered([*modes, *conclusions], {"names 25 cm": NO, "names 40 cm": NO})
    assert [mode.distance_cm.value for mode in calculation.modes] == [25, 25]


def test_a_label_that_the_table_needs_cannot_be_ignored_for_the_sake_of_another_block():
    modes = [f"{HEAD} | Tolerance (dB)", "WLAN | 2412 | 20 | 3 | 20 | 2"]
    block = ["Qz | Wx | Yv | Tolerance (dB)", "2412 | 27 | 3 | 1", "5180 | 26 | 4 | 1", "5745 | 25 | 4 | 1"]
    _, interview = answered([*block, "", "", "", *modes], {})
    assert {each.about for each in interview.open.values() if each.topic is Topic.COLUMN} == {"Qz", "Wx", "Yv"}
