"""An input written as `{ preset = "NAME" }`."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from pydantic import Field

from ....models.base import Values
from ....models.coefficients.brater_wallace import REGRESSIONS, Fit, inertia_coefficient
from ....models.coefficients.evidence import PRESETS
from ....models.coefficients.preset import Preset
from ....models.waves.dispersion import wave_number
from ....reliability.distributions import Normal
from ...errors import InputError, suggest
from ...study.distributions import DistributionForm
from ...study.document import written_at
from ...study.inputs import Derived, Form, Input, Random, Reading
from ...study.keys import Document
from ...study.validation import at
from ...units import to_si

QUANTITY_AT = {
    "coefficients.drag": "drag",
    "coefficients.inertia": "inertia",
    "coefficients.lift": "lift",
    "seabed.friction": "friction",
}
PARAMETERS = ("mean", "std", "cov", "low", "high")


class PresetForm(Form):
    """A coefficient's distribution from published evidence. `bedfast presets` lists them."""

    preset: str = Field(description="The preset's name")
    fit: Fit | None = Field(None, description="Which of Brater and Wallace's fits to use (cmm)")
    mean: float | str | None = Field(None, description="A mean in place of the preset's, whose cov is kept")
    std: float | str | None = Field(None, description="A standard deviation in place of the preset's")
    cov: float | str | None = Field(None, description="A standard deviation over the mean, likewise")
    low: float | str | None = Field(None, description="Where the distribution is truncated below")
    high: float | str | None = Field(None, description="Where the distribution is truncated above")

    def resolve(self, reading: Reading) -> dict[str, Input]:
        path, wanted = reading.key.path, QUANTITY_AT.get(reading.key.path)
        if reading.key.unit:
            raise InputError(f"a preset is a pure number, and this input is in {reading.key.unit}.")
        preset = find_preset(self.preset, wanted)
        if preset.regression:
            return self._regression(preset, preset.regression, reading)
        if self.fit:
            raise InputError("fit belongs to the inertia-brater presets. Remove it.")
        own = self._own_parameters()
        chosen = _with_parameters(preset, own)
        written = {"distribution": preset.family, "mean": chosen.mean, "std": chosen.std}
        limits = {"low": max(own.get("low", 0.0), 0.0), "high": own.get("high")}
        form = DistributionForm.model_validate({**written, **limits})
        description = f"preset {self.preset}: {describe(chosen)}{_listed(own)}"
        item = form.resolve(reading)[path]
        return {path: replace(item, description=description, source=preset.source, evidence=chosen)}

    def _own_parameters(self) -> dict[str, float]:
        own = {}
        for name in PARAMETERS:
            if (written := getattr(self, name)) is not None:
                with at(name):
                    own[name] = to_si(written, "")
        if "std" in own and "cov" in own:
            raise InputError("give std or cov, not both.")
        for name in ("mean", "std", "cov"):
            if own.get(name, 1) <= 0:
                raise InputError(f"{name} must be above 0. For a fixed value, give a number and no preset.")
        return own

    def _regression(self, preset: Preset, position: str, reading: Reading) -> dict[str, Input]:
        fit, lines = self.fit or "cmm", REGRESSIONS[position].lines
        if fit not in lines:
            raise InputError(f"fit: the paper gives only {', '.join(lines)} for {self.preset}.")
        own = self._own_parameters()
        if others := [name for name in own if name != "std"]:
            raise InputError(
                f"{others[0]}: {self.preset} follows the depth and the period, and takes only std, for its "
                f"scatter. For a {others[0]} of your own, give a distribution or another preset."
            )
        preset = _with_parameters(preset, own)
        path, residual = reading.key.path, f"{reading.key.path}.residual"
        periods = _period_factors(reading.document)
        heights = _centre_height_terms(reading.document, position)

        def inertia(values: Mapping[str, Values]) -> Values:
            depth, period = values["site.depth"], values[periods[0]]
            for factor in periods[1:]:
                period = period * values[factor]
            centre = sum(share * values[term] for term, share in heights.items())
            wavelength = 2 * np.pi / wave_number(period, depth)
            return inertia_coefficient(depth - centre, wavelength, position, fit) + values[residual]

        chosen = replace(preset, includes_drag=fit != "cm")
        return {
            residual: Random(
                Normal(0.0, preset.std),
                description=f"normal: mean 0, std {preset.std:g}",
                source=preset.source,
            ),
            path: Derived(
                ("site.depth", *periods, *heights, residual),
                inertia,
                description=f"preset {self.preset}: {describe(preset, fit)}{_listed(own)}",
                source=preset.source,
                evidence=chosen,
            ),
        }


def _with_parameters(preset: Preset, own: Mapping[str, float]) -> Preset:
    """The preset with the study's own mean or spread, and a note of the published ones for the report."""
    if not own:
        return preset
    mean, std = preset.mean, own.get("std", preset.std)
    if mean is not None:
        cov, mean = own.get("cov", preset.std / mean), own.get("mean", mean)
        std = own.get("std", cov * mean)
    published = f"std {preset.std:.3g}" if preset.regression else describe(preset)
    note = f"The study sets its own {', '.join(own)}. The preset has: {published}."
    assumed = preset.spread_assumed or "std" in own or "cov" in own
    return replace(preset, mean=mean, std=std, spread_assumed=assumed, note=f"{preset.note} {note}".strip())


def _listed(own: Mapping[str, float]) -> str:
    return f" (the study sets {', '.join(f'{name} {value:g}' for name, value in own.items())})" if own else ""


def find_preset(name: str, quantity: str | None = None) -> Preset:
    suitable = [key for key, preset in PRESETS.items() if quantity in (None, preset.quantity)]
    if name in suitable:
        return PRESETS[name]
    if name in PRESETS:
        problem = f"{name} is a preset for {PRESETS[name].quantity}, not {quantity}"
        name = name.replace(PRESETS[name].quantity, str(quantity))
    else:
        problem = f"there is no preset named {name[:80]}"
        name = name if quantity is None or quantity in name else f"{quantity}-{name}"
    raise InputError(f"{problem}. {suggest(name, suitable)} The command bedfast presets lists them.")


def describe(preset: Preset, fit: Fit = "cmm") -> str:
    if preset.regression:
        intercept, slope = REGRESSIONS[preset.regression].lines[fit]
        return f"{intercept:g} + {slope:g} z/L ({fit}), normal scatter, std {preset.std:.3g}"
    return f"{preset.family}, mean {preset.mean:.3g}, std {preset.std:.3g}"


def spread_origin(preset: Preset) -> str:
    return "our assumption" if preset.spread_assumed else "from the data"


def point_count(preset: Preset) -> int | str:
    return "not given" if preset.points is None else preset.points


def _period_factors(document: Document) -> tuple[str, ...]:
    """The inputs whose product is the period of the wave that loads the pipe."""
    if written_at(document, "waves.period") is None and written_at(document, "waves.peak_period") is not None:
        return "waves.peak_period", "waves.period_ratio"
    return ("waves.period",)


def _centre_height_terms(document: Document, position: str) -> dict[str, float]:
    """The height of the pipe's centre above the surrounding bed, as multiples of inputs."""
    if position == "half-buried":
        return {}
    layers = written_at(document, "pipe.layers") or ()
    by_outside = written_at(document, "pipe.outer_diameter") is not None
    if by_outside and written_at(document, "pipe.mass") is None:
        layers = layers[1:]
    terms = {
        "pipe.outer_diameter" if by_outside else "pipe.inner_diameter": 0.5,
        **{f"pipe.layers.{layer['name']}.thickness": 1.0 for layer in layers},
    }
    if written_at(document, "pipe.growth.thickness") is not None:
        terms["pipe.growth.thickness"] = 1.0
    return (
        terms | {"bed": {}, "midwater": {"pipe.gap": 1.0}, "trench": {"seabed.trench_depth": -1.0}}[position]
    )
