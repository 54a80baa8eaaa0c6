"""What a study has to say about a result: a code with its values, and the message for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from imagewg_report.locale import N_, _

Severity = Literal["obstacle", "accuracy", "doubt", "warning", "advice"]

_OBSTACLES = {
    "never_bound": N_(
        "No size can pass: the permittivity is too low for the effective index ever to reach "
        "{min_index:g}, the study’s min_effective_index."
    ),
    "step_too_coarse": N_(
        "No rod in steps of this size covers the band, but with a finer step one does."
    ),
    "band_not_covered": N_(
        "No rod of this {fixed} covers the band with a margin of {margin:percent}."
    ),
    "loss_not_reached": N_(
        "No single-mode rod of this {fixed} was found that meets the limit on loss. "
        "The least loss found is {value:.{decimals}f} {unit}, against a limit of {limit:g} {unit}."
    ),
    "limit_not_reached": N_("No size was found that also meets the {limit}."),
    "bends_too_tight": N_(
        "No single-mode rod of this {fixed} was found that holds its mode in the bends."
    ),
    "always_leaky": N_("No single-mode rod of this {fixed} was found that has no leaky mode."),
    "no_room": N_(
        "No rod in steps of this size fits under the cover, or in the trough, housing or feed."
    ),
    "tip_too_large": N_("The end of the feed’s tip is larger than the rod."),
    "feed_too_large": N_(
        "The feed is too large to solve: it needs {needed:,.0f} MB, and the limit is {limit:,} MB."
    ),
    "no_room_in_range": N_(
        "No rod in steps of this size has a/b from {low:g} to {high:g} and fits the design."
    ),
    "tolerance_too_large": N_("A tolerance is as large as the rod that the band calls for."),
    "too_lossy_to_size": N_("No size was found at which first-order theory is accurate enough."),
    "housing_too_large": N_(
        "As drawn, the housing is too large for any rod: even when empty, it carries a higher mode "
        "from {hertz:ghz} GHz."
    ),
    "no_single_mode_size": N_("No single-mode size was found for this material and band."),
}

_ON_ACCURACY = {
    "solver_range": "{warning}",
    "solver_range_at_corner": N_("At a corner of the tolerances: {warning}"),
    "first_order_error": N_(
        "The loss in the {part} is too high for first-order theory to be accurate: the effective "
        "index may be off by {index_error:.2g}, and the loss by {loss_error:percent}."
    ),
    "index_error": N_(
        "The loss in the {part} is too high for first-order theory to be accurate: the effective "
        "index may be off by {index_error:.2g}."
    ),
    "junctions_reflect": N_(
        "The mode odd1 starts to propagate in the housing at {hertz:ghz} GHz. Just above that, a "
        "bend’s junctions can lose twice as much as is shown."
    ),
    "feed_error": N_(
        "The feed’s result may be off by {decibels:.2g} dB in S21 and {reflection:.2g} in |S11|."
    ),
    "feed_resonates": N_(
        "The feed has a sharp resonance near {hertz:ghz} GHz, as when a higher mode is trapped in "
        "it. It is solved without damping, so a real one is shallower."
    ),
    "stray_ripple": N_(
        "One feed picks up the other’s stray power, which can move the insertion loss by up to "
        "{ripple:.2g} dB."
    ),
    "unbounded_ripple": N_(
        "One feed picks up the other’s stray power, and no bound was found on the ripple from "
        "that. The feeds are too close together, or shed too much for the line’s loss."
    ),
    "ripple_with_bends": N_(
        "The bound on the ripple from stray power has been checked only on straight lines."
    ),
    "housing_resonances": N_(
        "The feeds excite other modes of the housing, which can resonate between them. Those "
        "narrow dips are found only for the nominal guide on a straight line."
    ),
    "very_rough": N_(
        "The metal’s roughness is {depths:.2g} skin depths. Hammerstad’s factor for roughness "
        "levels off at 2, so the real conductor loss may be higher."
    ),
}

# After one of these, no conclusion is drawn from measured lines, or from their fit.
_DOUBTS = {
    "no_shared_frequency": N_("The lines share no frequency at which they all transmit."),
    "design_without_size": N_("No size was found for the design. Give it the size that was made."),
    "too_few_points": N_("With under {least} frequencies, the noise cannot be estimated."),
    "only_half_wavelengths": N_(
        "Every difference of length is near a multiple of half a wavelength, in {hertz:ghz} GHz. "
        "The feeds cannot be told from the guide. Add a line of another length."
    ),
    "lines_disagree": N_(
        "The lines disagree with each other, by about {degrees:.0f}° or {db:.1f} dB. A length may "
        "be mistyped, two files swapped, or a connection poor."
    ),
    "negative_delay": N_(
        "The longer line delays a pulse too little: the group index would be {group_index:.3f}. "
        "Two files may be swapped, a length mistyped, or the frequency steps too coarse."
    ),
    "unexpected_turn": N_(
        "The lines agree only with a count of whole turns that gives an index of {index:.3f}, "
        "far from the expected {expected:.3f}. Check the lengths, and the design or n_eff."
    ),
    "wrong_turn": N_(
        "The whole turns of phase may be miscounted, or a length mistyped: the group index is "
        "{group_index:.3f}, against {expected:.3f}. A turn is {step:.3f} in index. Add a line "
        "whose length differs less."
    ),
    "unchecked_turn": N_(
        "The whole turns of phase rest on the rough n_eff alone: the index of {index:.3f} may be "
        "off by a multiple of {step:.3f}. Add a line whose length differs less, or name a design."
    ),
    "fit_failed": N_("The fit found no guide that matches the lines."),
    "misfit": N_(
        "The model does not fit: the residuals are {times:.0f} times the noise. Check the lengths, "
        "and whether the design lacks a part, such as an air gap. Do not use the fitted values."
    ),
    "fit_at_limit": N_("The fit ends at the limit of what the {parameter} can be."),
    "undetermined": N_("The lines do not determine the {parameter}."),
}

_WARNINGS = {
    # Measured lines.
    "half_wavelengths": N_(
        "At {share:percent} of the frequencies, within {hertz:ghz} GHz, every difference of length "
        "is near a multiple of half a wavelength. Those values are poor, and no fit uses them."
    ),
    "lines_scatter": N_(
        "The lines differ from each other by about {degrees:.1f}° or {db:.2f} dB, which the "
        "uncertainty includes. Check the lengths and the connections."
    ),
    "coarse_grid": N_(
        "The line of {length:mm} has other frequencies than the rest, too far apart to interpolate "
        "well. Measure every line at the same frequencies."
    ),
    "misfit_explained": N_(
        "The residuals are {times:.0f} times the noise. The design’s tolerances, the lines’ own "
        "differences and the metal’s reactance can account for that, but check the lengths too."
    ),
    "correlated": N_(
        "The lines can hardly tell the {first} from the {second}: their correlation is "
        "{value:.4f}. Measure one in another way, and fit the other."
    ),
    # The size that was chosen.
    "best_on_lower_bound": N_(
        "The best rod lies on or near the lower bound of the shapes that were tried, a/b from "
        "{low:g} to {high:g}. A wider range in aspect_ratio may give a better one."
    ),
    "best_on_upper_bound": N_(
        "The best rod lies on or near the upper bound of the shapes that were tried, a/b from "
        "{low:g} to {high:g}. A wider range in aspect_ratio may give a better one."
    ),
    "shape_for_feed": N_(
        "The best rod for the goal does not pass with this feed, so the rod was sized at "
        "a/b = {ratio:g}."
    ),
    "shape_not_kept": N_(
        "In steps of this size the rod has a/b = {found:.3g}, not the {wanted:g} that was asked "
        "for. A finer step comes closer."
    ),
    # The inputs.
    "rod_too_large": N_(
        "The rod is about {factor:,.0f} times too large for its band. "
        "Check the units of its size and of the band."
    ),
    "rod_too_small": N_(
        "The rod is about {factor:,.0f} times too small for its band. "
        "Check the units of its size and of the band."
    ),
    "no_loss_tangent": N_("{material} has no loss_tangent, so the dielectric loss is unknown."),
    "part_without_loss_tangent": N_(
        "The {part} has no loss_tangent, so the dielectric loss is unknown."
    ),
    "resistivity_at_25": N_(
        "The {part}’s resistivity is taken as the same at every temperature. A semiconductor’s "
        "can fall many times when it is hot, so the real loss may be far higher."
    ),
    "measured_far_away": N_(
        "The data for {material} was measured at {frequencies:ghz} GHz, far from this band."
    ),
    "not_a_dielectric": N_(
        "The {part} absorbs too strongly to guide a wave: its loss tangent, with any conduction, "
        "is {loss_tangent:.3g} in this band. The results for a low-loss guide do not apply."
    ),
    "no_verdict": N_(
        "There is no verdict, and no requirement passes: "
        "the error of first-order theory could change the answer."
    ),
    # The modes.
    "too_many_modes": N_(
        "The rod has too many modes at the band’s top for the dominant one to be followed."
    ),
    "not_bound": N_(
        "In part of the band the mode is not bound in practice, and has no loss value there."
    ),
    "cut_off_in_housing": N_(
        "In part of the band the dominant mode is cut off by the housing, and has no values there."
    ),
    "damped": N_(
        "The verdict assumes that absorber removes the housing’s own modes, and takes nothing from "
        "a straight guide’s dominant mode. Other modes that propagate at {hertz:ghz} GHz: {count}."
    ),
    "walls_hold_limit": N_(
        "With no side walls, the rod guides a second mode from {hertz:ghz} GHz. Absorber on the "
        "walls can lower the single-mode limit towards that."
    ),
    "backward_wave": N_(
        "A second mode can run as a backward wave from {hertz:ghz} GHz, under the single-mode "
        "limit. No band that reaches above that can pass."
    ),
    "leaky_mode": N_(
        "A slowly leaking {symmetry} mode lies in the band. At {hertz:ghz} GHz it has an "
        "effective index of {n_eff:.3f} and leaks {loss:.3g} dB/m. A line is single-mode only if "
        "it is long enough for that mode to lose {needed:g} dB."
    ),
    "cut_off_again": N_(
        "The mode {mode} is guided only in {hertz:ghz} GHz, and is cut off again in this band. "
        "The single-mode limit is its first onset, so the verdict does not count that."
    ),
    "odd_mode_cut_off": N_(
        "The pair’s odd mode is cut off in the band, so the power that it would carry radiates. "
        "The coupling length and the crosstalk are unknown there."
    ),
    "coupling_unresolved": N_(
        "The rods are so far apart that their coupling is too weak to resolve, in all or part of "
        "the band. There the coupling length is longer than is shown, and the crosstalk lower."
    ),
    # A feed.
    "feed_unsolved": N_("The feed could not be solved, so its loss is unknown. {reason}"),
    "waveguide_overmoded": N_(
        "The feed’s waveguide is overmoded from {hertz:ghz} GHz. The results are for its TE10 "
        "mode, and count the power in any other as lost."
    ),
    # A route.
    "bend_too_tight": N_(
        "The bend of radius {radius:mm} is too tight: no guided mode was found in it, in all or "
        "part of the band. The route’s loss is unknown there."
    ),
    "junction_unknown": N_(
        "The bend of radius {radius:mm} radiates up to {radiation:.3g} dB in a right angle. "
        "That is too much for the loss at its junctions to be found, so the route loses more "
        "than is shown."
    ),
    "bend_too_tight_at_corner": N_(
        "Within the tolerances, a rod can be made that radiates too much in a bend for its loss "
        "to be found."
    ),
    "bend_radiates": N_(
        "The bend of radius {radius:mm} radiates up to {radiation:.3g} dB in a right angle. "
        "The insertion loss includes that."
    ),
    "junctions_interfere": N_(
        "Some junctions are close enough for the waves that they scatter to interfere. "
        "The route may lose up to {extra:.2g} dB more than is shown."
    ),
    "route_crosses": N_("The route crosses or touches itself, at segments {first} and {second}."),
    "route_closes": N_("Segment {first} of the route is a full circle, so it meets its own start."),
    "route_too_close": N_(
        "The route runs within its own clearance: segments {first} and {second} are {gap:mm} "
        "apart, and the field reaches {clearance:mm}. Its loss leaves out their coupling."
    ),
    # What a pass covers.
    "loss_passes_only_as_drawn": N_(
        "Only the nominal rod meets max_loss. Within the tolerances the loss reaches "
        "{value:.{decimals}f} {unit}, over the limit of {limit:g} {unit}. "
        "Use max_worst_case_loss to require it of every rod."
    ),
    "no_coupler_touchstone": N_(
        "There is no four-port Touchstone file, since the loss or the coupling is not known "
        "across the whole band."
    ),
    "no_touchstone": N_(
        "There is no Touchstone file, since the loss is not known across the whole band."
    ),
    "at_sweep_point": N_("At {value}: {notice}"),
    "at_sweep_points": N_("At {value}, and likewise at {others} more: {notice}"),
}

_ADVICE = {
    "main_loss": N_("The greatest share of the loss, {share:percent}, is in the {part}."),
    "layer_at_fault": N_(
        "The layer of {thickness:mm} is at fault: without it, the rod would cover that edge of the "
        "band."
    ),
    "main_tolerance": N_("The tolerance on the {parameter} costs most of the margin."),
    "main_temperature": N_("The temperature costs most of the margin."),
    "main_yield_loss": N_("Most of the units that fail are lost to one cause: {cause}."),
    "lower_cover": N_("With the cover at {height:mm}, under half a wavelength, the design passes."),
    "smaller_housing": N_(
        "The largest housing found that is single-mode is {width:mm} wide and {height:mm} high. "
        "In it the design passes."
    ),
    "smaller_housing_not_enough": N_(
        "The largest housing found that is single-mode is {width:mm} wide and {height:mm} high. "
        "In it the design still does not pass: {causes}."
    ),
    "smaller_housing_and_horn": N_(
        "The largest housing found that is single-mode is {width:mm} wide and {height:mm} high. "
        "The feed then needs a horn whose mouth fits in it."
    ),
    "damp_housing": N_(
        "If absorber removes the housing’s own modes, set damped to true. The design then passes."
    ),
    "damp_housing_not_enough": N_(
        "If absorber removes the housing’s own modes, set damped to true. The guide is then "
        "single-mode, but still does not pass: {causes}."
    ),
    "longer_line": N_("The leaky mode dies away on a line of {length:mm} or more."),
}

_TABLES: dict[Severity, dict[str, str]] = {
    "obstacle": _OBSTACLES,
    "accuracy": _ON_ACCURACY,
    "doubt": _DOUBTS,
    "warning": _WARNINGS,
    "advice": _ADVICE,
}
_SEVERITIES = {code: severity for severity, table in _TABLES.items() for code in table}


@dataclass(frozen=True)
class Message:
    """A message with its values, in SI units and dB. It is translated when it is shown."""

    text: str
    values: Mapping[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return _(self.text, **self.values)


@dataclass(frozen=True, kw_only=True)
class Notice(Message):
    """A message about a design. Logic reads its code and its severity, never its text."""

    code: str
    severity: Severity

    @classmethod
    def of(cls, code: str, **values: object) -> "Notice":
        severity = _SEVERITIES[code]
        return cls(_TABLES[severity][code], values, code=code, severity=severity)


PARTS = {
    "rod": Message(N_("rod")),
    "layer": Message(N_("layer")),
    "sheet": Message(N_("sheet")),
    "trough": Message(N_("trough")),
    "housing": Message(N_("housing")),
    "metal": Message(N_("metal")),
    "radiation": Message(N_("bends’ radiation")),
    "junction": Message(N_("junctions")),
    "feed": Message(N_("feeds")),
}
"""A part, or another place where power is lost, as the value of a notice."""


@dataclass(frozen=True)
class Failure:
    """Stands where a result would, with our notice or the solver's own message."""

    cause: Notice | str

    @classmethod
    def of(cls, error: Exception) -> "Failure":
        """The failure that a `SolverError` stands for."""
        return cls(error.args[0])

    @property
    def reason(self) -> str:
        """The cause, in the current language."""
        return format(self.cause)
