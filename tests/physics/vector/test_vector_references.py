"""The solver at its default settings, against numbers from elsewhere (see tests/data/README.md)."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide

DATA = Path(__file__).parents[2] / "data"


def each_row(name):
    table = np.genfromtxt(DATA / name, delimiter=",", names=True)
    return pytest.mark.parametrize("row", table, ids=lambda row: str(row.item()[:3]))


@each_row("vector_limits.csv")
def test_cutoffs_and_usable_band(row):
    guide = Guide(row["permittivity"], row["aspect_ratio"])
    cutoffs = vector.cutoffs(guide)
    odd, even = cutoffs["odd1"].frequency, cutoffs["even2"].frequency
    assert (odd, even) == pytest.approx((row["odd_cutoff"], row["even_cutoff"]), rel=3e-4)
    assert vector.single_mode_limit(guide) == min(odd, even)
    assert vector.frequency_at_index(guide, 1.05) == pytest.approx(row["usable_from"], rel=2e-4)


@each_row("vector_dominant.csv")
def test_index_delay_and_loss_of_the_dominant_mode(row):
    guide = Guide(*row[["permittivity", "aspect_ratio", "layer_over_b", "layer_permittivity"]])
    index = vector.effective_index(guide, "even1", row["B"])
    assert index == pytest.approx(row["n_eff"], abs=2e-6, rel=0)
    figures = vector.propagation(guide, [row["B"]])
    assert figures.n_eff[0] == pytest.approx(row["n_eff"], abs=2e-6, rel=0)
    assert figures.group_index[0] == pytest.approx(row["group_index"], rel=1e-4)
    assert figures.rod_factor[0] == pytest.approx(row["dielectric_factor"], rel=2e-4)
    assert figures.conductor_factor[0] == pytest.approx(row["conductor_factor"], rel=2e-3)


@pytest.mark.parametrize(("aspect_ratio", "published"), [(1, 0.715), (2, 0.807)])
def test_goells_rods(aspect_ratio, published):
    index = vector.effective_index(Guide(1.0201, aspect_ratio), "even1", 2)
    assert (index**2 - 1) / 0.0201 == pytest.approx(published, abs=0.004)


@pytest.mark.parametrize(
    ("guide", "mode", "frequency", "femwell"),
    [
        (Guide(9.8, 1), "odd1", 1.8, 1.65905967),
        (Guide(9.8, 1), "odd2", 2.2, 1.81317372),
        (Guide(9.8, 1), "even2", 2.6, 1.54379271),
        (Guide(1.1, 1), "odd2", 2.0, 1.01575828),
        (Guide(3.8, 5), "even2", 1.3, 1.44920268),
        (Guide(11.7, 0.2), "odd1", 5.0, 1.36076752),
        (Guide(100, 1), "even1", 1.45, 5.13079419),
        (Guide(2.08, 1, 0.3, 9.8), "even1", 1.0, 1.65808553),
        (Guide(11.7, 0.5, 0.05, 2.5), "odd1", 2.8, 1.79400210),
    ],
)
def test_higher_modes_and_layers_agree_with_femwell(guide, mode, frequency, femwell):
    assert vector.effective_index(guide, mode, frequency) == pytest.approx(femwell, abs=1e-6, rel=0)


def test_a_widening_rod_tends_to_the_grounded_slab():
    """The edges' effect is a series in b/a, so four widths extrapolate to an infinite one."""
    ratios = np.array([40, 55, 75, 100])
    rods = [vector.propagation(Guide(9.8, ratio), [1.0]) for ratio in ratios]
    figures = [(rod.n_eff[0], rod.conductor_factor[0]) for rod in rods]
    n_eff, conductor_factor = np.polynomial.polynomial.polyfit(1 / ratios, figures, 3)[0]
    assert n_eff == pytest.approx(1.7248336, abs=2e-6, rel=0)
    assert conductor_factor == pytest.approx(3.57399, rel=1e-4)


def test_a_wide_layered_rod_lies_just_under_its_slabs_transverse_resonance():
    guide, frequency = Guide(9.8, 100, 0.02, 3.0), 2.5
    k0 = guide.wavenumber(frequency)

    def resonance(n):
        in_rod, in_air = k0 * math.sqrt(9.8 - n**2), k0 * math.sqrt(n**2 - 1)
        in_layer = k0 * math.sqrt(n**2 - 3.0)
        loads = in_air, in_layer * math.tanh(0.02 * in_layer) / 3.0
        return in_rod - sum(math.atan(9.8 * load / in_rod) for load in loads)

    slab = brentq(resonance, 2, 3.1)
    half_wave_across = math.pi / (2 * guide.aspect_ratio * k0)
    deficit = slab**2 - vector.effective_index(guide, "even1", frequency) ** 2
    assert deficit == pytest.approx(half_wave_across**2, rel=0.02)


@pytest.mark.parametrize(
    ("permittivity", "shares"),
    [
        (1.1, [1.00, 1.00, 0.50, 0.00, 0.00]),
        (2.08, [0.94, 0.82, 0.50, 0.18, 0.06]),
        (9.8, [0.37, 0.45, 0.50, 0.55, 0.63]),
    ],
)
def test_polarisation_of_the_first_odd_mode(permittivity, shares):
    for ratio, share in zip([0.5, 0.8, 1, 1.25, 2], shares, strict=True):
        cutoff = vector.cutoffs(Guide(permittivity, ratio), draft=True)["odd1"]
        assert cutoff.ex_share == pytest.approx(share, abs=0.006)
        assert cutoff.hybrid == (0.25 < share < 0.75)


@pytest.mark.parametrize(
    ("guide", "mode", "names"),
    [
        (Guide(2.08, 0.5), "odd1", ("Ex11",)),
        (Guide(2.08, 0.5), "odd2", ("Ey21",)),
        (Guide(2.08, 0.5), "even2", ("Ey12",)),
        (Guide(2.08, 2), "odd1", ("Ey21",)),
        (Guide(2.08, 2), "even2", ("Ey31",)),
        (Guide(2.08, 10), "odd2", ("Ey41",)),
        (Guide(9.8, 1), "odd1", ("Ex11", "Ey21")),
    ],
)
def test_modes_resemble_those_that_the_paper_expects(guide, mode, names):
    assert vector.cutoffs(guide, draft=True)[mode].resembles == names
