"""Each direction sector's share of a failure probability."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ....reliability.estimate import Estimate
from ...display.blocks import Cell, Quantity, Table
from ...study.study import Study

# By the sector's centre in degrees. None is for a season whose storms have no direction.
Shares = Mapping[float | None, float]

_LEAST_SHOWN = 0.005


def sector_shares(study: Study, estimate: Estimate) -> dict[float | None, float]:
    """Summed over the seasons. Empty with no sectors, or where no sample failed."""
    waves = study.climate and study.climate.waves
    if not (waves and waves.is_directional and estimate.class_shares):
        return {}
    shares: dict[float | None, float] = {}
    bearings = np.nan_to_num(waves.bearings, nan=-1.0)
    if recorded := study.climate.recorded:
        bearings = np.repeat(bearings, recorded.storms.slots)
    for bearing, share in sorted(zip(bearings, estimate.class_shares, strict=True)):
        centre = None if bearing < 0 else float(bearing)
        shares[centre] = shares.get(centre, 0.0) + share
    return shares


def sector_fields(shares: Shares, pf: float) -> dict[str, Any]:
    rows = [{"bearing": bearing, "share": share, "pf": share * pf} for bearing, share in shares.items()]
    return {"sectors": rows} if rows else {}


def sector_tables(shares: Mapping[str, Shares]) -> Iterator[Table]:
    """`shares` are by the check's name."""
    if not (shares := {name: own for name, own in shares.items() if own}):
        return
    rows: list[list[Cell]] = [
        [
            "any" if bearing is None else Quantity(bearing, "degree"),
            *(round(own.get(bearing, 0.0), 2) for own in shares.values()),
        ]
        for bearing in dict.fromkeys(bearing for own in shares.values() for bearing in own)
        if any(own.get(bearing, 0.0) >= _LEAST_SHOWN for own in shares.values())
    ]
    caption = (
        "The sectors' shares of pf, from 0.01. Those that fail the pipe in the same year share it equally."
    )
    yield Table("sectors", caption, ("waves from", *shares), rows)
