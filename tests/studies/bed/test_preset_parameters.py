import numpy as np
import pytest
from scipy import stats

import bedfast
from bedfast.models.coefficients.evidence import PRESETS
from tests.support import OIL_LINE, cli

SAND = PRESETS["friction-concrete-sand"]
COV = SAND.std / SAND.mean
FRICTION = {"seabed.friction": {"preset": "friction-concrete-sand"}}
BRATER = {"coefficients.inertia": {"preset": "inertia-brater-bed"}}
# With friction the only input of the margin, pf is its distribution function.
GRIP = {**FRICTION, "checks": {"grip": {"margin": "seabed.friction - 0.4", "target": 0.01}}}


def lognormal(mean, cov):
    return stats.lognorm(np.sqrt(np.log1p(cov**2)), scale=mean / np.hypot(1, cov))


@pytest.mark.parametrize(
    ("own", "mean", "cov"),
    [
        ({"mean": 0.45}, 0.45, COV),
        ({"std": 0.2}, SAND.mean, 0.2 / SAND.mean),
        ({"mean": 0.7, "cov": "25%"}, 0.7, 0.25),
    ],
)
def test_a_study_sets_a_presets_parameters(own, mean, cov):
    study = bedfast.load(OIL_LINE, {**GRIP, **{f"seabed.friction.{name}": own[name] for name in own}})
    pf = bedfast.run(study, method="form").checks["grip"].pf
    assert pf == pytest.approx(lognormal(mean, cov).cdf(0.4), rel=1e-3)
    assert "the study sets" in study.inputs["seabed.friction"].description


def test_a_preset_is_truncated_and_a_regression_takes_a_scatter():
    changes = {"seabed.friction.high": 0.5, "coefficients.inertia.std": 0.1}
    inputs = bedfast.load(OIL_LINE, {**FRICTION, **BRATER, **changes}).inputs
    whole = lognormal(SAND.mean, COV)
    assert inputs["seabed.friction"].distribution.median == pytest.approx(whole.ppf(whole.cdf(0.5) / 2))
    scatter = inputs["coefficients.inertia.residual"].distribution
    assert scatter.quantile(stats.norm.cdf(1)) == pytest.approx(0.1)


@pytest.mark.parametrize("vary", ["seabed.friction.mean", "seabed.friction"])
def test_design_finds_a_presets_mean(vary):
    found = bedfast.design(bedfast.load(OIL_LINE, GRIP), vary, (0.3, 0.9), jobs=1)
    assert found.value == pytest.approx(0.4 / lognormal(1, COV).ppf(0.01), rel=0.01)


@pytest.mark.parametrize("name", ["mean", "std", "cov"])
def test_a_presets_parameters_are_swept(name):
    swept = cli(
        "sweep", bedfast.example("sandy-seabed").path, "--vary", f"seabed.friction.{name}",
        "--between", 0.2, 0.4, "--points", 2, "--cov", 0.3, "--set", "checks={sliding={}}",
    )  # fmt: skip
    assert swept.status == 0, swept.err


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seabed.friction.mean": -1}, "seabed.friction: mean must be above 0"),
        ({"seabed.friction.mean": "2 m"}, "seabed.friction: mean: "),
        ({"seabed.friction.std": 0.1, "seabed.friction.cov": 0.1}, "not both"),
        ({**BRATER, "coefficients.inertia.mean": 3}, "coefficients.inertia: mean: .* takes only std"),
    ],
)
def test_a_wrong_parameter_is_refused(changes, message):
    with pytest.raises(bedfast.InputError, match=message):
        bedfast.load(OIL_LINE, {**FRICTION, **changes})


def test_an_error_names_the_study_and_does_not_print_it():
    example = bedfast.example("sandy-seabed")
    for study, start in ((example, f"{example.path}: site.dept"), (example.text, "study: this is text")):
        with pytest.raises(bedfast.InputError) as raised:
            bedfast.run(study, overrides={"site.dept": 1})
        assert str(raised.value).startswith(start) and "[pipe]" not in str(raised.value)
