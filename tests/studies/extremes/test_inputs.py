"""Fitted inputs and sea states in a study."""

import numpy as np
import pytest
from scipy import stats

import bedfast
from bedfast.models.waves.largest import largest_height
from bedfast.studies.checks.binding import bind
from bedfast.studies.errors import InputError
from tests.support import formula_study, oil_line

GUMBEL_TABLE = {str(years): stats.gumbel_r.isf(1 / years, 5.5, 0.6) for years in (10, 50, 100)}


def with_waves(**waves):
    return {**oil_line(), "waves": waves}


def assert_pf(study, expected):
    pf = bedfast.run(study, method="mc", samples=200_000).checks["own"].pf
    assert pf == pytest.approx(expected, abs=4 * np.sqrt(expected / 200_000))


@pytest.mark.parametrize(("name", "power", "divisor"), [("rayleigh", 2, 8), ("forristall", 2.126, 8.42)])
def test_the_largest_wave_is_that_of_drawing_every_wave(name, power, divisor):
    waves = (divisor * np.random.default_rng(0).standard_exponential((2000, 500))) ** (1 / power) * 6 / 4
    for score in (-1.0, 0.0, 1.5):
        below = np.mean(waves.max(axis=1) < largest_height(6.0, 12.86, 5000.0, score, name))
        assert below == pytest.approx(stats.norm.cdf(score), abs=3 * 0.5 / np.sqrt(2000))


def test_with_a_period_ratio_a_sea_state_loads_the_pipe_with_its_highest_wave():
    height = 4 * np.sqrt(-np.log(1 - 0.5 ** (1 / (10_800 * 1.286 / 11))) / 2)
    sea, single = (
        bedfast.evaluate(with_waves(**waves)).to_dict()["checks"]["sliding"]["margin"]
        for waves in (
            {"significant_height": 4, "peak_period": 11, "period_ratio": 0.9},
            {"height": height, "period": 9.9},
        )
    )
    assert sea == pytest.approx(single)


def test_the_largest_wave_is_yearly_only_in_a_study_of_years_and_is_held_to_breaking():
    study = with_waves(significant_height=6, peak_period=11)
    assert bedfast.load(study).inputs["waves.largest_wave"].yearly
    loaded = bedfast.load(study, {"current.speed": 0.3, "site.depth": 10})
    assert not loaded.inputs["waves.largest_wave"].yearly
    margins = bind(loaded)["sliding"].margin({"waves.largest_wave": np.array([0.0, 4.0])})
    assert margins[0] == pytest.approx(margins[1], rel=0.03)


def test_return_values_of_a_gumbel_are_that_gumbel():
    study = formula_study("8 - H", H={"return_values": GUMBEL_TABLE})
    assert_pf(study, stats.gumbel_r.sf(8, 5.5, 0.6))
    assert "without_fit_uncertainty" not in bedfast.run(study).to_dict()["checks"]["own"]


def test_a_one_year_value_is_exceeded_once_a_year_on_average():
    assert_pf(formula_study("3.048 - H", H={"return_values": [[1, "10 ft"], [100, "20 ft"]]}), 1 - np.exp(-1))


def test_the_length_of_the_record_behind_a_table_raises_pf():
    study = formula_study("9.5 - H", H={"return_values": GUMBEL_TABLE, "record_years": 15})
    # For a Gumbel, the truth given the fit is the fit given the truth, turned round.
    fits = [stats.gumbel_r.fit(row) for row in np.random.default_rng(0).gumbel(size=(1000, 15))]
    location, scale = np.array(fits).T
    expected = stats.gumbel_r.sf(location + scale * (9.5 - 5.5) / 0.6).mean()
    assert bedfast.run(study, cov=0.02).checks["own"].pf == pytest.approx(expected, rel=0.25)
    plain = bedfast.run(study).checks["own"].without_fit_uncertainty
    assert plain.pf == pytest.approx(stats.gumbel_r.sf(9.5, 5.5, 0.6), rel=4 * plain.cov)


def test_a_misfit_is_warned_of_and_carried():
    loaded = bedfast.load(formula_study("9 - H", H={"return_values": {"2": 4, "10": 7, "50": 7.2, "100": 9}}))
    assert any("misses a stated value" in warning for warning in loaded.warnings)
    assert "H.fit.scale" in loaded.inputs


@pytest.mark.parametrize("options", [{}, {"threshold": 3.0}])
def test_a_record_gives_the_commands_fit(sea_file, options):
    level = bedfast.extremes(sea_file, return_periods=[50], **options).to_dict()["return_levels"][0]["value"]
    study = formula_study(f"{level} - H", H={"record": str(sea_file), "uncertainty": False, **options})
    assert_pf(study, 1 - np.exp(-1 / 50) if options else 1 / 50)


def test_the_fits_errors_are_fixed_for_life_and_the_period_follows_the_height(sea_file):
    loaded = bedfast.load(with_waves(significant_height={"record": str(sea_file), "threshold": 2}))
    check = bind(loaded)["sliding"]
    inputs = check.problem().inputs
    errors = {f"waves.significant_height.fit.{name}" for name in ("rate", "scale", "shape")}
    assert errors <= set(inputs.names) - inputs.yearly
    assert {
        "waves.largest_wave",
        "waves.peak_period.scatter",
        "waves.significant_height.fitted",
    } <= inputs.yearly
    for error in errors:
        heights = check.explain({error: np.array([-1.0, 1.0])}).case.read["waves.significant_height"]
        assert heights[1] > heights[0]
    period = check.explain({"waves.significant_height": 5.0}).case.read["waves.peak_period"]
    assert period == pytest.approx(5 * 5**0.4, rel=0.03)
    assert loaded.files == (sea_file,)


def test_a_changed_file_is_read_again(tmp_path):
    medians = []
    for values in ("1 2 3 4 6", "11 12 13 14 16"):
        (tmp_path / "maxima.txt").write_text(values)
        loaded = bedfast.load(formula_study("9 - H", H={"record": str(tmp_path / "maxima.txt")}))
        medians.append(loaded.inputs["H.fitted"].distribution.median)
    assert medians[1] - medians[0] == pytest.approx(10)


@pytest.mark.parametrize(
    ("path", "written", "message"),
    [
        ("waves.height", {"record": "sea"}, "not single waves"),
        ("current.speed", {"record": "sea"}, "no current was found"),
        ("current.speed", {"record": "sea", "column": "hs"}, "in m, and this input is in m/s"),
        ("waves.height", {"record": "gone.csv"}, "gone.csv: the file cannot be read"),
        ("waves.height", {"return_values": {"100": 8}}, "from 2 to 100"),
        ("waves.height", {"return_values": {"years": [10, 100], "values": [7, 8]}}, "as in { 10 = 6.9"),
        ("waves.height", {"return_values": [{"years": 10, "value": 7}] * 2}, "as in { 10 = 6.9"),
        ("waves.height", {"return_values": {"1": {"5": 6}, "10": 7}}, "in quotes"),
        ("waves.height", {"return_values": {"10": 8, "100": 7}}, "must be above"),
        ("waves.height", {"return_values": {"ten": 7, "100": 8}}, "not a number"),
        ("waves.height", {"return_values": {"10": 7, "100": 8}, "distribution": "gev"}, "needs 3 values"),
    ],
)
def test_bad_inputs(sea_file, path, written, message):
    written = written | {"record": str(sea_file)} if written.get("record") == "sea" else written
    with pytest.raises(InputError, match=f"{path}.*{message}"):
        bedfast.load(oil_line(), {path: written})
