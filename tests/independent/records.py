"""Records read by pandas, their events picked in plain loops, and their tails fitted by SciPy."""

from functools import partial

import numpy as np
import pandas as pd
from scipy import optimize, stats

LEVEL, LOW, HIGH = "100-year level", "its profile interval, low", "its profile interval, high"
YEAR = pd.Timedelta(days=365.25)
_PRECISE = partial(optimize.fmin, xtol=1e-9, ftol=1e-12, maxfun=5000)


def _read_series(path, column, time_format, **layout):
    table = pd.read_csv(path, **layout)
    times = pd.to_datetime(table.iloc[:, 0].astype(str), format=time_format)
    return pd.Series(table.iloc[:, column].to_numpy(), times)


read_maxima = partial(_read_series, column=1, time_format="%Y", sep=" ", header=None)
read_daily = partial(_read_series, column=1, time_format="ISO8601")
read_buoy = partial(_read_series, column=1, time_format="%Y-%m-%d-%H", sep=";")
read_era5 = partial(_read_series, column=2, time_format="ISO8601", comment="#")


def read_ndbc(folder):
    """The wave height at each distinct time, from yearly files in any of NDBC's layouts."""
    parts = []
    for path in sorted(folder.iterdir()):
        table = pd.read_csv(path, sep=r"\s+", dtype=str).apply(pd.to_numeric, errors="coerce")
        table = table[table["WVHT"] < 99]
        year = table.iloc[:, 0]
        fields = {"year": year.where(year > 99, year + 1900), "month": table["MM"], "day": table["DD"]}
        times = pd.to_datetime(pd.DataFrame(fields | {"hour": table["hh"], "minute": table.get("mm", 0)}))
        parts.append(pd.Series(table["WVHT"].to_numpy(), times))
    return pd.concat(parts).groupby(level=0).max()


def summary(series):
    return {"rows used": len(series), "largest": series.max()}


def gumbel(series):
    maxima = series.groupby(series.index.year).max()
    location, scale = stats.gumbel_r.fit(maxima)
    level = stats.gumbel_r.isf(0.01, location, scale)
    return {"events": len(maxima), "location": location, "scale": scale, LEVEL: level}


def gev(series):
    """SciPy's shape has the opposite sign. The interval ends where the log-likelihood has lost χ²/2."""
    maxima, start = series.groupby(series.index.year).max().to_numpy(), gumbel(series)
    best = stats.genextreme.fit(maxima, 0, loc=start["location"], scale=start["scale"], optimizer=_PRECISE)
    (c, location, scale), level = best, stats.genextreme.isf(0.01, *best)
    limit = stats.genextreme.nnlf(best, maxima) + stats.chi2.ppf(0.95, 1) / 2

    def excess(level):
        def cost(point):
            c, location = point
            scale = (level - location) * c / (1 - (-np.log(0.99)) ** c)
            return min(stats.genextreme.nnlf((c, location, scale), maxima), 1e9)

        return optimize.minimize(cost, [-0.05, location], method="Nelder-Mead", tol=1e-5).fun - limit

    low, high = (optimize.brentq(excess, level, level + reach * scale, xtol=1e-5) for reach in (-2, 8))
    return {"location": location, "scale": scale, "shape": -c, LEVEL: level, LOW: low, HIGH: high}


def pareto(series, threshold, hours_apart=48):
    """Each row stands for the record's usual step, so gaps are not observed time."""
    peaks, last = [], None
    for time, value in series[series > threshold].items():
        if last is None or time - last > pd.Timedelta(hours=hours_apart):
            peaks.append(value)
        peaks[-1], last = max(peaks[-1], value), time
    years = len(series) * (series.index.diff().median() / YEAR)
    shape, _, scale = stats.genpareto.fit(peaks, 0, floc=threshold, optimizer=_PRECISE)
    level = stats.genpareto.isf(years / (100 * len(peaks)), shape, threshold, scale)
    return {"observed years": years, "events": len(peaks), "scale": scale, "shape": shape, LEVEL: level}
