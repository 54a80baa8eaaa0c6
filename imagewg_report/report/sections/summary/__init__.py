"""Summary: each design's answer, and the findings on the cases."""

from collections.abc import Iterator

from imagewg_report.model.results import Results
from imagewg_report.report.output.file_names import design_slugs
from imagewg_report.report.sections.designs.route.sentences import is_reported
from imagewg_report.report.sections.summary import cards, case_findings
from imagewg_report.report.sections.summary.case_tables import by_case, by_material
from imagewg_report.report.sections.summary.design_table import design_table, pair_table
from imagewg_report.report.sections.summary.line_table import line_table
from imagewg_report.report.toolkit.case_columns import MAX_SUMMARY_CASES
from imagewg_report.report.toolkit.table import Table


def make_tables(results: Results) -> Iterator[Table]:
    if results.cases:
        yield by_case(results.spec, results.cases)
    if len(results.cases) > MAX_SUMMARY_CASES:
        yield by_material(results.spec, results.cases)
    if results.designs:
        yield design_table(results.designs)
    if pairs := [result for result in results.designs if result.design.neighbour]:
        yield pair_table(pairs)
    if lines := [result for result in results.designs if is_reported(result.design)]:
        yield line_table(lines)


def make_context(results: Results) -> dict[str, object]:
    slugs = design_slugs(results)
    findings = {
        "tally": cards.tally(results.designs),
        "designs": [cards.paragraph(result) for result in results.designs],
        "cases": case_findings.on_the_cases(results.cases),
        "comparisons": case_findings.on_the_comparisons(results.comparisons),
        "failures": results.failures,
    }
    return {
        "findings": findings,
        "cards": [
            cards.card(result, slug, results.spec.warnings_for(name))
            for result, (name, slug) in zip(results.designs, slugs.items(), strict=True)
        ],
    }
