"""Which file holds each marker's chart, and which charts no marker has any longer."""

import os
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

from imagewg_report.documents.audit import documents_of
from imagewg_report.documents.chart_file import record_in
from imagewg_report.documents.markers import Region
from imagewg_report.model.study_spec import Spec
from imagewg_report.spec import load_spec
from imagewg_report.spec.parsing.strings import parse_path
from imagewg_report.support.file_access import read_file
from imagewg_report.support.problems import SpecError, shown
from imagewg_report.support.text import quote


def chart_link(region: Region, spec: Spec) -> str:
    """The path of a marker's chart from its document's folder; raise ValueError if it is bad."""
    if "file" not in region.settings:
        return unicodedata.normalize("NFC", f"{spec.name}.{region.settings['figure']}.svg")
    name = parse_path(region.settings["file"])
    if PureWindowsPath(name).anchor:
        raise ValueError(f"{quote(name)} is a full path\nGive the path from this file's folder.")
    if PurePosixPath(name).suffix.lower() != ".svg":
        raise ValueError(f"{quote(name)} is not the name of an SVG file\nEnd it with .svg.")
    return Path(os.path.normpath(name)).as_posix()


def chart_path(region: Region, spec: Spec) -> Path:
    """Where a marker's chart is, with links resolved; raise ValueError if it may not be there."""
    link = chart_link(region, spec)
    real = spec.boundary.confine(region.opening.path.parent, link)
    if real.suffix.lower() != ".svg":
        raise ValueError(f"{quote(link)} is a link to {shown(real)}, which is no SVG\nRemove it.")
    if not (holder := next(filter(os.path.lexists, real.parents))).is_dir():
        raise ValueError(f"{shown(holder)} is not a folder\nGive another file=.")
    return real


def study_from(chart: Path, spec: Spec) -> str:
    """The path of a spec from a chart's folder, the same on every system."""
    path = Path(os.path.relpath(os.path.realpath(spec.path), chart.parent))
    return unicodedata.normalize("NFC", path.as_posix())


def is_in_use(chart: Path, study: str, spec: Spec) -> bool:
    """Whether another study, given by its path from the chart, has a marker for that chart."""
    try:
        path = spec.boundary.confine(chart.parent, parse_path(study))
        other = load_spec(path, allow=spec.boundary.folders)
        regions = [region for _, _, regions in documents_of(other) for region in regions]
    except (SpecError, ValueError):
        return False
    return not other.path.samefile(spec.path) and chart in _charts(regions, other)


def left_over(documents: Sequence[Path], regions: Sequence[Region], spec: Spec) -> Iterator[Path]:
    """A study's charts that no marker has, in the documents' folders or one folder down."""
    charts = _charts(regions, spec)
    near = {each for path in documents for each in path.parent.glob("*.svg")}
    near |= {each for path in documents for each in path.parent.glob("*/*.svg")}
    near |= {each for path in charts for each in path.parent.glob("*.svg")}
    for path in sorted(near):
        with suppress(OSError, SpecError):
            if (real := spec.boundary.check(path)) in charts:
                continue
            if (record := record_in(read_file(real))) and record.study == study_from(real, spec):
                yield path


def _charts(regions: Sequence[Region], spec: Spec) -> set[Path]:
    paths = set()
    for region in regions:
        with suppress(ValueError):  # it is reported when the chart is checked
            if "figure" in region.settings:
                paths.add(chart_path(region, spec))
    return paths
