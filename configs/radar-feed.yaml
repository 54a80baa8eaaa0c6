# A radar's feed line, from one WR-12 flange to the other.
format: 1
title: A housed feed line for 76–81 GHz

designs:
  - name: Radar
    material:
      name: Our alumina
      permittivity: 9.8
      loss_tangent: 3e-4
      permittivity_tempco: 120 ppm/K
      expansion: 7 ppm/K
    width: 0.8 mm
    height: 0.4 mm
    band: 76-81 GHz
    housing: {width: 4 mm, height: 2 mm, damped: true}  # absorber takes the housing's own modes
    feed:  # the same at both ends
      waveguide: WR-12
      tip: {length: 5 mm, width: 0.1 mm}
      horn: {length: 3 mm, width: 4 mm, height: 2 mm}
    route:
      - {straight: 10 mm}
      - {bend: 90 deg, radius: 10 mm}
      - {straight: 8 mm}
      - {bend: -90 deg, radius: 10 mm}
      - {straight: 10 mm}
    temperature: {from: -40 °C, to: 105 °C}
    tolerances: {height: 5 um, loss_tangent: 30 %}  # each is ±3σ
    requirements:
      single_mode: true
      max_insertion_loss: 2.6 dB
      min_return_loss: 15 dB
      max_phase_drift: 400 deg
      min_yield: 99 %
