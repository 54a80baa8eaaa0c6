"""The grid of elements up the y axis, graded geometrically into each corner of the rod."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from .guide import Guide

GRADING = 5.0
"""The ratio of neighbouring elements' distances from a corner."""

GROWTH = 4.0
"""The same ratio for the elements that run from the rod up to the lid."""

THINNEST_LAYER = 1e-10
"""A thinner layer moves no index by as much as 1e-7, and is left out."""


class Element(NamedTuple):
    """An interval of y, filled with one material, on which the fields are polynomials."""

    bottom: float
    top: float
    degree: int
    permittivity: float


Grid = tuple[Element, ...]


@dataclass(frozen=True)
class Resolution:
    """How fine a grid is."""

    degree: int
    """The degree of the elements about as large as the rod. Each step towards a corner takes
    one off, so this also sets how deep the grading goes."""

    far_degree: int
    """The degree to which the elements fall on the way to the lid."""

    clearance: float
    """The lid's height, in radians of a free-space wave at the lowest frequency of interest."""


STANDARD = Resolution(degree=8, far_degree=3, clearance=2000)
DRAFT = Resolution(degree=4, far_degree=2, clearance=100)


def graded(corner: float, end: float, degree: int, permittivity: float) -> list[Element]:
    """Elements between two heights that shrink, and fall to degree 1, towards the corner."""
    degrees = range(1, max(degree, 1) + 1)
    edges = [corner + (end - corner) / GRADING ** (degrees[-1] - p) for p in degrees[:-1]]
    return sorted(
        Element(min(ends), max(ends), p, permittivity)
        for p, ends in zip(degrees, pairwise([corner, *edges, end]), strict=True)
    )


def open_grid(guide: Guide, resolution: Resolution) -> Grid:
    """The grid through the middle of a guide, from the plane to a lid too far off to matter.

    It serves every frequency and mode, and does not depend on the rod's width.
    """
    degree, base, top = resolution.degree, guide.layer_thickness, guide.top
    if base < THINNEST_LAYER:
        solid = graded(top, 0.0, degree, guide.permittivity)
    else:
        layer_degree = degree + math.ceil(math.log(base, GRADING))
        solid = [
            *graded(base, 0.0, layer_degree, guide.layer_permittivity),
            *graded(base, base + 0.5, degree, guide.permittivity),
            *graded(top, base + 0.5, degree, guide.permittivity),
        ]
    return (*solid, *graded(top, top + 1, degree, 1.0), *_far_elements(guide, resolution))


def _far_elements(guide: Guide, resolution: Resolution) -> list[Element]:
    """Growing elements in the air, from one rod's height above the rod up to the lid."""
    lowest_wavenumber = 0.5 / (guide.top * math.sqrt(guide.highest_permittivity - 1))
    lid = resolution.clearance * max(1 / lowest_wavenumber, 1)
    return [
        Element(
            guide.top + GROWTH**step,
            guide.top + GROWTH ** (step + 1),
            max(resolution.degree - 1 - step, resolution.far_degree),
            1.0,
        )
        for step in range(math.ceil(math.log(lid, GROWTH)))
    ]
