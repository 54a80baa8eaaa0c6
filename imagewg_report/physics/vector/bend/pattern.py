"""A bent mode's field over the whole cross-section, for drawing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...arrays import FloatArray
from ..guide import Guide
from .family import FULL, solve
from .field import in_column
from .following import Solution
from .mode import bent_mode

ComplexArray = NDArray[np.complex128]


@dataclass(frozen=True)
class BentFields:
    """The phasors E = (ex, ey, j·ez) and η0·H = (hx, hy, j·hz), as in `Fields`, but complex.

    x points away from the bend's axis, and z along the guide. Each has a row for each y and a
    column for each x, and is zero inside metal and beyond the axis. The greatest |E| in the middle
    80 % of the rod, or of a sheet under it of at least its permittivity, is 1. The strongest
    transverse component there is real and positive.
    """

    ex: ComplexArray
    ey: ComplexArray
    ez: ComplexArray
    hx: ComplexArray
    hy: ComplexArray
    hz: ComplexArray
    n_eff: float

    @property
    def magnitude(self) -> FloatArray:
        """|E|."""
        return np.asarray(np.linalg.norm([self.ex, self.ey, self.ez], axis=0))


def bent_fields(guide: Guide, radius: float, B: float, x: ArrayLike, y: ArrayLike) -> BentFields:
    """All six components of a bent mode's field on a grid of points.

    Args:
        guide: The cross-section.
        radius: To the rod's centre, in units of b.
        B: The normalised frequency.
        x: Distances from the rod's centre, positive outwards, in units of b.
        y: Heights above the plane, or above a trough's floor, in units of b.

    Raises:
        SolverError: As `bent_mode` does.

    >>> inner, outer = bent_fields(Guide(9.8, 1), 8, 1.3, x=[-2, 2], y=[0.5]).magnitude[0]
    >>> bool(outer > inner)
    True
    """
    mode = solve(guide, float(radius), float(B), FULL)[1]
    across = np.linspace(0.1, 0.9, 13)
    heights = guide.base + across
    if guide.sheet_thickness and guide.sheet_permittivity >= guide.permittivity:
        heights = np.append(heights, guide.sheet_thickness * across)
    core = _sample(mode, guide.aspect_ratio * np.linspace(-0.8, 0.8, 25), heights)
    strongest = core[:2].flat[np.argmax(abs(core[:2]))]
    peak = np.linalg.norm(core[:3], axis=0).max() * strongest / abs(strongest)

    x, y = (np.asarray(axis, dtype=float).ravel() for axis in (x, y))
    ex, ey, ez, hx, hy, hz = _sample(mode, x, y) / peak
    return BentFields(ex, ey, ez, hx, hy, hz, bent_mode(guide, radius, B).n_eff)


def _sample(mode: Solution, x: FloatArray, y: FloatArray) -> ComplexArray:
    """Each component at each y and x. A point on a face belongs to the column nearer the rod."""
    section = mode.bend.section
    places = np.where(
        x < 0, np.searchsorted(section.edges, x, "right"), np.searchsorted(section.edges, x)
    )
    places -= section.guide.is_housed  # Its first edge is a wall, with no column before it.
    result = np.zeros((6, len(y), len(x)), dtype=complex)
    for place in np.intersect1d(places, range(len(section.columns))):
        inside = places == place
        sampler = section.columns[place].slab.harmonics.sampler(y)
        result[:, :, inside] = [sampler @ part for part in in_column(mode, place, x[inside])]
    return result
