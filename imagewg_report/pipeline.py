"""Load, solve, write: a whole build."""

import hashlib
import threading
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.files import Content, render
from imagewg_report.report.formats.cad import require_kernel
from imagewg_report.report.formats.selection import CHARTED_FORMATS
from imagewg_report.report.output.folder import default_folder, publish, spec_name
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.solve import solve_study
from imagewg_report.support.problems import shown
from imagewg_report.support.summary import counted, summary
from imagewg_report.version import __version__

_RENDERING = threading.Lock()
"""WeasyPrint is not safe in threads, and its import redirects the standard streams."""


@dataclass(frozen=True)
class Build:
    """A report that has been written, as `build` returns it.

    Attributes:
        results: Everything that was solved.
        folder: The output folder.
        files: The paths of the files written, relative to `folder`.
        warnings: The warnings from the spec, the solvers and the report.
        pdf_engine: The program that made the PDF, such as "WeasyPrint"; None if there is no PDF.
        pdf_problem: Why a requested PDF is missing, and what to install; otherwise None.

    Example:
        >>> from pathlib import Path
        >>> import imagewg_report as iw
        >>> _ = Path("rods.yaml").write_text("{materials: [PTFE], aspect_ratios: [1]}")
        >>> built = iw.build("rods.yaml", formats="json")
        >>> built.folder.name, built.files, built.warnings
        ('rods', ('results.json',), ())
    """

    results: Results
    folder: Path
    files: tuple[str, ...]
    warnings: tuple[str, ...]
    pdf_engine: str | None
    pdf_problem: str | None

    def __repr__(self) -> str:
        files, warnings = counted(len(self.files), "file"), counted(len(self.warnings), "warning")
        return summary(self, shown(self.folder), files, warnings)


def build_report(
    spec: Spec, folder: Path | None, formats: Collection[str], runner: Runner
) -> Build:
    """Solve a study and replace the report in a folder, by default `output/NAME`."""
    folder = folder or default_folder(spec.path)
    if "step" in formats:
        require_kernel()
    if CHARTED_FORMATS.isdisjoint(formats):
        content = Content.of(solve_study(spec, runner), figures={})
    else:
        from imagewg_report.figures import solve_and_draw

        content = solve_and_draw(spec, runner)
    with _RENDERING:
        results, report = content.results, render(content, formats)
    withdraw = ["report.pdf"] if report.pdf_problem else []
    replaced = publish(folder, report.files, _input_hash(spec), withdraw, spec_name(spec, folder))
    warnings = (*results.warnings, *report.warnings, *replaced)
    return Build(
        results, folder, tuple(report.files), warnings, report.pdf_engine, report.pdf_problem
    )


def _input_hash(spec: Spec) -> str | None:
    """A hash that shows whether earlier output is current; None if templates or a logo are used."""
    if spec.templates or spec.report.logo:
        return None
    texts = [__version__, spec.title, *(source.text for source in spec.sources)]
    return hashlib.sha256(repr(texts).encode()).hexdigest()
