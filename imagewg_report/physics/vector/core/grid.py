"""The grid of elements up the y axis, graded geometrically into each corner.

Each step in order divides the error by about eight. The grid changes with the geometry only in
steps that move a result by about 1e-7, so results are smooth enough for sizing and tolerances. An
open top is a wall at least four decay lengths above any mode that is reported as bound.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from ....locale import deferred_
from ..errors import SolverError
from .cross_section import Dielectric, HalfSection

STANDARD = 6
"""The order that gives n_eff to 1e-6. Each one more divides the error by about eight."""

DRAFT = 3
"""The order that is enough for drawing a curve, or for starting a search."""

GRADING = 5.0
"""The ratio of neighbouring elements' distances from a corner."""

GROWTH = 4.0
"""The same ratio for the elements that run from the rod up to the top boundary."""

USUAL_RANK = 2
"""The rank of mode up to which the degrees need no raising for the standing wave in y."""

_RIM_SCALE = GRADING**-2
"""A metal edge is more singular than a dielectric one, and gets two more elements each side."""

_HIGHEST_DEGREE = 100


class Element(NamedTuple):
    """An interval of y in which no material changes, and the fields are polynomials."""

    bottom: float
    top: float
    degree: int


Grid = tuple[Element, ...]


def build_grid(section: HalfSection, order: int, k0: float, rank: float = USUAL_RANK) -> Grid:
    """The grid that all columns share, from the lowest floor to the top boundary.

    That is the cover, or an electric wall too far off to matter. The grid serves the modes up
    to this rank, at any wavenumber up to k0.
    """
    permittivity = max(layer.permittivity for layer in section.layers)
    wavelength_scale = max(math.sqrt(permittivity - 1), 1)
    headroom = _headroom(section, order, wavelength_scale)
    if section.is_closed:  # The housing's own modes fill it, so no degree may fall.
        headroom = wavelength_scale = 2 * section.cover
    order += sum(permittivity > contrast for contrast in (12, 40))

    scales = _corner_scales(section, k0)
    if not scales:  # A rod between two planes, touching both.
        degree = order + (4 if section.is_closed else 2)
        return _for_rank([Element(0.0, section.cover, degree)], section, k0, rank)
    corners = sorted(scales)
    elements = graded(corners[0], 0.0, order, scales[corners[0]])
    for lower, upper in pairwise(corners):
        middle = (lower + upper) / 2
        elements += graded(lower, middle, order, scales[lower])
        elements += graded(upper, middle, order, scales[upper])

    last = corners[-1]
    edges = [last + GROWTH**step for step in range(math.ceil(math.log(headroom, GROWTH)) + 1)]
    if section.cover < edges[-1]:
        edges = [edge for edge in edges if 1.2 * (edge - last) < section.cover - last]
        edges.append(section.cover)
    elements += graded(last, edges[0], order, scales[last])
    elements += _far_elements(edges, order, wavelength_scale)
    return _for_rank(elements, section, k0, rank)


def graded(corner: float, end: float, order: int, scale: float = 1.0) -> list[Element]:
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
        Element(min(ends), max(ends), degree)
        for degree, ends in zip(degrees, pairwise([corner, *edges, end]), strict=True)
    )


def _corner_scales(section: HalfSection, k0: float) -> dict[float, float]:
    """For the height of each corner, the length over which the field varies there."""
    scales = {section.rod.top: 1.0}
    for layer in section.layers:
        if layer.part != "rod":
            for height in (layer.bottom, layer.top):
                scales[height] = min(scales.get(height, 1), _layer_scale(layer, section.rod, k0))
    for column in section.columns:
        scales[column.stack.floor] = min(scales.get(column.stack.floor, 1), _RIM_SCALE)
    corners = {height: scale for height, scale in scales.items() if 0 < height < section.cover}
    # A corner that is close to a more singular one must resolve that one's field too.
    return {
        height: min(max(scale, GRADING * abs(other - height)) for other, scale in corners.items())
        for height in corners
    }


def _layer_scale(layer: Dielectric, rod: Dielectric, k0: float) -> float:
    """The length over which the field varies at a layer: less, once it guides a wave itself."""
    rate = k0 * math.sqrt(max(layer.permittivity - rod.permittivity, 0))
    return min(max(layer.top - layer.bottom, 2 / max(rate, 1)), 0.9)


def _headroom(section: HalfSection, order: int, wavelength_scale: float) -> float:
    """The least distance to the top boundary over an open guide.

    At the standard order it is four decay lengths of a mode with n_eff − 1 = 1e-6; a larger rod
    binds that mode at a lower frequency. It also keeps the boundary's effect on n_s under 2e-6.
    """
    size = section.rod.top * math.sqrt(max(section.columns[0].width, 1))
    sheet = sum(layer.top - layer.bottom for layer in section.surroundings.layers)
    return 3.0 ** (order - STANDARD) * max(6000 * size * wavelength_scale, 2.5e5 * sheet)


def _far_elements(edges: list[float], order: int, wavelength_scale: float) -> list[Element]:
    """Growing elements in the air. The wavelength scale is roughly 1/k0 in the usable band.

    A field that reaches a distance d has n_eff − 1 of order (k0·d)⁻², so the degree may fall.
    """
    near = math.log(wavelength_scale, GROWTH)
    return [
        Element(bottom, top, max(order + 2 - round(1.3 * max(step - near, 0)), order // 2 + 1))
        for step, (bottom, top) in enumerate(pairwise(edges))
    ]


def _for_rank(elements: list[Element], section: HalfSection, k0: float, rank: float) -> Grid:
    """Raise each degree with the phase that a mode of this rank can have across the element."""
    if rank <= USUAL_RANK:
        return tuple(elements)
    raised = []
    for bottom, top, degree in elements:
        rates = [
            min(k0 * math.sqrt(layer.permittivity - 1), rank * math.pi / (layer.top - layer.bottom))
            for layer in section.layers
            if layer.bottom <= bottom < layer.top
        ]
        if section.is_closed:
            rates.append(min(k0, rank * math.pi / section.cover))
        phase = max(rates, default=0) * (top - bottom)
        raised.append(Element(bottom, top, degree + round(0.7 * phase)))
    if max(element.degree for element in raised) > _HIGHEST_DEGREE:
        raise SolverError(
            deferred_("The guide has too many modes at this frequency to resolve them all.")
        )
    return tuple(raised)
