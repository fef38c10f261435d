"""Fit the digging of the displacement model to DNV-RP-F109's curves for sand, and report the residuals.

    python -m scripts.calibrate_digging          # the constants in models/displacement/pipe.py
    python -m scripts.calibrate_digging --fit    # fit them again first, from `START`

The cells are those of both tables with K from 10 to 60. The fit sees the white squares of a chessboard laid
on each table, and the black ones are held out, with storms of their own. A cell's required weight is that
at which the mean displacement over its storms is the table's limit.
"""

import argparse
from typing import NamedTuple

import numpy as np
from scipy import optimize

from bedfast.models.base import GRAVITY
from bedfast.models.displacement.pipe import DIGGING, Digging, Pipe, Storm
from bedfast.models.displacement.storms import respond
from bedfast.models.f109 import generalised as curves
from bedfast.models.seabed.resistance import sand_penetration
from bedfast.models.waves.spectrum import bed_flow

DIAMETER, DENSITY, UNIT_WEIGHT, WAVES = 0.5, 1025.0, 10_000.0, 1000
# The spectrum's shape: √(d/g)/T_p and γ, as for a 13 s sea in 50 m of water.
DEPTH_RATIO, ENHANCEMENT = 0.17, 1.6
GRAVITIES = (1.3, 1.75, 2.2)
FITTED_SEEDS, HELD_OUT_SEEDS = np.arange(1.0, 9.0), np.arange(101.0, 117.0)
START = Digging(reach=0.55, rate=2.4, climb=0.55, depth=0.32, exponent=0.22, current_ratio=0.55)


class Cells(NamedTuple):
    """Parallel arrays. `weight` is the table's L, and `limit` is in diameters."""

    limit: np.ndarray
    current_ratio: np.ndarray
    keulegan_carpenter: np.ndarray
    gravity: np.ndarray
    weight: np.ndarray

    def where(self, chosen):
        return Cells(*(each[chosen] for each in self))


def cells(*, held_out, gravities=GRAVITIES):
    tables = {curves.STABLE_LIMIT: curves.STABLE, curves.LARGEST_LIMIT: curves.TEN_DIAMETERS[:, 1:-1]}
    rows = [
        (limit, m, k, gravity, table[row, column] * (2 + m) ** 2)
        for limit, table in tables.items()
        for row, m in enumerate(curves.CURRENT_RATIO)
        for column, k in enumerate(curves.STABLE_K)
        for gravity in gravities
        if (row + column) % 2 == held_out
    ]
    return Cells(*np.array(rows).T)


def excess(cells, digging, seeds, weight_ratio=1.0, load_factor=1.0):
    """ln of the mean displacement over the limit, where L is `weight_ratio` times the table's.

    The specific gravity fixes the pipe, so it is the sea that changes, at the cell's K and M.
    """
    displaced = DENSITY * np.pi / 4 * DIAMETER**2
    weight = (cells.gravity - 1) * GRAVITY * displaced
    velocity = np.sqrt(weight / (0.5 * DENSITY * DIAMETER * cells.weight * weight_ratio))
    period = cells.keulegan_carpenter * DIAMETER / velocity
    peak_period = period / bed_flow(1.0, 1.0, GRAVITY * DEPTH_RATIO**2, ENHANCEMENT)[1]
    depth = GRAVITY * (DEPTH_RATIO * peak_period) ** 2
    # Each cell has storms of its own, so that their luck does not add up.
    own = seeds[:, None] + cells.keulegan_carpenter / 100 + cells.current_ratio / 1000
    storm = Storm(
        velocity, cells.current_ratio * velocity, peak_period, depth, ENHANCEMENT, WAVES * period, own
    )
    first = sand_penetration(weight, DIAMETER, UNIT_WEIGHT) / DIAMETER
    pipe = Pipe(
        DIAMETER,
        cells.gravity * displaced,
        DENSITY,
        weight,
        curves.FRICTION,
        horizontal_factor=load_factor,
        lift_factor=load_factor,
        sand=UNIT_WEIGHT * DIAMETER**2,
        penetration=first,
        unsheltered=first,
    )
    moved = respond(digging.applied(pipe, storm), storm, digging).displacement.mean(axis=0) / DIAMETER
    return np.log(np.maximum(moved / cells.limit, 1e-3))


def root(falling, start, reach, halvings):
    """Where each element of `falling(x, chosen)` passes zero: bracketed from `start`, then closed in on."""
    every = np.arange(start.size)
    near, at_near = start.copy(), falling(start, every)
    side = np.where(at_near > 0, 1.0, -1.0)
    far, at_far, open_ = near.copy(), at_near.copy(), every
    for doubling in range(8):
        near[open_], at_near[open_] = far[open_], at_far[open_]
        far[open_] += side[open_] * reach * 2 ** max(doubling - 1, 0)
        at_far[open_] = falling(far[open_], open_)
        if not (open_ := np.flatnonzero(at_far * side > 0)).size:
            break
    while (wide := np.flatnonzero(np.abs(far - near) > 1.01 * reach / 2**halvings)).size:
        middle = (near[wide] + far[wide]) / 2
        value = falling(middle, wide)
        same = value * side[wide] > 0
        near[wide[same]], at_near[wide[same]] = middle[same], value[same]
        far[wide[~same]], at_far[wide[~same]] = middle[~same], value[~same]
    return near + (far - near) * np.clip(at_near / (at_near - at_far + 1e-300), 0, 1)


def weight_ratios(cells, digging, seeds, start=None, reach=0.16, halvings=2):
    """ln of the model's required weight over the table's."""
    start = np.zeros(cells.limit.size) if start is None else start
    return root(lambda x, own: excess(cells.where(own), digging, seeds, np.exp(x)), start, reach, halvings)


def load_factors(cells, digging, seeds, start):
    """ln of the factor on the loads with which the model asks for the table's own weight."""
    return -root(lambda x, own: excess(cells.where(own), digging, seeds, 1.0, np.exp(-x)), start, 0.08, 1)


def fitted(start=START):
    """By least squares on ln of the weight ratio, in which a cell that is too light counts for more.

    In a current of more than 1.5 U_s the pipe hardly digs, so those cells, which cost most, are left out.
    """
    own = cells(held_out=False, gravities=(GRAVITIES[0], GRAVITIES[-1]))
    own = own.where(own.current_ratio <= 1.5)
    last = weight_ratios(own, start, FITTED_SEEDS)

    def residuals(change):
        nonlocal last
        digging = Digging(*(np.array(start) * np.exp(change)).tolist())
        last = weight_ratios(own, digging, FITTED_SEEDS, last, reach=0.05, halvings=0)
        return last + 3 * np.minimum(last - np.log(0.9), 0.0)

    def slopes(change):
        # Wide steps, since a displacement is rough in the constants.
        steps = 0.1 * np.eye(change.size)
        return np.column_stack(
            [(residuals(change + each) - residuals(change - each)) / 0.2 for each in steps]
        )

    best = optimize.least_squares(
        residuals, np.zeros(len(start)), slopes, bounds=(-2, 2), ftol=0.01, max_nfev=12
    )
    return Digging(*(float(f"{each:.2g}") for each in np.array(start) * np.exp(best.x)))


def report(digging):
    print(digging)
    print("| Cells | Table | Specific gravity | Median | Within 0.75 to 1.4 | Least | Most |")
    for held_out, seeds in ((False, FITTED_SEEDS), (True, HELD_OUT_SEEDS)):
        own = cells(held_out=held_out)
        logs = weight_ratios(own, digging, seeds)
        for limit in np.unique(own.limit):
            for gravity in (None, *GRAVITIES) if held_out else (None,):
                ratios = np.exp(logs[(own.limit == limit) & ((own.gravity == gravity) | (gravity is None))])
                print(
                    f"| {'Held out' if held_out else 'Fitted'} | {limit:g} D | {gravity or 'All'} "
                    f"| {np.median(ratios):.2f} | {np.mean((ratios >= 0.75) & (ratios <= 1.4)):.0%} "
                    f"| {ratios.min():.2f} | {ratios.max():.2f} |"
                )
    factors = np.exp(load_factors(own, digging, seeds, logs))
    print(f"model_factor, held out: mean {factors.mean():.3f}, cov {factors.std() / factors.mean():.3f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--fit", action="store_true", help="fit the constants again, which takes minutes")
    report(fitted() if parser.parse_args().fit else DIGGING)
