"""The starter spec that `init` writes."""

_STARTER = """\
# A study of dielectric image guides. Build its report with:  imagewg-report build FILE
format: 1
title: My image guide study

# A grid of cases: every material at every aspect ratio.
materials:
  - PTFE  # from the catalogue: see `imagewg-report materials`
  - {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}

# a/b, HALF the width over the height: a rod 4 mm wide and 2 mm high has a/b = 1.
aspect_ratios: [0.5, 1, 2]  # or {from: 0.25, to: 5, count: 20, spacing: log}

methods: [edc, vector]  # edc is quick and approximate; vector is rigorous
# modes: [Ey11, Ey21, Ex11, Ey12]  # which modes to tabulate and draw
# min_effective_index: 1.05  # the usable band starts where the dominant mode reaches this

# Real guides, each with a verdict on its band.
designs:
  - name: Radar feed
    material: Alumina 99.5 %  # a name from above or from the catalogue
    width: 0.8 mm  # the full width, 2a; leave out width and height to have the rod sized
    height: 0.4 mm
    band: {from: 76 GHz, to: 81 GHz}  # or 94 GHz alone, or a name such as WR-10
    tolerances: {width: 10 um, height: 10 um, permittivity: 2 %}  # each is +/-; or +10/-0 um
    requirements: {single_mode: true}  # if one fails, the build exits with status 1
    # ground: {metal: gold, roughness: 0.4 um}  # by default, smooth copper
    # layer: {thickness: 2 um, permittivity: 3.0, loss_tangent: 0.02}  # glue under the rod
    # length: 50 mm  # gives insertion loss, delay and a Touchstone file
"""


def starter(schema_file: str) -> str:
    """A commented spec to start from, whose first line points editors to the schema."""
    return f"# yaml-language-server: $schema={schema_file}\n{_STARTER}"
