"""The output folder: replacing one report by the next, whole or not at all.

A manifest lists the files that are ours. Only those are ever replaced or removed.
"""

import hashlib
import json
import re
import shutil
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from imagewg_report.errors import OutputError

_PRIVATE = ".imagewg-report"
_MANIFEST = f"{_PRIVATE}/manifest.json"
_OUR_KIND_OF_NAME = re.compile(
    r"report\.(html|pdf|md)|results\.json|logo\.(png|jpg|svg)"
    r"|(tables|figures|touchstone)/[a-z0-9-]+\.(csv|svg|s2p)"
)


@dataclass(frozen=True)
class _Manifest:
    """Which study a folder's report is of, and the hash of each of its files."""

    study: str | None
    hashes: dict[str, str]

    @classmethod
    def read(cls, folder: Path) -> "_Manifest":
        """The folder's manifest; an empty one if it is missing or damaged."""
        try:
            content = json.loads((folder / _MANIFEST).read_bytes())
            listed = content["files"].items()
            return cls(
                content["study"], {n: h for n, h in listed if _OUR_KIND_OF_NAME.fullmatch(n)}
            )
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return cls("", {})

    def encode(self) -> bytes:
        content = {"study": self.study, "files": dict(sorted(self.hashes.items()))}
        return (json.dumps(content, indent=2) + "\n").encode()


def publish(
    folder: Path, files: Mapping[str, bytes], study: str | None, withdraw: Collection[str] = ()
) -> None:
    """Put the files in place of the last report's.

    Files of ours in other formats stay while `study` is the same, unless named in `withdraw`.
    One that has been edited since may be replaced, but is never removed.
    """
    try:
        _refuse_links(folder)
        (folder / _PRIVATE).mkdir(parents=True, exist_ok=True)
        with FileLock(folder / _PRIVATE / "lock"):
            _publish(folder, files, study, withdraw)
    except OSError as error:
        what, remedy = "the report", ""
        # Windows refuses to replace or remove a file that a viewer or a spreadsheet has open.
        if isinstance(error, PermissionError) and (name := Path(error.filename or "")).suffix:
            what, remedy = name.name, " Close any program that has it open."
        raise OutputError(
            f"cannot write {what} in {folder}: {error.strerror or error}.{remedy} "
            "Any earlier report there is unchanged"
        ) from error


def _publish(
    folder: Path, files: Mapping[str, bytes], study: str | None, withdraw: Collection[str]
) -> None:
    last = _Manifest.read(folder)
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    for name, digest in hashes.items():
        foreign = name not in last.hashes and _hash_of(folder / name) not in (None, digest)
        if foreign or (folder / name).is_dir():
            raise OutputError(
                f"{folder / name} is in the way, and no build of ours wrote it. "
                "Move it, or choose another folder with -o"
            )
    current = study is not None and study == last.study
    leftovers = {name: digest for name, digest in last.hashes.items() if name not in files}
    stale = [
        name
        for name, digest in leftovers.items()
        if (name in withdraw or not current) and _hash_of(folder / name) == digest  # not edited
    ]
    kept = {n: h for n, h in leftovers.items() if n not in stale and (folder / n).exists()}

    new, old = folder / _PRIVATE / "new", folder / _PRIVATE / "old"
    contents = {_MANIFEST: _Manifest(study, kept | hashes).encode(), **files}
    _clear(new, old)  # what a build that was killed outright may have left
    try:
        for name, content in contents.items():
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            (new / name).write_bytes(content)
        _swap(folder, new, old, [*stale, *contents])
    finally:
        _clear(new, old)
    for name in stale:
        if "/" in name:
            with suppress(OSError):
                (folder / name).parent.rmdir()


def _swap(folder: Path, new: Path, old: Path, names: list[str]) -> None:
    """Replace each file by its new one, or remove it; undo it all if any step is cut short."""
    for name in names:
        (folder / name).parent.mkdir(exist_ok=True)
        if (folder / name).exists():
            (old / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(folder / name, old / name, follow_symlinks=False)
    begun = []
    try:
        for name in names:
            begun.append(name)
            _take(new, folder, name)
    except BaseException:
        for name in reversed(begun):
            with suppress(OSError):  # a file that is held open was not changed either
                _take(old, folder, name)
        raise


def _take(source: Path, folder: Path, name: str) -> None:
    """Make the folder's file the same as the source's, in one step; or absent, if that is."""
    if (source / name).exists():
        (source / name).replace(folder / name)
    else:
        (folder / name).unlink(missing_ok=True)


def _clear(*folders: Path) -> None:
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


def _hash_of(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def default_folder(spec_file: Path) -> Path:
    """`output/NAME`, unless a link, as a pull request could add, would lead that elsewhere."""
    folder = Path("output", spec_file.stem if spec_file.stem.strip(".") else "study")
    for path in (folder.parent, folder):
        if path.is_symlink():
            raise OutputError(f"{path} is a link. Name the folder that you mean with -o")
    return folder


def _refuse_links(folder: Path) -> None:
    """A link in place of one of our subfolders would send files outside the output folder."""
    private = (_PRIVATE, f"{_PRIVATE}/lock", _MANIFEST, f"{_PRIVATE}/new", f"{_PRIVATE}/old")
    for name in ("tables", "figures", "touchstone", *private):
        if (folder / name).is_symlink():
            raise OutputError(
                f"{folder / name} is a link. Remove it, or choose another folder with -o"
            )
