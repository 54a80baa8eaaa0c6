"""A design from end to end, one way: its size, its assessment, its analysis, and then advice."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Failure
from imagewg_report.model.study_spec import Spec
from imagewg_report.physics.modes import Mode
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.analyse import analyse
from imagewg_report.study.cutoffs import edc_limits
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.evaluate import Effort
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.search.advice import advise, needs_another_size
from imagewg_report.study.search.sizing.choice import assess
from imagewg_report.support.text import some_of


class StudySettings(NamedTuple):
    """What a study sets for all of its designs."""

    modes: tuple[Mode, ...]
    vector_modes: tuple[str, ...]
    min_index: float

    @classmethod
    def of(cls, spec: Spec) -> "StudySettings":
        return cls(spec.modes, spec.vector_modes, spec.min_effective_index)


def solve_design(design: Design, settings: StudySettings) -> DesignResult:
    """All of a design's results but the advice."""
    found, widest = assess(design, settings.min_index, Effort.FULL)
    if not found.size or (found.failure and found.notices):  # EDC says nothing of an absorber
        return DesignResult(found)
    guide = guide_of(CrossSection.of(design, found.size))
    (edc,) = edc_limits(
        [guide.permittivity], [guide.aspect_ratio], settings.modes, settings.min_index
    )
    try:
        found = (
            found if found.failure else analyse(found, settings.min_index, settings.vector_modes)
        )
    except SolverError as error:
        found = Assessment(design, found.size, failure=Failure.of(error))
    return DesignResult(found, edc, widest_band=widest)


def with_advice(
    results: Sequence[DesignResult], min_index: float, runner: Runner
) -> tuple[DesignResult, ...]:
    """The results, with advice for each that does not pass and has values to go by."""
    found = [each.assessment for each in results]
    failing = [each for each in found if each.is_reliable and not each.passed]
    sought = [each.design.name for each in failing if needs_another_size(each)]
    label = f"Seeking the nearest size that passes for {some_of(sought)}" if sought else ""
    tasks = [partial(advise, each.alone(), min_index) for each in failing]
    advice = dict(zip((e.design.name for e in failing), runner.run(label, tasks), strict=True))

    def advised(result: DesignResult) -> DesignResult:
        given = advice.get(result.design.name)
        if given is None or isinstance(given, Failure):
            return result
        assessment = replace(result.assessment, notices=(*result.notices, *given.notices))
        return replace(result, assessment=assessment, offer=given.offer)

    return tuple(map(advised, results))
