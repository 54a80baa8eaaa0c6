"""Talking to the user. Results go to standard output; everything else to standard error."""

import codecs
import io
import sys
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from imagewg_report.errors import RunError
from imagewg_report.support.problems import SpecError
from imagewg_report.support.text import printable
from imagewg_report.support.text_table import columns

if TYPE_CHECKING:
    from imagewg_report.study.execution.runner import Progress

_MAX_MESSAGES = 20
_LOG_EVERY_SECONDS = 10
_SPELT_OUT = {
    **{"ε": "eps_", "δ": "delta", "Ω": "ohm", "µ": "u", "λ": "lambda", "√": "sqrt"},
    **{"→": "->", "−": "-", "–": "-", "—": "-", "≈": "~", "±": "+/-", "×": "x", "·": "*"},
    **{"’": "'", "“": '"', "”": '"', "\N{NO-BREAK SPACE}": " "},
}


class Status(IntEnum):
    """The exit statuses. The highest that applies is the one to give."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    NOT_DONE = 3


def prepare_streams() -> None:
    """Let a console that lacks a character spell it out, rather than crash."""
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell-out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_SPELT_OUT.get(each) or ascii(each)[1:-1] for each in lacking), error.end


def print_line(line: str = "") -> None:
    """Print one line of results."""
    print(printable(line), flush=True)


def print_columns(rows: Sequence[Sequence[str]], numeric: Collection[int] = ()) -> None:
    """Print rows in aligned columns, the numeric ones to the right."""
    for line in columns(rows, numeric):
        print_line(line)


def print_messages(kind: str, messages: Iterable[str]) -> None:
    """Print errors, warnings or notes, one to a line, and count those past the first few."""
    lines = list(messages)
    for line in lines[:_MAX_MESSAGES]:
        print(f"{kind}: {printable(line)}", file=sys.stderr)
    if len(lines) > _MAX_MESSAGES:
        print(f"{kind}: and {len(lines) - _MAX_MESSAGES:,} more", file=sys.stderr)


def report_error(error: SpecError | RunError) -> Status:
    """Print an error, and give the status that it calls for."""
    if isinstance(error, SpecError):
        print("\n\n".join(f"error: {problem}" for problem in error.problems), file=sys.stderr)
        return Status.BAD_INPUT
    print_messages("error", [str(error)])
    return Status.NOT_DONE


@contextmanager
def progress_display() -> Iterator["Progress"]:
    """A bar with the time left on a terminal, or a line now and then in a log."""
    if not sys.stderr.isatty():
        yield _ProgressLog()
        return
    with ExitStack() as stack:
        yield _ProgressBars(stack)


class _ProgressBars:
    """Starts Rich only when there is slow work to show."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._display: Any = None
        self._bar: Any = None

    def __call__(self, label: str, done: int, total: int) -> None:
        from rich import progress
        from rich.console import Console

        self._display = self._display or self._stack.enter_context(
            progress.Progress(
                "{task.description}",
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                progress.TimeRemainingColumn(),
                "left",
                console=Console(stderr=True),
                transient=True,
            )
        )
        if done == 0:
            self._bar = self._display.add_task(label, total=total)
        self._display.update(self._bar, completed=done)


class _ProgressLog:
    def __init__(self) -> None:
        self._started = self._last_line = 0.0

    def __call__(self, label: str, done: int, total: int) -> None:
        now = time.monotonic()
        if done == 0:
            self._started = self._last_line = now
            print(f"{label}: {total:,} to solve", file=sys.stderr, flush=True)
        elif now - self._last_line > _LOG_EVERY_SECONDS and done < total:
            self._last_line, left = now, (now - self._started) * (total - done) / done
            print(f"{label}: {done:,} of {total:,}, {left:.0f} s left", file=sys.stderr, flush=True)
