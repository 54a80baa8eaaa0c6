"""What a design's feed adds to its part of the report. Only its figures need Matplotlib."""
