"""One mode: what decides, and what is said about it."""

import math

import pytest
from pytest import approx

from tests.evaluation.products import SPHERE_CM2, alone, evaluated, mode, said, total_of
from tests.workbooks import modes_of


def test_a_mode_has_the_figures_of_the_far_field_formula():
    found = modes_of(evaluated(mode(400, "824-849", 25, dbi=10, duty=25)))[0]
    density, limit = 1000 / (4 * math.pi * 25**2), 824 / 1500
    assert (found.power_mw, found.eirp_mw, found.density_mw_cm2) == approx((100, 1000, density))
    rated = found.results[0]
    assert (rated.frequency_mhz, rated.limit_mw_cm2, rated.ratio) == approx((824, limit, density / limit))
    assert (rated.margin_db, rated.max_gain_dbi) == approx((6.349, 16.349), abs=0.001)
    assert rated.min_distance_cm == approx(25 * math.sqrt(density / limit))


@pytest.mark.parametrize(
    ("one", "rule", "verdict", "method"),
    [
        (mode(SPHERE_CM2 * 0.999999), "fcc", "pass", "density"),
        (mode(SPHERE_CM2 * 1.000001), "fcc", "fail", "density"),
        (mode(1, dbi=40), "fcc", "fail", "density"),  # although 1 mW is exempt
        (mode(4000, cm=19.99), "fcc", "needs_evaluation", "exemption"),  # although the density is under the limit
        (mode(1e5, cm=1), "fcc", "needs_evaluation", "exemption"),  # although it is far over
        (mode(1, 13.56, 0.5), "fcc", "pass", "exemption"),
        (mode(1.001, 13.56, 0.5), "fcc", "needs_evaluation", "exemption"),
        (mode(2.74, cm=0.5), "fcc", "pass", "exemption"),
        (mode(2.75, cm=0.5), "fcc", "needs_evaluation", "exemption"),
        (mode(100, 60_000, 10), "fcc", "pass", "exemption"),
        (mode(1, 0.125), "fcc", "pass", "exemption"),
        (mode(2, 0.125), "fcc", "needs_evaluation", "exemption"),
        (mode(0.1, 120_000), "fcc", "needs_evaluation", "none"),
        (mode(9.4, cm=0.5), "fcc-v06", "pass", "exemption"),
        (mode(9.5, cm=0.5), "fcc-v06", "needs_evaluation", "exemption"),
        (mode(24, cm=0.5, condition="Extremity"), "fcc-v06", "pass", "exemption"),
        (mode(3, cm=0.5), "ised-6", "pass", "exemption"),
        (mode(3, cm=0.5, dbi=0.1), "ised-6", "needs_evaluation", "exemption"),
        (mode(1, 8000, 0.5), "ised-6", "pass", "exemption"),
        (mode(0.1, 60_000, 0.5), "ised-6", "needs_evaluation", "none"),
        (mode(0.1, 6.78), "ised-6", "needs_evaluation", "none"),
        (mode(0.1, 6.78), "ised-4", "needs_evaluation", "none"),  # its SAR exemption is no stand-in for a limit
        (mode(20, cm=1), "eu", "pass", "exemption"),
        (mode(20.1, cm=1), "eu", "needs_evaluation", "exemption"),
        (mode(0.1, 13.56), "icnirp-2020", "needs_evaluation", "none"),
        (mode(0.1, cm=1), "japan", "needs_evaluation", "none"),
    ],
)
def test_density_decides_from_20_cm_and_an_exemption_nearer(one, rule, verdict, method):
    result = evaluated(one, rules=rule)
    assert (result.verdict, modes_of(result)[0].results[0].method) == (verdict, method)
    assert ("It needs" in said(result, "needs_evaluation")) == (verdict == "needs_evaluation")


def test_near_the_body_the_ratio_is_the_smallest_fraction_of_a_valid_exemption():
    rated = alone(mode(100, cm=10, dbi=-20))
    assert [(each.route, each.exempt) for each in rated.exemptions] == [
        ("fcc-1mw", False),
        ("fcc-sar", True),
        ("fcc-erp", True),
    ]
    assert rated.ratio == approx(1 / 1.64 / 192)


def test_closer_than_5_mm_the_fcc_threshold_is_that_at_5_mm():
    assert total_of(evaluated(mode(2, 2480, cm=0.3))).ratio == pytest.approx(2 / 2.7172, rel=1e-4)


@pytest.mark.parametrize(
    ("one", "rule", "verdict"),
    [
        *((mode(100) | {missing: None}, "fcc", "incomplete") for missing in ("mw", "mhz", "cm", "dbi")),
        (mode(0.5, dbi=None), "fcc", "incomplete"),
        (mode(0.5, cm=None, dbi=50), "fcc", "incomplete"),
        (mode(0.5, cm=1, dbi=None), "fcc", "pass"),  # the 1 mW exemption does without the gain
        (mode(2, cm=1, dbi=None), "fcc", "incomplete"),
        (mode(2, cm=1, dbi=None), "fcc-v06", "pass"),
        (mode(200, cm=1, dbi=None), "fcc-v06", "needs_evaluation"),
        (mode(2, cm=1, dbi=None), "ised-6", "incomplete"),
        (mode(0.5, cm=1, dbi="TBD"), "fcc", "incomplete"),
    ],
)
def test_a_missing_input_passes_only_where_a_route_does_without_it(one, rule, verdict):
    result = evaluated(mode(0.001, 915), one, rules=rule, simultaneous="none")
    assert result.verdict == verdict
    assert any(finding.severity == "error" for finding in result.findings) == (verdict == "incomplete")


@pytest.mark.parametrize(
    ("one", "rule", "method"),
    [
        (mode(500, 60_000, 10, size_cm=1.5), "fcc", "density"),  # the far field begins at 9 cm
        (mode(500, 60_000, 8, size_cm=1.5), "fcc", "exemption"),
        (mode(500, 60_000, 10), "fcc", "exemption"),
        (mode(500, 6000, 10, size_cm=1.5), "fcc", "exemption"),
        (mode(500, 60_000, 10, size_cm=1.5), "ised-6", "none"),
    ],
)
def test_above_6_ghz_the_fcc_density_counts_beyond_a_stated_far_field(one, rule, method):
    assert alone(one, rules=rule).method == method


@pytest.mark.parametrize(
    ("one", "warning"),
    [
        (mode(1, 238), "inside λ/2π (20 cm)"),
        (mode(1, 239), None),
        (mode(1, 3000, size_cm=10.1), "inside the far-field distance (20.4 cm)"),
        (mode(1, 3000, size_cm=9.9), None),
    ],
)
def test_the_near_field_is_a_warning(one, warning):
    result = evaluated(one)
    assert result.verdict == "pass"
    assert warning in said(result, "near_field") if warning else not result.findings


@pytest.mark.parametrize(("column", "option", "factor"), [(2.56, None, 2.56), (None, 4, 4), (4, 2.56, 2.56)])
def test_reflection_raises_the_density_and_the_distance(column, option, factor):
    result = evaluated(mode(SPHERE_CM2 / 2, reflection=column), reflection=option)
    rated = modes_of(result)[0].results[0]
    assert (rated.ratio, rated.min_distance_cm, result.verdict) == (
        approx(factor / 2),
        approx(20 * math.sqrt(factor / 2)),
        "fail",
    )
    assert bool(said(result, "relaxed")) == (column == 4)


def test_the_eu_shows_the_fields_and_warns_where_only_they_are_over():
    fields = alone(mode(SPHERE_CM2 / 2), rules="eu").fields
    assert (fields.e_v_m, fields.h_a_m) == approx((math.sqrt(5 * 377), math.sqrt(5 / 377)))
    assert (fields.e_limit_v_m, fields.h_limit_a_m) == (61, 0.16)
    warned = [bool(said(evaluated(mode(SPHERE_CM2 * share), rules="eu"), "field_over_limit")) for share in (0.96, 0.97)]
    assert warned == [False, True]
    assert alone(mode(1)).fields is None


@pytest.mark.parametrize(
    ("modes", "options", "clause"),
    [
        ([mode(10)], {"rules": "fcc,ised,ised-4,eu,icnirp-2020,japan"}, None),
        ([mode(10)], {"rules": "ised-4", "exposure": "occupational"}, "Issue 4, section 4.4"),
        ([mode(10, 100)], {"rules": "japan", "exposure": "occupational"}, None),
        ([mode(10, 900)], {"rules": "japan", "exposure": "occupational"}, "controlled environment"),
        ([mode(1, cm=1)], {"rules": "ised-6"}, "Table 11"),
        ([mode(8, cm=1)], {"rules": "ised-6"}, "Table 11"),
        ([mode(1, cm=1)], {"rules": "eu"}, None),
        ([mode(1, 0.125, 1)], {}, "(b)(3)(i)(A)"),
        ([mode(1, 13.56, 1)], {}, None),
        ([mode(1, cm=1)], {"rules": "fcc-v06"}, None),
        ([mode(1, cm=1), mode(1, 900, 1)], {"rules": "fcc-v06"}, "4.3.1 a)"),
        ([mode(1, 13.56, 1)], {"rules": "fcc-v06"}, "4.3.1 b) and c)"),
        ([mode(99, cm=1, sar=1)], {"rules": "ised-6"}, None),
        ([mode(99, cm=1, sar=1)], {"rules": "ised-6", "exposure": "occupational"}, "SAR limits"),
    ],
)
def test_a_verdict_that_rests_on_an_unchecked_figure_says_so(modes, options, clause):
    message = said(evaluated(*modes, **options), "unchecked_figure")
    assert clause in message if clause else not message


def test_a_threshold_past_the_tables_last_row_says_so():
    warned = [bool(said(evaluated(mode(0.5, mhz, 0.5), rules="ised"), "extrapolated")) for mhz in (5800, 5825)]
    assert warned == [False, True]


@pytest.mark.parametrize(
    ("note", "cm", "options", "relaxed"),
    [
        ("FCC 1.1310 and RSS-102 Issue 6", 20, {"rules": "fcc"}, "--rules leaves out ised-6"),
        ("RSS-102 Issue 6", 20, {"rules": "ised-4"}, "--rules leaves out ised-6"),
        ("RSS-102 Issue 4", 20, {"rules": "ised-6"}, None),
        ("FCC 1.1310", 20, {"rules": "fcc-v06"}, None),
        ("FCC 1.1310", 1, {"rules": "fcc-v06"}, "--rules leaves out fcc"),
        ("FCC 1.1310", 20, {"exposure": "occupational"}, "occupational limits, which the sheet does not claim"),
        ("FCC 1.1310", 20, {"exposure": "both"}, None),
        ("FCC 1.1310", 20, {"distance": "25cm"}, "at 25 cm, where the sheet says 20 cm"),
        ("FCC 1.1310", 30, {"distance": "25cm"}, None),
    ],
)
def test_an_option_that_relaxes_the_sheet_is_named_in_the_conclusion(note, cm, options, relaxed):
    result = evaluated(mode(1, cm=cm), notes=[note], **options)
    for text in (said(result, "relaxed"), result.products[0].conclusion.partition("Note: ")[2]):
        assert relaxed in text if relaxed else not text


def test_a_superseded_edition_is_shown_with_the_current_ones_verdict():
    result = evaluated(mode(4000), notes=["RSS-102 Issue 4"], rules=None)
    assert result.verdict == "pass"
    assert "Issue 6 the worst ratio is 1.467 and the verdict is fail" in said(result, "superseded_rule")


@pytest.mark.parametrize(("mw", "verdict"), [(19, "pass"), (21, "incomplete")])
def test_the_low_power_exclusion_does_without_a_gain(mw, verdict):
    assert evaluated(mode(mw, dbi=None), rules="eu").verdict == verdict
