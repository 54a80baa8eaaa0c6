"""A difference as text for a terminal, and as Markdown for a pull request."""

from collections import Counter
from collections.abc import Iterator

from imagewg_report.compare.changes import Difference, Subject
from imagewg_report.support.text_table import columns

HEADINGS = ("Figure", "Method", "Old", "New", "Change")

_MAX_HEADLINES = 20
_MAX_MARKDOWN = 50_000  # characters of tables: a git host refuses a much longer comment
_NEVER_FROM_CATALOGUE = {"name", "width_mm", "height_mm", "sized", "min_effective_index", "printed"}


def tally(difference: Difference) -> str:
    """How much differs: `1 design changed, 3 cases added.`"""
    counts = Counter((subject.kind, subject.fate) for subject in difference.subjects)
    parts = [
        "a setting changed" if kind == "study" else f"{count:,} {kind}{'s' * (count > 1)} {fate}"
        for (kind, fate), count in counts.items()
    ]
    return f"{', '.join(parts) or 'no figure moved'}.".capitalize()


def cause(difference: Difference) -> str:
    """Whether the spec changed, or the catalogue, or only the program."""
    if not difference.spec_changed:
        if difference.subjects:
            return (
                "The spec is unchanged, so either the program changed or the results were edited."
            )
        return "The spec is unchanged."
    old, new = difference.old.get("own_sha256"), difference.new.get("own_sha256")
    if old and old == new:
        return "The spec is unchanged, but the program's catalogue changed."
    if bool(old) == bool(new) or any(map(_shows_an_edit, difference.subjects)):
        return "The spec changed."
    return "The spec or the catalogue changed; results from an earlier release do not say which."


def _shows_an_edit(subject: Subject) -> bool:
    """Whether something changed that no catalogue can set."""
    edits = (change.given and change.key in _NEVER_FROM_CATALOGUE for change in subject.changes)
    return (subject.kind == "design" and subject.fate != "changed") or any(edits)


def headlines(difference: Difference) -> list[str]:
    """A line for each of the subjects that matter most."""
    lines = [subject.headline for subject in difference.subjects[:_MAX_HEADLINES]]
    rest = len(difference.subjects) - len(lines)
    return [*lines, f"and {rest:,} more"] if rest else lines


def to_text(difference: Difference) -> Iterator[str]:
    """The headlines, and then every change, line by line."""
    if difference.subjects:
        yield from headlines(difference)
        yield ""
    yield f"{tally(difference)} {cause(difference)}"
    for place, subject in enumerate(difference.subjects):
        if subject.changes:
            yield from ("", subject.title)
            rows = [HEADINGS, *subject.rows]
            yield from (f"  {line}" for line in columns(rows, numeric=(2, 3, 4)))
        elif place >= _MAX_HEADLINES:
            yield from ("", subject.headline)


def to_markdown(difference: Difference, old_name: str, new_name: str) -> Iterator[str]:
    """The headlines, and then a folded table for each subject while there is room."""
    from imagewg_report.report.formats.markdown import escape

    yield from (f"### {escape(old_name)} → {escape(new_name)}", "")
    if difference.subjects:
        yield from (f"- {escape(line)}" for line in headlines(difference))
        yield ""
    yield f"{tally(difference)} {cause(difference)}"
    room = _MAX_MARKDOWN - sum(map(len, headlines(difference)))
    for subject in difference.subjects:
        lines = _folded_table(subject) if subject.changes else []
        if (room := room - len("\n".join(lines))) < 0:
            yield from ("", "The rest is left out here; `--format text` lists every figure.")
            return
        yield from lines


def _folded_table(subject: Subject) -> list[str]:
    from imagewg_report.report.formats.markdown import escape_inline, grid

    rows = subject.rows
    count = f"{len(rows):,} change{'s' * (len(rows) > 1)}"
    summary = f"<details><summary>{escape_inline(subject.title)}: {count}</summary>"
    return ["", summary, "", *grid(HEADINGS, rows, numeric=(2, 3, 4)), "", "</details>"]
