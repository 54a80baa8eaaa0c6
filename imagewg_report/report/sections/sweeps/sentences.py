"""What the report says about a sweep."""

import math
from typing import NamedTuple

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.quantities import Requirements
from imagewg_report.model.sweep_results import PassingRange, SweepResult
from imagewg_report.model.sweeps import Sweep
from imagewg_report.report.sections.designs.answer import limited
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import decimals_for, digits_apart
from imagewg_report.support.text import listing


class Reason(NamedTuple):
    """Why a design fails: as a label, and as a clause. `{limit}` is the requirement's."""

    label: str
    clause: str


REASONS = {
    "limit": Reason("second mode", "a second mode can propagate in the band"),
    "start": Reason("weakly guided", "the mode can be weakly guided at the band’s lower edge"),
    "stop": Reason("weakly guided", "the mode can be weakly guided at the band’s upper edge"),
    "max_loss": Reason("loss", "the loss is {over} {limit}\xa0dB/m"),
    "max_worst_case_loss": Reason(
        "worst-case loss", "the worst-case loss is {over} {limit}\xa0dB/m"
    ),
    "max_insertion_loss": Reason("insertion loss", "the insertion loss is {over} {limit}\xa0dB"),
    "max_crosstalk": Reason("crosstalk", "the crosstalk is {over} {limit}\xa0dB"),
    "crossing": Reason("route crosses itself", "the route crosses itself"),
    "no_verdict": Reason("no verdict", "there is no verdict"),
}


def shown_unit(sweep: Sweep) -> tuple[str, float]:
    """The unit on the page, and how many of it make the unit of the results."""
    if sweep.unit == "mm" and sweep.values[-1] <= 2e-4:
        return "µm", 1e3
    return sweep.unit, 1.0


def shown(sweep: Sweep, value: float) -> float:
    """An SI value in the unit on the page."""
    return float(f"{sweep.in_unit(value) * shown_unit(sweep)[1]:.12g}")


def number_text(sweep: Sweep, value: float) -> str:
    """One of a sweep's values in the page's unit, with digits enough to tell it from the rest."""
    number = shown(sweep, value)
    if not is_narrow(sweep):
        return typeset.given(number)
    digits = digits_apart(sweep.values, least=7)
    return typeset.limit(float(f"{number:.{digits}g}"))


def is_narrow(sweep: Sweep) -> bool:
    """Whether two of its values agree in their first four digits."""
    return digits_apart(sweep.values, least=4) > 4


def title(sweep: Sweep) -> str:
    """The swept number with its unit, as a heading."""
    return ", ".join(filter(None, (sweep.label[0].upper() + sweep.label[1:], shown_unit(sweep)[0])))


def labels(outcome: Assessment) -> str:
    """Why a design fails, in a few words."""
    return ", ".join(dict.fromkeys(REASONS[name].label for name in outcome.reasons))


def answer(result: SweepResult) -> str:
    """One sentence: where the design passes, and why it fails beyond."""
    sweep = result.sweep
    design, label = sweep.design.name, sweep.label
    if not result.passing:
        reasons = [point.outcome.reasons for point in result.points]
        always = [name for name in reasons[0] if all(name in each for each in reasons)]
        cause = listing(dict.fromkeys(REASONS[name].label for name in always), "and")
        span = _span(sweep, PassingRange(sweep.values[0], sweep.values[-1], None, None))
        because = f" (throughout: {cause})" if always else ""
        return f"{design} passes for no value of the {label} {span}{because}."
    spans = listing((_span(sweep, each) for each in result.passing), "and")
    ends = [
        f"{side} {_end(sweep, value, inward)}, {_clauses(outside)}"
        for each in result.passing
        for side, value, inward, outside in (
            ("below", each.low, +1, each.below),
            ("above", each.high, -1, each.above),
        )
        if outside
    ]
    beyond = "".join(f"; {end}" for end in ends) or ", which is the whole sweep"
    return f"{design} passes with the {label} {spans}{beyond}."


def coverage(result: SweepResult) -> str:
    """What a pass in this sweep means."""
    design = result.sweep.design_at(result.sweep.values[-1])
    text = "A pass is a single-mode verdict"
    text += ", within the tolerances" if has_tolerances(design) else ""
    text += ", with every requirement met." if design.requirements != Requirements() else "."
    if design.width:
        text += " Every other number stays as it is in the design."
    else:
        text += " The rod is sized anew at each value."
    return (
        f"{text} An end inside the sweep is solved to 0.1\N{NO-BREAK SPACE}% of its span, on the "
        "passing side. A range much narrower than a step could be missed. Slowly leaking modes "
        "and a route’s clearance are not checked here."
    )


def _span(sweep: Sweep, found: PassingRange) -> str:
    low, high = _end(sweep, found.low, +1), _end(sweep, found.high, -1)
    return f"at {low}" if low == high else f"from {low} to {high}"


def _end(sweep: Sweep, value: float, inward: int) -> str:
    """A solved end is rounded into its range, so that the number shown passes too."""
    number, unit = shown(sweep, value), shown_unit(sweep)[0]
    text = number_text(sweep, value)
    if value not in sweep.values:
        span = shown(sweep, sweep.values[-1] - sweep.values[0])
        decimals = max(decimals_for(number, 3), decimals_for(span, 3))
        rounded = inward * math.ceil(inward * number * 10**decimals) / 10**decimals
        text = typeset.fixed(rounded, decimals)
    return f"{text}\N{NO-BREAK SPACE}{unit}" if unit else text


def _clauses(outside: Assessment) -> str:
    def clause(name: str) -> str:
        if name not in limited(outside):
            return REASONS[name].clause
        value, limit = limited(outside)[name]
        over = "not known to be under" if value is None else "over"
        return REASONS[name].clause.format(over=over, limit=typeset.given(float(f"{limit:.7g}")))

    return listing(map(clause, outside.reasons), "and")
