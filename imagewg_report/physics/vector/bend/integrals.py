"""Integrals of bent modes over the cross-section: their overlaps, and their losses.

No field is conjugated. Each integrand is then analytic in x, and outside a bend it is integrated
along a ray into the complex plane, on which the radiated wave decays.
"""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.cross_section import HAIRLINE
from ..core.profile import RealOrComplex
from ..core.quadrature import graded_rule
from ..core.slab import Components
from .field import in_column
from .following import Solution
from .section import BentSection

_RATIO = 3.0


class Sample(NamedTuple):
    """A mode's field at the nodes of one column's quadrature."""

    x: RealOrComplex
    weights: RealOrComplex
    field: Components


class Factors(NamedTuple):
    """The loss factors, as `LossFactors` defines them, for each length of the centre line."""

    rod: float
    layer: float
    sheet: float
    conductor: float


def sample(mode: Solution, both_rays: bool = False) -> list[Sample]:
    """The field in each column. An S-bend radiates to both sides, and so needs both rays."""
    rules = _rules(mode.bend.section, both_rays)
    return [Sample(x, w, in_column(mode, place, x)) for place, (x, w) in enumerate(rules)]


def mirrored(samples: list[Sample]) -> list[Sample]:
    """The same mode in a bend that turns the other way. It must be sampled on both rays."""
    images = []
    for x, weights, field in samples:
        order = np.s_[:] if np.iscomplexobj(x) else np.s_[::-1]  # Both rays run outwards.
        signs = (-1, 1, 1, 1, -1, -1)
        image = Components(*(sign * f[:, order] for sign, f in zip(signs, field, strict=True)))
        images.append(Sample(-x[order], weights[order], image))
    return images[::-1]


def mismatch_db(first: list[Sample], second: list[Sample]) -> float:
    """The loss of a junction that passes |⟨1,2⟩·⟨2,1⟩/(⟨1,1⟩·⟨2,2⟩)| of the power."""
    across = _overlap(first, second) * _overlap(second, first)
    return -10 * math.log10(abs(across / (_overlap(first, first) * _overlap(second, second))))


def _overlap(electric: list[Sample], magnetic: list[Sample]) -> complex:
    """∫E × H·dS. The Legendre polynomials are orthonormal, so a sum over rows is one over y."""
    return sum(
        complex((e.ex * h.hy - e.ey * h.hx).sum(axis=0) @ weights)
        for (_, weights, e), (_, _, h) in zip(electric, magnetic, strict=True)
    )


def factors(mode: Solution, samples: list[Sample]) -> Factors:
    """First-order perturbation theory, in which each volume and surface is ρ times as long."""
    section, curvature = mode.bend.section, mode.bend.curvature
    total = dict.fromkeys(Factors._fields, 0j)
    for column, (x, weights, field) in zip(section.columns, samples, strict=True):
        harmonics, lengths = column.slab.harmonics, weights * (1 + curvature * x)
        for layer in column.stack.layers:
            rows = (layer.bottom < harmonics.heights) & (harmonics.heights < layer.top)
            intensity = Components(*(component[rows] for component in field)).intensity
            total[layer.part] += layer.permittivity * (intensity @ lengths).sum()
        metal = [column.stack.floor]
        if section.guide.ceiling is not None:
            metal.append(harmonics.tops[-1])
        on_metal = harmonics.sampler(np.array(metal))
        current = (on_metal @ field.hx) ** 2 + (on_metal @ field.hz) ** 2
        total["conductor"] += (current @ lengths).sum()
    if section.columns[0].stack.floor or section.guide.is_housed:
        total["conductor"] += _down_wall(mode, 0) + _down_wall(mode, -1)
    power = 2 * _overlap(samples, samples)
    return Factors(*(max((value / power).real, 0) for value in total.values()))


def _down_wall(mode: Solution, side: int) -> complex:
    """∫ρ·H² over the inner (0) or the outer (−1) wall of a trough or a housing."""
    section = mode.bend.section
    walled = [place for place, column in enumerate(section.columns) if not column.is_open]
    place = walled[side]
    if section.edges[1] - section.edges[0] <= HAIRLINE:  # H is the same on the rod's face.
        place = len(section.columns) // 2
    column = section.columns[place]
    x = column.faces[side].x
    field = in_column(mode, place, np.array([x]))
    rows = column.slab.harmonics.heights < (section.columns[0].stack.floor or math.inf)
    return complex((1 + mode.bend.curvature * x) * (field.hy**2 + field.hz**2)[rows].sum())


def _rules(section: BentSection, both_rays: bool) -> list[tuple[RealOrComplex, RealOrComplex]]:
    """Nodes and weights across each column. All the modes of a section share them, so that the
    error of a small mismatch is a share of that mismatch."""
    nodes = section.settings.nodes
    finest = 0.1 * min(1, section.guide.aspect_ratio, 1 / section.decay) / nodes
    rules = []
    lobe = (section.edges[-1] / (2 * section.straight_beta2)) ** (1 / 3)  # In the tightest bend.
    for left, right in pairwise(section.edges):
        depths, shares = graded_rule((right - left) / 2, finest, nodes, _RATIO, 2 * lobe)
        rules.append(
            (np.append(left + depths, right - depths[::-1]), np.append(shares, shares[::-1]))
        )
    if section.guide.is_housed:
        return rules
    distances, weights = graded_rule(30 / section.decay, finest, nodes, _RATIO)
    ray = cmath.exp(-0.6j * section.settings.angle)
    inward = ray if both_rays else 1
    return [
        (section.edges[0] - inward * distances, inward * weights),
        *rules,
        (section.edges[-1] + ray * distances, ray * weights),
    ]
