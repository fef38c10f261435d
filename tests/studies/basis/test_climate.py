"""The inputs that the tables give, against the tables and against simulated years."""

import numpy as np
import pytest
from scipy import stats

import bedfast
from bedfast.studies.metocean.climate.inputs import CURRENT_SEVERITY, SECTOR, SEVERITY
from tests.studies.basis.basis import (
    CURRENT_SIZES,
    HEIGHT,
    PERIOD,
    SPEED,
    YEARS,
    basis,
    current_table,
    height,
    period,
    pipe,
    speed,
    wave_table,
    write,
)


@pytest.mark.parametrize("heading", [0.0, 70.0, np.array([33.0])], ids=["along", "oblique", "uncertain"])
def test_the_years_worst_current_across_the_pipe_is_that_of_simulated_years(heading, tmp_path):
    """Each sector's events come as a Poisson stream, 20 a year above the 1/20-year value."""
    rng, count = np.random.default_rng(1), 20_000
    across = np.zeros(count)
    for centre, size in CURRENT_SIZES.items():
        owners = np.repeat(np.arange(count), rng.poisson(20, count))
        speeds = speed(1 / (20 * rng.uniform(size=owners.size)), size)
        bearings = centre + rng.uniform(-45, 45, owners.size)
        np.maximum.at(across, owners, speeds * np.abs(np.sin(np.radians(bearings - heading))))

    study, shares = bedfast.load(basis(tmp_path)), np.array([0.1, 0.5, 0.9, 0.99])
    values = {CURRENT_SEVERITY: stats.gumbel_r.ppf(shares), "pipe.heading": heading}
    ours = study.value_of(SPEED, values) * np.abs(np.sin(np.radians(study.value_of("current.angle", values))))
    seen = (across[:, None] < ours).mean(axis=0)
    assert (np.abs(seen - shares) < 4 * np.sqrt(shares * (1 - shares) / count)).all()


def test_a_current_that_does_not_grow_with_the_return_period_stays_at_its_value(tmp_path):
    rows = [(sector, years, size) for sector, size in CURRENT_SIZES.items() for years in YEARS]
    table = write(tmp_path / "tide.csv", "Direction toward [deg],Return period [years],Speed [m/s]", rows)
    speeds = bedfast.load(pipe(metocean={"current": table})).value_of(
        SPEED, {CURRENT_SEVERITY: np.arange(-2, 20)}
    )
    assert speeds == pytest.approx(1.0, rel=5e-3)
    assert (speeds >= 1.0).all()


def test_a_storm_follows_its_sectors_rows_and_their_trend_beyond(tmp_path):
    study, years = bedfast.load(basis(tmp_path)), np.array([0.2, 1, 3, 10, 100, 1e4])
    values = {SECTOR: 3.25, SEVERITY: np.log(years)}
    assert study.value_of(HEIGHT, values) == pytest.approx(height(years, 0.9))
    assert study.value_of(PERIOD, values) == pytest.approx(period(height(years, 0.9)))
    assert study.value_of("waves.from_bearing", values) == pytest.approx(247.5)


@pytest.mark.parametrize(
    ("rows", "rarer"), [((5, 7, 8), 9.5), ((5, 6, 8), 10)], ids=["flattening", "steepening"]
)
def test_beyond_the_table_the_steeper_of_two_slopes_is_taken(rows, rarer, tmp_path):
    header = "Return period [years],Hs [m],Tp [s]"
    table = write(tmp_path / "waves.csv", header, [(*row, 12) for row in zip(YEARS, rows, strict=True)])
    study = bedfast.load(pipe(metocean={"waves": table}))
    assert study.value_of(HEIGHT, {SEVERITY: np.log([10, 100, 1000])}) == pytest.approx([*rows[1:], rarer])


def test_the_median_year_is_shown_for_the_sector_that_loads_the_pipe_most(tmp_path):
    study = basis(tmp_path)
    for heading, bearing, size in ((90, 0, 1.0), (0, 270, 0.9)):
        inputs = bedfast.evaluate(study, overrides={"pipe.heading": heading, "waves.spreading": None}).inputs
        assert inputs["waves.from_bearing"] % 360 == pytest.approx(bearing, abs=1e-6)
        assert inputs[HEIGHT] == pytest.approx(height(1 / np.log(2), size))


def test_one_sector_gives_the_plain_studys_pf(tmp_path):
    checks = {"checks": {"spectral": {}}}
    tables = {"waves": wave_table(tmp_path, {"omni": 1.0}), "current": current_table(tmp_path, {"omni": 1.0})}
    columns = {HEIGHT: height, PERIOD: lambda years: period(height(years)), SPEED: speed}
    plain = {
        path: {"return_values": [[years, own(years)] for years in YEARS]} for path, own in columns.items()
    }
    ours = bedfast.run(pipe(metocean=tables, **checks), cov=0.02)
    theirs = bedfast.run(pipe(**checks), overrides=plain, cov=0.02).checks["spectral"]
    assert ours.checks["spectral"].pf == pytest.approx(theirs.pf, rel=4 * 0.02 * 2**0.5)
    assert any("as exact" in text for text in ours.warnings)


def test_kps_can_be_a_column_of_cases(tmp_path):
    study = pipe(metocean={"waves": wave_table(tmp_path, {"omni": 1.0}, kps={0: 1.0, 10: 0.5})})
    result = bedfast.evaluate(study, table=write(tmp_path / "cases.csv", "site.kp", [(0,), (4,), (10,)]))
    alone = [bedfast.evaluate(study, overrides={"site.kp": kp}).checks["f109"].margin for kp in (0, 4, 10)]
    assert result.margins["f109"] == pytest.approx(alone)


def test_a_changed_table_is_read_again(tmp_path):
    study = basis(tmp_path)
    before = bedfast.code_check(study).utilisation
    wave_table(tmp_path, {"omni": 1.2})
    assert bedfast.code_check(study).utilisation > 1.2 * before
