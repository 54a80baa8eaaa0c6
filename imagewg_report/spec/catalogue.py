"""The materials, metals and bands that a spec may name.

Material values are nominal and taken at second hand: they vary with grade and frequency.
"""

import re
from collections.abc import Iterable

from .numerals import looks_numeric
from .quantities import parse_frequency_range, parse_permittivity
from .text import fold, listing, nearest, quote, suggestion
from .values import Band, Material

_GOLDSMITH = "Goldsmith, Quasioptical Systems (as quoted)"
_RIDDLE = "Riddle et al. 2003 (as quoted)"
_POZAR = "Pozar, Microwave Engineering (as quoted)"

CATALOGUE = tuple(
    Material(name, permittivity, loss_tangent, None, measured_at, source, from_catalogue=True)
    for name, permittivity, loss_tangent, measured_at, source in (
        ("PTFE", 2.07, 5.3e-4, (90e9, 270e9), _GOLDSMITH),
        ("Polyethylene", 2.31, 3.6e-4, (90e9, 270e9), _GOLDSMITH),
        ("Polypropylene", 2.26, 5.6e-4, (90e9, 270e9), _GOLDSMITH),
        ("TPX", 2.13, 5e-4, (70e9, 270e9), _GOLDSMITH),
        ("Polystyrene", 2.53, 2e-3, (140e9, 140e9), _GOLDSMITH),
        ("Rexolite", 2.54, 5e-4, (10.7e9, 10.7e9), _RIDDLE),
        ("RT/duroid 5880", 2.20, 9e-4, (10e9, 10e9), "maker's data (as quoted)"),
        ("Fused quartz", 3.8, 1.5e-4, None, "scikit-rf's material table"),
        ("Alumina", 9.7, 7.4e-4, None, "artools' material table"),
        ("Silicon", 11.68, 6e-4, (90e9, 450e9), _GOLDSMITH),
        ("Gallium arsenide", 13.0, 6e-3, (3e9, 10e9), _POZAR),
    )
)

METALS = {
    "copper": 5.813e7,
    "silver": 6.173e7,
    "gold": 4.098e7,
    "aluminium": 3.816e7,
    "brass": 2.564e7,
    "stainless steel": 1.1e6,
}
"""Conductivity in S/m (Pozar, Microwave Engineering, as quoted)."""

BANDS = tuple(
    Band(low * 1e9, high * 1e9, name)
    for name, low, high in (
        ("WR-42", 18, 26.5),
        ("WR-34", 22, 33),
        ("WR-28", 26.5, 40),
        ("WR-22", 33, 50),
        ("WR-19", 40, 60),
        ("WR-15", 50, 75),
        ("WR-12", 60, 90),
        ("WR-10", 75, 110),
        ("WR-8", 90, 140),
        ("WR-6.5", 110, 170),
        ("WR-5.1", 140, 220),
        ("WR-4.3", 170, 260),
        ("WR-3.4", 220, 330),
    )
)
"""Waveguide bands, after scikit-rf's table, with the customary edges for WR-42 and WR-22."""

ALIASES: dict[str, tuple[str, ...]] = {
    "PTFE": ("Teflon",),
    "Polyethylene": ("PE", "HDPE"),
    "Polypropylene": ("PP",),
    "TPX": ("Polymethylpentene",),
    "Polystyrene": ("PS",),
    "Rexolite": ("Cross-linked polystyrene",),
    "RT/duroid 5880": ("Duroid 5880",),
    "Fused quartz": ("Fused silica",),
    "Alumina": ("Al2O3",),
    "Silicon": ("Si", "High-resistivity silicon"),
    "Gallium arsenide": ("GaAs",),
    "copper": ("Cu",),
    "silver": ("Ag",),
    "gold": ("Au",),
    "aluminium": ("aluminum", "Al"),
    "WR-42": ("K",),
    "WR-28": ("Ka",),
    "WR-22": ("Q",),
    "WR-19": ("U",),
    "WR-15": ("V",),
    "WR-12": ("E",),
    "WR-10": ("W",),
    "WR-8": ("F", "WR-08"),
    "WR-6.5": ("D", "WR-6", "WR-06"),
    "WR-5.1": ("G", "WR-5", "WR-05"),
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


def unknown_material(name: str, others: Iterable[str] = ()) -> ValueError:
    """The error for a name that is neither in the catalogue nor among the `others`."""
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


def parse_band(text: str) -> Band:
    """A standard band, such as `WR-10` or `W-band`, or a range, such as `76-81 GHz`."""
    if band := _BANDS.get(fold(text).removesuffix("band")):
        return band
    if not re.match(r"[-+.\d]", text):
        choices = (" or ".join(names_of(str(band.name))[:2]) for band in BANDS)
        raise ValueError(
            f"there is no band {quote(text)}\nGive its edges, as {{from: 76 GHz, to: 81 GHz}}, "
            f"or one of {listing(choices, 'and')}."
        )
    return Band(*parse_frequency_range(text))
