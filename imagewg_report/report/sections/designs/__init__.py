"""Designs: each design's verdict, tables and figures."""

from collections.abc import Iterator

from markupsafe import escape

from imagewg_report.model.chart_data import Curves
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.output.file_names import design_slugs
from imagewg_report.report.sections.designs import (
    answer,
    facts,
    pair_sentences,
    point_tables,
    route,
    sentences,
    tables,
)
from imagewg_report.report.sections.designs.route import sentences as route_sentences
from imagewg_report.report.toolkit.figure import FigureTask
from imagewg_report.report.toolkit.table import Table
from imagewg_report.support.text import shortened


def make_tables(results: Results) -> Iterator[Table]:
    for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
        yield from _by_both_methods(result, slug, results.spec.report.compares_edc)
        if analysis := result.analysis:
            if (analysis.points.n_eff > 1).any():
                yield point_tables.propagation(f"propagation-{slug}", result, analysis)
                yield point_tables.loss(f"loss-{slug}", result, analysis)
                if result.design.kind != "image":
                    yield point_tables.breakdown(f"breakdown-{slug}", result, analysis)
            if result.design.neighbour:
                yield point_tables.coupling(f"coupling-{slug}", result, analysis)
            if analysis.sensitivities:
                yield tables.tolerances(f"tolerances-{slug}", result, analysis)
        yield from route.make_tables(result, slug)


def _by_both_methods(result: DesignResult, slug: str, compares_edc: bool) -> Iterator[Table]:
    """The tables that have EDC's rows too. The report shows those rows only on request."""
    for name, make in ((f"band-{slug}", tables.usable_band), (f"modes-{slug}", tables.cutoffs)):
        if (table := make(name, result)).rows:
            yield table if compares_edc else table.shown_as(make(name, result, with_edc=False))


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    # This imports Matplotlib, which the tables must not need.
    from imagewg_report.report.sections.designs.figures import design_figures

    for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
        yield from design_figures(result, slug, curves, results.spec)


def make_context(results: Results) -> dict[str, object]:
    pairs = zip(results.designs, design_slugs(results).values(), strict=True)
    return {"designs": [_design(result, slug, results.spec) for result, slug in pairs]}


def _design(result: DesignResult, slug: str, spec: Spec) -> dict[str, object]:
    design = result.design
    advice = [
        *pair_sentences.coupling(result),
        *route_sentences.findings(result),
        *sentences.unmet(result),
        *sentences.advice(result),
    ]
    # Our page lists each limit with its value, and the size among the facts. It says neither twice.
    remarks = [
        *(answer.missed_limits(result) if result.verdict else ()),
        *pair_sentences.coupling(result),
        *route_sentences.findings(result, with_limit=False),
        *sentences.advice(result, with_size=False),
    ]
    requirements = {
        name: {"text": sentences.requirement(result, name), "passed": passed}
        for name, passed in result.requirements.items()
    }
    return {
        "name": design.name,
        "short_name": shortened(design.name, (each.name for each in spec.designs), width=30),
        "slug": slug,
        "notes": dict(spec.design_notes).get(design.name),
        "answer": answer.flag(result),
        "flag": sentences.verdict_flag(result),
        "verdict": sentences.verdict(result),
        "advice": [*map(escape, advice)],
        "remarks": [*map(escape, remarks)],
        "requirements": [*requirements.values()],
        "limits": [each for name, each in requirements.items() if name != "single_mode"],
        "guide": facts.guide_name(design),
        "facts": facts.facts(design, result.size),
        "data_notes": facts.data_notes(design),
        "route": route_sentences.summary(design),
        "warnings": [*spec.warnings_for(design.name), *result.warnings],
        "touchstone": f"touchstone/{slug}.s2p"
        if (result.analysis and result.analysis.has_line)
        else None,
        "coupler_touchstone": f"touchstone/{slug}.s4p"
        if (result.analysis and result.analysis.has_coupler)
        else None,
    }
