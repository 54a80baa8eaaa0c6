"""From a spec to its results: the grid of cases, the designs and the curves for the charts."""
