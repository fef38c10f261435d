"""The displacement model's equations, integrated plainly and slowly."""

import math

import numpy as np

DENSITY = 1025.0


def wake_and_loads(relative, memories, acceleration, diameter):
    """The rates of the two memories, F_Y and F_Z."""
    for_drag, for_lift = (
        relative + gain * (relative - m) for gain, m in zip((0.68, 1.43), memories, strict=True)
    )
    rates = [
        (relative - m) * abs(relative) / (c * diameter) for c, m in zip((3.86, 1.98), memories, strict=True)
    ]
    inertia = 3.29 * DENSITY * math.pi / 4 * diameter**2 * acceleration
    pressure = 0.5 * DENSITY * diameter
    return rates, pressure * for_drag * abs(for_drag) + inertia, pressure * 0.9 * for_lift**2


def sand_resistance(contact, soil, sunk):
    return soil * max(5 - 0.15 * soil / contact, 1) * sunk**1.25 if contact > 0 and soil else 0.0


def euler(
    flow, acceleration, step, *, current, diameter, weight, friction, downhill=0.0, soil=0.0, digging=None
):
    """The largest |y| and the last penetration in m, for a flow that is given at every `step`.

    `soil` is γ′D². `digging` has the reach, the rate, the climb and z_max.
    """
    mass = weight / 9.80665 + 3.29 * DENSITY * math.pi / 4 * diameter**2
    first = sunk = 0.037 * (weight / soil) ** (2 / 3) if soil else 0.0
    reach, rate, climb, deepest = digging or (1.0, 0.0, math.inf, 0.0)
    memories, position, velocity, centre, furthest = [current, current], 0.0, 0.0, 0.0, 0.0
    for u, du in zip(flow.tolist(), acceleration.tolist(), strict=True):
        rates, horizontal, lift = wake_and_loads(u + current - velocity, memories, du, diameter)
        memories = [m + step * change for m, change in zip(memories, rates, strict=True)]
        dug = sunk - first
        load = horizontal * max(1 - 1.4 * dug, 0.3) + downhill
        contact = max(weight - lift * min(1 - 1.3 * (dug - 0.1), 1), 0)
        way = math.copysign(1, velocity or load)
        toward = max(way * (position - centre) / diameter / reach, 0)
        undug = sand_resistance(contact, soil, first)
        held = friction * contact + undug + toward * (sand_resistance(contact, soil, sunk) - undug)
        velocity += step * (load - way * held) / mass
        velocity = velocity if velocity * way > 0 else 0.0
        position += step * velocity
        furthest, path = max(furthest, abs(position)), step * abs(velocity) / diameter
        if abs(position - centre) > reach * diameter:
            centre = position - way * reach * diameter
            sunk += (first - sunk) * path / climb
        else:
            sunk += rate * contact / weight * (deepest - sunk) * path
    return furthest, sunk * diameter


def by_solve_ivp(flow, duration, *, current, diameter, weight, friction, rtol=1e-4):
    """The largest |y| with friction alone. `flow` gives u and du/dt, and events end each stick and slip."""
    from scipy.integrate import solve_ivp

    mass = weight / 9.80665 + 3.29 * DENSITY * math.pi / 4 * diameter**2

    def forces(time, state):
        u, du = flow(time)
        rates, horizontal, lift = wake_and_loads(u + current - state[1], state[2:], du, diameter)
        return rates, horizontal, friction * max(weight - lift, 0)

    def slopes(time, state, way):
        rates, horizontal, held = forces(time, state)
        return [state[1], (horizontal - way * held) / mass if way else 0.0, *rates]

    def ends(time, state, way):
        if way:
            return -way * state[1] - 1e-9
        _, horizontal, held = forces(time, state)
        return abs(horizontal) - held - 1e-6

    ends.terminal, ends.direction = True, 1
    time, state, way, furthest = 0.0, np.array([0.0, 0.0, current, current]), 0, 0.0
    while time < duration:
        part = solve_ivp(slopes, (time, duration), state, events=ends, args=(way,), rtol=rtol, max_step=0.5)
        time, state = part.t[-1], part.y[:, -1] * [1, 0, 1, 1]
        furthest = max(furthest, abs(state[0]))
        _, horizontal, held = forces(time, state)
        way = math.copysign(1, horizontal) if not way or -way * horizontal > held else 0
    return furthest
