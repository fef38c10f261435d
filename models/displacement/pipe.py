"""What the time-domain model is told of a pipe, its bed and a storm. Any field may be an array."""

from typing import NamedTuple

import numpy as np

from ..base import ValidRange, Values
from ..seabed.resistance import sand_penetration


class Storm(NamedTuple):
    """`velocity` is U_s and `current` is V, both across the pipe in m/s. The rest shape the spectrum.

    `peak_period` and `duration` are in s, `depth` is in m, and `enhancement` is JONSWAP's γ. Any number may
    serve as the `seed` of the phases, and like seeds give unlike storms.
    """

    velocity: Values
    current: Values
    peak_period: Values
    depth: Values
    enhancement: Values
    duration: Values
    seed: Values


class Pipe(NamedTuple):
    """A metre of pipe on its bed, in SI. The fields from `passive` on default to friction alone.

    `mass` is in air. `weight` is the submerged weight normal to the bed, and `downhill` its pull across, in
    the current's direction. The two factors multiply the horizontal load and the lift.

    `passive` is a resistance that holds while the pipe touches the bed. `sand` is γ′D², for a resistance
    that follows the `penetration`, which is in diameters. A pipe that rocks digs toward `deepest`, if that
    is above zero, and is then sheltered by its penetration beyond `unsheltered`. One that breaks out climbs
    toward `shallowest`.

    Restraints move with the pipe. Their `mass` includes their added mass, and their loads are
    `drag` r|r| + `inertia` du/dt and `lift` r².
    """

    diameter: Values
    mass: Values
    water_density: Values
    weight: Values
    friction: Values
    passive: Values = 0.0
    downhill: Values = 0.0
    horizontal_factor: Values = 1.0
    lift_factor: Values = 1.0
    sand: Values = 0.0
    penetration: Values = 0.0
    shallowest: Values = 0.0
    deepest: Values = 0.0
    unsheltered: Values = 0.0
    restraint_mass: Values = 0.0
    restraint_weight: Values = 0.0
    restraint_friction: Values = 0.0
    restraint_drag: Values = 0.0
    restraint_inertia: Values = 0.0
    restraint_lift: Values = 0.0


class Digging(NamedTuple):
    """The constants of digging in on sand. Lengths are in diameters.

    Within `reach` of its trench's centre a pipe digs, by dz/dp = `rate` (F_C/w)(z_max − z) along its path p.
    Beyond, it drags the trench along and climbs, by dz/dp = (z_i − z)/`climb`. The rest give z_max.
    """

    reach: float
    rate: float
    climb: float
    depth: float
    exponent: float
    current_ratio: float

    def applied(self, pipe: Pipe, storm: Storm) -> Pipe:
        """The pipe on sand, digging to z_max = z_i + `depth` (w/γ′D²)^`exponent`/(1 + (M/M₀)³), or a half.

        z_i is the penetration under its own weight, M = V/U_s, and M₀ is `current_ratio`: a current pushes
        the pipe one way, so that it rocks less. M is held to 0.2 or more, as it is in the code's tables.
        """
        weight = np.maximum(pipe.weight, 0.0) / pipe.sand
        own = sand_penetration(weight, 1.0, 1.0)
        ratio = np.clip(np.abs(storm.current) / np.maximum(storm.velocity, 1e-30), 0.2, 1e6)
        rocking = 1 / (1 + (ratio / self.current_ratio) ** 3)
        deepest = np.minimum(own + self.depth * weight**self.exponent * rocking, 0.5)
        return pipe._replace(shallowest=np.minimum(own, pipe.penetration), deepest=deepest)


# From scripts/calibrate_digging.py.
DIGGING = Digging(reach=0.47, rate=2.8, climb=0.4, depth=0.31, exponent=0.31, current_ratio=0.63)
# The factor on the loads with which the model gives the curves' own weights, over the held-out cells.
FACTOR_MEAN, FACTOR_COV = 0.96, 0.16

_FITTED = "the cells to which the digging was fitted"
KEULEGAN_CARPENTER_RANGE = ValidRange("K", 10.0, 60.0, _FITTED)
WEIGHT_RANGE = ValidRange("w/(γ′D²)", 0.23, 0.95, _FITTED)
LIMIT_RANGE = ValidRange("a limit in diameters", 0.5, 10.0, _FITTED)
