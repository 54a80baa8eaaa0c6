"""An open feed in NGSolve: edge elements on hexahedra that follow the rod and the horn.

It solves the half x > 0, with static condensation and NGSolve's sparse Cholesky factors. The
mesh, and the guide's mode from the vector solver, are made beforehand and are not timed.
"""

import math
from dataclasses import dataclass
from itertools import pairwise, product

import netgen.meshing as netgen
import ngsolve as ng
import numpy as np
from numpy.polynomial.legendre import leggauss

from imagewg_report.physics import vector
from imagewg_report.physics.feed import Transition
from imagewg_report.physics.scaling import LIGHT_SPEED, hz_per_B

STUB, GAP, DEPTH = 2.5, 1.0, 4.0
"""The lengths of the empty waveguide, of the air before the absorber, and of the absorber."""


@dataclass
class NgsolveFeed:
    """Lengths are in units of 1/k0 at the frequency, so that k0 is 1."""

    feed: Transition
    frequency: float
    order: int
    cell: float
    """The longest cell, as a phase in its material."""
    absorber_cells: int
    stretch: complex
    """What the absorber adds to a coordinate's scale at its far side."""

    def __post_init__(self) -> None:
        feed, k = self.feed, 2 * math.pi * self.frequency / LIGHT_SPEED
        self.z = [k * station.z for station in feed.stations]
        self.rod = k * np.array([station.rod for station in feed.stations]) * (0.5, 1)
        self.rod = np.maximum(self.rod, 1e-3 * self.rod[1])
        self.walls = k * np.array([station.walls for station in feed.stations]) * (0.5, 1)

        points, weights = leggauss(8)
        spans = [[(0, self.rod[2, i]), (self.rod[2, i], self.walls[2, i])] for i in (0, 1)]
        self.x, self.y = (np.hstack([a + (b - a) * (points + 1) / 2 for a, b in s]) for s in spans)
        dx, dy = (np.hstack([(b - a) * weights / 2 for a, b in s]) for s in spans)
        b = self.rod[2, 1]
        guide = vector.Guide(feed.permittivity, feed.rod.width / 2 / feed.rod.height)
        B = self.frequency / hz_per_B(feed.permittivity, feed.rod.height)
        far = [
            [(0, r), (r, 2 * r), (2 * r, 2 * r + 4), (2 * r + 4, 2 * r + 20)] for r in self.rod[2]
        ]
        x, y = (np.hstack([p + (q - p) * (points + 1) / 2 for p, q in s]) for s in far)
        wx, wy = (np.hstack([(q - p) * weights / 2 for p, q in s]) for s in far)
        whole = vector.fields(guide, "even1", B, x / b, y / b)
        flux = wy @ (whole.ex * whole.hy - whole.ey * whole.hx) @ wx
        mode = vector.fields(guide, "even1", B, self.x / b, self.y / b)
        self.n_eff = mode.n_eff
        self.probe = (
            np.stack([mode.hy, -mode.hx], -1) * np.outer(dy, dx)[..., None] / math.sqrt(flux)
        )
        self.mesh, self.absorber_starts = self._mesh()

    def solve(self) -> tuple[complex, complex]:
        """S11 and S21."""
        mesh, starts = self.mesh, self.absorber_starts
        space = ng.HCurl(mesh, order=self.order, complex=True, dirichlet="metal")
        u, v = space.TnT()
        depths = [
            ng.IfPos(c - start, (c - start) / DEPTH, 0)
            for c, start in zip((ng.x, ng.y, ng.z), starts, strict=True)
        ]
        sx, sy, sz = (1 + ng.ParameterC(self.stretch) * depth * depth for depth in depths)
        tensor = sy * sz / sx, sx * sz / sy, sx * sy / sz
        permittivity = mesh.MaterialCF({"rod.*": self.feed.permittivity}, default=1)
        stretch, inverse = (
            ng.CF((a, 0, 0, 0, b, 0, 0, 0, c), dims=(3, 3)).Compile()
            for a, b, c in ([permittivity * t for t in tensor], [1 / t for t in tensor])
        )
        cu, cv = ng.curl(u), ng.curl(v)
        half, height = self.walls[0]
        beta = math.sqrt(1 - (math.pi / 2 / half) ** 2)
        te10 = ng.CF((0, ng.cos(math.pi / 2 * ng.x / half), 0)) / math.sqrt(
            beta * half * height / 2
        )

        form = ng.BilinearForm(space, symmetric=True, condense=True)
        form += (cu * cv - permittivity * u * v) * ng.dx("rod|air")
        form += ((inverse * cu) * cv - (stretch * u) * v) * ng.dx(".*_absorber")
        form += ng.ParameterC(1j * beta) * u.Trace() * v.Trace() * ng.ds("port")
        port = ng.LinearForm(te10 * v.Trace() * ng.ds("port")).Assemble()
        form.Assemble()
        field = ng.GridFunction(space)
        factors = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")
        field.vec.data = 2j * beta * (factors * port.vec)
        field.vec.data += form.harmonic_extension * field.vec
        self.unknowns = space.ndof

        s11 = beta * ng.InnerProduct(port.vec, field.vec, conjugate=False) - 1
        x, y = (axis.ravel() for axis in np.meshgrid(self.x, self.y))
        mouth = field(mesh(x, y, np.full_like(x, self.z[2] - 1e-7)))[:, :2]
        s21 = (mouth * self.probe.reshape(-1, 2)).sum()
        return s11 * np.exp(2j * beta * STUB), s21 * np.exp(1j * beta * STUB)

    def _mesh(self) -> tuple[ng.Mesh, list[float]]:
        """The mesh, and the x, y and z at which its absorber starts."""
        index = math.sqrt(self.feed.permittivity - 1)
        absorber = GAP + DEPTH * np.linspace(0, 1, self.absorber_cells + 1)

        def split(start: float, stop: float, phase: float) -> np.ndarray:
            return np.linspace(start, stop, math.ceil(phase / self.cell) + 1)[1:]

        lines, in_rod, in_walls = [], [], []
        for rod, walls in zip(self.rod.T, self.walls.T, strict=True):
            inner, outer = split(0, 1, index * rod[1]), split(0, 1, (walls - rod).max())
            columns = [
                0 * rod,
                *(f * rod for f in inner),
                *(rod + f * (walls - rod) for f in outer),
            ]
            lines.append(columns + [np.full(3, walls[2] + depth) for depth in absorber])
            in_rod.append(len(inner))
            in_walls.append(len(columns) - 1)
        zs = [-STUB, *split(-STUB, 0, STUB)]
        for start, stop in pairwise(self.z):
            zs += [*split(start, stop, self.n_eff * (stop - start))]
        first, mouth = zs.index(0), len(zs) - 1
        zs += [*(self.z[2] + absorber)]

        mesh, points = netgen.Mesh(dim=3), {}
        counts = len(lines[0]) - 1, len(lines[1]) - 1, len(zs) - 1
        regions = {
            n: mesh.AddRegion(n, dim=3) for n in ("rod", "air", "rod_absorber", "air_absorber")
        }
        regions |= {name: mesh.AddRegion(name, dim=2) for name in ("metal", "port")}

        def point(i: int, j: int, k: int) -> netgen.PointId:
            if (i, j, k) not in points:
                x, y = (np.interp(zs[k], self.z, line) for line in (lines[0][i], lines[1][j]))
                points[i, j, k] = mesh.Add(netgen.MeshPoint(netgen.Pnt(x, y, zs[k])))
            return points[i, j, k]

        cells = {
            (i, j, k)
            for i, j, k in product(*map(range, counts))
            if k >= mouth or (i < in_walls[0] and j < in_walls[1])
        }
        ring = (0, 0), (0, 1), (1, 1), (1, 0)
        for i, j, k in sorted(cells):
            name = "rod" if i < in_rod[0] and j < in_rod[1] and k >= first else "air"
            name += "_absorber" * (i > in_walls[0] or j > in_walls[1] or k > mouth)
            corners = [point(i + a, j + b, k + c) for c in (0, 1) for a, b in ring]
            mesh.Add(netgen.Element3D(regions[name], corners))
            for axis, side in product(range(3), (0, 1)):
                neighbour = [i, j, k]
                neighbour[axis] += 2 * side - 1
                if tuple(neighbour) not in cells and neighbour[0] >= 0:
                    face = [
                        point(*(np.insert(pair, axis, side) + np.array([i, j, k]))) for pair in ring
                    ]
                    mesh.Add(
                        netgen.Element2D(regions["port" if neighbour[2] < 0 else "metal"], face)
                    )
        return ng.Mesh(mesh), [*(self.walls[2] + GAP), self.z[2] + GAP]
