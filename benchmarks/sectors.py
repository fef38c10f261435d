"""How often the sectors' 95% intervals hold the true 100-year level, and how far off the level is."""

import numpy as np

from bedfast.reliability.extremes.classes.fitting import fit_classes
from bedfast.reliability.extremes.families import FAMILIES
from bedfast.reliability.extremes.fitting.fit import fit_tail

RECORDS, THRESHOLD, CENTURY = 200, 3.0, np.array([100.0])
UNEVEN = [3.0, 2.0, 0.6, 0.2, 0.05, 0.1, 0.5, 1.5]
GRADED = [1.2, 1.0, 0.7, 0.5, 0.4, 0.5, 0.7, 1.0]
# The family fitted, the true shape, the years, and each sector's storms a year and scale.
CLIMATES = {
    "Alike, 10 years": ("exponential", 0.0, 10, [1.0] * 8, [1.0] * 8),
    "One prevailing sector, 10 years": (
        "exponential",
        0.0,
        10,
        [7, 0.6, 0.1, 0.02, 0.02, 0.05, 0.2, 0.5],
        [1.0] * 8,
    ),
    "Scales from 0.4 to 1.2, 20 years": ("exponential", 0.0, 20, UNEVEN, GRADED),
    "A rare sector twice as severe, 20 years": ("exponential", 0.0, 20, [0.5] + [1.0] * 7, [1.6] + [0.8] * 7),
    "Pareto of shape −0.15, 12 sectors alike, 10 years": ("gpd", -0.15, 10, [0.7] * 12, [1.0] * 12),
    "Pareto of shape −0.15, scales from 0.4 to 1.2, 40 years": ("gpd", -0.15, 40, UNEVEN, GRADED),
    "Pareto of shape 0.1, scales from 0.4 to 1.2, 20 years": ("gpd", 0.1, 20, UNEVEN, GRADED),
}


def one_record(climate, random):
    """For each sector: whether its interval holds the truth, and its level over the true one."""
    name, shape, years, rates, scales = climate
    family, rates, scales = FAMILIES[name], np.array(rates), np.array(scales)
    sectors = np.repeat(np.arange(len(rates)), random.poisson(years * rates))
    peaks = THRESHOLD + scales[sectors] * family.quantile(random.random(len(sectors)), shape)
    whole = fit_tail(family, peaks, threshold=THRESHOLD, rate=len(peaks) / years).tail
    fitted = fit_classes(whole, peaks, sectors, np.full(len(rates), float(years)))
    truth = THRESHOLD + scales * family.quantile(1 / (CENTURY * rates), shape)
    low, high = np.hstack([fitted.intervals(index, CENTURY) for index in range(len(rates))])
    return (
        (low <= truth) & (truth <= high),
        fitted.return_levels(CENTURY)[:, 0] / truth,
        fitted.level(0, 1 / CENTURY[0]) / truth[0],
        fitted.together(CENTURY[0]) / whole.return_level(CENTURY[0]),
    )


def main():
    random = np.random.default_rng(0)
    columns = "Intervals that cover | In the worst-covered sector | Severest sector over its truth | Uncapped"
    print(f"| Climate | {columns} | Sectors together over the whole |\n" + "| --- " * 6 + "|")
    for name, climate in CLIMATES.items():
        records = [one_record(climate, random) for _ in range(RECORDS)]
        covered, ratios, uncapped, together = (np.mean(each, axis=0) for each in zip(*records, strict=True))
        cover = f"{covered.mean():.1%} | {covered.min():.0%}"
        print(f"| {name} | {cover} | {ratios[0]:.2f} | {uncapped:.2f} | {together:.2f} |", flush=True)


if __name__ == "__main__":
    main()
