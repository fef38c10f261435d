"""Which pipe the evidence is of, in designs, conditions, events and routes."""

import numpy as np
import pytest
from scipy import optimize, stats

import bedfast
from tests.studies.evidence.cases import MEASURED, STORMS, agrees, exact_pf, quietly, reading, run, study

SURVIVED = {"survived": {"S": 9}}
KPS = np.arange(6) * 0.2


def survived(r):
    return r > 9


def test_a_design_keeps_the_survival_of_the_pipe_as_written():
    document = study(SURVIVED)
    document["checks"]["strength"]["target"] = 1e-4
    result = quietly(bedfast.design, document, vary="extra", between=(0, 4), cov=0.02)
    needed = optimize.brentq(lambda extra: exact_pf(survived, extra=extra) - 1e-4, 0, 4)
    assert needed - 0.03 < result["value"] < needed + 0.08


def test_a_sweep_does_too():
    result = quietly(bedfast.sweep, study(SURVIVED), vary="extra", between=(-1, 1), points=3)
    for point in result["points"]:
        assert agrees(point["checks"]["strength"], exact_pf(survived, extra=point["value"]))


def test_set_changes_the_pipe_that_survived():
    result = run(bedfast.load(study(SURVIVED)), overrides={"extra": 1.5})
    assert agrees(result["checks"]["strength"], exact_pf(lambda r: r > 7.5, extra=1.5))


def test_an_input_that_a_design_gives_anew_has_its_prior_even_at_the_written_value():
    result = quietly(bedfast.sweep, study(SURVIVED), vary="R.mean", between=(9, 11), points=3)
    assert agrees(result["points"][1]["checks"]["strength"], 2.183e-3)
    assert any("R is not as the study writes it" in text for text in result["warnings"])


def test_conditions_take_the_evidence_of_the_one_that_is_named():
    conditions = {"conditions": {"empty": {"set": {"extra": -1.0}}, "full": {"set": {"extra": 1.0}}}}
    unnamed = run(study(SURVIVED, tables=conditions))
    named = run(study({**SURVIVED, "condition": "full"}, tables=conditions))
    assert agrees(unnamed["conditions"]["empty"]["checks"]["strength"], exact_pf(survived, extra=-1))
    assert any("no condition's settings" in text for text in unnamed["warnings"])
    assert agrees(named["conditions"]["empty"]["checks"]["strength"], exact_pf(lambda r: r > 8, extra=-1))


def test_a_condition_with_another_distribution_does_not_inherit_a_measurement():
    conditions = {"conditions": {"trenched": {"set": {"R.mean": 11}}}}
    result = run(study({**MEASURED, "std": 0.01}, tables=conditions))
    assert agrees(result["checks"]["strength"], exact_pf(np.ones_like, extra=1))


def test_events_meet_the_updated_pipe():
    events = {"scour": {"duration": "1 day", "add": {"R": -1.0}}}
    result = quietly(
        bedfast.confluence, study(SURVIVED, tables={"confluence": {"horizon": "1 year", "events": events}})
    )
    assert agrees(result["combinations"][1], exact_pf(survived, extra=-1))


@pytest.fixture
def on_route(tmp_path):
    def document(*evidence, extras=(0,) * 6, length=None, **variables):
        rows = "".join(f"{kp:g},30,{extra}\n" for kp, extra in zip(KPS, extras, strict=True))
        (tmp_path / "route.csv").write_text(f"kp,depth,extra\n{rows}", encoding="utf-8")
        route = {
            "file": str(tmp_path / "route.csv"),
            **({"correlation_lengths": {"R": length}} if length else {}),
        }
        return study(*evidence, tables={"route": route}, **variables)

    return document


def test_the_whole_route_survived_so_its_weakest_section_tells_of_all(on_route):
    result = run(on_route(SURVIVED, extras=(1, 1, 0, 1, 1, 1)))
    assert agrees(result["sections"][0]["checks"]["strength"], exact_pf(survived, extra=1))
    assert agrees(result["checks"]["strength"], 6.652e-4)


def test_measurements_reach_as_far_as_the_correlation_length(on_route):
    points, values = np.array([0.2, 0.5]), np.array([8.0, 9.0])
    evidence = [
        {"measured": "R", "value": value, "std": 0.1, "kp": kp}
        for kp, value in zip(points, values, strict=True)
    ]
    result = run(on_route(*evidence, length=400), cov=0.02)

    def prior(one, other):
        return np.exp(-np.abs(np.subtract.outer(one, other)) / 0.4)

    gain = prior(KPS, points) @ np.linalg.inv(prior(points, points) + 0.01 * np.eye(2))
    field = stats.multivariate_normal(10 + gain @ (values - 10), prior(KPS, KPS) - gain @ prior(points, KPS))
    chances = STORMS.sf(field.rvs(400_000, random_state=1))
    for section, pf in zip(result["sections"], chances.mean(axis=0), strict=True):
        assert agrees(section["checks"]["strength"], pf)
    assert agrees(result["checks"]["strength"], chances.max(axis=1).mean())


def test_a_sharp_measurement_leaves_its_two_sides_independent(on_route):
    evidence = {"measured": "R", "value": 10, "std": 0.001, "kp": 0.5}
    result = run(
        on_route(evidence, length=3000, S={"distribution": "normal", "mean": 9, "std": 0.01}), cov=0.02
    )
    rng, fields = np.random.default_rng(1), np.zeros((2, 1_000_000))
    least = fields.copy()
    for kept in np.exp(-np.array([100, 200, 200]) / 3000):
        fields = kept * fields + np.sqrt(1 - kept**2) * rng.standard_normal(fields.shape)
        least = np.minimum(least, fields)
    assert agrees(result["checks"]["strength"], np.mean(least.min(axis=0) < -1))


def test_a_vague_measurement_of_a_skewed_field_keeps_its_shape(on_route):
    skewed = {"distribution": "lognormal", "mean": 12, "cov": 0.25}
    result = run(on_route({"measured": "R", "value": 14, "std": 3, "kp": 0}, length=400, R=skewed), cov=0.02)
    spread = np.sqrt(np.log1p(0.25**2))
    there, here = np.meshgrid(*[np.linspace(-7, 7, 701)] * 2)
    kept = np.exp(-0.5)
    strength = 12 * np.exp(spread * np.array([there, here]) - spread**2 / 2)
    weights = (
        stats.norm.pdf(there)
        * stats.norm.pdf(here, kept * there, np.sqrt(1 - kept**2))
        * reading(14, 3)(strength[0])
    )
    for section, own in zip(result["sections"], strength, strict=False):
        assert agrees(section["checks"]["strength"], np.average(STORMS.sf(own), weights=weights))


def test_where_an_input_varies_each_section_has_its_own_survival(on_route):
    result = run(on_route(SURVIVED, extras=(1, 1, 0, 1, 1, 1), length=200))
    assert agrees(result["sections"][0]["checks"]["strength"], exact_pf(lambda r: r > 8, extra=1))
    assert agrees(result["sections"][2]["checks"]["strength"], 6.652e-4)
    assert any("its own survival alone" in text for text in result["warnings"])


@pytest.mark.parametrize(
    ("evidence", "message"),
    [(MEASURED, "Say where it was measured"), ({**MEASURED, "kp": 400}, "off the route")],
)
def test_a_measurement_of_a_field_needs_a_place_on_the_route(on_route, evidence, message):
    with pytest.raises(bedfast.InputError, match=message):
        run(on_route(evidence, length=200))


def test_a_routes_design_is_heavier_where_a_weak_spot_was_measured(on_route):
    document = on_route({"measured": "R", "value": 6.5, "std": 0.1, "kp": 0.4}, length=200)
    document["checks"]["strength"]["target"] = 1e-3
    result = quietly(bedfast.design, document, vary="extra", between=(0, 5), step=0.1)
    values = [section["value"] for section in result["sections"]]
    needed = optimize.brentq(lambda extra: exact_pf(reading(6.5, 0.1), extra=extra) - 1e-3, 0, 5)
    assert values[2] == max(values) == pytest.approx(needed + 0.05, abs=0.1)
    assert values[5] < 1
    assert any(text.startswith("conflict") for text in result["warnings"])
