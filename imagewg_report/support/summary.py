"""The one-line `repr` of a value that is too large to print in full."""


def summary(value: object, *facts: str | None) -> str:
    """The value's class with some facts, leaving out those that are empty.

    >>> summary(1.5, "a number", None, counted(2, "digit"), counted(0, "sign"))
    '<float: a number, 2 digits>'
    """
    return f"<{type(value).__name__}: {', '.join(filter(None, facts))}>"


def counted(number: int, noun: str) -> str | None:
    """So many things; None if there are none."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}" if number else None
