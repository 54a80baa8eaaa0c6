"""What a line of progress says."""

import imagewg_report as iw
from imagewg_report.study.execution.runner import Runner
from imagewg_report.study.solve import solve_study

STUDY = """
    designs:
      - {name: Sized, material: 9.8, band: 77 GHz, aspect_ratio: 1, optimise: bandwidth}
      - {name: Wide, material: 9.8, band: 77 GHz, width: 1 mm, height: 0.5 mm}
    sweeps:
      - {design: Wide, vary: width, values: [0.6, 1 mm]}
"""


def test_each_stage_names_its_design_and_what_is_sought(write_spec):
    labels = []
    runner = Runner(1, progress=lambda label, *_: labels.append(label))
    solve_study(iw.load_spec(write_spec(STUDY)), runner)
    assert list(dict.fromkeys(labels)) == [
        "Sizing Sized for the widest band",
        "Seeking the nearest size that passes for Wide",
        "Sweeping Wide (width)",
        "Looking between the points of Wide (width)",
        "Seeking the passing range of Wide (width)",
    ]
