"""What a study has to say about a result: a code with its values, and the sentence for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Any

from imagewg_report.support.rounding import decimals_against, decimals_for
from imagewg_report.support.text import listing

SENTENCES = {
    # Why no size passes.
    "never_bound": (
        "No size can pass: the permittivity is too low for the effective index ever to reach "
        "{min_index:g}, the study’s min_effective_index."
    ),
    "step_too_coarse": (
        "No rod in steps of this size covers the band, but with a finer step one does."
    ),
    "band_not_covered": "No rod of this {fixed} covers the band with a margin of {margin:percent}.",
    "loss_not_reached": (
        "No single-mode rod of this {fixed} was found that meets the limit on loss. "
        "The least loss found is {loss:compared} {unit}, against a limit of {limit:g} {unit}."
    ),
    "bends_too_tight": (
        "No single-mode rod of this {fixed} was found that holds its mode in the bends."
    ),
    "crosstalk_not_reached": (
        "No size was found that also meets the limit on crosstalk at this gap."
    ),
    "no_room": "No rod in steps of this size fits under the cover or in the trough.",
    "no_room_in_range": (
        "No rod in steps of this size has a/b from {low:g} to {high:g} and fits the design."
    ),
    "too_lossy_to_size": "No size was found at which first-order theory is accurate enough.",
    "no_single_mode_size": "No single-mode size was found for this material and band.",
    # The size that was chosen.
    "best_on_bound": (
        "The best rod lies on or near the {side} bound of the shapes that were tried, a/b from "
        "{low:g} to {high:g}. A wider range in aspect_ratio may give a better one."
    ),
    # The inputs.
    "rod_too_large": (
        "The rod is about {factor:,.0f} times too large for its band. "
        "Check the units of its size and of the band."
    ),
    "rod_too_small": (
        "The rod is about {factor:,.0f} times too small for its band. "
        "Check the units of its size and of the band."
    ),
    "shape_not_kept": (
        "In steps of this size the rod has a/b = {found:.3g}, not the {wanted:g} that was asked "
        "for. A finer step comes closer."
    ),
    "no_loss_tangent": "{material} has no loss_tangent, so the dielectric loss is unknown.",
    "part_without_loss_tangent": (
        "The {part} has no loss_tangent, so the dielectric loss is unknown."
    ),
    "measured_far_away": (
        "The data for {material} was measured at {frequencies:ghz} GHz, far from this band."
    ),
    # What the method assumes.
    "solver_range": "{warning}",
    "solver_range_at_corner": "At a corner of the tolerances: {warning}",
    "too_many_modes": (
        "The rod has too many modes at the band’s top for the dominant one to be followed."
    ),
    "not_bound": (
        "In part of the band the mode is not bound in practice, and has no loss value there."
    ),
    "leaky_mode": (
        "A slowly leaking {symmetry} mode lies in the band. At {hertz:ghz} GHz it has an "
        "effective index of {n_eff:.3f} and leaks {loss:.3g} dB/m, so it can carry power along a "
        "short line. The verdict counts only the guided modes."
    ),
    "cut_off_again": (
        "The mode {mode} is guided only in {hertz:ghz} GHz, and is cut off again in this band. "
        "The single-mode limit is its first onset, so the verdict does not count that."
    ),
    "odd_mode_cut_off": (
        "The pair’s odd mode is cut off in the band, so the power that it would carry radiates. "
        "The coupling length and the crosstalk are unknown there."
    ),
    "coupling_unresolved": (
        "The rods are so far apart that their coupling is too weak to resolve, in all or part of "
        "the band. There the coupling length is longer than is shown, and the crosstalk lower."
    ),
    "first_order_error": (
        "The loss in the {part} is too high for first-order theory to be accurate: the effective "
        "index may be off by {index_error:.2g}, and the loss by {loss_error:percent}."
    ),
    "index_error": (
        "The loss in the {part} is too high for first-order theory to be accurate: the effective "
        "index may be off by {index_error:.2g}."
    ),
    "no_verdict": (
        "There is no verdict, and no requirement passes: "
        "the error of first-order theory could change the answer."
    ),
    "not_a_dielectric": (
        "The {part} absorbs too strongly to guide a wave: its loss tangent, with any conduction, "
        "is {loss_tangent:.3g} in this band. The results for a low-loss guide do not apply."
    ),
    "very_rough": (
        "The metal’s roughness is {depths:.2g} skin depths. Hammerstad’s factor for roughness "
        "levels off at 2, so the real conductor loss may be higher."
    ),
    # A route.
    "bend_too_tight": (
        "The bend of radius {radius:mm} is too tight: no guided mode was found in it, in all or "
        "part of the band. The route’s loss is unknown there."
    ),
    "junction_unknown": (
        "The bend of radius {radius:mm} radiates up to {radiation:.3g} dB in a right angle. "
        "That is too much for the loss at its junctions to be found, so the route loses more "
        "than is shown."
    ),
    "bend_radiates": (
        "The bend of radius {radius:mm} radiates up to {radiation:.3g} dB in a right angle. "
        "The verdict covers only the straight guide."
    ),
    "at_sweep_point": "At {value}: {notice}",
    "at_sweep_points": "At {value}, and likewise at {others} more: {notice}",
    "route_crosses": (
        "The route crosses or touches itself, at segments {first} and {second}. "
        "Its loss leaves that out."
    ),
    "route_closes": "Segment {first} of the route is a full circle, so it meets its own start.",
    "route_too_close": (
        "The route runs within its own clearance: segments {first} and {second} are {gap:mm} "
        "apart, and the field reaches {clearance:mm}. Its loss leaves out their coupling."
    ),
    # What could not be solved.
    "no_bend_charts": "The charts of the bends of {owner}",
    "no_mode_chart": "The mode chart of {owner}",
    "no_dispersion": "The dispersion of {owner}",
    "no_design_map": "The design map of {owner}",
    "no_charts": "The charts of {owner}",
    "tolerance_too_large": "A tolerance is as large as the rod that the band calls for.",
    # What a pass covers.
    "loss_passes_only_as_drawn": (
        "Only the nominal rod meets max_loss. Within the tolerances the loss reaches "
        "{loss:compared} dB/m, over the limit of {limit:g} dB/m. "
        "Use max_worst_case_loss to require it of every rod."
    ),
    "no_coupler_touchstone": (
        "There is no four-port Touchstone file, since the loss or the coupling is not known "
        "across the whole band."
    ),
    "no_touchstone": (
        "There is no Touchstone file, since the loss is not known across the whole band."
    ),
}


@dataclass(frozen=True)
class Notice:
    """A key of `SENTENCES` with the values for its sentence, in SI units and dB/m."""

    code: str
    values: Mapping[str, Any]

    @classmethod
    def of(cls, code: str, **values: object) -> "Notice":
        if code not in SENTENCES:
            raise KeyError(f"there is no notice {code!r}")
        return cls(code, values)

    def __str__(self) -> str:
        return _Writer(self.values).vformat(SENTENCES[self.code], (), self.values)


@dataclass(frozen=True)
class Failure:
    """Stands where a result would, with our notice or the solver's own message."""

    cause: Notice | str

    @property
    def reason(self) -> str:
        return str(self.cause)


@dataclass
class _Writer(Formatter):
    """Adds the formats `percent`, `mm`, `ghz` for a range in hertz, and `compared` with a limit."""

    values: Mapping[str, Any]

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "percent":
            return f"{100 * value:.3g} %"
        if format_spec == "mm":
            return f"{1e3 * value:.4g} mm"
        if format_spec == "ghz":
            return "–".join(dict.fromkeys(f"{edge / 1e9:.5g}" for edge in value))
        if format_spec == "compared":
            decimals = decimals_against(value, [self.values["limit"]], decimals_for(value, 3))
            return f"{value:.{decimals}f}"
        if isinstance(value, tuple):
            return listing(value, "and")
        return format(value, format_spec)
