"""What a study finds. Frequencies of a case are the normalised B; a design's are in SI units."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.inputs import Band, Design, Material, Method, Requirements, Spec
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.modes import Mode
from imagewg_report.physics.scaling import fractional_bandwidth
from imagewg_report.support.rounding import AT_LIMIT


@dataclass(frozen=True)
class Character:
    """How a vector mode, at its cut-off, compares with the paper's modes."""

    resembles: tuple[str, ...]
    ex_share: float
    hybrid: bool


@dataclass(frozen=True)
class ModeLimits:
    """One method's answer for one cross-section, as normalised frequencies B."""

    method: Method
    cutoffs: Mapping[str, float]
    first_higher_modes: tuple[str, ...]
    single_mode_limit: float
    usable_from: float | None
    character: Mapping[str, Character] = field(default_factory=dict)
    warning: str | None = None

    @property
    def fractional_bandwidth(self) -> float | None:
        return fractional_bandwidth(self.usable_from, self.single_mode_limit)

    @property
    def in_order(self) -> dict[str, float]:
        """The cut-offs from lowest to highest, with the first higher mode's even if not listed."""
        every = dict.fromkeys(self.first_higher_modes, self.single_mode_limit) | dict(self.cutoffs)
        return dict(sorted(every.items(), key=lambda item: round(item[1], 9)))

    def span(self, unit: float) -> "UsableBand":
        """The usable band in hertz, given the rod's hertz per B."""
        return UsableBand(
            self.usable_from and self.usable_from * unit, self.single_mode_limit * unit
        )

    @property
    def hybrid(self) -> bool:
        """Whether the first higher mode is a hybrid of both polarisations."""
        first = self.character.get(self.first_higher_modes[0])
        return first is not None and first.hybrid

    @property
    def resembles(self) -> tuple[str, ...]:
        """The first higher mode, in the paper's names."""
        first = self.character.get(self.first_higher_modes[0])
        return first.resembles if first else self.first_higher_modes


@dataclass(frozen=True)
class Case:
    """One material at one aspect ratio. `vector` is None where that method was not asked for."""

    material: Material
    aspect_ratio: float
    edc: ModeLimits
    vector: ModeLimits | Failure | None = None

    @property
    def rigorous(self) -> ModeLimits | None:
        """The vector solver's answer, if there is one."""
        return self.vector if isinstance(self.vector, ModeLimits) else None

    @property
    def headline(self) -> ModeLimits | None:
        """The answer to quote: the vector one where it was asked for, so None if that failed."""
        return self.edc if self.vector is None else self.rigorous

    @property
    def limit_error(self) -> float | None:
        """EDC's relative error in the single-mode limit."""
        if self.rigorous is None:
            return None
        return self.edc.single_mode_limit / self.rigorous.single_mode_limit - 1

    @property
    def usable_error(self) -> float | None:
        """EDC's relative error in the usable band's lower edge."""
        if not (self.rigorous and self.rigorous.usable_from and self.edc.usable_from):
            return None
        return self.edc.usable_from / self.rigorous.usable_from - 1

    @property
    def methods_disagree(self) -> bool:
        """Whether the vector solver's first higher mode is none of EDC's."""
        first = self.edc.first_higher_modes
        return self.rigorous is not None and set(first).isdisjoint(self.rigorous.resembles)


FORMULAS = ("simple", "cubic", "exact")
"""The formulas by which a published cut-off may have been computed."""


@dataclass(frozen=True)
class Compared:
    """A published cut-off beside the one computed here by the same formula."""

    printed: Decimal
    computed: float

    @property
    def agrees(self) -> bool:
        """Whether the two are within one unit of the printed figure's last digit."""
        last_digit = 10.0 ** int(self.printed.as_tuple().exponent)
        return abs(self.computed - float(self.printed)) <= last_digit


@dataclass(frozen=True)
class ComparedRow:
    """One guide's mode in a published table, with its figures by formula."""

    mode: Mode
    permittivity: float
    aspect_ratio: float
    figures: Mapping[str, Compared]
    rigorous: Decimal | None
    rigorous_source: str | None


@dataclass(frozen=True)
class ComparedTable:
    """A published table, recomputed."""

    title: str
    notes: str | None
    rows: tuple[ComparedRow, ...]


class Score(NamedTuple):
    """In how many of the trials that a study offers a conclusion held."""

    held: int
    trials: int


@dataclass(frozen=True)
class Conclusion:
    """One of the paper's conclusions, with its score by each method."""

    code: str
    edc: Score
    vector: Score


class Verdict(StrEnum):
    """Whether a rod carries one well-bound mode across its band."""

    MULTIMODE = "multimode"
    WEAKLY_GUIDED = "weakly-guided"
    MARGINAL = "marginal"
    SINGLE_MODE = "single-mode"


@dataclass(frozen=True)
class UsableBand:
    """A usable band in hertz. `low` is None where the mode never binds well enough."""

    low: float | None
    high: float

    def upper_margin(self, band: Band) -> float:
        """f_limit / f_max − 1."""
        return self.high / band.high - 1

    def lower_margin(self, band: Band) -> float | None:
        """f_min / f_usable − 1."""
        return band.low / self.low - 1 if self.low else None

    def ends_below(self, band: Band) -> bool:
        """Whether a second mode propagates at the band's top."""
        return band.high > self.high * (1 + AT_LIMIT)

    def starts_above(self, band: Band) -> bool:
        """Whether the mode is weakly bound at the band's bottom."""
        return self.low is None or band.low < self.low * (1 - AT_LIMIT)


@dataclass(frozen=True)
class Sensitivity:
    """The worst that one tolerance, alone, does to each edge of the usable band, in hertz."""

    parameter: str
    deviations: tuple[float, float]
    """How far the parameter may go down and up."""
    limit_shift: float
    usable_shift: float | None

    @property
    def tolerance(self) -> float:
        """The ± amount, or the larger side."""
        return max(self.deviations)


@dataclass(frozen=True)
class FrequencyResponse:
    """The dominant mode at several frequencies, in SI units and dB/m; NaN where not known."""

    frequency: FloatArray
    n_eff: FloatArray
    group_index: FloatArray
    guide_wavelength: FloatArray
    group_delay: FloatArray
    dispersion: FloatArray
    power_in_rod: FloatArray
    clearance_side: FloatArray
    clearance_top: FloatArray
    dielectric_loss: FloatArray
    conductor_loss: FloatArray

    @property
    def total_loss(self) -> FloatArray:
        return self.dielectric_loss + self.conductor_loss


@dataclass(frozen=True)
class Analysis:
    """All that the vector solver says of a rod in its band."""

    limits: ModeLimits
    nominal: UsableBand
    worst_case: UsableBand
    sensitivities: tuple[Sensitivity, ...]
    points: FrequencyResponse
    across_band: FrequencyResponse
    worst_loss: float | None
    """The nominal rod's greatest loss in the band."""
    worst_case_loss: float | None
    """The greatest loss in the band, anywhere within the tolerances."""

    def verdict(self, band: Band) -> Verdict:
        if self.nominal.ends_below(band):
            return Verdict.MULTIMODE
        if self.nominal.starts_above(band):
            return Verdict.WEAKLY_GUIDED
        if self.worst_case.ends_below(band) or self.worst_case.starts_above(band):
            return Verdict.MARGINAL
        return Verdict.SINGLE_MODE

    def limited_losses(self, wanted: Requirements) -> dict[str, tuple[float | None, float]]:
        """For each requirement on loss that is set: the loss that it limits, and the limit."""
        pairs = {
            "max_loss": (self.worst_loss, wanted.max_loss),
            "max_worst_case_loss": (self.worst_case_loss, wanted.max_worst_case_loss),
        }
        return {name: (loss, limit) for name, (loss, limit) in pairs.items() if limit is not None}


@dataclass(frozen=True)
class DesignResult:
    """A design, solved. `size` is None only where the program had to choose one and failed."""

    design: Design
    size: Size | None
    edc: ModeLimits | None
    vector: Analysis | Failure
    verdict: Verdict | None
    widest_band: UsableBand | None = None
    """Set where the program had to choose a size and none covers the band."""
    nearest_size: Size | None = None
    hindrance: Notice | None = None
    """Why no size does all that the design asks."""
    notices: tuple[Notice, ...] = ()

    @property
    def obstacle(self) -> str | None:
        """The hindrance as a sentence."""
        return str(self.hindrance) if self.hindrance else None

    @property
    def warnings(self) -> tuple[str, ...]:
        """The notices as sentences."""
        return tuple(map(str, self.notices))

    @property
    def analysis(self) -> Analysis | None:
        """The vector solver's answer, if there is one."""
        return self.vector if isinstance(self.vector, Analysis) else None

    @property
    def cross_section(self) -> CrossSection:
        assert self.size is not None
        return CrossSection.of(self.design, self.size)

    @property
    def hz_per_B(self) -> float:
        """The frequency at which this rod's B is 1."""
        return self.cross_section.hz_per_B

    unit = hz_per_B  # its name in release 1.0

    @property
    def remarks(self) -> list[str]:
        """The obstacle, if there is one, and then the warnings."""
        return [*filter(None, [self.obstacle]), *self.warnings]

    @property
    def needs_another_size(self) -> bool:
        """Whether the rod fails in a way that another size might cure; an unknown loss is not."""
        losses = self.analysis.limited_losses(self.design.requirements) if self.analysis else {}
        too_lossy = any(loss is not None and loss > limit for loss, limit in losses.values())
        return self.verdict is not Verdict.SINGLE_MODE or too_lossy

    @property
    def has_line(self) -> bool:
        """Whether the design has a length and a loss at every frequency, and so S-parameters."""
        known = self.verdict and self.analysis and self.analysis.worst_loss is not None
        return bool(self.design.length and known)

    @property
    def requirements(self) -> dict[str, bool]:
        """Whether each requirement that the design sets is met. Without a verdict, none is."""
        wanted = self.design.requirements
        passed = {name: False for name, value in vars(wanted).items() if value}
        if wanted.single_mode:
            passed["single_mode"] = self.verdict is Verdict.SINGLE_MODE
        if self.verdict and self.analysis:
            for name, (loss, limit) in self.analysis.limited_losses(wanted).items():
                passed[name] = loss is not None and loss <= limit
        return passed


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

    @property
    def failures(self) -> list[str]:
        """A sentence for each thing that could not be solved."""
        outcomes: list[tuple[object, object]] = [
            *((_label(case), case.vector) for case in self.cases if case.vector),
            *((result.design.name, result.vector) for result in self.designs),
            *(self.curves.failures if self.curves else ()),
        ]
        return [f"{name}: {what.reason}" for name, what in outcomes if isinstance(what, Failure)]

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
        ]

    @property
    def requirements_met(self) -> bool:
        return all(all(result.requirements.values()) for result in self.designs)

    def to_dict(self) -> dict[str, Any]:
        """The content of `results.json`."""
        from imagewg_report.model.results_file import to_dict

        return to_dict(self)


def _label(case: Case) -> str:
    return f"{case.material.name}, a/b = {case.aspect_ratio:g}"
