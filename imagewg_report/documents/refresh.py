"""Users' Markdown files: filling their marked regions, and leaving every other byte alone."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby
from pathlib import Path

from imagewg_report.documents.audit import documents_of
from imagewg_report.documents.chart_paths import left_over
from imagewg_report.documents.charts import Charts, ChartUpdate
from imagewg_report.documents.markers import ANY_BYTES, CLOSING, Region
from imagewg_report.documents.names import by_position, find_table
from imagewg_report.documents.values import value_text
from imagewg_report.locale import _, translated
from imagewg_report.model.results import Results
from imagewg_report.model.results_file import Json
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.sections import all_tables
from imagewg_report.report.toolkit.table import Table
from imagewg_report.study.execution.runner import Runner
from imagewg_report.support.atomic_write import replace_file
from imagewg_report.support.problems import Problem, SpecError, shown
from imagewg_report.support.text import printable

_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_LIST_SIGN = re.compile(r"(?:[-+*]|[0-9]{1,9}[.)])(?=[ \t])")


@dataclass(frozen=True)
class StaleMarker:
    """A marker that is out of date, the content that it should have, and any chart to write."""

    region: Region
    content: str
    chart: ChartUpdate | None = None

    def __str__(self) -> str:
        marker, kind = self.region.opening, self.region.kind
        name = printable(self.region.settings[kind])
        cause = f" {shown(self.chart.path)} {self.chart.reason}." if self.chart else ""
        return f"{shown(marker.path)}:{marker.line}: the {kind} {name} is stale.{cause}"


def marker_warnings(spec: Spec) -> Iterator[str]:
    """Warnings about a study's documents; raise SpecError if one cannot be used."""
    documents = {path: regions for path, _, regions in documents_of(spec)}
    for path, regions in documents.items():
        if not regions:
            yield f"{shown(path)} has no marker for {shown(spec.path)}"
        for region in regions:
            if warning := by_position(region.settings, spec):
                yield f"{shown(path)}:{region.opening.line}: {warning}"
    for path in left_over([*documents], [*chain(*documents.values())], spec):
        yield f"no marker has the chart {shown(path)}, so nothing checks it; delete it"


def stale_markers(results: Results, runner: Runner) -> tuple[StaleMarker, ...]:
    """What is out of date in a study's documents, as they are on disk now.

    The runner solves for the curves of any charts.
    """
    documents = [*documents_of(results.spec)]
    charts = Charts(results, [each for _, _, regions in documents for each in regions], runner)
    source, stale = _Source(results, charts), []
    problems: list[Problem] = []
    for _path, text, regions in documents:
        is_utf8 = not _NOT_UTF8.search(text)
        for region in regions:
            try:
                content, chart = source.content(region)
            except ValueError as error:
                problems += region.opening.mistake(str(error)).problems
                continue
            if not is_utf8:  # ASCII is right in any code page
                content = content.encode("ascii", "xmlcharrefreplace").decode()
            if chart or content != region.content:
                stale.append(StaleMarker(region, content, chart))
    if problems:
        raise SpecError(problems)
    return tuple(stale)


def write_markers(stale: Sequence[StaleMarker]) -> Iterator[Path]:
    """Write the charts and then fill the regions, and yield each file once it is written."""
    for path, svg in {each.chart.path: each.chart.svg for each in stale if each.chart}.items():
        with suppress(OSError):  # writing the file then fails, and says why
            path.parent.mkdir(parents=True, exist_ok=True)
        replace_file(path, svg)
        yield path
    changed = (each for each in stale if each.content != each.region.content)
    for path, markers in groupby(changed, lambda marker: marker.region.opening.path):
        parts, done = [], 0
        for marker in markers:
            text = marker.region.opening.text
            parts += [text[done : marker.region.opening.end], marker.content]
            done = marker.region.end
        replace_file(path, "".join([*parts, text[done:]]).encode(errors=ANY_BYTES))
        yield path


@dataclass
class _Source:
    """Makes a study's tables, values and charts when a marker first asks for them."""

    results: Results
    charts: Charts

    @cached_property
    def tables(self) -> Mapping[str, Table]:
        return all_tables(self.results)

    @cached_property
    def values(self) -> Json:
        return self.results.to_dict()

    def content(self, region: Region) -> tuple[str, ChartUpdate | None]:
        """What belongs in a region, and any chart that must be written for it."""
        if region.kind == "figure":
            return self._figure(region)
        return self._table(region) if region.kind == "table" else self._value(region), None

    def _value(self, region: Region) -> str:
        from imagewg_report.report.formats import markdown

        _require_one_paragraph(region)
        return markdown.escape_inline(value_text(self.values, region.settings))

    def _figure(self, region: Region) -> tuple[str, ChartUpdate | None]:
        """A line that starts with a comment is HTML to Markdown, so the image then goes below."""
        margin = _LIST_SIGN.sub(lambda sign: " " * len(sign[0]), region.opening.before)
        if within_line := bool(margin.strip(" \t>")):
            _require_one_paragraph(region)
        image, chart = self.charts.place(region)
        return image if within_line else _block(["", image, ""], margin, region), chart

    def _table(self, region: Region) -> str:
        from imagewg_report.report.formats import markdown

        table = find_table(region.settings["table"], self.tables, self.results)
        margin = region.opening.before
        if margin.strip(" \t>"):
            raise ValueError("a table cannot start within a line\nPut its marker on a line alone.")
        lines = ["", *markdown.table(table).split("\n"), ""]
        if len(table.rows) < table.total_rows:
            with translated(self.results.spec.report.language.catalogue):
                shown, total = len(table.rows), table.total_rows
                lines += [_("The first {shown} of {total:,} rows.", shown=shown, total=total), ""]
        return _block(lines, margin, region)


def _block(lines: Sequence[str], margin: str, region: Region) -> str:
    body = [(margin + line).rstrip() for line in lines]
    return region.opening.line_end.join(["", *body, margin])


def _require_one_paragraph(region: Region) -> None:
    if re.search(r"\n[ \t>]*\r?\n", region.content):
        raise ValueError(
            f"this {region.kind}'s region spans paragraphs\nEnd it sooner, with {CLOSING}."
        )
