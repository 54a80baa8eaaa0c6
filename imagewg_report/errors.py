"""What can go wrong after a spec has been read. The command line exits with 3 for each."""


class RunError(Exception):
    """A valid study could not be run: a worker process died, or a cluster could not be used.

    It is also the base class of `OutputError` and `PdfEngineError`.

    Example:
        >>> import imagewg_report as iw
        >>> issubclass(iw.OutputError, iw.RunError)
        True
    """


class OutputError(RunError):
    """The report could not be written. Any earlier one is intact, unless the message says not.

    Example:
        >>> from pathlib import Path
        >>> import imagewg_report as iw
        >>> _ = Path("study.yaml").write_text("{materials: [PTFE], aspect_ratios: [1]}")
        >>> try:
        ...     iw.build("study.yaml", output="study.yaml/out", formats="json")
        ... except iw.OutputError:
        ...     print("a folder cannot be made inside a file")
        a folder cannot be made inside a file
    """


class PdfEngineError(RunError):
    """No installed program can make the PDF. The other formats were written.

    The message says what to install.

    Example:
        To continue without the PDF (`formats="json"` only keeps this example fast):

        >>> from contextlib import suppress
        >>> from pathlib import Path
        >>> import imagewg_report as iw
        >>> _ = Path("study.yaml").write_text("{materials: [PTFE], aspect_ratios: [1]}")
        >>> with suppress(iw.PdfEngineError):
        ...     _ = iw.build("study.yaml", output="out", formats="json")
        >>> Path("out/results.json").exists()
        True
    """
