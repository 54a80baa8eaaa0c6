"""Published cut-offs, to be set beside ours."""

from typing import Annotated

from imagewg_report.model.inputs import Comparison, ComparisonRow
from imagewg_report.physics.modes import EX11, EY21
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.form import Each, Form, Listed, key
from imagewg_report.support.text import listing

_FIGURES = ("exact", "simple", "cubic", "rigorous")
_CLOSED_FORMS = {"simple": (EY21,), "cubic": (EY21, EX11)}


class RowForm(Form):
    """One mode of one guide, with at least one published cut-off B."""

    needs = ("mode", "permittivity", "aspect_ratio")

    mode: fields.ModeName = key("The mode, such as Ey21.")
    permittivity: fields.Permittivity = key("The rod's relative permittivity.")
    aspect_ratio: fields.Ratio = key(f"The aspect ratio: {RATIO_MEANING}.")
    exact: fields.PrintedFigure = key("B as printed, from the exact EDC equations.")
    simple: fields.PrintedFigure = key("B as printed, from the simple closed form. Ey21 only.")
    cubic: fields.PrintedFigure = key("B as printed, from the cubic closed form. Ey21 or Ex11.")
    rigorous: fields.PrintedFigure = key("B as printed, from a rigorous method.")
    rigorous_source: fields.Line = key("Whose the rigorous figure is.")

    def row(self) -> ComparisonRow | None:
        if not any(map(self.has, _FIGURES)):
            self.refuse(None, f"the row has no figure to compare\nGive {listing(_FIGURES)}.")
        for name, modes in _CLOSED_FORMS.items():
            if self.has(name) and self.mode and self.mode not in modes:
                self.refuse(
                    name,
                    f"{self.mode} has no {name} closed form\n"
                    f"Give `{name}` only for {listing(map(str, modes))}.",
                )
        sound = self.mode and self.permittivity and self.aspect_ratio
        return ComparisonRow(**dict(self)) if sound else None


class ComparisonForm(Form):
    """A table of published cut-offs."""

    needs = ("title", "rows")

    title: fields.Line = key("The table's caption.")
    notes: fields.Notes = key("Text to go with the table.")
    rows: Annotated[Listed[RowForm], Each(limits.MAX_COMPARISON_ROWS, may_be_empty=False)] = key(
        "The published figures, a mode and a guide to each row.", Listed()
    )

    def comparison(self) -> Comparison:
        rows = tuple(row for form in self.rows if (row := form.row()))
        return Comparison(self.title or "", self.notes or None, rows)
