"""The equations of motion, stepped in time for `LANES` storms side by side.

With u the waves' flow, V the current, y the pipe's position, r = u + V − ẏ and A = πD²/4:

    dm_D/dt = (r − m_D)|r|/(3.86 D)    u_D = r + 0.68 (r − m_D)    F_Y = ½ρD u_D|u_D| + 3.29 ρA du/dt
    dm_L/dt = (r − m_L)|r|/(1.98 D)    u_L = r + 1.43 (r − m_L)    F_Z = ½ρD 0.9 u_L²

m_D and m_L are the wake's memory of the flow. The moving mass is the pipe's plus 2.29 ρA, and it sticks
until |F_Y| passes μ F_C + F_R, with F_C = max(w − F_Z, 0).

The scheme is the leapfrog: the pipe's velocity is carried half a step ahead of its position. Each part of a
step is a short loop over the lanes, which the compiler turns into vector instructions.
"""

from typing import Any

import numpy as np

from ..base import Array
from .compiled import compiled, inlined
from .pipe import Digging, Pipe

DRAG, INERTIA, LIFT = 1.0, 3.29, 0.9
# The wake's strength, and the flow's travel in diameters over which it is forgotten.
DRAG_WAKE, DRAG_MEMORY = 0.68, 3.86
LIFT_WAKE, LIFT_MEMORY = 1.43, 1.98

LANES = 32
_STORM = ("current", "knot_interval", "duration", "running", "flow", "flow_acceleration")
# Worked out once, since dividing is what a step spends most on.
_FIXED = ("step", "per_step", "step_per_diameter", "response", "per_weight", "undug")
_WAKE = ("relative", "drag_lag", "lift_lag", "horizontal_load", "lift", "lift_before")
_STATE = ("position", "velocity", "acceleration", "furthest", "sunk", "off_centre", "forward", "backward")
# One record, so that the compiler can see that no two of these overlap.
Lanes = np.dtype(
    [(name, np.float64, (LANES,)) for name in (*Pipe._fields, *_STORM, *_FIXED, *_WAKE, *_STATE)]
)
HISTORY = ("flow", "horizontal_load", "lift", "position", "sunk")

_TINY = 1e-30


@inlined
def _decay(exponent: float) -> tuple[float, float]:
    """e⁻ˣ and (1 − e⁻ˣ)/x, to third order and stable for any x. The exponential itself is not vectorised."""
    series = 1 + exponent * (0.5 + exponent * (1 / 6))
    left = 1 / (1 + exponent * series)
    return left, left * series


@inlined
def _lag(lag: float, change: float, travel: float) -> float:
    """r − m after r has changed, over a `travel` in lengths of the wake's memory."""
    left, mean = _decay(travel)
    return lag * left + change * mean


@inlined
def _start(at: Any, i: int, steps: int) -> None:
    """The current has always run, so its wake does not lag."""
    step, diameter = at.knot_interval[i] / steps, at.diameter[i]
    added_mass = (INERTIA - 1) * np.pi / 4 * at.water_density[i] * diameter * diameter
    at.step[i], at.per_step[i], at.step_per_diameter[i] = step, 1 / step, step / diameter
    at.response[i] = step / (at.mass[i] + added_mass + at.restraint_mass[i])
    at.per_weight[i] = 1 / max(at.weight[i], _TINY)
    at.relative[i], at.sunk[i] = at.current[i], at.penetration[i]
    at.undug[i] = at.sunk[i] * np.sqrt(np.sqrt(at.sunk[i]))


@inlined
def _flow(at: Any, i: int, spline: Array, knot: int, share: float, steps: int) -> None:
    """u and du/dt at a `share` of the way from a knot to the next."""
    a, b, c, d = spline[knot, i], spline[knot + 1, i], spline[knot + 2, i], spline[knot + 3, i]
    linear, square, cube = (c - a) * 0.5, (a + c) * 0.5 - b, (d - a + 3.0 * (b - c)) * (1 / 6)
    at.flow[i] = (a + 4.0 * b + c) * (1 / 6) + share * (linear + share * (square + share * cube))
    at.flow_acceleration[i] = (
        (linear + share * (2 * square + share * 3 * cube)) * (1 / steps) * at.per_step[i]
    )
    at.running[i] = (knot + share) * at.knot_interval[i] < at.duration[i]


@inlined
def _wake(at: Any, i: int) -> None:
    """r, and how far each memory lags behind it."""
    step, before = at.step[i], at.relative[i]
    relative = at.flow[i] + at.current[i] - (at.velocity[i] + 0.5 * step * at.acceleration[i])
    travel = (abs(relative) + abs(before)) * (0.5 * at.step_per_diameter[i])
    at.drag_lag[i] = _lag(at.drag_lag[i], relative - before, travel * (1 / DRAG_MEMORY))
    at.lift_lag[i] = _lag(at.lift_lag[i], relative - before, travel * (1 / LIFT_MEMORY))
    at.relative[i] = relative


@inlined
def _loads(at: Any, i: int) -> None:
    """F_Y and F_Z."""
    diameter, density, relative = at.diameter[i], at.water_density[i], at.relative[i]
    for_drag, for_lift = relative + DRAG_WAKE * at.drag_lag[i], relative + LIFT_WAKE * at.lift_lag[i]
    drag = 0.5 * DRAG * density * diameter * for_drag * abs(for_drag)
    inertia = INERTIA * np.pi / 4 * density * diameter * diameter * at.flow_acceleration[i]
    lift = 0.5 * LIFT * density * diameter * for_lift * for_lift
    # As in shelter.penetration_factors.
    shelter = max(at.sunk[i] - at.unsheltered[i], 0.0) * (at.deepest[i] > 0)
    across, upward = max(1 - 1.4 * shelter, 0.3), min(max(1 - 1.3 * (shelter - 0.1), 0.0), 1.0)
    at.horizontal_load[i] = at.horizontal_factor[i] * across * (drag + inertia)
    at.lift_before[i], at.lift[i] = at.lift[i], at.lift_factor[i] * upward * lift


@inlined
def _resistances(at: Any, i: int, reach: float) -> None:
    """Against moving forward and backward. What the pipe has dug holds it only as it nears that wall."""
    pressing = at.weight[i] - at.lift[i]
    contact, sunk = max(pressing, 0.0), at.sunk[i]
    # As in resistance.sand_resistance.
    sand = at.sand[i] * max(5 - 0.15 * at.sand[i] / max(contact, _TINY), 1.0) * (contact > 0)
    whole = sand * (sunk * np.sqrt(np.sqrt(sunk)))
    undug = min(sand * at.undug[i], whole)
    wall = (whole - undug) * at.off_centre[i] * (1 / reach)
    on_restraints = at.restraint_weight[i] - at.restraint_lift[i] * at.relative[i] * at.relative[i]
    held = at.friction[i] * contact + at.passive[i] * (contact > 0) + undug
    held += at.restraint_friction[i] * max(on_restraints + min(pressing, 0.0), 0.0)
    at.forward[i], at.backward[i] = held + max(wall, 0.0), held + max(-wall, 0.0)


@inlined
def _move(at: Any, i: int) -> None:
    """The pipe sticks, slides on, or stops within the step and has the rest of it to set off again."""
    response, before, relative = at.response[i], at.velocity[i], at.relative[i]
    load = at.horizontal_load[i] + at.downhill[i] + at.restraint_drag[i] * relative * abs(relative)
    load += at.restraint_inertia[i] * at.flow_acceleration[i]
    forward, backward = load - at.forward[i], load + at.backward[i]
    sliding = before + response * (backward if before < 0 else forward)
    rest = abs(sliding) / max(abs(sliding - before), _TINY)
    from_rest = rest * response * (max(forward, 0.0) + min(backward, 0.0))
    velocity = (sliding if sliding * before > 0 else from_rest) * at.running[i]
    at.acceleration[i] = (velocity - before) * at.per_step[i] * (velocity != 0)
    at.velocity[i] = velocity
    at.position[i] += velocity * at.step[i]
    at.furthest[i] = max(at.furthest[i], abs(at.position[i]))


@inlined
def _dig(at: Any, i: int, digging: Digging) -> None:
    """The pipe digs along its path within the trench, and climbs as it drags the trench along."""
    moved = at.velocity[i] * at.step_per_diameter[i] * (at.deepest[i] > 0)
    reached = at.off_centre[i] + moved
    dragged = max(abs(reached) - digging.reach, 0.0)
    at.off_centre[i] = min(max(reached, -digging.reach), digging.reach)
    midway_lift = 1.5 * at.lift[i] - 0.5 * at.lift_before[i]
    pressing = max(at.weight[i] - midway_lift, 0.0) * at.per_weight[i]
    undone = _decay(digging.rate * pressing * (abs(moved) - dragged))[0]
    sunk = at.sunk[i] + max(at.deepest[i] - at.sunk[i], 0.0) * (1 - undone)
    at.sunk[i] = sunk + (at.shallowest[i] - sunk) * (1 - _decay(dragged * (1 / digging.climb))[0])


@compiled
def integrate(lanes: Any, spline: Array, steps: int, digging: Digging, history: Array) -> None:
    """Advance one record of `Lanes`, from rest, through the waves' flow in so many `steps` to a knot.

    `spline` has the flow's cubic B-spline coefficients in m/s, with a row to a knot and a column to a lane.
    Its second row is at the start. A `history` with any rows gets the first lane's `HISTORY` at each knot.
    """
    at, digs, count = lanes[0], False, min(spline.shape[1], LANES)
    for i in range(count):
        _start(at, i, steps)
        digs |= at.deepest[i] > 0
    for knot in range(len(spline) - 3):
        for part in range(steps):
            for i in range(count):
                _flow(at, i, spline, knot, part / steps, steps)
            for i in range(count):
                _wake(at, i)
            for i in range(count):
                _loads(at, i)
            for i in range(count):
                _resistances(at, i, digging.reach)
            if part == 0 and knot < len(history):
                history[knot] = at.flow[0], at.horizontal_load[0], at.lift[0], at.position[0], at.sunk[0]
            for i in range(count):
                _move(at, i)
            if digs:
                for i in range(count):
                    _dig(at, i, digging)
