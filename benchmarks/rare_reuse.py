"""Estimates that reuse another's samples, on problems with a failure region that those samples miss."""

import argparse

from joblib import Parallel, delayed

from tests.reliability.reuse_problems import REUSED


def row(name, seeds):
    solve, pf = REUSED[name]
    runs = [solve(seed) for seed in range(seeds)]
    ratios = [run["pf"] / pf for run in runs]
    covered = sum(run["interval"][0] <= pf <= run["interval"][1] for run in runs)
    converged = sum(run["converged"] for run in runs)
    return (
        f"| {name.capitalize()} | {pf:.2e} | {min(ratios):.2f}–{max(ratios):.2f} | {covered} | {converged} |"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--only", default="", help="part of the problems' names")
    parser.add_argument("--jobs", type=int, default=-1)
    asked = parser.parse_args()
    print(f"| Problem | pf | Estimate over truth | Covered, of {asked.seeds} | Converged |\n|{' --- |' * 5}")
    rows = (delayed(row)(name, asked.seeds) for name in REUSED if asked.only in name)
    for line in Parallel(asked.jobs, return_as="generator")(rows):
        print(line, flush=True)


if __name__ == "__main__":
    main()
