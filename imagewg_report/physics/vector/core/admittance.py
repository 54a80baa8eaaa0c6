"""The admittance matrix of a row of columns, whose null vectors are the guide's modes.

The unknowns are Ey and z = −j·Ez on each face between two columns, above the higher floor. Each
column answers them with a tangential H, and for a mode the answers cancel on every face.

With TE slab modes φ and TM ones ψ, eigenvalues λ, κ² = β² − λ and profiles G(x), a column adds

    Y = Σ k0²·G′/λ·(∫ψ·Ey)² − Σ G′/(κ²·λ)·(λ·∫φ·z − β·∫φ′·Ey)²

The number of modes above an index is that of Y's negative eigenvalues, plus the poles passed, less
a constant: the Wittrick–Williams count. So one known eigenvalue changes sign at the mode of each
rank and nowhere else, and modes that nearly coincide cannot be missed or swapped.
"""

import math
from itertools import accumulate, pairwise, product

import numpy as np

from ...arrays import FloatArray
from .cross_section import HAIRLINE, Column
from .discretisation import Discretisation, Slabs
from .eigenvalues import count_negative, eigenvalue, nearest_null_vector, null_vector
from .harmonics import Wall
from .profile import OpenProfile, Profile, RealOrComplex, TwoFacedProfile, WalledProfile
from .slab import LayeredSlab

_STEEP = 1e-5
"""A mismatch that is larger than this at its zero gives no reliable null vector."""

_STEP_LIKE = 1e-3
"""One that is larger than this has its zero and a pole closer than the search can part them."""

_Face = tuple[slice, FloatArray | None]
"""A column's face: its unknowns, and their embedding in the column if a wall is under the face."""


class Admittance:
    """A row of columns in one symmetry class, which is set by the wall at x = 0.

    A wave is given by the slabs at its frequency and by its `excess`, n_eff² − n_s².
    """

    def __init__(
        self, discretisation: Discretisation, columns: tuple[Column, ...], wall: Wall
    ) -> None:
        self.discretisation, self.columns, self.wall = discretisation, columns, wall
        self.profiles: list[Profile] = [
            WalledProfile(columns[0].width, wall),
            *(
                TwoFacedProfile(column.width) if math.isfinite(column.width) else OpenProfile()
                for column in columns[1:]
            ),
        ]
        """A housing's wall is a second face of the last column, with no unknowns on it."""
        harmonics = [discretisation.harmonics[column.stack.floor] for column in columns]
        self._face_harmonics = harmonics[1:]
        ends = list(accumulate((len(face.all_ky) for face in self._face_harmonics), initial=0))
        self._size = ends[-1]
        self._sines = sum(len(face.ky) for face in self._face_harmonics)

        self._faces: list[list[_Face]] = [[] for _ in columns]
        for left, (start, stop) in enumerate(pairwise(ends)):
            inner, outer = harmonics[left : left + 2]
            embedding = None if inner is outer else inner.embedding(outer)
            self._faces[left].append((slice(start, stop), embedding))
            self._faces[left + 1].append((slice(start, stop), None))

    def matrix(self, slabs: Slabs, excess: complex) -> RealOrComplex:
        """The admittance matrix, which is symmetric, and real if the excess is."""
        wave = slabs.wave(excess)
        matrix = np.zeros((self._size, self._size), dtype=np.result_type(excess, float))
        for column, profile, faces in zip(self.columns, self.profiles, self._faces, strict=True):
            slab = slabs.of[column.stack]
            kappa2 = slab.kappa2(wave)
            slopes = profile.slopes(kappa2)[: len(faces)]
            blocks = [slab.admittance(wave, kappa2, each) for each in slopes]
            for (rows, left), (columns, right) in product(faces, repeat=2):
                if rows.start <= columns.start:
                    block = blocks[0 if rows == columns else 1]
                    block = block if right is None else block @ right
                    matrix[rows, columns] += block if left is None else left.T @ block
                else:
                    matrix[rows, columns] = matrix[columns, rows].T
        return matrix

    def count(self, slabs: Slabs, excess: float) -> int:
        """The number of modes with a higher index."""
        return count_negative(self._balanced(slabs, excess)[0]) + self._offset(slabs, excess)

    def mismatch(self, slabs: Slabs, excess: float, rank: int, near_zero: bool = False) -> float:
        """A continuous function that is zero on the mode of this rank, counted from 1.

        It is negative exactly where at least `rank` modes have a higher index.
        """
        position = rank - 1 - self._offset(slabs, excess)
        if not 0 <= position < self._size:  # The poles alone decide.
            return -1.0 if position < 0 else 1.0
        return eigenvalue(self._balanced(slabs, excess)[0], position, near_zero)

    def solution(self, slabs: Slabs, excess: float, rank: int) -> FloatArray:
        """The unknowns at a zero of the mismatch."""
        matrix, scale = self._balanced(slabs, excess)
        return scale * null_vector(matrix, rank - 1 - self._offset(slabs, excess))

    def on_faces(self, slabs: Slabs, excess: float, rank: int) -> list[list[FloatArray]]:
        """For each column, a mode's field on each of its faces, in the column's own harmonics.

        Between walls that are close to the rod, a mode has almost no field on any face.
        Its zero then lies next to a pole, and the mismatch is too steep to be brought near zero.
        """
        in_trough = self.columns[-1].stack.floor > 0
        walled = in_trough or math.isfinite(self.columns[-1].width)
        residual = abs(self.mismatch(slabs, excess, rank, near_zero=True)) if walled else 0
        if residual < _STEEP:
            return self._split(self.solution(slabs, excess, rank))
        slab = slabs.of[self.columns[0].stack]
        to_wall = sum(column.width for column in self.columns[1:-1])
        touches = in_trough and to_wall <= HAIRLINE
        if isinstance(slab, LayeredSlab) and touches and residual > _STEP_LIKE:
            # The mode is a resonance of the first column alone. That slab mode's profile is so
            # large that it is all of the field, whatever is put on the face.
            others = self._split(np.zeros(self._size))[1:]
            return [[slab.propagating_modes(slabs.wave(excess))], *others]
        matrix, scale = self._balanced(slabs, excess)
        change = self.matrix(slabs, excess * (1 + 1e-12j)).imag * np.outer(scale, scale)
        return self._split(scale * nearest_null_vector(matrix, change))

    def _split(self, solution: FloatArray) -> list[list[FloatArray]]:
        return [
            [
                solution[unknowns] if embedding is None else embedding @ solution[unknowns]
                for unknowns, embedding in faces
            ]
            for faces in self._faces
        ]

    def scale(self, slabs: Slabs, excess: float) -> FloatArray:
        """A size for each unknown that brings the matrix's eigenvalues to order 1."""
        wave, squares = slabs.wave(excess), []
        beta2 = wave.beta2 if wave.surface else max(wave.beta2, wave.k0**2)  # β may be zero.
        for face in self._face_harmonics:
            sines = len(face.ky)
            rate = np.sqrt(abs(wave.air_kappa2 + face.all_ky[sines:] ** 2) + face.ky[-1] ** 2)
            squares += [1 / rate + rate / beta2, (rate / (rate**2 + wave.k0**2))[:sines]]
        return np.asarray(np.sqrt(np.concatenate(squares)))

    def _balanced(self, slabs: Slabs, excess: float) -> tuple[FloatArray, FloatArray]:
        matrix, scale = self.matrix(slabs, excess), self.scale(slabs, excess)
        matrix *= scale
        matrix *= scale[:, None]
        return matrix, scale

    def _offset(self, slabs: Slabs, excess: float) -> int:
        """The number of modes with a higher index, less the number of negative eigenvalues.

        The admittance falls with frequency, so it gains a negative eigenvalue at each mode and
        loses one at each pole, and it starts with one for each gradient field: one for each sine.
        This is Wittrick and Williams's count.
        """
        wave, poles = slabs.wave(excess), 0
        for column, profile in zip(self.columns, self.profiles, strict=True):
            slab = slabs.of[column.stack]
            kappa2, sines = slab.kappa2(wave), len(slab.harmonics.ky)
            poles += profile.resonances(kappa2[:sines], kappa2[sines:])
        return poles - self._sines
