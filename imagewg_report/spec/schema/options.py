"""The options of the report and of `check`."""

from typing import Annotated, get_args

from imagewg_report.locale.language import ENGLISH, Language
from imagewg_report.model.sections import ADDABLE_SECTIONS, EDC_COMPARISON, USUAL_SECTIONS
from imagewg_report.model.study_spec import CaseRef, CheckOptions, Paper, ReportOptions
from imagewg_report.spec import limits
from imagewg_report.spec.files import Files
from imagewg_report.spec.parsing.languages import TAGS, parse_language
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import (
    ListParser,
    MappingSchema,
    ParsedList,
    Parser,
    key,
    list_key,
)
from imagewg_report.spec.schema.materials import MaterialLookup, MaterialSchema

# spec_sha256 depends on the order in which `add` is stored: these first, as in release 1.0.
_ADD_FIRST = ("closed_forms", "graphical_solution", "cutoff_curves", "conclusions", "error_map")
_ADD_ORDER = tuple(dict.fromkeys((*_ADD_FIRST, *ADDABLE_SECTIONS, EDC_COMPARISON)))
# It depends on the order of `omit` too.
_OMIT_ORDER = tuple(dict.fromkeys(("geometry", *USUAL_SECTIONS)))
_LANGUAGE = Parser(parse_language, fields.suggested(*TAGS))

ExtraSection = Annotated[str, fields.choice(_ADD_ORDER)]
UsualSection = Annotated[str, fields.choice(_OMIT_ORDER)]


class CaseSchema(MappingSchema):
    """A guide, in the grid of cases or not."""

    required = ("material", "aspect_ratio")

    material: MaterialSchema | None = key("A name from `materials` or the catalogue, or an εr.")
    aspect_ratio: fields.Ratio = key(f"The aspect ratio: {RATIO_MEANING}.")

    def case(self, lookup: MaterialLookup) -> CaseRef | None:
        material = self.material.material(lookup) if self.material else None
        return CaseRef(material, self.aspect_ratio) if material and self.aspect_ratio else None


class ColoursSchema(MappingSchema):
    """The report's colours."""

    accent: fields.Colour = key('Of headings and rules, as "#0b5394", in quotes.')
    ink: fields.Colour = key('Of the text, as "#1a1a1a", in quotes.')


class ReportSchema(MappingSchema):
    """What the report holds and how it looks."""

    add: Annotated[ParsedList[ExtraSection], ListParser(limits.MAX_WORDS)] = list_key(
        "Further sections. error_map needs the vector method and a grid of 2 × 2 or more. "
        "edc_comparison shows the EDC method's values on each design's page."
    )
    omit: Annotated[ParsedList[UsualSection], ListParser(limits.MAX_WORDS)] = list_key(
        "Sections to leave out."
    )
    dispersion: Annotated[ParsedList[CaseSchema], ListParser(limits.MAX_DISPERSION_PLOTS)] = (
        list_key("The guides that get a dispersion plot, in place of the program's choice.")
    )
    logo: fields.FilePath = key("A PNG, JPEG or SVG file, relative to this one.")
    footer: fields.Footer = key("Text for the foot of each page, such as Company confidential.")
    colours: ColoursSchema | None = key("The report's colours; `colors` is the same key.")
    paper: Annotated[Paper, fields.choice(get_args(Paper), {"US Letter": "Letter"})] = key(
        "The PDF's page size.", ReportOptions.paper
    )
    language: Annotated[Language, _LANGUAGE] = key(
        "The language of the report, and of the tables and charts in `documents`.", ENGLISH
    )

    def options(self, lookup: MaterialLookup, files: Files) -> ReportOptions:
        cases = (case for entry in self.dispersion if (case := entry.case(lookup)))
        return ReportOptions(
            add=tuple(name for name in _ADD_ORDER if name in self.add),
            omit=tuple(name for name in _OMIT_ORDER if name in self.omit),
            dispersion=tuple(dict.fromkeys(cases)),
            logo=files.image(self.logo, self.location("logo")),
            paper=self.paper,
            footer=self.footer,
            language=self.language,
            **dict(self.colours or {}),
        )


class CheckSchema(MappingSchema):
    """The relative change that `check` accepts, as a number or a per cent."""

    edc: fields.Proportion = key("For the EDC method's values.", CheckOptions.edc)
    vector: fields.Proportion = key("For the vector solver's values.", CheckOptions.vector)
