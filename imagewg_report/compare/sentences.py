"""A difference in words: as text for a terminal, and as Markdown for a pull request."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from imagewg_report.compare.difference import Change, Difference, Entry
from imagewg_report.support.summary import counted
from imagewg_report.support.text import printable
from imagewg_report.support.text_table import columns

HEADINGS = ("Value", "Method", "Old", "New", "Change")

_METHODS = {"edc": "EDC", "vector": "vector", None: ""}
_MAX_HEADLINES, _MAX_CAUSES, _MAX_EFFECTS, _MAX_LISTED = 20, 4, 3, 6
_MAX_MARKDOWN = 50_000  # characters of tables: a git host refuses a much longer comment


def to_text(difference: Difference) -> Iterator[str]:
    """The headlines, and then every change, line by line."""
    if difference.entries:
        yield from (*headlines(difference), "")
    yield summary(difference)
    for index, entry in enumerate(difference.entries):
        if entry.changes:
            table = columns([HEADINGS, *rows(entry)], numeric=(2, 3, 4))
            yield from ("", entry.title, *(f"  {line}" for line in table))
        elif index >= _MAX_HEADLINES:
            yield from ("", headline(entry))


def to_markdown(difference: Difference, old_name: str, new_name: str) -> Iterator[str]:
    """The headlines, and then a folded table for each entry while there is room."""
    from imagewg_report.report.formats.markdown import escape, escape_inline, grid

    yield from (f"### {escape(old_name)} → {escape(new_name)}", "")
    if difference.entries:
        yield from (*(f"- {escape(line)}" for line in headlines(difference)), "")
    yield summary(difference)
    room = _MAX_MARKDOWN - sum(map(len, headlines(difference)))
    for entry in difference.entries:
        if table := rows(entry):
            title = f"{escape_inline(entry.title)}: {counted(len(table), 'change')}"
            lines = ["", f"<details><summary>{title}</summary>", ""]
            lines += [*grid(HEADINGS, table, numeric=(2, 3, 4)), "", "</details>"]
            if (room := room - len("\n".join(lines))) < 0:
                yield from ("", "The rest is left out here; `--format text` lists every value.")
                return
            yield from lines


def summary(difference: Difference) -> str:
    """How much differs, and why: `1 design changed, 3 cases added. The spec changed.`"""
    counts = Counter((entry.kind, entry.status) for entry in difference.entries)
    parts = [
        "a setting changed" if kind == "study" else f"{counted(count, kind)} {status}"
        for (kind, status), count in counts.items()
    ]
    return f"{(', '.join(parts) or 'no value moved').capitalize()}. {cause(difference)}"


def cause(difference: Difference) -> str:
    """Whether the spec changed, or the catalogue, or only the program."""
    if difference.old["spec_sha256"] == difference.new.get("spec_sha256"):
        if not difference.entries:
            return "The spec is unchanged."
        return "The spec is unchanged, so either the program changed or the results were edited."
    old, new = difference.old.get("own_sha256"), difference.new.get("own_sha256")
    if old and old == new:
        return "The spec is unchanged, but the program's catalogue changed."
    if bool(old) == bool(new) or any(map(_shows_an_edit, difference.entries)):
        return "The spec changed."
    return "The spec or the catalogue changed; results from an earlier release do not say which."


def _shows_an_edit(entry: Entry) -> bool:
    """Whether something changed that no catalogue can set."""
    edited = any(change.origin in ("spec", "name") for change in entry.changes)
    return edited or (entry.kind == "design" and entry.status != "changed")


def headlines(difference: Difference) -> list[str]:
    """A line for each of the most important entries."""
    return first_lines(difference.entries, _MAX_HEADLINES, headline)


def headline(entry: Entry) -> str:
    """The inputs that changed, and then their largest effects, in one line."""
    if entry.status != "changed":
        verdict = entry.new and entry.new.get("verdict")
        return printable(f"{entry.title}: {entry.status}" + (f", {verdict}" if verdict else ""))
    causes = first_lines(entry.causes, _MAX_CAUSES, _phrase)
    causes += [f"was {change.old}" for change in entry.changes if change.origin == "name"]
    effects = [*map(_phrase, entry.effects[:_MAX_EFFECTS])]
    effects += dict.fromkeys(map(_conclusion, entry.conclusions))
    parts = (", ".join(part) for part in (causes, effects) if part)
    return printable(f"{entry.title}: {'; '.join(parts)}")


def rows(entry: Entry) -> list[tuple[str, ...]]:
    """Every change under HEADINGS: the inputs, their largest effects, and then the rest."""
    return list(dict.fromkeys(map(_row, (*entry.causes, *entry.effects, *entry.changes))))


def _row(change: Change) -> tuple[str, ...]:
    name = ", ".join(filter(None, (_label(change), change.declaration.unit)))
    percent = ""
    if (relative := change.relative) is not None:
        percent = _number(100 * relative, "+.2f" if 1e-3 <= abs(relative) < 1e4 else "+.2g") + " %"
    return name, _METHODS[change.method], *_distinct(change, 6), percent


def _phrase(change: Change) -> str:
    """An input as it was typed, or a result to four digits with its change in per cent."""
    is_result, unit = change.origin == "result", change.declaration.unit
    old, new = _distinct(change, 4) if is_result else _texts(change, ".10g")
    if unit == "B":
        old = f"B = {old}"
    elif unit:
        old, new = (f"{old} {unit}", new) if change.new is None else (old, f"{new} {unit}")
    text = f"{_label(change)} {old} → {new}{_by_method(change)}"
    if not is_result or change.relative is None:
        return text
    return f"{text} ({_number(100 * change.relative, '+.0f' if change.size >= 0.1 else '+.2g')} %)"


def _conclusion(change: Change) -> str:
    match change.declaration.conclusion:
        case "verdict":
            return f"now {change.new or 'without a verdict'}"
        case "status":
            return "now solved" if change.new == "ok" else "now fails to solve"
        case "outcome":
            return f"{_label(change)} now {_texts(change, 'g')[1]}{_by_method(change)}"
    return f"{_label(change)} is no longer written"


def _label(change: Change) -> str:
    label = f"key {change.key}" if change.lost else change.declaration.label.format(change.item)
    return printable(label)


def _by_method(change: Change) -> str:
    return " by EDC" if change.method == "edc" else ""


def _distinct(change: Change, digits: int) -> tuple[str, str]:
    """Old and new, with so many digits or as many more as it takes to tell them apart."""
    numbers = [abs(each) for each in (change.old, change.new) if isinstance(each, float)]
    exponent = int(f"{max(numbers, default=0):e}".partition("e")[2])
    for count in range(digits, 18):
        form = f"z.{max(count - 1 - exponent, 0)}f" if -5 < exponent < 9 else f".{count - 1}e"
        old, new = _texts(change, form)
        if old != new:
            break
    return old, new


def _texts(change: Change, form: str) -> tuple[str, str]:
    """Old and new as text, with numbers in the given format."""

    def text(value: Any, other: Any) -> str:
        match value:
            case None | []:
                return "none"
            case _ if change.declaration.text:
                return change.declaration.text(value)
            case bool():
                return "yes" if value else "no"
            case float():
                return _number(value, form)
            case [str(), *_]:
                return " + ".join(sorted(value))
            case list():
                return _numbers(value, other or [])
        return "present" if isinstance(value, dict) else str(value)

    return printable(text(change.old, change.new)), printable(text(change.new, change.old))


def _numbers(numbers: list[float], others: list[float]) -> str:
    """A list of numbers. Of long lists, only the first few that the other lacks."""
    if max(len(numbers), len(others)) <= _MAX_LISTED:
        return ", ".join(f"{each:.12g}" for each in sorted(numbers))
    own = sorted(set(numbers) - set(others))[:_MAX_LISTED]
    return ", ".join([*(f"{each:.12g}" for each in own), "…"])


def _number(value: float, form: str) -> str:
    return format(value, form).replace("-", "−")


def first_lines(items: Sequence[Any], count: int, show: Callable[[Any], str] = str) -> list[str]:
    """So many lines, and then the number of those left out."""
    lines = [show(item) for item in items[:count]]
    return lines if len(items) <= count else [*lines, f"and {len(items) - count:,} more"]
