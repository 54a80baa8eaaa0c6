"""Load, solve, write: a whole build."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from imagewg_report.model.inputs import Spec
from imagewg_report.model.results import Results
from imagewg_report.report.files import render
from imagewg_report.report.formats.selection import CHARTED_FORMATS
from imagewg_report.report.output.folder import default_folder, publish, spec_name
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.solve import solve_study
from imagewg_report.version import __version__


@dataclass(frozen=True)
class Build:
    """A report that has been written. `files` are paths within `folder`."""

    results: Results
    folder: Path
    files: tuple[str, ...]
    warnings: tuple[str, ...]
    pdf_engine: str | None
    pdf_problem: str | None
    """Why the PDF is missing, and what to install."""


def build_report(
    spec: Spec, folder: Path | None, formats: Collection[str], runner: Runner
) -> Build:
    """Solve a study and replace the report in a folder, by default `output/NAME`."""
    folder = folder or default_folder(spec.path)
    results = solve_study(spec, runner, curves=not CHARTED_FORMATS.isdisjoint(formats))
    report = render(results, formats)
    withdraw = ["report.pdf"] if report.pdf_problem else []
    replaced = publish(folder, report.files, _identity(spec), withdraw, spec_name(spec, folder))
    warnings = (*results.warnings, *report.warnings, *replaced)
    return Build(
        results, folder, tuple(report.files), warnings, report.pdf_engine, report.pdf_problem
    )


def _identity(spec: Spec) -> str | None:
    """What tells whether an earlier build's files still hold; None where other files shape them."""
    if spec.templates or spec.report.logo:
        return None
    texts = [__version__, spec.title, *(source.text for source in spec.sources)]
    return hashlib.sha256(repr(texts).encode()).hexdigest()
