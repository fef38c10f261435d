"""The surrogate of the wave tank: the envelope of its forces, over those of its inputs that are random.

It is fitted in terms that leave little for the interpolator to do. The wave's height is a share of its
breaking height and the cover a share of the diameter, so that few runs fall where the tank has no answer.
The root of that height is taken, because drag takes over from inertia in the rock while waves are small.
The forces are over ρ a πD²/4, where a is the linear wave's acceleration at the mound's top.
"""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from .... import models
from ....models.base import Array, ModelError, Values
from ....models.rubble.resistance import envelope, enveloped_load
from ....models.waves import airy, dispersion
from ....reliability.errors import ReliabilityError
from ....reliability.running import Runner
from ....reliability.surrogate import Surrogate
from ....reliability.surrogate.cache import Cache, cache_folder, digest
from ....reliability.surrogate.design import Axis, Region, reach
from ....reliability.surrogate.fitting import fit
from ....reliability.surrogate.runs import Solver
from ....reliability.surrogate.surrogate import SUMMARY
from ...errors import InputError
from ...study.study import CheckSpec, Study
from ..case import Case
from ..shared.pipe import water_density
from .keys import SURROGATE_ERROR
from .setting import Setting, setting, solved, tank_runs

# The runs stay within these. The highest waves are slow to solve, and many of them break over the mound.
LIMITS = {"height": (0.05, 0.95), "cover": (-0.5, math.inf)}
LOGARITHMIC = ("period", "stone_size")
# The acceleration that scales the forces is held at its value for this kd, so that it cannot vanish.
DEEPEST = 8.0

# Names the stored runs. Change it with anything that changes `_response`: its scaling, or `setting.solved`.
RUNS_VERSION = "0.1.05d0807e94720e192ee1a069390c670af943bac2d65cd25c5dc6f9b0e5bd9f468"
# Models with any other source get runs of their own. After an edit that changes no force, put its hash here.
RUNS_SOURCE = "fd72cfdb6fed3579654af22d32b1f5e5aa2c17bd2bd7972621cc5c4caffae8f4"
SOURCE_FILES = (
    "rubble/*.py",
    "base.py",
    *(f"waves/{name}.py" for name in ("airy", "collocation", "dispersion", "doppler", "stream")),
)

_FITTED: dict[str, "TankSurrogate"] = {}


@dataclass(frozen=True)
class TankSurrogate:
    surrogate: Surrogate
    warnings: tuple[str, ...]

    def __call__(self, case: Case, friction: Values) -> Array:
        """The wave's load in N/m at each sample, with the surrogate's error drawn."""
        given, surrogate = setting(case), self.surrogate
        place = _coordinates(given)
        # A breaking wave fails whatever its force.
        place["height"] = np.minimum(place["height"], 1.0)
        size = water_density(case) * _force_scale(given) * np.exp(surrogate.error * case[SURROGATE_ERROR])
        if case.nominal and surrogate.failed_runs and surrogate.outside(**place):
            # Medians that the tank refuses must get its reason, and no force from the runs round them.
            tank_runs(case)
        if case.explaining:
            case.flag("inputs outside the surrogate's fitted region", surrogate.outside(**place) != 0)
            for name in SUMMARY:
                case.note(f"surrogate_{name}", getattr(surrogate, name))
            for text in self.warnings:
                case.warn(text)
        return np.asarray(size * enveloped_load(surrogate(**place), friction))


def fit_surrogate(study: Study, spec: CheckSpec, runner: Runner) -> TankSurrogate:
    """Checks and studies whose tanks have the same ranges share one, whatever their weights and friction."""
    medians = Case(study, spec, {}, nominal=True)
    setting(medians)
    ranges = reach(
        lambda values: _coordinates(setting(Case(study, spec, values))), study.random_inputs(medians.read)
    )
    fixed = {name: value for name, value in ranges.items() if not isinstance(value, tuple)}
    region = Region({name: _axis(name, *span) for name, span in ranges.items() if name not in fixed}, fixed)
    refinement, runs = float(study.options["rubble.refinement"]), study.options["rubble.runs"]
    store = Cache(cache_folder(), digest("rubble", _solver_version(), refinement))
    key = digest(str(store.folder), store.model, repr(region), runs)
    if key not in _FITTED:
        if not region.axes:
            # With one run to make, the tank's own reason for refusing it can be given.
            tank_runs(medians)
        solver = Solver(partial(_response, refinement), runner, store, "running the wave tank")
        try:
            fitted = fit(region, solver, most_runs=runs)
        except ReliabilityError as error:
            raise InputError(
                f"checks.{spec.name}: {error} The wave tank refuses a breaking wave and a pipe that does "
                "not fit its mound, and rubble.runs limits its runs."
            ) from None
        _FITTED[key] = TankSurrogate(Surrogate(region, fitted), fitted.warnings)
    return _FITTED[key]


def _coordinates(given: Setting) -> dict[str, Any]:
    height = np.sqrt(given.height / np.maximum(given.breaking_height, 1e-9))
    return given._replace(height=height, cover=given.cover / given.diameter)._asdict()


def _setting(place: Mapping[str, float]) -> Setting:
    given = Setting(**{**place, "cover": place["cover"] * place["diameter"]})
    return given._replace(height=place["height"] ** 2 * float(given.breaking_height))


def _force_scale(given: Setting) -> Values:
    k = np.minimum(dispersion.wave_number(given.period, given.depth), DEEPEST / given.depth)
    velocity = airy.velocity_amplitude(given.height, given.period, k, given.depth, given.top)
    return np.pi / 4 * given.diameter**2 * velocity * 2 * np.pi / given.period


def _response(refinement: float, **place: float) -> Values:
    given = _setting({**place, "height": place["height"] or LIMITS["height"][0]})
    try:
        return envelope(solved(given, refinement).cycle) / _force_scale(given)
    except ModelError:
        return math.nan


def _axis(name: str, low: float, high: float) -> Axis:
    """Rounded out to two figures or the height's to 0.05, so that like studies share their runs."""

    def step(value: float) -> float:
        return 0.05 if name == "height" else 10.0 ** (math.floor(math.log10(abs(value) or 0.1)) - 1)

    least, most = LIMITS.get(name, (0.0, math.inf))
    low, high = min(max(low, least), most), min(max(high, least), most)
    low = max(step(low) * math.floor(low / step(low) + 1e-9), least)
    high = min(step(high) * math.ceil(high / step(high) - 1e-9), most)
    if high - low < step(high) / 2:
        low, high = (low - step(low), high) if low - step(low) >= least else (low, high + step(high))
    return Axis(float(f"{low:.12g}"), float(f"{high:.12g}"), name in LOGARITHMIC and low > 0)


@cache
def _source_hash() -> str:
    """Of the models that a run depends on. Read as text, they are the same with any line endings."""
    folder = Path(models.__file__).parent
    files = (path for pattern in SOURCE_FILES for path in sorted(folder.glob(pattern)))
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in files).encode()).hexdigest()


def _solver_version() -> str:
    return RUNS_VERSION if _source_hash() == RUNS_SOURCE else RUNS_VERSION + _source_hash()
