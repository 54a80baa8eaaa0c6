"""The discretisation, the admittance matrix, and the searches for its zeros."""
