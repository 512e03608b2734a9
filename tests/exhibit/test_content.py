"""What an exhibit says."""

import re

import pytest
from docx.oxml.ns import qn

from tests.exhibit.exhibits import LOUD, MEASURED, PORTABLE_PAIR, QUIET, RADIOS, TWO_PRODUCTS, Exhibit, text_of
from tests.workbooks import HEADER, result_of

pytestmark = pytest.mark.usefixtures("blank_plots")

BLANK_POWER = [RADIOS, ["BT", "BLE", 2402, 2, 4, 20], ["WLAN", "Wi-Fi", 2412, 2, None, 20]]


def test_details_come_from_the_workbook_before_the_profile_and_the_rest_are_marked(tmp_path):
    profile = tmp_path / "lab.toml"
    profile.write_text('format = 1\n[details]\nlaboratory = "North Lab"\nproduct = "Other"\n')
    exhibit = Exhibit.of([["Model:", "X-1"], ["FCC ID:", "2ABCD-X1"], [], *QUIET], profile=profile)
    assert exhibit.details == {
        "Model": "X-1",
        "Applicant": "[not given]",
        "FCC ID": "2ABCD-X1",
        "IC certification number": "[not given]",
        "Laboratory": "North Lab",
        "Report number": "[not given]",
        "Device class": "Mobile or fixed",
        "Workbook": "lab.xlsx",
    }
    assert exhibit.styled("Exhibit Passed") == [
        "PASS. X-1 complies with the RF exposure requirements named below at 20 cm."
    ]


def test_only_what_applies_is_there():
    exhibit = Exhibit.of(QUIET, rules="japan")
    for absent in ("FCC ID", "IC certification", "xemption", "occupational", "Together", "share", "Cet appareil"):
        assert absent not in exhibit.text
    assert exhibit.styled("Heading 2") == [
        "Japan MIC radio-radiation protection limits",
        "Japan MIC radio-radiation protection limits, general population",
    ]


def test_limit_tables_are_printed_as_the_rule_has_them():
    rows = Exhibit.of(QUIET, rules="ised").rows_with("Power density (W/m²)")
    assert list(rows[3].values()) == ["300–6,000", "3.142 f0.3417", "0.008335 f0.3417", "0.02619 f0.6834", "6"]
    assert rows[-1]["Power density (W/m²)"] == "6.67×10−5 f"


def test_tables_repeat_their_titles_and_headings_are_in_the_contents():
    exhibit = Exhibit.of(LOUD)
    titled = [table for table in exhibit.document.tables if table.cell(0, 0).text != "Model:"]
    assert [len(table._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader")) for table in titled] == [1] * len(titled)
    assert [entry[1:] for entry in exhibit.styled("toc 1")] == exhibit.styled("Heading 1")
    assert set(exhibit.body.xpath(".//w:hyperlink/@w:anchor")) < set(exhibit.body.xpath(".//w:bookmarkStart/@w:name"))
    assert ' TOC \\o "1-1" \\h ' in exhibit.body.xpath(".//w:instrText/text()")  # with \\n, an update adds no pages
    footer = exhibit.document.sections[0].footer.part.element
    assert footer.xpath(".//w:instrText/text()") == [" PAGE ", " NUMPAGES "]


@pytest.mark.parametrize(
    ("rows", "opening"),
    [
        (LOUD, "FAIL. The equipment does not comply at 20 cm"),
        (BLANK_POWER, "INCOMPLETE. The equipment is not shown to comply: an input"),
        (PORTABLE_PAIR, "NEEDS EVALUATION. The equipment is not shown to comply at 10 mm"),
    ],
)
def test_a_product_that_does_not_pass_says_so_first_and_gets_no_statement(rows, opening):
    exhibit = Exhibit.of(rows)
    assert exhibit.text.split("\n")[1].startswith(opening)
    assert opening.partition(".")[0] in exhibit.document.sections[0].header.paragraphs[0].text
    assert exhibit.styled("Quote") == []
    assert "minimum separation distance is" not in exhibit.text


def test_an_incomplete_product_names_the_cell_at_the_front():
    assert "MPE!E3: Wi-Fi: the power is blank." in Exhibit.of(BLANK_POWER).text.partition("Summary")[0]


def test_what_would_pass_does_pass_and_only_just():
    front = Exhibit.of(LOUD).text.partition("Summary")[0]
    cm = float(re.search(r"A separation of ([\d.]+) cm or more", front)[1])
    dbm, dbi = map(float, re.search(r"LTE B13.* at most ([\d.]+) dBm or .* at most ([\d.]+) dBi", front).groups())

    def verdict(gain=6, power=27, **options):
        return result_of([RADIOS, ["WWAN", "LTE B13", "777-787", gain, power, 20], LOUD[2]], **options).verdict

    assert [verdict(distance=cm), verdict(power=dbm), verdict(gain=dbi)] == ["pass"] * 3
    assert [verdict(distance=cm - 0.01), verdict(power=dbm + 0.01), verdict(gain=dbi + 0.01)] == ["fail"] * 3
    assert "Wi-Fi (no. 2) transmits" not in front  # the other radio is over the limit alone


def test_a_portable_product_is_told_where_it_would_be_exempt():
    assert "A separation of 15 mm for every mode would pass" in Exhibit.of(PORTABLE_PAIR).text
    assert result_of(PORTABLE_PAIR, distance="15mm").verdict == "pass"


def test_a_ratio_just_over_the_limit_does_not_show_as_one():
    # 4π·20² is 5026.548 cm², so that 5026.6 mW gives 1.00001 mW/cm².
    rows = [["Mode", "Frequency (MHz)", "EIRP (mW)", "Distance (cm)"], ["Link", 2450, 5026.6, 20]]
    exhibit = Exhibit.of(rows, rules="fcc")
    (row,) = exhibit.rows_with("Ratio")
    assert (row["Ratio"], row["Margin (dB)"], row["Distance to limit (cm)"]) == ("1.00001", "-0.01", "20.01")


def test_the_statement_gives_the_distance_evaluated_in_english_and_for_canada_in_french():
    english, french = Exhibit.of([HEADER, ["BLE", 2402, 0, 0, 22.5], ["LoRa", 915, 0, 0, 20]]).styled("Quote")
    assert "at least 22.5 cm between the antenna and the body" in english
    assert "CNR-102" in french
    assert "au moins 22,5 cm" in french


def test_a_weak_mobile_product_is_still_kept_at_20_cm():
    (statement,) = Exhibit.of(QUIET, rules="fcc").styled("Quote")
    assert "at least 20 cm" in statement


def test_a_distance_given_as_an_option_is_the_one_concluded_and_is_named_as_a_departure():
    exhibit = Exhibit.of(LOUD, distance="30cm")
    conclusion = exhibit.between("Conclusion", "Statement for")
    assert conclusion.count("exposure at 30 cm") == 2
    assert "puts people at 30 cm, where the sheet says 20 cm" in conclusion
    assert "at least 30 cm" in exhibit.styled("Quote")[0]


def test_an_occupational_statement_is_for_workers_only():
    assert "only for use at work" in Exhibit.of(LOUD, exposure="occupational").styled("Quote")[0]
    assert "uncontrolled" in Exhibit.of(QUIET, exposure="both").styled("Quote")[0]
    assert Exhibit.of(LOUD, exposure="both").styled("Quote") == []


def test_an_evaluation_for_limbs_does_not_clear_the_body():
    header, hand, body = (
        [*HEADER, "Exposure condition"],
        ["BLE", 2450, 0, 0, 0.5, "Hand"],
        ["BLE", 2450, 0, 0, 1.5, "Body"],
    )
    (alone,) = Exhibit.of([header, hand], rules="fcc").styled("Quote")
    assert "may be used in contact with the limbs. It has not been evaluated for use near the head or trunk" in alone
    (both,) = Exhibit.of([header, hand, body], rules="fcc").styled("Quote")
    assert "15 mm between the antenna and the head or trunk" in both
    assert " 5 mm between the antenna and the limbs" in both


def test_a_measured_product_cites_its_report_and_claims_only_the_exemption_that_it_uses():
    exhibit = Exhibit.of(MEASURED, rules="fcc")
    assert exhibit.details["Device class"] == "Portable"
    measured, _ = exhibit.rows_with("Reported SAR (W/kg)")
    assert (measured["Reported SAR (W/kg)"], measured["Test report"]) == ("0.92", "SAR-14")
    assert [row["Ratio"] for row in exhibit.rows_with("Limit (W/kg)")] == ["0.575"]
    claimed = [(row["Mode"], row["Exemption"]) for row in exhibit.rows_with("Met") if "claimed" in row["Met"]]
    assert claimed == [("BLE", "SAR-based exemption")]
    assert "at 5 mm, by exemption and measurement" in exhibit.text


def test_a_measurement_without_a_distance_is_given_none():
    rows = [["Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Measured SAR (W/kg)"], ["LTE B2", 1880, 24, 1.1]]
    exhibit = Exhibit.of(rows, rules="fcc")
    assert "at least [not given] between" in exhibit.styled("Quote")[0]
    assert "at 20 cm" not in exhibit.text
    assert "20 cm is assumed" not in exhibit.text


def test_each_product_has_its_own_chapter_and_only_one_that_passes_a_statement():
    exhibit = Exhibit.of(TWO_PRODUCTS)
    assert exhibit.styled("Exhibit Not Passed") == ["FAIL. Compliance is not shown for 1 of the 2 products: AP-1."]
    assert exhibit.styled("Heading 1")[-2:] == ["AP-1", "AP-2"]
    assert "This equipment complies" not in exhibit.text.rpartition("\nAP-2\n")[0]
    assert "This equipment complies" in exhibit.text.rpartition("\nAP-2\n")[2]


def test_assumptions_and_misprints_are_named_without_instructions_to_the_engineer():
    rows = [
        ["RSS-102 Issue 5"],
        [*HEADER, "Power density (mW/cm2)"],
        ["BLE", 2402, 0, 0, 20, 0.5],
        ["NB", 915, 0, 0, 20],
    ]
    exhibit = Exhibit.of(rows)
    remarks = exhibit.between("Assumptions and remarks", "Equipment and modes")
    assert "Simultaneous transmission is assumed" in remarks
    assert "Issue 5 is superseded" in remarks
    assert not re.search(r"--|MPE!|sheet|workbook", remarks)
    assert "differ from what the workbook prints in 1 place (MPE!F3)" in exhibit.comments


def test_names_stay_text():
    name = '<w:p/> & {{product}} $\\frac$ "A"'
    exhibit = Exhibit.of([["Model:", "M" * 300], [], HEADER, [f"{name}\x01", 2402, 0, 0, 20]])
    assert exhibit.rows_with("Duty (%)")[0]["Mode"].startswith(name)
    assert {code.text.split()[0] for code in exhibit.body.iter(qn("w:instrText"))} == {"SEQ", "TOC"}


def test_an_exemption_beside_a_density_is_shown_only_if_the_workbook_claims_one():
    claiming = Exhibit.of([[*HEADER, "Exemption threshold (mW)"], ["BLE", 2402, 2, 8, 25, 2676]], rules="ised")
    (row,) = claiming.rows_with("Exemption")
    # 10 dBm, against 13.1 mW × 2402^0.6834.
    assert (row["Exemption value"], row["Threshold"], row["Met"]) == ("10", "2676", "yes")
    assert Exhibit.of(QUIET, rules="ised").rows_with("Exemption") == []


@pytest.mark.parametrize(("rule", "part"), [("fcc", "the limbs"), ("eu", "the body of any person")])
def test_a_10_g_sar_clears_the_body_only_where_the_rule_averages_it_so(rule, part):
    rows = [[*HEADER, "Measured SAR 10 g (W/kg)"], ["LTE B2", 1880, 0, 24, 0.5, 1.9]]
    assert f"5 mm between the antenna and {part}." in Exhibit.of(rows, rules=rule).styled("Quote")[0]


def test_mimo_is_explained_and_advised_on_for_one_chain_and_one_antenna():
    header = ["Mode", "Frequency (MHz)", "Power per chain (dBm)", "Gain (dBi)", "Number of antennas", "Distance (cm)"]
    exhibit = Exhibit.of([header, ["WLAN", 2412, 27, 6, 2, 20], ["The chains are correlated."]], rules="fcc")
    (row,), conclusion = exhibit.rows_with("Antenna gain (dBi)"), exhibit.between("Conclusion", "End of")
    assert list(row.values()) == ["1", "WLAN", "6.00", "6.00 + 3.01 = 9.01"]
    (row,) = exhibit.rows_with("Number of chains")
    assert [row["Number of chains"], row["Power per chain (dBm)"], row["Total power (dBm)"]] == ["2", "27.00", "30.01"]
    # 27 + 3.01 + 6 + 3.01 dBm is 2.008 dB over the 37.01 dBm that reach the limit at 20 cm.
    assert "24.99 dBm on each of its 2 chains or an antenna gain of at most 3.99 dBi (7.00 dBi" in conclusion


def test_a_crowded_table_has_smaller_type_and_no_line_ends_inside_a_name():
    header = [*RADIOS, "Number of antennas", "Cable loss (dB)"]
    exhibit = Exhibit.of([header, ["5 GHz Wi-Fi", "802.11ax HE160 U-NII-2C", "5500-5720", 4, 20, 20, 2, 1]])
    (modes,) = (table._tbl for table in exhibit.document.tables if "Duty (%)" in text_of(table._tbl))
    (size,) = set(modes.xpath(".//w:sz/@w:val"))
    assert 14 <= int(size) < 18
    assert modes.xpath("w:tr[2]/w:tc[3]//w:t/text()") == ["802.11ax HE160 U", "NII", "2C"]
    assert exhibit.rows_with("Duty (%)")[0]["Mode"] == "802.11ax HE160 U-NII-2C"


def test_a_chargers_rows_are_told_apart_and_one_mark_stands_for_their_test_report():
    header = ["Battery state", "Frequency (kHz)", "Position", "Distance (cm)", "E-field (V/m)", "H-field (A/m)"]
    rows = [["1 %", 127.7, "Top", 20, 2.1, 0.31], ["99 %", 127.7, "Top", 20, 1.2, 0.19]]
    exhibit = Exhibit.of([["Measured fields of a wireless charger"], header, *rows], rules="fcc")
    assert [row["Variant"] for row in exhibit.rows_with("Variant")] == ["1 %", "99 %"]
    assert exhibit.between("Equipment and modes", "Results").count("[not given]") == 1


def test_sums_are_named_after_a_band_column_that_names_radios():
    rows = [["2.4 GHz Wi-Fi", "802.11b", 2437, 2, 18, 20], ["BLE", "GFSK", 2440, 2, 8, 20]]
    text = Exhibit.of([["Band", *HEADER], *rows], simultaneous="all").text
    assert "2.4 GHz Wi-Fi + BLE" in text
