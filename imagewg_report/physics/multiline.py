"""The propagation constant γ from lines of several lengths between the same two feeds.

As in multiline TRL (Marks, IEEE Trans. MTT 39, 1205, 1991), line i has the cascade matrix
exp(−γ·l_i)·U + exp(γ·l_i)·V, where U and V have rank one and depend only on the feeds. The analyser
needs no calibration. The lines must carry one mode, and the feeds must be passive and repeatable.

Arrays have a row for each frequency, and a column for each line, from the shortest.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from imagewg_report.physics.arrays import FloatArray

ComplexArray = NDArray[np.complex128]
Mask = NDArray[np.bool_]

AGREEMENT = 0.1
"""In radians and nepers: lines that scatter by more do not share one γ."""

_MOST_TURNS, _MOST_SAMPLES = 500, 64
_NOISE_ORDER = 4
_TURN = 2 * math.pi


def exponents(s: ComplexArray) -> ComplexArray:
    """Each line's γ·l plus what the two feeds add, in nepers and wrapped radians.

    The differences between columns are the logarithms of the eigenvalues of M_j·M_i⁻¹. All pairs
    share one U and V, from the plane that lies nearest to all the lines' matrices.

    Args:
        s: The S-matrices, with the shape (frequencies, lines, 2, 2).
    """
    s11, s12, s21, s22 = np.moveaxis(s.reshape(*s.shape[:2], 4), 2, 0)
    scaled = np.stack([s12 * s21 - s11 * s22, s11, -s22, np.ones_like(s11)], axis=2)  # S21·M
    plane = np.linalg.svd(scaled, full_matrices=False)[2]
    first, second = plane[:, :1], plane[:, 1:2]
    a, b, c = _mixed(first, first), _mixed(first, second), _mixed(second, second)
    root = np.sqrt(b * b - a * c)
    q = -np.where(abs(b + root) > abs(b - root), b + root, b - root)[..., None]
    u, v = q * first + a[..., None] * second, c[..., None] * first + q * second
    with np.errstate(divide="ignore", invalid="ignore"):
        # The two parts add up to 1. Between passive feeds, V's is the larger.
        part = _mixed(scaled, u) / _mixed(v, u) * v[..., 3]
        part = np.where(part.real.mean(axis=1, keepdims=True) > 0.5, part, 1 - part)
        ratio = s21 / s12  # both directions count alike
        shared = np.log(ratio / ratio[:, :1]) + np.log(abs(ratio[:, :1]))
        return np.asarray(np.log(part / s21) + shared / 2)


def _mixed(x: ComplexArray, y: ComplexArray) -> ComplexArray:
    """tr(adj(x)·y) of flattened 2 × 2 matrices, which for x = y is twice the determinant."""
    return np.asarray((x * y[..., ::-1]) @ np.array([1, -1, -1, 1]))


class Turns(NamedTuple):
    """The lines' phases with their whole turns, in radians from the shortest line's."""

    phases: FloatArray
    others: FloatArray
    """The changes of β, in rad/m, with which the lines would agree with each other too."""


def count_turns(
    wrapped: FloatArray, lengths: FloatArray, weights: FloatArray, expected: FloatArray, used: Mask
) -> Turns:
    """Of the counts with which the lines agree, the one that is nearest to an expected β.

    Each phase is followed across the band, so one count serves every frequency. Where the lines
    agree with none, it is the best within half a turn of the shortest difference.

    Args:
        wrapped: The imaginary part of the `exponents`.
        lengths: In metres, rising.
        weights: The inverse of each phase's variance, to any scale.
        expected: β in rad/m at each frequency.
        used: The frequencies that decide.
    """
    spans, phases = lengths - lengths[0], wrapped - wrapped[:, :1]
    for line, span in enumerate(spans[1:], start=1):
        shorter = spans[line - 1]  # it has the guide's true delay, unless its noise would swamp it
        trend = span * (phases[:, line - 1] / shorter if span < 8 * shorter else expected)
        phases[:, line] = trend + np.unwrap(phases[:, line] - trend)
    some = np.flatnonzero(used)[:: math.ceil(used.sum() / _MOST_SAMPLES)]
    step = _TURN / spans[-1]
    beta = phases[:, -1] / spans[-1]
    offset = np.median((beta - expected)[used])
    counts = np.arange(-_MOST_TURNS, _MOST_TURNS + 1) - round(offset / step)
    misses = offset + step * counts
    possible = abs(misses) <= max(np.median(expected[used]), step)
    counts, misses = counts[possible], misses[possible]

    def with_turns(count: int, rows: NDArray[np.intp] | slice) -> FloatArray:
        trend = np.outer(beta[rows] + step * count, spans)
        return np.asarray(phases[rows] + _TURN * np.round((trend - phases[rows]) / _TURN))

    fits = (regress(with_turns(count, some), lengths, weights[some]) for count in counts)
    scatters = np.array([fit.scatter(slice(None)) for fit in fits])
    agree = scatters < AGREEMENT
    near = abs(misses) <= max(math.pi / np.diff(np.unique(lengths)).min(), abs(misses).min())
    best = np.where(agree, abs(misses), np.inf) if agree.any() else np.where(near, scatters, np.inf)
    chosen = counts[best.argmin()]
    others = step * (counts[agree & (counts != chosen)] - chosen)
    return Turns(with_turns(chosen, slice(None)), others)


class Regression(NamedTuple):
    """A straight line through the lines' exponents against their lengths, at each frequency."""

    gamma: ComplexArray
    feeds: ComplexArray
    """The exponent at zero length."""
    residuals: ComplexArray
    weights: FloatArray
    gain: FloatArray
    """γ's standard deviation, where an exponent of weight 1 has a standard deviation of 1."""

    @property
    def spare_lines(self) -> int:
        """The degrees of freedom; 1 for two lines, whose residuals are zero."""
        return max(int(self.residuals.shape[1]) - 2, 1)

    def scatter(self, rows: Mask | slice) -> float:
        """A line's typical distance from the straight line, in radians and nepers."""
        squares = np.average(abs(self.residuals[rows]) ** 2, weights=self.weights[rows])
        return math.sqrt(squares * self.residuals.shape[1] / self.spare_lines)


def regress(
    values: ComplexArray | FloatArray, lengths: FloatArray, weights: FloatArray
) -> Regression:
    """The mean of every pair's γ, weighted by w_i·w_j·(l_j − l_i)², which is least squares."""
    centre = (weights @ lengths / weights.sum(axis=1))[:, None]
    spread = (weights * (lengths - centre) ** 2).sum(axis=1)
    gamma = (weights * (lengths - centre) * values).sum(axis=1) / spread
    rest = values - np.outer(gamma, lengths)
    feeds = np.average(rest, axis=1, weights=weights)
    return Regression(gamma, feeds, rest - feeds[:, None], weights, spread**-0.5)


def separation(gamma: ComplexArray, lengths: FloatArray) -> FloatArray:
    """The best pair's |sinh(γ·Δl)|: zero where every Δl is a multiple of half a wavelength."""
    products = np.outer(gamma, np.unique(abs(lengths - lengths[:, None])))
    return np.asarray(np.hypot(np.tanh(products.real), np.sin(products.imag)).max(axis=1))


def uncertainty(hertz: FloatArray, fit: Regression, used: Mask) -> tuple[FloatArray, FloatArray]:
    """Two standard deviations of γ, each with a row for α and one for β; NaN with few points.

    The first is the noise, from the roughness of γ along the band. The second does not average
    out: it is the lines' smooth disagreement, where that stands clear of the noise.
    """
    if used.sum() < 2 * _NOISE_ORDER:
        return np.full((2, len(hertz)), np.nan), np.zeros((2, len(hertz)))
    x, gamma, gain = (
        sliding_window_view(each[used], _NOISE_ORDER + 1) for each in (hertz, fit.gamma, fit.gain)
    )
    x = (x - x[:, :1]) / (x[:, -1:] - x[:, :1])
    divided = 1 / (x[:, :, None] - x[:, None, :] + np.eye(_NOISE_ORDER + 1)).prod(axis=2)
    rough = (divided * gamma).sum(axis=1) / np.linalg.norm(divided * gain, axis=1)

    from scipy.ndimage import uniform_filter1d
    from scipy.special import ndtri, stdtrit

    window = max(int(used.sum()) // 8, 1)
    smooth = uniform_filter1d(fit.residuals * np.sqrt(fit.weights), window, axis=0)
    noise, lasting = np.zeros((2, 2, len(hertz)))
    for row, part in enumerate((np.real, np.imag)):
        sizes = abs(part(rough))
        variance = np.mean(sizes[sizes <= 7 * np.median(sizes)] ** 2)  # without resonances
        noise[row] = math.sqrt(variance)
        seen = (part(smooth) ** 2).sum(axis=1) / fit.spare_lines
        if seen[used].mean() > 3 * variance / window:
            lasting[row] = np.sqrt(np.maximum(seen - variance / window, 0))
    few = stdtrit(fit.spare_lines, 0.9) / ndtri(0.9)  # a few lines can agree by chance: Student’s t
    return noise * fit.gain, few * lasting * fit.gain
