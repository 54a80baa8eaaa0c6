"""The values that pass between the layers: inputs, results and notices."""
