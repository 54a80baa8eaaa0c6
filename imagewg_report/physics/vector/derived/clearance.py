"""How far a mode's electric field extends beyond the rod."""

import math

import numpy as np

from ...arrays import FloatArray
from ..core.quadrature import gauss
from .mode_field import ModeField

THRESHOLD = 0.01
"""The share of the typical peak |E| at which the field ends: −40 dB in power."""

_ACROSS = np.linspace(0, 1, 13)
_NEAREST = 1e-3

_FROM_RIM = 0.05
"""Heights this close to a trough's rim are not sampled, as the field has no bound on its edge."""


def typical_peak(mode: ModeField) -> float:
    """The greatest |E| in the middle 80 % of the rod's width and height.

    That keeps clear of the corners, where the field has no bound. A sheet of at least the
    rod's permittivity carries the wave too, so its middle 80 % under the rod also counts.
    """
    guide = mode.guide
    y = guide.base + 0.1 + 0.8 * _ACROSS
    if guide.sheet_thickness and guide.sheet_permittivity >= guide.permittivity:
        y = np.append(y, guide.sheet_thickness * (0.1 + 0.8 * _ACROSS))
    return math.sqrt(mode.sample(0.8 * guide.aspect_ratio * _ACROSS, y).intensity.max())


def clearances(mode: ModeField) -> tuple[float, float]:
    """The distances from the side face and the top face beyond which |E| is under the threshold.

    The first holds at every height, and ends at a housing's wall. The second holds at every x, and
    ends at a cover or a lid.
    """
    guide = mode.guide
    beside_rod, above_rod = _heights(mode)
    upwards = sideways = above_rod - guide.top
    if guide.ceiling is not None or guide.trough_depth:
        sideways = _NEAREST * 1.25 ** np.arange(math.log(mode.extent / _NEAREST, 1.25))
    if guide.is_housed:  # Ey falls to zero at the wall, faster than the samples above follow.
        sideways = np.union1d(sideways, mode.extent * (1 - _ACROSS[:-1] ** 2))
    x = np.append(guide.aspect_ratio * _ACROSS, guide.aspect_ratio + sideways)
    y = np.append(beside_rod, above_rod)
    relative = np.sqrt(mode.sample(x, y).intensity) / (THRESHOLD * typical_peak(mode))
    return (
        _last_crossing(sideways, relative.max(axis=0)[len(_ACROSS) :], guide.is_housed),
        _last_crossing(upwards, relative.max(axis=1)[len(beside_rod) :], guide.ceiling is not None),
    )


def _heights(mode: ModeField) -> tuple[FloatArray, FloatArray]:
    """The heights to sample, up to the rod's top and above it.

    The latter are the elements' Gauss points, where the field is most accurate, and the cover.
    """
    guide = mode.guide
    beside = guide.top * _ACROSS
    if guide.sheet_thickness:  # The surface wave is strongest just above the sheet.
        beside = np.append(beside, guide.sheet_thickness + _NEAREST)
    above = np.concatenate(
        [
            low + (high - low) * (1 + gauss(degree)[0]) / 2
            for low, high, degree in mode.harmonics.grid
        ]
    )
    above = above[above > guide.top + _NEAREST]
    if guide.ceiling is not None:
        above = np.append(above, mode.harmonics.tops[-1])
    if rim := mode.columns[-1].stack.floor:
        beside, above = (y[abs(y - rim) > min(_FROM_RIM, rim / 2)] for y in (beside, above))
    return beside, above


def _last_crossing(distances: FloatArray, envelope: FloatArray, ends_at_metal: bool) -> float:
    """Where an envelope last falls through 1, taking it to be exponential between samples."""
    if ends_at_metal and envelope[-1] >= 1:
        return float(distances[-1])
    above = np.flatnonzero(envelope[:-1] >= 1)
    if not len(above):
        return 0.0
    pair = [above[-1] + 1, above[-1]]
    return float(np.interp(0, np.log(np.maximum(envelope[pair], 1e-300)), distances[pair]))
