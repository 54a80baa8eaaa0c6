"""A design's line as a two-port Touchstone file."""

import json
import math

import numpy as np
from scipy.interpolate import CubicHermiteSpline, PchipInterpolator

from imagewg_report.model.design_results import DesignResult, FrequencyResponse
from imagewg_report.model.results import Results
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.report.output.file_names import design_slugs

_MIN_POINTS, _MAX_POINTS = 201, 100_001
_POINTS_PER_TURN = 8  # of phase, so that a reader can unwrap it and recover the delay


def touchstone_files(results: Results) -> dict[str, str]:
    """The text of each design's file, by its path in the output folder."""
    slugs = design_slugs(results)
    return {
        f"touchstone/{slugs[result.design.name]}.s2p": _matched_line(result)
        for result in results.designs
        if result.has_line
    }


def _matched_line(result: DesignResult) -> str:
    design, analysis, length = result.design, result.analysis, result.design.length
    assert length and analysis and result.size
    sweep, band = analysis.across_band, design.band
    turns = sweep.group_delay.max() * length * (band.high - band.low)
    points = 100 * math.ceil(_POINTS_PER_TURN * turns / 100) + 1
    # The frequencies must rise as written, however narrow the band is.
    even_steps = np.linspace(band.low, band.high, min(max(points, _MIN_POINTS), _MAX_POINTS))
    ghz = list(dict.fromkeys(f"{f / 1e9:.12g}" for f in even_steps))
    waves_per_metre, loss = _interpolate(sweep, 1e9 * np.array(ghz, dtype=float))
    degrees = (180 - 360 * length * waves_per_metre) % 360 - 180
    gain = 10 ** (-length * loss / 20)

    # A reader may act on a comment that starts with one of its keywords, or that holds a
    # character it cannot decode, so users' text is quoted, in ASCII, and never first.
    comments = [
        f"Image guide {json.dumps(design.name)} of {json.dumps(design.material.name)}",
        f"Width {result.size.width * 1e3:g} mm, height {result.size.height * 1e3:g} mm, "
        f"length {length * 1e3:g} mm",
        "The dominant mode alone, on a matched line. It leaves out the transitions at both ends.",
        "The 50 ohm reference is nominal: each end is matched to the mode.",
    ]
    if points > _MAX_POINTS:
        comments.append("The line is too long for its phase to be unwrapped from these points.")
    rows = (
        f"{f} 0 0 {s21} {s21} 0 0"
        for f, s21 in zip(ghz, map("{:.8g} {:z.5f}".format, gain, degrees), strict=True)
    )
    return "\n".join([*(f"! {line}" for line in comments), "# GHz S MA R 50", *rows, ""])


def _interpolate(sweep: FrequencyResponse, hertz: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The guide wavelengths per metre and the loss in dB/m at frequencies within the band."""
    waves = sweep.frequency * sweep.n_eff / LIGHT_SPEED
    if len(waves) == 1:
        return waves, sweep.total_loss
    return (
        CubicHermiteSpline(sweep.frequency, waves, sweep.group_delay)(hertz),
        PchipInterpolator(sweep.frequency, sweep.total_loss)(hertz),
    )
