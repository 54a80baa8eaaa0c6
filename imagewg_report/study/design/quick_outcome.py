"""Whether a design passes, at a small part of the cost of its full analysis.

Draft solves search for the worst frequency and the worst tolerance corner. Each value that is
reported for the nominal guide, or is near its limit, is then solved in full at that point.
"""

import math
from dataclasses import replace

import numpy as np

from imagewg_report.model.design_results import verdict_of
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.sweep_results import NO_VERDICT, Outcome, kept_notices
from imagewg_report.physics import loss
from imagewg_report.study.design import assumptions
from imagewg_report.study.design.coupling import to_decibels
from imagewg_report.study.design.first_order import strengths
from imagewg_report.study.design.frequency_response import (
    MAX_B,
    losses_per_metre,
    peak,
    straight_factors,
)
from imagewg_report.study.design.maximum import Maximum
from imagewg_report.study.design.tolerances import FREQUENCY, Edge, Quantity, ToleranceBox

_SAMPLE_SPACING = 0.06  # between the frequencies at which the band is scanned, relatively
_MAX_SAMPLES = 17
_FAR = 0.1  # an edge this far from the band, at its likely corner, needs no search
_DRAFT_ERROR = 0.015

_LOW_LOSS = 0.04
_CURVATURE = 5.0
"""The second-order change of the index is at most this × strength × the first-order change."""
_SMALL_ERROR = 1.4e-3  # of the index; under the error at which a design gets a warning


def quick_outcome(box: ToleranceBox) -> Outcome:
    """It takes first-order loss on trust; `checked` does not."""
    design, wanted = box.design, box.design.requirements
    nominal = box.worst_case(axes=())
    start, limit, stop = (_worst_edge(box, edge) for edge in ("start", "limit", "stop"))
    worst = UsableBand(start if start < math.inf else None, limit, stop)
    quantities: list[Quantity] = ["loss"]
    if design.line:
        quantities.append("insertion loss")
    if design.neighbour and design.neighbour.length:
        quantities.append("coupling")
    peaks = {quantity: _nominal_peak(box, quantity) for quantity in quantities}
    values = {quantity: _shown(quantity, found.value) for quantity, found in peaks.items()}

    limited = {"max_loss": (values["loss"], wanted.max_loss)} if wanted.max_loss else {}
    worst_cases: dict[str, Quantity] = {
        "max_worst_case_loss": "loss",
        "max_insertion_loss": "insertion loss",
        "max_crosstalk": "coupling",
    }
    for name, quantity in worst_cases.items():
        if allowed := getattr(wanted, name):
            limited[name] = _shown(quantity, _greatest(box, quantity, peaks[quantity])), allowed
    checks = assumptions.solver_notices, assumptions.metal_notices, assumptions.input_notices
    return Outcome(
        design,
        box.size,
        verdict_of(nominal, worst, design.band),
        nominal,
        worst,
        values["loss"],
        values.get("insertion loss"),
        values.get("coupling"),
        limited,
        kept_notices(notice for check in checks for notice in check(box)),
    )


def _worst_edge(box: ToleranceBox, edge: Edge) -> float:
    """A band edge where the tolerances narrow the band most."""
    nominal = box.edge_at(edge, ())
    if not box.axes or (edge == "stop" and not box.design.sheet):
        return nominal
    rough, band = replace(box, draft=True), box.design.band
    narrowest, target = (max, band.low) if edge == "start" else (min, band.high)
    found = narrowest(rough.edge_at(edge, corner) for corner in box.likely_corners(edge))
    if abs(found / target - 1) < _FAR and not box.draft:
        point = rough.worst_point(edge)
        found = rough.edge_at(edge, point)
        if abs(found / target - 1) < _DRAFT_ERROR:
            found = box.edge_at(edge, point)
    return narrowest(found, nominal)


def _nominal_peak(box: ToleranceBox, quantity: Quantity) -> Maximum:
    """The nominal guide's greatest value in the band; infinite if it is unknown anywhere."""
    band = box.design.band
    steps = math.ceil(math.log(band.high / band.low) / _SAMPLE_SPACING)
    positions = np.linspace(0, 1, min(max(steps + 1, 3), _MAX_SAMPLES) if steps else 1)
    drafts = np.array([box.value_at(quantity, ((FREQUENCY, each),), True) for each in positions])
    if not (found := peak(positions, np.where(np.isinf(drafts), np.nan, drafts))):
        return Maximum(math.inf, ())
    _, position = found
    point = ((FREQUENCY, position),)
    return Maximum(box.value_at(quantity, point), point)


def _greatest(box: ToleranceBox, quantity: Quantity, nominal: Maximum) -> float:
    found = replace(box, draft=True).greatest(quantity, nominal)
    if found.value == math.inf:
        return found.value
    return max(nominal.value, box.value_at(quantity, found.point))


def _shown(quantity: Quantity, value: float) -> float | None:
    if value == math.inf:
        return None
    return float(to_decibels(np.array(value))) if quantity == "coupling" else value


def checked(box: ToleranceBox, outcome: Outcome) -> Outcome:
    """The outcome after a design's check of first-order loss, which may withhold its verdict."""
    if _first_order_is_safe(box):
        return outcome
    points = replace(box, draft=True).decisive_points(_nominal_peak(box, "loss"))
    notices = assumptions.first_order_notices(box, outcome, points)
    warnings = [notice for notice in notices if notice.code != NO_VERDICT]
    verdict = outcome.verdict if warnings == notices else None
    return replace(outcome, verdict=verdict, notices=(*outcome.notices, *warnings))


def _first_order_is_safe(box: ToleranceBox) -> bool:
    """Whether a generous bound on the error of first-order loss shows that it needs no warning."""
    section, band = box.section, box.design.band
    for hertz in {band.low, band.high}:
        at = np.array([hertz])
        strength = max(each[0] for each in strengths(section, at).values())
        if strength > _LOW_LOSS:
            return False
        if hertz <= MAX_B * section.hz_per_B:
            losses = losses_per_metre(section, hertz, straight_factors(section, hertz, True))
            dielectric, metal = loss.imaginary_index(at, np.nan_to_num(losses))
            if metal + _CURVATURE * strength * dielectric > _SMALL_ERROR:
                return False
    return True
