"""Users' Markdown files: filling their marked places, and leaving every other byte alone."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from imagewg_report.documents.audit import study_of
from imagewg_report.documents.markers import ANY_BYTES, CLOSING, Place, read_places
from imagewg_report.documents.table_names import find_table
from imagewg_report.documents.values import value_text
from imagewg_report.model.inputs import Spec
from imagewg_report.model.results import Results
from imagewg_report.model.results_file import Json
from imagewg_report.report.formats import markdown
from imagewg_report.report.sections import all_tables
from imagewg_report.report.toolkit.table import Table
from imagewg_report.support.atomic_write import replace_file
from imagewg_report.support.problems import Problem, SpecError

_NOT_UTF8 = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class Document:
    """A file's text, and the places in it that belong to one study."""

    path: Path
    text: str
    places: tuple[Place, ...]


@dataclass(frozen=True)
class Refill:
    """A document, with the fresh content of each place that is stale."""

    document: Document
    stale: tuple[tuple[Place, str], ...]

    def write(self) -> None:
        text, parts, done = self.document.text, [], 0
        for place, content in self.stale:
            parts += [text[done : place.opening.end], content]
            done = place.end
        replace_file(self.document.path, "".join([*parts, text[done:]]).encode(errors=ANY_BYTES))


def read_documents(spec: Spec) -> list[Document]:
    """A study's documents; raise SpecError if one is unreadable or has a malformed marker."""
    documents = []
    for path in dict.fromkeys(map(spec.boundary.check, spec.documents)):
        text, places = read_places(path)
        ours = (place for place in places if _belongs(place, spec))
        documents.append(Document(path, text, tuple(ours)))
    return documents


def refills(results: Results) -> list[Refill]:
    """What each of a study's documents needs, going by its text at this moment."""
    source, found = _Source(results), []
    problems: list[Problem] = []
    for document in read_documents(results.spec):
        legacy, stale = bool(_NOT_UTF8.search(document.text)), []
        for place in document.places:
            try:
                content = source.content(place)
            except ValueError as error:
                problems += place.opening.mistake(str(error)).problems
                continue
            if legacy:  # ASCII is right in any code page
                content = content.encode("ascii", "xmlcharrefreplace").decode()
            if content != place.content:
                stale.append((place, content))
        found.append(Refill(document, tuple(stale)))
    if problems:
        raise SpecError(problems)
    return found


def _belongs(place: Place, spec: Spec) -> bool:
    study = study_of(place, spec.boundary)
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

    def content(self, place: Place) -> str:
        if "table" in place.settings:
            return self._table(place)
        if re.search(r"\n[ \t>]*\r?\n", place.content):
            raise ValueError(f"this value's place spans paragraphs\nEnd it sooner, with {CLOSING}.")
        return markdown.escape_inline(value_text(self.values, place.settings))

    def _table(self, place: Place) -> str:
        table = find_table(place.settings["table"], self.tables, self.results)
        margin = place.opening.before
        if margin.strip(" \t>"):
            raise ValueError("a table cannot start within a line\nPut its marker on a line alone.")
        lines = ["", *markdown.table(table).split("\n"), ""]
        if len(table.rows) < table.total_rows:
            lines += [f"The first {len(table.rows)} of {table.total_rows:,} rows.", ""]
        body = [(margin + line).rstrip() for line in lines]
        return place.opening.line_end.join(["", *body, margin])
