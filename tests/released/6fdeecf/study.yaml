# Uses every section and table of release 1.0.0.
format: 1
title: Released study
author: The guide group
date: 2026-01-01
revision: B
notes: A note.
materials: [PTFE, {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}]
aspect_ratios: [0.5, 1]
methods: [edc, vector]
report:
  add: [conclusions, error_map, closed_forms, cutoff_curves, graphical_solution]
  dispersion: [{material: PTFE, aspect_ratio: 1}]
comparisons:
  - title: Printed elsewhere
    rows: [{mode: Ey21, permittivity: 3.8, aspect_ratio: 3, cubic: 0.76115, rigorous: 0.8}]
designs:
  - name: Radar feed
    material: Alumina 99.5 %
    width: 0.7 mm
    height: 0.35 mm
    band: 76-81 GHz
    ground: {metal: gold, roughness: 0.4 um}
    layer: {thickness: 5 um, permittivity: 3, loss_tangent: 0.02}
    tolerances: {height: 5 um, layer_thickness: 2 um}
    length: 50 mm
    requirements: {single_mode: true, max_loss: 60 dB/m}
documents: [marked.md]
templates: house
