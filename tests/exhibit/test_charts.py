"""What the plots show, read from matplotlib's own objects."""

import math

import pytest
from matplotlib.figure import Figure

from tests.exhibit.exhibits import LOUD, MEASURED, PORTABLE_PAIR, RADIOS, Exhibit


@pytest.fixture
def drawn(monkeypatch):
    found, save = [], Figure.savefig

    def spy(figure, *arguments, **settings):
        found.extend(figure.axes)
        save(figure, *arguments, **settings | {"dpi": 30})

    monkeypatch.setattr(Figure, "savefig", spy)
    return found


def lines(axes):
    return {line.get_label(): dict(zip(*line.get_data(), strict=True)) for line in axes.lines}


def test_each_rule_has_a_plot_with_its_tiers_the_limit_and_the_declared_distance(drawn):
    exhibit = Exhibit.of(LOUD, exposure="both")
    _, fcc, _ = drawn
    # 33 dBm against 777/1500 mW/cm², and 23 dBm against 1 mW/cm². The occupational limits are five times as high.
    area_cm2 = (10**3.3 / (777 / 1500) + 10**2.3) / (4 * math.pi)
    for label, factor in (("General population", 1), ("Occupational", 5)):
        curve = lines(fcc)[label]
        assert min(curve) == pytest.approx(20)
        assert curve == pytest.approx({cm: area_cm2 / cm**2 / factor for cm in curve})
    assert set(lines(fcc)["Limit"].values()) == {1}
    assert set(lines(fcc)["Declared, 20 cm"]) == {20}
    assert len(exhibit.document.inline_shapes) == 3


def test_the_shares_are_those_of_the_worst_sum(drawn):
    Exhibit.of(LOUD, rules="fcc")
    terms = [10**3.3 / (777 / 1500), 10**2.3]
    assert [bar.get_width() for bar in drawn[0].patches] == pytest.approx([term / sum(terms) for term in terms])


def test_a_portable_curve_follows_the_exemption_through_the_declared_point(drawn):
    exhibit = Exhibit.of(PORTABLE_PAIR, rules="fcc")
    near = dict(zip(*drawn[1].lines[0].get_data(), strict=True))
    assert near[1] == pytest.approx(
        float(exhibit.rows_with("Highest ratio or sum")[0]["Highest ratio or sum"]), abs=5e-4
    )


def test_a_measurement_is_not_plotted_against_distance(drawn):
    Exhibit.of(MEASURED)
    assert [axes.get_xlabel() for axes in drawn] == ["Share of the worst sum"]


@pytest.mark.filterwarnings("error")
def test_many_modes_with_any_names_are_drawn_whole(drawn):
    names = ["蓝牙", r"$\frac$", "_hidden", *(f"Mode {number}" for number in range(7))]
    rows = [[f"R{place}", name, 2450, 0, 20 - place, 20] for place, name in enumerate(names)]
    Exhibit.of([RADIOS, *rows], rules="fcc")
    labels = [text.get_text() for text in drawn[0].figure.legends[0].get_texts()]
    assert labels[:3] == ["No. 1", r"No. 2: $\frac$", "No. 3: _hidden"]
    assert labels[-1] == "Other modes"
    assert sum(bar.get_width() for bar in drawn[0].patches) == pytest.approx(1)
