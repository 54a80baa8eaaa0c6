"""The ranking of a group of designs, as a table and as a sentence."""

from functools import partial

from markupsafe import Markup

from imagewg_report.locale import _
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.sections.designs import answer
from imagewg_report.report.sections.designs.facts import guide_name, has_tolerances, is_lone_rod
from imagewg_report.report.sections.designs.tables import ghz_column
from imagewg_report.report.sections.ranking.groups import Group
from imagewg_report.report.sections.summary.design_table import judged
from imagewg_report.report.sections.sweeps.table import result_flag
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate

_Column = Column[DesignResult]
_MAX_NAMED = 4


def ranking_table(group: Group) -> Table:
    ranks = {result.design.name: rank for rank, result in enumerate(group.ranked, start=1)}
    mixed = not all(is_lone_rod(result.design) for result in group.designs)
    size = partial(_Column, decimals="given", group="Size, mm")
    usable = partial(ghz_column, band=lambda _row: group.band, decimals=1, group="Usable, GHz")
    key = "insertion_loss_db" if group.by_line else "loss_db_per_m"
    toleranced = any(has_tolerances(result.design) for result in group.designs)
    heading = f"Loss, {group.unit}"
    loss = partial(_Column, decimals=1, missing="unknown", least_digits=3)
    loss = partial(loss, group=heading if toleranced else "")
    columns: list[_Column] = [
        Column("rank", "Rank", lambda result: ranks.get(result.design.name), decimals=0),
        Column("design", "Design", lambda result: result.design.name),
        Column("material", "Material", lambda r: r.design.material.name, show=_material),
        Column("guide", "Guide" if mixed else None, lambda result: guide_name(result.design)),
        size("width_mm", "Width", lambda r: r.size.width * 1e3 if r.size else None),
        size("height_mm", "Height", lambda r: r.size.height * 1e3 if r.size else None),
        usable("usable_from_ghz", "From", judged(lambda analysis: analysis.worst_case.low)),
        usable("usable_to_ghz", "To", judged(lambda analysis: analysis.worst_case.top)),
        loss(f"worst_{key}", _("Nominal") if toleranced else heading, group.loss),
        loss(None, _("Worst") if toleranced else None, group.worst_case_loss),
        Column("passed", "Result", _word, show=_flag),
        loss(
            f"worst_case_{key}", None, group.worst_case_loss
        ),  # released columns keep their places
    ]
    note = "A design is ranked if it is single-mode, meets its requirements and has a known loss. "
    note += f"The {_quantity(group)} is the nominal rod’s greatest in the band."
    if toleranced:
        note += " The usable band is the worst case within the tolerances. "
        note += _("The rank goes by the nominal loss, and “Worst” is the greatest within them.")
    if any(map(_sized_for_another_goal, group.ranked)):
        note += " To size a rod for the least loss, give it “optimise: loss”."
    caption = f"The designs for {typeset.band(group.band)}, by {_quantity(group)}"
    rows = group.in_order
    return tabulate(group.name, caption, columns, rows, note=note, max_rows=len(rows))


def finding(group: Group) -> Markup:
    """Which design loses least, and whether another size might change that."""
    opening = f"Of the {len(group.designs)} designs for {typeset.band(group.band)},"
    passing = sum(map(answer.passes, group.designs))
    unknown = " with a known loss" if passing > len(group.ranked) else ""
    if not group.ranked:
        return Markup("{} none passes{}.").format(opening, unknown)
    best, *others = group.ranked
    values = {"opening": opening, "name": best.design.name, "loss": _loss(group, best)}
    if not others:
        return Markup("{opening} only <b>{name}</b> passes{unknown}.").format(
            **values, unknown=unknown
        )
    among = " among those that pass" if len(group.ranked) < len(group.designs) else ""
    text = "{opening} <b>{name}</b> has the least {quantity}{among}: {loss}, "
    text += "against {next_loss} for {next}."
    tied = [r.design.name for r in group.ranked if _number(group, r) == _number(group, best)]
    if len(tied) > 1:
        values["tied"] = typeset.series(tied) if len(tied) <= _MAX_NAMED else str(len(tied))
        text = "{opening} <b>{tied}</b> share the least {quantity}{among}: {loss}."
    if any(notice.code == "leaky_mode" for notice in best.notices):
        text += " But see the note on the second mode of {name}."
    if any(_sized_for_another_goal(result) for result in group.ranked):
        text += " Not every rod was sized for the least loss."
    return Markup(text).format(
        **values,
        quantity=_quantity(group),
        among=among,
        next=others[0].design.name,
        next_loss=_loss(group, others[0]),
    )


def _sized_for_another_goal(result: DesignResult) -> bool:
    return not result.design.width and result.design.optimise != "loss"


def _quantity(group: Group) -> str:
    return "insertion loss" if group.by_line else "loss"


def _number(group: Group, result: DesignResult) -> str:
    return typeset.significant(group.loss(result) or 0, 3)


def _loss(group: Group, result: DesignResult) -> str:
    loss = f"{_number(group, result)}\N{NO-BREAK SPACE}{group.unit}"
    return f"{loss} nominal" if has_tolerances(result.design) else loss


def _material(result: DesignResult) -> str:
    return typeset.material(result.design.material)


def _word(result: DesignResult) -> str:
    return "pass" if answer.passes(result) else "fail"


def _flag(result: DesignResult) -> str:
    word, tone = answer.word_and_tone(result)
    return result_flag(result.assessment) if word == "Fail" else typeset.flag(word.lower(), tone)
