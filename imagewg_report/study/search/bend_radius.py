"""Advice on a bend: the least radius, and the radius at which a right angle loses least."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Band
from imagewg_report.model.route import LEAST_RADIATION
from imagewg_report.study.design.bends import bent_losses, right_angle
from imagewg_report.study.design.tolerance_box import ToleranceBox

_MAX_DOUBLINGS = 24
_HUGE = 1e3  # dB, for a bend that has no mode


def advised_radii(box: ToleranceBox) -> tuple[float | None, float | None]:
    """The least and the best radius in metres, for a route with bends whose guide is bound."""
    band, used = box.design.band, box.design.radii
    if not (used and np.isfinite(box.in_band.conductor_loss).all()):
        return None, None
    least = least_radius(box.section, band, max(used))
    return least, least and best_radius(box.section, band, least)


def tightest_radius(section: CrossSection) -> float:
    """A radius that just clears the rod, or its trough or housing."""
    return 1.05 * (section.channel or section).width / 2


def least_radius(section: CrossSection, band: Band, start: float) -> float | None:
    """The least radius in metres at the band's worse edge; None if every bend radiates more.

    The search doubles or halves the radius from `start`, in metres.
    """

    def excess(log_radius: float, draft: bool = False) -> float:
        radiations = (
            bent_losses(section, math.exp(log_radius), hertz, draft).radiation
            for hertz in _weak_edges(section, band)
        )
        return math.log(max(map(_or_huge, radiations)) / LEAST_RADIATION + 1e-30)

    step, tightest = math.log(2), math.log(tightest_radius(section))
    ladder = (math.log(start) + count * step for count in range(_MAX_DOUBLINGS))
    if (high := next((each for each in ladder if excess(each, draft=True) < 0), None)) is None:
        return None
    while excess(low := max(high - step, tightest), draft=True) < 0:
        if low == tightest:
            return math.exp(tightest)
        high = low
    rough = brentq(excess, low, high, args=(True,), xtol=5e-3)
    return math.exp(_zero_near(excess, rough, tightest))


def best_radius(section: CrossSection, band: Band, least: float) -> float | None:
    """The radius at which the band's worse edge loses least; None if the loss is unknown."""
    if not section.loss_is_known:
        return None

    def loss(log_radius: float, draft: bool = True) -> float:
        edges = (
            right_angle(section, math.exp(log_radius), f, draft) for f in {band.low, band.high}
        )
        return max(_or_huge(sum(causes)) for causes in edges)

    step, tightest = math.log(2), math.log(tightest_radius(section))
    middle = math.log(least)
    for _ in range(_MAX_DOUBLINGS):
        if loss(middle) < min(loss(middle + step), _HUGE):
            bounds = max(middle - step, tightest), middle + step
            search = minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 5e-3})
            return math.exp(search.x)
        middle += step
    return None  # a lossless guide does better for ever


def _weak_edges(section: CrossSection, band: Band) -> set[float]:
    """Only on a sheet can the mode be bound less well at the top of the band."""
    return {band.low, band.high} if section.sheet else {band.low}


def _or_huge(decibels: float) -> float:
    return _HUGE if math.isnan(decibels) else decibels


def _zero_near(falling: Callable[[float], float], guess: float, least: float) -> float:
    low, high = max(guess - 0.02, least), guess + 0.02
    while falling(high) > 0 and high < guess + 1:
        high += 0.1
    while falling(low) < 0 and low > least:
        low = max(low - 0.1, least)
    return brentq(falling, low, high, xtol=1e-4) if falling(low) * falling(high) < 0 else low
