"""Users' text stays text in Markdown, wherever it is put."""

import html

import pytest
from bs4 import BeautifulSoup
from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from imagewg_report.report.formats import markdown
from imagewg_report.report.toolkit.table import Column, tabulate

PIECES = [
    *"\\`*_{}[]()<>#+-=.!|~&$@:;\"' \n1aé",
    *["```", "    ", "1. ", "12) ", "- ", "---", ":-:", "<b>", "<!--", "-->", "&amp;", "&#65;"],
    *["[a](b)", "![a](b)", "[a]: b", "http://a.b", "www.a.b", ":smile:", "#1", "GH-1", "\n\n"],
]
TEXTS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join).filter(str.strip)
PARSER = MarkdownIt().enable(["table", "strikethrough"])


def shown(source):
    """The tags that Markdown makes, and the words in them."""
    page = BeautifulSoup(PARSER.render(source), "html.parser")
    return {tag.name for tag in page.find_all()}, page.get_text().split()


@settings(max_examples=500)
@given(TEXTS)
@example("a\n - b\n     c\n===")
@example("1.")
def test_escaped_text_is_only_paragraphs(text):
    assert shown(markdown.escape(text)) == ({"p"}, text.split())


@pytest.mark.parametrize("frame", ["A {}", "<div>A {}</div>"])
@given(text=TEXTS)
def test_inline_text_is_text_in_markdown_and_in_html(frame, text):
    tags, words = shown(frame.format(markdown.escape_inline(text)))
    assert len(tags) == 1
    assert words == ["A", *text.split()]


@pytest.mark.parametrize(
    ("frame", "tags"),
    [
        ("<p>{}</p>", {"p"}),
        ("<h1>{}</h1>", {"h1"}),
        ("<ul><li>{}</li></ul>", {"ul", "li"}),
        ("<p><b>{}</b></p>", {"p", "strong"}),
        ("<p><code>{}</code></p>", {"p", "code"}),
        ("<pre>{}</pre>", {"pre", "code"}),
    ],
)
@given(text=TEXTS)
def test_text_in_a_page_stays_in_its_element(frame, tags, text):
    found, words = shown(markdown.from_html(frame.format(html.escape(text))))
    assert found - {"p"} == tags - {"p"}
    assert words == text.split()


@given(TEXTS)
def test_alt_text_stays_in_its_image(text):
    source = markdown.from_html(f'<p><img src="a.svg" alt="{html.escape(text)}"></p>')
    assert shown(source) == ({"p", "img"}, [])
    assert 'src="a.svg"' in PARSER.render(source)


@given(TEXTS)
def test_text_stays_in_its_cell(text):
    columns = [Column("a", text, lambda _: text), Column("b", "B", lambda _: -1.5, 1)]
    tables = (
        markdown.table(tabulate("t", "", columns, [None])),
        "\n".join(markdown.grid([text, "B"], [[text, "−1.5"]], numeric=[1])),
    )
    for source in tables:
        tags, words = shown(source)
        assert tags == {"table", "thead", "tbody", "tr", "th", "td"}
        assert words == [*text.split(), "B", *text.split(), "−1.5"]


@pytest.mark.parametrize("escape", [markdown.escape, markdown.escape_inline])
@pytest.mark.parametrize(
    "text", ["@team", "a@b.org", "#12", "GH-12", "https://a.org", "www.a.org", ":no_entry:", ":+1:"]
)
def test_a_git_host_finds_no_link_mention_or_emoji(escape, text):
    page = BeautifulSoup(PARSER.render(f"See {escape(text)}"), "html.parser")
    assert page.get_text() == f"See {text}\n"
    assert not any(text in run for run in page.strings)


def test_ordinary_text_is_left_readable():
    text = "Alumina 99.5 % (lot 3), a/b = 0.5: -2 dB"
    assert markdown.escape(text) == markdown.escape_inline(text) == text


def test_a_sign_is_escaped_only_where_it_could_start_a_list():
    assert markdown.from_html("<i>B</i> = 1 <i>a</i> + 2") == "B = 1 a + 2"
    assert shown(markdown.from_html("<i></i>+ 2")) == ({"p"}, ["+", "2"])


def test_a_cell_that_looks_like_an_address_raises_no_warning(recwarn):
    assert markdown.from_html("notes.txt") == "notes.txt"
    assert not recwarn
