"""A rod in a closed housing, against outside numbers, closed forms and the open guide."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq, newton
from scipy.special import jv, yv

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide, SolverError
from imagewg_report.physics.vector.core.branch import branch
from imagewg_report.physics.vector.core.grid import STANDARD

ROWS = np.genfromtxt(Path(__file__).parents[2] / "data/housing.csv", delimiter=",", names=True)
ALUMINA = Guide(9.8, 1)


def housed(guide, half_width, height, **more):
    return replace(guide, housing_half_width=half_width, housing_height=height, **more)


WR12 = housed(ALUMINA, 3.8735, 3.8735)
FILLED = housed(Guide(2, 1.15), 1.15, 1)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: str(row.item()[:5]))
def test_the_reference_housings(row):
    guide = housed(Guide(*row.item()[:2]), *row.item()[2:4])
    if not np.isnan(row["sheet_over_b"]):
        guide = replace(
            guide, sheet_thickness=row["sheet_over_b"], sheet_permittivity=row["sheet_permittivity"]
        )
    assert vector.accuracy_warning(guide) is None
    for found, error in (
        (vector.propagation(guide, row["B"]), 5e-6),
        (vector.loss_factors(guide, row["B"], draft=True), 1e-3),
    ):
        assert found.n_eff[0] == pytest.approx(row["n_eff"], abs=error, rel=0)
        assert found.rod_factor[0] == pytest.approx(row["dielectric_factor"], rel=3e-3)
        assert found.conductor_factor[0] == pytest.approx(row["conductor_factor"], rel=3e-3)

    expected = {mode: row[f"{mode}_cutoff"] for mode in ("even1", "even2", "odd1", "odd2")}
    for draft in (False, True):
        found = vector.housing_cutoffs(replace(guide, damped=True), draft=draft)
        assert found == pytest.approx(expected, rel=3e-4)
    del expected["even1"]
    higher = {mode: each.frequency for mode, each in vector.cutoffs(guide).items()}
    assert higher == pytest.approx(expected, rel=3e-4)
    assert vector.single_mode_limit(guide) == pytest.approx(min(expected.values()), rel=3e-4)


def test_strube_and_arndts_guide_and_its_complex_pair():
    guide = housed(Guide(2.449**2, 7.01 / 2 / 3.25), 15.798 / 2 / 3.25, 7.9 / 3.25)
    B = 4 * 3.25 * math.sqrt(2.449**2 - 1) / 19.986
    modes = [mode for mode, start in vector.housing_cutoffs(guide, B).items() if start < B]
    indices = sorted(
        (float(vector.effective_index(guide, mode, B)) for mode in modes), reverse=True
    )
    assert indices == pytest.approx([1.7301, 1.0255, 0.6668], abs=2e-3)
    assert sum(vector.count_modes(guide, B).values()) == 3  # The pair is not among them.

    curve = branch(guide, "odd1", STANDARD)
    scale = curve.admittance.scale(curve.slabs(B), 1)

    def least_eigenvalue(index):
        matrix = curve.admittance.matrix(curve.slabs(B), index**2) * np.outer(scale, scale)
        return min(np.linalg.eigvals(matrix), key=abs)

    # The published pair is 0.024 from the converged one: see the data's README.
    for sign in (1, -1):
        found = newton(least_eigenvalue, complex(0.158, sign * 0.735), tol=1e-7)
        assert found == pytest.approx(complex(0.180427, sign * 0.742599), abs=1e-5)


def test_a_filled_box_has_the_modes_of_a_rectangular_guide():
    """TE_mn and TM_mn share a cut-off, and are even for an odd m."""
    top, exact = 6, {"even": [], "odd": []}
    for m, n in np.ndindex(12, 12):
        B = math.pi * math.hypot(m / 2.3, n) / math.sqrt(2) / FILLED.wavenumber(1)
        exact["even" if m % 2 else "odd"] += [B] * (bool(m or n) + bool(m and n)) * (top > B)
    expected = {
        f"{symmetry}{rank}": B
        for symmetry, values in exact.items()
        for rank, B in enumerate(sorted(values), 1)
    }
    assert len(expected) > 50
    assert vector.housing_cutoffs(FILLED, top) == pytest.approx(expected, rel=1e-6)
    assert vector.count_modes(FILLED, top) == {name: len(each) for name, each in exact.items()}


def test_a_filled_box_has_the_dispersion_and_wall_losses_of_te10():
    B = np.linspace(0, 2, 101)
    start = math.pi / 2.3 / math.sqrt(2) / FILLED.wavenumber(1)
    share = np.where(start < B, start**2 / np.maximum(B, start) ** 2, np.nan)
    n_eff = np.sqrt(2 * (1 - share))
    found = vector.propagation(FILLED, B)
    assert np.nanmin(found.n_eff) < 0.3
    np.testing.assert_allclose(vector.effective_index(FILLED, "even1", B), n_eff, atol=1e-6)
    for name, expected in {
        "n_eff": n_eff,
        "group_index": 2 / n_eff,
        "group_index_slope": -4 * share / n_eff**3,
        "rod_factor": 1 / n_eff,
        "ground_factor": 1 / n_eff,
        "cover_factor": 1 / n_eff,
        "wall_factor": 4 * share / (2.3 * n_eff),
    }.items():
        np.testing.assert_allclose(getattr(found, name), expected, rtol=2e-3, err_msg=name)


@pytest.mark.parametrize("B", [0.7, 1.3])
def test_a_slab_from_floor_to_lid_has_its_closed_form(B):
    guide = housed(ALUMINA, 2.5, 1)
    k0 = guide.wavenumber(B)

    def mismatch(index):
        inside, outside = k0 * np.sqrt([9.8 - index**2 + 0j, 1 - index**2])
        in_air = np.sin(1.5 * outside) / outside
        return (inside * np.sin(inside) * in_air - np.cos(inside) * np.cos(1.5 * outside)).real

    expected = brentq(mismatch, 0.01, 3.1)
    assert vector.effective_index(guide, "even1", B) == pytest.approx(expected, abs=1e-7)


def test_a_slab_from_wall_to_wall_has_its_closed_form():
    guide, B = housed(Guide(9.8, 1.5), 1.5, 2), 1.6
    k0 = guide.wavenumber(B)

    def mismatch(value):  # The TM mode of the stack, with k0²·value = β² + kx².
        inside, outside = k0 * math.sqrt(9.8 - value), k0 * math.sqrt(value - 1)
        return inside * math.sin(inside) / 9.8 - outside * math.tanh(outside) * math.cos(inside)

    expected = math.sqrt(brentq(mismatch, 1.01, 9.7) - (math.pi / 3 / k0) ** 2)
    assert vector.effective_index(guide, "even1", B) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(("radius", "B"), [(1.6, 1.1), (4, 0.8), (20, 1.1)])
def test_the_bend_of_a_filled_box_has_its_closed_form(radius, B):
    k0 = FILLED.wavenumber(B)
    k, inner, outer = math.sqrt(2) * k0, radius - 1.15, radius + 1.15

    def ey(index, r):
        order = index * k0 * radius
        return jv(order, k * r) * yv(order, k * inner) - yv(order, k * r) * jv(order, k * inner)

    straight = float(vector.effective_index(FILLED, "even1", B))
    index = brentq(ey, 0.85 * straight, 1.15 * straight, args=(outer,))
    mode = vector.bent_mode(FILLED, radius, B)
    assert mode.n_eff == pytest.approx(index, abs=2e-5)
    assert (mode.radiation_db_per_90, mode.n_imaginary, mode.is_upper_limit) == (0, 0, False)

    r = np.linspace(inner, outer, 2001)
    field = ey(index, r)
    hx, hz = index * radius / r * field, np.gradient(field, r, edge_order=2) / k0
    planes = 2 * np.trapezoid((hx**2 + hz**2) * r, r)
    walls = hz[0] ** 2 * inner + hz[-1] ** 2 * outer
    expected = (planes + walls) / radius / (2 * np.trapezoid(field * hx, r))
    assert mode.conductor_factor == pytest.approx(expected, rel=3e-3)

    x = np.array([-2, -0.6, 0, 0.6, 2])
    drawn = vector.bent_fields(FILLED, radius, B, x, [0.5]).ey[0]
    exact = np.where(abs(x) < 1.15, ey(index, radius + np.clip(x, -1, 1)), 0)
    np.testing.assert_allclose(drawn / drawn[2], exact / exact[2], atol=1e-3)


@pytest.mark.parametrize(
    "guide", [ALUMINA, Guide(9.8, 1, 0.05, 2.5, sheet_thickness=0.2, sheet_permittivity=2.2)]
)
def test_a_large_damped_housing_tends_to_the_open_guide(guide):
    large, B = housed(guide, 50, 50, damped=True), 1.5
    found, expected = vector.propagation(large, B), vector.propagation(guide, B)
    assert found.n_eff == pytest.approx(expected.n_eff, abs=1e-6)
    for name in ("group_index", "rod_factor", "sheet_factor", "conductor_factor"):
        assert getattr(found, name) == pytest.approx(getattr(expected, name), rel=1e-3), name
    for name in ("reach_side", "reach_top"):
        assert getattr(found, name) == pytest.approx(getattr(expected, name), rel=0.05), name
    assert vector.usable_range(large, 1.05) == pytest.approx(vector.usable_range(guide, 1.05), 5e-3)
    assert vector.single_mode_limit(large) == pytest.approx(vector.single_mode_limit(guide), 5e-3)

    smaller = housed(guide, 12, 12)
    bent, free = (vector.bent_mode(each, 40, B) for each in (smaller, guide))
    assert bent.n_eff == pytest.approx(free.n_eff, abs=2e-4)
    assert bent.conductor_factor == pytest.approx(free.conductor_factor, rel=3e-3)
    assert vector.junction_db(bent, bent, opposite=True) == pytest.approx(
        vector.junction_db(free, free, opposite=True), rel=0.02
    )


def test_damping_leaves_out_the_higher_modes_under_the_surroundings_index():
    damped, B = replace(WR12, damped=True), 1.3
    assert vector.count_modes(WR12, B) == {"even": 2, "odd": 1}
    assert vector.count_modes(damped, B) == {"even": 1, "odd": 0}
    assert 0 < vector.effective_index(WR12, "odd1", B) < 1
    assert np.isnan(vector.effective_index(damped, "odd1", B))

    limit = vector.single_mode_limit(damped)
    assert vector.effective_index(WR12, "odd1", limit) == pytest.approx(1, abs=1e-5)
    assert vector.guided_ranges(damped, "odd1", 2) == [(pytest.approx(limit), 2)]
    for guide in (WR12, damped):
        assert vector.guided_ranges(guide, "even1", 2) == [(pytest.approx(0.6865, rel=3e-4), 2)]
        assert vector.effective_index(guide, "even1", 0.8) < 1
        start, stop = vector.usable_range(guide, 1.05)
        assert vector.effective_index(guide, "even1", start) == pytest.approx(1.05, abs=1e-6)
        assert stop == math.inf
        assert vector.leaky_modes(replace(guide, sheet_thickness=0.2), B) == []


def test_the_field_ends_at_the_metal():
    guide = housed(ALUMINA, 2, 2)
    field = vector.fields(guide, "even1", 1.1, x=[-2.1, -2, 1.5, 2, 2.1], y=[0.5, 2.1])
    assert field.n_eff < 1
    assert abs(field.ey[0, 2]) > 0.05
    assert field.ex[0, 1] == -field.ex[0, 3] != 0
    np.testing.assert_allclose([field.ey[0, [1, 3]], field.ez[0, [1, 3]]], 0, atol=1e-12)
    assert not np.any([field.ex[:, [0, 4]], field.hz[:, [0, 4]]])
    assert not field.ey[1].any()
    found = vector.propagation(guide, 1.1)
    assert (found.reach_side[0], found.reach_top[0]) == (1, 1)


def test_a_junction_in_a_single_mode_housing_is_known():
    """The overlap formula gives a slight gain here, which is all in modes that are cut off."""
    assert vector.bent_mode(housed(ALUMINA, 2, 2), 10, 1.2).junction_db == 0


def test_a_backward_wave_under_the_limit_is_found():
    guide = housed(Guide(15, 0.11, 0.16, 1), 0.37, 1.25)
    B = 0.98 * vector.single_mode_limit(guide)
    curves = [branch(guide, mode, STANDARD) for mode in ("odd1", "even2")]
    assert any(curve.exceeds(index**2, B) for curve in curves for index in (0.5, 0.75, 1))
    assert vector.backward_onset(guide, B / 0.98) < B
    assert vector.backward_onset(WR12, vector.single_mode_limit(WR12)) == math.inf


@pytest.mark.parametrize(
    "guide",
    [
        housed(Guide(11.68, 1.12, 0.73), 1.6, 2.42),
        housed(Guide(100, 0.25), 0.8, 1.13),
        housed(Guide(100, 0.8, 0.63), 0.87, 2.2, damped=True),
    ],
    ids=["silicon", "on the floor", "damped"],
)
def test_a_backward_wave_starts_where_the_count_of_modes_first_rises(guide):
    limit = vector.single_mode_limit(guide)
    onset = vector.backward_onset(guide, limit)
    curves = [branch(guide, mode, STANDARD, from_zero=True) for mode in ("odd1", "even2")]
    indices = np.linspace(1 if guide.damped else 0.05, 0.7 * math.sqrt(guide.permittivity), 60)
    assert onset < 0.96 * limit
    for factor, is_there in ((0.999, False), (1.001, True)):
        assert any(c.exceeds(n**2, factor * onset) for c in curves for n in indices) == is_there


def test_a_bend_that_radiates_into_the_housing_is_warned_of():
    damped = housed(ALUMINA, 10, 6, damped=True)
    assert "absorber" in vector.bend_accuracy_warning(damped, 20, 1.1)
    assert vector.bend_accuracy_warning(damped, 20, 1.3) is None  # It would hardly radiate.
    assert vector.bend_accuracy_warning(damped, 60, 1.1) is None  # The wall is before the caustic.
    assert vector.bend_accuracy_warning(housed(ALUMINA, 3.8, 3), 6, 1.1) is None  # Single-mode.


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: vector.cutoffs(replace(ALUMINA, housing_height=2)), "needs both"),
        (lambda: vector.cutoffs(replace(ALUMINA, damped=True)), "needs both"),
        (lambda: vector.cutoffs(replace(WR12, cover_height=2)), "no cover"),
        (lambda: vector.cutoffs(replace(WR12, trough_half_width=2, trough_depth=1)), "no trough"),
        (lambda: vector.cutoffs(housed(ALUMINA, 0.9, 2)), "does not hold the rod"),
        (lambda: vector.cutoffs(housed(ALUMINA, 2, 1, layer_thickness=0.1)), "does not hold"),
        (lambda: vector.cutoffs(housed(ALUMINA, math.nan, 2)), "half width over b is nan"),
        (lambda: vector.housing_cutoffs(ALUMINA), "Only a guide in a housing"),
        (lambda: vector.pair_indices(WR12, 1, 1.3), "pair of rods in a housing"),
        (lambda: vector.bent_mode(WR12, 3, 1.3), "does not clear the housing"),
        (lambda: vector.bent_mode(WR12, 30, 0.6), "not bound"),
        (lambda: vector.fields(WR12, "even1", 0.6, [0], [0]), "not bound"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_cause(call, message):
    with pytest.raises(SolverError, match=message):
        call()
