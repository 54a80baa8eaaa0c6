"""Replacing one file, atomically."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from imagewg_report.errors import OutputError
from imagewg_report.support import retrying
from imagewg_report.support.problems import shown


def replace_file(path: Path, content: bytes) -> None:
    """Put content in a file, which keeps its permissions. The path must hold no link."""
    temporary = path.with_name(f".imagewg-report-{secrets.token_hex(8)}")
    try:
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(path, temporary)
        retrying.replace(temporary, path)
    except OSError as error:
        raise OutputError(
            f"cannot write {shown(path)}: {error.strerror or error}. Any earlier one is unchanged"
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()
