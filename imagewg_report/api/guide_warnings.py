"""What an `ImageGuide` warns of, where a report would print a warning or a verdict."""

import inspect
import math
import warnings
from collections.abc import Iterable, Iterator

from imagewg_report.api.guides import AccuracyWarning
from imagewg_report.model.assessment import Assessment
from imagewg_report.model.notices import Notice

_OWN_MODULES = ("imagewg_report.", "functools")

ONLY_LOSS = frozenset({"no_loss_tangent", "part_without_loss_tangent", "very_rough"})
"""The notices that have no bearing on an index or a field."""

_OUTSIDE = {
    "single_mode_limit": "{asked:g} GHz is above the single-mode limit, {edge:.5g} GHz. "
    "The values are the dominant mode's.",
    "usable_from": "The mode is weakly guided at {asked:g} GHz. It is usable from {edge:.5g} GHz.",
    "usable_to": "The mode is weakly guided at {asked:g} GHz. It is usable to {edge:.5g} GHz.",
}


class GuideWarning(UserWarning):
    """An `ImageGuide`'s answer needs care, for a reason other than the solver's accuracy.

    The frequency may be outside the usable band, or a material's data missing or from another band.

    Example:
        >>> import warnings
        >>> import imagewg_report as iw
        >>> guide = iw.ImageGuide(material=9.8, width="0.7 mm", height="0.35 mm")
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     _ = guide.n_eff(110)
        >>> print(caught[0].message)
        110 GHz is above the single-mode limit, 101.52 GHz. The values are the dominant mode's.
    """


def warn(message: str, category: type[Warning] = GuideWarning) -> None:
    """Warn at the caller's own line, however deep in this package the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(_OWN_MODULES):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_of(notices: Iterable[Notice]) -> None:
    for notice in notices:
        warn(str(notice), AccuracyWarning if notice.severity == "accuracy" else GuideWarning)


def outside_band(found: Assessment) -> Iterator[str]:
    """A sentence for each way in which the band that was asked about leaves the usable one."""
    for check in (each for each in found.unmet if each.name in _OUTSIDE):
        if check.value.number == math.inf:
            yield "The mode is weakly guided at every frequency."
        else:
            yield _OUTSIDE[check.name].format(
                asked=check.limit / 1e9, edge=check.value.number / 1e9
            )
