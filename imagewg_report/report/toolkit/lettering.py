"""The text in figures. It goes straight into the SVG, as Matplotlib is slow to set it.

In our own text, `$a/b$` has its letters in italics, `$n_{eff}$` has an upright subscript, and a
mode's name such as `Ey21` is set as E with its two scripts. A user's text is set as it is.

It stays text, so a browser or Pango finds a font for any script, and the PDF can be searched.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font, LoadFlags

from imagewg_report.physics.arrays import FloatArray
from imagewg_report.report.toolkit.resources import FONTS
from imagewg_report.report.toolkit.style import FONT_SIZE, INK
from imagewg_report.report.toolkit.typeset import MODE_NAME
from imagewg_report.support.text import shortened

Anchor = Literal["start", "middle", "end"]

TO_BASELINE = 0.36 * FONT_SIZE
"""From the middle of a line of text down to its baseline, in points."""

# In units of the font's size. The two rises leave a gap between a y and the digits under it.
_SCRIPT_SIZE, _SUPERSCRIPT_RISE, _SUBSCRIPT_RISE = 0.78, 0.54, -0.32

_FORMULA_PART = re.compile(r"\^\{(?P<above>.*?)\}|_\{(?P<below>.*?)\}|(?P<letter>[^\W\d_])|.")
_MEASURING_SIZE = 100


class Label(NamedTuple):
    """Some text. On a curve it is near the share `at` of its length, above (+1) or below (−1)."""

    text: str
    at: float = 0.85
    side: int = 0
    bold: bool = False
    literal: bool = False
    """The text is a user's, and holds no mathematics."""


class _Run(NamedTuple):
    """Characters in one face and on one baseline. Lengths are in units of the font's size."""

    text: str
    face: str
    rise: float = 0.0
    back: float = 0.0
    """How far it starts before the end of the last run, as a subscript does under a superscript."""

    @property
    def width(self) -> float:
        advance = sum(_advance(self.face, character) for character in self.text)
        return advance * (_SCRIPT_SIZE if self.rise else 1) - self.back


class _Lettering(Artist):
    """Holds a `<text>` element for `svg_text`. Matplotlib draws nothing for it."""

    def __init__(self, element: Element, is_derived: bool) -> None:
        super().__init__()
        self.element, self.is_derived = element, is_derived


def user_label(name: str, among: Iterable[str], at: float = 0.85) -> Label:
    """A label for one name `among` those in a chart, cut short if it would take over."""
    return Label(shortened(name, among), at, literal=True)


def material_label(name: str, among: Iterable[str], at: float) -> Label:
    """A material's `label`; with ε's subscript, if the spec gave no more than a permittivity."""
    unnamed = re.fullmatch(r"εr ([\d.]+)", name)
    if unnamed:
        return Label(f"$ε_{{r}}$ {unnamed[1]}", at)
    return user_label(format(name), map(format, among), at)


def text_width(text: str | Label) -> float:
    """In points."""
    return FONT_SIZE * sum(run.width for run in _runs(text))


def text_size(text: str | Label) -> FloatArray:
    """The width and height in points that a label needs."""
    has_scripts = any(run.rise for run in _runs(text))
    return np.array([text_width(text) + 1, FONT_SIZE * (1.4 if has_scripts else 1.0)])


def write(
    axes: Axes,
    x: float,
    baseline: float,
    text: str | Label,
    anchor: Anchor = "middle",
    colour: str = INK,
    size: float = FONT_SIZE,
    vertical: bool = False,
    is_derived: bool = False,
) -> None:
    """Add text to the figure that holds some axes.

    `x` and `baseline` are in points from the figure's lower left corner, and `size` is in points.
    `vertical` text reads upwards. `is_derived` keeps text out of `written_on`.
    """
    figure, runs = axes.figure, list(_runs(text))
    place = {"x": f"{x:.2f}", "y": f"{figure.bbox.height - baseline:.2f}"}
    element = Element("text", place)
    if vertical:
        element.set("transform", f"rotate(-90 {place['x']} {place['y']})")
    if anchor != "start":
        element.set("text-anchor", anchor)
    if colour != INK:
        element.set("fill", colour)
    if size != FONT_SIZE:
        element.set("font-size", f"{size:g}")
    if len(runs) == 1:
        _set_run(element, runs[0], size, 0)
    else:
        for run, last_rise in zip(runs, [0, *(run.rise for run in runs)], strict=False):
            _set_run(SubElement(element, "tspan"), run, size, last_rise)
    figure.add_artist(_Lettering(element, is_derived))


def svg_text(figure: Figure) -> Element:
    """All that has been written on a figure, as one group."""
    group = Element("g", {"font-size": f"{FONT_SIZE:g}", "fill": INK})
    group.extend([each.element for each in figure.artists if isinstance(each, _Lettering)])
    return group


def written_on(figure: Figure) -> list[str]:
    """The text on a figure so far, without what follows from its data, such as ticks' numbers."""
    lettering = (each for each in figure.artists if isinstance(each, _Lettering))
    return ["".join(each.element.itertext()) for each in lettering if not each.is_derived]


def _set_run(element: Element, run: _Run, size: float, last_rise: float) -> None:
    element.text = run.text
    if run.face == "bold":
        element.set("font-weight", "bold")
    if run.face == "italic":
        element.set("font-style", "italic")
    if run.rise:
        element.set("font-size", f"{size * _SCRIPT_SIZE:.2f}")
    if run.back:
        element.set("dx", f"{-size * run.back:.2f}")
    if run.rise != last_rise:
        element.set("dy", f"{size * (last_rise - run.rise):.2f}")


def _runs(text: str | Label) -> Iterator[_Run]:
    label = Label(text) if isinstance(text, str) else text
    face = "bold" if label.bold else "regular"
    if label.literal:
        yield _Run(label.text, face)
        return
    for place, part in enumerate(MODE_NAME.sub(r"$E^{\1}_{\2}$", label.text).split("$")):
        if place % 2:
            yield from _formula(part, face)
        elif part:
            yield _Run(part, face)


def _formula(formula: str, face: str) -> Iterator[_Run]:
    superscript_width = 0.0
    for part in _FORMULA_PART.finditer(formula):
        if part["above"]:
            run = _Run(part["above"], face, _SUPERSCRIPT_RISE, back=-0.08)  # clear of the slant
        elif part["below"]:
            run = _Run(part["below"], face, _SUBSCRIPT_RISE, back=superscript_width)
        else:
            run = _Run(part[0], "italic" if part["letter"] else face)
        superscript_width = run.width if part["above"] else 0.0
        yield run


@cache
def _advance(face: str, character: str) -> float:
    """A character's width. For one that our font lacks, it is a guess at another font's."""
    font = _font(face)
    if not font.get_char_index(ord(character)):
        return 1.0 if unicodedata.east_asian_width(character) in "WF" else 0.6
    glyph = font.load_char(ord(character), LoadFlags.NO_HINTING)
    return glyph.linearHoriAdvance / 2**16 / _MEASURING_SIZE


@cache
def _font(face: str) -> FT2Font:
    font = FT2Font(str(FONTS[face]))
    font.set_size(_MEASURING_SIZE, 72)
    return font
