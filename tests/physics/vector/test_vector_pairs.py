"""Two equal rods side by side."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide, SolverError

PAIRS = np.genfromtxt(Path(__file__).parents[2] / "data/pairs.csv", delimiter=",", names=True)
ALUMINA = Guide(9.8, 1)
EVERYTHING = Guide(9.8, 1, 0.05, 3, sheet_thickness=0.2, sheet_permittivity=2.2, cover_height=2.5)


@pytest.mark.parametrize("row", PAIRS, ids=lambda row: str(row.item()[:6]))
def test_the_reference_pairs(row):
    guide = Guide(row["permittivity"], row["aspect_ratio"])
    if row["sheet_over_b"] > 0:
        sheet = row["sheet_over_b"], row["sheet_permittivity"]
        guide = replace(guide, sheet_thickness=sheet[0], sheet_permittivity=sheet[1])
    for draft, in_index, in_length in ((False, 1e-6, 1e-3), (True, 1e-3, 1e-2)):
        n_even, n_odd = vector.pair_indices(guide, row["gap_over_b"], row["B"], draft=draft)
        assert (n_even, n_odd) == pytest.approx((row["n_even"], row["n_odd"]), abs=in_index, rel=0)
        length = math.pi / (guide.wavenumber(row["B"]) * (n_even - n_odd))
        assert length == pytest.approx(row["coupling_length_over_b"], rel=in_length)


@pytest.mark.parametrize("guide", [ALUMINA, EVERYTHING])
@pytest.mark.parametrize("gap", [0, 2e-7])
def test_a_pair_with_no_gap_is_one_wide_rod(guide, gap):
    wide = [
        vector.effective_index(replace(guide, aspect_ratio=2), m, 1.3) for m in ("even1", "odd1")
    ]
    found = np.array(vector.pair_indices(guide, gap, 1.3))
    assert found == pytest.approx(np.array(wide), abs=1e-8 + 10 * gap, rel=0)


@pytest.mark.parametrize("guide", [ALUMINA, EVERYTHING])
@pytest.mark.parametrize("gap", [100, 1e6])
def test_a_distant_neighbour_leaves_one_rod_and_the_least_splitting(guide, gap):
    n_even, n_odd = vector.pair_indices(guide, gap, 1.3)
    assert n_even == pytest.approx(vector.effective_index(guide, "even1", 1.3), abs=1e-12, rel=0)
    assert n_even - n_odd == np.spacing(n_odd)


@pytest.mark.parametrize("gap", [0.1, 2, 6, 7, 12, 18])
def test_the_splitting_between_touching_planes_is_that_of_two_slabs(gap):
    guide, B = Guide(9.8, 1, cover_height=1), 1.1
    k0 = guide.wavenumber(B)

    def resonance(n, power):
        kx, decay = k0 * math.sqrt(9.8 - n**2), k0 * math.sqrt(n**2 - 1)
        inner = decay * math.tanh(decay * gap / 2) ** power
        return 2 * kx - math.atan(decay / kx) - math.atan(inner / kx)

    even, odd = (brentq(resonance, 1.1, 3.13, args=(power,), xtol=1e-15) for power in (1, -1))
    n_even, n_odd = vector.pair_indices(guide, gap, B)
    assert n_even == pytest.approx(even, abs=1e-7, rel=0)
    assert n_even - n_odd == pytest.approx(even - odd, rel=1e-5, abs=2e-15)


@pytest.mark.parametrize("guide", [ALUMINA, EVERYTHING])
def test_the_splitting_falls_smoothly_through_twelve_decades(guide):
    splittings = [np.subtract(*vector.pair_indices(guide, gap, 1.5)) for gap in range(3, 22, 2)]
    rates = -np.diff(np.log(splittings)) / 2
    n_eff, n_s = vector.effective_index(guide, "even1", 1.5), vector.surface_index(guide, 1.5)
    assert rates == pytest.approx(guide.wavenumber(1.5) * np.sqrt(n_eff**2 - n_s**2), rel=0.1)
    assert abs(np.diff(rates[2:])).max() < 0.015


def test_a_curve_runs_from_unbound_through_a_cut_off_odd_mode():
    B = np.linspace(0, 1.6, 41)
    n_even, n_odd = vector.pair_indices(ALUMINA, 0.25, B)
    assert n_even[0] == 1 < n_even[24]
    assert np.isnan(n_odd[:25]).all()
    for i in (24, 29, 33, 38):
        alone = vector.pair_indices(ALUMINA, 0.25, B[i])
        np.testing.assert_allclose((n_even[i], n_odd[i]), alone, rtol=0, atol=1e-5)


def test_the_pair_is_that_of_even1_where_an_ex_mode_lies_above_it():
    guide, B = Guide(9.8, 1, sheet_thickness=1, sheet_permittivity=1.1), 2.2
    even1, odd1 = (vector.effective_index(guide, mode, B) for mode in ("even1", "odd1"))
    n_even, n_odd = vector.pair_indices(guide, 2, B)
    assert even1 - 0.02 < n_odd < even1 < n_even < even1 + 0.02 < odd1


@pytest.mark.parametrize(
    ("guide", "gap", "reason"),
    [
        (ALUMINA, -0.1, "gap is -0.1"),
        (ALUMINA, math.nan, "gap is nan"),
        (Guide(9.8, 1, trough_half_width=5, trough_depth=1), 1, "in a trough"),
    ],
)
def test_an_impossible_pair_is_refused(guide, gap, reason):
    with pytest.raises(SolverError, match=reason):
        vector.pair_indices(guide, gap, 1.3)
