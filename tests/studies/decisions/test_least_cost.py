import numpy as np
import pytest

import bedfast
from tests.independent import decisions as exact
from tests.studies.decisions.support import agrees, on_route, two_options

EXTRAS = np.linspace(0, 4, 201)
RISKS = exact.totals([(extra, 0) for extra in EXTRAS]) @ exact.chances()
DESIGN = {"design": {"vary": "extra", "between": [0, 4], "cost": "1e5 * extra"}}


def least_cost(study, **arguments):
    return bedfast.design(study, least_cost=True, jobs=1, **arguments).to_dict()


def test_the_total_is_least_where_quadrature_has_it():
    result, totals = least_cost(two_options(DESIGN), between=(0.5, 3)), 1e5 * EXTRAS + RISKS
    assert result["interval"][0] <= EXTRAS[totals.argmin()] <= result["interval"][1]
    assert result["interval"][1] - result["interval"][0] < 0.4
    agrees(result, "total", totals.min())
    assert result["governing"] == {"criterion": "total"}


def test_a_target_holds_it_above_the_least_total():
    study = two_options({**DESIGN, "checks.strength.target": 1e-5})
    result = least_cost(study, step=0.1)
    assert result["value"] == result["just_meets"] == bedfast.design(study, step=0.1, jobs=1).value
    assert exact.annual_pfs(result["value"]) @ exact.chances() < 1e-5
    assert result["checks"]["strength"]["verdict"] == "meets"
    assert result["governing"] == {"criterion": "requirements"}


def test_a_range_in_which_nothing_meets_has_no_answer():
    study = two_options({**DESIGN, "checks.strength.target": 1e-5})
    result = bedfast.design(study, "extra", (0, 1), least_cost=True, jobs=1)
    assert result.value is result.to_dict()["total"] is None
    assert list(result.verdicts()) == ["fails"]
    assert result.sections()


def test_a_routes_zones_get_one_allowance(tmp_path):
    design = {"vary": "extra", "between": [0, 4], "step": 0.25, "zones": 2, "cost_per_metre": "50 * extra"}
    changes = {"design": design, "variables.weak": 0, "checks.strength.margin": "R + extra - weak - S"}
    changes["checks.strength.target"] = 1.8e-3
    study = on_route(tmp_path, "KP,depth,weak\n0,30,1\n1,30,0\n2,30,0\n", changes)
    result = least_cost(study, out=tmp_path / "out")
    assert (tmp_path / "out" / "design-least-cost-zones.csv").exists()
    # Each section is then as strong as the next, so the route's risk is that of one.
    steps = [0.25 * count for count in range(1, 12)]
    totals = exact.totals([(extra, 50 * (500 + 2000 * extra)) for extra in steps]) @ exact.chances()
    best = steps[totals.argmin()]
    assert [zone["value"] for zone in result["zones"]] == [best + 1, best]
    assert [section["value"] for section in result["sections"]] == [best + 1, best, best]
    agrees(result, "total", totals.min())


def test_an_options_formula_serves_where_the_design_has_no_cost():
    study = two_options({"options.stronger.cost": "1e5 * extra"})
    result = least_cost(study, vary="extra", between=(0, 0.5), step=0.25)
    assert (result["value"], result["cost"]) == (0.5, 5e4)
    assert any("options.stronger" in text for text in result["warnings"])
    assert any("end of the range" in text for text in result["warnings"])


@pytest.mark.parametrize(("missing", "message"), [("costs", "Add .costs."), ("design.cost", "design.cost: ")])
def test_both_costs_are_needed(missing, message):
    with pytest.raises(bedfast.InputError, match=message):
        least_cost(two_options({**DESIGN, missing: None}))


def test_a_zone_that_is_cheap_to_strengthen_gets_more_than_the_others(tmp_path):
    design = {"vary": "extra", "between": [0, 4], "step": 1, "zones": 2, "cost_per_metre": "price * extra"}
    changes = {"design": design, "variables.price": 0, "variables.weak": 0, "checks.strength.target": 3e-3}
    changes |= {
        "checks.strength.margin": "R + extra - weak - S",
        "route.correlation_lengths": {"R": 1, "S": 1},
    }
    result = least_cost(on_route(tmp_path, "KP,depth,weak,price\n0,30,1,30\n2,30,0,400\n", changes), cov=0.15)
    # The sections fail apart, so each has its own least total, to within the chance that both fail.
    extras, chances = range(4), exact.chances()
    cheap, dear = (
        int((exact.totals([(extra, 1000 * price * extra) for extra in extras]) @ chances).argmin())
        for price in (30, 400)
    )
    assert cheap > dear
    assert [zone["value"] for zone in result["zones"]] == [1 + cheap, dear]
