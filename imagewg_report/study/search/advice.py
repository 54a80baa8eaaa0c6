"""For a design that does not pass: the cause that weighs most, and what to try."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from imagewg_report.model.assessment import Assessment, Check, Verdict
from imagewg_report.model.cross_section import Size, largest_rod
from imagewg_report.model.notices import PARTS, Message, Notice
from imagewg_report.model.parameters import TEMPERATURE, parameter
from imagewg_report.model.quantities import (
    BACKWARD_WAVE,
    BAND_RULES,
    INSERTION_LOSS,
    LEAKY_MODE,
    USABLE_FROM,
    YIELD,
    Rule,
)
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.frequency_response import dielectric_losses, straight_factors
from imagewg_report.study.design.tolerance_box import ToleranceBox
from imagewg_report.study.evaluate import Effort, check, evaluate
from imagewg_report.study.search.housing_size import against_housing_modes
from imagewg_report.study.search.sizing.by_yield import size_for_yield
from imagewg_report.study.search.sizing.choice import (
    closer,
    easier_to_feed,
    not_reached,
    overmoded_housing,
)
from imagewg_report.study.search.sizing.constraints import (
    Constraints,
    limits_on_loss,
    other_limits,
    verified,
)
from imagewg_report.study.search.sizing.nearest_size import nearest_size
from imagewg_report.support.nested import replace_at
from imagewg_report.support.rounding import decimals_for


class Advice(NamedTuple):
    notices: tuple[Notice, ...]
    offer: Assessment | None = None
    """The nearest size that passes. Where the notices say that none does, it is single-mode."""


def needs_another_size(found: Assessment) -> bool:
    """Whether a rod whose size was given fails in a way that another size might cure."""
    curable = (*BAND_RULES, BACKWARD_WAVE, *limits_on_loss(found.design))
    curable += tuple(found.design.requirements.limits_on(YIELD))
    return bool(found.design.width) and any(each.rule in curable for each in found.unmet)


def advise(found: Assessment, min_index: float) -> Advice:
    """Advice on an assessment that is reliable and does not pass. Each offer has been evaluated.

    Args:
        found: The assessment, at full effort.
        min_index: The effective index from which the dominant mode counts as well bound.
    """
    assert found.size is not None
    box = ToleranceBox(found.design, found.size, min_index, draft=True)
    notices = [*_main_cause(box, found), *_against_leaks(box, found)]
    notices += (remedies := [*against_housing_modes(found, min_index)])
    if not needs_another_size(found):
        return Advice(tuple(notices))
    if obstacle := overmoded_housing(found.design):
        return Advice((*notices, obstacle))
    if found.worst_values[USABLE_FROM].number == math.inf and not found.design.sheet:
        return Advice((*notices, Notice.of("never_bound", min_index=min_index)))
    other = Advice(() if remedies else (Notice.of("no_single_mode_size"),))
    with suppress(SolverError):  # the search left the solver's range
        other = _other_size(found, found.size, min_index) or other
    return Advice((*notices, *other.notices), other.offer)


def _other_size(found: Assessment, size: Size, min_index: float) -> Advice | None:
    """The nearest size that meets every rule, or else fewer; None if none is single-mode."""
    design = replace(found.design, width=None, height=None)
    # The default margin is for sizing alone. One that the user chose holds for advice too.
    margin = design.margin if design.margin != type(design).margin else 0.0

    def built(rod: Size) -> Assessment:
        sized = replace(design, width=rod.width, height=rod.height)
        return evaluate(sized, rod, min_index, Effort.FULL)

    if made := size_for_yield(design, min_index, margin, partial(nearest_size, size=size)):
        assert made.size is not None
        return Advice((), built(made.size))

    def search(*rules: Rule) -> tuple[Assessment | None, bool]:
        """The best size if it is single-mode, and whether it meets these rules."""
        asked = Constraints.of(design, min_index, margin, rules)
        near, probed = verified(partial(nearest_size, size=size), asked)
        if not probed.covers_band(near):
            return None, False
        return built(near), probed.passes(near)

    on_loss, others = limits_on_loss(design), other_limits(design)
    best, meets = search(*on_loss, *others)
    if best and not meets and any(not rule.is_assumption for rule in others):
        best, meets = search(*on_loss, *(rule for rule in others if rule.is_assumption))
    if not best or best.failure:
        return None
    if not best.is_reliable:
        return Advice((Notice.of("too_lossy_to_size"),))
    fed = easier_to_feed(best, Constraints.of(design, min_index, margin, on_loss))
    if fed is not best and fed.passed and fed.size:
        return Advice((), built(fed.size))
    least = closer(fed, found) if any(each.rule in on_loss for each in fed.unmet) else fed
    missed = [each for each in least.unmet if each.rule in (*on_loss, *others)]
    obstacles = (not_reached(design, missed),) if missed else ()
    if not meets:
        best = search()[0] if any(each.rule in BAND_RULES for each in found.unmet) else None
    return Advice(obstacles, best if best and best.verdict is Verdict.SINGLE_MODE else None)


def _main_cause(box: ToleranceBox, found: Assessment) -> Iterator[Notice]:
    worst = found.narrowest
    if worst.is_met and found.production:
        rule = max(lost := found.production.lost, key=lost.__getitem__)
        if lost[rule] > sum(lost.values()) / 2:
            yield Notice.of("main_yield_loss", cause=Message(rule.cause))
    elif worst.rule in BAND_RULES:
        yield from _cause_of_an_edge(box, worst, found.verdict is Verdict.MARGINAL)
    elif worst.rule in limits_on_loss(found.design) and worst.value.known:
        losses = _losses_by_part(box, worst)
        part = max(losses, key=losses.__getitem__)
        if (share := losses[part] / sum(losses.values())) > 0:
            yield Notice.of("main_loss", part=PARTS[part], share=round(share, 2))


def _cause_of_an_edge(box: ToleranceBox, missed: Check, is_marginal: bool) -> Iterator[Notice]:
    """The layer, if the edge would do without it; or else the tolerance that moves it most."""
    edge, design = missed.rule.quantity, box.design
    if design.layer and design.layer.thickness:
        bare = replace_at(replace(design, layer=None), "tolerances.layer_thickness", None)
        if check(missed.rule, missed.limit, replace(box, design=bare).worst(edge).value).is_met:
            yield Notice.of("layer_at_fault", thickness=design.layer.thickness)
            return
    if is_marginal:
        name = max(box.axes(edge), key=lambda axis: box.worst(edge, [axis]).severity)
        code = "main_temperature" if name == TEMPERATURE else "main_tolerance"
        yield Notice.of(code, parameter=Message(parameter(name).label))


def _losses_by_part(box: ToleranceBox, missed: Check) -> dict[str, float]:
    """Where the power goes at a check's worst point."""
    quantity, full = missed.rule.quantity, replace(box, draft=False)
    point = (full.as_drawn if box.design.holds_only_nominal(missed.rule) else full.worst)(
        quantity
    ).point
    response = full.response_at(point)
    mode = straight_factors(response.section, response.hertz[0], False)
    per_metre = dielectric_losses(response.section, response.frequency, mode)
    losses = {part: float(each[0]) for part, each in per_metre.items()}
    losses["metal"] = float(response.conductor_loss[0])
    if quantity == INSERTION_LOSS and response.network:
        losses = {part: each * box.design.line_length for part, each in losses.items()}
        losses |= {c: float(response.network.loss(c)[0]) for c in ("radiation", "junction")}
        if box.design.feed:
            losses["feed"] = missed.value.number - float(response.network.insertion_loss[0])
    return losses


def _against_leaks(box: ToleranceBox, found: Assessment) -> Iterator[Notice]:
    """Under half a wavelength, a cover cuts off every wave that has its field along the plane."""
    design = found.design
    for leak in (each for each in found.unmet if each.rule == LEAKY_MODE):
        if design.cover:
            half_wave = 0.98 * LIGHT_SPEED / (2 * design.band.high)
            highest = design.tolerances.on("cover.height").largest_within(half_wave)
            lower = replace_at(design, "cover.height", height := _rounded(highest, np.floor))
            fits = box.size.height <= largest_rod(lower).height and height < design.cover.height
            if fits and evaluate(lower, box.size, box.min_index, Effort.FULL).passed:
                yield Notice.of("lower_cover", height=height)
        if leak.ratio > 0.01:
            yield Notice.of(
                "longer_line", length=_rounded(design.line_length / leak.ratio, np.ceil)
            )


def _rounded(length: float, way: np.ufunc) -> float:
    """To three digits."""
    scale = 10.0 ** decimals_for(length, 3)
    return float(way(length * scale) / scale)
