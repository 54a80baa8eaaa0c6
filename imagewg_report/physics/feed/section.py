"""One cross-section of the half x > 0: its fields, and the matrices of their integrals.

The unknowns are the components of E along the moving grid: u and v across the guide, and w along
it. With u′ and v′ for the derivatives along z, they are ordered u′, v′, u, v, w. Each is a sum of
products of a function of x and one of y, so each integral is a sum of Kronecker products.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np

from .axis import Array, Axis, Samples

DU, DV, U, V, W = range(5)


class Term(NamedTuple):
    """One unknown's share of a Cartesian component, at a grid of points."""

    unknown: int
    x: Array
    y: Array


Vector = tuple[list[Term], list[Term], list[Term]]


def electric(x: Samples, y: Samples) -> Vector:
    """Ex, Ey and Ez."""
    return (
        [Term(U, x.broken, y.continuous)],
        [Term(V, x.continuous, y.broken)],
        [
            Term(W, x.continuous, y.continuous),
            Term(U, -x.drift * x.broken, y.continuous),
            Term(V, x.continuous, -y.drift * y.broken),
        ],
    )


def curl(x: Samples, y: Samples) -> Vector:
    """The three components of curl E, each up to its sign."""
    axial = [Term(V, x.derivative, y.broken), Term(U, -x.broken, y.derivative)]
    return (
        [Term(DV, x.continuous, y.broken), Term(W, -x.continuous, y.derivative)]
        + [term._replace(x=-x.drift * term.x) for term in axial],
        [Term(DU, x.broken, y.continuous), Term(W, -x.derivative, y.continuous)]
        + [term._replace(y=y.drift * term.y) for term in axial],
        axial,
    )


class Section:
    """The grid at one z, with the permittivity of the "rod" and the "layer" if they are there."""

    def __init__(self, x: Axis, y: Axis, dielectrics: dict[str, float]) -> None:
        self.x, self.y, self.dielectrics = x, y, dielectrics
        broken_x, broken_y = sum(x.degrees), sum(y.degrees)
        whole_x, whole_y = broken_x - x.grounded, broken_y - y.grounded
        self.shapes = [(broken_x, whole_y), (whole_x, broken_y)] * 2 + [(whole_x, whole_y)]
        ends = np.cumsum([rows * columns for rows, columns in self.shapes])
        self.blocks = [slice(*span) for span in zip([0, *ends], ends, strict=False)]
        self.transverse, self.axial = int(ends[DV]), whole_x * whole_y
        """How many unknowns u and v have together, and how many w has."""

    def matrices(self) -> tuple[Array, Array]:
        """∫ curl E · curl E over all five unknowns, and ∫ ε E · E over u, v and w."""
        x, y = self.x.quadrature(), self.y.quadrature()
        field = electric(x, y)
        fills = [(x.weights, y.weights)] + [
            ((permittivity - 1) * x.weights * (x.zones == "rod"), y.weights * (y.zones == zone))
            for zone, permittivity in self.dielectrics.items()
        ]
        return self._integral(curl(x, y), fills[:1], DU), self._integral(field, fills, U)

    def gradient(self) -> Array:
        """The matrix from a scalar like w to the u and v of its gradient."""
        x, y = self.x.gradient, self.y.gradient
        return np.vstack([np.kron(x, np.eye(y.shape[1])), np.kron(np.eye(x.shape[1]), y)])

    def sample(self, vector: Vector, unknowns: Array) -> Array:
        """A vector's values by component, column of the unknowns, x and y."""
        grids = [
            unknowns[block].T.reshape(-1, *shape)
            for block, shape in zip(self.blocks, self.shapes, strict=True)
        ]
        return np.array([sum(x @ grids[i] @ y.T for i, x, y in terms) for terms in vector])

    def shared_with(self, inner: "Section") -> Array:
        """Which of u and v belong also to a section that is the inner corner of this one."""
        masks = [np.zeros(shape, bool) for shape in self.shapes[:2]]
        for mask, (rows, columns) in zip(masks, inner.shapes, strict=False):
            mask[:rows, :columns] = True
        return np.concatenate([mask.ravel() for mask in masks])

    def _integral(
        self, vector: Vector, weights: Iterable[tuple[Array, Array]], first: int
    ) -> Array:
        factors = defaultdict(list)
        present = [[term for term in terms if term.x.any() and term.y.any()] for terms in vector]
        for terms, (along_x, along_y) in product(present, weights):
            for a, b in product(terms, terms):
                if a.unknown <= b.unknown:
                    pair = a.x.T * along_x @ b.x, a.y.T * along_y @ b.y
                    factors[a.unknown, b.unknown].append(pair)
        size, start = self.blocks[W].stop, self.blocks[first].start
        matrix = np.zeros((size - start, size - start), self.x.edges.dtype)
        spans = [slice(block.start - start, block.stop - start) for block in self.blocks]
        for (row, column), pairs in factors.items():
            xs, ys = map(np.array, zip(*pairs, strict=True))
            block = (xs.reshape(len(xs), -1).T @ ys.reshape(len(ys), -1)).reshape(
                *xs.shape[1:], *ys.shape[1:]
            )
            block = block.transpose(0, 2, 1, 3).reshape(xs.shape[1] * ys.shape[1], -1)
            matrix[spans[row], spans[column]], matrix[spans[column], spans[row]] = block, block.T
        return matrix
