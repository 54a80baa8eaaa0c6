"""How charts look: our own settings whatever the user's are, and one pen for each mode."""

import colorsys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
from matplotlib.colors import to_hex

from imagewg_report.physics.modes import Mode, is_vector_mode, parse_vector_mode

INK, MUTED, RULE = "#1d2733", "#5b6673", "#e3e7ec"
USABLE, MULTIMODE, WEAK = "#a9dab9", "#f7d3cd", "#e7f4eb"  # from dark to light, also in grey
PASSING, GREEN = "#c9e7d3", "#1b7040"
ROD, METAL, GLUE, BAND = "#dbe7f5", "#8f99a5", "#f3d9a4", "#fdeeb8"
FONT_SIZE = 8.0
_GOLDEN_RATIO = (1 + 5**0.5) / 2

# After Okabe and Ito's palette for colour-blind readers, darkened where it must carry text.
_COLOURS = ("#0072b2", "#c85200", "#008a67", "#b0568a", "#a87400", "#3c93c2")
_BLUE, _RED, _TEAL, _PURPLE, _GOLD, _SKY = _COLOURS
_DASHES: tuple[tuple[float, ...], ...] = (
    (6, 2),
    (1.2, 1.6),
    (6, 2, 1.2, 2),
    (3, 2),
    (9, 2, 3, 2),
    (5, 1.6, 1.2, 1.6, 1.2, 1.6),
    (12, 2.5),
)


class Pen(NamedTuple):
    """A line's colour, width in points and dash pattern."""

    colour: str
    width: float = 1.1
    dashes: tuple[float, ...] = ()


LIMIT_PEN = Pen(MUTED, 0.7, (2, 2))
"""For the value that a requirement allows."""

_MODE_PENS = {
    "Ey11": Pen(MUTED, dashes=_DASHES[6]),
    "Ey21": Pen(_BLUE, dashes=_DASHES[0]),
    "Ex11": Pen(_RED, dashes=_DASHES[2]),
    "Ey12": Pen(_TEAL, dashes=_DASHES[3]),
    "Ex21": Pen(_PURPLE, dashes=_DASHES[1]),
    "Ey31": Pen(_GOLD, dashes=_DASHES[4]),
    "Ey22": Pen(_SKY, dashes=_DASHES[5]),
    "Ex12": Pen("#6f7a1e", dashes=_DASHES[6]),
    "even1": Pen(INK, 1.9),
    "odd1": Pen("#3b2f8f", 1.9),
    "odd2": Pen("#8a7fd6", 1.9),
    "even2": Pen("#8c5a2b", 1.9),
}


def mode_pen(name: str) -> Pen:
    """A mode's pen: broken and thin by EDC, solid and thick by the vector solver."""
    if name in _MODE_PENS:
        return _MODE_PENS[name]
    if is_vector_mode(name):
        return _high_rank_pen(name)
    mode = Mode.parse(name)
    place = mode.p + 3 * mode.q + 2 * (mode.family == "Ex")
    return Pen(_COLOURS[(place + 3) % len(_COLOURS)], dashes=_DASHES[(place + 4) % len(_DASHES)])


def _high_rank_pen(name: str) -> Pen:
    """Cool hues for the odd class and warm ones for the even, far apart from rank to rank."""
    symmetry, rank = parse_vector_mode(name)
    hue = {"odd": 0.48, "even": 0.94}[symmetry] + 0.42 * ((rank - 3) * _GOLDEN_RATIO % 1)
    return Pen(to_hex(colorsys.hls_to_rgb(hue % 1, 0.3 + 0.04 * (rank % 3), 0.75)), 1.5)


def series_pen(place: int) -> Pen:
    """The pen for the nth of several materials or shapes."""
    return Pen(_COLOURS[place % len(_COLOURS)], 1.4, ((), *_DASHES)[place % (len(_DASHES) + 1)])


_SETTINGS: dict[Any, Any] = {
    "axes.titley": 1.0,  # or else Matplotlib measures each axis, to find room for a title
    "lines.scale_dashes": False,
    "svg.hashsalt": "imagewg-report",
}
_DRAWING = threading.RLock()
"""Matplotlib's settings and fonts belong to the whole process, so threads take turns."""


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save figures inside this."""
    with _DRAWING, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield
