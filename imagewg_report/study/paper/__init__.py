"""Our results against the 1986 paper and other published values."""
