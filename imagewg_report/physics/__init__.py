"""The physics of the image guide: arrays in, arrays out, with no spec, file or plot."""
