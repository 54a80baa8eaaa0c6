"""The table of the designs that have a route, or a limit on insertion loss."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter

from imagewg_report.locale import _, sentences
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.quantities import INSERTION_LOSS
from imagewg_report.model.route import LEAST_RADIATION
from imagewg_report.report.sections.designs.route.sentences import best_radius, least_radius
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.value_columns import bound_columns, value_column, value_of

_Column = Column[DesignResult]


def line_table(results: Sequence[DesignResult]) -> Table:
    toleranced = any(each.design.varies for each in results)
    bent, group = any(each.design.radii for each in results), _("Insertion loss, dB")

    def radius(key: str, heading: str, metres: Callable[[DesignResult], float | None]) -> _Column:
        def value(result: DesignResult) -> float | None:
            return (found := metres(result)) and 1e3 * found

        def show(result: DesignResult) -> str:
            return typeset.given(found) if (found := value(result)) else "—"

        shown = heading if bent else None
        return Column(key, shown, value, "given", show=show, group=_("Bend radius, mm"))

    assessment, limited = attrgetter("assessment"), any(map(_limit, results))
    loss = partial(value_column, INSERTION_LOSS, results, assessment, group=group)
    columns: list[_Column] = [
        Column("design", _("Design"), lambda result: result.design.name),
        Column(
            "length_mm", _("Length, mm"), lambda r: 1e3 * r.design.line_length, 1, least_digits=3
        ),
        loss(_("Nominal")),
        loss(_("Worst") if toleranced else None, worst=True),
        Column(
            "max_insertion_loss_db", _("Limit") if limited else None, _limit, "limit", group=group
        ),
        radius("tightest_radius_mm", _("Tightest"), lambda r: min(r.design.radii, default=None)),
        radius("min_bend_radius_mm", _("Least"), least_radius),
        radius("best_bend_radius_mm", _("Best"), best_radius),
        Column("leaves_out_junctions", None, lambda each: str(_is_bound(each)).lower()),
        *bound_columns(INSERTION_LOSS, assessment),
    ]
    notes = [_("The loss is at the band’s worst frequency, without transitions.")]
    if any(each.design.feed for each in results):
        notes = [
            _("The loss is at the band’s worst frequency, with the feeds of any that has them.")
        ]
    if toleranced:
        notes.append(_("The worst is the greatest within the tolerances."))
    if any(map(_is_bound, results)):
        notes.append(_("A value after “>” leaves out junctions whose loss is unknown."))
    if bent:
        notes.append(
            _(
                "The tightest radius is the route’s own. A right angle radiates {loss:g} dB at the "
                "least radius, and loses least in all at the best.",
                loss=LEAST_RADIATION,
            )
        )
    note = sentences(*notes)
    return tabulate("lines", _("The lines"), columns, results, note=note, max_rows=len(results))


def _limit(result: DesignResult) -> float | None:
    return min(result.design.requirements.limits_on(INSERTION_LOSS).values(), default=None)


def _is_bound(result: DesignResult) -> bool:
    return bool(value_of(result.assessment, INSERTION_LOSS).bound)
