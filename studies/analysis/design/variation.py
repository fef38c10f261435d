"""Which input is varied, and over what range."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any

from ....models.coefficients.preset import Preset
from ...checks.shared.restraints import MAX_SPACING, SPACING
from ...display.blocks import Quantity
from ...display.cells import number
from ...display.units import Units
from ...errors import InputError, suggest
from ...study.document import written_at
from ...study.inputs import Derived, Random
from ...study.study import Study
from ...study.validation import at
from ...units import to_si

_CENTRES = ("mean", "mode")
_SPREADS = ("std", "scale")
_PURE = ("cov", "shape")
_PARAMETERS = (*_CENTRES, *_SPREADS, *_PURE, "location", "low", "high")
_WIDEST_IN_LENGTHS = 50

Written = float | str


@dataclass(frozen=True)
class Variation:
    """`path` is an input, or a parameter of an input's distribution. Numbers are in the SI `unit`.

    A design of a route has at most so many `zones`, and may hold the targets for the `whole_route`.
    """

    path: str
    unit: str
    low: float
    high: float
    step: float | None = None
    warnings: tuple[str, ...] = ()
    # A released checkpoint knows a variation by its repr, which these must not change.
    zones: int | None = field(default=None, repr=False)
    whole_route: bool = field(default=False, repr=False)

    def input_path(self, study: Study) -> str:
        return self.path if self.path in study.keys else self.path.rpartition(".")[0]

    def current(self, study: Study) -> float | None:
        """The study's own value, where it has just one."""
        if self.path in study.keys:
            return getattr(study.inputs.get(self.path), "value", None)
        path, _, name = self.path.rpartition(".")
        written = _parameters(study, path).get(name) if path in study.inputs else None
        return None if written is None else to_si(written, self.unit, difference=name in _SPREADS)

    @property
    def label(self) -> str:
        return self.path.removeprefix("pipe.layers.").replace(".", " ") if self._is_layer else self.path

    def quantity(self, value: float) -> Quantity:
        """Coatings read best in millimetres."""
        thin = self._is_layer and self.unit == "m"
        return Quantity(1000 * value, "mm") if thin else Quantity(value, self.unit)

    def text(self, value: float, units: Units | None = None, figures: int = 4) -> str:
        shown, units = self.quantity(value), units or Units()
        return f"{number(units.scale(shown.value, shown.unit), figures)} {units.label(shown.unit)}".strip()

    def safe_text(self, value: float, units: Units, *, up: bool) -> str:
        """To three figures, rounded toward the side on which the target is met."""
        shown = self.quantity(value)
        scaled = units.scale(shown.value, shown.unit)
        size = min(abs(scaled), abs(units.scale(self.quantity(self.high - self.low).value, shown.unit)))
        step = 10.0 ** (math.floor(math.log10(size)) - 2) if size and not self.step else None
        return f"{number(rounded(scaled, step, up=up), 8 if step else 5)} {units.label(shown.unit)}".strip()

    @property
    def _is_layer(self) -> bool:
        return self.path.startswith("pipe.layers.")


def read_variation(
    study: Study,
    command: str,
    vary: str | None = None,
    between: Sequence[Written] | None = None,
    step: Written | None = None,
) -> Variation:
    """From the arguments of `design` or `sweep`, or else from the study's table of that name."""
    listed = study.options[f"{command}.vary"]
    if vary is None or vary == listed:
        between = study.options[f"{command}.between"] if between is None else between
        step = study.options.get(f"{command}.step") if step is None else step
    vary = listed if vary is None else vary
    with at(study.origin):
        if vary == SPACING and between is None:
            between = spacing_range(study)
        if vary is None or between is None:
            raise InputError(
                f"{command}: needs an input and a range. Give --vary PATH --between LOW HIGH, "
                f"or vary and between in [{command}]."
            )
        with at(f"{command}.vary"):
            path, warnings = _resolved(study, str(vary), designing=command == "design")
        unit, spread = _unit(study, path), path not in study.keys and path.endswith(_SPREADS)
        with at(f"{command}.between"):
            ends = [] if isinstance(between, str | Real) else list(between)
            if len(ends) != 2:
                raise InputError('give two values, the lowest and the highest, as in ["40 mm", "250 mm"].')
            low, high = sorted(_number(end, unit, difference=spread) for end in ends)
            if not 0 < high - low < math.inf:
                raise InputError(f"{low:g} to {high:g} is not a range. Give two different values.")
        with at(f"{command}.step"):
            size = None if step is None else _number(step, unit, difference=True)
            if size is not None and not 1e-9 * (high - low) < size <= high - low:
                raise InputError(f"must be above 0 and no larger than the range, not {size:g}.")
    return Variation(path, unit, low, high, size, warnings)


def spacing_range(study: Study) -> tuple[float, float]:
    """From units that touch, to as far apart as the pipe allows, or else to well beyond the present."""
    if "restraints.length" not in study.inputs:
        raise InputError(f"{SPACING}: the study has no restraints to space. Describe one in [restraints].")
    length, spacing, limit = (
        float(study.value_of(path, {})) if path in study.inputs else 0.0
        for path in ("restraints.length", SPACING, MAX_SPACING)
    )
    if 0 < limit <= length:
        raise InputError(f"{MAX_SPACING}: must be more than restraints.length, or the units would overlap.")
    return length, limit or max(3 * spacing, _WIDEST_IN_LENGTHS * length)


def for_route(
    variation: Variation, study: Study, zones: int | None = None, whole_route: bool | None = None
) -> Variation:
    """With the arguments of `design`, or else those of the study's table. Its zones are for its own input."""
    listed = study.options["design.vary"]
    if zones is None and (listed is None or _resolved_path(study, listed) == variation.path):
        zones = study.options["design.zones"]
    count: object = zones
    if count is not None and (isinstance(count, bool) or not isinstance(count, Integral) or int(count) < 1):
        raise InputError(f"{study.origin}: design.zones: must be a whole number from 1, not {count!r:.60}.")
    whole = study.options["design.whole_route"] if whole_route is None else whole_route
    return replace(variation, zones=None if zones is None else int(zones), whole_route=bool(whole))


def rounded(value: float, step: float | None, *, up: bool = True) -> float:
    """
    >>> rounded(0.1009, 0.005), rounded(0.035, 0.005), rounded(37.6, 1, up=False)
    (0.105, 0.035, 37.0)
    """
    if not step:
        return value
    steps = math.ceil(value / step - 1e-9) if up else math.floor(value / step + 1e-9)
    return float(f"{steps * step:.12g}")


def random_sources(study: Study, path: str) -> Iterator[Random]:
    """The input at `path` if it is random, or else the random inputs that it follows from."""
    items = map(study.inputs.get, study.upstream([path]))
    return (item for item in items if isinstance(item, Random))


def _resolved(study: Study, vary: str, *, designing: bool) -> tuple[str, tuple[str, ...]]:
    vary = vary.removeprefix("variables.")
    known = [*study.keys, *_parameter_paths(study)]
    if vary not in known:
        parent = vary.rpartition(".")[0]
        if own := [path for path in known if parent in study.keys and path.startswith(f"{parent}.")]:
            raise InputError(f"{parent} is not given by that parameter. {suggest('', own)}")
        raise InputError(f"{vary[:80]} is not a number of this study. {suggest(vary, known)}")
    item = study.inputs.get(vary)
    if designing and any(random_sources(study, vary)):
        # To fix it would drop its uncertainty, and the design would be too light.
        centre = next((path for name in _CENTRES if (path := f"{vary}.{name}") in known), None)
        if centre is None:
            raise InputError(
                f"{vary} is random, and is not given by a mean or a mode. Vary a number that it is given by, "
                f"or make it fixed with --set {vary}=VALUE."
            )
        return centre, (f"{vary} is random, so {centre} is varied and the uncertainty is kept.",)
    if isinstance(item, Derived) and "expression" in (written_at(study.document, vary) or ()):
        return vary, (f"{vary} is fixed at each value, and the inputs in its formula do not follow it.",)
    return vary, ()


def _resolved_path(study: Study, vary: str) -> str | None:
    try:
        return _resolved(study, vary, designing=True)[0]
    except InputError:
        return None


def _parameter_paths(study: Study) -> Iterator[str]:
    return (f"{path}.{name}" for path in study.given for name in _parameters(study, path))


def _parameters(study: Study, path: str) -> dict[str, Any]:
    """Those that an input is given by, as written, with those that its preset supplies."""
    written, preset = written_at(study.document, path), study.inputs[path].evidence
    if not isinstance(written, dict):
        return {}
    if isinstance(preset, Preset):
        supplied = {"std": preset.std}
        if preset.mean is not None:
            supplied |= {"mean": preset.mean, "cov": preset.std / preset.mean}
        # A spread is written as one of the two.
        taken = "std" if "cov" in written else "cov" if "std" in written else None
        written = {name: value for name, value in supplied.items() if name != taken} | written
    return {name: written[name] for name in _PARAMETERS if name in written}


def _unit(study: Study, path: str) -> str:
    if path not in study.keys:
        path, _, parameter = path.rpartition(".")
        if parameter in _PURE:
            return ""
    return study.inputs[path].unit if path in study.inputs else study.keys[path].unit or ""


def _number(written: Any, unit: str, *, difference: bool) -> float:
    if isinstance(written, bool) or not isinstance(written, str | Real):
        raise InputError(f'must be a number, or a quantity such as "80 mm", not {written!r:.60}.')
    return to_si(written if isinstance(written, str) else float(written), unit, difference=difference)
