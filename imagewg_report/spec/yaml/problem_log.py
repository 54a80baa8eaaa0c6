"""Collecting a spec's problems, so that one run reports them all."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from imagewg_report.model.data_file import DataFile
from imagewg_report.spec.limits import MAX_PROBLEMS
from imagewg_report.spec.yaml.nodes import Location
from imagewg_report.support.problems import Problem, SpecError
from imagewg_report.support.text import printable, punctuation_hint


@dataclass
class ProblemLog:
    """The problems and warnings so far, and the spec files read or tried."""

    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    design_warnings: list[tuple[str, str]] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    read_data: Callable[[str, Location], DataFile | None] = field(init=False)
    """Reads the data file that a key names, or records why it cannot. `Files` sets it."""

    def reject(self, at: Location, message: str) -> None:
        """Record a problem, and continue reading unless there are too many."""
        self.problems.append(at.problem(message + punctuation_hint(at.text())))
        if len(self.problems) >= MAX_PROBLEMS:
            raise SpecError(f"reading stopped after {MAX_PROBLEMS} problems")

    def warn(self, at: Location, message: str, design: str | None = None) -> None:
        """Record a warning about a value that may not be what was meant, and its design if any."""
        if design is not None:
            self.design_warnings.append((design, printable(message)))
        warning = printable(f"{at.label()}: {message}")
        if len(self.warnings) < MAX_PROBLEMS and warning not in self.warnings:
            self.warnings.append(warning)

    def to_error(self, *last: Problem) -> SpecError:
        """Every problem once, in the order of the files and their lines."""
        rank: dict[Path | None, int] = {file: index for index, file in enumerate(self.files)}
        problems = sorted(
            dict.fromkeys([*self.problems, *last]),
            key=lambda each: (rank.get(each.file, len(rank)), each.line or 0, each.column or 0),
        )
        return SpecError(problems, self.files)
