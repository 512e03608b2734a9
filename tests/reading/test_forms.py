"""Label-and-value forms, and tables with one column for each mode."""

from tests.workbooks import HEADER, cells_with, modes_of, result_of


def form(frequency, power, gain=2):
    return [["Frequency (MHz)", frequency], ["Output power (dBm)", power], ["Antenna gain (dBi)", gain]]


def test_symbols_units_and_second_values_in_cells_of_their_own(reads):
    rows = [
        ["Frequency:", 2437, "MHz"],
        ["Limit:", 1, "mW/cm^2"],
        ["Distance (cm), R =", 20, "cm"],
        ["Power (dBm), P =", 20, "dBm", 100, "mW"],
        ["TX Ant Gain (dB), G =", 2, "dBi"],
        [],
        ["Power Density (S) =", 0.032, "mW/cm^2", "(at 20cm)"],
        ["Minimum Distance =", 3.6, "cm"],
    ]
    reads(rows, [(22, 2437, 20)])


def test_a_form_with_parameter_symbol_value_and_unit_columns(reads):
    rows = [
        ["No.", "Parameter", "Symbol", "Value", "Unit"],
        [1, "Frequency", "f", 915, "MHz"],
        [2, "Transmit power", "P", 0.5, "W"],
        [3, "Cable loss", "L", 1, "dB"],
        [4, "Antenna gain", "G", 3, "dBd"],
        [5, "Duty cycle", "D", 50, "%"],
        [6, "Separation", "R", 1, "ft"],
    ]
    reads(rows, [(28.13, 915, 30.48)])


def test_a_form_may_have_its_units_in_the_values(reads):
    rows = [["Frequency", "2.44 GHz"], ["Power", "18 dBm (63.1 mW)"], ["Gain", "2 dBi"], ["Distance", "200 mm"]]
    reads(rows, [(20, 2440, 20)])


def test_a_form_typed_in_one_column(reads):
    rows = [["Frequency: 2437 MHz"], ["Output power: 18 dBm"], ["Antenna gain = 2 dBi"], ["Distance: 20 cm"]]
    reads(rows, [(20, 2437, 20)])


def test_forms_follow_each_other_without_a_gap_and_share_a_distance(reads):
    rows = [["Distance (cm)", 25], [], *form(2412, 18), *form(5180, 15)]
    reads(rows, [(20, 2412, 25), (17, 5180, 25)])


def test_forms_side_by_side_share_the_distance_under_them(reads):
    left, right = [["Mode", "BLE"], *form(2402, 4)], [["Mode", "LoRa"], *form(915, 20)]
    rows = [[*a, None, *b] for a, b in zip(left, right, strict=True)]
    result = reads([*rows, [], ["Distance: 20 cm"]], [(6, 2402, 20), (22, 915, 20)])
    assert [mode.name for mode in modes_of(result)] == ["BLE", "LoRa"]


def test_a_form_in_sections_is_one_mode(reads):
    rows = [
        ["Transmitter"],
        ["Frequency (MHz)", 2412],
        [],
        ["Output power (dBm)", 18],
        [],
        ["Antenna"],
        ["Gain (dBi)", 2],
        [],
        ["Results"],
        ["EIRP (mW)", 100],
        ["Distance (cm)", 20],
        ["Power density (mW/cm²)", 0.0199],
    ]
    reads(rows, [(20, 2412, 20)])


def test_a_form_under_a_table_is_a_mode_too(reads):
    rows = [HEADER, ["A", 2412, 2, 18, 20], [], ["LoRa module"], *form(915, 20), ["Distance (cm)", 20]]
    reads(rows, [(20, 2412, 20), (22, 915, 20)])


def test_a_blank_or_unreadable_power_in_a_form_is_reported_at_its_cell():
    for power, code in ((None, "missing_input"), ("TBD", "unreadable_input")):
        result = result_of([*form(2412, 18), [], *form(915, power), [], ["Distance (cm)", 20]])
        assert result.verdict == "incomplete"
        assert cells_with(result, code) == ["B6"]


def test_a_transposed_table_with_a_column_of_units(reads):
    rows = [
        ["Parameter", "Unit", "BLE", "Wi-Fi", "LTE B13"],
        ["Frequency", "MHz", 2402, "2412-2462", 777],
        ["Tune-up power", "dBm", 4, "17±1", 23],
        ["Antenna gain", "dBi", 2, 2, 1],
        ["Distance", "cm", 20, 20, 20],
        ["Power density", "mW/cm²", 0.0008, 0.0199, 0.05],
        ["Result", None, "Pass", "Pass", "Pass"],
    ]
    result = reads(rows, [(6, 2402, 20), (20, 2412, 20), (24, 777, 20)])
    assert [mode.name for mode in modes_of(result)] == ["BLE", "Wi-Fi", "LTE B13"]


def test_a_blank_in_a_transposed_table_is_not_skipped():
    rows = [
        ["Mode", "A", "B", "C"],
        ["Frequency (MHz)", 2402, 2412, 915],
        ["Power (dBm)", 4, None, 20],
        ["Gain (dBi)", 2, 2, 2],
        ["Distance (cm)", 20, 20, 20],
    ]
    result = result_of(rows)
    assert result.verdict == "incomplete"
    assert cells_with(result, "missing_input") == ["C3"]


def test_a_transposed_table_with_units_typed_in_its_cells(reads):
    rows = [["Mode", "A", "B"], ["Frequency", "2402 MHz", "5.5 GHz"], ["Power", "10 dBm", "0.1 W"]]
    reads([*rows, ["Gain", "2 dBi", "0 dBi"], ["Distance", "20 cm", "0.3 m"]], [(12, 2402, 20), (20, 5500, 30)])


def test_a_form_with_a_column_of_limits_is_one_mode(reads):
    rows = [
        ["Item", "Value", "Limit"],
        ["Frequency (MHz)", 2412],
        ["Output power (dBm)", 18, 30],
        ["Antenna gain (dBi)", 2, 6],
        ["Distance (cm)", 20],
        ["Power density (mW/cm²)", 0.0199, 1],
    ]
    reads(rows, [(20, 2412, 20)])


def test_a_form_with_a_column_for_each_unit(reads):
    rows = [
        [None, "dB", "linear"],
        ["Frequency (MHz)", 2412],
        ["Output power", "18 dBm", "63.1 mW"],
        ["Antenna gain", 2, 1.58],
        ["Distance (cm)", 20],
    ]
    reads(rows, [(20, 2412, 20)])


def test_a_table_of_tolerances_by_channel_only_supports_the_calculation(reads):
    rows = [
        ["GFSK"],
        ["Channel", "Channel 0", "Channel 39", "Channel 78"],
        ["Target (dBm)", 2, 3, 2],
        ["Tolerance ±(dB)", 1, 1, 1],
        [],
        ["Modulation type", "Output power (dBm)", "Antenna gain (dBi)", "MPE (mW/cm2)", "MPE limits (mW/cm2)"],
        ["BT GFSK", 4, 0, 0.0005, 1],
    ]
    reads(rows, [(4, 2402, 20)])


def test_each_sheet_with_a_model_of_its_own_is_a_product():
    sheets = {name: [["Model:", name], HEADER, ["Wi-Fi", 2412, 5, 30, 20]] for name in ("AP-1", "AP-2")}
    result = result_of(sheets, rules="fcc")
    assert [(product.name, product.verdict) for product in result.products] == [("AP-1", "pass"), ("AP-2", "pass")]


def test_a_firmware_line_under_a_table_is_no_mode(reads):
    header = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)"]
    reads([header, ["BLE", 2402, 4, 2, 20], ["Firmware", 3.1]], [(6, 2402, 20)])
