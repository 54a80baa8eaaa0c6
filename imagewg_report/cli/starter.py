"""`init` and `schema`: getting a first spec into an editor."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from imagewg_report.cli.terminal import print_line
from imagewg_report.errors import OutputError
from imagewg_report.spec import starter
from imagewg_report.support.problems import SpecError

_SCHEMA_FILE = "imagewg-report.schema.json"


def init(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The spec to create.")] = Path(
        "study.yaml"
    ),
) -> None:
    """Write a commented starter spec, with its schema beside it.

    An existing file is never overwritten.
    """
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        _create(file, starter(_SCHEMA_FILE))
        with suppress(FileExistsError):
            _create(file.with_name(_SCHEMA_FILE), _schema_text())
    except OSError as error:
        if file.exists() and isinstance(error, FileExistsError | IsADirectoryError):
            raise SpecError(f"{file} already exists\nName another file: init FILE.") from None
        raise OutputError(f"cannot write {file}: {error.strerror}") from None
    print_line(f"Wrote {file}. Build its report with: imagewg-report build {file}")


def schema() -> None:
    """Print the spec's JSON Schema, for editors."""
    print(_schema_text(), end="")


def _schema_text() -> str:
    from imagewg_report.spec import json_schema

    return json.dumps(json_schema(), indent=2) + "\n"


def _create(path: Path, text: str) -> None:
    with path.open("x", encoding="utf-8", newline="\n") as file:
        file.write(text)
