"""Random guides of every kind over the verified range, against a grid two orders finer.

Set VECTOR_SURVEY to a number of guides to look at more than the usual few.
"""

import math
import os
from dataclasses import replace

import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide
from imagewg_report.physics.vector.core.branch import BARELY_BOUND, CUT_OFF, branch
from imagewg_report.physics.vector.core.grid import STANDARD
from imagewg_report.physics.vector.pair import Pair
from imagewg_report.physics.vector.properties import all_properties

FINE = STANDARD + 2
MODES = ["even1", "even1", "even1", "odd1", "odd1", "even2", "odd2", "odd3", "even5"]
MIN_INDEX = 1.002


def random_case(seed):
    """A guide, a mode, B over that mode's onset, and a gap. Many heights coincide on purpose."""
    random = np.random.default_rng(seed)

    def spread(low, high):
        """Log-uniform, but at each end of the range one time in ten."""
        return float(low * (high / low) ** np.clip(random.uniform(-0.125, 1.125), 0, 1))

    def one_of(*values):
        return float(random.choice(values))

    def clearance():
        return one_of(0, spread(1e-4, 1), spread(0.1, 10), spread(0.1, 1000))

    layer = (spread(1e-4, 1), one_of(1, spread(1, 100))) if random.random() < 0.35 else ()
    guide = Guide(1 + spread(0.05, 99), spread(0.1, 10), *layer)
    kind = ("sheet", "cover", "trough", "sheet and cover")[seed % 4]
    if "sheet" in kind:
        similar = min(1 + (guide.permittivity - 1) * spread(0.1, 3), 100)
        permittivity = one_of(guide.permittivity, spread(1, 100), similar, similar)
        thickness = one_of(spread(1e-4, 3), spread(0.1, 3))
        guide = replace(guide, sheet_thickness=thickness, sheet_permittivity=permittivity)
    if "cover" in kind:
        guide = replace(guide, cover_height=guide.top + clearance())
    if kind == "trough":
        width = min(guide.aspect_ratio + clearance(), 1000)
        depth = one_of(guide.top, guide.base or guide.top, spread(1e-3, 10), spread(0.3, 10))
        depth = min(depth, guide.top + 2 * width)
        guide = replace(guide, trough_half_width=width, trough_depth=depth)
    return guide, str(random.choice(MODES)), 1 + spread(1e-3, 5), spread(0.01, 30)


@pytest.mark.parametrize("seed", range(int(os.environ.get("VECTOR_SURVEY", "8"))))
def test_the_default_grid_has_converged(seed):
    guide, mode, above_onset, gap = random_case(seed)
    if mode == "even1":
        excess, onset = MIN_INDEX**2 - 1, vector.usable_range(guide, MIN_INDEX)[0]
    else:
        cutoffs = vector.cutoffs(guide, [mode])
        excess, onset = CUT_OFF, cutoffs[mode].frequency if cutoffs else math.nan
    if not onset < 20:
        fine = branch(guide, mode, FINE, 20)
        assert not any(fine.exceeds(excess, B) for B in np.geomspace(0.1, 19.9, 9))
        return

    B = min(onset * above_onset, 20)
    fine = branch(guide, mode, FINE, max(B, 4))
    if onset:
        reference, error = fine, 1e-4
        if guide.trough_depth and mode in ("even2", "even5"):
            # In a deep trough rounding moves these cut-offs, and more so at each higher order.
            reference, error = branch(guide, mode, FINE - 1, max(B, 4)), 1e-3
        assert not reference.exceeds(excess, onset * (1 - error))
        assert reference.exceeds(excess, onset * (1 + error))
    if not fine.exceeds(1.1 * BARELY_BOUND, B):
        assert not vector.effective_index(guide, mode, B) > fine.surface_wave(B)[0] + 4e-6
        return

    exact, found = all_properties(fine, B), vector.propagation(guide, B, mode)
    assert found.surface_index[0] == pytest.approx(fine.surface_wave(B)[0], abs=2e-6, rel=0)
    tolerances = {
        "n_eff": {"abs": 2e-6, "rel": 0},
        "group_index": {"rel": 2e-4},
        "group_index_slope": {"abs": 5e-3, "rel": 5e-3},
        "reach_side": {"abs": 0.05, "rel": 0.1},
        "reach_top": {"abs": 0.05, "rel": 0.1},
    }
    for name, value in exact.items():
        tolerance = tolerances.get(name, {"abs": 1e-5, "rel": 3e-3})
        assert getattr(found, name)[0] == pytest.approx(value, **tolerance), name

    if mode == "even1" and guide.trough_depth is None:
        pair, (n_even, n_odd) = Pair(fine, gap), vector.pair_indices(guide, gap, B)
        assert np.isfinite(n_odd) == pair.odd.exceeds(CUT_OFF, B)
        if np.isfinite(n_odd):
            index, splitting = pair.solve(B)
            assert n_even == pytest.approx(index, abs=2e-6, rel=0)
            assert n_even - n_odd == pytest.approx(splitting, abs=4e-15, rel=1e-3)
