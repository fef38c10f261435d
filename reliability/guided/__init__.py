"""The estimator for margins that are costly and random within a sample, steered by a cheap guide."""
