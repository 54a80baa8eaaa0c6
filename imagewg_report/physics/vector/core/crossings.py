"""The frequencies at which a mode's n_eff² − n_s² passes a given value.

Without a sheet n_s is 1 and n_eff rises, so that happens once. With a sheet both rise, and a mode
can come and go, so the range is scanned.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...arrays import FloatArray
from .branch import Branch
from .root_finding import Function, rising_zero, sign_changes

SCANNED_B = 20.0
"""The B up to which a guide with a sheet is searched for a cut-off or the end of its band."""

_STEP = 0.125
"""The scan's step in ln B."""

_STRIDE = 4
"""The steps that are taken at once, far from a crossing. Twice as many could miss a window."""

_DOUBT = 4e-3
"""A smaller mismatch on the coarse grid may have the wrong sign. It grows from B = 3 on."""

_FEW = 4
"""Up to this number of frequencies, a count at each costs less than a scan."""


def crossings(curve: Branch, excess: float, high: float, low: float = 0.0) -> Iterator[float]:
    """Each B up to `high` at which the mode rises above the excess or falls back, in turn.

    The first is 0 if the mode is above it from the start. Nothing under `low` is looked for.
    """
    found = _scan(curve, excess, low, high) if curve.may_fall else [curve.frequency(excess)]
    return (B for B in found if high >= B)


def exceeding(curve: Branch, excess: float, rising: FloatArray) -> NDArray[np.bool_]:
    """Whether the mode is bound more tightly than this, at each of some rising frequencies."""
    if not len(rising):
        return np.zeros(0, dtype=bool)
    if not curve.may_fall:
        first = 0
        if not curve.exceeds(excess, rising[0]):
            first = bisect_left(rising, True, lo=1, key=lambda B: curve.exceeds(excess, B))
        return np.arange(len(rising)) >= first
    if len(rising) <= _FEW:
        return np.array([curve.exceeds(excess, B) for B in rising])
    lowest = curve.B_range[0]
    ends = list(crossings(curve, excess, max(rising[-1], lowest), low=rising[0]))
    return np.asarray((np.searchsorted(ends, rising) % 2 == 1) & (rising >= lowest))


def _scan(curve: Branch, excess: float, low: float, high: float) -> Iterator[float]:
    """Sample the coarse grid at steps in ln B, and the fine one only where it is needed."""
    rough = curve.coarse or curve
    coarse = cache(lambda log_B: rough.mismatch(excess, math.exp(log_B)))
    fine = cache(lambda log_B: curve.mismatch(excess, math.exp(log_B))) if curve.coarse else coarse

    def mismatch(log_B: float) -> float:
        is_sure = abs(coarse(log_B)) > _DOUBT * max(math.exp(log_B) / 3, 1)
        return coarse(log_B) if is_sure else fine(log_B)

    def points(first: int) -> Iterator[float]:
        for step in _steps(mismatch, first, math.ceil(math.log(high) / _STEP) + 1):
            yield step * _STEP
            if coarse(step * _STEP) < 0 and _has_left_the_sheet(rough, excess, step * _STEP):
                return

    first = _first_step(curve, mismatch, low, high)
    if mismatch(first * _STEP) < 0:
        yield 0.0
    for bracket in sign_changes(mismatch, points(first), _STEP):
        sign = 1 if mismatch(bracket[0]) < 0 else -1
        log_B = _zero(coarse, sign, bracket[0], _STEP, bracket)
        yield math.exp(_zero(fine, sign, log_B, 2e-3, bracket) if curve.coarse else log_B)


def _steps(mismatch: Function, step: int, last: int) -> Iterator[int]:
    """The steps up to the last, without those at which the mismatch is too far from 0 to cross it.

    A stride is halved until both its ends are further from 0 than half of the change across it,
    and than half of what the slope before it would give. So a crossing lies in a single step.
    """
    slope = 0.0
    yield step
    while step < last:
        here, stride = mismatch(step * _STEP), min(_STRIDE - step % _STRIDE, last - step)
        while True:
            there = mismatch((step + stride) * _STEP)
            change = max(abs(there - here), slope * stride)
            if stride == 1 or min(abs(here), abs(there)) > change / 2:
                break
            stride //= 2
        step, slope = step + stride, abs(there - here) / stride
        yield step


def _first_step(curve: Branch, mismatch: Function, low: float, high: float) -> int:
    """Where the scan starts: just under `low`, or where the mode is not yet above the excess.

    While the guide is small against a wavelength, the excess can only rise with frequency.
    """
    guide = curve.guide
    small = 0.3 * curve.B_scale * min(guide.top / guide.aspect_ratio, 1)
    last = math.ceil(math.log(curve.B_range[0]) / _STEP)
    if low:
        last = max(last, math.floor(math.log(low) / _STEP) - 1)
    step = max(math.floor(math.log(min(small, high)) / _STEP), last)
    while step > last and mismatch(step * _STEP) < 0:
        step = max(step - 4, last)
    return step


def _has_left_the_sheet(rough: Branch, excess: float, log_B: float) -> bool:
    """Whether n_eff² is above the sheet's permittivity by the excess, as it then always will be."""
    slabs = rough.slabs(math.exp(log_B))
    sheet = max(layer.permittivity for layer in rough.section.surroundings.layers)
    needed = 1.01 * (sheet + excess) - slabs.index(0) ** 2
    return needed < slabs.highest_excess and rough.exceeds(needed, math.exp(log_B))


def _zero(
    function: Function, sign: int, start: float, step: float, bracket: tuple[float, float]
) -> float:
    """The zero in a bracket, or just outside it if the bracket came from another grid."""
    zero = rising_zero(lambda x: sign * function(x), start, step, bracket).x
    if math.isfinite(zero):
        return zero
    end = bracket[zero > 0]
    zero = rising_zero(lambda x: sign * function(x), end, step, (end - _STEP, end + _STEP)).x
    return zero if math.isfinite(zero) else end
