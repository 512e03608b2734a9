"""The blank workbooks, filled in as a user would and read by the ordinary reader."""

import math
import zipfile
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from mpexl.choices import choose_options
from mpexl.errors import InputError
from mpexl.pipeline import study
from mpexl.rules import catalogue
from mpexl.sheets import open_book
from mpexl.writing.templates import CONDUCTED_POWER, FIELD_STRENGTH, blank_workbook
from tests.libreoffice import convert, needs_libreoffice
from tests.workbooks import modes_of

both = pytest.mark.parametrize("template", [CONDUCTED_POWER, FIELD_STRENGTH], ids=lambda template: template.file_name)
BLANK = {template.file_name: blank_workbook(template) for template in (CONDUCTED_POWER, FIELD_STRENGTH)}
SPHERE_CM2 = 4 * math.pi * 20**2


def wlan(template=CONDUCTED_POWER, **changes):
    """Give a row of 100 mW EIRP at 20 cm. A key is the beginning of a header, with _ for a space."""
    if template is CONDUCTED_POWER:
        source = {"Tune": 17, "Antenna_gain": 3}
    else:
        source = {"Field_strength": 115.2288, "Measuring": 3}
    return {"Radio": "WLAN", "Mode": "802.11n", "Lowest": 2412, "Highest": 2462, "Distance": 20} | source | changes


def filled(template, rows, sums=(), product=()):
    workbook = openpyxl.load_workbook(BytesIO(BLANK[template.file_name]))
    sheet = workbook["Modes"]
    for number, row in enumerate(rows, 5):
        for start, value in row.items():
            (header,) = (cell for cell in sheet[4] if cell.value.startswith(start.replace("_", " ")))
            sheet.cell(number, header.column).value = value
    for number, text in enumerate(sums, 2):
        workbook["Simultaneous"].cell(number, 1).value = text
    for label, value in product:
        next(cell for name, cell in workbook["Product"].rows if name.value == label and not cell.value).value = value
    file = BytesIO()
    workbook.save(file)
    return file.getvalue()


def read(*rows, template=CONDUCTED_POWER, sums=(), product=(), **options):
    return study(open_book(filled(template, rows, sums, product), "filled.xlsx"), choose_options(**options))


def mode_of(row, template=CONDUCTED_POWER, **more):
    """Give the mode that a row is read as, and check that a second row which leaves its columns blank is unmoved."""
    first, second = modes_of(read(row, wlan(template, Mode="802.11b"), template=template, **more).result)
    assert (second.eirp_mw, second.results[0].verdict) == (approx(100, rel=1e-4), "pass")
    return first


def choices(label):
    sheet = openpyxl.load_workbook(BytesIO(BLANK[CONDUCTED_POWER.file_name]))["Product"]
    cell = next(cell for name, cell in sheet.rows if name.value == label)
    (validation,) = (each for each in sheet.data_validations.dataValidation if cell.coordinate in each.sqref)
    return validation.formula1.strip('"').split(",")


@both
def test_the_committed_templates_are_what_the_command_writes(template):
    def content(file):
        with zipfile.ZipFile(file) as package:
            return {name: package.read(name) for name in package.namelist() if "theme" not in name}

    folder = Path(__file__).parents[2] / "workbook_templates"
    assert content(folder / template.file_name) == content(BytesIO(BLANK[template.file_name]))
    assert {path.name for path in folder.glob("[!~]*.xlsx")} == set(BLANK)


@both
def test_every_column_has_a_prompt_and_the_sheet_its_format(template):
    sheet = openpyxl.load_workbook(BytesIO(BLANK[template.file_name]))["Modes"]
    prompted = {area.min_col for each in sheet.data_validations.dataValidation if each.prompt for area in each.sqref}
    assert prompted == {cell.column for cell in sheet[4]}
    assert sheet["A2"].value == "mpexl template, format 1"


@both
def test_a_blank_template_is_no_pass(template):
    with pytest.raises(InputError, match=r"holds no calculation yet\. Fill in"):
        read(template=template, product=[("Rule", "FCC"), ("Model", "X1")])


@both
def test_the_usual_columns_pass_without_a_finding(template):
    result = read(wlan(template), template=template).result
    (mode,) = modes_of(result)
    assert (mode.radio, mode.name, mode.f_low_mhz, mode.f_high_mhz) == ("WLAN", "802.11n", 2412, 2462)
    assert mode.density_mw_cm2 == approx(100 / SPHERE_CM2, rel=1e-4)
    assert [(each.rule, each.exposure) for each in mode.results] == [("fcc", "general"), ("ised-6", "general")]
    assert (result.verdict, result.findings) == ("pass", [])


@pytest.mark.parametrize(
    ("template", "blank"),
    [(CONDUCTED_POWER, blank) for blank in ("Tune", "Antenna_gain", "Distance")]
    + [(FIELD_STRENGTH, blank) for blank in ("Field_strength", "Measuring", "Distance")],
)
@pytest.mark.parametrize("complete_rows", [0, 1])
def test_a_row_that_lacks_an_input_is_no_pass(template, blank, complete_rows):
    rows = [*[wlan(template, Mode="802.11b")] * complete_rows, wlan(template, **{blank: None})]
    result = read(*rows, template=template).result
    if blank == "Measuring":
        assert "range_assumed" in [finding.code for finding in result.findings]
    else:
        assert result.verdict == "incomplete"


def test_a_row_without_a_radio_takes_nothing_from_the_row_above():
    result = read(wlan(Duty=0.1), wlan(Radio=None, Mode="BLE")).result
    assert result.products[0].totals[0].ratio == approx((10 + 100) / SPHERE_CM2)


@both
def test_a_row_with_only_a_name_is_no_pass(template):
    assert read(wlan(template), {"Radio": "BLE", "Mode": "BLE"}, template=template).result.verdict == "incomplete"


@pytest.mark.parametrize(
    ("changes", "product", "eirp_mw"),
    [
        ({"Duty": 0.25}, [], 25),
        ({"Duty": 0.005}, [], 0.5),
        ({"Cable": 10}, [], 10),
        ({"Number": 2}, [("MIMO signals", "Uncorrelated")], 200),
        ({"Number": 2}, [("MIMO signals", "Correlated")], 400),
        ({"Number": 2, "Directional": 5}, [("MIMO signals", "Correlated")], 2 * 10**2.2),
        ({"Number": 2, "Directional": 5, "Antenna_gain": None}, [], 2 * 10**2.2),
        ({"Number": 2, "Directional": 6, "Cable": 3}, [], 200),
    ],
)
def test_duty_loss_and_chains_change_the_eirp(changes, product, eirp_mw):
    assert mode_of(wlan(**changes), product=product).eirp_mw == approx(eirp_mw)


@pytest.mark.parametrize(
    ("changes", "power_mw", "eirp_mw"),
    [({"Measuring": 30}, 10_000, 10_000), ({"Antenna_gain": -10}, 1000, 100), ({"Duty": 0.1}, 10, 10)],
)
def test_a_field_strength_has_the_gain_in_it(changes, power_mw, eirp_mw):
    mode = mode_of(wlan(FIELD_STRENGTH, **changes), FIELD_STRENGTH)
    assert (mode.power_mw, mode.eirp_mw) == approx((power_mw, eirp_mw), rel=1e-4)


@both
def test_one_frequency_needs_no_highest(template):
    mode = mode_of(wlan(template, Mode="LoRa", Lowest=915, Highest=None), template)
    assert (mode.f_low_mhz, mode.f_high_mhz) == (915, 915)


@both
@pytest.mark.parametrize("factor", [1, 2.56, 4])
def test_a_reflection_factor_raises_the_density(template, factor):
    mode = mode_of(wlan(template, Reflection=factor), template)
    assert mode.density_mw_cm2 == approx(factor * 100 / SPHERE_CM2, rel=1e-4)


@both
@pytest.mark.parametrize(("condition", "limit_w_kg"), [("Body", 1.6), ("Head", 1.6), ("Limb", 4), (None, 1.6)])
def test_the_exposure_condition_chooses_the_sar_limit(template, condition, limit_w_kg):
    mode = mode_of(wlan(template, Exposure=condition, Distance=0.5, Measured_SAR=0.8), template)
    assert mode.results[0].ratio == approx(0.8 / limit_w_kg)


def test_a_mode_without_a_condition_is_summed_with_those_that_have_one():
    rows = wlan(Exposure="Body", Tune=32), wlan(Radio="LTE", Mode="B7", Lowest=2500, Highest=2570, Tune=32)
    assert read(*rows, rules="fcc").result.verdict == "fail"


@both
def test_the_antenna_size_gives_the_far_field(template):
    findings = read(wlan(template, Antenna_size=30), template=template).result.findings
    assert [(finding.code, "148 cm" in finding.message) for finding in findings] == [("near_field", True)]


@both
def test_a_row_for_one_market_is_judged_only_there(template):
    rows = wlan(template, Market="FCC and ISED", Distance=30), wlan(template, Market="EU")
    result = read(*rows, template=template).result
    assert [[each.rule for each in mode.results] for mode in modes_of(result)] == [["fcc", "ised-6"], ["eu"]]
    assert (result.verdict, result.findings) == ("pass", [])


@both
def test_a_row_for_one_tier_is_judged_only_under_it(template):
    rows = wlan(template, Tier="Occupational"), wlan(template, Tier="General population", Distance=50)
    result = read(*rows, template=template, rules="fcc").result
    assert [[each.exposure for each in mode.results] for mode in modes_of(result)] == [["occupational"], ["general"]]
    assert result.verdict == "pass"


@both
def test_an_on_time_and_a_period_are_averaged_over_each_rules_window(template):
    mode = mode_of(wlan(template, On_time=600, Period=1200), template)
    assert [each.duty for each in mode.results] == approx([2 / 3, 1])


def test_a_dish_diameter_brings_in_the_aperture_method():
    dish = wlan(
        Mode="Link", Radio="Link", Lowest=11200, Highest=None, Tune=30, Antenna_gain=40, Distance=None, Dish=1.2
    )
    result = mode_of(dish).results[0]
    assert (result.method, result.ratio) == ("aperture", approx(16 * 1000 / (math.pi * 120**2)))


@both
@pytest.mark.parametrize(("cap", "more_db"), [("Service_cap_EIRP", 10), ("Service_cap_ERP", 12.148)])
def test_a_service_cap_bounds_the_gain(template, cap, more_db):
    mode = mode_of(wlan(template, **{cap: 30}), template)
    assert mode.results[0].max_gain_together_dbi - mode.gain_dbi == approx(more_db, abs=0.001)


@both
@pytest.mark.parametrize("with_power", [True, False])
@pytest.mark.parametrize(
    ("measured", "ratio"),
    [
        ({"Measured_SAR": 0.4}, 0.25),
        ({"Measured_SAR": 0.4, "Measured_limit": 1.0}, 0.4),
        ({"Measured_power": 0.1}, 0.1 / 0.2),
        ({"Measured_E": 13.75, "Measured_H": 0.01}, 0.25),
        ({"Measured_E": 1, "Measured_H": 0.0365}, 0.25),
    ],
)
def test_a_measured_value_decides_with_or_without_a_power(template, with_power, measured, ratio):
    row = wlan(template) if with_power else {"Radio": "VHF", "Mode": "FM"}
    row |= {"Mode": "FM", "Lowest": 50, "Highest": None, "Distance": 1, "Test_report": "R-17"} | measured
    result = read(row, template=template, rules="fcc").result
    assert [(each.method, each.ratio) for each in modes_of(result)[0].results] == [("measured", approx(ratio))]
    assert (result.verdict, result.findings) == ("pass", [])


@both
@pytest.mark.parametrize(
    ("sums", "basis", "ratio_mw"),
    [
        ([], "radios", 300),
        (["WLAN + BLE", "BLE + Zigbee"], "list", 200),
        (["WLAN + BLE", None, None, "WLAN + BLE + Zigbee"], "list", 300),
    ],
)
def test_the_simultaneous_list_sets_the_sums(template, sums, basis, ratio_mw):
    rows = (wlan(template, Radio=name, Mode=name) for name in ("WLAN", "BLE", "Zigbee"))
    result = read(*rows, template=template, sums=sums).result
    total = result.products[0].totals[0]
    assert (total.basis, total.ratio, result.findings) == (basis, approx(ratio_mw / SPHERE_CM2, rel=1e-4), [])


def test_the_drop_down_offers_every_rule_and_each_is_read():
    read_as = [read(wlan(Distance=1), product=[("Rule", rule)]).outcome.case.settings for rule in choices("Rule")]
    assert [[rule.id for rule in settings.rules] for settings in read_as] == [[name] for name in catalogue().rules]


def test_several_rules_can_be_chosen_at_once():
    chosen = [("Rule", rule) for rule in ("FCC", "ISED RSS-102 Issue 6", "EU", "ICNIRP 2020", "Japan")]
    totals = read(wlan(), product=chosen).result.products[0].totals
    assert [total.rule for total in totals] == ["fcc", "ised-6", "eu", "icnirp-2020", "japan"]


def test_each_tier_of_the_drop_down_is_read():
    tiers = [read(wlan(), product=[("Exposure", tier)]).outcome.case.settings.tiers for tier in choices("Exposure")]
    assert tiers == [["general"], ["occupational"]]


def test_the_details_reach_the_exhibit():
    details = {
        "description": ("Product name", "Door sensor"),
        "product": ("Model", "DS-1"),
        "applicant": ("Applicant", "Example Ltd"),
        "fcc_id": ("FCC ID", "2ABCD-DS1"),
        "ic_id": ("IC number", "12345-DS1"),
        "laboratory": ("Laboratory", "Example Labs"),
        "report_number": ("Report number", "R-2041"),
        "hvin": ("HVIN", "DS-1B"),
        "fvin": ("FVIN", "1.0.4"),
        "revision": ("Revision", "01"),
        "date": ("Date of issue", "2026-03-04"),
        "prepared_by": ("Prepared by", "Test engineer"),
        "reviewed_by": ("Reviewed by", "Technical manager"),
    }
    found = read(wlan(), product=details.values())
    assert found.outcome.case.calculation.details == {kind: text for kind, (_, text) in details.items()}
    assert ([total.rule for total in found.result.products[0].totals], found.result.findings) == (["fcc", "ised-6"], [])


@needs_libreoffice
def test_a_template_reads_the_same_after_a_spreadsheet_program_saved_it(tmp_path):
    path = tmp_path / "filled.xlsx"
    path.write_bytes(filled(CONDUCTED_POWER, [wlan(Duty=0.5)], product=[("Rule", "EU")]))
    saved = convert(path, "xlsx", tmp_path / "saved").read_bytes()
    result = study(open_book(saved, "filled.xlsx"), choose_options()).result
    (mode,) = modes_of(result)
    assert (mode.eirp_mw, mode.results[0].rule, result.findings) == (approx(50), "eu", [])
