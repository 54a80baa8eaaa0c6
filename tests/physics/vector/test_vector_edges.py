"""Where modes begin and end, and what the solver refuses."""

import math
from dataclasses import asdict

import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide, SolverError
from imagewg_report.physics.vector.core.branch import CUT_OFF, branch
from imagewg_report.physics.vector.core.grid import DRAFT

ALUMINA = Guide(9.8, 1)


@pytest.mark.parametrize("mode", ["odd1", "odd2", "even2"])
def test_a_higher_mode_starts_at_its_cutoff(mode):
    cutoff = vector.cutoffs(ALUMINA)[mode].frequency
    below, at, above = vector.effective_index(ALUMINA, mode, cutoff * (1 + np.r_[-1e-7, 0, 1e-7]))
    assert math.isnan(below)
    assert math.isnan(at) or 1 <= at <= above
    assert 1 <= above < 1 + 1e-6
    figures = asdict(vector.propagation(ALUMINA, [0.99 * cutoff], mode))
    assert figures.pop("surface_index") == 1
    assert np.isnan(list(figures.values())).all()
    with pytest.raises(SolverError, match="not bound"):
        vector.fields(ALUMINA, mode, 0.99 * cutoff, [0], [0.5])


def test_the_dominant_mode_fades_to_an_index_of_exactly_one():
    indices = vector.effective_index(ALUMINA, "even1", [0, 1e-300, 0.01, 0.59, 0.61, 0.704])
    assert list(indices[:4]) == [1, 1, 1, 1]
    assert 1e-6 < indices[4] - 1 < 2e-6
    assert indices[5] - 1 == pytest.approx(1e-4, rel=0.02)


def test_an_unbound_mode_has_no_loss_or_field():
    figures = asdict(vector.propagation(ALUMINA, [0.3, 1.2]))
    assert [figures.pop(name)[0] for name in ("n_eff", "group_index", "surface_index")] == [1, 1, 1]
    assert all(math.isnan(unbound) and bound >= 0 for unbound, bound in figures.values())
    with pytest.raises(SolverError, match="not bound"):
        vector.fields(ALUMINA, "even1", 0.3, [0], [0.5])


@pytest.mark.parametrize(
    ("guide", "n_eff"),
    [(ALUMINA, 1.00001), (ALUMINA, 2.5), (ALUMINA, 3.13), (Guide(2.08, 1, 0.01, 9.8), 2.5)],
)
def test_frequency_at_index_inverts_effective_index(guide, n_eff):
    frequency = vector.frequency_at_index(guide, n_eff)
    assert vector.effective_index(guide, "even1", frequency) == pytest.approx(n_eff, abs=1e-8)


def test_an_index_above_the_materials_is_never_reached():
    assert math.isnan(vector.frequency_at_index(Guide(1.1, 1), 1.05))
    assert math.isnan(vector.frequency_at_index(Guide(1.1025, 1), 1.05))
    assert math.isnan(vector.frequency_at_index(Guide(1.1, 1, 0, 9.8), 1.05))


def test_frequencies_keep_their_shape_and_order():
    grid = vector.effective_index(ALUMINA, "even1", [[1.3, 1.2], [1.2, 0.1]])
    assert grid == pytest.approx(np.array([[1.691807, 1.434343], [1.434343, 1]]), abs=2e-6)
    assert vector.effective_index(ALUMINA, "even1", 1.2).shape == ()
    assert vector.effective_index(ALUMINA, "odd1", []).shape == (0,)
    assert vector.propagation(ALUMINA, []).reach_top.shape == (0,)


def test_results_repeat_to_the_bit_whatever_was_solved_between():
    frequencies = np.linspace(1, 2, 50)
    first = vector.effective_index(ALUMINA, "odd1", frequencies), vector.cutoffs(ALUMINA)
    vector.propagation(Guide(2.08, 3), [1.0])
    assert vector.effective_index(ALUMINA, "odd1", frequencies).tobytes() == first[0].tobytes()
    assert vector.cutoffs(ALUMINA) == first[1]


@pytest.mark.parametrize(
    ("guide", "reason"),
    [
        (Guide(1.0, 1), "permittivity is 1,"),
        (Guide(math.nan, 1), "permittivity is nan"),
        (Guide(9.8, 1000), "aspect ratio"),
        (Guide(9.8, 0), "aspect ratio"),
        (Guide(9.8, 1, -0.1), "layer's thickness"),
        (Guide(9.8, 1, 0.1, 0.5), "layer's permittivity"),
        (Guide(9.8, 1, sheet_thickness=-0.1), "sheet's thickness"),
        (Guide(9.8, 1, sheet_thickness=0.1, sheet_permittivity=0.5), "sheet's permittivity"),
        (Guide(9.8, 1, 0.1, cover_height=1.05), "lower than the top of the rod"),
        (Guide(9.8, 1, cover_height=math.nan), "cover"),
        (Guide(9.8, 1, trough_depth=1), "both a half width and a depth"),
        (Guide(9.8, 1, trough_half_width=0.9, trough_depth=1), "narrower than the rod"),
        (Guide(9.8, 1, trough_half_width=2, trough_depth=-1), "trough's depth"),
        (Guide(9.8, 1, trough_half_width=2, trough_depth=1, cover_height=3), "with a cover"),
        (Guide(9.8, 1, trough_half_width=2, trough_depth=1, sheet_thickness=0.1), "with a sheet"),
    ],
)
def test_a_guide_far_out_of_range_is_refused_with_the_reason(guide, reason):
    for solve in (vector.cutoffs, lambda guide: vector.frequency_at_index(guide, 1.05)):
        with pytest.raises(SolverError, match=reason):
            solve(guide)


@pytest.mark.parametrize("frequency", [-1, math.nan, math.inf, 1e4])
def test_a_frequency_out_of_range_is_refused(frequency):
    with pytest.raises(SolverError, match="takes only 0 to 1000"):
        vector.effective_index(ALUMINA, "even1", [1, frequency])


@pytest.mark.parametrize(
    ("n_eff", "reason"),
    [(1, "not bound"), (1 + 1e-9, "not bound"), (math.sqrt(9.8) - 1e-9, "does not reach")],
)
def test_an_index_out_of_range_is_refused(n_eff, reason):
    with pytest.raises(SolverError, match=reason):
        vector.frequency_at_index(ALUMINA, n_eff)


@pytest.mark.parametrize("name", ["odd0", "odd", "odd01", "odd1.5", "Ey21", "odd3 "])
def test_an_unknown_mode_is_refused(name):
    with pytest.raises(ValueError, match="even1, odd1"):
        vector.effective_index(ALUMINA, name, 2)


def test_a_warning_names_what_is_outside_the_verified_range():
    assert vector.accuracy_warning(Guide(1.05, 0.1)) is None
    assert vector.accuracy_warning(Guide(100, 10, 1e-4, 1)) is None
    assert "permittivity is 1.02 " in vector.accuracy_warning(Guide(1.02, 1))
    assert "a/b is 20 " in vector.accuracy_warning(Guide(9.8, 20))
    assert "thickness over b is 2 " in vector.accuracy_warning(Guide(9.8, 1, 2))
    assert "sheet's thickness over b is 5 " in vector.accuracy_warning(
        Guide(2, 1, sheet_thickness=5)
    )
    deep = Guide(9.8, 1, trough_half_width=1.5, trough_depth=7)
    assert "half width is 4 " in vector.accuracy_warning(deep)


def test_a_guide_with_a_backward_wave_gets_a_warning():
    guide = Guide(100, 1, 0.3)
    mode = branch(guide, "odd1", DRAFT)
    assert 0.985 < mode.frequency(2.0) / mode.frequency(CUT_OFF) < 1
    assert "backward wave" in vector.accuracy_warning(guide)


def test_a_backward_wave_on_a_sheet_under_a_cover_gets_a_warning():
    guide = Guide(35, 1, sheet_thickness=0.3, sheet_permittivity=1.5, cover_height=1.6)
    B = 0.998 * vector.single_mode_limit(guide, draft=True)
    modes = [branch(guide, name, DRAFT) for name in ("odd1", "even2")]
    assert any(mode.exceeds(excess, B) for mode in modes for excess in np.geomspace(0.03, 10, 20))
    assert "by a sheet" in vector.accuracy_warning(guide)
