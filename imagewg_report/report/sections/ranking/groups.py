"""Which designs are compared, and in what order."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from imagewg_report.model.assessment import Value
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Band
from imagewg_report.model.quantities import INSERTION_LOSS, LOSS, Quantity
from imagewg_report.report.output.file_names import slugs
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.value_columns import value_of


@dataclass(frozen=True)
class Group:
    """Designs with one band. `name` is that of their table and their figure."""

    name: str
    band: Band
    designs: Sequence[DesignResult]

    @cached_property
    def quantity(self) -> Quantity:
        """What they are ranked by: the insertion loss, if all have a line and some a route."""
        designs = [result.design for result in self.designs]
        by_line = all(each.line for each in designs) and any(each.route for each in designs)
        return INSERTION_LOSS if by_line else LOSS

    def loss(self, result: DesignResult) -> Value:
        """The nominal rod's greatest loss in the band."""
        return value_of(result.assessment, self.quantity)

    @cached_property
    def ranked(self) -> list[DesignResult]:
        """Those that pass and have a loss, the least lossy first."""
        return [each for each in self.in_order if self._is_ranked(each)]

    @cached_property
    def in_order(self) -> list[DesignResult]:
        return sorted(
            self.designs, key=lambda r: (not self._is_ranked(r), self.loss(r).known or math.inf)
        )

    def _is_ranked(self, result: DesignResult) -> bool:
        return result.assessment.passed and self.loss(result).known is not None


def groups(results: Sequence[DesignResult]) -> list[Group]:
    """A group for each band in which at least two designs have values."""
    by_band = defaultdict(list)
    for result in results:
        by_band[Band(result.design.band.low, result.design.band.high)].append(result)
    shared = [b for b, each in by_band.items() if sum(r.assessment.is_reliable for r in each) > 1]
    names = slugs(map(typeset.band, shared), "band")
    return [
        Group(f"ranking-{name}", band, by_band[band])
        for name, band in zip(names, shared, strict=True)
    ]
