"""Insulated, strip, covered and trapped guides and pairs, through the spec in millimetres."""

import csv
import math
from pathlib import Path

import pytest
from scipy import constants

import imagewg_report as iw

DATA = Path(__file__).parents[1] / "data"
SECTIONS, PAIRS = (
    [
        {key: float(value) if value else None for key, value in row.items()}
        for row in csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines())
    ]
    for name in ("sections.csv", "pairs.csv")
)
HEIGHT = 0.8  # mm
DB_PER_NEPER = 8.685889638
LAMINATE = {"thickness": "70 um", "permittivity": 2.2, "loss_tangent": 9e-4}
STRIP = {  # odd1 is guided from about B = 1.1 to 1.8, and B is 1 at 65.73 GHz
    "material": {"permittivity": 2.3, "loss_tangent": 1e-4},
    "width": "2.4 mm",
    "height": "1 mm",
    "sheet": {"thickness": "0.7 mm", "permittivity": 3, "loss_tangent": 1e-4},
}


def mm(over_b):
    return f"{over_b * HEIGHT:.10g} mm"


def ghz_per_B(row):
    return constants.c / (4e6 * HEIGHT * math.sqrt(row["permittivity"] - 1))


def design_of(row):
    design = {
        "material": {"permittivity": row["permittivity"], "loss_tangent": 1e-3},
        "width": mm(2 * row["aspect_ratio"]),
        "height": mm(1),
        "band": f"{row['B'] * ghz_per_B(row)!r} GHz",
        "ground": {"conductivity": 4e7},
    }
    if row["sheet_over_b"]:
        sheet = {"permittivity": row["sheet_permittivity"], "loss_tangent": 2e-3}
        design["sheet"] = sheet | {"thickness": mm(row["sheet_over_b"])}
    if row.get("cover_over_b"):
        design["cover"] = {"height": mm(row["cover_over_b"])}
    if half_width := row.get("trough_half_width_over_b"):
        design["trough"] = {"width": mm(2 * half_width), "depth": mm(row["trough_depth_over_b"])}
    return design


@pytest.mark.parametrize("row", SECTIONS, ids=range(len(SECTIONS)))
def test_the_reference_guides(analyse, row):
    result = analyse(**design_of(row))["vector"]
    (point,) = result["points"]
    assert point["n_eff"] == pytest.approx(row["n_eff"], abs=1e-5)
    assert point["surface_index"] == pytest.approx(row["surface_index"], abs=1e-5)
    assert point["group_index"] == pytest.approx(row["group_index"], rel=1e-3)

    for ghz, B in (
        (result["usable_from_ghz"], row["usable_from"]),
        (result["usable_to_ghz"], row["usable_to"]),
        (result["single_mode_limit_ghz"], row["odd1_cutoff"]),
        (result["cutoffs_ghz"].get("even2"), row["even2_cutoff"]),
    ):
        if B:
            assert ghz == pytest.approx(B * ghz_per_B(row), rel=1e-3)
        else:  # the reference looked up to B = 4.5
            assert ghz is None or ghz > 4.5 * ghz_per_B(row)

    hertz = 1e9 * point["frequency_ghz"]
    k0, resistance = (
        2 * math.pi * hertz / constants.c,
        math.sqrt(math.pi * hertz * 4e-7 * math.pi / 4e7),
    )
    rod, sheet = (
        DB_PER_NEPER * k0 * 1e-3 * x for x in (row["rod_factor"], 2 * row["sheet_factor"])
    )
    metal = DB_PER_NEPER * row["conductor_factor"] * resistance / (376.73e-3 * HEIGHT)
    assert point["dielectric_loss_db_per_m"] == pytest.approx(rod + sheet, rel=0.01)
    assert point["conductor_loss_db_per_m"] == pytest.approx(metal, rel=0.01)
    assert point["rod_loss_db_per_m"] == pytest.approx(rod, rel=0.01)
    assert point.get("sheet_loss_db_per_m", 0) == pytest.approx(sheet, rel=0.01)
    surfaces = (point.get(f"{part}_loss_db_per_m", 0) for part in ("ground", "cover", "wall"))
    assert sum(surfaces) == pytest.approx(metal, rel=0.01)


@pytest.mark.parametrize("row", PAIRS, ids=range(len(PAIRS)))
def test_the_reference_pairs(analyse, row):
    neighbour = {"gap": mm(row["gap_over_b"]), "length": mm(row["coupling_length_over_b"] / 2)}
    (point,) = analyse(**design_of(row), neighbour=neighbour)["vector"]["points"]
    assert (point["n_even"], point["n_odd"]) == pytest.approx(
        (row["n_even"], row["n_odd"]), abs=1e-5
    )
    assert point["coupling_length_mm"] == pytest.approx(
        row["coupling_length_over_b"] * HEIGHT, 2e-3
    )
    assert point["crosstalk_db"] == pytest.approx(-3.0103, abs=0.02)


def test_the_published_covered_rod(analyse):
    rod = {"material": 2.25, "width": "0.5 mm", "height": "0.25 mm", "band": "299.792458 GHz"}
    (point,) = analyse(**rod, cover={"height": "0.76 mm"})["vector"]["points"]
    assert point["n_eff"] == pytest.approx(1.16244, abs=3e-5)


@pytest.mark.parametrize(
    "part",
    [
        {"sheet": LAMINATE | {"thickness": "0.1 nm"}},
        {"cover": {"height": "200 mm"}},
        {"trough": {"width": "1.5 mm", "depth": "0.1 nm"}},
        {"trough": {"width": "200 mm", "depth": "0.3 mm"}},
        {"neighbour": {"gap": "100 mm"}},
    ],
    ids=str,
)
def test_a_vanishing_or_distant_part_leaves_the_bare_rod(analyse, part):
    bare, other = (analyse(band="85 GHz", **keys)["vector"] for keys in ({}, part))
    for key in ("usable_from_ghz", "single_mode_limit_ghz", "worst_loss_db_per_m"):
        assert other[key] == pytest.approx(bare[key], rel=1e-3)
    (point,) = other["points"]
    for key in point.keys() & {"n_eff", "n_even", "n_odd"}:
        assert point[key] == pytest.approx(bare["points"][0]["n_eff"], abs=1e-5)


def test_a_pair_with_no_gap_is_one_wide_rod(analyse):
    (pair,) = analyse(band="85 GHz", neighbour={"gap": 0})["vector"]["points"]
    (wide,) = analyse(band="85 GHz", width="1.4 mm")["vector"]["points"]
    assert pair["n_even"] == pytest.approx(wide["n_eff"], abs=2e-6)


def test_a_cover_that_touches_a_rod_on_a_layer_of_itself_gives_the_slab(analyse):
    layer = {"thickness": "0.005 mm", "permittivity": 9.8, "loss_tangent": 0}
    result = analyse(band="60 GHz", layer=layer, cover={"height": "0.355 mm"})["vector"]
    k0a, n = 2 * math.pi * 60e9 / constants.c * 0.35e-3, result["points"][0]["n_eff"]
    u, w = k0a * math.sqrt(9.8 - n**2), k0a * math.sqrt(n**2 - 1)
    assert u * math.tan(u) == pytest.approx(w, rel=1e-5)
    limit = constants.c / (4e6 * 0.35 * math.sqrt(8.8))
    assert result["single_mode_limit_ghz"] == pytest.approx(limit, rel=1e-5)


def test_a_strip_guide_is_weakly_guided_above_its_usable_band(analyse):
    row = next(row for row in SECTIONS if row["usable_to"] and not row["odd1_cutoff"])
    result = analyse(**design_of(row | {"B": 1.6}))
    assert (result["verdict"], result["vector"]["status"]) == ("weakly-guided", "ok")
    assert result["vector"]["single_mode_limit_ghz"] is result["vector"]["upper_margin"] is None
    assert result["vector"]["first_higher_modes"] == []


def test_a_strip_guides_limit_is_the_first_onset_and_the_report_says_so(analyse):
    result = analyse(**STRIP, band="164 GHz")
    assert result["verdict"] == "multimode"
    assert 65.73 < result["vector"]["single_mode_limit_ghz"] < 1.3 * 65.73
    assert any("odd1" in text and "cut off again" in text for text in result["warnings"])


def test_a_slowly_leaking_mode_in_the_band_gets_a_warning(analyse):
    rod = {"material": 2.55, "width": "2.1 mm", "height": "0.7 mm"}
    for band, warned in (("81 GHz", True), ("45 GHz", False)):
        result = analyse(**rod, band=band, sheet={"thickness": "0.7 mm", "permittivity": 3.8})
        assert result["verdict"] == "single-mode"
        assert any("slowly leaking odd mode" in text for text in result["warnings"]) is warned


def test_the_sheets_tolerance_is_in_the_worst_case(analyse):
    design = {"band": "85 GHz", "sheet": LAMINATE}
    worst = analyse(**design, tolerances={"sheet_thickness": "20 %"})["vector"]
    ends = [
        analyse(**design | {"sheet": LAMINATE | {"thickness": each}})["vector"]
        for each in ("56 um", "84 um")
    ]
    for key, name, pick in (
        ("worst_case_limit_ghz", "single_mode_limit_ghz", min),
        ("worst_case_usable_from_ghz", "usable_from_ghz", max),
        ("worst_case_loss_db_per_m", "worst_loss_db_per_m", max),
    ):
        assert worst[key] == pytest.approx(pick(end[name] for end in ends), rel=1e-4)


def test_coupling_too_weak_to_resolve_is_given_as_a_bound(analyse):
    near, far, farther = (
        analyse(band="94 GHz", neighbour={"gap": f"{gap} mm", "length": "20 mm"})
        for gap in (4, 40, 80)
    )
    warned = [any("too weak" in text for text in each["warnings"]) for each in (near, far)]
    assert warned == [False, True]
    assert far["vector"]["worst_crosstalk_db"] == farther["vector"]["worst_crosstalk_db"] < -240


def test_crosstalk_stays_at_0_db_past_the_coupling_length(analyse):
    row = PAIRS[1]
    neighbour = {"gap": mm(row["gap_over_b"]), "length": mm(2 * row["coupling_length_over_b"])}
    result = analyse(
        **design_of(row), neighbour=neighbour, requirements={"max_crosstalk": "-20 dB"}
    )
    assert result["vector"]["points"][0]["crosstalk_db"] == 0
    assert result["requirements"] == {"max_crosstalk": {"passed": False}}


@pytest.mark.parametrize("tolerances", [{}, {"width": "10 um", "gap": "50 um"}], ids=str)
def test_the_least_gap_just_meets_the_limit_on_crosstalk(analyse, tolerances):
    def pair(gap):
        return analyse(
            band="85-90 GHz",
            neighbour={"gap": f"{gap} mm", "length": "20 mm"},
            tolerances=tolerances,
            requirements={"max_crosstalk": "-30 dB"},
        )

    least = pair(1)["vector"]["min_gap_mm"]
    at_least = pair(least)
    assert at_least["requirements"]["max_crosstalk"]["passed"]
    assert at_least["vector"]["worst_case_crosstalk_db"] == pytest.approx(-30, abs=0.01)
    better = at_least["vector"]["worst_crosstalk_db"] < -31
    assert better is bool(tolerances)


def test_a_pair_whose_odd_mode_is_cut_off_never_passes(analyse):
    neighbour = {"gap": "0.02 mm", "length": "0.1 mm"}
    result = analyse(band="73 GHz", neighbour=neighbour, requirements={"max_crosstalk": "-1 dB"})
    (point,) = result["vector"]["points"]
    assert point["n_odd"] is point["crosstalk_db"] is None
    assert not result["requirements"]["max_crosstalk"]["passed"]
    assert any("odd mode is cut off" in text for text in result["warnings"])


@pytest.mark.parametrize(
    "given",
    [
        {"sheet": LAMINATE, "height": "0.38 mm"},
        {"trough": {"width": "1.2 mm", "depth": "0.2 mm"}, "aspect_ratio": 1, "height": None},
        {"cover": {"height": "0.4 mm"}, "tolerances": {"height": "10 um"}, "height": None},
    ],
    ids=["insulated", "trapped", "covered"],
)
def test_a_sized_guide_fits_and_is_single_mode(solve, analyse, given):
    sized = solve(**given, width=None, step="10 um")
    size = {side: f"{sized[f'{side}_mm']} mm" for side in ("width", "height")}
    again = analyse(**given | size | {"aspect_ratio": None})
    assert again["verdict"] == sized["verdict"] == "single-mode"
    assert again["vector"]["upper_margin"] >= 0.05


def test_advice_for_a_covered_guide_fits_under_the_cover(solve, analyse):
    cover = {"cover": {"height": "0.36 mm"}}
    failing = solve(**cover, width="1.2 mm")
    assert failing["verdict"] == "multimode"
    size = {side: f"{failing['nearest_size'][f'{side}_mm']} mm" for side in ("width", "height")}
    assert analyse(**cover, **size)["verdict"] == "single-mode"


def test_sizing_says_when_no_size_meets_the_limit_on_crosstalk(solve):
    neighbour = {"gap": "0.3 mm", "length": "50 mm"}
    sized = solve(width=None, neighbour=neighbour, requirements={"max_crosstalk": "-40 dB"})
    assert sized["verdict"] == "single-mode"
    assert "limit on crosstalk" in sized["warnings"][0]
    assert sized["vector"]["min_gap_mm"] > 0.3


def test_listed_vector_modes_of_any_rank_are_solved(write_spec):
    spec = write_spec("{materials: [2.08], aspect_ratios: [1], methods: vector, modes: [odd3]}")
    cutoffs = iw.solve(spec, jobs=1).to_dict()["cases"][0]["vector"]["cutoffs"]
    assert cutoffs["odd2"] < cutoffs["odd3"] == pytest.approx(iw.cutoff("odd3", 2.08, 1, "vector"))
