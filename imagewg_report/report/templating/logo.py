"""A study's logo: reading it, and finding out whether it can be shown."""

import io
import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from imagewg_report.report.toolkit.resources import data_url
from imagewg_report.support.file_access import Boundary, read_file
from imagewg_report.support.problems import Problem, SpecError

_MEDIA_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".svg": "image/svg+xml"}
_SIGNATURE = re.compile(rb"\x89PNG|\xff\xd8\xff|.*?<(\w+:)?svg", re.DOTALL)


@dataclass(frozen=True)
class Logo:
    path: Path
    content: bytes

    @classmethod
    def read(cls, path: Path, boundary: Boundary) -> "Logo":
        """Raise SpecError if the file cannot be read, or is no picture."""
        try:
            content = read_file(boundary.check(path))
        except OSError as error:
            raise SpecError(f"cannot read the logo {path}: {error}") from None
        if not _SIGNATURE.match(content):
            message = "this is not a PNG, JPEG or SVG logo\nIf Git LFS holds it, fetch it."
            raise SpecError([Problem(message, path)])
        return cls(path, content)

    @property
    def name(self) -> str:
        """Its name in the output folder."""
        return f"logo{self.path.suffix.lower().replace('jpeg', 'jpg')}"

    @property
    def url(self) -> str:
        return data_url(_MEDIA_TYPES[Path(self.name).suffix], self.content)

    def warnings(self) -> list[str]:
        """A warning if the picture is damaged, which a browser and WeasyPrint pass in silence."""
        from PIL import Image

        try:
            if self.name.endswith(".svg"):
                ElementTree.fromstring(self.content)
            else:
                Image.open(io.BytesIO(self.content)).verify()
        except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
            return [
                str(Problem("this logo is damaged, and may not show. Save it again", self.path))
            ]
        return []
