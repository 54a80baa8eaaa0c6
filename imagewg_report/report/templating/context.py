"""What templates can see. It is all plain data, so a study's own templates can reach no file.

docs/templates.md describes every name.
"""

from typing import Any

from imagewg_report.model.inputs import Design, Spec
from imagewg_report.model.results import DesignResult, Results
from imagewg_report.report import prose
from imagewg_report.report.output.file_names import design_slugs
from imagewg_report.report.tables.designs import verdict_flag
from imagewg_report.report.toolkit import typeset
from imagewg_report.version import __version__

_MAX_SPEC_LINES, _MAX_SPEC_CHARACTERS = 150, 20_000


def study_context(results: Results, date: str | None) -> dict[str, Any]:
    """The study's own part of the context."""
    spec, slugs = results.spec, design_slugs(results)
    return {
        "study": {
            "title": spec.title,
            "author": spec.author,
            "date": date,
            "revision": spec.revision,
            "notes": spec.notes,
            "vector": "vector" in spec.methods or bool(spec.designs),
            "min_effective_index": typeset.given(spec.min_effective_index),
            "material_count": len(spec.materials),
            "charted_materials": len(results.curves.materials) if results.curves else 0,
            "sha256": spec.sha256,
            "sources": [_source(source.name, source.text) for source in spec.sources],
        },
        "findings": {
            "designs": prose.design_findings(results.designs),
            "cases": prose.case_findings(results),
            "comparisons": prose.comparison_findings(results),
            "failures": results.failures,
        },
        "designs": [_design(each, slugs[each.design.name], spec) for each in results.designs],
        "results": results.to_dict(),
        "version": __version__,
    }


def _source(name: str, text: str) -> dict[str, Any]:
    lines = text.rstrip("\n").split("\n")
    shown = "\n".join(lines[:_MAX_SPEC_LINES])[:_MAX_SPEC_CHARACTERS]
    # A file outside the spec's folder is named without the path to it, which may be local.
    name = name.rpartition("/")[2] if name.startswith(("..", "/")) or ":" in name else name
    return {"name": name, "text": shown, "cut": len(shown) < len(text.rstrip("\n"))}


def _design(result: DesignResult, slug: str, spec: Spec) -> dict[str, Any]:
    design = result.design
    return {
        "name": design.name,
        "slug": slug,
        "flag": verdict_flag(result),
        "verdict": prose.verdict(result),
        "advice": [*prose.unmet(result), *prose.advice(result)],
        "requirements": [
            {"text": prose.requirement(result, name), "passed": passed}
            for name, passed in result.requirements.items()
        ],
        "facts": _facts(design),
        "warnings": [*spec.warnings_for(design.name), *result.warnings],
        "touchstone": f"touchstone/{slug}.s2p" if result.has_line else None,
    }


def _facts(design: Design) -> dict[str, str]:
    """The inputs that the drawing does not show."""
    ground, layer = design.ground, design.layer
    finish = f"roughness {typeset.length(ground.roughness)}" if ground.roughness else "smooth"
    conductivity = typeset.significant(ground.conductivity / 1e6, 3)
    name = f" ({design.band.name})" if design.band.name else ""
    facts = {
        "Material": typeset.material(design.material),
        "Band": typeset.band(design.band) + name,
        "Plane": f"{ground.name or 'metal'}, {conductivity} MS/m, {finish}",
    }
    if layer:
        tangent = "not given" if layer.loss_tangent is None else typeset.given(layer.loss_tangent)
        facts["Layer"] = (
            typeset.EPSILON + f" = {typeset.given(layer.permittivity)}, tan δ {tangent}"
        )
    return facts
