"""Composite Gauss–Legendre quadrature, graded towards a face, where the field is singular."""

import math
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from ...arrays import FloatArray

gauss = cache(leggauss)
"""The nodes and weights on [−1, 1], by their number."""


def graded_rule(
    length: float, finest: float, nodes: int, ratio: float, widest: float = math.inf
) -> tuple[FloatArray, FloatArray]:
    """Nodes and weights on [0, length], in panels that shrink by a ratio towards 0."""
    panels = max(math.ceil(math.log(length / finest, ratio)), 0)
    widths = np.diff(length / ratio ** np.arange(panels, -1, -1), prepend=0)
    counts = np.floor(widths / widest).astype(int) + 1
    edges = np.append(0, np.cumsum(np.repeat(widths / counts, counts)))
    halves = np.diff(edges)[:, None] / 2
    points, weights = gauss(nodes)
    return (edges[:-1, None] + halves * (1 + points)).ravel(), (halves * weights).ravel()
