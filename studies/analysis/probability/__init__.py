"""Failure probabilities of a study's checks: for a year, for the life, and for all of them as a system."""
