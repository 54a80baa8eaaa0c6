"""Solving a whole study, and writing its report."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from imagewg_report.errors import PdfEngineError
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.pipeline import Build, build_report
from imagewg_report.report.formats.selection import DEFAULT_FORMATS, parse_formats
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.solve import solve_study
from imagewg_report.support.file_access import Allowed
from imagewg_report.support.nested import unshared

StrPath = str | os.PathLike[str]
SpecLike = Spec | StrPath | Mapping[str, object]


def solve(
    spec: SpecLike,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
) -> Results:
    """Solve every case and design of a study. No report is written.

    Args:
        spec: The path of a YAML spec, a mapping with the same keys, or a `Spec` from `load_spec`.
        jobs: The number of processes to solve on. The default is one for each core.
        scheduler: The address of a Dask scheduler, to solve on its cluster.
        cache: Whether to read and store the vector solver's results in the user's cache.

    Returns:
        The results, in SI units. A case or design that cannot be solved raises no error: it is
        listed in `Results.failures`, with the reason.

    Raises:
        SpecError: The spec is not valid.
        RunError: A worker process died, or the cluster could not be used.

    Example:
        >>> from pathlib import Path
        >>> import imagewg_report as iw
        >>> _ = Path("study.yaml").write_text("{materials: [9.8], aspect_ratios: [1]}")
        >>> (case,) = iw.solve("study.yaml").cases
        >>> round(case.edc.single_mode_limit, 3)
        1.372
        >>> iw.solve({"materials": ["PTFE"], "aspect_ratios": range(1, 4)})
        <Results: 'untitled', 3 cases>
    """
    return for_the_caller(solve_study(as_spec(spec), Runner.of(jobs, scheduler, cache)))


def build(
    spec: SpecLike,
    output: StrPath | None = None,
    *,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    allow: Allowed = (),
) -> Build:
    """Solve a study and write its report.

    Args:
        spec: The path of a YAML spec, a mapping with the same keys, or a `Spec` from `load_spec`.
        output: The folder to write to. The default is `output/NAME`, for a spec `NAME.yaml`,
            and `output/untitled` for a mapping.
        formats: Any of "html", "pdf", "md", "csv", "json", "dxf" and "step", as a list or joined
            by commas. "step" needs the `cad` extra.
        jobs: The number of processes to solve and draw on. The default is one for each core.
        scheduler: The address of a Dask scheduler, to solve on its cluster.
        cache: Whether to read and store solves and figures in the user's cache.
        allow: Files or folders outside the spec's repository that the spec may read.

    Returns:
        The results, the files written and the warnings.

    Raises:
        SpecError: The spec is not valid.
        OutputError: The report could not be written.
        PdfEngineError: No PDF engine is installed. The other formats were written.
        RunError: A worker process died, the cluster could not be used, or an extra is missing.

    Example:
        >>> from pathlib import Path
        >>> import imagewg_report as iw
        >>> _ = Path("study.yaml").write_text("{materials: [PTFE], aspect_ratios: [1]}")
        >>> iw.build("study.yaml", output="out", formats="json").files
        ('results.json',)
    """
    chosen = parse_formats(formats)
    folder = None if output is None else Path(output)
    built = build_report(as_spec(spec, allow), folder, chosen, Runner.of(jobs, scheduler, cache))
    if built.pdf_problem:
        raise PdfEngineError(built.pdf_problem)
    return replace(built, results=for_the_caller(built.results))


def for_the_caller(results: Results) -> Results:
    """A copy whose arrays can be edited, as they are in no cache and in no other result."""
    # EDC's cases are many, and never cached.
    cases = tuple(unshared(case) if case.vector else case for case in results.cases)
    return replace(unshared(replace(results, cases=())), cases=cases, spec=results.spec)


def as_spec(spec: SpecLike, allow: Allowed = ()) -> Spec:
    """The spec itself, loaded first if it is given as a path or a mapping."""
    from imagewg_report.spec import load_spec

    return spec if isinstance(spec, Spec) else load_spec(spec, allow=allow)
