"""From results to tables, figures, pages and files. Nothing here solves anything."""
