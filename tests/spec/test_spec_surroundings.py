"""A design's sheet, cover, trough and neighbour: how they are typed, and what is refused."""

import pytest

import imagewg_report as iw
from imagewg_report.model.inputs import Cover, Neighbour, Trough
from imagewg_report.model.parameters import Tolerance

ROD = "designs:\n  - material: Alumina\n    width: 0.8 mm\n    height: 0.4 mm\n    band: W\n"
SHEET = "sheet: {thickness: 127 um, permittivity: 2.2}"
TROUGH = "trough: {width: 2 mm, depth: 1 mm}"


@pytest.fixture
def design(write_spec):
    def load(*lines):
        return iw.load_spec(write_spec(ROD + "".join(f"    {line}\n" for line in lines))).designs[0]

    return load


def test_the_parts_take_the_usual_spellings(design):
    found = design(
        "Sheet: {Thickness: 5 mil ± 10 %, material: duroid 5880}",
        "layer: {thickness: 5 µm, material: Epoxy}",
        'cover: {height: "2,5 mm"}',
        "neighbor: {gap: 1200 um}",
        "length: 2 cm",
        "requirements: {Max crosstalk: −30 dB}",
    )
    assert (found.sheet.thickness, found.sheet.permittivity) == (127e-6, 2.2)
    assert (found.layer.permittivity, found.layer.loss_tangent) == (2.6, 0.02)
    assert found.tolerances.sheet_thickness == Tolerance(0.1, relative=True)
    assert (found.cover, found.neighbour) == (Cover(2.5e-3), Neighbour(1.2e-3, 0.02))
    assert found.requirements.max_crosstalk == -30
    assert design(TROUGH, "layer: {thickness: 5 um}").trough == Trough(2e-3, 1e-3)


def test_a_sheet_of_a_semiconductor_keeps_its_conduction(design):
    assert design("sheet: {thickness: 50 um, material: HR silicon}").sheet.resistivity == 100


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("length: 1 mm", "image"),
        (SHEET, "insulated"),
        ("sheet: {thickness: 0.1 mm, material: Alumina}", "rib"),
        ("sheet: {thickness: 0.1 mm, material: Silicon}", "strip"),
        ("sheet: {thickness: 0, material: Silicon}", "image"),
        ("cover: {height: 0.4 mm}", "covered"),
        (TROUGH, "trapped"),
    ],
)
def test_the_kind_of_guide(design, line, kind):
    assert design(line).kind == kind


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ((TROUGH, SHEET), ("`trough`", "`sheet`")),
        ((TROUGH, "cover: {height: 2 mm}"), ("`trough`", "`cover`")),
        ((TROUGH, "neighbour: {gap: 1 mm}"), ("`trough`", "`neighbour`")),
        ((SHEET, "cover: {height: 0.5 mm}"), ("`cover`", "`height`", "`sheet`", "0.027 mm")),
        (("trough: {width: 0.7 mm, depth: 1 mm}",), ("`trough`", "`width`", "0.1 mm")),
        (("tolerances: {height: 1 um}", "cover: {height: 0.4 mm}"), ("corner", "`cover`", "0.001")),
        (("tolerances: {width: 5 %}", "trough: {width: 0.82 mm, depth: 1 mm}"), ("corner",)),
        (("length: 5 mm", "neighbour: {gap: 1 mm, length: 6 mm}"), ("`neighbour`", "`length`")),
        (("requirements: {max_crosstalk: -30 dB}",), ("`max_crosstalk`", "`neighbour`")),
        (("requirements: {max_crosstalk: 30 dB}",), ("write -30 dB",)),
        (("requirements: {max_crosstalk: -30}",), ("no unit",)),
        (("sheet: {thickness: 127 um, loss_tangent: 0.01}",), ("no permittivity",)),
        (("layer: {thickness: 5 um, material: Epoxy, permittivity: 3}",), ("`material`", "`perm")),
        (("sheet: {thickness: 5 um, material: Epoxi}",), ("Did you mean 'Epoxy'",)),
        (("tolerances: {sheet_thickness: 10 %}",), ("no sheet",)),
        ((SHEET, "tolerances: {sheet_thickness: 0.2 mm}"), ("larger than the sheet",)),
        (("neighbour: {gap: -1 mm}",), ("out of range",)),
        (("cover: {height: 2}",), ("no unit",)),
        (("lid: {height: 2 mm}",), ("cover",)),
    ],
)
def test_what_cannot_be_solved_is_refused_at_its_line(design, lines, words):
    with pytest.raises(iw.SpecError) as caught:
        design(*lines)
    (problem,) = caught.value.problems
    assert [word for word in words if word not in problem.message] == []
    assert problem.line == 5 + len(lines)


def test_a_tolerance_that_moves_away_from_the_metal_fits(design):
    assert design("cover: {height: 0.4 mm}", "tolerances: {height: +0/-10 um}").cover


def test_a_cover_that_leaves_no_room_for_any_rod_is_refused(write_spec):
    spec = write_spec(f"designs: [{{material: PTFE, band: W, {SHEET}, cover: {{height: 0.1 mm}}}}]")
    with pytest.raises(iw.SpecError, match="`cover` is too low"):
        iw.load_spec(spec)


@pytest.mark.parametrize(
    ("keys", "words"),
    [("modes: [odd0], methods: vector", "rank from 1"), ("modes: [odd3]", "`methods`")],
)
def test_a_vector_mode_needs_a_rank_and_its_method(write_spec, keys, words):
    with pytest.raises(iw.SpecError, match=words):
        iw.load_spec(write_spec(f"{{materials: PTFE, aspect_ratios: 1, {keys}}}"))
