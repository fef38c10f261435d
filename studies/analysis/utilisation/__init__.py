"""`code-check`: the utilisation of each section in each condition, and its calculation sheets."""
