# A PTFE guide for the whole of Ka band, on an aluminium plate.
format: 1
title: Ka-band PTFE guide

designs:
  - name: Ka-band line
    material: PTFE
    width: 4.7 mm  # the full width, 2a
    height: 2.35 mm
    band: Ka
    frequencies: [26.5 GHz, 30 GHz, 35 GHz, 40 GHz]
    ground: {metal: aluminium, roughness: 0.8 um}
    tolerances: {width: 25 um, height: 25 um, permittivity: 1 %}
    length: 300 mm
    requirements: {single_mode: true, max_loss: 5 dB/m}
