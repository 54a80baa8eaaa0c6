"""The shapes in a figure, which its CSV lacks, in terms that no version of Matplotlib changes."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import same_color
from matplotlib.quiver import Quiver
from matplotlib.typing import ColorType
from numpy.typing import ArrayLike

from imagewg_report.report.toolkit.figure import Mark
from imagewg_report.report.toolkit.style import BAND


def shapes_in(axes: Axes) -> Iterator[Mark]:
    """The bounds of each band, box and shaded area, in the units of the axes."""
    for patch in axes.patches:
        if patch.get_data_transform() in (axes.transData, axes.get_xaxis_transform()):
            corners = patch.get_patch_transform().transform(patch.get_path().vertices)
            yield _bounds(corners, patch.get_facecolor())
    for area in axes.collections:
        if isinstance(area, PolyCollection) and not isinstance(area, Quiver):
            for fill in np.asarray(area.get_facecolor())[:1]:
                yield from (_bounds(path.vertices, fill) for path in area.get_paths())


def _bounds(corners: ArrayLike, fill: ColorType) -> Mark:
    x, y = np.transpose(corners).tolist()
    name = "the yellow band" if same_color(fill, BAND) else "a shape"
    return Mark(name, (min(x), max(x)), (min(y), max(y)))
