"""Random bends of every kind of guide, solved again with every inner setting changed.

Set VECTOR_SURVEY to a number of guides to look at more than the usual few.
"""

import math
import os

import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide, bent_mode
from imagewg_report.physics.vector.bend.mode import at_resolution
from imagewg_report.physics.vector.bend.paths import Resolution

FINER = Resolution(order=5, step=0.25, tolerance=1e-8, nodes=6, angle=0.55, headroom=1000)
KINDS = ("bare", "layer", "sheet", "strip", "cover", "trough", "sheet and cover")
FACTORS = ("rod_factor", "layer_factor", "sheet_factor", "conductor_factor")


def random_guide(kind, between, chance):
    permittivity, a = 1 + between(0.05, 99), between(0.1, 10)
    if kind == "layer":
        return Guide(permittivity, a, between(0.01, 1), between(1, 12))
    if kind == "cover":
        return Guide(permittivity, a, cover_height=1 + between(0.02, 5))
    if kind == "trough":
        width = a + chance(0.8) * between(0.02, 3)
        depth = min(between(0.1, 3), 1 + 2 * width)
        return Guide(permittivity, a, trough_half_width=width, trough_depth=depth)
    if kind == "strip":
        strip = 1 + between(0.5, 10)
        sheet = strip * between(1, 1.6)
        return Guide(strip, a, sheet_thickness=between(0.2, 1), sheet_permittivity=sheet)
    if kind == "bare":
        return Guide(permittivity, a)
    thickness = between(0.01, 1)
    cover = None if kind == "sheet" else 1 + thickness + chance(0.7) * between(0.02, 5)
    return Guide(
        permittivity,
        a,
        sheet_thickness=thickness,
        sheet_permittivity=between(1, permittivity),
        cover_height=cover,
    )


def random_bend(seed):
    """A guide, a frequency at which it guides, and a verified radius that has a mode."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return math.exp(random.uniform(math.log(low), math.log(high)))

    excess = 0
    while excess < 1e-3:
        guide = random_guide(KINDS[seed % len(KINDS)], between, lambda odds: random.random() < odds)
        B = between(0.6, 5)
        index = float(vector.effective_index(guide, "even1", B, draft=True))
        excess = index**2 - float(vector.surface_index(guide, B)) ** 2

    # At about this radius the field falls by one neper on its way to the caustic.
    radius = 1.5 * index**2 / (guide.wavenumber(B) * excess**1.5) * between(0.3, 6)
    radius = max(radius, 1.2 * (guide.trough_half_width or guide.aspect_ratio), 1)
    while True:
        try:
            bent_mode(guide, radius, B, draft=True)
            if "circle" not in (vector.bend_accuracy_warning(guide, radius, B) or ""):
                return guide, radius, B
        except vector.NoBentMode:
            pass
        radius *= 1.5


@pytest.mark.parametrize("seed", range(int(os.environ.get("VECTOR_SURVEY", "7"))))
def test_a_bend_does_not_depend_on_the_settings_and_radiates_less_as_it_widens(seed):
    guide, radius, B = random_bend(seed)
    assert vector.bend_accuracy_warning(guide, radius, B) is None
    finer = at_resolution(guide, radius, B, FINER)
    for draft, index, share in ((False, 2e-4, 0.01), (True, 2e-3, 0.05)):
        mode = bent_mode(guide, radius, B, draft=draft)
        assert mode.n_eff == pytest.approx(finer.n_eff, abs=index)
        assert mode.radiation_db_per_90 == pytest.approx(finer.radiation_db_per_90, rel=share)
        if abs(finer.radiation_db_per_90 / vector.JUNCTION_RADIATION - 1) > share:
            expected = pytest.approx(finer.junction_db, rel=2 * share, abs=1e-5, nan_ok=True)
            assert mode.junction_db == expected
        for name in FACTORS:
            assert getattr(mode, name) == pytest.approx(getattr(finer, name), rel=share, abs=1e-3)

    modes = [bent_mode(guide, scale * radius, B, draft=True) for scale in (1, 1.3, 2, 4)]
    radiation = [mode.radiation_db_per_90 for mode in modes]
    assert radiation == sorted(radiation, reverse=True)
    for mode in modes:
        assert mode.n_imaginary > 0
        assert mode.junction_db >= 0 or mode.radiation_db_per_90 > vector.JUNCTION_RADIATION
