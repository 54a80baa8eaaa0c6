"""A design's answer, margins and loss over width and height, from draft solves on a grid."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product, starmap
from statistics import fmean

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import grey_opening

from imagewg_report.model.assessment import Answer, Assessment, Check
from imagewg_report.model.chart_data import DesignMap
from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.inputs import Design
from imagewg_report.model.quantities import (
    BAND_RULES,
    FIRST_ORDER,
    INSERTION_LOSS,
    LOSS,
    YIELD,
    Rule,
)
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.evaluate import Effort, decide, evaluate

_STEP = 1.22  # between two nodes; the same for both sides, so that shapes repeat
_STEPS, _MOST_NODES = range(-5, 6), 7
_SAMPLES = 81
_LARGEST_MARGIN = 2.0
_UNBOUNDED_MARGIN = 0.05
"""Stands for a limit that is never reached. It is small, to keep a boundary near that node."""


def design_map(design: Design, sizes: Sequence[Size], min_index: float) -> DesignMap:
    """The map around the first size, stretched to hold the others and the sizes that pass."""

    @cache
    def at(width: float, height: float) -> Assessment:
        return evaluate(design, Size(width, height), min_index, Effort.DRAFT, sizes[0])

    widths, heights = _extent(at, sizes, largest_rod(design))
    grid = [[at(width, height) for width in widths] for height in heights]
    x, y = (np.geomspace(nodes[0], nodes[-1], _SAMPLES) for nodes in (widths, heights))

    def smooth(value: Callable[[Assessment], float | None]) -> FloatArray:
        """NaN next to a node that has no value."""
        values = np.array([[value(outcome) for outcome in row] for row in grid], dtype=float)
        return _along(heights, _along(widths, values.T, x).T, y)

    def log_loss(found: Assessment) -> float | None:
        loss = found.values[quantity].known if found.is_reliable else None
        return math.log(loss) if loss else None

    def margin(rule: Rule) -> FloatArray:
        """An unknown value breaks its rule, but must not bend the curve between known ones."""
        known, every = (smooth(partial(_margin, rule, each)) for each in (None, -_LARGEST_MARGIN))
        found = np.where(np.isnan(known), every, known)
        if rule in FIRST_ORDER:  # a strip between two cells that are in doubt is in doubt too
            half_cell = [_SAMPLES // (2 * len(nodes) - 2) | 1 for nodes in (heights, widths)]
            found = np.minimum(found, grey_opening(np.nan_to_num(found, nan=1), half_cell))
        return found

    checks = {check.rule: check for row in grid for each in row for check in each.checks}
    margins = {rule: margin(rule) for rule in checks}
    for rule in (rule for rule in checks if rule.quantity == YIELD):
        # Its margin is the least of several, and a curve through that would cut off its ridge.
        parts = {r for row in grid for e in row if e.production for r in e.production.reserves}
        least = np.min([smooth(partial(_reserve, [part])) for part in parts], axis=0)
        joint = least + smooth(partial(_reserve_less_parts, rule, [*parts]))
        margins[rule] = np.where(np.isnan(joint), margins[rule], joint)
    quantity = INSERTION_LOSS if design.route else LOSS
    return DesignMap(x, y, margins, _regions(checks, margins), quantity, np.exp(smooth(log_loss)))


def _extent(
    at: Callable[[float, float], Assessment], sizes: Sequence[Size], room: Size
) -> tuple[list[float], list[float]]:
    """The widths and heights to solve at. The side on which most sizes pass moves out first.

    A side stays where one check is broken all along it, unless that is so of the whole map.
    """
    widths, every_width = _nodes([size.width for size in sizes], room.width)
    heights, every_height = _nodes([size.height for size in sizes], room.height)
    while True:
        seeking, moves = not _is_open(starmap(at, product(widths, heights))), []
        for end in (0, -1):
            wider, higher = (
                _extended(widths, every_width, end),
                _extended(heights, every_height, end),
            )
            if len(widths) < len(wider) <= _MOST_NODES:
                moves.append(([at(widths[end], each) for each in heights], wider, heights))
            if len(heights) < len(higher) <= _MOST_NODES:
                moves.append(([at(each, heights[end]) for each in widths], widths, higher))
        if not (moves := [move for move in moves if seeking or _is_open(move[0])]):
            return widths, heights
        _, widths, heights = max(moves, key=lambda move: _promise(move[0]))


def _is_open(sizes: Iterable[Assessment]) -> bool:
    """Whether a pass may lie among some sizes: no one check is broken in all of them."""
    broken = [{check.rule for check in each.unmet} for each in sizes if not each.failure]
    return bool(broken) and not set.intersection(*broken)


def _promise(side: Sequence[Assessment]) -> float:
    """The mean of the least margins, as ratios. Those that are met count alike."""
    return fmean(
        min([1, *(check.ratio for check in each.checks)]) * bool(each.checks) for each in side
    )


def _nodes(sides: list[float], most: float) -> tuple[list[float], list[float]]:
    """The nodes that hold some sides, and all that the map may use: those of rods that fit."""
    own = sides[0]
    every = [own * _STEP**step for step in _STEPS]
    if every[-1] > most:
        every = [each for each in every if each <= own or each < most / 1.02]
        every += [most / (1 + 1e-9)] if most > 1.001 * own else []
    within = [each for each in every if min(sides) <= each <= max(sides)]
    return _extended(_extended(within, every, 0), every, -1), every


def _extended(nodes: list[float], every: list[float], end: int) -> list[float]:
    """With one more at the first or the last end, if there is one."""
    first, last = every.index(nodes[0]), every.index(nodes[-1])
    return every[first : last + 2] if end else every[max(first - 1, 0) : last + 1]


def _reserve(rules: list[Rule], outcome: Assessment) -> float | None:
    """The least that some rules have in a yield."""
    if not outcome.production:
        return None
    least = min(outcome.production.reserves[rule] for rule in rules)
    return min(max(least, -_LARGEST_MARGIN), _LARGEST_MARGIN)


def _reserve_less_parts(rule: Rule, parts: list[Rule], outcome: Assessment) -> float | None:
    """What a yield's margin lacks because units are lost to several rules."""
    whole, least = _margin(rule, None, outcome), _reserve(parts, outcome)
    return None if whole is None or least is None else min(whole - least, 0)


def _margin(rule: Rule, if_unknown: float | None, outcome: Assessment) -> float | None:
    """A margin as the logarithm of a ratio, in which it is nearly linear across the map."""
    check = next((each for each in outcome.checks if each.rule == rule), None)
    if check is None:
        return None
    if check.value.known is None and not check.ratio:
        return if_unknown
    if rule in FIRST_ORDER:
        # Its error can peak between nodes, so all around a node that breaks it is in doubt.
        return _UNBOUNDED_MARGIN if check.is_met else -_LARGEST_MARGIN
    if check.ratio == math.inf and rule in BAND_RULES:
        return _UNBOUNDED_MARGIN
    is_capped = rule.is_assumption or check.ratio == math.inf
    return min(max(check.log_ratio, -_LARGEST_MARGIN), _LARGEST_MARGIN if is_capped else math.inf)


def _regions(
    checks: Mapping[Rule, Check], margins: Mapping[Rule, FloatArray]
) -> dict[Answer, FloatArray]:
    """Each sample gets the answer of a design with its margins, or none if one is unknown."""

    @cache
    def answer(*met: bool) -> Answer:
        pairs = zip(checks.values(), met, strict=True)
        return decide([replace(c, is_met=is_met, is_in_doubt=False) for c, is_met in pairs])[0]

    stack = np.stack([margins[rule] for rule in checks], axis=-1)
    answers = np.array([[answer(*met) for met in row] for row in (stack >= 0).tolist()], object)
    answers[np.isnan(stack).any(axis=-1)] = Answer.NO_VERDICT
    to_a_limit = np.nan_to_num(abs(stack), nan=_LARGEST_MARGIN).min(axis=-1)
    found = [each for each in Answer if (answers == each).any()]
    return {each: np.where(answers == each, to_a_limit, -to_a_limit) for each in found}


def _along(nodes: list[float], values: FloatArray, wanted: FloatArray) -> FloatArray:
    """Interpolate down each column, against the logarithm of the side."""
    result = np.full((len(wanted), values.shape[1]), np.nan)
    finite = np.isfinite(values).T
    for known in np.unique(finite, axis=0):  # columns with the same gaps are taken together
        if known.sum() > 1:
            columns = (finite == known).all(axis=1)
            curves = PchipInterpolator(np.log(nodes)[known], values[np.ix_(known, columns)])
            inside = np.interp(wanted, nodes, ~known) == 0
            result[np.ix_(inside, columns)] = curves(np.log(wanted[inside]))
    return result
