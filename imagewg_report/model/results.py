"""What a whole study finds."""

from dataclasses import dataclass
from typing import Any

from imagewg_report.locale import _
from imagewg_report.model.case_results import Case, ComparedTable, Conclusion
from imagewg_report.model.chart_data import Curves
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.measurement_results import MeasurementResult
from imagewg_report.model.notices import Failure
from imagewg_report.model.study_spec import Spec
from imagewg_report.model.sweep_results import SweepResult
from imagewg_report.support.summary import counted, summary


@dataclass(frozen=True)
class Results:
    """A solved study, as `solve` gives it.

    Attributes:
        spec: The study that was solved.
        cases: The grid, materials outermost. Its frequencies are the normalised B.
        designs: A result for each design, in hertz, metres and dB/m.
        comparisons: The published tables, recomputed.
        curves: The data of the charts, only when a report was built.
        conclusions: The paper's conclusions with their scores, if the spec asks for them.
        sweeps: A result for each sweep, with its values in SI units.
        measurements: A result for each measurement.

    >>> import imagewg_report as iw
    >>> from pathlib import Path
    >>> _ = Path("study.yaml").write_text("{materials: [2.25], aspect_ratios: [1]}")
    >>> round(iw.solve("study.yaml").cases[0].edc.single_mode_limit, 3)
    1.272
    """

    spec: Spec
    cases: tuple[Case, ...]
    designs: tuple[DesignResult, ...]
    comparisons: tuple[ComparedTable, ...] = ()
    curves: Curves | None = None
    conclusions: tuple[Conclusion, ...] = ()
    sweeps: tuple[SweepResult, ...] = ()
    measurements: tuple[MeasurementResult, ...] = ()

    def __repr__(self) -> str:
        return summary(
            self,
            repr(self.spec.title),
            counted(len(self.cases), "case"),
            counted(len(self.designs), "design"),
            counted(len(self.sweeps), "sweep"),
            counted(len(self.measurements), "measurement"),
            counted(len(self.failures), "failure"),
            counted(len(self.warnings), "warning"),
            None if self.requirements_met else "a requirement is not met",
        )

    @property
    def failures(self) -> list[str]:
        """A sentence for each thing that could not be solved."""
        outcomes: list[tuple[object, object]] = [
            *((_label(case), case.vector) for case in self.cases if case.vector),
            *((result.design.name, result.vector) for result in self.designs),
            *(
                (each.sweep.point_name(point.value), point.outcome.failure)
                for each in self.sweeps
                for point in each.points
            ),
            *((each.measurement.name, each.failure) for each in self.measurements),
            *(self.curves.failures if self.curves else ()),
        ]
        return [
            _("{name}: {fact}", name=name, fact=what.reason)
            for name, what in outcomes
            if isinstance(what, Failure)
        ]

    @property
    def warnings(self) -> list[str]:
        """A sentence for each result that needs care."""
        return [
            *self.spec.warnings,
            *(
                f"{_label(case)}: {case.rigorous.warning}"
                for case in self.cases
                if case.rigorous and case.rigorous.warning
            ),
            *(f"{each.design.name}: {text}" for each in self.designs for text in each.remarks),
            *(f"{each.sweep.name}: {text}" for each in self.sweeps for text in each.warnings),
            *(f"{m.measurement.name}: {text}" for m in self.measurements for text in m.warnings),
        ]

    @property
    def requirements_met(self) -> bool:
        return all(all(result.requirements.values()) for result in self.designs)

    @property
    def passed(self) -> bool:
        """Whether every design's answer is `pass`."""
        return all(result.assessment.passed for result in self.designs)

    def to_dict(self) -> dict[str, Any]:
        """The content of `results.json`."""
        from imagewg_report.model.results_file import to_dict

        return to_dict(self)


def _label(case: Case) -> str:
    return _("{material}, a/b = {ratio:g}", material=case.material.label, ratio=case.aspect_ratio)
