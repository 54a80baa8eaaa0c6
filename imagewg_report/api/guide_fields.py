"""A mode's fields in millimetres, volts and amperes."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import VACUUM_IMPEDANCE
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.support.summary import summary

ComplexArray = NDArray[np.complex128]

_COLUMNS, _ROWS = 161, 101
_WIDEST_MARGIN = 4.0  # times the rod's larger side


@dataclass(frozen=True, eq=False)
class GuideFields:
    """The peak phasors of a wave exp(j(ωt − βz)) in the lossless guide, on a grid.

    Each component has a row for each y and a column for each x, and is zero inside metal. The
    transverse ones are real, and `ez` and `hz` imaginary. The greatest |E| in the middle 80 % of
    the rod, or of a sheet under it that is at least as dense, is 1 V/m.

    Attributes:
        mode: The mode's name, such as "even1".
        ghz: The frequency.
        n_eff: The mode's effective index.
        x: Distances from the rod's centre, in mm.
        y: Heights above the ground plane, or above a channel's floor, in mm.
        ex, ey, ez: The electric field, in V/m.
        hx, hy, hz: The magnetic field, in A/m.
    """

    mode: str
    ghz: float
    n_eff: float
    x: FloatArray
    y: FloatArray
    ex: ComplexArray
    ey: ComplexArray
    ez: ComplexArray
    hx: ComplexArray
    hy: ComplexArray
    hz: ComplexArray

    def __repr__(self) -> str:
        points = f"{len(self.y)} × {len(self.x)} points"
        return summary(self, f"{self.mode} at {self.ghz:g} GHz", points)


def guide_fields(
    section: CrossSection, mode: str, hertz: float, x: ArrayLike | None, y: ArrayLike | None
) -> GuideFields:
    """A mode's fields, on a grid that holds most of them unless x and y are given."""
    guide, B, height_mm = guide_of(section), hertz / section.hz_per_B, 1e3 * section.height
    properties = vector.propagation(guide, [B], mode)
    if math.isnan(properties.rod_factor[0]):
        raise vector.SolverError(f"The mode {mode} is not bound at {hertz / 1e9:g} GHz.")
    widest = _WIDEST_MARGIN * max(1, 2 * guide.aspect_ratio)
    right = height_mm * (guide.aspect_ratio + min(properties.reach_side[0], widest))
    top = height_mm * (guide.top + min(properties.reach_top[0], widest))
    across = np.linspace(-right, right, _COLUMNS) if x is None else _axis("x", x)
    up = np.linspace(0, top, _ROWS) if y is None else _axis("y", y)

    found = vector.fields(guide, mode, B, across / height_mm, up / height_mm)
    electric = np.array([found.ex, found.ey, 1j * found.ez])
    magnetic = np.array([found.hx, found.hy, 1j * found.hz]) / VACUUM_IMPEDANCE
    return GuideFields(mode, hertz / 1e9, float(found.n_eff), across, up, *electric, *magnetic)


def _axis(name: str, values: ArrayLike) -> FloatArray:
    axis = np.array(values, dtype=float, ndmin=1)
    if axis.ndim > 1 or not axis.size or not np.isfinite(axis).all():
        raise ValueError(f"{name} must be a finite number of millimetres, or a flat list of them")
    return axis
