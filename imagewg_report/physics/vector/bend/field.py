"""The six field components of a bent mode, in any column."""

import numpy as np

from ..core.profile import RealOrComplex
from ..core.slab import Components
from .following import Solution
from .paths import Paths
from .radial import conformal
from .section import BentColumn


def in_column(mode: Solution, place: int, x: RealOrComplex) -> Components:
    """The Legendre coefficients in y above a column's floor, at some x from the rod's centre.

    In an open column the points may lie on a ray from its face into the complex plane.
    """
    bend = mode.bend
    column, curvature = bend.section.columns[place], bend.curvature
    value, slope = np.zeros((2, len(x), len(column.slab.values)), dtype=complex)
    rho = 1 + curvature * x
    present = rho.real > 0
    rho = np.where(present, rho, 1)
    u = conformal(curvature, np.where(present, x, 0))

    if column.is_open:
        nodes, profiles = _open_profiles(mode, column, x[0], u[present])
        present &= column.direction * (nodes[-1] - u).real > 0
    else:
        nodes, profiles = bend.nodes[place], _closed_profiles(mode, place)
    radial = column.radial(curvature, mode.beta2)
    value[present], slope[present] = radial.interpolate(nodes, profiles, u[present])
    return _expand(column, bend.section.k0, np.sqrt(mode.beta2) / rho, value.T, slope.T / rho)


def _on_faces(mode: Solution, column: BentColumn) -> tuple[RealOrComplex, RealOrComplex]:
    """For each face, the TE potentials' outward slopes in u, and the TM potentials."""
    unknowns, beta = mode.vector * mode.bend.scale, np.sqrt(mode.beta2)
    te, tm = [], []
    for face in column.faces:
        field = unknowns[face.unknowns]
        te.append(field @ face.te(mode.bend.curvature, beta))
        tm.append(field[: len(face.tm)] @ face.tm)
    return np.array(te) / column.slab.te_values, np.array(tm) / column.slab.tm_values


def _open_profiles(
    mode: Solution, column: BentColumn, on_ray: complex, u: RealOrComplex
) -> tuple[RealOrComplex, RealOrComplex]:
    """A path through the points of an open column, and each potential at its nodes."""
    section, curvature = mode.bend.section, mode.bend.curvature
    [face] = column.face_positions(curvature)
    angle = -float(np.angle(column.direction * (on_ray - column.faces[0].x))) if on_ray.imag else 0
    nodes = Paths(curvature, mode.beta2, section.settings).away(
        face, column.direction, section.surface, angle, abs(u - face).max(initial=0)
    )
    admittance, ratios = column.radial(curvature, mode.beta2).along(nodes).open_ended()
    [te], [tm] = _on_faces(mode, column)
    return nodes, np.cumprod([np.append(te / admittance[: len(te)], tm), *ratios], axis=0)


def _closed_profiles(mode: Solution, place: int) -> RealOrComplex:
    """Each potential at the nodes of a column with two faces."""
    bend = mode.bend
    column = bend.section.columns[place]
    steps = column.radial(bend.curvature, mode.beta2).along(bend.nodes[place])
    te, tm = _on_faces(mode, column)
    te = (steps.chained().part(slice(te.shape[1])).inverse() * te).sum(axis=1)
    profiles = steps.between(*np.hstack([te, tm]))
    if column is bend.section.rod:
        inner = (mode.vector * bend.scale)[len(bend.section.scale) :]
        profiles[1:-1, -1] = inner / column.slab.tm_values[-1]
    return profiles


def _expand(
    column: BentColumn, k0: float, beta: RealOrComplex, value: RealOrComplex, slope: RealOrComplex
) -> Components:
    """The field of some potentials and their x derivatives, given the local β at each x."""
    slab, medium, harmonics = column.slab, column.slab.medium, column.slab.harmonics
    sines = len(slab.te_values)
    te, te_x, tm, tm_x = value[:sines], slope[:sines], value[sines:], slope[sines:]
    phi, phi_x = _product(slab.te_shapes, te), _product(slab.te_shapes, te_x)
    psi, psi_x = _product(slab.tm_shapes, tm), _product(slab.tm_shapes, tm_x)
    weights = (
        _product(medium.weighted_slope, psi_x) - beta * phi,
        _product(medium.cosine_mass, _product(slab.tm_shapes * slab.tm_values, tm)),
        phi_x - beta * _product(medium.weighted_slope, psi),
        -beta * k0 * psi - _product(slab.te_slopes, te_x) / k0,
        -_product(slab.te_shapes * slab.te_values, te) / k0,
        k0 * psi_x + beta * _product(slab.te_slopes, te) / k0,
    )
    bases = (harmonics.sines, harmonics.cosines) * 3
    return Components(*map(_product, bases, weights))


def _product(real: RealOrComplex, other: RealOrComplex) -> RealOrComplex:
    """A real matrix times a complex one, at half the cost of a complex product."""
    return np.asarray(real @ np.ascontiguousarray(other).view(float)).view(complex)
