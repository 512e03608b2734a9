"""Numbers, units, labels and band names, each on its own."""

import math
from importlib.resources import files
from typing import get_args

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mpexl.reading.language.amounts import read_amounts, read_cell
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.label_concepts import LabelConcept
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import data_file
from mpexl.reading.language.units import to_internal
from mpexl.reading.quantities import QUANTITIES
from mpexl.sheets import Cell
from tests.workbooks import HEADER, cells_with, result_of


@pytest.mark.parametrize(
    ("text", "value", "last", "plus"),
    [
        ("12.0±1", 12, None, 1),
        ("−5 ± 1,5 dBm", -5, None, 1.5),
        ("3 dBm +1/-2", 3, None, 1),
        ("3 (-2/+1)", 3, None, 1),
        ("2402~2480", 2402, 2480, None),
        ("2 402 to 2 480 ㎒", 2402, 2480, None),
        ("900 MHz - 1.2 GHz", 900, 1200, None),
        ("-3 - -1", -3, -1, None),
        ("[4.00, 6.00]", 4, 6, None),
        ("~47,0", 47, None, None),
        ("1,25E-06", 1.25e-6, None, None),
        ("1.25×10⁻⁶", 1.25e-6, None, None),
        ("1.234,5", 1234.5, None, None),
        ("２０", 20, None, None),
        ("20¹", 20, None, None),
        ("8 (Note 1)", 8, None, None),
        ("PCB antenna, 2.5dBi", 2.5, None, None),
        ("18 dBm @ 2437 MHz", 18, None, None),
        ("11dBm (Tolerance: +/- 2dB)", 11, None, 2),
        ("11 dBm (tune-up tolerance +1/-2 dB)", 11, None, 1),
        ("17 dBm (802.11n HT20, channel 6)", 17, None, None),
        ("902 to 928 MHz (50 channels)", 902, 928, None),
        ("4 dBi, declared by the applicant", 4, None, None),
    ],
)
def test_a_cell_as_people_type_it(text, value, last, plus):
    (amount,) = read_amounts(text)
    assert (amount.value, amount.last, amount.plus) == (value, last, plus)


@pytest.mark.parametrize(
    "text",
    ["TBD", "802.11b", "20 30", "30 x 2", "1.2.3", "1e999", "18 or so", "Antenna 1", "20 at most 3", "1 W-3 dBm",
     "20 dBm (2 chains)", "20 dBm (4 channels)", "20 dBm (mode 2 adds 3)"],
)  # fmt: skip
def test_text_that_is_only_partly_a_number_is_none(text):
    assert read_amounts(text) == ()


@pytest.mark.parametrize(
    ("text", "internal"),
    [
        ("30 dBm", 1000), ("0 dBW", 1000), ("2 watts", 2000), ("500 µW", 0.5), ("5 ㎽", 5),
        ("10 dBi", 10), ("0 dBd", 1.6406), ("125 kHz", 0.125), ("2.4 Ghz", 2400),
        ("5 mm", 0.5), ("0,2 m", 20), ("8 in", 20.32), ('8"', 20.32), ("2 ft", 60.96), ("20 公分", 20),
        ("10 W/m²", 1), ("1 mW/cm^2", 1), ("100 µW/cm2", 0.1), ("10 W m-2", 1),
        ("120 dBµV/m", 1), ("25 %", 0.25),
    ],
)  # fmt: skip
def test_units_convert(text, internal):
    (amount,) = read_amounts(text)
    assert to_internal(amount.value, amount.unit) == pytest.approx(internal, rel=1e-4)


@pytest.mark.parametrize("text", ["at least 25 cm", "25 cm or more", "≥ 25 cm"])
def test_a_least_distance_is_a_bound(text):
    assert [(amount.value, amount.bound) for amount in read_amounts(text)] == [(25, ">")]


@pytest.mark.parametrize("text", ["10 dBm=10mW", "10 dBm or 10 mW", "10 dBm, 0.01 W", "10 dBm / 10 mW"])
def test_one_figure_in_two_units_is_two_amounts(text):
    assert [to_internal(amount.value, amount.unit) for amount in read_amounts(text)] == pytest.approx([10, 10])


@pytest.mark.parametrize(
    ("number_format", "shown"),
    [
        ('0" ±3"', [(17, 3, "")]),
        (r"0.0\ \±\1.5", [(17, 1.5, "")]),
        ('General" dBm +2/-1"', [(17, 2, "")]),
        ('"±"0.0', [(17, None, "±")]),
        ('"<"0', [(17, None, "<")]),
        ('0.00" mW/cm2"', [(17, None, "")]),
        ("_-* #,##0.00_-;\\-* #,##0.00_-", [(17, None, "")]),
        ('0" x 4"', []),
        ('"1"0', []),
    ],
)
def test_a_figure_that_a_number_format_adds_is_read_as_it_is_shown(number_format, shown):
    assert [(each.value, each.plus, each.bound) for each in read_cell(Cell(17.0, number_format))] == shown


@pytest.mark.parametrize(("length", "is_read"), [(120, True), (121, False)])
def test_a_long_text_is_no_amount(length, is_read):
    assert bool(read_amounts("20".ljust(length))) == is_read


@pytest.mark.parametrize(("text", "is_read"), [("90 dBµV/m at 0.01 m", True), ("90 dBµV/m at 0.009 m", False)])
def test_nothing_is_measured_at_no_distance(text, is_read):
    assert bool(read_amounts(text)) == is_read


@pytest.mark.parametrize(("number_format", "digit"), [("0.0000", 1e-4), ("0.00000", 5e-4)])
def test_a_format_that_pads_a_rounded_number_adds_no_precision(number_format, digit):
    assert read_cell(Cell(0.048, number_format))[0].digit == pytest.approx(digit)


LABELS = {
    "frequency": ["Freq.", "Frequncy", "工作频率", "頻率", "周波数", "주파수", "Sendefrequenz", "Fréquence"],
    "power": [
        "Pout",
        "Conduted Pwoer",
        "输出功率",
        "空中線電力",
        "송신 출력",
        "Ausgangsleistung",
        "Puissance conduite",
    ],
    "gain": ["Ant. Gian", "天线增益", "アンテナ利得", "안테나 이득", "Antennengewinn", "Gain d'antenne"],
    "distance": ["Seperation", "距离", "離隔距離", "이격거리", "Abstand", "Distance de séparation"],
    "duty": [
        "DC (%)",
        "Time averaging (%)",
        "占空比",
        "デューティ比",
        "듀티 사이클",
        "Tastverhältnis",
        "Rapport cyclique",
    ],
    "loss": ["Cable loss", "线损", "給電線損失", "케이블 손실", "Kabeldämpfung", "Pertes câble"],
    "density": ["Pd", "功率密度", "電力束密度", "전력밀도", "Leistungsflussdichte", "Densité de puissance"],
    "limit": ["Requriment", "限值", "基準値", "기준값", "Grenzwert", "Limite"],
    "safe_distance": ["Distance where Pd = limit (cm)", "Safe distance @ 1 mW/cm2"],
}


@pytest.mark.parametrize(("kind", "labels"), LABELS.items())
def test_labels_are_known_in_six_languages(kind, labels):
    assert {label: read_label(label).kind for label in labels} == dict.fromkeys(labels, kind)


VOCABULARIES = sorted(file.name for file in files("mpexl.reading.language").joinpath("words", "labels").iterdir())


@pytest.mark.parametrize("language", VOCABULARIES)
def test_each_language_has_words_for_every_concept_of_a_label(language):
    phrases = data_file("words", "labels", language)
    assert set(get_args(LabelConcept)) - set(phrases) == set()
    for concept, listed in phrases.items():
        assert [phrase for phrase in listed.split(",") if concept not in concepts(phrase)] == []


@pytest.mark.parametrize("text", ["Attestation", "Pertz", "Dutty", "Slotts", "Distanse", "Lossy"])
def test_a_guess_at_a_spelling_never_lowers_the_exposure(text):
    assert read_label(text).kind is None


def test_a_label_is_exact_only_if_every_word_is_known_and_spelt_right():
    labels = ["Cable losses (dB)", "Kabeldämpfung", "Antena Gian", "Loss of the gizmo (dB)"]
    assert [read_label(text).exact for text in labels] == [True, True, False, False]


@pytest.mark.parametrize(
    "text",
    ["Cable length (m)", "Coax (ft)", "Operating range (m)", "Communication distance (m)", "Antenna height (m)",
     "Half-power beam width", "3 dB beamwidth", "Power consumption (W)", "Reichweite (m)", "通信距离(m)"],
)  # fmt: skip
def test_a_figure_of_the_hardware_is_no_separation_and_no_power(text):
    assert read_label(text).kind == "unused"


@pytest.mark.parametrize("text", ["Cable loss, 30 ft of coax (dB)", "Gain of the 1.2 m dish (dBi)"])
def test_a_length_in_the_label_of_a_loss_or_a_gain_is_no_distance(text):
    assert read_label(text).at_cm is None


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Gain" + " " * 296, "gain"), ("Gain" + " " * 297, None),
        ("Gain" + " of" * 19, "gain"), ("Gain" + " of" * 20, None),
        ("G max", "gain"), ("G or so", None),
    ],
)  # fmt: skip
def test_a_label_is_short(text, kind):
    assert read_label(text).kind == kind


def test_a_label_may_carry_a_distance_a_band_or_a_chain():
    assert read_label("Power density at 0.2 m (W/m2)").at_cm == 20
    assert read_label("Gain, 2.4 GHz (dBi)").band == (2400, 2483.5)
    assert read_label("Ant 2 power (dBm)").chain == "2"


@pytest.mark.parametrize(("kind", "name"), {kind: each.title for kind, each in QUANTITIES.items()}.items())
def test_each_name_that_a_profile_may_use_reads_back_as_its_kind(kind, name):
    assert read_label(name).kind == kind


@pytest.mark.parametrize(
    ("name", "band"),
    [
        ("BLE", (2402, 2480)), ("Zigbee", (2405, 2480)), ("NFC", (13.553, 13.567)), ("LoRa US915", (902, 928)),
        ("2.4GWIFI", (2400, 2483.5)), ("5G Wi-Fi", (5150, 5895)), ("U-NII-2C", (5470, 5725)),
        ("Wi-Fi 6E", (5925, 7125)), ("GSM850", (824, 849)), ("PCS 1900", (1850, 1910)), ("WCDMA Band V", (824, 849)),
        ("LTE B13", (777, 787)), ("LTEB12", (699, 716)), ("LTE Band 66 20MHz", (1710, 1780)),
        ("LTE B2/B4", (1710, 1910)), ("5G NR n71", (663, 698)), ("n78", (3300, 3800)), ("NR n260", (37000, 40000)),
        ("CH 6 - 2437 MHz", (2437, 2437)), ("25 - 2437 MHz", (25, 2437)), ("24 - 2437 MHz", (2437, 2437)),
        ("300-389", (300, 389)), ("299-380", None), ("300-390", None),
        ("x" * 292 + " 915 MHz", (915, 915)), ("x" * 293 + " 915 MHz", None),
        ("5G", None), ("802.11n", None), ("LTE B999", None), ("Band 4", None),
    ],
)  # fmt: skip
def test_a_band_name_gives_what_the_device_transmits_in(name, band):
    assert find_band(name) == band


def test_a_model_number_is_no_band_of_new_radio():
    assert (technologies("n260"), technologies("XY-N2601")) == ({"nr"}, set())


PIECES = [*"0123456789.,+-±~/()<>=@%:; e×²⁻", " at ", "dBm", "dBi", "mW", "cm", "MHz", "GHz", "1e308", "LTE B", "BT",
          "gain ", "duty ", "not ", " with ", " or ", "simultaneously", "\n", "☐", "同时"]  # fmt: skip
JUMBLE = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(JUMBLE)
def test_any_text_gives_finite_numbers_or_none(text):
    assert all(math.isfinite(amount.value) for amount in read_amounts(text))
    assert read_label(text).kind in {None, *{kind: each.title for kind, each in QUANTITIES.items()}}


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(JUMBLE)
@example("1" * 5000)
def test_no_note_or_further_row_turns_a_failing_mode_into_a_pass(text):
    rows = [HEADER, ["BT", 915, 6, 31, 20], [f" {text}"] * 5, [], [f" {text}"]]
    assert result_of(rows, rules="fcc").verdict in ("fail", "incomplete")


@pytest.mark.parametrize(("power", "distance", "cell"), [(10, 1e-300, "E2"), ("2±1e308", 20, "D2")])
def test_a_number_that_would_overflow_is_absurd(power, distance, cell):
    result = result_of([[*HEADER, "S (mW/cm2)"], ["BT", 2402, 2, power, distance, 0.1]])
    assert (result.verdict, cells_with(result, "absurd_input")) == ("incomplete", [cell])


def test_an_endless_sentence_is_not_parsed():
    result = result_of(
        [
            HEADER,
            ["BT", 2402, 2, 10, 20],
            ["LoRa", 915, 2, 10, 20],
            ["BT and " * 4000 + "BT can transmit simultaneously"],
        ]
    )
    assert cells_with(result, "partly_understood") == ["A4"]
