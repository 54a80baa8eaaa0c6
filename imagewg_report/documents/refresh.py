"""Users' Markdown files: filling their marked regions, and leaving every other byte alone."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from imagewg_report.documents.audit import study_of
from imagewg_report.documents.markers import ANY_BYTES, CLOSING, Region, read_regions
from imagewg_report.documents.table_names import by_position, find_table
from imagewg_report.documents.values import value_text
from imagewg_report.model.results import Results
from imagewg_report.model.results_file import Json
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.sections import all_tables
from imagewg_report.report.toolkit.table import Table
from imagewg_report.support.atomic_write import replace_file
from imagewg_report.support.problems import Problem, SpecError, shown
from imagewg_report.support.text import printable

_NOT_UTF8 = re.compile("[\udc80-\udcff]")


class StaleMarker(NamedTuple):
    """A marked region that is out of date, and the content that it should have."""

    region: Region
    content: str

    def __str__(self) -> str:
        marker, settings = self.region.opening, self.region.settings
        what = "table" if "table" in settings else "value"
        name = printable(settings[what])
        return f"{shown(marker.path)}:{marker.line}: the {what} {name} is stale."


def marker_warnings(spec: Spec) -> Iterator[str]:
    """Warnings about a study's documents; raise SpecError if one cannot be used."""
    for path, _, regions in _documents(spec):
        if not regions:
            yield f"{shown(path)} has no marker for {shown(spec.path)}"
        for region in regions:
            if warning := by_position(region.settings, spec):
                yield f"{shown(path)}:{region.opening.line}: {warning}"


def stale_markers(results: Results) -> tuple[StaleMarker, ...]:
    """What is out of date in a study's documents, as they are on disk now."""
    source, stale = _Source(results), []
    problems: list[Problem] = []
    for _, text, regions in _documents(results.spec):
        is_utf8 = not _NOT_UTF8.search(text)
        for region in regions:
            try:
                content = source.content(region)
            except ValueError as error:
                problems += region.opening.mistake(str(error)).problems
                continue
            if not is_utf8:  # ASCII is right in any code page
                content = content.encode("ascii", "xmlcharrefreplace").decode()
            if content != region.content:
                stale.append(StaleMarker(region, content))
    if problems:
        raise SpecError(problems)
    return tuple(stale)


def write_markers(stale: Sequence[StaleMarker]) -> Iterator[Path]:
    """Fill the regions, and yield each document once it is written."""
    for path, markers in groupby(stale, lambda marker: marker.region.opening.path):
        parts, done = [], 0
        for region, content in markers:
            text = region.opening.text
            parts += [text[done : region.opening.end], content]
            done = region.end
        replace_file(path, "".join([*parts, text[done:]]).encode(errors=ANY_BYTES))
        yield path


def _documents(spec: Spec) -> Iterator[tuple[Path, str, list[Region]]]:
    """Each document of a study, with its text and the regions that belong to that study."""
    for path in dict.fromkeys(map(spec.boundary.check, spec.documents)):
        text, regions = read_regions(path)
        yield path, text, [region for region in regions if _belongs(region, spec)]


def _belongs(region: Region, spec: Spec) -> bool:
    study = study_of(region, spec.boundary)
    return study is not None and study.samefile(spec.path)


@dataclass
class _Source:
    """Makes a study's tables and values when a marker first asks for them."""

    results: Results

    @cached_property
    def tables(self) -> Mapping[str, Table]:
        return all_tables(self.results)

    @cached_property
    def values(self) -> Json:
        return self.results.to_dict()

    def content(self, region: Region) -> str:
        if "table" in region.settings:
            return self._table(region)
        from imagewg_report.report.formats import markdown

        if re.search(r"\n[ \t>]*\r?\n", region.content):
            raise ValueError(
                f"this value's region spans paragraphs\nEnd it sooner, with {CLOSING}."
            )
        return markdown.escape_inline(value_text(self.values, region.settings))

    def _table(self, region: Region) -> str:
        from imagewg_report.report.formats import markdown

        table = find_table(region.settings["table"], self.tables, self.results)
        margin = region.opening.before
        if margin.strip(" \t>"):
            raise ValueError("a table cannot start within a line\nPut its marker on a line alone.")
        lines = ["", *markdown.table(table).split("\n"), ""]
        if len(table.rows) < table.total_rows:
            lines += [f"The first {len(table.rows)} of {table.total_rows:,} rows.", ""]
        body = [(margin + line).rstrip() for line in lines]
        return region.opening.line_end.join(["", *body, margin])
