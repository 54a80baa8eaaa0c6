"""What follows from a solved mode: its field, losses, polarisation and clearances."""
