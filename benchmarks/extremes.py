"""Reading and fitting long records, beside pyextremes, and the simulated century."""

import os
import tempfile
import time
import warnings
from pathlib import Path

import pandas as pd
import pyextremes

import bedfast
from bedfast.reliability.distributions import Weibull
from bedfast.reliability.extremes.simulation import simulate_largest
from benchmarks._climate import record, with_directions
from benchmarks._command import cold

REFITS = 1000
SCIPY_NAMES = {"gumbel": "gumbel_r", "gev": "genextreme", "gpd": "genpareto"}
THRESHOLD = 3.5


def cold_command(path, method):
    return cold("extremes", path, "--method", method, "--json")


def write_ndbc(frame, path):
    """With all 18 of NDBC's columns."""
    header = "#YY MM DD hh mm WDIR WSPD GST WVHT DPD APD MWD PRES ATMP WTMP DEWP VIS TIDE\n"
    rows = (
        f"{when} 231 {4 * hs:.1f} 99.0 {hs:.2f} {tp:.2f} 99.00 295 1017.3 15.7 13.5 999.0 99.0 99.00\n"
        for when, (hs, tp) in zip(frame.index.strftime("%Y %m %d %H %M"), frame.to_numpy(), strict=True)
    )
    path.write_text(header + "".join(rows))


def timed(function, *arguments, **options):
    """In processor seconds, with those of the workers that pyextremes starts."""
    start = sum(os.times()[2:4]) + time.process_time()
    result = function(*arguments, **options)
    return sum(os.times()[2:4]) + time.process_time() - start, result


def ours(source, distribution):
    options = {"threshold": THRESHOLD if distribution == "gpd" else None, "distribution": distribution}
    result = bedfast.extremes(source, interval="bootstrap", samples=REFITS, jobs=1, **options)
    result.fitted.intervals(result.years)
    return result.fitted.tail.return_level(100)


def peer(source, distribution):
    if isinstance(source, Path):
        source = pd.read_csv(source, index_col=0, parse_dates=True).iloc[:, 0]
    model = pyextremes.EVA(source)
    if distribution == "gpd":
        model.get_extremes("POT", threshold=THRESHOLD, r="48h")
    else:
        model.get_extremes("BM", errors="ignore", min_last_block=0.5)
    model.fit_model(distribution=SCIPY_NAMES[distribution])
    return model.get_return_value(100, alpha=0.95, n_samples=REFITS)[0]


def scaling(folder):
    print("| Hourly record, whole command from cold | Seconds | CPU seconds | MB | Target |")
    print("| --- " * 5 + "|")
    row = "| 30 years, {} | {:.1f} | {:.1f} | {:.0f} | 5 s, 500 MB |".format
    print(row("NDBC's layout, peaks", *cold_command(folder / "30.txt", "peaks")))
    for method in ("annual", "peaks"):
        short, long = (cold_command(folder / f"{years}.csv", method) for years in (30, 300))
        print(row(f"CSV, {method}", *short))
        ratios = " | ".join(f"{b / a:.1f} times" for a, b in zip(short, long, strict=True))
        print(f"| 300 years, CSV, {method} | {ratios} | at most 10 times |")


def by_class(folder):
    path = folder / "40.csv"
    with_directions(record(40, 1, seed=0, start="1980"), seed=0).to_csv(path)
    command = ("extremes", path, "--method", "peaks", "--sectors", 12, "--by-month")
    row = "| 40 years, 12 sectors and 12 months{} | {:.1f} | {:.1f} | {:.0f} | 10 s, 500 MB |".format
    print(row("", *cold(*command, "--json")))
    print(row(", with the page of plots", *cold(*command, "--out", folder / "out")))


def beside_pyextremes(path):
    """From a file, reading takes most of bedfast's time."""
    series = pd.read_csv(path, index_col=0, parse_dates=True).iloc[:, 0]
    columns = "From | bedfast | pyextremes | Ratio | Target | 100-year levels"
    print(f"\n| 30 years, {REFITS:,} refits, CPU time | {columns} |\n" + "| --- " * 7 + "|")
    for name, source in [*((name, series) for name in SCIPY_NAMES), ("gumbel", path), ("gpd", path)]:
        repeats = 3 if name == "gumbel" else 1  # the best of three where both are quick, without imports
        (own, level), (other, other_level) = (
            min(timed(side, source, name) for _ in range(repeats)) for side in (ours, peer)
        )
        kind, target = ("a Series", 5) if source is series else ("a CSV file", 2)
        times = f"{own:.2f} s | {other:.2f} s | {other / own:.1f}"
        print(f"| {name} | {kind} | {times} | {target} | {level:.3f}, {other_level:.3f} m |")


def main():
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for years in (30, 300):
            record(years, 1, seed=0, start="1900").to_csv(folder / f"{years}.csv")
        write_ndbc(record(30, 1, seed=0), folder / "30.txt")
        scaling(folder)
        by_class(folder)
        beside_pyextremes(folder / "30.csv")
    seconds, _ = timed(simulate_largest, Weibull(3, 2, 1.5), 300, samples=500)
    print(
        f"\n| Simulation | Seconds | Target |\n| --- | --- | --- |\n| 500 centuries | {seconds:.4f} | 0.1 |"
    )


if __name__ == "__main__":
    main()
