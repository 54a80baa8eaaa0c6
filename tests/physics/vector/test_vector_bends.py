"""Bends, against numbers that this package did not produce, and against the straight guide."""

import csv
import math
import pickle
from dataclasses import replace
from pathlib import Path

import mpmath
import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide, bent_mode, junction_db

with (Path(__file__).parents[2] / "data" / "bends.csv").open(newline="") as file:
    ROWS = [{k: float(v) for k, v in row.items() if v} for row in csv.DictReader(file)]

ALUMINA = Guide(9.8, 1)
STACKED = Guide(9.8, 1, 0.1, 3, sheet_thickness=0.2, sheet_permittivity=2.2, cover_height=2.5)
TRAPPED = Guide(2.08, 1, trough_half_width=2.5, trough_depth=2.0)
FACTORS = ("rod_factor", "layer_factor", "sheet_factor", "conductor_factor")


@pytest.mark.parametrize("draft", [False, True])
@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['n_bend']}")
def test_reference_bends(row, draft):
    guide = Guide(
        row["permittivity"],
        row["aspect_ratio"],
        sheet_thickness=row.get("sheet_over_b", 0),
        sheet_permittivity=row.get("sheet_permittivity", 1),
        trough_half_width=row.get("trough_half_width_over_b"),
        trough_depth=row.get("trough_depth_over_b"),
    )
    mode = bent_mode(guide, row["radius_over_b"], row["B"], draft=draft)
    assert not mode.is_upper_limit
    assert mode.n_eff == pytest.approx(row["n_bend"], abs=2e-4)
    assert mode.n_imaginary == pytest.approx(row["n_imaginary"], rel=0.02)
    assert mode.radiation_db_per_90 == pytest.approx(row["radiation_db_per_90"], rel=0.02)
    if "junction_db" in row:
        assert mode.junction_db == pytest.approx(row["junction_db"], rel=0.05)
    elif row["radiation_db_per_90"] > vector.JUNCTION_RADIATION:
        assert math.isnan(mode.junction_db)


def slab_index(guide, radius, B, start):
    """The exact complex index of a bent slab, with E normal to the plane of the bend."""
    k0, n = guide.wavenumber(B), math.sqrt(guide.permittivity)
    inner, outer = radius - guide.aspect_ratio, radius + guide.aspect_ratio

    def determinant(index):
        order = index * k0 * radius

        def wave(function, k, r):
            value = function(order, k * r)
            return value, k * function(order - 1, k * r) - order / r * value

        rows = []
        for outside, r in ((mpmath.besselj, inner), (mpmath.hankel2, outer)):
            value, slope = wave(outside, k0, r)
            waves = (wave(function, n * k0, r) for function in (mpmath.besselj, mpmath.bessely))
            rows.append([inside[1] - slope / value * inside[0] for inside in waves])
        return rows[0][0] / rows[0][1] * rows[1][1] - rows[1][0]

    with mpmath.workdps(30):
        return complex(mpmath.findroot(determinant, (start, start + 1e-5), tol=1e-26))


@pytest.mark.parametrize(
    ("permittivity", "aspect_ratio", "B", "radius"),
    [
        (9.8, 1, 0.5, 14),
        (9.8, 0.5, 0.8, 4),  # Three guided wavelengths in a full circle.
        (2.08, 1, 0.8, 40),
        (1.1, 2, 0.4, 100),
        (2, 1, 2, 3),  # The second parallel-plate wave is just at its cut-off.
        (2.08, 10, 0.6, 15),  # A whispering gallery, in a guide with a dozen modes.
    ],
)
def test_a_rod_between_two_planes_is_the_exact_bent_slab(permittivity, aspect_ratio, B, radius):
    guide = Guide(permittivity, aspect_ratio, cover_height=1)
    mode = bent_mode(guide, radius, B)
    exact = slab_index(guide, radius, B, mode.n_eff)
    assert mode.n_eff == pytest.approx(exact.real, abs=5e-5)
    assert mode.n_imaginary == pytest.approx(-exact.imag, rel=3e-3)

    # Of all the exact modes, the dominant one has a single lobe.
    x = np.linspace(-aspect_ratio, aspect_ratio, 200)
    rises = np.diff(vector.bent_fields(guide, radius, B, x, [0.5]).magnitude[0]) > 0
    assert np.count_nonzero(np.diff(rises)) <= 1


@pytest.mark.parametrize(
    ("radius", "n_eff", "n_imaginary"), [(1, 2.757800, 9.295e-4), (2, 2.661426, 5.064e-7)]
)
def test_published_bent_slab(radius, n_eff, n_imaginary):
    cladding, b, wavelength = 1.444, 0.25, 1.55
    guide = Guide((2.845 / cladding) ** 2, 1, cover_height=1)
    B = 4 * b * math.sqrt(guide.permittivity - 1) * cladding / wavelength
    mode = bent_mode(guide, radius / b, B)
    assert cladding * mode.n_eff == pytest.approx(n_eff, abs=2e-5)
    assert cladding * mode.n_imaginary == pytest.approx(n_imaginary, rel=3e-3)


@pytest.mark.parametrize("radius", [1e4, 1e6, 1e15, math.inf])
@pytest.mark.parametrize("guide", [ALUMINA, STACKED, TRAPPED])
def test_a_large_radius_gives_the_straight_guide(guide, radius):
    mode, straight = bent_mode(guide, radius, 1.3), vector.loss_factors(guide, [1.3])
    assert mode.n_eff == pytest.approx(straight.n_eff[0], abs=2e-7)
    assert mode.is_upper_limit
    assert mode.is_upper_limit
    assert mode.radiation_db_per_90 == vector.LEAST_RADIATION
    assert 0 <= mode.n_imaginary < 1e-10
    assert 0 <= mode.junction_db < 1e-6
    for name in FACTORS:
        assert getattr(mode, name) == pytest.approx(getattr(straight, name)[0], rel=1e-4)


def test_radiation_falls_smoothly_to_its_bound():
    modes = [bent_mode(ALUMINA, radius, 1.3) for radius in range(14, 34, 2)]
    resolved = [mode.radiation_db_per_90 for mode in modes if not mode.is_upper_limit]
    assert [mode.is_upper_limit for mode in modes] == [
        place >= len(resolved) for place in range(10)
    ]
    assert resolved[-1] < 5 * vector.LEAST_RADIATION
    assert np.ptp(np.diff(np.log(resolved))) < 0.1


@pytest.mark.parametrize(("guide", "radius"), [(ALUMINA, 30), (STACKED, 100), (TRAPPED, 60)])
def test_a_junction_loses_as_the_square_of_the_change_in_curvature(guide, radius):
    mode, wider = bent_mode(guide, radius, 1.3), bent_mode(guide, 2 * radius, 1.3)
    plain = mode.junction_db
    assert wider.junction_db == pytest.approx(plain / 4, rel=0.03)
    assert junction_db(mode, mode, opposite=True) == pytest.approx(4 * plain, rel=0.03)
    assert junction_db(mode, wider, opposite=True) == pytest.approx(2.25 * plain, rel=0.03)
    assert junction_db(wider, mode) == pytest.approx(plain / 4, rel=0.05)
    assert junction_db(mode, mode) == 0
    assert junction_db(mode, bent_mode(guide, math.inf, 1.3)) == pytest.approx(plain)


def test_a_junction_needs_two_bends_of_one_guide_that_radiate_little():
    mode = bent_mode(ALUMINA, 14, 1.3)
    assert math.isnan(junction_db(mode, bent_mode(ALUMINA, 3, 1.3)))
    assert junction_db(mode, bent_mode(ALUMINA, 14, 1.3, draft=True)) == 0
    with pytest.raises(vector.SolverError, match="one guide at one frequency"):
        junction_db(mode, bent_mode(ALUMINA, 60, 1.1))


@pytest.mark.parametrize("part", ["rod", "layer", "sheet"])
def test_a_dielectric_factor_is_the_slope_of_the_bent_index(part):
    name = "permittivity" if part == "rod" else f"{part}_permittivity"

    def index(scale):
        guide = replace(STACKED, **{name: scale * getattr(STACKED, name)})
        B = 1.6 * STACKED.wavenumber(1) / guide.wavenumber(1)
        return bent_mode(guide, 3, B, draft=True).n_eff

    factor = getattr(bent_mode(STACKED, 3, 1.6, draft=True), f"{part}_factor")
    straight = getattr(vector.loss_factors(STACKED, [1.6], draft=True), f"{part}_factor")[0]
    assert factor == pytest.approx((index(1.001) - index(0.999)) / 0.002, rel=3e-3)
    assert factor != pytest.approx(straight, rel=0.01)


def test_the_conductor_factor_between_two_planes_has_a_closed_form():
    """With E normal to the planes, α·b·η0/Rs is ∂β/∂k0 over k0: the group index."""
    guide, radius, B = Guide(9.8, 1, cover_height=1), 2, 1.0
    low, high = (f * bent_mode(guide, radius, f).n_eff for f in (0.999 * B, 1.001 * B))
    factor = bent_mode(guide, radius, B).conductor_factor
    assert factor == pytest.approx((high - low) / (0.002 * B), rel=2e-3)


@pytest.mark.parametrize("guide", [ALUMINA, STACKED, TRAPPED])
def test_a_wide_bend_has_the_field_of_the_straight_guide(guide):
    x, y = np.linspace(-4.1, 4.1, 24), [0.05, 0.6, 1.5, 2.3]
    bent, straight = (
        vector.bent_fields(guide, 1e6, 1.3, x, y),
        vector.fields(guide, "even1", 1.3, x, y),
    )
    for name in ("ex", "ey", "ez", "hx", "hy", "hz"):
        assert getattr(bent, name) == pytest.approx(getattr(straight, name), abs=5e-3)


def test_the_field_carries_off_the_power_that_the_mode_loses():
    """Between two planes the power through a cylinder is twice n″·k0 times the guide's."""
    guide, radius, B = Guide(9.8, 1, cover_height=1), 8, 0.5
    x = np.linspace(-9, 12, 2101)
    field = vector.bent_fields(guide, radius, B, x, [0.5])
    along = np.trapezoid(-(field.ey * field.hx.conj()).real[0], x)
    outwards = (1 + x[-1] / radius) * (field.ey * (1j * field.hz).conj()).real[0, -1]
    loss = 2 * guide.wavenumber(B) * bent_mode(guide, radius, B).n_imaginary
    assert outwards / along == pytest.approx(loss, rel=5e-3)
    assert not field.magnitude[0, x <= -radius].any()


@pytest.mark.parametrize(("radius", "B"), [(5, 0.9), (1000, 0.7), (100, 0.3)])
def test_a_bend_too_tight_for_a_mode_says_so(radius, B):
    with pytest.raises(vector.NoBentMode, match="too tight to have a mode"):
        bent_mode(ALUMINA, radius, B)


@pytest.mark.parametrize(
    ("guide", "radius", "part"),
    [(ALUMINA, 1, "rod"), (ALUMINA, -8, "rod"), (ALUMINA, math.nan, "rod"), (TRAPPED, 2, "trough")],
)
def test_a_radius_must_clear_the_guide(guide, radius, part):
    with pytest.raises(vector.SolverError, match=f"does not clear the {part}") as caught:
        bent_mode(guide, radius, 1.3)
    assert not isinstance(caught.value, vector.NoBentMode)


def test_a_bend_outside_the_verified_range_has_a_warning():
    assert vector.bend_accuracy_warning(TRAPPED, 16) is None
    assert "radius" in vector.bend_accuracy_warning(ALUMINA, 1.1)
    assert "radius" in vector.bend_accuracy_warning(Guide(9.8, 0.2), 0.5)
    assert "guided wavelengths" in vector.bend_accuracy_warning(ALUMINA, 2, B=1.3)
    assert "wall" in vector.bend_accuracy_warning(replace(TRAPPED, trough_half_width=9), 30)


def test_a_mode_can_be_sent_to_another_process():
    mode = bent_mode(ALUMINA, 9, 1.3)
    sent = pickle.dumps(mode)
    assert len(sent) < 2000
    assert pickle.loads(sent).junction_db == mode.junction_db
