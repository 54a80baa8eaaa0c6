"""A route's tables: its loss by segment, its loss and delay by frequency, and its bends."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from imagewg_report.locale import N_, _, ngettext, sentences
from imagewg_report.model.assessment import Value
from imagewg_report.model.design_results import Analysis
from imagewg_report.model.network import CAUSES, FEED_IN, FEED_OUT, BendResponse, Network
from imagewg_report.model.quantities import INSERTION_LOSS
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Item, Table, tabulate
from imagewg_report.report.toolkit.value_columns import limits_on
from imagewg_report.report.toolkit.values import value_text
from imagewg_report.support.rounding import decimals_against, decimals_for

_MAX_SEGMENTS, _LARGEST = 24, 15  # a longer route shows only the segments that lose most
_MAX_POINTS = 21

Budget = dict[str, Value]


class _Part(NamedTuple):
    """A row of the budget. Its words are looked up late, since the CSV file has them in English."""

    name: Callable[[], str]
    shape: Callable[[], str]
    length: float
    budget: Budget


def by_segment(name: str, analysis: Analysis, line: Network) -> Table:
    """The loss budget at the band's worst frequency."""
    route, index = analysis.design.line, int(line.insertion_loss.argmax())
    parts = [
        _Part(partial(str, n + 1), segment.describe, segment.length, line.budget(index, [n]))
        for n, segment in enumerate(route)
    ]
    total = line.budget(index)
    # A junction that is unknown at any frequency makes the greatest loss in the band a bound.
    total["total"] = replace(total["total"], bound=analysis.values[INSERTION_LOSS].bound)
    last = [_Part(lambda: _("Total"), str, analysis.design.line_length, total)]
    first: list[_Part] = []
    if analysis.design.feed:
        first, last[:0] = _feeds(line, index, analysis.design.reflects)
    if route[-1].curvature:
        end = line.budget(index, [len(route)])
        last.insert(0, _Part(lambda: _("End"), lambda: _("into the straight feed"), 0, end))
    columns: list[Column[_Part]] = [
        Column("segment", _("Segment"), lambda part: part.name()),
        Column("shape", _("Shape"), lambda part: part.shape()),
        Column("length_mm", _("Length, mm"), lambda part: 1e3 * part.length, 2, least_digits=3),
        *_causes(lambda part: part.budget, [total], analysis, "{}_db", "total_db"),
    ]
    caption = _(
        "The nominal route’s loss by segment at {frequency}, where it is greatest",
        frequency=typeset.ghz(line.frequency[index]),
    )
    note = _("Each junction is counted with the segment that starts at it.")
    note = note if analysis.design.radii or not first else ""
    rows = [*first, *parts, *last]
    whole = tabulate(name, caption, columns, rows, note=note, max_rows=len(rows))
    if len(parts) <= _MAX_SEGMENTS:
        return _with_key(replace(whole, has_total=True))

    others = sorted(range(len(parts)), key=lambda n: _severity(parts[n].budget))[:-_LARGEST]
    rest = _Part(
        lambda: _("Others"),
        lambda: ngettext("{count} segment", "{count} segments", len(others)),
        sum(route[n].length for n in others),
        line.budget(index, others),
    )
    rows = [*first, *(part for n, part in enumerate(parts) if n not in others), rest, *last]
    more = _(
        "These are the {number} segments that lose most; {file} has them all.",
        number=_LARGEST,
        file=f"tables/{name}.csv",
    )
    shown = tabulate(name, caption, columns, rows, note=sentences(note, more))
    return _with_key(replace(shown, csv=whole.csv, has_total=True))


def _feeds(line: Network, index: int, reflects: bool) -> tuple[list[_Part], list[_Part]]:
    """The rows before the segments, and those after them."""

    def row(name: str, shape: str, budget: Budget) -> _Part:
        return _Part(partial(_, name), partial(_, shape), math.nan, budget)

    echo = dict.fromkeys(("feed", "total"), Value(float(line.echo_loss[index])))
    echoes = row(N_("Echoes"), N_("between the feeds"), line.budget(index, []) | echo)
    first = row(N_("Feed"), N_("in"), line.budget(index, [FEED_IN]))
    last = row(N_("Feed"), N_("out"), line.budget(index, [FEED_OUT]))
    return [first], [last, echoes] if reflects else [last]


def by_frequency(name: str, analysis: Analysis) -> Table:
    """The whole route at each of the design's frequencies."""
    line = analysis.points.network
    assert line is not None
    indices, ghz, delay = range(len(line.frequency)), line.frequency / 1e9, 1e12 * line.delay
    budgets = [line.budget(index) for index in indices]
    columns: list[Column[int]] = [
        Column("frequency_ghz", _("Frequency, GHz"), lambda i: ghz[i], "limit", csv_digits=12),
        *_causes(lambda i: budgets[i], budgets, analysis, "route_{}_db", "insertion_loss_db"),
        Column("delay_ps", _("Delay, ps"), lambda i: delay[i], digits=4, missing=_("unknown")),
    ]
    caption = _("The nominal route’s whole loss and delay")
    return _with_key(tabulate(name, caption, columns, indices, max_rows=_MAX_POINTS))


class _BendAt(NamedTuple):
    radius: float
    frequency: float
    n_eff: float
    absorption: float
    radiation: Value
    junction: Value


def bends(name: str, line: Network) -> Table:
    """Each radius at both edges of the band."""

    def row(bend: BendResponse, i: int) -> _BendAt:
        absorption = bend.dielectric_loss[i] + bend.conductor_loss[i]
        radiation = Value(bend.radiation[i], "<" if bend.radiation_is_upper_limit[i] else "")
        losses = absorption, radiation, Value(bend.junction[i])
        return _BendAt(1e3 * bend.radius, line.frequency[i] / 1e9, bend.n_eff[i], *losses)

    rows = [row(bend, i) for bend in line.bends for i in sorted({0, len(line.frequency) - 1})]
    number = partial(Column[_BendAt], missing=_("unknown"))
    columns: list[Column[_BendAt]] = [
        number("radius_mm", _("Radius, mm"), lambda row: row.radius, "given"),
        number("frequency_ghz", _("Frequency, GHz"), lambda row: row.frequency, "limit"),
        number("n_eff", typeset.N_EFF, lambda row: row.n_eff, 4, missing=_("no mode")),
        number("absorption_db_per_m", _("Absorption, dB/m"), lambda row: row.absorption, digits=3),
        _loss("radiation_db_per_90", _("Radiation in 90°, dB"), lambda row: row.radiation),
        _loss("junction_db", _("One junction, dB"), lambda row: row.junction),
        _bound("radiation_is_bound", lambda row: row.radiation),
    ]
    note = _(
        "The index and the absorption, by dielectric and metal, are along the rod’s centre line. "
        "The junction is with the straight guide; one in the middle of an S-bend loses about four "
        "times as much."
    )
    return _with_key(tabulate(name, _("The mode in each bend"), columns, rows, note=note))


def _causes(
    budget: Callable[[Item], Budget],
    totals: Sequence[Budget],
    analysis: Analysis,
    key: str,
    total_key: str,
) -> list[Column[Item]]:
    """A column for each cause and for their sum, with the decimals that the totals need."""
    known = [loss.number for each in totals for loss in each.values() if loss.number > 0]
    least, limits = (
        max(decimals_for(max(known, default=1), 3), 3),
        limits_on(analysis, INSERTION_LOSS),
    )
    decimals = max((decimals_against(each, limits, least) for each in known), default=least)

    def column(key: str, heading: str, cause: str) -> Column[Item]:
        return _loss(key, heading, lambda item: budget(item)[cause], decimals, _("Loss, dB"))

    causes = {c: name for c, name in CAUSES.items() if c != "feed" or analysis.design.feed}
    return [
        *(column(key.format(cause), _(heading), cause) for cause, heading in causes.items()),
        column(total_key, _("Total"), "total"),
        _bound("radiation_is_bound", lambda item: budget(item)["radiation"]),
        _bound("leaves_out_junctions", lambda item: budget(item)["total"]),
    ]


def _loss(
    key: str,
    heading: str,
    loss: Callable[[Item], Value],
    decimals: int | None = None,
    group: str = "",
) -> Column[Item]:
    def show(item: Item) -> str:
        places = decimals if loss(item).number else 0
        return value_text(loss(item), INSERTION_LOSS, unit=False, decimals=places)

    return Column(key, heading, lambda item: loss(item).number, 3, show=show, group=group)


def _bound(key: str, loss: Callable[[Item], Value]) -> Column[Item]:
    """A column of the CSV that says whether another holds a bound."""
    return Column(key, None, lambda item: "true" if loss(item).bound else "false")


def _with_key(table: Table) -> Table:
    """The table, with a note on each kind of bound that it shows."""
    signs = {cell.html.unescape()[:1] for row in table.rows for cell in row}
    notes = {
        "<": _("A value after “<” is an upper bound."),
        ">": _(
            "A value after “>” is a lower bound: in all or part of the band, a junction’s loss is "
            "unknown."
        ),
    }
    return replace(table, note=sentences(table.note, *(notes[s] for s in notes if s in signs)))


def _severity(budget: Budget) -> tuple[int, float]:
    """How many of a segment's losses are unknown, and then the greatest that is known."""
    numbers = [loss.number for loss in budget.values()]
    return sum(map(math.isnan, numbers)), max((each for each in numbers if each > 0), default=0)
