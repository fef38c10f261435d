"""Calculation sheets at the medians: for the study, each section, or each row of a table."""
