"""A study's logo, and the pictures that its own templates name: embedded, or else reported."""

import hashlib
import html
import io
import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree

from imagewg_report.report.output.file_names import plain_slug
from imagewg_report.report.templating.urls import replace_urls
from imagewg_report.report.toolkit.resources import data_url
from imagewg_report.support.file_access import Boundary, read_file
from imagewg_report.support.problems import Problem, SpecError


class _Kind(NamedTuple):
    suffix: str
    media_type: str
    signature: bytes


class Logo(NamedTuple):
    """The logo: its name in the output folder, its bytes, and the same as a `data:` URL."""

    name: str
    content: bytes
    url: str


_SVG = _Kind(
    "svg", "image/svg+xml", rb"(\xef\xbb\xbf)?(\s|(?><!--.*?-->)|<[?!][^>]*>|]>)*+<(\w+:)?svg"
)
_KINDS = (
    _Kind("png", "image/png", rb"\x89PNG"),
    _Kind("jpg", "image/jpeg", rb"\xff\xd8\xff"),
    _Kind("gif", "image/gif", rb"GIF8[79]a"),
    _Kind("webp", "image/webp", rb"RIFF....WEBP"),
    _SVG,
)
_NAMESPACES = {"xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink"}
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

    def logo(self, path: Path) -> Logo:
        """Raise SpecError if the file cannot be read, or is no picture."""
        try:
            path, kind, content = self._read(path)
        except _UnusableError as error:
            raise SpecError([Problem(f"cannot use this logo: {error}", path)]) from None
        content = self._prepared(path, kind, content, "logo")
        name = f"logo{path.suffix.lower().replace('jpeg', 'jpg')}"
        return Logo(name, content, data_url(kind.media_type, content))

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
            path, kind, content = self._read(*self._places(url, is_picture, file))
        except _UnusableError as error:
            message = f"the report leaves out {url[:100]!r}: {error}"
            self.problems.setdefault((url, file), Problem(message, file, line))
            return None
        if str(file) in self._templates:  # and not deeper than that
            content = self._prepared(path, kind, content, "picture")
        if not as_copy:
            fragment = re.search(r"#[\w-]+\Z", url)
            return data_url(kind.media_type, content) + (fragment[0] if fragment else "")
        digest = hashlib.sha256(content).hexdigest()[:8]
        name = f"figures/picture-{plain_slug(path.stem, 'picture')}-{digest}.{kind.suffix}"
        self.copies[name] = content
        return name

    def _places(self, url: str, is_picture: bool, file: Path) -> list[Path]:
        """Where the picture that a file names may be."""
        name = unquote(re.split("[?#]", url.strip())[0]).replace("\\", "/")
        if not is_picture and str(file) not in self._templates:
            raise _UnusableError("an SVG picture cannot use a part of another file. Copy it in")
        if not is_picture:
            raise _UnusableError(
                "it loads no other file but a picture. Use <img> for that, "
                "and {% include %} for a style sheet or a part of the page"
            )
        if _NOT_RELATIVE.match(name):  # judged on the text: on Windows a path can name a host
            raise _UnusableError(
                "it loads nothing from the network or by a full path. "
                "Put the file beside this one, and name it from there"
            )
        return [file.parent / name, self._folder / name]

    def _read(self, *places: Path) -> tuple[Path, _Kind, bytes]:
        """The picture in the first of these places that has a file."""
        try:
            found = (path for path in map(self._boundary.check, places) if os.path.lexists(path))
            content = read_file(path := next(found, None) or self._boundary.check(places[0]))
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
        if path.suffix.lower() == ".svg" and b"<svg" in content:
            return path, _SVG, content
        raise _UnusableError(
            "it is not a PNG, JPEG, GIF, WebP or SVG picture. If Git LFS holds it, fetch it"
        )

    def _prepared(self, path: Path, kind: _Kind, content: bytes, what: str) -> bytes:
        """A picture that needs nothing else to show, and a warning if it is damaged."""
        if kind is _SVG:  # shown as a picture, it can load nothing itself
            text = _with_namespaces(content.decode(errors="surrogateescape"))

            def replace(url: str, is_picture: bool) -> str | None:
                if _is_inside(url):
                    return None
                return self._url(url, is_picture, path, _line_of(url, text) or 1)

            content = replace_urls(text, replace).encode(errors="surrogateescape")
        if _is_damaged(kind, content):  # which a browser and WeasyPrint pass in silence
            message = f"this {what} is damaged, and may not show. Save it again"
            self.problems["", path] = Problem(message, path)
        return content


def _with_namespaces(svg: str) -> str:
    """An SVG that was copied from a web page lacks these, and a browser then refuses the file."""
    for name, address in _NAMESPACES.items():
        if not re.search(rf"\s{name}\s*=", svg) and (name == "xmlns" or "xlink:" in svg):
            svg = re.sub(r"<svg(?=[\s/>])", f'<svg {name}="{address}"', svg)
    return svg


def _is_damaged(kind: _Kind, content: bytes) -> bool:
    from PIL import Image

    try:
        if kind is _SVG:
            ElementTree.fromstring(content)
        else:
            Image.open(io.BytesIO(content)).verify()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return True
    return False


def _is_inside(url: str) -> bool:
    """Whether a URL needs nothing from outside the page."""
    start = url.strip()[:5].lower()
    return not start or start.startswith(("#", "data:"))


def _line_of(clue: str, text: str) -> int | None:
    """The first line that has a name, and not just the end of a longer one."""
    pattern = re.escape(clue) if clue.startswith(".") else rf"(?<![\w./-]){re.escape(clue)}"
    lines = enumerate(text.split("\n"), start=1)
    return next((n for n, line in lines if re.search(pattern, html.unescape(line))), None)
