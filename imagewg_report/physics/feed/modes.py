"""The modes of the waveguide and of the guide, on the feed's own grid, across a band.

A mode's transverse field e·exp(−γz) obeys γ²·e = curl curl e − k²εe − grad (div εe)/ε. That is
solved in full at a few frequencies, and then in the span of those solutions at any other. The
span is split into gradients and fields with no divergence, so that it has no spurious modes.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import csr_array
from scipy.sparse.linalg import LinearOperator, aslinearoperator, eigs

from .axis import Array
from .section import DV, Section


class Operators(NamedTuple):
    """The integrals over a uniform section. `gradient` takes a scalar to a transverse field."""

    plain: Array
    """∫ e · e"""
    weighted: Array
    """∫ ε e · e"""
    curl: Array
    """∫ curl e · curl e"""
    scalar: Array
    """∫ ε w²"""
    gradient: Array

    @classmethod
    def of(cls, section: Section) -> "Operators":
        stiffness, mass = section.matrices()
        n = section.transverse
        plain, curl = stiffness[:n, :n], stiffness[n : 2 * n, n : 2 * n]
        return cls(plain.copy(), mass[:n, :n], curl.copy(), mass[n:, n:], section.gradient())


class Eigenproblem:
    """The modes of some operators, at wavenumbers in units of the band's centre."""

    def __init__(self, operators: Operators, densest: float) -> None:
        self.operators, self._ceiling = operators, 1.05 * densest
        self.charge = operators.gradient.T @ operators.weighted
        self.divergence = np.linalg.solve(operators.scalar, self.charge)
        """The matrix that takes a mode's e to its −γ·Ez."""
        self._static = operators.curl + operators.plain @ operators.gradient @ self.divergence

    def _shifted(self, k: Array, ceiling: float) -> Array:
        """The matrix for γ² + k²·ceiling, with a ceiling over every n². It has a tame inverse."""
        per_square = ceiling * self.operators.plain - self.operators.weighted
        return np.asarray(self._static + np.multiply.outer(k**2, per_square))

    def all(self, k: Array) -> tuple[Array, Array]:
        """For each wavenumber, every γ, and each mode's e as a column.

        The slowest wave comes first, and modes that decay, as an absorber's own do, come later.
        """
        shift, matrix = -self._ceiling * k**2, self._shifted(k, self._ceiling)
        inverses, fields = np.linalg.eig(np.linalg.solve(matrix, self.operators.plain))
        gamma = np.sqrt(shift[:, None] + 1 / inverses.astype(complex))
        gamma = np.where(gamma.imag < -20 * gamma.real, -gamma, gamma)
        order = np.argsort(
            10 * np.abs(gamma.real) + np.abs(np.abs(gamma.imag) - np.sqrt(-shift[:, None]))
        )
        return np.take_along_axis(gamma, order, 1), np.take_along_axis(fields, order[:, None], 2)

    def dominant(self, k: Array) -> Array:
        """The dominant mode's e at each of some rising wavenumbers, as columns in any order."""
        plain, ceiling = csr_array(self.operators.plain), self._ceiling
        fields = [np.ones(plain.shape[0], complex)]
        for one in k[::-1]:
            lu = lu_factor(self._shifted(one, ceiling).T, overwrite_a=True, check_finite=False)
            inverse = partial(lu_solve, lu, trans=1, check_finite=False)
            operator = LinearOperator(plain.shape, inverse, dtype=complex) @ aslinearoperator(plain)
            (value,), field = eigs(operator, 1, v0=fields[-1], ncv=8, tol=1e-5)
            ceiling = 1.01 * (ceiling - (1 / value).real / one**2)
            fields.append(field[:, 0])
        return np.column_stack(fields[1:])


class Modes(NamedTuple):
    """By frequency, and then by mode. The first is the dominant one, with E upward."""

    gamma: Array
    magnetic: Array
    """The columns h, in the port's basis, for which h·e measures a mode's share of a field e."""
    overlaps: Array
    """Each mode's e against each h: the identity, but for modes that are degenerate."""


class Port:
    """The modes that are matched exactly at one end: those that decay more slowly than `decay`.

    With no decay, as for an open guide, it is the dominant mode alone.
    """

    def __init__(self, section: Section, k: Array, decay: float | None) -> None:
        densest = max(section.dielectrics.values(), default=1)
        full = Eigenproblem(Operators.of(section), densest)
        if decay is None:
            self.count, fields = 1, full.dominant(k)
        else:
            gamma, every = full.all(k)
            slow = (gamma.real < decay).any(axis=0)
            self.count = int(np.flatnonzero(slow).max(initial=0)) + 1
            fields = np.hstack(list(every[:, :, : self.count + bool(section.dielectrics)]))
            fields = np.hstack([fields.real, fields.imag])

        plain, weighted, curl, scalar, gradient = full.operators
        potentials = np.linalg.solve(full.charge @ gradient, full.charge @ fields)
        scalars = span(np.hstack([potentials, full.divergence @ fields]), 1e-6)
        basis = np.hstack([gradient @ scalars, span(fields - gradient @ potentials, 1e-6)])
        self.loads = plain @ basis
        """What `Modes.magnetic` are the coefficients of."""
        reduced = Operators(
            basis.T @ self.loads,
            basis.T @ weighted @ basis,
            basis.T @ curl @ basis,
            scalars.T @ scalar @ scalars,
            np.eye(basis.shape[1], scalars.shape[1]),
        )
        self._reduced = Eigenproblem(reduced, densest)
        self._upward = basis[section.blocks[DV].start]
        """The mean of Ey in the first cell, on the plane of symmetry."""

    def at(self, k: Array) -> Modes:
        """The modes at some wavenumbers of the band."""
        gamma, fields = self._reduced.all(k)
        gamma, e = gamma[:, : self.count], fields[:, :, : self.count].astype(complex)
        plain, gradient = self._reduced.operators.plain, self._reduced.operators.gradient
        h = e - gradient @ self._reduced.divergence @ e / gamma[:, None] ** 2
        overlaps = e.mT @ plain @ h
        scale = 1 / np.sqrt(np.diagonal(overlaps, axis1=1, axis2=2))
        scale *= np.where((self._upward @ e * scale).real < 0, -1, 1)
        return Modes(
            gamma,
            h * scale[:, None],
            overlaps * scale[:, None] * scale[..., None],
        )


def span(columns: Array, tolerance: float) -> Array:
    """An orthonormal basis for columns of about unit length, less what is under the tolerance."""
    left, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    return np.asarray(left[:, sizes > tolerance])
