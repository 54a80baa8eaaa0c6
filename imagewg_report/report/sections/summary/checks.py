"""The rows of a design's card: each value, nominal and worst case, against its requirement."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from imagewg_report.model.assessment import Verdict
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.inputs import Band
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.report.sections.designs import pair_sentences
from imagewg_report.report.sections.designs.point_tables import loss_limits
from imagewg_report.report.sections.designs.route import sentences as route_sentences
from imagewg_report.report.toolkit import typeset

_SPACE = "\N{NO-BREAK SPACE}"


class Check(NamedTuple):
    """One quantity. Without a requirement, `passed` and `judged_by` are None."""

    quantity: str
    nominal: str
    worst_case: str
    requirement: str = "no limit set"
    passed: bool | None = None
    judged_by: Literal["nominal", "worst_case"] | None = None


def checks(result: DesignResult) -> list[Check]:
    """A design without a verdict has no values, and meets no requirement."""
    analysis = result.analysis if result.verdict else None
    rows = [
        _usable_band(result, analysis),
        *_loss(result, analysis),
        *_insertion_loss(result),
        *_coupling(result, analysis),
    ]
    if result.analysis and not result.verdict:  # the design's own page has them, with a warning
        return [row._replace(nominal="not reliable", worst_case="not reliable") for row in rows]
    return rows


def _usable_band(result: DesignResult, analysis: Analysis | None) -> Check:
    band = result.design.band
    nominal = worst = "unknown"
    if analysis:
        nominal, worst = _span(analysis.nominal, band), _span(analysis.worst_case, band)
    required = f"single-mode {'at' if band.low == band.high else 'across'} {typeset.band(band)}"
    passed = result.verdict is Verdict.SINGLE_MODE
    return Check("Usable band", nominal, worst, required, passed, "worst_case")


def _span(usable: UsableBand, band: Band) -> str:
    if usable.low is None or usable.low >= usable.top:
        return "none"
    if usable.top == math.inf:
        return f"from {typeset.ghz(usable.low, band)}" if usable.low else "every frequency"
    if usable.low == 0:
        return f"up to {typeset.ghz(usable.top, band)}"
    low = typeset.ghz(usable.low, band).removesuffix(f"{_SPACE}GHz")
    return f"{low}–{typeset.ghz(usable.top, band)}"


def _loss(result: DesignResult, analysis: Analysis | None) -> Iterator[Check]:
    """A row for each limit on loss, or one row if there is no limit."""
    losses = (analysis.worst_loss, analysis.worst_case_loss) if analysis else (None, None)
    nominal, worst = (_value(each, "dB/m", loss_limits(result)) for each in losses)
    row = Check("Loss", nominal, worst)
    if not loss_limits(result):
        yield row
    if result.design.requirements.max_loss:
        yield _limited(row, result, "max_loss", "dB/m")
    if result.design.requirements.max_worst_case_loss:
        yield _limited(row, result, "max_worst_case_loss", "dB/m")


def _insertion_loss(result: DesignResult) -> Iterator[Check]:
    design = result.design
    if design.line:
        losses = route_sentences.insertion_losses(result)
        nominal, worst = (route_sentences.decibels(each, result) for each in losses)
        length = route_sentences.line_length(design)
        over = f"the {length} route" if design.route else length
        row = Check(f"Insertion loss over {over}", nominal, worst)
        yield _limited(row, result, "max_insertion_loss", "dB")


def _coupling(result: DesignResult, analysis: Analysis | None) -> Iterator[Check]:
    if not (neighbour := result.design.neighbour):
        return
    if neighbour.length:
        limits = pair_sentences.crosstalk_limits(result)
        both = (analysis.worst_crosstalk, analysis.worst_case_crosstalk) if analysis else [None] * 2
        nominal, worst = (_value(each, "dB", limits) for each in both)
        row = Check(f"Crosstalk over {typeset.length(neighbour.length)}", nominal, worst)
        yield _limited(row, result, "max_crosstalk", "dB")
    if not result.design.requirements.max_crosstalk:
        extremes = pair_sentences.coupling_lengths(analysis) if analysis else None
        ends = dict.fromkeys(typeset.significant(1e3 * each, 4) for each in extremes or ())
        yield Check("Coupling length", f"{'–'.join(ends)}{_SPACE}mm" if ends else "unknown", "—")


def _limited(row: Check, result: DesignResult, name: str, unit: str) -> Check:
    """The row with the requirement of this name, if the design sets it."""
    if not (limit := getattr(result.design.requirements, name)):
        return row
    return row._replace(
        requirement=f"at most {typeset.limit(limit)}{_SPACE}{unit}",
        passed=result.requirements[name],
        judged_by="nominal" if name == "max_loss" else "worst_case",
    )


def _value(value: float | None, unit: str, limits: list[float]) -> str:
    return "unknown" if value is None else f"{typeset.significant(value, 3, limits)}{_SPACE}{unit}"
