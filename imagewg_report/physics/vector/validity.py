"""The guides and frequencies that the solver takes, and those for which it is verified."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...locale import N_, deferred_
from ..arrays import FloatArray
from .errors import SolverError
from .guide import Guide

Interval = tuple[float, float]

VERIFIED_RATIOS: Interval = (0.1, 10.0)
SOLVABLE_RATIOS: Interval = (0.01, 100.0)

HIGHEST_B = 1e3
"""The greatest B that is solved."""

_ROUNDING = 1e-12
"""The relative error that is forgiven in a ratio of two lengths."""


@dataclass(frozen=True)
class _Quantity:
    name: str
    value: float
    verified: Interval
    solvable: Interval


def _quantities(guide: Guide) -> Iterator[_Quantity]:

    yield _Quantity(N_("permittivity"), guide.permittivity, (1.05, 100), (1.001, 1000))
    yield _Quantity(N_("aspect ratio a/b"), guide.aspect_ratio, VERIFIED_RATIOS, SOLVABLE_RATIOS)
    if guide.layer_thickness:
        yield _Quantity(N_("layer's thickness over b"), guide.layer_thickness, (0, 1), (0, 10))
        yield _Quantity(N_("layer's permittivity"), guide.layer_permittivity, (1, 100), (1, 1000))
    if guide.sheet_thickness:
        yield _Quantity(N_("sheet's thickness over b"), guide.sheet_thickness, (0, 3), (0, 30))
        yield _Quantity(N_("sheet's permittivity"), guide.sheet_permittivity, (1, 100), (1, 1000))
    if guide.trough_half_width is not None and guide.trough_depth is not None:
        yield _Quantity(
            N_("trough's half width over b"), guide.trough_half_width, (0, 1e3), (0, 1e6)
        )
        yield _Quantity(N_("trough's depth over b"), guide.trough_depth, (0, 10), (0, 100))
        if guide.trough_depth > guide.top and guide.trough_half_width > 0:
            # Far down a narrow trough, the even modes hardly reach the open air.
            burial = (guide.trough_depth - guide.top) / guide.trough_half_width
            name = N_("rim's height above the rod over the trough's half width")
            yield _Quantity(name, burial, (0, 2), (0, math.inf))
    for name, size in (
        (N_("housing's half width over b"), guide.housing_half_width),
        (N_("housing's height over b"), guide.housing_height),
    ):
        if size is not None:
            yield _Quantity(name, size, (0, 50), (0, 1e3))


def _within(value: float, interval: Interval) -> bool:
    low, high = interval
    return low * (1 - _ROUNDING) <= value <= high * (1 + _ROUNDING)


def require_solvable(guide: Guide) -> None:
    """Raise SolverError for a guide that is impossible, or too far out of range to solve.

    Every function of the solver checks this first.

    >>> require_solvable(Guide(9.8, 1, cover_height=1))
    """
    for quantity in _quantities(guide):
        if not _within(quantity.value, quantity.solvable):
            low, high = quantity.solvable
            raise SolverError(
                deferred_(
                    "The {quantity} is {value:.6g}, and the full-vector solver takes only {low:g} "
                    "to {high:g}.",
                    quantity=deferred_(quantity.name),
                    value=quantity.value,
                    low=low,
                    high=high,
                )
            )
    if guide.cover_height is not None and not _within(guide.cover_height, (guide.top, math.inf)):
        raise SolverError(
            deferred_(
                "The cover, at a height of {height:.6g}·b, is lower than the top of the rod, "
                "at {top:.6g}·b.",
                height=guide.cover_height,
                top=guide.top,
            )
        )
    if guide.is_housed or guide.housing_height is not None or guide.damped:
        _require_housing(guide)
    if (guide.trough_half_width is None) != (guide.trough_depth is None):
        raise SolverError("A trough needs both a half width and a depth.")
    if guide.trough_half_width is None:
        return
    if guide.sheet_thickness or guide.cover_height is not None:
        other = "sheet" if guide.sheet_thickness else "cover"
        raise SolverError(f"The full-vector solver does not take a trough with a {other}.")
    if not _within(guide.trough_half_width, (guide.aspect_ratio, math.inf)):
        raise SolverError(
            deferred_(
                "The trough, with a half width of {half_width:.6g}·b, is narrower than the "
                "rod, with {rod:.6g}·b.",
                half_width=guide.trough_half_width,
                rod=guide.aspect_ratio,
            )
        )


def _require_housing(guide: Guide) -> None:
    half_width, height = guide.housing_half_width, guide.housing_height
    if half_width is None or height is None:
        raise SolverError("A housing needs both a half width and a height.")
    if guide.cover_height is not None or guide.trough_half_width is not None:
        raise SolverError("A housing takes no cover and no trough: it has a lid and walls already.")
    if not (
        _within(half_width, (guide.aspect_ratio, math.inf))
        and _within(height, (guide.top, math.inf))
    ):
        raise SolverError(
            deferred_(
                "The housing, of {width:.6g}·b by {height:.6g}·b, does not hold the rod, "
                "which needs {rod:.6g}·b by {top:.6g}·b.",
                width=2 * half_width,
                height=height,
                rod=2 * guide.aspect_ratio,
                top=guide.top,
            )
        )


def checked(frequencies: ArrayLike) -> FloatArray:
    """The frequencies as an array, provided that the solver takes every one."""
    values = np.asarray(frequencies, dtype=float)
    refused = values[~((values >= 0) & (values <= HIGHEST_B))]
    if refused.size:
        raise SolverError(
            deferred_(
                "The normalised frequency B is {B:.6g}, and the full-vector solver takes only "
                "0 to {highest:g}.",
                B=refused[0],
                highest=HIGHEST_B,
            )
        )
    return values


def accuracy_warning(guide: Guide) -> str | None:
    """A sentence if the guide is outside the range in which the accuracy is verified.

    >>> accuracy_warning(Guide(9.8, 1)) is None
    True
    """
    outside = tuple(
        deferred_(
            "the {quantity} is {value:.6g} (verified from {low:g} to {high:g})",
            quantity=deferred_(each.name),
            value=each.value,
            low=each.verified[0],
            high=each.verified[1],
        )
        for each in _quantities(guide)
        if not _within(each.value, each.verified)
    )
    if outside:
        text = N_("The full-vector figures may be less accurate than stated: {reasons}.")
        return deferred_(text, reasons=outside)
    if _may_run_backwards(guide) and not guide.is_housed:  # there `backward_onset` finds it
        sheet = guide.sheet_thickness > guide.layer_thickness
        return deferred_(
            "A rod of such high permittivity, lifted off the plane by {part}, can carry a higher "
            "mode as a backward wave from about 1 % below its stated cut-off.",
            part=deferred_("a sheet") if sheet else deferred_("a layer"),
        )
    return None


def _may_run_backwards(guide: Guide) -> bool:
    """Whether a dispersion curve may fold back, so that its lowest B is not at its cut-off."""
    permittivity, most = guide.permittivity, 35 if guide.cover_height is None else 15
    lift = sum(
        thickness
        for thickness, own in (
            (guide.sheet_thickness, guide.sheet_permittivity),
            (guide.layer_thickness, guide.layer_permittivity),
        )
        if own < permittivity
    )
    return lift > 0.01 and permittivity > most
