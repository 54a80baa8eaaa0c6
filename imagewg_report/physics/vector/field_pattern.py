"""A mode's field over the whole cross-section, for drawing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import FloatArray
from .core.branch import BARELY_BOUND, CUT_OFF, branch
from .core.grid import STANDARD
from .derived.clearance import typical_peak
from .derived.mode_field import ModeField
from .dispersion import checked
from .errors import SolverError
from .guide import Guide


@dataclass(frozen=True)
class Fields:
    """The phasors E = (ex, ey, j·ez) and η0·H = (hx, hy, j·hz) of a wave exp(j(ωt − βz)).

    Each has a row for each y and a column for each x. The greatest |E| in the middle 80 % of the
    rod's width and height is 1, and the strongest transverse component in its right half is
    positive.
    """

    ex: FloatArray
    ey: FloatArray
    ez: FloatArray
    hx: FloatArray
    hy: FloatArray
    hz: FloatArray
    n_eff: float


def fields(guide: Guide, mode: str, frequency: float, x: ArrayLike, y: ArrayLike) -> Fields:
    """A mode's field at a normalised frequency B; x is from the rod's centre, y from the plane.

    >>> fields(Guide(9.8, 1), "even1", 1.3, x=[0, 0.5, 2], y=[0.1, 0.5]).ey.shape
    (2, 3)
    """
    curve = branch(guide, mode, STANDARD, float(checked(frequency)))
    if not curve.exceeds(BARELY_BOUND if curve.is_dominant else CUT_OFF, frequency):
        raise SolverError(f"The mode {mode} is not bound at B = {frequency:.6g}.")
    slab = curve.slab(frequency)
    wave = ModeField(curve, slab, curve.excess(slab))

    x, y = (np.asarray(axis, dtype=float).ravel() for axis in (x, y))
    ex, ey, ez, hx, hy, hz = np.array(wave.sample(abs(x), y)) * _sign(wave) / typical_peak(wave)
    for antisymmetric in (ex, hy, hz) if wave.profile.wall == "magnetic" else (ey, ez, hx):
        antisymmetric[:, x < 0] *= -1
    return Fields(ex, ey, ez, hx, hy, hz, wave.n_eff)


def _sign(wave: ModeField) -> float:
    """The sign of the strongest transverse E in the right half of the rod.

    Ey gets a slight lead, as in a square rod and its image the two can tie.
    """
    core = np.linspace(0.1, 0.8, 8)
    field = wave.sample(wave.guide.aspect_ratio * core, wave.guide.layer_thickness + core)
    transverse = np.append(field.ex, 1.001 * field.ey)
    return float(np.sign(transverse[np.argmax(abs(transverse))]))
