# The study behind the map in accuracy.md. `make baselines` keeps it up to date.
extends: ../configs/edc-error.yaml
documents: [accuracy.md]
