"""The check on the coarsest mesh, with the wave's height the only random input of the tank."""

import tomllib
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, stats

import bedfast
from bedfast.models.base import GRAVITY, ModelError
from bedfast.models.rubble import loads
from bedfast.models.rubble.section import Rock
from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.running import Runner
from bedfast.studies.checks.binding import bind
from bedfast.studies.checks.case import Case
from bedfast.studies.checks.rubble import setting
from bedfast.studies.checks.rubble import surrogate as tank_surrogate
from bedfast.studies.checks.rubble.check import rubble
from bedfast.studies.display.units import Units
from bedfast.studies.report.plots import svg
from tests.models.rubble.experiments import BASE_MOUND
from tests.support import cli

EXAMPLE = bedfast.example("rubble-outfall").path
COARSE = {
    "waves.period": 9,
    "rubble.cover": 0.5,
    "rubble.porosity": 0.4,
    "rubble.refinement": 0.4,
    "rubble.runs": 14,
}
COVER_WEIGHT = (1 - np.pi / 8) * 0.6 * 1625 * GRAVITY
FULL_WEIGHT = GRAVITY * np.pi / 4 * (0.88**2 * 1000 + (1 - 0.88**2) * 960 - 1025)
GAS_WEIGHT = FULL_WEIGHT - 0.25 * GRAVITY * np.pi / 4 * 0.88**2 * 1000
HEIGHT = stats.gumbel_r(0.93, 0.19)
SIGMA = np.sqrt(np.log1p(0.12**2))
FRICTION = stats.lognorm(SIGMA, scale=0.6 * np.exp(-(SIGMA**2) / 2))


def study(**changes):
    return bedfast.load(
        EXAMPLE, {**COARSE, **{key.replace("__", "."): value for key, value in changes.items()}}
    )


def flags(**changes):
    return [word for pair in {**COARSE, **changes}.items() for word in ("--set", "{}={}".format(*pair))]


def cycle(height):
    return loads.simulate(height, 9, 8, BASE_MOUND, Rock(0.4, 0.25), refinement=0.4).cycle


@pytest.fixture(scope="module")
def exact_pf():
    """By quadrature over the height, from the friction that the tank's own forces need at four heights."""
    heights = np.linspace(1.0, 3.1, 4)
    needed = [(abs(x) / (GAS_WEIGHT + COVER_WEIGHT - up - lift)).max() for x, up, lift in map(cycle, heights)]
    curve = np.polynomial.Polynomial.fit(heights, needed, 2)
    return integrate.quad(lambda height: HEIGHT.pdf(height) * FRICTION.cdf(curve(height)), 0.5, 4)[0], curve


@pytest.fixture
def no_more_runs(monkeypatch):
    """Fit the usual surrogate, forget it, and forbid the tank: what follows must come from the disk."""
    bind(study(), Runner(1))
    monkeypatch.setattr(tank_surrogate, "_FITTED", {})
    monkeypatch.setattr(tank_surrogate, "solved", lambda *_: pytest.fail("the tank was run again"))


def test_the_sheet_balances_the_tanks_forces_against_friction_and_weight():
    result = bedfast.evaluate(study(waves__height=2, rubble__friction=0.5))
    horizontal, upward, lift = cycle(2.0)
    for name, weight in (("rubble", FULL_WEIGHT), ("gas", GAS_WEIGHT)):
        expected = (0.5 * (weight + COVER_WEIGHT - upward - lift) - abs(horizontal)).min()
        assert result.checks[name].margin == pytest.approx(expected, rel=1e-6)
    assert result.checks["gas"].details["horizontal_force"] == pytest.approx(horizontal.max())


def test_with_no_wave_a_pipe_fails_when_gas_floats_it_and_its_cover():
    result = bedfast.evaluate(study(waves__height=0, rubble__friction=0.5, checks__gas__gas_fraction=1))
    assert result.checks["rubble"].margin == pytest.approx(0.5 * (FULL_WEIGHT + COVER_WEIGHT))
    assert result.checks["gas"].margin < 0
    smooth = bedfast.evaluate(study(waves__height=0, rubble__friction=0, checks__gas__gas_fraction=1))
    assert smooth.checks["gas"].margin < 0


@pytest.mark.parametrize("method", ["auto", "mc", "lhs", "qmc", "form", "sorm", "is", "subset"])
def test_every_estimator_finds_pf_from_the_stored_runs(method, exact_pf, no_more_runs):
    found = bedfast.run(study(checks__rubble=None), method=method, cov=0.08, jobs=1).checks["gas"]
    assert found.pf == pytest.approx(exact_pf[0], rel=0.28)
    assert 0 < found.to_dict()["surrogate"]["largest_error"] < 0.03


def test_the_surrogate_gives_the_tanks_load_and_its_error_scales_it(no_more_runs):
    values = {"waves.height": np.array([0.7, 3.1]), "rubble.surrogate_error": 0.0}
    fast, tank = (bind(study(), runner)["gas"] for runner in (Runner(1), None))
    load = fast.explain(values).case.explanation.details["load"][0]
    assert load == pytest.approx(tank.explain(values).case.explanation.details["load"][0], rel=0.01)
    details = fast.explain({**values, "rubble.surrogate_error": 3.0}).case.explanation.details
    assert np.log(details["load"][0] / load) == pytest.approx(3 * details["surrogate_error"][0])
    assert "rubble.surrogate_error" in fast.problem().inputs.names


def test_design_and_sensitivity_need_no_more_runs(exact_pf, no_more_runs):
    fixed = study(rubble__friction=0.6, checks__rubble=None)
    found = bedfast.design(fixed, "rubble.friction", (0.3, 0.9), jobs=1)
    assert found.value == pytest.approx(exact_pf[1](HEIGHT.isf(1e-3)), rel=0.03)
    total = bedfast.sensitivity(study(), samples=256, jobs=1).to_dict()["checks"]["gas"]["total"]
    assert total["rubble.surrogate_error"]["value"] < 0.01 < total["waves.height"]["value"]


def test_one_surrogate_serves_the_whole_design_of_the_cover(monkeypatch):
    monkeypatch.setattr(tank_surrogate, "_FITTED", {})
    fixed = study(waves__height=1, rubble__runs=16, checks__gas__gas_fraction=0.4, checks__rubble=None)
    found = bedfast.design(fixed, "rubble.cover", (0.3, 0.6), jobs=1)
    assert len(tank_surrogate._FITTED) == 1
    at_target = {"rubble.friction": FRICTION.ppf(1e-3), "rubble.cover": found.value}
    assert bind(fixed)["gas"].explain(at_target).utilisation == pytest.approx(1, abs=0.04)


def test_breaking_waves_and_misfits_count_as_failure_and_say_so(no_more_runs):
    """The usual surrogate, asked about a pipe that no force could move, in waves far beyond its region."""
    fitted = bind(study(), Runner(1))["rubble"]
    heavy = study(waves__height={"distribution": "uniform", "low": 3.9, "high": 5}, rubble__friction=50)
    check = replace(fitted, study=heavy)
    problem = check.problem()
    found = estimate(problem, Settings("qmc", samples=4096), Runner(1))
    assert found.pf == pytest.approx((5 - 0.78 * 6.25) / 1.1, rel=0.03)
    shares = check.shares(problem, found)
    assert shares["breaking waves, which count as failure"] == pytest.approx(1)
    assert shares["inputs outside the surrogate's fitted region"] == pytest.approx(1)
    bare = rubble(Case(heavy, check.spec, {"rubble.cover": np.array([0.5, -0.6])}), lambda *_: 0.0)
    assert list(bare.margin > 0) == [True, False]


def test_the_report_shows_the_histories_and_the_fields(tmp_path, no_more_runs):
    finished = cli("review", EXAMPLE, "--out", tmp_path, "--jobs", 1, "--cov", 0.2, *flags())
    assert finished.status == 0, finished.err
    assert "may be a mistake" not in finished.err
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for words in (
        "° from the nearer peak",
        "Pore pressure (Pa)",
        "Seepage, as discharge velocity",
        "surrogate",
    ):
        assert words in page


def test_the_key_of_the_stored_runs_follows_the_solver_and_its_settings(no_more_runs, monkeypatch):
    with pytest.raises(pytest.fail.Exception):
        bind(study(rubble__refinement=0.5), Runner(1))
    monkeypatch.setattr(tank_surrogate, "_solver_version", lambda: "another")
    with pytest.raises(pytest.fail.Exception):
        bind(study(), Runner(1))


@pytest.mark.parametrize("command", ["evaluate", "run"])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"waves.height": 6}, "checks.rubble: A wave 6 m high breaks"),
        ({"rubble.cover": -0.7}, "does not fit the mound"),
        ({"rubble.cover": -0.4, "rubble.crest_width": 0.5}, "Widen the crest"),
        ({"site.depth": 1.5}, "must be submerged"),
        ({"rubble.density": 900}, "rubble.density: rock lighter than water"),
        ({"rubble.stone_size": 250}, "rubble.stone_size: stones larger than the whole mound"),
        ({"rubble.refinement": 9}, "rubble.refinement"),
        ({"checks.gas.gas_fraction": 25}, "from 0 to 1"),
    ],
)
def test_bad_input_gets_a_message_and_no_force(command, change, message):
    finished = cli(command, EXAMPLE, *flags(**change))
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err


def test_medians_that_the_tank_refuses_get_no_probability(monkeypatch, tmp_path):
    def tank(_refinement, height, *_):
        if 0.7 < height < 1.4:
            raise ModelError("The wave tank went unstable.")
        return SimpleNamespace(cycle=np.full((3, 4), height))

    monkeypatch.setenv("BEDFAST_CACHE", str(tmp_path))
    monkeypatch.setattr(setting, "_solved", tank)
    with pytest.raises(bedfast.InputError, match=r"checks\.rubble: The wave tank went unstable"):
        bedfast.run(study(rubble__runs=40), jobs=1)


def test_a_missing_input_shows_before_any_run(no_more_runs):
    document = tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))
    del document["rubble"]["friction"]
    with pytest.raises(bedfast.InputError, match=r"rubble\.friction"):
        bedfast.run(document, jobs=1)


def test_what_the_tank_leaves_out_is_said():
    warnings = bedfast.evaluate(study(current__speed=0.5, waves__angle=30, rubble__cover=-0.1)).warnings
    assert any("no current" in text for text in warnings)
    assert any("square on" in text for text in warnings)
    assert any("leaves out drag" in text for text in warnings)
    assert any("disagrees with McDougal" in text for text in warnings)
    assert not any("McDougal" in text for text in bedfast.evaluate(study()).warnings)


def test_an_exposed_pipe_that_meets_its_target_is_warned_of_the_disagreement():
    heavy = {"waves__height": 1, "rubble__cover": -0.3, "pipe__layers__polyethylene__density": 7850}
    result = bedfast.run(study(**heavy, checks__gas=None), jobs=1)
    assert result.checks["rubble"].pf < 1e-6
    assert any("disagrees with McDougal" in text for text in result.warnings)


@pytest.mark.parametrize("cover", [0.5, -0.5])
def test_the_fields_are_drawn_for_a_pipe_that_touches_the_bed(cover):
    sheet = bedfast.evaluate(study(rubble__bedding=0, rubble__cover=cover)).checks["rubble"]
    *_, table, _, fields = sheet.blocks
    pressure = {row[0]: row[3].value for row in table.rows}
    # The force is about the difference in pressure across the pipe times its diameter, of 1 m.
    across = abs(pressure["pipe, wave side"] - pressure["pipe, lee side"])
    assert across == pytest.approx(sheet.details["horizontal_force"], rel=0.3)
    assert "Seepage, as discharge velocity (ft/s)" in svg(fields, Units("us"), "fields")
