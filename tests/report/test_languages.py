"""Each catalogue, and a report in Chinese."""

import io
import re
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from pypdf import PdfReader

import imagewg_report as iw
from imagewg_report.figures import solve_and_draw
from imagewg_report.locale.language import CATALOGUES, Language
from imagewg_report.model.notices import Failure
from imagewg_report.physics.vector import Guide, SolverError
from imagewg_report.physics.vector.validity import require_solvable
from imagewg_report.report.files import render
from imagewg_report.report.templating.font_coverage import font_warnings
from imagewg_report.report.toolkit.lettering import text_width
from imagewg_report.report.toolkit.style import FONT_SIZE
from imagewg_report.study.execution.runner import Runner

CHINESE = Language.read(CATALOGUES["zh-CN"])
SPEC = """
    materials: [{name: 聚四氟乙烯, loss_tangent: 1e-4}, {name: Silicon, permittivity: 11}]
    aspect_ratios: 1
    report: {language: zh-CN, add: [cutoff_curves], omit: [mode_charts, dispersion, patterns]}
"""


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


@pytest.mark.parametrize("tag", CATALOGUES)
def test_a_catalogue_has_every_message_with_its_placeholders(tag, extracted_messages):
    wanted, catalogue = (
        read_po(io.BytesIO(path.read_bytes())) for path in (extracted_messages, CATALOGUES[tag])
    )
    assert {each.id for each in catalogue} == {each.id for each in wanted}, "run `make messages`"
    for message in filter(lambda message: message.id, catalogue):
        assert not message.fuzzy, message.id
        english = [placeholders(form) for form in forms(message.id)]
        for translation in forms(message.string):
            assert translation, message.id
            assert placeholders(translation) in english, message.id
        assert placeholders(translation) == english[-1], message.id


def built(spec, formats):
    return render(solve_and_draw(iw.load_spec(spec), Runner.of(1, None, cache=True)), formats).files


def test_a_catalogues_material_is_translated_but_not_a_users_nor_a_csv_file(write_spec):
    files = built(write_spec(SPEC), {"html", "csv"})
    page = BeautifulSoup(files["report.html"], "html.parser")
    assert page.html["lang"] == "zh-CN"
    cells = [cell.get_text() for cell in page.select("#provenance tbody :is(td, th)")]
    assert {"聚四氟乙烯", "Silicon", "输入文件"} < set(cells)
    assert "Goldsmith, Quasioptical Systems（转引）；损耗取自输入文件" in cells
    assert {"聚四氟乙烯", "Silicon"} < set(page.select_one("#cutoff-curves svg").strings)
    assert not re.search(r"。\s", page.select_one("#method p").get_text())
    tables = "".join(text.decode() for name, text in files.items() if name.endswith(".csv"))
    assert "PTFE" in tables
    assert not re.search("[\u3000-\u9fff]", tables)


def test_bold_text_beside_chinese_punctuation_is_still_bold_in_markdown(write_spec):
    rod = "{name: 甲（试制）, material: 氧化铝, width: 0.7毫米, height: 0.35毫米, band: 77吉赫}"
    spec = write_spec(f"designs: [{rod}]\nreport: {{language: zh, omit: [design_map]}}")
    html = MarkdownIt().enable("table").render(built(spec, {"md"})["report.md"].decode())
    assert "<strong>范围：</strong>" in html
    assert "*" not in html


def test_the_pdf_and_its_charts_have_simplified_glyphs(write_spec, pango, chinese_font):
    pdf = PdfReader(io.BytesIO(built(write_spec(SPEC), {"pdf"})["report.pdf"]))
    fonts = {
        str(font["/BaseFont"])
        for page in pdf.pages
        for font in page["/Resources"]["/Font"].values()
    }
    assert {region for font in fonts for region in re.findall(r"CJK-(\w\w)", font)} == {"SC"}
    assert "镜像波导设计报告" in pdf.pages[0].extract_text()


def test_a_chinese_label_is_one_em_wide_for_each_character():
    assert text_width("频率（兆）") == 5 * FONT_SIZE


def test_without_a_chinese_font_the_build_says_which_to_install(write_spec, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    spec = iw.load_spec(write_spec("materials: 2\naspect_ratios: 1\nreport: {language: zh}"))
    (warning,) = font_warnings(spec)
    assert "apt install fonts-noto-cjk" in warning


def test_a_solvers_failure_is_english_until_it_is_shown():
    with pytest.raises(SolverError, match="The aspect ratio a/b is 1e") as raised:
        require_solvable(Guide(9.8, 1e9))
    failure = Failure.of(raised.value)
    assert CHINESE.call(lambda: failure.reason).startswith("尺寸比（a/b）为 1e+09，而全矢量求解器")


def test_a_documents_table_and_chart_are_in_chinese(write_spec, cli, tmp_path):
    spec = write_spec(f"{SPEC}    documents: [notes.md]\n")
    marker = "<!-- imagewg study=study.yaml {} -->\n<!-- /imagewg -->\n\n"
    notes = write_spec(
        marker.format("table=summary") + marker.format("figure=geometry"), "notes.md"
    )
    cli("refresh", spec)
    assert "| 聚四氟乙烯" in notes.read_text(encoding="utf-8")
    assert "空气" in (tmp_path / "study.geometry.svg").read_text(encoding="utf-8")
