# One route for two sizes of rod.
format: 1
title: A route with an S-bend and a U-turn
notes: >-
  Only the thick rod is held to a loss of 2.5 dB. The thin rod is for comparison: it loses less
  in a straight run, but more in the bends.

x-line: &line
  material: PTFE
  band: 59-63 GHz
  route:
    - {straight: 40 mm}
    - {bend: 45 deg, radius: 60 mm}  # a positive angle turns left
    - {bend: -45 deg, radius: 60 mm}
    - {straight: 20 mm}
    - {bend: 180 deg, radius: 45 mm}
    - {straight: 140 mm}

designs:
  - <<: *line
    name: Thin rod  # it has no requirement, so that the build succeeds
    width: 2.6 mm
    height: 1.3 mm
  - <<: *line
    name: Thick rod
    width: 3 mm
    height: 1.5 mm
    requirements: {single_mode: true, max_insertion_loss: 2.5 dB}
