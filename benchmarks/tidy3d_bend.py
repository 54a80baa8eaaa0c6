"""A bare rod's bend, solved by tidy3d's local mode solver, which needs no account or network.

This calls the solver's own core with the permittivity on its Yee grid. That leaves out the time
to build a simulation, and lets the rod's faces be averaged, which the free package does not do.
"""

import math
from dataclasses import dataclass

import numpy as np
import tidy3d
from tidy3d.components.mode.solver import compute_modes

from imagewg_report.physics import vector

GROWTH = 1.2
"""The ratio of neighbouring cells beside the rod."""


@dataclass(frozen=True)
class Tidy3dBend:
    """One choice of grid. Lengths are in units of b, which tidy3d takes as micrometres."""

    guide: vector.Guide
    radius: float
    B: float

    target: float
    """The index that the eigensolver is shifted to."""

    cells_in_rod: int
    """Over the rod's height."""

    margin: float
    """From the rod to the absorber, in wavelengths."""

    absorber_cells: int

    @property
    def wavelength(self) -> float:
        return 2 * math.pi / self.guide.wavenumber(self.B)

    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Of the cells in x and in y. The inner side has a wall, well short of the axis."""
        a, size = self.guide.aspect_ratio, 1 / self.cells_in_rod
        largest = max(size, 0.5 * self.wavelength * size)
        outside = [0.0]
        while outside[-1] < self.margin * self.wavelength:
            outside.append(outside[-1] + min(size * GROWTH ** len(outside), largest))
        absorber = outside[-1] + largest * np.arange(1, self.absorber_cells + 1)
        outer = np.append(outside[1:], absorber)
        inner = outer[outer < min(0.9 * (self.radius - a), self.wavelength)]
        rod = np.linspace(-a, a, round(2 * a * self.cells_in_rod) + 1)
        x = np.concatenate([-a - inner[::-1], rod, a + outer])
        return x, np.append(np.linspace(0, 1, self.cells_in_rod + 1), 1 + outer)

    @property
    def cells(self) -> int:
        x, y = self.edges()
        return (len(x) - 1) * (len(y) - 1)

    def index(self) -> complex:
        """n′ + j·n″."""
        x, y = self.edges()
        on_x, in_x = _filled(x, -self.guide.aspect_ratio, self.guide.aspect_ratio)
        on_y, in_y = _filled(y, -1, 1)
        xx, yy, zz = (
            1 + (self.guide.permittivity - 1) * np.outer(*shares).astype(complex)
            for shares in ((in_x, on_y), (on_x, in_y), (on_x, on_y))
        )
        zero = np.zeros_like(xx)
        spec = tidy3d.ModeSpec(
            target_neff=self.target,
            num_pml=(self.absorber_cells, self.absorber_cells),
            bend_radius=self.radius,
            bend_axis=1,
        )
        _, indices, _ = compute_modes(
            eps_cross=(xx, zero, zero, zero, yy, zero, zero, zero, zz),
            coords=[x, y],
            freq=tidy3d.C_0 / self.wavelength,
            mode_spec=spec,
            precision="double",
            symmetry=(-1, -1),  # An electric wall with no absorber, at the least x and y.
            plane_center=(0, 0),
        )
        return complex(indices[0])


def _filled(edges: np.ndarray, low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
    """The share that lies in an interval: around each cell's lower edge, and of each cell."""
    middles, sizes = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    inside = ((low < middles) & (middles < high)).astype(float)
    before, sizes_before = np.append(inside[0], inside[:-1]), np.append(sizes[0], sizes[:-1])
    return (before * sizes_before + inside * sizes) / (sizes_before + sizes), inside
