"""How far a rigid metre of pipe moves in one irregular storm.

This is bedfast's own model. Its wake and its digging were fitted to DNV-RP-F109's tables, not to
measurements, and nothing has been compared on clay. Numba is imported only when a storm is run.
"""
