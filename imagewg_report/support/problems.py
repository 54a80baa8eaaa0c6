"""What is wrong with a spec, and how that is shown."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from rich.cells import cell_len

from imagewg_report.support.text import printable

_CONTEXT = 60
"""Characters of a long line to show on either side of a mistake."""


@dataclass(frozen=True)
class Problem:
    """One mistake. Lines and columns count from 1; the message gives the cause, then the remedy."""

    message: str
    file: Path | None = None
    line: int | None = None
    column: int | None = None
    excerpt: str = ""
    """The line itself, with a marker under the mistake."""

    @classmethod
    def in_line(
        cls, message: str, file: Path, line: int, column: int, text: str, width: int = 1
    ) -> "Problem":
        """A mistake `width` characters wide, in a line whose content is `text`."""
        start = column - 1
        end = start + min(width, _CONTEXT)
        before = "..." * (start > _CONTEXT) + printable(text[max(start - _CONTEXT, 0) : start])
        marked = printable(text[start:end])
        after = printable(text[end : end + _CONTEXT]) + "..." * (len(text) > end + _CONTEXT)
        marker = " " * cell_len(before) + "^" * max(cell_len(marked), 1)
        excerpt = f"{line:>5} | {before}{marked}{after}".rstrip() + f"\n{'':>5} | {marker}"
        return cls(message, file, line, column, excerpt)

    def __str__(self) -> str:
        parts = (self.file and shown(self.file), self.line, self.column)
        place = ":".join(str(part) for part in parts if part)
        cause, *remedy = map(printable, self.message.split("\n"))
        lines = [f"{place}: {cause}" if place else cause, self.excerpt]
        return "\n".join(filter(None, lines + [f"  {line}" for line in remedy]))


class SpecError(Exception):
    """A spec that cannot be used, with every mistake found and every spec file read or tried."""

    def __init__(self, problems: str | Iterable[Problem], files: Iterable[Path] = ()) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        self.files = tuple(files)
        super().__init__(self.problems, self.files)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.problems))


def shown(path: Path) -> str:
    """A path as a message gives it: from the current folder, where it lies under that."""
    with suppress(OSError, ValueError):
        path = path.relative_to(Path.cwd())
    return printable(str(path))
