"""Values and tables from a study in users' own Markdown files."""
