"""The failure modes: one module for each, and the table that lists them."""
