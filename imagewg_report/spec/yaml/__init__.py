"""From bytes to a tree of nodes, each with the line and column at which it was typed."""
