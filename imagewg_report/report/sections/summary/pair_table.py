"""The table of the designs that have a neighbour."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter

from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.sections.designs import pair_sentences
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.sections.summary.design_table import judged
from imagewg_report.report.toolkit.table import Column, Table, tabulate

_Column = Column[DesignResult]
_Value = Callable[[DesignResult], float | None]


def pair_table(pairs: Sequence[DesignResult]) -> Table:
    toleranced = any(has_tolerances(each.design) for each in pairs)
    required = any(each.design.requirements.max_crosstalk for each in pairs)
    given = partial(_Column, decimals="given")
    length = partial(
        _Column, decimals=0, least_digits=4, missing="unknown", group="Coupling length, mm"
    )
    crosstalk = partial(_Column, decimals=1, least_digits=3, limits=pair_sentences.crosstalk_limits)
    group = "Crosstalk, dB"
    columns: list[_Column] = [
        Column("design", "Design", lambda result: result.design.name),
        given("gap_mm", "Gap, mm", _mm(attrgetter("design.neighbour.gap"))),
        given("length_mm", "Length, mm", _mm(attrgetter("design.neighbour.length"))),
        length("min_coupling_length_mm", "Shortest", _mm(_coupling_length(0))),
        length("max_coupling_length_mm", "Longest", _mm(_coupling_length(1))),
        crosstalk(
            "worst_crosstalk_db", "Nominal", judged(lambda a: a.worst_crosstalk), group=group
        ),
        crosstalk(
            "worst_case_crosstalk_db",
            "Worst" if toleranced else None,
            judged(lambda a: a.worst_case_crosstalk),
            group=group,
        ),
        Column(
            "max_crosstalk_db",
            "Limit" if required else None,
            lambda result: result.design.requirements.max_crosstalk,
            "limit",
            group=group,
        ),
        given("min_gap_mm", "Least gap, mm" if required else None, _mm(pair_sentences.least_gap)),
    ]
    note = (
        "All the power crosses to the neighbour in one coupling length. The crosstalk is the "
        "share that has crossed over the pair’s length, at the band’s worst frequency."
    )
    if toleranced:
        note += " The worst is the greatest within the tolerances."
    return tabulate("pairs", "The pairs", columns, pairs, note=note, max_rows=len(pairs))


def _coupling_length(end: int) -> _Value:
    extremes = judged(pair_sentences.coupling_lengths)
    return lambda result: found[end] if (found := extremes(result)) else None


def _mm(metres: _Value) -> _Value:
    return lambda result: None if (value := metres(result)) is None else 1e3 * value
