"""Provenance: the material data, and where it came from."""

from collections.abc import Iterator
from functools import partial

from markupsafe import Markup

from imagewg_report.locale import N_, _, deferred_, sentences
from imagewg_report.model.inputs import Design, Material
from imagewg_report.model.results import Results
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON
from imagewg_report.spec.catalogue import source_label

MAX_MATERIALS = 20
_TAN_DELTA = Markup("tan <i>δ</i>")
CATALOGUE_NOTE = N_(
    "Catalogue values are nominal and from secondary sources; they vary with grade and frequency."
)


def measured_at(material: Material) -> str:
    """The frequencies at which a catalogue entry was measured."""
    if material.measured_at is None:
        return _("not stated") if material.from_catalogue else "—"
    return "–".join(dict.fromkeys(typeset.given(f / 1e9) for f in material.measured_at)) + " GHz"


def _materials(design: Design) -> list[Material]:
    """The rod's material, and any that its layer or its sheet names."""
    parts = (part for part in (design.layer, design.sheet) if part)
    return [design.material, *(part.material for part in parts if part.material)]


def all_materials(spec: Spec) -> list[Material]:
    in_designs = [material for design in spec.designs for material in _materials(design)]
    return list(dict.fromkeys([*spec.materials, *in_designs]))


def make_tables(results: Results) -> Iterator[Table]:
    """The data of every material in the study, and where it came from."""
    materials = all_materials(results.spec)
    resistivity = _("Resistivity, Ω·cm") if any(each.resistivity for each in materials) else None
    given = partial(Column[Material], decimals="given")
    columns: list[Column[Material]] = [
        Column("material", _("Material"), lambda material: material.label),
        given("permittivity", EPSILON, lambda material: material.permittivity),
        given("loss_tangent", _TAN_DELTA, lambda each: each.loss_tangent, missing=_("not given")),
        given("resistivity_ohm_cm", resistivity, lambda m: m.resistivity and 100 * m.resistivity),
        Column("measured_at", _("Measured at"), measured_at),
        Column("source", _("Source"), lambda each: source_label(each) or deferred_("the spec")),
    ]
    notes = [_(CATALOGUE_NOTE)] if any(material.from_catalogue for material in materials) else []
    notes += dict.fromkeys(
        _("{name}: {note}", name=each.label, note=_(each.note)) for each in materials if each.note
    )
    note = sentences(*notes)
    yield tabulate(
        "materials", _("Material data"), columns, materials, note=note, max_rows=MAX_MATERIALS
    )
