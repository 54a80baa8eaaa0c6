"""What in a study's own templates cannot reach the report, which Jinja passes over in silence.

The templates are parsed rather than rendered, so the answer is the same for every format and study.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path, PurePosixPath

from jinja2 import Environment, TemplateError, meta, nodes

from imagewg_report.report.templating.sandbox import OURS, Loader
from imagewg_report.report.toolkit.resources import SCRIPTS, TEMPLATES
from imagewg_report.support.file_access import files_under
from imagewg_report.support.problems import Problem, SpecError

_TEMPLATE_SUFFIXES = (".html", ".htm", ".css", ".js", ".j2", ".jinja", ".jinja2")
_TEXT_SUFFIXES = ("", ".md", ".txt")
_NOT_REPLACEABLE = ("diff.html", *SCRIPTS)
_CAPTURING = (nodes.Block, nodes.Macro, nodes.AssignBlock, nodes.CallBlock)


def unused_parts(
    jinja: Environment, loader: Loader, folder: Path, roots: Iterable[str]
) -> list[Problem]:
    """Files, blocks and text that nothing uses, given the templates that the program renders."""
    trees = _reachable(jinja, loader, roots)
    problems = list(_unused_files(folder, loader.users_files))
    for name, tree in sorted(trees.items()):
        path = folder / name
        if str(path) in loader.users_files and (parents := _parents(tree, trees)):
            found = (
                *_unused_blocks(tree, parents),
                *_loose_text(tree),
                *_lost_title(tree, parents),
            )
            problems += [Problem(message, path, line) for line, message in sorted(found)]
    return problems


def _reachable(
    jinja: Environment, loader: Loader, roots: Iterable[str]
) -> dict[str, nodes.Template]:
    """Each template that the roots name, directly or not. The loader notes those of the study."""
    trees: dict[str, nodes.Template] = {}
    waiting = list(roots)
    while waiting:
        if (name := waiting.pop()) not in trees:
            with suppress(TemplateError, SpecError, RecursionError):  # an error once it is rendered
                trees[name] = jinja.parse(loader.get_source(jinja, name)[0])
                waiting += filter(None, meta.find_referenced_templates(trees[name]))
    return trees


def _parents(tree: nodes.Template, trees: dict[str, nodes.Template]) -> list[nodes.Template]:
    """The templates that one extends, nearest first; none if that is settled only in rendering."""
    names: list[str] = []
    while extends := list(tree.find_all(nodes.Extends)):
        named = extends[0].template
        name = named.value if isinstance(named, nodes.Const) else None
        if len(extends) > 1 or name not in trees or name in names:
            return []
        names.append(name)
        tree = trees[name]
    return [trees[name] for name in names]


def _outside_blocks(node: nodes.Node) -> Iterator[nodes.Node]:
    """A template's statements, without what its blocks and macros hold."""
    for child in node.iter_child_nodes():
        yield child
        if not isinstance(child, _CAPTURING):
            yield from _outside_blocks(child)


def _unused_blocks(
    tree: nodes.Template, parents: list[nodes.Template]
) -> Iterator[tuple[int, str]]:
    offered = sorted({block.name for each in parents for block in each.find_all(nodes.Block)})
    called = {
        each.attr
        for template in (tree, *parents)
        for each in template.find_all(nodes.Getattr)
        if isinstance(each.node, nodes.Name) and each.node.name == "self"
    }
    choice = f"Its blocks are {', '.join(offered)}" if offered else "It has no blocks"
    for node in _outside_blocks(tree):
        if isinstance(node, nodes.Block) and node.name not in {*offered, *called}:
            yield (
                node.lineno,
                f"the block {node.name!r} is left out of the report, as the template that this "
                f"one extends has none of that name. {choice}",
            )


def _loose_text(tree: nodes.Template) -> Iterator[tuple[int, str]]:
    extends = next(tree.find_all(nodes.Extends))
    statements = list(_outside_blocks(tree))
    start = next((n for n, each in enumerate(statements) if each is extends), len(statements))
    for node in statements[start:]:
        if isinstance(node, nodes.Output) and (line := next(_lines_of_text(node), None)):
            yield (
                line,
                "this text is left out of the report, as it is outside every block of a template "
                "that extends another. Move it into a block",
            )


def _lines_of_text(output: nodes.Output) -> Iterator[int]:
    for part in output.nodes:
        if not isinstance(part, nodes.TemplateData):
            yield part.lineno
        elif blank := re.match(r"(?:\s|<!--.*?-->)*+(?=.)", part.data, re.DOTALL):
            yield part.lineno + blank[0].count("\n")


def _lost_title(tree: nodes.Template, parents: list[nodes.Template]) -> Iterator[tuple[int, str]]:
    if any(_title_lines(parent) for parent in parents):
        for line in _title_lines(tree):
            yield (
                line,
                "this title is not used, as the template that this one extends sets its own. "
                f'To change only the title, use {{% include "{OURS}…" %}} in place of extends',
            )


def _title_lines(tree: nodes.Template) -> list[int]:
    targets = (each.target for each in tree.body if isinstance(each, nodes.Assign))
    return [
        each.lineno for each in targets if isinstance(each, nodes.Name) and each.name == "title"
    ]


def _unused_files(folder: Path, used: Collection[str]) -> Iterator[Problem]:
    ours = {path.relative_to(TEMPLATES).as_posix() for path in TEMPLATES.rglob("*.*")}
    replaceable = sorted(
        n for n in ours if n.endswith(_TEMPLATE_SUFFIXES) and n not in _NOT_REPLACEABLE
    )
    for path in files_under(folder):
        name = PurePosixPath(path.relative_to(folder).as_posix())
        in_sections, suffix = name.parts[0].lower() == "sections", name.suffix.lower()
        looks_meant = suffix in _TEMPLATE_SUFFIXES or (in_sections and suffix in _TEXT_SUFFIXES)
        if str(path) in used or not (looks_meant or str(name) in ours):
            continue
        if str(name) in ours:
            remedy = "Ours of this name cannot be replaced"
        elif near := _nearest(name, replaceable):
            remedy = f"To replace ours, name it {near}"
        else:
            remedy = (
                "Include it from another template, or make it a section: sections/NAME.html, "
                "where NAME starts with a letter or digit and has only those, spaces, - and _"
            )
        yield Problem(f"nothing uses this file, so it is left out of the report. {remedy}", path, 1)


def _nearest(name: PurePosixPath, ours: list[str]) -> str | None:
    """The one of ours that a file was probably meant to replace: misspelt, or in another folder."""
    misplaced = [each for each in ours if PurePosixPath(each).name == name.name.lower()]
    return next(iter(misplaced or get_close_matches(str(name).lower(), ours, 1, 0.9)), None)
