"""The keys of a sweep in results format 1."""

from functools import partial
from types import SimpleNamespace
from typing import Any

import imagewg_report.model.results_file.declaration as types
from imagewg_report.model.quantities import REQUIREMENTS
from imagewg_report.model.results_file.declaration import ByName, Json, Key, ListOf, Record
from imagewg_report.model.results_file.production_keys import overall_keys
from imagewg_report.model.units import IN_SI
from imagewg_report.support.rounding import digits_apart

_text = partial(Key, kind=types.Text, required=True)
_loss = partial(Key, factor=3, floor=1e-3)
_estimate = partial(Key, factor=150)  # far from a limit, it comes from a draft solve


def _points(result: Any) -> list[SimpleNamespace]:
    sweep = result.sweep
    return [
        SimpleNamespace(value=sweep.in_unit(point.value), outcome=point.outcome)
        for point in result.points
    ]


def _edge(label: str, band: str, edge: str, declare: Any = Key) -> Any:
    def source(point: Any) -> Any:
        return (usable := getattr(point.outcome, band)) and getattr(usable, edge)

    return declare(f"{label} at {{}}", "GHz", source)


def _side(name: str) -> Key:
    return Key(
        f"{name} at {{}}",
        "mm",
        lambda point: point.outcome.size and getattr(point.outcome.size, name),
        only_if=lambda point: not point.outcome.design.width,
    )


_POINT = Record(
    value=Key(kind=types.Number, required=True, digits=12),
    verdict=Key(
        "verdict at {}",
        source=lambda point: point.outcome.verdict and point.outcome.verdict.value,
        kind=types.Text | None,
    ),
    answer=Key("answer at {}", "", "outcome.answer.value", kind=types.Text),
    passed=Key("passes at {}", "", "outcome.passed", kind=bool, required=True),
    reasons=Key(source="outcome.reasons", kind=types.Texts),
    failure=Key(
        source=lambda point: point.outcome.failure and point.outcome.failure.reason,
        kind=types.Text,
        optional=True,
    ),
    width_mm=_side("width"),
    height_mm=_side("height"),
    single_mode_limit_ghz=_edge("single-mode limit", "nominal", "high"),
    usable_from_ghz=_edge("usable from", "nominal", "low"),
    usable_to_ghz=_edge("usable to", "nominal", "until"),
    worst_case_limit_ghz=_edge("worst-case limit", "worst_case", "high", _estimate),
    worst_case_usable_from_ghz=_edge("worst-case usable from", "worst_case", "low", _estimate),
    worst_loss_db_per_m=_loss("worst loss at {}", "dB/m", "outcome.worst_loss"),
    worst_insertion_loss_db=_loss(
        "worst insertion loss at {}",
        "dB",
        "outcome.worst_insertion_loss",
        factor=30,
        only_if=lambda point: point.outcome.design.line,
    ),
    worst_return_loss_db=_loss(
        "worst return loss at {}",
        "dB",
        "outcome.worst_return_loss",
        factor=30,
        only_if=lambda point: point.outcome.design.reflects,
    ),
    worst_crosstalk_db=_loss(
        "worst crosstalk at {}",
        "dB",
        "outcome.worst_crosstalk",
        floor=10,
        only_if=lambda point: point.outcome.design.neighbour,
    ),
    **overall_keys(lambda point: point.outcome, " at {}"),
    requirements=Key(
        source=lambda point: {
            check.name: check.value.known and check.value.known / IN_SI[check.rule.quantity.unit]
            for check in point.outcome.checks
            if check.name in REQUIREMENTS
        },
        kind=ByName(_loss("value under {}", factor=30)),
    ),
)


def _range_text(found: Any) -> str:
    digits = digits_apart([found["from"], found["to"]], least=4)
    return f"{found['from']:.{digits}g} to {found['to']:.{digits}g}"


def _ranges(result: Any) -> list[SimpleNamespace]:
    return [
        SimpleNamespace(
            low=result.sweep.in_unit(each.low),
            high=result.sweep.in_unit(each.high),
            below=each.below.reasons if each.below else (),
            above=each.above.reasons if each.above else (),
        )
        for each in result.passing
    ]


def _span(at: Json) -> float:
    """An end is solved to 0.1 % of the sweep's span."""
    values = [point["value"] for point in at["points"]] or [0]
    return float(max(values) - min(values))


_end = partial(Key, kind=types.Number, required=True, factor=10, floor=_span)
_ENDS = {
    "from": _end("start of the passing range", source="low", topic="from"),
    "to": _end("end of the passing range", source="high", topic="to"),
}
_RANGE = Record(
    **_ENDS,
    reasons_below=Key("reason below the passing range", "", "below", kind=types.Texts),
    reasons_above=Key("reason above the passing range", "", "above", kind=types.Texts),
)

SWEEP = Record(
    name=_text(source="sweep.name"),
    design=_text("design", "", "sweep.design.name", origin="spec"),
    vary=_text(source="sweep.vary"),
    unit=_text(source="sweep.unit"),
    quantity=_text(source=lambda r: " in ".join(filter(None, (r.sweep.vary, r.sweep.unit)))),
    points=Key(
        "point at {}",
        source=_points,
        kind=ListOf(_POINT, "{value:.8g}", identity=("value",)),
        required=True,
        method="vector",
    ),
    passing=Key(
        "passing range",
        source=_ranges,
        kind=ListOf(_RANGE, ""),
        required=True,
        method="vector",
        topic="range",
        text=_range_text,
    ),
    warnings=Key(kind=types.Texts),
)
"""Written from a `SweepResult`."""
