"""The studies that the tests of a pipe on the bed share."""

import tomllib

import bedfast
from tests.support import oil_line

HEIGHT, PERIOD, CURRENT = "waves.significant_height", "waves.peak_period", "current.speed"


def sandy_seabed(*checks):
    """The bundled example, with only these checks if any is named."""
    study = tomllib.loads(bedfast.example("sandy-seabed").path.read_text(encoding="utf-8"))
    return {**study, "checks": {name: study["checks"][name] for name in checks or study["checks"]}}


def gao_case(height, **own):
    """Gao's Table 1, at the depth and the unit weight that the paper's results belong to."""
    return {
        "pipe": sandy_seabed()["pipe"],
        "site": {"depth": 30, "water_density": 1030},
        "waves": {"theory": "stokes2", "height": height, "period": 9},
        "seabed": {"unit_weight": 9000},
        "checks": {"breakout": own},
    }


def worked_case():
    """The oil line's pipe under one sea state, with every input fixed."""
    return {
        "pipe": oil_line()["pipe"],
        "site": {"depth": 50},
        "waves": {"significant_height": 8, "peak_period": 13, "spreading": 8},
        "current": {"speed": 0.5, "height": 3},
        "seabed": {"roughness": 4e-5, "friction": 0.6},
        "checks": {"f109": {"safety_factor": 1}},
    }


def sheet(study, overrides=None):
    """The calculation sheet of a study's only check."""
    (found,) = bedfast.evaluate(study, overrides=overrides).checks.values()
    return found


def gas_line():
    """A light pipe with a metocean table, and only a code check."""
    return {
        "pipe": {
            "inner_diameter": 0.55,
            "contents_density": 100,
            "layers": [
                {"name": "steel", "thickness": 0.02, "density": 7850},
                {"name": "concrete", "thickness": 0.06, "density": 3040},
            ],
        },
        "site": {"depth": 70},
        "waves": {
            "significant_height": {"return_values": {"1": 5.2, "10": 6.4, "100": 7.8}},
            "peak_period": {"return_values": {"1": 10.1, "10": 11.7, "100": 12.9}},
            "spreading": 4,
        },
        "current": {"speed": {"return_values": {"1": 0.3, "10": 0.4, "100": 0.5}}},
        "seabed": {"friction": 0.6, "unit_weight": 9500, "passive_resistance": "sand"},
        "checks": {"f109": {"safety_class": "normal", "soil": "sand"}},
    }


def utilisation(overrides=None):
    """Of `gas_line`, with its 100-year waves and 10-year current written in."""
    return sheet(gas_line(), {HEIGHT: 7.8, PERIOD: 12.9, CURRENT: 0.4, **(overrides or {})}).utilisation
