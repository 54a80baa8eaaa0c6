"""The dominant mode of a guide that turns in the plane. docs/bend-solver.md gives the method."""
