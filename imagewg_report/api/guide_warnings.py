"""What an `ImageGuide` warns of, where a report would print a warning or a verdict."""

import inspect
import warnings
from collections.abc import Iterable, Iterator

from imagewg_report.api.guides import AccuracyWarning
from imagewg_report.model.inputs import Band
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.model.notices import Notice

_ACCURACY = {
    "solver_range",
    "solver_range_at_corner",
    "first_order_error",
    "index_error",
    "very_rough",
}
_OWN_MODULES = ("imagewg_report.", "functools")

ONLY_LOSS = frozenset({"no_loss_tangent", "part_without_loss_tangent", "very_rough"})
"""The notices that have no bearing on an index or a field."""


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
        warn(str(notice), AccuracyWarning if notice.code in _ACCURACY else GuideWarning)


def outside_band(usable: UsableBand, asked: Band) -> Iterator[str]:
    """A sentence for each way in which some frequencies leave the usable band."""
    low, high = f"{asked.low / 1e9:g} GHz", f"{asked.high / 1e9:g} GHz"
    if usable.ends_below(asked):
        yield (
            f"{high} is above the single-mode limit, {usable.high / 1e9:.5g} GHz. "
            "The values are the dominant mode's."
        )
    if usable.low is None:
        yield "The mode is weakly guided at every frequency."
    elif usable.starts_above(asked):
        yield f"The mode is weakly guided at {low}. It is usable from {usable.low / 1e9:.5g} GHz."
    if usable.low is not None and usable.fades_below(asked):
        yield f"The mode is weakly guided at {high}. It is usable to {usable.until / 1e9:.5g} GHz."
