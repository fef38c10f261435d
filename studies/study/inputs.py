"""What an input is once it has been read: fixed, random, or derived from others."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from ...models.base import Values
from ...reliability.distributions import Distribution
from ..errors import InputError
from ..units import assumption, base_unit, split_quantity, to_si
from .keys import Document, Number

WARN_ABOVE_CUT = 1e-6
REFUSE_ABOVE_CUT = 0.05


@dataclass(frozen=True, kw_only=True)
class Described:
    """`description` says how it was given, and `source` where it came from. `evidence` is a form's own.

    `return_values` are those of a table as it was written, by years.
    """

    unit: str = ""
    description: str = ""
    source: str = ""
    evidence: Any = field(default=None, repr=False, compare=False)
    return_values: Mapping[float, float] = field(default_factory=dict, repr=False, compare=False)


@dataclass(frozen=True)
class Fixed(Described):
    value: float


@dataclass(frozen=True)
class Random(Described):
    """`nominal` gives, from the study, what stands for a median that means nothing, as a sector's."""

    distribution: Distribution
    yearly: bool = False
    nominal: Callable[[Any], float] | None = field(default=None, kw_only=True, repr=False)


@dataclass(frozen=True)
class Derived(Described):
    """`function` is called with the values of `needs`, by path. It is held to the input's physical range."""

    needs: tuple[str, ...]
    function: Callable[[Mapping[str, Values]], Values]


Input = Fixed | Random | Derived


@dataclass
class Reading:
    """One input being read. A form adds to `warnings`, and to `files` each file that it opens."""

    key: Number
    document: Document
    folder: Path
    warnings: list[str]
    files: list[Path]
    unit: str | None = None

    def __post_init__(self) -> None:
        self.unit = self.key.unit

    def number(self, written: float | str, *, difference: bool = False) -> float:
        """A value of this input's own kind, in SI. A variable takes the kind of its first unit."""
        if self.unit is None and isinstance(written, str) and (unit_text := split_quantity(written)[1]):
            self.unit = base_unit(unit_text)
            if assumed := assumption(unit_text):
                self.warnings.append(f"{self.key.path}: {assumed}")
        return to_si(written, self.unit, difference=difference)

    def within_range(self, distribution: Distribution) -> Distribution:
        """`distribution` cut to the input's physical range."""
        cut = distribution.share_outside(self.key.low, self.key.high)
        message = f"{100 * cut:.2g}% of the distribution lies outside {self.key.physical_range}"
        if cut > REFUSE_ABOVE_CUT:
            raise InputError(
                f"{message}. Narrow it, choose another distribution, or truncate it with low and high."
            )
        if cut > WARN_ABOVE_CUT:
            self.warnings.append(f"{self.key.path}: {message}, and was cut off.")
        return distribution.truncated(self.key.low, self.key.high)


class Table(BaseModel):
    """A table of the study file: no unknown key, and no value of one type taken for another."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)


class Correlation(Table):
    between: list[str] = Field(min_length=2, max_length=2, description="The paths of two random inputs")
    value: float = Field(ge=-1, le=1, description="The Pearson correlation of the variables themselves")


class Form(Table):
    """A way to write an input as a table, recognised by the key under which it is listed in `forms.py`."""

    source: str = Field("", description="Where the value came from, for the report")

    @abstractmethod
    def resolve(self, reading: Reading) -> dict[str, Input]:
        """The input under `reading.key.path`, and any further inputs that it brings with it."""
