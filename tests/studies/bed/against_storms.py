"""`sliding` under a sea state, beside the same pipe in simulated storms."""

import numpy as np

import bedfast
from tests.storms import DENSITY, G, storms, velocity_spectrum, weights_needed

COEFFICIENTS = {"drag": 0.9, "inertia": 3.29, "lift": 1.5}
FRICTION_COV = 0.15
# The Keulegan–Carpenter number of twice the significant velocity, at the peak period.
FLOWS = {"inertia": 2, "mixed": 12, "drag": 80}
# Over the significant velocity.
CURRENTS = (0, 0.3, 1.5)
HEIGHT, PERIOD = 2.0, 10.0


def pipe_study(weight, diameter, depth, current=0.0, friction_cov=FRICTION_COV, **waves):
    density = DENSITY + weight / (G * np.pi * diameter**2 / 4)
    wall = {"name": "wall", "thickness": diameter / 4, "density": density}
    return {
        "pipe": {"inner_diameter": diameter / 2, "contents_density": density, "layers": [wall]},
        "site": {"depth": depth, "water_density": DENSITY},
        "waves": waves,
        "current": {"speed": current},
        "coefficients": COEFFICIENTS,
        "seabed": {"friction": {"distribution": "lognormal", "mean": 0.55, "cov": friction_cov}},
        "checks": {"sliding": {}},
    }


def sliding_pf(study):
    return bedfast.run(study, cov=0.02, seed=1, jobs=1).checks["sliding"].pf


def ratios(relative_depth, flow, count, pfs, *, friction_cov=FRICTION_COV, shoaled=False, **sea):
    """bedfast's pf over the simulated one: a row for each current, and a column for each of `pfs`."""
    depth, omega = relative_depth * G * PERIOD**2 / (2 * np.pi), np.linspace(0.2, 4, 400)
    velocity = 2 * np.sqrt(np.trapezoid(velocity_spectrum(omega, HEIGHT, PERIOD, depth, 0), omega))
    diameter = min(2 * velocity * PERIOD / FLOWS[flow], depth / 2)
    pipes = [(diameter, *COEFFICIENTS.values(), float(share * velocity)) for share in CURRENTS]
    flows = storms(count, HEIGHT, PERIOD, depth, diameter / 2, shoaled=shoaled, **sea)
    waves = {"significant_height": HEIGHT, "peak_period": PERIOD, "deep_water": shoaled, **sea}

    def ratio(needed, current, pf):
        weight = np.quantile(needed, 1 - pf)
        return sliding_pf(pipe_study(weight, diameter, depth, current, friction_cov, **waves)) / pf

    found = zip(weights_needed(flows, pipes, friction_cov=friction_cov), pipes, strict=True)
    return np.array([[ratio(needed, pipe[-1], pf) for pf in pfs] for needed, pipe in found])
