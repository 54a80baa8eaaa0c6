"""Touchstone files: a design's line as a two-port, and a pair as a four-port."""

import json
import math
from collections.abc import Iterator

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from imagewg_report.model.design_results import DesignResult, FrequencyResponse
from imagewg_report.model.inputs import Band, Design, Layer, Material
from imagewg_report.model.results import Results
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.report.output.file_names import design_slugs
from imagewg_report.report.sections.designs.facts import guide_name

_MIN_POINTS, _MAX_POINTS = 201, 100_001
_POINTS_PER_TURN = 8  # of phase, so that a reader can unwrap it and recover the delay


def touchstone_files(results: Results) -> dict[str, str]:
    """The text of each design's file, by its path in the output folder."""
    files = {}
    for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
        if result.analysis and result.analysis.has_line:
            files[f"touchstone/{slug}.s2p"] = _matched_line(result)
        if result.analysis and result.analysis.has_coupler:
            files[f"touchstone/{slug}.s4p"] = _coupler(result)
    return files


def _matched_line(result: DesignResult) -> str:
    design, analysis = result.design, result.analysis
    assert analysis and analysis.across_band.network
    line = analysis.across_band.network
    ghz, sparse = _frequencies(design.band, delay=line.delay.max())
    hertz = 1e9 * np.array(ghz, dtype=float)
    fine = line.at(hertz)
    gain, degrees = 10 ** (-fine.insertion_loss / 20), _phase(fine.wavelengths)
    comments = [
        "The dominant mode alone, on a matched line. It leaves out the transitions at both ends."
    ]
    if line.bends:
        comments.append("The route is fed by straight guides, and has its bends and junctions.")
        comments.append("It leaves out reflections, and the interference between junctions.")
    if design.neighbour:
        comments.append("This is one rod alone. It leaves out the coupling to the neighbour.")
    rows = [
        f"{f} 0 0 {s21} {s21} 0 0"
        for f, s21 in zip(ghz, map("{:.8g} {:z.5f}".format, gain, degrees), strict=True)
    ]
    return _file(result, sum(each.length for each in design.line), comments, sparse, rows)


def _coupler(result: DesignResult) -> str:
    """The even and odd modes beat: with θ = π·L/(2·L_c), S21 goes as cos θ and S41 as −j·sin θ."""
    neighbour, analysis = result.design.neighbour, result.analysis
    assert neighbour and neighbour.length and analysis
    sweep, length = analysis.across_band, neighbour.length
    mean_waves = sweep.frequency * (sweep.n_even + sweep.n_odd) / (2 * LIGHT_SPEED)
    even_waves = sweep.frequency * sweep.n_even / LIGHT_SPEED
    even_delay = (np.diff(even_waves) / np.diff(sweep.frequency)).max(initial=0)
    delay = max(even_delay, sweep.group_delay.max()) * length
    ghz, sparse = _frequencies(result.design.band, delay)
    hertz = 1e9 * np.array(ghz, dtype=float)

    gain = 10 ** (-length * _loss(sweep, sweep.total_loss, hertz) / 20)
    turns = length * _spline(sweep, mean_waves, hertz)
    angle = np.pi / 2 * length / np.exp(_spline(sweep, np.log(sweep.coupling_length), hertz))
    through = _polar(gain * np.cos(angle), turns)
    coupled = _polar(gain * np.sin(angle), turns + 0.25)
    comments = [
        f"Two equal rods, with a gap of {neighbour.gap * 1e3:g} mm between their faces.",
        "Numbering: 1 and 2 are the near and far ends of one rod, and 3 and 4 those of the other.",
        "From 1, the through wave leaves at 2 and the coupled wave at 4, and 3 is isolated.",
        "In scikit-rf, ** takes 1 and 2 for the near ends. Cascade two of these with: a >> b",
        "The even and odd modes alone, at the nominal size, each with the loss of one rod alone.",
        "It leaves out the transitions, the bends that part the rods, and all reflections.",
        "Past one coupling length the power crosses back, though the report counts 0 dB crosstalk.",
    ]
    rows = [
        f"{f} 0 0 {t} 0 0 {c}\n  {t} 0 0 {c} 0 0\n  0 0 {c} 0 0 {t}\n  {c} 0 0 {t} 0 0"
        for f, t, c in zip(ghz, through, coupled, strict=True)
    ]
    return _file(result, length, comments, sparse, rows)


def _file(
    result: DesignResult, length: float, comments: list[str], sparse: bool, rows: list[str]
) -> str:
    # A reader may act on a comment that starts with one of its keywords, or that holds a
    # character it cannot decode, so users' text is quoted, in ASCII, and never first.
    design, size = result.design, result.cross_section
    guide = guide_name(design).capitalize()
    lines = [
        f"{guide} {json.dumps(design.name)} of {json.dumps(design.material.name)}",
        f"Width {size.width * 1e3:g} mm, height {size.height * 1e3:g} mm, "
        f"length {length * 1e3:g} mm",
        *_materials(design),
        *comments,
        "The 50 ohm reference is nominal: each end is matched to the mode.",
        "Joined to a hollow guide's impedance, it shows a reflection that comes only from this.",
        "In scikit-rf, first give it that impedance, and do not renormalise: line.z0 = hollow.z0",
    ]
    if sparse:
        lines.append("The line is too long for its phase to be unwrapped from these points.")
    return "\n".join([*(f"! {line}" for line in lines), "# GHz S MA R 50", *rows, ""])


def _materials(design: Design) -> Iterator[str]:
    """A line for each dielectric, and one for the metal."""
    for name, part in design.dielectrics.items():
        material = part if isinstance(part, Material) else part.material
        tangent = "not given" if part.loss_tangent is None else f"{part.loss_tangent:g}"
        facts = [json.dumps(material.name)] if material else []
        facts += [f"permittivity {part.permittivity:g}", f"loss tangent {tangent}"]
        if part.resistivity:
            facts.append(f"resistivity {100 * part.resistivity:g} ohm cm")
        if isinstance(part, Layer):
            facts.append(f"thickness {part.thickness * 1e3:g} mm")
        yield f"{name.capitalize()}: {', '.join(facts)}"
    metal = design.ground
    named = f"{json.dumps(metal.name)}, " if metal.name else ""
    yield (
        f"Metal: {named}conductivity {metal.conductivity:g} S/m, "
        f"RMS roughness {metal.roughness * 1e6:g} um"
    )


def _frequencies(band: Band, delay: float) -> tuple[list[str], bool]:
    """The frequencies in GHz as written, and whether they are too few to follow the phase."""
    turns = delay * (band.high - band.low)
    points = 100 * math.ceil(_POINTS_PER_TURN * turns / 100) + 1
    even_steps = np.linspace(band.low, band.high, min(max(points, _MIN_POINTS), _MAX_POINTS))
    # The frequencies must rise as written, however narrow the band is.
    return list(dict.fromkeys(f"{f / 1e9:.12g}" for f in even_steps)), points > _MAX_POINTS


def _phase(turns: FloatArray) -> FloatArray:
    """A delay of so many turns, in degrees from −180 to 180."""
    return (180 - 360 * turns) % 360 - 180


def _polar(amplitude: FloatArray, turns: FloatArray) -> list[str]:
    """Magnitudes and angles, with digits enough for a lossless pair to stay passive."""
    degrees = _phase(turns + 0.5 * (amplitude < 0))
    return list(map("{:.14g} {:z.12f}".format, np.abs(amplitude), degrees))


def _spline(sweep: FrequencyResponse, values: FloatArray, hertz: FloatArray) -> FloatArray:
    return values if len(values) == 1 else CubicSpline(sweep.frequency, values)(hertz)


def _loss(sweep: FrequencyResponse, values: FloatArray, hertz: FloatArray) -> FloatArray:
    """A loss at frequencies within the band, with no overshoot between its samples."""
    return values if len(values) == 1 else PchipInterpolator(sweep.frequency, values)(hertz)
