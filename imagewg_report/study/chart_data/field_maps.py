"""The fields of a design's first two modes, in a window that suits its guide."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from imagewg_report.model.chart_data import FieldMap
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.chart_data.edc_curves import sample_axis

_BOUND = 1.001**2 - 1  # the n_eff² − n_s² under which a field is too wide to be worth a plot
_REACH = 3.0  # metal within this many margins of the rod is brought into the window


def field_maps(
    guide: vector.Guide, limits: ModeLimits, low: float, high: float
) -> tuple[FieldMap, ...]:
    """The dominant mode in or near a band of B, and the first higher mode; each if it is guided."""
    frequencies = {"even1": _dominant_frequency(guide, limits, (low + high) / 2)}
    for mode in limits.first_higher_modes[:1]:
        frequencies[mode] = _higher_frequency(guide, mode, limits.single_mode_limit, high)
    x, y = _window(guide, frequencies["even1"])
    maps = []
    for mode, B in frequencies.items():
        if B is not None:
            field = vector.fields(guide, mode, B, x, y)
            maps.append(FieldMap(mode, B, x, y, field.ex, field.ey, field.ez))
    return tuple(maps)


def _excess(guide: vector.Guide, B: float) -> float:
    n_eff = vector.effective_index(guide, "even1", B, draft=True)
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
    wanted = max(1.1 * onset, high)
    if not guide.sheet_thickness:
        return wanted
    ranges = vector.guided_ranges(guide, mode, 2 * wanted)
    return min(wanted, sum(ranges[0]) / 2) if ranges else None


def _window(guide: vector.Guide, B: float | None) -> tuple[FloatArray, FloatArray]:
    """The samples across and up, with one on either side of each face."""
    ratio = guide.aspect_ratio
    margin = 0.8 * max(1, ratio / 2)
    top, wall, rim = guide.top + margin, guide.trough_half_width, guide.trough_depth
    if guide.cover_height and guide.cover_height < guide.top + _REACH * margin:
        top = guide.cover_height
    walls, rims = [], []
    if wall and rim and wall < ratio + 2 * _REACH * margin:
        walls, rims = [wall], [rim]
        top = max(top, min(rim + margin / 2, guide.top + 2 * _REACH * margin))

    right = max(ratio + margin, 0.8 * top, *(each + margin / 2 for each in walls))
    if guide.sheet_thickness and B is not None:  # the field spreads sideways in the sheet
        decay = guide.wavenumber(B) * math.sqrt(max(_excess(guide, B), _BOUND))
        right = max(right, ratio + min(2 / decay, top))
    half = samples([ratio, *walls], right, 14)
    y = samples([guide.sheet_thickness, guide.base, guide.top, *rims], top, 16)
    return np.union1d(-half, half), y


def samples(faces: Iterable[float], end: float, points: int) -> FloatArray:
    """Samples from 0 to the end, with fewer in a thin region."""
    edges = np.unique(np.clip([0, *faces, end], 0, end))
    regions = [(low, high) for low, high in pairwise(edges) if high - low > 1e-9]
    return np.concatenate(
        [sample_axis(each, points if np.ptp(each) > min(end / 16, 0.5) else 3) for each in regions]
    )
