"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

import typer

T = TypeVar("T")

Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, metavar="N", help="Processes to use. [default: all cores]"),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS", help="Solve on this Dask scheduler's cluster, such as tcp://host:8786."
    ),
]
Strict = Annotated[
    bool, typer.Option("--strict", help="Exit with status 1 unless every design passes.")
]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Do not read or write the cache.")]
Allow = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="PATH",
        help="Let the study read this file or folder, outside its own repository. May be repeated.",
    ),
]


def parsed(option: str, parse: Callable[[str], T], text: str) -> T:
    """An option's value; a ValueError becomes a usage error that names the option."""
    try:
        return parse(text)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint=option) from None
