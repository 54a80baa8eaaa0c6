"""How large a spec may be, and the range of each value. The limits are well above real use."""

FORMAT = 1
"""The newest spec format that this program reads."""

MAX_SPEC_BYTES = 4_000_000
"""A spec together with every file that it extends."""
MAX_FILES = 16
"""A spec and the chain of files that it extends."""
MAX_DATA_BYTES = 20_000_000
"""One Touchstone file: about 100,000 frequencies."""
MAX_ALL_DATA_BYTES = 200_000_000
MAX_DEPTH = 20
MAX_NODES = 300_000
"""Keys and values in all of a spec's files, with every alias expanded."""
MAX_PROBLEMS = 200
"""Reading stops after this many problems."""

MAX_LINE = 500
"""Characters in a name, a title or any other value but these two."""
MAX_NOTES = 50_000
MAX_FOOTER = 300
"""It must fit in the margin of a page."""

MAX_MATERIALS = 20_000
MAX_CASES = 100_000
"""Materials times aspect ratios."""
MAX_VECTOR_CASES = 2_500
MAX_SEGMENTS = 200
MAX_RADII = 12
MAX_RANK = 50
MAX_MODES = 200
MAX_CUTOFFS = 2_000_000
"""Cases times modes."""
MAX_DESIGNS = 200
MAX_FREQUENCIES = 1_001
"""Spot frequencies in one design."""
MAX_SWEEPS = 50
MAX_SWEEP_POINTS = 501
MAX_MEASUREMENTS = 50
MAX_LINES = 20
"""Measured lines in one measurement."""
MAX_FITTED = 6
MAX_COMPARISONS = 50
MAX_COMPARISON_ROWS = 500
MAX_DISPERSION_PLOTS = 24
MAX_DOCUMENTS = 200
MAX_WORDS = 50
"""Entries in a list of methods or sections."""

PERMITTIVITY = (1.001, 1000.0)
ASPECT_RATIO = (0.01, 100.0)
ROUGH_INDEX = (0.01, 40.0)
"""Of measured lines. In a hollow guide it is under 1."""
LENGTH = (1e-10, 1e4)
"""Metres."""
FREQUENCY = (1e3, 1e15)
"""Hertz."""
CONDUCTIVITY = (1e3, 1e30)
"""Siemens per metre, of the ground plane."""
RESISTIVITY = (1e-4, 1e25)
"""Ohm metres, of a rod."""
