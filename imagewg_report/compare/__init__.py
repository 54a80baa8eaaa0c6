"""Results against results: baselines and differences."""
