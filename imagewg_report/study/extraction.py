"""A guide's index and loss from measured lines, and the checks that the lines can be trusted."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from imagewg_report.model.inputs import Band
from imagewg_report.model.measurement_results import Extraction
from imagewg_report.model.notices import Notice
from imagewg_report.physics import multiline
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.loss import DECIBELS_PER_NEPER
from imagewg_report.physics.multiline import ComplexArray
from imagewg_report.physics.scaling import LIGHT_SPEED

MIN_POINTS = 8

_SEPARATION = math.sin(math.radians(10))
_VISIBLE_SCATTER = 0.03  # radians and nepers
_COARSE_STEP = math.radians(60)
_ROUGHLY = 0.3  # how far a user's rough index may be off


class Line(NamedTuple):
    """A line's length in metres, its rising frequencies in hertz, and its S-matrix at each."""

    length: float
    hertz: FloatArray
    s: ComplexArray


def extract(
    lines: Sequence[Line],
    expected: float | Callable[[FloatArray], FloatArray],
    band: Band | None = None,
) -> Extraction:
    """Raise ValueError, with a `Notice`, if the lines share no frequency at which they transmit.

    Args:
        lines: Of at least two different lengths.
        expected: A rough index for the middle of the band, or a design's at any frequencies.
        band: The frequencies that decide, if enough of them were measured; by default, all.
    """
    lines = sorted(lines, key=lambda line: line.length)
    lengths = np.array([line.length for line in lines])
    hertz, s, notices = _on_one_grid(lines)
    exponents = multiline.exponents(s)
    if not (known := np.isfinite(exponents).all(axis=1)).any():
        raise ValueError(Notice.of("no_shared_frequency"))
    hertz, s, exponents = hertz[known], s[known], exponents[known]
    inside = (band.low <= hertz) & (hertz <= band.high) if band else hertz > 0
    inside |= inside.sum() < MIN_POINTS

    k0, weights = (
        2 * math.pi * hertz / LIGHT_SPEED,
        np.asarray(abs(s[..., 0, 1] * s[..., 1, 0]), float),
    )
    guess = expected(hertz) if callable(expected) else np.full(len(hertz), expected)
    turns = multiline.count_turns(exponents.imag, lengths, weights, k0 * guess, inside)
    fit = multiline.regress(exponents.real + 1j * turns.phases, lengths, weights)
    is_clear = multiline.separation(fit.gamma, lengths) > _SEPARATION
    used = inside & is_clear if (inside & is_clear).sum() >= MIN_POINTS else inside
    if (unclear := inside & ~is_clear).any():
        code = "only_half_wavelengths" if (used & unclear).any() else "half_wavelengths"
        share, span = unclear.sum() / inside.sum(), tuple(hertz[unclear][[0, -1]])
        notices.append(Notice.of(code, share=share, hertz=span))
    if used.sum() < MIN_POINTS:
        notices.append(Notice.of("too_few_points", least=MIN_POINTS))

    def as_index_and_loss(parts: Sequence[FloatArray] | FloatArray) -> FloatArray:
        return np.array([parts[1] / k0, parts[0] * DECIBELS_PER_NEPER])

    values = as_index_and_loss([fit.gamma.real, fit.gamma.imag])
    noise, repeatability = multiline.uncertainty(hertz, fit, used)
    others = turns.others / np.median(k0[inside])
    scatter = fit.scatter(used)
    # The noise alone would give about this much scatter.
    floor = np.median(np.hypot(*noise)[used] / fit.gain[used]) / math.sqrt(weights[used].mean())
    sizes = {"degrees": math.degrees(scatter), "db": scatter * DECIBELS_PER_NEPER}
    if scatter > multiline.AGREEMENT:
        notices.append(Notice.of("lines_disagree", **sizes))
    else:
        if scatter > max(_VISIBLE_SCATTER, 3 * floor):
            notices.append(Notice.of("lines_scatter", **sizes))
        measured = hertz[inside], values[0, inside], guess[inside]
        notices += _on_the_turns(*measured, lengths, others, is_rough=not callable(expected))
    return Extraction(
        hertz,
        values,
        as_index_and_loss(noise),
        as_index_and_loss(repeatability),
        feed_loss_db=fit.feeds.real * DECIBELS_PER_NEPER / 2,
        used=used,
        ambiguity=float(abs(others).min(initial=math.inf)),
        notices=tuple(notices),
    )


def group_index(hertz: FloatArray, n_eff: FloatArray) -> float:
    """The mean over a band, which no count of whole turns changes; NaN at one frequency."""
    if len(hertz) < 2:
        return math.nan
    centred = hertz - hertz.mean()
    return float(centred @ (hertz * n_eff) / (centred @ centred))


def _on_the_turns(
    hertz: FloatArray,
    n_eff: FloatArray,
    guess: FloatArray,
    lengths: FloatArray,
    others: FloatArray,
    is_rough: bool,
) -> Iterator[Notice]:
    """A design's own group delay is checked later, once the design has been fitted."""
    index, expected = float(np.median(n_eff)), float(np.median(guess))
    group = group_index(hertz, n_eff)
    turn = LIGHT_SPEED / np.median(hertz) / np.diff(np.unique(lengths)).min()
    ambiguity = abs(others).min(initial=index)
    rivals = [each for each in index + others if abs(each - expected) < _ROUGHLY * expected]
    if group < index / 2:
        yield Notice.of("negative_delay", group_index=group)
    elif abs(index - expected) > turn / 2 * (1 + 1e-3):
        yield Notice.of("unexpected_turn", index=index, expected=expected)
    elif group < index - ambiguity / 2:
        yield Notice.of("wrong_turn", group_index=group, expected=index, step=ambiguity)
    elif is_rough and rivals and not abs(group - index) < ambiguity / 4:
        yield Notice.of("unchecked_turn", index=index, step=ambiguity)


def _on_one_grid(lines: Sequence[Line]) -> tuple[FloatArray, ComplexArray, list[Notice]]:
    """The frequencies are those of the line that would be the hardest to interpolate."""
    low, high = max(line.hertz[0] for line in lines), min(line.hertz[-1] for line in lines)
    grids = [x[(x > 0) & (x >= low * (1 - 1e-9)) & (x <= high * (1 + 1e-9))] for _, x, _ in lines]
    hertz = max(zip(lines, grids, strict=True), key=lambda p: p[0].length / (len(p[1]) + 0.1))[1]
    resampled, notices = [], []
    for line in lines:
        nearest = np.searchsorted(line.hertz, hertz * (1 - 1e-9)).clip(max=len(line.hertz) - 1)
        if np.allclose(line.hertz[nearest], hertz, rtol=1e-9, atol=0):
            resampled.append(line.s[nearest])
            continue
        from scipy.interpolate import CubicSpline

        phase = np.unwrap(np.angle(line.s[:, 1, 0]))
        if np.median(abs(np.diff(phase))) > _COARSE_STEP:
            notices.append(Notice.of("coarse_grid", length=line.length))
        delay = np.multiply.outer(phase, [[0, 1j], [1j, 0]])  # without it, S21 varies slowly
        slow, turning = (CubicSpline(line.hertz, y)(hertz) for y in (line.s / np.exp(delay), delay))
        resampled.append(slow * np.exp(turning))
    return hertz, np.stack(resampled, axis=1), notices
