"""Drawings for CAD. Each format's library is imported only when that format is asked for."""

from collections.abc import Collection, Iterator
from importlib import import_module

from imagewg_report.errors import RunError
from imagewg_report.locale import translated
from imagewg_report.model.layout import Layout
from imagewg_report.model.results import Results
from imagewg_report.report.formats.selection import CAD_FORMATS
from imagewg_report.report.output.file_names import design_slugs


def require_kernel() -> None:
    """Raise RunError, with what to install, if no STEP file can be written."""
    try:
        import_module("OCP")
    except ImportError as error:
        if error.name == "OCP" and isinstance(error, ModuleNotFoundError):
            remedy = 'the `cad` extra: pip install "imagewg-report[cad]"'
        else:
            remedy = f"OpenCASCADE, which did not load ({error}). On Debian: apt install libgl1"
        raise RunError(f"the step format needs {remedy}") from None


def cad_files(results: Results, formats: Collection[str]) -> dict[str, str]:
    """The text of each file, by its path in the output folder. A design needs a size."""
    files = {}
    with translated(results.spec.report.language.catalogue):
        for suffix in (each for each in CAD_FORMATS if each in formats):
            writer = import_module(f"{__name__}.{suffix}")
            for result, slug in zip(results.designs, design_slugs(results).values(), strict=True):
                if result.size:
                    files[f"cad/{slug}.{suffix}"] = writer.write(result)
    return files


def cad_warnings(results: Results) -> Iterator[str]:
    """What the files leave out."""
    for result in results.designs:
        design = result.design
        if not result.size:
            yield f"{design.name}: there is no CAD file, since no size was found"
        elif design.neighbour and design.route:
            pieces = Layout(result.cross_section, design.route, design.feed).pieces()
            if all(piece.first.part != "neighbour" for piece in pieces):
                yield (
                    f"{design.name}: no straight is as long as the neighbour, so the CAD files "
                    "leave it out of the plan and the solids"
                )
