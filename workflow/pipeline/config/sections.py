"""The sections of the config that hold named entries."""

# Each section has the word for one of its entries.
ENTRIES = {
    "datasets": "dataset",
    "experiments": "experiment",
    "ensembles": "ensemble",
    "exhibits": "exhibit",
    "notebooks": "notebook",
    "targets": "target",
}
# An exhibit can draw on these.
DRAWN_ON = ("experiments", "datasets", "ensembles")
