"""The command line: the only code that prints or chooses an exit status."""

import atexit
import gc
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from typing import Annotated

import typer

from imagewg_report.cli import build, check, diff, init, materials, modes, refresh, schema
from imagewg_report.cli.terminal import Status, prepare_streams, report_error
from imagewg_report.errors import RunError
from imagewg_report.study.execution.cores import stop_workers
from imagewg_report.study.execution.worker import GC_THRESHOLD, ONE_THREAD
from imagewg_report.support.problems import SpecError
from imagewg_report.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done; 1 a check or a requirement failed, or diff found a change; "
    "2 an invalid spec or call; 3 something could not be solved or written, or an internal error.",
)
app.command()(build.build)
app.command()(init.init)
app.command()(check.check)
app.command()(diff.diff)
app.command()(refresh.refresh)
app.command()(modes.modes)
app.command()(materials.materials)
app.command()(schema.schema)


def _show_version(requested: bool) -> None:
    if requested:
        print(f"imagewg-report {__version__}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
    ] = False,
) -> None:
    """Design reports for dielectric image guides, from a YAML spec."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command and exit with its status."""
    prepare_streams()
    gc.set_threshold(GC_THRESHOLD)
    atexit.register(gc.freeze)  # or Python would search every object for garbage as it exits
    os.environ.update(ONE_THREAD)  # before NumPy is imported, as it starts threads
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # unwind as for Ctrl-C
    try:
        app(arguments, prog_name="imagewg-report")
    except (SpecError, RunError) as error:
        sys.exit(report_error(error))
    except OSError as error:  # such as standard output sent to a full disk
        sys.exit(report_error(RunError(f"cannot continue: {error}")))
    except Exception:  # Python would exit with 1, which here means that a check failed
        traceback.print_exc()
        sys.exit(Status.NOT_DONE)
    finally:
        stop_workers()
