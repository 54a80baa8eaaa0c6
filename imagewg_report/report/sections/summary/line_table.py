"""The table of the designs that have a route, or a limit on insertion loss."""

from collections.abc import Callable, Sequence
from functools import partial

from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.route import LEAST_RADIATION, radii
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.sections.designs.route import sentences
from imagewg_report.report.sections.designs.route.budget import Loss
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate

_Column = Column[DesignResult]
_LOSS = "Insertion loss, dB"


def line_table(results: Sequence[DesignResult]) -> Table:
    toleranced = any(has_tolerances(each.design) for each in results)
    required = any(map(sentences.limits, results))
    bent = any(map(_tightest, results))

    def radius(key: str, heading: str, metres: Callable[[DesignResult], float | None]) -> _Column:
        def show(result: DesignResult) -> str:
            return typeset.given(value) if (value := _mm(metres, result)) else "—"

        shown, group = heading if bent else None, "Bend radius, mm"
        return Column(key, shown, partial(_mm, metres), "given", show=show, group=group)

    columns: list[_Column] = [
        Column("design", "Design", lambda result: result.design.name),
        Column("length_mm", "Length, mm", partial(_mm, _length), 1, least_digits=3),
        _loss("worst_insertion_loss_db", "Nominal", 0),
        _loss("worst_case_insertion_loss_db", "Worst" if toleranced else None, 1),
        Column(
            "max_insertion_loss_db",
            "Limit" if required else None,
            lambda result: result.design.requirements.max_insertion_loss,
            "limit",
            group=_LOSS,
        ),
        radius("tightest_radius_mm", "Tightest", _tightest),
        radius("min_bend_radius_mm", "Least", sentences.least_radius),
        radius("best_bend_radius_mm", "Best", sentences.best_radius),
        Column("leaves_out_junctions", None, lambda each: str(_is_bound(each)).lower()),
    ]
    note = "The loss is at the band’s worst frequency, without transitions."
    if toleranced:
        note += " The worst is the greatest within the tolerances."
    if any(map(_is_bound, results)):
        note += " A value after “>” leaves out junctions whose loss is unknown."
    if bent:
        note += (
            " The tightest radius is the route’s own. A right angle radiates "
            f"{LEAST_RADIATION:g} dB at the least radius, and loses least in all at the best."
        )
    return tabulate("lines", "The lines", columns, results, note=note, max_rows=len(results))


def _loss(key: str, heading: str | None, which: int) -> _Column:
    def loss(result: DesignResult) -> Loss:
        return sentences.insertion_losses(result)[which]

    def show(result: DesignResult) -> str:
        return loss(result).text(against=sentences.limits(result))

    return Column(key, heading, lambda result: loss(result).value, 2, show=show, group=_LOSS)


def _is_bound(result: DesignResult) -> bool:
    return bool(sentences.insertion_losses(result)[0].sign)


def _length(result: DesignResult) -> float:
    return sum(segment.length for segment in result.design.line)


def _tightest(result: DesignResult) -> float | None:
    return min(radii(result.design.route), default=None)


def _mm(metres: Callable[[DesignResult], float | None], result: DesignResult) -> float | None:
    return None if (value := metres(result)) is None else 1e3 * value
