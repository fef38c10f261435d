"""Reference values, computed with NumPy, SciPy and pandas alone. Nothing here imports bedfast."""
