"""Each section's pf, the whole route's, the limiting depth and the design, against independent answers."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import bedfast
from bedfast.studies.checks.binding import bind
from bedfast.studies.errors import InputError
from tests.independent import oil_line as plain
from tests.support import oil_line

pytestmark = pytest.mark.filterwarnings("ignore::bedfast.BedfastWarning")

NORMAL = {"distribution": "normal", "mean": 0, "std": 1}
CONCRETE = "pipe.layers.concrete.thickness"


def sections(depths, spacing=0.1):
    return "kp,depth\n" + "".join(f"{spacing * at:.4f},{depth}\n" for at, depth in enumerate(depths))


def linear(**analysis):
    """A section fails where 0.6 storm + 0.8 soil exceeds its depth, which is thus its reliability index."""
    return {
        "variables": {"storm": {**NORMAL, "yearly": True}, "soil": NORMAL, "extra": 0},
        "checks": {"own": {"margin": "site.depth + extra - 0.6 * storm - 0.8 * soil", "target": 1e-4}},
        "analysis": analysis,
    }


def agrees(found, exact, error=0.0):
    """Within four standard errors."""
    return abs(found["pf"] - exact) <= 4 * np.hypot(found["cov"] * found["pf"], error)


def run(study, **options):
    return bedfast.run(study, **{"jobs": 1} | options).to_dict()


def over_normal(function):
    return integrate.quad(lambda x: stats.norm.pdf(x) * function(x), -8, 8, epsabs=0, epsrel=1e-6)[0]


def test_with_everything_shared_the_route_is_as_likely_to_fail_as_its_worst_section(routed):
    depths = [4.75, 3.2, 3.0, 3.1, 3.0, 4.0, 5.5]
    found = run(routed(sections(depths), linear()))
    for section, depth in zip(found["sections"], depths, strict=True):
        assert agrees(section["checks"]["own"], stats.norm.sf(depth))
    whole = found["checks"]["own"]
    assert agrees(whole, stats.norm.sf(3))
    assert whole["bounds"][0] <= whole["pf"] <= whole["bounds"][1]
    assert whole["governing"] == [0.2, 0.4, 0.3, 0.1]
    assert whole["above_target"] == [[0.1, 0.4]]
    assert found["shared"] == ["storm", "soil"]


def test_independent_soil_under_one_storm_gives_over_ten_times_as_much(routed):
    depths = np.linspace(4.4, 4.8, 40)
    found = run(routed(sections(depths), linear(), correlation_lengths={"soil": "1 mm"}))
    exact = over_normal(lambda storm: -np.expm1(stats.norm.logcdf((depths - 0.6 * storm) / 0.8).sum()))
    assert agrees(found["checks"]["own"], exact)
    assert exact > 10 * stats.norm.sf(4.4)
    assert found["correlation_lengths"] == {"soil": 0.001}
    assert any("Weak spots" in text for text in found["warnings"])


@pytest.mark.parametrize("varying", ["soil", "storm"])
def test_a_correlation_length_and_a_life_against_counting(routed, varying):
    depths, count, years = np.linspace(2.6, 3.2, 12), 100_000, 5
    found = run(routed(sections(depths), linear(design_life=years), correlation_lengths={varying: 300}))
    along, rng = 100.0 * np.arange(depths.size), np.random.default_rng(0)
    factor = np.linalg.cholesky(np.exp(-np.abs(along[:, None] - along) / 300))

    def draw(name):
        return factor @ rng.standard_normal((12, count)) if name == varying else rng.standard_normal(count)

    soil = draw("soil")
    failed = np.array([(0.6 * draw("storm") + 0.8 * soil > depths[:, None]).any(0) for _ in range(years)])
    whole = found["checks"]["own"]
    for ours, counted in ((whole, failed[0].mean()), (whole["lifetime"], failed.any(0).mean())):
        assert agrees(ours, counted, np.sqrt(counted / count))


def test_several_checks_fail_the_route_at_different_places(routed):
    study = linear()
    study["checks"]["other"] = {"margin": "7 - site.depth + 0.6 * storm + 0.8 * soil"}
    found = run(routed(sections([3.4, 3.5, 3.7]), study))
    assert agrees(found["system"], stats.norm.sf(3.4) + stats.norm.sf(3.3))
    assert agrees(found["sections"][1]["system"], 2 * stats.norm.sf(3.5))


@pytest.mark.parametrize("method", ["mc", "lhs", "qmc", "form", "sorm", "is", "subset"])
def test_every_method_serves_a_route(routed, method):
    found = run(
        routed(sections([2.2, 2.3, 2.4]), linear(), correlation_lengths={"soil": 1e-3}), method=method
    )
    depths = np.array([2.2, 2.3, 2.4])
    exact = over_normal(lambda storm: 1 - stats.norm.cdf((depths - 0.6 * storm) / 0.8).prod())
    assert found["checks"]["own"]["pf"] == pytest.approx(exact, rel=0.2)


def test_a_route_that_never_fails_gives_a_bound_and_one_that_always_fails_gives_one(routed):
    study = linear(design_life=10)
    study["variables"] = {
        name: {"distribution": "uniform", "low": 0, "high": 1} for name in ("storm", "soil")
    }
    study["variables"]["extra"] = 0
    safe = run(routed(sections([2, 3]), study))["checks"]["own"]
    assert safe["pf"] == 0 < safe["interval"][1] <= safe["lifetime"]["interval"][1]
    study["variables"]["extra"] = -2.5
    assert run(routed(sections([2, 3]), study))["checks"]["own"]["pf"] == 1


def test_the_real_pipe_on_a_bending_route_against_counting(routed):
    rows = [(0, 26, 0, 0.55), (0.5, 24, 35, 0.5), (1, 30, 70, 0.4), (1.5, 27, 110, 0.6)]
    base = oil_line()
    base["waves"].pop("angle", None)
    base["waves"] |= {
        "theory": "stream",
        "from_bearing": {"distribution": "uniform", "low": 180, "high": 300},
    }
    paths = ("site.depth", "pipe.heading", "seabed.friction.mean")
    failed = []
    for _, *values in rows:
        problem = bind(bedfast.load(base, dict(zip(paths, values, strict=True))))["sliding"].problem()
        failed.append(
            problem.margins(np.random.default_rng(3).standard_normal((problem.dimension, 10**5))) < 0
        )
    text = "kp,depth,heading,seabed.friction.mean\n" + "\n".join(",".join(map(str, row)) for row in rows)
    found = run(routed(text, base))
    results = [each["checks"]["sliding"] for each in (*found["sections"], found)]
    for ours, counted in zip(results, [*np.mean(failed, axis=1), np.any(failed, axis=0).mean()], strict=True):
        assert agrees(ours, counted, np.sqrt(counted / 1e5))


def test_the_oil_lines_published_probabilities_and_limiting_depths(routed):
    study = routed(sections([10, 30, 40, 50, 60]))
    found = run(study, overrides={"checks.sliding.target": 1e-3})
    for section, exact in zip(found["sections"][1:], map(plain.pf, (30, 40, 50, 60)), strict=True):
        assert agrees(section["checks"]["sliding"], exact)
    limits = found["checks"]["sliding"]["limiting_depth"]
    assert limits["at_target"]["depth"] == pytest.approx(plain.depth_for(1e-3), abs=0.4)
    at_limit = bedfast.evaluate(oil_line(), overrides={"site.depth": limits["deterministic"]["depth"]})
    assert at_limit.checks["sliding"].utilisation == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize(
    ("depths", "status"),
    [([1, 5, 2, 6], "on the route"), ([1, 2], "beyond the route"), ([4, 5], "no section fails")],
)
def test_where_the_limiting_depth_lies(routed, depths, status):
    limit = run(routed(sections(depths), linear()))["checks"]["own"]["limiting_depth"]["at_target"]
    assert limit["status"] == status
    assert limit["depth"] == (None if min(depths) > 3 else pytest.approx(stats.norm.isf(1e-4), abs=0.04))


def test_the_limiting_depth_is_seaward_of_the_last_failure_not_the_first(routed):
    study = linear()
    study["checks"]["own"]["margin"] = "(site.depth - 2) * (site.depth - 4) * (site.depth - 6) + 0 * soil"
    limits = bedfast.evaluate(routed(sections([1, 3, 5, 7]), study)).to_dict()["checks"]["own"]
    assert limits["limiting_depth"]["deterministic"]["depth"] == pytest.approx(6)


def test_a_surge_adds_to_each_sections_chart_depth(routed):
    study = routed(sections([3, 4, 6]), linear())
    study["variables"]["surge"] = {**NORMAL, "mean": 0.5, "std": 0.5}
    study["site"] = {"depth": {"expression": "site.chart_depth + surge"}}
    found, spread = run(study), np.hypot(1, 0.5)
    for section in found["sections"][:2]:
        assert agrees(section["checks"]["own"], stats.norm.sf((section["depth"] + 0.5) / spread))
    limit = found["checks"]["own"]["limiting_depth"]["at_target"]["depth"]
    assert limit == pytest.approx(spread * stats.norm.isf(1e-4) - 0.5, abs=0.05)
    assert not any("site." in text for text in found["warnings"])
    assert bedfast.evaluate(study).inputs["site.depth"] == 3.5


def test_workers_do_not_change_a_digit(routed):
    study = routed(sections(np.linspace(2, 5, 30)), linear(), correlation_lengths={"soil": 300})
    assert run(study, jobs=1) == run(study, jobs=2)


@pytest.mark.parametrize(
    ("lengths", "message"),
    [
        ({"soyl": 100}, "Did you mean soil"),
        ({"soil": 0}, "above 0"),
        ({"soil": "3 s"}, "soil"),
        ({"extra": 1}, "random"),
    ],
)
def test_bad_correlation_lengths_are_refused(routed, lengths, message):
    with pytest.raises(InputError, match=message):
        run(routed(sections([3, 4]), linear(), correlation_lengths=lengths))


def design(study, vary, between, **options):
    return bedfast.design(study, vary=vary, between=between, jobs=1, **options).to_dict()


@pytest.mark.parametrize("sign", [1, -1])
def test_design_gives_each_section_its_own_value_rounded_to_the_safe_side(routed, sign):
    study = linear()
    study["checks"]["own"]["margin"] = f"site.depth + {sign} * extra - 0.6 * storm - 0.8 * soil"
    found = design(routed(sections([1.1, 2.1, 3.1, 5]), study), "extra", sorted((0, 2 * sign)), step=0.25)
    needs = found["sections"]
    assert [each["value"] for each in needs] == [None, 1.75 * sign, 0.75 * sign, 0]
    for each, depth in zip(needs[1:3], (2.1, 3.1), strict=True):
        assert sign * each["required"] == pytest.approx(stats.norm.isf(1e-4) - depth, abs=0.04)
        assert each["checks"]["own"]["verdict"] == "meets"
    assert found["value"] is None
    assert any("at KP 0" in text and "Widen" in text for text in found["warnings"])


def test_design_to_a_lifetime_target(routed):
    study = linear(design_life=20)
    study["checks"]["own"]["lifetime_target"] = 1e-3
    del study["checks"]["own"]["target"]

    def life(index):
        return over_normal(lambda soil: -np.expm1(20 * stats.norm.logcdf((index - 0.8 * soil) / 0.6)))

    found = design(routed(sections([2, 3]), study), "extra", (0, 4))
    assert found["value"] == pytest.approx(optimize.brentq(lambda x: life(x) - 1e-3, 2, 6) - 2, abs=0.05)


def test_the_oil_lines_published_coating(routed):
    study = routed(sections([40, 60]))
    study["checks"]["sliding"]["target"] = 1e-4
    found = design(study, CONCRETE, ("60 mm", "200 mm"), step="5 mm")
    assert found["sections"][0]["required"] == pytest.approx(0.1009, abs=0.002)
    assert [each["value"] for each in found["sections"]] == [0.105, 0.06]


@pytest.mark.parametrize("command", [bedfast.design, bedfast.sweep])
def test_the_depth_of_a_route_cannot_be_varied(routed, command):
    with pytest.raises(InputError, match="the route gives this"):
        command(routed(sections([40, 60])), vary="site.depth", between=(20, 50))


def test_a_length_for_a_period_that_follows_its_height_is_passed_over_with_a_warning(routed):
    study = oil_line()
    study["waves"]["height"] = {"return_values": [[1, 5], [10, 7], [100, 9]]}
    study["waves"]["period"] = {"return_values": [[1, 9], [10, 10.5], [100, 12]]}
    found = run(routed(sections([38, 40]), study, correlation_lengths={"waves.period": 500}))
    assert any("its own length is not used" in text for text in found["warnings"])
