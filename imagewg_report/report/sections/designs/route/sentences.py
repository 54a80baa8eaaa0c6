"""What the report says about a line's insertion loss, and about the radius of its bends."""

import math
from collections.abc import Iterator

import numpy as np

from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.inputs import Design
from imagewg_report.model.route import LEAST_RADIATION, Bend, radii
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.sections.designs.route import budget
from imagewg_report.report.sections.designs.route.budget import Loss
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import decimals_against, decimals_for

_DB = "\N{NO-BREAK SPACE}dB"


def is_reported(design: Design) -> bool:
    """Whether the insertion loss is a finding. That of a plain length is one if it has a limit."""
    return bool(design.route or design.requirements.max_insertion_loss)


def insertion_losses(result: DesignResult) -> tuple[Loss, Loss]:
    """At the band's worst frequency: the nominal rod's, and the greatest within the tolerances."""
    analysis = result.analysis
    if not (result.verdict and analysis and (line := analysis.across_band.network)):
        return Loss(math.nan), Loss(math.nan)
    if analysis.worst_insertion_loss is None:
        parts = budget.segment_budgets(result.design.line, line, budget.worst_index(line))
        at_least = budget.combined(parts).total
        return at_least, at_least
    worst = analysis.worst_case_insertion_loss
    return Loss(analysis.worst_insertion_loss), Loss(math.nan if worst is None else worst)


def limits(result: DesignResult) -> list[float]:
    limit = result.design.requirements.max_insertion_loss
    return [limit] if limit else []


def findings(result: DesignResult, *, with_limit: bool = True) -> Iterator[str]:
    """The line's loss against its limit, and the advice on the radius."""
    if is_reported(result.design) and result.verdict and result.analysis:
        yield from _on_the_loss(result, result.analysis)
        if with_limit:
            yield from _on_the_limit(result)
        yield from _on_the_radius(result, result.analysis)


def requirement(result: DesignResult) -> str:
    """What `max_insertion_loss` asks, what it covers, and the value that it was judged by."""
    (limit,), design = limits(result), result.design
    covers = ", everywhere within the tolerances" if has_tolerances(design) else ""
    worst = insertion_losses(result)[1]
    value = decibels(worst, result)
    return (
        f"Insertion loss of {_line(design)} at most {typeset.limit(limit)}{_DB} across the "
        f"band{covers}, without transitions: {f'unknown, but {value}' if worst.sign else value}"
    )


def summary(design: Design) -> dict[str, object] | None:
    """For the template: the words after "The route", and whether it has bends."""
    if not design.route:
        return None
    bends = sum(isinstance(segment, Bend) for segment in design.route)
    counts = {"straight": len(design.route) - bends, "bend": bends}
    parts = " and ".join(typeset.count(number, noun) for noun, number in counts.items() if number)
    text = f"has {parts}, and is {line_length(design)} long. {_assumptions(design)}"
    return {"text": text, "has_bends": bends > 0}


def least_radius(result: DesignResult) -> float | None:
    """In metres, rounded up, with the digits that it takes to compare it with the route's radii."""
    if not (result.verdict and result.analysis and (least := result.analysis.min_bend_radius)):
        return None
    steps_per_metre = 10.0 ** decimals_for(least, 3)
    rounded = math.ceil(least * steps_per_metre) / steps_per_metre
    used = radii(result.design.route)
    if any(least <= radius < rounded for radius in used):
        return round(least, decimals_against(least, used, decimals_for(least, 3)))
    return rounded


def best_radius(result: DesignResult) -> float | None:
    """In metres, to two digits: the minimum is a shallow one."""
    if not (result.verdict and result.analysis and (best := result.analysis.best_bend_radius)):
        return None
    return float(f"{best:.2g}")


def _assumptions(design: Design) -> str:
    if not radii(design.route):
        return "The route is taken as matched: the transitions at its ends are left out."
    text = (
        "A junction is where the curvature changes: the modes on its two sides do not match. "
        "The route is fed by straight guides, so a bend at either end has a junction there. "
        "The losses are added in dB, with no interference between junctions, no reflection and "
        "no transitions. The verdict covers the straight guide."
    )
    if design.neighbour:
        text += " The route is that of one rod alone, and the crosstalk that of a straight pair."
    return text


def _on_the_loss(result: DesignResult, analysis: Analysis) -> Iterator[str]:
    design, (nominal, worst) = result.design, insertion_losses(result)
    sweep, line = analysis.across_band, _line(result.design)
    assert sweep.network is not None
    if math.isnan(nominal.value):
        yield f"The loss of {line} is unknown, as {_why_unknown(design, analysis)}."
    else:
        at = typeset.ghz(sweep.frequency[budget.worst_index(sweep.network)])
        text = f"{line.capitalize()} loses {decibels(nominal, result)} at {at}"
        if nominal.sign:
            text += ": a bend radiates too much for the loss at its junctions to be found"
        else:
            text += ", its worst frequency" if len(sweep.frequency) > 1 else ""
        if has_tolerances(design) and not nominal.sign:
            text += f", with the nominal rod; the worst case is {decibels(worst, result)}"
        if math.isnan(worst.value):
            cause = "radiates too much in a bend, or " if sweep.network.bends else ""
            text += f", as a rod within the tolerances {cause}does not hold its mode"
        yield f"{text}."


def _on_the_limit(result: DesignResult) -> Iterator[str]:
    _, worst = insertion_losses(result)
    for limit in limits(result):
        passed = result.requirements["max_insertion_loss"]
        outcome = "That is within" if passed else "That is over" if worst.value > limit else None
        yield f"{outcome or 'An unknown loss fails'} the limit of {typeset.limit(limit)}{_DB}."


def _why_unknown(design: Design, analysis: Analysis) -> str:
    sweep = analysis.across_band
    if np.isnan(sweep.conductor_loss).any():
        return "the straight guide has no loss value in part of the band"
    if sweep.network and np.isnan(sweep.network.loss("radiation")).any():
        return "a bend is too tight to have a mode"
    return "a part of it is not known" if design.loss_is_known else "a loss tangent is not given"


def _on_the_radius(result: DesignResult, analysis: Analysis) -> Iterator[str]:
    if not (used := radii(result.design.route)):
        return
    allowed = f"{LEAST_RADIATION:g}{_DB}"
    if not (least := least_radius(result)):
        yield f"No radius was found at which a right angle radiates under {allowed}."
        return
    rod = "With the nominal rod, the" if has_tolerances(result.design) else "The"
    text = (
        f"{rod} least radius, from which a right angle radiates under {allowed}, "
        f"is {typeset.length(least)}"
    )
    if best := best_radius(result):
        text += f", and the best, at which it loses least in all, is about {typeset.length(best)}"
    yield f"{text}."
    if not result.design.loss_is_known:
        yield "The best radius is unknown too."
    if used[0] < (analysis.min_bend_radius or 0):
        yield f"The route bends more tightly than the least radius, at {typeset.length(used[0])}."


def _line(design: Design) -> str:
    return "the route" if design.route else f"the {line_length(design)} line"


def line_length(design: Design) -> str:
    return typeset.length(sum(segment.length for segment in design.line))


def decibels(loss: Loss, result: DesignResult) -> str:
    if math.isnan(loss.value):
        return "unknown"
    return loss.text(against=limits(result)).replace(">\N{NO-BREAK SPACE}", "more than ") + _DB
