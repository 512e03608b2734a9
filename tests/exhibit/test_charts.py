"""What the plots are given to show."""

import math
from types import SimpleNamespace

import pytest

from mpexl.writing.exhibit import plots
from tests.exhibit.exhibits import LOUD, MEASURED, PORTABLE_PAIR, RADIOS, Exhibit


@pytest.fixture
def drawn(monkeypatch):
    found, draw_curves, draw_shares = SimpleNamespace(curves=[], shares=[]), plots.draw_curves, plots.draw_shares

    def curves(plot):
        found.curves.append(plot)
        return draw_curves(plot)

    def shares(bars, parts, title):
        found.shares.append(parts)
        return draw_shares(bars, parts, title)

    monkeypatch.setattr(plots, "draw_curves", curves)
    monkeypatch.setattr(plots, "draw_shares", shares)
    return found


def test_each_rule_has_a_plot_with_its_tiers_the_limit_and_the_declared_distance(drawn):
    exhibit = Exhibit.of(LOUD, exposure="both")
    fcc, _ = drawn.curves
    curves = {curve.label: dict(curve.values) for curve in fcc.curves}
    # 33 dBm against 777/1500 mW/cm², and 23 dBm against 1 mW/cm². The occupational limits are five times as high.
    area_cm2 = (10**3.3 / (777 / 1500) + 10**2.3) / (4 * math.pi)
    for label, factor in (("General population", 1), ("Occupational", 5), ("Extrapolated", 1)):
        assert curves[label] == pytest.approx({cm: area_cm2 / cm**2 / factor for cm in curves[label]})
    assert min(curves["General population"]) == min(curves["Occupational"]) == pytest.approx(20)
    assert max(curves["Extrapolated"]) == 20
    assert [(each.label, each.x, each.y) for each in fcc.levels] == [("Limit", None, 1), ("Declared, 20 cm", 20, None)]
    assert len(exhibit.document.inline_shapes) == 3


def test_each_picture_has_an_id_and_a_file_of_its_own():
    document = Exhibit.of(LOUD).document
    assert len(set(document.element.xpath("//wp:docPr/@id"))) == 3
    parts = [document.part.related_parts[key] for key in document.element.xpath("//a:blip/@r:embed")]
    assert len({part.partname for part in parts}) == len({part.blob for part in parts}) == 3


def test_the_shares_are_those_of_the_worst_sum(drawn):
    Exhibit.of(LOUD, rules="fcc")
    terms = [10**3.3 / (777 / 1500), 10**2.3]
    assert [part.shares[0] for part in drawn.shares[0]] == pytest.approx([term / sum(terms) for term in terms])


def test_a_portable_curve_follows_the_exemption_through_the_declared_point(drawn):
    exhibit = Exhibit.of(PORTABLE_PAIR, rules="fcc")
    near = dict(drawn.curves[0].curves[0].values)
    assert near[1] == pytest.approx(
        float(exhibit.rows_with("Highest ratio or sum")[0]["Highest ratio or sum"]), abs=5e-4
    )


def test_a_measurement_is_not_plotted_against_distance(drawn):
    Exhibit.of(MEASURED)
    assert (len(drawn.shares), len(drawn.curves)) == (1, 0)


@pytest.mark.filterwarnings("error")
def test_many_modes_with_any_names_are_drawn_whole(drawn):
    names = ["蓝牙", r"$\frac$", "_hidden", *(f"Mode {number}" for number in range(7))]
    rows = [[f"R{place}", name, 2450, 0, 20 - place, 20] for place, name in enumerate(names)]
    Exhibit.of([RADIOS, *rows], rules="fcc")
    labels = [part.label for part in drawn.shares[0]]
    assert labels[:3] == ["No. 1", r"No. 2: $\frac$", "No. 3: _hidden"]
    assert labels[-1] == "Other modes"
    assert sum(part.shares[0] for part in drawn.shares[0]) == pytest.approx(1)
