"""Keys, text, YAML's own features, and how mistakes are shown."""

import pickle

import pytest

from imagewg_report.physics.modes import EY21, LOWEST_MODES
from imagewg_report.spec import SpecError, load_spec, printable

GRID = "materials: PTFE\naspect_ratios: 1\n"


def test_the_defaults(grid):
    spec = grid()
    assert (spec.name, spec.title, spec.author) == ("study", "study", None)
    assert (spec.modes, spec.methods, spec.min_effective_index) == (LOWEST_MODES, ("edc",), 1.05)
    assert spec.warnings == ()


@pytest.mark.parametrize(
    "typed",
    [
        *("NO", "010", "5880", "1.10", "695e0514", "2024-03-01", "null", "12:30", "氧化铝", "Ф-4"),
        *("<b>x</b>", "$5 $$", "_base", "a|b", "../x", "CON", "A/B", "=1+1", "'{{ 7*7 }}'"),
    ],
)
def test_a_name_is_text_as_typed(grid, typed):
    spec = grid(materials=f"\n  - name: {typed}\n    permittivity: 3")
    assert spec.materials[0].name == typed.strip("'")


def test_a_revision_keeps_its_digits(grid):
    assert grid(revision="1.10").revision == "1.10"


@pytest.mark.parametrize("typed", ["", "null", "~"])
def test_an_optional_key_may_be_blank(grid, typed):
    assert grid(author=typed, designs=typed).sha256 == grid().sha256


def test_text_cut_short_by_a_comment_gets_a_warning(grid):
    (warning,) = grid(title="Rod #2").warnings
    assert warning.startswith("study.yaml:3: # starts a comment after 'Rod'")
    assert grid(title="Rod  # 2 of them").warnings == ()


@pytest.mark.parametrize("key", ["Aspect_Ratios", "aspect ratios", "aspect-ratios", "aspectRatios"])
def test_a_key_in_any_spelling(load, key):
    assert load(f"Materials: PTFE\n{key}: 2").aspect_ratios == (2,)


@pytest.mark.parametrize("typed", ["ey21", "E^y_21", '["E_{21}^y"]', '["Ey(2,1)"]', "Ey(2,1)"])
def test_a_mode_in_any_spelling(grid, typed):
    assert grid(modes=typed).modes == (EY21,)


def test_anchors_and_merges(load):
    first, second = load(
        "x-rod: &rod {material: PTFE, band: W, height: &h 1 mm}\n"
        "x-long: &long {length: 1 m, height: 9 mm}\n"
        "designs:\n"
        "  - {<<: [*rod, *long], width: *h}\n"
        "  - {Height: 2 mm, <<: *rod}\n"
    ).designs
    assert (first.width, first.height, first.length) == (1e-3, 1e-3, 1)
    assert second.height == 2e-3


@pytest.mark.parametrize(
    "text",
    [
        f"---\n{GRID}...\n",
        f"{GRID}---\n",
        f"{GRID}\t\n\t# a comment\n",
        "materials:\n\u00a0\u00a0-\u00a0PTFE\naspect_ratios\u200b:\u00a01",
        '{"materials":["PTFE"],"aspect_ratios":[1]}',
    ],
)
def test_harmless_differences(load, text):
    assert load(text).sha256 == load(GRID).sha256


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("# only a comment\n", 1, "empty"),
        ("- PTFE\n", 1, "is a list"),
        ("materials:\n\t- PTFE\n", 2, "tab as indentation"),
        (f"{GRID}---\n{GRID}", 3, "second YAML document"),
        (f"```yaml\n{GRID}```\n", 1, "code fence"),
        ("materials: [PTFE\naspect_ratios: 1\n", 1, "Close each ["),
        (f"{GRID}title: Feed: second try\n", 3, "needs quotes"),
        (f"{GRID}title: [draft]\n", 3, "needs quotes"),
        (f"{GRID}title: *star\n", 3, "anchor"),
        (f"%YAML 1.1\n%TAG !a! b\n---\n{GRID}", 2, "cannot declare YAML tags"),
        (f"{GRID}title: !include other.yaml\n", 3, "tag"),
        (f"{GRID}title: !!python/name:os.getcwd x\n", 3, "tag"),
        (f"{GRID}check: {{edc:1e-6}}\n", 3, "space after the colon"),
        (f"{GRID}check: {{<<: 1}}\n", 3, "merges only"),
        (f"{GRID}Materials: PE\n", 3, "on line 1 and on line 3"),
        (f"{GRID}base: &base {{}}\n", 3, "must start with x-"),
        (f"{GRID}method: vector\n", 3, "Did you mean 'methods'?"),
        (f"{GRID}methods: [edc, vecter]\n", 3, "Did you mean 'vector'?"),
        (f"{GRID}methods: []\n", 3, "list is empty"),
        (f"{GRID}modes: [TE10]\n", 3, "nearest is Ey11"),
        (f"{GRID}modes: [Ey01]\n", 3, "nearest is Ey11"),
        (f"{GRID}min_effective_index: 1\n", 3, "above 1"),
        (f"{GRID}format: pdf\n", 3, "--format"),
        ("title: Nothing\n", 1, "nothing to study"),
        ("materials: PTFE\n", 1, "half the width over the height"),
        ("aspect_ratios: 1\n", 1, "no materials"),
        ("materails: PTFE\naspect_ratios: 1\n", 1, "Did you mean 'materials'?"),
    ],
)
def test_a_mistake_has_a_line_and_a_cause(load, refusal, text, line, cause):
    problem = refusal(load, text)
    assert cause in problem.message
    assert problem.line == line


def test_every_mistake_is_reported_in_one_run(load):
    with pytest.raises(SpecError) as caught:
        load(
            "titel: Feed\n"
            "materials: [Alumnia]\n"
            "aspect_ratios: [1,5]\n"
            "designs:\n"
            "  - material: Quartz\n"
            "    width: 1 mm\n"
            "    band: {from: 81 GHz, to: 76 GHz}\n"
            "    length: 50\n"
            "templates: missing\n"
        )
    assert [problem.line for problem in caught.value.problems] == [1, 2, 3, 5, 6, 7, 8, 9]


def test_a_mistake_is_shown_under_its_line(load, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path / "study")
    with pytest.raises(SpecError) as caught:
        load("aspect_ratios: 1\nmaterials: {name: A, permitivity: 9.8}\n")
    assert str(caught.value).splitlines() == [
        "study.yaml:2:22: unknown key 'permitivity'",
        "    2 | materials: {name: A, permitivity: 9.8}",
        "      |                      ^^^^^^^^^^^",
        "  Did you mean 'permittivity'?",
    ]
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_an_error_may_be_a_plain_message():
    assert str(SpecError("no such \x1b[2J thing")) == r"no such \x1b[2J thing"


@pytest.mark.parametrize(
    "typed", [r'"a\e[2J"', r'"a\0"', r'"a\u202e"', r'"a\ud800"', r'"a\x9b"', "a\x1b[2J", "a\u202eb"]
)
def test_control_characters_never_get_through(grid, refusal, typed):
    problem = refusal(grid, title=typed)
    assert problem.line == 3
    assert all(line.isprintable() for line in str(problem).split("\n"))


def test_a_files_name_is_made_harmless(tmp_path):
    path = tmp_path / "a\u202eb.yaml"
    path.write_text(GRID)
    spec = load_spec(path)
    assert (spec.title, spec.sources[0].name) == (r"a\u202eb", r"a\u202eb.yaml")


def test_printable_keeps_ordinary_text():
    assert printable("εr 氧化铝 <b>\n\udc80\x07") == r"εr 氧化铝 <b> \udc80\x07"
