"""pf from a record's storms, against brute force over the record and against closed forms."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import bedfast
from bedfast.reliability.extremes.classes.companions import fit_companion
from benchmarks._climate import joint_record
from benchmarks.worst_storm import CASES, brute_force, study_of, write_record

HEIGHT = "waves.significant_height"


@pytest.fixture(scope="module")
def long_record(tmp_path_factory):
    frame = joint_record(100, 3, seed=0, tide=0.3)
    return frame, write_record(frame, tmp_path_factory.mktemp("long") / "record.csv")


@pytest.mark.parametrize("name", ["30 m, square on, 0.3 m/s", "25 m, across the storms, their current"])
def test_pf_is_that_of_every_sea_state_in_the_record(name, long_record):
    frame, path = long_record
    every, highest = brute_force(frame, CASES[name], 100, np.random.default_rng(0))
    pf = bedfast.run(study_of(path), overrides=CASES[name], cov=0.015, jobs=1).checks["sliding"].pf
    assert pf == pytest.approx(every, rel=0.1)
    assert highest < 0.85 * every


@pytest.fixture(scope="module")
def listed(tmp_path_factory):
    """400 storms in 40 years: exponential above 3 m, with periods that do not follow their heights."""
    random, count = np.random.default_rng(0), 400
    shares = (np.arange(count) + 0.5) / count
    columns = {
        "Hs [m]": 3 + 0.6 * random.permutation(stats.expon.ppf(shares)),
        "Tp [s]": 10 * np.exp(0.1 * random.permutation(stats.norm.ppf(shares))),
    }
    frame = pd.DataFrame(columns, pd.date_range("1980", periods=count, freq=f"{8766 * 6}min"))
    path = write_record(frame, tmp_path_factory.mktemp("listed") / "storms.csv")
    return {"record": path, "threshold": 3, "distribution": "exponential"}


def pf_of(margin, metocean, **tables):
    study = {"metocean": metocean, "checks": {"own": {"margin": margin}}, **tables}
    return bedfast.run(study, cov=0.01, jobs=1)


def test_a_lesser_storm_counts_where_its_period_fails_the_pipe(listed):
    """The year's highest storm alone would give a tenth of this."""
    result = pf_of("13 - waves.peak_period", listed | {"uncertainty": False})
    # The fitted slope and scatter have errors of their own, and the years' other seas add to the storms.
    storms = 10 * stats.norm.sf(np.log(1.3) / 0.1)
    assert 0.85 * storms < result.checks["own"].pf < 2.3 * storms
    assert any("a list of storms" in warning for warning in result.warnings)


def test_the_fits_uncertainty_is_inside_pf_and_lasts_for_life(listed):
    own = pf_of(f"9 - {HEIGHT}", listed, analysis={"design_life": 50}).checks["own"]
    assert own.pf == pytest.approx(10 * (1 + 10 / 400) ** -400, rel=0.05)
    assert own.without_fit_uncertainty.pf == pytest.approx(10 * np.exp(-10), rel=0.05)

    def failing(ratio):
        return stats.gamma.pdf(ratio, 400, scale=1 / 400) * -np.expm1(-500 * np.exp(-10 * ratio))

    assert own.lifetime.pf == pytest.approx(integrate.quad(failing, 0.7, 1.3)[0], rel=0.05)


def test_below_the_threshold_a_sector_has_its_own_lesser_seas(seas, record):
    """No storm comes from the east, and the threshold is far above what does."""
    east = seas[abs(seas["Wave direction from [deg]"] - 90) < 45]["Hs [m]"]
    level = east.groupby(east.index.year).max().median()
    margin = f"maximum({level} - {HEIGHT}, abs(waves.from_bearing - 90) - 45)"
    metocean = {"record": record, "sectors": 4, "uncertainty": False}
    assert level < 2
    assert 0.35 < pf_of(margin, metocean, pipe={"heading": 0}).checks["own"].pf < 0.75


def test_a_companion_recovers_each_class_and_a_scatter_that_grows():
    random, count = np.random.default_rng(0), 20_000
    sizes, classes = 3 + random.exponential(size=count), random.integers(2, size=(1, count))

    def truth(size, index, share):
        return 0.1 + (0.02 + 0.05 * index) * size + 0.02 * size * (stats.gumbel_r.ppf(share) - np.euler_gamma)

    values = truth(sizes, classes[0], random.random(count))
    fitted = fit_companion(sizes, values, classes, (2,), widens=True)
    for index, score in ((0, 0.0), (1, -1.0), (1, 2.0)):
        own = fitted.value(np.array(index), 8.0, score, 0.0)
        assert own == pytest.approx(truth(8.0, index, stats.norm.cdf(score)), abs=0.025)
