"""The highest rank along a line, where there may be several peaks and stretches that fail.

On logarithmic scales a curve is concave near a peak, so it lies under the extension of the chords
on either side. The search splits whichever interval could hold the most by that estimate. It is not
trusted across a wide interval beside a peak, or at the edge of what passes.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from imagewg_report.study.search.sizing.ranking import Rank

_MAX_SPLITS = 24
_ROUNDING = 1e-12
_CLOSEST = 1e-3  # between two samples, relatively

Sample = tuple[float, float]
"""The logarithms of a position and of its value, which is NaN outside the best class of rank."""


def peak_search(
    rank: Callable[[int], Rank], first: int, last: int, samples: int, gain: float
) -> dict[int, Rank]:
    """The rank of each whole number that was tried, the best first; of equals, the largest.

    Args:
        rank: The function to make highest.
        first: The least number, 1 or more.
        last: The greatest.
        samples: How many to start from, evenly spaced on a logarithmic scale.
        gain: The search ends when it could not gain this share of the best value.
    """
    ranks = {n: rank(n) for n in np.geomspace(first, last, samples).round().astype(int).tolist()}
    wide = 0.3 * math.log(last / first) / (samples - 1)  # so, until it has been halved twice
    for _ in range(_MAX_SPLITS):
        if not (n := _most_promising(ranks, gain, wide)):
            break
        ranks[n] = rank(n)
    return dict(sorted(ranks.items(), key=lambda item: (item[1], item[0]), reverse=True))


def _most_promising(ranks: dict[int, Rank], gain: float, wide: float) -> int | None:
    """The middle of the interval that could hold the most; None if none could gain enough."""
    best_class, best = max(ranks.values())
    if not best > 0:
        return None

    def sample(n: int) -> Sample:
        its_class, value = ranks[n]
        return math.log(n), math.log(value) if its_class == best_class and value > 0 else math.nan

    tried, outside = sorted(ranks), (math.nan, math.nan)
    curve = [outside, *map(sample, tried), outside]
    bounds = {
        round(math.sqrt(low * high)): _upper_bound(curve[index : index + 4], wide)
        for index, (low, high) in enumerate(pairwise(tried))
        if high - low > max(1, _CLOSEST * high)
    }
    promising = [n for n, bound in bounds.items() if bound > math.log(best) + gain]
    return max(promising, key=bounds.__getitem__, default=None)


def _upper_bound(samples: list[Sample], wide: float) -> float:
    """The most that a concave curve can reach between the middle two of four samples."""
    before, left, right, after = samples
    if math.isnan(left[1]) and math.isnan(right[1]):
        return -math.inf
    at_edge = math.isnan(left[1] + right[1])
    at_peak = before[1] < left[1] > right[1] or left[1] < right[1] > after[1]
    if (at_edge or at_peak) and right[0] - left[0] > wide:
        return math.inf
    x, chords = np.linspace(left[0], right[0], 33), []
    for (x0, y0), (x1, y1) in ((before, left), (after, right)):
        if not math.isnan(y0 + y1):
            chords.append(y1 + (x - x1) * (y1 - y0) / (x1 - x0))
    if not chords:
        return math.inf
    # A chord that passes under an end shows a valley, and so says nothing of a peak beyond it.
    above = [y for y in chords if not (y[0] < left[1] - _ROUNDING or y[-1] < right[1] - _ROUNDING)]
    return float(np.min(above or chords, axis=0).max())
