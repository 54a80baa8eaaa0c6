"""Design reports for dielectric image guides: a rectangular rod on a metal plane.

    import imagewg_report as iw

    iw.cutoff("Ey21", permittivity=9.8, aspect_ratio=1)
    iw.ImageGuide(material="Alumina", width="0.8 mm", height="0.4 mm").n_eff(78.5)
    iw.build("study.yaml", output="out")

Each name is imported when it is first used, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from imagewg_report.errors import OutputError, PdfEngineError, RunError
from imagewg_report.version import __version__

if TYPE_CHECKING:
    from imagewg_report.api import (
        AccuracyWarning,
        build,
        cutoff,
        effective_index,
        main_field,
        solve,
    )
    from imagewg_report.api.comparison import check, diff
    from imagewg_report.api.guide_warnings import GuideWarning
    from imagewg_report.api.image_guide import ImageGuide
    from imagewg_report.api.measured_lines import extract
    from imagewg_report.model.results import Results
    from imagewg_report.model.study_spec import Spec
    from imagewg_report.physics.vector import SolverError
    from imagewg_report.spec import load_spec
    from imagewg_report.support.problems import SpecError

__all__ = [
    "AccuracyWarning",
    "GuideWarning",
    "ImageGuide",
    "OutputError",
    "PdfEngineError",
    "Results",
    "RunError",
    "SolverError",
    "Spec",
    "SpecError",
    "__version__",
    "build",
    "check",
    "cutoff",
    "diff",
    "effective_index",
    "extract",
    "load_spec",
    "main_field",
    "solve",
]

_HOMES = {
    "check": "api.comparison",
    "diff": "api.comparison",
    "extract": "api.measured_lines",
    "GuideWarning": "api.guide_warnings",
    "ImageGuide": "api.image_guide",
    "Spec": "spec",
    "SpecError": "spec",
    "load_spec": "spec",
    "SolverError": "physics.vector",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
