"""The top of a spec, and the checks that span its sections."""

from typing import Annotated, get_args

from pydantic import WithJsonSchema

from imagewg_report.model.inputs import Method
from imagewg_report.model.study_spec import CheckOptions, ReportOptions, Spec
from imagewg_report.physics.modes import DEFAULT_MIN_INDEX, LOWEST_MODES, Mode
from imagewg_report.spec import limits
from imagewg_report.spec.files import Files
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.aspect_ratios import RatioOrRange, read_ratios
from imagewg_report.spec.schema.base import ListParser, MappingSchema, ParsedList, key, list_key
from imagewg_report.spec.schema.comparisons import ComparisonSchema
from imagewg_report.spec.schema.designs import DesignSchema, read_designs, read_notes
from imagewg_report.spec.schema.list_entries import as_paths
from imagewg_report.spec.schema.materials import (
    BY_NAME,
    MaterialSchema,
    read_materials,
    split_materials,
)
from imagewg_report.spec.schema.measurements import MeasurementSchema, read_measurements
from imagewg_report.spec.schema.options import CheckSchema, ReportSchema
from imagewg_report.spec.schema.sweeps import SweepSchema, read_sweeps
from imagewg_report.support.text import printable

MethodName = Annotated[Method, fields.choice(get_args(Method), {"full-vector": "vector"})]


class SpecSchema(MappingSchema):
    """A study of dielectric image guides: `materials` and `aspect_ratios`, `designs`, or both."""

    blanks_allowed = True

    # These two are read by `Files`, before the rest.
    format: Annotated[object, WithJsonSchema({"const": limits.FORMAT})] = key(
        "The spec format's version."
    )
    extends: Annotated[object, WithJsonSchema({"type": "string"})] = key(
        "A base spec. Each top-level key of this file replaces that key of the base."
    )
    title: fields.Line = key("The report's title; by default, the file's name.")
    author: fields.Line = key("Who made the study.")
    date: fields.Line = key("The date to show, exactly as typed.")
    revision: fields.Line = key("The revision to show, exactly as typed.")
    notes: fields.Notes = key("Text for the report's first page.")
    materials: Annotated[
        ParsedList[MaterialSchema],
        ListParser(limits.MAX_MATERIALS, split=split_materials, alternative=BY_NAME),
    ] = list_key("The grid's materials, which designs may also name.")
    aspect_ratios: Annotated[ParsedList[RatioOrRange], ListParser(limits.MAX_CASES)] = list_key(
        f"The grid's aspect ratios: {RATIO_MEANING}. A list, or a range."
    )
    modes: Annotated[
        ParsedList[Annotated[Mode | str, fields.ANY_MODE]], ListParser(limits.MAX_MODES)
    ] = list_key(
        "The modes to tabulate and draw: EDC's, by default the lowest six, and any of the vector "
        "solver's beyond its lowest four, such as odd3."
    )
    methods: Annotated[ParsedList[MethodName], ListParser(limits.MAX_WORDS, may_be_empty=False)] = (
        list_key("How to solve the grid; by default, edc alone. Designs always get both.")
    )
    min_effective_index: fields.EffectiveIndex = key(
        "The usable band starts where the dominant mode reaches this index.", DEFAULT_MIN_INDEX
    )
    designs: Annotated[ParsedList[DesignSchema], ListParser(limits.MAX_DESIGNS)] = list_key(
        "Real guides, each with a material and a band."
    )
    sweeps: Annotated[ParsedList[SweepSchema], ListParser(limits.MAX_SWEEPS)] = list_key(
        "Numbers of designs to vary, to find where each design passes."
    )
    measurements: Annotated[ParsedList[MeasurementSchema], ListParser(limits.MAX_MEASUREMENTS)] = (
        list_key("Lines that were made and measured, to set beside a design or to fit it to.")
    )
    comparisons: Annotated[ParsedList[ComparisonSchema], ListParser(limits.MAX_COMPARISONS)] = (
        list_key("Tables of published cut-offs to compare with the computed ones.")
    )
    report: ReportSchema | None = key("What the report holds and how it looks.")
    check: CheckSchema | None = key("The tolerances of `imagewg-report check`.")
    documents: Annotated[
        ParsedList[Annotated[str, fields.PATH]], ListParser(limits.MAX_DOCUMENTS, split=as_paths)
    ] = list_key("Markdown files that quote values from this study, relative to this file.")
    templates: fields.FilePath = key("A folder of templates that override or extend the built-in.")

    def spec(self, files: Files) -> Spec:
        """The study, not yet hashed. It is valid only if no problem has been recorded."""
        materials, lookup = read_materials(self.materials, self)
        documents = (files.file(name, at) for name, at in self.documents.entries)
        name = printable(files.path.stem)
        modes = dict.fromkeys(self.modes)
        designs = read_designs(self.designs, lookup, self)
        spec = Spec(
            name=name,
            path=files.path,
            title=self.title or name,
            author=self.author,
            date=self.date,
            revision=self.revision,
            notes=self.notes or None,
            materials=materials,
            aspect_ratios=read_ratios(self.aspect_ratios, self),
            modes=tuple(mode for mode in modes if isinstance(mode, Mode)) or LOWEST_MODES,
            vector_modes=tuple(mode for mode in modes if isinstance(mode, str)),
            methods=tuple(sorted(set(self.methods))) or ("edc",),
            min_effective_index=self.min_effective_index,
            designs=tuple(filter(None, designs.values())),
            design_notes=read_notes(self.designs),
            sweeps=read_sweeps(self.sweeps, designs, self),
            measurements=read_measurements(self.measurements, designs, self),
            comparisons=tuple(entry.comparison() for entry in self.comparisons),
            report=self.report.options(lookup, files) if self.report else ReportOptions(),
            check=CheckOptions(**dict(self.check or {})),
            documents=tuple(dict.fromkeys(filter(None, documents))),
            templates=files.folder(self.templates, self.location("templates")),
            boundary=files.boundary,
            sources=tuple(files.sources),
            data_files=tuple(dict.fromkeys(filter(None, files.data.values()))),
            sha256="",
            warnings=(),
        )
        if files.complete:
            self._check_scope(spec)
        self._check_size(spec)
        return spec

    def _count(self, name: str) -> int:
        """How many entries a list was given, valid or not; an unreadable list counts as many."""
        listed: ParsedList[object] = getattr(self, name)
        if listed.given_count is None:
            return limits.MAX_CASES if self.has(name) else 0
        return listed.given_count

    def _check_scope(self, spec: Spec) -> None:
        """Reject a study that lacks something, judging by what was typed."""
        materials, ratios, designs = map(self._count, ("materials", "aspect_ratios", "designs"))
        if ratios and not materials:
            message = "there are aspect ratios but no materials\nAdd some: `materials: [PTFE]`."
            self.reject("aspect_ratios", message)
        elif materials and not (ratios or designs):
            self.reject(
                "materials",
                "there are materials but no aspect ratios and no designs\n"
                f"Add some: `aspect_ratios: [1, 2]`. Each is {RATIO_MEANING}.",
            )
        elif not (materials or designs or self._count("measurements")):
            remedy = "Give `materials` and `aspect_ratios`, or `designs`."
            self.reject(None, f"there is nothing to study\n{remedy}")
        if spec.vector_modes and "vector" not in spec.methods and not designs:
            self.reject(
                "modes",
                f"{spec.vector_modes[0]} is a mode of the vector solver, not in `methods`\n"
                "Set `methods: [edc, vector]`.",
            )
        if self.report and "error_map" in self.report.add:
            ratios = max(ratios, len(spec.aspect_ratios))
            if "vector" not in spec.methods or min(materials, ratios) < 2:
                self.report.reject(
                    "add",
                    "the error map compares the two methods over a grid\nSet `methods: "
                    "[edc, vector]`, with at least two materials and two aspect ratios.",
                )

    def _check_size(self, spec: Spec) -> None:
        cases = len(spec.materials) * len(spec.aspect_ratios)
        vector_cases = cases if "vector" in spec.methods else 0
        for name, what, count, limit in (
            ("aspect_ratios", "cases", cases, limits.MAX_CASES),
            ("methods", "vector cases", vector_cases, limits.MAX_VECTOR_CASES),
            ("modes", "cut-offs (cases × modes)", cases * len(spec.modes), limits.MAX_CUTOFFS),
        ):
            if count > limit:
                self.reject(
                    name,
                    f"{count:,} {what} are over the limit of {limit:,}\n"
                    "Use fewer materials or aspect ratios, or split the study.",
                )
                return
