"""Coefficients from the literature, as inputs of a study."""
