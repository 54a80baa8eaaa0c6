"""PyYAML's events, and its syntax errors each with a remedy."""

import re
from collections.abc import Iterator

import yaml

from imagewg_report.spec.limits import MAX_DEPTH
from imagewg_report.spec.yaml.nodes import File, Location
from imagewg_report.support.problems import SpecError
from imagewg_report.support.text import punctuation_hint

Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

_WIDE_SPACES = re.compile(r"[\u00a0\u2000-\u200a\u202f\u3000]")
_BLANK_LINE_TABS = re.compile(r"^[ \t]+(?=#|$)", re.MULTILINE)

_REMEDIES = {
    "nesting depth": f"A spec's limit is {MAX_DEPTH} levels.",
    "mapping values": "Check this line's indentation, and that the line above has its colon. "
    "Text that holds ': ' needs quotes.",
    "expected ':'": "Write each entry as `key: value`, with a space after the colon.",
    "flow": "Close each [ and {, put commas between values, and put quotes around any value that "
    "holds brackets or braces.",
    "escape|hexdecimal": "In double quotes a backslash starts an escape: use 'single quotes'.",
    "quoted scalar": "Close the quotation marks.",
    "cannot start|alias|anchor|tag|block scalar": "Quote any text that starts with a symbol.",
    "": "Line up the entries of each list or mapping, and put quotes around text that starts "
    "with a bracket or a quotation mark.",
}


def with_plain_spaces(text: str) -> str:
    """Pasted wide spaces count as spaces, as do tabs on a line with no content. Nothing moves."""
    text = _WIDE_SPACES.sub(" ", text)
    return _BLANK_LINE_TABS.sub(lambda indent: " " * len(indent[0]), text)


def events(file: File) -> Iterator[yaml.Event]:
    """Parse a file."""
    text = with_plain_spaces(file.source.text)
    if directive := re.search(r"^%TAG\b", text, re.MULTILINE):  # many take quadratic time to parse
        at = Location(file, text.count("\n", 0, directive.start()), 0, len(directive[0]))
        raise at.error("a spec cannot declare YAML tags\nDelete the line.")
    try:
        yield from yaml.parse(text, Loader)
    except yaml.MarkedYAMLError as error:
        raise _explained(error, file) from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise Location(file, 0, 0, 0).error(f"this is not valid YAML: {error}") from None


def _explained(error: yaml.MarkedYAMLError, file: File) -> SpecError:
    cause = " ".join(filter(None, (error.problem, error.context)))
    marks = [mark for mark in (error.problem_mark, error.context_mark) if mark]
    line, column = marks[0].line, marks[0].column
    text = file.lines[line]
    if indent := re.match(r" *(?:- *)?\t", text):
        at = Location(file, line, indent.end() - 1, indent.end())
        return at.error("YAML does not allow a tab as indentation\nUse spaces.")
    if text.startswith("```"):
        at = Location(file, line, 0, 3)
        return at.error("this is a Markdown code fence, not YAML\nDelete the line.")
    if text[:column].rstrip().endswith("]") and re.match(" *[A-Za-z]", text[column:]):
        at = Location(file, line, column, column + 1)
        message = "text follows the list's bracket\nPut a unit inside it, as in [76, 81 GHz]."
        return at.error(message + " Put quotes around text that starts with [.")
    # A line with a full-width colon runs on into the next, and the error is seen only there.
    suspects = file.lines[max(line - 1, 0) : line + 1]
    if re.search("expected ':'|flow (seq|map)|quoted scalar", cause):  # show what was left open
        line, column = marks[-1].line, marks[-1].column
    remedy = next(remedy for sign, remedy in _REMEDIES.items() if re.search(sign, cause))
    remedy += punctuation_hint("".join([*suspects, file.lines[line]]))
    at = Location(file, line, column, column + 1)
    return at.error(f"this is not valid YAML: {cause}\n{remedy}")
