"""How often a fitted 100-year level is truly exceeded, over many ten-year records from a known climate."""

import numpy as np
from scipy import special

from bedfast.reliability.extremes.classes.fitting import fit_classes
from bedfast.reliability.extremes.families import FAMILIES
from bedfast.reliability.extremes.fitting.bootstrap import refit
from bedfast.reliability.extremes.fitting.fit import fit_tail
from bedfast.reliability.extremes.fitting.profile import likelihood_region
from bedfast.reliability.extremes.predictive import predictive_tail
from bedfast.reliability.extremes.tail import Tail
from bedfast.reliability.extremes.uncertainty import UncertainTail
from bedfast.reliability.running import Runner

RECORDS, YEARS, CHANCE = 400, 10, 0.01
CLIMATES = {
    "Gumbel, annual maxima": Tail(FAMILIES["gumbel"], 5, 0.6),
    "Pareto of shape −0.2, 8 storms a year": Tail(FAMILIES["gpd"], 3, 1, -0.2, 8),
    "Pareto of shape 0.1, 8 storms a year": Tail(FAMILIES["gpd"], 3, 1, 0.1, 8),
}


def one_record(truth, scores, random):
    """The true yearly chance of the level as fitted, as an input and as storms; and if the interval holds."""
    count = YEARS if truth.rate is None else random.poisson(YEARS * truth.rate)
    peaks = {} if truth.rate is None else {"threshold": truth.location, "rate": count / YEARS}
    fit = fit_tail(truth.family, truth.quantile(random.random(count)), **peaks)
    seed = int(random.integers(2**31))
    errors = refit(fit.tail, count, "likelihood", samples=200, seed=seed, runner=Runner(1)).errors
    fitted = fit.tail.yearly_largest.from_normal(scores[0])
    uncertain = UncertainTail.from_errors(fit.tail, errors)
    if not truth.family.shapes:
        uncertain = predictive_tail(fit.tail, count, "likelihood")
    storms = np.full(fitted.size, np.nan)
    if peaks:
        classes = fit_classes(fit.tail, fit.events, np.zeros(count, int), np.array([YEARS]), fade=False)
        storms = classes.level(0, -special.log_ndtr(scores[0]), *scores[1:])
    levels = np.quantile([fitted, uncertain.yearly_largest(fitted, *scores[1:]), storms], 1 - CHANCE, axis=1)
    standard = (levels - truth.location) / truth.scale
    above = truth.family.exceedance(standard, np.array(truth.shape))
    [low], [high] = likelihood_region(fit).return_levels(np.array([1 / CHANCE]))
    chances = above if truth.rate is None else -np.expm1(-truth.rate * above)
    return *chances, low < truth.return_level(1 / CHANCE) < high


def main():
    random = np.random.default_rng(0)
    scores = random.standard_normal((4, 40_000))
    print("| Climate | As fitted | As an input | As `[metocean] record` | Profile intervals that hold it |")
    print("| --- " * 5 + "|")
    for name, truth in CLIMATES.items():
        rows = np.array([one_record(truth, scores, random) for _ in range(RECORDS)])
        means, errors = 100 * rows.mean(axis=0), 100 * rows.std(axis=0) / np.sqrt(RECORDS)
        cells = (f"{m:.1f} ± {e:.1f}%" if m > 0 else "–" for m, e in zip(means, errors, strict=True))
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
