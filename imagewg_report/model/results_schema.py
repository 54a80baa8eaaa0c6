"""What a file in results format 1 holds.

Only the keys that say what an entry is, and its main figures, are required. The format may gain
keys, so a file may lack newer ones, and any that this program does not know are dropped.
"""

from typing import Annotated, Literal, Required

from pydantic import ConfigDict, FailFast, Field, TypeAdapter
from typing_extensions import TypedDict

Number = Annotated[float, Field(ge=-1e30, le=1e30)]
Positive = Annotated[float, Field(ge=1e-30, le=1e30)]
Permittivity = Annotated[float, Field(gt=1, le=1e6)]
Text = Annotated[str, Field(max_length=5_000)]
Texts = Annotated[list[Text], FailFast()]


class Failed(TypedDict):
    status: Literal["failed"]
    reason: Text


class Character(TypedDict, total=False):
    resembles: Texts
    ex_share: Number
    hybrid: bool


class Solved(TypedDict, total=False):
    status: Required[Literal["ok"]]
    first_higher_modes: Required[Texts]
    character: dict[Text, Character]
    fractional_bandwidth: Number | None
    warning: Text


class CaseLimits(Solved):
    cutoffs: dict[Text, Number]
    single_mode_limit: Positive
    usable_from: Positive | None


class Case(TypedDict, total=False):
    material: Required[Text]
    permittivity: Required[Permittivity]
    aspect_ratio: Required[Positive]
    edc: Required[CaseLimits]
    vector: Annotated[CaseLimits | Failed, Field(discriminator="status")] | None


class DesignLimits(Solved, total=False):
    cutoffs_ghz: Required[dict[Text, Number]]
    single_mode_limit_ghz: Required[Positive]
    usable_from_ghz: Required[Positive | None]
    ignores_layer: bool


class Point(TypedDict, total=False):
    frequency_ghz: Required[Positive]
    n_eff: Required[Number | None]
    group_index: Number | None
    guide_wavelength_mm: Number | None
    group_delay_ns_per_m: Number | None
    dispersion_ps_per_ghz_m: Number | None
    power_in_rod: Number | None
    clearance_side_mm: Number | None
    clearance_top_mm: Number | None
    dielectric_loss_db_per_m: Number | None
    conductor_loss_db_per_m: Number | None
    total_loss_db_per_m: Number | None
    insertion_loss_db: Number | None
    delay_ps: Number | None


class Shifts(TypedDict, total=False):
    limit_shift_ghz: Number
    usable_from_shift_ghz: Number | None


class UsableBand(TypedDict, total=False):
    from_ghz: Number | None
    to_ghz: Number
    fractional_bandwidth: Number | None


class Analysis(DesignLimits, total=False):
    upper_margin: Number | None
    lower_margin: Number | None
    worst_case_limit_ghz: Number
    worst_case_usable_from_ghz: Number | None
    worst_loss_db_per_m: Number | None
    worst_case_loss_db_per_m: Number | None
    widest_band: UsableBand | None
    tolerances: dict[Text, Shifts]
    points: Required[Annotated[list[Point], FailFast()]]


class Size(TypedDict):
    width_mm: Positive | None
    height_mm: Positive | None


class Requirement(TypedDict):
    passed: bool


Band = TypedDict("Band", {"from": Positive, "to": Positive})


class MaterialInputs(TypedDict, total=False):
    loss_tangent: Number | None
    resistivity_ohm_cm: Number | None
    measured_from_ghz: Number | None
    measured_to_ghz: Number | None
    source: Text | None


class Ground(TypedDict, total=False):
    metal: Text | None
    conductivity_s_per_m: Number
    roughness_um: Number


class Layer(TypedDict, total=False):
    thickness_um: Number
    permittivity: Number
    loss_tangent: Number | None


class Tolerance(TypedDict, total=False):
    minus: Number
    plus: Number
    minus_um: Number
    plus_um: Number
    minus_fraction: Number
    plus_fraction: Number


class Tolerances(TypedDict, total=False):
    width: Tolerance | None
    height: Tolerance | None
    permittivity: Tolerance | None
    layer_thickness: Tolerance | None


class RequiredLimits(TypedDict, total=False):
    single_mode: bool
    max_loss_db_per_m: Number | None
    max_worst_case_loss_db_per_m: Number | None


class Sizing(TypedDict, total=False):
    height_mm: Number | None
    aspect_ratio: Number | None
    margin: Number
    step_mm: Number | None


class Inputs(TypedDict, total=False):
    material: MaterialInputs
    band_name: Text | None
    frequencies_ghz: Annotated[list[Number], FailFast()]
    ground: Ground
    layer: Layer | None
    length_mm: Number | None
    tolerances: Tolerances
    requirements: RequiredLimits
    sizing: Sizing


class Design(Size, total=False):
    name: Required[Text]
    material: Text
    permittivity: Required[Permittivity]
    aspect_ratio: Positive | None
    sized: bool
    band_ghz: Required[Band]
    inputs: Inputs
    verdict: Required[Text | None]
    requirements: Required[dict[Text, Requirement]]
    nearest_size: Size | None
    edc: Required[DesignLimits | None]
    vector: Required[Annotated[Analysis | Failed, Field(discriminator="status")]]
    warnings: Texts


class Published(TypedDict):
    mode: Text
    permittivity: Permittivity
    aspect_ratio: Positive
    formula: Text
    printed: Text
    computed: Number
    agrees: bool


class Comparison(TypedDict):
    title: Text
    figures: Annotated[list[Published], FailFast()]


class File(TypedDict, total=False):
    __pydantic_config__ = ConfigDict(strict=True, allow_inf_nan=False)  # type: ignore[misc]

    format: Required[Annotated[int, Field(ge=1, le=1)]]
    spec_sha256: Required[Text]
    own_sha256: Text
    min_effective_index: Annotated[float, Field(gt=1, le=1e3)]
    cases: Required[Annotated[list[Case], FailFast()]]
    designs: Required[Annotated[list[Design], FailFast()]]
    comparisons: Annotated[list[Comparison], FailFast()]


RESULTS = TypeAdapter(File)
