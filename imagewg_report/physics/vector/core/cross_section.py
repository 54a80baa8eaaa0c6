"""A cross-section as a row of columns, each a stack of layers on a metal floor.

A new kind of guide gets its columns here. The grid, the matrix and the fields follow from them.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ...arrays import FloatArray
from ..guide import Guide

Part = Literal["sheet", "layer", "rod"]

THINNEST_LAYER = 1e-10
"""A thinner layer moves no index by as much as 1e-7, and is left out."""

NARROWEST_GAP = 1e-7
"""Two side faces that are closer than this touch, and a rim this close to a face is level."""

CONTACT = 1e-9
"""The gap that stands for none at a housing's wall, so that there is a face. It holds no field."""

HAIRLINE = 5e-5
"""A narrower gap between the rod and a wall holds a negligible share of a mode."""


class Dielectric(NamedTuple):
    """One dielectric between two heights."""

    part: Part
    bottom: float
    top: float
    permittivity: float


class Stack(NamedTuple):
    """Layers on a metal floor, with air above them."""

    layers: tuple[Dielectric, ...] = ()
    floor: float = 0.0

    @property
    def is_air(self) -> bool:
        """Whether it holds no dielectric."""
        return all(layer.permittivity == 1 for layer in self.layers)

    def permittivities(self, heights: FloatArray) -> FloatArray:
        """The relative permittivity at each height."""
        tops = [layer.top for layer in self.layers]
        values = np.array([*(layer.permittivity for layer in self.layers), 1.0])
        return values[np.searchsorted(tops, heights)]


class Column(NamedTuple):
    """An interval of x in which nothing changes with x."""

    width: float
    stack: Stack


@dataclass(frozen=True)
class HalfSection:
    """The half x ≥ 0 of a symmetric guide: columns from the plane of symmetry outwards.

    The last column is infinitely wide, or ends at a housing's wall. No floor is lower than the one
    before it.
    """

    columns: tuple[Column, ...]

    cover: float = math.inf
    """The height of the metal plane above all the columns."""

    @property
    def is_closed(self) -> bool:
        """Whether the last column ends at a wall."""
        return math.isfinite(self.columns[-1].width)

    @property
    def surroundings(self) -> Stack:
        """The stack of the last column, whose highest mode is the surface wave."""
        return self.columns[-1].stack

    @property
    def stacks(self) -> tuple[Stack, ...]:
        """The stack of each column."""
        return tuple(column.stack for column in self.columns)

    @property
    def layers(self) -> list[Dielectric]:
        """The layers of all the columns."""
        return [layer for column in self.columns for layer in column.stack.layers]

    @property
    def rod(self) -> Dielectric:
        """The layer that is the rod."""
        return next(layer for layer in self.layers if layer.part == "rod")


def cross_section(guide: Guide) -> HalfSection:
    """The columns of one guide, from the middle of its rod."""
    sheet = _add((), "sheet", guide.sheet_thickness, guide.sheet_permittivity)
    under_rod = _add(sheet, "layer", guide.base, guide.layer_permittivity)
    layers = _add(under_rod, "rod", guide.top, guide.permittivity)
    rod = Column(guide.aspect_ratio, Stack(layers))

    cover = math.inf if guide.ceiling is None else guide.ceiling
    if cover < guide.top + THINNEST_LAYER:
        cover = guide.top
    if guide.housing_half_width is not None:
        gap = guide.housing_half_width - guide.aspect_ratio
        beside = Column(gap if gap >= NARROWEST_GAP else CONTACT, Stack(sheet))
        return HalfSection((rod, beside), cover)

    rim = guide.trough_depth or 0.0
    for height in (0.0, *(layer.top for layer in layers)):
        if abs(rim - height) < NARROWEST_GAP:
            rim = height
    outside = Column(math.inf, Stack(sheet, floor=rim))
    to_wall = (guide.trough_half_width or 0.0) - guide.aspect_ratio
    if rim and to_wall >= NARROWEST_GAP:
        return HalfSection((rod, Column(to_wall, Stack()), outside), cover)
    return HalfSection((rod, outside), cover)


def pair_cross_section(single: HalfSection, gap: float) -> HalfSection:
    """The columns of two equal rods, from the middle of the gap between them."""
    half_rod, outside = single.columns
    rod = Column(2 * half_rod.width, half_rod.stack)
    if gap < NARROWEST_GAP:
        return HalfSection((rod, outside), single.cover)
    return HalfSection((Column(gap / 2, outside.stack), rod, outside), single.cover)


def _add(
    layers: tuple[Dielectric, ...], part: Part, top: float, permittivity: float
) -> tuple[Dielectric, ...]:
    """The layers with one more on them, unless it is too thin to matter."""
    bottom = layers[-1].top if layers else 0.0
    if top - bottom < THINNEST_LAYER:
        return layers
    return (*layers, Dielectric(part, bottom, top, permittivity))
