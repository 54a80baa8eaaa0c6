"""What is wrong with a spec, and how that is shown."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from rich.cells import cell_len

from imagewg_report.support.text import printable

_CONTEXT = 60
"""Characters of a long line to show on either side of a problem."""


@dataclass(frozen=True)
class Problem:
    """One problem in a spec: an entry of `SpecError.problems`.

    Attributes:
        message: The cause, then on a new line the remedy.
        file: The file that has the problem, if it is in one.
        line: The line number, from 1, if known.
        column: The column number, from 1, if known.
        excerpt: The text of that line, with a marker under the problem.
        key: In a mapping, which has no file or lines: the key's path, such as `designs[0].width`.

    Example:
        >>> print(Problem("'0.35' has no unit\\nAdd one.", Path("study.yaml"), line=4, column=13))
        study.yaml:4:13: '0.35' has no unit
          Add one.
    """

    message: str
    file: Path | None = None
    line: int | None = None
    column: int | None = None
    excerpt: str = ""
    key: str | None = None

    @classmethod
    def in_line(
        cls, message: str, file: Path, line: int, column: int, text: str, width: int = 1
    ) -> "Problem":
        """A problem `width` characters wide, in a line whose content is `text`."""
        start = column - 1
        end = start + min(width, _CONTEXT)
        before, marked, after = text[:start], printable(text[start:end]), text[end:]
        before = printable(f"...{before[-_CONTEXT:]}" if len(before) > _CONTEXT else before)
        after = printable(f"{after[:_CONTEXT]}..." if len(after) > _CONTEXT else after)
        marker = " " * cell_len(before) + "^" * max(cell_len(marked), 1)
        excerpt = f"{line:>5} | {before}{marked}{after}".rstrip() + f"\n{'':>5} | {marker}"
        return cls(message, file, line, column, excerpt)

    def __str__(self) -> str:
        parts = (self.file and shown(self.file), self.line, self.column)
        place = printable(self.key or "") or ":".join(str(part) for part in parts if part)
        cause, *remedy = map(printable, self.message.split("\n"))
        lines = [f"{place}: {cause}" if place else cause, self.excerpt]
        return "\n".join(filter(None, lines + [f"  {line}" for line in remedy]))


class SpecError(Exception):
    """A spec or a template is not valid. The command line exits with 2.

    Attributes:
        problems: Every `Problem` found, in the order of files and lines.
        files: Every spec file that was read or tried.

    Example:
        >>> import imagewg_report as iw
        >>> _ = Path("study.yaml").write_text("materials: [PTEF]\\naspect_ratios: [1]")
        >>> try:
        ...     iw.load_spec("study.yaml")
        ... except iw.SpecError as error:
        ...     (problem,) = error.problems
        >>> problem.line, problem.column, problem.message.splitlines()[0]
        (1, 13, "there is no material 'PTEF'")
    """

    def __init__(self, problems: str | Iterable[Problem], files: Iterable[Path] = ()) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        self.files = tuple(files)
        super().__init__(self.problems, self.files)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.problems))


def key_path(parent: str, key: str | int) -> str:
    """The path of a mapping's key or of a list's entry, such as `designs[0].width`."""
    if isinstance(key, int):
        return f"{parent}[{key}]"
    return f"{parent}.{key[:60]}" if parent else key[:60]


def shown(path: Path) -> str:
    """A path as a message gives it: from the current folder, where it lies under that."""
    with suppress(OSError, ValueError):
        path = path.relative_to(Path.cwd())
    return printable(str(path))


def reason(error: OSError) -> str:
    """Why a file could not be used, without its name."""
    if isinstance(error, FileNotFoundError) and (error.strerror or not error.args):
        return "it does not exist"
    return error.strerror or str(error)
