"""The absolute and the generalised lateral stability methods of DNV-RP-F109.

Every formula and table is second-hand, from public implementations, mostly of the 2017 edition. They have
not been checked against the standard's text, and using them does not show compliance with it.
"""
