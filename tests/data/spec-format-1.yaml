# A frozen sample of spec format 1. Never edit it: every later version must read it the same way.
format: 1
title: W-band feed study
author: Antenna group
date: 2026-01-15
revision: 1.10
notes: |
  Two rods for one feed.
  The second is sized by the program.

materials:
  - PTFE
  - 3.8
  - {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4, measured_at: 10 GHz, source: data sheet}
  - {name: Silicon, resistivity: 10 kohm cm}
aspect_ratios: [1/2, {from: 1, to: 4, count: 3, spacing: log}]
modes: [Ey11, Ey21, Ex11, Ey12]
methods: [edc, vector]
min_effective_index: 1.08

designs:
  - name: Feed
    material: Alumina 99.5 %
    width: 0.7 mm
    height: 0.35 mm
    band: {from: 76 GHz, to: 81 GHz}
    frequencies: [77 GHz]
    ground: {conductivity: 5.8e7, roughness: 0.4 um}
    layer: {thickness: 5 um, permittivity: 3.0, loss_tangent: 0.02}
    tolerances: {width: 10 um, height: 1 %, permittivity: 2 %, layer_thickness: 2 um}
    length: 50 mm
    requirements: {single_mode: true, max_loss: 30 dB/m}
  - name: Sized for me
    material: PTFE
    band: WR-28
    ground: gold
    aspect_ratio: 1
    margin: 8 %
    step: 10 um

comparisons:
  - title: A table of cut-offs
    notes: The figures only exercise the format.
    rows:
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 1, exact: 1.250, simple: 1.27, cubic: 1.25}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 2, rigorous: 1.10, rigorous_source: field matching}

report:
  add: [closed_forms, error_map]
  omit: [patterns]
  dispersion:
    - {material: 2.22, aspect_ratio: 0.99}
  colours: {accent: "#0b5394", ink: "#222"}
  paper: Letter
check: {edc: 1e-8, vector: 0.05 %}
