"""One guide by itself: a design's keys, of which the band may be left out."""

from typing import NamedTuple

from imagewg_report.model.inputs import Design
from imagewg_report.physics.modes import DEFAULT_MIN_INDEX
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import key
from imagewg_report.spec.schema.designs import DesignSchema
from imagewg_report.spec.schema.materials import MaterialLookup
from imagewg_report.spec.yaml.nodes import Node, Scalar

_WITHOUT_BAND = {
    *("name", "notes", "material", "width", "height", "tolerances", "min_effective_index"),
    *("ground", "layer", "sheet", "cover", "trough", "housing", "neighbour", "temperature"),
}
"""The keys that mean something without a band."""

_REMEDIES = {
    "aspect_ratio": "Give the `width` and the `height`, or add a `band` to have the rod sized.",
    "frequencies": "Pass them to a method, as in guide.n_eff([76, 81]), or add a `band`.",
    "length": "Use guide.media(frequency).line(50, 'mm') for a line, or add a `band`.",
}


class GuideInputs(NamedTuple):
    """A validated guide."""

    design: Design
    has_band: bool
    """If not, the design's band only fills the place, and must not be used."""
    min_index: float


class GuideSchema(DesignSchema):
    """A design that needs no band if it has a width and a height."""

    required = ("material",)

    min_effective_index: fields.EffectiveIndex = key("As in a study.", DEFAULT_MIN_INDEX)

    @classmethod
    def complete(cls, given: dict[str, Node]) -> dict[str, Node]:
        """A `Design` must have a band. `has` still says whether the user gave one."""
        given = super().complete(given)
        if "material" not in given:
            return given
        return {"band": Scalar(given["material"].at, "1 GHz", plain=False)} | given

    def guide(self) -> GuideInputs | None:
        if not self.has("band") and self._needs_band():
            return None
        design = self.design(self.name or "Guide", MaterialLookup({}))
        return GuideInputs(design, self.has("band"), self.min_effective_index) if design else None

    def _needs_band(self) -> bool:
        """Reject whatever could have no effect without a band, and say whether there was any."""
        idle = [name for name in type(self).model_fields if name not in _WITHOUT_BAND]
        idle = [name for name in idle if self.has(name)]
        for name in idle:
            remedy = _REMEDIES.get(name, "Remove it, or add a `band` and read `guide.result`.")
            self.reject(name, f"`{name}` has no effect without a `band`\n{remedy}")
        if not (self.has("width") or self.has("aspect_ratio")):
            self.reject(None, f"the guide has no width\n{_REMEDIES['aspect_ratio']}")
        return bool(idle)
