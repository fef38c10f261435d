"""The ranking of a study's inputs: by the margin that they move, and by the failures that they cause."""
