"""The keys of a measurement in results format 1."""

from functools import partial
from operator import methodcaller
from typing import Any

import imagewg_report.model.results_file.declaration as types
from imagewg_report.model.parameters import parameter
from imagewg_report.model.results_file.declaration import ByName, Key, ListOf, Record
from imagewg_report.model.units import IN_SI

_text = partial(Key, kind=types.Text, required=True)
_loss = partial(Key, factor=3, floor=1e-3)


def _from_dict(**keys: Key) -> Record:
    """A record that is written from a dict, in which a key that is absent is null."""
    for name, key in keys.items():
        key.source = methodcaller("get", name)
    return Record(**keys)


_POINT = _from_dict(
    frequency_ghz=Key(kind=types.Number, required=True, digits=12),
    n_eff=Key("measured n_eff at {}", topic="index"),
    n_eff_uncertainty=Key(digits=3),
    loss_db_per_m=_loss("measured loss at {}", "dB/m", topic="loss"),
    loss_db_per_m_uncertainty=Key(digits=3),
    feed_loss_db=_loss("feed's loss at {}", "dB"),
    predicted_n_eff=Key("predicted n_eff at {}"),
    predicted_loss_db_per_m=_loss("predicted loss at {}", "dB/m"),
)
_FITTED = _from_dict(
    value=Key("fitted {}", topic="fit", floor=lambda at: 100 * (at.get("uncertainty") or 0)),
    uncertainty=Key("uncertainty of {}", factor=500, digits=3),
    unit=_text(),
    metal_bias=Key(digits=3),
    shares=Key(kind=ByName(Key(digits=3))),
)


def _fitted(result: Any) -> dict[str, dict[str, object]]:
    """Every path that the spec asks for; with no value where the lines allow no fit."""
    found: dict[str, dict[str, object]] = {}
    for path in result.measurement.fit:
        unit = parameter(path).unit
        found[path] = {"unit": unit, "shares": {}}
        if number := result.fit and result.fit.numbers[path]:
            found[path] |= {
                "value": number.value / IN_SI[unit],
                "uncertainty": number.uncertainty / IN_SI[unit],
                "metal_bias": number.metal_bias / IN_SI[unit],
                "shares": {cause: each / IN_SI[unit] for cause, each in number.shares.items()},
            }
    return found


_LINE = Record(
    file=_text(source="file.name"),
    length_mm=Key("length of {}", "mm", "length", kind=types.Number, origin="spec"),
)

MEASUREMENT = Record(
    name=_text(source="measurement.name"),
    design=Key(
        "design",
        source=lambda result: result.measurement.design and result.measurement.design.name,
        kind=types.Text | None,
        origin="spec",
    ),
    lines=Key(
        "line {}", "", "measurement.lines", kind=ListOf(_LINE, "{file}", ("file",)), origin="spec"
    ),
    agreement=Key("agreement", kind=types.Text, topic="agreement"),
    points=Key(
        "point at {}",
        kind=ListOf(_POINT, "{frequency_ghz:.8g} GHz", identity=("frequency_ghz",)),
        required=True,
        method="vector",
    ),
    fit=Key(source=_fitted, kind=ByName(Key(kind=_FITTED)), method="vector"),
    fit_is_reliable=Key("the fit is reliable", kind=bool),
    failure=Key(source=lambda r: r.failure and r.failure.reason, kind=types.Text, optional=True),
    warnings=Key(kind=types.Texts),
)
"""Written from a `MeasurementResult`."""
