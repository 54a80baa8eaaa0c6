"""A design's `inputs` in the results: what the spec says of it, besides its top-level keys."""

from typing import Any

from imagewg_report.model.inputs import Design, Ground, Layer, Material, Tolerance

_GHZ, _MM, _UM, _OHM_CM = 1e9, 1e-3, 1e-6, 1e-2


def design_inputs(design: Design) -> dict[str, Any]:
    """The inputs as plain data, in the units that their keys name."""
    tolerances, wanted = design.tolerances, design.requirements
    return {
        "material": _material(design.material),
        "band_name": design.band.name,
        "frequencies_ghz": sorted(hertz / _GHZ for hertz in design.frequencies),
        "ground": _ground(design.ground),
        "layer": design.layer and _layer(design.layer),
        "length_mm": _in(_MM, design.length),
        "tolerances": {
            "width": _tolerance(tolerances.width, _UM, "_um"),
            "height": _tolerance(tolerances.height, _UM, "_um"),
            "permittivity": _tolerance(tolerances.permittivity, 1, ""),
            "layer_thickness": _tolerance(tolerances.layer_thickness, _UM, "_um"),
        },
        "requirements": {
            "single_mode": wanted.single_mode,
            "max_loss_db_per_m": wanted.max_loss,
            "max_worst_case_loss_db_per_m": wanted.max_worst_case_loss,
        },
        "sizing": {
            "height_mm": None if design.width else _in(_MM, design.height),
            "aspect_ratio": design.aspect_ratio,
            "margin": design.margin,
            "step_mm": _in(_MM, design.step),
        },
    }


def _in(unit: float, value: float | None) -> float | None:
    return None if value is None else value / unit


def _material(material: Material) -> dict[str, Any]:
    low, high = material.measured_at or (None, None)
    return {
        "loss_tangent": material.loss_tangent,
        "resistivity_ohm_cm": _in(_OHM_CM, material.resistivity),
        "measured_from_ghz": _in(_GHZ, low),
        "measured_to_ghz": _in(_GHZ, high),
        "source": material.source,
    }


def _ground(ground: Ground) -> dict[str, Any]:
    return {
        "metal": ground.name,
        "conductivity_s_per_m": ground.conductivity,
        "roughness_um": ground.roughness / _UM,
    }


def _layer(layer: Layer) -> dict[str, Any]:
    return {
        "thickness_um": layer.thickness / _UM,
        "permittivity": layer.permittivity,
        "loss_tangent": layer.loss_tangent,
    }


def _tolerance(tolerance: Tolerance | None, unit: float, suffix: str) -> dict[str, float] | None:
    if tolerance is None:
        return None
    if tolerance.relative:
        unit, suffix = 1, "_fraction"
    down, up = tolerance.deviations(1.0)
    return {f"minus{suffix}": down / unit, f"plus{suffix}": up / unit}
