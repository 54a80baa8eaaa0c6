"""The keys of a spec: a form for each mapping, and how it becomes a value."""
