import numpy as np
import pytest
from pytest import approx

from mpexl import physics


def test_decibels_convert_both_ways():
    assert (physics.from_db(30), physics.from_db(-3), physics.to_db(2)) == approx((1000, 0.501187, 3.0103), rel=1e-5)


def test_density_and_distance_invert_each_other_for_a_watt_at_a_metre():
    density = physics.density_mw_cm2(1000, 100)
    assert (density, physics.distance_cm(1000, density)) == approx((0.00795775, 100))


def test_a_field_at_3_m_is_95_229_db_above_its_eirp():
    assert physics.to_db(physics.eirp_mw_from_field(1e-6, 300)) == approx(-95.229, abs=0.0005)


def test_the_fields_of_a_plane_wave_of_1_mw_per_cm2():
    assert (physics.electric_field_v_m(1), physics.magnetic_field_a_m(1)) == approx((61.4, 0.163), rel=1e-3)


def test_the_edges_of_the_near_field():
    assert physics.reactive_field_cm(13.56) == approx(352, abs=0.5)
    assert physics.far_field_cm(100, 2997.92458) == approx(2000)


@pytest.mark.parametrize(("gains", "directional"), [([2], 2), ([2, 2, 2, 2], 8), ([1, 9], 8)])
def test_the_directional_gain_of_correlated_chains(gains, directional):
    assert physics.correlated_gain(gains) == approx(directional)


def test_halves_are_rounded_up():
    assert physics.round_half_up(np.array([0.5, 2.5, 2.4999])).tolist() == [1, 3, 2]
    assert physics.round_half_up(np.array([3.05, 1.15, 3.0499]), 1).tolist() == [3.1, 1.2, 3.0]
