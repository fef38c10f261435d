"""All that a failure mode of your own needs. Once registered, it works with every command."""

from .studies.checks.check import Balance, Check
from .studies.checks.registry import register
from .studies.study.keys import Number, Option

__all__ = ["Balance", "Check", "Number", "Option", "register"]
