"""The pictures that a study's own templates name: embedded, or else reported."""

import hashlib
import html
import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from imagewg_report.report.output.file_names import plain_slug
from imagewg_report.report.templating.urls import replace_urls
from imagewg_report.report.toolkit.resources import data_url
from imagewg_report.support.file_access import Boundary, read_file
from imagewg_report.support.problems import Problem, SpecError


class _Kind(NamedTuple):
    suffix: str
    media_type: str
    signature: bytes


_KINDS = (
    _Kind("png", "image/png", rb"\x89PNG"),
    _Kind("jpg", "image/jpeg", rb"\xff\xd8\xff"),
    _Kind("gif", "image/gif", rb"GIF8[79]a"),
    _Kind("webp", "image/webp", rb"RIFF....WEBP"),
    _Kind(
        "svg", "image/svg+xml", rb"(\xef\xbb\xbf)?(\s|(?><!--.*?-->)|<[?!][^>]*>|]>)*+<(\w+:)?svg"
    ),
)
_SVG_IMAGE = re.compile(r'<image\b[^>]*?href="(figures/picture-[^"]+)"[^>]*>')
_NOT_RELATIVE = re.compile(r"/|[a-z][a-z0-9+.-]*:", re.IGNORECASE)


class _UnusableError(Exception):
    """Why a URL gives no picture."""


class Pictures:
    """Reads each picture within the study's boundary, and keeps what went wrong."""

    def __init__(self, boundary: Boundary, folder: Path, templates: Mapping[str, str]) -> None:
        """`templates` has the text of the study's templates by path, and grows as they are read."""
        self._boundary = boundary
        self._folder = folder
        self._templates = templates
        self.copies: dict[str, bytes] = {}
        """What the Markdown links to, by path within the output folder."""
        self.problems: dict[tuple[str, Path], Problem] = {}

    def embed(self, page: str, template: str, beside: Collection[str] | None = None) -> str:
        """What a template rendered, with its pictures as `data:` URLs.

        A git host shows no such URL. So Markdown passes `beside`, the files that lie beside it,
        and gets links to copies.
        """
        if not self._templates:
            return page
        reported = {url for url, _ in self.problems}
        own = str(self._folder / template)

        def replace(url: str, is_picture: bool) -> str | None:
            if _is_inside(url) or url in self.copies or url in (beside or ()):
                return None
            if url in reported and _line_of(url, self._templates.get(own, "")) is None:
                return None  # a frame holds its sections, which have been through here
            file, line = self._origin(url, own)
            return self._url(url, is_picture, file, line, as_copy=beside is not None)

        page = replace_urls(page, replace)
        # Markdown has no inline SVG, but it can show a picture that stands within one.
        return page if beside is None else _SVG_IMAGE.sub(r'<img src="\1">', page)

    def _origin(self, url: str, own: str) -> tuple[Path, int]:
        """Where a URL is written. For one that is put together, the nearest that we can tell."""
        files = sorted(self._templates, key=lambda file: file != own)
        for clue in (url, url.rpartition("/")[2], Path(url).suffix or "src"):
            for file in files:
                if clue and (line := _line_of(clue, self._templates[file])):
                    return Path(file), line
        return Path(files[0]), 1

    def _url(
        self, url: str, is_picture: bool, file: Path, line: int, as_copy: bool = False
    ) -> str | None:
        try:
            path, kind, content = self._read(url, is_picture, file)
        except _UnusableError as error:
            message = f"the report leaves out {url[:100]!r}: {error}"
            self.problems.setdefault((url, file), Problem(message, file, line))
            return None
        if kind.suffix == "svg" and str(file) in self._templates:  # and not deeper than that
            content = self._with_its_pictures(path, content)
        if not as_copy:
            fragment = re.search(r"#[\w-]+\Z", url)
            return data_url(kind.media_type, content) + (fragment[0] if fragment else "")
        digest = hashlib.sha256(content).hexdigest()[:8]
        name = f"figures/picture-{plain_slug(path.stem, 'picture')}-{digest}.{kind.suffix}"
        self.copies[name] = content
        return name

    def _read(self, url: str, is_picture: bool, file: Path) -> tuple[Path, _Kind, bytes]:
        name = unquote(re.split("[?#]", url.strip())[0]).replace("\\", "/")
        if not is_picture:
            raise _UnusableError(
                "it loads no other file but a picture. Use <img> for that, "
                "and {% include %} for a style sheet or a part of the page"
            )
        if _NOT_RELATIVE.match(name):  # judged on the text: on Windows a path can name a host
            raise _UnusableError(
                "it loads nothing from the network or by a full path. "
                "Put the file beside the template, and name it from there"
            )
        try:
            places = [self._boundary.check(file.parent / name)]
            if not os.path.lexists(places[0]):
                places.append(self._boundary.check(self._folder / name))
            path = next((each for each in places if os.path.lexists(each)), places[0])
            content = read_file(path)
        except SpecError as error:
            raise _UnusableError(
                error.problems[0].message.replace("\n", ". ").rstrip(".")
            ) from None
        except FileNotFoundError:
            raise _UnusableError("there is no such file. Name it from this file's folder") from None
        except OSError as error:
            raise _UnusableError(error.strerror or error) from None
        for kind in _KINDS:
            if re.match(kind.signature, content, re.DOTALL):
                return path, kind, content
        raise _UnusableError(
            "it is not a PNG, JPEG, GIF, WebP or SVG picture. If Git LFS holds it, fetch it"
        )

    def _with_its_pictures(self, path: Path, svg: bytes) -> bytes:
        """An SVG file that is shown as a picture can load nothing itself."""
        text = svg.decode(errors="surrogateescape")

        def replace(url: str, is_picture: bool) -> str | None:
            if _is_inside(url):
                return None
            return self._url(url, is_picture, path, _line_of(url, text) or 1)

        return replace_urls(text, replace).encode(errors="surrogateescape")


def _is_inside(url: str) -> bool:
    """Whether a URL needs nothing from outside the page."""
    start = url.strip()[:5].lower()
    return not start or start.startswith(("#", "data:"))


def _line_of(clue: str, text: str) -> int | None:
    """The first line that has a name, and not just the end of a longer one."""
    pattern = re.escape(clue) if clue.startswith(".") else rf"(?<![\w./-]){re.escape(clue)}"
    lines = enumerate(text.split("\n"), start=1)
    return next((n for n, line in lines if re.search(pattern, html.unescape(line))), None)
