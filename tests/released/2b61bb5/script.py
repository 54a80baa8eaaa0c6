"""A user's script. `script.json` has expressions in these names, each with its value."""

import warnings
from pathlib import Path

import numpy as np
import skrf

import imagewg_report as iw
from imagewg_report.physics import vector


def raised(function, *arguments, **options):
    """The error or the warning that a call gives."""
    with warnings.catch_warnings(action="error"):
        try:
            function(*arguments, **options)
        except Exception as error:
            return error


ROD = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "ground": "gold"}
guide = iw.ImageGuide(**ROD, name="Feed", tolerances={"width": "2 %"}, min_effective_index=1.05)
pair = iw.ImageGuide(**ROD, neighbour={"gap": "0.6 mm", "length": "4.7 mm"})
covered = iw.ImageGuide(**ROD, cover={"height": "1 mm"})
glued = iw.ImageGuide(**ROD, layer={"thickness": "5 um", "material": "Epoxy"})
chosen = iw.ImageGuide(material="PTFE", aspect_ratio=1, band="57-64 GHz", length="50 mm")
unknown = iw.ImageGuide(material=9.8, width="0.8 mm", height="0.4 mm")
field = guide.fields(ghz=78.5, x=[0.1, 0.3], y=[0.2], mode="even1")
frequency = skrf.Frequency(76, 81, 3, "GHz")

spec = iw.load_spec("study.yaml", allow=())
results = iw.solve(spec, jobs=1, scheduler=None, cache=True)
insulated, lines, corner, sized = results.designs
(sweep,) = results.sweeps

GRID = {"materials": ("PTFE", np.float64(9.8)), "aspect_ratios": range(1, 3), "author": None}
grid = iw.solve(GRID)
(case,) = iw.solve({"materials": [9.8], "aspect_ratios": np.ones(1), "methods": "vector"}).cases
(wide,) = iw.solve({"designs": [ROD | {"width": "1 mm", "band": "76-81 GHz"}]}).designs
(hopeless,) = iw.solve({"designs": [ROD | {"band": "40-110 GHz"}]}).designs
built = iw.build(GRID, formats=["csv", "json"], jobs=1, scheduler=None, cache=False, allow=())

feed = Path("feed.yaml")
feed.write_text("{materials: [{name: Rod, permittivity: 9.8}], aspect_ratios: [1]}")
accepted = iw.check("feed.yaml", update=True, jobs=1, scheduler=None, allow=())
feed.write_text("{materials: [{name: Rod, permittivity: 9.9}], aspect_ratios: [1]}")
checked = iw.check("feed.yaml")
compared = iw.diff("feed.baseline.json", "feed.yaml", jobs=1, scheduler=None, cache=True, allow=())
(entry,) = compared.difference.entries
changes = {(change.key, change.item): (change.old, change.new) for change in entry.changes}
(problem,) = raised(iw.solve, {"designs": [ROD | {"band": "W", "width": "wide"}]}).problems

rod = vector.Guide(permittivity=9.8, aspect_ratio=1)
on_sheet = vector.Guide(9.8, 1, sheet_thickness=0.2, sheet_permittivity=2.2)
on_layer = vector.Guide(9.8, 1, layer_thickness=0.05, layer_permittivity=3)
lidded = vector.Guide(9.8, 1, cover_height=1.5)
trapped = vector.Guide(9.8, 1, trough_half_width=2, trough_depth=1.5)
mode = vector.propagation(guide=on_sheet, frequencies=[1.3], mode="even1")
factors = vector.loss_factors(guide=on_layer, frequencies=[1.3], mode="even1", draft=False)
onset = vector.onset(guide=rod, mode="odd1", draft=False, near=1.4)
strip = vector.Guide(2.54, 1.5, sheet_thickness=1, sheet_permittivity=3.8)
leaky = vector.leaky_modes(guide=strip, frequency=1.0, max_leakage=3)
bent = vector.bent_mode(guide=rod, radius=8, B=1.3, draft=False)
bent_field = vector.bent_fields(guide=rod, radius=8, B=1.3, x=[-0.5, 0.5], y=[0.5])
