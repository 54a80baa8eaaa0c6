"""Which designs are compared, and in what order."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Band
from imagewg_report.report.output.file_names import slugs
from imagewg_report.report.sections.designs.answer import passes
from imagewg_report.report.toolkit import typeset


@dataclass(frozen=True)
class Group:
    """Designs with one band. `name` is that of their table and their figure."""

    name: str
    band: Band
    designs: Sequence[DesignResult]

    @property
    def names(self) -> list[str]:
        return [result.design.name for result in self.designs]

    @property
    def by_line(self) -> bool:
        """Whether they are ranked by insertion loss, as all have a line and some a route."""
        designs = [result.design for result in self.designs]
        return all(each.line for each in designs) and any(each.route for each in designs)

    @property
    def unit(self) -> str:
        return "dB" if self.by_line else "dB/m"

    def loss(self, result: DesignResult) -> float | None:
        """The nominal rod's greatest loss in the band."""
        if not (result.verdict and (analysis := result.analysis)):
            return None
        return analysis.worst_insertion_loss if self.by_line else analysis.worst_loss

    def worst_case_loss(self, result: DesignResult) -> float | None:
        """The greatest loss in the band, of any rod within the tolerances."""
        if not (result.verdict and (analysis := result.analysis)):
            return None
        return analysis.worst_case_insertion_loss if self.by_line else analysis.worst_case_loss

    @cached_property
    def ranked(self) -> list[DesignResult]:
        """Those that pass and have a loss, the least lossy first."""
        return [each for each in self.in_order if self._is_ranked(each)]

    @cached_property
    def in_order(self) -> list[DesignResult]:
        return sorted(
            self.designs, key=lambda r: (not self._is_ranked(r), self.loss(r) or math.inf)
        )

    def _is_ranked(self, result: DesignResult) -> bool:
        return passes(result) and self.loss(result) is not None


def groups(results: Sequence[DesignResult]) -> list[Group]:
    """A group for each band that at least two designs with a verdict share."""
    by_band = defaultdict(list)
    for result in results:
        by_band[Band(result.design.band.low, result.design.band.high)].append(result)
    shared = [band for band, each in by_band.items() if sum(bool(r.verdict) for r in each) > 1]
    names = slugs(map(typeset.band, shared), "band")
    return [
        Group(f"ranking-{name}", band, by_band[band])
        for name, band in zip(names, shared, strict=True)
    ]
