"""The names that markers give: which table, and whether a name is ambiguous or a position."""

import re
import unicodedata
from collections.abc import Collection, Mapping

from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.output.file_names import design_slugs, own_slugs, plain_slug, slugs
from imagewg_report.report.toolkit.table import Table
from imagewg_report.support.text import fold, listing, quote, suggestion


def find_table(name: str, tables: Mapping[str, Table], results: Results) -> Table:
    """The table of that name; raise ValueError if there is none, or if it could be several."""
    name = unicodedata.normalize("NFC", name)
    by_title = {title: number for number, title in _comparison_names(results.spec).items()}
    for each in spellings(by_title.get(name, name), results.spec):
        if each in tables:
            return tables[each]
    refuse_if_ambiguous("table", name, tables, results)
    raise ValueError(f"there is no table {quote(name)}\n{suggestion(name, [*tables, *by_title])}")


def spellings(name: str, spec: Spec) -> list[str]:
    """A marker's name, then what the report calls it if it ends in a name's own slug."""
    if name.startswith("sweep-"):
        in_use = own_slugs((each.name for each in spec.sweeps), "sweep")
    elif name.startswith(("measured-", "fit-", "uncertainty-", "residuals-", "raw-")):
        in_use = own_slugs((each.name for each in spec.measurements), "measurement")
    elif name.startswith("mode-chart-"):
        in_use = own_slugs((each.name for each in spec.materials), "material")
    else:
        in_use = own_slugs((each.name for each in spec.designs), "design")
    ends = [own for own in sorted(in_use, key=len, reverse=True) if name.endswith(f"-{own}")]
    return [name, *(name.removesuffix(own) + in_use[own] for own in ends)]


def refuse_if_ambiguous(kind: str, name: str, names: Collection[str], results: Results) -> None:
    """Raise ValueError if a name could stand for the table or figure of several designs."""
    if choices := _once_called(name, names, results):
        raise ValueError(
            f"the {kind} {quote(name)} is ambiguous, as several designs' names shorten to it\n"
            f"Choose from {listing(choices)}."
        )


def by_position(settings: Mapping[str, str], spec: Spec) -> str | None:
    """A warning for a marker that would show something else if the spec were reordered."""
    table, figure = settings.get("table", ""), settings.get("figure", "")
    if len(spec.comparisons) > 1 and re.fullmatch(r"comparison-\d+", table):
        better = _comparison_names(spec).get(table)
        remedy = f"write table={better}" if better else "give it a title of its own"
        return f"{table} goes by its position in the spec; {remedy}"
    for number, design in enumerate(spec.designs if len(spec.designs) > 1 else (), start=1):
        named = fold(settings.get("design", "")) == f"design{number}"
        named = named or (table or figure).endswith(f"-design-{number}")
        if design.name == f"Design {number}" and named:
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


def _once_called(name: str, names: Collection[str], results: Results) -> list[str]:
    """The names for the designs that clash in this one, which may end in a number."""
    choices = []
    for design, slug in design_slugs(results).items():
        plain = plain_slug(design, "design")
        kind = re.fullmatch(rf"(.+?)-{plain}(-\d+)?", name)
        if slug != plain and kind and f"{kind[1]}-{slug}" in names:
            choices.append(f"{kind[1]}-{slug} for {quote(design)}")
    return sorted(choices)
