"""A feed solved across a band, and the housed line between two of them. Units are SI.

Port 1 is TE10 at the tip's end, and port 2 the guide's dominant mode at the mouth. Nothing forces
the result to be passive: stray power is what is neither reflected nor carried on in those two.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...locale import deferred_
from ..arrays import FloatArray
from ..loss import DECIBELS_PER_NEPER
from ..scaling import LIGHT_SPEED
from ..vector.errors import SolverError
from . import absorption
from .axis import Array
from .geometry import Transition
from .mesh import Mesh
from .model import Model, Response, megabytes

MOST_MEGABYTES = 1500
"""The `size` over which a feed is refused."""

_LEAST_INDEX = 1.01
_ERROR_AIMS = 0.04, 0.008
_ERROR_FLOORS = 0.01, 0.002
"""In dB and in |S11|, for what two resolutions may share by chance."""


class Scattering(NamedTuple):
    """One feed with no loss, on a matched guide. The first axis is the frequency."""

    s: Array
    """[[S11, S12], [S21, S22]]. Port 1 is TE10 at the tip's end, and port 2 the guide's dominant
    mode at the mouth. Phases are for exp(jωt), with E upward at both."""
    beta: FloatArray
    """The dominant mode's phase constant in rad/m, on the feed's grid: a few parts in 1000."""

    @property
    def stray(self) -> FloatArray:
        """For a wave into each port, the share of its power that radiates or enters other modes."""
        return np.asarray(1 - (np.abs(self.s) ** 2).sum(axis=1))


class Deviation(NamedTuple):
    """How far S21 in dB, and |S11|, may be from the values given, at each frequency."""

    s21_db: FloatArray
    s11: FloatArray


class Absorption(NamedTuple):
    """What one feed's losses add to its insertion loss, in dB, at each frequency."""

    rod: FloatArray
    """Per unit of the rod's tan δ."""
    layer: FloatArray
    """Per unit of the layer's tan δ."""
    walls: FloatArray
    """Per ohm of the metal's surface resistance."""


def size(feed: Transition, low: float, high: float, *, shortest: float = math.inf) -> float:
    """About how many megabytes `solve` needs at least, for the same arguments. It is instant."""
    return megabytes(Mesh(feed, low, high, 2), shortest)


def solve(feed: Transition, low: float, high: float, *, shortest: float = math.inf) -> "Solution":
    """Solve a feed for every frequency of a band.

    It is solved at two resolutions. If they differ by over 0.04 dB, or 0.008 in S11, it is solved
    at a third, provided that is within the limit on size.

    Args:
        feed: its shape.
        low: the band's lower edge in hertz.
        high: its upper edge, which may be the same.
        shortest: the least length in metres that `Solution.line` will be asked for, if any.

    Raises:
        SolverError: if the feed is too large, or a port's mode is not guided in all the band.
    """
    if not (0 < low <= high and shortest > 0):
        raise ValueError("The band must rise, and the length be positive.")
    fine, coarse = (build(Mesh(feed, low, high, order), shortest) for order in (2, 1))
    solution, finer = Solution(fine, coarse, shortest), Mesh(feed, low, high, 3)
    errors = np.max(solution.error(np.linspace(low, high, 9)), axis=1)
    if np.any(errors > _ERROR_AIMS) and megabytes(finer, shortest) <= MOST_MEGABYTES:
        return Solution(build(finer, shortest), fine, shortest)
    return solution


def build(mesh: Mesh, shortest: float = math.inf) -> Model:
    """A mesh's model, if it is small enough and both ports carry a wave."""
    feed, low = mesh.feed, mesh.band[0]
    if low * mesh.centre <= LIGHT_SPEED / (2 * feed.waveguide.width):
        raise SolverError(deferred_("The band starts under the waveguide's cut-off."))
    needed = megabytes(mesh, shortest)
    if needed > MOST_MEGABYTES:
        raise SolverError(f"The feed needs {needed:.0f} MB; the limit is {MOST_MEGABYTES} MB.")
    model = Model(mesh, shortest)
    index = model.ports[1].at(np.array([low])).gamma[0, 0] / (1j * low)
    # An index far off the real axis is an absorber's mode, or one under its cut-off.
    if index.real <= (0 if feed.housing else _LEAST_INDEX) or abs(index.imag) > 0.01:
        raise SolverError(deferred_("The rod does not guide a wave at the band's lower edge."))
    return model


class Solution:
    """A solved feed. Its methods take frequencies of the band, in hertz, and solve nothing more."""

    def __init__(self, fine: Model, coarse: Model, shortest: float) -> None:
        self.feed = fine.mesh.feed
        self._fine, self._coarse, self._shortest = fine, coarse, shortest

    def scattering(self, frequency: ArrayLike) -> Scattering:
        """The feed's S-matrix. Nothing forces it to be passive."""
        return self._scattering(self._fine, frequency)

    def error(self, frequency: ArrayLike) -> Deviation:
        """The error of `scattering`, as the change from the next lower resolution."""
        return _change(*(self._scattering(m, frequency).s for m in (self._fine, self._coarse)))

    def absorption(self, frequency: ArrayLike) -> Absorption:
        """The first-order loss between the tip's end and the mouth."""

        def factors(k: Array, at: Response) -> Array:
            return absorption.factors(self._integrals, k, *at.scatter(at.gamma))

        return Absorption(*_in_batches(self._fine, frequency, factors).T)

    def other_modes(self, frequency: ArrayLike) -> FloatArray:
        """The phase constants in rad/m of the housing's other modes that the feed can excite.

        There is a column for each that propagates at any of the frequencies, in falling order,
        with zero where it does not. An open guide has none.
        """
        gamma = _in_batches(self._fine, frequency, lambda _, at: at.gamma[:, at.driven[1] + 1 :])
        beta = np.sort(np.where(_propagates(gamma), gamma.imag, 0))[:, ::-1] / self._fine.mesh.unit
        return np.asarray(beta[:, beta.any(axis=0)])

    def line(
        self,
        frequency: ArrayLike,
        length: float,
        gamma: ArrayLike | None = None,
        attenuation: ArrayLike = 0.0,
    ) -> Array:
        """The S-matrix from flange to flange of a straight line in a housing with no absorber.

        Every mode that reaches from one feed to the other takes part, whether it propagates,
        decays or is complex. The feeds themselves have no loss.

        Args:
            frequency: in hertz.
            length: between the mouths, in metres; no less than the `shortest` given to `solve`.
            gamma: the dominant mode's α + jβ per metre, at each frequency, in place of the
                grid's own lossless one. A long line needs it for its phase.
            attenuation: that of the other propagating modes in Np/m, for each frequency or all.
        """
        return self._line(self._fine, frequency, length, gamma, attenuation)

    def line_error(
        self,
        frequency: ArrayLike,
        length: float,
        gamma: ArrayLike | None = None,
        attenuation: ArrayLike = 0.0,
    ) -> Deviation:
        """The error of `line`, likewise. It is large beside a resonance, which moves a little."""
        models = self._fine, self._coarse
        if gamma is None:
            gamma = 1j * self.scattering(frequency).beta
        return _change(*(self._line(m, frequency, length, gamma, attenuation) for m in models))

    def _line(
        self,
        model: Model,
        frequency: ArrayLike,
        length: float,
        gamma: ArrayLike | None,
        attenuation: ArrayLike,
    ) -> Array:
        if not self.feed.housing or length < self._shortest:
            raise ValueError("A line needs a housing, and a length no less than `shortest`.")
        unit = model.mesh.unit

        def cascade(_: Array, at: Response, given: Array, others: Array) -> Array:
            first = at.driven[1]
            own = at.gamma[:, first:]
            travel = own + unit * others[:, None] * _propagates(own)
            travel[:, 0] = own[:, 0] if gamma is None else unit * given
            # A magnetic wall halfway along the line, and then an electric one.
            half = np.tanh(travel * length / unit / 2)
            even, odd = (
                at.scatter(np.hstack([at.gamma[:, :first], own * wall]))[0][:, 0, 0]
                for wall in (half, 1 / half)
            )
            s11, s21 = (even + odd) / 2, (even - odd) / 2
            return np.array([[s11, s21], [s21, s11]]).T

        return _in_batches(model, frequency, cascade, 0 if gamma is None else gamma, attenuation)

    @cached_property
    def _integrals(self) -> Array:
        return absorption.integrals(self._fine)

    @staticmethod
    def _scattering(model: Model, frequency: ArrayLike) -> Scattering:
        def row(_: Array, at: Response) -> Array:
            return np.column_stack(
                [at.scatter(at.gamma)[0].reshape(-1, 4), at.gamma[:, at.driven[1]]]
            )

        rows = _in_batches(model, frequency, row)
        return Scattering(rows[:, :4].reshape(-1, 2, 2), rows[:, 4].imag / model.mesh.unit)


def _change(fine: Array, coarse: Array) -> Deviation:
    decibels = DECIBELS_PER_NEPER * np.log(np.abs(fine[:, 1, 0] / coarse[:, 1, 0]))
    reflection = np.abs(fine - coarse)[:, 0, 0]
    return Deviation(np.hypot(decibels, _ERROR_FLOORS[0]), np.hypot(reflection, _ERROR_FLOORS[1]))


def _propagates(gamma: Array) -> Array:
    return np.asarray(np.abs(gamma.real) < 1e-6 * gamma.imag)


def _in_batches(
    model: Model, frequency: ArrayLike, work: Callable[..., Array], *more: ArrayLike
) -> Array:
    """Apply `work` to wavenumbers, their response and any more arrays, in bounded memory."""
    k, *others = np.broadcast_arrays(np.ravel(frequency) / model.mesh.centre, *more)
    low, high = model.mesh.band
    if not np.all((k > low * (1 - 1e-9)) & (k < high * (1 + 1e-9))):
        raise ValueError("A frequency is outside the band for which the feed was solved.")
    batches = np.array_split(np.arange(len(k)), len(k) // 32 + 1)
    return np.concatenate([work(k[i], model.at(k[i]), *(a[i] for a in others)) for i in batches])
