"""The Hs-Tp environmental contour beside virocon's, on the synthetic climate and on any records named."""

import sys
import time
import warnings

import numpy as np
import virocon

from bedfast.reliability.extremes.contour import fit_sea_states
from bedfast.studies.metocean.records import read_record
from benchmarks._climate import sea_states

YEARS, HOURS, FEWEST = 100, 3, 50
CHANCE = HOURS / (YEARS * 8766)


def ours(heights, periods):
    return fit_sea_states(heights, periods, np.ones(len(heights)), FEWEST).contour(CHANCE)


def peer(heights, periods):
    descriptions, fits, _ = virocon.get_DNVGL_Hs_Tz()
    model = virocon.GlobalHierarchicalModel(descriptions)
    model.fit(np.column_stack([heights, periods]), fits)
    return virocon.IFORMContour(model, CHANCE, n_points=180).coordinates.T


def seas(paths):
    yield "Synthetic, 20 years", *sea_states(20, HOURS, np.random.default_rng(0))
    for path in paths:
        record = read_record([path])
        known = np.isfinite(record.periods)
        yield path.split("/")[-1], record.values[known], record.periods[known]


def timed(function, *arguments):
    start = time.process_time()
    result = function(*arguments)
    return time.process_time() - start, *result


def main():
    warnings.simplefilter("ignore")
    columns = "Highest Hs | Its Tp | Largest difference in Hs | In Tp | CPU time"
    print(f"| {YEARS}-year contour: bedfast, virocon | {columns} |\n" + "| --- " * 6 + "|")
    for name, *sea in seas(sys.argv[1:]):
        (seconds, heights, periods), (other_seconds, other_heights, other_periods) = (
            timed(side, *sea) for side in (ours, peer)
        )
        top = f"{heights[0]:.2f}, {other_heights[0]:.2f} m | {periods[0]:.2f}, {other_periods[0]:.2f} s"
        apart = (
            f"{np.abs(heights - other_heights).max():.3f} m | {np.abs(periods / other_periods - 1).max():.1%}"
        )
        print(f"| {name} | {top} | {apart} | {seconds:.2f}, {other_seconds:.2f} s |")


if __name__ == "__main__":
    main()
