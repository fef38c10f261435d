"""Alternatives weighed on common random numbers: their risks, and the value of information."""
