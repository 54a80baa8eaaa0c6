"""Curves: many frequencies from a few solves, and the derivatives that come with them."""

import math
from dataclasses import asdict

import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide
from imagewg_report.physics.vector.core.interpolation import tabulate

ALUMINA = Guide(9.8, 1)
GLUED = Guide(9.8, 1, 0.03, 3.0)


@pytest.mark.parametrize(
    ("guide", "mode", "highest"),
    [
        (ALUMINA, "even1", 20),
        (ALUMINA, "even2", 4),
        (Guide(2.08, 2.4), "odd2", 4),
        (Guide(1.05, 1.02), "odd1", 6),
    ],
)
def test_a_curve_agrees_with_its_points_solved_alone(guide, mode, highest):
    frequencies = np.linspace(0, highest, 301)
    curve = vector.effective_index(guide, mode, frequencies)
    first = np.argmax(curve > 1)
    checked = [*range(first - 1, first + 6), *range(first + 6, 301, 11)]
    alone = [vector.effective_index(guide, mode, frequencies[i]) for i in checked]
    np.testing.assert_allclose(curve[checked], alone, atol=3e-7, rtol=0)
    draft = vector.effective_index(guide, mode, frequencies, draft=True)
    np.testing.assert_allclose(draft, curve, atol=1e-3, rtol=0)


def test_figures_across_a_band_agree_with_points_solved_alone():
    frequencies = np.linspace(1, 1.4, 101)
    swept = asdict(vector.propagation(ALUMINA, frequencies))
    for i in range(3, 101, 16):
        for name, alone in asdict(vector.propagation(ALUMINA, frequencies[[i]])).items():
            tolerance = {"n_eff": 1e-7, "reach_side": 0.02, "reach_top": 0.02}.get(name, 3e-4)
            assert swept[name][i] == pytest.approx(alone[0], rel=tolerance, abs=tolerance), name


def test_group_index_and_its_slope_are_derivatives_of_the_index():
    step = 1e-3
    figures = vector.propagation(GLUED, 1.2 * np.exp([-step, 0, step]))
    n_eff, group_index = figures.n_eff, figures.group_index
    assert group_index[1] == pytest.approx(n_eff[1] + (n_eff[2] - n_eff[0]) / (2 * step), rel=1e-5)
    slope = (group_index[2] - group_index[0]) / (2 * step)
    assert figures.group_index_slope[1] == pytest.approx(slope, rel=1e-3)


def test_the_layer_factor_is_a_derivative_of_the_index():
    step = 1e-3
    low, high = (
        vector.effective_index(Guide(9.8, 1, 0.03, 3 * math.exp(shift)), "even1", 1.3)
        for shift in (-step, step)
    )
    factor = vector.propagation(GLUED, [1.3]).layer_factor[0]
    assert factor == pytest.approx((high - low) / (2 * step), rel=1e-4)
    assert vector.propagation(ALUMINA, [1.3]).layer_factor[0] == 0


def test_interpolation_needs_few_values_of_a_function_with_a_branch_point():
    points, asked = np.linspace(1.001, 4, 500), []

    def function(x):
        asked.append(x)
        return math.sqrt(x - 1)

    assert tabulate(function, points, 1e-7)[:, 0] == pytest.approx(np.sqrt(points - 1), abs=1e-7)
    assert len(asked) < 40


@pytest.mark.parametrize("gap", [1e-1, 1e-3, 1e-5, 0])
def test_interpolation_follows_an_avoided_crossing_however_narrow(gap):
    points = np.linspace(1, 4, 300)

    def upper_branch(x):
        return np.log(x) + np.hypot(0.01 * (x - 2.345), gap)

    table = tabulate(upper_branch, points, 5e-8)
    assert table[:, 0] == pytest.approx(upper_branch(points), abs=3e-7, rel=0)


def test_interpolation_gives_way_to_solving_each_point_of_a_rough_function():
    points = np.linspace(1, 2, 120)
    table = tabulate(lambda x: np.sin(1e6 * x**2), points, 1e-7)
    assert table[:, 0] == pytest.approx(np.sin(1e6 * points**2), abs=1e-7)
