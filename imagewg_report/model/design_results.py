"""The results of a design, in SI units and dB."""

import math
from dataclasses import dataclass

from imagewg_report.model.assessment import Answer, Assessment, Check, Verdict
from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.mode_limits import ModeLimits, UsableBand
from imagewg_report.model.network import Network
from imagewg_report.model.notices import Failure, Notice, Severity
from imagewg_report.model.parameters import parameter
from imagewg_report.model.production import AtTemperature
from imagewg_report.model.quantities import Rule
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.support.summary import counted, summary


@dataclass(frozen=True)
class Sensitivity:
    """The worst that one tolerance, or the temperature, does alone."""

    parameter: str
    deviations: tuple[float, float]
    """How far the parameter may go down and up."""
    limit_shift: float | None
    usable_shift: float | None
    """Both in hertz."""
    loss_shift: float | None = None
    """In dB/m, at the frequency of the nominal rod's greatest loss."""
    phase_range: float | None = None
    """In radians."""
    share: float | None = None
    """Its part of what all of them, each alone, take from the margin of `Analysis.ranked_by`."""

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
    coupling_is_unresolved: FloatArray
    """1 where the coupling is too weak to resolve, so that the two above are only bounds."""
    network: Network | None = None
    """Where the design has a length or a route."""
    feed: Network | None = None
    """One feed on a matched guide. Where this is set, `network` is flange to flange."""

    def __repr__(self) -> str:
        ends = dict.fromkeys(f"{f / 1e9:g}" for f in (self.frequency.min(), self.frequency.max()))
        return summary(self, counted(len(self.frequency), "point"), f"{'–'.join(ends)} GHz")

    @property
    def total_loss(self) -> FloatArray:
        return self.dielectric_loss + self.conductor_loss


@dataclass(frozen=True, kw_only=True)
class Analysis(Assessment):
    """An assessment, with all else that the vector solver says of the rod in its band.

    Attributes:
        limits: The cut-offs, as B.
        sensitivities: What each tolerance, and the temperature, does alone; the costliest first.
        ranked_by: The rule with the least margin, by which they are ranked.
        temperatures: The nominal rod when cold, at 25 °C and when hot.
        points: The dominant mode at the design's spot frequencies.
        across_band: The same at even steps across the band, without the feeds.
        feed: One feed across the band.
        flange_to_flange: The line with its feeds, sampled finely enough to show every ripple.
        at_greatest_loss: That line at one frequency, with each of its segments.
        min_gap: The least gap that meets `max_crosstalk`, in metres.
        min_bend_radius: From which a right angle radiates under 0.1 dB, in metres.
        best_bend_radius: At which a right angle loses least, in metres.
    """

    size: Size
    nominal: UsableBand
    worst_case: UsableBand
    limits: ModeLimits
    sensitivities: tuple[Sensitivity, ...]
    points: FrequencyResponse
    across_band: FrequencyResponse
    feed: Network | None = None
    flange_to_flange: Network | None = None
    at_greatest_loss: Network | None = None
    min_gap: float | None = None
    min_bend_radius: float | None = None
    best_bend_radius: float | None = None
    ranked_by: Rule | None = None
    temperatures: tuple[AtTemperature, ...] = ()

    def __repr__(self) -> str:
        loss = "unknown" if self.worst_loss is None else f"up to {self.worst_loss:.4g} dB/m"
        return summary(self, str(self.nominal), f"loss {loss}")

    @property
    def edge_sensitivities(self) -> list[Sensitivity]:
        """Those that move the usable band."""
        return [each for each in self.sensitivities if parameter(each.parameter).moves == "modes"]

    @property
    def line(self) -> Network | None:
        """The whole line across the band, with its feeds if it has any."""
        return self.flange_to_flange if self.design.feed else self.across_band.network

    @property
    def has_feed(self) -> bool:
        """Whether there is a feed with S-parameters."""
        return self.is_reliable and self.feed is not None and self.feed.is_complete

    @property
    def has_line(self) -> bool:
        """Whether the design has a line with a loss at every frequency, and so S-parameters."""
        return self.is_reliable and self.line is not None and self.line.is_complete

    @property
    def has_coupler(self) -> bool:
        """Whether a pair has a length, a loss and both modes, and so S-parameters."""
        return self.is_reliable and None not in (self.worst_loss, self.worst_crosstalk)


@dataclass(frozen=True)
class DesignResult:
    """A design, solved.

    Attributes:
        assessment: Its answer and its checks. Unless the solver failed, it is an `Analysis`.
        edc: The paper's limits for the bare rod.
        offer: For a rod that fails, the assessment of the nearest size that does better.
        widest_band: Set where the program had to choose a size and none covers the band.
    """

    assessment: Assessment
    edc: ModeLimits | None = None
    offer: Assessment | None = None
    widest_band: UsableBand | None = None

    def __repr__(self) -> str:
        size, warnings = str(self.size or "no size"), counted(len(self.remarks), "warning")
        return summary(self, repr(self.design.name), size, self.assessment.brief, warnings)

    @property
    def design(self) -> Design:
        return self.assessment.design

    @property
    def size(self) -> Size | None:
        """None only where the program had to choose one and failed."""
        return self.assessment.size

    @property
    def answer(self) -> Answer:
        return self.assessment.answer

    @property
    def verdict(self) -> Verdict | None:
        return self.assessment.verdict

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.assessment.checks

    @property
    def requirements(self) -> dict[str, bool]:
        return self.assessment.requirements

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.assessment.notices

    @property
    def nearest_size(self) -> Size | None:
        return self.offer.size if self.offer else None

    @property
    def analysis(self) -> Analysis | None:
        """The vector solver's results, if there are any."""
        return self.assessment if isinstance(self.assessment, Analysis) else None

    @property
    def vector(self) -> Analysis | Failure:
        """The vector solver's results, or why there are none."""
        found = self.analysis or self.assessment.failure
        assert found is not None
        return found

    @property
    def obstacle(self) -> str | None:
        """Why no size does all that the design asks."""
        return next(iter(self.sentences("obstacle")), None)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.sentences("accuracy", "warning")

    @property
    def remarks(self) -> list[str]:
        """The obstacle, if there is one, and then the warnings."""
        return [*self.sentences("obstacle"), *self.warnings]

    def sentences(self, *severities: Severity) -> tuple[str, ...]:
        """The notices of some severities, in the current language."""
        return tuple(str(notice) for notice in self.notices if notice.severity in severities)

    @property
    def cross_section(self) -> CrossSection:
        assert self.size is not None
        return CrossSection.of(self.design, self.size)

    @property
    def clearance(self) -> tuple[float, float] | None:
        """The greatest in the band, beside the rod and above it; None in a housing, or unknown."""
        if self.design.housing or not self.analysis:
            return None
        band = self.analysis.across_band
        side, top = float(band.clearance_side.max()), float(band.clearance_top.max())
        return (side, top if math.isfinite(top) else 0.0) if math.isfinite(side) else None

    @property
    def hz_per_B(self) -> float:
        """The frequency at which this rod's B is 1."""
        return self.cross_section.hz_per_B

    unit = hz_per_B  # its name in release 1.0
