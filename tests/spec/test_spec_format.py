"""Format 1, the hash, the schema, the starter and the reference page."""

import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from imagewg_report.spec import (
    BANDS,
    CATALOGUE,
    METALS,
    Band,
    Ground,
    Layer,
    Tolerance,
    Tolerances,
    json_schema,
    limits,
    load_spec,
    starter,
)

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "tests" / "data" / "spec-format-1.yaml"
REFERENCE = (ROOT / "docs" / "spec.md").read_text(encoding="utf-8")
SCHEMA = json_schema()
KEYS = [pair for form in (SCHEMA, *SCHEMA["$defs"].values()) for pair in form["properties"].items()]


def schema_errors(text):
    """What an editor would flag. Its YAML 1.2 has no dates, so they stay text."""
    document = yaml.safe_load(re.sub(r"\b\d{4}-\d\d-\d\d\b", "a date", text))
    return [error.message for error in Draft202012Validator(SCHEMA).iter_errors(document)]


def test_the_frozen_sample_keeps_its_meaning():
    spec = load_spec(SAMPLE)
    feed, sized = spec.designs
    assert (spec.date, spec.revision) == ("2026-01-15", "1.10")
    assert [material.permittivity for material in spec.materials] == [2.07, 3.8, 9.8, 11.68]
    assert spec.aspect_ratios == (0.5, 1, 2, 4)
    assert (feed.width, feed.height, feed.length) == (7e-4, 3.5e-4, 0.05)
    assert (feed.ground, feed.layer) == (Ground(None, 5.8e7, 4e-7), Layer(5e-6, 3, 0.02))
    assert feed.tolerances == Tolerances(
        Tolerance(1e-5), Tolerance(0.01, True), Tolerance(0.02, True), Tolerance(2e-6)
    )
    assert (sized.band, sized.margin, sized.step) == (Band(26.5e9, 40e9, "WR-28"), 0.08, 1e-5)
    assert spec.sha256 == "d38d19ccacffc12ce27fdeef4930013a2d720fd832812fcb3d66c213ef11f7d4"


def test_a_spec_can_be_hashed_and_pickled():
    spec = load_spec(SAMPLE)
    assert {pickle.loads(pickle.dumps(spec))} == {spec}


def test_a_newer_format_is_refused_before_anything_else(load, refusal):
    problem = refusal(load, "novelty: !new [1,5]\nextends: missing.yaml\nformat: 2\n")
    assert "newer" in problem.message


def test_the_hash_ignores_spelling_order_name_and_place(load, tmp_path):
    first = load("designs: {material: PTFE, band: W, height: 0.7 mm}\ntemplates: .\n")
    (tmp_path / "other.yaml").write_text(
        "# A comment\ntemplates: .\nformat: 1\nmethods: edc\n"
        "Designs:\n  - {height: 700 um, band: WR10, material: teflon, margin: 5 %}\n"
    )
    assert load_spec(tmp_path / "other.yaml").sha256 == first.sha256


@pytest.mark.parametrize(
    ("old", "new"),
    [("9.8", "9.8001"), ("W-band", "V-band"), ("Feed", "Fed"), ("1.250", "1.25"), ("2 um", "3 um")],
)
def test_the_hash_follows_the_content(load, old, new):
    text = SAMPLE.read_text(encoding="utf-8")
    assert load(text.replace(old, new)).sha256 != load(text).sha256


def test_the_schema_is_valid_and_describes_every_key():
    Draft202012Validator.check_schema(SCHEMA)
    assert len(KEYS) > 70
    assert [name for name, key in KEYS if not key.get("description")] == []


@pytest.mark.parametrize(
    "path", [SAMPLE, *sorted(ROOT.glob("configs/*.yaml"))], ids=lambda path: path.name
)
def test_the_examples_fit_the_schema(path):
    assert schema_errors(path.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    "text",
    [
        "material: PTFE",
        "materials: [{name: A, permitivity: 3}]",
        "materials: [{name: A, permittivity: 0.5}]",
        "aspect_ratios: [0]",
        "methods: [fem]",
        "designs: [{material: PTFE}]",
        "designs: [{material: PTFE, band: W, height: 0.35}]",
        "designs: [{material: PTFE, band: 94}]",
        "designs: [{material: PTFE, band: W, frequencies: [76, 81]}]",
        "designs: [{material: PTFE, band: W, tolerances: {width: 10}}]",
    ],
)
def test_the_schema_flags_common_mistakes(text):
    assert schema_errors(text)


@pytest.mark.parametrize(
    "keys",
    [
        "width: {}, height: 0.4 mm",
        "layer: {{thickness: {}}}",
        "ground: {{roughness: {}}}",
        "tolerances: {{width: {}}}",
    ],
)
@pytest.mark.parametrize("typed", ["0.8", "'0.8'"])
def test_the_schemas_advice_on_a_missing_unit_works(load, keys, typed):
    def spec(value):
        return f"designs: [{{material: PTFE, band: W, {keys.format(value)}}}]"

    def causes(errors):
        for error in errors:
            yield from causes(error.context) if error.context else [error]

    errors = Draft202012Validator(SCHEMA).iter_errors(yaml.safe_load(spec(typed)))
    cause = max(causes(errors), key=lambda error: len(error.absolute_path))
    advice = cause.schema[
        {"type": "errorMessage", "pattern": "patternErrorMessage"}[cause.validator]
    ]
    example = re.fullmatch(r"Give a number with its unit, such as (.*)\.", advice)[1]
    assert schema_errors(spec(example)) == []
    assert load(spec(example)).designs


@pytest.mark.parametrize(
    "keys",
    [
        *("band: 94 GHz", "band: 94 ± 2 GHz", "band: [76, 81 GHz]", "band: [94 GHz]"),
        "band: {from: 76, to: 81 GHz}",
        "band: W, frequencies: [76, 81 GHz]",
        "band: W, frequencies: []",
        "band: W, width: 0.8 mm ± 10 um, height: 0.4 mm +10/-0 um",
        "band: W, tolerances: {width: +10/-0 um, height: 0, permittivity: +0.2/-0}",
        "band: W, layer: {thickness: 0}, ground: {roughness: 0}",
    ],
)
def test_the_schema_accepts_what_the_program_does(load, keys):
    text = f"designs: [{{material: {{permittivity: 9.8}}, {keys}}}]"
    assert load(text).warnings == ()
    assert schema_errors(text) == []


def test_the_starter_loads_with_or_without_its_suggestions(load):
    text = starter("study.schema.json")
    assert text.startswith("# yaml-language-server: $schema=study.schema.json\n")
    uncommented = re.sub(r"(?m)^( *)# (?=\w+: )", r"\1", text)
    assert schema_errors(text) == schema_errors(uncommented) == []
    assert load(text).methods == ("edc", "vector")
    assert load(uncommented).designs[0].length == 0.05


def test_the_reference_lists_every_key_name_and_limit():
    names = [entry.name for entry in (*CATALOGUE, *BANDS)] + list(METALS)
    keys = [f"`{name}`" for name, _ in KEYS]
    caps = [f" {value:,} " for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert [word for word in names + keys + caps if word not in REFERENCE] == []


@pytest.mark.parametrize("text", re.findall(r"(?s)```yaml\n(.*?)```", REFERENCE))
def test_the_references_examples_load(load, text):
    assert load(text).warnings == ()
    assert schema_errors(text) == []


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import imagewg_report.support.problems", {"pydantic", "yaml", "numpy"}),
        (f"import imagewg_report.spec as s; s.load_spec({str(SAMPLE)!r})", {"numpy", "scipy"}),
    ],
    ids=["errors", "load_spec"],
)
def test_heavy_libraries_stay_unimported(code, unwanted):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    modules = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert not unwanted & set(modules.split())
