"""The analyses of `records`, run afresh on seeded records that are written in the real ones' layouts."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy import signal, stats

from tests.independent import records as plain
from tests.published.records import GEV, GUMBEL, RAIN, SUMMARY, compared, fit_both_ways, peaks

TITLE = "Fits to generated records"
NOTE = (
    "Seeded records are written in the layouts of the real ones, the buoys' with gaps, missing values and "
    "repeated times. bedfast and `tests/independent/records.py` each read the files, pick the events and "
    "fit them."
)
ERRATA = ()
FITS = {
    "65 annual maxima, GEV": ("maxima.txt", plain.read_maxima, *GEV),
    "65 annual maxima, Gumbel": ("maxima.txt", plain.read_maxima, *GUMBEL),
    "Daily rain above 30": ("rain.csv", plain.read_daily, *RAIN),
    "Buoy, Gumbel": ("buoy.txt", plain.read_buoy, *GUMBEL),
    "Buoy, peaks above 3.4 m": ("buoy.txt", plain.read_buoy, *peaks(3.4)),
    "Hindcast, Gumbel": ("hindcast.csv", plain.read_era5, *GUMBEL),
    "NDBC's layouts, 10 files": ("ndbc", plain.read_ndbc, *SUMMARY),
}


def sea_states(rng):
    times = pd.date_range("1996", "2006", freq="3h", inclusive="left", name="time")
    weather = signal.lfilter([0.13], [1, -0.95], rng.standard_normal(len(times)))
    heights = 1.2 * np.exp(weather + 0.2 * np.cos(2 * np.pi * times.day_of_year.to_numpy() / 365))
    return pd.DataFrame({"pp1d": 6 * heights**0.4, "swh": heights}, times).round(2)


def write_ndbc(folder, sea, rng):
    """NDBC went to four-digit years in 1999 and later added minutes and units. The files overlap by a day."""
    folder.mkdir()
    heights = sea["swh"].where(rng.random(len(sea)) > 0.05, 99.0)
    for year in range(1996, 2006):
        header, stamp = "YY MM DD hh WVHT", "%y %m %d %H"
        if year >= 1999:
            header, stamp = "YYYY MM DD hh WVHT", "%Y %m %d %H"
        if year >= 2004:
            header, stamp = "#YY MM DD hh mm WVHT\n#yr mo dy hr mn m", "%Y %m %d %H %M"
        part = heights[f"{year - 1}-12-31" : f"{year}-12-31"]
        rows = map("{} {:.2f}".format, part.index.strftime(stamp), part)
        (folder / f"h{year}.txt").write_text("\n".join([header, *rows]), encoding="utf-8")


def write_records(folder):
    rng = np.random.default_rng(1)
    maxima = pd.Series(stats.genextreme.rvs(0.05, 3.9, 0.2, 65, random_state=rng), range(1923, 1988))
    maxima.round(2).to_csv(folder / "maxima.txt", sep=" ", header=False)
    days = pd.date_range("1914", "1961-12-31", name="Date")
    rain = stats.genpareto.rvs(0.15, 0, 6, len(days), random_state=rng) * (rng.random(len(days)) < 0.5)
    pd.Series(rain.round(1), days, name="Rainfall").to_csv(folder / "rain.csv")
    hindcast = "#ERA5,LONGITUDE:110,LATITUDE:15,\n" + sea_states(rng).to_csv(lineterminator="\n")
    (folder / "hindcast.csv").write_text(hindcast, encoding="utf-8")
    sea = sea_states(rng)
    buoy = sea.drop(sea.loc["1998-02":"1998-04"].index).drop(sea.loc["2003-11"].index)
    buoy[["swh", "pp1d"]].to_csv(
        folder / "buoy.txt",
        sep=";",
        date_format="%Y-%m-%d-%H",
        index_label="time (YYYY-MM-DD-HH)",
        header=["significant wave height (m)", "zero-up-crossing period (s)"],
    )
    write_ndbc(folder / "ndbc", sea, rng)


def comparisons():
    with TemporaryDirectory() as folder:
        write_records(Path(folder))
        fits = {name: fit_both_ways(Path(folder), *fit) for name, fit in FITS.items()}
    return compared(fits, "pandas and SciPy")
