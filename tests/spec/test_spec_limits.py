"""Large studies load, and each limit is refused by name."""

import pytest

from imagewg_report.spec import SpecError, limits


def listed(count, entry):
    return "[" + ", ".join(entry.format(index) for index in range(count)) + "]"


def test_ten_thousand_materials_or_ratios_load(grid):
    assert (
        len(grid(materials=listed(10_000, "{{name: M{0}, permittivity: 2.{0}}}")).materials) == 1e4
    )
    assert len(grid(aspect_ratios=listed(10_000, "1.{:04}")).aspect_ratios) == 1e4


def ratios(count):
    return f"{{from: 0.1, to: 10, count: {count}}}"


BOMB = {"x-0": "&a0 [1, 1]"} | {f"x-{n}": f"&a{n} [*a{n - 1}, *a{n - 1}]" for n in range(1, 60)}
MERGES = {"x-0": "&a0 {a: 1}"} | {
    f"x-{n}": f"&a{n} {{<<: [*a{n - 1}, *a{n - 1}]}}" for n in range(1, 60)
}


@pytest.mark.parametrize(
    ("keys", "limit"),
    [
        (BOMB, limits.MAX_NODES),
        (MERGES, limits.MAX_NODES),
        ({"notes": "[" * 100_000}, limits.MAX_DEPTH),
        ({"notes": "\n" + "- " * 100_000}, limits.MAX_DEPTH),
        ({"title": "x" * (limits.MAX_LINE + 1)}, limits.MAX_LINE),
        ({"notes": "x" * (limits.MAX_NOTES + 1)}, limits.MAX_NOTES),
        ({"aspect_ratios": ratios(10**12)}, limits.MAX_CASES),
        ({"aspect_ratios": f"[{ratios(60_000)}, {ratios(60_001)}]"}, limits.MAX_CASES),
        ({"aspect_ratios": ratios(1001), "materials": listed(100, "2.{:02}")}, limits.MAX_CASES),
        ({"aspect_ratios": ratios(2501), "methods": "vector"}, limits.MAX_VECTOR_CASES),
        ({"aspect_ratios": ratios(20_001), "modes": listed(100, "'Ey1{},1'")}, limits.MAX_CUTOFFS),
        ({"materials": listed(limits.MAX_MATERIALS + 1, "2")}, limits.MAX_MATERIALS),
        ({"modes": listed(limits.MAX_MODES + 1, "Ey11")}, limits.MAX_MODES),
        ({"designs": listed(limits.MAX_DESIGNS + 1, "{{}}")}, limits.MAX_DESIGNS),
        ({"report": f"{{dispersion: {listed(25, '{{}}')}}}"}, limits.MAX_DISPERSION_PLOTS),
    ],
)
def test_a_limit_is_refused_by_name(grid, refusal, keys, limit):
    problem = refusal(grid, **keys)
    assert f"{limit:,}" in problem.message
    assert len(str(problem)) < 1000


def test_the_size_limit_covers_all_of_a_specs_files(grid, tmp_path):
    half = "x" * (limits.MAX_SPEC_BYTES // 2)
    (tmp_path / "study" / "base.yaml").write_text(f"author: A  # {half}")
    assert grid(extends="base.yaml").author == "A"
    for keys in (
        {"title": f"T  # {half}{half}"},
        {"title": f"T  # {half}", "extends": "base.yaml"},
    ):
        with pytest.raises(SpecError, match=f"{limits.MAX_SPEC_BYTES:,} bytes"):
            grid(**keys)


def test_a_chain_of_bases_has_an_end(grid, refusal, tmp_path):
    for index in range(limits.MAX_FILES):
        (tmp_path / "study" / f"{index}.yaml").write_text(f"extends: {index + 1}.yaml")
    assert f"{limits.MAX_FILES} files" in refusal(grid, extends="0.yaml").message


def test_reading_stops_after_many_mistakes(grid):
    with pytest.raises(SpecError, match="reading stopped") as caught:
        grid(aspect_ratios=listed(5000, "x{}"))
    assert len(caught.value.problems) == limits.MAX_PROBLEMS + 1


@pytest.mark.parametrize("count", [502, 100_000, 100_001])
def test_a_sweeps_count_is_refused_as_it_is_read_with_its_own_limit(load, refusal, count):
    sweep = f"{{vary: height, values: {{from: 1 mm, to: 2 mm, count: {count}}}}}"
    problem = refusal(
        load, f"designs: {{material: PTFE, band: W, height: 1 mm}}\nsweeps: [{sweep}]"
    )
    assert problem.message.endswith("It must be from 2 to 501.")
