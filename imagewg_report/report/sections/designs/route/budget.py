"""A line's loss at one frequency, as sums that know whether they are values or bounds."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from imagewg_report.model.network import CAUSES, Network
from imagewg_report.model.route import Route
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import decimals_for


class Loss(NamedTuple):
    """A loss in dB, which is NaN if unknown. With a sign, the true loss is under or over it."""

    value: float
    sign: Literal["", "<", ">"] = ""

    def text(self, decimals: int | None = None, against: Sequence[float] = ()) -> str:
        """To so many decimals, or else three digits. A bound is rounded to its safe side."""
        if math.isnan(self.value):
            return "unknown"
        if self.value == 0:
            return "0"
        if not self.sign and decimals is None:
            return typeset.significant(self.value, 3, against)
        if decimals is None:
            decimals = decimals_for(self.value, 1 if self.sign == "<" else 3)
        steps = round(self.value * 10**decimals, 6)
        if self.sign == ">":
            return f">\N{NO-BREAK SPACE}{typeset.fixed(math.floor(steps) / 10**decimals, decimals)}"
        if self.sign == "<" or steps < 0.5:
            bound = max(math.ceil(steps), 1) / 10**decimals
            return f"<\N{NO-BREAK SPACE}{typeset.fixed(bound, decimals)}"
        return typeset.fixed(self.value, decimals)


class Budget(NamedTuple):
    """The loss of a part of a line, by cause."""

    dielectric: Loss
    conductor: Loss
    radiation: Loss
    junction: Loss

    @property
    def total(self) -> Loss:
        """A lower bound if it leaves out a junction whose loss is unknown."""
        along = self.dielectric.value + self.conductor.value + self.radiation.value
        if math.isnan(self.junction.value):
            return Loss(along, ">") if along > 0 else Loss(math.nan)
        total = along + self.junction.value
        return Loss(total, "" if math.isnan(total) else self.junction.sign)


def worst_index(line: Network) -> int:
    """The frequency at which most is unknown, and among those, the known loss is greatest."""
    return int(line.insertion_loss.argmax())


def segment_budgets(route: Route, line: Network, index: int) -> list[Budget]:
    """Each segment with the junction at its start, and then the junction at the line's end."""
    budgets = (line.budget(index, [number]) for number in range(len(route) + 1))
    return [Budget(*(Loss(b[cause].number, b[cause].bound) for cause in CAUSES)) for b in budgets]


def combined(budgets: Iterable[Budget]) -> Budget:
    """The sum of several parts."""
    dielectric, conductor, radiation, junctions = zip(*budgets, strict=True)
    junction, known = _sum(junctions), float(np.nansum([each.value for each in junctions]))
    if math.isnan(junction.value) and known:
        junction = Loss(known, ">")
    return Budget(_sum(dielectric), _sum(conductor), _sum(radiation), junction)


def _sum(losses: Sequence[Loss]) -> Loss:
    """An upper bound if bounds make up over a thousandth of it."""
    total = sum(each.value for each in losses)
    bounded = sum(each.value for each in losses if each.sign == "<")
    return Loss(total, "<" if bounded > total / 1000 else "")
