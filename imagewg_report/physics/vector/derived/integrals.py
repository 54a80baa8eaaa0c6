"""A wave's energy and power over the cross-section, and the figures that follow from them."""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from ...arrays import FloatArray
from .mode_field import ModeField

_NODES, _WEIGHTS = leggauss(8)
_RATIO = 4.0
_FINEST = 1e-5


class Integrals(NamedTuple):
    """The figures that need no further solve, as `Propagation` defines them."""

    group_index: float
    rod_factor: float
    layer_factor: float
    conductor_factor: float
    power_in_rod: float
    ex_share: float


def integrate(wave: ModeField) -> Integrals:
    """First-order perturbation theory: each figure is an energy or a loss over the power."""
    guide, heights = wave.guide, wave.harmonics.heights
    depths, inner_weights = _graded_rule(guide.aspect_ratio)
    distances, outer_weights = _graded_rule(wave.harmonics.tops[-1])
    x = np.append(guide.aspect_ratio - depths, guide.aspect_ratio + distances)
    weights = np.append(inner_weights, outer_weights)
    field = wave.coefficients(x)

    # The Legendre polynomials are orthonormal, so a sum over rows is an integral over y.
    over_rod = x < guide.aspect_ratio
    layer = np.outer(heights < guide.layer_thickness, over_rod)
    rod = np.outer(heights < guide.top, over_rod) & ~layer
    energy = field.intensity * weights
    flow = (field.ex * field.hy - field.ey * field.hx) * weights
    power = flow.sum()
    in_rod = guide.permittivity * energy[rod].sum()
    in_layer = guide.layer_permittivity * energy[layer].sum()
    in_air = energy[~(rod | layer)].sum()
    ex, ey = ((component**2 * weights)[rod].sum() for component in (field.ex, field.ey))
    on_plane = wave.harmonics.sampler(np.zeros(1))[0]
    current = ((on_plane @ field.hx) ** 2 + (on_plane @ field.hz) ** 2) @ weights
    return Integrals(
        group_index=(in_rod + in_layer + in_air) / power,
        rod_factor=in_rod / (2 * power),
        layer_factor=in_layer / (2 * power),
        conductor_factor=current / (2 * power),
        power_in_rod=np.clip(flow[rod].sum() / power, 0, 1),
        ex_share=ex / (ex + ey),
    )


def _graded_rule(length: float) -> tuple[FloatArray, FloatArray]:
    """Gauss nodes and weights on [0, length], in panels that shrink towards 0."""
    panels = math.ceil(math.log(length / _FINEST, _RATIO))
    edges = np.append(0, length / _RATIO ** np.arange(panels, -1, -1))
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + _NODES)).ravel(), (halves * _WEIGHTS).ravel()
