"""Every file of a report, made in memory before any is written."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from imagewg_report.errors import PdfEngineError
from imagewg_report.model.results import Results
from imagewg_report.model.results_file import to_json
from imagewg_report.report.formats.cad import cad_files, cad_warnings
from imagewg_report.report.formats.selection import CAD_FORMATS, CHARTED_FORMATS, PAGE_FORMATS

if TYPE_CHECKING:
    from imagewg_report.report.formats.html import Pages
    from imagewg_report.report.toolkit.figure import Figure


@dataclass
class Report:
    """The files by their paths within the output folder, and what came up in making them."""

    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    pdf_engine: str | None = None
    pdf_problem: str | None = None

    def add(self, name: str, text: str) -> None:
        self.files[name] = text.encode()


class Content(NamedTuple):
    """What a report is made from: all that needs SciPy or Matplotlib."""

    results: Results
    figures: Mapping[str, "Figure"]
    touchstone: Mapping[str, str]

    @classmethod
    def of(cls, results: Results, figures: Mapping[str, "Figure"]) -> "Content":
        analyses = filter(None, (result.analysis for result in results.designs))
        if not any(each.has_line or each.has_coupler or each.has_feed for each in analyses):
            return cls(results, figures, {})
        from imagewg_report.report.formats.touchstone import touchstone_files

        return cls(results, figures, touchstone_files(results))


def render(content: Content, formats: Collection[str]) -> Report:
    """The report in the given formats. Each heavy library is imported only if one needs it."""
    report, content = Report(), _with_spec_hash(content)
    exports = {**content.touchstone, **cad_files(content.results, formats)}
    if not CHARTED_FORMATS.isdisjoint(formats):
        _add_charted(report, content, formats, exports)
    if any(each in formats for each in CAD_FORMATS):
        report.warnings += cad_warnings(content.results)
    if "json" in formats:
        report.add("results.json", to_json(content.results))
    for name, text in exports.items():
        report.add(name, text)
    return report


def _with_spec_hash(content: Content) -> Content:
    """End each Touchstone header with the spec's hash, which the cached content does not have."""
    line = f"\n! The spec's SHA-256 is {content.results.spec.sha256}\n#"
    files = {path: text.replace("\n#", line, 1) for path, text in content.touchstone.items()}
    return content._replace(touchstone=files)


def _add_charted(
    report: Report, content: Content, formats: Collection[str], exports: Mapping[str, str]
) -> None:
    from imagewg_report.report.sections import all_tables

    results, figures = content.results, content.figures
    tables = all_tables(results)
    csv = {f"tables/{name}.csv": table.csv for name, table in tables.items()}
    csv |= {f"tables/chart-{name}.csv": each.csv for name, each in figures.items() if each.csv}
    if not PAGE_FORMATS.isdisjoint(formats):
        from imagewg_report.report.formats.html import Pages
        from imagewg_report.report.templating.font_coverage import direction_warnings, font_warnings

        pages = Pages(results, tables, figures, {**csv, **exports})
        _add_pages(report, pages, formats)
        for path, text in csv.items():
            if path in pages.html:  # the page leaves its detail to this file
                report.add(path, text)
        if report.pdf_engine == "WeasyPrint":
            report.warnings += direction_warnings(figures.values())
        report.warnings += font_warnings(results.spec) + pages.template_warnings()
        for name, figure in figures.items():
            report.add(f"figures/{name}.svg", figure.svg)
    if "csv" in formats:
        for path, text in csv.items():
            report.add(path, text)


def _add_pages(report: Report, pages: "Pages", formats: Collection[str]) -> None:
    if "html" in formats:
        report.add("report.html", pages.html)
    if "md" in formats:
        report.add("report.md", markdown := pages.markdown())
        report.files |= pages.logo_file | pages.pictures_in(markdown)
    if "pdf" in formats:
        from imagewg_report.report.formats.pdf import to_pdf

        try:
            report.files["report.pdf"], report.pdf_engine = to_pdf(pages)
        except PdfEngineError as error:
            report.pdf_problem = str(error)
