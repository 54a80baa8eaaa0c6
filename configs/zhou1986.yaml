# Zhou Wenbiao, "The cut-off frequency and mode chart of image waveguide" (1986), regenerated:
# its four tables and six figures, with the full-vector solver beside the paper's model.
format: 1
title: Cut-offs and mode chart of the image guide
notes: >-
  Zhou Wenbiao’s paper of 1986, recomputed. Its figure 1 is under Geometry, 2 under Dispersion,
  3 under Graphical solution, 4 under Cut-off of the lowest Ex mode, 5 under Mode charts and
  6 under Limit against permittivity. Its four tables are under Published figures.

materials: [2.25, 3.8, 9.8, 12]
aspect_ratios: [0.25, 0.5, 0.75, 1, 2, 3, 5]  # a/b: half the width over the height
modes: [Ey11, Ey21, Ex11, Ey12, Ex21, Ey31, Ey22, Ex12]
methods: [edc, vector]

report:
  add: [conclusions, graphical_solution, cutoff_curves, closed_forms]
  dispersion:
    - {material: 2.22, aspect_ratio: 0.99}

# The figures as the paper prints them, misprints included.
comparisons:
  - title: "Zhou’s table 1: the cut-off of Ey21"
    notes: >-
      The simple and cubic forms are the paper’s equations 17 and 18;
      the exact figure is from 15 and 16.
    rows:
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 0.25, simple: 4.10758, cubic: 4.10763, exact: 4.10763}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 0.25, simple: 4.11354, cubic: 4.11355, exact: 4.11355}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 0.25, simple: 4.11893, cubic: 4.11893, exact: 4.11893}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 0.5, simple: 2.18346, cubic: 2.18400, exact: 2.18400}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 0.5, simple: 2.20259, cubic: 2.20273, exact: 2.20273}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 0.5, simple: 2.22100, cubic: 2.22102, exact: 2.22102}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 1, simple: 1.26789, cubic: 1.27192, exact: 1.27195}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 1, simple: 1.31666, cubic: 1.31798, exact: 1.31799}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 1, simple: 1.36830, cubic: 1.36845, exact: 1.36845}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 1.5, simple: 0.96815, cubic: 0.97845, exact: 0.97858}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 1.5, simple: 1.04073, cubic: 1.04464, exact: 1.04467}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 1.5, simple: 1.12330, cubic: 1.12382, exact: 1.12382}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 2, simple: 0.81107, cubic: 0.82895, exact: 0.82926}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 2, simple: 0.90058, cubic: 0.90821, exact: 0.90828}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 2, simple: 1.00870, cubic: 1.00987, exact: 1.00988}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 2.5, simple: 0.70926, cubic: 0.73497, exact: 0.73555}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 2.5, simple: 0.81040, cubic: 0.82244, exact: 0.82259}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 2.5, simple: 0.93917, cubic: 0.94126, exact: 0.94127}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 3, simple: 0.63535, cubic: 0.66859, exact: 0.66949}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 3, simple: 0.74433, cubic: 0.76115, exact: 0.776141}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 3, simple: 0.88974, cubic: 0.89300, exact: 0.89301}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 5, simple: 0.45989, cubic: 0.51723, exact: 0.51971}
      - {mode: Ey21, permittivity: 3.8, aspect_ratio: 5, simple: 0.57976, cubic: 0.61566, exact: 0.61661}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 5, simple: 0.76532, cubic: 0.77512, exact: 0.77522}
  - title: "Zhou’s table 2: low Ey modes"
    notes: >-
      The rigorous figures are field-matching results of the time.
      They differ from converged values for an open guide.
    rows:
      - {mode: Ey21, permittivity: 2.22, aspect_ratio: 0.99, exact: 1.270, rigorous: 1.30, rigorous_source: Solbach and Wolff 1978}
      - {mode: Ey21, permittivity: 2.22, aspect_ratio: 5, exact: 0.515, rigorous: 0.6, rigorous_source: Solbach and Wolff 1978}
      - {mode: Ey21, permittivity: 12, aspect_ratio: 1, exact: 1.379, rigorous: 1.4, rigorous_source: Solbach and Wolff 1978}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 1, exact: 1.272, rigorous: 1.28, rigorous_source: Zhou 1985}
      - {mode: Ey21, permittivity: 2.25, aspect_ratio: 2, exact: 0.829, rigorous: 0.835, rigorous_source: Zhou 1985}
      - {mode: Ey21, permittivity: 9, aspect_ratio: 1, exact: 1.368, rigorous: 1.38, rigorous_source: Zhou 1985}
      - {mode: Ey12, permittivity: 2.25, aspect_ratio: 1, exact: 2.000, rigorous: 2.05, rigorous_source: Zhou 1985}
      - {mode: Ey12, permittivity: 2.25, aspect_ratio: 2, exact: 2.000, rigorous: 2.05, rigorous_source: Zhou 1985}
      - {mode: Ey12, permittivity: 9, aspect_ratio: 1, exact: 2.0, rigorous: 2.1, rigorous_source: Zhou 1985}
      - {mode: Ey22, permittivity: 2.25, aspect_ratio: 1, exact: 2.668, rigorous: 2.7, rigorous_source: Zhou 1985}
      - {mode: Ey22, permittivity: 2.25, aspect_ratio: 2, exact: 2.346, rigorous: 2.35, rigorous_source: Zhou 1985}
      - {mode: Ey22, permittivity: 9, aspect_ratio: 1, exact: 2.980, rigorous: 3.0, rigorous_source: Zhou 1985}
  - title: "Zhou’s table 3: the cut-off of Ex11"
    notes: >-
      The cubic form is the paper’s equation 31;
      the exact figure is from 29 and 30.
    rows:
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 0.5, cubic: 1.65502, exact: 1.65853}
      - {mode: Ex11, permittivity: 3.8, aspect_ratio: 0.5, cubic: 1.81575, exact: 1.81655}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 0.5, cubic: 2.06738, exact: 2.06739}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 1, cubic: 1.27178, exact: 1.27195}
      - {mode: Ex11, permittivity: 3.8, aspect_ratio: 1, cubic: 1.31796, exact: 1.31799}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 1, cubic: 1.37912, exact: 1.37912}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 1.5, cubic: 1.14741, exact: 1.14743}
      - {mode: Ex11, permittivity: 3.8, aspect_ratio: 1.5, cubic: 1.16628, exact: 1.16628}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 1.5, cubic: 1.18938, exact: 1.18938}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 2, cubic: 1.09200, exact: 1.09200}
      - {mode: Ex11, permittivity: 3.8, aspect_ratio: 2, cubic: 1.10137, exact: 1.10137}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 2, cubic: 1.11232, exact: 1.11232}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 3, cubic: 1.04541, exact: 1.04541}
      - {mode: Ex11, permittivity: 3.8, aspect_ratio: 3, cubic: 1.04866, exact: 1.04866}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 3, cubic: 1.05228, exact: 1.05228}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 4, cubic: 1.02691, exact: 1.02691}
      - {mode: Ex11, permittivity: 3.8, aspect_ratio: 4, cubic: 1.02839, exact: 1.02839}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 4, cubic: 1.02999, exact: 1.02999}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 5, cubic: 1.01776, exact: 1.01776}
      - {mode: Ex11, permittivity: 3.8, aspect_ratio: 5, cubic: 1.01855, exact: 1.01855}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 5, cubic: 1.01939, exact: 1.01939}
  - title: "Zhou’s table 4: low Ex modes"
    notes: >-
      The rigorous figures are field-matching results of the time.
      They differ from converged values for an open guide.
    rows:
      - {mode: Ex11, permittivity: 2.22, aspect_ratio: 0.99, exact: 1.271, rigorous: 1.3212, rigorous_source: Solbach and Wolff 1978}
      - {mode: Ex11, permittivity: 12, aspect_ratio: 1, exact: 1.379, rigorous: 1.40, rigorous_source: Solbach and Wolff 1978}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 0.5, exact: 1.659, rigorous: 1.66, rigorous_source: Zhou 1985}
      - {mode: Ex11, permittivity: 2.25, aspect_ratio: 1, exact: 1.272, rigorous: 1.28, rigorous_source: Zhou 1985}
      - {mode: Ex11, permittivity: 9.8, aspect_ratio: 0.5, exact: 2.035, rigorous: 2.035, rigorous_source: Zhou 1985}
      - {mode: Ex11, permittivity: 9.8, aspect_ratio: 1, exact: 1.372, rigorous: 1.40, rigorous_source: Zhou 1985}
      - {mode: Ex21, permittivity: 2.25, aspect_ratio: 0.5, exact: 3.021, rigorous: 3.03, rigorous_source: Zhou 1985}
      - {mode: Ex21, permittivity: 2.25, aspect_ratio: 1, exact: 1.891, rigorous: 1.90, rigorous_source: Zhou 1985}
      - {mode: Ex21, permittivity: 9.8, aspect_ratio: 0.5, exact: 3.695, rigorous: 3.70, rigorous_source: Zhou 1985}
      - {mode: Ex21, permittivity: 9.8, aspect_ratio: 1, exact: 2.129, rigorous: 2.15, rigorous_source: Zhou 1985}
      - {mode: Ex12, permittivity: 2.25, aspect_ratio: 0.5, exact: 3.442, rigorous: 3.45, rigorous_source: Zhou 1985}
      - {mode: Ex12, permittivity: 2.25, aspect_ratio: 1, exact: 3.136, rigorous: 3.15, rigorous_source: Zhou 1985}
      - {mode: Ex12, permittivity: 9.8, aspect_ratio: 0.5, exact: 3.560, rigorous: 3.60, rigorous_source: Zhou 1985}
      - {mode: Ex12, permittivity: 9.8, aspect_ratio: 1, exact: 3.156, rigorous: 3.20, rigorous_source: Zhou 1985}
      - {mode: Ex22, permittivity: 2.25, aspect_ratio: 0.5, exact: 4.538, rigorous: 4.55, rigorous_source: Zhou 1985}
      - {mode: Ex22, permittivity: 2.25, aspect_ratio: 1, exact: 3.515, rigorous: 3.52, rigorous_source: Zhou 1985}
      - {mode: Ex22, permittivity: 9.8, aspect_ratio: 0.5, exact: 4.869, rigorous: 4.90, rigorous_source: Zhou 1985}
      - {mode: Ex22, permittivity: 9.8, aspect_ratio: 1, exact: 3.582, rigorous: 3.60, rigorous_source: Zhou 1985}
