"""The whole feed as one linear system, (K − k²·M)·x = b, factorised once, at k = 1.

It is a chain of elements along z between two metal ends: a stub of waveguide, the feed itself,
and an absorbing length of the guide. One sweep of dense block elimination factorises it, in real
arithmetic as far as the mouth.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import csr_array

from .axis import Array, gauss, shapes
from .mesh import Element, Mesh
from .section import Section

METAL = -1
"""The index of every unknown that lies on metal: a last row, which is always zero."""


class Slice(NamedTuple):
    """A Gauss point along z, and where its unknowns are in the chain's vectors."""

    section: Section
    z: float
    weight: complex
    mix: Array
    """From the element's polynomials to the slope and the value here."""
    transverse: Array
    """The indices of u and v, a row for each polynomial."""
    axial: slice

    def unknowns(self, x: Array) -> Array:
        """u′, v′, u, v and w here, for each column of x."""
        mixed = self.mix @ x[self.transverse].reshape(len(self.transverse), -1)
        return np.vstack([mixed.reshape(-1, x.shape[1]), x[self.axial]])

    def spread(self, load: Array, into: Array) -> None:
        """Add a load on u′ and v′, and perhaps u and v, to the element's polynomials."""
        kinds = len(load) // self.section.transverse
        shares = self.mix[:kinds].T @ load.reshape(kinds, -1)
        into[self.transverse] += shares.reshape(*self.transverse.shape, -1)


class _Pivot:
    """A block of a symmetric matrix, eliminated. `coupling` has a row for each other unknown."""

    def __init__(self, block: Array, coupling: Array) -> None:
        self._factors = lu_factor(block.T, check_finite=False)
        self.response = self.solve(coupling.T)

    def solve(self, load: Array) -> Array:
        if np.iscomplexobj(load) and np.isrealobj(self._factors[0]):
            return np.ascontiguousarray(self.solve(load.view(float))).view(complex)
        return np.asarray(lu_solve(self._factors, load, check_finite=False))


class Chain:
    """A mesh's factorised system. Its vectors are the columns of complex arrays."""

    def __init__(self, mesh: Mesh) -> None:
        self.size = 1
        self.slices: list[Slice] = []
        self._sections: dict[Section, tuple[csr_array, _Pivot]] = {}
        self._fronts: list[tuple[Array, Array, _Pivot]] = []

        first = face = self._new(mesh.waveguide.transverse)
        carried = self._end(mesh.waveguide, mesh.behind, face)
        for element in mesh.elements():
            face, carried = self._element(element, face, carried)
        mouth = np.full(mesh.guide.transverse, METAL)
        mouth[mesh.guide.shared_with(mesh.waveguide)] = face
        carried = carried + self._end(mesh.guide, mesh.ahead, mouth)
        self._eliminate(face, face[:0], carried, carried[:0])
        self.faces = first, mouth
        """The indices of the waveguide's u and v at the tip's end, and the guide's at the mouth."""

    def _new(self, count: int) -> Array:
        self.size += count
        return np.arange(self.size - 1 - count, self.size - 1)

    def _add_slice(
        self, section: Section, z: float, weight: complex, mix: Array, transverse: Array
    ) -> None:
        start = self._new(section.axial)[0]
        axial = slice(start, start + section.axial)
        self.slices.append(Slice(section, z, weight, mix, transverse, axial))

    def _eliminate(self, own: Array, far: Array, block: Array, coupling: Array) -> Array:
        """Eliminate some unknowns, and return what that takes from the matrix of the far ones."""
        pivot = _Pivot(block, coupling)
        self._fronts.append((own, far, pivot))
        return np.asarray(coupling @ pivot.response)

    def _condense(self, section: Section) -> Array:
        """Eliminate w, which no other slice shares. That leaves 2 × 2 blocks: slopes and values."""
        matrix, mass = section.matrices()
        n = section.transverse
        matrix[n:, n:] -= mass
        coupled = 2 * n if matrix[2 * n :, n : 2 * n].any() else n
        coupling = matrix[:coupled, 2 * n :]
        pivot = _Pivot(matrix[2 * n :, 2 * n :], coupling)
        self._sections[section] = csr_array(mass), pivot
        matrix[:coupled, :coupled] -= coupling @ pivot.response
        return matrix[: 2 * n, : 2 * n].reshape(2, n, 2, n).swapaxes(1, 2)

    def _element(self, element: Element, face: Array, carried: Array) -> tuple[Array, Array]:
        """Eliminate an element up to its far face. Return that face, and the matrix left on it."""
        degree, n, half = len(element.sections), len(face), element.length / 2
        indices = np.vstack([face, self._new(degree * n).reshape(degree, n)])
        shares = []
        for section, z, weight, value, slope in zip(*element[1:], *_rule(degree), strict=True):
            mix = np.array([slope / half, value])
            self._add_slice(section, z, weight * half, mix, indices)
            shares.append(weight * half * np.kron(mix, mix))
        blocks = np.array([self._condense(section) for section in element.sections])
        blocks = np.vstack(shares).T @ blocks.reshape(4 * degree, -1)
        matrix = blocks.reshape(degree + 1, -1, n, n).swapaxes(1, 2).reshape(indices.size, -1)
        matrix[:n, :n] += carried
        taken = self._eliminate(
            indices[:-1].ravel(), indices[-1], matrix[:-n, :-n], matrix[-n:, :-n]
        )
        return indices[-1], matrix[-n:, -n:] - taken

    def _end(self, section: Section, lengths: Array, face: Array) -> Array:
        """Eliminate linear elements of one section, from a face out to metal. Return its matrix.

        The standing waves of those elements do not couple with each other, so they are the basis
        in z. The face's own function is orthogonal to them, and couples only through its slope.
        """
        count, free = len(lengths), face != METAL
        near, far = np.eye(count), np.eye(count, k=1)
        mixes = np.array([(far - near) / lengths[:, None], (far + near) / 2])
        slopes, values = mixes.mT * lengths @ mixes
        basis = np.eye(count, dtype=lengths.dtype)
        ratios = np.linalg.solve(values[1:, 1:], np.hstack([values[1:, :1], slopes[1:, 1:]]))
        basis[1:, 0], basis[1:, 1:] = -ratios[:, 0], np.linalg.eig(ratios[:, 1:])[1]
        slopes, values = basis.T @ np.array([slopes, values]) @ basis

        indices = np.vstack([face, self._new((count - 1) * len(face)).reshape(count - 1, -1)])
        for length, mix in zip(lengths, (mixes @ basis).swapaxes(0, 1), strict=True):
            self._add_slice(section, np.inf, length, mix, indices)
        (of_slopes, _), (_, of_values) = self._condense(section)
        rows = of_slopes[free]
        matrix = slopes[0, 0] * rows[:, free] + values[0, 0] * of_values[np.ix_(free, free)]
        for wave in range(1, count):
            block = slopes[wave, wave] * of_slopes + values[wave, wave] * of_values
            matrix -= self._eliminate(indices[wave], face[free], block, slopes[0, wave] * rows)
        return np.asarray(matrix)

    def solve(self, load: Array) -> Array:
        """(K − M)⁻¹ times each column."""
        x = load.copy()
        for at in self.slices:
            pivot = self._sections[at.section][1]
            at.spread(-_times(pivot.response.T, x[at.axial]), x)
        for own, far, pivot in self._fronts:
            x[far] -= _times(pivot.response.T, x[own])
        for own, far, pivot in reversed(self._fronts):
            x[own] = pivot.solve(x[own]) - _times(pivot.response, x[far])
        x[METAL] = 0
        for at in self.slices:
            pivot = self._sections[at.section][1]
            transverse = at.unknowns(x)[: pivot.response.shape[1]]
            x[at.axial] = pivot.solve(x[at.axial]) / at.weight - _times(pivot.response, transverse)
        return x

    def mass(self, x: Array) -> Array:
        """M times each column."""
        result = np.zeros_like(x)
        for at in self.slices:
            n, load = at.section.transverse, at.unknowns(x)
            load[n:] = at.weight * _times(self._sections[at.section][0], load[n:])
            load[:n] = 0
            at.spread(load[: 2 * n], result)
            result[at.axial] = load[2 * n :]
        result[METAL] = 0
        return result


@cache
def _rule(degree: int) -> tuple[Array, Array, Array]:
    """The Gauss weights of an element, and its polynomials' values and slopes at the points."""
    points, weights = gauss(degree)
    return weights, *shapes(degree, points)


def _times(matrix: Array | csr_array, columns: Array) -> Array:
    """A product with complex columns that does not copy a real matrix to a complex one."""
    if np.iscomplexobj(matrix):
        return np.asarray(matrix @ columns)
    return np.asarray(matrix @ columns.view(float)).view(complex)
