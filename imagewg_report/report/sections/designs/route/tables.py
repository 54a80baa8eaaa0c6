"""A route's tables: its loss by segment, its loss and delay by frequency, and its bends."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from imagewg_report.model.design_results import Analysis, DesignResult, FrequencyResponse
from imagewg_report.model.network import BendResponse
from imagewg_report.model.results_file import point_columns
from imagewg_report.model.route import Bend, Segment
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.sections.designs.route.budget import (
    Budget,
    Loss,
    combined,
    segment_budgets,
    worst_index,
)
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Item, Table, tabulate
from imagewg_report.support.rounding import decimals_against, decimals_for

_MAX_SEGMENTS, _LARGEST = 24, 15  # a longer route shows only the segments that lose most
_MAX_POINTS = 21
_UPPER_BOUND = " A value after “<” is an upper bound."
_LOWER_BOUND = " A value after “>” leaves out the junctions whose loss is unknown."


class _Part(NamedTuple):
    name: str
    shape: str
    length: float
    budget: Budget


def by_segment(name: str, result: DesignResult, sweep: FrequencyResponse) -> Table:
    """The loss budget at the band's worst frequency."""
    route, line = result.design.route, sweep.network
    assert line is not None
    index = worst_index(line)
    *budgets, end = segment_budgets(route, line, index)
    parts = [
        _Part(str(number), _shape(segment), segment.length, budget)
        for number, (segment, budget) in enumerate(zip(route, budgets, strict=True), start=1)
    ]
    last = [_Part("End", "into the straight feed", 0, end)] if route[-1].curvature else []
    last.append(_together("Total", "", [*parts, *last]))
    columns: list[Column[_Part]] = [
        Column("segment", "Segment", lambda part: part.name),
        Column("shape", "Shape", lambda part: part.shape),
        Column("length_mm", "Length, mm", lambda part: 1e3 * part.length, 2, least_digits=3),
        *_causes(lambda part: part.budget, [last[-1].budget], result, "{}_db", "total_db"),
    ]
    rod = ", for the nominal rod" if has_tolerances(result.design) else ""
    where = " (the band’s worst frequency)" if len(sweep.frequency) > 1 else ""
    caption = f"The route’s loss by segment at {typeset.ghz(sweep.frequency[index])}{where}{rod}"
    note = "Each junction is counted with the segment that starts at it."
    whole = tabulate(name, caption, columns, [*parts, *last], note=note, max_rows=len(parts) + 2)
    if len(parts) <= _MAX_SEGMENTS:
        return _with_key(whole)
    note += f" These are the {_LARGEST} segments that lose most; tables/{name}.csv has them all."
    shown = tabulate(name, caption, columns, [*_largest(parts), *last], note=note)
    return _with_key(replace(shown, csv=whole.csv))


def by_frequency(name: str, result: DesignResult, analysis: Analysis) -> Table:
    """The whole route at each of the design's frequencies."""
    hertz, line = analysis.points.frequency, analysis.points.network
    assert line is not None
    indices = range(len(hertz))
    budgets = {i: combined(segment_budgets(result.design.route, line, i)) for i in indices}
    delay = line.delay
    columns: list[Column[int]] = [
        Column("frequency_ghz", "Frequency, GHz", lambda i: hertz[i] / 1e9, "limit", csv_digits=12),
        *_causes(
            budgets.__getitem__, [*budgets.values()], result, "route_{}_db", "insertion_loss_db"
        ),
        Column("delay_ps", "Delay, ps", lambda i: 1e12 * delay[i], digits=4, missing="unknown"),
    ]
    caption = "The whole route’s loss and delay"
    caption += ", for the nominal rod" if has_tolerances(result.design) else ""
    return _with_key(tabulate(name, caption, columns, indices, max_rows=_MAX_POINTS))


class _BendAt(NamedTuple):
    bend: BendResponse
    place: int

    @property
    def radiation(self) -> Loss:
        is_bound = self.bend.radiation_is_upper_limit[self.place]
        return Loss(float(self.bend.radiation[self.place]), "<" if is_bound else "")

    @property
    def junction(self) -> Loss:
        return Loss(float(self.bend.junction[self.place]))

    @property
    def absorption(self) -> float:
        return float((self.bend.dielectric_loss + self.bend.conductor_loss)[self.place])


def bends(name: str, sweep: FrequencyResponse) -> Table:
    """Each radius at both edges of the band."""
    assert sweep.network is not None
    edges, ghz = sorted({0, len(sweep.frequency) - 1}), sweep.frequency / 1e9
    rows = [_BendAt(bend, place) for bend in sweep.network.bends for place in edges]
    number = partial(Column[_BendAt], missing="unknown")
    columns: list[Column[_BendAt]] = [
        number("radius_mm", "Radius, mm", lambda row: 1e3 * row.bend.radius, "given"),
        number("frequency_ghz", "Frequency, GHz", lambda row: ghz[row.place], "limit"),
        number("n_eff", typeset.N_EFF, lambda row: row.bend.n_eff[row.place], 4, missing="no mode"),
        number("absorption_db_per_m", "Absorption, dB/m", lambda row: row.absorption, digits=3),
        _loss("radiation_db_per_90", "Radiation in 90°, dB", lambda row: row.radiation),
        _loss("junction_db", "One junction, dB", lambda row: row.junction),
        _bound("radiation_is_bound", lambda row: row.radiation),
    ]
    note = (
        "The index and the absorption, by dielectric and metal, are along the rod’s centre line. "
        "The junction is with the straight guide; one in the middle of an S-bend loses about four "
        "times as much."
    )
    return _with_key(tabulate(name, "The mode in each bend", columns, rows, note=note))


def _causes(
    budget: Callable[[Item], Budget],
    totals: Sequence[Budget],
    result: DesignResult,
    key: str,
    total_key: str,
) -> list[Column[Item]]:
    """A column for each cause and for their sum, with the decimals that the totals need."""
    known = [loss.value for each in totals for loss in (*each, each.total) if loss.value > 0]
    decimals = max(decimals_for(max(known, default=1), 3), 3)
    if limit := result.design.requirements.max_insertion_loss:
        decimals = max((decimals_against(each, [limit], decimals) for each in known), default=3)
    declared = point_columns("route")

    def cause(name: str) -> Column[Item]:
        look = declared[f"route_{name}_db"]
        column: Column[Item] = _loss(
            key.format(name), look.heading, lambda item: getattr(budget(item), name), decimals
        )
        return replace(column, group=look.group)

    causes = [*map(cause, Budget._fields)]
    total: Column[Item] = _loss(total_key, "Total", lambda item: budget(item).total, decimals)
    return [
        *causes,
        replace(total, group=causes[0].group),
        _bound("radiation_is_bound", lambda item: budget(item).radiation),
        _bound("leaves_out_junctions", lambda item: budget(item).total),
    ]


def _loss(
    key: str, heading: str, loss: Callable[[Item], Loss], decimals: int | None = None
) -> Column[Item]:
    return Column(
        key, heading, lambda item: loss(item).value, 3, show=lambda item: loss(item).text(decimals)
    )


def _bound(key: str, loss: Callable[[Item], Loss]) -> Column[Item]:
    """A column of the CSV that says whether another holds a bound."""
    return Column(key, None, lambda item: "true" if loss(item).sign else "false")


def _with_key(table: Table) -> Table:
    """The table, with a note on each kind of bound that it shows."""
    signs = {cell.html.unescape()[:1] for row in table.rows for cell in row}
    note = table.note + _UPPER_BOUND * ("<" in signs) + _LOWER_BOUND * (">" in signs)
    return replace(table, note=note.strip())


def _shape(segment: Segment) -> str:
    if not isinstance(segment, Bend):
        return "straight"
    angle, side = abs(math.degrees(segment.angle)), "left" if segment.angle > 0 else "right"
    return f"{typeset.given(angle)}° {side}, radius {typeset.length(segment.radius)}"


def _together(name: str, shape: str, parts: Sequence[_Part]) -> _Part:
    length = sum(part.length for part in parts)
    return _Part(name, shape, length, combined(part.budget for part in parts))


def _largest(parts: Sequence[_Part]) -> list[_Part]:
    """The segments that lose most, in their order, and one row for all the others."""

    def severity(part: _Part) -> tuple[int, float]:
        values = [loss.value for loss in part.budget]
        return sum(map(math.isnan, values)), sum(each for each in values if each > 0)

    shown = {part.name for part in sorted(parts, key=severity, reverse=True)[:_LARGEST]}
    others = [part for part in parts if part.name not in shown]
    rest = _together("Others", typeset.count(len(others), "segment"), others)
    return [*(part for part in parts if part.name in shown), rest]
