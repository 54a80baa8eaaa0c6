"""How far a wave's electric field reaches beyond the rod."""

import math

import numpy as np

from ..arrays import FloatArray
from .wave import Wave

THRESHOLD = 0.01
"""The share of the rod's typical peak |E| at which the field ends: −40 dB in power."""

_CORE = np.linspace(0, 1, 13)
_NEAREST = 1e-3
_SAMPLES_PER_DECADE = 10


def typical_peak(wave: Wave) -> float:
    """The greatest |E| in the middle 80 % of the rod's width and height.

    That keeps clear of the corners, where the field has no bound.
    """
    x = 0.8 * wave.guide.aspect_ratio * _CORE
    y = wave.guide.layer_thickness + 0.1 + 0.8 * _CORE
    return math.sqrt(wave.sample(x, y).intensity.max())


def reach(wave: Wave) -> tuple[float, float]:
    """The distances from the side face and the top face beyond which |E| is under the threshold.

    The first holds at every height, and the second at every x.
    """
    guide = wave.guide
    furthest = 12 / (wave.slab.k0 * math.sqrt(wave.excess)) + _NEAREST
    count = math.ceil(_SAMPLES_PER_DECADE * math.log10(furthest / _NEAREST)) + 2
    distances = np.geomspace(_NEAREST, furthest, count)
    x = np.append(guide.aspect_ratio * _CORE, guide.aspect_ratio + distances)
    y = np.append(guide.top * _CORE, guide.top + distances)
    relative = np.sqrt(wave.sample(x, y).intensity) / (THRESHOLD * typical_peak(wave))
    beyond = np.s_[len(_CORE) :]
    return (
        _last_crossing(distances, relative.max(axis=0)[beyond]),
        _last_crossing(distances, relative.max(axis=1)[beyond]),
    )


def _last_crossing(distances: FloatArray, envelope: FloatArray) -> float:
    """Where an envelope last falls through 1, taking it to be exponential between samples."""
    above = np.flatnonzero(envelope[:-1] >= 1)
    if not len(above):
        return 0.0
    pair = [above[-1] + 1, above[-1]]
    return float(np.interp(0, np.log(envelope[pair]), distances[pair]))
