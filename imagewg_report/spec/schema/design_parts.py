"""The parts of a design: its band and its ground plane."""

from typing import Annotated, ClassVar

from imagewg_report.model.inputs import Band, Ground
from imagewg_report.spec import catalogue
from imagewg_report.spec.parsing.numbers import looks_numeric
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, Parser, key
from imagewg_report.spec.schema.list_entries import as_list, share_unit
from imagewg_report.spec.yaml.nodes import Node, Scalar, Sequence
from imagewg_report.spec.yaml.problem_log import ProblemLog

COPPER = Ground("copper", catalogue.METALS["copper"])

_BAND_NAMES = fields.suggested(
    *(str(band.name) for band in catalogue.BANDS), "76-81 GHz", "94 GHz", "94 ± 2 GHz"
)
_METAL_NAMES = fields.suggested(*catalogue.METALS)


class BandSchema(MappingSchema):
    """A band: a standard name, 76-81 GHz, 94 GHz, 94 ± 2 GHz, or these keys."""

    shorthand: ClassVar = {
        **_BAND_NAMES,
        "type": ["string", "array"],
        "minItems": 1,
        "maxItems": 2,
        "errorMessage": "Give a name such as WR-10, or frequencies with a unit, such as 76-81 GHz.",
    }

    from_: fields.LowerEdge = key("The lower edge; by default in the unit of `to`.", name="from")
    to: fields.Frequency = key("The upper edge, with its unit.")
    name: Annotated[Band | None, Parser(catalogue.parse_band, _BAND_NAMES)] = key(
        "A standard band, such as WR-10 or W, in place of the edges."
    )

    @classmethod
    def expand(cls, node: Scalar | Sequence, log: ProblemLog) -> dict[str, Node]:
        match as_list(node, log) if isinstance(node, Sequence) else (node,):
            case [whole]:
                return {"name": whole}
            case [low, high]:
                return {"from": low, "to": high}
        raise ValueError("a band has two edges\nWrite {from: 76 GHz, to: 81 GHz}.")

    @classmethod
    def complete(cls, given: dict[str, Node]) -> dict[str, Node]:
        if "from" in given and "to" in given:
            return given | {"from": share_unit([given["from"], given["to"]])[0]}
        return given

    def band(self) -> Band | None:
        if self.has("name"):
            if self.has("from") or self.has("to"):
                self.reject("name", "the band has both a name and edges\nKeep one or the other.")
            return self.name
        if not (self.has("from") and self.has("to")):
            self.reject(None, "the band lacks an edge\nWrite {from: 76 GHz, to: 81 GHz}.")
        if not (self.from_ and self.to):
            return None
        if self.from_ > self.to:
            self.reject("from", "the band runs from high to low\nMake `from` the lower frequency.")
        return Band(self.from_, self.to)


class GroundSchema(MappingSchema):
    """The ground plane: a metal's name, or these keys."""

    shorthand: ClassVar = {**_METAL_NAMES, "type": ["string", "number"]}

    metal: Annotated[str, Parser(catalogue.parse_metal, _METAL_NAMES)] = key(
        "The plane's metal, in place of a conductivity.", "copper"
    )
    conductivity: fields.Conductivity = key("In S/m, in place of a metal.")
    roughness: fields.Thickness = key("The RMS roughness, with its unit. Smooth if not given.")
    resistivity_tempco: fields.Coefficient = key("For `temperature`: its relative change per K.")
    expansion: fields.Coefficient = key("For `temperature`: its sizes' relative change per K.")

    @classmethod
    def expand(cls, node: Scalar | Sequence, log: ProblemLog) -> dict[str, Node]:
        numeric = isinstance(node, Scalar) and looks_numeric(node.text.partition(" ")[0])
        return {"conductivity" if numeric else "metal": node}

    def ground(self) -> Ground:
        if self.has("metal") and self.has("conductivity"):
            self.reject("metal", "the ground has both a metal and a conductivity\nKeep one.")
        roughness = self.roughness.nominal if self.roughness else 0.0
        thermal = self.resistivity_tempco, self.expansion
        if self.conductivity:
            return Ground(None, self.conductivity, roughness, *thermal)
        return Ground(self.metal, catalogue.METALS[self.metal], roughness, *thermal)
