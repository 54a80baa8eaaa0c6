"""Tolerances with unequal sides, and tolerances typed after their values."""

import pytest

from imagewg_report.spec import Tolerance

SIZE = {"width": "0.8 mm", "height": "0.4 mm"}


@pytest.mark.parametrize(
    ("typed", "down", "up"),
    [
        *(
            (typed, 0, 10)
            for typed in (
                *("+10/-0 um", "+0.01/−0 mm", "-0/+10 um", "+10 um/-0", "+10/0 um", "0/+10 µm"),
                *("+10 -0 um", "+10/+0 um", "+1e-2/-0.0 mm", "＋１０／－０ um", "(+10/-0) um"),
                *("+0,01/-0,00 mm", "+ 10 / - 0 um", "+1.25 %/-0"),
            )
        ),
        *(
            (typed, 5, 10)
            for typed in (
                *("+10 um / -5 um", "+0.01 mm/-5 um", "-5/+10um", "10/-5 um", "+10, -5 um"),
                *("-5..+10 um", "-5 to +10 um", "+1e-2/-5e-3 mm", "+10um-5um"),
            )
        ),
        *((typed, 10, 0) for typed in ("+0/-10 um", "0/-10 um", "0 -10 um", "-10/0 um")),
        ("+2/-1 %", 8, 16),
        ("+1/-0.5 mil", 12.7, 25.4),
        ("1/1000 in", 25.4, 25.4),
        ("3/1000 in", 76.2, 76.2),
        ("-/+ 10 um", 10, 10),
    ],
)
def test_the_sides_of_a_tolerance(design, typed, down, up):
    tolerance = design(**SIZE, tolerances=f"\n      width: {typed}").tolerances.width
    assert tolerance.deviations(8e-4) == pytest.approx((down * 1e-6, up * 1e-6))
    assert tolerance.of(8e-4) == pytest.approx(max(down, up) * 1e-6)


def test_equal_sides_are_plus_or_minus(design):
    assert design(tolerances="{width: +10/-10 um}").tolerances.width == Tolerance(1e-5)
    assert design(tolerances="{width: +0/-0 um}").tolerances.width is None


def test_each_direction_has_its_own_hash(load):
    text = "designs: {{material: PTFE, band: W, tolerances: {{width: {} um}}}}"
    specs = [load(text.format(typed)) for typed in ("10", "+10/-0", "+0/-10", "+10/-5")]
    assert len({spec.sha256 for spec in specs}) == len({spec.own_sha256 for spec in specs}) == 4


def test_only_the_lower_side_can_be_impossible(design):
    tolerances = design(
        material="1.2",
        layer="{thickness: 2 um}",
        tolerances="{permittivity: +0.5/-0.1, layer_thickness: +10/-2 um}",
    ).tolerances
    assert tolerances.permittivity.deviations(1.2) == (0.1, 0.5)
    assert tolerances.layer_thickness.deviations(2e-6) == (2e-6, 1e-5)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("width: +0/-0.8 mm", "as large as the width"),
        ("height: +1/-100 %", "as large as the height"),
        ("permittivity: +0/-1.1", "down to 0.97"),
        ("layer_thickness: +0/-3 um", "larger than the layer"),
        ("width: +10/-0", "has no unit"),
        ("width: +10 um/-5", "has no unit"),
        ("width: +10/+5 um", "both limits on one side"),
        ("width: -10/-5 um", "both limits on one side"),
        ("width: +10/5 um", "a fraction, or two sides"),
        ("width: ±10/5 um", "a fraction, or two sides"),
        ("width: 0/10 um", "a fraction, or two sides"),
        ("width: +5/-0-10 um", "known unit"),
        ("width: 5-10 um", "known unit"),
        ("width: +10 um/-1 %", "a per cent on one side only"),
        ("width: +1e99/-0 m", "out of range"),
        ("width: +10/-5/+3 um", "cannot be read"),
    ],
)
def test_a_faulty_tolerance_is_refused(design, refusal, typed, cause):
    problem = refusal(design, **SIZE, layer="{thickness: 2 um}", tolerances=f"{{{typed}}}")
    assert cause in problem.message
    assert problem.line == 8


@pytest.mark.parametrize(
    ("typed", "doubt", "sides"),
    [
        ("+10 um", "read as plus or minus", (1e-5, 1e-5)),
        ("10/5 um", "read as a fraction", (2e-6, 2e-6)),
        ("+10/-0 mm", "its unit", (0, 1e-2)),
    ],
)
def test_a_doubtful_tolerance_gets_a_warning(load, typed, doubt, sides):
    keys = "material: PTFE, band: W, width: 2 mm, height: 1 mm"
    spec = load(f"designs: {{{keys}, tolerances: {{width: {typed}}}}}")
    (warning,) = spec.warnings_for("Design 1")
    assert doubt in warning
    assert spec.designs[0].tolerances.width.deviations(2e-3) == sides


@pytest.mark.parametrize(
    ("typed", "apart"),
    [
        *(
            (typed, "10 um")
            for typed in ("0.8 mm ± 10 um", "0.8±0.01 mm", "(0.80 ± 0.01) mm", "800 +/- 10 um")
        ),
        ("0.8 mm (±1 %)", "1 %"),
        ("0.8 mm +10/-0 um", "+10/-0 um"),
        ("8e-1 -0/+0.01 mm", "+10/-0 um"),
    ],
)
def test_a_width_may_carry_its_tolerance(design, typed, apart):
    expected = design(**SIZE, tolerances=f"{{width: {apart}}}")
    assert design(width=typed, height="0.4 mm") == expected


def test_so_may_the_height_the_permittivity_and_the_layer(design):
    assert design(
        height="0.4 mm ± 1 %", material="{permittivity: 9.8 ± 0.2}", layer="{thickness: 5 ± 2 um}"
    ) == design(
        height="0.4 mm",
        material="9.8",
        layer="{thickness: 5 um}",
        tolerances="{height: 1 %, permittivity: 0.2, layer_thickness: 2 um}",
    )


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"height": "0.4 mm ± 0.4 mm"}, "as large as the height"),
        ({"height": "0.4 ± 1 %"}, "has no unit"),
        ({"material": "{permittivity: 2 ± 1}"}, "must stay above 1"),
        ({"layer": "{thickness: 0 ± 5 um}"}, "write +5/-0 um"),
        ({"layer": "{thickness: 0 um ± 5 %}"}, "is zero"),
        ({"material": "{permittivity: 9.8, loss_tangent: 2e-4 ± 3e-4}"}, "larger than"),
        ({"material": "9.8", "tolerances": "{loss_tangent: 30 %}"}, "is not given"),
        ({"trough": "{width: 1 ± 1 mm, depth: 1 mm}"}, "as large as the trough"),
        ({"tolerances": "{trough_depth: 1 um}"}, "has no trough"),
        ({"height": "1 mm ± 1 %", "tolerances": "{height: 2 %}"}, "given twice"),
        ({"height": "1 mm +10 um"}, "`tolerances`"),
        ({"material": "9.8 ± 0.2"}, "`tolerances`"),
        ({"length": "50 ± 1 mm"}, "`tolerances`"),
        ({"layer": "{thickness: 5 um, permittivity: 3 +/- 0.2}"}, "`tolerances`"),
    ],
)
def test_a_faulty_tolerance_after_a_value_is_refused(design, refusal, keys, cause):
    assert cause in refusal(design, **keys).message


def test_the_other_tolerances_may_follow_their_values_too(design):
    assert design(
        material="{permittivity: 9.8, loss_tangent: 2e-4 ± 30 %}",
        ground="{roughness: 0.4 ± 0.1 um}",
        trough="{width: 2 mm ± 10 um, depth: 0 +5/-0 um}",
    ) == design(
        material="{permittivity: 9.8, loss_tangent: 2e-4}",
        ground="{roughness: 0.4 um}",
        trough="{width: 2 mm, depth: 0}",
        tolerances="{loss_tangent: 30 %, roughness: 0.1 um, trough_width: 10 um, "
        "trough_depth: +5/-0 um}",
    )


@pytest.mark.parametrize("typed", ["{name: A, permittivity: 9.8 ± 0.2}", "{A: 9.8 ± 2 %}"])
def test_the_grid_has_no_tolerances(grid, refusal, typed):
    assert "`tolerances`" in refusal(grid, materials=typed).message
