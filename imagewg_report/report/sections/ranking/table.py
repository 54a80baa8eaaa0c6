"""The ranking of a group of designs, as a table and as a sentence."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter

from markupsafe import Markup

from imagewg_report.locale import _, html_, sentences
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.sections.designs.facts import guide_name, is_lone_rod
from imagewg_report.report.sections.designs.tables import ghz_column
from imagewg_report.report.sections.ranking.groups import Group
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.value_columns import (
    bound_columns,
    result_column,
    value_column,
    with_unit,
)
from imagewg_report.report.toolkit.values import value_text

_Column = Column[DesignResult]
_MAX_NAMED = 4


def ranking_table(group: Group) -> Table:
    ranks = {result.design.name: rank for rank, result in enumerate(group.ranked, start=1)}
    rows, quantity, assessment = group.in_order, group.quantity, attrgetter("assessment")
    mixed = not all(is_lone_rod(result.design) for result in rows)
    toleranced = any(result.design.varies for result in rows)
    size = partial(_Column, decimals="given", group=_("Size, mm"))
    usable = partial(ghz_column, band=lambda row: group.band, decimals=1, group=_("Usable, GHz"))
    heading = with_unit(_("Loss"), quantity.unit)
    loss = partial(value_column, quantity, rows, assessment, group=heading if toleranced else "")
    columns: list[_Column] = [
        Column("rank", _("Rank"), lambda result: ranks.get(result.design.name), decimals=0),
        Column("design", _("Design"), lambda result: result.design.name),
        Column("material", _("Material"), lambda r: r.design.material.name, show=_material),
        Column("guide", _("Guide") if mixed else None, lambda result: guide_name(result.design)),
        size("width_mm", _("Width"), lambda r: r.size.width * 1e3 if r.size else None),
        size("height_mm", _("Height"), lambda r: r.size.height * 1e3 if r.size else None),
        usable("usable_from_ghz", _("From"), _edge("low")),
        usable("usable_to_ghz", _("To"), _edge("top")),
        loss(_("Nominal") if toleranced else heading),
        loss(_("Worst") if toleranced else None, worst=True, key=None),
        result_column(assessment),
        loss(None, worst=True),  # the columns of release 1.0 keep their places
        Column("answer", None, lambda result: result.answer),
        *bound_columns(quantity, assessment),
    ]
    notes = [_("A design that passes is ranked by the nominal rod’s greatest loss in the band.")]
    if toleranced:
        notes.append(_("“Worst” and the usable band are the worst case within the tolerances."))
    if any(group.loss(result).bound for result in rows):
        notes.append(_("A value after “>” leaves out junctions whose loss is unknown."))
    if _sized_for_another_goal(group):
        notes.append(
            html_("To size a rod for the least loss, give it <code>optimise: loss</code>.")
        )
    caption = _("The designs for {band}, by {quantity}", **_names(group))
    return tabulate(group.name, caption, columns, rows, note=sentences(*notes), max_rows=len(rows))


def finding(group: Group) -> Markup:
    """Which design loses least, and whether another size might change that."""
    names, ranked = _names(group), [result.design.name for result in group.ranked]
    passing = [each.design.name for each in group.designs if each.assessment.passed]
    if len(passing) == 1:
        names["name"] = passing[0]
        return html_("Of the designs for {band}, only <b>{name}</b> passes.", **names)
    if len(ranked) < 2:
        return html_(
            "Too few designs that pass for {band} have a known loss to rank them.", **names
        )
    losses = [value_text(group.loss(result), group.quantity) for result in group.ranked]
    names |= {"name": ranked[0], "loss": losses[0], "next": ranked[1], "next_loss": losses[1]}
    if (tied := losses.count(losses[0])) > 1:
        text = html_(
            "Of the designs that pass for {band}, <b>{tied}</b> share the least {quantity}: "
            "{loss}.",
            **names,
            tied=tuple(ranked[:tied]) if tied <= _MAX_NAMED else tied,
        )
    else:
        text = html_(
            "Of the designs that pass for {band}, <b>{name}</b> has the least {quantity}: {loss}, "
            "against {next_loss} for {next}.",
            **names,
        )
    notes = []
    if any(result.design.varies for result in group.ranked[: max(tied, 2)]):
        notes.append(_("Each loss is the nominal rod’s."))
    if any(notice.code == "leaky_mode" for notice in group.ranked[0].notices):
        notes.append(_("But see the note on the second mode of {name}.", **names))
    if _sized_for_another_goal(group):
        notes.append(_("Not every rod was sized for the least loss."))
    return sentences(text, *notes)


def _names(group: Group) -> dict[str, str]:
    return {"band": typeset.band(group.band), "quantity": _(group.quantity.label).lower()}


def _sized_for_another_goal(group: Group) -> bool:
    return any(not each.design.width and each.design.optimise != "loss" for each in group.ranked)


def _material(result: DesignResult) -> str:
    return typeset.material(result.design.material)


def _edge(name: str) -> Callable[[DesignResult], float | None]:
    return lambda r: getattr(r.assessment.worst_case, name) if r.assessment.is_reliable else None
