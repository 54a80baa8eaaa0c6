"""Results against results: baselines, differences, and the figures in users' own documents."""
