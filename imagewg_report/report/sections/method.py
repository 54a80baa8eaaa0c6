"""Method and limits. It has no table or figure: its template holds all of it."""
