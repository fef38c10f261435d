"""pf from `[metocean] record` against brute force over the same long records.

The pipe is that of the example `buoy-to-pipe`. In the brute force, each year meets many pipes with their own
coefficients and friction, and each 3-hour sea state has its own largest wave, direction and current. A year
fails a pipe if any of its sea states does.
"""

import argparse
import tempfile
import tomllib
import warnings
from pathlib import Path

import numpy as np

import bedfast
from bedfast.studies.checks.binding import bind
from benchmarks._climate import joint_record

STATES, STATES_AT_ONCE = 2922, 200_000
COLUMNS = {
    "waves.significant_height": "Hs [m]",
    "waves.peak_period": "Tp [s]",
    "waves.from_bearing": "Wave direction from [deg]",
    "current.speed": "Current speed [m/s]",
    "current.toward_bearing": "Current direction toward [deg]",
}
CONCRETE = "pipe.layers.concrete.thickness"
STEADY = {"metocean.sectors": None, "metocean.current_record": None, "current.speed": 0.3}
CASES = {
    "30 m, square on, 0.3 m/s": {"site.depth": 30, **STEADY},
    "40 m, square on, 0.3 m/s": {"site.depth": 40, **STEADY},
    "65 m, square on, 0.3 m/s, 10 mm of concrete": {"site.depth": 65, CONCRETE: 0.01, **STEADY},
    "25 m, across the storms, their current": {"site.depth": 25},
    "35 m, across the storms, their current": {"site.depth": 35},
    "25 m, along the storms, their current": {"site.depth": 25, "pipe.heading": 90},
    "15 m, April to September, their current": {"site.depth": 15, "metocean.season": [4, 9]},
}


def write_record(frame, path):
    frame.set_axis(np.datetime_as_string(frame.index.to_numpy(), "m")).to_csv(path, index_label="time")
    return str(path)


def study_of(record):
    study = tomllib.loads(bedfast.example("buoy-to-pipe").path.read_text(encoding="utf-8"))
    study["metocean"] |= {"record": record, "current_record": record, "uncertainty": False}
    return study


def brute_force(frame, case, pipes, random):
    """The share of years that fail in any sea state, and in the highest alone."""
    steady, (first, last) = "current.speed" in case, case.get("metocean.season", (1, 12))
    columns = {
        path: frame[name].to_numpy(float) for path, name in list(COLUMNS.items())[: 2 if steady else 5]
    }
    own = {path: value for path, value in case.items() if not path.startswith("metocean.")}
    check = bind(bedfast.load(study_of(""), {"metocean": None, **dict.fromkeys(columns, 1.0), **own}))[
        "sliding"
    ]
    inputs = check.study.random_inputs(path for path in check.needs if not path.startswith("waves."))
    in_season = (frame.index.month >= first) & (frame.index.month <= last)
    heights = (columns["waves.significant_height"] * in_season).reshape(-1, STATES)
    highest = heights.argmax(axis=1) + STATES * np.arange(len(heights))

    # To save time, leave out the sea states that cannot move a pipe 4 standard scores worse than the median.
    rows = np.flatnonzero(heights.ravel() > 1.5)
    worse = {"seabed.friction": -2.0, "coefficients.drag": 1.5, "coefficients.inertia": 1.5}
    weak = inputs.from_normal(np.array([[worse.get(name, 1.5)] for name in inputs.names]))
    sea = {path: values[rows] for path, values in columns.items()}
    rows = rows[check.margin(weak | sea | {"waves.largest_wave": 3.5}) < 0]

    failed, batch = np.zeros(2), max(STATES_AT_ONCE // max(rows.size, 1), 1)
    for start in range(0, pipes, batch):
        count = min(batch, pipes - start)
        states = np.tile(rows, count)
        years = states // STATES + len(heights) * np.repeat(np.arange(count), rows.size)
        kept = inputs.from_normal(random.standard_normal((inputs.dimension, count * len(heights))))
        values = {path: draws[years] for path, draws in kept.items()}
        values |= {path: column[states] for path, column in columns.items()}
        moved = check.margin(values | {"waves.largest_wave": random.standard_normal(states.size)}) < 0
        failed += np.unique(years[moved]).size, (moved & np.isin(states, highest)).sum()
    return failed / (pipes * len(heights))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=6)
    parser.add_argument("--years", type=int, default=400)
    parser.add_argument("--tide", type=float, default=0.12, help="its amplitude in m/s")
    options = parser.parse_args()
    warnings.simplefilter("ignore", bedfast.BedfastWarning)
    random, pfs = np.random.default_rng(0), {name: [] for name in CASES}
    for seed in range(options.records):
        frame = joint_record(options.years, 3, seed, start="1800", tide=options.tide)
        with tempfile.TemporaryDirectory() as folder:
            study = study_of(write_record(frame, Path(folder) / "record.csv"))
            for name, case in CASES.items():
                fitted = bedfast.run(study, overrides=case, cov=0.01, seed=seed, jobs=1).checks["sliding"].pf
                pfs[name].append((fitted, *brute_force(frame, case, 200, random)))
    print(f"{options.records} records of {options.years} years.")
    print("| Pipe | Brute force | `[metocean] record` over that | The highest sea state alone, over that |")
    print("| --- " * 4 + "|")
    for name, rows in pfs.items():
        fitted, every, highest = np.transpose(rows)
        ratio = fitted.mean() / every.mean()
        error = np.std(fitted - ratio * every, ddof=1) / every.mean() / np.sqrt(len(rows))
        alone = highest.mean() / every.mean()
        print(f"| {name} | {every.mean():.2g} | {ratio:.2f} ± {error:.2f} | {alone:.2f} |")


if __name__ == "__main__":
    main()
