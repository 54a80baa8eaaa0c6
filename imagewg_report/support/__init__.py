"""Text, files and errors: what every layer uses, with no knowledge of guides."""
