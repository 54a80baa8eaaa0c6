"""Curves of the paper's model. They cost next to nothing, so they are neither cached nor shared."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from imagewg_report.model.chart_data import FAINTEST_PATTERN, Boundaries, Curve, Gallery, Stretch
from imagewg_report.model.inputs import Material
from imagewg_report.physics import edc
from imagewg_report.physics.edc.closed_forms import CLOSED_FORMS
from imagewg_report.physics.modes import EX11, EY11, EY12, EY21, Mode
from imagewg_report.study.chart_data.field_window import samples, window

_POINTS = 97
_WIDEST_MARGIN = 3.0  # around the rod in the gallery, in units of its size
_LOW_MODES = [
    Mode(family, p, q)
    for family in ("Ey", "Ex")
    for p, q in product(range(1, 11), range(1, 4))
    if (family, p, q) != ("Ey", 1, 1)
]


def boundaries(
    permittivity: float, span: tuple[float, float], modes: Sequence[Mode], min_index: float
) -> Boundaries:
    """Cut-offs over a span of a/b, with a point at each corner of the single-mode limit."""
    low, high = span
    corners = [0, float(edc.tall_rod_ratio(permittivity)), 1, np.inf]
    edges = np.clip(corners, low, high).tolist()
    ratios = np.union1d(np.geomspace(low, high, _POINTS), edges)
    higher = [mode for mode in dict.fromkeys([*modes, *_LOW_MODES]) if mode != EY11]
    return Boundaries(
        {str(mode): Curve(ratios, edc.cutoff(mode, permittivity, ratios)) for mode in higher},
        Curve(ratios, edc.single_mode_limit(permittivity, ratios)),
        Curve(ratios, edc.frequency_at_index(permittivity, ratios, min_index)),
        tuple(
            Stretch(start, end, str(mode), (str(mode),))
            for mode, (start, end) in zip((EY12, EX11, EY21), pairwise(edges), strict=True)
            if start < end
        ),
    )


def dispersion(mode: Mode, permittivity: float, ratio: float, top: float) -> Curve:
    """A mode's index from its cut-off up to B = `top`; empty if it starts above that."""
    start = float(edc.cutoff(mode, permittivity, ratio))
    frequencies = np.linspace(start, top, _POINTS if start < top else 0)
    return Curve(frequencies, edc.effective_index(mode, permittivity, ratio, frequencies))


def gallery(material: Material, ratio: float, modes: Sequence[Mode]) -> Gallery:
    """The modes' patterns at a frequency where all of them are well bound."""
    guide = material.permittivity, ratio
    highest = max(1.0, *(float(edc.cutoff(mode, *guide)) for mode in modes))
    frequency = float(np.ceil(13 * highest) / 10)
    margin = _WIDEST_MARGIN * max(1, ratio / 2)
    right = samples([ratio / 2, ratio], ratio + margin)
    x, y = np.union1d(-right, right), samples([0.5, 1], 1 + margin)
    fields = np.array([edc.main_field(mode, *guide, frequency, x, y) for mode in modes])
    rows, columns = window(x, y, abs(fields).max(axis=0) > FAINTEST_PATTERN, ratio, 1)
    patterns = dict(zip(modes, fields[:, rows, columns], strict=True))
    return Gallery(material, ratio, frequency, x[columns], y[rows], patterns)


def limit_by_permittivity(ratio: float, span: tuple[float, float]) -> Curve:
    """The single-mode limit over a span of εr."""
    permittivities = np.geomspace(*span, _POINTS)
    return Curve(permittivities, edc.single_mode_limit(permittivities, ratio))


def ex11_cutoff(permittivity: float, span: tuple[float, float]) -> Curve:
    """Ex11's cut-off over a span of a/b."""
    ratios = np.geomspace(*span, _POINTS)
    return Curve(ratios, edc.cutoff(EX11, permittivity, ratios))


def closed_form_errors(
    materials: Sequence[Material], span: tuple[float, float]
) -> dict[str, dict[str, Curve]]:
    """Each closed form's relative error over a span of a/b, by form and then by material."""
    ratios = np.geomspace(*span, _POINTS)
    return {
        f"{mode} {name}": {
            each.label: Curve(
                ratios,
                form(each.permittivity, ratios) / edc.cutoff(mode, each.permittivity, ratios) - 1,
            )
            for each in materials
        }
        for (mode, name), form in CLOSED_FORMS.items()
    }
