"""Ways to find the entries of a list."""

from collections.abc import Sequence as Entries
from dataclasses import replace

from imagewg_report.spec.limits import MAX_LINE
from imagewg_report.spec.parsing.numbers import looks_numeric, normalise, unit_of
from imagewg_report.spec.parsing.quantities import parse_frequency
from imagewg_report.spec.yaml import commas
from imagewg_report.spec.yaml.nodes import Node, Scalar, Sequence
from imagewg_report.spec.yaml.problem_log import ProblemLog


def as_list(node: Node, log: ProblemLog) -> tuple[Node, ...]:
    """A list's entries. Anything else is a list of one, unless it lacks only its brackets."""
    if isinstance(node, Scalar):
        commas.check_single(node, normalise(node.text[:MAX_LINE]))
    if not isinstance(node, Sequence):
        return (node,)
    if node.bracketed:
        return tuple(commas.check_list(node.items, log))
    return tuple(commas.check_line(item, log) for item in node.items)


def as_paths(node: Node, _: ProblemLog) -> tuple[Node, ...]:
    """Like `as_list`, but only YAML's own commas count: a file's name may hold any other."""
    if isinstance(node, Scalar):
        commas.check_single(node, node.text)
    return node.items if isinstance(node, Sequence) else (node,)


def as_frequencies(node: Node, log: ProblemLog) -> tuple[Node, ...]:
    """Like `as_list`, where `[76, 81 GHz]` is two frequencies."""
    return share_unit(as_list(node, log))


def share_unit(frequencies: Entries[Node]) -> tuple[Node, ...]:
    """Give every entry the unit of the last, if that is the only one to have a unit."""
    scalars = [each for each in frequencies if isinstance(each, Scalar)]
    if len(scalars) < 2 or len(scalars) < len(frequencies):
        return tuple(frequencies)
    *others, last = scalars
    if not all(looks_numeric(each.text) for each in others):
        return tuple(frequencies)
    try:
        parse_frequency(last.text)
    except ValueError:  # reported when the entry itself is read
        return tuple(frequencies)
    unit = unit_of(last.text)
    return (*(replace(each, text=f"{each.text} {unit}") for each in others), last)
