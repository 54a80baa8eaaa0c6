"""The whole cross-section of a bend at one frequency, and its admittance matrix.

The unknowns are Ey and z = −j·Ez on every face, as in the straight guide, but on both sides of
the rod. The rod's highest TM slab mode also keeps its amplitude at each node across the rod. That
removes the pole that lies next to a well-bound mode, and tells one lateral mode from another.
"""

import math
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise, product
from typing import NamedTuple

import numpy as np

from ...arrays import FloatArray
from ..core.admittance import Admittance
from ..core.branch import CUT_OFF, Branch
from ..core.cross_section import HalfSection, Stack
from ..core.discretisation import Discretisation
from ..core.grid import DRAFT, GROWTH, Element, Grid, build_grid
from ..core.profile import RealOrComplex
from ..core.root_finding import rising_zero
from ..core.slab import SIDESTEP, LayeredSlab, Medium
from .paths import Paths, Resolution, chebyshev_nodes
from .radial import Network, Radial, conformal

_WEAKLY_BOUND = 0.03
"""The excess under which the straight solver's draft grid is too coarse far above the rod."""


class Face(NamedTuple):
    """A column's face, and the matrices from the face's unknowns to the column's slab modes."""

    x: float
    normal: int
    """The sign of x on the way out of the column."""
    unknowns: slice
    tm: FloatArray
    """∫ψ·Ey, from the unknowns of Ey alone."""
    te_slope: FloatArray
    """∫φ′·Ey, from the same."""
    te_value: FloatArray
    """λ·∫φ·z, from the unknowns of z alone."""

    def te(self, curvature: float, beta: complex) -> RealOrComplex:
        """The matrix that gives λ times the outward slope in u of each TE mode's potential."""
        rho = 1 + curvature * self.x
        return self.normal * np.vstack([-beta * self.te_slope, rho * self.te_value])


@dataclass(frozen=True)
class BentColumn:
    """A column with its one or two faces, from left to right."""

    stack: Stack
    slab: LayeredSlab
    faces: tuple[Face, ...]

    @property
    def is_open(self) -> bool:
        """Whether it is an outermost column that runs to the axis or to infinity."""
        return len(self.faces) == 1

    @property
    def direction(self) -> int:
        """The sign of x along its path."""
        return -self.faces[0].normal

    def face_positions(self, curvature: float) -> FloatArray:
        """u of each face."""
        return conformal(curvature, np.array([face.x for face in self.faces]))

    def radial(self, curvature: float, beta2: complex) -> Radial:
        """The equation of its slab modes, the TE ones first."""
        return Radial(curvature, beta2, self.slab.values, self.direction)


class BentSection:
    """What a guide's bends of all radii share at one frequency.

    Args:
        straight: The straight guide's dominant mode, on the draft grid for a draft.
        B: The frequency.
        excess: That mode's n_eff² − n_s².
        settings: How finely to solve.
    """

    def __init__(self, straight: Branch, B: float, excess: float, settings: Resolution) -> None:
        self.guide, self.settings = straight.guide, settings
        half, admittance = straight.section, straight.admittance
        if settings.order > DRAFT or excess < _WEAKLY_BOUND:
            admittance, excess = _on_own_grid(straight, B, excess, settings)
        self.k0, of = _slabs(admittance.discretisation, self.guide.wavenumber(B))
        slabs = admittance.discretisation.slabs(self.k0)
        self.surface = slabs.surface
        self.straight_beta2: float = slabs.wave(excess).beta2
        self.decay = self.k0 * math.sqrt(excess)
        """The rate at which the straight guide's field falls off sideways."""
        if wall := self.guide.housing_half_width:  # A field that is not bound ends at the walls.
            n_s, _ = admittance.discretisation.surface_wave(self.k0)
            self.decay = math.sqrt(max(self.straight_beta2 - (self.k0 * n_s) ** 2, 4 / wall**2))

        outwards = list(accumulate(column.width for column in half.columns[:-1]))
        self.edges = [*(-x for x in reversed(outwards)), *outwards]
        """x of each face."""
        stacks = [column.stack for column in (*half.columns[:0:-1], *half.columns)]
        self.columns = _columns(stacks, of, self.edges)
        if half.is_closed:
            wall = outwards[-1] + half.columns[-1].width
            self.edges = [-wall, *self.edges, wall]
            self.columns[0] = _walled(self.columns[0], -wall)
            self.columns[-1] = _walled(self.columns[-1], wall)
        self.rod = self.columns[len(outwards)]

        scale = admittance.scale(slabs, excess)
        ends = [face.unknowns.stop for face in (c.faces[0] for c in self.columns[1:])]
        on_right = np.split(scale, [end - len(scale) for end in ends[len(outwards) : -1]])
        self.scale = np.concatenate([*reversed(on_right), *on_right])
        """A size for each unknown on the faces that brings the matrix's eigenvalues to order 1."""

    def rod_nodes(self, curvature: float) -> FloatArray:
        """Where the rod's nodes lie, from 0 to 1, to serve every bend up to this curvature."""
        left, right = self.rod.face_positions(curvature)
        # In a tight bend the wave clings to the outer face, and has its own β there.
        beta2 = self.straight_beta2 * math.exp(2 * curvature * right)
        paths = Paths(curvature, beta2, self.settings)
        count = len(paths.across(left, right, float(self.rod.slab.values.max())))
        return chebyshev_nodes(max(count, 5))


def _on_own_grid(
    straight: Branch, B: float, excess: float, settings: Resolution
) -> tuple[Admittance, float]:
    """The straight guide on a grid that suits this one frequency, and its excess there."""
    guide, half = straight.guide, straight.section
    k0 = guide.wavenumber(B)
    grid = _grid(half, k0, 1 / (k0 * math.sqrt(excess)), settings)
    discretisation = Discretisation(half.stacks, grid, from_zero=straight.from_zero)
    admittance = Admittance(discretisation, half.columns, "magnetic")
    slabs = admittance.discretisation.slabs(k0)
    limits = (math.log(CUT_OFF), math.log(slabs.highest_excess))
    logarithm = rising_zero(
        lambda trial: admittance.mismatch(slabs, math.exp(trial), 1, near_zero=True),
        min(math.log(excess), limits[1]),
        1e-4,
        limits,
    ).x
    return admittance, math.exp(logarithm)


def _grid(half: HalfSection, k0: float, decay_length: float, settings: Resolution) -> Grid:
    """The straight solver's grid, with elements in the air that suit a field of this extent."""
    corner = max(half.rod.top, half.surroundings.floor)
    # Radiation that crosses a trough for more than a wavelength has more detail at the wall.
    order = settings.order + any(k0 * gap.width > 2 * math.pi for gap in half.columns[1:-1])
    if half.is_closed:
        return build_grid(half, order, k0)
    grid = [part for part in build_grid(half, order, k0) if part.bottom < corner + 1]
    while (bottom := grid[-1].top) < min(half.cover, corner + settings.headroom * decay_length):
        top = corner + GROWTH * (bottom - corner)
        top = top if 1.2 * (top - corner) < half.cover - corner else half.cover
        beyond = math.ceil(max(math.log((bottom - corner) / decay_length / 3, GROWTH), 0))
        grid.append(Element(bottom, top, max(order + 2 - beyond, 2)))
    return tuple(grid)


def _slabs(discretisation: Discretisation, k0: float) -> tuple[float, dict[Stack, LayeredSlab]]:
    """The slab modes of every column, those of air too, and the wavenumber that they are for."""
    slabs = discretisation.slabs(k0)
    of = {}
    for stack, slab in slabs.of.items():
        if isinstance(slab, LayeredSlab):
            of[stack] = slab
        else:
            air = Medium(slab.harmonics, np.ones(len(slab.harmonics.heights)))
            of[stack] = LayeredSlab(air, slabs.k0)
    if any(slab.is_singular for slab in of.values()):
        return _slabs(discretisation, slabs.k0 * (1 + SIDESTEP))
    return slabs.k0, of


def _columns(
    stacks: list[Stack], slabs: dict[Stack, LayeredSlab], edges: list[float]
) -> list[BentColumn]:
    faces: list[list[Face]] = [[] for _ in stacks]
    start = 0
    for left, (x, pair) in enumerate(zip(edges, pairwise(stacks), strict=True)):
        upper = slabs[max(pair, key=lambda stack: stack.floor)].harmonics
        unknowns = slice(start, start + len(upper.all_ky))
        start = unknowns.stop
        for place, normal in ((left, 1), (left + 1, -1)):
            slab = slabs[stacks[place]]
            tm, slope, value = slab.tm_shapes, slab.te_slopes, slab.te_values * slab.te_shapes
            if slab.harmonics is not upper:
                embedding = slab.harmonics.embedding(upper).T
                cosines, rows = len(tm), len(upper.all_ky) - len(upper.ky)
                on_ey, on_z = embedding[:rows, :cosines], embedding[rows:, cosines:]
                tm, slope, value = on_ey @ tm, on_ey @ slope, on_z @ value
            faces[place].append(Face(x, normal, unknowns, tm, slope, value))
    return [
        BentColumn(stack, slabs[stack], tuple(own))
        for stack, own in zip(stacks, faces, strict=True)
    ]


def _walled(column: BentColumn, x: float) -> BentColumn:
    """An outermost column with a housing's wall at x: a face that has no unknowns."""
    [face] = column.faces
    wall = Face(x, -face.normal, slice(0, 0), face.tm[:0], face.te_slope[:0], face.te_value[:0])
    return replace(column, faces=(wall, face) if x < 0 else (face, wall))


class BentAdmittance:
    """A section at one curvature, with paths laid out for waves near one β²."""

    def __init__(
        self, section: BentSection, curvature: float, beta2: complex, rod_nodes: FloatArray
    ) -> None:
        self.section, self.curvature, self.rod_nodes = section, curvature, rod_nodes
        paths = Paths(curvature, beta2, section.settings)
        self.nodes: list[RealOrComplex] = []
        """The path in u through each column."""
        for column in section.columns:
            ends, highest = column.face_positions(curvature), float(column.slab.values.max())
            if column.is_open:
                self.nodes.append(paths.away(ends[0], column.direction, highest))
            else:
                shares = (
                    rod_nodes if column is section.rod else paths.across(ends[0], ends[1], highest)
                )
                self.nodes.append(ends[0] + (ends[1] - ends[0]) * shares)

        # All the rod's nodes together weigh about as much as two faces.
        count, shape = len(rod_nodes) - 2, section.rod.slab.tm_shapes[:, -1]
        size = math.sqrt(count * (shape @ shape) / math.sqrt(section.straight_beta2))
        self.scale = np.append(section.scale, np.full(count, size))
        """A size for each unknown. The rod's inner nodes come last."""

    @property
    def radiates(self) -> bool:
        """Whether any field to speak of reaches the caustic."""
        return bool(self.nodes[-1][-1].imag)

    def matrix(self, beta2: complex) -> RealOrComplex:
        """The admittance matrix of the scaled unknowns, which is complex and symmetric."""
        matrix = np.zeros((len(self.scale), len(self.scale)), dtype=complex)
        for column, nodes in zip(self.section.columns, self.nodes, strict=True):
            steps = column.radial(self.curvature, beta2).along(nodes)
            if column.is_open:
                admittance = steps.open_ended()[0][None, None]
                impedance = 1 / admittance
            else:
                whole = steps.chained()
                admittance = whole.matrix()
                impedance = whole.part(slice(len(column.slab.te_values))).inverse()
            if column is self.section.rod:
                admittance[:, :, -1] = 0
                self._add_rod_nodes(matrix, steps.part(np.s_[:, -1]))
            self._add_column(matrix, column, beta2, admittance, impedance)
        matrix *= self.scale
        matrix *= self.scale[:, None]
        return matrix

    def _add_column(
        self,
        matrix: RealOrComplex,
        column: BentColumn,
        beta2: complex,
        admittance: RealOrComplex,
        impedance: RealOrComplex,
    ) -> None:
        slab, sines = column.slab, len(column.slab.te_values)
        te_weights = -impedance[:, :, :sines] / slab.te_values
        tm_weights = self.section.k0**2 * admittance[:, :, sines:] / slab.tm_values
        te = [face.te(self.curvature, np.sqrt(complex(beta2))) for face in column.faces]
        for (i, first), (j, second) in product(enumerate(column.faces), repeat=2):
            if i <= j:
                block = (te[i] * te_weights[i, j]) @ te[j].T
                block[: len(first.tm), : len(second.tm)] += (
                    first.tm * tm_weights[i, j]
                ) @ second.tm.T
                matrix[first.unknowns, second.unknowns] += block
                if i < j:
                    matrix[second.unknowns, first.unknowns] += block.T

    def _add_rod_nodes(self, matrix: RealOrComplex, steps: Network) -> None:
        """Add the rod's highest TM mode as a chain from one face to the other."""
        rod = self.section.rod
        near, series, far = np.array(steps) * self.section.k0**2 / rod.slab.tm_values[-1]
        diagonal = np.append(near + series, 0) + np.append(0, far + series)
        inner = np.arange(len(self.section.scale), len(matrix))
        matrix[inner, inner] = diagonal[1:-1]
        matrix[inner[1:], inner[:-1]] = matrix[inner[:-1], inner[1:]] = -series[1:-1]
        for end in (0, -1):
            face = rod.faces[end]
            shape = face.tm[:, -1]
            ey = slice(face.unknowns.start, face.unknowns.start + len(shape))
            matrix[ey, ey] += diagonal[end] * np.outer(shape, shape)
            matrix[ey, inner[end]] = matrix[inner[end], ey] = -series[end] * shape
