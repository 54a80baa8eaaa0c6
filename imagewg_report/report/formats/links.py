"""Citations, and the names of files and designs, as links."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import count
from typing import Any

from markupsafe import Markup, escape

_NOT_TEXT = r"<(a|pre|script|style|svg)\b.*?</\1>|<[^>]*>"
_PATH = r"[a-z]+/[\w-]+\.[a-z0-9]+"
_SOURCES = '<ol class="sources">'


def with_citations(section: str) -> str:
    """A section's HTML, with each "[2]" before its list of sources linked to that source."""
    text, opening, rest = section.partition(_SOURCES)
    sources, closing, rest = rest.partition("</ol>")
    numbers = count(1)
    sources = re.sub("<li>", lambda _: f'<li id="source-{next(numbers)}">', sources)
    targets = {f"[{number}]": f"#source-{number}" for number in range(1, next(numbers))}
    return _linked(text, r"\[\d+\]", targets) + opening + sources + closing + rest


def with_files(section: str, paths: Collection[str]) -> str:
    """A section's HTML, with each of the `paths` that it names linked to the file beside it."""
    return _linked(section, _PATH, {path: path for path in paths})


def to_designs(designs: Iterable[Mapping[str, Any]]) -> Callable[[Markup], Markup]:
    """A function that links the name of one of the designs to its part of the report."""
    link = Markup('<a href="#design-{slug}">{name}</a>')
    found = {escape(design["name"]): link.format_map(design) for design in designs}
    return lambda name: found.get(name, name)


def bold_as(text: Markup, link: Callable[[Markup], str]) -> Markup:
    """The text, with each name that it has in bold passed through `link`."""
    return Markup(re.sub("(?<=<b>).*?(?=</b>)", lambda name: link(Markup(name[0])), text))


def _linked(html: str, pattern: str, targets: Mapping[str, str]) -> str:
    def link(found: re.Match[str]) -> str:
        url = targets.get(found[0])
        return f'<a href="{url}">{found[0]}</a>' if url else found[0]

    return re.sub(f"{_NOT_TEXT}|{pattern}", link, html, flags=re.DOTALL)
