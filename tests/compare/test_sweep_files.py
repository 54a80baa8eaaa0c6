"""A sweep in the report, in a baseline and in a document."""

import json

STUDY = """\
designs:
  - name: Feed <b>
    material: {permittivity: 9.8, loss_tangent: 2e-4}
    width: 0.7 mm
    height: 0.35 mm
    band: 80 GHz
    requirements: {max_loss: 40 dB/m}
sweeps:
  - {name: Tangent, vary: material.loss_tangent, values: [0, 1e-3, 2e-3, 4e-3, 6e-3, 0.01]}
documents: notes.md
"""


def test_check_diff_and_markers_cover_a_sweep(run, write_spec, tmp_path):
    notes = tmp_path / "notes.md"
    notes.write_text(
        "<!-- imagewg study=study.yaml sweep=Tangent value=passing.to --><!-- /imagewg -->, "
        "<!-- imagewg study=study.yaml sweep=Tangent value=points.passed at=0.01 -->"
        "<!-- /imagewg -->\n\n"
        "<!-- imagewg study=study.yaml table=sweep-tangent -->\n<!-- /imagewg -->\n"
    )
    spec = write_spec(STUDY)
    for call in (["refresh"], ["check", "--update"], ["check"]):
        assert run(*call, spec).returncode == 0
    baseline = json.loads((tmp_path / "study.baseline.json").read_bytes())
    end, text = baseline["sweeps"][0]["passing"][0]["to"], notes.read_text(encoding="utf-8")
    assert f"-->{end:.4g}" in text
    assert "-->no<!--" in text
    assert "| `fail` loss |" in text

    done = run("diff", "study.baseline.json", write_spec(STUDY.replace("40 dB", "50 dB")))
    assert done.returncode == 1
    assert f"Tangent (material.loss_tangent): end of the passing range {end:.4g} → " in done.stdout


def test_a_point_that_fails_is_marked_and_the_rest_are_kept(run, write_spec, tmp_path):
    study = STUDY.replace("4e-3, 6e-3, 0.01", "0.9").replace("documents: notes.md", "")
    done = run("build", write_spec(study), "-o", "out", "--format", "html,json")
    assert done.returncode == 3
    assert "Tangent: passes from 0 to 0.00" in done.stdout
    assert "Tangent, at 0.9: The rod absorbs too strongly" in done.stderr
    (found,) = json.loads((tmp_path / "out" / "results.json").read_bytes())["sweeps"]
    assert [point["verdict"] for point in found["points"]] == [*["single-mode"] * 3, None]
    html = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert html.count("Feed &lt;b&gt; passes with the rod’s loss tangent from 0 to 0.00") == 2
    assert "it fails: loss past its limit of 40\xa0dB/m" in html
    assert "not solved" in html
    assert 'id="figure-sweep-tangent"' in html
