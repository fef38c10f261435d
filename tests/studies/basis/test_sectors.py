"""pf under a directional table, against years that are simulated from the table's own formulas."""

import numpy as np
import pytest
from scipy import stats

import bedfast
from bedfast.studies.checks.binding import bind
from tests.studies.basis.basis import HEIGHT, PERIOD, WAVE_SIZES, height, period, pipe, wave_table, write

YEARS = 200_000
DEPTHS, HEADINGS = (44, 40), (70, 10)
TABLES = {
    "checks": {"spectral": {"model_factor": 1}},
    "current": {"speed": 0.3},
    "seabed": {"friction": {"distribution": "lognormal", "mean": 0.6, "cov": 0.15}},
}


@pytest.fixture(scope="module")
def failed():
    """By section, sector and year, for a pipe whose friction all of them share."""
    rng, sizes = np.random.default_rng(1), np.array(list(WAVE_SIZES.values()))[:, None]
    shape = (sizes.size, YEARS)
    heights = height(np.exp(rng.gumbel(size=shape)), sizes)
    storms = {
        HEIGHT: heights,
        PERIOD: period(heights),
        "waves.largest_wave": rng.standard_normal(shape),
        "seabed.friction": stats.lognorm(np.log1p(0.15**2) ** 0.5, scale=0.6 / np.hypot(1, 0.15)).rvs(
            YEARS, rng
        ),
    }
    bearings = np.array(list(WAVE_SIZES))[:, None] + rng.uniform(-45, 45, shape)
    check = bind(bedfast.load(pipe(**TABLES), {HEIGHT: 5, PERIOD: 10}))["spectral"]
    places = zip(DEPTHS, HEADINGS, strict=True)
    return np.array(
        [check.margin({**storms, "site.depth": d, "waves.angle": bearings - h}) < 0 for d, h in places]
    )


def agrees(ours, storms):
    years = storms.any(axis=0)
    error = np.hypot(ours["cov"], years.sum() ** -0.5)
    assert ours["pf"] == pytest.approx(years.mean(), rel=4 * error)
    shares = (storms[:, years] / storms[:, years].sum(axis=0)).mean(axis=1)
    assert [each["bearing"] for each in ours["sectors"]] == list(WAVE_SIZES)
    assert [each["share"] for each in ours["sectors"]] == pytest.approx(shares, abs=2 * error)
    assert sum(each["pf"] for each in ours["sectors"]) == pytest.approx(ours["pf"])


def test_each_section_the_route_and_their_sectors_agree_with_simulated_years(failed, tmp_path):
    route = write(tmp_path / "route.csv", "kp,depth,heading", zip((0, 1), DEPTHS, HEADINGS, strict=True))
    study = pipe(metocean={"waves": wave_table(tmp_path)}, route={"file": route}, **TABLES)
    del study["site"], study["pipe"]["heading"]
    result = bedfast.run(study, cov=0.03, jobs=1).to_dict()
    for section, storms in zip(result["sections"], failed, strict=True):
        agrees(section["checks"]["spectral"], storms)
    agrees(result["checks"]["spectral"], failed.any(axis=0))


def test_a_storms_size_ranks_alike_in_one_sector_and_split_among_four(tmp_path):
    """Four sectors whose R-year value is the whole's R/4-year one make up the same climate."""
    indices = []
    for sectors in (["omni"], list(WAVE_SIZES)):
        rows = [(each, years, height(years / len(sectors))) for each in sectors for years in (1, 10, 100)]
        table = write(
            tmp_path / f"{len(sectors)}.csv", "Direction from [deg],Return period [years],Hs [m]", rows
        )
        study = {
            "metocean": {"waves": table},
            "pipe": {"heading": 0},
            "variables": {"crest": {"distribution": "normal", "mean": 9.5, "std": 0.5}},
            "checks": {"own": {"margin": f"crest - {HEIGHT}"}},
        }
        ranking = bedfast.sensitivity(study, method="failure", jobs=1).to_dict()
        indices.append(ranking["checks"]["own"]["first"])
    whole, split = (
        {path: each[path]["value"] for path in ("crest", "metocean.waves.severity")} for each in indices
    )
    assert split == pytest.approx(whole, rel=0.2)
