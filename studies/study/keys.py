"""How a key of the study file is declared. The schema, validation and the manual's reference all follow."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...models.base import Mask, Values

Document = Mapping[str, Any]

# Replaces zero where a formula or a distribution reaches the open end of a range.
JUST_ABOVE_ZERO = 1e-9


@dataclass(frozen=True)
class Number:
    """A physical number, which the user may give as a quantity, a distribution or any other form.

    `unit` is SI, "degree" or "" (None for a user's own variable, which takes the unit it is written in).
    The range holds all that is possible, not only what is likely. A `default` is written as the user would
    write it, or is a function of the whole file that returns that.
    """

    path: str
    unit: str | None
    doc: str
    default: float | Document | Callable[[Document], Any] | None = None
    low: float = 0.0
    high: float = math.inf
    positive: bool = False

    @property
    def bounds(self) -> tuple[float, float]:
        return (JUST_ABOVE_ZERO if self.positive else self.low), self.high

    def excludes(self, values: Values) -> Mask | bool:
        return ((values <= 0) if self.positive else (values < self.low)) | (values > self.high)

    def shown(self, value: float) -> float:
        """As results give it: a direction within 0 to 360°, however it was written or worked out."""
        is_direction = self.unit == "degree" and self.bounds == (-math.inf, math.inf)
        return value % 360 if is_direction and not 0 <= value <= 360 else value

    @property
    def physical_range(self) -> str:
        return f"the physical range ({self.range_text})"

    @property
    def range_text(self) -> str:
        start = "above 0" if self.positive else f"{self.low:g} or more"
        if self.high == math.inf:
            return start if self.positive or self.low > -math.inf else "any number"
        if self.positive:
            return f"above 0 and at most {self.high:g}"
        return f"from {self.low:g} to {self.high:g}" if self.low > -math.inf else f"at most {self.high:g}"


@dataclass(frozen=True)
class Option:
    """A setting that is never random. `kind` is any type that pydantic validates.

    Where it `names_a_file`, that file's contents are part of the study.
    """

    path: str
    kind: Any
    doc: str
    default: Any = None
    names_a_file: bool = False


Key = Number | Option
