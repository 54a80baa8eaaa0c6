"""Each method's answer to the same questions: which mode comes first, and over what band."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from imagewg_report.model.mode_limits import Character, ModeLimits
from imagewg_report.physics import edc
from imagewg_report.physics.arrays import broadcast_floats
from imagewg_report.physics.modes import VECTOR_MODES, Mode

if TYPE_CHECKING:
    from imagewg_report.physics.vector import Guide

TIE = 1e-9
"""Cut-offs this close, relatively, are the same."""


def edc_limits(
    permittivities: Sequence[float],
    aspect_ratios: Sequence[float],
    modes: Sequence[Mode],
    min_index: float,
) -> list[ModeLimits]:
    """The paper's answer for each pair of permittivity and ratio, all solved at once."""
    guides = broadcast_floats(permittivities, aspect_ratios)
    cutoffs = {str(mode): edc.cutoff(mode, *guides).tolist() for mode in {*modes, *edc.CONTENDERS}}
    starts = edc.frequency_at_index(guides[0], guides[1], min_index).tolist()
    listed, contenders = [*map(str, modes)], [*map(str, edc.CONTENDERS)]
    return [
        ModeLimits(
            "edc",
            {name: cutoffs[name][row] for name in listed},
            *_lowest({name: cutoffs[name][row] for name in contenders}),
            usable_from=known(start),
        )
        for row, start in enumerate(starts)
    ]


def vector_limits(guide: "Guide", min_index: float, listed: Sequence[str] = ()) -> ModeLimits:
    """The full-vector answer for one cross-section, with the usual modes and any listed."""
    from imagewg_report.physics import vector

    modes = vector.cutoffs(guide, dict.fromkeys([*VECTOR_MODES, *listed]))
    start, stop = vector.usable_range(guide, min_index)
    cutoffs = {name: mode.frequency for name, mode in modes.items()}
    housed = vector.housing_cutoffs(guide) if guide.is_housed else {}
    return ModeLimits(
        "vector",
        {"even1": housed.get("even1", 0.0), **cutoffs},
        *_lowest(cutoffs),
        usable_from=known(start),
        usable_to=stop,
        character={
            name: Character(mode.resembles, mode.ex_share, mode.hybrid)
            for name, mode in modes.items()
        },
        warning=vector.accuracy_warning(guide),
        housing_cutoffs=housed,
    )


def known(value: float) -> float | None:
    """None for the NaN by which arrays say that something does not exist."""
    return None if math.isnan(value) else float(value)


def _lowest(cutoffs: Mapping[str, float]) -> tuple[tuple[str, ...], float]:
    """The modes that tie for the lowest cut-off, and that cut-off."""
    limit = min(cutoffs.values(), default=math.inf)
    return tuple(name for name, value in cutoffs.items() if value <= limit * (1 + TIE)), limit
