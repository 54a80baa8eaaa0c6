# The study behind the values and the chart in the README and the docs. `make baselines` fills them in.
format: 1
title: Figures for the documentation
documents: [../README.md, methods.md]

materials: [2.08, 3.8, 9.8]
aspect_ratios: [0.1, 0.25, 0.5, 0.75, 1, 2, 3]
methods: [edc, vector]
report: {add: [conclusions, error_map]}

designs:
  - name: Feed
    material: Alumina
    width: 0.8 mm
    height: 0.4 mm
    band: 76-81 GHz
    tolerances: {width: 10 um, height: 10 um, permittivity: 2 %}
