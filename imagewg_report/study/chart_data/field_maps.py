"""The fields of a design's first two modes, in a window that suits its guide."""

import math
from typing import Any

import numpy as np

from imagewg_report.model.chart_data import FAINTEST_FIELD, FeedField, FieldMap
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.chart_data.field_window import samples, window

_BOUND = 1.001**2 - 1  # the n_eff² − n_s² under which a field is too wide to be worth a plot
_WIDEST_MARGIN = 5.0  # around the rod, in units of its size; with more, the rod is too small to see
_DECAY_LENGTHS = 3.0  # of a higher mode, that the margin should hold
_ABOVE_ONSET = (1.1, 1.2, 1.35)  # the frequencies at which a higher mode may be shown


def field_maps(
    guide: vector.Guide, limits: ModeLimits, low: float, high: float
) -> tuple[FieldMap, ...]:
    """The dominant mode in or near a band of B, and the first higher mode; each if it is guided."""
    frequencies = {"even1": _dominant_frequency(guide, limits, (low + high) / 2)}
    for mode in limits.first_higher_modes[:1]:
        frequencies[mode] = _higher_frequency(guide, mode, limits.single_mode_limit, high)
    x, y = _grid(guide)
    maps = []
    for mode, B in frequencies.items():
        if B is not None:
            field = vector.fields(guide, mode, B, x, y)
            maps.append(FieldMap(mode, B, x, y, field.ex, field.ey, field.ez))
    if not maps:
        return ()
    strong = np.any([each.magnitude > FAINTEST_FIELD for each in maps], axis=0)
    rows, columns = window(x, y, strong, *_least_corner(guide))
    return tuple(
        FieldMap(
            each.mode,
            each.frequency,
            x[columns],
            y[rows],
            *(part[rows, columns] for part in (each.ex, each.ey, each.ez)),
        )
        for each in maps
    )


def _excess(guide: vector.Guide, B: float, mode: str = "even1") -> float:
    """n_eff² − n_s². A housing holds the field of any mode that propagates, so there n_s is 0."""
    n_eff = vector.effective_index(guide, mode, B, draft=True)
    if guide.is_housed:
        return float(n_eff**2)
    return float(n_eff**2 - vector.surface_index(guide, B, draft=True) ** 2)


def _dominant_frequency(guide: vector.Guide, limits: ModeLimits, centre: float) -> float | None:
    """The band's centre, or else a B at which the mode is bound."""
    if _excess(guide, centre) > _BOUND:
        return centre
    limit = limits.single_mode_limit  # in a trough, the dominant mode may not be bound even there
    if not guide.sheet_thickness and _excess(guide, limit) > _BOUND:
        return limit
    if limits.usable_from:
        return limits.usable_from if centre < limits.usable_to else limits.usable_to
    ranges = vector.guided_ranges(guide, "even1")
    if any(start < centre < stop for start, stop in ranges):
        return centre
    return sum(ranges[0]) / 2 if ranges else None


def _higher_frequency(guide: vector.Guide, mode: str, onset: float, high: float) -> float | None:
    """A B above the mode's onset, and well short of where a sheet cuts it off again."""
    trials = [max(factor * onset, high) for factor in _ABOVE_ONSET]
    wanted = trials[0]
    if not guide.sheet_thickness:
        return next((B for B in trials[:-1] if _fits(guide, mode, B)), trials[-1])
    ranges = vector.guided_ranges(guide, mode, 2 * wanted)
    return min(wanted, sum(ranges[0]) / 2) if ranges else None


def _fits(guide: vector.Guide, mode: str, B: float) -> bool:
    """Whether a mode's field decays fast enough to fade within the plot."""
    k0 = guide.wavenumber(B)
    return k0**2 * _excess(guide, B, mode) > (_DECAY_LENGTHS / _WIDEST_MARGIN / _size(guide)) ** 2


def _size(guide: vector.Guide) -> float:
    return max(guide.top, guide.aspect_ratio / 2)


def _grid(guide: vector.Guide) -> tuple[FloatArray, FloatArray]:
    """The samples across and up, over the most that a plot can show."""
    margin = _WIDEST_MARGIN * _size(guide)
    right, top = guide.aspect_ratio + margin, min(guide.top + margin, guide.ceiling or math.inf)
    if guide.is_housed and not guide.damped:  # its own modes fill it
        right, top = 1.2 * (guide.wall or 0), guide.ceiling or 0
    half = samples([guide.aspect_ratio, guide.wall or 0], right)
    levels = [guide.sheet_thickness, guide.base, guide.top, guide.trough_depth or 0]
    return np.union1d(-half, half), samples(levels, top)


def _least_corner(guide: vector.Guide) -> tuple[float, float]:
    """How far across and up a plot goes at least: past the rod, and to any metal near it."""
    size = _size(guide)
    right, top = guide.aspect_ratio + size / 2, guide.top + size / 2
    if guide.ceiling and guide.ceiling < guide.top + 2.5 * size:
        top = guide.ceiling
    wall, rim = guide.wall, guide.trough_depth or guide.housing_height
    is_filled = guide.is_housed and not guide.damped
    if wall and rim and (is_filled or wall < guide.aspect_ratio + 4 * size):
        right, top = max(right, wall + size / 3), max(top, rim + size / 3)
    return right, top


def feed_field(shape: dict[str, Any], hertz: float) -> FeedField:
    """The field along the feed that `CrossSection.transition` describes."""
    from imagewg_report.physics.feed import Transition, picture

    return FeedField(hertz, *picture(Transition.of(**shape), hertz))
