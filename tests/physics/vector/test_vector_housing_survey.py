"""Random housed guides over the verified range, straight and bent, against finer solves.

Set VECTOR_SURVEY to a number of guides to look at more than the usual few.
"""

import os
from dataclasses import replace

import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide
from imagewg_report.physics.vector.bend.mode import at_resolution
from imagewg_report.physics.vector.bend.paths import Resolution
from imagewg_report.physics.vector.core.branch import CUT_OFF, branch
from imagewg_report.physics.vector.core.grid import STANDARD
from imagewg_report.physics.vector.properties import all_properties

SEEDS = range(int(os.environ.get("VECTOR_SURVEY", "6")))
MODES = ["even1", "even1", "even1", "odd1", "odd1", "even2", "odd2", "odd3", "even5"]
FINER_BEND = Resolution(order=5, step=0.25, tolerance=1e-8, nodes=6)


class Draw:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def spread(self, low, high):
        """Log-uniform, but at each end of the range one time in ten."""
        return float(low * (high / low) ** np.clip(self.random.uniform(-0.125, 1.125), 0, 1))

    def one_of(self, *values):
        return values[self.random.integers(len(values))]

    def guide(self, largest, thickest_sheet):
        """A housed guide. Often the rod touches the walls or the lid, or nearly does."""
        spread, one_of = self.spread, self.one_of
        layer = one_of((), (), (spread(1e-4, 1), one_of(1, spread(1, 100))))
        guide = Guide(1 + spread(0.05, 99), spread(0.1, 10), *layer)
        if one_of(True, False, False):
            sheet = spread(1e-3, thickest_sheet), one_of(spread(1, 100), spread(1, 4))
            guide = replace(guide, sheet_thickness=sheet[0], sheet_permittivity=sheet[1])
        width, height = (
            min(size + one_of(0, spread(1e-6, 0.1), spread(0.1, 5), spread(1, largest)), largest)
            for size in (guide.aspect_ratio, guide.top)
        )
        return replace(guide, housing_half_width=width, housing_height=height)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_default_grid_has_converged(seed):
    draw = Draw(seed)
    guide, mode = replace(draw.guide(50, 3), damped=seed % 3 == 2), draw.one_of(*MODES)
    if mode == "even1":
        onset = vector.housing_cutoffs(guide)[mode]
    else:
        cutoff = vector.cutoffs(guide, [mode]).get(mode)
        assert not cutoff or 0 <= cutoff.ex_share <= 1
        onset = cutoff.frequency if cutoff else np.inf
    B = min(draw.one_of(onset * draw.spread(1.02, 6), max(1.02 * onset, draw.spread(1, 3))), 20)
    fine = branch(guide, mode, STANDARD + 2, max(B, 4))
    if onset > 19:
        assert not fine.exceeds(CUT_OFF, 18.9)
        return
    assert not fine.exceeds(CUT_OFF, onset * (1 - 1e-4))
    assert fine.exceeds(CUT_OFF, onset * (1 + 1e-4))
    if not fine.exceeds(1e-5, B):  # A sheet has caught up with the mode again.
        assert fine.may_fall
        return

    exact, found = all_properties(fine, B), vector.propagation(guide, B, mode)
    tolerances = {
        "n_eff": {"abs": 2e-6 / min(exact["n_eff"], 1), "rel": 0},
        "group_index": {"rel": 2e-4},
        "group_index_slope": {"abs": 5e-3, "rel": 5e-3},
        "reach_side": {"abs": 0.05, "rel": 0.1},
        "reach_top": {"abs": 0.05, "rel": 0.1},
    }
    for name, value in exact.items():
        tolerance = tolerances.get(name, {"abs": 1e-5, "rel": 3e-3})
        assert getattr(found, name)[0] == pytest.approx(value, **tolerance), name


@pytest.mark.parametrize("seed", SEEDS)
def test_the_loss_factors_are_the_slopes_of_the_index(seed):
    """A wrong field would converge too, but would not agree with the eigenvalue's own slopes."""
    draw = Draw(seed)
    guide = draw.guide(50, 3)
    B = vector.housing_cutoffs(guide, draft=True)["even1"] * draw.spread(1.1, 4)
    found, step = vector.propagation(guide, B), 1e-5

    def index(scale=1, **changes):
        other = replace(guide, **changes)
        same_k0 = guide.wavenumber(B) / other.wavenumber(1)
        return vector.effective_index(other, "even1", scale * same_k0)

    up, down = (index(permittivity=guide.permittivity * (1 + s)) for s in (step, -step))
    assert found.rod_factor[0] == pytest.approx((up - down) / (2 * step), rel=3e-3, abs=1e-3)
    slope = (index(1 + step) - index(1 - step)) / (2 * step)
    assert found.group_index[0] == pytest.approx(index() + slope, rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_backward_wave_comes_under_the_limit_unfound(seed):
    guide = Draw(seed).guide(50, 3)
    limit = vector.single_mode_limit(guide)
    B = 0.999 * min(limit, vector.backward_onset(guide, limit))
    squares = np.linspace(0.01, 1, 40) ** 2 * guide.highest_permittivity
    curves = [branch(guide, mode, STANDARD - 2) for mode in ("odd1", "even2")]
    assert not any(curve.exceeds(square, B) for curve in curves for square in squares)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_bend_does_not_depend_on_the_settings(seed):
    draw = Draw(seed)
    while True:
        guide = draw.guide(50, 1)
        start = vector.usable_range(guide, 1.02, draft=True)[0]
        B = np.nanmax([start, 1.1 * vector.housing_cutoffs(guide, draft=True)["even1"]])
        B *= draw.spread(1, 2)
        radius = max(1.2 * guide.housing_half_width, 1) * draw.spread(1, 30)
        if B < 5 and vector.bend_accuracy_warning(guide, radius, B) is None:
            break
    finer = at_resolution(guide, radius, B, FINER_BEND)
    for draft, index, share in ((False, 2e-4, 0.01), (True, 2e-3, 0.05)):
        mode = vector.bent_mode(guide, radius, B, draft=draft)
        assert mode.n_eff == pytest.approx(finer.n_eff, abs=index)
        assert mode.radiation_db_per_90 == 0
        assert mode.junction_db == pytest.approx(finer.junction_db, rel=2 * share, abs=1e-4)
        for name in ("rod_factor", "layer_factor", "sheet_factor", "conductor_factor"):
            assert getattr(mode, name) == pytest.approx(getattr(finer, name), rel=share, abs=1e-3)
