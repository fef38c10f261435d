"""Published values beside ours. Each is both a test and a row of the manual's validation page.

A module here has a `TITLE`, a function `comparisons()` that yields `Comparison`s, and a tuple of `ERRATA`.
It may have a `NOTE`, which stands above its table. A value that no source prints is computed in
`tests/independent/`, and never pasted.
"""

import importlib
import pkgutil
from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """A row that misses its tolerance is shown as a disagreement, and `disagrees_at` records our value."""

    quantity: str
    source: str
    published: float
    ours: float
    rel: float = 0.0
    abs: float = 0.0
    disagrees_at: float | None = None

    @property
    def tolerance(self):
        return max(self.rel * abs(self.published), self.abs)

    @property
    def agrees(self):
        return abs(self.ours - self.published) <= self.tolerance


def subjects():
    return [importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)]
