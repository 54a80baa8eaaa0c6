"""The default grid against one about sixty times as accurate, over the whole verified range.

Set VECTOR_SURVEY to a number of random guides to look at more than the usual few.
"""

import math
import os
from types import SimpleNamespace

import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.modes import VECTOR_MODES
from imagewg_report.physics.vector import Guide
from imagewg_report.physics.vector.core.branch import BARELY_BOUND, CUT_OFF, branch
from imagewg_report.physics.vector.core.grid import STANDARD
from imagewg_report.physics.vector.core.root_finding import rising_zero
from imagewg_report.physics.vector.properties import all_properties

FINE = STANDARD + 2

# The last number is B over the frequency at which the mode is first bound.
HARD_CASES = [
    (Guide(1.05, 0.1), "even1", 1.5),
    (Guide(1.05, 10), "even1", 1.01),
    (Guide(1.05, 1), "odd1", 1.001),
    (Guide(1.05, 1), "odd2", 1.001),
    (Guide(100, 0.1), "even2", 1.17),
    (Guide(100, 10), "odd2", 1.0001),
    (Guide(100, 10), "even2", 20),
    (Guide(12, 0.1), "even2", 1.21),
    (Guide(9.8, 1), "even2", 1.01),
    (Guide(9.8, 1, 1e-4), "even1", 2),
    (Guide(9.8, 1, 1e-8), "even1", 2),
    (Guide(12, 0.3, 0.04), "even1", 1.4),
    (Guide(2.08, 1, 1, 1), "odd1", 1.1),
    (Guide(1.05, 0.1, 0.008, 3), "odd2", 3),
]


def random_case(seed):
    random = np.random.default_rng(seed)

    def spread(low, high):
        """Log-uniform, but at each end of the range one time in ten."""
        return float(low * (high / low) ** np.clip(random.uniform(-0.125, 1.125), 0, 1))

    layer = (spread(1e-4, 1), random.choice([1, spread(1, 100)])) if seed % 2 else ()
    guide = Guide(1 + spread(0.05, 99), spread(0.1, 10), *layer)
    return guide, str(random.choice(VECTOR_MODES)), 1 + spread(1e-3, 10)


SURVEY = [random_case(seed) for seed in range(int(os.environ.get("VECTOR_SURVEY", "6")))]


@pytest.mark.parametrize(("guide", "mode", "above_onset"), HARD_CASES + SURVEY)
def test_the_default_grid_has_converged(guide, mode, above_onset):
    fine = branch(guide, mode, FINE)
    onset = fine.frequency(BARELY_BOUND if fine.is_dominant else CUT_OFF)
    if fine.is_dominant:
        assert vector.frequency_at_index(guide, 1.000001) == pytest.approx(onset, rel=1e-3)
    else:
        assert branch(guide, mode, STANDARD).frequency(CUT_OFF) == pytest.approx(onset, rel=1e-5)
        draft = vector.cutoffs(guide, draft=True)[mode]
        assert draft.frequency == pytest.approx(onset, rel=2e-3)

    frequency = onset * above_onset
    exact = SimpleNamespace(**all_properties(branch(guide, mode, FINE, frequency), frequency))
    index = vector.effective_index(guide, mode, frequency)
    assert index == pytest.approx(exact.n_eff, abs=5e-7, rel=0)
    if exact.n_eff > 1 + 1.01e-6 and frequency <= 20:
        found = vector.propagation(guide, [frequency], mode)
        assert found.group_index[0] == pytest.approx(exact.group_index, rel=1e-4)
        slope = pytest.approx(exact.group_index_slope, rel=2e-3, abs=2e-3)
        assert found.group_index_slope[0] == slope
        for name in ("rod_factor", "layer_factor", "ground_factor", "power_in_rod", "ex_share"):
            value = pytest.approx(getattr(exact, name), rel=2e-3, abs=1e-6)
            assert getattr(found, name)[0] == value, name


def test_nothing_happens_where_a_slab_mode_passes_through_normal_incidence():
    """Two terms in 1/λ cancel there, and would leave a spike if they failed to."""
    guide = Guide(9.8, 1)
    mode = branch(guide, "even1", STANDARD)

    def te_values(B):
        return mode.slabs(B).of[mode.section.columns[0].stack].te_values

    passing = np.searchsorted(te_values(1.3), 0) - 1
    crossing = rising_zero(lambda B: te_values(B)[passing], 1.3, 0.01, (1.2, 1.5)).x
    offsets = np.array([-1e-4, 0, 1e-8, 1e-7, 1e-6, 1e-4])
    indices = vector.effective_index(guide, "even1", crossing + offsets)
    assert indices == pytest.approx(np.interp(offsets, offsets[::5], indices[::5]), abs=1e-7, rel=0)


def test_a_layer_like_the_rod_makes_a_taller_rod():
    layered = vector.effective_index(Guide(9.8, 1, 0.25, 9.8), "odd1", 1.6)
    taller = vector.effective_index(Guide(9.8, 1 / 1.25), "odd1", 1.6 * 1.25)
    assert layered == pytest.approx(taller, abs=3e-7, rel=0)


def test_the_limit_varies_smoothly_where_the_grid_gains_an_element():
    thicknesses = 0.04 + 1e-5 * np.array([-1.5, -0.5, 0.5, 1.5])
    steps = np.diff([vector.single_mode_limit(Guide(9.8, 1, t, 3)) for t in thicknesses])
    assert steps == pytest.approx(steps[0], abs=1e-7)
    assert not math.isclose(steps[0], 0, abs_tol=1e-6)
