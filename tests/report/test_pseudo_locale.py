"""The examples in a made-up language, in which our messages have no Latin letter.

So a Latin word on the page is one that no catalogue could translate.
"""

import pickle
import re
import string
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from babel.messages.pofile import read_po, write_po
from bs4 import BeautifulSoup

import imagewg_report as iw
from imagewg_report.figures import solve_and_draw
from imagewg_report.locale import _
from imagewg_report.locale.language import Language
from imagewg_report.physics.vector import Guide, accuracy_warning
from imagewg_report.report.files import render
from imagewg_report.report.sections.provenance import all_materials
from imagewg_report.study.execution.runner import Runner

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted(path.stem for path in ROOT.glob("configs/*.yaml"))

CYRILLIC = {ord(letter): 0x410 + place for place, letter in enumerate(string.ascii_letters)}
NOT_WORDS = re.compile(
    r"""\b(?: E[xy](?:\d+|pq) | (?:even|odd)\d+         # modes
            | [GT]Hz | [cm]m | dB | deg | [np]s | CSV | S\dP | WR  # units, formats and bands
            | (?:arc)?(?:sin|cos|tan) | log )\b""",
    re.VERBOSE,
)
SYMBOLS_CODE_AND_SOURCES = "i, sub, sup, tspan[font-size], pre, code, script, style, .sources"


@pytest.fixture(scope="module")
def language(tmp_path_factory, extracted_messages):
    path = tmp_path_factory.mktemp("locale") / "x-pseudo.po"
    with extracted_messages.open("rb") as file:
        catalogue = read_po(file)
    for message in filter(lambda message: message.id, catalogue):
        message.string = (
            [*map(garbled, message.id)] if message.pluralizable else garbled(message.id)
        )
    with path.open("wb") as file:
        write_po(file, catalogue)
    return Language.read(path)


def garbled(message):
    parts = re.split(r"(\{(?:[^{}]|\{\w+\})*\}|</?\w[^>]*>|&\w+;)", message)
    parts[::2] = [text.translate(CYRILLIC) for text in parts[::2]]
    return "".join(parts)


def built(spec, formats, jobs=1):
    return render(solve_and_draw(spec, Runner.of(jobs, None, cache=True)), formats).files


def spoken_in(spec, language):
    return replace(spec, report=replace(spec.report, language=language))


def users_texts(node, key=None):
    """The free text in a spec."""
    if isinstance(node, dict | list):
        for inner, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield from users_texts(value, inner)
    elif key in ("title", "notes", "name", "author", "rigorous_source"):
        yield " ".join(node.split())


def latin_text(html, spec):
    """Each piece of the page with a Latin word that is no symbol, name, source or user's text."""
    page = BeautifulSoup(html, "html.parser")
    for element in page.select(SYMBOLS_CODE_AND_SOURCES):
        element.clear()
    pieces = [*page.html.strings]
    pieces += [
        tag[name]
        for name in ("alt", "aria-label", "data-continued")
        for tag in page.select(f"[{name}]")
    ]
    given = {spec.path.name, *users_texts(yaml.safe_load(spec.path.read_bytes()))}
    own = (each for each in all_materials(spec) if not each.from_catalogue)
    given |= {text for each in own for text in (each.name, each.source) if text}
    exempt = "|".join([r"[\w/-]+\.(?:csv|s\dp)", *map(re.escape, sorted(given, key=len)[::-1])])
    rest = (NOT_WORDS.sub("", re.sub(exempt, "", " ".join(piece.split()))) for piece in pieces)
    return sorted({text for text in rest if re.search("[A-Za-z]{2}", text)})


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_page_is_translated_and_the_data_files_are_not(example, language):
    spec = iw.load_spec(ROOT / f"configs/{example}.yaml")
    english = built(spec, {"csv", "json"})
    files = built(spoken_in(spec, language), {"html", "csv", "json"})
    html = files["report.html"].decode()
    assert '<html lang="x-pseudo">' in html
    assert latin_text(html, spec) == []
    data = {name: each for name, each in files.items() if not name.endswith((".html", ".svg"))}
    assert data == english

    script = BeautifulSoup(html, "html.parser").script.string
    code = re.sub(r"(?s)//.*?\n|/\*.*?\*/|\\u....", "", script)
    assert re.findall(r"""["`][A-Z][a-z]+[ :"`]""", code) == []


def test_the_search_finds_text_that_is_not_translated():
    spec = iw.load_spec(ROOT / "configs/zhou1986.yaml")
    html = '<html><p>Ey21 at 3 GHz</p><svg aria-label="A chart"><text>air</text></svg></html>'
    assert [text.strip() for text in latin_text(html, spec)] == ["at 3", "A chart", "air"]


def test_a_worker_draws_in_the_language(write_spec, language):
    omit = "[mode_charts, dispersion, patterns]"
    spec = iw.load_spec(write_spec(f"materials: 3.21\naspect_ratios: 1\nreport: {{omit: {omit}}}"))
    files = built(spoken_in(spec, language), {"html"}, jobs=2)
    assert garbled("air") in files["figures/geometry.svg"].decode()


def test_a_solvers_warning_is_english_until_it_is_shown(language):
    warning = pickle.loads(pickle.dumps(accuracy_warning(Guide(200, 20))))  # as from the cache
    assert "the permittivity is 200 (verified from 1.05 to 100)" in warning
    assert not re.search("[A-Za-z]", language.call(lambda: _("{warning}", warning=warning)))
