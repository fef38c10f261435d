"""A synthetic wave climate. Run as a script, it writes the record of the example `buoy-to-pipe`.

The significant height is Weibull, higher in winter, and keeps its memory for about a day. The peak period is
lognormal given the height. It is like a temperate shelf sea, and is no real place.
"""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import signal, special

EXAMPLE = Path(__file__).parents[1] / "studies" / "examples" / "buoy-to-pipe-synthetic.csv.gz"
MEMORY_HOURS = 30


def sea_states(years, step_hours, random):
    """Significant heights and peak periods, from 1 January."""
    count = round(years * 8766 / step_hours)
    kept = np.exp(-step_hours / MEMORY_HOURS)
    noise = np.sqrt(1 - kept**2) * random.standard_normal((2, count))
    weather, swell = signal.lfilter([1], [1, -kept], noise)
    season = 1 + 0.3 * np.cos(2 * np.pi * np.arange(count) * step_hours / 8766)
    heights = 0.3 + 0.95 * season * (-special.log_ndtr(-weather)) ** (1 / 1.45)
    return heights, 5.6 * heights**0.35 * np.exp(0.08 * swell)


def record(years, step_hours, seed, start="1990"):
    heights, periods = sea_states(years, step_hours, np.random.default_rng(seed))
    times = pd.date_range(start, periods=len(heights), freq=f"{step_hours}h", name="time", unit="s")
    return pd.DataFrame({"Hs [m]": heights.round(2), "Tp [s]": periods.round(1)}, times)


def with_directions(frame, seed):
    """From about the south-west, veering over a day or two."""
    kept = np.exp(-(frame.index[1] - frame.index[0]).total_seconds() / 3600 / MEMORY_HOURS)
    noise = np.random.default_rng([seed, 1]).standard_normal(len(frame))
    veer = signal.lfilter([np.sqrt(1 - kept**2)], [1, -kept], noise)
    return frame.assign(MWD=(240 + 55 * veer).round() % 360)


if __name__ == "__main__":
    frame = record(20, 3, seed=4, start="2001")
    # Two outages, as a buoy has: one left out, and one written with a missing-value code.
    frame = frame.drop(frame.loc["2008-02-10":"2008-04-25"].index)
    frame.loc["2015-07-01":"2015-07-20"] = 99.0
    text = "# SYNTHETIC: generated for the bedfast example. Not a measurement; do not design with it.\n"
    text += frame.to_csv(date_format="%Y-%m-%d %H:%M", lineterminator="\n")
    EXAMPLE.write_bytes(gzip.compress(text.encode(), mtime=0))
