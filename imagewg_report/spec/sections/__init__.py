"""The keys of a spec, a section to a file: each form, and how it becomes a value."""
