"""What a finding says about a wrong figure: the likely cause, the direction and the verdict."""

import pytest

from tests.audit.tables import BLE, DENSITY, ISED, LIMIT, LORA, RATIO, WLAN, table

HALF_DUTY = {"Duty cycle (%)": 50}


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ({RATIO: 0.03261}, "a factor of ten"),
        ({"EIRP (mW)": "1.000"}, "a factor of 1000"),
        ({"Power density (W/m²)": 0.1989}, "a factor of ten, as from mW/cm² taken for W/m²"),
        ({DENSITY: 1.989}, "a factor of ten, as from W/m² taken for mW/cm²"),
        ({DENSITY: 3.979}, "the distance not squared"),
        ({DENSITY: 0.1213}, "ERP used as EIRP"),
        ({"Safe distance (cm)": 8.92}, "ERP used as EIRP"),
        ({"ERP (mW)": 1000}, "EIRP used as ERP"),
        ({DENSITY: 0.2991}, "the gain in dBi used as a factor"),
        ({"Antenna gain (numeric)": "3.00"}, "the gain in dBi used as a factor"),
        ({DENSITY: 0.01072}, "the power in dBm used as mW"),
        ({DENSITY: 0.0997}, "the gain left out"),
        (HALF_DUTY | {DENSITY: 0.1989}, "the duty cycle left out"),
        ({"Duty cycle (%)": 25, DENSITY: 0.01243}, "the duty cycle applied twice"),
        ({"Tune-up power (dBm)": "26±1", DENSITY: 0.158}, "the tune-up tolerance left out"),
        ({LIMIT: "1.00"}, "the limit of another band (above 1500 MHz)"),
        ({LIMIT: 3.05}, "the occupational limit"),
        ({LIMIT: 0.2767}, "the limit of ISED RSS-102 Issue 6"),
        ({DENSITY: 0.1899}, "two digits swapped"),
        ({DENSITY: 0.1777}, None),
    ],
    ids=str,
)
def test_the_likely_cause_is_named(mismatches, printed, cause):
    [finding] = mismatches(table(LORA | printed)).values()
    assert finding.cause == cause
    assert (f"Likely cause: {cause}." in finding.message) == bool(cause)


def test_the_limit_of_an_earlier_edition_is_named(mismatches):
    assert (
        mismatches(table(LORA | {"Limit (W/m²)": 6.1}, title=ISED))["F3"].cause == "the limit of ISED RSS-102 Issue 4"
    )


def test_the_limit_of_another_rows_band_is_named(mismatches):
    found = mismatches(table(LORA | {LIMIT: 0.61}, WLAN | {LIMIT: 0.61}))
    assert found["F4"].cause == "the limit of another band (915 MHz)"


def test_a_value_copied_from_another_row_is_traced_to_it(mismatches):
    assert mismatches(table(LORA | {DENSITY: 0.1989}, WLAN | {DENSITY: 0.1989}))["F4"].cause == "copied from F3"


def test_comparing_the_lower_of_conducted_and_radiated_power_is_a_mistake(mismatches):
    """The rule takes the higher of 7.943 mW and the ERP of 4.843 mW."""

    def exemption(ratio):
        mode = BLE | {"Exemption threshold (mW)": 2.717, "Ratio": ratio}
        return mismatches(table(mode, title="Exemption under 47 CFR 1.1307(b)(3)"))

    assert exemption(2.923) == {}
    assert exemption(1.783)["G3"].cause == "the lower of conducted and radiated power compared"


@pytest.mark.parametrize(
    ("printed", "effect"),
    [
        ({DENSITY: 0.1777}, "understates the exposure, but does not change the verdict"),
        ({DENSITY: 0.2777}, "overstates the exposure, but does not change the verdict"),
        ({DENSITY: 1.989}, "overstates the exposure, and changes the verdict"),
        ({LIMIT: 0.71}, "understates the exposure, but does not change the verdict"),
        ({LIMIT: 0.161}, "overstates the exposure, and changes the verdict"),
        ({"Margin (dB)": -7.5}, "understates the exposure, but does not change the verdict"),
        ({"Safe distance (cm)": 21.3}, "overstates the exposure, and changes the verdict"),
        ({"Tune-up power (dBm)": 33, DENSITY: 0.4829}, "understates the exposure, and changes the verdict"),
    ],
    ids=str,
)
def test_a_finding_gives_the_direction_and_the_effect_on_the_verdict(mismatches, printed, effect):
    assert f"It {effect}." in mismatches(table(LORA | printed))["F3"].message


def test_a_figure_can_change_the_verdict_through_a_declared_sum(mismatches):
    modes = LORA | {RATIO: 0.3261}, WLAN | {RATIO: 0.7315}
    assert "but does not change the verdict" in mismatches(table(*modes))["F4"].message
    together = table(*modes, below=[["LoRa and WLAN can transmit simultaneously."]])
    assert "and changes the verdict" in mismatches(together)["F4"].message


def test_the_verdict_in_question_is_that_of_the_figures_own_rule(mismatches):
    """The ISED ratio is 0.72, and twice that would fail."""
    rows = table(LORA | {"FCC ratio": 0.6523, "ISED ratio": 0.719}, title=f"FCC 47 CFR 1.1310 and {ISED}")
    assert "but does not change the verdict" in mismatches(rows)["F3"].message


def test_an_occupational_limit_comes_with_the_option_that_would_make_it_right(mismatches):
    rows = table(LORA | {LIMIT: 3.05})
    assert "--exposure occupational" in mismatches(rows)["F3"].message
    assert mismatches(rows, exposure="occupational") == {}
