"""A design at one size: its band, loss and coupling, its verdict and its notices."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from imagewg_report.model.cross_section import Size
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Failure
from imagewg_report.model.route import radii
from imagewg_report.model.study_spec import Spec
from imagewg_report.model.sweep_results import Outcome
from imagewg_report.physics.modes import Mode
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.cutoffs import edc_limits, vector_limits
from imagewg_report.study.design import assumptions
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.bend_radius import best_radius, least_radius
from imagewg_report.study.design.coupling import to_decibels
from imagewg_report.study.design.frequency_response import across_band, response
from imagewg_report.study.design.least_gap import least_gap
from imagewg_report.study.design.maximum import Maximum
from imagewg_report.study.design.route_checks import route_notices
from imagewg_report.study.design.tolerances import ToleranceBox


class Settings(NamedTuple):
    """What a study sets for all of its designs."""

    modes: tuple[Mode, ...]
    vector_modes: tuple[str, ...]
    min_index: float

    @classmethod
    def of(cls, spec: Spec) -> "Settings":
        return cls(spec.modes, spec.vector_modes, spec.min_effective_index)


def judge(design: Design, size: Size, settings: Settings) -> DesignResult:
    """A design's result with a rod of this size, and with no advice on another."""
    box = ToleranceBox(design, size, settings.min_index)
    if notice := assumptions.absorber(box):
        return DesignResult(design, size, None, Failure(notice), None, notices=(notice,))
    guide = guide_of(box.section)
    (edc,) = edc_limits([guide.permittivity], [guide.aspect_ratio], settings.modes, box.min_index)
    try:
        analysis = _analyse(box, settings)
        verdict = analysis.verdict(design.band)
        outcome = Outcome.of(DesignResult(design, size, edc, analysis, verdict))
        notices = [
            *assumptions.first_order_notices(box, outcome, box.decisive_points()),
            *assumptions.range_notices(box, analysis),
            *assumptions.mode_notices(box, analysis),
            *route_notices(box.section, design.route, analysis),
            *assumptions.input_notices(box),
        ]
    except SolverError as error:
        return DesignResult(design, size, edc, Failure(str(error)), verdict=None)
    withheld = any(notice.code == "no_verdict" for notice in notices)
    result = DesignResult(design, size, edc, analysis, None if withheld else verdict)
    return replace(result, notices=(*notices, *assumptions.coverage_notices(result, analysis)))


def _analyse(box: ToleranceBox, settings: Settings) -> Analysis:
    design, section = box.design, box.section
    analysis = Analysis(
        vector_limits(guide_of(section), box.min_index, settings.vector_modes),
        nominal=box.worst_case(axes=()),
        worst_case=box.worst_case(),
        sensitivities=box.sensitivities(),
        points=box.along_line(response(section, design.frequencies)),
        across_band=box.along_line(across_band(section, design.band)),
        worst_loss=_known(box.nominal_peak("loss")),
        worst_case_loss=_known(box.greatest("loss")),
    )
    if design.line:
        analysis = _with_line(analysis, box)
    return _with_neighbour(analysis, box) if design.neighbour else analysis


def _with_line(analysis: Analysis, box: ToleranceBox) -> Analysis:
    section, band = box.section, box.design.band
    used, bound = radii(box.design.route), np.isfinite(analysis.across_band.conductor_loss).all()
    least = least_radius(section, band, max(used)) if used and bound else None
    return replace(
        analysis,
        worst_insertion_loss=_known(box.nominal_peak("insertion loss")),
        worst_case_insertion_loss=_known(box.greatest("insertion loss")),
        min_bend_radius=least,
        best_bend_radius=least and best_radius(section, band, least),
    )


def _with_neighbour(analysis: Analysis, box: ToleranceBox) -> Analysis:
    allowed = box.design.requirements.max_crosstalk
    return replace(
        analysis,
        worst_crosstalk=_crosstalk(box.nominal_peak("coupling")),
        worst_case_crosstalk=_crosstalk(box.greatest("coupling")),
        min_gap=least_gap(box, allowed) if allowed else None,
    )


def _known(found: Maximum) -> float | None:
    return found.value if found.value < math.inf else None


def _crosstalk(coupling: Maximum) -> float | None:
    return float(to_decibels(np.array(coupling.value))) if coupling.value < math.inf else None
