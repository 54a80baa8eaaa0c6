"""The results that `check` compares a study with: `NAME.baseline.json`, beside its spec."""

import os
from pathlib import Path

from imagewg_report.compare.reading import NewerFormatError, read_results
from imagewg_report.compare.sentences import first_lines
from imagewg_report.errors import RunError
from imagewg_report.model.results import Results
from imagewg_report.model.results_file import Json, to_json
from imagewg_report.model.study_spec import Spec
from imagewg_report.support.atomic_write import replace_file
from imagewg_report.support.problems import Problem, SpecError, shown

SUFFIX = ".baseline.json"


def baseline_path(spec: Spec) -> Path:
    """Where a study's baseline is, with links resolved; raise SpecError if it may not be there."""
    path = spec.path.with_name(spec.name + SUFFIX)
    real = spec.boundary.check(path)
    if not real.name.endswith(SUFFIX):
        message = f"this is a link to {shown(real)}, which is no baseline\nRemove the link."
        raise SpecError([Problem(message, path)])
    return real


def read_baseline(spec: Spec) -> Json:
    """A study's baseline; raise SpecError if it is missing or unusable."""
    path = baseline_path(spec)
    if not os.path.lexists(path):
        remedy = f"Write it with `imagewg-report check --update {shown(spec.path)}`, and commit it."
        raise SpecError([Problem(f"there is no baseline\n{remedy}", path)])
    return read_results(path, spec.boundary)


def baseline_to_replace(spec: Spec) -> Json | None:
    """The baseline, or None if it is missing or damaged. One in a newer format is still refused."""
    path = baseline_path(spec)
    try:
        return read_results(path, spec.boundary)
    except NewerFormatError:
        raise
    except SpecError:
        return None


def require_solved(results: Results) -> Results:
    """The results; raise RunError if any solve failed."""
    if failures := results.failures:
        raise RunError(
            f"{shown(results.spec.path)} was not solved, so nothing was compared or written: "
            + "; ".join(first_lines(failures, 5))
        )
    return results


def write_baseline(results: Results) -> Path:
    """Make these results the baseline, and say where it is."""
    spec = require_solved(results).spec
    owner = spec_beside(spec.path.with_name(spec.name + SUFFIX))
    if owner.exists() and not owner.samefile(spec.path):
        message = f"its baseline would be that of {owner.name} too\nRename one of them."
        raise SpecError([Problem(message, spec.path)])
    path = baseline_path(spec)
    replace_file(path, to_json(results).encode())
    return path


def spec_beside(baseline: Path) -> Path:
    """The spec that a baseline belongs to. If there is none, the one that is missing."""
    name = baseline.name.removesuffix(SUFFIX)
    candidates = [
        baseline.with_name(name + suffix) for suffix in (".yaml", ".yml", ".YAML", ".YML")
    ]
    return next(filter(os.path.lexists, candidates), candidates[0])
