"""A figure, before and after it is drawn. Neither needs Matplotlib."""

from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from markupsafe import Markup


@dataclass(frozen=True)
class Figure:
    """A finished figure. `readout` is data for the page's script."""

    name: str
    caption: Markup
    alt: str
    svg: str
    csv: str
    readout: dict[str, Any] | None = None


FigureTask: TypeAlias = partial[Figure]
"""A function that draws a figure, with its arguments: the figure's name, then its data.

The arguments are the figure's key in the cache. So the function reads nothing else, and is given
no more than it draws.
"""
