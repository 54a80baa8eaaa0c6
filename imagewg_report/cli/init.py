"""`init`: a first spec to edit."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from imagewg_report.cli.schema import schema_text
from imagewg_report.cli.terminal import print_line
from imagewg_report.errors import OutputError
from imagewg_report.spec import starter
from imagewg_report.support.problems import SpecError

_SCHEMA_FILE = "imagewg-report.schema.json"
_NewSpec = Annotated[Path, typer.Argument(metavar="FILE", help="The spec to create.")]


def init(file: _NewSpec = Path("study.yaml")) -> None:
    """Write a commented starter spec, with its schema beside it.

    An existing file is never overwritten.
    """
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        _create(file, starter(_SCHEMA_FILE))
        with suppress(FileExistsError):
            _create(file.with_name(_SCHEMA_FILE), schema_text())
    except OSError as error:
        if file.exists() and isinstance(error, FileExistsError | IsADirectoryError):
            raise SpecError(f"{file} already exists\nName another file: init FILE.") from None
        raise OutputError(f"cannot write {file}: {error.strerror}") from None
    print_line(f"Wrote {file}. Build its report with: imagewg-report build {file}")


def _create(path: Path, text: str) -> None:
    with path.open("x", encoding="utf-8", newline="\n") as file:
        file.write(text)
