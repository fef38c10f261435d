"""Real records, which are not ours to ship."""

import pytest

from bedfast.studies.errors import InputError
from bedfast.studies.metocean.records import read_record
from tests.published.records import FITS, RECORDS, fit_both_ways, last_run

pytestmark = pytest.mark.skipif(not RECORDS.is_dir(), reason="the real records are not here")


@pytest.mark.parametrize("name", FITS)
def test_the_validation_page_shows_what_a_fresh_run_gives(name):
    stored = {key: pytest.approx(pair, abs=2e-5, rel=1e-6) for key, pair in last_run()[name].items()}
    assert fit_both_ways(RECORDS, *FITS[name]) == stored


def test_waves_on_only_some_rows_cover_the_whole_span():
    series = read_record([RECORDS / "ndbc-46097-realtime.txt"]).series
    assert series.spans.sum() == pytest.approx(series.seconds[-1] - series.seconds[0], rel=0.02)


def test_a_wind_record_has_no_waves():
    with pytest.raises(InputError, match=r"ndbc-wind-only\.txt: no wave height"):
        read_record([RECORDS / "ndbc-wind-only.txt"])
