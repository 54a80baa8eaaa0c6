"""One design of a known size: its band, loss, worst case and verdict."""
