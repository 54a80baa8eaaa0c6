# A 77 GHz radar feed: alumina, glued to a gold-plated carrier. The first size is marginal.
format: 1
title: 77 GHz alumina feed on glue

materials:
  - {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}

designs:
  - &feed
    name: First draft
    material: Alumina 99.5 %
    width: 0.66 mm  # the full width, 2a
    height: 0.33 mm
    band: {from: 76 GHz, to: 81 GHz}
    frequencies: [76 GHz, 77 GHz, 79 GHz, 81 GHz]
    ground: {metal: gold, roughness: 0.4 um}
    layer: {thickness: 5 um, permittivity: 3.0, loss_tangent: 0.02}
    tolerances: {width: 10 um, height: 10 um, permittivity: 2 %, layer_thickness: 2 um}
  - <<: *feed
    name: Feed
    notes: The first draft, made a little larger so that it stays usable within its tolerances.
    width: 0.7 mm
    height: 0.35 mm
    length: 50 mm
    requirements: {single_mode: true, max_loss: 45 dB/m}
