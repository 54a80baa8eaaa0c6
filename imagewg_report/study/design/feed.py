"""One feed as a two-port: solved from its shape, read from a file, or a matched loss."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Design
from imagewg_report.model.network import FEED_IN, ComplexArray, Element, Network
from imagewg_report.model.notices import Notice
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.loss import surface_resistance
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.frequency_response import loss_tangents

if TYPE_CHECKING:
    from imagewg_report.physics.feed import Solution, Transition

_STEP = 1e-3  # relative, between the first samples of a band
_RESOLVED = 3e-4  # the error of interpolating S, under which a step is not halved again
_HALVINGS = 10
_FAR = 2  # wavelengths, beyond which the solver keeps the same modes for a line of any length
_ROUNDING = 1 + 1e-9


class Problem(NamedTuple):
    """The arguments of the feed solver."""

    shape: "Transition"
    low: float
    high: float
    shortest: float


@dataclass(frozen=True)
class Samples:
    """A feed at enough frequencies to interpolate between. A solved one has no absorption yet."""

    frequency: FloatArray
    s: ComplexArray
    detail: FloatArray = field(default_factory=lambda: np.zeros(0))
    """The frequencies that even steps could miss something at."""
    problem: Problem | None = None
    rows: FloatArray = field(default_factory=lambda: np.zeros((6, 0)))
    """If it is solved: the solver's two errors, its three absorptions, and β."""
    is_overmoded: bool = False
    """Whether it excites a mode that propagates in the housing, besides the dominant one."""
    failure: str = ""

    def at(self, hertz: FloatArray, values: Any) -> Any:
        """Rows of values that it has at its own frequencies, at others; NaN beyond its ends."""
        known = (hertz * _ROUNDING >= self.frequency[0]) & (hertz <= self.frequency[-1] * _ROUNDING)
        return np.where(known, [np.interp(hertz, self.frequency, row) for row in values], np.nan)

    def s_at(self, hertz: FloatArray) -> ComplexArray:
        """Magnitude and phase are interpolated, so a fast phase costs no magnitude."""
        entries = self.s.reshape(-1, 4).T
        size, phase = self.at(hertz, abs(entries)), self.at(hertz, np.unwrap(np.angle(entries)))
        return np.asarray(size * np.exp(1j * phase)).T.reshape(-1, 2, 2)


def samples(design: Design, rod: CrossSection) -> Samples:
    """A design's feed on a nominal rod, across its band at least.

    Raises:
        SolverError: The tip does not fit the rod, or the feed is too large to solve.
    """
    feed, band = design.feed, design.band
    assert feed is not None
    if feed.file:
        hertz, s = feed.file.arrays()
        # The line meets the feed once each way, so only the product of S21 and S12 counts.
        size = np.sqrt(abs(s[:, 1, 0] * s[:, 0, 1]))
        phase = np.angle(s[:, 1, 0]) + np.angle(s[:, 0, 1] * s[:, 1, 0].conj()) / 2
        s[:, 1, 0] = s[:, 0, 1] = np.maximum(size, 1e-10) * np.exp(1j * phase)
        return Samples(hertz, s, hertz)
    if feed.loss is not None:
        through = 10 ** (-feed.loss / 20) * (1 - np.eye(2, dtype=complex))
        return Samples(np.array([0, 1e30]), np.array([through, through]))
    from imagewg_report.physics import feed as solver

    end = feed.tip.end(0, 0) if feed.tip else (0, 0)
    if max(end[0] / rod.width, end[1] / rod.height) > _ROUNDING:
        raise SolverError(Notice.of("tip_too_large"))
    try:
        shape = solver.Transition.of(**rod.transition(feed))
    except ValueError as error:
        raise SolverError(*error.args) from None
    is_near = design.joins_all_modes and design.line_length < _FAR * LIGHT_SPEED / band.low
    shortest = design.line_length if is_near else _FAR * LIGHT_SPEED / band.low
    high = max(band.high, band.low * (1 + _STEP))  # a delay needs two frequencies
    needed = solver.size(shape, band.low, high, shortest=shortest)
    if needed > (limit := solver.MOST_MEGABYTES):
        raise SolverError(Notice.of("feed_too_large", needed=needed, limit=limit))
    return _solved(Problem(shape, band.low, high, shortest))


@lru_cache(maxsize=1)
def solution(problem: Problem) -> "Solution":
    """Only the last is kept, as each takes tens of megabytes."""
    from imagewg_report.physics.feed import solve

    return solve(problem.shape, problem.low, problem.high, shortest=problem.shortest)


@lru_cache(maxsize=64)
def _solved(problem: Problem) -> Samples:
    low, high = problem.low, problem.high
    try:
        solved = solution(problem)
    except SolverError as error:
        unknown = np.full((2, 2, 2), np.nan, complex)
        return Samples(np.array([low, high]), unknown, failure=error.args[0])
    even = np.linspace(low, high, 2 + math.ceil(math.log(high / low) / _STEP))
    detail = resonances(lambda hertz: solved.scattering(hertz).s, even)
    hertz = distinct(even, detail)
    s, beta = solved.scattering(hertz)
    rows = np.array([*solved.error(hertz), *solved.absorption(hertz), beta])
    return Samples(hertz, s, detail, problem, rows, bool(solved.other_modes(high).size))


def resonances(function: Callable[[FloatArray], ComplexArray], hertz: FloatArray) -> FloatArray:
    """The frequencies that must join some others for a spline to follow a function's S-matrix.

    A resonance's tails fall only as the inverse of the distance from it. So one of full depth
    is found even if it is a thousand times narrower than the step.
    """
    values, added = function(hertz), [np.zeros(0)]
    halved = np.ones(len(hertz) - 1, bool)
    for _ in range(_HALVINGS):
        if not halved.any():
            break
        middle = (hertz[:-1] + hertz[1:])[halved] / 2
        found = function(middle)
        missed = abs(found - CubicSpline(hertz, values)(middle)).max(axis=(1, 2)) > _RESOLVED
        added.append(middle if len(added) > 1 else middle[missed])
        order = np.concatenate([hertz, middle]).argsort()
        marked = np.concatenate([np.zeros(len(hertz), bool), missed])[order]
        hertz, values = np.concatenate([hertz, middle])[order], np.vstack([values, found])[order]
        halved = marked[:-1] | marked[1:]
    return np.concatenate(added)


def distinct(*parts: FloatArray) -> FloatArray:
    """Frequencies in rising order, which still differ as a Touchstone file writes them."""
    hertz = np.concatenate(parts)
    return hertz[np.unique([float(f"{each:.12g}") for each in hertz], return_index=True)[1]]


def one_feed(known: Samples, section: CrossSection, hertz: FloatArray) -> Network:
    """A feed on a matched guide, with the absorption of a cross-section's materials and metal."""
    s, turns = known.s_at(hertz), -np.unwrap(np.angle(known.s[:, 1, 0])) / (2 * math.pi)
    delay = np.gradient(turns, known.frequency) if len(turns) > 1 else turns * math.nan
    loss = -20 * np.log10(abs(s[:, 1, 0]))
    error = np.full((2, len(hertz)), np.nan) if known.failure else None
    if known.problem:
        error, (rod, layer, walls) = np.split(known.at(hertz, known.rows[:5]), [2])
        tangents, metal = loss_tangents(section, hertz), section.ground
        absorbed = walls * surface_resistance(hertz, metal.conductivity, metal.roughness)
        absorbed += rod * tangents["rod"] + layer * tangents.get("layer", 0)
        loss += math.nan if any(map(section.lacks_loss, tangents)) else np.maximum(absorbed, 0)
    reflections = np.array([s[:, 0, 0], s[:, 1, 1]])
    turns, delay = known.at(hertz, [turns, delay])
    element = Element(FEED_IN, {"feed": loss}, turns, delay, reflections)
    return Network(hertz, (element,), error=error)
