"""Remedies for a housing that carries modes of its own: a smaller one, or absorber."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

import numpy as np

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.inputs import Design, Housing
from imagewg_report.model.notices import Message, Notice
from imagewg_report.model.quantities import BACKWARD_ONSET, SINGLE_MODE_LIMIT, USABLE_FROM, Quantity
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.tolerance_box import ToleranceBox
from imagewg_report.study.evaluate import Effort, check, limits
from imagewg_report.study.search.sizing.best_size import best_size
from imagewg_report.study.search.sizing.choice import assess
from imagewg_report.study.search.sizing.constraints import Constraints
from imagewg_report.study.search.sizing.steps import furthest, multiple
from imagewg_report.support.nested import replace_at

_SCANNED = 8  # sizes of each side
_SECOND_MODE = (SINGLE_MODE_LIMIT, BACKWARD_ONSET)


def against_housing_modes(found: Assessment, min_index: float) -> Iterator[Notice]:
    """Each remedy that makes the design single-mode, evaluated as it would be built."""
    design = found.design
    if not design.has_undamped_housing or all(
        each.rule.quantity not in _SECOND_MODE for each in found.unmet
    ):
        return
    with suppress(SolverError):  # the search left the solver's range
        if housing := _largest_housing(design, min_index):
            size = {"width": housing.width, "height": housing.height}
            smaller = replace(design, housing=housing)
            if design.feed and not design.feed.fits_in(housing):
                yield Notice.of("smaller_housing_and_horn", **size)
            else:
                yield from _remedy("smaller_housing", smaller, min_index, **size)
    yield from _remedy("damp_housing", replace_at(design, "housing.damped", True), min_index)


def _remedy(code: str, design: Design, min_index: float, **values: float) -> Iterator[Notice]:
    found = assess(design, min_index, Effort.FULL).assessment
    if found.passed:
        yield Notice.of(code, **values)
    elif found.is_reliable and not any(each.rule.quantity.is_onset for each in found.unmet):
        causes = tuple(Message(cause) for cause in dict.fromkeys(c.rule.cause for c in found.unmet))
        yield Notice.of(f"{code}_not_enough", causes=causes, **values)


def _largest_housing(design: Design, min_index: float) -> Housing | None:
    """The one of the greatest area, within the design's own, in which the rod covers the band.

    For a rod that is still to be sized, it is the largest of one shape for which there is a rod.
    """
    own, wavelength = design.housing, LIGHT_SPEED / design.band.high
    assert own is not None
    step = design.step or float(f"1e{math.floor(math.log10(wavelength)) - 2}")
    most_across = math.floor(round(min(own.width, wavelength) / step, 9))
    most_up = math.floor(round(min(own.height, wavelength / 2) / step, 9))

    def built(across: int, up: int) -> Design:
        return replace(design, housing=Housing(multiple(across, step), multiple(up, step)))

    def has_a_rod(across: int) -> bool:
        asked = Constraints.of(
            built(across, across * most_up // most_across), min_index, design.margin, ()
        )
        with suppress(SolverError):
            return asked.covers_band(best_size(asked))
        return False

    if not (design.width and design.height):
        across = _largest(cache(lambda n: 2.0 if has_a_rod(n) else 0.5), range(most_across, 0, -1))
        return built(across, across * most_up // most_across).housing if across else None
    rod = Size(design.width, design.height)

    @cache
    def ratio(across: int, up: int, draft: bool, edges: Sequence[Quantity] = _SECOND_MODE) -> float:
        box, least = ToleranceBox(built(across, up), rod, min_index, draft), math.inf
        for rule, limit in limits(design).items():
            if (edge := rule.quantity) in edges and least >= 1:
                worst = box.worst_at(edge, box.likely_corners(edge)) if draft else box.worst(edge)
                least = min(least, check(rule, limit, worst.value).ratio)
        return least

    widths = [n for n in range(most_across, 0, -1) if largest_rod(built(n, 1)).width >= rod.width]
    heights = [n for n in range(most_up, 0, -1) if largest_rod(built(1, n)).height >= rod.height]
    across = up = 0
    for height in _some(heights):
        larger = [n for n in widths if n * height > across * up]
        width = _largest(partial(ratio, up=height, draft=True), larger)
        if width and ratio(width, height, True, (USABLE_FROM,)) >= 1:
            across, up = width, height
    if not (up and (across := _largest(partial(ratio, up=up, draft=False), widths))):
        return None
    higher = _largest(partial(ratio, across, draft=False), [n for n in heights if n >= up])
    return built(across, higher).housing


def _some(falling: Sequence[int]) -> list[int]:
    """Evenly spread, from the first to the last."""
    places = np.linspace(0, len(falling) - 1, min(_SCANNED, len(falling))).round().astype(int)
    return [falling[place] for place in places]


def _largest(ratio: Callable[[int], float], falling: Sequence[int]) -> int:
    """The most steps at which a ratio is 1 or more; 0 if there are none.

    Metal close to the rod can lower a cut-off again, so the search comes down from the top.
    """
    for above, steps in pairwise([*falling[:1], *_some(falling)]):
        if ratio(steps) >= 1:
            return furthest(ratio, steps, above) or steps
    return 0
