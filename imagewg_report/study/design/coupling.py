"""A rod and its neighbour: the even and odd modes, the coupling length and the crosstalk.

The coupling is L/L_c, the shared length over the coupling length. Past 1 the crosstalk stays at
0 dB, so that a null at twice the coupling length is never a pass.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.study.design.band_edges import guide_of

LEAST_SPLIT = 1e-14
"""A smaller n_even − n_odd is mostly rounding, so this stands for it, as a bound."""

_pair_indices = lru_cache(maxsize=1024)(vector.pair_indices)


class Pair(NamedTuple):
    """A pair at several frequencies, in metres and dB; NaN where the odd mode is cut off."""

    n_even: FloatArray
    n_odd: FloatArray
    coupling_length: FloatArray
    crosstalk: FloatArray
    coupling_is_unresolved: FloatArray


def pair(section: CrossSection, hertz: FloatArray, draft: bool = False) -> Pair:
    """The crosstalk is NaN too if the neighbour has no length."""
    assert section.neighbour is not None
    gap, B = section.neighbour.gap / section.height, tuple((hertz / section.hz_per_B).tolist())
    n_even, n_odd = _pair_indices(guide_of(section), gap, B, draft=draft)
    split = n_even - n_odd
    coupling_length = LIGHT_SPEED / (2 * hertz * np.maximum(split, LEAST_SPLIT))
    coupling = (section.neighbour.length or np.nan) / coupling_length
    return Pair(
        n_even, n_odd, coupling_length, to_decibels(coupling), (split < LEAST_SPLIT).astype(float)
    )


def to_decibels(coupling: FloatArray) -> FloatArray:
    """The crosstalk, sin²(π·L/(2·L_c)) in dB."""
    return 20 * np.log10(np.sin(np.pi / 2 * np.minimum(coupling, 1)))
