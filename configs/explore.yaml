# Which material for a 60 GHz link, and how much glue may hold the rod down?
format: 1
title: A 60 GHz link

x-link: &link
  band: 57-64 GHz
  ground: copper

designs:
  # The program sizes these two for the least loss, and draws a map of the other sizes.
  - {<<: *link, name: PTFE, material: PTFE, optimise: loss}
  - {<<: *link, name: Quartz, material: Fused quartz, optimise: loss}
  - <<: *link
    name: Glued PTFE
    material: PTFE
    width: 2.8 mm  # the full width, 2a
    height: 1.4 mm
    layer: {thickness: 10 um, permittivity: 3.0, loss_tangent: 0.02}
    tolerances: {width: 50 um, height: 50 um}
    requirements: {single_mode: true, max_loss: 8 dB/m}

sweeps:
  - name: Glue
    design: Glued PTFE
    vary: layer.thickness
    values: {from: 0 um, to: 50 um, count: 11}
  - name: Height
    design: Glued PTFE
    vary: height
    values: {from: 0.8 mm, to: 2 mm, count: 13}
