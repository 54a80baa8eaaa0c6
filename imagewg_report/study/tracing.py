"""Choosing which curves a report shows, and solving for them."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from imagewg_report.physics import edc
from imagewg_report.physics.modes import EY11, VECTOR_MODES
from imagewg_report.spec import CaseRef, Material, Spec
from imagewg_report.study import edc_curves
from imagewg_report.study.curves import Curves, Dispersion, Gallery, ModeChart
from imagewg_report.study.results import DesignResult, Failure, Results
from imagewg_report.study.runner import Runner

T = TypeVar("T")

MAX_CHARTED_MATERIALS = 6
MAX_CHARTED_RATIOS = 5
MAX_CHARTED_MODES = 12

_USUAL_RATIOS = (0.2, 5.0)
_FAR_OFF = 4.0  # a design whose band is this factor away from its limit gets no charts


def trace(results: Results, runner: Runner) -> Curves:
    """Solve for every curve that the spec's report will draw."""
    spec, options = results.spec, results.spec.report
    materials = _charted_materials(spec)
    charted = () if "mode_charts" in options.omit else materials
    guides = () if "dispersion" in options.omit else options.dispersion or _typical(spec, materials)
    span = _ratio_span(spec)

    tasks = _vector_tasks(results, charted, guides)
    outcomes = dict(zip(tasks, runner.run("Charts", list(tasks.values())), strict=True))
    solved = {key: each for key, each in outcomes.items() if not isinstance(each, Failure)}

    def mode_chart(material: Material) -> ModeChart:
        min_index = spec.min_effective_index
        approximate = edc_curves.boundaries(material.permittivity, span, spec.modes, min_index)
        return ModeChart(material, approximate, solved.get(("mode chart", material.name)))

    return Curves(
        materials=materials,
        mode_charts=tuple(map(mode_chart, charted)),
        dispersions=tuple(_dispersion(spec, guide, solved) for guide in guides),
        gallery=_gallery(spec, materials),
        limit_by_permittivity={
            ratio: edc_curves.limit_by_permittivity(ratio, _permittivity_span(materials))
            for ratio in sorted({*_spread(spec.aspect_ratios, MAX_CHARTED_RATIOS), 1.0})
            if materials and "permittivity" not in options.omit
        },
        ex11_by_material={
            material.name: edc_curves.ex11_cutoff(material.permittivity, span)
            for material in materials
        },
        closed_form_errors=edc_curves.closed_form_errors(materials, span),
        designs={name: each for (kind, name, *_), each in solved.items() if kind == "charts"},
        failures=tuple(
            (f"The {kind} of {name}", each)
            for (kind, name, *_), each in outcomes.items()
            if isinstance(each, Failure)
        ),
    )


def _vector_tasks(
    results: Results, charted: Sequence[Material], guides: Sequence[CaseRef]
) -> dict[tuple[Any, ...], partial[Any]]:
    """The slow curves, each under its kind, its owner's name and whatever else tells it apart."""
    spec = results.spec
    if "vector" not in spec.methods and not spec.designs:
        return {}
    from imagewg_report.physics.vector import Guide
    from imagewg_report.study.vector_curves import boundaries, design_curves, dispersion

    min_index = spec.min_effective_index
    tasks: dict[tuple[Any, ...], partial[Any]] = {
        ("charts", each.design.name): partial(
            design_curves, each.design, each.size, each.analysis.limits, min_index
        )
        for each in results.designs
        if each.analysis and each.size and _is_near_its_band(each)
    }
    if "vector" not in spec.methods:
        return tasks
    for material in charted:
        guide = Guide(material.permittivity, 1.0)
        tasks["mode chart", material.name] = partial(
            boundaries, guide, _ratio_span(spec), min_index
        )
    for case in guides:
        top = _dispersion_top(case)
        for ratio in dict.fromkeys([case.aspect_ratio, *_other_ratios(spec)]):
            modes = VECTOR_MODES if ratio == case.aspect_ratio else ("even1",)
            guide = Guide(case.material.permittivity, ratio)
            key = ("dispersion", case.material.name, case, ratio)
            tasks[key] = partial(dispersion, guide, modes, 0.0, top)
    return tasks


def _dispersion(spec: Spec, case: CaseRef, solved: dict[tuple[Any, ...], Any]) -> Dispersion:
    permittivity, top = case.material.permittivity, _dispersion_top(case)

    def rigorous(ratio: float) -> Any:
        return solved.get(("dispersion", case.material.name, case, ratio), {})

    if "vector" in spec.methods:
        shapes = {ratio: rigorous(ratio).get("even1") for ratio in _other_ratios(spec)}
    else:
        shapes = {r: edc_curves.dispersion(EY11, permittivity, r, top) for r in _other_ratios(spec)}
    modes = {
        str(mode): edc_curves.dispersion(mode, permittivity, case.aspect_ratio, top)
        for mode in spec.modes[:MAX_CHARTED_MODES]
    }
    return Dispersion(
        case.material,
        case.aspect_ratio,
        top,
        {name: curve for name, curve in modes.items() if curve.x.size},
        rigorous(case.aspect_ratio),
        {ratio: curve for ratio, curve in shapes.items() if curve},
        "vector" if "vector" in spec.methods else "edc",
    )


def _dispersion_top(case: CaseRef) -> float:
    limit = edc.single_mode_limit(case.material.permittivity, case.aspect_ratio)
    return float(np.clip(math.ceil(2.6 * limit), 2, 5))


def _other_ratios(spec: Spec) -> list[float]:
    """The shapes whose dominant modes are compared, unless the spec names its own plots."""
    if spec.report.dispersion or len(spec.aspect_ratios) < 2:
        return []
    return _spread(spec.aspect_ratios, MAX_CHARTED_RATIOS)


def _gallery(spec: Spec, materials: Sequence[Material]) -> Gallery | None:
    if not materials or "patterns" in spec.report.omit:
        return None
    (case,) = _typical(spec, materials[:1])
    return edc_curves.gallery(case.material, case.aspect_ratio, spec.modes[:MAX_CHARTED_MODES])


def _charted_materials(spec: Spec) -> tuple[Material, ...]:
    if not spec.aspect_ratios:
        return ()
    by_permittivity = sorted(spec.materials, key=lambda material: material.permittivity)
    chosen = set(_evenly(by_permittivity, MAX_CHARTED_MATERIALS))
    return tuple(material for material in spec.materials if material in chosen)


def _typical(spec: Spec, materials: Sequence[Material]) -> tuple[CaseRef, ...]:
    """Each material at the study's ratio that is nearest to 1."""
    ratio = min(spec.aspect_ratios, key=lambda ratio: abs(math.log(ratio)), default=1.0)
    return tuple(CaseRef(material, ratio) for material in materials)


def _ratio_span(spec: Spec) -> tuple[float, float]:
    ratios = (*spec.aspect_ratios, *_USUAL_RATIOS)
    return min(ratios), max(ratios)


def _permittivity_span(materials: Sequence[Material]) -> tuple[float, float]:
    permittivities = [material.permittivity for material in materials]
    return min(1.2, *permittivities), max(15, 1.2 * max(permittivities))


def _is_near_its_band(result: DesignResult) -> bool:
    assert result.upper_margin is not None
    return 1 / _FAR_OFF < 1 + result.upper_margin < _FAR_OFF


def _spread(values: Sequence[float], most: int) -> list[float]:
    return _evenly(sorted(values), most)


def _evenly(items: Sequence[T], most: int) -> list[T]:
    """All the items, or as many as allowed at even steps from the first to the last."""
    places = np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
    return [items[place] for place in places]
