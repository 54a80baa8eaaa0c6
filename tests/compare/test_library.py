"""`iw.check` and `iw.diff` return what they find, and print nothing."""

import pytest

import imagewg_report as iw

STUDY = "materials: [{name: Ceramic, permittivity: 9.8}]\naspect_ratios: [1]\n"
MARKED = (
    "It is <!-- imagewg study={} material=Ceramic ratio=1 value=permittivity --><!-- /imagewg -->"
)


def test_check_returns_the_changes_and_the_stale_markers(write_spec, capsys):
    spec = write_spec(STUDY + "documents: a.md")
    document = write_spec(MARKED.format("study.yaml"), "a.md")
    assert iw.check(spec, update=True).written == (spec.with_suffix(".baseline.json"), document)
    assert iw.check(iw.load_spec(spec)).passed

    result = iw.check(write_spec(STUDY.replace("9.8", "9.9") + "documents: a.md"))
    first = result.difference.entries[0].changes[0]
    assert not result.passed
    assert (first.key, first.old, first.new) == ("permittivity", 9.8, 9.9)
    assert [marker.content for marker in result.stale] == ["9.9"]
    assert "the value permittivity is stale" in str(result)
    assert capsys.readouterr() == ("", "")


def test_check_refuses_a_marker_that_nothing_checks(write_spec):
    write_spec(STUDY, "other.yaml")
    write_spec(MARKED.format("other.yaml"), "a.md")
    with pytest.raises(iw.SpecError, match="nothing checks this marker"):
        iw.check(write_spec(STUDY + "documents: a.md"), update=True)


def test_diff_takes_two_files_or_a_revision(write_spec, commit, capsys):
    spec = write_spec(STUDY)
    commit()
    assert not iw.diff(spec, iw.load_spec(spec)).changed
    result = iw.diff(write_spec(STUDY.replace("9.8", "9.9")), git="HEAD")
    assert result.changed
    assert "permittivity 9.8 → 9.9" in result.markdown()
    assert capsys.readouterr() == ("", "")
    with pytest.raises(ValueError, match="either"):
        iw.diff(spec)
