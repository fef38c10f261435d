import numpy as np
import pytest
from scipy import stats

import bedfast
from tests.independent import decisions as exact
from tests.studies.decisions.support import agrees, on_route, two_options

TOTALS = exact.totals([(0, 0), (1.5, 3e5)])


def check(result, likelihood, totals=TOTALS):
    posterior = exact.chances() * likelihood / (exact.chances() @ likelihood)
    for option, total in zip(result["options"].values(), totals @ posterior, strict=True):
        agrees(option, "total", total)
    return posterior


@pytest.mark.parametrize(
    ("evidence", "likelihood"),
    [
        ({"measured": "R", "value": 9.2, "std": 0.5}, stats.norm.pdf(9.2, exact.STRENGTHS, 0.5)),
        ({"survived_years": 12}, (1 - exact.annual_pfs(0)) ** 12),
    ],
    ids=["measured", "survived"],
)
def test_every_option_takes_the_evidence_of_the_pipe_as_written(evidence, likelihood):
    result = bedfast.compare(two_options({"evidence": [evidence]}), jobs=1).to_dict()
    posterior = check(result, likelihood)
    agrees(result["information"]["R"], "value", exact.value_of_information(TOTALS, posterior))
    agrees(result["surveys"]["cores"], "before_cost", exact.value_of_information(TOTALS, posterior, 0.5))


def test_survival_that_ties_two_inputs_together():
    variables = {f"variables.{name}": {"distribution": "normal", "mean": 5, "std": 0.5**0.5} for name in "AB"}
    changes = {**variables, "variables.R": {"expression": "A + B"}, "evidence": [{"survived": {"S": 9}}]}
    result = bedfast.compare(two_options(changes), jobs=1).to_dict()
    check(result, np.heaviside(exact.STRENGTHS - 9 - 1e-9, 0.5) + 0.5 * np.isclose(exact.STRENGTHS, 9))


def test_a_cost_follows_what_was_measured():
    changes = {"variables.price": {"distribution": "normal", "mean": 2e5, "std": 4e4}}
    changes |= {
        "options.stronger.cost": "price",
        "evidence": [{"measured": "price", "value": 3e5, "std": 4e4}],
    }
    result = bedfast.compare(two_options(changes), jobs=1).to_dict()
    agrees(result["options"]["stronger"], "cost", 2.5e5)


def test_a_measurement_at_one_kp_of_a_field(tmp_path):
    changes = {"route.correlation_lengths": {"R": 1000}}
    changes["evidence"] = [{"measured": "R", "value": 9.5, "std": 0.5, "kp": 1}]
    result = bedfast.compare(on_route(tmp_path, "KP,depth\n0,30\n1,30\n2,30\n", changes), jobs=1).to_dict()
    prior = np.exp(-np.abs(np.subtract.outer(range(3), range(3))))
    gain = prior[1] / 1.25
    fields = np.random.default_rng(1).multivariate_normal(
        10 - 0.5 * gain, prior - np.outer(gain, prior[1]), 10**6
    )
    risk = 1e7 * exact.discounted(stats.gumbel_r.sf(fields.min(axis=1), 5.5, 0.6)).mean()
    agrees(result["options"]["as_laid"], "risk", risk)


def test_the_least_cost_takes_the_evidence():
    design = {"vary": "extra", "between": [0, 2], "step": 1, "cost": "1e5 * extra"}
    study = two_options({"design": design, "evidence": [{"survived_years": 12}]})
    result = bedfast.design(study, least_cost=True, jobs=1).to_dict()
    posterior = exact.chances() * (1 - exact.annual_pfs(0)) ** 12
    totals = exact.totals([(extra, 1e5 * extra) for extra in range(3)]) @ posterior / posterior.sum()
    agrees(result, "total", totals.min())
