"""Finding another program, such as git or a browser."""

import os
import shutil
from pathlib import Path


def find_program(name: str) -> str | None:
    """A program's full path, given that or its name on the PATH.

    Windows would look in the current folder first, where someone else's study could have put one.
    """
    file = f"{name}.exe" if os.name == "nt" and not name.endswith(".exe") else name
    places = [Path(file), *(Path(folder, file) for folder in os.get_exec_path())]
    return next((str(path) for path in places if path.is_absolute() and shutil.which(path)), None)
