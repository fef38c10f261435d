"""How well `auto` does in years of several classes of storms: `python -m benchmarks.storm_classes`."""

import argparse
from dataclasses import replace

import numpy as np
from scipy import special

from bedfast.reliability.compound.lifetime import lifetime
from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.running import Runner
from tests.reliability.class_problems import CLIMATES

LIFE = 30


def cell(results, pf):
    ratios = [each.pf / pf for each in results]
    covered = sum(each.interval[0] <= pf <= each.interval[1] for each in results)
    unconverged = sum(not each.converged for each in results)
    evaluations = np.median([each.evaluations for each in results])
    note = f", {unconverged} not converged" if unconverged else ""
    return f"{min(ratios):.2f}–{max(ratios):.2f} ({covered}{note}) | {evaluations:,.0f}"


def row(name, storms, seeds):
    years, lives, runner = [], [], Runner(1)
    for settings in (Settings(seed=seed) for seed in range(seeds)):
        years.append(estimate(storms.problem, settings, runner))
        lives.append(lifetime(storms.problem, years[-1], LIFE, settings, runner))
    pf = storms.pf()
    return f"| {name} | {pf:.0e} | {cell(years, pf)} | {cell(lives, storms.pf(LIFE))} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--pf", type=float, nargs="+", default=[1e-1, 1e-3, 1e-5, 1e-7])
    options = parser.parse_args()
    print(f"| Climate | pf | A year | Evaluations | {LIFE} years | Evaluations |\n{'| --- ' * 6}|")
    for pf in options.pf:
        for name, storms in CLIMATES.items():
            print(row(name, storms.at(pf), options.seeds), flush=True)
        # In one storm of 144 the waves have under 1% of the probability, and in a year half.
        waves = replace(CLIMATES["one of 144 classes governs"], yearly=0.0).at(pf / 2)
        masked = replace(waves, cliff=-special.ndtri(pf / 2))
        print(row("the same, beside a current that fails all", masked, options.seeds), flush=True)


if __name__ == "__main__":
    main()
