"""Stored fits to real records, which are not ours to ship.

`data/records.json` keeps bedfast's values and SciPy's. Where the records are at hand, a test holds that file
to a fresh run of both, and `python -m tests.published.records` writes it again.
"""

import json
import os
from functools import partial
from pathlib import Path

import bedfast
from tests.independent import records as plain
from tests.independent.records import HIGH, LEVEL, LOW
from tests.published import Comparison
from tests.support import ROOT

TITLE = "Fits to real records: stored results"
NOTE = (
    "The records are not ours to ship, so **both columns are stored results, and these rows cannot catch a "
    "regression**. The fits to generated records do. The tests compute both columns again only where "
    "`BEDFAST_RECORDS` names a folder of the records. Port Pirie and the rain are examples from Coles "
    "(2001)."
)
ERRATA = ()
RECORDS = Path(os.environ.get("BEDFAST_RECORDS", ROOT.parent / "shared" / "data"))
LAST_RUN = Path(__file__).with_name("data") / "records.json"

# Each analysis is bedfast's options, and the independent code that does the same.
GUMBEL, GEV, SUMMARY = ({}, plain.gumbel), ({"distribution": "gev"}, plain.gev), ({}, plain.summary)
RAIN = {"column": 2, "threshold": 30, "separation": 0}, partial(plain.pareto, threshold=30, hours_apart=0)


def peaks(threshold):
    return {"threshold": threshold}, partial(plain.pareto, threshold=threshold)


PIRIE = "port-pirie-annual-maxima.txt", plain.read_maxima
MAINE, FLORIDA = (
    ("buoy-44007-1996-2005.txt", plain.read_buoy),
    ("buoy-41009-1996-2005.txt", plain.read_buoy),
)
FITS = {
    "Port Pirie, GEV": (*PIRIE, *GEV),
    "Port Pirie, Gumbel": (*PIRIE, *GUMBEL),
    "Daily rain above 30": ("daily-rain.csv", plain.read_daily, *RAIN),
    "Buoy 44007, Gumbel": (*MAINE, *GUMBEL),
    "Buoy 44007, peaks above 3.4 m": (*MAINE, *peaks(3.4)),
    "Buoy 41009, Gumbel": (*FLORIDA, *GUMBEL),
    "Buoy 41009, peaks above 3.5 m": (*FLORIDA, *peaks(3.5)),
    "ERA5 2000 to 2010, Gumbel": ("era5-2000-2010.csv", plain.read_era5, *GUMBEL),
    "Buoy 46035, 32 files": ("ndbc-46035", plain.read_ndbc, *SUMMARY),
}
# Counts are exact, and bedfast traces a profile interval on a grid.
ALLOWED = {"events": 0, "rows used": 0, "largest": 0, LEVEL: 1e-3, LOW: 0.01, HIGH: 0.01}


def fit_both_ways(folder, file, read, options, analyse):
    """The independent value of each quantity, and bedfast's."""
    result = bedfast.extremes(folder / file, samples=20, return_periods=[100], **options).to_dict()
    record, [level] = result["record"], result["return_levels"]
    ours = result["parameters"] | {
        "events": result["events"],
        "observed years": record["observed_years"],
        "rows used": record["rows"],
        "largest": record["maximum"],
        LEVEL: level["value"],
        LOW: level["interval"][0],
        HIGH: level["interval"][1],
    }
    return {
        quantity: {"scipy": round(float(value), 6), "bedfast": round(ours[quantity], 6)}
        for quantity, value in analyse(read(folder / file)).items()
    }


def compared(fits, source):
    for name, values in fits.items():
        for quantity, pair in values.items():
            allowed = ALLOWED.get(quantity, 1e-4)
            yield Comparison(f"{name}: {quantity}", source, pair["scipy"], pair["bedfast"], abs=allowed)


def last_run():
    return json.loads(LAST_RUN.read_text(encoding="utf-8"))["fits"]


def comparisons():
    return compared(last_run(), "pandas and SciPy, stored")


if __name__ == "__main__":
    fits = {name: fit_both_ways(RECORDS, *fit) for name, fit in FITS.items()}
    LAST_RUN.write_text(json.dumps({"format": 2, "fits": fits}, indent=2) + "\n", encoding="utf-8")
