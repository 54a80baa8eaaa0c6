# Uses what the second release added: a sheet, a pair, a route, a sweep, a ranking and a design map.
format: 1
title: Second study
author: The guide group
date: 2026-06-01
revision: C
notes: A note.
materials: [{name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}]
aspect_ratios: [1]
report: {add: [edc_comparison], footer: Not for circulation, logo: house/stamp.svg}
x-rod: &rod {material: Alumina 99.5 %, width: 0.8 mm, height: 0.4 mm, band: 76-81 GHz}
designs:
  - <<: *rod
    name: Insulated
    notes: On a film.
    sheet: {thickness: 75 um, material: PTFE}
    requirements: {single_mode: true}
  - <<: *rod
    name: Feed lines
    ground: {metal: gold, roughness: 0.2 um}
    neighbour: {gap: 3.5 mm, length: 20 mm}
    tolerances: {gap: 50 um}
    requirements: {single_mode: true, max_crosstalk: -30 dB}
  - <<: *rod
    name: Corner
    route: [{straight: 10 mm}, {bend: 90 deg, radius: 12 mm}]
    requirements: {max_insertion_loss: 2 dB}
  - {name: Sized, material: PTFE, aspect_ratio: 1, band: 57-64 GHz}
sweeps:
  - {name: Gap, design: Feed lines, vary: neighbour.gap, values: [1.5, 3.5, 4.5 mm]}
documents: [marked.md]
templates: house
