"""Bayesian updating of the lasting inputs, as a map from standard normal variables to their posterior."""
