"""The short cuts of the searches, and the grids that are kept between calls."""

import math

import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.vector.core.root_finding import ROUGH, Zero, refined_zero, rising_zero

LIMITS = (-5, 5)


def test_a_rough_zero_and_its_slope_leave_two_values_to_find():
    tried = []

    def fine(x):
        tried.append(x)
        return math.exp(x) - 2

    rough = rising_zero(lambda x: math.exp(x) - 2.0002, 0, 1, LIMITS, ROUGH)
    assert refined_zero(fine, rough, 1e-3, LIMITS).x == pytest.approx(math.log(2), abs=1e-9)
    assert len(tried) == 2


@pytest.mark.parametrize(
    "rough", [Zero(0.7, 1e-6), Zero(0.7, 1e9), Zero(0.7, -2), Zero(3, 2), Zero(math.inf)]
)
def test_a_misleading_rough_zero_still_leads_to_the_zero(rough):
    found = refined_zero(lambda x: math.exp(x) - 2, rough, 1e-3, LIMITS)
    assert found.x == pytest.approx(math.log(2), abs=1e-8)


@pytest.mark.parametrize("height", [1, 1e-3])
def test_a_jump_through_zero_is_not_taken_for_a_slope(height):
    def jump(at):
        return lambda x: -1 if x < at else height

    rough = rising_zero(jump(0.7), 0, 1, LIMITS, ROUGH)
    assert refined_zero(jump(0.7005), rough, 1e-3, LIMITS).x == pytest.approx(0.7005, abs=1e-7)


@pytest.mark.parametrize("near", [1e-9, 0.5, 1.4, 1.9, 30])
def test_a_guess_does_not_change_which_edge_is_found(near):
    rod = vector.Guide(9.8, 1)
    assert vector.onset(rod, "odd1", near=near).frequency == pytest.approx(1.4064, rel=3e-4)
    assert vector.usable_range(rod, 1.05, near=near)[0] == pytest.approx(0.9908, rel=2e-4)


def test_earlier_calls_change_no_digit():
    def solve(aspect_ratio):
        rod = vector.Guide(9.8, aspect_ratio)
        mode = vector.propagation(rod, [1.2, 1.25, 1.3])
        return vector.cutoffs(rod), mode.n_eff.tolist(), mode.group_index_slope.tolist()

    vector.forget_grids()
    first = solve(1)
    vector.forget_grids()
    solve(1.01)
    assert solve(1) == first
