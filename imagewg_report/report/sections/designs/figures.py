"""Which figures a design has, and what each is drawn from."""

from collections.abc import Iterator
from functools import partial

from imagewg_report.model.chart_data import Curves, FeedField
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.sections.designs import route
from imagewg_report.report.sections.designs.across_band import dispersion_and_loss, has_width
from imagewg_report.report.sections.designs.drawing import design_drawing
from imagewg_report.report.sections.designs.feed.chart import s_parameters
from imagewg_report.report.sections.designs.feed.views import feed_drawing, feed_field
from imagewg_report.report.sections.designs.fields import design_fields
from imagewg_report.report.sections.designs.gap_chart import gap_chart, has_coupling
from imagewg_report.report.sections.designs.histogram import histogram
from imagewg_report.report.sections.designs.operating_line import operating_line
from imagewg_report.report.sections.designs.ruler import frequency_ruler
from imagewg_report.report.toolkit.figure import FigureTask


def design_figures(
    result: DesignResult, slug: str, curves: Curves, spec: Spec
) -> Iterator[FigureTask]:
    name, analysis, listed = result.design.name, result.analysis, spec.vector_modes
    if result.size:
        yield partial(design_drawing, f"drawing-{slug}", result.design, result.size)
    yield from route.make_figures(result, slug, curves.bends.get(name))
    yield from _feed_figures(result, slug, curves.feeds.get(name))
    if not analysis:
        return
    if analysis.production and analysis.production.shares and analysis.is_reliable:
        yield partial(histogram, f"histogram-{slug}", analysis.production)
    with_edc = spec.report.compares_edc
    own, span = curves.designs.get(name), curves.ruler_spans[name]
    yield partial(frequency_ruler, f"ruler-{slug}", result, analysis, span, own, with_edc)
    if not own:
        return
    yield partial(operating_line, f"operating-line-{slug}", own.chart, result, listed, with_edc)
    yield partial(
        dispersion_and_loss, f"across-band-{slug}", result, analysis, own, listed, with_edc
    )
    if has_coupling(own.gaps):
        yield partial(gap_chart, f"gap-{slug}", result, analysis, own.gaps)
    if own.fields:
        yield partial(design_fields, f"fields-{slug}", result, own.fields)


def _feed_figures(result: DesignResult, slug: str, field: FeedField | None) -> Iterator[FigureTask]:
    design, analysis = result.design, result.analysis
    if not (analysis and (feed := design.feed)):
        return
    if feed.waveguide:
        yield partial(feed_drawing, f"transition-{slug}", result.cross_section, feed)
    if field:
        yield partial(feed_field, f"feed-field-{slug}", result.cross_section, feed, field)
    network = analysis.line if design.line else analysis.feed
    if network and analysis.has_feed and has_width(design.band):
        limits, reflects = design.requirements, feed.loss is None
        yield partial(s_parameters, f"s-parameters-{slug}", network, limits, reflects)
