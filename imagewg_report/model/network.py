"""A line as a cascade of two-ports. The loss budget, Touchstone files and scikit-rf all read it.

Every array has a value for each frequency. Losses are in dB, and NaN where they are unknown.
Phases are for exp(jωt).
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from imagewg_report.locale import N_
from imagewg_report.model.assessment import Value
from imagewg_report.physics.arrays import FloatArray

ComplexArray = NDArray[np.complex128]

CAUSES = {
    "dielectric": N_("Dielectric"),
    "conductor": N_("Conductor"),
    "radiation": N_("Radiation"),
    "junction": N_("Junction"),
    "feed": N_("Feeds"),
}
"""Why power is lost, each with its heading in a budget."""

FEED_IN, FEED_OUT = -1, -2
"""What the feeds have for a segment's number."""

_NO_REFLECTION = 1e-10  # keeps a matched port's return loss finite


@dataclass(frozen=True)
class Element:
    """A reciprocal two-port, referred to the dominant mode on each side."""

    segment: int
    """Its place in the route, from 0. A junction counts with the segment that starts at it."""
    losses: Mapping[str, FloatArray]
    """What |S21| lacks, by cause."""
    wavelengths: FloatArray
    """The lag of S21, in turns."""
    delay: FloatArray
    """The slope of that with frequency, in seconds."""
    reflections: ComplexArray | None = None
    """Two rows, S11 and S22; None if it is matched."""
    upper_limits: Mapping[str, NDArray[np.bool_]] = field(default_factory=dict)
    """By cause: where the loss is too small to resolve, and is only an upper limit."""

    @property
    def loss(self) -> FloatArray:
        """The total. It leaves out a junction's if that is unknown."""
        known = (np.nan_to_num(db) if c == "junction" else db for c, db in self.losses.items())
        return np.asarray(sum(known))


@dataclass(frozen=True)
class BendResponse:
    """The bent mode of one radius; NaN where the bend has none."""

    radius: float
    n_eff: FloatArray
    group_index: FloatArray
    dielectric_loss: FloatArray
    conductor_loss: FloatArray
    """Both in dB per metre of the centre line."""
    radiation: FloatArray
    """In dB for a right angle."""
    radiation_is_upper_limit: NDArray[np.bool_]
    junction: FloatArray
    """In dB, for one junction with the straight guide; NaN where the bend radiates too much."""


@dataclass(frozen=True)
class Network:
    """The elements of a line, from port 1 to port 2, at some frequencies in hertz."""

    frequency: FloatArray
    elements: tuple[Element, ...]
    bends: tuple[BendResponse, ...] = ()
    """One for each radius, from the tightest."""
    bend_radiation: FloatArray | None = None
    """The most that any of them radiates in a right angle; NaN if one cannot be solved."""
    interference: FloatArray | None = None
    """What the junctions may lose beyond their elements' losses, by interfering."""
    error: FloatArray | None = None
    """With a feed, two rows: the error estimates of S21 in dB, and of |S11|."""
    ripple: FloatArray | None = None
    """Likewise, how far the feeds' stray power can move them; infinite where there is no bound."""
    other_modes: ComplexArray | None = None
    """Where a housing's other modes join the feeds: their term in S11, and their factor on S21."""

    @cached_property
    def insertion_loss(self) -> FloatArray:
        """−20·lg|S21|. Where `lacks_a_junction`, the true loss is greater."""
        return np.asarray(sum(each.loss for each in self.elements) + self.echo_loss)

    @property
    def echo_loss(self) -> FloatArray:
        """What the waves that run between the elements add to their losses. It may be negative."""
        return np.asarray(-20 * np.log10(abs(self._reflected[2])))

    @property
    def return_loss(self) -> FloatArray:
        """−20·lg|S11|."""
        return in_decibels(abs(self._reflected[0]))

    @property
    def uncertainty(self) -> FloatArray:
        """The `error` and the `ripple` together."""
        parts = (each for each in (self.error, self.ripple) if each is not None)
        return np.asarray(sum(parts, np.zeros((2, len(self.frequency)))))

    @cached_property
    def lacks_a_junction(self) -> NDArray[np.bool_]:
        """Where a bend radiates too much for the loss at its junctions to be found."""
        return np.isnan(self.loss("junction"))

    @property
    def is_complete(self) -> bool:
        """Whether every loss is known at every frequency."""
        return bool(np.isfinite(self.insertion_loss).all() and not self.lacks_a_junction.any())

    @property
    def delay(self) -> FloatArray:
        """The time that a pulse takes to pass, in seconds, without its echoes."""
        return np.asarray(sum(each.delay for each in self.elements))

    @property
    def wavelengths(self) -> FloatArray:
        """The lag of S21, in turns."""
        direct = sum(each.wavelengths for each in self.elements)
        return np.asarray(direct - np.angle(self._reflected[2]) / (2 * math.pi))

    @property
    def s(self) -> ComplexArray:
        """The scattering matrix at each frequency."""
        s11, s22, _ = self._reflected
        s21 = _wave(self.insertion_loss, self.wavelengths)
        return np.array([[s11, s21], [s21, s22]]).transpose(2, 0, 1)

    def loss(self, cause: str) -> FloatArray:
        """The whole line's loss by one of the `CAUSES`."""
        none = np.zeros(len(self.frequency))
        return np.asarray(sum(each.losses.get(cause, none) for each in self.elements))

    def budget(self, index: int, segments: Collection[int] | None = None) -> dict[str, Value]:
        """At one of the frequencies: the loss by each of the `CAUSES`, and the `total`.

        It is that of the whole line, or of some of its segments.
        """
        chosen = [each for each in self.elements if segments is None or each.segment in segments]
        budget = {cause: _share(chosen, cause, index) for cause in CAUSES}
        total = float(sum(each.loss[index] for each in chosen))
        if segments is None and (echoes := float(self.echo_loss[index])):
            budget["feed"], total = Value(budget["feed"].number + echoes), total + echoes
        if budget["junction"].known is not None:
            return budget | {"total": Value(total)}
        return budget | {"total": Value(total, ">") if total > 0 else Value()}

    def at(self, hertz: FloatArray) -> "Network":
        """A complete line between its own frequencies, with its matched elements joined."""
        runs = groupby(self.elements, lambda each: each.reflections is None)
        joined = (each for matched, run in runs for each in ([_join(run)] if matched else run))
        return Network(hertz, tuple(_resampled(each, self.frequency, hertz) for each in joined))

    @cached_property
    @np.errstate(invalid="ignore")
    def _reflected(self) -> ComplexArray:
        """Three rows: S11, S22, and the factor by which the echoes between elements change S21."""
        s11, s22 = np.zeros((2, len(self.frequency)), dtype=complex)
        through = echoes = s11 + 1
        if any(each.reflections is not None for each in self.elements):
            for each in self.elements:
                front, back = (0, 0) if each.reflections is None else each.reflections
                wave, loop = _wave(each.loss, each.wavelengths), 1 / (1 - s22 * front)
                s11, s22 = s11 + through**2 * front * loop, back + wave**2 * s22 * loop
                through, echoes = through * wave * loop, echoes * loop
        added, factor = (0, 1) if self.other_modes is None else self.other_modes
        return np.array([s11 + added, s22 + added, echoes * factor])


def in_decibels(reflection: FloatArray) -> FloatArray:
    """The return loss of a reflection coefficient's magnitude."""
    return np.asarray(-20 * np.log10(np.maximum(reflection, _NO_REFLECTION)))


def _wave(loss: FloatArray, turns: FloatArray) -> ComplexArray:
    return np.asarray(10 ** (-loss / 20) * np.exp(-2j * math.pi * turns))


def _share(elements: Sequence[Element], cause: str, index: int) -> Value:
    """One cause's loss. It is an upper limit if such limits make up over a thousandth of it."""
    elements = [each for each in elements if cause in each.losses]
    losses = np.array([each.losses[cause][index] for each in elements])
    if cause == "junction" and np.isnan(losses).any() and np.nansum(losses):
        return Value(float(np.nansum(losses)), ">")
    limits = [cause in each.upper_limits and each.upper_limits[cause][index] for each in elements]
    return Value(float(losses.sum()), "<" if np.dot(losses, limits) > losses.sum() / 1000 else "")


def _join(matched: Iterable[Element]) -> Element:
    loss, turns, delay = np.sum([(e.loss, e.wavelengths, e.delay) for e in matched], axis=0)
    return Element(0, {"total": loss}, turns, delay)


def _resampled(element: Element, known: FloatArray, hertz: FloatArray) -> Element:
    """A loss gets no overshoot between its samples, and the phase keeps the delay as its slope."""
    from scipy.interpolate import CubicHermiteSpline, CubicSpline, PchipInterpolator

    if len(known) == 1:
        return element
    phase = CubicHermiteSpline(known, element.wavelengths, element.delay)
    losses = {cause: PchipInterpolator(known, db)(hertz) for cause, db in element.losses.items()}
    moved = Element(element.segment, losses, phase(hertz), phase(hertz, 1))
    if element.reflections is None:
        return moved
    return replace(moved, reflections=CubicSpline(known, element.reflections, axis=1)(hertz))
