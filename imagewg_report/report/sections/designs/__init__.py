"""Designs: each design's checks, tables and figures."""

from collections.abc import Iterator

from markupsafe import Markup, escape

from imagewg_report.locale import _, html_
from imagewg_report.model.chart_data import Curves
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.quantities import REQUIREMENTS
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.output.file_names import design_slugs, feed_file
from imagewg_report.report.sections.designs import (
    checks,
    facts,
    point_tables,
    production,
    route,
    sentences,
    tables,
)
from imagewg_report.report.sections.designs.feed import text as feed_text
from imagewg_report.report.sections.designs.route import sentences as route_sentences
from imagewg_report.report.toolkit.figure import FigureTask
from imagewg_report.report.toolkit.table import Table
from imagewg_report.report.toolkit.values import answer_flag
from imagewg_report.support.text import shortened


def make_tables(results: Results) -> Iterator[Table]:
    for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
        yield from _by_both_methods(result, slug, results.spec.report.compares_edc)
        if analysis := result.analysis:
            yield checks.table(f"checks-{slug}", result)
            yield from point_tables.make_tables(analysis, slug)
            yield from production.make_tables(analysis, slug)
            if result.design.feed:
                yield feed_text.table(f"feed-{slug}", analysis)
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
    slugs = design_slugs(results)
    return {"designs": [_design(result, slugs, results.spec) for result in results.designs]}


def finding(result: DesignResult) -> Markup:
    """A design's name, and why it has its answer."""
    name, reason = result.design.name, sentences.reason(result)
    return html_("<b>{name}:</b> {reason}", name=name, reason=reason)


def _design(result: DesignResult, slugs: dict[str, str], spec: Spec) -> dict[str, object]:
    design, analysis, slug = result.design, result.analysis, slugs[result.design.name]
    remarks = [
        *sentences.sizing(result),
        *sentences.gap_advice(result),
        *route_sentences.findings(result),
    ]
    unmet = [_("{items}.", items=checks.in_words(check)) for check in result.assessment.unmet]
    advice = dict.fromkeys([*unmet, *remarks, *sentences.remedies(result)])
    requirements = {
        name: {"text": _requirement(result, name), "passed": passed}
        for name, passed in result.requirements.items()
    }
    return {
        "name": design.name,
        "short_name": shortened(design.name, (each.name for each in spec.designs), width=30),
        "slug": slug,
        "notes": dict(spec.design_notes).get(design.name),
        "answer": answer_flag(result.answer),
        "flag": sentences.verdict_flag(result),
        "verdict": finding(result),
        "advice": [*map(escape, advice)],
        "remarks": [*map(escape, remarks)],
        "requirements": [*requirements.values()],
        "limits": [each for name, each in requirements.items() if name in REQUIREMENTS],
        "guide": facts.guide_name(design),
        "facts": facts.facts(design, result.size),
        "data_notes": facts.data_notes(design),
        "route": route_sentences.summary(design),
        "feed": feed_text.description(design),
        "feed_touchstone": feed_file(slug, slugs.values())
        if analysis and analysis.has_feed
        else None,
        "warnings": [*spec.warnings_for(design.name), *result.warnings],
        "touchstone": f"touchstone/{slug}.s2p" if analysis and analysis.has_line else None,
        "coupler_touchstone": f"touchstone/{slug}.s4p"
        if analysis and analysis.has_coupler
        else None,
    }


def _requirement(result: DesignResult, name: str) -> str:
    """What a requirement asks, with the value that it was judged by if there is one."""
    if name not in REQUIREMENTS:
        return _("Single-mode across the band")
    found = (checks.in_words(check) for check in result.checks if check.name == name)
    return next(found, _("The {limit}", limit=_(REQUIREMENTS[name].label)))
