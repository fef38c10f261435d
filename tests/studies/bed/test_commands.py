"""Each check of a pipe on the bed, through every estimator and every command."""

from functools import cache

import pytest

import bedfast
from tests.sampling import near

from .studies import sandy_seabed

CONCRETE = "pipe.layers.concrete.thickness"
# Storms that make each check fail about once in a hundred years, so that crude sampling is a quick referee.
MODES = {"breakout": 1.2, "sliding": 2.9, "spectral": 2.0, "f109": 1.75}
CRUDE_COV = 0.03
every_check = pytest.mark.parametrize("name", MODES)


def study(name, overrides=None):
    stormy = {"waves.significant_height.mode": MODES[name], f"checks.{name}.target": 1e-2}
    return bedfast.load(sandy_seabed(name), {**stormy, **(overrides or {})})


def crude(name, overrides=None):
    return bedfast.run(study(name, overrides), method="mc", cov=CRUDE_COV, seed=99, jobs=1).checks[name].pf


@cache
def referee(name):
    return crude(name)


@every_check
@pytest.mark.parametrize("method", ["auto", "lhs", "qmc", "is", "subset", "form", "sorm"])
def test_every_estimator_agrees_with_crude_sampling(name, method):
    found = bedfast.run(study(name), method=method, jobs=1).checks[name]
    assert 1e-3 < referee(name) < 0.1
    if method in ("form", "sorm"):
        # An approximation has a bias, and no standard error.
        assert found.pf == pytest.approx(referee(name), rel=0.45 if method == "form" else 0.21)
    else:
        assert found.pf == near(referee(name), found.estimate.cov, CRUDE_COV)


@every_check
def test_the_waves_drive_failure_and_the_variance_is_shared_out(name):
    variance = bedfast.sensitivity(study(name), jobs=1).to_dict()["checks"][name]["first"]
    assert 0.85 < sum(index["value"] for index in variance.values()) < 1.05
    failure = bedfast.sensitivity(study(name), method="failure", jobs=1).to_dict()["checks"][name]["first"]
    assert failure["waves.significant_height"]["value"] > 5 * failure["current.speed"]["value"]


@every_check
def test_the_designed_coating_meets_the_target(name):
    found = bedfast.design(study(name), vary=CONCRETE, between=(0.02, 0.09), cov=0.15, jobs=1)
    # Near the answer a design samples to a fifth of its cov.
    assert crude(name, {CONCRETE: found.required}) == near(1e-2, 0.15 / 5, CRUDE_COV)


@every_check
def test_a_routes_section_has_the_pf_of_the_same_pipe_alone(name, tmp_path):
    (route := tmp_path / "route.csv").write_text("kp,depth\n0,30\n1,36\n")
    routed = study(name, {"route.file": str(route), f"checks.{name}.target": None})
    section = bedfast.run(routed, jobs=1).route[0].results[name]
    assert section.pf == near(referee(name), section.estimate.cov, CRUDE_COV)
