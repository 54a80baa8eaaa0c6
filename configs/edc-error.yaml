# How far the paper's model is from the full-vector solution, as a map over εr and a/b.
format: 1
title: The error of the EDC model

materials: [1.5, 2.08, 3.8, 6, 9.8, 11.7, 30]
aspect_ratios: [0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 4, 10]  # a/b: half the width over the height
methods: [edc, vector]

report:
  add: [error_map]
  omit: [mode_charts, dispersion, patterns, permittivity]
