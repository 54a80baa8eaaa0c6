"""From the text of one value to that value."""
