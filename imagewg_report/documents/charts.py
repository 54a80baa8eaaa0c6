"""A chart's marker and its file, against what the study shows now. A bad one raises ValueError."""

import os
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from imagewg_report.compare.sentences import first_lines
from imagewg_report.documents.chart_file import is_ours, record_in, to_file
from imagewg_report.documents.chart_paths import chart_link, chart_path, is_in_use, study_from
from imagewg_report.documents.chart_record import ChartRecord, differences
from imagewg_report.documents.figures import Figures
from imagewg_report.documents.markers import Region
from imagewg_report.model.results import Results
from imagewg_report.study.execution.runner import Runner
from imagewg_report.support.file_access import read_file
from imagewg_report.support.problems import reason, shown
from imagewg_report.support.text import printable, quote

_MOST_NAMED = 3


class ChartUpdate(NamedTuple):
    """A chart's file that is out of date, the reason, and the content that it should have."""

    path: Path
    reason: str
    svg: bytes


class Charts:
    """The charts of a study's markers."""

    def __init__(self, results: Results, regions: Sequence[Region], runner: Runner) -> None:
        self._spec = spec = results.spec
        wanted = [each.settings["figure"] for each in regions if "figure" in each.settings]
        self._figures = Figures(results, wanted, runner)
        self._claims: dict[str, tuple[Path, str, Region]] = {}
        self._tolerance = max(spec.check.edc, spec.check.vector if spec.uses_vector else 0)

    def place(self, region: Region) -> tuple[str, ChartUpdate | None]:
        """A marker's image in Markdown, and what to write if its file is out of date."""
        from imagewg_report.report.formats import markdown

        path, link = chart_path(region, self._spec), chart_link(region, self._spec)
        content = _read_ours(path)
        figure = self._figures.find(region.settings["figure"])
        self._claim(path, figure.name, region)
        old, new = record_in(content or b""), ChartRecord.of(figure, study_from(path, self._spec))
        if content is None:
            why = "is missing"
        elif old is None:
            why = "is damaged, or has been edited"
        elif not (why := self._why_stale(path, old, new)):
            return markdown.image(old.alt, link), None
        return markdown.image(new.alt, link), ChartUpdate(path, why, to_file(figure.svg, new))

    def _claim(self, path: Path, figure: str, region: Region) -> None:
        """Markers may share a file only for one chart. Some systems ignore a name's case."""
        key = unicodedata.normalize("NFC", str(path)).casefold()
        first_path, first_figure, first = self._claims.setdefault(key, (path, figure, region))
        if (first_path, first_figure) != (path, figure):
            raise ValueError(
                f"the marker at {shown(first.opening.path)}:{first.opening.line} already has "
                f"{shown(first_path)}, for {quote(first_figure)}\nGive this one another file=."
            )

    def _why_stale(self, path: Path, old: ChartRecord, new: ChartRecord) -> str:
        if old.study != new.study and is_in_use(path, old.study, self._spec):
            raise ValueError(
                f"{shown(path)} is a chart that {quote(old.study)} has a marker for\n"
                "Give this marker another file=."
            )
        if (old.study, old.figure) != (new.study, new.figure):
            return f"is another chart, {quote(old.figure)} of {quote(old.study)}"
        if not (moved := differences(old, new, self._tolerance)):
            return ""
        return printable(f"is out of date: {'; '.join(first_lines(moved, _MOST_NAMED))}")


def _read_ours(path: Path) -> bytes | None:
    """The content of a chart's file, if there is one; raise ValueError unless we wrote it."""
    if not os.path.lexists(path):
        return None
    remedy = "Move it away, or give this marker another file=."
    try:
        content = read_file(path)
    except OSError as error:
        raise ValueError(f"cannot read {shown(path)}: {reason(error)}\n{remedy}") from None
    if content.startswith(b"version https://git-lfs"):
        raise ValueError(f"Git LFS holds {shown(path)}\nFetch it: git lfs pull.")
    if not is_ours(content):
        raise ValueError(f"{shown(path)} was not written for a marker, so it is kept\n{remedy}")
    return content
