"""A report's language, and names and units in Chinese."""

import pytest

from imagewg_report.locale.language import CATALOGUES, Language
from imagewg_report.spec import CATALOGUE, METALS, parse_material
from imagewg_report.spec.catalogue import parse_metal


@pytest.mark.parametrize(
    "typed", ["zh-CN", "zh_cn", "zh_CN.UTF-8", "zh", "zh-Hans", "Chinese", "中文"]
)
def test_chinese_is_asked_for_as_people_spell_it(grid, typed):
    assert grid(report=f"{{language: {typed}}}").report.language.tag == "zh-CN"


def test_only_a_language_other_than_english_changes_the_hash(grid):
    plain = grid().sha256
    assert grid(report="{language: English}").sha256 == plain
    assert grid(report="{language: zh}").sha256 != plain


def test_a_reworded_catalogue_keeps_the_hash(grid, tmp_path, monkeypatch):
    before = grid(report="{language: zh}").sha256
    (other := tmp_path / "zh-CN.po").write_text("# Reworded")
    monkeypatch.setitem(CATALOGUES, "zh-CN", other)
    assert grid(report="{language: zh}").sha256 == before


@pytest.mark.parametrize("typed", ["fr", "zh-TW"])
def test_an_unknown_language_gets_the_known_ones(grid, refusal, typed):
    problem = refusal(grid, report=f"{{language: {typed}}}")
    assert f"there is no language '{typed}'" in str(problem)
    assert "Choose from en or zh-CN." in str(problem)


@pytest.mark.parametrize(
    ("key", "chinese", "english"),
    [
        ("material", "特氟龙", "PTFE"),
        (
            "material",
            "{name: 高阻硅, resistivity: 5千欧姆·厘米}",
            "{name: HR Si, resistivity: 5 kohm cm}",
        ),
        ("ground", "{metal: 铝, roughness: 0.4微米}", "{metal: Al, roughness: 0.4 um}"),
        ("ground", "{conductivity: 58兆西门子每米}", "{conductivity: 58 MS/m}"),
        ("band", "Ka波段", "Ka"),
        ("band", "W 频段", "W"),
        ("band", "BJ320", "WR-28"),
        ("band", "76至81吉赫", "76-81 GHz"),
        ("band", "76千兆赫到0.081太赫兹", "76-81 GHz"),
        ("height", "0.7毫米 ± 10微米", "0.7 mm ± 10 um"),
        ("length", "2英寸", "2 in"),
        ("requirements", "{max_loss: 30分贝/米}", "{max_loss: 30 dB/m}"),
        ("route", "[{bend: 90度, radius: 5厘米}]", "[{bend: 90 deg, radius: 5 cm}]"),
    ],
)
def test_a_value_in_chinese_is_the_english_one(design, key, chinese, english):
    assert design(**{key: chinese}) == design(**{key: english})


def test_a_range_of_temperatures_may_be_in_chinese(design):
    rod = "{name: 氧化铝, permittivity_tempco: 120 ppm/摄氏度, expansion: 7 ppm/K}"
    found = design(material=rod, temperature="-40至85摄氏度").temperature
    assert (found.low, found.high) == (-40, 85)


def test_a_chinese_unit_of_another_kind_is_refused_as_typed(design, refusal):
    assert "'3吉赫' is not a number with a known unit" in str(refusal(design, height="3吉赫"))


def test_a_spec_takes_each_name_that_a_chinese_report_shows():
    shown = Language.read(CATALOGUES["zh-CN"]).catalogue.gettext
    assert [parse_material(shown(each.name)) for each in CATALOGUE] == list(CATALOGUE)
    assert [parse_metal(shown(each)) for each in METALS] == list(METALS)
