"""Results format 1: the content of `results.json` and of a baseline."""

import json
import math
from collections.abc import Mapping
from typing import Any

from imagewg_report.model.cross_section import Size
from imagewg_report.model.notices import Failure
from imagewg_report.model.recorded_inputs import design_inputs
from imagewg_report.model.results import (
    Analysis,
    Case,
    ComparedTable,
    DesignResult,
    FrequencyResponse,
    ModeLimits,
    Results,
    UsableBand,
)
from imagewg_report.physics.scaling import fractional_bandwidth

FORMAT = 1
DIGITS = {"edc": 12, "vector": 8}
"""The significant digits that each method's figures keep."""

_INPUT_DIGITS = 12
_GHZ, _MM = 1e9, 1e-3

Json = dict[str, Any]


def to_dict(results: Results) -> Json:
    """The results as plain, ordered and rounded data."""
    content: Json = {
        "format": FORMAT,
        "spec_sha256": results.spec.sha256,
        "own_sha256": results.spec.own_sha256,
        "min_effective_index": results.spec.min_effective_index,
        "cases": [_case(case) for case in results.cases],
        "designs": [_design(design) for design in results.designs],
    }
    if results.comparisons:
        content["comparisons"] = [_comparison(table) for table in results.comparisons]
    return content


def to_json(results: Results) -> str:
    """The text of the file: one figure to a line, so that its git diff is short."""
    return json.dumps(to_dict(results), indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _rounded(value: Any, digits: int) -> Any:
    """Nested data with every float cut to its significant digits, and NaN as None."""
    if isinstance(value, float):
        return None if math.isnan(value) else float(f"{value:.{digits}g}") + 0.0
    if isinstance(value, Mapping):
        return {key: _rounded(each, digits) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(each, digits) for each in value]
    return value


def _in(unit: float, value: float | None) -> float | None:
    return None if value is None else value / unit


def _failed(failure: Failure) -> Json:
    return {"status": "failed", "reason": failure.reason}


def _case(case: Case) -> Json:
    content: Json = {
        "material": case.material.name,
        "permittivity": case.material.permittivity,
        "aspect_ratio": _rounded(case.aspect_ratio, _INPUT_DIGITS),
        "edc": _rounded(_limits(case.edc), DIGITS["edc"]),
    }
    if isinstance(case.vector, ModeLimits):
        content["vector"] = _rounded(_limits(case.vector), DIGITS["vector"])
    else:
        content["vector"] = _failed(case.vector) if case.vector else None
    return content


def _limits(limits: ModeLimits, scale: float = 1.0, suffix: str = "") -> Json:
    """One method's limits, as B or scaled to the unit that `suffix` names."""
    content: Json = {
        "status": "ok",
        f"cutoffs{suffix}": {name: value * scale for name, value in limits.cutoffs.items()},
        "first_higher_modes": limits.first_higher_modes,
    }
    if limits.character:
        content["character"] = {name: vars(each) for name, each in limits.character.items()}
    content[f"single_mode_limit{suffix}"] = limits.single_mode_limit * scale
    content[f"usable_from{suffix}"] = limits.usable_from and limits.usable_from * scale
    content["fractional_bandwidth"] = limits.fractional_bandwidth
    if limits.warning:
        content["warning"] = limits.warning
    return content


def _design(result: DesignResult) -> Json:
    design = result.design
    outline = {
        "name": design.name,
        "material": design.material.name,
        "permittivity": design.material.permittivity,
        **_size(result.size),
        "aspect_ratio": result.size and result.size.aspect_ratio,
        "sized": design.width is None,
        "band_ghz": {"from": design.band.low / _GHZ, "to": design.band.high / _GHZ},
        "inputs": design_inputs(design),
        "verdict": result.verdict and result.verdict.value,
        "requirements": {name: {"passed": ok} for name, ok in result.requirements.items()},
        "nearest_size": result.nearest_size and _size(result.nearest_size),
    }
    edc = result.edc and _limits(result.edc, result.unit / _GHZ, "_ghz")
    if edc:
        edc["ignores_layer"] = design.layer is not None
    vector = result.vector
    rigorous = _failed(vector) if isinstance(vector, Failure) else _analysis(result, vector)
    return {
        **_rounded(outline, _INPUT_DIGITS),
        "edc": _rounded(edc, DIGITS["edc"]),
        "vector": _rounded(rigorous, DIGITS["vector"]),
        "warnings": result.remarks,
    }


def _size(size: Size | None) -> Json:
    return {"width_mm": size and size.width / _MM, "height_mm": size and size.height / _MM}


def _span(span: UsableBand) -> Json:
    return {
        "from_ghz": _in(_GHZ, span.low),
        "to_ghz": span.high / _GHZ,
        "fractional_bandwidth": fractional_bandwidth(span.low, span.high),
    }


def _analysis(result: DesignResult, analysis: Analysis) -> Json:
    return {
        **_limits(analysis.limits, result.unit / _GHZ, "_ghz"),
        "upper_margin": analysis.nominal.upper_margin(result.design.band),
        "lower_margin": analysis.nominal.lower_margin(result.design.band),
        "worst_case_limit_ghz": analysis.worst_case.high / _GHZ,
        "worst_case_usable_from_ghz": _in(_GHZ, analysis.worst_case.low),
        "worst_loss_db_per_m": analysis.worst_loss,
        "worst_case_loss_db_per_m": analysis.worst_case_loss,
        "widest_band": result.widest_band and _span(result.widest_band),
        "tolerances": {
            each.parameter: {
                "limit_shift_ghz": each.limit_shift / _GHZ,
                "usable_from_shift_ghz": _in(_GHZ, each.usable_shift),
            }
            for each in analysis.sensitivities
        },
        "points": points(analysis.points, result.design.length),
    }


def points(sweep: FrequencyResponse, length: float | None) -> list[dict[str, float]]:
    """A sweep as one record for each frequency, in the units that its keys name."""
    columns = {
        "frequency_ghz": sweep.frequency / _GHZ,
        "n_eff": sweep.n_eff,
        "group_index": sweep.group_index,
        "guide_wavelength_mm": sweep.guide_wavelength / _MM,
        "group_delay_ns_per_m": sweep.group_delay * 1e9,
        "dispersion_ps_per_ghz_m": sweep.dispersion * 1e12 * _GHZ,
        "power_in_rod": sweep.power_in_rod,
        "clearance_side_mm": sweep.clearance_side / _MM,
        "clearance_top_mm": sweep.clearance_top / _MM,
        "dielectric_loss_db_per_m": sweep.dielectric_loss,
        "conductor_loss_db_per_m": sweep.conductor_loss,
        "total_loss_db_per_m": sweep.total_loss,
    }
    if length:
        columns["insertion_loss_db"] = sweep.total_loss * length
        columns["delay_ps"] = sweep.group_delay * length * 1e12
    rows = zip(*(values.tolist() for values in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _comparison(table: ComparedTable) -> Json:
    figures = [
        {
            "mode": str(row.mode),
            "permittivity": row.permittivity,
            "aspect_ratio": row.aspect_ratio,
            "formula": formula,
            "printed": str(figure.printed),
            "computed": figure.computed,
            "agrees": figure.agrees,
        }
        for row in table.rows
        for formula, figure in row.figures.items()
    ]
    return {"title": table.title, "figures": _rounded(figures, DIGITS["edc"])}
