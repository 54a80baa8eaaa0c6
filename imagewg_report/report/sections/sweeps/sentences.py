"""What the report says about a sweep."""

import math
from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.assessment import Answer, Check
from imagewg_report.model.quantities import REQUIREMENTS
from imagewg_report.model.sweep_results import SweepResult
from imagewg_report.model.sweeps import Sweep
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.value_columns import causes, with_unit
from imagewg_report.report.toolkit.values import limit_text
from imagewg_report.support.rounding import decimals_for, digits_apart

_BELOW = {
    Answer.FAIL: N_("Below {value} it fails: {causes}."),
    Answer.NO_VERDICT: N_("Below {value} it has no verdict: {causes}."),
}
_ABOVE = {
    Answer.FAIL: N_("Above {value} it fails: {causes}."),
    Answer.NO_VERDICT: N_("Above {value} it has no verdict: {causes}."),
}


def _unit(sweep: Sweep) -> tuple[str, float]:
    """The unit on the page, and how many of it make the unit of the results."""
    return ("µm", 1e3) if sweep.unit == "mm" and sweep.values[-1] <= 2e-4 else (sweep.unit, 1.0)


def shown(sweep: Sweep, value: float) -> float:
    """An SI value in the unit on the page."""
    return float(f"{sweep.in_unit(value) * _unit(sweep)[1]:.12g}")


def number_text(sweep: Sweep, value: float) -> str:
    """One of a sweep's values in the page's unit, with digits enough to tell it from the rest."""
    number = shown(sweep, value)
    if not is_narrow(sweep):
        return typeset.given(number)
    return typeset.limit(float(f"{number:.{digits_apart(sweep.values, least=7)}g}"))


def is_narrow(sweep: Sweep) -> bool:
    """Whether two of its values agree in their first four digits."""
    return digits_apart(sweep.values, least=4) > 4


def title(sweep: Sweep) -> str:
    """The swept number with its unit, as a heading."""
    return with_unit(sweep.label[0].upper() + sweep.label[1:], _unit(sweep)[0])


def answer(result: SweepResult) -> Markup:
    """Where the design passes, and why it does not beyond."""
    said = [*_passing(result)] or [*_nowhere(result)]
    if result.sweep.moves_neighbour:
        said.append(_("The neighbour has no length of its own, so its length is swept too."))
    return sentences(*said)


def coverage(result: SweepResult) -> Markup:
    """What a pass in this sweep means."""
    return sentences(
        _("Each value gets every check and warning that a design gets."),
        None if result.sweep.design.width else _("The rod is sized anew at each value."),
        _(
            "An end inside the sweep is solved to 0.1\xa0% of its span, on the passing side. "
            "A range much narrower than a step could be missed."
        ),
    )


def _passing(result: SweepResult) -> Iterator[str]:
    sweep = result.sweep
    names = {"design": sweep.design.name, "parameter": sweep.label}
    for found in result.passing:
        low, high = _end(sweep, found.low, +1), _end(sweep, found.high, -1)
        ends = {"low": low, "high": high}
        if low == high:
            yield _("{design} passes with the {parameter} at {low}.", **names, **ends)
        else:
            yield _("{design} passes with the {parameter} from {low} to {high}.", **names, **ends)
        for outside, value, texts in ((found.below, low, _BELOW), (found.above, high, _ABOVE)):
            if outside:
                yield _(texts[outside.answer], value=value, causes=causes(outside, _with_limit))
        if not (found.below or found.above):
            yield _("That is the whole sweep.")


def _nowhere(result: SweepResult) -> Iterator[str]:
    sweep = result.sweep
    yield _(
        "{design} passes for no value of the {parameter} from {low} to {high}.",
        design=sweep.design.name,
        parameter=sweep.label,
        low=_end(sweep, sweep.values[0], +1),
        high=_end(sweep, sweep.values[-1], -1),
    )
    every = [causes(point.outcome) for point in result.samples]
    if always := tuple(cause for cause in every[0] if all(cause in each for each in every)):
        yield _("The cause throughout: {causes}.", causes=always)


def _with_limit(check: Check) -> str:
    cause = _(check.rule.cause)
    if check.name not in REQUIREMENTS:
        return cause
    limit = limit_text(float(f"{check.limit:.7g}"), check.rule.quantity)
    if check.value.known is None or check.is_in_doubt:
        return _("{cause} not known to be within {limit}", cause=cause, limit=limit)
    return _("{cause} past its limit of {limit}", cause=cause, limit=limit)


def _end(sweep: Sweep, value: float, inward: int) -> str:
    """A solved end is rounded into its range, so that the number shown passes too."""
    number, text = shown(sweep, value), number_text(sweep, value)
    if value not in sweep.values:
        span = shown(sweep, sweep.values[-1] - sweep.values[0])
        decimals = max(decimals_for(number, 3), decimals_for(span, 3))
        rounded = inward * math.ceil(inward * number * 10**decimals) / 10**decimals
        text = typeset.fixed(rounded, decimals)
    return f"{text}\N{NO-BREAK SPACE}{_unit(sweep)[0]}".strip()
