"""A hash of our own files, so that nothing in the cache outlives the code that made it."""

import hashlib
from collections.abc import Iterable
from pathlib import Path


def fingerprint(files: Iterable[Path], *versions: str) -> str:
    """A hash of some files and some libraries' versions, whatever line ends git gave the files."""
    digest = hashlib.sha256(" ".join(versions).encode())
    for path in sorted(files, key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
