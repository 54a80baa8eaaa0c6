"""A figure, before and after it is drawn. Only drawing it needs Matplotlib."""

import re
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from markupsafe import Markup

from imagewg_report.report.toolkit.resources import FONTS
from imagewg_report.support.fingerprint import fingerprint

DRAWING = "imagewg_report.report.toolkit.chart"
"""The module that a worker needs before it can draw."""

_PACKAGE = Path(__file__).parents[2]


class Mark(NamedTuple):
    """A line or a shape that is drawn and is not in the CSV, such as a limit or the band."""

    name: str
    x: tuple[float, ...]
    y: tuple[float, ...]


@dataclass(frozen=True)
class Figure:
    """A finished figure. `readout` is data for the page's script."""

    name: str
    caption: Markup
    alt: str
    svg: str
    csv: str
    readout: dict[str, Any] | None = None
    labels: tuple[str, ...] = ()
    marks: tuple[Mark, ...] = ()
    """With `labels` and `csv`, what `check` compares for a chart in a document."""
    undrawn: frozenset[str] = frozenset()
    """The series that are only in the CSV."""

    @property
    def width(self) -> float:
        """In points, as it is printed."""
        (points,) = re.findall(r'\A<svg[^>]*? width="([\d.]+)pt"', self.svg)
        return float(points)


FigureTask: TypeAlias = partial[Figure]
"""A function that draws a figure, with its arguments: the figure's name, then its data.

The arguments are the figure's key in the cache. So the function reads nothing else, and is given
no more than it draws.
"""


def draw(task: FigureTask) -> Figure:
    """A task's figure, in the house style."""
    from imagewg_report.report.toolkit.style import house_style

    with house_style():
        return task()


@cache
def drawing_fingerprint() -> str:
    """A hash of what decides a figure besides its data: our code and font, and the libraries."""
    sources = [path for layer in ("report", "spec") for path in (_PACKAGE / layer).rglob("*.py")]
    return fingerprint([*sources, *FONTS.values()], version("matplotlib"), version("contourpy"))
