"""One invented sea, for writing out as each provider would."""

import numpy as np
import pandas as pd

from bedfast.studies.metocean.records import Layout, read_record
from bedfast.studies.metocean.records.quality import quality_warnings
from bedfast.studies.tables.reader import parse_table

_STEPS = np.arange(160)
TIMES = pd.date_range("2011-01-01", periods=len(_STEPS), freq="3h", unit="s")
HEIGHTS = (1.6 + np.sin(_STEPS / 9) + 0.05 * np.cos(_STEPS)).round(2)
PERIODS = (5 * HEIGHTS**0.4 + 2).round(1)
DIRECTIONS = 37.0 * _STEPS % 360


def written(header, row):
    """`other` is a direction that is not the waves', and `low` another measure of their height."""
    rows = (
        row.format(
            t=t,
            iso=f"{t:%Y-%m-%dT%H:%M:%SZ}",
            epoch=int(t.timestamp()),
            hs=hs,
            cm=round(100 * hs),
            low=round(0.95 * hs, 2),
            hmax=round(1.7 * hs, 2),
            tp=tp,
            fp=round(1 / tp, 5),
            tz=round(tp / 1.286, 3),
            d=d,
            to=(d + 180) % 360,
            other=(d + 77) % 360,
        )
        for t, hs, tp, d in zip(TIMES, HEIGHTS, PERIODS, DIRECTIONS, strict=True)
    )
    return "\n".join([header, *rows]) + "\n"


def read(text, role=None, **layout):
    return read_record([parse_table(text.encode(), "r.csv")], Layout(**layout), role=role)


def warnings_of(record):
    return " ".join(quality_warnings(record))


def assert_is_the_sea(record, rows=slice(None), *, periods=True, directions=True):
    np.testing.assert_array_equal(record.times, TIMES.to_numpy()[rows])
    np.testing.assert_allclose(record.values, HEIGHTS[rows], atol=1e-3)
    np.testing.assert_allclose(record.periods, PERIODS[rows] if periods else np.nan, rtol=1e-3)
    np.testing.assert_allclose(record.directions, DIRECTIONS[rows] if directions else np.nan, atol=0.02)
