"""The code check at its load cases."""
