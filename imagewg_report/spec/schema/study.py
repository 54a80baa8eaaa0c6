"""The top of a spec, and the checks that span its sections."""

from pathlib import Path
from typing import Annotated, get_args

from pydantic import WithJsonSchema

from imagewg_report.model.inputs import CheckOptions, Method, ReportOptions, Spec
from imagewg_report.physics.modes import DEFAULT_MIN_INDEX, LOWEST_MODES, Mode
from imagewg_report.spec import limits
from imagewg_report.spec.files import Files
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.aspect_ratios import RatioOrRange, read_ratios
from imagewg_report.spec.schema.comparisons import ComparisonForm
from imagewg_report.spec.schema.designs import DesignForm, read_designs
from imagewg_report.spec.schema.form import Each, Form, Listed, key
from imagewg_report.spec.schema.list_entries import as_paths
from imagewg_report.spec.schema.materials import (
    BY_NAME,
    MaterialForm,
    read_materials,
    split_materials,
)
from imagewg_report.spec.schema.options import CheckForm, ReportForm
from imagewg_report.support.text import printable

MethodName = Annotated[Method, fields.choice(get_args(Method), {"full-vector": "vector"})]


class SpecForm(Form):
    """A study of dielectric image guides: `materials` and `aspect_ratios`, `designs`, or both."""

    blanks_allowed = True

    # These two are read by `Files`, before the rest.
    format: Annotated[object, WithJsonSchema({"const": limits.FORMAT})] = key(
        "The spec format's version."
    )
    extends: Annotated[object, WithJsonSchema({"type": "string"})] = key(
        "A spec to start from, whose top-level keys this file's replace, whole."
    )
    title: fields.Line = key("The report's title; by default, the file's name.")
    author: fields.Line = key("Who made the study.")
    date: fields.Line = key("The date to show, exactly as typed.")
    revision: fields.Line = key("The revision to show, exactly as typed.")
    notes: fields.Notes = key("Text for the report's first page.")
    materials: Annotated[
        Listed[MaterialForm], Each(limits.MAX_MATERIALS, split_materials, also=BY_NAME)
    ] = key("The grid's materials, which designs may also name.", Listed())
    aspect_ratios: Annotated[Listed[RatioOrRange], Each(limits.MAX_CASES)] = key(
        f"The grid's aspect ratios: {RATIO_MEANING}. A list, or a range.", Listed()
    )
    modes: Annotated[Listed[Annotated[Mode, fields.MODE]], Each(limits.MAX_MODES)] = key(
        "The EDC modes to tabulate and draw; by default, the lowest six.", Listed()
    )
    methods: Annotated[Listed[MethodName], Each(limits.MAX_WORDS, may_be_empty=False)] = key(
        "How to solve the grid; by default, edc alone. Designs always get both.", Listed()
    )
    min_effective_index: fields.EffectiveIndex = key(
        "The usable band starts where the dominant mode reaches this index.", DEFAULT_MIN_INDEX
    )
    designs: Annotated[Listed[DesignForm], Each(limits.MAX_DESIGNS)] = key(
        "Real guides, each with a material and a band.", Listed()
    )
    comparisons: Annotated[Listed[ComparisonForm], Each(limits.MAX_COMPARISONS)] = key(
        "Tables of published cut-offs to set beside the computed ones.", Listed()
    )
    report: ReportForm | None = key("What the report holds and how it looks.")
    check: CheckForm | None = key("The tolerances of `imagewg-report check`.")
    documents: Annotated[
        Listed[Annotated[str, fields.PATH]], Each(limits.MAX_DOCUMENTS, as_paths)
    ] = key("Markdown files that hold figures from this study, relative to this file.", Listed())
    templates: fields.FilePath = key("A folder of templates that override or extend the built-in.")

    def spec(self, files: Files) -> Spec:
        """The study, not yet hashed. It is sound only if no mistake has been noted."""
        materials, lookup = read_materials(self.materials, self)
        documents = (files.file(name, at) for name, at in self.documents.entries)
        name = printable(files.path.stem)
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
            modes=tuple(dict.fromkeys(self.modes)) or LOWEST_MODES,
            methods=tuple(sorted(set(self.methods))) or ("edc",),
            min_effective_index=self.min_effective_index,
            designs=read_designs(self.designs, lookup, self),
            comparisons=tuple(form.comparison() for form in self.comparisons),
            report=self.report.options(lookup, files) if self.report else ReportOptions(),
            check=CheckOptions(**dict(self.check or {})),
            documents=tuple(dict.fromkeys(filter(None, documents))),
            templates=self._templates(files),
            boundary=files.boundary,
            sources=tuple(files.sources),
            sha256="",
            warnings=(),
        )
        if files.complete:
            self._check_scope(spec)
        self._check_size(spec)
        return spec

    def _templates(self, files: Files) -> Path | None:
        return files.folder(self.templates, self.place("templates")) if self.templates else None

    def _lists(self, name: str) -> int:
        """How many entries a list was given, sound or not; an unreadable list counts as many."""
        listed: Listed[object] = getattr(self, name)
        return limits.MAX_CASES if self.has(name) and listed.typed is None else listed.typed or 0

    def _check_scope(self, spec: Spec) -> None:
        """Refuse a study that lacks something, judging by what was typed."""
        materials, ratios, designs = map(self._lists, ("materials", "aspect_ratios", "designs"))
        if ratios and not materials:
            message = "there are aspect ratios but no materials\nAdd `materials: [PTFE]`, say."
            self.refuse("aspect_ratios", message)
        elif materials and not (ratios or designs):
            self.refuse(
                "materials",
                "there are materials but no aspect ratios and no designs\n"
                f"Add `aspect_ratios: [1, 2]`, say: each is {RATIO_MEANING}.",
            )
        elif not (materials or designs):
            message = (
                "there is nothing to study\nGive `materials` and `aspect_ratios`, or `designs`."
            )
            self.refuse(None, message)
        if self.report and "error_map" in self.report.add:
            ratios = max(ratios, len(spec.aspect_ratios))
            if "vector" not in spec.methods or min(materials, ratios) < 2:
                self.report.refuse(
                    "add",
                    "the error map compares the two methods over a grid\nSet `methods: "
                    "[edc, vector]`, with at least two materials and two aspect ratios.",
                )

    def _check_size(self, spec: Spec) -> None:
        cases = len(spec.materials) * len(spec.aspect_ratios)
        for name, what, count, limit in (
            ("aspect_ratios", "cases", cases, limits.MAX_CASES),
            (
                "methods",
                "vector cases",
                cases * ("vector" in spec.methods),
                limits.MAX_VECTOR_CASES,
            ),
            ("modes", "cut-offs (cases × modes)", cases * len(spec.modes), limits.MAX_CUTOFFS),
        ):
            if count > limit:
                self.refuse(
                    name,
                    f"{count:,} {what} are over the limit of {limit:,}\n"
                    "Use fewer materials or aspect ratios, or split the study.",
                )
                return
