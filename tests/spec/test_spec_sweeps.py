"""A sweep's keys: what may be varied, and that each value means what it would in the design."""

import copy
import json
from dataclasses import replace

import pytest
import yaml

import imagewg_report as iw
from imagewg_report.model.parameters import COEFFICIENTS, PATHS, general_path

FIXED = {
    "name": "Feed",
    "material": {"name": "A", "permittivity": 9.8, "loss_tangent": 2e-4},
    "width": "0.8 mm",
    "height": "0.4 mm",
    "band": {"from": "76 GHz", "to": "81 GHz"},
    "ground": {"conductivity": 4e7},
    "layer": {"thickness": "5 um", "permittivity": 3},
    "sheet": {"thickness": "50 um", "permittivity": 2.2},
    "cover": {"height": "2 mm"},
    "neighbour": {"gap": "1 mm", "length": "5 mm"},
    "route": [{"straight": "10 mm"}, {"bend": "90 deg", "radius": "4 mm"}],
    "tolerances": {},
    "requirements": {},
}
ALONE = FIXED | dict.fromkeys(["sheet", "cover", "neighbour", "route"])
SIZED = ALONE | {"width": None, "band": "94 GHz", "trough": {"width": "3 mm", "depth": "1 mm"}}
FED = ALONE | {"length": "1 cm", "housing": {"width": "4 mm", "height": "4 mm"}}
FED["feed"] = {
    "waveguide": {"width": "3 mm", "height": "1.5 mm"},
    "tip": {"length": "3 mm", "width": "0.2 mm"},
    "horn": {"length": "2 mm", "height": "2 mm"},
}
SIDES = ("width", "height")
TRIED = [
    *((FED, f"housing.{side}", "3 mm", "5 mm") for side in SIDES),
    *((FED, f"tolerances.housing_{side}", 0, "2 um") for side in SIDES),
    *((FED, f"feed.{p}.{side}", "2 mm", "3 mm") for p in ("waveguide", "horn") for side in SIDES),
    *((FED, f"feed.{part}.length", "1 mm", "4 mm") for part in ("tip", "horn")),
    *((FED, f"feed.tip.{side}", 0, "0.1 mm") for side in SIDES),
    (FED, "requirements.min_return_loss", "10 dB", "20 dB"),
    (FIXED | {"feed": {"loss": "1 dB"}}, "feed.loss", "0 dB", "0.5 dB"),
    *((FIXED, path, "0.3 mm", "0.6 mm") for path in ("width", "height", "neighbour.gap")),
    *((FIXED, f"{part}.permittivity", 2, 4) for part in ("material", "layer", "sheet")),
    *((FIXED, f"{part}.loss_tangent", 0, "1e-3") for part in ("material", "layer", "sheet")),
    *((FIXED, f"{part}.thickness", 0, "1 mil") for part in ("layer", "sheet")),
    *((FIXED, f"band.{edge}", "77 GHz", "0.08 THz") for edge in ("from", "to")),
    *((FIXED, path, "6 mm", "7 mm") for path in ("cover.height", "neighbour.length")),
    *((FIXED, f"route.{path}", "6 mm", "7 mm") for path in ("1.straight", "2.radius")),
    *(
        (FIXED, f"tolerances.{name}", 0, "2 um")
        for name in ("width", "layer_thickness", "sheet_thickness", "cover_height", "gap")
    ),
    (FIXED, "tolerances.loss_tangent", "10 %", "30 %"),
    (FIXED, "tolerances.roughness", 0, "0.1 um"),
    *((SIZED, f"tolerances.trough_{side}", 0, "2 um") for side in ("width", "depth")),
    (FIXED, "tolerances.height", "1 %", "2 %"),
    (FIXED, "tolerances.permittivity", 0.1, 0.2),
    (FIXED, "route.2.bend", "-90 deg", "-45°"),
    (FIXED, "material.resistivity", "1 kohm cm", "10 kohm cm"),
    (FIXED | {"material": {"name": "HR silicon"}}, "material.loss_tangent", 1e-5, 1e-4),
    (FIXED, "ground.roughness", 0, "1 um"),
    (FIXED, "ground.conductivity", 1e7, "58 MS/m"),
    (FIXED, "requirements.max_loss", "9 dB/m", "1 dB/cm"),
    (FIXED, "requirements.max_worst_case_loss", "9 dB/m", "1 dB/cm"),
    (FIXED, "requirements.max_insertion_loss", "1 dB", "2 dB"),
    (FIXED, "requirements.max_crosstalk", "-40 dB", "-20 dB"),
    (ALONE | {"neighbour": {"gap": "1 mm"}, "length": "1 cm"}, "length", "1 mm", "1 m"),
    (SIZED, "band", "60 GHz", "90 GHz"),
    (SIZED, "aspect_ratio", "1/2", 2),
    (SIZED, "margin", "1 %", "10 %"),
    (SIZED, "step", "1 um", "10 um"),
    (SIZED, "trough.width", "2 mm", "4 mm"),
    (SIZED, "trough.depth", 0, "2 mm"),
]
THERMAL = {"permittivity_tempco": "120 ppm/K", "expansion": "7 ppm/K"}
WARM = FIXED | {part: FIXED[part] | THERMAL for part in ("material", "layer", "sheet")}
WARM |= {"ground": {"metal": "gold"}, "tolerances": {"width": "1 um"}}
WARM |= {"temperature": {"from": "-40 C", "to": "105 C"}}
TRIED += [
    (WARM | {"temperature": None}, "temperature", "-40 °C", "300 K"),
    *((WARM, f"temperature.{end}", "0 °C", "100 °F") for end in ("from", "to")),
    *((WARM, path, "-5 ppm/K", "1e-5 /K") for path in COEFFICIENTS),
    *((WARM, f"requirements.max_phase_{of}", "9 deg", "1 rad") for of in ("spread", "drift")),
    (WARM, "requirements.min_yield", 0.9, "99 %"),
]


@pytest.fixture
def load(write_spec):
    def run(design=FIXED, **sweep):
        study = {"designs": [design], **({"sweeps": [sweep]} if sweep else {})}
        return iw.load_spec(write_spec(yaml.safe_dump(study, allow_unicode=True)))

    return run


def typed(design, path, value):
    home = design = copy.deepcopy(design)
    *steps, last = path.split(".")
    for step in steps:
        home = home[int(step) - 1 if step.isdigit() else step]
    home[last] = value
    return design


@pytest.mark.parametrize(("design", "path", "low", "high"), TRIED, ids=[each[1] for each in TRIED])
def test_a_swept_value_gives_the_design_that_has_it_typed(load, design, path, low, high):
    (sweep,) = load(design, vary=path, values=[high, low]).sweeps
    assert sweep.name == f"Feed, {path}"
    for value, text in zip(sweep.values, (low, high), strict=True):
        swept, (expected,) = sweep.design_at(value), load(typed(design, path, text)).designs
        provenance = {name: getattr(swept.material, name) for name in ("source", "measured_at")}
        assert swept == replace(expected, material=replace(expected.material, **provenance))


def test_every_variable_is_tried_above():
    untried = set(PATHS) - {general_path(path) for _, path, _, _ in TRIED}
    assert untried == {"route.radius", "layer.resistivity", "sheet.resistivity"}


def test_every_bend_takes_a_swept_radius(load):
    route = [{"bend": f"{45 * k} deg", "radius": f"{3 + k} mm"} for k in (-1, 1)]
    (sweep,) = load(
        FIXED | {"route": route, "neighbour": None}, vary="radius", values=[3, "5 mm"]
    ).sweeps
    assert [each.radius for each in sweep.design_at(0.005).route] == [0.005, 0.005]


@pytest.mark.parametrize(
    ("values", "micrometres"),
    [
        ({"from": "0 um", "to": "50 um", "count": 3}, [0, 25, 50]),
        ({"from": 10, "to": "1000 µm", "count": 3, "spacing": "log"}, [10, 100, 1000]),
        ([20, 10, "30 um"], [10, 20, 30]),
        (["1 mil", {"from": "1 um", "to": "2 um", "count": 2}, "1 um"], [1, 2, 25.4]),
    ],
)
def test_forms_of_the_values(load, values, micrometres):
    (sweep,) = load(design=ALONE, vary="Layer.Thickness", values=values).sweeps
    assert [1e6 * each for each in sweep.values] == pytest.approx(micrometres)


@pytest.mark.parametrize(
    ("design", "sweep", "line", "words"),
    [
        (FIXED, "vary: layer.thicknes", "vary", "Did you mean 'layer.thickness'"),
        (FIXED, "vary: 'route[1].radius'", "vary", "counting the segments from 1"),
        (FIXED, "vary: route.1.radius", "vary", "segment 1 of the route is not a bend"),
        (FIXED, "vary: route.N.radius", "vary", "has no number"),
        (FIXED, "vary: trough.depth", "vary", "has no `trough`"),
        (FIXED, "{vary: band, values: [1 GHz, 2 GHz]}", "vary", "two edges"),
        (SIZED, "vary: width", "vary", "the program sizes it"),
        (FIXED, "design: Fed", "design", "Did you mean 'Feed'"),
        (FIXED, "values: [1 mm, 2]", "values", "unit"),
        (SIZED, "{vary: margin, values: [0.2, 30 %]}", "values", "is '0.2' in % too?"),
        (FIXED, "{vary: tolerances.width, values: [1 um, 5 %]}", "values", "mix amounts"),
        (FIXED, "values: 1 mm", "values", "two different values"),
        (FIXED, "values: [1 mm, 1 GHz]", "values", "GHz"),
        (FIXED, "values: {from: 2 mm, to: 1 mm, count: 3}", "values", "low to high"),
        (FIXED, "values: {from: 1 mm, to: 2 mm, count: 502}", "values", "from 2 to 501"),
        (FIXED, "values: [1 mm, 9 mm]", "values", "at 9 mm, a bend's `radius` does not clear"),
        (FIXED, "vary: height", "values", "with height at 2 mm, the `cover` is too low"),
        (FIXED, "vary: tolerances.width", "values", "as large as the width"),
        (FIXED, "{vary: band.from, values: [70, 90 GHz]}", "values", "from high to low"),
    ],
)
def test_a_bad_sweep_is_an_error_at_its_line(write_spec, design, sweep, line, words):
    keys = {"vary": "width", "values": ["1 mm", "2 mm"]} | yaml.safe_load(sweep)
    lines = [f"    {key}: {json.dumps(value)}" for key, value in keys.items()]
    text = yaml.safe_dump({"designs": [design]}) + "\n".join(["sweeps:", "  -", *lines])
    with pytest.raises(iw.SpecError) as caught:
        iw.load_spec(write_spec(text))
    (problem,) = caught.value.problems
    assert words in problem.message
    assert text.splitlines()[problem.line - 1].strip().startswith(line)


def test_a_sweep_changes_the_hash(load):
    one, other = (load(vary="width", values=["1 mm", last]) for last in ("2 mm", "3 mm"))
    assert len({load().sha256, one.sha256, other.sha256}) == 3
    assert load(vary="Width", values=[1000, "2000 um"]).sha256 == one.sha256
