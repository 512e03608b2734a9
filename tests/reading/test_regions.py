"""Which cells the layouts take, set aside or leave, and each of their thresholds from both sides."""

import random

import pytest

from mpexl.reading.profile import Profile
from mpexl.reading.regions import find_regions, rows
from mpexl.sheets import address, open_book
from tests.reading.test_any_layout import product, written
from tests.workbooks import HEADER, grid, xlsx

ROW = ["WLAN", 2412, 2, 20, 20]
WITH_RESULTS = [[*HEADER, "Power density (mW/cm²)", "Result"], [*ROW, 0.0315, "Pass"], [*ROW, 0.0315, "Pass"]]
FORM = [["Frequency (MHz)", 2412], ["Power (dBm)", 20], ["Gain (dBi)", 2]]


def regions(cells, merges=(), last_resort=False):
    sheet = open_book(xlsx(grid(cells) if isinstance(cells, str) else cells, merges), "lab.xlsx").sheets[0]
    return find_regions(sheet, Profile(), last_resort)


def sizes(cells, merges=()):
    """The number of modes in each table."""
    return [len(table) for table in regions(cells, merges).tables]


def kinds(cells, merges=()):
    return [column.kind for table in regions(cells, merges).tables for column in table.columns]


def set_aside(cells, merges=()):
    return {address(*at): reason for at, reason in regions(cells, merges).set_aside.items()}


def left(cells, merges=()):
    return [address(row, column) for row, free in regions(cells, merges).page.free_rows.items() for column in free]


def test_each_taken_cell_is_in_a_table_or_has_a_reason_and_never_both():
    for seed in range(60):
        chance = random.Random(seed)
        found = regions([*written(chance, product(chance)), [], *WITH_RESULTS, ["Total", *[None] * 4, 0.063]])
        held = {at for table in found.tables + found.lookups for at in table.positions()}
        assert found.page.taken - held == set(found.set_aside), f"seed {seed}"


def test_taking_cells_leaves_the_page_as_it_was():
    page = regions([["One", "Two"]]).page
    assert (list(page.without([(1, 1), (9, 9)]).free(1)), list(page.free(1))) == ([2], [1, 2])


@pytest.mark.parametrize(("total", "verdict", "unexplained"), [(0.064, "Pass", []), (0.066, "Fail", ["F4", "G4"])])
def test_a_totals_row_is_set_aside_only_where_it_follows_from_the_modes(total, verdict, unexplained):
    assert left([*WITH_RESULTS, ["Total", None, None, None, None, total, verdict]]) == ["A4", *unexplained]


def test_an_unused_row_is_set_aside_but_not_a_figure_that_no_mode_has():
    cells = [HEADER, ROW, [None, None, 2, None, 20], [None, None, 1, None, 20]]
    assert (set(set_aside(cells)), left(cells)) == ({"C3", "E3", "E4"}, ["C4"])


@pytest.mark.parametrize(
    ("row", "modes"),
    [
        ([None, None, 2.1], 3), ([None, None, 1.9], 2),
        ([None, None, None, None, 19], 3), ([None, None, None, None, 21], 2),
        (["Total", None, None, None, None, 0.096], 3), (["Total", None, None, None, None, 0.094], 2),
        (["Total", None, None, 24.8], 3), (["Total", None, None, 24.7], 2),
        (["Sum of ratios", None, None, None, None, 0.5], 2),
    ],
)  # fmt: skip
def test_a_figure_that_is_worse_than_the_modes_explain_is_a_mode_with_gaps(row, modes):
    assert sizes([*WITH_RESULTS, row]) == [modes]


def test_links_to_empty_cells_are_an_unused_row_and_links_to_filled_ones_a_mode():
    header = ["Mode", "Frequency (MHz)", "EIRP (dBm)"]
    links = [[f"=Data!{column}{row}" for column in "ABC"] for row in (1, 2)]
    assert sizes({"MPE": [header, ["BLE", 2402, 5], *links], "Data": [["LoRa", 915, 30]]}) == [2]


def test_an_eirp_that_is_worked_out_elsewhere_on_the_sheet_is_a_mode():
    assert sizes(
        [["Frequency (MHz)", "EIRP (dBm)", None, None], [2402, 5], [None, "=D9"], *[[]] * 5, [None] * 3 + [30]]
    ) == [2]


def test_a_connector_is_set_aside():
    cells = [["Mode", "Frequency (MHz)", None, None, "EIRP (dBm)"], ["WLAN", 2412, "~", 2462, 20]]
    assert set_aside(cells, ["B1:D1"]) == {"C2": "a sign between two cells"}


@pytest.mark.parametrize("first", ["LoRa", "Radio 2", "915"])
def test_a_transmitter_under_a_quoted_table_is_not_set_aside_with_it(first):
    cells = f"Frequency range (MHz) | Power density (mW/cm²)\n300-1500 | f/1500\n{first} | 1.9"
    assert (set(set_aside(cells)), left(cells)) == ({"A1", "B1", "A2", "B2"}, ["A3", "B3"])


@pytest.mark.parametrize(
    ("title", "band", "quoted"),
    [("Limits", "1500-3000", 1), ("Limits", "1500-2990", 0), ("Other", "1500-30000", 1), ("Other", "1500-29000", 0)],
)
def test_a_range_as_narrow_as_a_radios_is_no_rules(title, band, quoted):
    assert len(regions(f"{title}\nFrequency (MHz) | Power density (mW/cm²)\n{band} | 1").quoted) == quoted


def test_powers_at_single_frequencies_are_no_thresholds_whatever_their_title():
    assert sizes("Against the limit\nFrequency (MHz) | dBm\n915 | 36\n868 | 36") == [2]


@pytest.mark.parametrize(("power", "quoted"), [(40, 1), (41, 0)])
def test_the_low_power_thresholds_are_known_by_their_values(power, quoted):
    assert len(regions(f"Exposure condition | Pmax (mW)\nHead and trunk | 20\nLimbs | {power}").quoted) == quoted


@pytest.mark.parametrize(
    ("steps", "modes"), [([5, 10, 15], [1]), ([10, 20, 30], [1]), ([5, 11, 17], [3]), ([5, 10], [3])]
)
def test_a_grid_of_thresholds_has_even_steps(steps, modes):
    assert sizes([HEADER, ROW, ["MHz", *steps], [2450, 3, 10, 22]]) == modes


@pytest.mark.parametrize(
    ("cells", "is_contents"),
    [
        ("Contents\nOutput power | 5\nAntenna gain | 6", True),
        ("Output power ....... | 5\nAntenna gain ....... | 6", True),
        ("1. Test results | 3\n2. Output power | 5\n\n3. Antenna gain | 300", True),
        ("1 | Test results | 3\n2 | Output power | 5\n3 | Antenna gain | 6", True),
        ("1. Test results | 3\n2. Output power | 5\n\n\n3. Antenna gain | 6", False),
        ("1. Test results | 3\n2. Output power | 5\n3. Antenna gain | 301", False),
        ("1. Test results | 3\n2. Output power | 25\n3. Antenna gain | 6", False),
        ("1. Booster | 6\n2. Distance | 20\n3. Output power | 30", False),
    ],
)
def test_a_table_of_contents_is_set_aside_only_where_it_is_surely_one(cells, is_contents):
    assert ("a table of contents" in set_aside(cells).values()) == is_contents


MATRICES = {
    "a corner with both labels": """
        Safe distance (m)
        Power (W) \\ Gain (dBi) | 3    | 6    | 9
        10                      | 0.4  | 0.56 | 0.8
        20                      | 0.56 | 0.8  | 1.12""",
    "gains with their unit": """
        Power (W) | Safe distance (m)
                  | 3 dBi | 6 dBi | 9 dBi
        10        | 0.4   | 0.56  | 0.8
        20        | 0.56  | 0.8   | 1.12""",
    "a label over each row": """
        Power (W) | Gain (dBi)
                  | 3    | 6    | 9
                  | Distance (m)
        10        | 0.4  | 0.56 | 0.8
        20        | 0.56 | 0.8  | 1.12""",
}


@pytest.mark.parametrize("style", MATRICES)
def test_each_cell_of_a_matrix_is_a_mode(style):
    [table] = regions(MATRICES[style]).tables
    assert {column.kind: [amount.value for amount in column.amounts] for column in table.columns} == {
        "power": [10, 10, 10, 20, 20, 20],
        "gain": [3, 6, 9, 3, 6, 9],
        "safe_distance": [0.4, 0.56, 0.8, 0.56, 0.8, 1.12],
    }


@pytest.mark.parametrize(("width", "is_a_matrix"), [(2, True), (1, False)])
def test_a_matrix_has_two_columns_at_least(width, is_a_matrix):
    cells = [["Power (W)", "Gain (dBi)"], [None, *[3] * width], [None, "Safe distance (m)"], [10, *[0.4] * width]]
    assert ("safe_distance" in kinds(cells)) == is_a_matrix


@pytest.mark.parametrize(("axes", "is_a_matrix"), [(3, True), (4, False)])
def test_a_matrix_has_three_inputs_across_at_most(axes, is_a_matrix):
    labels = ["Gain (dBi)", "Frequency (MHz)", "Duty cycle (%)", "Distance (cm)"][:axes]
    head = [row for label in labels for row in ([None, label], [None, 30, 40])]
    cells = [["Power (W)", *head[0][1:]], *head[1:], [None, "Power density (mW/cm²)"], [10, 0.4, 0.5]]
    assert ("density" in kinds(cells)) == is_a_matrix


@pytest.mark.parametrize(("milliwatts", "modes"), [(101, [1]), (102, [1, 1])])
def test_a_summary_repeats_its_table_within_rounding(milliwatts, modes):
    assert sizes([["Power (mW)", milliwatts], ["Gain (dBi)", 2], [], HEADER, ROW]) == modes


@pytest.mark.parametrize(
    "line", [["Radio", "Zigbee"], ["Module", "XB-2"], ["Number of antennas", 4], ["Tolerance (dB)", 2]]
)
def test_a_form_with_anything_of_its_own_is_no_summary(line):
    assert sizes([line, *FORM[1:], [], HEADER, ROW]) == [1, 1]


@pytest.mark.parametrize(("between", "is_a_summary"), [(3, True), (4, False)])
def test_a_summary_is_near_its_table(between, is_a_summary):
    cells = [*FORM[1:], [], *[HEADER, ["LoRa", 915, 0, 9, 20]] * between, HEADER, ROW]
    assert ("it repeats the table" in set_aside(cells).values()) == is_a_summary


@pytest.mark.parametrize(("frequency", "modes"), [(2462, [2]), (5180, [1, 2])])
def test_a_block_of_inputs_serves_only_a_table_within_its_band(frequency, modes):
    results = [["Frequency (MHz)", "Power density (mW/cm²)"], [2412, 0.03], [frequency, 0.03]]
    assert sizes([["Frequency (MHz)", "2412-2462"], *FORM[1:], [], *results]) == modes


def test_a_block_of_inputs_is_not_lent_to_the_results_of_another_radio():
    results = [["Mode", "Power density (mW/cm²)"], ["LTE", 0.4]]
    assert sizes([["Radio", "BLE"], *FORM[1:], [], *results]) == [1, 1]


def test_typed_lines_beside_a_table_are_a_mode_only_with_a_power_of_their_own():
    def typed(dbm):
        return [["Frequency: 2412 MHz"], [f"Power: {dbm} dBm"], ["Gain: 2 dBi"], ["Distance: 20 cm"], [], HEADER, ROW]

    assert (sizes(typed(20)), sizes(typed(30))) == ([1], [1, 1])


@pytest.mark.parametrize(
    ("sentence", "powers"),
    [
        ("The radio's EIRP is 8.5 dBm < 13 dBm, so it is exempt.", [8.5]),
        ("Its output power was 7 mW, which is below the threshold of 20 mW.", [7]),
        ("It is exempt if the output power is 19 mW < 20 mW.", []),
        ("The noise is -90 dBm < -80 dBm.", []),
    ],
)
def test_a_sentence_that_compares_a_power_is_the_last_resort(sentence, powers):
    found = regions([[sentence]], last_resort=True)
    assert [table.of_kind("power", "eirp")[0].amounts[0].value for table in found.tables] == powers
    assert (found.page.taken, regions([[sentence]]).tables) == (frozenset(), ())


@pytest.mark.parametrize(("length", "modes"), [(1000, [1]), (1001, [])])
def test_a_very_long_cell_is_no_typed_form(length, modes):
    assert sizes([["f = 915 MHz, P = 1 W, G = 2 dBi, R = 20 cm".ljust(length)]]) == modes


@pytest.mark.parametrize(("gap", "has_title"), [(2, True), (3, False)])
def test_a_title_stands_close_above_its_table(gap, has_title):
    assert bool(regions([["Sensor"], *[[]] * gap, HEADER, ROW]).tables[0].title) == has_title


@pytest.mark.parametrize("last_row", [100, 101])
def test_a_merge_of_any_size_shows_its_first_cell(last_row):
    assert regions([["Text"]], [f"A1:E{last_row}"]).page.slot(last_row, 5).text == "Text"


@pytest.mark.parametrize(("further", "bottom"), [(2, 3), (3, 4), (4, 4)])
def test_a_header_has_four_rows_at_most(further, bottom):
    subheadings = [[None, None, "peak", "maximum"]] * further
    assert regions([HEADER, *subheadings, ROW]).tables[0].block.top == bottom


@pytest.mark.parametrize(("length", "top"), [(59, 1), (60, 2)])
def test_a_long_text_over_a_header_is_no_part_of_it(length, top):
    assert regions([[None, None, "Radio".ljust(length)], HEADER, ROW], ["C1:D1"]).tables[0].first_row == top


@pytest.mark.parametrize(("gap", "is_a_header"), [(298, True), (299, False)])
def test_labels_far_apart_are_no_header(gap, is_a_header):
    cells = [["Frequency (MHz)", *[None] * gap, "EIRP (dBm)"], [915, *[None] * gap, 20]]
    assert ("frequency" in kinds(cells)) == is_a_header


@pytest.mark.parametrize(("last", "right"), [("AO", 41), ("AP", 42), ("ZZ", 82)])
def test_only_a_part_of_a_very_wide_merge_is_a_header(last, right):
    assert regions([["Frequency (MHz)", "EIRP (dBm)"], [915, 20]], [f"B1:{last}1"]).tables[0].block.right == right


@pytest.mark.parametrize(("header", "modes"), [(["f", "P", "G"], [1]), (["P", "G"], []), (["f", "d", "n"], [])])
def test_a_header_of_symbols_has_a_power_a_gain_and_one_more(header, modes):
    assert sizes([header, [20] * len(header)]) == modes


@pytest.mark.parametrize(("line", "top"), [(["Mode", "Frequency", "any"], 2), (["Mode", "Frequency", "any", "any"], 1)])
def test_a_short_line_over_a_header_is_no_part_of_it(line, top):
    assert regions([line, HEADER, ROW]).tables[0].first_row == top


@pytest.mark.parametrize(("empty", "has_unit"), [(4, True), (5, False)])
def test_a_unit_beyond_the_last_heading_is_looked_for_in_the_first_rows(empty, has_unit):
    cells = [["Frequency (MHz)", "EIRP"], *[[915, 20]] * empty, [915, 20, "dBm"]]
    assert bool(regions(cells).tables[0].columns[1].amounts[-1].unit) == has_unit


@pytest.mark.parametrize(
    ("row", "is_a_mode"),
    [
        (["MIMO", 2], True), (["MIMO", 1.9], False),
        (["Gain (dBi)", None, 2, 3, 4], False), (["High gain", None, 2, 3, 4], True),
        (["High power", None, 2, 3], True), (["High power", None, 2], False),
        (["Gizmo:", 915, 2, 3], True), (["Gizmo:", 915, 2], False),
        (["Gizmo", "x" * 24, "x" * 24], True), (["Gizmo or not", "x" * 24, "x" * 24], False),
        (["Old red gizmo", "x" * 24, "x" * 24], True), (["Old red gizmo", "x" * 25, "x" * 25], False),
        (["Zigbee one two three"], True), (["Zigbee one two three four"], False),
        (["Red gizmo"], True), (["Old red gizmo"], False),
        (["Battery", 915, 2, 20], True), (["Battery", None, None, 20], False),
        (["Battery radio", None, None, 20], True),
    ],
)  # fmt: skip
def test_a_doubtful_row_under_a_table(row, is_a_mode):
    assert (sizes([HEADER, ROW, row])[0] == 2) == is_a_mode


def test_the_words_of_rows_that_are_filled_alike_are_not_read(monkeypatch):
    read = []
    monkeypatch.setattr(rows, "read_label", lambda text, real=rows.read_label: read.append(text) or real(text))
    assert sizes([HEADER, *([f"Mode {number}", *ROW[1:]] for number in range(50))]) == [50]
    assert set(read) <= {"Mode 0"}


@pytest.mark.parametrize(("channels", "is_a_value"), [("902, 915, 928", True), ("902, 910, 915, 928", False)])
def test_a_long_list_is_no_value_of_a_line(channels, is_a_value):
    assert bool(regions([["Frequency (MHz)", channels]]).lines[0].values) == is_a_value


def test_a_label_has_three_cells_at_most_and_a_symbol_two_letters():
    [long], [short] = (regions([["Power", *rest, 20]]).lines for rest in (["peak", "rated", "total"], ["Xy", "Xyz"]))
    assert (long.texts, short.texts) == (("Power", "peak", "rated"), ("Power", "Xy"))


@pytest.mark.parametrize(("words", "is_a_gap"), [(10, True), (11, False)])
def test_a_sentence_that_ends_in_a_colon_is_no_label_without_a_value(words, is_a_gap):
    assert ("duty" in kinds([*FORM, ["the " * (words - 1) + "duty:"]])) == is_a_gap


@pytest.mark.parametrize(("milliwatts", "modes"), [(100.9, [1]), (101.2, [1, 1])])
def test_a_form_goes_on_where_it_repeats_its_own_power(milliwatts, modes):
    again = [["Power (dBm)", f"{milliwatts} mW"], ["Gain (dBi)", 2], ["Power density (mW/cm²)", 0.03]]
    assert sizes([*FORM, [], *again]) == modes


@pytest.mark.parametrize(("gap", "has_names"), [(1, True), (2, False)])
def test_the_names_of_a_transposed_table_stand_close_above_it(gap, has_names):
    lines = [[label, value, value + 1] for label, value in FORM]
    assert ("mode" in kinds([[None, "Alpha", "Beta"], *[[]] * gap, *lines])) == has_names


@pytest.mark.parametrize(("between", "kind"), [(35, "limit"), (36, "density")])
def test_a_heading_is_for_the_forty_lines_under_it(between, kind):
    cells = [["Item", "Value", "Limit"], *FORM, ["Distance (cm)", 20], *([f"Step {n}", n] for n in range(between))]
    assert kinds([*cells, ["Power density (mW/cm²)", 0.03, 1]])[-1] == kind
