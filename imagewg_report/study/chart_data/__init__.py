"""The curves and fields that the charts show."""
