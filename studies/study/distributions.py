"""An input written as a distribution."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field

from ...reliability import distributions as families
from ..errors import InputError
from .inputs import Fixed, Form, Input, Random, Reading
from .validation import at

_MOMENTS = (("mean", "std"), ("mean", "cov"))
_SHAPED = (("shape", "scale", "location"), ("shape", "scale"))
PARAMETERS: dict[str, tuple[tuple[str, ...], ...]] = {
    "normal": _MOMENTS,
    "lognormal": _MOMENTS,
    "gamma": _MOMENTS,
    "gumbel": (*_MOMENTS, ("mode", "scale")),
    "exponential": (("mean",),),
    "weibull": _SHAPED,
    "gev": _SHAPED[:1],
    "gpd": _SHAPED,
    "uniform": (("low", "high"),),
    "triangular": (("low", "mode", "high"),),
    "beta": (("low", "high", "mean", "std"), ("low", "high", "mean", "cov")),
}
_BOUNDED = ("uniform", "triangular", "beta")
_ORDER = ("mean", "mode", "location", "std", "cov", "scale", "shape", "low", "high")


class DistributionForm(Form):
    """A probability distribution. Its parameters describe the variable itself, before any truncation."""

    distribution: Literal[tuple(PARAMETERS)] = Field(description="The family")  # type: ignore[valid-type]
    mean: float | str | None = Field(None, description="The mean")
    std: float | str | None = Field(None, description="The standard deviation")
    cov: float | str | None = Field(None, description="The standard deviation over the mean")
    mode: float | str | None = Field(None, description="The most likely value")
    location: float | str | None = Field(None, description="The location; 0 by default for weibull and gpd")
    scale: float | str | None = Field(None, description="The scale")
    shape: float | None = Field(None, description="The shape; for gev and gpd, positive is a heavy tail")
    low: float | str | None = Field(None, description="The lower end, or where the distribution is truncated")
    high: float | str | None = Field(
        None, description="The upper end, or where the distribution is truncated"
    )
    yearly: bool = Field(False, description="Drawn afresh each year, and not once for the pipe's life")

    def resolve(self, reading: Reading) -> dict[str, Input]:
        given = {name: self._read(name, reading) for name in _ORDER if getattr(self, name) is not None}
        _check_names(self.distribution, set(given))
        listed = ", ".join(f"{name} {_as_written(getattr(self, name))}" for name in given)
        description = f"{self.distribution}: {listed}"
        low, high = given.get("low", -math.inf), given.get("high", math.inf)
        _require(low < high, f"low ({low:g}) must be below high ({high:g})")
        if "cov" in given:
            _require(given["mean"] != 0, "cov needs a mean other than 0; give std")
            _require(given["cov"] >= 0, "cov must not be negative")
            given["std"] = given["cov"] * abs(given["mean"])
        if given.get("std") == 0:
            _require(low <= given["mean"] <= high, "with no spread, the mean must lie from low to high")
            return {reading.key.path: Fixed(given["mean"], description=description)}
        try:
            distribution = _build(self.distribution, given)
            if self.distribution not in _BOUNDED:
                distribution = distribution.truncated(low, high)
            with np.errstate(all="ignore"):
                finite = math.isfinite(distribution.median)
        except ArithmeticError:
            finite = False
        _require(finite, "these parameters are too extreme to compute with")
        return {
            reading.key.path: Random(reading.within_range(distribution), self.yearly, description=description)
        }

    def _read(self, name: str, reading: Reading) -> float:
        reader = replace(reading, key=replace(reading.key, unit="")) if name in ("cov", "shape") else reading
        with at(name):
            return reader.number(getattr(self, name), difference=name in ("std", "scale"))


def _as_written(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.6g}"


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(f"{message}.")


def _check_names(family: str, names: set[str]) -> None:
    shaping = names if family in _BOUNDED else names - {"low", "high"}
    if not any(shaping == set(way) for way in PARAMETERS[family]):
        ways = "; or ".join(", ".join(way) for way in PARAMETERS[family])
        has = ", ".join(name for name in _ORDER if name in shaping) or "none of them"
        raise InputError(f"a {family} distribution takes {ways}. This one has {has}.")


def _build(family: str, given: dict[str, float]) -> families.Distribution:
    for name in ("std", "scale"):
        _require(given.get(name, 1) > 0, f"{name} must be above 0")
    if family in ("lognormal", "gamma", "exponential"):
        _require(given["mean"] > 0, f"the mean of a {family} distribution must be above 0")
    match family:
        case "normal":
            return families.Normal(given["mean"], given["std"])
        case "lognormal":
            return families.Lognormal(given["mean"], given["std"])
        case "gamma":
            return families.Gamma((given["mean"] / given["std"]) ** 2, given["std"] ** 2 / given["mean"])
        case "gumbel" if "mode" in given:
            return families.GEV(given["mode"], given["scale"])
        case "gumbel":
            scale = given["std"] * math.sqrt(6) / math.pi
            return families.GEV(given["mean"] - np.euler_gamma * scale, scale)
        case "exponential":
            return families.GPD(0.0, given["mean"])
        case "uniform":
            return families.Uniform(given["low"], given["high"])
        case "triangular":
            _require(given["low"] <= given["mode"] <= given["high"], "the mode must lie from low to high")
            return families.Triangular(given["low"], given["mode"], given["high"])
        case "beta":
            return _beta(given["low"], given["high"], given["mean"], given["std"])
    _require(family != "weibull" or given["shape"] > 0, "the shape of a weibull distribution must be above 0")
    shaped = families.Weibull if family == "weibull" else families.GEV if family == "gev" else families.GPD
    return shaped(given.get("location", 0.0), given["scale"], given["shape"])


def _beta(low: float, high: float, mean: float, std: float) -> families.Beta:
    _require(low < mean < high, "the mean must lie between low and high")
    widest = math.sqrt((mean - low) * (high - mean))
    _require(std < widest, f"with this mean, low and high, std must be below {widest:.4g}")
    total = (widest / std) ** 2 - 1
    return families.Beta(total * (mean - low) / (high - low), total * (high - mean) / (high - low), low, high)
