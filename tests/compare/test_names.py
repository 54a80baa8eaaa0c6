"""A name in the output never comes from a position in the spec."""

import random
import re
import unicodedata
from dataclasses import replace
from types import SimpleNamespace

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import imagewg_report as iw
from imagewg_report.documents.chart_record import ChartRecord
from imagewg_report.documents.figures import Figures
from imagewg_report.documents.names import by_position, find_table
from imagewg_report.documents.values import value_text
from imagewg_report.report.output.file_names import guide_slugs, own_slugs, plain_slug, slugs
from imagewg_report.report.sections import all_tables
from imagewg_report.spec import Material
from imagewg_report.study.execution.runner import Runner

LONG = "The feed of the long-range radar, second "


@pytest.mark.parametrize(
    "expected",
    [
        {"Radar feed": "radar-feed", "Ввод": "design", "εr 9.8": "er-9-8", "CON": "design-con"},
        {"Feed +5 %": "feed-plus-5", "Feed -5 %": "feed-minus-5", "Feed 5 2": "feed-5-2"},
        {"Ввод": "ввод", "Вывод": "вывод", "馈线": "馈线", "สายป้อน": "สายป้อน"},
        {"Ввод 1": "ввод-1", "Вывод 1": "вывод-1", "Ввод 2": "2"},
    ],
)
def test_slugs(expected):
    assert dict(zip(expected, slugs(expected, "design"), strict=True)) == expected


def test_long_names_keep_the_end_that_tells_them_apart():
    left, right = slugs([LONG + "left", LONG + "right"], "design")
    assert re.fullmatch(r"the-feed-of-the-long-.*second-left--[0-9a-f]{8}", left)
    assert "second-right--" in right


def test_a_slug_made_in_a_clash_is_never_another_designs_plain_one():
    found = slugs(["Feed +5", "Feed -5", "Feed plus 5"], "design")
    assert found[0].startswith("feed-plus-5--")
    assert found[1:] == ["feed-minus-5", "feed-plus-5"]


PIECES = [*"aAß5ıIiİéeВвσςΣ馈한+-−± ._/%", "ss", "e\u0301", "con", "plus", "design", "2", LONG]


@given(
    st.sets(st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join)), st.randoms()
)
def test_slugs_are_distinct_on_any_file_system_and_in_any_order(names, chance):
    names = sorted(names)
    found = dict(zip(names, slugs(names, "design"), strict=True))
    for fold in (str.upper, str.casefold):
        assert len({unicodedata.normalize("NFD", fold(s)) for s in found.values()}) == len(names)
    plain = [plain_slug(name, "design") for name in names]
    for short, slug in zip(plain, found.values(), strict=True):
        assert slug == short if plain.count(short) == 1 else slug not in plain
        assert re.fullmatch(r"[^\s./\\:*?\"<>|]{1,51}", slug)
    chance.shuffle(names)
    assert dict(zip(names, slugs(names, "design"), strict=True)) == found


def test_a_built_in_section_keeps_its_id():
    ours, theirs = slugs(["designs", "Designs"], "section", ["designs"])
    assert (ours, theirs[:9]) == ("designs", "designs--")


def test_guides_of_one_name_get_a_figure_each():
    guides = [
        SimpleNamespace(material=Material("Rod", permittivity), aspect_ratio=ratio)
        for permittivity, ratio in [(9.8, 1.0), (9.9, 1.0), (9.8, 1.0000001), (9.8, 2.0)]
    ]
    found = guide_slugs(guides)
    assert (len(set(found)), found[3]) == (4, "rod-2")
    assert guide_slugs(guides[::-1]) == found[::-1]


def study(names):
    widths = {"Feed +5 %": 0.84, "Feed -5 %": 0.76, "Ввод": 0.8, "Вывод": 0.78}
    rod = {"material": "Alumina", "height": "0.4 mm", "band": "76-81 GHz", "length": "50 mm"}
    designs = [{**rod, "name": name, "width": f"{widths[name]} mm"} for name in names]
    return yaml.safe_dump({"designs": designs})


def test_reordering_designs_changes_only_the_lists_of_designs(write_spec, tmp_path):
    names, builds = ["Feed +5 %", "Feed -5 %", "Ввод", "Вывод"], []
    shuffled = random.Random(1).sample(names, len(names))
    assert shuffled.index("Feed -5 %") < shuffled.index("Feed +5 %")
    for out, order in (("first", names), ("second", shuffled)):
        folder = iw.build(write_spec(study(order)), tmp_path / out, formats=["html", "csv"]).folder
        files = {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.glob("[!.]*/*")}
        builds.append({name: re.sub(rb"SHA-256 is \w+", b"", text) for name, text in files.items()})
    first, second = builds
    assert first.keys() == second.keys()
    assert [name for name in first if first[name] != second[name]] == ["tables/designs.csv"]
    assert b"Width 0.76 mm" in first["touchstone/feed-minus-5.s2p"]
    assert "figures/drawing-ввод.svg" in first


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    spec = tmp_path_factory.mktemp("names") / "study.yaml"
    row = "{mode: Ey21, permittivity: 2, aspect_ratio: 1, exact: 1.2}"
    tables = f"comparisons: [{{title: Table I, rows: {row}}}, {{title: Table II, rows: {row}}}]"
    spec.write_text(study(["Feed +5 %", "Feed -5 %"]) + tables)
    return iw.solve(iw.load_spec(spec))


@pytest.mark.parametrize("name", ["band-feed-5", "band-feed-5-2"])
def test_an_ambiguous_table_lists_the_choices(results, name):
    choices = "band-feed-minus-5 for 'Feed -5 %' or band-feed-plus-5 for 'Feed +5 %'"
    with pytest.raises(ValueError, match=re.escape(choices)):
        find_table(name, all_tables(results), results)


def test_a_comparison_goes_by_its_title_or_with_a_warning_by_its_number(results):
    tables = all_tables(results)
    for name in ("comparison-2", "comparison-table-ii"):
        assert find_table(name, tables, results) is tables["comparison-2"]
    assert "table=comparison-table-ii" in by_position({"table": "comparison-2"}, results.spec)
    assert by_position({"table": "comparison-table-ii"}, results.spec) is None


def test_a_marker_for_an_unnamed_design_gets_a_warning(results):
    first, second = results.spec.designs
    spec = replace(results.spec, designs=(first, replace(second, name="Design 2")))
    for settings in ({"design": "design-2"}, {"table": "loss-design-2"}):
        assert "Design 2 may go by its position" in by_position(settings, spec)
    assert by_position({"design": first.name}, spec) is None


@pytest.mark.parametrize(
    ("entries", "key", "settings"),
    [
        ("designs", "name", {"design": "a1"}),
        ("cases", "material", {"material": "a1", "ratio": "1"}),
    ],
)
def test_a_name_that_fits_two_entries_is_refused(old, entries, key, settings):
    old[entries][0][key], old[entries][1][key] = "A-1", "A 1"
    with pytest.raises(ValueError, match="Write 'A 1' or 'A-1', exactly"):
        value_text(old, {**settings, "value": "permittivity"})


def test_a_names_own_slug_works_before_and_after_a_second_such_name():
    rod = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "76-81 GHz"}
    drawn = []
    for names, released in ((["实验线"], "design"), (["实验线", "对照线"], "实验线")):
        results = iw.solve({"designs": [rod | {"name": name} for name in names]}, jobs=1)
        tables = all_tables(results)
        assert find_table("band-实验线", tables, results) is tables[f"band-{released}"]
        figure = Figures(results, ["ruler-实验线"], Runner()).find("ruler-实验线")
        drawn.append(ChartRecord.of(figure, "study.yaml"))
    assert drawn[0] == drawn[1]


def test_an_own_slug_stands_for_one_name_only():
    found = own_slugs(["Feed", "FEED", "Feed +5"], "design")
    assert "feed" not in found
    assert found["feed-plus-5"] == "feed-5"
    assert own_slugs(["Feed"], "design")["feed--396c3cb1"] == "feed"
