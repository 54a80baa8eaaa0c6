"""Marked places in users' own Markdown."""

import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from imagewg_report.documents.values import value_text

STUDY = "materials: [{name: Ceramic, permittivity: 9.8}]\naspect_ratios: [1]\ndocuments: a.md\n"
END = "<!-- /imagewg -->"
LIMIT = "<!-- imagewg study=study.yaml material=Ceramic ratio=1 value=edc.single_mode_limit -->"
TABLE = "<!-- imagewg study=study.yaml table=summary -->"


@pytest.fixture
def document(write_spec, tmp_path):
    write_spec(STUDY)
    return tmp_path / "a.md"


@pytest.fixture
def refreshed(run, document):
    def refresh(content):
        document.write_bytes(content if isinstance(content, bytes) else content.encode())
        done = run("refresh", "study.yaml")
        assert done.returncode == 0, done.stderr
        return (
            document.read_bytes() if isinstance(content, bytes) else document.read_bytes().decode()
        )

    return refresh


def rendered(markdown):
    return BeautifulSoup(MarkdownIt().enable("table").render(markdown), "html.parser")


def test_check_fails_on_a_stale_place_until_it_is_refreshed(cli, document):
    document.write_text(f"Title\n\nUp to {LIMIT}{END}.\n")
    assert cli("check", "--update", "study.yaml").returncode == 0
    assert document.read_text() == f"Title\n\nUp to {LIMIT}1.372{END}.\n"
    document.write_text(document.read_text().replace("1.372", "1.400"))
    done = cli("check", "study.yaml")
    assert done.returncode == 1
    assert "a.md:3: the value edc.single_mode_limit is stale" in done.stdout
    assert "1.400" in document.read_text()
    assert cli("refresh", "study.yaml").returncode == 0
    assert cli("check", "study.yaml").returncode == 0


def test_every_other_byte_and_the_permissions_are_kept(refreshed, document):
    before, after = b"\xef\xbb\xbfA  \r\nb\rc\n\x0c \xe9 " + LIMIT.encode(), END.encode() + b"\t"
    document.touch(0o640)
    assert refreshed(before + b"old" + after) == before + b"1.372" + after
    assert document.stat().st_mode & 0o777 == 0o640


def test_a_table_takes_the_line_ends_and_code_page_of_its_file(refreshed):
    filled = refreshed(b"caf\xe9\r\n" + f"{TABLE}\r\n{END}\r\n".encode())
    assert filled.count(b"\n") == filled.count(b"\r\n") > 5
    assert "εr" in rendered(filled.decode("cp1252")).table.get_text()


@pytest.mark.parametrize(
    ("lead", "margin", "parent"), [("", "", ""), ("- a\n", "  ", "li"), ("", "> ", "blockquote")]
)
def test_a_table_renders_where_its_marker_is(refreshed, lead, margin, parent):
    filled = refreshed(f"{lead}{margin}{TABLE}\n{margin}{END}\n")
    assert rendered(filled).select_one(f"{parent} table td").get_text() == "Ceramic"
    assert refreshed(filled) == filled


def test_a_shortened_table_says_so(refreshed, write_spec):
    write_spec(STUDY.replace("[1]", "{from: 1, to: 2, count: 200}"))
    assert "of 200 rows" in refreshed(TABLE + END)


@pytest.mark.parametrize(
    "example",
    [
        "```\n{}\n```",
        "~~~~ md\n~~~\n{}\n~~~~",
        "- item\n\n  ```\n  {}\n  ```",
        "> ```\n> {}\n> ```",
        "    {}",
        "Write `{}`.",
        "Write `` ` and\nthen {} ``.",
    ],
)
def test_markers_in_code_are_left_alone(refreshed, example):
    code = example.format(LIMIT + END + "<!-- imagewg broken")
    live = f"\n\nA lone ` tick, {LIMIT}"
    assert refreshed(code + live + END) == code + live + "1.372" + END


def test_studies_of_one_name_share_a_document(run, document, write_spec):
    other = write_spec(STUDY.replace("[1]", "[1, 2]").replace("a.md", "../a.md"), "b/study.yaml")
    theirs = LIMIT.replace("study.yaml", "b/study.yaml").replace("ratio=1", "ratio=2")
    document.write_text(f"A {LIMIT}{END}, b {theirs}{END}")
    run("refresh", "study.yaml")
    assert rendered(document.read_text()).get_text() == "A 1.372, b \n"
    run("refresh", other, "--allow", document)
    assert rendered(document.read_text()).get_text() == "A 1.372, b 1.017\n"


@pytest.mark.parametrize("lead", ["", "Made of "])
def test_a_value_stays_text_in_markdown_and_in_raw_html(refreshed, write_spec, lead):
    name = "<b>*x*` [a](b) &amp; #1"
    write_spec(STUDY.replace("Ceramic", f"'{name}'"))
    marker = f'<!-- imagewg study=study.yaml ratio=1 material="{name}" value=material -->'
    assert rendered(refreshed(lead + marker + END)).get_text().strip() == lead + name


def test_a_name_in_a_table_cannot_end_its_place(refreshed, write_spec):
    write_spec(STUDY.replace("Ceramic", f"'{END}'"))
    filled = refreshed(TABLE + END)
    assert rendered(filled).td.get_text() == END
    assert refreshed(filled) == filled


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        (TABLE, "not closed"),
        (TABLE + TABLE + END, "not closed"),
        (END, "closes no marker"),
        ("See <!-- imagewg study=study.yaml", "has no end"),
        (TABLE.replace("study=study.yaml ", "") + END, "names no study"),
        (TABLE.replace("study.yaml", "stdy.yaml") + END, "no spec 'stdy.yaml'"),
        (TABLE.replace("table=", "tabel=") + END, "Did you mean 'table'"),
        (TABLE.replace("summary", "sumary") + END, "Did you mean 'summary'"),
        (TABLE.replace("summary", "summary digits=2") + END, "for a value"),
        (TABLE.replace("summary", '"summary') + END, "cannot read"),
        (f"See {TABLE}{END}", "a line alone"),
        (LIMIT.replace("Ceramic", "Ceramix") + END, "Did you mean 'Ceramic'"),
        (LIMIT.replace("ratio=1", "ratio=2") + END, "The nearest is 1"),
        (LIMIT.replace("ratio=1", "") + END, "material= and ratio="),
        (LIMIT.replace(".single_mode_limit", "") + END, "several values"),
        (LIMIT.replace("_limit", "_limt") + END, "Did you mean 'single_mode_limit'"),
        (LIMIT.replace("edc.", "vector.") + END, "did not use the vector"),
        (LIMIT.replace("ratio=1", "ratio=1 digits=99") + END, "from 1 to 12"),
        (f"See {LIMIT}\n\nMy own words.\n\n{END}", "spans paragraphs"),
    ],
)
def test_a_bad_marker_names_its_line_and_nothing_is_written(run, document, marked, message):
    text = f"A {LIMIT}{END}\r\n\r\n{marked}\r\n".encode()
    document.write_bytes(text)
    done = run("check", "--update", "study.yaml")
    assert done.returncode == 2
    assert "a.md:3:" in done.stderr
    assert message in done.stderr
    assert document.read_bytes() == text
    assert not document.with_name("study.baseline.json").exists()


def test_a_document_with_no_marker_gets_a_warning(run, document):
    document.write_text("Nothing here.")
    assert "a.md has no marker for study.yaml" in run("refresh", "study.yaml").stderr


def test_a_link_stays_a_link_and_cannot_lead_outside(run, document, write_spec):
    real = write_spec(f"A {LIMIT}{END}", "real.md")
    document.symlink_to(real)
    inner = write_spec(STUDY, "inner/study.yaml")
    inner.with_name("a.md").symlink_to(real)
    assert run("refresh", inner).returncode == 2
    assert run("refresh", "study.yaml").returncode == 0
    assert document.is_symlink()
    assert "1.372" in real.read_text()


@pytest.mark.parametrize(
    ("settings", "text"),
    [
        ({"value": "verdict"}, "single-mode"),
        ({"value": "width_mm"}, "0.7"),
        ({"value": "width_mm", "digits": "3"}, "0.700"),
        ({"value": "vector.single_mode_limit_ghz"}, "102.4"),
        ({"value": "vector.single_mode_limit_ghz", "decimals": "0"}, "102"),
        ({"value": "vector.upper_margin", "as": "percent", "decimals": "1"}, "26.5"),
        ({"value": "vector.points.n_eff", "at": "76"}, "1.116"),
        ({"value": "vector.tolerances.height.limit_shift_ghz"}, "−1.407"),
        ({"value": "edc.first_higher_modes"}, "Ex11, Ey21"),
        ({"value": "requirements.max_loss.passed"}, "yes"),
        ({"value": "nearest_size.width_mm"}, "—"),
    ],
)
def test_a_designs_values(old, settings, text):
    assert value_text(old, {"design": "Feed", **settings}) == text
