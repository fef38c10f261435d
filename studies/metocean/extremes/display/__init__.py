"""A record and its fit as JSON fields, tables and plots."""
