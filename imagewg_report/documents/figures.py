"""The figures that markers name: solving for those, and drawing them."""

import unicodedata
from collections.abc import Collection
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cached_property

from imagewg_report.compare.baseline import require_solved
from imagewg_report.documents.names import refuse_if_ambiguous, spellings
from imagewg_report.figures import draw_figures
from imagewg_report.model.results import Results
from imagewg_report.model.sections import EXTRA_SECTIONS, SECTIONS, USUAL_SECTIONS
from imagewg_report.report.sections import figure_tasks
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.study.execution.runner import Runner
from imagewg_report.support.text import quote, suggestion


class Figures:
    """Gives the figures with the `wanted` names. Nothing is solved until one is asked for."""

    def __init__(self, results: Results, wanted: Collection[str], runner: Runner) -> None:
        self._results, self._runner = results, runner
        names = (unicodedata.normalize("NFC", name) for name in wanted)
        self._wanted = {each for name in names for each in spellings(name, results.spec)}

    def find(self, name: str) -> Figure:
        """The figure of that name; raise ValueError if there is none, or if it could be several."""
        name, options = unicodedata.normalize("NFC", name), self._results.spec.report
        section = _section_of(name)
        if section in options.omit:
            raise ValueError(
                f"the figure {quote(name)} is in a section that the study omits\n"
                f"Remove {section} from its report.omit."
            )
        if section in EXTRA_SECTIONS and section not in options.add:
            raise ValueError(
                f"the figure {quote(name)} is in a section that the study does not add\n"
                f"Put {section} in its report.add."
            )
        for each in spellings(name, self._results.spec):
            if each in self._drawn:
                return replace(self._drawn[each], name=name)  # a new slug leaves it up to date
        refuse_if_ambiguous("figure", name, self._names, self._results)
        remedy = suggestion(name, self._names) if self._names else "The study has no figures."
        if section and SECTIONS[section].presence == "partial" and section not in options.add:
            remedy += (
                f"\nFor all the figures of this kind, put {section} in the study's report.add."
            )
        raise ValueError(f"there is no figure {quote(name)}\n{remedy}")

    @cached_property
    def _drawn(self) -> dict[str, Figure]:
        needless = set(USUAL_SECTIONS).difference(map(_section_of, self._wanted))
        tasks = self._tasks(omit=sorted(needless))
        return draw_figures(
            {name: tasks[name] for name in tasks if name in self._wanted}, self._runner
        )

    @cached_property
    def _names(self) -> list[str]:
        return list(self._tasks(omit=()))

    def _tasks(self, omit: Collection[str]) -> dict[str, FigureTask]:
        """The report's figures, without some further sections; raise RunError if a solve fails."""
        from imagewg_report.study.chart_data.selection import trace

        spec = self._results.spec
        options = replace(spec.report, omit=(*spec.report.omit, *omit))
        results = replace(self._results, spec=replace(spec, report=options))
        results = replace(results, curves=trace(results, self._runner))
        require_solved(results)
        return figure_tasks(results)


def _section_of(figure: str) -> str | None:
    for name, section in SECTIONS.items():
        if any(fnmatchcase(figure, pattern) for pattern in section.figures.split()):
            return name
    return None
