import numpy as np
import pytest
from scipy import stats

import bedfast
from tests.independent import decisions as exact
from tests.studies.decisions.support import agrees, on_route, two_options
from tests.support import cli

PRIOR = exact.chances()


def compare(changes=None, **arguments):
    return bedfast.compare(two_options(changes), jobs=1, **arguments).to_dict()


@pytest.mark.parametrize(("extra", "failure"), [(0, 1e7), (4.5, 1.6e10)], ids=["common", "rare"])
def test_against_quadrature(extra, failure):
    result = compare({"extra": extra, "options.stronger.set.extra": extra + 1.5, "costs.failure": failure})
    totals = exact.totals([(extra, 0), (extra + 1.5, 3e5)], failure)
    for option, added, total in zip(result["options"].values(), (0, 1.5), totals @ PRIOR, strict=True):
        pfs = exact.annual_pfs(extra + added)
        agrees(option, "pf", pfs @ PRIOR)
        agrees(option, "lifetime_pf", exact.discounted(pfs, rate=0) @ PRIOR)
        agrees(option, "risk", total - option["cost"])
        agrees(option, "total", total)
    assert result["best"] == "as_laid"
    assert result["options"]["stronger"]["cost_interval"] == [3e5, 3e5]
    agrees(result["information"]["R"], "value", exact.value_of_information(totals, PRIOR))
    agrees(result["surveys"]["cores"], "value", exact.value_of_information(totals, PRIOR, 0.5) - 1e4)
    (switch,) = result["break_even"]
    agrees(switch, "failure", failure * 3e5 / ((totals[0] - totals[1]) @ PRIOR + 3e5))
    assert (switch["below"], switch["above"]) == ("as_laid", "stronger")
    assert list(result["information"]) == ["R"]


def test_common_samples_tell_close_options_apart_but_not_equal_ones():
    close = compare({"options.stronger": {"set": {"extra": 0.002}, "cost": 0}})
    first, second = (each["total_interval"] for each in close["options"].values())
    assert second[1] > first[0]
    assert close["best"] == "stronger"
    same = compare({"options.stronger": {"cost": 0}})
    assert (same["best"], same["tied"]) == (None, ["as_laid", "stronger"])
    assert "cannot be told apart" in same["conclusion"]
    assert same["information"]["R"]["value"] == 0


def test_without_costs_pf_alone_decides():
    result = compare({"costs": None, "analysis.design_life": None})
    assert (result["best"], result["information"], result["break_even"]) == ("stronger", {}, [])
    assert result["options"]["stronger"]["total"] is None
    assert any("only pf is compared" in text for text in result["warnings"])


def test_an_option_that_misses_its_target_is_passed_over_or_said_to_miss(tmp_path):
    result = compare({"checks.strength.target": 1e-3})
    assert (result["best"], result["least"]) == ("stronger", "as_laid")
    assert "as_laid has a lower total, but misses a target" in result["conclusion"]
    result = bedfast.compare(two_options({"checks.strength.target": 1e-6}), jobs=1)
    assert result.best == "as_laid"
    assert "The option as_laid misses a target." in result.conclusion
    assert list(result.verdicts()) == ["fails"]


def test_an_option_that_fails_the_code_is_passed_over():
    thickness = "pipe.layers.concrete.thickness"
    options = {
        "light": {"set": {thickness: "10 mm", "pipe.contents_density": 500}},
        "heavy": {"set": {thickness: "250 mm"}, "cost": "1e6 * pipe.layers.concrete.volume"},
    }
    changes = {"options": options, "costs.failure": 1, "analysis.design_life": 1, "checks": {"f109": {}}}
    changes["checks"]["f109"] = bedfast.load(bedfast.example("sandy-seabed")).document["checks"]["f109"]
    result = bedfast.compare(bedfast.example("sandy-seabed"), overrides=changes, cov=0.2, jobs=1).to_dict()
    assert [each["code"] for each in result["options"].values()] == ["fails", "meets"]
    assert result["best"] == "heavy"
    assert "light has a lower total, but fails the code check" in result["conclusion"]


def test_an_input_that_changes_nothing_is_worth_nothing():
    idle = {"variables.X": {"distribution": "normal", "mean": 0, "std": 1}, "costs.failure": 5e6}
    result = compare(
        {**idle, "checks.strength.margin": "R + extra - S + 0 * X", "surveys.cores.measures": "X"}
    )
    assert result["information"]["X"]["interval"][0] == 0
    assert result["information"]["X"]["value"] < 0.03 * result["information"]["R"]["value"]
    assert result["surveys"]["cores"]["pays"] is False


def test_an_uncertain_cost_has_its_mean_and_its_own_value_of_information():
    price = {"variables.price": {"distribution": "normal", "mean": 2e5, "std": 4e4}}
    study = two_options({**price, "options.stronger.cost": "price * extra"})
    result = bedfast.compare(study, jobs=1).to_dict()
    agrees(result["options"]["stronger"], "cost", 3e5)
    gap = np.diff(exact.totals([(0, 0), (1.5, 3e5)]) @ PRIOR).item() / 6e4
    low, high = result["information"]["price"]["interval"]
    truth = 6e4 * (stats.norm.pdf(gap) - gap * stats.norm.sf(gap))
    assert abs((low + high) / 2 - truth) < high - low < truth
    assert not any("no requested check uses" in text for text in bedfast.run(study, jobs=1).warnings)


def test_other_commands_take_the_study_as_written():
    bare = two_options({"options": None, "costs": None, "surveys": None})
    assert bedfast.run(two_options(), jobs=1) == bedfast.run(bare, jobs=1)


def test_only_the_first_failure_of_any_check_in_any_condition_counts():
    conditions = {"laid": {"exposure": "2 year", "set": {"weak": 2}}, "in_use": {}}
    checks = {"strength": {"margin": "R + extra - weak - S"}, "other": {"margin": "R + extra - 8"}}
    result = compare({"variables.weak": 0, "conditions": conditions, "checks": checks})
    early, late = (np.where(exact.STRENGTHS < 8, 1, exact.annual_pfs(extra)) for extra in (-2, 0))
    risks = exact.discounted(early, 2) + (1 - early) ** 2 * exact.discounted(late) / 1.04**2
    option = result["options"]["as_laid"]
    agrees(option, "risk", 1e7 * risks @ PRIOR)
    agrees(option["conditions"]["laid"], "pf", (1 - (1 - early) ** 2) @ PRIOR)
    agrees(option["conditions"]["in_use"], "pf", late @ PRIOR)


def test_on_a_route_an_option_overrules_a_column_and_costs_by_the_metre(tmp_path):
    changes = {"variables.size": 1, "options.stronger.cost_per_metre": "10 * size * extra"}
    study = on_route(tmp_path, "KP,depth,extra,size\n0,30,0.5,1\n1,30,0,2\n3,30,1,4\n", changes)
    laid, stronger = bedfast.compare(study, jobs=1).to_dict()["options"].values()
    assert stronger["cost"] == pytest.approx(3e5 + 15 * (500 + 2 * 1500 + 4 * 1000))
    risks = exact.totals([(0, 0), (1.5, 0)]) @ PRIOR
    agrees(laid, "risk", risks[0])
    agrees(stronger, "risk", risks[1])


def test_an_input_that_varies_along_the_route(tmp_path):
    study = on_route(tmp_path, "KP,depth\n0,30\n1,30\n2,30\n", {"route.correlation_lengths": {"R": 1000}})
    result = bedfast.compare(study, jobs=1).to_dict()
    correlations = np.exp(-np.abs(np.subtract.outer(range(3), range(3))))
    weakest = np.random.default_rng(1).multivariate_normal([10] * 3, correlations, 400_000).min(axis=1)
    agrees(
        result["options"]["as_laid"],
        "risk",
        1e7 * exact.discounted(stats.gumbel_r.sf(weakest, 5.5, 0.6)).mean(),
    )
    assert any("for one reading" in text for text in result["warnings"])


def test_an_option_that_is_never_seen_to_fail_keeps_a_bound():
    option = compare({"options.stronger.set.extra": 1000})["options"]["stronger"]
    assert option["risk"] == 0 < option["risk_interval"][1]


def test_the_digits_do_not_depend_on_the_workers_or_on_resuming(tmp_path):
    first = bedfast.compare(two_options(), jobs=1, out=tmp_path)
    assert first == bedfast.compare(two_options(), jobs=2)
    assert first == bedfast.compare(two_options(), jobs=1, out=tmp_path, resume=True)
    assert list(first.to_frame()["option"]) == ["as_laid", "stronger"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"options.stronger": None}, "options: a comparison needs two or more"),
        ({"options.stronger.set.extar": 1}, "options.stronger: extar: unknown key"),
        (
            {"options.stronger.set.analysis.seed": 1},
            "options.stronger: set.analysis.seed: this holds for all",
        ),
        (
            {"options.stronger.cost": "2 * extar"},
            "options.stronger.cost: extar is not an input. Did you mean",
        ),
        ({"options.stronger.cost": "2 *"}, "options.stronger.cost: in the formula"),
        ({"options.stronger.cost": True}, "options.stronger.cost: must be a number, or a formula"),
        ({"options.stronger.cost": "S"}, "S is drawn afresh each year"),
        ({"options.stronger.cost": "sqrt(R - 9)"}, "options.stronger.cost: this is not a finite number"),
        ({"options.stronger.cost_per_metre": 5}, "cost_per_metre: needs a route"),
        ({"costs.failure": -1}, "costs.failure: comes to -1"),
        ({"costs.discount_rate": 4}, "costs.discount_rate: must be from 0 to 0.5"),
        ({"analysis.design_life": None}, "a risk needs a life"),
        ({"surveys.cores.measures": "S"}, "surveys.cores.measures: S is drawn afresh"),
        ({"surveys.cores.measures": "extra"}, "surveys.cores.measures: extra is fixed"),
        ({"surveys.cores.measures": "r"}, "r is not an input. Did you mean R"),
        ({"surveys.cores.std": -1}, "surveys.cores.std: must be 0 or more"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        compare(changes)


def test_the_report_draws_the_options_and_judges_the_study_as_written(tmp_path):
    import tomli_w

    changes = {"checks.strength.target": 1e-2, "costs.currency": "<b>$", "options.weak.set.extra": -3}
    changes["design"] = {"vary": "extra", "between": [0, 3], "step": 1, "cost": "1e5 * extra"}
    (tmp_path / "study.toml").write_text(tomli_w.dumps(two_options(changes)), encoding="utf-8")
    finished = cli(
        "review", tmp_path / "study.toml", "--out", tmp_path / "out", "--strict", "--json", "--jobs", 1
    )
    assert finished.json["results"]["compare"]["options"]["weak"]["verdict"] == "fails"
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("The options", "What is worth finding out", "Design to the least cost")
    )
    assert "<b>$" not in page
    assert "The best option is as_laid" in cli("compare", tmp_path / "study.toml", "--jobs", 1).out
