"""Column plans, the witness, and each threshold that they go by, from both sides."""

import random

import pytest

from mpexl.model.interview import Interview
from mpexl.reading import Profile
from mpexl.reading.modes import Context, build, read_modes
from mpexl.reading.regions import find_regions
from mpexl.sheets import open_book
from tests.workbooks import grid, xlsx

CONTEXT = Context(None, False, {}, "mobile", None)
HEAD, ROW = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm)", "Link | 2412 | 20 | 3 | 20"
DENSITY = 0.039694  # of ROW: 199.526 mW over 4π × 400 cm²


def tables_in(rows):
    return list(find_regions(open_book(xlsx(rows), "lab.xlsx").sheets[0], Profile(), False).tables)


def read(*lines):
    [table] = read_modes(tables_in(grid("\n".join(lines))), [], [], CONTEXT, Interview())
    return table


def last_column(*lines):
    return read(*lines).plan.columns[-1]


def record(*lines):
    return read(*lines).records[0]


def codes(*lines):
    found = record(*lines)
    return [each.code for each in (*found.doubts, *found.findings)]


def test_each_column_names_the_rule_that_chose_it():
    tables = tables_in(grid("Mode | Channel | Power | Tune-up (dB) | G\nWLAN | 2412 | 18 | 1 | 2\n | 2462 | 17"))
    [found] = read_modes(tables, [], [], CONTEXT, Interview())
    assert [(column.kind, column.rule) for column in found.plan.columns[:4]] == [
        ("mode", "its label"),
        ("frequency", "frequencies under a channel's label"),
        ("power", "the likeliest unit"),
        ("tolerance", "tolerances under a power's label"),
    ]


@pytest.mark.parametrize(
    ("value", "factor", "kind", "eirp_mw"),
    [
        (4, "F2", "antennas", 798.1),
        (25, "F2/100", "duty", 49.88),
        (7, "10^(-F2/10)", "loss", 39.81),
        (4, "4", None, 199.5),
    ],
)
def test_a_formula_tells_what_a_foreign_column_is(value, factor, kind, eirp_mw):
    found = read(f"{HEAD} | Kerroin | S (mW/cm²)", f"{ROW} | {value} | =10^((C2+D2)/10)*{factor}/(4*PI()*E2^2)")
    assert (found.plan.columns[5].kind, found.records[0].eirp_mw) == (kind, pytest.approx(eirp_mw, rel=1e-3))


@pytest.mark.parametrize(
    ("printed", "follows"),
    [
        ("0.03969", True),
        ("0.03985", True),  # π = 3.14, and a gain rounded to 2.00
        ("0.04005", False),
        ("0.039", True),  # cut short
        ("0.038", False),
        ("0.04", True),
        ("0.03", False),  # within a digit, but too coarse to tell
    ],
)
def test_the_witness_allows_what_the_audit_allows(printed, follows):
    found = record(f"{HEAD} | S (mW/cm²)", f"{ROW} | {printed}")
    assert found.witness.hears(199.526).exposure is follows


@pytest.mark.parametrize(("printed", "follows"), [(23.0, True), (23.1, True), (23.2, False), (24, False)])
def test_an_eirp_in_decibels_bears_witness_within_a_tenth(printed, follows):
    assert record(f"{HEAD} | EIRP (dBm)", f"{ROW} | {printed}").witness.hears(199.526).eirp is follows


@pytest.mark.parametrize(("printed", "cm"), [("0.02540", 25), ("0.03281", 22), ("0.033", 20)])
def test_only_a_fine_density_shows_an_odd_distance(printed, cm):
    found = record("Frequency (MHz) | EIRP (dBm) | S (mW/cm²)", f"2412 | 23 | {printed}")
    assert found.mode.distance_cm.value == cm


@pytest.mark.parametrize(
    ("label", "values", "kinds"),
    [
        ("Tune-up (dB)", (6, 6.1), ("tolerance", "power")),
        ("Tolerance (dBm)", (3, 3.1), ("tolerance", "power")),
        ("Tune-up tolerance (dB)", (6, 6.1), ("tolerance", "power")),
        ("Pmax (mW)", (20, 21), ("threshold", "power")),
    ],
)
def test_the_size_of_a_figure_tells_its_quantity(label, values, kinds):
    assert tuple(last_column(f"{HEAD} | {label}", f"{ROW} | {value}").kind for value in values) == kinds


@pytest.mark.parametrize(("at", "kind"), [("1 m", "field"), ("99 cm", "e_field")])
def test_a_field_from_a_metre_away_gives_the_eirp(at, kind):
    assert last_column(f"{HEAD} | Field strength at {at} (V/m)", f"{ROW} | 2.4").kind == kind


@pytest.mark.parametrize(
    ("channel", "kind"), [(2400, "frequency"), (2399, "channel"), (928, "frequency"), (929, "channel")]
)
def test_a_channel_in_a_licence_free_band_is_a_frequency(channel, kind):
    assert last_column("Mode | EIRP (dBm) | Distance (cm) | Channel", f"Link | 20 | 20 | {channel}").kind == kind


@pytest.mark.parametrize(
    ("label", "value", "symbols"),
    [
        ("Power", 70, ["dBm", "mW", "W"]),
        ("Power", 71, ["mW", "W"]),
        ("Gain", 70, ["dBi", "numeric"]),
        ("Gain", 71, ["numeric"]),
        ("Distance", 4.9, ["cm", "mm", "m"]),
        ("Distance", 5, ["cm", "mm"]),
    ],
)
def test_the_units_that_a_bare_number_may_be_in(label, value, symbols):
    column = last_column("Mode | Frequency (MHz) | EIRP (dBm) | " + label, f"Link | 2412 | 20 | {value}")
    assert [unit.symbol for unit in (column.label.unit, *column.other_units)] == symbols


@pytest.mark.parametrize(("right", "kind"), [(2, "eirp"), (1, "power")])
def test_two_rows_in_three_make_a_total_power_the_eirp(right, kind):
    rows = [f"{ROW} | {DENSITY} | {199.5 if row < right else 150}" for row in range(3)]
    assert last_column(f"{HEAD} | S (mW/cm²) | Total power (mW)", *rows).kind == kind


@pytest.mark.parametrize(("dbi", "kind"), [(0.25, "eirp"), (0.2, "power")])
def test_a_gain_near_one_does_not_tell_an_eirp(dbi, kind):
    mw = 100 * 10 ** (dbi / 10)
    row = f"Link | 2412 | 20 | {dbi} | 20 | {mw / 5026.55:.6f} | {mw:.2f}"
    assert last_column(f"{HEAD} | S (mW/cm²) | Total power (mW)", row).kind == kind


@pytest.mark.parametrize(("dbi", "kind"), [(17.0, "max_gain"), (16.6, "gain")])
def test_a_second_gain_that_reaches_the_limit_is_a_result(dbi, kind):
    assert last_column(f"{HEAD} | S (mW/cm²) | Limit | Max. gain (dBi)", f"{ROW} | {DENSITY} | 1 | {dbi}").kind == kind


@pytest.mark.parametrize(
    ("cm", "kind"), [(20, "distance"), (2.5, "distance"), (3.98, "safe_distance"), (25, "safe_distance")]
)
def test_a_safe_distance_is_where_people_are_only_if_it_is_round_and_near(cm, kind):
    assert last_column("Frequency (MHz) | EIRP (dBm) | Safe distance (cm)", f"2412 | 23 | {cm}").kind == kind


@pytest.mark.parametrize(
    ("head", "quiet", "doubted", "code"),
    [
        (HEAD, "A | 2412 | 20 | 3 | 0.5", "A | 2412 | 20 | 3 | 0.49", "implausible_input"),
        (HEAD.replace("cm", "m"), "A | 2412 | 20 | 3 | 4.9", "A | 2412 | 20 | 3 | 20", "implausible_input"),
        (HEAD.replace("cm", "m"), "A | 2412 | 40 | 3.1 | 20", "A | 2412 | 40 | 3 | 20", "implausible_input"),
        (HEAD, "A | 2412 | 50 | 3 | 20", "A | 2412 | 50.1 | 3 | 20", "implausible_input"),
        (HEAD, "A | 2000 | 51 | 3 | 20", "A | 2001 | 51 | 3 | 20", "implausible_input"),
        (HEAD, "A | 2.39 | 20 | 3 | 20", "A | 2.4 | 20 | 3 | 20", "implausible_input"),
        (HEAD, "A | 300000 | 20 | 3 | 20", "A | 300001 | 20 | 3 | 20", "implausible_input"),
        (HEAD, "LTE B12 | 930 | 20 | 3 | 20", "LTE B12 | 932 | 20 | 3 | 20", "implausible_input"),
        (HEAD.replace(" (MHz)", ""), "A | 100 | 20 | 3 | 20", "A | 99 | 20 | 3 | 20", "implausible_input"),
        (
            f"{HEAD} | Band (MHz)",
            "A | 2530 | 20 | 3 | 20 | 2400-2500",
            "A | 2520 | 20 | 3 | 20 | 2400-2500",
            "prediction_frequency",
        ),
        (f"{HEAD} | Distance (in)", f"{ROW} | 7.88", f"{ROW} | 7.89", "distances_differ"),
        (f"{HEAD} | Duty factor", f"{ROW} | 11", f"{ROW} | 10", "unit_assumed"),
        (f"{HEAD} | EIRP (mW)", f"{ROW} | 200.41", f"{ROW} | 200.61", "eirp_higher"),
        (
            f"{HEAD} | Power (mW)",
            "A | 2412 | 20.1 | 3 | 20 | 103.4",
            "A | 2412 | 20.1 | 3 | 20 | 103.7",
            "figures_disagree",
        ),
        (
            f"{HEAD} | Gain (numeric)",
            "A | 2412 | 20 | 2.7 | 20 | 2",
            "A | 2412 | 20 | 2.4 | 20 | 2",
            "figures_disagree",
        ),
        (f"{HEAD} | Total gain (dBi)", f"{ROW} | 2.96", f"{ROW} | 2.94", "figures_disagree"),
        (f"{HEAD} | Frame average power (dBm)", f"{ROW} | 11.1", f"{ROW} | 11.2", "duty_unknown"),
    ],
)
def test_a_doubt_begins_at_its_threshold(head, quiet, doubted, code):
    assert (code in codes(head, quiet), code in codes(head, doubted)) == (False, True)


@pytest.mark.parametrize(("mw", "total"), [(179, 358), (181, 200)])
def test_a_power_well_below_the_sum_of_the_chains_is_that_of_each(mw, total):
    head = "Frequency (MHz) | Ant 1 power (mW) | Ant 2 power (mW) | Tune-up power (mW) | Gain (dBi) | Distance (cm)"
    assert record(head, f"2412 | 100 | 100 | {mw} | 0 | 20").mode.power_mw.value == pytest.approx(total)


@pytest.mark.parametrize(("eirp_dbm", "used_mw"), [(17.1, 100), (16.9, 48.98)])
def test_a_tune_up_power_within_3_db_above_the_eirp_is_radiated(eirp_dbm, used_mw):
    found = record("Frequency (MHz) | Tune-up power (dBm) | EIRP (dBm) | Distance (cm)", f"2412 | 20 | {eirp_dbm} | 20")
    assert found.eirp_mw == pytest.approx(used_mw, rel=1e-3)


@pytest.mark.parametrize(("mhz", "modes"), [(2494, 0), (2496, 1)])
def test_a_measured_channel_backs_a_mode_in_its_band(mhz, modes):
    rows = grid(f"{HEAD}\n{ROW}\n\nFrequency (MHz) | Measured power (dBm)\n{mhz} | 19")
    assert len(read_modes(tables_in(rows), [], [], CONTEXT, Interview())[1].records) == modes


@pytest.mark.parametrize(("dbm", "doubts"), [(20.02, []), (20.03, ["power_elsewhere"])])
def test_a_supporting_power_is_tried_once_it_is_more_than_rounding_above(dbm, doubts):
    rows = grid(f"{HEAD}\n{ROW}\n\nFrequency (MHz) | Measured power (dBm)\n2412 | {dbm}")
    assert [
        each.code for each in read_modes(tables_in(rows), [], [], CONTEXT, Interview())[0].records[0].doubts
    ] == doubts


def described(found):
    """Everything about a record. Terms are told by their values and formulas."""
    return repr((found.mode, found.doubts, found.findings))


@pytest.mark.parametrize("seed", range(8))
def test_the_short_cut_for_plain_tables_gives_what_the_general_steps_give(seed, monkeypatch):
    chance = random.Random(seed)
    power = chance.choice(["Power (dBm)", "Tune-up power (mW)", "Average power (W)", "Target power ±1 dB (dBm)"])
    head = ["Mode", "Frequency (MHz)", power, "Gain (dBi)", chance.choice(["Distance (cm)", "R (m)"]), "S (mW/cm²)"]
    columns = (
        ["WLAN", "BLE", "Module (x2)", "GPRS 2 slots"],
        [915, 2412, "2402-2480", 2.4],
        [1.5, 18, 18, 55, "18±1", None],
        [-2, 3.3, 3.3, "3 dBi"],
        [20, 20, 0.2, 0, 2.5],
        [0.012],
    )
    tables = tables_in([head, *([chance.choice(values) for values in columns] for _ in range(60))])
    quick = [described(each) for table in read_modes(tables, [], [], CONTEXT, Interview()) for each in table.records]
    monkeypatch.setattr(build.PlainTable, "of", lambda plan: None)
    assert quick == [
        described(each) for table in read_modes(tables, [], [], CONTEXT, Interview()) for each in table.records
    ]


@pytest.mark.parametrize(("before", "name"), [(2, "Alpha"), (3, "2412 MHz")])
def test_unlabelled_words_name_the_modes_only_in_the_first_columns(before, name):
    head, row = HEAD.split("|")[1:], ROW.split("|")[1:]
    head.insert(before, "Nimike")
    row.insert(before, "Alpha")
    assert record("|".join(head), "|".join(row)).mode.name == name


@pytest.mark.parametrize(("antenna", "doubted"), [("J2", False), ("Fin", True)])
def test_a_short_antenna_name_is_that_of_one_chain(antenna, doubted):
    found = codes(HEAD.replace("Power", "Power per chain") + " | Antenna", f"{ROW} | {antenna}")
    assert ("total_power_assumed" in found) is doubted


@pytest.mark.parametrize(("total_mw", "agrees"), [(205, True), (206, False)])
def test_a_total_within_a_tenth_of_a_db_is_the_sum_of_the_chains(total_mw, agrees):
    head = "Frequency (MHz) | Ant 1 power (mW) | Ant 2 power (mW) | Total power (mW) | Gain (dBi) | Distance (cm)"
    assert [each.agrees for each in record(head, f"2412 | 100 | 100 | {total_mw} | 0 | 20").mode.restated] == [agrees]


@pytest.mark.parametrize(("measured_dbm", "doubted"), [(19.96, False), (19.95, True)])
def test_an_eirp_is_tried_at_the_tune_up_power_once_that_is_above_the_measured_one(measured_dbm, doubted):
    head = "Frequency (MHz) | Measured power (dBm) | Tune-up power (dBm) | EIRP (dBm) | Distance (cm)"
    assert ("tune_up_used" in codes(head, f"2412 | {measured_dbm} | 20 | 23 | 20")) is doubted


@pytest.mark.parametrize(("limit", "kept"), [(998, 998), (999, None)])
def test_a_limit_of_999_is_none(limit, kept):
    found = record(f"{HEAD} | Measured SAR (W/kg) | SAR limit (W/kg)", f"{ROW} | 1 | {limit}")
    assert found.mode.measured.limit == kept


@pytest.mark.parametrize(("typed", "mhz"), [(999_999, 999_999), (1_000_000, 1)])
def test_a_bare_frequency_of_a_million_is_in_hertz(typed, mhz):
    assert record(HEAD.replace(" (MHz)", ""), ROW.replace("2412", str(typed))).mode.band.low_mhz == mhz


@pytest.mark.parametrize(("typed", "low_mhz"), [("300/2412", 2412), ("302/2412", 302)])
def test_a_far_smaller_number_beside_a_frequency_is_its_channel(typed, low_mhz):
    assert (
        record(HEAD.replace("Frequency", "Channel/frequency"), ROW.replace("2412", typed)).mode.band.low_mhz == low_mhz
    )
