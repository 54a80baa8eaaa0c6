"""Whether a design passes, by the cheapest way that is sure."""

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Failure
from imagewg_report.model.sweep_results import Outcome
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design import assumptions
from imagewg_report.study.design.analysis import Settings
from imagewg_report.study.design.quick_outcome import checked, quick_outcome
from imagewg_report.study.design.tolerances import ToleranceBox
from imagewg_report.study.solve_design import solve_design


def outcome_of(design: Design, settings: Settings) -> Outcome:
    """A design without a size is sized anew."""
    try:
        if not (design.width and design.height):
            return Outcome.of(solve_design(design, settings))
        box = ToleranceBox(design, Size(design.width, design.height), settings.min_index)
        if notice := assumptions.absorber(box):
            return Outcome(design, box.size, failure=Failure(notice))
        return checked(box, quick_outcome(box))
    except SolverError as error:
        return Outcome(design, failure=Failure(str(error)))
