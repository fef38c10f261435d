"""pf after evidence, against closed forms, quadrature and brute force."""

import numpy as np
import pytest
from scipy import stats

import bedfast
from tests.studies.evidence.cases import (
    MEASURED,
    STORMS,
    agrees,
    exact_pf,
    normal,
    quietly,
    reading,
    run,
    study,
)

LIFE = {"analysis": {"design_life": 25}}


@pytest.mark.parametrize(
    ("evidence", "likelihood", "pf"),
    [
        (MEASURED, reading(9.2, 0.5), 2.118e-3),
        ({"survived": {"S": 9}}, lambda r: r > 9, 6.652e-4),
        ({"survived_years": 12}, lambda r: STORMS.cdf(r) ** 12, 1.791e-3),
    ],
)
def test_each_kind_gives_the_annual_and_lifetime_pf_of_quadrature(evidence, likelihood, pf):
    result = run(study(evidence, tables=LIFE), cov=0.02)
    assert exact_pf(likelihood) == pytest.approx(pf, rel=1e-3)
    assert agrees(result["checks"]["strength"], pf)
    assert agrees(result["checks"]["strength"]["lifetime"], exact_pf(likelihood, years=25))
    assert agrees(result["evidence"]["before"]["strength"], 2.183e-3)


def test_all_three_kinds_together():
    result = run(study({"survived_years": 40}, MEASURED, {"survived": {"S": 8.5}}), cov=0.02)
    pf = exact_pf(lambda r: reading(9.2, 0.5)(r) * (r > 8.5) * STORMS.cdf(r) ** 40)
    assert agrees(result["checks"]["strength"], pf)


@pytest.mark.parametrize("std", [3.0, 0.2, 1e-6])
def test_normal_readings_give_the_conjugate_posterior(std):
    readings = [{"measured": "R", "value": 11 + side * std, "std": std} for side in (-1, 1)]
    result = run(study(*readings, S=normal(6, 0.8, yearly=True)))
    variance = 1 / (1 + 2 / std**2)
    mean = variance * (10 + 22 / std**2)
    posterior = result["evidence"]["inputs"]["R"]["posterior"]
    assert posterior["mean"] == pytest.approx(mean, abs=1e-3 * variance**0.5)
    assert posterior["std"] == pytest.approx(variance**0.5, rel=1e-3)
    assert agrees(result["checks"]["strength"], stats.norm.sf((mean - 6) / np.sqrt(variance + 0.64)))


def test_readings_of_a_correlated_input_and_of_a_sum_give_the_conjugate_posterior():
    tables = {"correlations": [{"between": ["R", "Q"], "value": 0.7}]}
    evidence = [{"measured": "Q", "value": 6, "std": 0.1}, {"measured": "total", "value": 16, "std": 0.5}]
    result = run(study(*evidence, tables=tables, Q=normal(5, 2), total={"expression": "R + Q"}))
    prior, reads = np.array([[1, 1.4], [1.4, 4]]), np.array([[0, 1], [1, 1]])
    gain = prior @ reads.T @ np.linalg.inv(reads @ prior @ reads.T + np.diag([0.01, 0.25]))
    posterior = stats.norm(10 + gain[0] @ [1, 1], np.sqrt((prior - gain @ reads @ prior)[0, 0]))
    assert agrees(result["checks"]["strength"], exact_pf(np.ones_like, prior=posterior))


@pytest.mark.parametrize(
    ("evidence", "likelihood", "extra"),
    [
        ({"measured": "R", "value": 12.5, "std": 0.01}, reading(12.5, 0.01), 1.3),
        ({"survived": {"S": 13.5}}, lambda r: r > 13.5, 0.0),
        ({"survived_years": 30}, lambda r: STORMS.cdf(r + 4.6) ** 30, 4.6),
    ],
)
def test_intervals_cover_a_rare_posterior_pf(evidence, likelihood, extra):
    pf, document = exact_pf(likelihood, extra=extra), study(evidence, extra=extra)
    intervals = [run(document, seed=seed)["checks"]["strength"]["interval"] for seed in range(20)]
    assert 5e-7 < pf < 2e-6
    assert sum(low <= pf <= high for low, high in intervals) >= 18


def test_a_storms_unstated_inputs_keep_their_distributions():
    result = run(study({"survived": {"S": 10}}, margin="R - S - C", C=normal(0, 0.7, yearly=True)), cov=0.02)
    r, c = np.linspace(3, 17, 1401)[:, None], np.linspace(-5, 5, 501)
    given_r = np.average(STORMS.sf(r - c), weights=stats.norm.pdf(c, 0, 0.7), axis=1)
    weights = stats.norm.pdf(r, 10, 1) * stats.norm.cdf(r - 10, 0, 0.7)
    assert agrees(result["checks"]["strength"], np.average(given_r, weights=weights[:, 0]))


def test_an_unstated_input_follows_a_stated_one_that_it_is_correlated_with():
    tables = {"correlations": [{"between": ["S", "C"], "value": 0.8}]}
    yearly = {"S": normal(5, 1, yearly=True), "C": normal(0, 1, yearly=True)}
    result = run(study({"survived": {"S": 8}}, margin="R - S - C", tables=tables, **yearly))
    # In that storm C was normal, with a mean of 2.4 and a deviation of 0.6.
    assert result["evidence"]["items"][0]["chance"] == pytest.approx(
        stats.norm.cdf(-0.4 / 1.36**0.5), rel=0.01
    )


@pytest.mark.parametrize(
    ("evidence", "likelihood"),
    [({"survived": {"S": 10}}, lambda r: r > 10), ({"survived_years": 50}, lambda r: STORMS.cdf(r) ** 50)],
)
def test_a_curved_limit_state_is_corrected_for(evidence, likelihood):
    document = study(evidence, margin="R - 0.5 * Q**2 - S", Q=normal(0.5, 1), tables=LIFE)
    result = run(document)["checks"]["strength"]
    r, q = np.meshgrid(np.linspace(4, 17, 1200), np.linspace(-5, 6, 701))
    strength = r - 0.5 * q**2
    weights = stats.norm.pdf(r, 10, 1) * stats.norm.pdf(q, 0.5, 1) * likelihood(strength)
    assert "evidence_correction" in result
    assert agrees(result, np.average(STORMS.sf(strength), weights=weights))
    assert agrees(result["lifetime"], np.average(1 - STORMS.cdf(strength) ** 25, weights=weights))


def test_a_large_correction_is_told():
    result = run(study({"survived": {"S": 10}}, margin="R - 0.5 * Q**2 - S", Q=normal(0.5, 1)))
    assert any("strongly curved" in text for text in result["warnings"])


def test_survival_is_of_every_check():
    document = study({"survived": {"S": 9}}, Q=normal(10, 1))
    document["checks"]["other"] = {"margin": "Q - S"}
    result = run(document, cov=0.02)
    r, q = stats.truncnorm(-1, np.inf, 10, 1).rvs((2, 400_000), random_state=1)
    assert result["evidence"]["items"][0]["chance"] == pytest.approx(stats.norm.cdf(1) ** 2, rel=0.01)
    assert agrees(result["checks"]["other"], 6.652e-4)
    assert agrees(result["system"], STORMS.sf(np.minimum(r, q)).mean())


def test_checks_that_share_their_storms_do_not_count_the_years_twice():
    document = study({"survived_years": 100}, R=normal(8, 1))
    document["checks"]["twin"] = {"margin": "2 * (R + 0.1 - S)"}
    pf = exact_pf(lambda r: STORMS.cdf(r) ** 100, prior=stats.norm(8, 1))
    assert agrees(run(document)["checks"]["strength"], pf)


@pytest.mark.parametrize("method", ["mc", "form", "subset"])
def test_other_methods_take_the_posterior(method):
    result = run(study(MEASURED), method=method)["checks"]["strength"]
    assert result["pf"] == pytest.approx(2.118e-3, rel=0.2)


def test_a_measured_input_loses_its_rank():
    document = study({"measured": "R", "value": 9, "std": 0.2})
    total = quietly(bedfast.sensitivity, document)["checks"]["strength"]["total"]
    variance = 1 / 26
    assert total["R"]["value"] == pytest.approx(variance / (variance + STORMS.var()), abs=0.005)
