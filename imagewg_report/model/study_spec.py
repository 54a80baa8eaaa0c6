"""A validated spec: a study's grid, designs, sweeps and options. Every value is immutable."""

from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Literal

from imagewg_report.locale.language import ENGLISH, Language
from imagewg_report.model.data_file import DataFile
from imagewg_report.model.inputs import Design, Material, Method
from imagewg_report.model.measurements import Measurement
from imagewg_report.model.sections import EDC_COMPARISON
from imagewg_report.model.sweeps import Sweep
from imagewg_report.physics.modes import Mode
from imagewg_report.support.file_access import Boundary
from imagewg_report.support.summary import counted, summary

Paper = Literal["A4", "Letter"]


@dataclass(frozen=True)
class ComparisonRow:
    """One mode's published cut-offs B, with their digits as printed."""

    mode: Mode
    permittivity: float
    aspect_ratio: float
    exact: Decimal | None = None
    simple: Decimal | None = None
    cubic: Decimal | None = None
    rigorous: Decimal | None = None
    rigorous_source: str | None = None


@dataclass(frozen=True)
class Comparison:
    """A table of published cut-offs to set beside ours."""

    title: str
    notes: str | None
    rows: tuple[ComparisonRow, ...]


@dataclass(frozen=True)
class CaseRef:
    """A guide in normalised terms, whether or not it is in the grid of cases."""

    material: Material
    aspect_ratio: float


@dataclass(frozen=True)
class ReportOptions:
    """What the report holds and how it looks. Colours are `#rrggbb`."""

    add: tuple[str, ...] = ()
    omit: tuple[str, ...] = ()
    dispersion: tuple[CaseRef, ...] = ()
    logo: Path | None = None
    accent: str | None = None
    ink: str | None = None
    paper: Paper = "A4"
    footer: str | None = None
    language: Language = ENGLISH

    @property
    def compares_edc(self) -> bool:
        """Whether the designs' pages show EDC's values beside the full-vector ones."""
        return EDC_COMPARISON in self.add


@dataclass(frozen=True)
class CheckOptions:
    """The relative change that `check` lets pass in each method's figures."""

    edc: float = 1e-9
    vector: float = 1e-4


@dataclass(frozen=True)
class Source:
    """A spec file: its POSIX path from the spec's folder, its path, and its text with LF ends."""

    name: str
    path: Path
    text: str
    is_mapping: bool = False
    """Whether the text was written from a Python mapping, so that no such file exists."""


@dataclass(frozen=True)
class Spec:
    """A study: a grid of materials and aspect ratios, real designs, or both.

    `load_spec` makes one. Its fields have the names of the spec's keys, and hold SI units.

    >>> import imagewg_report as iw
    >>> from pathlib import Path
    >>> _ = Path("study.yaml").write_text("designs: [{material: PTFE, band: Ka, height: 2 mm}]")
    >>> (design,) = iw.load_spec("study.yaml").designs
    >>> design.height, design.band.high
    (0.002, 40000000000.0)
    """

    name: str
    path: Path
    title: str
    author: str | None
    date: str | None
    revision: str | None
    notes: str | None
    materials: tuple[Material, ...]
    aspect_ratios: tuple[float, ...]
    modes: tuple[Mode, ...]
    methods: tuple[Method, ...]
    min_effective_index: float
    designs: tuple[Design, ...]
    comparisons: tuple[Comparison, ...]
    report: ReportOptions
    check: CheckOptions
    documents: tuple[Path, ...]
    templates: Path | None
    boundary: Boundary
    sources: tuple[Source, ...]
    """The spec's own file, then each one that it extends."""
    sha256: str
    """A hash of what the spec means, however it is spelt and wherever it is kept."""
    warnings: tuple[str, ...]
    """Every warning about the spec, each with its file and line."""
    own_sha256: str = field(default="", compare=False)
    """Like `sha256`, but a change to the catalogue's values or wording leaves it alone."""
    design_warnings: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """Those `warnings` that are about one design: its name, and the text with no file or line."""
    vector_modes: tuple[str, ...] = ()
    """The vector solver's modes that `modes` lists, such as `odd3`."""
    sweeps: tuple[Sweep, ...] = ()
    design_notes: tuple[tuple[str, str], ...] = ()
    """Each design's name and `notes`. They are not in `Design`, so an edit solves nothing again."""
    measurements: tuple[Measurement, ...] = ()
    data_files: tuple[DataFile, ...] = field(default=(), compare=False)
    """Every data file that a key names. Each enters the hashes where its key holds it."""

    def __repr__(self) -> str:
        cases = counted(len(self.materials) * len(self.aspect_ratios), "case")
        return summary(self, repr(self.title), cases, counted(len(self.designs), "design"))

    def warnings_for(self, design: str) -> tuple[str, ...]:
        """What the page of the design with this name should say about its inputs."""
        return tuple(text for name, text in self.design_warnings if name == design)

    @property
    def uses_vector(self) -> bool:
        """Whether the full-vector solver runs: for the grid, or as for every design."""
        return "vector" in self.methods or bool(self.designs)

    @property
    def headline_method(self) -> Method:
        """The method whose figures the grid of cases is quoted by."""
        return "vector" if "vector" in self.methods else "edc"
