"""Measured lines beside their design: extracted, compared with the prediction, and fitted."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from imagewg_report.model.cross_section import Size
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Band, Design
from imagewg_report.model.measurement_results import (
    Agreement,
    Extraction,
    MeasurementResult,
    Prediction,
    in_doubt,
)
from imagewg_report.model.measurements import Measurement
from imagewg_report.model.network import Network
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design.fed_line import flange_to_flange
from imagewg_report.study.design.tolerance_box import ToleranceBox
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.extraction import Line, extract, group_index
from imagewg_report.study.search import fit
from imagewg_report.support.text import some_of

_COVERAGE = 3  # standard deviations


def solve_measurements(
    measurements: Sequence[Measurement],
    designs: Sequence[DesignResult],
    min_index: float,
    runner: Runner,
) -> tuple[MeasurementResult, ...]:
    """A design that the program sizes is taken to have been made in the size that it found."""
    sizes: dict[Design | None, Size | None] = {
        each.design: each.assessment.size for each in designs
    }
    tasks = [partial(_solve, m, sizes.get(m.design), min_index) for m in measurements]
    outcomes = runner.run(f"Extracting {some_of([each.name for each in measurements])}", tasks)
    return tuple(
        MeasurementResult(each, failure=outcome)
        if isinstance(outcome, Failure)
        else replace(outcome, measurement=each)
        for each, outcome in zip(measurements, outcomes, strict=True)
    )


def _solve(measurement: Measurement, size: Size | None, min_index: float) -> MeasurementResult:
    lines = [Line(each.length, *each.file.arrays()) for each in measurement.lines]
    if not measurement.design:
        found = _extract(lines, measurement.n_eff) if measurement.n_eff and lines[1:] else None
        return MeasurementResult(measurement, found, notices=found.notices if found else ())
    design = _in_size(measurement.design, size)
    if len(lines) == 1:
        hertz = lines[0].hertz[lines[0].hertz > 0]
        network = _network(design, lines[0].length, hertz, min_index)
        return MeasurementResult(measurement, None, _predict(design, hertz), network)

    found = _extract(lines, partial(_expected_index, design), design.band)
    prediction, notices, best = _predict(design, found.frequency), found.notices, None
    if measurement.fit_from and not in_doubt(notices):
        with suppress(SolverError):
            best = fit.fit(_in_size(measurement.fit_from, size), measurement.fit, found)
    if not in_doubt(notices):
        notices += tuple(_on_the_delay(found, best.curves if best else prediction.nominal))
    if in_doubt(notices):
        return MeasurementResult(measurement, found, prediction, notices=notices)
    if measurement.fit:
        notices += best.notices if best else (Notice.of("fit_failed"),)
    agreement, deviations = _compare(found, prediction)
    return MeasurementResult(
        measurement, found, prediction, None, best, agreement, deviations, notices
    )


def _extract(lines: Sequence[Line], *expected: Any) -> Extraction:
    try:
        return extract(lines, *expected)
    except ValueError as error:
        raise SolverError(*error.args) from None


def _in_size(design: Design, size: Size | None) -> Design:
    if design.width:
        return design
    if not size:
        raise SolverError(Notice.of("design_without_size"))
    return replace(design, width=size.width, height=size.height)


def _expected_index(design: Design, hertz: FloatArray) -> FloatArray:
    index = fit.curves(fit.section_of(design), hertz)[0]
    if not (known := np.isfinite(index)).any():
        raise SolverError(Notice.of("too_many_modes"))
    return np.asarray(np.interp(hertz, hertz[known], index[known]))


def _predict(design: Design, hertz: FloatArray) -> Prediction:
    nominal, shifts = fit.curves(fit.section_of(design), hertz), fit.tolerance_shifts(design, hertz)
    least = nominal + sum(ends.min(axis=0, initial=0) for ends in shifts.values())
    most = nominal + sum(ends.max(axis=0, initial=0) for ends in shifts.values())
    return Prediction(hertz, nominal, least, most)


def _network(design: Design, length: float, hertz: FloatArray, min_index: float) -> Network | None:
    """The design's own line if it has the measured length, or else a straight one.

    With feeds it is from flange to flange, across the design's band, where they are known.
    """
    if not math.isclose(length, design.line_length, rel_tol=1e-3):
        design = replace(design, length=length, route=())
    section, band = fit.section_of(design), design.band
    overlaps = max(band.low, hertz[0]) < min(band.high, hertz[-1])
    if design.feed and overlaps and (fed := flange_to_flange(design, section)):
        return fed
    design = replace(design, band=Band(float(hertz[0]), float(hertz[-1])))
    box = ToleranceBox(design, Size(section.width, section.height), min_index)
    network: Network | None = box.in_band.network
    if not network or np.isnan(network.insertion_loss).all():
        return None
    return network.at(hertz) if network.is_complete else network


def _on_the_delay(found: Extraction, model: FloatArray) -> Iterator[Notice]:
    """A model whose delay is half a turn off cannot be trusted to have counted the turns."""
    used = found.used & np.isfinite(model[0])
    own, expected = (group_index(found.frequency[used], n[0, used]) for n in (found.values, model))
    if abs(own - expected) > found.ambiguity / 2:
        yield Notice.of("wrong_turn", group_index=own, expected=expected, step=found.ambiguity)


def _compare(found: Extraction, predicted: Prediction) -> tuple[Agreement, tuple[float, ...]]:
    """They agree if each run of the band lies within the tolerances and the uncertainty."""
    lasting = np.hypot(found.repeatability, fit.RESOLUTION * found.values)
    agree, deviations = [], []
    for row, nominal in enumerate(predicted.nominal):
        if (used := found.used & np.isfinite(nominal)).any():
            every = found.values, predicted.least, predicted.most, found.noise, lasting
            value, least, most, noise, rest = (fit.block_means(each[row, used]) for each in every)
            room = _COVERAGE * np.hypot(noise * math.sqrt(len(noise) / used.sum()), rest)
            agree.append(bool(np.all((least - room <= value) & (value <= most + room))))
            deviations.append(float(found.values[row, used].mean() / nominal[used].mean() - 1))
    verdicts: tuple[Agreement, ...] = ("no-verdict", "index-agrees", "agrees")
    return verdicts[len(agree)] if all(agree) else "differs", tuple(deviations)
