"""Finished tasks on disk, so that an unchanged or interrupted study is not done again."""

import hashlib
import math
import os
import pickle
import re
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from imagewg_report.support import retrying
from imagewg_report.support.fingerprint import fingerprint
from imagewg_report.support.problems import SpecError

_PACKAGE = Path(__file__).parents[2]
_DIGEST_BYTES = 32
_ENTRY_NAME = re.compile(r"[0-9a-f]{64}")
_MEGABYTE = 1_000_000
_DEFAULT_MAX_BYTES = 200 * _MEGABYTE
_BLOCK_BYTES = 4096
"""The least that a file takes on a disk. Counting it bounds the number of entries too."""


@cache
def code_fingerprint() -> str:
    """A hash of everything that decides a result: our solving code, NumPy and SciPy."""
    import numpy
    import scipy

    layers = ("support", "locale", "physics", "model", "study")
    sources = (path for layer in layers for path in (_PACKAGE / layer).rglob("*.py"))
    return fingerprint(sources, numpy.__version__, scipy.__version__)


@dataclass(frozen=True)
class Cache:
    """A folder with one checksummed file for each result.

    An entry appears by an atomic rename, so builds can share the folder. One that is damaged or
    cannot be written only costs a solve. The folder is the user's own, never the study's: entries
    are pickles, and a pull request must not be able to supply one.

    An entry's modification time is that of its last use, since few disks record access times.
    """

    folder: Path
    max_bytes: float = _DEFAULT_MAX_BYTES

    @classmethod
    def default(cls) -> "Cache":
        """The cache in `IMAGEWG_REPORT_CACHE`, or else in the system's place for caches."""
        from platformdirs import user_cache_path

        chosen = os.environ.get("IMAGEWG_REPORT_CACHE")
        folder = Path(chosen) if chosen else user_cache_path("imagewg-report", appauthor=False)
        return cls(folder, _chosen_size())

    def get(self, key: str) -> object | None:
        """What was stored under a key, or None."""
        path = self._path(key)
        if (content := _content(path)) is None:
            return None
        with suppress(OSError):
            os.utime(path)
        value: object = pickle.loads(content)
        return value

    def put(self, key: str, value: object, max_bytes: float = math.inf) -> None:
        """Store a value, if it is no larger than this and the disk allows."""
        path, content = self._path(key), pickle.dumps(value)
        if len(content) > max_bytes:
            return
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            with tempfile.TemporaryDirectory(dir=self.folder) as scratch:
                temporary = Path(scratch, path.name)
                temporary.write_bytes(_checksum(path, content) + content)
                retrying.replace(temporary, path)

    def prune(self) -> None:
        """Remove the least recently used entries, until the rest fit.

        It needs no lock: a build that loses an entry solves it again. Only a file whose
        checksum shows it to be an entry is removed: other programs also name files by hashes.
        """
        files = self._files()
        excess = sum(size for _, size, _ in files) - self.max_bytes
        for _, size, name in sorted(files):
            if excess <= 0:
                return
            excess -= size
            if _content(path := self.folder / name) is not None:
                with suppress(OSError):
                    path.unlink()

    def _files(self) -> list[tuple[int, int, str]]:
        """The time of last use, size and name of each file that is named like an entry."""
        files = []
        with suppress(OSError), os.scandir(self.folder) as listing:
            for each in listing:
                if _ENTRY_NAME.fullmatch(each.name) and each.is_file(follow_symlinks=False):
                    with suppress(OSError):  # another build has just removed it
                        stat = each.stat()
                        files.append((stat.st_mtime_ns, max(stat.st_size, _BLOCK_BYTES), each.name))
        return files

    def _path(self, key: str) -> Path:
        return self.folder / hashlib.sha256(f"{code_fingerprint()} {key}".encode()).hexdigest()


def _chosen_size() -> float:
    if not (text := os.environ.get("IMAGEWG_REPORT_CACHE_MB", "").strip()):
        return _DEFAULT_MAX_BYTES
    with suppress(ValueError):
        if 0 <= float(text) < math.inf:
            return float(text) * _MEGABYTE
    raise SpecError(
        f"IMAGEWG_REPORT_CACHE_MB is {text!r}, not a size\n"
        "Set it to a number of megabytes, such as 500."
    )


def _content(path: Path) -> bytes | None:
    """An entry's pickle; None if the file is missing, damaged or no entry."""
    try:
        entry = path.read_bytes()
    except OSError:
        return None
    checksum, content = entry[:_DIGEST_BYTES], entry[_DIGEST_BYTES:]
    return content if checksum == _checksum(path, content) else None


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()
