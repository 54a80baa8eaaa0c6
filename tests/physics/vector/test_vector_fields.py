"""The fields, against Maxwell's equations and against the figures that are drawn from them."""

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

from imagewg_report.physics import vector
from imagewg_report.physics.modes import VECTOR_MODES
from imagewg_report.physics.vector import Guide

GUIDE = Guide(9.8, 1.2, 0.1, 3.0)
FREQUENCY = 2.4


@pytest.mark.parametrize("mode", VECTOR_MODES)
def test_both_curl_equations_hold_in_every_region(mode):
    h, k0 = 1e-4, GUIDE.wavenumber(FREQUENCY)
    x, y = np.array([-1.6, -0.5, 0, 0.7, 1.5]), np.array([0.04, 0.45, 1.5])
    stencil = np.array([-h, 0, h])
    field = vector.fields(GUIDE, mode, FREQUENCY, x[:, None] + stencil, y[:, None] + stencil)
    permittivity = np.where(abs(x) < 1.2, [[3.0], [9.8], [1.0]], 1.0)
    beta = k0 * field.n_eff

    def at(f):
        return f[1::3, 1::3]

    def curl(fx, fy, fz):
        """Of (fx, fy, j·fz)·exp(−jβz), less a factor j on the x and y components."""
        dx = [(f[1::3, 2::3] - f[1::3, ::3]) / (2 * h) for f in (fy, fz)]
        dy = [(f[2::3, 1::3] - f[::3, 1::3]) / (2 * h) for f in (fx, fz)]
        return np.array([dy[1] + beta * at(fy), -beta * at(fx) - dx[1], dx[0] - dy[0]])

    e, m = (field.ex, field.ey, field.ez), (field.hx, field.hy, field.hz)
    signs = np.array([-1, -1, 1])[:, None, None]
    faraday = k0 * signs * [at(f) for f in m]
    ampere = -k0 * permittivity * signs * [at(f) for f in e]
    assert curl(*e) == pytest.approx(faraday, abs=1e-5 * abs(faraday).max())
    assert curl(*m) == pytest.approx(ampere, abs=5e-3 * abs(ampere).max())


@pytest.mark.parametrize("mode", ["even1", "odd1"])
def test_the_side_face_and_the_plane_have_their_boundary_conditions(mode):
    field = vector.fields(GUIDE, mode, FREQUENCY, [1.2 - 1e-9, 1.2 + 1e-9], [0, 0.4, 0.7])
    for continuous in (field.ey, field.ez, field.hx, field.hy, field.hz):
        assert continuous[1:, 0] == pytest.approx(continuous[1:, 1], abs=2e-3)
    assert 9.8 * field.ex[1:, 0] == pytest.approx(field.ex[1:, 1], abs=1e-2)
    assert abs(np.array([field.ex[0], field.ez[0], field.hy[0]])).max() < 1e-9


def test_the_share_of_power_in_the_rod_is_the_integral_of_the_fields():
    nodes, weights = leggauss(24)

    def rule(*edges):
        halves = np.diff(edges)[:, None] / 2
        return (np.array(edges)[:-1, None] + halves * (1 + nodes)).ravel(), halves * weights

    (x, across), (y, up) = rule(0, 1.2, 2, 8), rule(0, 0.1, 1.1, 2, 8)
    field = vector.fields(GUIDE, "even1", 1.4, x, y)
    flow = (field.ex * field.hy - field.ey * field.hx) * np.outer(up, across)
    share = flow[24:48, :24].sum() / flow.sum()
    assert vector.propagation(GUIDE, [1.4]).power_in_rod[0] == pytest.approx(share, rel=1e-3)


@pytest.mark.parametrize("frequency", [0.9, 1.4, 4])
def test_the_field_is_one_per_cent_at_its_reach(frequency):
    figures = vector.propagation(GUIDE, [frequency])
    side, top = 1.2 + figures.reach_side[0], 1.1 + figures.reach_top[0]
    field = vector.fields(GUIDE, "even1", frequency, *np.linspace(0, [side, top], 200).T)
    magnitude = np.sqrt(field.ex**2 + field.ey**2 + field.ez**2)
    assert (magnitude[:, -1].max(), magnitude[-1].max()) == pytest.approx((0.01, 0.01), rel=0.05)


def test_the_dominant_mode_points_up_with_a_peak_of_one():
    field = vector.fields(Guide(2.08, 1), "even1", 1.5, [-0.5, 0, 0.5], [-0.1, 0.1])
    assert field.ey.shape == (2, 3)
    assert field.ey[1, 1] == pytest.approx(1, abs=0.01)
    assert field.ey[1, 0] == field.ey[1, 2]
    assert field.ex[1, 0] == -field.ex[1, 2] != 0
    assert not field.ey[0].any()
