"""Declarations of what transmits together. Each mode's ratio is a power of two, so a sum names its modes."""

import math

import pytest

from tests.workbooks import HEADER, cells_with, result_of

MODES = {"WLAN 2.4G": 2412, "WLAN 5G": 5180, "BT": 2402, "LTE B2": 1850, "LTE B4": 1710}
UNIT = 0.01


def rows(modes=MODES, unit=UNIT):
    """The first mode has a ratio of one unit under the FCC's rule, the next two, then four."""
    watts = [unit * 2**place * 4 * math.pi * 400 / 1000 for place in range(len(modes))]
    header = [*HEADER[:3], "Power (W)", HEADER[4]]
    return [header, *([name, mhz, 0, w, 20] for (name, mhz), w in zip(modes.items(), watts, strict=True)), []]


def sums(*notes, modes=MODES, **options):
    total = result_of(
        [*rows(modes), *([note] if isinstance(note, str) else note for note in notes)], rules="fcc", **options
    )
    return sorted(round(each.ratio / UNIT) for each in total.products[0].totals[0].sums if len(each.modes) > 1)


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("WLAN 2.4G and BT can transmit simultaneously.", [5]),
        ("Wi-Fi or Bluetooth can transmit at the same time with WWAN", [20]),
        ("Note 1: BT and 2.4 GHz Wi-Fi/5 GHz Wi-Fi can operate concurrently.", [6]),
        ("The WLAN 2.4G, BT and LTE Band 4 radios may transmit simultaneously", [21]),
        ("BT can transmit simultaneously with LTE B2/B4.", [20]),
        ("WLAN, BT and LTE transmit simultaneously, but WLAN and BT cannot transmit simultaneously.", [18, 20]),
        ("Simultaneous transmission: WLAN 5G + BT; LTE B2 + BT", [6, 12]),
        ("All transmitters can operate simultaneously.", [23]),  # two LTE bands are one transmitter
        ("WLAN 2.4G + BT = 0.01 + 0.04 = 0.05", [5]),
        ("The device supports simultaneous transmission. BT can transmit simultaneously with WLAN 5G.", [6]),
        ("Considering the WWAN module collocation with the BT transmitter, the sum is under 1.", [20]),
        ("The device does not support simultaneous transmission.", []),
        ("Worst-case simultaneous operation is LTE B2 + BT.", [12]),
        ("Only one transmitter operates at a time.", []),
        ("WLAN 2.4G和BT可以同时发射", [5]),
        ("WLAN 2.4GとBTは同時送信可能です", [5]),
        ("WLAN 2.4G와 BT는 동시에 전송할 수 있습니다", [5]),
        ("WLAN 2.4G und BT können gleichzeitig senden.", [5]),
        ("Le WLAN 2.4G et le BT peuvent émettre simultanément.", [5]),
    ],
)
def test_a_note_is_understood(note, expected):
    assert sums(note) == expected


def test_a_list_has_one_combination_a_row():
    assert sums("Simultaneous transmission", "WLAN 2.4G + BT", "LTE B2 + LTE B4", "WLAN + WWAN") == [5, 18, 24]


def test_a_list_may_be_numbered_and_have_its_names_in_several_cells():
    assert sums("Simultaneous", ["No.", "Combination"], [1, "BT + LTE B2"], [2, "WLAN 5G", "BT"]) == [6, 12]


def test_a_combination_marked_no_is_not_summed():
    assert sums("Simultaneous", ["BT + LTE", "Yes"], ["BT + WLAN", "No"]) == [20]


def test_a_quoted_rule_declares_nothing():
    quoted = "According to the rule, simultaneous transmission is excluded when the sum of the ratios is at most 1."
    assert result_of([*rows(), [quoted]], rules="fcc").products[0].totals[0].basis == "assumed"


def test_the_option_beats_the_sheet_and_says_what_it_relaxes():
    result = result_of([*rows(), ["BT and LTE can transmit simultaneously."]], rules="fcc", simultaneous="none")
    assert result.products[0].totals[0].ratio == pytest.approx(0.16)
    assert "--simultaneous leaves out" in result.products[0].conclusion


def test_without_a_declaration_only_the_two_worst_cellular_bands_are_summed():
    assert sums(modes={"LTE B2": 1850, "LTE B4": 1710, "WCDMA B1": 1920, "BT": 2402}) == [14]


def test_a_name_with_a_plus_or_a_slash_in_it_stays_whole():
    modes = {"BT+EDR": 2402, "802.11b/g/n": 2412, "LoRa": 2450}
    assert sums("802.11b/g/n and BT+EDR can transmit simultaneously", modes=modes) == [3]


@pytest.mark.parametrize(
    ("notes", "code"),
    [
        ([], "simultaneous_assumed"),
        (["BT and A/B can transmit simultaneously"], "slash_as_or"),
        (["BT and A can transmit simultaneously"], "left_out"),
        (["BT and A or B or Zigbee can transmit simultaneously"], "unmatched_name"),
        (
            ["A and B cannot transmit simultaneously when docked. BT and A or B can transmit simultaneously"],
            "unmatched_name",
        ),
        (["Simultaneous", "A", "B", "BT"], "partly_understood"),
    ],
)
def test_an_open_question_that_changes_the_outcome_is_incomplete(notes, code):
    table = [HEADER, ["A", 2412, 5, 30, 20], ["B", 5180, 5, 30, 20], ["BT", 2402, 0, 0, 20], []]
    result = result_of([*table, *([note] for note in notes)], rules="fcc")
    assert result.verdict == "incomplete"
    assert code in [finding.code for finding in result.findings if finding.severity == "error"]
    assert result.products[0].questions == ["simultaneous"]


@pytest.mark.parametrize(
    ("header", "first", "second", "verdict"),
    [
        ([], ["Wi-Fi", 2412], ["Wi-Fi", 2462], "pass"),
        ([], ["Wi-Fi low", 5180], ["Wi-Fi high", 5825], "pass"),
        ([], ["Wi-Fi", 2412], ["Wi-Fi", 5180], "incomplete"),
        (["Antenna"], ["Wi-Fi", 2412, "Omni"], ["Wi-Fi", 2412, "Sector"], "pass"),
        (["Antenna"], ["Wi-Fi", 2412, "Ant 1"], ["Wi-Fi", 2412, "Ant 2"], "incomplete"),
        (["Antenna"], ["Wi-Fi", 2412, "Chain 0"], ["Wi-Fi", 2412, "Chain 1"], "fail"),
        (["Radio"], ["LTE B2", 1850, "WWAN"], ["LTE B4", 1710, "WWAN"], "pass"),
        (["Radio"], ["LTE B2", 1850, "WWAN"], ["NR n66", 1710, "WWAN"], "incomplete"),
        (["Radio"], ["Wi-Fi", 2412, "A"], ["Wi-Fi", 2412, "B"], "fail"),
        (["FCC ID"], ["Wi-Fi", 2412, "X-1"], ["LTE", 1850, "X-2"], "incomplete"),
        (["Model"], ["Wi-Fi", 2412, "X-1"], ["LTE", 1850, "X-2"], "pass"),
        (["Exposure condition"], ["Wi-Fi", 2412, "Hand"], ["LTE", 1850, "Body"], "pass"),
    ],
)
def test_two_rows_that_each_pass_but_not_together(header, first, second, verdict):
    table = [[*HEADER, *header], *([name, mhz, 5, 30, 20, *rest] for name, mhz, *rest in (first, second))]
    assert result_of(table, rules="fcc").verdict == verdict


def test_a_repeated_mode_counts_once_if_the_tables_are_for_different_rules():
    table = [HEADER, ["Wi-Fi", 2412, 5, 30, 20]]
    assert result_of({"FCC": table, "ISED": table}, rules="fcc").verdict == "pass"
    result = result_of({"Left": table, "Right": table}, rules="fcc")
    assert result.verdict == "incomplete"
    assert cells_with(result, "repeated_mode") == ["A2"]


def test_a_declared_sum_does_not_vanish_between_exposure_conditions():
    table = [[*HEADER, "Exposure condition"], ["WLAN", 2412, 5, 30, 20, "Head"], ["BLE", 2402, 5, 30, 20, "Body"]]

    result = result_of([*table, [], ["Simultaneous"], ["WLAN + BLE"]], rules="fcc")

    assert (result.verdict, cells_with(result, "conditions_apart")) == ("incomplete", ["A2"])


TRIO = {"WLAN 2.4G": 2412, "WLAN 5G": 5180, "BT": 2402}


def verdict_of(*notes):
    """Each mode has a ratio of 0.6, so that any two fail together."""
    watts = 0.6 * 4 * math.pi * 400 / 1000
    table = [[*HEADER[:3], "Power (W)", HEADER[4]], *([name, mhz, 0, watts, 20] for name, mhz in TRIO.items())]
    return result_of([*table, [], *([note] for note in notes)], rules="fcc").verdict


@pytest.mark.parametrize(
    "note",
    [
        "WLAN 2.4G and WLAN 5G can transmit simultaneously, BT cannot.",
        "BT and 2.4G WiFi can't transmit simultaneously, BT and 5G WiFi can transmit simultaneously.",
        "BT and 5G WiFi can transmit simultaneously and BT and 2.4G WiFi can't.",
        "2.4G WiFi and BT can't transmit simultaneously while 5G WiFi and BT can transmit simultaneously.",
        "2.4G WiFi and BT cannot transmit simultaneously, but 5G WiFi and BT can.",
        "2.4G WiFi and BT cannot transmit simultaneously. 5G WiFi can work with BT.",
        "2.4G WiFi and 5G WiFi cannot transmit simultaneously. BT can transmit simultaneously with both.",
        "2.4G WiFi and 5G WiFi cannot transmit simultaneously, but BT can transmit simultaneously with either of them.",
        "BT can transmit simultaneously with any other transmitter.",
        "Simultaneous transmission of WLAN 2.4G and BT is possible.",
        "WLAN and BT can transmit simultaneously: ΣPi/Pth,i = 0.6 + 0.6 = 1.2",
        "Simultaneous transmission: Yes",
        "2.4G WLAN和BT不能同时发射，5G WLAN和BT可以同时发射。",
    ],
)
def test_a_sum_in_a_longer_note_is_not_lost(note):
    assert verdict_of(note) == "fail"


@pytest.mark.parametrize(
    "note",
    [
        "The EUT has only one antenna.",
        "Only one antenna transmits at a time.",
        "The channels are not used at the same time.",
        "The device is not co-located with other devices.",
        "Not all radios can transmit simultaneously.",
        "WLAN and BT cannot transmit simultaneously.",  # the two WLAN bands still may
        "WLAN 2.4G and BT cannot transmit simultaneously. WLAN 5G and BT cannot transmit simultaneously.",
        "BT can transmit simultaneously with 5G WLAN and not with 2.4G WLAN.",
        "The EUT does not support simultaneous transmission. Exception: BT + WLAN 5G.",
        "WLAN cannot transmit simultaneously; BT and WLAN can transmit simultaneously.",
    ],
)
def test_a_denial_that_leaves_a_sum_open_does_not_pass(note):
    assert verdict_of(note) in ("incomplete", "fail")


@pytest.mark.parametrize(
    "note",
    [
        "Only one transmitter can be active at any given time.",
        "The radios share one antenna and cannot transmit simultaneously with each other.",
        "According to the applicant, simultaneous transmission is not possible.",
        "WLAN and BT cannot transmit simultaneously. 2.4G and 5G WLAN cannot transmit simultaneously.",
    ],
)
def test_a_denial_of_every_sum_passes(note):
    assert verdict_of(note) == "pass"


def test_the_lines_under_a_declaration_are_no_list_unless_they_name_modes():
    declaration = "Both of the WLAN 2.4G and BT can transmit simultaneously, the formula of the MPE is:"
    assert sums(declaration, "CPD1 / LPD1 + CPD2 / LPD2 < 1", "CPD = calculated density", modes=TRIO) == [5]
    assert sums("All three technologies can transmit simultaneously.", "The levels are low.", modes=TRIO) == [7]


def test_radios_that_share_no_exposure_condition_are_still_tried_together():
    header = ["Radio", *HEADER[1:], "Exposure condition"]
    result = result_of([header, ["WLAN", 2412, 5, 30, 20, "Head"], ["LTE", 1850, 5, 30, 20, "Body"]], rules="fcc")
    assert (result.verdict, cells_with(result, "conditions_apart")) == ("incomplete", ["A2"])


def test_a_second_cellular_band_is_tried_beside_everything():
    bands = {"LTE B2": 1850, "LTE B4": 1710, "BT": 2402}
    result = result_of([*rows(bands, unit=0.15), ["All radios can transmit simultaneously."]], rules="fcc")
    assert result.products[0].totals[0].ratio == pytest.approx(0.9)
    assert (result.verdict, cells_with(result, "alternatives_cellular")) == ("incomplete", ["A2"])


@pytest.mark.parametrize(("channels", "verdict"), [((406, 440, 470), "pass"), ((150, 450), "incomplete")])
def test_a_land_mobile_radio_tunes_across_its_band_but_may_have_two(channels, verdict):
    table = [HEADER, *(["FM voice", mhz, 0, 29.5, 20] for mhz in channels)]  # 0.177 mW/cm², against 0.2 to 0.31
    assert result_of(table, rules="fcc").verdict == verdict


@pytest.mark.parametrize(
    ("note", "with_radios", "without"),
    [
        ("Wi-Fi modes cannot transmit simultaneously.", "fail", "incomplete"),
        ("The LTE modem cannot transmit simultaneously on two bands.", "fail", "incomplete"),
        ("Wi-Fi does not support simultaneous transmission.", "incomplete", "incomplete"),
        ("Wi-Fi cannot transmit simultaneously with LTE.", "pass", "pass"),
        ("The radios cannot transmit simultaneously.", "pass", "pass"),
        ("No simultaneous transmission.", "pass", "pass"),
    ],
)
def test_a_denial_about_one_radios_own_modes_says_nothing_of_the_radio_beside_it(note, with_radios, without):
    """Each mode is at 0.629 of the limit."""
    modes = [["LTE", 2450, 5, 30, 20], ["WLAN", 2450, 5, 30, 20]]
    radios = [["Radio", *HEADER], ["WWAN", *modes[0]], ["WLAN", *modes[1]]]
    found = [result_of([*table, [], [note]], rules="fcc").verdict for table in (radios, [HEADER, *modes])]
    assert found == [with_radios, without]
