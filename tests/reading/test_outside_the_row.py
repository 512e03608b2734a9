"""Inputs that stand outside their row. Each sheet passes on its row alone: 36 dBm at 20 cm is a ratio of 0.79."""

import pytest

from tests.workbooks import cells_with, grid, result_of

HEAD = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm)"
ROW = "WLAN | 2412 | 30 | 6 | 20"


def result(*lines):
    return result_of(grid("\n".join(lines)), rules="fcc")


@pytest.mark.parametrize(
    "note",
    [
        "Max antenna gain: 9 dBi",
        "Directional gain = 6 dBi + 10log(2) = 9.01 dBi",
        "Beamforming gain: 3 dB",
        "Note: the maximum tune-up power is 32 dBm.",
        "Maximum EIRP: 38 dBm",
        "The power is per chain.",
        "Separation distance: 5 mm",
    ],
)
def test_a_note_that_would_fail_the_product_leaves_it_open(note):
    assert result(HEAD, ROW, note).verdict == "incomplete"


@pytest.mark.parametrize(
    "note",
    [
        "Max antenna gain: 6 dBi",
        "The antenna gain must not exceed 6 dBi.",
        "EIRP limit: 40 dBm",
        "Minimum distance = 17.8 cm",
        "The power includes a tolerance of 1.5 dB.",
        "Measurement uncertainty: 2 dB",
    ],
)
def test_a_note_that_adds_nothing_changes_nothing(note):
    found = result(HEAD, ROW, note)
    assert (found.verdict, cells_with(found, "higher_elsewhere")) == ("pass", [])


def test_a_maximum_on_the_cover_is_that_of_the_strongest_mode():
    found = result("Max antenna gain: 6 dBi", HEAD, ROW, "BLE | 2402 | 20 | 0 | 20")
    assert cells_with(found, "higher_elsewhere") == []


@pytest.mark.parametrize(
    "lines",
    [
        (HEAD, ROW, "The powers do not include the production tolerance of +1.5 dB."),
        (HEAD.replace("Power (dBm)", "Target power ±1.5 dB (dBm)"), ROW),
        (HEAD.replace("Power (dBm)", "Rated power (dBm, ±1.5dB)"), ROW),
        (HEAD.replace("Power", "Tune-up target power"), ROW, "Tolerance: ±1.5 dB"),
        ("Mode | Tune-up tolerance (dB)", "WLAN | 1.5", "", HEAD, ROW),
    ],
)
def test_a_tolerance_is_added_from_wherever_it_stands(lines):
    [mode] = result(*lines).products[0].modes
    assert mode.power_mw == pytest.approx(10**3.15)


@pytest.mark.parametrize("remark", ["tolerance ±1.5 dB", "used at 5 mm from the body"])
def test_a_remark_in_the_row(remark):
    assert result(f"{HEAD} | Remark", f"{ROW} | {remark}").verdict == "incomplete"


@pytest.mark.parametrize(
    "lines",
    [
        (f"{HEAD} | Tx chains", f"{ROW} | 2"),
        (f"{HEAD} | Carriers", f"{ROW} | 2"),
        (HEAD, ROW.replace("WLAN", "WLAN module (x2)")),
        (HEAD, ROW.replace("30", "30 (each)")),
        (HEAD, ROW, "", "Radio 2", HEAD, ROW.replace("| 6", "| 5")),
        (HEAD, ROW, "MIMO | 2412 | TBD"),
        (HEAD, ROW, "Max. tune-up | | 32"),
        (HEAD, ROW.replace("WLAN", "LTE Band 12")),
        (f"{HEAD} | Duty factor", "WLAN | 2412 | 33 | 6 | 20 | 1.05"),
        (HEAD.replace("Power", "Reading") + " | Cable loss (dB)", "WLAN | 2412 | 22 | 6 | 20 | 11"),
        (f"{HEAD} | Measured SAR (W/kg) | Scaling factor", "LTE | 1850 | 24 | 0 | 0.5 | 1.4 | 1.3"),
        (f"Model | {HEAD}", f"M1 | {ROW}", "M2 | LTE | 1850 | 30 | 6 | 20", "The modules can transmit simultaneously."),
        (f"{HEAD} | Type | Model", f"{ROW} | PIFA | A-1", "LTE | 1850 | 30 | 6 | 20 | Dipole | A-2"),
        (HEAD.replace("(dBm)", "(W)"), ROW.replace("30", "1*2")),
        ("Mode | 2.4G power (dBm) | 5G power (dBm) | Gain (dBi) | Distance (cm)", "AP | 30 | 30 | 6 | 20"),
        (HEAD.replace("Power", "Power at antenna input") + " | Cable loss (dB)", "WLAN | 2412 | 32 | 6 | 20 | 2"),
        (HEAD.replace("Gain", "Net gain") + " | Cable loss (dB)", "WLAN | 2412 | 32 | 6 | 20 | 2"),
    ],
)
def test_an_exposure_that_may_be_higher_than_it_reads(lines):
    assert result(*lines).verdict == "incomplete"


def test_the_distance_may_stand_in_a_table_of_results():
    found = result(
        "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | EIRP (dBm)",
        "802.11b | 2412 | 24 | 2 | 26",
        "",
        "Mode | Frequency (MHz) | Distance (cm) | Power density (mW/cm²)",
        "802.11b | 2412 | 5 | 0.1267",
    )
    assert [mode.distance_cm for mode in found.products[0].modes] == [5]
    assert (found.verdict, cells_with(found, "value_mismatch")) == ("needs_evaluation", ["D5"])


@pytest.mark.parametrize(
    "lines",
    [
        (
            "MPE",
            "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi)",
            "WLAN | 2412 | 30 | 6",
            "The device is body-worn.",
        ),
        ("Portable device", HEAD.replace(" (cm)", ""), ROW),
    ],
)
def test_a_portable_device_is_not_taken_to_be_20_cm_away(lines):
    assert result(*lines).verdict == "incomplete"


@pytest.mark.parametrize("note", ["Measured at 10 m.", "Test distance: 10 m"])
def test_the_range_of_a_field_strength_in_a_note(note):
    [mode] = result("MPE", "Frequency (MHz) | Field strength (dBµV/m)", "433 | 120", note).products[0].modes
    assert (mode.eirp_mw, mode.distance_cm) == (pytest.approx(1000 * 10**2 / 30), 20)


@pytest.mark.parametrize(
    ("lines", "tier"),
    [
        (["This radio is for occupational use only."], "occupational"),
        (["This radio is not intended for occupational use."], "general"),
        (["RF exposure: occupational/controlled use only"], "occupational"),
        (["Limits for occupational use"], "general"),
        (["Irrigation controller MPE"], "general"),
        (["Voice controlled speaker, MPE"], "general"),
        (["Environment | Temperature controlled"], "general"),
        (
            [
                "(A) Occupational/Controlled Exposure",
                "Frequency range (MHz) | Power density (mW/cm²)",
                "1500-100000 | 5",
            ],
            "general",
        ),
    ],
)
def test_only_a_statement_about_the_product_makes_it_occupational(lines, tier):
    assert result(*lines, "", HEAD, ROW).products[0].totals[0].exposure == tier


@pytest.mark.parametrize(
    ("lines", "cell"),
    [
        (["The host also has an LTE module with an EIRP of 38 dBm."], "A3"),
        (["GFSK | 2402 | 0 | 0 | 20", "The host also has an LTE module with an EIRP of 38 dBm."], "A4"),
        (["", "|||||| Tila | Taajuus | Teho | Vahvistus", "|||||| Linkki | 2412 | 33 | 6"], "G4"),
    ],
)
def test_a_transmitter_that_is_not_read_is_pointed_out(lines, cell):
    found = result(HEAD, ROW, *lines)
    assert (found.verdict, [each.cell for each in found.unexplained]) == ("incomplete", [f"MPE!{cell}"])


@pytest.mark.parametrize(
    ("name", "low_mhz"), [("GSM 1900/850", 824), ("LTE Band 2, 4 and 12", 699), ("BLE / LoRa", None)]
)
def test_no_band_of_a_list_is_lost(name, low_mhz):
    [mode] = result("Mode | EIRP (dBm) | Distance (cm)", f"{name} | 20 | 20").products[0].modes
    assert mode.f_low_mhz == low_mhz


def test_a_dash_after_a_word_is_no_minus():
    [mode] = result(HEAD, ROW.replace("| 6", "| Dipole - 6 dBi")).products[0].modes
    assert mode.gain_dbi == pytest.approx(6)


@pytest.mark.parametrize(("condition", "verdict"), [("Extremity", "pass"), ("Body / extremity", "needs_evaluation")])
def test_the_limb_threshold_is_for_limbs_alone(condition, verdict):
    rows = grid(f"Frequency (MHz) | Power (dBm) | Distance (mm) | Condition\n2412 | 12 | 5 | {condition}")
    assert result_of(rows, rules="fcc-v06").verdict == verdict


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ((HEAD, ROW, "WLAN and LTE can transmit simultaneously."), "missing_transmitter"),
        ((HEAD, ROW, "", "Simultaneous", "WLAN + WWAN"), "missing_transmitter"),
        ((HEAD, ROW, "", "WLAN ratio | LoRa ratio | Sum", "0.79 | 0.55 | 1.34"), "missing_transmitter"),
        ((HEAD, ROW, "It has two identical WLAN modules."), "not_understood"),
        ((HEAD, ROW, "LTE Band 13 | See module report"), "unreadable_input"),
        ((HEAD, ROW, "Radar module | Refer to the separate evaluation of the module"), "unreadable_input"),
        ((HEAD, ROW, "It may also be used with a 14 dBi Yagi."), "higher_elsewhere"),
        (("Device type | Portable", HEAD, ROW), "distances_differ"),
        (("Device category | ■ Portable (<20cm separation) | □ Mobile", HEAD, ROW), "distances_differ"),
        ((HEAD, ROW, "The device is worn on a belt."), "distances_differ"),
        ((HEAD, "WLAN | 2412 | 33 | 6 | 30", "The user manual specifies 20 cm."), "claim_contradicted"),
        ((HEAD, "WLAN | 2412 | 33 | 6 | 30", "It must be installed to provide 20 cm."), "claim_contradicted"),
        (("MPE", "Mode | EIRP (dBm) | Test distance (m)", "BLE | 39 | 3"), "distance_assumed"),
        (
            ("MPE", "Test distance | 3 m", "Mode | Frequency (MHz) | EIRP (dBm)", "Radar | 24150 | 39"),
            "distance_assumed",
        ),
        ((HEAD.replace("Distance", "Distance between antennas"), "WLAN | 2412 | 33 | 6 | 35"), "distance_assumed"),
        ((f"{HEAD} | Attenuator (dB)", "WLAN | 2412 | 12 | 6 | 20 | 20"), "higher_elsewhere"),
        ((HEAD, "LTE B2/B4/B12 | 1850 | 30 | 6 | 20"), "prediction_frequency"),
        ((f"{HEAD} | Polarization", *(f"MIMO | 5745 | 30 | 6 | 20 | {each}" for each in "HV")), "alternatives_ports"),
    ],
)
def test_a_sheet_that_tells_of_more_than_its_rows(lines, code):
    found = result(*lines)
    assert found.verdict == "incomplete"
    assert code in [finding.code for finding in found.findings if finding.severity == "error"]


@pytest.mark.parametrize(
    "lines",
    [
        ("WLAN and LTE cannot transmit simultaneously.",),
        ("If the host has LTE, the simultaneous transmission is evaluated again.",),
        ("WLAN and NFC can transmit simultaneously.",),
        ("", "Simultaneous", "WLAN + LTE | No"),
        ("", "Device category: □ Portable ■ Mobile"),
    ],
)
def test_a_mention_that_claims_nothing_of_the_product(lines):
    assert result(HEAD, ROW, *lines).verdict == "pass"


def test_a_radio_on_the_cover_that_has_no_row_is_pointed_out():
    found = result("Operating frequency | WLAN: 2412-2462 MHz; LTE: 777-787 MHz", HEAD, ROW)
    assert ([mode.name for mode in found.products[0].modes], cells_with(found, "missing_transmitter")) == (
        ["WLAN"],
        ["B1"],
    )


@pytest.mark.parametrize(
    ("power", "column", "note"),
    [
        ("Power incl. duty cycle", "Duty cycle (%) | 50", ""),
        ("Power", "Duty cycle (%) | 50", "The duty cycle is already included in the power."),
        ("Power", "Cable loss (dB) | 3", "The gain includes the cable loss."),
    ],
)
def test_a_reduction_that_may_be_counted_twice(power, column, note):
    label, value = column.split("|")
    rows = (f"{HEAD.replace('Power', power)} | {label}", f"WLAN | 2412 | 33 | 6 | 20 | {value}")
    assert result(*rows, note).verdict == "incomplete"
    assert result(rows[0].replace(power, "Power"), rows[1]).verdict == "pass"


@pytest.mark.parametrize(
    ("last", "verdict"),
    [
        ("", "pass"),
        ("Dual-band concurrent access point.", "incomplete"),
        ("All bands can transmit simultaneously.", "incomplete"),
        ("Total |||||| 1.58", "incomplete"),
        ("Total |||||| 7.9", "incomplete"),  # no sum of the rows, but the lab may know of more
    ],
)
def test_the_bands_of_one_radio_may_add(last, verdict):
    rows = [f"Wi-Fi | {name} | {mhz} | 30 | 6 | 20 | 0.79" for name, mhz in (("2.4G", 2412), ("5G", 5180))]
    assert result(f"Radio | {HEAD} | Ratio", *rows, last).verdict == verdict


def test_a_row_for_bystanders_is_not_judged_as_occupational():
    found = result("Exposure: occupational", HEAD, "Operator | 156 | 44 | 2 | 90", "Bystander | 156 | 44 | 2 | 90")
    assert (found.products[0].totals[0].exposure, found.verdict) == ("general", "fail")


def test_the_option_overrules_a_note_that_names_a_missing_radio():
    rows = grid(f"{HEAD}\n{ROW}\nWLAN and LTE can transmit simultaneously.")
    assert result_of(rows, rules="fcc", simultaneous="none").verdict == "pass"


def test_a_missing_radio_does_not_hide_a_fail():
    found = result(HEAD, "WLAN | 2412 | 33 | 6 | 20", "WLAN and LTE can transmit simultaneously.")
    assert found.verdict == "fail"
    assert "pass from" not in found.products[0].conclusion
