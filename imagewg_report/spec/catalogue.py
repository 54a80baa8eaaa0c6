"""The materials, metals, waveguides and bands that a spec may name.

Material values are nominal and from secondary sources: they vary with grade and frequency.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from imagewg_report.locale import N_, deferred_
from imagewg_report.model.inputs import Band, Material, Waveguide
from imagewg_report.spec.parsing.bands import parse_edges
from imagewg_report.spec.parsing.numbers import looks_numeric, misplaced_tolerance, normalise
from imagewg_report.spec.parsing.quantities import parse_permittivity
from imagewg_report.support.text import fold, listing, nearest, quote, suggestion

_GOLDSMITH = N_("Goldsmith, Quasioptical Systems (as quoted)")
_RIDDLE = N_("Riddle et al. 2003 (as quoted)")
_POZAR = N_("Pozar, Microwave Engineering (as quoted)")
_ARTOOLS = N_("artools' material table")
_OWN_LOSS = N_("{source}; loss from the spec")

_LOSS_NOTES = {
    "Rexolite": N_("Goldsmith (as quoted) gives tan δ 2e-3 at 140 GHz, four times this value."),
    "Silicon": N_(
        "Float-zone silicon has been measured at tan δ down to 1.5e-5. For that grade, use "
        "High-resistivity silicon."
    ),
    "High-resistivity silicon": N_(
        "The loss is that of conduction at 10 kΩ·cm: tan δ 1.5e-4 at 100 "
        "GHz. The best samples measure a tenth of that, so give your wafer's resistivity."
    ),
    "Gallium arsenide": N_("Undoped crystals lose far less: see Semi-insulating GaAs."),
    "Kapton": N_("The same source gives tan δ 4.2e-3 at 220 GHz and 6.4e-3 at 300 GHz."),
    "PEEK": N_("The source has no loss tangent. Give one to get the dielectric loss."),
}
"""The notes that no longer apply once a spec gives its own loss."""
_NOTES = {
    **_LOSS_NOTES,
    "Fused quartz": N_(
        "NIST measured εr 3.87 ± 0.03 for fused silica, up to 325 GHz (data set mds2-3042)."
    ),
}


def _entry(
    name: str,
    permittivity: float,
    loss_tangent: float | None,
    gigahertz: tuple[float, float] | None,
    source: str,
    resistivity: float | None = None,
) -> Material:
    return Material(
        name,
        permittivity,
        loss_tangent,
        resistivity,
        measured_at=(gigahertz[0] * 1e9, gigahertz[1] * 1e9) if gigahertz else None,
        source=source,
        from_catalogue=True,
        note=_NOTES.get(name),
    )


# An entry's values and source are in the hash of every spec that names it. Its note is not.
CATALOGUE = (
    _entry(N_("PTFE"), 2.07, 5.3e-4, (90, 270), _GOLDSMITH),
    _entry(N_("Polyethylene"), 2.31, 3.6e-4, (90, 270), _GOLDSMITH),
    _entry(N_("Polypropylene"), 2.26, 5.6e-4, (90, 270), _GOLDSMITH),
    _entry(N_("TPX"), 2.13, 5e-4, (70, 270), _GOLDSMITH),
    _entry(N_("Polystyrene"), 2.53, 2e-3, (140, 140), _GOLDSMITH),
    _entry(N_("Rexolite"), 2.54, 5e-4, (10.7, 10.7), _RIDDLE),
    _entry("RT/duroid 5880", 2.20, 9e-4, (10, 10), N_("maker's data (as quoted)")),
    _entry(N_("Fused quartz"), 3.8, 1.5e-4, None, N_("scikit-rf's material table")),
    _entry(N_("Alumina"), 9.7, 7.4e-4, None, _ARTOOLS),
    _entry(N_("Silicon"), 11.68, 6e-4, (90, 450), _GOLDSMITH),
    _entry(N_("Gallium arsenide"), 13.0, 6e-3, (3, 10), _POZAR),
    _entry(
        N_("High-resistivity silicon"),
        11.68,
        None,
        (80, 600),
        N_("nominal resistivity; see arXiv 1812.03785 and 2207.13818"),
        resistivity=100.0,
    ),
    _entry(
        N_("Semi-insulating GaAs"),
        12.89,
        4.9e-4,
        (750, 750),
        N_("Franta, via refractiveindex.info"),
    ),
    _entry(N_("Kapton"), 3.42, 1.9e-3, (140, 140), N_("Sahin, via refractiveindex.info")),
    _entry(N_("COC"), 2.31, 6e-4, (1000, 1000), N_("a review's index and absorption (as quoted)")),
    _entry(N_("PEEK"), 3.12, None, (60, 60), N_("radome data in a radar handbook (as quoted)")),
    _entry(N_("Epoxy"), 2.6, 0.02, None, N_("Stycast 1266 in artools' material table")),
    _entry("RO3006", 6.15, 1.5e-3, None, _ARTOOLS),
    _entry("RO3035", 3.5, 1.7e-3, None, _ARTOOLS),
)

METALS = {
    N_("copper"): 5.813e7,
    N_("silver"): 6.173e7,
    N_("gold"): 4.098e7,
    N_("aluminium"): 3.816e7,
    N_("brass"): 2.564e7,
    N_("stainless steel"): 1.1e6,
}
"""Conductivity in S/m (Pozar, Microwave Engineering, as quoted)."""

METAL_COEFFICIENTS = {
    "copper": {"resistivity_tempco": 0.0039, "expansion": 17e-6},
    "aluminium": {"resistivity_tempco": 0.0039, "expansion": 23.1e-6},
    "gold": {"resistivity_tempco": 0.0034, "expansion": 14e-6},
    "brass": {"resistivity_tempco": 0.0015, "expansion": 19e-6},
}
"""Per kelvin (handbook values, as quoted)."""

_STANDARD_GUIDES = (
    ("WR-90", 22.86, 10.16, 8.2, 12.4, "R100"),
    ("WR-75", 19.05, 9.525, 10, 15, "R120"),
    ("WR-62", 15.7988, 7.8994, 12.4, 18, "R140"),
    ("WR-51", 12.954, 6.477, 15, 22, "R180"),
    ("WR-42", 10.668, 4.318, 18, 26.5, "K R220"),
    ("WR-34", 8.636, 4.318, 22, 33, "R260"),
    ("WR-28", 7.112, 3.556, 26.5, 40, "Ka R320"),
    ("WR-22", 5.6896, 2.8448, 33, 50, "Q R400"),
    ("WR-19", 4.7752, 2.3876, 40, 60, "U R500"),
    ("WR-15", 3.7592, 1.8796, 50, 75, "V R620 WM-3759"),
    ("WR-12", 3.0988, 1.5494, 60, 90, "E R740 WM-3099"),
    ("WR-10", 2.54, 1.27, 75, 110, "W R900 WM-2540"),
    ("WR-8", 2.032, 1.016, 90, 140, "F WR-08 R1200 WM-2032"),
    ("WR-6.5", 1.651, 0.8255, 110, 170, "D WR-6 WR-06 R1400 WM-1651"),
    ("WR-5.1", 1.2954, 0.6477, 140, 220, "G WR-5 WR-05 R1800 WM-1295"),
    ("WR-4.3", 1.0922, 0.5461, 170, 260, "R2200 WM-1092"),
    ("WR-3.4", 0.8636, 0.4318, 220, 330, "R2600 WM-864"),
    ("WR-2.8", 0.7112, 0.3556, 260, 400, ""),
    ("WR-2.2", 0.5588, 0.2794, 330, 500, ""),
    ("WR-1.5", 0.381, 0.1905, 500, 750, ""),
    ("WM-570", 0.57, 0.285, 330, 500, ""),
    ("WM-380", 0.38, 0.19, 500, 750, ""),
    ("WM-250", 0.25, 0.125, 750, 1100, ""),
)
"""Name, inner width and height in mm, band in GHz, and other names. The figures are from the tables
of scikit-rf and WaveguideModes.jl, with the customary edges for WR-42 and WR-22."""

BANDS = tuple(Band(low * 1e9, high * 1e9, name) for name, _, _, low, high, _ in _STANDARD_GUIDES)
WAVEGUIDES = {
    name: Waveguide(float(f"{width}e-3"), float(f"{height}e-3"), name)
    for name, width, height, *_ in _STANDARD_GUIDES
}
"""By the name that each shares with its band."""

ALIASES: dict[str, tuple[str, ...]] = {
    "PTFE": ("Teflon", "聚四氟乙烯", "特氟龙", "铁氟龙"),
    "Polyethylene": ("PE", "HDPE", "聚乙烯", "高密度聚乙烯"),
    "Polypropylene": ("PP", "聚丙烯"),
    "TPX": ("Polymethylpentene", "聚甲基戊烯"),
    "Polystyrene": ("PS", "聚苯乙烯"),
    "Rexolite": ("Cross-linked polystyrene", "交联聚苯乙烯"),
    "RT/duroid 5880": ("Duroid 5880",),
    "Fused quartz": ("Fused silica", "熔融石英", "熔石英", "石英玻璃"),
    "Alumina": ("Al2O3", "氧化铝", "氧化铝陶瓷", "三氧化二铝"),
    "Silicon": ("Si", "硅"),
    "Gallium arsenide": ("GaAs", "砷化镓"),
    "High-resistivity silicon": ("HR silicon", "Float-zone silicon", "HR Si", "高阻硅", "区熔硅"),
    "Semi-insulating GaAs": ("Undoped GaAs", "半绝缘砷化镓"),
    "Kapton": ("Polyimide", "聚酰亚胺"),
    "COC": ("TOPAS", "Zeonex", "环烯烃共聚物"),
    "PEEK": ("Polyether ether ketone", "聚醚醚酮"),
    "Epoxy": ("Stycast 1266", "环氧树脂"),
    "RO3006": ("Rogers RO3006",),
    "RO3035": ("Rogers RO3035",),
    "copper": ("Cu", "铜", "紫铜"),
    "silver": ("Ag", "银"),
    "gold": ("Au", "金"),
    "aluminium": ("aluminum", "Al", "铝"),
    "brass": ("黄铜",),
    "stainless steel": ("不锈钢",),
    **{
        name: (*others.split(), *(f"BJ{number}" for number in re.findall(r"\bR(\d+)", others)))
        for name, *_, others in _STANDARD_GUIDES
    },
}
"""The other names of a material, metal or band, by its own."""


def names_of(name: str) -> tuple[str, ...]:
    """Every name of a material, metal or band, its own first."""
    return (name, *ALIASES.get(name, ()))


_MATERIALS = {fold(name): entry for entry in CATALOGUE for name in names_of(entry.name)}
_METALS = {fold(name): metal for metal in METALS for name in names_of(metal)}
_BANDS = {fold(name): band for band in BANDS for name in names_of(str(band.name))}


def find_material(name: str) -> Material | None:
    """The catalogue's entry under a name or an alias."""
    return _MATERIALS.get(fold(re.sub("[®™]", "", name)))


def without_loss(entry: Material) -> Material:
    """A catalogue entry that is ready to take its loss from the spec."""
    return replace(
        entry,
        loss_tangent=None,
        resistivity=None,
        source=_OWN_LOSS.format(source=entry.source),
        note=None if entry.name in _LOSS_NOTES else entry.note,
    )


def source_label(material: Material) -> str | None:
    """The source to show. In a message or a table, a catalogue's is in the report's language."""
    if not material.from_catalogue or "source" in material.overridden:
        return material.source
    source = deferred_(str(_MATERIALS[fold(material.name)].source))
    return source if source == material.source else deferred_(_OWN_LOSS, source=source)


def unknown_material(name: str, others: Iterable[str] = ()) -> ValueError:
    """The error for a name that is neither in the catalogue nor among the `others`."""
    if re.match(r"[\d.,]+ ?[±+]", normalise(name)):
        return misplaced_tolerance(name)
    known = [*others, *(alias for entry in CATALOGUE for alias in names_of(entry.name))]
    guess = nearest(name, known)
    remedy = f"Did you mean {quote(guess)}? If not, give" if guess else "Give"
    return ValueError(
        f"there is no material {quote(name)}\n"
        f"{remedy} its permittivity, or pick a name from `imagewg-report materials`."
    )


def unnamed_material(permittivity: float) -> Material:
    """A material known only by its permittivity."""
    return Material(f"εr {repr(permittivity).removesuffix('.0')}", permittivity)


def parse_material(text: str) -> Material:
    """A material from the catalogue, or from its permittivity alone."""
    if looks_numeric(text):
        return unnamed_material(parse_permittivity(text))
    if entry := find_material(text):
        return entry
    raise unknown_material(text)


def parse_metal(text: str) -> str:
    """A metal's name in `METALS`."""
    if metal := _METALS.get(fold(text)):
        return metal
    raise ValueError(
        f"there is no metal {quote(text)}\n"
        f"{suggestion(text, METALS)} For any other, write {{conductivity: 5.8e7 S/m}}."
    )


def parse_waveguide(text: str) -> Waveguide:
    """The standard waveguide under any name of its band, such as `WR-12`, `R740` or `E-band`."""
    if band := _find_band(text):
        return WAVEGUIDES[str(band.name)]
    raise ValueError(
        f"there is no waveguide {quote(text)}\n"
        f"{suggestion(text, WAVEGUIDES)} For any other, write {{width: 3 mm, height: 1.5 mm}}."
    )


def _find_band(name: str) -> Band | None:
    return _BANDS.get(re.sub("(band|波段|频段)$", "", fold(name)))


def parse_band(text: str) -> Band:
    """A standard band, such as `WR-10` or `W-band`, or frequencies, such as `76-81 GHz`."""
    if band := _find_band(text):
        return band
    if not re.match(r"[-+.(\d]", normalise(text)):
        choices = (" or ".join([n, *filter(str.isalpha, ALIASES[n])]) for n in WAVEGUIDES)
        raise ValueError(
            f"there is no band {quote(text)}\nGive its edges, as {{from: 76 GHz, to: 81 GHz}}, "
            f"or one of {listing(choices, 'and')}."
        )
    return Band(*parse_edges(text))
