"""An image guide, or a pair of them, set up for femwell, as well as we know how.

It gets what our solver gets, the half domain, and a head start besides: second-order elements on
a mesh graded into the corners, walls placed for the known decay, a shift just above the known
answer, and no charge for meshing.
"""

import math
from dataclasses import dataclass

import gmsh
import numpy as np
from femwell.maxwell.waveguide import compute_modes
from skfem import Basis, ElementTriP0, MeshTri

from imagewg_report.physics.vector import Guide, surface_index

DECAY_LENGTHS = 7
"""The distance from the rod to the walls, which then move n_eff by about 1e-7."""


@dataclass(frozen=True)
class Problem:
    """One mode of a rod, with or without a sheet, at a normalised frequency."""

    guide: Guide
    B: float
    gap: float | None = None
    """To a neighbour, if there is one; x = 0 is then the middle of the gap."""
    odd: bool = False

    @property
    def faces(self) -> tuple[float, float]:
        """Where the rod starts and ends in x."""
        if self.gap is None:
            return 0, self.guide.aspect_ratio
        return self.gap / 2, self.gap / 2 + 2 * self.guide.aspect_ratio


class FemwellGuide:
    """One mesh for one problem, with one element size in the rod and one in its corners."""

    def __init__(self, problem: Problem, n_eff: float, size: float, corner_size: float) -> None:
        guide, (left, right) = problem.guide, problem.faces
        self.k0, self.guess = guide.wavenumber(problem.B), 1.01 * n_eff
        n_s = float(surface_index(guide, problem.B))
        decays = (self.k0 * math.sqrt(n_eff**2 - n_s**2), self.k0 * math.sqrt(n_eff**2 - 1))
        mesh = _mesh(problem, decays, size, corner_size)
        lid = mesh.p[1].max()

        def is_metal(x: np.ndarray) -> np.ndarray:
            return np.isclose(x[1], 0) | np.isclose(x[1], lid) | (problem.odd & np.isclose(x[0], 0))

        mesh = mesh.with_boundaries({"metal": is_metal})
        x, y = mesh.p[:, mesh.t].mean(axis=1)
        self.basis = Basis(mesh, ElementTriP0())
        self.permittivity = np.select(
            [y < guide.base, (left < x) & (x < right) & (y < guide.top)],
            [guide.sheet_permittivity, guide.permittivity],
            default=1.0,
        )
        self.triangles = mesh.nelements

    def effective_index(self) -> float:
        """One femwell solve."""
        modes = compute_modes(
            self.basis,
            self.permittivity,
            wavelength=2 * math.pi / self.k0,
            order=2,
            metallic_boundaries="metal",
            n_guess=self.guess,
        )
        return float(modes[0].n_eff.real)


def _mesh(
    problem: Problem, decays: tuple[float, float], size: float, corner_size: float
) -> MeshTri:
    """Triangles that shrink into the rod's corners and grow as the field outside decays.

    `decays` are the field's rates of decay sideways and upwards.
    """
    (left, right), base, top = problem.faces, problem.guide.base, problem.guide.top
    corners = [(x, y) for x in (left, right) for y in (base, top) if x and y]
    sideways, upwards = decays

    def element_size(_dim: int, _tag: int, x: float, y: float, _z: float, _default: float) -> float:
        from_corner = min(math.dist((x, y), corner) for corner in corners)
        decay = math.hypot(sideways * max(left - x, x - right, 0), upwards * max(y - top, 0))
        return min(corner_size + 0.6 * from_corner, size * math.exp(decay / 2))

    width, height = right + DECAY_LENGTHS / sideways, top + DECAY_LENGTHS / upwards
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        shapes = gmsh.model.occ
        box = shapes.addRectangle(0, 0, 0, width, height)
        parts = [shapes.addRectangle(left, base, 0, right - left, 1)]
        if base:
            parts.append(shapes.addRectangle(0, 0, 0, width, base))
        shapes.fragment([(2, box)], [(2, part) for part in parts])
        shapes.synchronize()
        gmsh.model.mesh.setSizeCallback(element_size)
        gmsh.model.mesh.generate(2)
        tags, points, _ = gmsh.model.mesh.getNodes()
        _, corners = gmsh.model.mesh.getElementsByType(2)
    finally:
        gmsh.finalize()
    points = points.reshape(-1, 3)[np.argsort(tags), :2]
    triangles = corners.reshape(-1, 3).astype(int) - 1
    return MeshTri(points.T.copy(), triangles.T.copy())
