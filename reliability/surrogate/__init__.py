"""A cheap surrogate of a costly model: `design` places its runs, `runs` solves and `cache` keeps them,
`interpolant` fits them, and `surrogate` measures the fit and carries its error into a failure probability.
"""

from .surrogate import Surrogate

__all__ = ["Surrogate"]
