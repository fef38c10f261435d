"""A pipe under rubble: the check, the wave tank's inputs, its surrogate and its figures."""

from .check import CHECKS, rubble
from .keys import KEYS

__all__ = ["CHECKS", "KEYS", "rubble"]
