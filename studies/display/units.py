"""The units in which results are shown. Stored results stay in SI."""

from dataclasses import dataclass

from ..errors import InputError
from ..units import Number, convert

US_UNITS = {
    "m": "ft",
    "mm": "in",
    "km": "mile",
    "m^2": "ft^2",
    "m^3": "ft^3",
    "m^4": "ft^4",
    "1/m": "1/ft",
    "m/s": "ft/s",
    "m/s^2": "ft/s^2",
    "m^2/s": "ft^2/s",
    "m^3/s": "ft^3/s",
    "kg": "lb",
    "kg/m": "lb/ft",
    "kg/m^2": "lb/ft^2",
    "kg/m^3": "lb/ft^3",
    "N": "lbf",
    "N/m": "lbf/ft",
    "N/m^3": "lbf/ft^3",
    "N*m^2": "lbf*ft^2",
    "Pa": "lbf/ft^2",
    "Pa*s": "lbf*s/ft^2",
    "W": "hp",
    "degC": "degF",
}


@dataclass(frozen=True)
class Units:
    system: str = "si"

    def __post_init__(self) -> None:
        if self.system not in ("si", "us"):
            raise InputError(f'units: "{self.system}" is not a system of units. Choose si or us.')

    def _unit(self, si_unit: str) -> str:
        return US_UNITS.get(si_unit, si_unit) if self.system == "us" else si_unit

    def scale(self, values: Number, si_unit: str) -> Number:
        """`values`, held in `si_unit`, in the unit that `label` names."""
        return convert(values, si_unit, self._unit(si_unit))

    def label(self, si_unit: str) -> str:
        plain = self._unit(si_unit).replace("degree", "°").replace("deg", "°").replace("*", "·")
        return plain.replace("^2", "²").replace("^3", "³").replace("^4", "⁴")

    def axis(self, name: str, si_unit: str) -> str:
        return f"{name} ({self.label(si_unit)})" if si_unit else name
