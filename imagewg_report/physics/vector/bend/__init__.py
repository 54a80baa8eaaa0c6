"""The dominant mode of a guide that turns in the plane.

It goes as exp(−j·k0·n·R·φ), with n = n′ − j·n″. A bend leaves each column's slab modes in y as they
are, and changes only their profiles in x (`radial`). Only the change from the straight guide is
taken from the bend's grid, so a large radius gives the straight solver's own values.

A junction passes |⟨1,2⟩·⟨2,1⟩/(⟨1,1⟩·⟨2,2⟩)| of the power, where ⟨i,j⟩ = ∫E_i × H_j·dS. That holds
only while the bend radiates little. docs/methods.md gives the range and the measured accuracy.
"""
