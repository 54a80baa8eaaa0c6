"""The grid of elements up the y axis, graded geometrically into each corner of the rod."""

import math
from itertools import pairwise
from typing import NamedTuple

from ..guide import Guide

STANDARD = 6
"""The order that gives n_eff to 1e-6. Each one more divides the error by about eight."""

DRAFT = 3
"""The order that is enough for drawing a curve, or for starting a search."""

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


def graded(
    corner: float, end: float, permittivity: float, order: int, scale: float = 1.0
) -> list[Element]:
    """Elements between two heights that shrink towards a corner, where the field is singular.

    Those as large as the scale have the full order as their degree, and each smaller one has one
    less, down to 1. The largest has one or two more, by its length, for the standing wave in it.
    """
    length = abs(end - corner)
    count = max(order + math.ceil(math.log(length / scale, GRADING) - 1e-9), 1)
    degrees = [min(step + 1, order) for step in range(count)]
    if count >= order:
        degrees[-1] += 2 if length > 0.6 else 1
    edges = [corner + (end - corner) / GRADING**step for step in range(count - 1, 0, -1)]
    return sorted(
        Element(min(ends), max(ends), degree, permittivity)
        for degree, ends in zip(degrees, pairwise([corner, *edges, end]), strict=True)
    )


def open_grid(guide: Guide, order: int, highest_B: float) -> Grid:
    """The grid through the middle of a guide, from the plane to a lid too far off to matter.

    It serves every mode up to a normalised frequency.
    """
    lid = _lid(guide, order)
    order += sum(guide.highest_permittivity > contrast for contrast in (12, 40))
    base, top = guide.layer_thickness, guide.top
    if base < THINNEST_LAYER:
        solid = graded(top, 0.0, guide.permittivity, order)
    else:
        scale = _layer_scale(guide, highest_B)
        solid = [
            *graded(base, 0.0, guide.layer_permittivity, order, scale),
            *graded(base, base + 0.5, guide.permittivity, order, scale),
            *graded(top, base + 0.5, guide.permittivity, order),
        ]
    return (*solid, *graded(top, top + 1, 1.0, order), *_far_elements(guide, order, lid))


def _layer_scale(guide: Guide, B: float) -> float:
    """The length over which the field varies at the layer: less, once it guides a wave itself."""
    contrast = max(guide.layer_permittivity - guide.permittivity, 0)
    rate = guide.wavenumber(B) * math.sqrt(contrast)
    return min(max(guide.layer_thickness, 2 / max(rate, 1)), 0.9)


def _wavelength_scale(guide: Guide) -> float:
    """Roughly 1/k0 where the dominant mode takes hold, and no less than the rod's height."""
    return max(math.sqrt(guide.highest_permittivity - 1), 1)


def _lid(guide: Guide, order: int) -> float:
    """The least distance to the lid: at the standard order, four decay lengths of a mode with
    n_eff − 1 = 1e-6. A larger rod binds that mode at a lower frequency."""
    size = guide.top * math.sqrt(max(guide.aspect_ratio, 1))
    return 6000 * 3.0 ** (order - STANDARD) * size * _wavelength_scale(guide)


def _far_elements(guide: Guide, order: int, lid: float) -> list[Element]:
    """Growing elements in the air, from one rod's height above the rod up to the lid.

    A field that reaches a distance d has n_eff − 1 of order (k0·d)⁻², so the degree may fall.
    """
    near = math.log(_wavelength_scale(guide), GROWTH)
    return [
        Element(
            guide.top + GROWTH**step,
            guide.top + GROWTH ** (step + 1),
            max(order + 2 - round(1.3 * max(step - near, 0)), order // 2 + 1),
            1.0,
        )
        for step in range(math.ceil(math.log(lid, GROWTH)))
    ]
