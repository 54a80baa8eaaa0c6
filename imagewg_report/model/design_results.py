"""The results of a design, in SI units and dB."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.inputs import Band, Design, Requirements
from imagewg_report.model.mode_limits import ModeLimits, UsableBand
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.support.summary import counted, summary


class Verdict(StrEnum):
    """Whether a rod carries one well-bound mode across its band."""

    MULTIMODE = "multimode"
    WEAKLY_GUIDED = "weakly-guided"
    MARGINAL = "marginal"
    SINGLE_MODE = "single-mode"


def verdict_of(nominal: UsableBand, worst_case: UsableBand, band: Band) -> Verdict:
    if nominal.ends_below(band):
        return Verdict.MULTIMODE
    if nominal.is_weak_in(band):
        return Verdict.WEAKLY_GUIDED
    if worst_case.ends_below(band) or worst_case.is_weak_in(band):
        return Verdict.MARGINAL
    return Verdict.SINGLE_MODE


@dataclass(frozen=True)
class Sensitivity:
    """The worst that one tolerance, alone, does to each edge of the usable band, in hertz."""

    parameter: str
    deviations: tuple[float, float]
    """How far the parameter may go down and up."""
    limit_shift: float | None
    usable_shift: float | None

    @property
    def tolerance(self) -> float:
        """The ± amount, or the larger side."""
        return max(self.deviations)


@dataclass(frozen=True)
class BendResponse:
    """The bent mode of one radius at several frequencies; NaN where the bend has none."""

    radius: float
    n_eff: FloatArray
    group_index: FloatArray
    dielectric_loss: FloatArray
    conductor_loss: FloatArray
    """Both in dB per metre of the centre line."""
    radiation: FloatArray
    """In dB for a right angle."""
    radiation_is_bound: NDArray[np.bool_]
    """Where the radiation is too small to resolve, and the value is an upper bound."""
    junction: FloatArray
    """In dB, for one junction with the straight guide; NaN where the bend radiates too much."""


@dataclass(frozen=True)
class RouteResponse:
    """A line's losses in dB and its delay: a row for each segment, a column for each frequency."""

    bends: tuple[BendResponse, ...]
    """One for each radius, from the tightest."""
    dielectric: FloatArray
    conductor: FloatArray
    radiation: FloatArray
    junction: FloatArray
    """At each segment's start, and in a last row at the line's end."""
    delay: FloatArray
    wavelengths: FloatArray
    """The electrical length, in guide wavelengths."""

    @property
    def insertion_loss(self) -> FloatArray:
        """The total at each frequency. It leaves out any junction whose loss is unknown."""
        along = (self.dielectric + self.conductor + self.radiation).sum(axis=0)
        return np.asarray(along + np.nansum(self.junction, axis=0))

    @property
    def is_complete(self) -> bool:
        """Whether every loss is known at every frequency."""
        return bool(np.isfinite(self.insertion_loss + self.junction.sum(axis=0)).all())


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
    surface_index: FloatArray
    rod_loss: FloatArray
    layer_loss: FloatArray
    sheet_loss: FloatArray
    ground_loss: FloatArray
    cover_loss: FloatArray
    wall_loss: FloatArray
    n_even: FloatArray
    n_odd: FloatArray
    coupling_length: FloatArray
    crosstalk: FloatArray
    """In dB. This and the three above are the pair's; all the others are those of one rod alone."""
    route: RouteResponse | None = None
    """Where the design has a length or a route."""

    def __repr__(self) -> str:
        ends = dict.fromkeys(f"{f / 1e9:g}" for f in (self.frequency.min(), self.frequency.max()))
        return summary(self, counted(len(self.frequency), "point"), f"{'–'.join(ends)} GHz")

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
    worst_crosstalk: float | None = None
    worst_case_crosstalk: float | None = None
    """The same two for a pair's crosstalk, in dB."""
    min_gap: float | None = None
    """The least gap that meets `max_crosstalk`."""
    worst_insertion_loss: float | None = None
    worst_case_insertion_loss: float | None = None
    """The same two for the loss of the length or the route, in dB."""
    min_bend_radius: float | None = None
    best_bend_radius: float | None = None

    def __repr__(self) -> str:
        loss = "unknown" if self.worst_loss is None else f"up to {self.worst_loss:.4g} dB/m"
        return summary(self, str(self.nominal), f"loss {loss}")

    def verdict(self, band: Band) -> Verdict:
        return verdict_of(self.nominal, self.worst_case, band)

    def limited_losses(self, wanted: Requirements) -> dict[str, tuple[float | None, float]]:
        """For each requirement on loss that is set: the loss that it limits, and the limit."""
        pairs = {
            "max_loss": (self.worst_loss, wanted.max_loss),
            "max_worst_case_loss": (self.worst_case_loss, wanted.max_worst_case_loss),
            "max_insertion_loss": (self.worst_case_insertion_loss, wanted.max_insertion_loss),
        }
        return {name: (loss, limit) for name, (loss, limit) in pairs.items() if limit is not None}

    def limited_values(self, wanted: Requirements) -> dict[str, tuple[float | None, float]]:
        """The same for every requirement that has a limit."""
        values = self.limited_losses(wanted)
        if wanted.max_crosstalk is not None:
            values["max_crosstalk"] = self.worst_case_crosstalk, wanted.max_crosstalk
        return values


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

    def __repr__(self) -> str:
        unmet = [name for name, met in self.requirements.items() if not met]
        return summary(
            self,
            repr(self.design.name),
            str(self.size or "no size"),
            self.verdict or ("no verdict" if self.analysis else "not solved"),
            *(f"fails {name}" for name in unmet),
            counted(len(self.remarks), "warning"),
        )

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
        # A bend that radiates too much has no value, though the materials' losses are known.
        too_tight = "max_insertion_loss" in losses and losses["max_insertion_loss"][0] is None
        too_lossy = too_lossy or (too_tight and self.design.loss_is_known)
        return self.verdict is not Verdict.SINGLE_MODE or too_lossy

    @property
    def has_line(self) -> bool:
        """Whether the design has a line with a loss at every frequency, and so S-parameters."""
        line = self.analysis.across_band.route if self.analysis else None
        return line is not None and line.is_complete and self._loss_is_solved

    @property
    def has_coupler(self) -> bool:
        """Whether a pair has a length, a loss and both modes, and so S-parameters."""
        coupled = self.analysis is not None and self.analysis.worst_crosstalk is not None
        return coupled and self._loss_is_solved

    @property
    def _loss_is_solved(self) -> bool:
        return bool(self.verdict and self.analysis and self.analysis.worst_loss is not None)

    @property
    def requirements(self) -> dict[str, bool]:
        """Whether each requirement that the design sets is met. Without a verdict, none is."""
        wanted = self.design.requirements
        passed = {name: False for name, value in vars(wanted).items() if value}
        if wanted.single_mode:
            passed["single_mode"] = self.verdict is Verdict.SINGLE_MODE
        if self.verdict and self.analysis:
            for name, (value, limit) in self.analysis.limited_values(wanted).items():
                passed[name] = value is not None and value <= limit
        return passed
