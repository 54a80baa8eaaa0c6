"""Markdown for a git host, made from the same HTML as the page."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any
from urllib.parse import quote

from markdownify import MarkdownConverter

from imagewg_report.report.toolkit.table import Table
from imagewg_report.support.text import printable

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "`": "&#96;"}
_MARKUP = re.compile(
    r"""[&<>\\`*_\[\]|~$\#{}]
    | !\Z                                       # would make an image of a link that follows
    | ^[ ]? (?: [-+=](?!\d) | :(?=-)            # a list, a rule or a table's rule
              | \d{1,9}[.)](?!\S) )
    """,
    re.VERBOSE | re.MULTILINE,
)
_LINK_OR_MENTION = re.compile(
    r"@(?=\S) | (?<!&)\#(?=\d) | :(?=//|[\w+\\&\#;-]+:) | \b(?:www(?=\.)|GH(?=-\d))",
    re.VERBOSE | re.IGNORECASE,
)
_INLINE = ("b", "i", "span", "sub", "sup")
_NUMBER = re.compile(r"[−+]?\d+(\.\d+)?")


def escape(text: str) -> str:
    """Plain text as Markdown that shows exactly that text."""
    lines = (re.sub(" +", " ", printable(line)) for line in text.split("\n"))
    return _unlinked(_escape_markup("\n".join(lines)))


def escape_inline(text: str) -> str:
    """Plain text for a place that may be Markdown or raw HTML, where a backslash would show."""
    return _unlinked(_with_entities(text))


def image(alt: str, path: str) -> str:
    """An image, from plain text and a relative path."""
    return f"![{_with_entities(alt)}]({quote(path)})"


def from_html(html: str) -> str:
    """A page or a phrase as Markdown. A `<markdown>` element's text passes through as it is."""
    converter = _Converter(heading_style="atx", bullets="-", sub_symbol="<sub>", sup_symbol="<sup>")
    return converter.convert(f"<div>{html}</div>").strip()


def table(source: Table) -> str:
    """A table's headings and rows, without its caption."""

    def phrase(html: str) -> str:
        return str(html) if _NUMBER.fullmatch(html) else from_html(html)

    headings = [
        f"{phrase(each.group)}:<br>{phrase(each.html)}" if each.group else phrase(each.html)
        for each in source.headings
    ]
    rows = ([phrase(cell.html) for cell in row] for row in source.rows)
    numeric = [place for place, each in enumerate(source.headings) if each.numeric]
    return "\n".join(_lines(headings, rows, numeric))


def grid(
    headings: Sequence[str], rows: Iterable[Sequence[str]], numeric: Collection[int]
) -> list[str]:
    """The lines of a table of plain text, with the numeric columns to the right."""
    return _lines([*map(escape, headings)], ([*map(escape, row)] for row in rows), numeric)


def _lines(headings: list[str], rows: Iterable[list[str]], numeric: Collection[int]) -> list[str]:
    rules = ["--:" if place in numeric else ":--" for place in range(len(headings))]
    return [
        f"| {' | '.join(' '.join(cell.splitlines()) for cell in cells)} |"
        for cells in (headings, rules, *rows)
    ]


def _escape_markup(text: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        lead, sign = match[0][:-1], match[0][-1]
        return lead + _ENTITIES.get(sign, f"\\{sign}")

    return _MARKUP.sub(escaped, text)


def _with_entities(text: str) -> str:
    return re.sub(r"[&<>\\`*_\[\]|~${}]", lambda sign: f"&#{ord(sign[0])};", printable(text))


def _unlinked(markdown: str) -> str:
    """Part links, mentions and emoji with a comment: a git host finds them in spite of escapes."""
    return _LINK_OR_MENTION.sub(r"\g<0><!-- -->", markdown)


def _fence(code: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", code))])


class _Converter(MarkdownConverter):
    def escape(self, text: str, parent_tags: Any) -> str:
        return escape(text)

    def process_text(self, el: Any, parent_tags: Any = None) -> str:
        """A sign that follows a symbol starts no line, and so needs no backslash."""
        text: str = super().process_text(el, parent_tags)  # type: ignore[misc]
        before = el.previous_sibling
        if before and before.name in _INLINE and before.get_text()[-1:].strip():
            return re.sub(r"\A( ?)\\(?=[-+=])", r"\1", text)
        return text

    def convert_markdown(self, el: Any, text: str, parent_tags: Any) -> str:
        return f"\n\n{el.get_text()}\n\n"

    def convert_i(self, el: Any, text: str, parent_tags: Any) -> str:
        """Symbols sit against other letters, where Markdown's own emphasis does not work."""
        return text

    def convert_b(self, el: Any, text: str, parent_tags: Any) -> str:
        """Stars do not work between punctuation and a letter, as Chinese has them."""
        before, after = (
            each.text if each else "" for each in (el.previous_sibling, el.next_sibling)
        )
        edges = (before[-1:] + text[:1], after[:1] + text[-1:])
        if any(re.fullmatch(r"\w[^\w\s]", edge) for edge in edges):
            return f"<strong>{text}</strong>"
        return str(super().convert_b(el, text, parent_tags))  # type: ignore[misc]

    def convert_span(self, el: Any, text: str, parent_tags: Any) -> str:
        """A code span is the nearest thing to a badge."""
        is_flag = "flag" in el.get_attribute_list("class")
        return self.convert_code(el, text, parent_tags) if is_flag else text

    def convert_img(self, el: Any, text: str, parent_tags: Any) -> str:
        alt = _escape_markup(printable(el.get("alt", "")))
        return f"![{alt}]({el.get('src', '')})"

    def convert_code(self, el: Any, text: str, parent_tags: Any) -> str:
        code = printable(el.get_text())
        fence, gap = _fence(code, 1), " " if "`" in code else ""
        return code and f"{fence}{gap}{code}{gap}{fence}"

    def convert_pre(self, el: Any, text: str, parent_tags: Any) -> str:
        code = el.get_text().strip("\n")
        fence = _fence(code, 3)
        return f"\n\n{fence}yaml\n{code}\n{fence}\n\n"
