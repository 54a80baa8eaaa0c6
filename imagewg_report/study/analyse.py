"""All that a report shows of a design at one size, beyond its assessment."""

from collections.abc import Iterator
from dataclasses import replace

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.design_results import Analysis
from imagewg_report.model.notices import Notice
from imagewg_report.model.quantities import CROSSTALK, INSERTION_LOSS, REPORTED, YIELD
from imagewg_report.study.cutoffs import vector_limits
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.fed_line import fed_response, feed_across_band, flange_to_flange
from imagewg_report.study.design.tolerance_box import FREQUENCY, ToleranceBox
from imagewg_report.study.search.bend_radius import advised_radii
from imagewg_report.study.search.least_gap import least_gap
from imagewg_report.study.search.sensitivity import at_temperatures, ranking_rule, sensitivities


def analyse(found: Assessment, min_index: float, modes: tuple[str, ...]) -> Analysis:
    """A full assessment with its cut-offs, its responses, every worst case and advice on parts.

    Args:
        found: An assessment at full effort, which is no failure.
        min_index: The effective index from which the dominant mode counts as well bound.
        modes: Further modes to find the cut-offs of.
    """
    assert found.size is not None
    design, box = found.design, ToleranceBox(found.design, found.size, min_index)
    unlimited = (q for q in REPORTED if design.has(q) and q not in (*found.worst_values, YIELD))
    worst = {**found.worst_values, **{q: box.worst(q).value for q in unlimited}}
    crosstalk = next((each for each in found.checks if each.rule.quantity == CROSSTALK), None)
    least, best = advised_radii(box)
    ranked_by = ranking_rule(found)
    analysis = Analysis(
        **vars(replace(found, worst_values=worst)),
        limits=vector_limits(guide_of(box.section), min_index, modes),
        sensitivities=sensitivities(box, ranked_by),
        ranked_by=ranked_by,
        temperatures=at_temperatures(box),
        points=fed_response(design, box.section, design.frequencies),
        across_band=box.in_band,
        min_gap=least_gap(box, crosstalk) if crosstalk else None,
        min_bend_radius=least,
        best_bend_radius=best,
    )
    if design.feed:
        analysis = _with_feeds(analysis, box)
    return replace(analysis, notices=(*found.notices, *_on_coverage(analysis)))


def _with_feeds(analysis: Analysis, box: ToleranceBox) -> Analysis:
    design, rod = box.design, box.section
    analysis = replace(analysis, feed=feed_across_band(design, rod))
    if not (line := flange_to_flange(design, rod)):
        return analysis
    worst = fed_response(design, rod, (analysis.values[INSERTION_LOSS].at[FREQUENCY],))
    return replace(analysis, flange_to_flange=line, at_greatest_loss=worst.network)


def _on_coverage(analysis: Analysis) -> Iterator[Notice]:
    """What the list of files might be taken to cover and does not."""
    design = analysis.design
    if design.line and not analysis.has_line:
        yield Notice.of("no_touchstone")
    if design.coupled_length and not analysis.has_coupler:
        yield Notice.of("no_coupler_touchstone")
