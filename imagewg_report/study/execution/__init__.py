"""Running slow solves: in parallel, on a cluster, or from the cache."""
