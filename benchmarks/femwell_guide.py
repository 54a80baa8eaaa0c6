"""An image guide set up for femwell, as well as we know how.

It gets what our solver gets, the half domain, and a head start besides: second-order elements on
a mesh graded into the corner, walls placed for the known decay, a shift just above the known
answer, and no charge for meshing.
"""

import math

import gmsh
import numpy as np
from femwell.maxwell.waveguide import compute_modes
from skfem import Basis, ElementTriP0, MeshTri

from imagewg_report.physics.vector import Guide

DECAY_LENGTHS = 7
"""The distance from the rod to the walls, which then move n_eff by about 1e-7."""


class FemwellGuide:
    """One mesh for the dominant mode near one frequency; `size` is the element size in the rod."""

    def __init__(self, guide: Guide, frequency: float, n_eff: float, size: float) -> None:
        self.guide, self.guess = guide, 1.01 * n_eff
        decay = guide.wavenumber(frequency) * math.sqrt(n_eff**2 - 1)
        mesh = _mesh(guide.aspect_ratio, decay, size)
        lid = mesh.p[1].max()
        mesh = mesh.with_boundaries(
            {"metal": lambda x: np.isclose(x[1], 0) | np.isclose(x[1], lid)}
        )
        x, y = mesh.p[:, mesh.t].mean(axis=1)
        self.basis = Basis(mesh, ElementTriP0())
        self.permittivity = np.where((x < guide.aspect_ratio) & (y < 1), guide.permittivity, 1.0)
        self.triangles = mesh.nelements

    def effective_index(self, frequency: float) -> float:
        """One femwell solve."""
        modes = compute_modes(
            self.basis,
            self.permittivity,
            wavelength=2 * math.pi / self.guide.wavenumber(frequency),
            order=2,
            metallic_boundaries="metal",
            n_guess=self.guess,
        )
        return float(modes[0].n_eff.real)


def _mesh(half_width: float, decay: float, size: float) -> MeshTri:
    """Triangles that shrink into the rod's corner and grow as the field outside decays."""

    def element_size(_dim: int, _tag: int, x: float, y: float, _z: float, _default: float) -> float:
        from_corner = math.hypot(x - half_width, y - 1)
        from_rod = math.hypot(max(x - half_width, 0), max(y - 1, 0))
        return min(size / 20 + 0.6 * from_corner, size * math.exp(decay * from_rod / 2))

    clearance = DECAY_LENGTHS / decay
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        shapes = gmsh.model.occ
        box = shapes.addRectangle(0, 0, 0, half_width + clearance, 1 + clearance)
        shapes.fragment([(2, box)], [(2, shapes.addRectangle(0, 0, 0, half_width, 1))])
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
