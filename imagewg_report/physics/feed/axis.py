"""Piecewise polynomials along x or y, on cells that move with z as the rod and the walls do."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from numpy.typing import NDArray

Array = NDArray[Any]
"""Real inside the feed, and complex wherever an absorber is."""

gauss = cache(leggauss)
"""So many Gauss points on [−1, 1], and their weights."""


class Samples(NamedTuple):
    """The bases at some points of an axis: a row for each point, a column for each function."""

    continuous: Array
    """For a field along the cells' faces. It vanishes on metal."""
    derivative: Array
    broken: Array
    """For the field across the faces. It spans the derivatives."""
    drift: Array
    """dx/dz of each point, as a column."""
    weights: Array
    zones: Array

    def within(self, zone: str) -> "Samples":
        """Only the points in one zone."""
        return Samples(*(values[self.zones == zone] for values in self))


class Axis(NamedTuple):
    """Cells from the floor, or from the plane of symmetry, out to a metal wall.

    Functions are numbered outwards, so an axis that is the start of another has its first ones.
    """

    edges: Array
    drifts: Array
    degrees: tuple[int, ...]
    zones: Array
    """What each cell passes through: "layer", "rod" or "air"."""
    grounded: bool
    """Whether it starts on metal too."""

    @property
    def gradient(self) -> Array:
        """The matrix that takes a continuous function to its derivative, in the broken basis."""
        return _gradient(self.degrees)[:, self.grounded :]

    def at(self, points: Array) -> Samples:
        """The bases at real points. They have no weight, and are NaN in metal or an absorber."""
        edges = self.edges[self.edges.imag == 0].real
        cells = np.clip(np.searchsorted(edges, points) - 1, 0, len(edges) - 2)
        local = 2 * (points - edges[cells]) / np.diff(edges)[cells] - 1
        local[np.abs(local) > 1 + 1e-9] = np.nan
        return self._scaled(cells, local, np.zeros(len(cells)), *_bases(self.degrees, cells, local))

    def quadrature(self) -> Samples:
        """The bases at Gauss points: exact in real cells, and one fewer in an absorber.

        That one fewer makes an absorber's cells match each other exactly at any angle.
        """
        counts = np.array(self.degrees) + (self.edges[1:].imag == 0)
        return self._scaled(*_quadrature(self.degrees, tuple(counts)))

    def _scaled(
        self, cells: Array, local: Array, weights: Array, continuous: Array, broken: Array
    ) -> Samples:
        half = np.diff(self.edges)[cells] / 2
        drift = self.drifts[cells] + np.diff(self.drifts)[cells] * (local + 1) / 2
        broken = broken / half[:, None]
        return Samples(
            continuous[:, self.grounded :],
            broken @ self.gradient,
            broken,
            drift[:, None],
            weights * half,
            self.zones[cells],
        )


def shapes(degree: int, local: Array) -> tuple[Array, Array]:
    """A cell's falling hat, bubbles and rising hat at points of [−1, 1], and their slopes."""
    legendre = legvander(local, degree)
    bubbles = (legendre[:, 2:] - legendre[:, :-2]) / (2 * np.arange(2, degree + 1) - 1)
    values = np.column_stack([(1 - local) / 2, bubbles, (1 + local) / 2])
    return values, legendre[:, :-1] @ _cell_gradient(degree)


def _cell_gradient(degree: int) -> Array:
    gradient = np.eye(degree, degree + 1)
    gradient[0, [0, -1]] = -0.5, 0.5
    return gradient


@cache
def _gradient(degrees: tuple[int, ...]) -> Array:
    gradient = np.zeros((sum(degrees), sum(degrees) + 1))
    for degree, end in zip(degrees, np.cumsum(degrees), strict=True):
        gradient[end - degree : end, end - degree : end + 1] = _cell_gradient(degree)
    return gradient[:, :-1]


def _bases(degrees: tuple[int, ...], cells: Array, local: Array) -> tuple[Array, Array]:
    continuous, broken = np.zeros((2, len(cells), sum(degrees) + 1))
    for cell, (degree, end) in enumerate(zip(degrees, np.cumsum(degrees), strict=True)):
        here = cells == cell
        continuous[here, end - degree : end + 1] = shapes(degree, local[here])[0]
        broken[here, end - degree : end] = legvander(local[here], degree - 1)
    return continuous[:, :-1], broken[:, :-1]


@cache
def _quadrature(degrees: tuple[int, ...], counts: tuple[int, ...]) -> tuple[Array, ...]:
    local, weights = np.hstack([gauss(count) for count in counts])
    cells = np.repeat(np.arange(len(counts)), counts)
    return cells, local, weights, *_bases(degrees, cells, local)
