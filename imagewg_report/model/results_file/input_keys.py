"""A design's `inputs`: what the spec says of it, besides its top-level keys."""

from dataclasses import replace
from operator import attrgetter
from types import SimpleNamespace
from typing import Annotated

from pydantic import FailFast

from imagewg_report.model.parameters import TOLERANCED, Tolerance, parameter
from imagewg_report.model.quantities import REQUIREMENTS
from imagewg_report.model.results_file.declaration import Json, Key, ListOf, Number, Record, Text
from imagewg_report.model.units import in_key

_ALWAYS = {"width", "height", "permittivity", "layer_thickness", "max_loss", "max_worst_case_loss"}
"""The tolerances and requirements that are written even if they are not set."""


def _tolerance(name: str) -> Key:
    """The key of one field of `Tolerances`."""
    unit = "µm" if parameter(name).unit == "mm" else ""
    suffix = "_um" if unit else ""
    sides = {
        f"minus{suffix}": _side(0, unit, relative=False),
        f"plus{suffix}": _side(1, unit, relative=False),
        "minus_fraction": _side(0, "", relative=True),
        "plus_fraction": _side(1, "", relative=True),
    }
    label, record = f"{name.replace('_', ' ')} tolerance", Record(**sides)
    key = Key(label, kind=record, text=_tolerance_text, whole=True, nullable=True)
    return replace(key, optional=name not in _ALWAYS)


def _requirement(name: str) -> tuple[str, Key]:
    """A limit's key, whose name ends in its unit."""
    unit = REQUIREMENTS[name].rule.quantity.unit
    return f"{name}_{in_key(unit)}", Key(name, unit, name, optional=name not in _ALWAYS)


def _side(index: int, unit: str, relative: bool) -> Key:
    def amount(tolerance: Tolerance) -> float | None:
        return float(tolerance.deviations(1)[index]) if tolerance.relative == relative else None

    return Key("", unit, amount, kind=Number, optional=True)


def _tolerance_text(sides: Json) -> str:
    """A tolerance as on a drawing: `±10 µm` or `+2/−0 %`."""
    for suffix, scale, unit in (("", 1, ""), ("_um", 1, " µm"), ("_fraction", 100, " %")):
        if sides.keys() == {f"minus{suffix}", f"plus{suffix}"}:
            down, up = (f"{scale * sides[side + suffix]:.10g}" for side in ("minus", "plus"))
            return (f"±{up}" if down == up else f"+{up}/−{down}") + unit
    return "incomplete"


def _coefficients(part: str, tempco: str = "permittivity_tempco") -> dict[str, Key]:
    return {
        f"{name}_ppm_per_k": Key(f"{part} {name}", "ppm/K", name, optional=True)
        for name in (tempco, "expansion")
    }


def _layer(name: str) -> Record:
    """The keys of a layer or a sheet."""
    return Record(
        thickness_um=Key(f"{name} thickness", "µm", "thickness"),
        permittivity=Key(f"{name} permittivity"),
        loss_tangent=Key(f"{name} loss tangent"),
        resistivity_ohm_cm=Key(f"{name} resistivity", "Ω·cm", "resistivity", optional=True),
        material=Key(
            f"{name} material", "", "material.name", kind=Text, only_if=attrgetter("material")
        ),
        **_coefficients(name),
    )


_MATERIAL = Record(
    loss_tangent=Key("loss tangent"),
    resistivity_ohm_cm=Key("resistivity", "Ω·cm", "resistivity"),
    measured_from_ghz=Key("material measured from", "GHz", lambda m: (m.measured_at or [None])[0]),
    measured_to_ghz=Key("material measured up to", "GHz", lambda m: (m.measured_at or [None])[-1]),
    source=Key(kind=Text | None),
    **_coefficients("rod"),
)
_GROUND = Record(
    metal=Key("ground metal", "", "name", kind=Text | None),
    conductivity_s_per_m=Key("ground conductivity", "S/m", "conductivity"),
    roughness_um=Key("ground roughness", "µm", "roughness"),
    **_coefficients("ground", "resistivity_tempco"),
)
_TEMPERATURE = Record(
    from_c=Key("lowest temperature", "°C", "low"), to_c=Key("highest temperature", "°C", "high")
)
_COVER = Record(height_mm=Key("cover height", "mm", "height"))
_TROUGH = Record(
    width_mm=Key("trough width", "mm", "width"), depth_mm=Key("trough depth", "mm", "depth")
)
_HOUSING = Record(
    width_mm=Key("housing width", "mm", "width"),
    height_mm=Key("housing height", "mm", "height"),
    damped=Key("housing damped", kind=bool),
)


def _sizes(part: str, *sides: str, **more: Key) -> Key:
    """One part of a feed, with the sizes that the spec gives it."""
    keys = {f"{side}_mm": Key(f"{part} {side}", "mm", side, optional=True) for side in sides}
    return Key(part, kind=Record(**more, **keys), optional=True)


_FEED = Record(
    waveguide=_sizes("waveguide", "width", "height", name=Key(kind=Text | None)),
    tip=_sizes("tip", "length", "width", "height"),
    horn=_sizes("horn", "length", "width", "height"),
    file=Key("feed file", "", "file.name", kind=Text, only_if=attrgetter("file")),
    loss_db=Key("feed loss", "dB", "loss", optional=True),
)
_NEIGHBOUR = Record(gap_mm=Key("gap", "mm", "gap"), length_mm=Key("coupled length", "mm", "length"))
_SEGMENT = Record(
    number=Key(kind=Number),
    length_mm=Key("length of {}", "mm", "segment.length"),
    angle_deg=Key("angle of {}", "deg", lambda s: s.segment.angle or None),
    radius_mm=Key("radius of {}", "mm", lambda s: getattr(s.segment, "radius", None)),
)
_TOLERANCES = Record(**{name: _tolerance(name) for name in TOLERANCED})
_REQUIREMENTS = Record(
    single_mode=Key("single_mode required", kind=bool), **dict(map(_requirement, REQUIREMENTS))
)
_SIZING = Record(
    height_mm=Key("fixed height", "mm", lambda design: None if design.width else design.height),
    aspect_ratio=Key("fixed a/b"),
    aspect_ratio_from=Key("lowest a/b", "", lambda d: (d.aspect_range or [None])[0], optional=True),
    aspect_ratio_to=Key("highest a/b", "", lambda d: (d.aspect_range or [None])[-1], optional=True),
    optimise=Key("sizing goal", kind=Text),
    margin=Key("sizing margin"),
    step_mm=Key("sizing step", "mm", "step"),
)
_Numbers = Annotated[list[Number], FailFast()]

INPUTS = Record(
    material=Key(kind=_MATERIAL),
    band_name=Key(source="band.name", kind=Text | None),
    frequencies_ghz=Key("spot frequencies", "GHz", lambda d: sorted(d.frequencies), kind=_Numbers),
    ground=Key(kind=_GROUND),
    layer=Key(kind=_layer("layer"), nullable=True),
    sheet=Key(kind=_layer("sheet"), optional=True),
    cover=Key(kind=_COVER, optional=True),
    trough=Key(kind=_TROUGH, optional=True),
    housing=Key(kind=_HOUSING, optional=True),
    neighbour=Key(kind=_NEIGHBOUR, optional=True),
    feed=Key("feed", kind=_FEED, optional=True),
    length_mm=Key("length", "mm", "length"),
    route=Key(
        "{}",
        source=lambda design: [
            SimpleNamespace(number=number, segment=segment)
            for number, segment in enumerate(design.route, start=1)
        ],
        kind=ListOf(_SEGMENT, "segment {number:g}", identity=("number",)),
        only_if=attrgetter("route"),
    ),
    tolerances=Key(kind=_TOLERANCES),
    temperature=Key("temperature", kind=_TEMPERATURE, optional=True),
    distribution=Key("distribution", kind=Text, optional=True),
    requirements=Key(kind=_REQUIREMENTS),
    sizing=Key(source=lambda design: design, kind=_SIZING),
)
"""Written from a `Design`."""
