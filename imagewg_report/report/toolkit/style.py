"""How charts look: our own settings whatever the user's are, and one pen for each mode."""

import colorsys
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

import matplotlib
from matplotlib.colors import to_hex
from matplotlib.font_manager import fontManager

from imagewg_report.physics.modes import Mode, is_vector_mode, parse_vector_mode
from imagewg_report.report.toolkit.resources import FONT_FAMILY, FONTS
from imagewg_report.report.toolkit.typeset import MODE_NAME

INK, MUTED, RULE = "#1d2733", "#5b6673", "#e3e7ec"
USABLE, WEAK, MULTIMODE, GREEN = "#c9e7d3", "#eef6f0", "#f9e3df", "#1b7040"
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


def mathtext(text: str) -> str:
    """Our own text, with each of the paper's mode names set as E with its two scripts."""
    return MODE_NAME.sub(r"$E^{\\mathrm{\1}}_{\2}$", text)


_SETTINGS: dict[Any, Any] = {
    "font.family": FONT_FAMILY,
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.hinting": "no_hinting",
    "mathtext.fontset": "custom",
    "mathtext.fallback": None,
    **{f"mathtext.{face}": FONT_FAMILY for face in ("rm", "sf", "tt", "cal")},
    **{f"mathtext.{face}": f"{FONT_FAMILY}:italic" for face in ("it", "bfit")},
    "mathtext.bf": f"{FONT_FAMILY}:bold",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.titlesize": FONT_SIZE,
    "axes.titley": 1.0,
    **{f"{axis}tick.color": MUTED for axis in "xy"},
    **{f"{axis}tick.labelsize": FONT_SIZE - 0.5 for axis in "xy"},
    **{f"{axis}tick.major.size": 2.5 for axis in "xy"},
    **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
    "lines.scale_dashes": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "imagewg-report",
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save figures inside this."""
    _add_fonts()
    log = logging.getLogger("matplotlib")
    level = log.level
    with matplotlib.rc_context(), warnings.catch_warnings():
        # Text stays text in the SVG, so whatever shows it finds a font for a glyph that ours lacks.
        warnings.filterwarnings("ignore", r"Glyph \d+|Matplotlib currently does not support")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        log.setLevel(logging.ERROR)
        try:
            yield
        finally:
            log.setLevel(level)


@cache
def _add_fonts() -> None:
    for path in FONTS.values():
        fontManager.addfont(path)
