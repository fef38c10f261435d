"""A review's verdict covers every condition."""

import pytest

import bedfast
from tests.studies.basis.basis import CONCRETE, HEIGHT, PERIOD, SPEED, pipe, write

SEA = {
    HEIGHT: {"distribution": "gumbel", "mode": 5, "scale": 0.5, "yearly": True},
    PERIOD: 11,
    SPEED: 0.3,
}
# The first is empty, and is held to the 100-year waves. The last would pass alone.
CONDITIONS = {
    "laid": {"set": {"pipe.contents_density": 0, "seabed.friction": 0.3}},
    "flooded": {"exposure": "2 year", "set": {"pipe.contents_density": 1025}},
}


@pytest.mark.parametrize("on_a_route", [False, True])
def test_a_failure_in_an_earlier_condition_fails_the_review(on_a_route, tmp_path):
    study = pipe(conditions=CONDITIONS, design={"vary": CONCRETE, "between": [0.04, 0.3]})
    if on_a_route:
        study["route"] = {"file": write(tmp_path / "route.csv", "kp,depth", [(0, 60), (1, 55)])}
    review = bedfast.review(study, overrides=SEA, jobs=1)
    results = review.to_dict()["results"]
    assert review.verdict == "fails"
    assert "f109 in laid, the code check" in review.headline
    assert "flooded" not in review.headline
    assert results["run"]["governing"] == "laid"
    assert results["run"]["conditions"]["flooded"]["checks"]["f109"]["span"] == "2 years"
    assert results["code-check"]["sheets"][0]["condition"] == "laid"
    designed = {**SEA, CONCRETE: results["design"]["value"]}
    assert bedfast.code_check(study, overrides=designed).verdict == "meets"


def test_one_condition_can_be_reviewed_alone():
    review = bedfast.review(pipe(conditions=CONDITIONS), overrides=SEA, condition="flooded", jobs=1)
    assert review.verdict == "meets"
    assert "laid" not in review.to_dict()["results"]["run"]["conditions"]


def test_the_summary_fails_the_code_where_the_waves_break_though_the_rest_meets(tmp_path):
    route = {"file": write(tmp_path / "route.csv", "kp,depth", [(0, 90), (1, 6)])}
    review = bedfast.review(pipe(conditions={"operation": {}}, route=route), overrides=SEA, jobs=1, cov=0.2)
    ((*_, utilisation, _, verdict),) = next(
        each for each in review.tables() if each.name == "code-verdicts"
    ).rows
    assert utilisation < 1
    assert verdict == "fails"
