"""Metocean data: records, extreme-value fits, and the inputs that they give."""
