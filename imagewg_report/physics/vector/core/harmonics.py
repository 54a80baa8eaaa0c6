"""The standing waves of an empty grid: the basis in which every field's y dependence is written.

Ex and Ez are continuous piecewise polynomials that vanish on metal, and Ey lies in the space of
their derivatives. The singular vectors of d/dy between those spaces are the grid's own sin(ky·y)
and cos(ky·y): both sets are orthonormal, and the derivative of each sine is ky times its cosine.
"""

from functools import cached_property
from typing import Literal

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.linalg import block_diag, cholesky, solve_triangular, svd

from ...arrays import FloatArray
from .grid import Grid

Wall = Literal["electric", "magnetic"]


class Harmonics:
    """Sines and cosines on a grid from an electric wall to the top boundary.

    If that is electric too, there is one cosine more than there are sines: the last, a constant.
    """

    def __init__(self, grid: Grid, top: Wall = "electric") -> None:
        self.grid = grid
        self.bottoms, self.tops, degrees = map(np.array, zip(*grid, strict=True))

        # Both spaces are held as coefficients of each element's orthonormal Legendre polynomials.
        self._element = np.repeat(np.arange(len(grid)), degrees + 1)
        self._order = np.concatenate([np.arange(degree + 1) for degree in degrees])
        in_derivative = self._order < degrees[self._element]

        values, slopes = _shape_functions(grid)
        if top == "electric":
            values, slopes = values[:, :-1], slopes[:, :-1]
        root = cholesky(values.T @ values, lower=True)
        values, slopes = (solve_triangular(root, f.T, lower=True).T for f in (values, slopes))
        left, self.ky, right = svd(slopes[in_derivative])

        self.all_ky: FloatArray = np.append(np.tile(self.ky, 2), np.zeros(len(left) - len(self.ky)))
        """ky of each sine, and then of each cosine."""
        self.sines: FloatArray = values @ right.T
        self.cosines = np.zeros((len(values), len(left)))
        self.cosines[in_derivative] = left
        self.heights: FloatArray = ((self.bottoms + self.tops) / 2)[self._element]
        """For each Legendre coefficient, the middle of its element."""

    def differentiate(self, sine_coefficients: FloatArray) -> FloatArray:
        """The cosine coefficients of the derivative of each column."""
        slopes = np.zeros((self.cosines.shape[1], sine_coefficients.shape[1]))
        slopes[: len(self.ky)] = self.ky[:, None] * sine_coefficients
        return slopes

    def embedding(self, upper: "Harmonics") -> FloatArray:
        """The matrix that continues a field on the upper part of the grid with zeros below it.

        It takes the upper part's coefficients of Ey and z, in that order, to this grid's.
        """
        shared = np.s_[-len(upper.heights) :]
        cosines, sines = self.cosines[shared].T @ upper.cosines, self.sines[shared].T @ upper.sines
        return np.asarray(block_diag(cosines, sines))

    @cached_property
    def on_walls(self) -> FloatArray:
        """The `sampler` for the floor and the top boundary."""
        return self.sampler(np.array([self.bottoms[0], self.tops[-1]]))

    def sampler(self, y: FloatArray) -> FloatArray:
        """The matrix from Legendre coefficients to values at y; on a face, the value under it.

        Heights under the floor or above the top boundary give zero.
        """
        element = np.minimum(np.searchsorted(self.tops, y), len(self.grid) - 1)
        size = (self.tops - self.bottoms)[element]
        local = np.clip(2 * (y - self.bottoms[element]) / size - 1, -1, 1)
        legendre = legvander(local, self._order.max())[:, self._order]
        on_grid = (y >= self.bottoms[0]) & (y <= self.tops[-1])
        present = (element[:, None] == self._element) & on_grid[:, None]
        return np.where(present, legendre * np.sqrt((2 * self._order + 1) / size[:, None]), 0.0)


def _shape_functions(grid: Grid) -> tuple[FloatArray, FloatArray]:
    """Legendre coefficients of the continuous basis and of its derivative, a column for each.

    The basis is a hat on each edge but the first, and each element's bubbles P(k) − P(k − 2).
    """
    count = sum(element.degree for element in grid)
    values, slopes = np.zeros((2, count + len(grid), count + 1))
    row = column = 0
    for bottom, top, degree in grid:
        value, slope = np.zeros((2, degree + 1, degree + 1))
        value[:2, 0], value[:2, -1] = (0.5, -0.5), (0.5, 0.5)
        slope[0, 0], slope[0, -1] = -0.5, 0.5
        for k in range(2, degree + 1):
            value[k, k - 1], value[k - 2, k - 1], slope[k - 1, k - 1] = 1, -1, 2 * k - 1
        norm = np.sqrt((top - bottom) / (2 * np.arange(degree + 1) + 1))[:, None]
        block = np.s_[row : row + degree + 1, column : column + degree + 1]
        values[block], slopes[block] = norm * value, norm * slope * 2 / (top - bottom)
        row, column = row + degree + 1, column + degree
    return values[:, 1:], slopes[:, 1:]
