"""The code check in `design`, `sweep` and `evaluate`, against a root of the calculation sheet."""

import pytest
from scipy import optimize

import bedfast

from .studies import CURRENT, HEIGHT, PERIOD, gas_line, sheet, utilisation

CONCRETE = "pipe.layers.concrete.thickness"
STABILITY = {"check": "f109", "criterion": "stability"}


def needed(overrides=None):
    return optimize.brentq(
        lambda t: utilisation({**(overrides or {}), CONCRETE: t}) - 1, 0.03, 0.3, xtol=1e-6
    )


def designed(study, overrides=None, between=(0.03, 0.3), **more):
    return bedfast.design(study, CONCRETE, between, overrides=overrides, cov=0.2, jobs=1, **more)


@pytest.fixture
def route(tmp_path):
    (tmp_path / "route.csv").write_text("kp,depth\n0,130\n1,70\n2,30\n")
    return {**gas_line(), "route": {"file": str(tmp_path / "route.csv")}}


def test_a_study_with_only_a_code_check_is_designed_to_it():
    found = designed(gas_line())
    assert found.value == pytest.approx(needed(), rel=1e-3)
    assert utilisation({CONCRETE: found.value}) <= 1
    assert found.to_dict()["governing"] == STABILITY
    assert set(found.verdicts()) == {"meets", None}


@pytest.mark.parametrize(("target", "governs"), [(0.05, "f109"), (5e-4, "spectral")])
def test_the_stricter_of_a_target_and_the_code_governs(target, governs):
    found = designed(gas_line(), {"checks.spectral.target": target})
    assert found.by_check["f109"] == pytest.approx(needed(), rel=1e-3)
    assert found.value == max(found.by_check.values()) == found.by_check[governs]
    assert found.governing["check"] == governs


def test_flotation_governs_in_a_calm_sea():
    calm = {HEIGHT: 0.1, PERIOD: 5, CURRENT: 0.01, "pipe.layers.steel.thickness": 0.01}
    found = designed(gas_line(), calm, (0, 0.1))
    assert found.governing["criterion"] == "flotation"
    details = sheet(gas_line(), {**calm, CONCRETE: found.value}).details
    assert details["flotation_utilisation"] == pytest.approx(1, abs=2e-4)


def test_a_range_that_meets_the_target_but_never_the_code_has_no_answer():
    found = designed(gas_line(), {"checks.spectral.target": 0.5}, (0.05, 0.07))
    assert found.value is None
    assert "fails" in found.verdicts()


def test_the_load_cases_follow_the_input_that_is_varied():
    tide = {"distribution": "uniform", "low": 0, "high": 3, "yearly": True}
    overrides = {"variables": {"tide": tide, "chart": 70}, "site.depth": {"expression": "chart + tide"}}
    found = bedfast.design(gas_line(), "chart", (60, 120), overrides=overrides, cov=0.2, jobs=1)
    assert utilisation({"site.depth": found.value}) == pytest.approx(1, abs=2e-4)


@pytest.mark.parametrize("overrides", [{}, {"checks.spectral.target": 0.05}])
def test_each_section_of_a_route_is_designed_to_the_code(route, overrides):
    found = designed(route, overrides, step=0.001)
    deep, middle, shallow = found.to_dict()["sections"]
    assert (deep["value"], shallow["value"]) == (0.03, None)
    assert 0 <= middle["value"] - needed() < 0.0011
    assert (deep["governing"]["criterion"], middle["governing"]) == ("range", STABILITY)
    assert [each["code_checks"][0]["verdict"] for each in (middle, shallow)] == ["meets", "fails"]
    assert "fails" in found.verdicts()


def test_a_sweep_shows_where_the_code_fails():
    found = bedfast.sweep(gas_line(), CONCRETE, (0.06, 0.2), points=2, cov=0.2, jobs=1)
    for point in found.to_dict()["points"]:
        assert point["code_checks"][0]["utilisation"] == pytest.approx(
            utilisation({CONCRETE: point["value"]})
        )
    assert "fails the code check at 1 of the values, 60 mm" in found.warnings[-1]


def test_evaluate_tells_the_median_year_from_the_code():
    result = bedfast.evaluate(gas_line())
    found = result.to_dict()["checks"]["f109"]
    assert found["utilisation_at"] == "medians"
    assert found["utilisation"] < 1 < found["load_cases"]["utilisation"] == pytest.approx(utilisation())
    assert "median year" in result.tables()[0].caption
    assert list(result.to_frame()["code"]) == ["fails"]


def test_evaluate_makes_the_code_check_at_every_section(route):
    found = bedfast.evaluate(route).to_dict()
    codes = [each["checks"]["f109"]["load_cases"] for each in found["sections"]]
    assert codes[1]["utilisation"] == pytest.approx(utilisation())
    assert [code["verdict"] for code in codes] == ["meets", "fails", "fails"]
    assert found["checks"]["f109"]["load_cases"] == codes[2]
    assert "2 of the 3 sections fail the code check, the deepest at KP 1 " in found["warnings"][-1]


def test_a_run_that_meets_its_target_still_fails_the_code(route):
    for study in (gas_line(), route):
        found = bedfast.run(study, overrides={"checks.spectral.target": 0.9}, cov=0.2, jobs=1)
        assert "fails" in [each["verdict"] for each in found.to_dict()["code_checks"]]
        assert "fails" in found.verdicts()
        assert "fails the code check" in " ".join(found.warnings)
