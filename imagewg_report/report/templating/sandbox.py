"""Jinja, set up so that a study's own templates can extend ours and can do nothing else."""

import os
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from jinja2 import BaseLoader, Environment, TemplateNotFound, TemplateSyntaxError, Undefined, nodes
from jinja2.environment import TemplateModule
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context, Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment

from imagewg_report.model.study_spec import Spec
from imagewg_report.report.templating.messages import Messages
from imagewg_report.report.templating.names import Request
from imagewg_report.report.templating.options import JINJA_OPTIONS
from imagewg_report.report.toolkit.resources import TEMPLATES
from imagewg_report.support.file_access import before_use, read_file
from imagewg_report.support.problems import Problem, SpecError

OURS = "base/"
"""The prefix by which a study's template names the one of ours that it replaces."""

_SECTION_NAME = re.compile(r"[^\W_][\w -]*")  # which leaves out editors' lock and backup files
_PLACE = "_place_of_call"
_MAX_REPEAT = 1_000_000


class Loader(BaseLoader):
    """Looks in the study's folder of templates first, and then in ours."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self.users_files: dict[str, str] = {}
        """The text of each of the study's templates that has been read, by its path."""

    def get_source(
        self, environment: Environment, template: str
    ) -> tuple[str, str, Callable[[], bool] | None]:
        name = PurePosixPath(template.removeprefix(OURS))
        if name.is_absolute() or ".." in name.parts or {"\\", ":"} & set(template):
            raise TemplateNotFound(template)
        folder = self._spec.templates
        if folder and not template.startswith(OURS) and _exists(path := folder / name):
            try:
                text = read_file(self._spec.boundary.check(path)).decode("utf-8-sig")
            except (OSError, UnicodeError) as error:
                cause = "it is not UTF-8" if isinstance(error, UnicodeError) else error
                raise SpecError([Problem(f"cannot read this template: {cause}", path)]) from None
            self.users_files[str(path)] = text
            return text, str(path), None
        if (path := TEMPLATES / name).is_file():
            return path.read_text(encoding="utf-8"), str(path), None
        raise TemplateNotFound(template)

    def users_sections(self) -> list[str]:
        """The names of the sections that the study's folder has."""
        folder = self._spec.templates
        if not folder:
            return []
        paths = self._spec.boundary.check(folder / "sections").glob("*.html")
        return sorted(path.stem for path in paths if _SECTION_NAME.fullmatch(path.stem))


def _exists(path: Path) -> bool:
    before_use.get()(path)
    return os.path.lexists(path)


class Sandbox(ImmutableSandboxedEnvironment):
    """Escapes everything, refuses undefined names, and refuses absurd repetition."""

    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, loader: Loader) -> None:
        super().__init__(loader=loader, finalize=_printable, extensions=[Messages], **JINJA_OPTIONS)
        self.requests: set[Request] = set()
        """Each table and figure that a template has asked for."""
        del self.globals["lipsum"], self.filters["random"]  # a report is the same every time

    def module(self, name: str, context: dict[str, Any]) -> TemplateModule:
        """A template, rendered, with the names that it sets."""
        try:
            return self.get_template(name).make_module(context)
        except Exception:
            self.handle_exception()  # puts the template's own line numbers in the traceback

    def compile(
        self, source: Any, name: Any = None, filename: Any = None, *args: Any, **kwargs: Any
    ) -> Any:
        """Give each call in a template its own file and line, as an argument for `call`."""
        tree = self.parse(source, name, filename) if isinstance(source, str) else source
        for call in list(tree.find_all(nodes.Call)):
            place = nodes.Keyword(_PLACE, nodes.Const((filename, call.lineno)), environment=self)
            call.kwargs.append(place)
        return super().compile(tree, name, filename, *args, **kwargs)

    def call(self, context: Context, callee: Any, /, *args: Any, **kwargs: Any) -> Any:
        """Every call in a template passes here, also where a study has its own macros.html."""
        place = kwargs.pop(_PLACE, None)
        is_macro = isinstance(callee, Macro) and list(callee.arguments) == ["name"]
        if place and is_macro and callee.name in ("table", "figure"):
            name = args[0] if args else kwargs.get("name")
            self.requests.add(Request(callee.name, str(name), *place))
        return super().call(context, callee, *args, **kwargs)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "**" and isinstance(left, int) and isinstance(right, int):
            size = left.bit_length() * right
        else:
            items, times = (right, left) if isinstance(left, int) else (left, right)
            repeats = isinstance(items, str | list | tuple) and isinstance(times, int)
            size = len(items) * times if repeats else 0
        if size > _MAX_REPEAT:
            raise SecurityError(f"the result of this {operator} would be too large")
        return super().call_binop(context, operator, left, right)


def _printable(value: Any) -> Any:
    """Refuse what would print as a memory address, or in another order each time."""
    if not isinstance(value, Undefined) and (callable(value) or isinstance(value, Iterator | set)):
        raise TypeError("this is a function or a loose collection; call it, or add | sort | join")
    return value


@contextmanager
def blaming(loader: Loader) -> Iterator[None]:
    """Turn a failure inside a study's own template into an error with its file and line."""
    try:
        yield
    except SpecError:
        raise
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        places = [(frame.filename, frame.lineno or 1) for frame in frames]
        if isinstance(error, TemplateSyntaxError) and error.filename:
            places.append((error.filename, error.lineno))
        theirs = [place for place in places if place[0] in loader.users_files]
        if not theirs and not loader.users_files:
            raise
        # With no frame of theirs, one of their files left out something that ours rely on.
        file, line = theirs[-1] if theirs else (next(reversed(loader.users_files)), 1)
        text = [*loader.users_files[file].splitlines(), ""][line - 1]
        start = len(text) - len(text.lstrip())
        width = len(text.strip())
        problem = Problem.in_line(_cause(error), Path(file), line, start + 1, text, width)
        raise SpecError([problem]) from None


def _cause(error: Exception) -> str:
    if isinstance(error, TemplateNotFound):
        return (
            f"there is no template {error.name!r}\n"
            f"Name one within the templates folder, or one of ours as {OURS}NAME."
        )
    if isinstance(error, RecursionError):
        return f"this template uses itself without end\nTo extend ours, name it as {OURS}NAME."
    message = error.message if isinstance(error, TemplateSyntaxError) else error
    return f"the template fails here: {message}"
