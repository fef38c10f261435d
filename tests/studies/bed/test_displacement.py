"""The check displacement through every command. Storms are short, to keep the tests so."""

import numpy as np
import pytest

import bedfast
from bedfast.studies.checks.binding import bind
from tests.sampling import cov_of, near
from tests.studies.bed.studies import gas_line, sheet, worked_case

CONCRETE, DIAMETERS = "pipe.layers.concrete.thickness", "checks.displacement.diameters"
BAG = {"mass": 2000, "density": 2650, "height": 0.5, "width": 2, "length": 2, "friction": 0.5}
BAG |= {"drag": 1, "inertia": 1.5, "lift": 0.3, "spacing": 20}


def one_storm(**own):
    """The oil line in a uniform current, with friction alone."""
    study = worked_case()
    del study["waves"]["spreading"]
    own = {"model_factor": 1, "digging": False, **own}
    return study | {"current": {"speed": 0.38}, "seabed": {"friction": 0.6}, "checks": {"displacement": own}}


def climate(depth=40, **own):
    study = gas_line() | {"site": {"depth": depth}, "checks": {"displacement": {"diameters": 2, **own}}}
    study["waves"]["duration"] = 300
    study["waves"]["significant_height"]["uncertainty"] = False
    study["seabed"]["friction"] = {"distribution": "lognormal", "mean": 0.6, "cov": 0.15}
    return study


def result_of(study, **options):
    return bedfast.run(study, jobs=1, **options).to_dict()["checks"]["displacement"]


def test_evaluate_gives_the_mean_and_scatter_over_its_seeds():
    result = sheet(one_storm(seeds=160))
    mean, scatter = (result.details[name] / 0.55 for name in ("displacement", "displacement_std"))
    assert mean == pytest.approx(12.6, abs=3 * np.hypot(0.3, scatter / np.sqrt(160)))
    assert 0.15 < scatter / mean < 0.4
    assert result.utilisation == pytest.approx(mean / 10)
    assert sheet(one_storm(seeds=160, limit="2 m")).margin == pytest.approx(2 - 0.55 * mean)


@pytest.mark.parametrize(
    ("changes", "held", "drag"),
    [
        ({}, 0.6 * 3053.6, 0.0),
        ({"site.cross_slope": -10}, 3053.6 * (0.6 * np.cos(np.radians(10)) - np.sin(np.radians(10))), 0.0),
        ({"site.slope": 30}, None, 0.0),
        ({"restraints": BAG}, 0.6 * 3053.6 + 0.5 * 9.80665 * 100 * (1 - 1025 / 2650), 512.5 * (1 + 0.6) / 20),
    ],
)
def test_a_steady_current_against_statics(changes, held, drag):
    friction = 0.6 * np.cos(np.radians(changes.get("site.slope", 0)))
    threshold = np.sqrt((held or friction * 3053.6) / (512.5 * 0.55 * (1 + 0.9 * friction) + drag))
    still = {"waves.significant_height": 0, "current.speed": 3.0, **changes}
    moved = sheet(one_storm(seeds=1), still).details["displacement"]
    assert moved / 10_800 == pytest.approx(3 - threshold, rel=0.005)


def test_each_kind_of_soil_holds_the_pipe_better_than_friction():
    def moved(**seabed):
        changes = {f"seabed.{key}": value for key, value in seabed.items() if key != "digging"}
        return sheet(one_storm(digging=seabed.get("digging", False)), changes).details["displacement"]

    sand = {"passive_resistance": "sand", "unit_weight": 10_000}
    assert moved() > moved(**sand) > moved(**sand, digging=True) > 0
    assert moved() > moved(passive_resistance="clay", shear_strength=5000, dry_unit_weight=18_000)
    assert moved() > moved(load_reductions=["permeable"])


def test_a_pipe_that_floats_or_whose_restraints_are_too_far_apart_fails_in_still_water():
    still = {"waves.significant_height": 0, "current.speed": 0}
    assert sheet(one_storm(), still).margin == pytest.approx(5.5)
    assert (
        sheet(one_storm(), {**still, "pipe.layers.concrete.density": 10, "pipe.contents_density": 0}).margin
        < 0
    )
    assert sheet(one_storm(), {**still, "restraints": {**BAG, "max_spacing": 15}}).margin < 0


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({}, "not to measurements"),
        ({"waves.phases": 3}, "every storm has the same waves"),
        ({"checks.displacement.digging": True}, "does not dig in"),
        (
            {
                "seabed": {
                    "friction": 0.2,
                    "passive_resistance": "clay",
                    "shear_strength": 5e3,
                    "dry_unit_weight": 18e3,
                }
            },
            "on clay",
        ),
    ],
)
def test_the_result_says_what_it_rests_on(changes, text):
    assert any(text in each for each in bedfast.evaluate(one_storm(), overrides=changes).warnings)


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({DIAMETERS: 3, "checks.displacement.limit": 2}, "Keep one or the other"),
        ({"waves.duration": "1 year"}, "over a week"),
        ({"checks.displacement.seeds": 0}, "seeds"),
    ],
)
def test_bad_input_is_refused(changes, text):
    with pytest.raises(bedfast.InputError, match=text):
        bedfast.evaluate(one_storm(), overrides=changes)


@pytest.mark.parametrize(("depth", "about", "samples"), [(33, 1e-2, 20_000), (41, 1e-3, 60_000)])
def test_auto_agrees_with_crude_monte_carlo(depth, about, samples):
    guided, counted = result_of(climate(depth)), result_of(climate(depth), method="mc", samples=samples)
    assert (guided["method"], guided["converged"]) == ("guided", True)
    assert about / 2 < guided["pf"] < 2 * about
    assert guided["pf"] == near(counted["pf"], guided["cov"], counted["cov"])


def test_a_pipe_that_never_fails_gets_a_bound_that_the_storms_or_a_wide_margin_support():
    study = one_storm(diameters=30)
    study["waves"]["duration"] = 300
    counted = result_of(study, cov=0.1)
    assert counted["pf"] == 0 and 2 < counted["interval"][1] * counted["evaluations"] < 8
    calm = result_of(study, overrides={"waves.significant_height": 0.1, "current.speed": 0})
    assert calm["interval"] == [0, 1e-12]


def test_one_seed_gives_the_same_digits_for_any_workers_and_after_resuming(tmp_path):
    study = climate(33) | {"analysis": {"design_life": 5, "cov": 0.07}}
    alone = result_of(study)
    assert bedfast.run(study, jobs=2).to_dict()["checks"]["displacement"] == alone
    result_of(study, cov=0.2, out=tmp_path)
    assert result_of(study, out=tmp_path, resume=True) == alone


def test_a_route_with_sectors_a_condition_and_a_cheap_check(tmp_path):
    (tmp_path / "route.csv").write_text("kp,depth,heading\n0,30,0\n1,30,60\n", encoding="utf-8")
    rows = [f"{at},{years},{size * height},{period}" for at, size in ((0, 1), (90, 0.9), (180, 1), (270, 0.7))
            for years, height, period in ((1, 5.2, 10.1), (10, 6.4, 11.7), (100, 7.8, 12.9))]  # fmt: skip
    (tmp_path / "waves.csv").write_text("\n".join(["direction,return period,Hs,Tp", *rows]), encoding="utf-8")
    study = climate() | {"route": {"file": str(tmp_path / "route.csv")}, "site": {}}
    study |= {"metocean": {"waves": str(tmp_path / "waves.csv")}, "waves": {"spreading": 4, "duration": 300}}
    study["conditions"] = {"laid": {"exposure": "2 year"}}
    study["checks"]["own"] = {"margin": "seabed.friction - 0.44"}
    result = bedfast.run(study, jobs=1, cov=0.07).to_dict()

    # Whole exposures, simulated: one friction and model factor, and each year a current and four storms.
    rng, count = np.random.default_rng(0), 2500
    failed = np.zeros(count, dtype=bool)
    lasting = rng.standard_normal((2, count))
    for _ in range(2):
        current = rng.standard_normal(count)
        for sector in range(4):
            storm = {
                "metocean.waves.severity": rng.gumbel(size=count),
                "waves.phases": rng.normal(size=count),
            }
            storm["metocean.waves.sector"] = sector + rng.random(count)
            for heading in (0, 60):
                place = {"route": None, "conditions": None, "site.depth": 30, "pipe.heading": heading}
                check = bind(bedfast.load(study, place))["displacement"]
                names = ("seabed.friction", "checks.displacement.model_factor", "current.speed")
                scores = zip(names, (*lasting, current), strict=True)
                drawn = {name: check.study.inputs[name].distribution.from_normal(z) for name, z in scores}
                failed |= check.margin(storm | drawn) < 0
    for ours, plain in (
        (result["checks"]["displacement"], failed),
        (result["system"], failed | (drawn["seabed.friction"] < 0.44)),
    ):
        assert ours["pf"] == near(plain.mean(), cov_of(ours), 1 / np.sqrt(plain.sum()))


def test_a_design_meets_its_target_and_no_thinner_coat_does():
    study = climate(33, target=2e-2) | {"analysis": {"cov": 0.12}}
    value = bedfast.design(study, CONCRETE, (0.03, 0.08), jobs=1).value
    check = result_of(study, overrides={CONCRETE: value}, method="mc", samples=15_000)
    assert 2e-2 / 1.5 < check["pf"] < 2e-2 * 1.1


def test_a_review_draws_three_figures_within_its_budget(tmp_path):
    review = bedfast.review(climate(33, target=3e-2), cov=0.15, out=tmp_path, jobs=1)
    results = review.to_dict()["results"]
    figures = results["displacement"]
    assert 0 < figures["storms"] <= figures["budget"]
    pf, coatings = (
        [each["pf"] for each in figures["exceedance"]],
        [each["value"] for each in figures["coatings"]],
    )
    assert pf == sorted(pf, reverse=True)
    assert coatings == sorted(coatings, reverse=True) and len(set(coatings)) == 3
    for text in (
        "A typical storm",
        "moving more than each limit",
        "What each limit asks for",
        "of a budget of",
    ):
        assert text in review.html
    assert bedfast.load(tmp_path / "review-study.toml").settings.cov == 0.15
    ranked = results["sensitivity"]["checks"]["displacement"]["shift"]
    assert next(iter(ranked)).startswith("waves.significant_height") and "waves.phases" not in ranked
