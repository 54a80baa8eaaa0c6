"""The manifest of an output folder: which files are ours, and which spec they came from."""

import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from imagewg_report.support.file_access import PRIVATE

MANIFEST = f"{PRIVATE}/manifest.json"
SUBFOLDERS = ("tables", "figures", "touchstone", "cad")

_AT_THE_TOP = re.compile(r"report\.(html|pdf|md)|results\.json|logo\.(png|jpg|svg)")
_IN_A_SUBFOLDER = re.compile(
    r"(?:tables|figures|touchstone|cad)/(.+)\.(?:csv|svg|s2p|s4p|dxf|step)"
    r"|figures/picture-(.+)\.(?:png|jpg|gif|webp|svg)"
)


@dataclass(frozen=True)
class Manifest:
    """What a folder's report is of, and the hash of each of its files."""

    study: str | None
    """Stays the same for as long as the files would."""
    hashes: dict[str, str]
    spec: str | None = None
    """The spec's file, by a name that does not depend on the machine. Older manifests lack it."""

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        """The folder's manifest; an empty one if it is missing or damaged."""
        try:
            content = json.loads((folder / MANIFEST).read_bytes())
            hashes = {name: each for name, each in content["files"].items() if _is_our_kind(name)}
            spec = content.get("spec")
            return cls(content["study"], hashes, spec if isinstance(spec, str) else None)
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return cls("", {})

    def encode(self) -> bytes:
        files = dict(sorted(self.hashes.items()))
        content = {"spec": self.spec, "study": self.study, "files": files}
        return (json.dumps(content, indent=2) + "\n").encode()


def hash_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def is_unedited(path: Path, digest: str) -> bool:
    """Whether a file has the content that was hashed, apart from line ends, which git converts."""
    if not path.is_file():
        return False
    content = path.read_bytes()
    with_lf = content.replace(b"\r\n", b"\n")
    return digest in map(hash_of, (content, with_lf, with_lf.replace(b"\n", b"\r\n")))


def _is_our_kind(name: str) -> bool:
    """Whether a build could write this name. A manifest from a pull request may list any."""
    if match := _IN_A_SUBFOLDER.fullmatch(name):
        stem = match[1] or match[2]
        return all(each == "-" or unicodedata.category(each)[0] in "LMN" for each in stem)
    return bool(_AT_THE_TOP.fullmatch(name))
