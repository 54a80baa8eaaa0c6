"""Terminal output. Results go to standard output; everything else to standard error."""

import codecs
import io
import sys
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import TYPE_CHECKING

from imagewg_report.errors import RunError
from imagewg_report.support.problems import SpecError
from imagewg_report.support.text import printable
from imagewg_report.support.text_table import columns

if TYPE_CHECKING:
    from imagewg_report.study.execution.runner import Progress

_MAX_MESSAGES = 20
_LOG_EVERY_SECONDS = 10
_ASCII_FORMS = {
    **{"ε": "eps_", "δ": "delta", "Ω": "ohm", "µ": "u", "λ": "lambda", "√": "sqrt"},
    **{"→": "->", "−": "-", "–": "-", "—": "-", "≈": "~", "±": "+/-", "×": "x", "·": "*"},
    **{"’": "'", "“": '"', "”": '"', "\N{NO-BREAK SPACE}": " "},
}


class Status(IntEnum):
    """The exit statuses. If several apply, the highest is used."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    NOT_DONE = 3


def prepare_streams() -> None:
    """Print an ASCII form of any character that the console cannot encode."""
    codecs.register_error("to-ascii", _to_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="to-ascii")


def _to_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    unencodable = error.object[error.start : error.end]
    return "".join(_ASCII_FORMS.get(each) or ascii(each)[1:-1] for each in unencodable), error.end


def print_line(line: str = "") -> None:
    """Print one line of results."""
    print(printable(line), flush=True)


def print_columns(rows: Sequence[Sequence[str]], numeric: Collection[int] = ()) -> None:
    """Print rows in aligned columns, the numeric ones to the right."""
    for line in columns(rows, numeric):
        print_line(line)


def print_messages(kind: str, messages: Iterable[str]) -> None:
    """Print errors, warnings or notes, one to a line. Those past the 20th are only counted."""
    lines = list(messages)
    for line in lines[:_MAX_MESSAGES]:
        print(f"{kind}: {printable(line)}", file=sys.stderr)
    if len(lines) > _MAX_MESSAGES:
        print(f"{kind}: and {len(lines) - _MAX_MESSAGES:,} more", file=sys.stderr)


def report_error(error: SpecError | RunError) -> Status:
    """Print an error, and return its exit status."""
    if isinstance(error, SpecError):
        print("\n\n".join(f"error: {problem}" for problem in error.problems), file=sys.stderr)
        return Status.BAD_INPUT
    print_messages("error", [str(error)])
    return Status.NOT_DONE


@contextmanager
def progress_display() -> Iterator["Progress"]:
    """A bar with the time left on a terminal, or else a log line every 10 s."""
    if not sys.stderr.isatty():
        yield _ProgressLog()
        return
    from rich import console, progress

    bars = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        "left",
        console=console.Console(stderr=True),
        transient=True,
    )

    def update(label: str, done: int, total: int) -> None:
        if done == 0:
            bars.start()  # only now, so that a study with no slow work leaves the terminal alone
            bars.add_task(printable(label), total=total)
        bars.update(bars.task_ids[-1], completed=done)

    try:
        yield update
    finally:
        if bars.tasks:
            bars.stop()


class _ProgressLog:
    _started = _last_line = 0.0

    def __call__(self, label: str, done: int, total: int) -> None:
        now, label = time.monotonic(), printable(label)
        if done == 0:
            self._started = self._last_line = now
            print(f"{label}: {total:,} to solve", file=sys.stderr, flush=True)
        elif now - self._last_line > _LOG_EVERY_SECONDS and done < total:
            self._last_line, left = now, (now - self._started) * (total - done) / done
            print(f"{label}: {done:,} of {total:,}, {left:.0f} s left", file=sys.stderr, flush=True)
