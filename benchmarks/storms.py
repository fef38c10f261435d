"""pf of `sliding` under a sea state's single wave, over that in simulated storms of 3 h."""

import warnings

import bedfast
from tests.studies.bed.against_storms import CURRENTS, FLOWS, ratios

STORMS, PFS = 12_000, (0.05, 0.01)

if __name__ == "__main__":
    warnings.simplefilter("ignore", bedfast.BedfastWarning)
    print(f"{STORMS} storms. Each cell has currents of {CURRENTS} U_s, at a pf of {PFS[0]}.")
    print("| d/L₀ | " + " | ".join(FLOWS) + f" | All nine at pf {PFS[1]} |")
    for depth in (0.05, 0.1, 0.2, 0.35, 0.6):
        found = [ratios(depth, flow, STORMS, PFS) for flow in FLOWS]
        cells = [", ".join(f"{ratio:.2f}" for ratio in each[:, 0]) for each in found]
        rarer = [ratio for each in found for ratio in each[:, 1]]
        print(f"| {depth} | " + " | ".join(cells) + f" | {min(rarer):.2f} to {max(rarer):.2f} |", flush=True)
