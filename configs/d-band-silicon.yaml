# A silicon guide for the whole of D band. The program chooses its width and height.
format: 1
title: D-band silicon guide

materials:
  - {name: Silicon, resistivity: 10 kohm cm}  # the catalogue's permittivity; loss by conduction

designs:
  - name: D-band line
    material: Silicon
    band: D
    margin: 5 %
    step: 5 um
    ground: gold
    tolerances: {width: 3 um, height: 5 um}
    length: 20 mm
    requirements: {single_mode: true}
