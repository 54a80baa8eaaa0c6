"""What the report says about a route, and about the radius of its bends."""

import cmath
import math
from collections.abc import Iterator

from imagewg_report.locale import _, nhtml_, sentences
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Design
from imagewg_report.model.layout import Layout
from imagewg_report.model.quantities import INSERTION_LOSS
from imagewg_report.model.route import LEAST_RADIATION
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import decimals_against, decimals_for


def is_reported(design: Design) -> bool:
    """Whether the insertion loss is a finding. A plain length's is if it has a limit or feeds."""
    limits = design.requirements.limits_on(INSERTION_LOSS)
    return bool(design.route or (design.length and design.feed) or limits)


def summary(design: Design) -> dict[str, object] | None:
    """For the template: what the route is, and what its loss leaves out."""
    if not design.route:
        return None
    length, assumed = typeset.length(design.line_length), sentences(*_assumptions(design))
    opening = nhtml_(
        "<b>The route</b> has {count} segment, and is {length} long.",
        "<b>The route</b> has {count} segments, and is {length} long.",
        len(design.route),
        length=length,
    )
    return {
        "description": sentences(opening, assumed),
        "text": f"is {length} long. " + assumed,  # templates of release 1.0 put "The route" first
        "has_bends": bool(design.radii),
    }


def findings(result: DesignResult) -> Iterator[str]:
    """The advice on the radius of the bends."""
    if not (result.design.radii and result.assessment.is_reliable):
        return
    if result.design.has_undamped_housing:
        yield _("Nothing radiates in the housing.")
    elif least := least_radius(result):
        yield _(
            "The nominal rod’s least radius, from which a right angle radiates under "
            "{loss:g}\xa0dB, is {least}. The route’s tightest is {tightest}.",
            loss=LEAST_RADIATION,
            least=typeset.length(least),
            tightest=typeset.length(result.design.radii[0]),
        )
    else:
        yield _(
            "No radius was found at which a right angle radiates under {loss:g}\xa0dB.",
            loss=LEAST_RADIATION,
        )
    if best := best_radius(result):
        yield _("A right angle loses least at about {radius}.", radius=typeset.length(best))


def least_radius(result: DesignResult) -> float | None:
    """In metres, rounded up, with the digits that it takes to compare it with the route's radii."""
    analysis, used = result.analysis, result.design.radii
    if not (analysis and analysis.is_reliable and (least := analysis.min_bend_radius)):
        return None
    steps_per_metre = 10.0 ** decimals_for(least, 3)
    rounded = math.ceil(least * steps_per_metre) / steps_per_metre
    if any(least <= radius < rounded for radius in used):
        return round(least, decimals_against(least, used, decimals_for(least, 3)))
    return rounded


def best_radius(result: DesignResult) -> float | None:
    """In metres, to two digits: the minimum is a shallow one."""
    analysis = result.analysis
    best = analysis.best_bend_radius if analysis and analysis.is_reliable else None
    return best and float(f"{best:.2g}")


def _assumptions(design: Design) -> Iterator[str]:
    if not design.feed:
        yield _(
            "It is fed by straight guides, and its loss leaves out the transitions at its ends."
        )
    if design.radii:
        yield _(
            "A junction is where the curvature changes: the modes on its two sides do not match. "
            "Junctions that are close together add as fields, with their phase, and the others "
            "add as powers. They are taken not to reflect."
        )
    if design.radii and design.housing and design.housing.damped:
        yield _("The absorber is taken to remove all that a bend would radiate with no side walls.")
    if design.neighbour:
        yield _("The route is that of one rod alone, and the crosstalk that of a straight pair.")


def port_positions(layout: Layout) -> Iterator[str]:
    """Where each port is, and the direction in which it faces, anticlockwise from +x."""
    for number, (position, heading) in enumerate(layout.ports, start=1):
        yield _(
            "Port {number}: x = {x}\xa0mm, y = {y}\xa0mm, facing {angle:g}°",
            number=number,
            x=millimetres(position.real),
            y=millimetres(position.imag),
            angle=round(math.degrees(cmath.phase(heading)), 3) % 360,
        )


def millimetres(metres: float) -> str:
    """To the micrometre."""
    return f"{1e3 * metres:z.3f}".rstrip("0").rstrip(".").replace("-", "−")
