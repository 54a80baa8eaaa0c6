"""A feed at one resolution, reduced to a small model that holds across the band.

The chain's response to the ports' modes is projected on a block Krylov space, which grows until
the response settles. The chain's two ends load each mode with a known admittance; that load is
taken off again, and the true one put on: a matched guide, or half of the line to another feed.
"""

import math
from typing import NamedTuple

import numpy as np

from ...locale import deferred_
from ..vector.errors import SolverError
from .axis import Array
from .chain import METAL, Chain
from .mesh import Mesh
from .modes import Port, span

_SETTLED = 2e-3
"""The error left in the ports' impedances, if it goes on falling at the last step's rate."""
_MOST_STEPS = 40
_SLOW = 0.8
"""The decay rate under which a chain's end is too short for a mode."""
_FORGOTTEN = 7.0
"""The nepers of decay between two feeds after which a mode no longer joins them."""


class Response(NamedTuple):
    """The model at some frequencies. The waveguide's modes come first, and then the guide's."""

    gamma: Array
    overlaps: Array
    ends: Array
    """The admittance with which the chain's ends load each mode."""
    states: Array
    """The field that a unit current in each mode drives, in the model's basis."""
    impedance: Array
    driven: list[int]
    """Which two modes are the dominant ones."""

    def scatter(self, admittances: Array) -> tuple[Array, Array]:
        """The dominant modes' S-matrix, with a load on each mode; and the field from each port."""
        excess = (admittances - self.ends)[:, None]
        root = np.sqrt(self.gamma[:, self.driven])[:, None]
        sources = 2 * np.eye(self.gamma.shape[1])[:, self.driven] * root
        voltages = np.linalg.solve(
            self.overlaps + self.impedance * excess, self.impedance @ sources
        )
        s = root.mT * voltages[:, self.driven] - np.eye(2)
        return s, self.states @ (sources - excess.mT * voltages)


class Model:
    """The reduced model on a mesh, for lines no shorter than `shortest`, in metres."""

    def __init__(self, mesh: Mesh, shortest: float = math.inf) -> None:
        self.mesh = mesh
        low, high = mesh.band
        count = mesh.order + 1 + round(6 * math.log(high / low)) if high > low else 1
        self.ports = (
            Port(mesh.waveguide, np.array([high]), _SLOW),
            Port(mesh.guide, self._across_band(count), _decay(mesh, shortest)),
        )
        chain = Chain(mesh)
        self.faces = chain.faces
        self.slices = [at for at in chain.slices if math.isfinite(at.z)]
        self._reduce(chain, self._across_band(2 * count + 1))

    def _across_band(self, count: int) -> Array:
        low, high = self.mesh.band
        return np.asarray(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, count)) ** 2)

    def _reduce(self, chain: Chain, k: Array) -> None:
        currents, blocks = [], []
        for port, indices in zip(self.ports, chain.faces, strict=True):
            loads = port.loads @ port.at(k).magnetic * (indices != METAL)[:, None]
            directions = span(np.hstack(list(loads / np.linalg.norm(loads, axis=1)[:, None])), 1e-3)
            blocks.append(np.zeros((chain.size, directions.shape[1]), complex))
            blocks[-1][indices] = directions
            currents.append(loads)
        load = np.hstack(blocks)
        load[METAL] = 0

        # The rows of `basis` are orthonormal fields. `pushes` are the loads that drive them.
        basis, pushes = np.zeros((2, 0, chain.size), complex)
        stiffness, mass = np.zeros((2, 0, 0), complex)
        previous, last_change = np.zeros(()), 0.0
        for _ in range(_MOST_STEPS):
            fields, load = chain.solve(load).T, load.T
            size = np.linalg.norm(fields, axis=1).max()
            shares = (basis @ fields.conj().T).conj().T
            fields, load = fields - shares @ basis, load - shares @ pushes
            squares, turns = np.linalg.eigh(fields @ fields.conj().T)
            new = squares > max(1e-12 * squares[-1], (1e-8 * size) ** 2)
            turns = (turns[:, new] / np.sqrt(squares[new])).conj().T
            fields, push = turns @ fields, turns @ load
            basis, pushes = np.vstack([basis, fields]), np.vstack([pushes, push])
            if not new.any():
                break
            load = chain.mass(np.ascontiguousarray(fields.T))
            stiffness, mass = _bordered(stiffness, basis @ push.T), _bordered(mass, basis @ load)
            drive = np.concatenate(
                [basis[:, i] @ c for i, c in zip(chain.faces, currents, strict=True)], axis=2
            )
            impedance = drive.mT @ np.linalg.solve(
                stiffness - np.multiply.outer(k**2 - 1, mass), drive
            )
            change = np.max(np.abs(impedance - previous) / (1 + np.abs(impedance)))
            if change**2 <= _SETTLED * last_change:
                break
            previous, last_change = impedance, change
        else:
            raise SolverError(deferred_("The band is too wide to solve this feed across it."))

        self._poles, mixing = np.linalg.eig(np.linalg.solve(stiffness, mass))
        self.fields: Array = basis.T @ mixing
        """The model's basis, as columns of the chain's unknowns."""
        taps = np.hstack(
            [basis[:, i] @ port.loads for i, port in zip(chain.faces, self.ports, strict=True)]
        )
        self._into, self._out = np.linalg.solve(stiffness @ mixing, taps), taps.T @ mixing

    def at(self, k: Array) -> Response:
        """The response at wavenumbers of the band."""
        inner, outer = (port.at(k) for port in self.ports)
        magnetic = _diagonal(inner.magnetic, outer.magnetic)
        states = self._into @ magnetic / (1 - np.outer(k**2 - 1, self._poles))[..., None]
        return Response(
            np.hstack([inner.gamma, outer.gamma]),
            _diagonal(inner.overlaps, outer.overlaps),
            np.hstack(
                [_shorted(inner.gamma, self.mesh.behind), _shorted(outer.gamma, self.mesh.ahead)]
            ),
            states,
            magnetic.mT @ (self._out @ states),
            [0, self.ports[0].count],
        )


def megabytes(mesh: Mesh, shortest: float) -> float:
    """About how much memory a model takes to build, from the mesh's sizes alone."""
    inner, outer = mesh.waveguide.transverse, mesh.guide.transverse
    runs = [(1, len(mesh.behind))] + [run[1:] for run in mesh.runs()]
    reals = sum(count * degree * (degree + 3) for degree, count in runs) * inner**2
    unknowns = 1.5 * (
        sum(count * degree for degree, count in runs) * inner + len(mesh.ahead) * outer
    )
    modes = 0.0
    for section, decay in ((mesh.waveguide, _SLOW), (mesh.guide, _decay(mesh, shortest))):
        area = abs(section.x.edges[-1] * section.y.edges[-1])
        modes += area * (mesh.band[1] ** 2 + decay**2) / (2 * math.pi) if decay else 1
    vectors = 12 * modes
    complexes = (1.5 * len(mesh.ahead) + 16) * outer**2 + vectors * (3 * unknowns + 10 * vectors)
    return float(8 * reals + 16 * complexes) / 1e6


def _decay(mesh: Mesh, shortest: float) -> float | None:
    """The decay rate up to which the guide's modes are matched exactly."""
    return max(_SLOW, _FORGOTTEN * mesh.unit / shortest) if mesh.feed.housing else None


def _bordered(matrix: Array, columns: Array) -> Array:
    """A symmetric matrix with further columns, and the rows that mirror them."""
    return np.hstack([np.vstack([matrix, columns[: len(matrix)].T]), columns])


def _diagonal(first: Array, second: Array) -> Array:
    """For each frequency, the block-diagonal matrix of two."""
    matrix = np.zeros((len(first), *np.add(first.shape[1:], second.shape[1:])), complex)
    _, rows, columns = first.shape
    matrix[:, :rows, :columns], matrix[:, rows:, columns:] = first, second
    return matrix


def _shorted(gamma: Array, lengths: Array) -> Array:
    """A mode's admittance into linear elements of these lengths, with metal behind the last."""
    half = gamma[..., None] * lengths / 2
    echo = np.prod((1 - half) / (1 + half), axis=-1) ** 2
    return np.asarray(gamma * (1 + echo) / (1 - echo))
