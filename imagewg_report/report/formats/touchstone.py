"""Touchstone files: a design's line and its feed as two-ports, and a pair as a four-port."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from scipy.interpolate import CubicSpline

from imagewg_report.locale import translated
from imagewg_report.model.design_results import Analysis, FrequencyResponse
from imagewg_report.model.inputs import Design, Layer, Material
from imagewg_report.model.network import ComplexArray, Element, Network
from imagewg_report.model.results import Results
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.report.output.file_names import design_slugs, feed_file
from imagewg_report.report.sections.designs.facts import guide_name

_MIN_POINTS, _MAX_POINTS = 201, 100_001
_POINTS_PER_TURN = 8  # of phase, so that a reader can unwrap it and recover the delay


def touchstone_files(results: Results) -> dict[str, str]:
    """The text of each design's file, by its path in the output folder."""
    files, slugs = {}, design_slugs(results).values()
    with translated():
        for result, slug in zip(results.designs, slugs, strict=True):
            if result.analysis and result.analysis.has_line:
                files[f"touchstone/{slug}.s2p"] = _line(result.analysis)
            if result.analysis and result.analysis.has_feed:
                files[feed_file(slug, slugs)] = _feed(result.analysis)
            if result.analysis and result.analysis.has_coupler:
                files[f"touchstone/{slug}.s4p"] = _coupler(result.analysis)
    return files


def _line(analysis: Analysis) -> str:
    design, line = analysis.design, analysis.line
    assert line
    comments = ["The dominant mode alone. It leaves out the transitions at both ends."]
    if design.feed:
        comments = [
            "From flange to flange, with both feeds and their echoes.",
            *_ports(design, line),
        ]
    if design.radii:
        comments.append("The route is fed by straight guides, and has its bends and junctions.")
        comments.append("Junctions add as fields if they are close together, and do not reflect.")
    if design.neighbour:
        comments.append("This is one rod alone. It leaves out the coupling to the neighbour.")
    fine = line if design.feed else _resampled([line], comments)[0]
    return _file(analysis, design.line_length, comments, _two_port(fine))


def _feed(analysis: Analysis) -> str:
    assert analysis.feed
    comments = ["One feed. Port 1 is outside, and port 2 the guide's dominant mode at the mouth."]
    comments += _ports(analysis.design, analysis.feed)
    return _file(analysis, 0, comments, _two_port(analysis.feed))


def _ports(design: Design, network: Network) -> Iterator[str]:
    if design.feed and design.feed.waveguide:
        decibels, reflection = network.uncertainty.max(axis=1)
        yield "An outer port is the waveguide's TE10 mode, at the tip's end."
        yield f"Error and ripple: up to {decibels:.2g} dB in S21 and {reflection:.2g} in S11."


def _two_port(network: Network) -> Iterator[str]:
    s = _polar(network.s.transpose(0, 2, 1), "{:.8g} {:z.5f}")  # a two-port goes by columns
    return map("{:.12g} {} {} {} {}".format, network.frequency / 1e9, *s)


def _coupler(analysis: Analysis) -> str:
    """The even and odd modes beat: with θ = π·L/(2·L_c), S21 goes as cos θ and S41 as −j·sin θ."""
    neighbour = analysis.design.neighbour
    assert neighbour and neighbour.length
    comments = [
        f"Two equal rods, with a gap of {neighbour.gap * 1e3:g} mm between their faces.",
        "Numbering: 1 and 2 are the near and far ends of one rod, and 3 and 4 those of the other.",
        "From 1, the through wave leaves at 2 and the coupled wave at 4, and 3 is isolated.",
        "In scikit-rf, ** takes 1 and 2 for the near ends. Cascade two of these with: a >> b",
        "The even and odd modes alone, at the nominal size, each with the loss of one rod alone.",
        "It leaves out the transitions, the bends that part the rods, and all reflections.",
        "Past one coupling length the power crosses back, though the report counts 0 dB crosstalk.",
    ]
    modes = [_mode_of_pair(analysis.across_band, neighbour.length, sign) for sign in (+1, -1)]
    even, odd = _resampled(modes, comments)
    own, other = (even.s + odd.s) / 2, (even.s - odd.s) / 2
    # These digits keep a lossless pair passive.
    s = _polar(np.block([[own, other], [other, own]]), "{:.14g} {:z.12f}")
    rows = map(("{:.12g} " + "\n  ".join(["{} {} {} {}"] * 4)).format, even.frequency / 1e9, *s)
    return _file(analysis, neighbour.length, comments, rows)


def _mode_of_pair(pair: FrequencyResponse, length: float, sign: int) -> Network:
    """The even (+1) or the odd (−1) mode, as a line."""
    hertz = pair.frequency
    mean = hertz * (pair.n_even + pair.n_odd) / (2 * LIGHT_SPEED)
    turns = length * (mean + sign / (4 * pair.coupling_length))
    delay = CubicSpline(hertz, turns)(hertz, 1) if len(hertz) > 1 else length * pair.group_delay
    return Network(hertz, (Element(0, {"total": length * pair.total_loss}, turns, delay),))


def _resampled(lines: Sequence[Network], comments: list[str]) -> list[Network]:
    """Lines at the file's frequencies. A comment is added if those cannot follow the phase."""
    low, high = lines[0].frequency[[0, -1]]
    turns = max(line.delay.max() for line in lines) * (high - low)
    points = 100 * math.ceil(_POINTS_PER_TURN * turns / 100) + 1
    if points > _MAX_POINTS:
        comments.append("The line is too long for its phase to be unwrapped from these points.")
    even_steps = np.linspace(low, high, min(max(points, _MIN_POINTS), _MAX_POINTS))
    # The frequencies must rise as written, however narrow the band is.
    ghz = np.unique([float(f"{f / 1e9:.12g}") for f in even_steps])
    return [line.at(1e9 * ghz) for line in lines]


def _polar(s: ComplexArray, layout: str) -> list[list[str]]:
    """Each entry of a matrix, row by row, as its magnitude and angle at each frequency."""
    entries = s.reshape(len(s), -1).T
    distinct = {entry.tobytes(): entry for entry in entries if entry.any()}
    texts = {
        key: list(map(layout.format, abs(entry).tolist(), np.angle(entry, deg=True).tolist()))
        for key, entry in distinct.items()
    }
    return [texts.get(entry.tobytes(), ["0 0"] * len(s)) for entry in entries]


def _file(analysis: Analysis, length: float, comments: list[str], rows: Iterable[str]) -> str:
    # A reader may act on a comment that starts with one of its keywords, or that holds a
    # character it cannot decode, so users' text is quoted, in ASCII, and never first.
    design, size = analysis.design, analysis.size
    guide = guide_name(design).capitalize()
    lines = [
        f"{guide} {json.dumps(design.name)} of {json.dumps(design.material.name)}",
        f"Width {size.width * 1e3:g} mm, height {size.height * 1e3:g} mm"
        + (f", length {length * 1e3:g} mm" if length else ""),
        *([] if analysis.passed else [f"The design does not pass: {analysis.brief}"]),
        *_materials(design),
        *comments,
        "The 50 ohm reference is nominal: each end is matched to the mode.",
        "Joined to a hollow guide's impedance, it shows a reflection that comes only from this.",
        "In scikit-rf, first give it that impedance, and do not renormalise: line.z0 = hollow.z0",
    ]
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
