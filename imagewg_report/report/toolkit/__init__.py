"""What sections are made of: tables, charts and typeset numbers."""
