"""Guides with a sheet, a cover or a trough, against outside numbers and against their limits."""

import math
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide, SolverError

SECTIONS = np.genfromtxt(Path(__file__).parents[2] / "data/sections.csv", delimiter=",", names=True)
COLUMNS = {
    "sheet_thickness": "sheet_over_b",
    "sheet_permittivity": "sheet_permittivity",
    "cover_height": "cover_over_b",
    "trough_half_width": "trough_half_width_over_b",
    "trough_depth": "trough_depth_over_b",
}

ALUMINA = Guide(9.8, 1)
INSULATED = Guide(9.8, 1, sheet_thickness=0.2, sheet_permittivity=2.2)
TRAPPED = Guide(9.8, 1, trough_half_width=1.5, trough_depth=1.4)


@pytest.mark.parametrize("row", SECTIONS, ids=lambda row: str(row.item()[:7]))
def test_the_reference_sections(row):
    parts = {name: row[column] for name, column in COLUMNS.items() if not np.isnan(row[column])}
    guide = Guide(row["permittivity"], row["aspect_ratio"], **parts)
    assert vector.accuracy_warning(guide) is None

    found = vector.propagation(guide, row["B"])
    for name in ("n_eff", "surface_index"):
        assert getattr(found, name)[0] == pytest.approx(row[name], abs=2e-6, rel=0)
    assert found.group_index[0] == pytest.approx(row["group_index"], rel=2e-4)
    for name in ("rod_factor", "sheet_factor", "conductor_factor"):
        assert getattr(found, name)[0] == pytest.approx(row[name], rel=3e-3, abs=1e-4)

    cutoffs = vector.cutoffs(guide, ["odd1", "even2"])
    onsets = [cutoffs[m].frequency if m in cutoffs else math.inf for m in ("odd1", "even2")]
    edges = np.array([*vector.usable_range(guide, 1.05), *onsets])
    expected = row[["usable_from", "usable_to", "odd1_cutoff", "even2_cutoff"]].item()
    np.testing.assert_allclose(np.where(edges < 4.5, edges, np.nan), expected, rtol=3e-4)
    assert vector.single_mode_limit(guide) == min(onsets)


def test_the_published_covered_rod():
    guide = Guide(1.5**2, 1, cover_height=0.76 / 0.25)
    index = vector.effective_index(guide, "even1", 4 * 0.25 * math.sqrt(1.5**2 - 1))
    assert index == pytest.approx(1.16244, abs=2e-5)


@pytest.mark.parametrize(
    "parts",
    [
        {"sheet_thickness": 1e-7, "sheet_permittivity": 2.2},
        {"sheet_thickness": 1e-7, "sheet_permittivity": 30},
        {"cover_height": 500},
        {"cover_height": 1e12},
        {"trough_half_width": 1.5, "trough_depth": 1e-6},
        {"trough_half_width": 1, "trough_depth": 0},
        {"trough_half_width": 1000, "trough_depth": 1.5},
    ],
    ids=str,
)
def test_a_vanishing_or_distant_part_leaves_the_bare_rod(parts):
    guide = replace(ALUMINA, **parts)
    found, bare = (vector.propagation(each, 1.3) for each in (guide, ALUMINA))
    assert found.n_eff == pytest.approx(bare.n_eff, abs=1e-6, rel=0)
    for name in ("group_index", "rod_factor", "conductor_factor", "power_in_rod"):
        assert getattr(found, name) == pytest.approx(getattr(bare, name), rel=2e-5)
    for name in ("reach_side", "reach_top"):
        assert getattr(found, name) == pytest.approx(getattr(bare, name), rel=0.01)
    assert vector.single_mode_limit(guide) == pytest.approx(1.40642, rel=2e-5)


def test_a_sheet_of_air_is_a_layer_of_air():
    sheet, layer = Guide(9.8, 1, sheet_thickness=0.1), Guide(9.8, 1, 0.1)
    assert vector.usable_range(sheet, 1.05) == pytest.approx(vector.usable_range(layer, 1.05))
    assert vector.surface_index(sheet, 1.3) == 1


@pytest.mark.parametrize(("thickness", "permittivity"), [(0.01, 3), (0.7, 3), (2, 12)])
def test_the_surface_index_is_that_of_a_grounded_slab(thickness, permittivity):
    guide = Guide(2.3, 1, sheet_thickness=thickness, sheet_permittivity=permittivity)

    def exact(B):
        k0 = guide.wavenumber(B)

        def resonance(n):
            inside, outside = math.sqrt(permittivity - n**2), math.sqrt(n**2 - 1)
            return k0 * thickness * inside - math.atan2(permittivity * outside, inside)

        return brentq(resonance, 1, math.sqrt(permittivity) - 1e-12)

    B = np.linspace(0, 6, 61)
    assert vector.surface_index(guide, B) == pytest.approx([1, *map(exact, B[1:])], abs=2e-6, rel=0)


def test_the_sheet_factor_and_the_slope_are_derivatives_of_the_index():
    guide, step = replace(INSULATED, layer_thickness=0.05, layer_permittivity=3), 1e-3
    found = vector.propagation(guide, 1.3 * np.exp([-step, 0, step]))
    slope = (found.group_index[2] - found.group_index[0]) / (2 * step)
    assert found.group_index_slope[1] == pytest.approx(slope, rel=1e-3)
    for part in ("sheet", "layer"):
        name = f"{part}_permittivity"
        low, high = (
            vector.effective_index(replace(guide, **{name: value}), "even1", 1.3)
            for value in getattr(guide, name) * np.exp([-step, step])
        )
        factor = getattr(found, f"{part}_factor")[1]
        assert factor == pytest.approx((high - low) / (2 * step), rel=1e-4)


def test_a_touching_cover_loses_as_much_as_the_ground():
    found = vector.propagation(Guide(9.8, 1, cover_height=1), 0.8)
    assert found.cover_factor == pytest.approx(found.ground_factor, rel=1e-9)
    assert found.conductor_factor == found.cover_factor + found.ground_factor
    assert (found.wall_factor, found.reach_top) == (0, 0)


@pytest.mark.parametrize("to_wall", [0, 1e-6, 1e-4])
@pytest.mark.parametrize("depth", [1.8, 4])
def test_a_filled_trough_holds_a_grounded_slabs_mode_between_two_walls(to_wall, depth):
    """Ey goes as cos(πx/2a), and the field at the rim is too weak to matter."""
    guide, B = Guide(9.8, 0.5, trough_half_width=0.5 + to_wall, trough_depth=depth), 3.3
    k0, kx = guide.wavenumber(B), math.pi

    def resonance(ky):
        return ky - math.atan2(9.8 * math.sqrt(8.8 * k0**2 - ky**2), ky)

    ky = brentq(resonance, 0.1, 2)
    beta, decay = math.sqrt(9.8 * k0**2 - kx**2 - ky**2), math.sqrt(8.8 * k0**2 - ky**2)
    in_rod, in_air = 0.5 + math.sin(2 * ky) / (4 * ky), math.cos(ky) ** 2 / (2 * decay)
    power = beta * (kx**2 + beta**2) * (in_rod / 9.8 + in_air) / (4 * k0)
    found = vector.propagation(guide, B)
    assert found.n_eff[0] == pytest.approx(beta / k0, abs=1e-6 + to_wall, rel=0)
    assert found.wall_factor[0] == pytest.approx(kx**2 * (in_rod + in_air) / (2 * power), rel=4e-3)
    assert found.ground_factor[0] == pytest.approx((kx**2 + beta**2) / (8 * power), rel=1e-3)


def test_the_field_is_zero_in_metal_and_meets_it_at_right_angles():
    field = vector.fields(TRAPPED, "even1", 1.3, [-2, 1.5, 2], [0.3, 0.7, 1.4, 2])
    assert not np.array(list(asdict(field).values())[:6])[:, :2, ::2].any()
    assert abs(np.array([field.ey[:2, 1], field.ez[:2, 1]])).max() < 1e-8 < abs(field.ex[1, 1])
    assert abs(np.array([field.ex[2, 2], field.ez[2, 2]])).max() < 1e-8 < abs(field.ey[2, 2])
    covered = vector.fields(replace(INSULATED, cover_height=2), "even1", 1.3, [0.5], [2, 2.01])
    assert abs(covered.ez[0, 0]) < 1e-8 < abs(covered.ey[0, 0])
    assert covered.ey[1, 0] == 0


@pytest.mark.parametrize(
    ("guide", "faces"), [(TRAPPED, [1, 1.5]), (replace(INSULATED, cover_height=2.5), [1])]
)
def test_tangential_fields_are_continuous_between_columns(guide, faces):
    x = np.add.outer(faces, [-1e-9, 1e-9])
    field = vector.fields(guide, "odd1", 2, x, [1.7, 2.1])
    for component in (field.ey, field.ez, field.hy, field.hz):
        assert component[:, ::2] == pytest.approx(component[:, 1::2], abs=1e-3)


@pytest.mark.parametrize("guide", [INSULATED, TRAPPED, replace(ALUMINA, cover_height=1.3)])
def test_the_field_is_one_per_cent_at_the_side_clearance(guide):
    side = 1 + vector.propagation(guide, 1.3).reach_side[0]
    field = vector.fields(guide, "even1", 1.3, [side], np.linspace(0, 6, 600))
    assert np.sqrt(field.ex**2 + field.ey**2 + field.ez**2).max() == pytest.approx(0.01, rel=0.05)


def test_a_mode_that_is_not_bound_against_the_sheet_has_the_surface_waves_indices():
    step = 1e-3
    B = 0.15 * np.exp([-step, 0, step])
    found, n_s = vector.propagation(INSULATED, B), vector.surface_index(INSULATED, B)
    assert list(found.n_eff) == list(n_s) == list(vector.effective_index(INSULATED, "even1", B))
    assert found.group_index[1] - n_s[1] == pytest.approx((n_s[2] - n_s[0]) / (2 * step), rel=1e-3)
    assert np.isnan(found.conductor_factor).all()
    with pytest.raises(SolverError, match="usable_range"):
        vector.frequency_at_index(INSULATED, 1.05)


def test_an_ex_mode_can_take_the_name_even1_above_the_single_mode_limit():
    """A wide rod on a thick, light sheet is nearly a free slab, whose TE mode leads."""
    guide = Guide(9.8, 4, sheet_thickness=2, sheet_permittivity=1.1)
    limit = vector.single_mode_limit(guide)
    below, above = vector.propagation(guide, [0.99 * limit, 1.5]).ex_share
    assert below < 0.5 < above


@pytest.mark.parametrize("guide", [INSULATED, TRAPPED])
def test_loss_factors_are_those_of_propagation(guide):
    B = np.linspace(1.2, 1.4, 21)
    full = vector.propagation(guide, B[[7]])
    for draft, tolerance in ((False, 3e-4), (True, 1e-2)):
        for name, values in asdict(vector.loss_factors(guide, B, draft=draft)).items():
            assert values[7] == pytest.approx(getattr(full, name)[0], rel=tolerance), name
