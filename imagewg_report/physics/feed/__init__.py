"""The feed solver: the transition from a hollow waveguide to an image guide, in three dimensions.

It solves Maxwell's equations by edge elements of high degree, factorises them once for a band, and
reduces them to a model that is cheap at any frequency. Units are SI, and time goes as exp(jωt).
docs/methods.md gives the range and the measured accuracy.
"""

from .geometry import Ramp, Rectangle, Spacer, Transition
from .picture import Picture, picture
from .ripple import ripple
from .solution import MOST_MEGABYTES, Absorption, Deviation, Scattering, Solution, size, solve

__all__ = [
    "MOST_MEGABYTES",
    "Absorption",
    "Deviation",
    "Picture",
    "Ramp",
    "Rectangle",
    "Scattering",
    "Solution",
    "Spacer",
    "Transition",
    "picture",
    "ripple",
    "size",
    "solve",
]
