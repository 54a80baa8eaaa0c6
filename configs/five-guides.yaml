# The five guides side by side, for the 76-81 GHz radar band. Four have an alumina rod; the strip
# guide has a plastic strip on a quartz sheet, which carries most of the power. It has no guided
# higher mode, but the report warns of one that leaks slowly.
format: 1
title: Five guides for 76–81 GHz

materials:
  - {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}

x-common: &common
  material: Alumina 99.5 %
  width: 0.76 mm  # the full width, 2a
  height: 0.38 mm
  band: 76-81 GHz
  requirements: {single_mode: true}

designs:
  - <<: *common
    name: Image
  - <<: *common
    name: Insulated
    width: 0.8 mm
    height: 0.4 mm
    sheet: {thickness: 75 um, material: PTFE}
  - <<: *common
    name: Strip
    material: Polystyrene
    width: 2.1 mm
    height: 0.7 mm
    sheet: {thickness: 0.7 mm, material: Fused quartz}
  - <<: *common
    name: Trapped
    trough: {width: 2.4 mm, depth: 0.6 mm}
  - <<: *common
    name: Covered
    cover: {height: 1 mm}
