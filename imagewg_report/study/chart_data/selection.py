"""Choosing which curves a report shows, and solving for them."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from imagewg_report.locale import N_
from imagewg_report.model.chart_data import (
    MAX_CHARTED_MODES,
    Curve,
    Curves,
    Dispersion,
    Gallery,
    ModeChart,
    ModeCurves,
)
from imagewg_report.model.design_results import Analysis, DesignResult
from imagewg_report.model.inputs import Design, Material
from imagewg_report.model.notices import Failure, Message
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import CaseRef, Spec
from imagewg_report.physics import edc
from imagewg_report.physics.modes import EY11
from imagewg_report.study.chart_data import edc_curves
from imagewg_report.study.execution.runner import Runner

T = TypeVar("T")

MAX_CHARTED_MATERIALS = 6
MAX_CHARTED_RATIOS = 5

_USUAL_RATIOS = (0.2, 5.0)
_FAR_OFF = 4.0  # a design whose band is this factor away from its limit gets no charts
_CHARTED_B = (0.02, 20.0)  # unless it is under the limit of another kind of guide, and within these
_NAMES = {
    "mode_chart": N_("The mode chart of {owner}"),
    "dispersion": N_("The dispersion of {owner}"),
    "charts": N_("The charts of {owner}"),
    "bend_charts": N_("The charts of the bends of {owner}"),
    "feed_field": N_("The field in the feed of {owner}"),
    "design_map": N_("The design map of {owner}"),
}


class _Job(NamedTuple):
    """Names a slow curve: what it is, whose it is, and for dispersion, which guide's."""

    kind: Literal["mode_chart", "dispersion", "charts", "bend_charts", "feed_field", "design_map"]
    owner: str
    case: CaseRef | None = None
    ratio: float | None = None


def trace(results: Results, runner: Runner) -> Curves:
    """Solve for every curve that the spec's report will draw."""
    spec, options = results.spec, results.spec.report
    materials = _charted_materials(spec)
    charted = () if "mode_charts" in options.omit else materials
    guides = () if "dispersion" in options.omit else options.dispersion or _typical(spec, materials)
    span = _ratio_span(spec)

    tasks = _map_tasks(results) | _design_tasks(results) | _part_tasks(results)
    if spec.headline_method == "vector":
        tasks |= _grid_tasks(spec, charted, guides)
    outcomes = dict(zip(tasks, runner.run("Charts", list(tasks.values())), strict=True))
    solved = {job: each for job, each in outcomes.items() if not isinstance(each, Failure)}

    def mode_chart(material: Material) -> ModeChart:
        min_index = spec.min_effective_index
        approximate = edc_curves.boundaries(material.permittivity, span, spec.modes, min_index)
        rigorous, top = solved.get(_Job("mode_chart", material.name), (None, None))
        return ModeChart(material, approximate, rigorous, 0.0, top or approximate.round_top())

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
            material.label: edc_curves.ex11_cutoff(material.permittivity, span)
            for material in materials
        },
        closed_form_errors=edc_curves.closed_form_errors(materials, span),
        designs={job.owner: each for job, each in solved.items() if job.kind == "charts"},
        bends={job.owner: each for job, each in solved.items() if job.kind == "bend_charts"},
        feeds={job.owner: each for job, each in solved.items() if job.kind == "feed_field"},
        design_maps={job.owner: each for job, each in solved.items() if job.kind == "design_map"},
        ruler_spans={
            each.design.name: _ruler_span(each, each.analysis, options.compares_edc)
            for each in results.designs
            if each.analysis
        },
        failures=tuple(
            (Message(_NAMES[job.kind], {"owner": job.owner}), each)
            for job, each in outcomes.items()
            if isinstance(each, Failure)
        ),
    )


def _design_tasks(results: Results) -> dict[_Job, partial[Any]]:
    if not results.designs:
        return {}
    from imagewg_report.study.chart_data.design_curves import design_curves

    with_edc = results.spec.report.compares_edc
    return {
        _Job("charts", each.design.name): partial(
            design_curves,
            each.cross_section,
            each.design.band,
            each.analysis.limits,
            results.spec.min_effective_index,
            results.spec.vector_modes,
            _ruler_span(each, each.analysis, with_edc),
            each.analysis.min_gap,
            with_edc,
        )
        for each in results.designs
        if each.analysis and _is_charted(each, each.analysis)
    }


def _part_tasks(results: Results) -> dict[_Job, partial[Any]]:
    """For the charts of the bends and of the feeds."""
    tasks: dict[_Job, partial[Any]] = {}
    for each in results.designs:
        if (analysis := each.analysis) and (used := tuple(each.design.radii)):
            from imagewg_report.study.chart_data.bend_curves import bend_curves

            advised = tuple(filter(None, [analysis.min_bend_radius, analysis.best_bend_radius]))
            task: partial[Any] = partial(
                bend_curves, each.cross_section, each.design.band, used, advised
            )
            tasks[_Job("bend_charts", each.design.name)] = task
        feed = each.design.feed
        if analysis and analysis.feed and analysis.has_feed and feed and feed.waveguide:
            from imagewg_report.study.chart_data.field_maps import feed_field

            hertz = float(analysis.feed.frequency[analysis.feed.insertion_loss.argmax()])
            task = partial(feed_field, each.cross_section.transition(feed), hertz)
            tasks[_Job("feed_field", each.design.name)] = task
    return tasks


def _map_tasks(results: Results) -> dict[_Job, partial[Any]]:
    options = results.spec.report
    mapped = [
        each
        for each in results.designs
        if each.assessment.is_reliable
        and ("design_map" in options.add or _is_mapped_by_default(each.design))
    ]
    if not mapped or "design_map" in options.omit:
        return {}
    from imagewg_report.study.search.design_map import design_map

    return {
        _Job("design_map", each.design.name): partial(
            design_map,
            each.design,
            tuple(filter(None, (each.size, each.nearest_size))),
            results.spec.min_effective_index,
        )
        for each in mapped
    }


def _is_mapped_by_default(design: Design) -> bool:
    """A bare rod is cheap to map, as all the sizes of one shape share their band edges."""
    parts = design.layer, design.neighbour, design.route, design.feed
    return not design.width and design.kind == "image" and not any(parts)


def _is_charted(result: DesignResult, analysis: Analysis) -> bool:
    high = result.design.band.high
    room = analysis.nominal.high / high
    if room >= _FAR_OFF and result.design.kind != "image":
        return _CHARTED_B[0] < high / result.hz_per_B <= _CHARTED_B[1]
    return 1 / _FAR_OFF < room < _FAR_OFF


def _ruler_span(result: DesignResult, analysis: Analysis, with_edc: bool) -> tuple[float, float]:
    """A range in hertz that holds the band, each usable range and the vector cut-offs."""
    band, spans = result.design.band, [analysis.nominal, analysis.worst_case]
    if with_edc and result.edc and result.design.kind == "image":
        spans.append(result.edc.span(result.hz_per_B))
    cutoffs = (*analysis.limits.cutoffs.values(), *analysis.limits.housing_cutoffs.values())
    edges = [band.low, band.high, *(B * result.hz_per_B for B in cutoffs)]
    ends = [end for span in spans for end in (span.low, span.high, span.until)]
    shown = [edge for edge in (*edges, *ends) if edge and math.isfinite(edge)]
    return 0.85 * min(shown), 1.08 * max(shown)


def _grid_tasks(
    spec: Spec, charted: Sequence[Material], guides: Sequence[CaseRef]
) -> dict[_Job, partial[Any]]:
    from imagewg_report.physics.vector import Guide
    from imagewg_report.study.chart_data.mode_boundaries import material_boundaries
    from imagewg_report.study.chart_data.vector_curves import dominant, rod_dispersion

    tasks: dict[_Job, partial[Any]] = {
        _Job("mode_chart", material.name): partial(
            material_boundaries,
            Guide(material.permittivity, 1.0),
            _ratio_span(spec),
            spec.min_effective_index,
            spec.vector_modes,
        )
        for material in charted
    }
    for case in guides:
        for ratio in dict.fromkeys([case.aspect_ratio, *_other_ratios(spec)]):
            guide, top = Guide(case.material.permittivity, ratio), _dispersion_top(case)
            job = _Job("dispersion", case.material.name, case, ratio)
            if ratio == case.aspect_ratio:
                tasks[job] = partial(rod_dispersion, guide, spec.vector_modes, top)
            else:
                tasks[job] = partial(dominant, guide, 0.0, top)
    return tasks


def _dispersion(spec: Spec, case: CaseRef, solved: Mapping[_Job, Any]) -> Dispersion:
    permittivity, top = case.material.permittivity, _dispersion_top(case)

    def rigorous(ratio: float) -> Any:
        return solved.get(_Job("dispersion", case.material.name, case, ratio))

    def dominant(ratio: float) -> Curve | None:
        if spec.headline_method == "vector":
            found: ModeCurves | Curve | None = rigorous(ratio)
            return found.modes["even1"] if isinstance(found, ModeCurves) else found
        return edc_curves.dispersion(EY11, permittivity, ratio, top)

    modes = {
        str(mode): edc_curves.dispersion(mode, permittivity, case.aspect_ratio, top)
        for mode in spec.modes[:MAX_CHARTED_MODES]
    }
    return Dispersion(
        case.material,
        case.aspect_ratio,
        top,
        edc={name: curve for name, curve in modes.items() if curve.x.size},
        vector=rigorous(case.aspect_ratio),
        dominant_by_ratio={r: curve for r in _other_ratios(spec) if (curve := dominant(r))},
        dominant_method=spec.headline_method,
        beyond=tuple(name for name, curve in modes.items() if not curve.x.size),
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


def _spread(values: Sequence[float], most: int) -> list[float]:
    return _evenly(sorted(values), most)


def _evenly(items: Sequence[T], most: int) -> list[T]:
    """All the items, or as many as allowed at even steps from the first to the last."""
    places = np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
    return [items[place] for place in places]
