"""Values, tables and charts from a study in users' own Markdown files."""
