"""What each tolerance, and the temperature, does alone."""

import math
from dataclasses import replace
from functools import cache

from imagewg_report.model.assessment import Assessment, usable_band
from imagewg_report.model.design_results import Sensitivity
from imagewg_report.model.inputs import ROOM_TEMPERATURE
from imagewg_report.model.parameters import TEMPERATURE
from imagewg_report.model.production import AtTemperature
from imagewg_report.model.quantities import (
    EDGES,
    INSERTION_LOSS,
    LOSS,
    PHASE_DRIFT,
    PHASES,
    SINGLE_MODE_LIMIT,
    USABLE_FROM,
    Quantity,
    Rule,
)
from imagewg_report.study.design.maximum import Point, moved
from imagewg_report.study.design.tolerance_box import ToleranceBox
from imagewg_report.study.evaluate import limits


def ranking_rule(found: Assessment) -> Rule:
    """The rule with the least margin: in the units that are made, or else in the worst case."""
    if found.production:
        return found.production.critical
    rules = limits(found.design)
    checks = (c for c in found.checks if c.rule in rules and c.value.known is not None)
    return replace(found, checks=tuple(checks)).narrowest.rule


def sensitivities(box: ToleranceBox, ranked_by: Rule) -> tuple[Sensitivity, ...]:
    """The one that takes most from a rule's margin comes first."""
    at_room = replace(box, design=replace(box.design, temperature=None))

    @cache
    def shift(quantity: Quantity, name: str) -> float | None:
        if name not in box.axes(quantity):
            return 0.0
        nominal = at_room.nominal(quantity)
        if quantity in PHASES:
            change = box.phase_range(box.nominal(quantity).point, [name])
        elif quantity.is_onset:
            within = box if name == TEMPERATURE else at_room
            change = within.worst(quantity, [name]).value.number - nominal.value.number
        else:
            ends = (moved(nominal.point, {name: end}) for end in (0.0, 1.0))
            change = box.worst_at(quantity, ends).value.number - nominal.value.number
        return change if math.isfinite(change) else None

    def deviations(name: str) -> tuple[float, float]:
        if name == TEMPERATURE:
            return ROOM_TEMPERATURE - box.ranges[name][0], box.ranges[name][1] - ROOM_TEMPERATURE
        tolerance = getattr(box.design.tolerances, name)
        return tuple(tolerance.deviations(box.section.parameter(name)))

    def cost(name: str) -> float:
        """Infinite where the parameter takes the value out of reach."""
        change = shift(ranked_by.quantity, name)
        return math.inf if change is None else max(ranked_by.quantity.sense * change, 0.0)

    _band, *names = box.ranges
    costs = {name: cost(name) for name in names}
    total = sum(costs.values())
    return tuple(
        Sensitivity(
            name,
            deviations(name),
            shift(SINGLE_MODE_LIMIT, name),
            shift(USABLE_FROM, name),
            shift(LOSS, name),
            shift(PHASES[name == TEMPERATURE], name) if box.design.line else None,
            costs[name] / total if 0 < total < math.inf else None,
        )
        for name in sorted(names, key=lambda name: -costs[name])
    )


def at_temperatures(box: ToleranceBox) -> tuple[AtTemperature, ...]:
    """The nominal rod at each end of its temperatures, and at 25 °C.

    The phase is that at the frequency at which it drifts most.
    """
    design = box.design
    if not design.temperature:
        return ()
    points = {box.values_at(end)[TEMPERATURE]: end for end in box.ends_of_temperature}
    points[ROOM_TEMPERATURE] = ()
    frequency = box.nominal(PHASE_DRIFT).point

    def at(celsius: float, point: Point) -> AtTemperature:
        def value(quantity: Quantity) -> float:
            known = box.nominal(quantity, point).value.known if design.has(quantity) else None
            return math.nan if known is None else known

        edges = {edge: box.at(edge, point).value for edge in EDGES if design.has(edge)}
        phase = box.phase_at(moved(point, dict(frequency))) - box.phase_at(frequency)
        return AtTemperature(celsius, usable_band(edges), value(LOSS), value(INSERTION_LOSS), phase)

    return tuple(at(celsius, points[celsius]) for celsius in sorted(points))
