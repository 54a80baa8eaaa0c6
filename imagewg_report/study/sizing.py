"""Choosing a rod for a band: the best one, or the passing one nearest to a given size.

A larger rod binds its mode better and reaches its single-mode limit sooner. So the best rod of
any one shape is the largest that keeps the margin, and the search is over shapes.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import brentq, minimize, minimize_scalar

from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import frequency_unit
from imagewg_report.spec import Design
from imagewg_report.study.results import Size, Span, Verdict
from imagewg_report.study.rod import AsBuilt
from imagewg_report.study.sweep import loss_is_known, sweep, sweep_band, worst_loss

NARROWEST, WIDEST = vector.VERIFIED_RATIOS
"""The aspect ratios that are searched: those for which the solver's accuracy is verified."""

_CLOSE = 2e-3  # how near a continuous search gets, relatively, before the steps take over
_MAX_RESCALES = 8
_SLIP = 5.0  # a rod this many times too large or too small was never meant to be that size


@dataclass(frozen=True)
class Sizer:
    """The sizes that one design's material, band, layer and tolerances allow."""

    design: Design
    min_index: float

    def best(self) -> Size:
        """The most tightly bound rod that keeps the margin; failing that, the widest-band one."""
        height, ratio = self.design.height, self.design.aspect_ratio
        if height and ratio:
            step = self._step(height)
            return Size(_multiple(round(2 * ratio * height / step), step), height)
        if height:
            return self._widest(height, self._width_near_limit(height))
        if ratio:
            return self._largest_in_steps(ratio)
        ideal = self._best_shape()
        heights = _neighbours(ideal.height, self._step(ideal.height))
        sizes = [self._widest(each, ideal.width) for each in heights]
        return max(sizes, key=lambda size: (self._headroom(size) >= 1, self._merit(size)))

    def passes(self, size: Size) -> bool:
        """Whether a size is single-mode within the tolerances and meets any limit on loss."""
        if self._built(size).verdict() is not Verdict.SINGLE_MODE:
            return False
        if (allowed := self._max_loss) is None:
            return True
        loss = worst_loss(sweep_band(self.design, size))
        return loss is not None and loss <= allowed

    def shortfall(self, size: Size) -> Span | None:
        """The band that a chosen size covers, if that is not all of the design's."""
        if self._headroom(size) >= 1 and self._footroom(size) >= 1:
            return None
        top = self._headroom(size) * self.design.band.high
        return Span(self._built(size).worst_usable_from(), top)

    def nearest_passing(self, size: Size) -> Size | None:
        """The passing size that changes width and height least, in per cent, if there is one."""
        top = self.design.band.high
        if not 1 / _SLIP < self._built(size).rod.limit() / top < _SLIP:
            size = self._largest(size.aspect_ratio)
        step = self._step(size.height)
        ideal = self._project(size, slack=0.7 * step / min(size.width, size.height))
        sides = product(_neighbours(ideal.width, step), _neighbours(ideal.height, step))
        candidates = sorted((Size(*each) for each in sides), key=lambda s: _distance(s, size))
        return next(filter(self.passes, candidates), None)

    def _built(self, size: Size) -> AsBuilt:
        return AsBuilt(self.design, size, self.min_index)

    @property
    def _max_loss(self) -> float | None:
        return self.design.requirements.max_loss if loss_is_known(self.design) else None

    def _step(self, height: float) -> float:
        """The design's machining step, or a power of ten under a hundredth of the height."""
        return self.design.step or float(f"1e{math.floor(math.log10(height)) - 2}")

    def _headroom(self, size: Size) -> float:
        """At least 1 where the nominal rod keeps the margin and every corner is single-mode."""
        built = self._built(size)
        limit = min(built.rod.limit() / (1 + self.design.margin), built.worst_limit())
        return limit / self.design.band.high

    def _footroom(self, size: Size) -> float:
        """At least 1 where every corner is bound well enough at the band's bottom."""
        usable_from = self._built(size).worst_usable_from()
        return self.design.band.low / usable_from if usable_from else 0.0

    def _merit(self, size: Size) -> float:
        """The index at the band's bottom for a rod that covers it; under 1 for one that doesn't."""
        if (room := min(self._footroom(size), 1)) < 1:
            return room
        rod = self._built(size).rod
        return float(vector.effective_index(rod.guide, "even1", self.design.band.low / rod.unit))

    def _largest(self, ratio: float) -> Size:
        """The largest rod of a shape that keeps the margin, before rounding to steps."""
        permittivity = self.design.material.permittivity
        limit = vector.single_mode_limit(vector.Guide(permittivity, ratio))
        height = limit * frequency_unit(permittivity, 1) / self.design.band.high
        height /= 1 + self.design.margin
        for _ in range(_MAX_RESCALES):
            room = self._headroom(Size(2 * ratio * height, height))
            if abs(room - 1) < _CLOSE / 100:
                break
            height *= room
            if abs(room - 1) < 10 * _CLOSE:
                break
        return Size(2 * ratio * height, height)

    def _best_shape(self) -> Size:
        def demerit(log_ratio: float) -> float:
            try:
                return -self._merit(self._largest(math.exp(log_ratio)))
            except vector.SolverError:  # as for a rod thinner than its tolerance: try other shapes
                return 1.0

        search = minimize_scalar(
            demerit,
            bounds=(math.log(NARROWEST), math.log(WIDEST)),
            method="bounded",
            options={"xatol": 10 * _CLOSE},
        )
        return self._largest(math.exp(search.x))

    def _largest_in_steps(self, ratio: float) -> Size:
        ideal = self._largest(ratio)
        step = self._step(ideal.height)

        def size(steps: int) -> Size:
            return Size(_multiple(round(2 * ratio * steps), step), _multiple(steps, step))

        return size(_last(lambda n: self._headroom(size(n)) >= 1, int(ideal.height / step), 1))

    def _width_near_limit(self, height: float) -> float:
        """The width, before rounding, at which a rod of a given height just keeps the margin."""

        def excess(log_width: float) -> float:
            return math.log(self._headroom(Size(math.exp(log_width), height)))

        square, narrowest, widest = (math.log(2 * r * height) for r in (1, NARROWEST, WIDEST))
        end = widest if excess(square) > 0 else narrowest
        if excess(end) * excess(square) > 0:
            return math.exp(end)
        return math.exp(brentq(excess, square, end, xtol=_CLOSE))

    def _widest(self, height: float, near: float) -> Size:
        """The widest rod of a given height, in whole steps, that keeps the margin."""
        step = self._step(height)
        fewest = math.ceil(2 * NARROWEST * height / step)

        def fits(steps: int) -> bool:
            size = Size(_multiple(steps, step), height)
            return size.aspect_ratio <= WIDEST and self._headroom(size) >= 1

        return Size(_multiple(_last(fits, int(near / step), fewest), step), height)

    def _project(self, start: Size, slack: float) -> Size:
        """The size nearest to `start` that passes with some slack, before rounding to steps."""
        band = self.design.band

        def size(x: FloatArray) -> Size:
            """x scales the rod and changes its shape, so that |x| is the relative change."""
            scale, shape = x / math.sqrt(2)
            return Size(
                start.width * math.exp(scale + shape), start.height * math.exp(scale - shape)
            )

        def rooms(x: FloatArray) -> FloatArray:
            found = [self._built(size(x)).worst_limit() / band.high, self._footroom(size(x))]
            if self._max_loss is not None:
                edges = sweep(self.design, size(x), [band.low, band.high])
                found.append(self._max_loss / max(worst_loss(edges) or 0, self._max_loss / 10))
            return np.asarray(np.log(np.maximum(found, 1e-3)) - slack)

        shapes = [math.log(r / start.aspect_ratio) / math.sqrt(2) for r in (NARROWEST, WIDEST)]
        search = minimize(
            lambda x: x @ x / 2,
            np.zeros(2),
            jac=lambda x: x,
            method="SLSQP",
            bounds=[(-3, 3), shapes],
            constraints={"type": "ineq", "fun": rooms},
            options={"eps": 5 * _CLOSE, "ftol": _CLOSE / 10, "maxiter": 8},
        )
        return size(search.x)


def _last(holds: Callable[[int], bool], guess: int, least: int) -> int:
    """The last whole number for which a condition holds, near a guess; `least` if there is none."""
    low, stride = max(guess, least), 1
    high = None
    while not holds(low):
        if low == least:
            return least
        low, high, stride = max(low - stride, least), low, 2 * stride
    while high is None:
        if holds(low + stride):
            low, stride = low + stride, 2 * stride
        else:
            high = low + stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _multiple(steps: int, step: float) -> float:
    """A whole number of steps, at least one, as the float that typing that length would give."""
    return float(f"{max(steps, 1) * step:.12g}")


def _neighbours(length: float, step: float) -> list[float]:
    """The multiples of the step on either side of a length."""
    return sorted({_multiple(int(length / step) + extra, step) for extra in (0, 1)})


def _distance(one: Size, other: Size) -> float:
    return math.hypot(math.log(one.width / other.width), math.log(one.height / other.height))
