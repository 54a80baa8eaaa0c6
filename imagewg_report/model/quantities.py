"""What each key of the results is called, and how closely its figure repeats."""

from typing import NamedTuple


class Quantity(NamedTuple):
    """Two figures agree within the method's tolerance × `slack` × the larger of them or `floor`.

    In `words`, `{}` is the name that the figure is listed under: a mode, say.
    """

    words: str
    unit: str = ""
    slack: float = 1
    floor: float = 0


_INTEGRAL = 3  # integrals of the field, which interpolation across a band holds to 1e-4
_CLEARANCE = 50  # read off samples of the field, so any change of grid moves it most

QUANTITIES = {
    # Those that matter most come first: it is the order in which changes are listed.
    "lost": Quantity("key {}"),
    "verdict": Quantity("verdict"),
    "requirements": Quantity("requirement {}"),
    "status": Quantity("solve"),
    "single_mode_limit_ghz": Quantity("single-mode limit", "GHz"),
    "single_mode_limit": Quantity("single-mode limit", "B"),
    "usable_from_ghz": Quantity("usable from", "GHz"),
    "usable_from": Quantity("usable from", "B"),
    "first_higher_modes": Quantity("first higher mode"),
    "fractional_bandwidth": Quantity("fractional bandwidth", floor=1),
    "upper_margin": Quantity("upper margin", floor=1),
    "lower_margin": Quantity("lower margin", floor=1),
    "worst_case_limit_ghz": Quantity("worst-case limit", "GHz"),
    "worst_case_usable_from_ghz": Quantity("worst-case usable from", "GHz"),
    "worst_loss_db_per_m": Quantity("worst loss", "dB/m", _INTEGRAL, 1e-3),
    "worst_case_loss_db_per_m": Quantity("worst-case loss", "dB/m", _INTEGRAL, 1e-3),
    "name": Quantity("name"),
    "material": Quantity("material"),
    "permittivity": Quantity("permittivity"),
    "width_mm": Quantity("width", "mm"),
    "height_mm": Quantity("height", "mm"),
    "aspect_ratio": Quantity("a/b"),
    "from": Quantity("band's bottom", "GHz"),
    "to": Quantity("band's top", "GHz"),
    "sized": Quantity("sized by the program"),
    "min_effective_index": Quantity("least effective index"),
    # A design's inputs go by their whole paths.
    "inputs.layer.thickness_um": Quantity("layer thickness", "µm"),
    "inputs.layer.permittivity": Quantity("layer permittivity"),
    "inputs.layer.loss_tangent": Quantity("layer loss tangent"),
    "inputs.material.loss_tangent": Quantity("loss tangent"),
    "inputs.material.resistivity_ohm_cm": Quantity("resistivity", "Ω·cm"),
    "inputs.ground.metal": Quantity("ground metal"),
    "inputs.ground.conductivity_s_per_m": Quantity("ground conductivity", "S/m"),
    "inputs.ground.roughness_um": Quantity("ground roughness", "µm"),
    "inputs.length_mm": Quantity("length", "mm"),
    "inputs.requirements.single_mode": Quantity("single_mode required"),
    "inputs.requirements.max_loss_db_per_m": Quantity("max_loss", "dB/m"),
    "inputs.requirements.max_worst_case_loss_db_per_m": Quantity("max_worst_case_loss", "dB/m"),
    "inputs.tolerances.width": Quantity("width tolerance"),
    "inputs.tolerances.height": Quantity("height tolerance"),
    "inputs.tolerances.permittivity": Quantity("permittivity tolerance"),
    "inputs.tolerances.layer_thickness": Quantity("layer thickness tolerance"),
    "inputs.sizing.height_mm": Quantity("fixed height", "mm"),
    "inputs.sizing.aspect_ratio": Quantity("fixed a/b"),
    "inputs.sizing.margin": Quantity("sizing margin"),
    "inputs.sizing.step_mm": Quantity("sizing step", "mm"),
    "inputs.frequencies_ghz": Quantity("spot frequencies", "GHz"),
    "inputs.material.measured_from_ghz": Quantity("material measured from", "GHz"),
    "inputs.material.measured_to_ghz": Quantity("material measured up to", "GHz"),
    "edc": Quantity("results"),
    "vector": Quantity("results"),
    "ignores_layer": Quantity("ignores a layer"),
    "nearest_size": Quantity("nearest passing size"),
    "widest_band": Quantity("widest band"),
    "from_ghz": Quantity("bottom", "GHz"),
    "to_ghz": Quantity("top", "GHz"),
    "cutoffs_ghz": Quantity("cut-off of {}", "GHz"),
    "cutoffs": Quantity("cut-off of {}", "B"),
    "character": Quantity("character of {}"),
    "resembles": Quantity("{} resembles"),
    "hybrid": Quantity("{} is a hybrid"),
    "ex_share": Quantity("Ex share of {}", floor=1),
    "tolerances": Quantity("tolerance on {}"),
    # A shift is a small difference of two frequencies. Its floor is a share of the limit.
    "limit_shift_ghz": Quantity("limit's shift by {}", "GHz", floor=0.02),
    "usable_from_shift_ghz": Quantity("usable from's shift by {}", "GHz", floor=0.02),
    "points": Quantity("figures at {}"),
    "n_eff": Quantity("effective index at {}"),
    "guide_wavelength_mm": Quantity("guide wavelength at {}", "mm"),
    "group_index": Quantity("group index at {}"),
    "group_delay_ns_per_m": Quantity("group delay at {}", "ns/m"),
    "delay_ps": Quantity("delay at {}", "ps"),
    # Dispersion passes through zero. Its floor is at 1 GHz, and falls as 1/f: f·dn_g/df = 12.
    "dispersion_ps_per_ghz_m": Quantity("dispersion at {}", "ps/(GHz·m)", floor=4e4),
    "total_loss_db_per_m": Quantity("total loss at {}", "dB/m", _INTEGRAL, 1e-3),
    "dielectric_loss_db_per_m": Quantity("dielectric loss at {}", "dB/m", _INTEGRAL, 1e-3),
    "conductor_loss_db_per_m": Quantity("conductor loss at {}", "dB/m", _INTEGRAL, 1e-3),
    "insertion_loss_db": Quantity("insertion loss at {}", "dB", _INTEGRAL, 1e-5),
    "power_in_rod": Quantity("share of power in the rod at {}", "", _INTEGRAL, 1e-3),
    "clearance_side_mm": Quantity("side clearance at {}", "mm", _CLEARANCE, 0.01),
    "clearance_top_mm": Quantity("top clearance at {}", "mm", _CLEARANCE, 0.01),
    "figures": Quantity("figure for {}"),
    "computed": Quantity("computed {}", "B"),
    "printed": Quantity("printed {}"),
    "agrees": Quantity("agreement of {}"),
}
