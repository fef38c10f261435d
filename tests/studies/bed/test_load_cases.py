"""What a code check takes for each random input, against calculation sheets with every input fixed."""

import numpy as np
import pytest
from scipy import optimize, stats

import bedfast

from .studies import CURRENT, HEIGHT, PERIOD, gas_line, utilisation

HEIGHTS, PERIODS = {1: 5.2, 10: 6.4, 100: 7.8}, {1: 10.1, 10: 11.7, 100: 12.9}
FULL_CIRCLE = {"distribution": "uniform", "low": 0, "high": 360, "yearly": True}


def table(values, **more):
    return {"return_values": {str(years): value for years, value in values.items()}, **more}


def uniform(low, high, **more):
    return {"distribution": "uniform", "low": low, "high": high, **more}


def checked(overrides=None):
    return bedfast.evaluate(gas_line(), overrides=overrides).to_dict()["code_checks"]


def warned(overrides):
    return " ".join(bedfast.evaluate(gas_line(), overrides=overrides).warnings)


def sea(case):
    return [case["inputs"][path] for path in (HEIGHT, PERIOD, CURRENT)]


def period_at(height, overrides):
    study = bedfast.load(gas_line(), overrides)
    return float(study.value_of(PERIOD, {HEIGHT: height}))


def test_the_load_cases_are_the_tables_rows_as_printed():
    first, second = checked({f"{HEIGHT}.record_years": 20})
    assert sea(first) == pytest.approx([7.8, 12.9, 0.4])
    assert sea(second) == pytest.approx([6.4, 11.7, 0.5])
    assert first["utilisation"] == pytest.approx(utilisation())
    assert (first["at_worst"], first["at_medians"]) == ([], [])


def test_tables_behind_formulas_are_paired_too():
    first, _ = checked(
        {
            "variables": {"hs": table(HEIGHTS), "tz": table({10: 9, 100: 10}), "ratio": 0.8},
            HEIGHT: {"expression": "hs * ratio"},
            PERIOD: {"expression": "1.3 * tz"},
        }
    )
    assert sea(first)[:2] == pytest.approx([0.8 * 7.8, 13])


def test_a_period_between_rows_and_beyond_them_follows_a_power_of_the_height():
    steep = {PERIOD: table({years: 4.5 * HEIGHTS[years] ** 0.5 for years in (1, 10)})}
    for height in (3, 6, 7.8, 11):
        assert period_at(height, steep) == pytest.approx(4.5 * height**0.5)


def test_periods_need_not_rise():
    falling = {PERIOD: table({1: 12, 10: 12, 100: 11})}
    assert [period_at(height, falling) for height in (4, 6, 7.8, 12)] == pytest.approx([12, 12, 11, 11])


def test_a_height_that_is_a_distribution_has_return_periods_too():
    gumbel = {HEIGHT: {"distribution": "gumbel", "mode": 5, "scale": 0.5, "yearly": True}}
    assert sea(checked(gumbel)[0])[:2] == pytest.approx([stats.gumbel_r(5, 0.5).isf(0.01), 12.9])


def test_a_height_with_no_return_periods_gets_the_rarest_rows_period():
    assert sea(checked({HEIGHT: 7})[0])[:2] == [7, 12.9]
    assert "held at the 100-year value" in warned({HEIGHT: 7})


def test_a_stated_correlation_of_the_period_is_left_out_or_goes_to_the_height():
    pairs = [{"between": [HEIGHT, PERIOD], "value": 0.5}, {"between": [PERIOD, CURRENT], "value": 0.4}]
    study = bedfast.load(gas_line(), {"correlations": pairs})
    assert study.correlations == {(f"{HEIGHT}.fitted", CURRENT): 0.4}
    assert all(words in " ".join(study.warnings) for words in ("is left out", f"given to {HEIGHT}"))


@pytest.mark.parametrize(("height", "period"), [(HEIGHT, PERIOD), ("waves.height", "waves.period")])
def test_sampling_gives_a_period_the_rarity_of_its_height(height, period):
    """Each year's period passes the 100-year one just when its height does, so a life's pf is known too."""
    study = {
        "checks": {"both": {"margin": f"maximum(7.8 - {height}, 12.9 - {period})"}},
        "analysis": {"design_life": 20},
    }
    overrides = {height: table({10: 6.4, 100: 7.8}), period: table({10: 11.7, 100: 12.9})}
    found = bedfast.run(study, overrides=overrides, cov=0.02, jobs=1).checks["both"]
    assert found.pf == pytest.approx(0.01, rel=0.07)
    assert found.lifetime.pf == pytest.approx(1 - 0.99**20, rel=0.07)


def test_each_section_pairs_the_period_with_its_own_heights(tmp_path):
    (tmp_path / "route.csv").write_text("kp,depth,ratio\n0,70,1\n1,60,0.5\n")
    study = {
        "route": {"file": str(tmp_path / "route.csv")},
        "variables": {"hs": table({10: 6.4, 100: 7.8}), "ratio": 1},
        "waves": {
            "significant_height": {"expression": "hs * ratio"},
            "peak_period": table({10: 11, 100: 13}),
        },
        "checks": {"long": {"margin": f"13 - {PERIOD}"}},
    }
    sections = bedfast.run(study, cov=0.02, jobs=1).to_dict()["sections"]
    assert [each["checks"]["long"]["pf"] for each in sections] == pytest.approx([0.01, 0.01], rel=0.07)


@pytest.mark.parametrize(
    ("overrides", "angle"),
    [
        ({"waves.angle": uniform(-40, 25)}, 40),
        ({"waves.angle": {"distribution": "normal", "mean": 0, "std": 30}}, 90),
        ({"waves.angle": {"distribution": "normal", "mean": 10, "std": 2}}, 20),
        ({"waves.from_bearing": FULL_CIRCLE, "pipe.heading": 0}, 90),
        ({"waves.from_bearing": uniform(0, 20), "pipe.heading": uniform(-15, 15)}, 35),
        ({"variables.share": uniform(-1, 1), "waves.angle": {"expression": "180 + 60 * share"}}, 60),
    ],
)
def test_a_random_direction_is_at_its_worst(overrides, angle):
    assert checked(overrides)[0]["utilisation"] == pytest.approx(
        utilisation({"waves.angle": angle}), rel=1e-4
    )


def test_the_worst_bearings_with_refraction_are_those_of_a_fine_grid(tmp_path):
    shore = {"site.depth": 25, "site.contour_bearing": 20, "waves.deep_water": True, "pipe.heading": 80}
    waves, current = np.meshgrid(np.arange(0, 180, 0.5), np.arange(80, 171, 2))
    rows = "\n".join(f"{w},{c}" for w, c in zip(waves.flat, current.flat, strict=True))
    (tmp_path / "grid.csv").write_text(f"waves.from_bearing,current.toward_bearing\n{rows}\n")
    fixed = {
        **shore,
        HEIGHT: 7.8,
        PERIOD: 12.9,
        CURRENT: 0.4,
        "waves.from_bearing": 0,
        "current.toward_bearing": 0,
    }
    margins = bedfast.evaluate(gas_line(), overrides=fixed, table=tmp_path / "grid.csv").margins["f109"]
    worst = {
        "waves.from_bearing": waves.flat[margins.argmin()],
        "current.toward_bearing": current.flat[margins.argmin()],
    }
    found = checked({**shore, "waves.from_bearing": FULL_CIRCLE, "current.toward_bearing": FULL_CIRCLE})[0]
    assert found["utilisation"] == pytest.approx(utilisation(shore | worst), rel=2e-3)
    assert found["at_worst"] == ["waves.from_bearing", "current.toward_bearing"]


def test_a_height_that_depends_on_its_bearing_is_checked_at_every_bearing():
    found = checked(
        {
            "variables.hs": table(HEIGHTS),
            "waves.angle": uniform(0, 90, yearly=True),
            HEIGHT: {"expression": "hs * (1 - waves.angle / 200)"},
        }
    )[0]
    best = optimize.minimize_scalar(
        lambda angle: -utilisation({"waves.angle": angle, HEIGHT: 7.8 * (1 - angle / 200)}), bounds=(0, 90)
    )
    assert found["utilisation"] == pytest.approx(-best.fun, rel=1e-3)


TIDE = {"variables.tide": uniform(0, 4, yearly=True)}


@pytest.mark.parametrize(
    ("overrides", "depth"),
    [
        ({**TIDE, "site.chart_depth": 50, "site.depth": {"expression": "site.chart_depth + tide"}}, 50),
        ({**TIDE, "site.depth": {"expression": "50 + tide"}}, 50),
        ({"site.depth": {"distribution": "normal", "mean": 50, "std": 2}}, stats.norm(50, 2).ppf(0.01)),
    ],
)
def test_the_water_is_at_its_lowest_where_that_is_worse(overrides, depth):
    assert checked(overrides)[0]["utilisation"] == pytest.approx(utilisation({"site.depth": depth}))


def test_waves_limited_by_depth_are_checked_at_high_water():
    limited = {"variables.hs": table(HEIGHTS), HEIGHT: {"expression": "minimum(hs, 0.4 * site.depth)"}}
    found = checked({**TIDE, **limited, "site.depth": {"expression": "8 + tide"}})[0]
    assert found["inputs"]["site.depth"] == pytest.approx(11.96)
    assert sea(found)[:2] == pytest.approx([0.4 * 11.96, 12.9])


def test_a_current_is_at_least_what_the_waves_bring():
    first, second = checked({CURRENT: {"expression": f"0.05 * {HEIGHT}"}})
    assert sea(first) == sea(second) == pytest.approx([7.8, 12.9, 0.39])


def test_a_tidal_current_is_taken_near_its_peak():
    tidal = {"variables.phase": uniform(0, 2 * np.pi, yearly=True), CURRENT: {"expression": "sin(phase)"}}
    speeds = [abs(case["inputs"][CURRENT]) for case in checked(tidal)]
    assert speeds == pytest.approx(np.cos(np.pi / 2 * np.array([0.1, 0.01])), abs=3e-3)


def test_random_waves_that_are_not_yearly_are_at_their_upper_values():
    uncertain = {HEIGHT: {"distribution": "normal", "mean": 6, "std": 1}, PERIOD: 12}
    assert checked(uncertain)[0]["inputs"][HEIGHT] == pytest.approx(stats.norm(6, 1).isf(0.01))
    assert "upper 1% and 10% values" in warned(uncertain)


def test_a_pass_names_the_medians_that_it_rests_on():
    overrides = {
        "pipe.layers.concrete.thickness": 0.12,
        "pipe.contents_density": uniform(0, 1000, yearly=True),
        "waves.spreading": uniform(3.9, 4.1),
    }
    assert utilisation(overrides | {"pipe.contents_density": 10}) > 1 > utilisation(overrides)
    assert checked(overrides)[0]["at_medians"] == ["pipe.contents_density", "waves.spreading"]
    assert "worst 1% value: pipe.contents_density. " in warned(overrides)


@pytest.mark.parametrize(
    ("soil", "resistance", "friction", "reductions", "mixed"),
    [
        ("sand", "sand", 0.6, ["permeable"], False),
        ("clay", "clay", 0.2, [], False),
        ("rock", "none", 0.6, [], False),
        ("clay", "sand", 0.2, [], True),
        ("clay", "none", 0.6, [], True),
        ("clay", "none", 0.2, ["permeable"], True),
        ("sand", "clay", 0.6, [], True),
        ("sand", "none", 0.2, [], True),
        ("rock", "sand", 0.6, [], True),
    ],
)
def test_inputs_for_different_soils_get_a_warning(soil, resistance, friction, reductions, mixed):
    bed = {"passive_resistance": resistance, "friction": friction, "load_reductions": reductions}
    bed |= {"shear_strength": 5000, "dry_unit_weight": 18000}
    overrides = {"checks.f109.soil": soil, **{f"seabed.{key}": value for key, value in bed.items()}}
    assert ("different soils" in warned(overrides)) == mixed
