"""The table that a marker names, and whether its name rests on a position in the spec."""

import re
import unicodedata
from collections.abc import Mapping

from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.output.file_names import design_slugs, plain_slug, slugs
from imagewg_report.report.toolkit.table import Table
from imagewg_report.support.text import fold, listing, quote, suggestion


def find_table(name: str, tables: Mapping[str, Table], results: Results) -> Table:
    """The table of that name; raise ValueError if there is none, or if it could be several."""
    name = unicodedata.normalize("NFC", name)
    by_title = {title: number for number, title in _comparison_names(results.spec).items()}
    if table := tables.get(by_title.get(name, name)):
        return table
    if choices := _once_called(name, tables, results):
        raise ValueError(
            f"the table {quote(name)} is ambiguous, as several designs' names shorten to it\n"
            f"Choose from {listing(choices)}."
        )
    raise ValueError(f"there is no table {quote(name)}\n{suggestion(name, [*tables, *by_title])}")


def by_position(settings: Mapping[str, str], spec: Spec) -> str | None:
    """A warning for a marker that would show something else if the spec were reordered."""
    table = settings.get("table", "")
    if len(spec.comparisons) > 1 and re.fullmatch(r"comparison-\d+", table):
        better = _comparison_names(spec).get(table)
        remedy = f"write table={better}" if better else "give it a title of its own"
        return f"{table} goes by its position in the spec; {remedy}"
    for number, design in enumerate(spec.designs if len(spec.designs) > 1 else (), start=1):
        named = fold(settings.get("design", "")) == f"design{number}"
        if design.name == f"Design {number}" and (named or table.endswith(f"-design-{number}")):
            return f"{design.name} may go by its position in the spec; give it a name of its own"
    return None


def _comparison_names(spec: Spec) -> dict[str, str]:
    """For `comparison-1` and so on, a second name that comes from the title."""
    found = slugs((each.title for each in spec.comparisons), "table")
    return {
        f"comparison-{number}": f"comparison-{slug}"
        for number, slug in enumerate(found, start=1)
        if found.count(slug) == 1 and not slug.isdigit()
    }


def _once_called(name: str, tables: Mapping[str, Table], results: Results) -> list[str]:
    """The tables of the designs that clash in this name, which may end in a number."""
    choices = []
    for design, slug in design_slugs(results).items():
        plain = plain_slug(design, "design")
        kind = re.fullmatch(rf"(.+?)-{plain}(-\d+)?", name)
        if slug != plain and kind and f"{kind[1]}-{slug}" in tables:
            choices.append(f"{kind[1]}-{slug} for {quote(design)}")
    return sorted(choices)
