"""Replacing and removing files that another program may hold for a moment.

On Windows, a virus scanner or an indexer opens each new file, and while it is open it can be
neither renamed nor removed.
"""

import errno
import time
from collections.abc import Callable
from pathlib import Path

_PAUSES_SECONDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)


def replace(source: Path, target: Path) -> None:
    """Rename a file over another in one step, trying for two seconds."""
    _retry(lambda: source.replace(target))


def remove(path: Path) -> None:
    """Remove a file if it is there, trying for two seconds."""
    _retry(lambda: path.unlink(missing_ok=True))


def _retry(step: Callable[[], object]) -> None:
    for pause in _PAUSES_SECONDS:
        try:
            step()
            return
        except OSError as error:
            if not isinstance(error, PermissionError) and error.errno != errno.EBUSY:
                raise
        time.sleep(pause)
    step()
