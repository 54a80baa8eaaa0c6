"""Markdown for a git host, made from the same HTML as the page."""

import re
from typing import Any

from bs4 import Tag
from markdownify import MarkdownConverter

from imagewg_report.report.table import Table

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_MARKUP = re.compile(
    r"""[&<>\\`*_\[\]|~$\#@{}]
    | :(?=//|\w+:) | (?<=www)\.     # links and emoji that a git host finds in plain text
    | ^[-+=](?!\d) | (?<=\d)[.)](?=\s) (?<![^\n]{10})  # what would start a list or a rule""",
    re.VERBOSE | re.MULTILINE,
)


def escape(text: str) -> str:
    """Plain text as Markdown that shows exactly that text."""
    return _MARKUP.sub(lambda match: _ENTITIES.get(match[0], f"\\{match[0]}"), text)


def from_html(html: str) -> str:
    """A page or a phrase as Markdown. A `<markdown>` element's text passes through as it is."""
    converter = _Converter(heading_style="atx", bullets="-", sub_symbol="<sub>", sup_symbol="<sup>")
    return converter.convert(html).strip()


def table(source: Table) -> str:
    """A table's headings and rows, without its caption."""

    def line(cells: list[str]) -> str:
        return f"| {' | '.join(' '.join(cell.split()) for cell in cells)} |"

    def phrase(html: str) -> str:
        return html if re.fullmatch(r"[−+]?[\d.]+", html) else from_html(html)

    headings = [
        f"{phrase(each.group)}:<br>{phrase(each.html)}" if each.group else phrase(each.html)
        for each in source.headings
    ]
    rules = ["--:" if each.numeric else ":--" for each in source.headings]
    rows = [[phrase(cell.html) for cell in row] for row in source.rows]
    return "\n".join(map(line, [headings, rules, *rows]))


class _Converter(MarkdownConverter):
    def escape(self, text: str, parent_tags: Any) -> str:
        return escape(text)

    def convert_markdown(self, el: Tag, text: str, parent_tags: Any) -> str:
        return f"\n\n{el.get_text()}\n\n"

    def convert_i(self, el: Tag, text: str, parent_tags: Any) -> str:
        """Symbols sit against other letters, where Markdown's own emphasis does not work."""
        return text

    def convert_pre(self, el: Tag, text: str, parent_tags: Any) -> str:
        code = el.get_text().strip("\n")
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
        return f"\n\n{fence}yaml\n{code}\n{fence}\n\n"
