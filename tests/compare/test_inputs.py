"""A design's inputs are recorded and compared, and a difference says what caused it."""

import json
import re
from dataclasses import fields, is_dataclass, replace

import pytest

import imagewg_report as iw
from imagewg_report.compare.comparer import compare
from imagewg_report.compare.reading import parse_results
from imagewg_report.compare.sentences import headline
from imagewg_report.model import results_file
from imagewg_report.model.assessment import Assessment
from imagewg_report.model.cross_section import Size
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.notices import Failure
from imagewg_report.model.results import Results
from imagewg_report.spec import CheckOptions, catalogue

FEED = """\
designs:
  - name: Feed
    material: {name: Ceramic, permittivity: 9.8, loss_tangent: 2e-4, source: A data sheet}
    width: 0.8 mm
    height: 0.4 mm
    band: 76-81 GHz
    layer: {thickness: 2 um, permittivity: 3.5, loss_tangent: 0.03}
    requirements: {max_loss: 90 dB/m}
"""
EVERY_KEY = """\
x-all: &all
  material: {name: Si, permittivity: 11.7, loss_tangent: 1e-5, resistivity: 10 kohm cm,
             measured_at: 90-100 GHz, source: A paper}
  band: W
  frequencies: [94 GHz, 80 GHz]
  height: 0.4 mm
  ground: {metal: gold, roughness: 0.3 um}
  layer: {thickness: 5 um, permittivity: 3.5, loss_tangent: 0.02}
  tolerances: {width: 10 um, height: 2 %, permittivity: 0.2, layer_thickness: 1 um}
  length: 5 cm
  requirements: {single_mode: true, max_loss: 50 dB/m, max_worst_case_loss: 60 dB/m}
  margin: 10 %
  step: 10 um
designs:
  - {<<: *all, name: Fixed, width: 0.8 mm}
  - {<<: *all, name: Sized, aspect_ratio: 1.5}
  - {<<: *all, name: Bent, length: null, requirements: {max_insertion_loss: 3 dB},
     route: [{straight: 1 cm}, {bend: 90 deg, radius: 4 mm}]}
  - {<<: *all, name: Least loss, optimise: loss, aspect_ratio: {from: 0.5, to: 2}}
  - {<<: *all, name: Trapped, trough: {width: 2 mm, depth: 1 mm},
     tolerances: {trough_width: 9 um, trough_depth: 1 %, loss_tangent: 9 %, roughness: 0.1 um}}
  - {<<: *all, name: Housed, housing: {width: 2 mm, height: 1 mm, damped: true},
     tolerances: {housing_width: 9 um, housing_height: 1 %}}
  - {<<: *all, name: Allowance, feed: {loss: 1 dB}}
  - <<: *all
    name: Fed
    length: 4 cm
    feed:
      waveguide: WR-10
      tip: {length: 3 mm, width: 0.1 mm, height: 0.2 mm}
      horn: {length: 2 mm, width: 3 mm, height: 2 mm}
    requirements: {min_return_loss: 15 dB}
  - <<: *all
    name: Produced
    material: &warm {permittivity: 9.8, permittivity_tempco: 9 ppm/K, expansion: 7 ppm/K}
    layer: {thickness: 5 um, material: *warm}
    sheet: {thickness: 5 um, material: *warm}
    length: 1 m
    temperature: -40 to 105 C
    distribution: uniform
    requirements: {max_phase_spread: 9 deg, max_phase_drift: 9 deg, min_yield: 90 %}
  - <<: *all
    name: Covered pair
    layer: {thickness: 5 um, material: {name: HR silicon, loss_tangent: 1e-5, resistivity: 5 ohm m}}
    sheet: {thickness: 9 um, material: {name: HR silicon, loss_tangent: 1e-5, resistivity: 5 ohm m}}
    cover: {height: 2 mm}
    neighbour: {gap: 1 mm, length: 1 cm}
    tolerances: {sheet_thickness: 1 um, cover_height: 1 %, gap: 5 um}
    requirements: {max_crosstalk: -20 dB}
"""
WORDING = {"material.source", "band.name", "feed.waveguide.name"}
NO_INPUTS = {"material.from_catalogue", "material.note", "material.overridden"}
NO_INPUTS |= {"neighbour.follows_line", "feed.file"}  # a file is compared by its content


def unsolved(spec, design):
    """The results of one design, with nothing in them that a solver found."""
    size = design.width and Size(design.width, design.height)
    result = DesignResult(Assessment(design, size, failure=Failure("not solved")))
    return Results(spec, (), (result,)).to_dict()


def variants(record, prefix=""):
    """Each field's path, and the record with that field changed; None if the field is not set."""
    for field in fields(record):
        path, value = prefix + field.name, getattr(record, field.name)
        # A layer or a sheet records its own copy of its material's values.
        if path in NO_INPUTS or re.fullmatch(r"\w+\.material\.(?!name).*", path):
            continue
        if is_dataclass(value):
            for inner, other in variants(value, f"{path}."):
                yield inner, other and replace(record, **{field.name: other})
        elif field.name == "route":
            for number, segment in enumerate(value):
                for inner, other in variants(segment, f"{path}.{number}."):
                    yield (
                        inner,
                        replace(record, route=(*value[:number], other, *value[number + 1 :])),
                    )
        elif field.name == "sides":
            yield path, replace(record, sides=(0.0, record.amount))
        else:
            yield path, None if value is None else replace(record, **{field.name: altered(value)})


def altered(value):
    if isinstance(value, tuple):
        return tuple(map(altered, value))
    if isinstance(value, bool):
        return not value
    return value + "x" if isinstance(value, str) else value * 1.01


def headlines(old, new):
    return [headline(entry) for entry in compare(old, new, CheckOptions()).entries]


def test_every_field_of_a_design_is_recorded_and_compared(write_spec, tmp_path):
    spec = iw.load_spec(write_spec(EVERY_KEY))
    every, tried = set(), set()
    for design in spec.designs:
        before = unsolved(spec, design)
        for path, other in variants(design):
            every.add(path)
            if other:
                tried.add(path)
                after = unsolved(spec, other)
                assert after != before, f"{path} is not recorded"
                assert parse_results(json.dumps(after).encode(), tmp_path) == after, path
                assert bool(headlines(before, after)) == (path not in WORDING), path
    parts = {path for path in every if any(each.startswith(f"{path}.") for each in every)}
    assert tried == every - parts, "give each new key a value in EVERY_KEY"


def test_inputs_are_in_the_units_of_their_keys(write_spec):
    spec = iw.load_spec(write_spec(EVERY_KEY))
    assert unsolved(spec, spec.designs[1])["designs"][0]["inputs"] == {
        "material": {
            "loss_tangent": 1e-5,
            "resistivity_ohm_cm": 10_000,
            "measured_from_ghz": 90,
            "measured_to_ghz": 100,
            "source": "A paper",
        },
        "band_name": "WR-10",
        "frequencies_ghz": [80, 94],
        "ground": {"metal": "gold", "conductivity_s_per_m": 4.098e7, "roughness_um": 0.3},
        "layer": {"thickness_um": 5, "permittivity": 3.5, "loss_tangent": 0.02},
        "length_mm": 50,
        "tolerances": {
            "width": {"minus_um": 10, "plus_um": 10},
            "height": {"minus_fraction": 0.02, "plus_fraction": 0.02},
            "permittivity": {"minus": 0.2, "plus": 0.2},
            "layer_thickness": {"minus_um": 1, "plus_um": 1},
        },
        "requirements": {
            "single_mode": True,
            "max_loss_db_per_m": 50,
            "max_worst_case_loss_db_per_m": 60,
        },
        "sizing": {
            "height_mm": 0.4,
            "aspect_ratio": 1.5,
            "optimise": "confinement",
            "margin": 0.1,
            "step_mm": 0.01,
        },
    }


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        ("width: 10 um", "width: 1.5 %", "width tolerance ±10 µm → ±1.5 %"),
        ("  length: 5 cm\n", "", "length 50 mm → none"),
        ("[94 GHz, 80 GHz]", "[95 GHz, 80 GHz]", "spot frequencies 80, 94 → 80, 95 GHz"),
        ("single_mode: true", "single_mode: false", "single_mode required yes → no"),
    ],
)
def test_a_changed_input_is_put_into_words(write_spec, before, after, said):
    specs = [iw.load_spec(write_spec(EVERY_KEY.replace(before, text))) for text in (before, after)]
    (line,) = headlines(*(unsolved(spec, spec.designs[0]) for spec in specs))
    assert line.partition(";")[0] == f"Fixed: {said}"


@pytest.fixture
def baseline(run, write_spec, tmp_path):
    assert run("check", "--update", write_spec(FEED)).returncode == 0
    return tmp_path / "study.baseline.json"


def test_a_relaxed_requirement_is_a_change(run, write_spec, baseline):
    spec = write_spec(FEED.replace("90 dB/m", "900 dB/m"))
    for call in (["check", spec], ["diff", baseline, spec]):
        done = run(*call)
        assert done.returncode == 1
        assert "Feed: max_loss 90 → 900 dB/m" in done.stdout.splitlines()


def test_thicker_glue_is_named_and_its_loss_comes_first(run, write_spec, baseline):
    lines = run("diff", baseline, write_spec(FEED.replace("2 um", "20 um"))).stdout.splitlines()
    assert re.match(
        r"Feed: layer thickness 2 → 20 µm; worst loss [\d. →]+ dB/m \(\+\d\d+ %\), ", lines[0]
    )
    assert [line.split(",")[0].strip() for line in lines[6:8]] == ["layer thickness", "worst loss"]


def test_the_worst_case_loss_is_recorded_and_compared(write_spec):
    results = iw.solve(iw.load_spec(write_spec(FEED + "    tolerances: {layer_thickness: 1 um}")))
    thickest = iw.solve(iw.load_spec(write_spec(FEED.replace("2 um", "3 um"))))
    old, new = results.to_dict(), results.to_dict()
    vector = new["designs"][0]["vector"]
    corner = thickest.designs[0].analysis.worst_loss
    assert vector["worst_case_loss_db_per_m"] == pytest.approx(corner, rel=1e-3)
    vector["worst_case_loss_db_per_m"] *= 1 + 2e-4
    assert headlines(old, new) == []
    vector["worst_case_loss_db_per_m"] *= 1.01
    assert headlines(old, new)[0].startswith("Feed: worst-case loss ")


def test_a_reworded_source_passes(run, write_spec, baseline):
    done = run("check", write_spec(FEED.replace("A data sheet", "The maker's data sheet")))
    assert (done.returncode, done.stderr.count("note")) == (0, 0)


def as_first_released(baseline):
    results = json.loads(baseline.read_bytes())
    del results["own_sha256"]
    for design in results["designs"]:
        del design["inputs"]
    baseline.write_text(json.dumps(results))


def test_results_of_the_first_release_pass_on_either_side_with_a_note(run, baseline):
    as_first_released(baseline)
    spec = "study.yaml"
    for call in (["check", spec], ["diff", baseline, spec], ["diff", spec, baseline]):
        done = run(*call)
        assert done.returncode == 0
        assert "inputs, own_sha256" in done.stderr


@pytest.mark.parametrize(
    "path",
    [
        "own_sha256",
        "min_effective_index",
        "designs.0.warnings",
        "designs.0.inputs",
        "designs.0.inputs.layer.loss_tangent",
        "designs.0.edc.fractional_bandwidth",
        "designs.0.vector.points.1.power_in_rod",
    ],
)
def test_a_key_that_is_no_longer_written_fails(
    run, write_spec, monkeypatch, tmp_path, solved, path
):
    (tmp_path / "study.baseline.json").write_text(solved)
    *steps, key = path.split(".")
    home = fresh = json.loads(solved)
    for step in steps:
        home = home[int(step) if step.isdigit() else step]
    del home[key]
    monkeypatch.setattr(results_file, "to_dict", lambda _: fresh)
    spec = write_spec("{materials: PTFE, aspect_ratios: 1}")
    for call in (["check", spec], ["diff", "study.baseline.json", spec]):
        done = run(*call)
        assert done.returncode == 1
        assert f"{key} is no longer written" in done.stdout
        assert "lacks" not in done.stderr


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    spec = tmp_path_factory.mktemp("solved") / "study.yaml"
    spec.write_text(FEED)
    return json.dumps(iw.solve(iw.load_spec(spec)).to_dict())


@pytest.fixture
def grid(run, write_spec, tmp_path):
    run("check", "--update", write_spec("{materials: PTFE, aspect_ratios: 1}"))
    return tmp_path / "study.baseline.json"


def test_a_key_that_is_neither_written_nor_read_any_more_fails(run, grid):
    grid.write_text(grid.read_text().replace('"status": "ok",', '"status": "ok", "slope": 2,'))
    done = run("check", "study.yaml")
    assert done.returncode == 1
    assert "PTFE, a/b = 1: key slope is no longer written" in done.stdout


@pytest.fixture
def edit_catalogue(monkeypatch):
    def edit(**change):
        entry = replace(catalogue.find_material("PTFE"), **change)
        monkeypatch.setitem(catalogue._MATERIALS, "ptfe", entry)

    return edit


@pytest.mark.parametrize(
    ("change", "status"), [({"source": "Other"}, 0), ({"permittivity": 2.1}, 1)]
)
def test_a_change_of_the_catalogue_is_not_blamed_on_the_spec(
    run, grid, edit_catalogue, change, status
):
    edit_catalogue(**change)
    done = run("check", "study.yaml")
    assert done.returncode == status
    assert "The spec is unchanged, but the program's catalogue changed." in done.stdout
    as_first_released(grid)
    assert "The spec or the catalogue changed" in run("check", "study.yaml").stdout
