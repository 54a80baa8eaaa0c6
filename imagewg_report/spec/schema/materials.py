"""Materials: from the catalogue, the user's own, or a catalogue entry with changes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, ClassVar

from imagewg_report.model.inputs import Material
from imagewg_report.spec import catalogue, limits
from imagewg_report.spec.parsing.numbers import looks_numeric, misplaced_tolerance
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, ParsedList, key
from imagewg_report.spec.schema.list_entries import as_list
from imagewg_report.spec.schema.uniqueness import unique
from imagewg_report.spec.yaml import key_matching
from imagewg_report.spec.yaml.nodes import Mapping, Node, Scalar, Sequence
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.text import fold, quote

_LOSS = {"loss_tangent", "resistivity"}


class MaterialSchema(MappingSchema):
    """A dielectric: a name from the catalogue, a relative permittivity, or these keys."""

    shorthand: ClassVar = {
        "type": ["string", "number"],
        "examples": [entry.name for entry in catalogue.CATALOGUE],
    }

    name: fields.Line = key("What the report calls it. With no permittivity: the material to copy.")
    permittivity: fields.RodPermittivity = key("The relative permittivity εr.")
    loss_tangent: fields.RodLossTangent = key("tan δ. Without it, the dielectric loss is unknown.")
    resistivity: fields.Resistivity = key("For a semiconductor. Adds conduction to the loss.")
    permittivity_tempco: fields.Coefficient = key("For `temperature`: εr's relative change per K.")
    expansion: fields.Coefficient = key("For `temperature`: its sizes' relative change per K.")
    measured_at: fields.FrequencyRange = key("The frequency or range at which the values hold.")
    source: fields.Line = key("Where the values come from.")

    @classmethod
    def expand(cls, node: Scalar | Sequence, log: ProblemLog) -> dict[str, Node]:
        return {"name": node}

    def material(self, known: "MaterialLookup") -> Material | None:
        """The material, in a place where a tolerance has no meaning."""
        for name in ("permittivity", "loss_tangent"):
            if (value := getattr(self, name)) and value.tolerance:
                self.reject(name, f"{name}: {misplaced_tolerance(self.location(name).text())}")
        return self.nominal(known)

    def nominal(self, known: "MaterialLookup") -> Material | None:
        """The material, starting from a known one unless it has a permittivity of its own."""
        if not self.has("permittivity"):
            start = self._named(known)
        elif self.permittivity:
            start = catalogue.unnamed_material(self.permittivity.nominal)
            start = replace(start, name=self.name or start.name)
        else:
            return None
        own: dict[str, Any] = {
            name: getattr(self, name) for name in self.model_fields_set - {"name", "permittivity"}
        }
        if self.loss_tangent:
            own["loss_tangent"] = self.loss_tangent.nominal
        if start is None or not own:
            return start
        if start.from_catalogue and own.keys() & _LOSS and _LOSS.isdisjoint(start.overridden):
            # The catalogue's tan δ or resistivity is the total loss, which must not count twice.
            start = catalogue.without_loss(start)
        return replace(start, **own, overridden=tuple(sorted({*start.overridden, *own})))

    def _named(self, known: "MaterialLookup") -> Material | None:
        if not self.has("name"):
            self.reject(None, "this material has no permittivity\nGive one, or a catalogue name.")
        elif self.name:
            try:
                return known.find(self.name, self.location("name") == self.location())
            except ValueError as error:
                self.reject("name", str(error))
        return None


BY_NAME = {
    "description": "Names, each with its permittivity or its own keys.",
    "type": "object",
    "propertyNames": {"not": {"enum": list(MaterialSchema.model_fields)}},
}
"""The JSON Schema of what `split_materials` accepts besides a `MaterialSchema`."""


class MaterialLookup:
    """The materials that a name may mean: the spec's own first, then the catalogue's."""

    def __init__(self, own: dict[str, Material | None]) -> None:
        self._own = own
        self._by_spelling: dict[str, list[str]] = defaultdict(list)
        for name in own:
            self._by_spelling[fold(name)].append(name)

    def find(self, name: str, may_be_number: bool) -> Material | None:
        """The material of that name, or None if a problem in it has been reported already."""
        if name in self._own:
            return self._own[name]
        if may_be_number and looks_numeric(name):
            return catalogue.parse_material(name)
        entry = catalogue.find_material(name)
        alike = self._by_spelling[fold(name)]
        if entry and not alike:
            alike = self._by_spelling[fold(entry.name)]
        if len(alike) > 1:
            raise ValueError(
                f"{quote(name)} could be {quote(alike[0])} or {quote(alike[1])}\n"
                "Spell it exactly as in `materials`."
            )
        if alike:
            return self._own[alike[0]]
        if entry is None:
            raise catalogue.unknown_material(name, islice(self._own, 200))
        return entry


def read_materials(
    entries: ParsedList[MaterialSchema], spec: MappingSchema
) -> tuple[tuple[Material, ...], MaterialLookup]:
    """The spec's list of materials, and the lookup in which the rest of it finds them."""
    catalogue_only = MaterialLookup({})
    read = [(entry, entry.material(catalogue_only)) for entry in entries]
    valid = [(material, entry.location("name")) for entry, material in read if material]
    materials = unique(valid, spec, "the material", lambda material: material.name)
    invalid = dict.fromkeys(entry.name for entry, material in read if entry.name and not material)
    return materials, MaterialLookup(invalid | {material.name: material for material in materials})


def split_materials(node: Node, log: ProblemLog) -> tuple[Node, ...]:
    """The entries of `materials`, where `{Alumina: 9.8, PTFE: 2.08}` is two."""
    entries: list[Node] = []
    for item in as_list(node, log):
        if len(entries) > limits.MAX_MATERIALS:
            break
        if isinstance(item, Mapping) and _keyed_by_name(item):
            entries.extend(_named_entries(item, log))
        else:
            entries.append(item)
    return tuple(entries)


def _keyed_by_name(mapping: Mapping) -> bool:
    """Whether no key is, or is meant for, one of a material's own."""
    typed, own = mapping.keys(), MaterialSchema.model_fields
    return bool(typed) and not any(
        name in own or key_matching.closest_key(name, own, min_similarity=0.8)
        for name in typed[:10]
    )


def _named_entries(mapping: Mapping, log: ProblemLog) -> Iterator[Mapping]:
    named = key_matching.distinct(mapping, log, identity=str)
    for name, value in islice(named, limits.MAX_MATERIALS + 1):
        naming = (replace(name, text="name"), name)
        if isinstance(value, Mapping):
            yield Mapping(name.at, ((naming, *value.layers[0]), *value.layers[1:]))
        elif isinstance(value, Scalar) and value.empty:
            yield Mapping(name.at, ((naming,),))
        else:
            yield Mapping(name.at, ((naming, (replace(name, text="permittivity"), value)),))
