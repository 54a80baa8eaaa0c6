# Four materials over four shapes, and two real guides. `make report` builds this study.
format: 1
title: Image guides in four materials
notes: >-
  Which material and shape give the widest single-mode band, from a plastic to a semiconductor,
  and two guides for a 76 to 81 GHz radar.

materials: [PTFE, Fused quartz, Alumina, Silicon]
aspect_ratios: [0.25, 0.5, 1, 2]  # a/b: half the width over the height
methods: [edc, vector]

designs:
  - name: Alumina feed
    material: Alumina
    width: 0.8 mm
    height: 0.4 mm
    band: {from: 76 GHz, to: 81 GHz}
    tolerances: {width: 10 um, height: 10 um, permittivity: 2 %}
    length: 50 mm
    requirements: {single_mode: true, max_loss: 45 dB/m}
  - name: Quartz link
    material: Fused quartz
    height: 1 mm  # a stock plate; the program chooses the width
    band: {from: 76 GHz, to: 81 GHz}
    step: 10 um
    requirements: {single_mode: true}
