"""How far a wave's electric field reaches beyond the rod."""

import math
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from ...arrays import FloatArray
from .mode_field import ModeField

THRESHOLD = 0.01
"""The share of the rod's typical peak |E| at which the field ends: −40 dB in power."""

_ACROSS = np.linspace(0, 1, 13)
_NEAREST = 1e-3


def typical_peak(wave: ModeField) -> float:
    """The greatest |E| in the middle 80 % of the rod's width and height.

    That keeps clear of the corners, where the field has no bound.
    """
    x = 0.8 * wave.guide.aspect_ratio * _ACROSS
    y = wave.guide.layer_thickness + 0.1 + 0.8 * _ACROSS
    return math.sqrt(wave.sample(x, y).intensity.max())


def clearances(wave: ModeField) -> tuple[float, float]:
    """The distances from the side face and the top face beyond which |E| is under the threshold.

    The first holds at every height, and the second at every x. They are read off samples at the
    Gauss points of the elements in the air, where the field is most accurate.
    """
    guide, air = wave.guide, [e for e in wave.harmonics.grid if e.bottom >= wave.guide.top]
    heights = np.concatenate([e.bottom + (e.top - e.bottom) * _gauss(e.degree) for e in air])
    distances = heights[heights > guide.top + _NEAREST] - guide.top
    x = np.append(guide.aspect_ratio * _ACROSS, guide.aspect_ratio + distances)
    y = np.append(guide.top * _ACROSS, guide.top + distances)
    relative = np.sqrt(wave.sample(x, y).intensity) / (THRESHOLD * typical_peak(wave))
    beyond = np.s_[len(_ACROSS) :]
    return (
        _last_crossing(distances, relative.max(axis=0)[beyond]),
        _last_crossing(distances, relative.max(axis=1)[beyond]),
    )


@cache
def _gauss(count: int) -> FloatArray:
    return np.asarray((1 + leggauss(count)[0]) / 2)


def _last_crossing(distances: FloatArray, envelope: FloatArray) -> float:
    """Where an envelope last falls through 1, taking it to be exponential between samples."""
    above = np.flatnonzero(envelope[:-1] >= 1)
    if not len(above):
        return 0.0
    pair = [above[-1] + 1, above[-1]]
    return float(np.interp(0, np.log(envelope[pair]), distances[pair]))
