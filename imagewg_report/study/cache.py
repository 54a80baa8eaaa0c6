"""Solved tasks on disk, so that an unchanged or interrupted study is not solved again."""

import hashlib
import os
import pickle
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from imagewg_report import retrying

_PACKAGE = Path(__file__).parents[1]
_DIGEST_BYTES = 32


@cache
def code_fingerprint() -> str:
    """A hash of everything that decides a result: our solving code, NumPy and SciPy."""
    import numpy
    import scipy

    digest = hashlib.sha256(f"{numpy.__version__} {scipy.__version__}".encode())
    for layer in ("physics", "study", "spec"):
        for source in sorted((_PACKAGE / layer).rglob("*.py"), key=Path.as_posix):
            digest.update(source.read_text(encoding="utf-8").encode())
    return digest.hexdigest()


@dataclass(frozen=True)
class Cache:
    """A folder with one checksummed file for each result.

    An entry appears by an atomic rename, so builds can share the folder. One that is damaged or
    cannot be written only costs a solve. The folder is the user's own, never the study's: entries
    are pickles, and a pull request must not be able to supply one.
    """

    folder: Path

    @classmethod
    def default(cls) -> "Cache":
        """The cache in `IMAGEWG_REPORT_CACHE`, or else in the system's place for caches."""
        from platformdirs import user_cache_path

        chosen = os.environ.get("IMAGEWG_REPORT_CACHE")
        return cls(Path(chosen) if chosen else user_cache_path("imagewg-report", appauthor=False))

    def get(self, key: str) -> object | None:
        """What was stored under a key, or None."""
        path = self._path(key)
        try:
            entry = path.read_bytes()
        except OSError:
            return None
        checksum, content = entry[:_DIGEST_BYTES], entry[_DIGEST_BYTES:]
        return pickle.loads(content) if checksum == _checksum(path, content) else None

    def put(self, key: str, value: object) -> None:
        """Store a value, if the disk allows."""
        path, content = self._path(key), pickle.dumps(value)
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            with tempfile.TemporaryDirectory(dir=self.folder) as scratch:
                draft = Path(scratch, path.name)
                draft.write_bytes(_checksum(path, content) + content)
                retrying.replace(draft, path)

    def _path(self, key: str) -> Path:
        return self.folder / hashlib.sha256(f"{code_fingerprint()} {key}".encode()).hexdigest()


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()
