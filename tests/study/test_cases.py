"""The grid of cases, as `results.json` gives it."""

import json
from pathlib import Path

import pytest

import imagewg_report as iw
from imagewg_report.physics import vector
from imagewg_report.study.paper.conclusions import score_conclusions

CONFIGS = Path(__file__).parents[2] / "configs"


@pytest.fixture
def solve(write_spec):
    return lambda text: iw.solve(iw.load_spec(write_spec(text)), jobs=1, cache=False)


def test_cases_keep_the_specs_order_with_materials_outermost(solve):
    cases = solve("materials: [9.8, PTFE]\naspect_ratios: [2, 0.5]").to_dict()["cases"]
    order = [(case["permittivity"], case["aspect_ratio"]) for case in cases]
    assert order == [(9.8, 2), (9.8, 0.5), (2.07, 2), (2.07, 0.5)]


def test_a_case_by_both_methods(solve):
    spec = "materials: 9.8\naspect_ratios: 1\nmodes: [Ey11, Ey21]\nmethods: [edc, vector]"
    (case,) = solve(spec).to_dict()["cases"]
    assert case["edc"] == {
        "status": "ok",
        "cutoffs": {"Ey11": 0.0, "Ey21": 1.37187868351},
        "first_higher_modes": ["Ex11", "Ey21"],
        "single_mode_limit": 1.37187868351,
        "usable_from": 0.838628250589,
        "fractional_bandwidth": pytest.approx(0.48247, abs=1e-5),
    }
    rigorous = case["vector"]
    cutoffs = {"even1": 0, "odd1": 1.4064, "odd2": 1.835, "even2": 2.0792}
    assert rigorous["cutoffs"] == pytest.approx(cutoffs, rel=1e-3)
    assert rigorous["first_higher_modes"] == ["odd1"]
    assert rigorous["fractional_bandwidth"] == pytest.approx(0.3467, rel=1e-3)
    assert rigorous["character"]["odd1"] == {
        "resembles": ["Ex11", "Ey21"],
        "ex_share": pytest.approx(0.5, abs=0.01),
        "hybrid": True,
    }


def test_the_first_higher_mode_need_not_be_listed(solve):
    cases = solve("materials: 9.8\naspect_ratios: [0.25, 0.75, 2]\nmodes: [Ey31]").cases
    assert [case.edc.first_higher_modes for case in cases] == [("Ey12",), ("Ex11",), ("Ey21",)]
    assert all(list(case.edc.cutoffs) == ["Ey31"] for case in cases)


def test_a_band_that_is_empty_or_never_starts_is_null(solve):
    empty, never = solve("materials: [1.3, 1.1]\naspect_ratios: 0.3").to_dict()["cases"]
    assert empty["edc"]["usable_from"] > empty["edc"]["single_mode_limit"]
    assert empty["edc"]["fractional_bandwidth"] is None
    assert never["edc"]["usable_from"] is never["edc"]["fractional_bandwidth"] is None


def test_the_usable_band_follows_the_specs_index(solve):
    (case,) = solve("materials: 9.8\naspect_ratios: 1\nmin_effective_index: 1.712").cases
    assert case.edc.usable_from == pytest.approx(1.2, abs=1e-3)


def test_edcs_error_and_its_other_first_mode_are_found(solve):
    tall, wide = solve("materials: 2.08\naspect_ratios: [0.25, 2]\nmethods: [edc, vector]").cases
    assert tall.limit_error == pytest.approx(2 / 2.5151 - 1, abs=1e-3)
    assert (tall.methods_disagree, wide.methods_disagree) == (True, False)


def test_a_failed_solve_is_reported_and_the_other_cases_kept(write_spec, tmp_path, monkeypatch):
    def fussy(guide, *modes, real=vector.cutoffs, **options):
        if guide.aspect_ratio == 2:
            raise vector.SolverError("No luck.")
        return real(guide, *modes, **options)

    monkeypatch.setattr(vector, "cutoffs", fussy)
    spec = write_spec("materials: 9.8\naspect_ratios: [1, 2]\nmethods: [edc, vector]")
    done = iw.build(spec, tmp_path / "out", formats="html,json", jobs=1, cache=False)
    solved, failed = json.loads((done.folder / "results.json").read_bytes())["cases"]
    assert solved["vector"]["status"] == "ok"
    assert failed["vector"] == {"status": "failed", "reason": "No luck."}
    assert done.results.cases[1].headline is None
    assert "εr 9.8, a/b = 2: No luck." in done.results.failures
    assert "solve failed" in (done.folder / "report.html").read_text(encoding="utf-8")


def test_the_papers_example_marks_its_six_disagreements_and_tests_its_conclusions():
    results = iw.solve(iw.load_spec(CONFIGS / "zhou1986.yaml"), jobs=1)
    figures = [each for table in results.to_dict()["comparisons"] for each in table["figures"]]
    assert len(figures) == 144
    differing = [each["printed"] for each in figures if not each["agrees"]]
    assert differing == ["0.776141", "1.270", "0.515", "2.668", "2.346", "1.271"]

    scores = score_conclusions(results.cases)
    assert all(0 < each.edc.trials == each.edc.held for each in scores)
    (tie,) = (each for each in scores if each.code == "tie_at_one")
    assert tie.vector == (0, 4)
