"""Published cut-offs, to compare with the computed ones."""

from typing import Annotated

from imagewg_report.model.study_spec import Comparison, ComparisonRow
from imagewg_report.physics.modes import EX11, EY21
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import ListParser, MappingSchema, ParsedList, key, list_key
from imagewg_report.support.text import listing

_VALUE_KEYS = ("exact", "simple", "cubic", "rigorous")
_CLOSED_FORMS = {"simple": (EY21,), "cubic": (EY21, EX11)}


class RowSchema(MappingSchema):
    """One mode of one guide, with at least one published cut-off B."""

    required = ("mode", "permittivity", "aspect_ratio")

    mode: fields.ModeName = key("The mode, such as Ey21.")
    permittivity: fields.Permittivity = key("The rod's relative permittivity.")
    aspect_ratio: fields.Ratio = key(f"The aspect ratio: {RATIO_MEANING}.")
    exact: fields.PrintedValue = key("B as printed, from the exact EDC equations.")
    simple: fields.PrintedValue = key("B as printed, from the simple closed form. Ey21 only.")
    cubic: fields.PrintedValue = key("B as printed, from the cubic closed form. Ey21 or Ex11.")
    rigorous: fields.PrintedValue = key("B as printed, from a rigorous method.")
    rigorous_source: fields.Line = key("The source of the rigorous value.")

    def row(self) -> ComparisonRow | None:
        if not any(map(self.has, _VALUE_KEYS)):
            self.reject(None, f"the row has no value to compare\nGive {listing(_VALUE_KEYS)}.")
        for name, modes in _CLOSED_FORMS.items():
            if self.has(name) and self.mode and self.mode not in modes:
                self.reject(
                    name,
                    f"{self.mode} has no {name} closed form\n"
                    f"Give `{name}` only for {listing(map(str, modes))}.",
                )
        valid = self.mode and self.permittivity and self.aspect_ratio
        return ComparisonRow(**dict(self)) if valid else None


class ComparisonSchema(MappingSchema):
    """A table of published cut-offs."""

    required = ("title", "rows")

    title: fields.Line = key("The table's caption.")
    notes: fields.Notes = key("Text to go with the table.")
    rows: Annotated[
        ParsedList[RowSchema], ListParser(limits.MAX_COMPARISON_ROWS, may_be_empty=False)
    ] = list_key("The published values, with one mode of one guide in each row.")

    def comparison(self) -> Comparison:
        rows = tuple(row for entry in self.rows if (row := entry.row()))
        return Comparison(self.title or "", self.notes or None, rows)
