"""A synthetic wave climate. Run as a script, it writes the record of the example `buoy-to-pipe`.

The significant height is Weibull, higher in winter, and keeps its memory for about a day. The peak period is
lognormal given the height. The waves come mostly from the west, and drive a current that adds to a tide.
It is like a temperate shelf sea, and is no real place.
"""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import signal, special

EXAMPLE = Path(__file__).parents[1] / "studies" / "examples" / "buoy-to-pipe-synthetic.csv.gz"
MEMORY_HOURS = 30


def _wandering(shape, step, random):
    """Standard normal series that forget their past in 1/`step` values."""
    kept = np.exp(-step)
    return signal.lfilter([1], [1, -kept], np.sqrt(1 - kept**2) * random.standard_normal(shape))


def sea_states(years, step_hours, random):
    """Significant heights and peak periods, from 1 January."""
    count = round(years * 8766 / step_hours)
    weather, swell = _wandering((2, count), step_hours / MEMORY_HOURS, random)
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


def joint_record(years, step_hours, seed, start="1990", tide=0.12):
    """`record`, with the waves' direction and the current. `tide` is the lunar tide's amplitude in m/s."""
    frame = record(years, step_hours, seed, start)
    random, hours = np.random.default_rng([seed, 1]), step_hours * np.arange(len(frame))
    veer, north, east = _wandering((3, len(frame)), step_hours / (4 * MEMORY_HOURS), random)
    bearings = 270 + 45 * veer
    # As complex numbers, whose angle is the compass bearing toward which the water flows.
    tidal = tide * (np.cos(2 * np.pi * hours / 12.42) + np.cos(2 * np.pi * hours / 12) / 3)
    driven = 0.04 * frame["Hs [m]"].to_numpy() * np.exp(1j * np.radians(bearings + 200))
    current = tidal * np.exp(1j * np.radians(50)) + driven + 0.04 * (north + 1j * east)
    frame["Wave direction from [deg]"] = bearings.round().astype(int) % 360
    frame["Current speed [m/s]"] = np.abs(current).round(2)
    frame["Current direction toward [deg]"] = np.angle(current, deg=True).round().astype(int) % 360
    return frame


if __name__ == "__main__":
    frame = joint_record(20, 3, seed=4, start="2001")
    # Two outages, as a buoy has: one left out, and one written with a missing-value code.
    frame = frame.drop(frame.loc["2008-02-10":"2008-04-25"].index)
    frame.loc["2015-07-01":"2015-07-20"] = [99.0, 99.0, 999, 99.0, 999]
    text = "# SYNTHETIC: generated for the bedfast example. Not a measurement; do not design with it.\n"
    text += frame.to_csv(date_format="%Y-%m-%d %H:%M", lineterminator="\n")
    EXAMPLE.write_bytes(gzip.compress(text.encode(), mtime=0))
