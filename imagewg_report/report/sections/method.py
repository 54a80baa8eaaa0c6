"""Method and limits: which methods and parts the report must explain, and its sources."""

from collections import defaultdict
from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.locale import _
from imagewg_report.model.results import Results
from imagewg_report.model.route import radii
from imagewg_report.model.sections import EXTRA_SECTIONS
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.sections.provenance import MAX_MATERIALS, all_materials
from imagewg_report.spec.catalogue import source_label

_PARTS = ("sheet", "cover", "trough", "housing", "neighbour", "feed")
_CITED_IN_THE_PAPER = {
    "Solbach and Wolff 1978": Markup(
        "Solbach and Wolff, <i>IEEE Transactions on Microwave Theory and Techniques</i> 26, "
        "p. 266, 1978, as cited in [1]."
    ),
    "Zhou 1985": Markup(
        "Zhou Wenbiao, “Universal dispersion curves of the image guide”, internal report, "
        "Institute of Electronics, Chinese Academy of Sciences, 1985 (in Chinese), as cited in [1]."
    ),
}


def make_context(results: Results) -> dict[str, object]:
    spec, designs = results.spec, results.spec.designs
    # The table in the provenance gives the materials' sources.
    materials = _of_materials(spec) if "provenance" in spec.report.omit else ()
    return {
        "parts": [part for part in _PARTS if any(getattr(each, part) for each in designs)],
        "has_bends": any(radii(each.route) for each in designs),
        "has_roughness": any(each.ground.roughness for each in designs),
        "compares_edc": spec.report.compares_edc and bool(designs),
        "shows_edc": shows_edc(results),
        "data_sources": [*_of_comparisons(spec), *materials],
    }


def shows_edc(results: Results) -> bool:
    """Whether any part of the report has values by EDC."""
    options = results.spec.report
    papers_sections = set(options.add).intersection(EXTRA_SECTIONS)
    asked = options.compares_edc or options.dispersion or papers_sections
    return bool(results.cases or results.comparisons or asked)


def _of_comparisons(spec: Spec) -> Iterator[str]:
    named = (row.rigorous_source for table in spec.comparisons for row in table.rows)
    for name in dict.fromkeys(filter(None, named)):
        other = _("For published cut-offs: {source}.", source=name.rstrip("."))
        yield _CITED_IN_THE_PAPER.get(name, other)


def _of_materials(spec: Spec) -> Iterator[str]:
    names = defaultdict(list)
    for material in all_materials(spec)[:MAX_MATERIALS]:
        if source := source_label(material):
            names[format(source).rstrip(".")].append(material.label)
    for source, materials in names.items():
        yield _("For {names}: {source}.", names=tuple(dict.fromkeys(materials)), source=source)
