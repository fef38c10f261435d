"""Four options and three surveys on the oil line, and how often the intervals hold a known truth."""

import argparse
import tempfile
import tomllib
import warnings
from pathlib import Path

import numpy as np
import tomli_w

import bedfast
from benchmarks._command import cold
from tests.independent import decisions as exact
from tests.studies.decisions.support import two_options

TABLES = """
costs = { failure = 5e7, discount_rate = 0.05 }

[options]
as_designed = {}
heavier = { set.pipe.layers.concrete.thickness = "100 mm", cost = 4e5 }
heaviest = { set.pipe.layers.concrete.thickness = "130 mm", cost = 1.1e6 }
trench = { set.coefficients.drag.mean = 0.6, set.coefficients.lift.mean = 1.0, cost = 1.5e6 }

[surveys]
friction = { measures = "seabed.friction", std = 0.03, cost = 4e4 }
drag = { measures = "coefficients.drag", std = 0.08, cost = 6e4 }
lift = { measures = "coefficients.lift", std = 0.15, cost = 6e4 }
"""


def speed(jobs):
    study = tomllib.loads(bedfast.example("oil-line").path.read_text(encoding="utf-8")) | tomllib.loads(
        TABLES
    )
    study["analysis"]["design_life"] = 30
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "options.toml"
        path.write_text(tomli_w.dumps(study), encoding="utf-8")
        cost = cold("compare", path, "--jobs", jobs)
    print(
        f"compare: {cost.seconds:.1f} s, {cost.processor_seconds:.1f} s of processor time, "
        f"{cost.megabytes:.0f} MB (target: 15 s, 500 MB)"
    )


def coverage(seeds, extra, failure):
    prior, totals = exact.chances(), exact.totals([(extra, 0), (extra + 1.5, 3e5)], failure)
    truths = {
        "pf": exact.annual_pfs(extra) @ prior,
        "total": totals[0] @ prior,
        "information": exact.value_of_information(totals, prior),
        "survey": exact.value_of_information(totals, prior, 0.5) - 1e4,
    }
    study = two_options({"extra": extra, "options.stronger.set.extra": extra + 1.5, "costs.failure": failure})
    intervals = []
    for seed in range(seeds):
        result = bedfast.compare(study, seed=seed, jobs=1).to_dict()
        option, learned = (
            result["options"]["as_laid"],
            (result["information"]["R"], result["surveys"]["cores"]),
        )
        intervals.append(
            [option["pf_interval"], option["total_interval"], *(each["interval"] for each in learned)]
        )
    for (name, truth), (low, high) in zip(truths.items(), np.transpose(intervals, (1, 2, 0)), strict=True):
        held, width = np.sum((low <= truth) & (truth <= high)), np.mean(high - low) / 2 / truth
        print(f"{name} {truth:.4g}: held by {held} of {seeds} intervals of ±{width:.1%}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=30)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", bedfast.BedfastWarning)
    speed(arguments.jobs)
    for extra, failure in ((0, 1e7), (4.5, 1.6e10)) if arguments.seeds else ():
        coverage(arguments.seeds, extra, failure)
