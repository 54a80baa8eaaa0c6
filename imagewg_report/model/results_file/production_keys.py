"""The keys of a design's phase, yield and temperatures, in results format 1."""

from collections.abc import Callable
from functools import partial
from typing import Any

from imagewg_report.model.quantities import PHASE_DRIFT, PHASE_SPREAD, YIELD, Quantity
from imagewg_report.model.results_file.declaration import ByName, Key, ListOf, Record, Text

_phase = partial(Key, unit="deg", factor=30, floor=1)  # a small difference of two large phases
_share = partial(Key, factor=30, floor=1)


def overall_keys(assessment: Callable[[Any], Any], at: str = "") -> dict[str, Key]:
    """Those that the spec asks for, in a design or a sweep's point. `at` ends each label."""

    def key(declare: Any, label: str, quantity: Quantity, read: Callable[[Any], Any]) -> Any:
        return declare(
            label and label + at,
            source=lambda each: read(assessment(each).overall(quantity)),
            only_if=lambda each: quantity in assessment(each).design.reported,
        )

    return {
        "phase_spread_deg": key(_phase, "phase spread", PHASE_SPREAD, lambda v: v.number),
        "phase_drift_deg": key(_phase, "phase drift", PHASE_DRIFT, lambda v: v.number),
        "yield": key(partial(_share, factor=3), "yield", YIELD, lambda v: v.number),
        "yield_uncertainty": key(Key, "", YIELD, lambda v: max(v.uncertainty)),
        "yield_bound": key(partial(Key, kind=Text | None), "", YIELD, lambda v: v.bound or None),
    }


_AT_TEMPERATURE = Record(
    temperature_c=Key(source="celsius", required=True),
    usable_from_ghz=Key("usable from at {}", "GHz", "usable.low"),
    usable_to_ghz=Key("usable to at {}", "GHz", "usable.until"),
    single_mode_limit_ghz=Key("single-mode limit at {}", "GHz", "usable.high"),
    worst_loss_db_per_m=Key("worst loss at {}", "dB/m", "loss", factor=3),
    worst_insertion_loss_db=Key("worst insertion loss at {}", "dB", "insertion_loss", factor=10),
    phase_shift_deg=_phase("phase shift at {}", source="phase"),
)
_EFFECT = Record(
    name=Key(source="parameter", kind=Text, required=True),
    loss_shift_db_per_m=Key("", "dB/m", "loss_shift"),
    phase_range_deg=Key("", "deg", "phase_range"),
    share=Key(),
)

PRODUCTION = {
    **overall_keys(lambda s: s.analysis),
    # Any design may have it. Were it left out, an older baseline's lack of it would be a change.
    "phase_spread_deg": _phase(
        "phase spread", source=lambda s: s.analysis.overall(PHASE_SPREAD).number
    ),
    "phase_drift_deg": _phase(
        "phase drift",
        source=lambda s: s.analysis.overall(PHASE_DRIFT).number,
        only_if=lambda s: s.design.phase_drifts,
    ),
    "yield_lost": Key(
        source=lambda s: {rule.name: lost for rule, lost in s.analysis.production.lost.items()},
        kind=ByName(_share("share lost to {}")),
        only_if=lambda s: s.analysis.production,
    ),
    "temperatures": Key(
        "values at {}",
        source="analysis.temperatures",
        kind=ListOf(_AT_TEMPERATURE, "{temperature_c:.8g} °C", identity=("temperature_c",)),
        only_if=lambda s: s.design.temperature,
    ),
    "effects": Key(
        source="analysis.sensitivities",
        kind=ListOf(_EFFECT, "{name}", identity=("name",)),
        only_if=lambda s: s.design.varies,
    ),
    "effects_ranked_by": Key(
        source="analysis.ranked_by.name", kind=Text, only_if=lambda s: s.design.varies
    ),
}
"""Part of a design's `vector`."""
