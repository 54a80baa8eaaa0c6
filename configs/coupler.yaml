# Two pairs of rods: one that must couple, and one that must not.
format: 1
title: A 3 dB coupler for 76–81 GHz
notes: >-
  In the coupler, crosstalk is the purpose: half of the power (−3 dB) should cross at 78.5 GHz.
  No requirement checks that, and more crosses at the band’s lower edge. The feed lines that
  follow must stay isolated.

materials:
  - {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}

designs:
  - &rods
    name: Coupler
    material: Alumina 99.5 %
    width: 0.8 mm  # the full width, 2a
    height: 0.4 mm
    band: 76-81 GHz
    neighbour: {gap: 0.6 mm, length: 4.7 mm}  # the gap is from face to face
    requirements: {single_mode: true}
  - <<: *rods
    name: Feed lines
    neighbour: {gap: 3.5 mm, length: 20 mm}
    tolerances: {gap: 50 um}
    requirements: {single_mode: true, max_crosstalk: -30 dB}
