"""The field along a feed, to show where its power goes."""

import math
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline

from ..arrays import FloatArray
from .axis import Array
from .geometry import Transition
from .mesh import Mesh
from .modes import Eigenproblem, Operators
from .section import Section, electric
from .solution import build

_WAVELENGTH = 2 * math.pi


class Picture(NamedTuple):
    """|E| over its peak in the incident TE10 wave, and NaN in the metal. Axes are in metres."""

    x: FloatArray
    y: FloatArray
    z: FloatArray
    side: FloatArray
    """By y and z, in the plane of symmetry."""
    top: FloatArray
    """By x and z, halfway up the full rod."""


def picture(feed: Transition, frequency: float) -> Picture:
    """The field of a wave from the waveguide at a frequency in hertz, on a matched guide.

    It is a solve of its own, at the lowest resolution. It starts a wavelength before the tip, and
    ends three after the mouth. An open guide is shown to a wavelength beyond the mouth's rim.
    """
    mesh = Mesh(feed, frequency, frequency, 1, margin=_WAVELENGTH)
    model = build(mesh)
    response = model.at(np.ones(1))
    s, states = response.scatter(response.gamma)
    field = model.fields @ states[0, :, :1]

    axes = mesh.guide.x, mesh.guide.y
    x, y = (np.linspace(0, axis.edges[axis.edges.imag == 0].real[-1], 80) for axis in axes)
    z = np.linspace(-_WAVELENGTH, mesh.z[2] + 3 * _WAVELENGTH, 320)
    level = np.array([feed.thickness + feed.rod.height / 2]) / mesh.unit

    def cuts(section: Section, unknowns: Array) -> Array:
        """For each column of unknowns, |E| up the side plane and then across the top one."""
        planes = ((x[:1], y), (x, level))
        vectors = (electric(section.x.at(a), section.y.at(b)) for a, b in planes)
        sizes = (np.linalg.norm(section.sample(v, unknowns), axis=0) for v in vectors)
        return np.hstack([size.reshape(len(size), -1) for size in sizes])

    waves, amplitudes, gamma = _waves(mesh.waveguide, field[model.faces[0], 0])
    incident = amplitudes[0] / (1 + s[0, 0, 0])
    behind = amplitudes[:, None] * np.exp(np.outer(gamma, z[z <= 0]))
    behind[0] -= 2 * incident * np.sinh(gamma[0] * z[z <= 0])
    peak = cuts(mesh.waveguide, incident * waves[:, :1])[0, 0]
    rows = [cuts(mesh.waveguide, waves @ behind)]

    if model.slices:
        known = [at.z for at in model.slices], [at.unknowns(field) for at in model.slices]
        between = make_interp_spline(*known)
        rows += [cuts(mesh.section(at), between(at)) for at in z[(z > 0) & (z <= mesh.z[2])]]

    waves, amplitudes, gamma = _waves(mesh.guide, field[model.faces[1], 0])
    ahead = amplitudes[:, None] * np.exp(-np.outer(gamma, z[z > mesh.z[2]] - mesh.z[2]))
    side, top = np.split(np.vstack([*rows, cuts(mesh.guide, waves @ ahead)]).T / peak, 2)
    x, top = np.concatenate([-x[:0:-1], x]), np.vstack([top[:0:-1], top])
    return Picture(x * mesh.unit, y * mesh.unit, z * mesh.unit, side, top)


def _waves(section: Section, face: Array) -> tuple[Array, Array, Array]:
    """All of a uniform section's modes: their unknowns, their shares of a face's field, and γ."""
    problem = Eigenproblem(Operators.of(section), max(section.dielectrics.values(), default=1))
    (gamma,), (e,) = problem.all(np.ones(1))
    waves = np.vstack([-gamma * e, e, -problem.divergence @ e / gamma])
    return waves, np.linalg.solve(e, face), gamma
