"""The table that compares all the designs, and that of the pairs among them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any

from markupsafe import Markup

from imagewg_report.locale import _, html_, sentences
from imagewg_report.model.assessment import Answer, Value, Verdict
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.parameters import parameter
from imagewg_report.model.quantities import CROSSTALK, LOSS
from imagewg_report.report.sections.designs.facts import guide_name, is_lone_rod
from imagewg_report.report.sections.designs.pair import COUPLING_LENGTH, coupling_lengths, least_gap
from imagewg_report.report.sections.designs.sentences import verdict_flag
from imagewg_report.report.sections.designs.tables import ghz_column
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Item, Table, tabulate
from imagewg_report.report.toolkit.value_columns import bound_columns, value_column
from imagewg_report.report.toolkit.values import answer_flag, value_text

_Column = Column[DesignResult]
_assessment = attrgetter("assessment")


def design_table(results: Sequence[DesignResult]) -> Table:
    toleranced = any(each.analysis and _loss_may_stray(each) for each in results)
    required = any(result.requirements for result in results)
    mixed = not all(is_lone_rod(result.design) for result in results)
    until = _if_reliable(lambda analysis: analysis.nominal.until)
    fades = any((until(result) or math.inf) < math.inf for result in results)
    size = partial(_Column, decimals="given", group=_("Size, mm"))
    band = partial(_Column, decimals="limit", group=_("Band, GHz"))
    usable = partial(ghz_column, band=lambda r: r.design.band, decimals=1, group=_("Usable, GHz"))
    group = _("Loss, dB/m") if toleranced else ""
    loss = partial(value_column, LOSS, results, _assessment, group=group)
    loss_heading = _("Nominal") if toleranced else html_('Loss, <span class="whole">dB/m</span>')
    bandwidth = _if_reliable(lambda analysis: analysis.limits.fractional_bandwidth)
    bandwidth_heading = None if fades and toleranced else _("Bandwidth, %")  # the page has no room
    first_mode = _if_reliable(lambda analysis: typeset.first_mode_of(analysis.limits))
    answer_heading = _("Answer") if any(map(_fails_otherwise, results)) else None
    columns: list[_Column] = [
        Column("design", _("Design"), lambda r: r.design.name, show=_with_kind if mixed else None),
        Column("verdict", _("Verdict"), lambda result: result.verdict, show=verdict_flag),
        Column("material", None, lambda result: result.design.material.name),
        size("width_mm", _("Width"), lambda r: r.size.width * 1e3 if r.size else None),
        size("height_mm", _("Height"), lambda r: r.size.height * 1e3 if r.size else None),
        band("band_from_ghz", _("From"), lambda result: result.design.band.low / 1e9),
        band("band_to_ghz", _("To"), lambda result: result.design.band.high / 1e9),
        usable("usable_from_ghz", _("From"), _if_reliable(lambda analysis: analysis.nominal.low)),
        *([usable("usable_to_ghz", _("To"), until, infinite="—")] if fades else []),
        usable("single_mode_limit_ghz", _("Limit"), _if_reliable(lambda found: found.nominal.high)),
        Column("fractional_bandwidth", bandwidth_heading, bandwidth, 1, percent=True),
        Column("first_higher_modes", _("First higher mode"), first_mode, mode_names=True),
        loss(loss_heading),
        *([loss(_("Worst"), worst=True, key=None)] if toleranced else []),
        Column("requirements", _("Req.") if required else None, _outcome, show=_badge),
        loss(None, worst=True),
        *([_Column("guide", None, lambda result: guide_name(result.design))] if mixed else []),
        Column("answer", answer_heading, lambda r: r.answer, show=lambda r: answer_flag(r.answer)),
    ]
    paired = any(result.design.neighbour for result in results)
    note = sentences(
        _(
            "The usable band is the nominal rod’s, "
            "and the loss is the total at the worst frequency."
        ),
        _("The worst loss is the greatest within the tolerances.") if toleranced else "",
        _("Above the usable band’s “To”, the mode is weakly guided again.") if fades else "",
        _("A pair’s values here are those of one rod alone.") if paired else "",
        _("Req. is whether it meets its requirements.") if required else "",
    )
    caption = _("The designs, by the full-vector solver")
    return tabulate("designs", caption, columns, results, note=note, max_rows=len(results))


def pair_table(pairs: Sequence[DesignResult]) -> Table:
    def limit(result: DesignResult) -> float | None:
        return min(result.design.requirements.limits_on(CROSSTALK).values(), default=None)

    def given(key: str, heading: str | None, metres: Callable[[DesignResult], Any]) -> _Column:
        return Column(key, heading, lambda r: metres(r) and 1e3 * metres(r), "given")

    def length(key: str, heading: str, end: int) -> _Column:
        def value(result: DesignResult) -> Value:
            return coupling_lengths(result)[end]

        def text(result: DesignResult) -> str:
            return value_text(value(result), COUPLING_LENGTH, unit=False)

        column = _Column(key, heading, lambda r: 1e3 * value(r).number, 0, least_digits=4)
        show = text if any(value(each).bound for each in pairs) else None
        return replace(column, show=show, group=_("Coupling length, mm"), missing=_("unknown"))

    toleranced = any(each.design.varies for each in pairs)
    required, group = any(map(limit, pairs)), _("Crosstalk, dB")
    crosstalk = partial(value_column, CROSSTALK, pairs, _assessment, group=group, missing="—")
    columns: list[_Column] = [
        Column("design", _("Design"), lambda result: result.design.name),
        given("gap_mm", _("Gap, mm"), attrgetter("design.neighbour.gap")),
        given("length_mm", _("Length, mm"), attrgetter("design.neighbour.length")),
        length("min_coupling_length_mm", _("Shortest"), 0),
        length("max_coupling_length_mm", _("Longest"), 1),
        crosstalk(_("Nominal")),
        crosstalk(_("Worst") if toleranced else None, worst=True),
        Column("max_crosstalk_db", _("Limit") if required else None, limit, "limit", group=group),
        given("min_gap_mm", _("Least gap, mm") if required else None, least_gap),
        *bound_columns(CROSSTALK, _assessment),
    ]
    note = sentences(
        _(
            "All the power crosses to the neighbour in one coupling length. The crosstalk is the "
            "share that has crossed over the pair’s length, at the band’s worst frequency."
        ),
        _("The worst is the greatest within the tolerances.") if toleranced else "",
    )
    return tabulate("pairs", _("The pairs"), columns, pairs, note=note, max_rows=len(pairs))


def _if_reliable(value: Callable[[Analysis], Item]) -> Callable[[DesignResult], Item | None]:
    """A value of the analysis, which is shown only if it is reliable."""
    return lambda r: value(r.analysis) if r.analysis and r.analysis.is_reliable else None


def _loss_may_stray(result: DesignResult) -> bool:
    tolerances = dict(result.design.tolerances.given())
    moves = (parameter(name).moves in LOSS.moved_by for name in tolerances)
    return bool(result.design.temperature) or any(moves)


def _fails_otherwise(result: DesignResult) -> bool:
    """Whether neither the verdict nor the requirements would show that the design fails."""
    looks_sound = result.verdict is Verdict.SINGLE_MODE and all(result.requirements.values())
    return looks_sound and not result.assessment.passed


def _with_kind(result: DesignResult) -> Markup:
    design = result.design
    return Markup('{} <small class="guide">({})</small>').format(design.name, guide_name(design))


def _outcome(result: DesignResult) -> str:
    passed = result.requirements.values()
    return ("pass" if all(passed) else "fail") if passed else ""


def _badge(result: DesignResult) -> str:
    if not result.requirements:
        return "—"
    if result.answer is Answer.NO_VERDICT:
        return typeset.flag(_("no verdict"), "warn")
    met = all(result.requirements.values())
    return typeset.flag(_("pass"), "good") if met else typeset.flag(_("fail"), "bad")
