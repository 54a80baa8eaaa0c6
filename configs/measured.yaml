# Lines of four lengths, set beside their design, with the silicon's two numbers fitted to them.
format: 1
title: Measured silicon lines
notes: The data files are simulated, not measured. They have εr 11.5, tan δ 8e-4, unequal feeds and noise.

designs:
  - name: D-band line
    material: {name: Silicon as specified, permittivity: 11.68, loss_tangent: 1e-4}
    width: 0.4 mm
    height: 0.2 mm
    band: 135-155 GHz
    ground: gold
    tolerances: {width: 4 um, height: 1 um, loss_tangent: 50 %}

measurements:
  - name: Simulated wafer
    design: D-band line
    lines:
      - {length: 6 mm, file: simulated/line-6mm.s2p}
      - {length: 11 mm, file: simulated/line-11mm.s2p}
      - {length: 23 mm, file: simulated/line-23mm.s2p}
      - {length: 50 mm, file: simulated/line-50mm.s2p}
    fit: [material.permittivity, material.loss_tangent]
