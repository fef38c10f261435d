"""`calibrate`: force coefficients from a measured record."""

import os

from ...models.coefficients.fitting import METHODS
from ..analysis.calibration import CalibrateResult, calibration
from ..checks.presets.force_record import read_force_record
from ..errors import InputError, suggest
from ..study.validation import at
from ..units import to_si
from .command import command
from .out_folder import reserve_out


@command
def calibrate(
    file: str | os.PathLike[str],
    *,
    diameter: float | str,
    water_density: float | str = 1025,
    length: float | str | None = None,
    method: str = "least-squares",
    time_column: str | None = None,
    velocity_column: str | None = None,
    force_column: str | None = None,
    lift_column: str | None = None,
    out: str | os.PathLike[str] | None = None,
) -> CalibrateResult:
    """C_D, C_M and C_L for each cycle of a record by three methods, and as distributions by `method`.

    Forces are per metre, or act on `length`. A quantity is a number in SI, or text with a unit.
    """
    chosen = next((known for known in METHODS if known == method), None)
    if chosen is None:
        raise InputError(f"method: {method[:80]} is not a way to fit. {suggest(method, METHODS)}")
    size, density = _positive("diameter", diameter, "m"), _positive("water density", water_density, "kg/m^3")
    named = {"time": time_column, "velocity": velocity_column, "force": force_column, "lift": lift_column}
    reserve_out()
    record = read_force_record(file, named, None if length is None else _positive("length", length, "m"))
    return calibration(record, str(file), size, density, chosen)


def _positive(name: str, written: float | str, unit: str) -> float:
    with at(name):
        value = to_si(written, unit)
        if not 1e-6 < value < 1e6:
            raise InputError(f"must be above 0 and of a possible size, not {value:g} {unit}.")
    return value
