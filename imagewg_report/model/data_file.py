"""A user's Touchstone file, as a spec holds it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class DataFile:
    """The S-parameters of a two-port, by rising frequency.

    Two are equal, in a spec's hash and in the cache too, if their names and their texts are.
    """

    name: str
    """The path as it was typed."""
    text_sha256: str
    """The hash of the text, whatever its encoding, and whatever line ends git gave it."""
    sha256: str = field(compare=False, repr=False)
    """The hash of the bytes."""
    path: Path = field(compare=False, repr=False)
    reference: tuple[float, float] = field(compare=False, repr=False)
    """Each port's reference resistance, in ohms."""
    rows: bytes = field(compare=False, repr=False)
    """Nine doubles a row: hertz, then the real and imaginary parts of S11, S12, S21 and S22."""

    @property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest frequency, in hertz."""
        values = memoryview(self.rows).cast("d")
        return values[0], values[-9]

    def arrays(self) -> "tuple[NDArray[np.float64], NDArray[np.complex128]]":
        """The frequencies in hertz, and the 2 × 2 S-matrix at each: `s[:, 1, 0]` is S21."""
        import numpy as np

        table = np.frombuffer(self.rows).reshape(-1, 9)
        return table[:, 0], (table[:, 1::2] + 1j * table[:, 2::2]).reshape(-1, 2, 2)
