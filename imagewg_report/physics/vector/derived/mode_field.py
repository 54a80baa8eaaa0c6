"""The six field components of a solved mode, anywhere in the half x ≥ 0."""

import numpy as np

from ...arrays import FloatArray
from ..core.branch import Branch
from ..core.cross_section import CONTACT
from ..core.slab import Components


class ModeField:
    """A mode at one point of its branch, with an arbitrary sign and size."""

    def __init__(self, branch: Branch, B: float, excess: float) -> None:
        self.branch, self.guide, self.columns = branch, branch.guide, branch.admittance.columns
        self.harmonics = branch.admittance.discretisation.harmonics[0]
        self.slabs, self.excess = branch.slabs(B), excess
        self.n_eff = self.slabs.index(excess)
        self.faces = branch.admittance.on_faces(self.slabs, excess, branch.rank)

    @property
    def extent(self) -> float:
        """A distance into the last column beyond which the field is negligible."""
        if self.guide.is_housed:
            return self.columns[-1].width
        top = float(self.harmonics.tops[-1])
        if self.guide.cover_height is None:
            return top
        return float(np.clip(20 / (self.slabs.k0 * np.sqrt(self.excess)), top, 1e9))

    def in_column(self, column: int, x: FloatArray) -> Components:
        """The Legendre coefficients in y above a column's floor, at x from its left edge."""
        admittance, wave = self.branch.admittance, self.slabs.wave(self.excess)
        slab = self.slabs.of[self.columns[column].stack]
        if self.columns[column].width == CONTACT:
            return Components(*np.zeros((6, len(slab.harmonics.heights), len(x))))
        shapes = admittance.profiles[column].shapes(slab.kappa2(wave), x)
        weights = slab.expand(wave, self.faces[column], shapes[: len(self.faces[column])])
        bases = (slab.harmonics.sines, slab.harmonics.cosines) * 3
        return Components(*(basis @ weight for basis, weight in zip(bases, weights, strict=True)))

    def sample(self, x: FloatArray, y: FloatArray) -> Components:
        """The values at each y (rows) and each x ≥ 0 (columns), which are zero inside metal.

        A point on a face belongs to the column on its left.
        """
        edges = np.cumsum([0, *(column.width for column in self.columns)])
        places = np.searchsorted(edges[1:], x)
        result = np.zeros((6, len(y), len(x)))
        for column in np.unique(places[places < len(self.columns)]):
            inside = places == column
            sampler = self.slabs.of[self.columns[column].stack].harmonics.sampler(y)
            coefficients = self.in_column(column, x[inside] - edges[column])
            result[:, :, inside] = [sampler @ component for component in coefficients]
        return Components(*result)
