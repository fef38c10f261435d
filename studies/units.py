"""Quantities with units. Pint is loaded only when a unit beyond the commonest is written."""

import math
import re
import threading
from functools import cache
from typing import Any, TypeVar

from ..models.base import Array
from .errors import InputError
from .unit_names import DEFINITIONS, normalise, readings

Number = TypeVar("Number", float, Array)

HOURS_PER_YEAR = 8766
LONGEST_UNIT = 60

# Loading Pint takes half a second, which these spare most studies. A test holds them equal to Pint's.
COMMON = {
    ("mm", "m"): 1e-3,
    ("cm", "m"): 1e-2,
    ("km", "m"): 1e3,
    ("in", "m"): 0.0254,
    ("ft", "m"): 0.3048,
    ("m", "km"): 1e-3,
    ("h", "s"): 3600.0,
    ("hour", "s"): 3600.0,
    ("day", "s"): 24 * 3600.0,
    ("month", "s"): HOURS_PER_YEAR * 300.0,
    ("year", "s"): HOURS_PER_YEAR * 3600.0,
    ("deg", "degree"): 1.0,
    ("%", ""): 0.01,
    ("kN/m^3", "N/m^3"): 1e3,
}

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL | re.ASCII)
_POWER = r"(?:(?:\^|\*\*)\s*-?\d(?:\.\d+)?)"
_FACTOR = rf"\(?\s*(?:(?:[^\W\d]|[°%‰])+\s*{_POWER}?|1(?=\s*/))\s*\)?"
# Pint evaluates any arithmetic, so it sees only names with small powers.
_UNIT = re.compile(rf"/?(?>{_FACTOR})(?:\s*[*/·]?\s*(?>{_FACTOR}))*+")
_SI_UNITS = (
    "degree degC m s kg N Pa W J Hz m^2 m^3 m^4 m/s m/s^2 m^2/s m^3/s 1/m "
    "kg/m kg/m^2 kg/m^3 kg/s N/m N/m^3 N*m^2 Pa*s rad/s K 1/K"
)
# What a variable is taken to be where nothing says which kind is meant, and how to write each kind.
_ASSUMED = {
    r"(?i)\b(?:lbs?|pounds?)\b(?![ -]force)": "a mass. Write lbf for a force or a weight, or lbm for a mass",
    r"(?i)^pcf$": "a density. Write lbf/ft^3 for a unit weight, or lbm/ft^3 for a density",
    r"(?i)^(?:te?|mt|tonnes?)(?:/m\^?[2²]?)?$": "a mass. Write tf for a force or a weight, or kg for a mass",
    r"^[kK]n$": "knots. Write kN for a force, or knot for a speed",
    r"^K$|(?i:^(?:kelvin|(?:°|deg\w*)? ?f)$)": "a temperature, and is held in °C. Write delta_degF or "
    "delta_degC for a difference, or degC for a temperature",
}
_LOCK = threading.Lock()


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    for definition in DEFINITIONS:
        registry.define(definition)
    return registry


def convert(values: Number, unit_text: str, si_unit: str, *, difference: bool = False) -> Number:
    """`values`, written in `unit_text`, in `si_unit`. A `difference` of temperatures has no offset.

    >>> round(convert(2.0, "knot", "m/s"), 4)
    1.0289
    """
    scale, offset = _scale_and_offset(unit_text.strip(), si_unit)
    return values * scale + (0.0 if difference else offset)


def is_same_unit(one: str, other: str) -> bool:
    try:
        return all(math.isclose(convert(size, one, other), size) for size in (1.0, 2.0))
    except InputError:
        return False


@cache
def _scale_and_offset(unit_text: str, si_unit: str) -> tuple[float, float]:
    if unit_text == si_unit:
        return 1.0, 0.0
    if (unit_text, si_unit) in COMMON:
        return COMMON[unit_text, si_unit], 0.0
    written = _parse(unit_text)
    if not written:
        raise _unknown(unit_text, _expected(si_unit))
    wanted = next(iter(_parse(si_unit).values()), "")
    fitting = {name: line for name, unit in written.items() if (line := _conversion(unit, wanted))}
    if len(fitting) > 1:
        raise _ambiguous(unit_text, list(fitting))
    if not fitting:
        raise InputError(
            f'"{unit_text}" is a unit of the wrong kind. {_expected(si_unit)}{_advice(unit_text, si_unit)}'
        )
    return fitting.popitem()[1]


@cache
def _parse(unit_text: str) -> dict[str, Any]:
    """Pint's unit for each thing that the text may mean."""
    if len(unit_text) > LONGEST_UNIT or not _UNIT.fullmatch(text := normalise(unit_text)):
        return {}
    with _LOCK:
        try:
            return {name: _registry().parse_units(re.sub("^/", "1/", name)) for name in readings(text)}
        except Exception:  # Pint's parser raises a dozen unrelated types.
            return {}


def _conversion(written: Any, wanted: Any) -> tuple[float, float] | None:
    """The scale and the offset, or None if the two are of different kinds."""
    with _LOCK:
        registry = _registry()
        try:
            # Pint holds an angle to be a pure number; its root unit, the radian, tells them apart.
            if registry.get_root_units(written)[1] != registry.get_root_units(wanted)[1]:
                return None
            zero, one = (registry.Quantity(x, written).to(wanted).magnitude for x in (0.0, 1.0))
        except (TypeError, ValueError, ArithmeticError):
            return None
    return one - zero, zero


def _unknown(unit_text: str, advice: str) -> InputError:
    return InputError(f'"{unit_text[:LONGEST_UNIT]}" is not a unit that bedfast knows. {advice}')


def _ambiguous(unit_text: str, choices: list[str]) -> InputError:
    return InputError(f'"{unit_text}" is ambiguous. Write {", ".join(choices[:-1])} or {choices[-1]}.')


def _advice(unit_text: str, si_unit: str) -> str:
    if "N" in si_unit or "Pa" in si_unit:
        if re.search(r"(?i)\b(?:lbs?|pounds?)\b", unit_text):
            return " For a force, write lbf and not lb."
        if re.search(r"(?i)\b(?:kg|te?|mt|tonnes?|tons?)\b", unit_text):
            return " For a weight, write kgf, tf (tonnes), short_ton_force or long_ton_force."
    if si_unit == "Hz" and "rad" in unit_text.lower():
        return " Divide an angular frequency in rad/s by 2π."
    return ""


def _expected(si_unit: str) -> str:
    if si_unit == "degC":
        return "Use degC, degF or K."
    return f"Use one that converts to {si_unit}." if si_unit else "This is a pure number, with no unit."


def to_si(written: float | str, si_unit: str | None, *, difference: bool = False) -> float:
    """A bare number, or text such as "16 in", in `si_unit`. With None, any unit goes to its SI form."""
    number, unit_text = split_quantity(written) if isinstance(written, str) else (written, "")
    try:
        value = float(number)
    except OverflowError:
        value = math.inf
    if unit_text:
        target = base_unit(unit_text) if si_unit is None else si_unit
        value = convert(value, unit_text, target, difference=difference)
    if not math.isfinite(value):
        raise InputError(f"{value} is not a finite number. Give a number.")
    return value


def split_quantity(text: str) -> tuple[float, str]:
    shown = text[:LONGEST_UNIT]
    match = _QUANTITY.fullmatch(text[:400].replace("−", "-").replace("\xa0", " ").replace("\u202f", " "))
    if not match:
        raise InputError(f'"{shown}" is not a number. Write a number, or one with a unit such as "16 in".')
    if re.match(r",\d", match[2]):
        raise InputError(
            f'"{shown}" has a comma, which could mark decimals or thousands. '
            "Write decimals with a point, and thousands with no separator."
        )
    return float(match[1]), match[2]


def base_unit(unit_text: str) -> str:
    """The unit in which a user's own variable, written in `unit_text`, is held."""
    unit_text = unit_text.strip()
    if unit_text in ("", "degree", "m", "s"):
        return unit_text
    kinds = {name: _kind(unit) for name, unit in _parse(unit_text).items()}
    usual = next(iter(kinds.values()), None)
    if usual is None:
        raise _unknown(unit_text, "Give the number in SI.")
    if len(set(kinds.values()) - {None}) > 1 and unit_text != "KN" and not assumption(unit_text):
        raise _ambiguous(unit_text, list(kinds))
    # A salinity is held as site.salinity is, so that a formula may join the two.
    return "g/kg" if list(kinds) == ["psu"] else usual


def _kind(unit: Any) -> str | None:
    kinds = ("", *_SI_UNITS.split())
    return next((kind for kind in kinds if _conversion(unit, next(iter(_parse(kind).values()), ""))), None)


def assumption(unit_text: str) -> str | None:
    """What `base_unit` takes for granted in a unit that may be of two kinds."""
    kind = next((kind for pattern, kind in _ASSUMED.items() if re.search(pattern, unit_text)), None)
    if kind is None or normalise(unit_text) == "psi":
        return None
    return f'"{unit_text}" was read as {kind}.'
