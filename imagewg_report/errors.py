"""What can go wrong after a spec has been read. The command line exits with 3 for each."""


class RunError(Exception):
    """The work could not be done: a worker died, or a cluster could not be used."""


class OutputError(RunError):
    """The report could not be written. The last one is whole, unless the message says not."""


class PdfEngineError(RunError):
    """Nothing on this system can make the PDF. Everything else was written."""
