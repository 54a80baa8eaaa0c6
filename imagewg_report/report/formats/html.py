"""The report as a page: for a browser, for print and as Markdown."""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cached_property
from itertools import count
from typing import Any, Literal

from jinja2 import pass_context
from markupsafe import Markup

from imagewg_report.locale import N_, _, translated, unfilled
from imagewg_report.model.results import Results
from imagewg_report.model.sections import EXTRA_SECTIONS, SECTIONS
from imagewg_report.report.formats import links
from imagewg_report.report.output.file_names import slugs
from imagewg_report.report.sections import all_context
from imagewg_report.report.templating import page_margins
from imagewg_report.report.templating.context import study_context
from imagewg_report.report.templating.font_coverage import template_font_problems
from imagewg_report.report.templating.names import displaced, impossible, misspelt, never_shown
from imagewg_report.report.templating.pictures import Pictures
from imagewg_report.report.templating.sandbox import Loader, Sandbox, blaming
from imagewg_report.report.templating.unused import unused_parts
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.report.toolkit.resources import (
    SCRIPTS,
    TEMPLATES,
    data_url,
    font_families,
    font_urls,
    inline_script,
)
from imagewg_report.report.toolkit.table import Table, for_the_report
from imagewg_report.support.problems import SpecError

Medium = Literal["html", "pdf", "md"]

_FRAMES = ("report.html", "markdown.html")
_AFTER_A_WIDE_STOP = re.compile(r'(?s)(<pre\b.*?</pre>|<p class="notes">.*?</p>)|(?<=。)\s+')
"""The space that a template puts between sentences, which Chinese has not. Users' text keeps it."""
_NUMBERED = {"Figure": N_("Figure {number}"), "Table": N_("Table {number}")}
_MAX_EMBEDDED_FILE = 2_000_000


class Pages:
    """Renders one set of templates for each medium."""

    def __init__(
        self,
        results: Results,
        tables: Mapping[str, Table],
        figures: Mapping[str, Figure],
        downloads: Mapping[str, str],
    ) -> None:
        """`downloads` has the text of each file that the page may offer, by its output path."""
        self._spec = results.spec
        self._loader = Loader(self._spec)
        self._jinja = Sandbox(self._loader)
        folder = self._spec.templates or TEMPLATES
        self._pictures = Pictures(self._spec.boundary, folder, self._loader.users_files)
        logo = self._spec.report.logo
        self.logo = self._pictures.logo(logo) if logo else None
        self._made = {"table": list(tables), "figure": list(figures)}
        self.full_urls: dict[str, str] = {}
        """The data URL that each short one in `printable_html` stands for."""
        self._jinja.filters |= {
            "modes": typeset.modes,
            "significant": typeset.significant,
            "svg_url": pass_context(
                lambda context, svg: self._url(
                    data_url("image/svg+xml", svg.encode()), context["medium"]
                )
            ),
            "bold_as": links.bold_as,
            "css_string": page_margins.css_string,
            "direction": page_margins.direction,
            "csv_url": lambda table: _file_url(f"tables/{table.name}.csv", table.csv),
            "download_link": lambda path: _download_link(path, downloads[path]),
            "markdown_table": _markdown_table,
        }
        self._context = {
            **study_context(results, self._spec.date or _source_date()),
            **all_context(results),
            "tables": for_the_report(tables),
            "figures": dict(figures),
            "downloads": list(downloads),
            "theme": {
                "accent": self._spec.report.accent or "#17527f",
                "ink": self._spec.report.ink or "#1d2733",
                "paper": self._spec.report.paper,
            },
        }

    @cached_property
    def html(self) -> str:
        """The page for a browser: one file, with its fonts, figures and script inside."""
        return self._render("html", "report.html")

    def printable_html(self) -> str:
        """The page for WeasyPrint: figures as images, which it lays out faster, and no script."""
        return self._render("pdf", "report.html")

    def markdown(self) -> str:
        from imagewg_report.report.formats.markdown import from_html

        page = self._render("md", "markdown.html")
        with blaming(self._loader):
            return from_html(page) + "\n"

    def pictures_in(self, markdown: str) -> dict[str, bytes]:
        """The templates' pictures that the Markdown links to, by their paths from it."""
        return {name: each for name, each in self._pictures.copies.items() if name in markdown}

    def template_warnings(self) -> list[str]:
        """What the pages rendered so far leave out of the study's logo and templates, and where."""
        pictures = self._pictures.problems.values()
        if not (folder := self._spec.templates):
            return list(map(str, pictures))
        fonts = template_font_problems(self._loader.users_files)
        sections = {*SECTIONS, *self._loader.users_sections()}
        roots = [*_FRAMES, "macros.html", *(f"sections/{name}.html" for name in sorted(sections))]
        unused = unused_parts(self._jinja, self._loader, folder, roots)
        wrong = misspelt(self._jinja.requests, self._made)
        hidden = displaced(self._jinja.requests, self._made, folder, self._loader.users_files)
        return [str(each) for each in (*unused, *wrong, *hidden, *pictures, *fonts)]

    @property
    def logo_file(self) -> dict[str, bytes]:
        """The logo under its name in the output folder; empty without one."""
        return {self.logo.name: self.logo.content} if self.logo else {}

    def _render(self, medium: Medium, template: str) -> str:
        language = self._spec.report.language
        numbers = {kind: count(1) for kind in _NUMBERED}
        context: dict[str, Any] = self._context | {
            "medium": medium,
            "number": lambda kind: _(_NUMBERED[kind], number=next(numbers[kind])),
            "language": language.tag,
            "first_time": _FirstTime(),
            "logo": self.logo and (self.logo.name if medium == "md" else self.logo.url),
            "fonts": {face: self._url(url, medium) for face, url in font_urls().items()},
            "font_families": Markup(language.call(font_families)),
            **inline_script(language.call(_script)),
        }
        with blaming(self._loader), translated(language.catalogue):
            names = self._section_names()
            is_linked = "designs" in names and medium != "md"
            context["design_link"] = links.to_designs(context["designs"] if is_linked else [])
            ids = dict(zip(names, slugs(names, "section", SECTIONS), strict=True))
            macros = vars(self._jinja.module("macros.html", context))
            scope = context | {key: each for key, each in macros.items() if not key.startswith("_")}
            sections = [self._section(name, scope) | {"id": ids[name]} for name in names]
            context["sections"] = [section for section in sections if section["body"]]
            page = self._jinja.get_template(template).render(context) + "\n"
            page = self._with_pictures(page, template, medium)
            page.encode()  # a template can write half of a character, which no file can hold
        self._check_our_names(page)
        return page

    def _check_our_names(self, page: str) -> None:
        """A wrong name in our own sections or templates is a bug, and stops the build."""
        ours = [each for each in self._jinja.requests if each.file not in self._loader.users_files]
        faults = [f"no section declares the name in {each}" for each in impossible(ours)]
        if not self._loader.users_files:
            faults += never_shown(ours, self._made, self._spec.report.omit, page)
        if faults:
            raise LookupError("; ".join(faults))

    def _section_names(self) -> list[str]:
        """Ours, with any that the study's own templates add put before the method."""
        options, users, names = self._spec.report, self._loader.users_sections(), list(SECTIONS)
        place = names.index("method")
        names[place:place] = [name for name in users if name not in SECTIONS]
        left_out = {*options.omit, *set(EXTRA_SECTIONS).difference(options.add, users)}
        return [name for name in names if name not in left_out]

    def _section(self, name: str, context: dict[str, Any]) -> dict[str, Any]:
        module = self._jinja.module(template := f"sections/{name}.html", context)
        body = _AFTER_A_WIDE_STOP.sub(r"\1", str(module).strip())
        body = self._with_pictures(body, template, context["medium"])
        if context["medium"] != "md":
            body = links.with_citations(body)
        if context["medium"] == "html":  # a PDF is sent on without the files beside it
            body = links.with_files(body, context["downloads"])
        return {
            "title": getattr(module, "title", re.sub(r"[-_]", " ", name).capitalize()),
            "body": Markup(body),
        }

    def _with_pictures(self, page: str, template: str, medium: Medium) -> str:
        beside = {*(f"figures/{name}.svg" for name in self._made["figure"]), *self.logo_file}
        return self._pictures.embed(page, template, beside if medium == "md" else None)

    def _url(self, url: str, medium: Medium) -> str:
        """A data URL; for the PDF a short one in its place, as WeasyPrint parses them slowly."""
        if medium != "pdf":
            return url
        short = f"data:,{hashlib.sha256(url.encode()).hexdigest()}"
        self.full_urls[short] = url
        return short


class _FirstTime:
    """Says whether a name is new to it, so that two sections do not show the same thing."""

    def __init__(self) -> None:
        self._seen: set[str] = set()

    def __call__(self, name: str) -> bool:
        is_new = name not in self._seen
        self._seen.add(name)
        return is_new


def _script() -> str:
    """The page's script, with the text of each `_("…")` in the current language."""

    def translation(found: re.Match[str]) -> str:
        return json.dumps(unfilled(json.loads(found[0]))).replace("<", r"\u003c")

    source = "".join((TEMPLATES / name).read_text(encoding="utf-8") for name in SCRIPTS)
    return re.sub(r'(?<=\b_\()"[^"]*"', translation, source)


def _file_url(path: str, text: str) -> str:
    """The file itself; or, where that would swell the page, its place beside the page."""
    if len(text) > _MAX_EMBEDDED_FILE:
        return path
    # A browser would add ".txt" to the name of a Touchstone file that came as text/plain.
    media_type = "text/csv" if path.endswith(".csv") else "application/octet-stream"
    return data_url(media_type, text.encode())


def _download_link(path: str, text: str) -> Markup:
    """A link that shows the file's format, or its path if the page does not hold the file."""
    url, name = _file_url(path, text), path.rpartition("/")[2]
    words = path if url == path else name.rpartition(".")[2].upper()
    link = Markup('<a class="download" href="{}" download="{}" aria-label="{}">{}</a>')
    return link.format(url, name, _("Download {file}", file=name), words)


def _markdown_table(table: Table) -> str:
    from imagewg_report.report.formats import markdown

    return markdown.table(table)


def _source_date() -> str | None:
    """The date that a reproducible build asks for, if it asks."""
    if not (epoch := os.environ.get("SOURCE_DATE_EPOCH", "").strip()):
        return None
    try:
        return datetime.fromtimestamp(int(epoch), UTC).date().isoformat()
    except (ValueError, OverflowError, OSError):
        raise SpecError(
            f"SOURCE_DATE_EPOCH is {epoch!r}, not a time\nSet it to whole seconds since 1970."
        ) from None
