"""pf after evidence on real pipes, against brute force, and the CPU time that the evidence adds."""

import time
import warnings

import numpy as np

import bedfast
from bedfast.studies.analysis.limit_states import limit_states
from bedfast.studies.study.scenario import Scenario

BLOCK = 50_000
STORM = {"waves.height": 9.2, "waves.period": 11.2, "current.speed": 0.35}
FRICTION = {"measured": "seabed.friction", "value": 0.62, "std": 0.06}
THIN = {"pipe.layers.concrete.thickness": 0.055}
# The example, what is changed in it, the evidence, and the blocks of pipes for brute force.
CASES = {
    "a storm and a measurement": ("oil-line", {}, [{"survived": STORM}, FRICTION], 100),
    "a storm's height alone": ("oil-line", THIN, [{"survived": {"waves.height": 9.2}}], 300),
    "20 years": ("oil-line", THIN, [{"survived_years": 20}], 8),
    "10 years, four checks": ("sandy-seabed", {}, [{"survived_years": 10}], 2),
    "10 years, eight sectors": ("buoy-to-pipe", {"site.depth": 35}, [{"survived_years": 10}], 8),
}


def least_margin(problems, draws):
    return np.min(np.broadcast_arrays(*(each.margin(draws) for each in problems)), axis=0)


def survives_a_year(study, problems, lasting, rng):
    inputs = study.random_inputs(study.inputs)
    u, held = lasting.copy(), np.ones(lasting.shape[1], dtype=bool)
    u[inputs.yearly_rows] = rng.standard_normal((len(inputs.yearly_rows), held.size))
    for index in range(inputs.events_per_year):
        if inputs.classes:
            u[inputs.event_rows] = rng.standard_normal((len(inputs.event_rows), held.size))
            u[inputs.selector_row] = inputs.classes.scores_in(index, rng.random(held.size))
        held &= least_margin(problems, inputs.from_normal(u)) >= 0
    return held


def brute_force(study, evidence, blocks):
    """Draw pipes, keep those that agree with the evidence, and give each another year."""
    problems = [limit_states(Scenario(study)).problems[name] for name in study.checks]
    inputs, rng, failed, kept = study.random_inputs(study.inputs), np.random.default_rng(1), 0, 0
    for _ in range(blocks):
        u = rng.standard_normal((inputs.dimension, BLOCK))
        for each in evidence:
            draws = inputs.from_normal(u)
            if "measured" in each:
                misfit = (draws[each["measured"]] - each["value"]) / each["std"]
                u = u[:, rng.random(misfit.size) < np.exp(-(misfit**2) / 2)]
            elif "survived" in each:
                stated = {path: np.float64(value) for path, value in each["survived"].items()}
                u = u[:, least_margin(problems, draws | stated) >= 0]
            for _ in range(each.get("survived_years", 0)):
                u = u[:, survives_a_year(study, problems, u, rng)]
        failed, kept = failed + np.sum(~survives_a_year(study, problems, u, rng)), kept + u.shape[1]
    return failed / kept, failed**-0.5


def timed(study, **options):
    start = time.process_time()
    result = bedfast.run(study, jobs=1, **options).to_dict()
    return result.get("system") or next(iter(result["checks"].values())), time.process_time() - start


def main():
    warnings.simplefilter("ignore")
    print("| Evidence | pf before | pf after | Brute force | Correction | CPU without | CPU with |")
    for name, (example, changes, evidence, blocks) in CASES.items():
        study = bedfast.load(bedfast.example(example), changes)
        (before, without), (after, spent) = timed(study), timed(study, overrides={"evidence": evidence})
        pf, cov = brute_force(study, evidence, blocks)
        factor = after.get("evidence_correction", {"factor": 1})["factor"]
        print(
            f"| {name} | {before['pf']:.3g} | {after['pf']:.3g} ± {196 * after['cov']:.0f}% "
            f"| {pf:.3g} ± {196 * cov:.0f}% | {factor:.2f} | {without:.1f} s | {spent:.1f} s |",
            flush=True,
        )


if __name__ == "__main__":
    main()
