"""Whether the presets that a check reads suit its pipe and its waves."""

import numpy as np

from ....models.base import GRAVITY, Values
from ....models.coefficients import brater_wallace, evidence
from ....models.coefficients.preset import Preset
from ..case import Case
from ..shared.flow import LocalWave
from ..shared.pipe import section


def check_presets(case: Case, wave: LocalWave | None, *, on_bed: bool) -> None:
    """Flag samples outside each tested range. Call it once the check has read its coefficients."""
    if not case.explaining:
        return
    for path in tuple(case.read):
        preset = getattr(case.study.inputs.get(path), "evidence", None)
        if not isinstance(preset, Preset) or preset.quantity == "friction":
            continue
        if preset.on_bed != on_bed:
            place = "on the bed" if on_bed else "clear of the bed"
            case.warn(f"{path}: this pipe is {place}, and the preset was not measured there ({preset.use}).")
        if preset.ranges and wave:
            conditions = _conditions(case, wave)
            for valid in preset.ranges:
                case.check_range(valid, conditions[valid.quantity])
        if preset.regression and case.nominal:
            _warn_of_misuse(case, path, preset)


def _conditions(case: Case, wave: LocalWave) -> dict[str, Values]:
    depth, diameter = case["site.depth"], section(case).diameter
    wavelength = 2 * np.pi / wave.wave_number
    return {
        evidence.HEIGHT_OVER_DIAMETER: wave.height / diameter,
        evidence.DEPTH_OVER_DEEP_WAVELENGTH: 2 * np.pi * depth / (GRAVITY * np.square(wave.period)),
        brater_wallace.DEPTH_RANGE.quantity: depth / wavelength,
        brater_wallace.INERTIA_RANGE.quantity: np.square(diameter) / (wave.height * wavelength),
    }


def _warn_of_misuse(case: Case, path: str, preset: Preset) -> None:
    if preset.includes_drag and np.any(case.read.get("coefficients.drag", 0.0)):
        case.warn(
            f"{path}: this fit already includes the waves' drag, which is so counted twice. "
            'Set coefficients.drag to 0, or give the preset fit = "cm".'
        )
    elif preset.includes_drag and np.any(case.read.get("current.speed", 0.0)):
        case.warn(
            f"{path}: this fit holds the drag of waves alone, so the current puts no drag on the pipe, which "
            'is unsafe. Give the preset fit = "cm", and a drag coefficient.'
        )
    sheltered = {"penetration", "trench"} & set(case.option("seabed.load_reductions"))
    if sheltered and preset.regression in ("half-buried", "trench"):
        case.warn(
            f"{path}: this preset already includes the bed's shelter, and seabed.load_reductions takes "
            "credit for it again, which is unsafe. Keep one of them."
        )
