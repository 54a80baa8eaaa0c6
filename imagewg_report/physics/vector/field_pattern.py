"""A mode's field over the whole cross-section, for drawing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...locale import deferred_
from ..arrays import FloatArray
from .core.branch import branch
from .core.grid import STANDARD
from .derived.clearance import typical_peak
from .derived.mode_field import ModeField
from .errors import SolverError
from .guide import Guide
from .validity import checked


@dataclass(frozen=True)
class Fields:
    """The phasors E = (ex, ey, j·ez) and η0·H = (hx, hy, j·hz) of a wave exp(j(ωt − βz)).

    Each has a row for each y and a column for each x, and is zero inside metal. The greatest |E|
    in the middle 80 % of the rod, or of a sheet under it of at least its permittivity, is 1. The
    strongest transverse component in the rod's right half is positive.
    """

    ex: FloatArray
    ey: FloatArray
    ez: FloatArray
    hx: FloatArray
    hy: FloatArray
    hz: FloatArray
    n_eff: float


def fields(guide: Guide, mode: str, frequency: float, x: ArrayLike, y: ArrayLike) -> Fields:
    """All six components of a mode's field on a grid of points.

    Args:
        guide: The cross-section.
        mode: A symmetry class and a rank, such as `even1` or `odd3`.
        frequency: The normalised frequency B.
        x: Distances from the rod's centre, in units of b.
        y: Heights above the plane, or above a trough's floor, in units of b.

    Raises:
        SolverError: If the mode is not bound at that frequency.

    >>> fields(Guide(9.8, 1), "even1", 1.3, x=[0, 0.5, 2], y=[0.1, 0.5]).ey.shape
    (2, 3)
    """
    B = float(checked(frequency))
    curve = branch(guide, mode, STANDARD, B)
    if not curve.exceeds(curve.least_excess, B):
        raise SolverError(deferred_("The mode {mode} is not bound at B = {B:.6g}.", mode=mode, B=B))
    field = ModeField(curve, B, curve.excess(B))

    x, y = (np.asarray(axis, dtype=float).ravel() for axis in (x, y))
    ex, ey, ez, hx, hy, hz = np.array(field.sample(abs(x), y)) * _sign(field) / typical_peak(field)
    for antisymmetric in (ex, hy, hz) if curve.admittance.wall == "magnetic" else (ey, ez, hx):
        antisymmetric[:, x < 0] *= -1
    return Fields(ex, ey, ez, hx, hy, hz, field.n_eff)


def _sign(mode: ModeField) -> float:
    """The sign of the strongest transverse E in the right half of the rod.

    Ey gets a slight lead, as in a square rod and its image the two can tie.
    """
    core = np.linspace(0.1, 0.8, 8)
    field = mode.sample(mode.guide.aspect_ratio * core, mode.guide.base + core)
    transverse = np.append(field.ex, 1.001 * field.ey)
    return float(np.sign(transverse[np.argmax(abs(transverse))]))
