"""One module for each section in `model.sections`, under the same name.

A module has whichever of these functions it needs:

- `make_tables(results)` yields its tables.
- `make_figures(results, curves)` yields a `FigureTask` for each figure, and draws nothing.
- `make_context(results)` gives further names for the templates.

Each runs in the report's language, and so does the drawing of each figure.

`check` needs the tables, and a rebuild from cached figures needs the context too. So a module
with either of those imports Matplotlib only inside `make_figures`.
"""

from functools import partial
from importlib import import_module
from types import ModuleType

from imagewg_report.locale import translated
from imagewg_report.locale.language import Language
from imagewg_report.model.results import Results
from imagewg_report.model.sections import EXTRA_SECTIONS, SECTIONS
from imagewg_report.report.toolkit.figure import FigureTask
from imagewg_report.report.toolkit.table import Table


def all_tables(results: Results) -> dict[str, Table]:
    """The tables under the names of their CSV files, with those of omitted sections."""
    modules = [_module(name) for name in _available(results) if SECTIONS[name].tables]
    with translated(results.spec.report.language.catalogue):
        return {table.name: table for module in modules for table in module.make_tables(results)}


def figure_tasks(results: Results) -> dict[str, FigureTask]:
    """The figures that are to be drawn, under the names of their SVG files."""
    shown = [name for name in _available(results) if name not in results.spec.report.omit]
    makers = [_module(name).make_figures for name in shown if SECTIONS[name].figures]
    language = results.spec.report.language
    with translated(language.catalogue):
        tasks = [task for make in makers for task in make(results, results.curves)]
    return {task.args[0]: partial(Language.call, language, task) for task in tasks}


def all_context(results: Results) -> dict[str, object]:
    """The names that the sections give to every template."""
    modules = [_module(name) for name in _available(results) if SECTIONS[name].context]
    with translated(results.spec.report.language.catalogue):
        contexts = [module.make_context(results) for module in modules]
    return {key: value for context in contexts for key, value in context.items()}


def _available(results: Results) -> list[str]:
    """Every section except the extra ones that the spec does not add."""
    added = results.spec.report.add
    return [name for name in SECTIONS if name in added or name not in EXTRA_SECTIONS]


def _module(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")
